"""Records that repeat each other, at any shift in time. They are not independent, and make an interval too narrow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, block_means

SAMPLES_PER_CYCLE = 10
LONGEST = 4096  # thinned samples from the start of each record
MOST_PAIRS = 300
STRONG = 0.7
BEYOND_CHANCE = 5.5  # standard errors of Fisher's z; many shifts are tried


@dataclass(frozen=True)
class Twins:
    """Record `second` repeats `first`, `shift` samples later."""

    first: int
    second: int
    correlation: float
    shift: float


def find_twins(records: Sequence[Floats], cycle: float) -> list[Twins]:
    """`cycle` is the samples in a mean period."""
    size = max(1, int(cycle / SAMPLES_PER_CYCLE))
    thinned = {}
    for index, record in enumerate(records):
        values = block_means(record[: LONGEST * size], size)
        if np.isfinite(values).sum() >= 16 and np.nanstd(values) > 0:
            thinned[index] = np.nan_to_num((values - np.nanmean(values)) / np.nanstd(values))
    if len(thinned) < 2:
        return []
    indices, signals = list(thinned), list(thinned.values())
    padded = scipy.fft.next_fast_len(2 * max(map(len, signals)), real=True)
    transforms = [scipy.fft.rfft(signal, padded).astype(np.complex64) for signal in signals]
    powers = np.abs(transforms) ** 2
    # The sum of the squared autocorrelation: how many samples count as one in a correlation (Bartlett).
    usual = powers.mean(axis=0)
    memory = float(np.mean(usual**2) / np.mean(usual) ** 2)
    twins = []
    for a, b in _likely_pairs(powers, usual):
        products = scipy.fft.irfft(np.conj(transforms[a]) * transforms[b], padded)
        correlation, shift, overlap = _best_match(signals[a], signals[b], products)
        if abs(correlation) > min(max(STRONG, math.tanh(BEYOND_CHANCE * math.sqrt(memory / overlap))), 0.9995):
            twins.append(Twins(indices[a], indices[b], correlation, shift * size))
    return sorted(twins, key=lambda pair: (pair.first, pair.second))


def _likely_pairs(powers: Floats, usual: Floats) -> list[tuple[int, int]]:
    """All pairs; or, of very many, those whose spectra share the most chance detail, which a shift does not alter."""
    first, second = np.triu_indices(len(powers), 1)
    if len(first) > MOST_PAIRS:
        detail = np.where(usual > 0.01 * usual.max(), powers / np.maximum(usual, 1e-30) - 1, 0)
        detail /= np.maximum(np.linalg.norm(detail, axis=1, keepdims=True), 1e-30)
        best = np.argpartition(-(detail @ detail.T)[first, second], MOST_PAIRS)[:MOST_PAIRS]
        first, second = first[best], second[best]
    return list(zip(first.tolist(), second.tolist(), strict=True))


def _best_match(a: Floats, b: Floats, products: Floats) -> tuple[float, int, int]:
    """The strongest correlation over shifts that overlap half of the shorter signal, with its shift and overlap."""
    least = min(len(a), len(b)) // 2
    shifts = np.arange(least - len(a), len(b) - least + 1)
    start, stop = np.maximum(-shifts, 0), np.minimum(len(a), len(b) - shifts)
    energy_a, energy_b = (np.concatenate([[0], np.cumsum(signal**2)]) for signal in (a, b))
    energy = (energy_a[stop] - energy_a[start]) * (energy_b[stop + shifts] - energy_b[start + shifts])
    correlations = np.clip(products[shifts] / np.sqrt(np.maximum(energy, 1e-3)), -1, 1)
    best = int(np.argmax(np.abs(correlations) * (stop - start) ** 0.02))
    return float(correlations[best]), int(shifts[best]), int(stop[best] - start[best])
