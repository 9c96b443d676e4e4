"""How often a rough run is analysed, and one with no decay refused: python -m tests.validation.rough_study [RUNS]"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from analysis.core import InputError
from analysis.decay import analyse_decay
from tests.validation.rough_runs import no_decay, rough_decay


def period_of(run):
    """In s; None if the run is refused."""
    try:
        result = analyse_decay(run.time, run.roll)
    except InputError:
        return None
    return result.to_dict()["period"]["value"]


def with_a_decay(seed):
    run = rough_decay(seed)
    period = period_of(run)
    return "refused" if period is None else "within 5 %" if abs(period / run.period - 1) <= 0.05 else "further off"


def without(seed):
    return "refused" if period_of(no_decay(seed)) is None else "given a number"


def main(runs):
    with ProcessPoolExecutor() as workers:
        for title, trial in (("With a decay", with_a_decay), ("With none", without)):
            outcomes = Counter(workers.map(trial, range(runs), chunksize=10))
            print(f"{title}: " + ", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common()))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
