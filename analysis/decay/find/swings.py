"""The large swings of a record. Each proposes a release at its start."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats, Ints, Mask, block_means
from analysis.decay.find.samples import Samples

LEAST_SWING = 0.1  # of the range
QUIET = 0.015  # noise over the range: at this, noise alone does not make a swing
FEWEST_BLOCKS = 24


@dataclass(frozen=True, eq=False)
class Swings:
    """Movements one way: the size of each, when it is half done (s), and the half period (s) that its speed suggests.

    They are those of means over blocks of `step` s, whose range is `spread`.
    """

    size: Floats
    middle: Floats
    half_period: Floats
    step: float
    spread: float

    def counted(self, half_period: float, start: float = -np.inf, end: float = np.inf) -> Mask:
        """Those from `start` to `end` (s). Any far quicker than `half_period` (s) are a vibration or a ring."""
        return np.asarray((self.middle >= start) & (self.middle < end) & (self.half_period > half_period / 8))

    def motion(self, half_period: float, start: float = -np.inf, end: float = np.inf) -> float:
        """The sum of their squared sizes. A hold adds nothing to it, however long it is."""
        return float(np.sum(self.size[self.counted(half_period, start, end)] ** 2))


def swings_by_scale(samples: Samples) -> Iterator[Swings]:
    """From the finest blocks that noise allows to ever longer ones, in which a knock or a vibration fades."""
    block = max(1, round((samples.noise / (QUIET * samples.spread)) ** 2))
    while block == 1 or len(samples.time) >= FEWEST_BLOCKS * block:
        if swings := swings_in_blocks(samples, block):
            yield swings
        block *= 4


def swings_in_blocks(samples: Samples, block: int) -> Swings | None:
    time, values = (block_means(each, block) for each in (samples.time, samples.values))
    return _swings(time, values, block * samples.step) if np.ptp(values) > 0 else None


def _swings(time: Floats, values: Floats, step: float) -> Swings:
    spread = float(np.ptp(values))
    turns = _turning_points(values, LEAST_SWING * spread)
    rise, lengths, part = np.diff(values[turns]), np.diff(turns), slice(turns[0], turns[-1] + 1)
    time, values, firsts = time[part], values[part], turns[:-1] - turns[0]
    base, scale = np.repeat(values[firsts], lengths), np.repeat(rise, lengths)
    before, after = (values[:-1] - base) / scale, (values[1:] - base) / scale
    # A cosine spends a third of its swing in the middle half. A hold before it adds nothing to that.
    low, high = np.minimum(before, after), np.maximum(before, after) + 1e-9
    inside = np.diff(time) * np.maximum(np.minimum(high, 0.75) - np.maximum(low, 0.25), 0) / (high - low)
    duration = np.add.reduceat(inside, firsts)
    middle = time[0] + np.add.reduceat(inside * ((time[:-1] + time[1:]) / 2 - time[0]), firsts) / duration
    return Swings(np.abs(rise), middle, 3 * duration, step, spread)


def _turning_points(values: Floats, least_swing: float) -> Ints:
    """Indices of the alternating extremes that are at least `least_swing` apart."""
    levels = np.round(values / (least_swing / 8))
    changes = np.flatnonzero(np.diff(levels, prepend=np.inf))
    slopes = np.sign(np.diff(levels[changes]))
    candidates = changes[np.diff(slopes, prepend=0, append=0) != 0]
    turns: list[int] = []
    lowest = highest = direction = 0
    low = high = float(values[0])
    for index, value in zip(candidates.data, values[candidates].data, strict=True):  # plain numbers, for speed
        if value < low:
            lowest, low = index, value
        elif value > high:
            highest, high = index, value
        if direction <= 0 and value - low >= least_swing:
            turns.append(lowest)
            direction, highest, high = 1, index, value
        elif direction >= 0 and high - value >= least_swing:
            turns.append(highest)
            direction, lowest, low = -1, index, value
    return np.array([*turns, highest if direction > 0 else lowest])
