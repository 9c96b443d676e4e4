"""Array types, and helpers too small for a module of their own."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]


def runs(mask: Mask) -> list[tuple[int, int]]:
    """Start and stop (exclusive) of each stretch of True."""
    padded = np.concatenate([[False], mask, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


def between(time: Floats, start: float | None, end: float | None) -> slice:
    """The samples from `start` to `end` (s), both included; None leaves that side open."""
    first = 0 if start is None else int(time.searchsorted(start, "left"))
    stop = len(time) if end is None else int(time.searchsorted(end, "right"))
    return slice(first, stop)


def quantile(values: Floats, share: float) -> float:
    """As numpy's, which spends several times as long on its arguments as on a short array."""
    if not 0 < len(values) <= 20_000:
        return float(np.quantile(values, share))
    ordered, (place, beyond) = np.sort(values), divmod(share * (len(values) - 1), 1)
    if math.isnan(ordered[-1]):
        return math.nan
    low = float(ordered[int(place)])
    return (1 - beyond) * low + beyond * float(ordered[int(place) + 1]) if beyond else low


def median(values: Floats) -> float:
    return quantile(values, 0.5)


def robust_std(values: Floats) -> float:
    """Standard deviation of zero-mean normal values from their median size; NaN is ignored."""
    sizes = np.abs(values[np.isfinite(values)])
    return 1.4826 * median(sizes) if sizes.size else 0.0


def rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def block_means(values: Floats, size: int) -> Floats:
    """Means of consecutive blocks of `size` samples; an incomplete last block is left out."""
    blocks = len(values) // size
    return np.asarray(values[: blocks * size].reshape(blocks, size).mean(axis=1))


def detrended(values: Floats) -> Floats:
    """Evenly spaced ones, less their straight line. scipy.signal would take a second to import."""
    centred = np.arange(values.shape[-1]) - (values.shape[-1] - 1) / 2
    slope = (values @ centred / (centred @ centred))[..., None]
    return np.asarray(values - values.mean(axis=-1, keepdims=True) - slope * centred)
