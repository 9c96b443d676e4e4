"""Array types, and helpers too small for a module of their own."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]


def runs(mask: Mask) -> list[tuple[int, int]]:
    """Start and stop (exclusive) of each stretch of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


def between(time: Floats, start: float | None, end: float | None) -> slice:
    """The samples from `start` to `end` (s), both included; None leaves that side open."""
    first = 0 if start is None else int(time.searchsorted(start, "left"))
    stop = len(time) if end is None else int(time.searchsorted(end, "right"))
    return slice(first, stop)


def robust_std(values: Floats) -> float:
    """Standard deviation of zero-mean normal values from their median size; NaN is ignored."""
    sizes = np.sort(np.abs(values[np.isfinite(values)]))  # np.median costs ten times this on a short array
    return 0.7413 * float(sizes[(sizes.size - 1) // 2] + sizes[sizes.size // 2]) if sizes.size else 0.0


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
