"""What one signal looks like at a glance: still, steady, irregular or dying away."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask, block_means, detrended, median, quantile, runs
from analysis.core.record import Channel
from analysis.stats.harmonic import dominant_frequency

MOST_SAMPLES = 200_000  # more are averaged in blocks
ENOUGH = 24  # samples in a cycle
PEAKED = 12.0  # the smoothed spectrum's peak over its median; white noise stays under 4
REGULAR = 0.8  # of the variance in the large cycles, at one frequency with one amplitude
MOST_OF_IT = 0.7  # of the record's variance, which those cycles must hold: a sea's highest group holds far less
FEWEST_CYCLES, FEWEST_SAMPLES = 4, 24


@dataclass(frozen=True, eq=False)
class Character:
    """`period` (s) is of the spectral peak. `size` is the amplitude of the large cycles, in the channel's unit.

    `window` (s) holds the longest run of large cycles. `falling` is the share of its changes in amplitude that are
    falls, or None if there are too few to tell. One that `fades` does so all through its window, as a lightly damped
    decay.
    """

    is_peaked: bool
    period: float
    size: float
    deviation: float
    cycles: float
    is_regular: bool
    window: tuple[float, float]
    falling: float | None
    fades: bool


def character(channel: Channel) -> Character | None:
    """None for a channel that is dead, or has too few samples."""
    known = np.isfinite(channel.values)
    if known.sum() < FEWEST_SAMPLES or channel.is_dead:
        return None
    time, values = _evened(channel.time[known], channel.values[known])
    omega = dominant_frequency(time, values)[0]
    whole = float(time[0]), float(time[-1])
    if not omega or not values.any():
        return None
    period, is_peaked = 2 * math.pi / omega, _is_peaked(values)
    if (block := int(min(period / (time[1] - time[0]) / ENOUGH, len(time) / 200))) > 1:
        time, values = block_means(time, block), block_means(values, block)
    step = float(time[1] - time[0])
    per_cycle = max(round(period / step), 2)
    swing = values - scipy.ndimage.uniform_filter1d(values, per_cycle, mode="nearest")  # without drift
    envelope = np.sqrt(2 * np.maximum(scipy.ndimage.uniform_filter1d(swing**2, 2 * per_cycle), 0))
    usual = quantile(envelope, 0.85)
    start, stop = max(runs(envelope > 0.5 * usual), key=lambda run: run[1] - run[0], default=(0, len(time)))
    is_long = (stop - start) * step >= FEWEST_CYCLES * period
    holds_most = np.sum(swing[start:stop] ** 2) > MOST_OF_IT * np.sum(swing**2)
    is_regular = is_long and holds_most and _purity(swing[start:stop]) > REGULAR
    return Character(
        is_peaked=is_peaked,
        period=2 * math.pi / dominant_frequency(time[start:stop], swing[start:stop])[0] if is_regular else period,
        size=median(envelope[start:stop]),
        deviation=float(np.std(values[_active(envelope > 0.3 * usual)])),
        cycles=float(np.sum(envelope > 0.15 * envelope.max()) * step / period),
        is_regular=bool(is_regular),
        window=(float(time[start]), float(time[stop - 1])) if is_long else whole,
        fades=bool((np.diff(np.log([median(part) for part in np.array_split(envelope[start:stop], 3)])) < -0.02).all())
        if is_long
        else False,
        falling=_falling(envelope[:: 2 * per_cycle]),
    )


def _evened(time: Floats, values: Floats) -> tuple[Floats, Floats]:
    """On an even clock, without its trend, and with junk samples cut down to the size of the rest."""
    if (block := -(-len(time) // MOST_SAMPLES)) > 1:
        time, values = block_means(time, block), block_means(values, block)
    grid = np.linspace(time[0], time[-1], len(time))
    even = np.interp(grid, time, values)
    spare = min(12, len(even) // 50)
    low, high = np.sort(even)[[spare, -1 - spare]]
    even = np.clip(even, low - 0.2 * (high - low), high + 0.2 * (high - low))
    return grid, detrended(even)


def _active(is_lively: Mask) -> slice:
    """From the first waves to the last."""
    lively = np.flatnonzero(is_lively)
    return slice(lively[0], lively[-1] + 1) if len(lively) else slice(None)


def _is_peaked(values: Floats) -> bool:
    power = scipy.ndimage.uniform_filter1d(np.abs(scipy.fft.rfft(values)) ** 2, min(9, len(values) // 8))
    return bool(power.max() > PEAKED * median(power))


def _purity(values: Floats) -> float:
    """The share of the variance that one sinusoid explains. Harmonics and noise above them count for nothing."""
    size = scipy.fft.next_fast_len(8 * len(values), real=True)
    spectrum = np.abs(scipy.fft.rfft(values, size)) ** 2
    return float(size / len(values) * spectrum.max() / max(spectrum[: int(1.6 * spectrum.argmax()) + 1].sum(), 1e-300))


def _falling(sizes: Floats) -> float | None:
    changes = np.diff(sizes)[sizes[1:] > 0.15 * sizes.max()]
    return float(np.mean(changes < 0)) if len(changes) >= 12 else None
