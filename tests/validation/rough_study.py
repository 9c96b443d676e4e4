"""How often a rough run is analysed, and one with no decay refused: python -m tests.validation.rough_study [RUNS]"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from analysis.core import InputError
from analysis.decay import analyse_decay
from tests.validation.rough_runs import no_decay, rough_decay, wave_group


def result_of(run, at=()):
    """Analyse a run; None if it is refused."""
    try:
        return analyse_decay(run.time, run.roll, at=at)
    except InputError:
        return None


def with_a_decay(seed):
    run = rough_decay(seed)
    result = result_of(run)
    if result is None:
        return "refused"
    return "within 5 %" if abs(result.period.value / run.period - 1) <= 0.05 else "further off"


def damping(seed):
    """Judge the damping ratio at 0.6 of the release."""
    run = rough_decay(seed)
    result = result_of(run, at=[0.6 * run.heel])
    if result is None or result.damping_at[0].ratio is None:
        return "refused"
    ratio, truth = result.damping_at[0].ratio, run.tank.ratio(0.6 * run.heel)
    if ratio.holds(truth):
        return "inside the interval"
    return "outside it but within 5 %" if abs(ratio.value / truth - 1) <= 0.05 else "further off"


def without(seed):
    return "refused" if result_of(no_decay(seed)) is None else "given a number"


def of_a_group(seed):
    return "refused" if result_of(wave_group(seed)) is None else "given a number"


TRIALS = {"Period": with_a_decay, "Damping": damping, "With no decay": without, "Wave groups": of_a_group}


def main(runs):
    with ProcessPoolExecutor() as workers:
        for title, trial in TRIALS.items():
            outcomes = Counter(workers.map(trial, range(runs), chunksize=10))
            print(f"{title}: " + ", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common()))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
