"""Accuracy and coverage of the decay methods on simulated raw runs: python -m tests.validation.decay_study [RUNS]"""

import sys

import numpy as np

from analysis.decay import analyse_decay
from resources.simulated_decay import Hull, noise, raw_run

HULL = Hull(period=1.6, delta=0.04, beta=0.35)
NOISES = {"0.1 deg, white": (0.1, 0.0), "0.05 deg, lag-one correlation 0.9": (0.05, 0.9)}


def trial(seed, std, correlation):
    """Each quantity's estimate and its truth."""
    random = np.random.default_rng(seed)
    time, roll = raw_run(HULL, random)
    level = random.uniform(-1, 1) + random.uniform(-0.01, 0.01) * time
    result = analyse_decay(time, roll + level + noise(random, len(time), std, correlation), at=[5])
    return {
        "ζ(5 deg)": (result.damping_at[0].ratio, HULL.ratio(5)),
        "δ": (result.log_decrement.delta, HULL.delta),
        "β": (result.log_decrement.beta, HULL.beta),
    }


def main(runs):
    print("| Noise | Quantity | Bias | RMS error | Median half-width | Coverage |\n|---|---|---|---|---|---|")
    for name, (std, correlation) in NOISES.items():
        trials = [trial(seed, std, correlation) for seed in range(runs)]
        for quantity in trials[0]:
            pairs = [each[quantity] for each in trials]
            errors = np.array([(estimate.value if estimate else 0) / truth - 1 for estimate, truth in pairs])
            width = np.median([estimate.half_width / truth for estimate, truth in pairs if estimate])
            coverage = np.mean([bool(estimate and estimate.holds(truth)) for estimate, truth in pairs])
            figures = (errors.mean(), np.sqrt(np.mean(errors**2)), width, coverage)
            print(f"| {name} | {quantity} | " + " | ".join(f"{100 * figure:.1f} %" for figure in figures) + " |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 500)
