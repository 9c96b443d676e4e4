"""Lagged products of several records, by FFT."""

from collections.abc import Callable, Sequence
from itertools import groupby

import numpy as np
import scipy

from analysis.core.arrays import Floats


def lagged_products(records: Sequence[Floats], prepare: Callable[[Floats], Floats]) -> Floats:
    """Σ z[i] z[i + m] over all records, for each lag m below the longest, where z = prepare(record).

    Records are prepared one at a time, and those of a size share one inverse transform.
    """

    def padded(record: Floats) -> int:
        return int(scipy.fft.next_fast_len(2 * len(record) - 1, real=True))

    sums = np.zeros(max(map(len, records)))
    for size, group in groupby(sorted(records, key=len), padded):
        power, longest = np.zeros(2 * (size // 2 + 1)), 0
        for record in group:
            parts = scipy.fft.rfft(prepare(record), size).view(np.float64)
            power += np.square(parts, out=parts)
            longest = len(record)
        sums[:longest] += scipy.fft.irfft(power[::2] + power[1::2], size)[:longest]
    return sums


def pair_counts(records: Sequence[Floats], has_gaps: bool) -> Floats:
    """How many pairs of samples that are not NaN lie each lag apart."""
    if has_gaps:
        return np.round(lagged_products(records, lambda record: np.isfinite(record).astype(float)))
    longer = np.cumsum(np.bincount([len(record) for record in records])[::-1])[::-1][1:]
    return np.cumsum(longer[::-1])[::-1].astype(float)
