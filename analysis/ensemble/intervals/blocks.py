"""A record summed over short blocks: all that its slow behaviour needs, at a fraction of the size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Ints, median
from analysis.ensemble.intervals.moments import centred

MOST_BLOCKS = 2048
NOISE_SAMPLE = 2048
TAIL_FALL = 5.0  # in an octave: correlated noise falls by 4 at most, and a sea's tail by 8 or more
COARSE = 12  # samples in a cycle


@dataclass(frozen=True, eq=False)
class Blocks:
    """For each block of `size` samples: how many are valid, and the sum and sum of squares of their departures from
    the record's mean. `crossings` counts upward crossings of that mean in the whole record."""

    size: int
    length: int
    counts: Floats
    sums: Floats
    squares: Floats
    crossings: int
    extremes: tuple[float, float]

    @property
    def count(self) -> float:
        return float(self.counts.sum())

    @property
    def mean_square(self) -> float:
        return float(self.squares.sum()) / self.count

    def merged(self, parts: int) -> tuple[Floats, Floats, Floats]:
        """The middle (in samples), mean and mean square of up to so many equal parts; empty ones are left out."""
        edges = np.unique(np.linspace(0, len(self.counts), max(parts, 1) + 1).round().astype(int))
        counts, sums, squares = (np.add.reduceat(each, edges[:-1]) for each in (self.counts, self.sums, self.squares))
        filled = counts > 0.5 * counts.max()
        middles = np.minimum((edges[:-1] + edges[1:]) / 2 * self.size, self.length)
        return middles[filled], sums[filled] / counts[filled], squares[filled] / counts[filled]

    def slow_power(self, terms: int) -> tuple[Floats, Floats]:
        """Squared projections on the slowest cosines, of the record and of its squares relative to their mean.

        Each estimates the count of samples times the variance of a mean, with one degree of freedom.
        """
        relative = self.squares / (self.mean_square or 1.0) - self.counts
        scale = len(self.counts) / self.count
        of_sums, of_squares = (
            scale * scipy.fft.dct(each, norm="ortho")[1 : terms + 1] ** 2 for each in (self.sums, relative)
        )
        return of_sums, of_squares


def clearance(departures: Floats, std: float) -> float:
    """How far the signal must get from its mean to have crossed it: noise would cross many times at each true crossing.

    White noise is read from the top of the spectrum. A coarsely sampled sea reaches that far itself, but then noise has
    no time to cross twice. Nor is there any noise where the sea's tail falls all the way to the top.
    """
    middle = departures[max(len(departures) // 2 - NOISE_SAMPLE // 2, 0) :][:NOISE_SAMPLE]
    if len(middle) <= 16:
        return 0.0
    window = np.hanning(len(middle))
    power = np.abs(scipy.fft.rfft((middle - middle.mean()) * window)) ** 2 / (window @ window)
    floor = median(power[-len(power) // 3 :]) / math.log(2)
    excess = np.where(power > 5 * floor, power, 0)
    is_coarse = excess @ np.linspace(0, 0.5, len(power)) > excess.sum() / COARSE
    if is_coarse or _falls_throughout(power):
        return 0.0
    return min(3 * math.sqrt(floor), std)


def _falls_throughout(power: Floats) -> bool:
    """Tell whether each of a spectrum's top three octaves lies far below the one before, with no floor of noise."""
    if len(power) < 64:
        return False
    lowest, middle, highest = (median(power[len(power) // 2**n : len(power) // 2 ** (n - 1)]) for n in (3, 2, 1))
    return lowest > TAIL_FALL * middle and middle > TAIL_FALL * highest


def upcrossings(departures: Floats, margin: float) -> Ints:
    above = departures > margin
    clear = np.flatnonzero(above | (departures < -margin))
    return clear[1:][above[clear[1:]] & ~above[clear[:-1]]]


def summarise(record: Floats, mean: float) -> Blocks:
    size = math.ceil(len(record) / MOST_BLOCKS)
    starts = np.arange(0, len(record), size)
    departures = centred(record, mean)
    valid = np.isfinite(record)
    counts = np.diff(starts, append=len(record)) if valid.all() else np.add.reduceat(valid.astype(int), starts)
    squares = np.add.reduceat(np.square(departures), starts)
    std = math.sqrt(squares.sum() / counts.sum())
    return Blocks(
        size=size,
        length=len(record),
        counts=counts.astype(float),
        sums=np.add.reduceat(departures, starts),
        squares=squares,
        crossings=len(upcrossings(departures, clearance(departures, std))),
        extremes=(float(np.fmin.reduce(record)), float(np.fmax.reduce(record))),
    )


def samples_per_cycle(blocks: Sequence[Blocks]) -> float:
    return sum(each.count for each in blocks) / max(sum(each.crossings for each in blocks), 1)
