"""Benchmarks give ratios to a baseline measured in the same run, as rows for the manual."""

import time
import tracemalloc


def best_time(work, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_memory(work):
    """Bytes allocated through Python and numpy at the peak."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def report(what, ratio, target):
    print(f"| {what} | {ratio:.3g} | {target} |", flush=True)
