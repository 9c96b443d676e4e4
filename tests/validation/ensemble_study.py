"""Coverage of the ensemble intervals on simulated processes: python -m tests.validation.ensemble_study [TRIALS]"""

import itertools
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from analysis.ensemble import ensemble_statistics
from analysis.ensemble.settings import METHODS
from resources.simulated_sea import PEAK_PERIOD, Sea, jonswap, oscillator

SKEW = 0.15  # x + 0.15 (x² − 1) has a skewness of 0.87
PROCESSES = {"waves": None, "roll, 8 %": 0.08, "roll, 3 %": 0.03, "skewed": None}
RATES = (5, 100)
LAYOUTS = ((1, 200), (4, 50), (12, 20))


def record(random, process, periods, rate):
    """A record of zero mean and unit variance."""
    ratio = PROCESSES[process]
    shape = jonswap if ratio is None else lambda omega: jonswap(omega) * np.abs(oscillator(omega, ratio)) ** 2
    x = Sea.draw(random, periods * PEAK_PERIOD, rate, shape).response()
    return (x + SKEW * (x**2 - 1)) / np.sqrt(1 + 2 * SKEW**2) if process == "skewed" else x


def cell(case, trials):
    """By method: coverage of the variance and the mean, and the variance interval's mean width over the ideal.

    The ideal is the range that holds the middle 95 % of the estimates, were they normal: 3.92 standard deviations.
    """
    process, rate, (runs, periods) = case
    random = np.random.default_rng([list(PROCESSES).index(process), rate, runs])
    found = {method: [] for method in METHODS}
    for _ in range(trials):
        result = ensemble_statistics([record(random, process, periods, rate) for _ in range(runs)], 1 / rate)
        for method, each in result.details.methods.items():
            found[method].append(
                (each.variance.holds(1), each.mean.holds(0), each.variance.half_width, each.variance.value)
            )
    columns = {method: np.array(rows, dtype=float).T for method, rows in found.items()}
    return {m: (c[0].mean(), c[1].mean(), c[2].mean() / (1.96 * c[3].std())) for m, c in columns.items()}


def main(trials):
    cases = list(itertools.product(PROCESSES, RATES, LAYOUTS))
    print(
        "| Process | Hz | Runs × periods | "
        + " | ".join(f"`{method}`" for method in METHODS)
        + " |\n"
        + "|---" * 6
        + "|"
    )
    with ProcessPoolExecutor() as pool:
        for (process, rate, (runs, periods)), figures in zip(
            cases, pool.map(partial(cell, trials=trials), cases), strict=True
        ):
            texts = [
                f"{100 * v:.1f} / {100 * m:.1f} / {w:.2f}" if np.isfinite(w) else "none" for v, m, w in figures.values()
            ]
            print(f"| {process} | {rate} | {runs} × {periods} | " + " | ".join(texts) + " |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
