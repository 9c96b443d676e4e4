"""Time and memory of opening a large text record: python -m tests.benchmarks.reading"""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.readers import read_records
from tests.benchmarks.measure import best_time, peak_memory, report


def write_large(path, rows=1_000_000):
    block = np.random.default_rng(0).normal(size=(10_000, 11))
    lines = [",".join(f"{value:.6f}" for value in row) for row in block]
    with path.open("w") as stream:
        stream.write(",".join(["Time [s]", *(f"Probe {n} [m]" for n in range(11))]) + "\n")
        stream.writelines(f"{row / 100:.2f},{lines[row % len(lines)]}\n" for row in range(rows))


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_large(path := Path(folder, "large.csv"))
        ours, bare = np.min(
            [[best_time(partial(read, path), 1) for read in (read_records, pd.read_csv)] for _ in range(31)], 0
        )
        ratio = ours / bare
        report("Opening a CSV of 1,000,000 × 12, over pandas.read_csv", ratio, "≤ 1.5")
        report("Its peak extra memory, over the array", peak_memory(lambda: read_records(path)) / (12e6 * 8), "≤ 3")


if __name__ == "__main__":
    main()
