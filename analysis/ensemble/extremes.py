"""Crests, troughs and heights, and the most probable maximum."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from analysis.core.arrays import Floats, quantile
from analysis.core.estimate import Estimate, estimate_dict
from analysis.ensemble.intervals.blocks import clearance, upcrossings
from analysis.ensemble.intervals.moments import segments
from analysis.ensemble.ripple import crossings_below
from analysis.stats.quantiles import student

FEWEST_PEAKS = 20
UPWARDS = 1.35  # runs that lack large peaks understate both a maximum and its error; set by simulation
BLOCKS = 12  # left out in turn; each must be longer than a wave group


@dataclass(frozen=True)
class Weibull:
    """A share exp(−(x / scale) ** shape) exceeds x. Rayleigh's has the shape 2."""

    shape: float
    scale: float

    def exceedance(self, x: Floats) -> Floats:
        return np.asarray(np.exp(-((x / self.scale) ** self.shape)))


@dataclass(frozen=True, eq=False)
class Peaks:
    """One kind of peak, in order of time, as sizes about the mean. `maximum` is the most probable in the exposure."""

    values: Floats
    highest_third: Estimate
    weibull: Weibull
    maximum: Estimate
    is_rayleigh: bool

    def to_dict(self) -> dict[str, Any]:
        return {
            "count": len(self.values),
            "largest": float(self.values.max()),
            "highest_third": estimate_dict(self.highest_third),
            "weibull": vars(self.weibull),
            "rayleigh": self.is_rayleigh,
            "most_probable_maximum": estimate_dict(self.maximum),
        }


@dataclass(frozen=True, eq=False)
class Extremes:
    """`exposure` is in s."""

    exposure: float
    crests: Peaks
    troughs: Peaks
    heights: Peaks

    @property
    def larger_side(self) -> Peaks:
        return max(self.crests, self.troughs, key=lambda each: (each.maximum.value, each.highest_third.value))


def oscillations(records: Sequence[Floats], mean: float, cut: float | None = None) -> tuple[Floats, Floats]:
    """The crest and the trough between each two upward crossings of the mean, by what is slower than any `cut`
    (radians per sample).
    """
    crests, troughs = [np.empty(0)], [np.empty(0)]
    for part in (each - mean for record in records for each in segments(record) if len(each) > 8):
        margin = clearance(part, float(part.std()))
        edges = crossings_below(part, cut) if cut else upcrossings(part, margin)
        if len(edges) > 1:
            # Noise would lift each peak, and coarse sampling would miss its top.
            smooth = _smoothed(part, (edges[-1] - edges[0]) / (len(edges) - 1)) if margin > 0.01 * part.std() else part
            crests.append(np.maximum.reduceat(_tops(smooth), edges)[:-1])
            troughs.append(np.maximum.reduceat(_tops(-smooth), edges)[:-1])
    return np.concatenate(crests), np.concatenate(troughs)


def _smoothed(values: Floats, cycle: float) -> Floats:
    width = int(cycle / 12) | 1
    if not 5 <= width < len(values):
        return values
    # Savitzky and Golay's parabola, in closed form.
    offsets, half = np.arange(width) - width // 2, width // 2
    weights = 3 * half * (half + 1) - 1 - 5.0 * offsets**2
    return np.asarray(scipy.ndimage.convolve1d(values, weights / weights.sum(), mode="nearest"))


def _tops(values: Floats) -> Floats:
    """With each local maximum raised to the top of the parabola through it."""
    before, at, after = values[:-2], values[1:-1], values[2:]
    is_top = (at > before) & (at >= after)
    raised = values.copy()
    raised[1:-1][is_top] += (after - before)[is_top] ** 2 / (8 * (2 * at - before - after)[is_top])
    return raised


def _tail_level(values: Floats, std: float) -> float:
    """Where the highest third begins, or where Rayleigh's would if that is higher and leaves enough peaks.

    Fast motion on top of slow makes many small peaks, which say nothing of the large ones.
    """
    highest = quantile(values, 1 - max(FEWEST_PEAKS / len(values), 1 / 15))
    return max(quantile(values, 2 / 3), min(std * math.sqrt(2 * math.log(3)), highest), 1e-6 * float(values.max()))


def _weibull_tails(values: Floats, level: float, kept: Floats) -> tuple[Floats, Floats]:
    """Shapes and scales for each row of weights: through the share of the peaks above `level`, and likeliest there."""
    is_high = values > level
    logs, above = np.log(values[is_high] / level), kept[:, is_high]
    count = np.maximum(above.sum(axis=1), 0.5)
    at_level, shape = -np.log(count / kept.sum(axis=1)), np.full(len(kept), 2.0)
    for _ in range(12):  # Newton's method
        powers = at_level[:, None] * above * np.exp(np.minimum(shape[:, None] * logs, 300))
        step = (count / shape + above @ logs - powers @ logs) / (count / shape**2 + powers @ logs**2)
        shape = np.clip(shape + step, shape / 2, np.minimum(2 * shape, 200))
        if np.abs(step).max() < 1e-6:
            break
    return shape, level / at_level ** (1 / shape)


def _jackknifed(values: Floats, confidence: float) -> Estimate:
    """Of a positive quantity: the first value is from all peaks, and each other lacks one block."""
    logs, blocks = np.log(np.maximum(values, 1e-300)), len(values) - 1
    spread = student(confidence, blocks - 1) * math.sqrt((blocks - 1) * float(np.var(logs[1:])))
    return Estimate(
        float(values[0]), float(values[0]) * math.exp(-spread), float(values[0]) * math.exp(min(UPWARDS * spread, 30))
    )


def _peaks(values: Floats, std: Estimate, number: float, confidence: float) -> Peaks:
    """Rayleigh's maximum stands unless the tail says otherwise. The interval allows for either."""
    blocks = int(np.clip(len(values) // 15, 4, BLOCKS))
    kept = np.vstack(
        [np.ones(len(values)), np.arange(blocks)[:, None] != np.arange(len(values)) * blocks // len(values)]
    )
    shapes, scales = _weibull_tails(values, _tail_level(values, std.value), kept)
    tail = _jackknifed(scales * math.log(number) ** (1 / shapes), confidence)
    rayleigh = std.scaled(math.sqrt(2 * math.log(number)))
    is_rayleigh = tail.holds(rayleigh.value) and abs(tail.value / rayleigh.value - 1) < 0.15
    either = Estimate(rayleigh.value, min(tail.low, rayleigh.low), max(tail.high, rayleigh.high))
    thirds = np.array([np.sort(own := values[row > 0])[-(len(own) // 3) :].mean() for row in kept])
    fit = Weibull(float(shapes[0]), float(scales[0]))
    return Peaks(values, _jackknifed(thirds, confidence), fit, either if is_rayleigh else tail, is_rayleigh)


def extremes(
    peaks: tuple[Floats, Floats], std: Estimate, period: float, exposure: float, confidence: float
) -> Extremes | None:
    """Of the crests and the troughs. `period` is the zero-crossing one, and `exposure` is in s too.

    None if either holds too few oscillations.
    """
    crests, troughs = peaks
    if len(crests) < FEWEST_PEAKS or (number := exposure / period) < 3 or min(crests.max(), troughs.max()) <= 0:
        return None
    kinds = (crests, std), (troughs, std), (crests + troughs, std.scaled(2))
    return Extremes(exposure, *(_peaks(values, size, number, confidence) for values, size in kinds))
