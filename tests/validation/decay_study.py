"""Accuracy and coverage of the decay methods on simulated raw runs: python -m tests.validation.decay_study [RUNS]"""

import math
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import numpy as np

from analysis.decay import analyse_decay
from analysis.decay.damping.equivalent import ratio_of_critical
from resources.simulated_decay import Hull, free_decay, noise, raw_run

HULL = Hull(period=1.6, delta=0.04, beta=0.35)
NOISES = {"0.1 deg, white": (0.1, 0.0), "0.05 deg, correlation 0.9": (0.05, 0.9)}
LINEAR = Hull(period=1.6, delta=0.1, beta=0)


def trial(seed, std, correlation, linear=False):
    """Each quantity's estimate and its truth.

    A nonlinear decay has no true η. The cosine is held to its own fit without noise; and to the truth of a `linear`
    one.
    """
    random = np.random.default_rng(seed)
    time, roll = raw_run(LINEAR if linear else HULL, random)
    level = random.uniform(-1, 1) + random.uniform(-0.01, 0.01) * time
    result = analyse_decay(time, roll + level + noise(random, len(time), std, correlation), at=[5])
    eta, decrement = result.exponential_cosine.whole.eta, result.log_decrement
    if linear:
        return {"Cosine: η, linear hull": (eta, LINEAR.delta / math.sqrt(LINEAR.omega**2 - LINEAR.delta**2))}
    return {
        "Equation: ζ(5 deg)": (result.damping_at[0].ratio, HULL.ratio(5)),
        "Equation: δ": (result.law.term(0), HULL.delta),
        "Equation: β": (result.law.term(1), HULL.beta),
        "Log decrement: ζ(5 deg)": (decrement.decrement_at(5).map(ratio_of_critical), HULL.ratio(5)),
        "Log decrement: δ": (decrement.shared_peaks.delta, HULL.delta),
        "Log decrement: β": (decrement.shared_peaks.beta, HULL.beta),
        "As in the paper: δ": (decrement.published.delta, HULL.delta),
        "As in the paper: β": (decrement.published.beta, HULL.beta),
        "Cosine: η": (eta, noise_free_eta()),
    }


@cache
def noise_free_eta():
    return analyse_decay(*free_decay(HULL)).exponential_cosine.whole.eta.value


def both(seed, std, correlation):
    return trial(seed, std, correlation) | trial(seed, std, correlation, linear=True)


def main(runs):
    print("| Noise | Quantity | Bias | RMS error | Median half-width | Coverage |\n|---|---|---|---|---|---|")
    for name, (std, correlation) in NOISES.items():
        with ProcessPoolExecutor() as pool:
            trials = list(pool.map(partial(both, std=std, correlation=correlation), range(runs), chunksize=25))
        for quantity in trials[0]:
            pairs = [each[quantity] for each in trials]
            errors = np.array([(estimate.value if estimate else 0) / truth - 1 for estimate, truth in pairs])
            width = np.median([estimate.half_width / truth for estimate, truth in pairs if estimate])
            coverage = np.mean([bool(estimate and estimate.holds(truth)) for estimate, truth in pairs])
            figures = (errors.mean(), np.sqrt(np.mean(errors**2)), width, coverage)
            print(f"| {name} | {quantity} | " + " | ".join(f"{100 * figure:z.1f} %" for figure in figures) + " |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 500)
