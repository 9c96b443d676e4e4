"""Time and memory of a prediction, on one core: python -m tests.benchmarks.seakeeping"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy

from analysis.seakeeping.hydrodynamics import hydrodynamics
from analysis.seakeeping.prediction import predict
from analysis.seakeeping.settings import Loaded, Theory
from analysis.seakeeping.strips.strip import Cases
from tests.benchmarks.measure import best_time, peak_memory, report
from tests.validation.seakeeping_study import WIGLEY, ship, wigley_iii


def main():
    grid = -np.linspace(0.01, 8, 1000)[:, None] + 1j * np.linspace(0.01, 8, 100)
    bare = best_time(lambda: scipy.special.exp1(grid))
    cases = Cases.of_all(np.linspace(2, 9, 50), np.linspace(0, 180, 7), [0, 1.085, 1.627])

    def whole():
        return predict("", hydrodynamics(wigley_iii(), Theory(method="strip"), cases), WIGLEY)

    ours, water = best_time(whole), whole().water
    report("Strip theory, Wigley III at 50 × 7 × 3 cases, over the exp1 baseline", ours / bare, "≤ 2.3, aiming at 0.77")
    report(
        "Another mass distribution, over that",
        best_time(lambda: predict("", water, replace(WIGLEY, kyy=0.7))) / ours,
        "≤ 0.1",
    )
    report("Its peak memory in MB", peak_memory(whole) / 1e6, "< 500")
    if data := os.environ.get("BASINLAB_REFERENCE_DATA"):
        hull = ship(Path(data), "delft372_demihull.csv", draught=0.15, spacing=0.7, length=3)
        fast = Cases.of_all(np.linspace(3, 6, 30), [180, 195, 225], [3.25])
        marched = best_time(lambda: predict("", hydrodynamics(hull, Theory(), fast), Loaded(kg=0.34, kyy=0.782)), 2)
        report(
            "2.5-D, Delft 372 at 30 × 3 cases with its attitude, over the baseline", marched / bare, "≤ 10, aiming at 3"
        )


if __name__ == "__main__":
    main()
