"""Time and memory of ensemble statistics: python -m tests.benchmarks.ensemble"""

import numpy as np
import scipy

from analysis.ensemble import ensemble_statistics
from resources.simulated_sea import Sea
from tests.benchmarks.measure import best_time, peak_memory, report


def records(count, samples):
    random = np.random.default_rng(0)
    return [Sea.draw(random, samples / 100, 100).response() for _ in range(count)]


def analyse(data):
    return ensemble_statistics(data, 0.01).to_dict()


def main():
    data = records(100, 100_000)
    baseline = min(
        best_time(lambda fft=fft: [fft.rfft(record, 200_000)[0] for record in data]) for fft in (np.fft, scipy.fft)
    )
    time = best_time(lambda: analyse(data))
    report("Ensemble, 100 × 100,000, over one FFT pass at double length", time / baseline, "≤ 12")
    report("Ensemble, extra memory over the data", peak_memory(lambda: analyse(data)) / (8 * 100 * 100_000), "≤ 3")
    for name, shape in (("ten times the runs", (1000, 100_000)), ("runs ten times as long", (100, 1_000_000))):
        larger = records(*shape)
        report(f"Ensemble, {name}", best_time(lambda larger=larger: analyse(larger), 2) / time, "≤ 15")


if __name__ == "__main__":
    main()
