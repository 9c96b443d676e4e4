"""What one signal looks like at a glance: still, steady, irregular or dying away."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, block_means, detrended, median, quantile, runs
from analysis.core.measured import measured_values
from analysis.core.record import Channel
from analysis.core.roles import role_of
from analysis.stats.harmonic import dominant_frequency, fundamental_frequency

MOST_SAMPLES = 200_000  # more are averaged in blocks
ENOUGH = 24  # samples in a cycle
PEAKED = 12.0  # the smoothed spectrum's peak over its median; white noise stays under 4
REGULAR = 0.8  # of the variance in the large cycles, at one frequency with one amplitude
MOST_OF_IT = 0.7  # of the record's variance, which those cycles must hold: a sea's highest group holds far less
FEWEST_CYCLES, FEWEST_SAMPLES = 4, 24
# No group in a sea keeps its amplitude within this range for this many cycles.
PLATEAU_RANGE, PLATEAU_CYCLES = 0.05, 8
FADING = 0.02  # the least fall in amplitude from one third of the window to the next
FEWEST_CHANGES = 12  # in amplitude, before the share of falls among them means anything


@dataclass(frozen=True, eq=False)
class Character:
    """A summary of one signal.

    `period` (s) is that of its spectral peak, or of a wave's fundamental. `size` is the amplitude of the large cycles,
    and `deviation` the standard deviation while it is active, both in the channel's unit. `cycles` counts those that
    are not negligible, and `window` (s) holds the longest run of large ones. It is active from `onset` to `finish` (s).

    `falling` is the share of its changes in amplitude that are falls, or None if there are too few to tell. A signal
    that `fades` does so all through its window, as a lightly damped decay does.
    """

    is_peaked: bool
    period: float
    size: float
    deviation: float
    cycles: float
    is_regular: bool
    window: tuple[float, float]
    onset: float
    finish: float
    falling: float | None
    fades: bool


def character(channel: Channel) -> Character | None:
    """Summarise a channel without its bad samples. Return None if it is dead, or has too few samples."""
    if channel.is_dead:
        return None
    values = measured_values(channel)
    is_known = np.isfinite(values)
    if is_known.sum() < FEWEST_SAMPLES:
        return None
    time, values = _evened(channel.time[is_known], values[is_known])
    if role_of(channel) == "wave":
        omega = fundamental_frequency(time, values)[0]
    else:
        omega = dominant_frequency(time, values)[0]
    if not omega or not values.any():
        return None
    return _summary(time, values, 2 * math.pi / omega)


def _summary(time: Floats, values: Floats, period: float) -> Character:
    """Summarise evenly spaced values without a trend, whose cycles last about `period` (s)."""
    is_peaked = _is_peaked(values)
    window = float(time[0]), float(time[-1])
    block = int(min(period / (time[1] - time[0]) / ENOUGH, len(time) / 200))
    if block > 1:
        time, values = block_means(time, block), block_means(values, block)
    step = float(time[1] - time[0])
    per_cycle = max(round(period / step), 2)

    swing = values - scipy.ndimage.uniform_filter1d(values, per_cycle, mode="nearest")  # without drift
    envelope = np.sqrt(2 * np.maximum(scipy.ndimage.uniform_filter1d(swing**2, 2 * per_cycle), 0))
    usual = quantile(envelope, 0.85)
    start, stop = max(runs(envelope > 0.5 * usual), key=lambda run: run[1] - run[0], default=(0, len(time)))
    large = slice(start, stop)
    active = np.flatnonzero(envelope >= 0.3 * usual)

    is_regular = fades = False
    if (stop - start) * step >= FEWEST_CYCLES * period:
        window = float(time[start]), float(time[stop - 1])
        thirds = [median(part) for part in np.array_split(envelope[large], 3)]
        fades = bool((np.diff(np.log(thirds)) < -FADING).all())
        holds_most = np.sum(swing[large] ** 2) > MOST_OF_IT * np.sum(swing**2)
        is_regular = bool(holds_most) and _purity(swing[large], period / step) > REGULAR
        plateau = _opening_plateau(envelope, large, per_cycle)
        if not is_regular and holds_most and plateau and _purity(swing[plateau], period / step) > REGULAR:
            # A reflection has changed the amplitude or phase of the later waves.
            is_regular, large = True, plateau
            window = float(time[large.start]), float(time[large.stop - 1])
    if is_regular:
        period = _line_period(swing[large], period / step) * step

    return Character(
        is_peaked=is_peaked,
        period=period,
        size=median(envelope[large]),
        deviation=float(np.std(values[active[0] : active[-1] + 1])),
        cycles=float(np.sum(envelope > 0.15 * envelope.max()) / per_cycle),
        is_regular=is_regular,
        window=window,
        onset=float(time[active[0]]),
        finish=float(time[active[-1]]),
        falling=_falling(envelope[:: 2 * per_cycle]),
        fades=fades,
    )


def _evened(time: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Put a signal on an even clock, without its trend, and with any wild samples cut down to the size of the rest."""
    block = math.ceil(len(time) / MOST_SAMPLES)
    if block > 1:
        time, values = block_means(time, block), block_means(values, block)
    grid = np.linspace(time[0], time[-1], len(time))
    even = np.interp(grid, time, values)
    spare = min(12, len(even) // 50)
    low, high = np.sort(even)[[spare, -1 - spare]]
    even = np.clip(even, low - 0.2 * (high - low), high + 0.2 * (high - low))
    return grid, detrended(even)


def _is_peaked(values: Floats) -> bool:
    """Tell whether the spectrum has a peak that white noise could not give."""
    power = scipy.ndimage.uniform_filter1d(np.abs(scipy.fft.rfft(values)) ** 2, min(9, len(values) // 8))
    return bool(power.max() > PEAKED * median(power))


def _band_spectrum(values: Floats, samples_per_cycle: float) -> tuple[Floats, int]:
    """Return the finely sampled power spectrum, up to well short of the second harmonic, and the transform's length."""
    length = scipy.fft.next_fast_len(8 * len(values), real=True)
    power = np.abs(scipy.fft.rfft(values, length)) ** 2
    return power[: int(1.6 * length / samples_per_cycle) + 2], length


def _purity(values: Floats, samples_per_cycle: float) -> float:
    """Return the share of the variance that one sinusoid explains. Harmonics and fast noise count for nothing."""
    power, length = _band_spectrum(values, samples_per_cycle)
    return float(length / len(values) * power.max() / max(power.sum(), 1e-300))


def _line_period(values: Floats, samples_per_cycle: float) -> float:
    """Return the period of the fundamental, in samples, from an approximate one."""
    power, length = _band_spectrum(values, samples_per_cycle)
    return length / max(int(power.argmax()), 1)


def _opening_plateau(envelope: Floats, large: slice, per_cycle: int) -> slice | None:
    """Return the samples over which the first large cycles keep one amplitude, if they do so for long."""
    for start in range(large.start, min(large.start + PLATEAU_CYCLES * per_cycle, large.stop), per_cycle):
        later = envelope[start : large.stop]
        is_level = np.minimum.accumulate(later) > (1 - PLATEAU_RANGE) * np.maximum.accumulate(later)
        length = int(np.count_nonzero(is_level))
        if length >= PLATEAU_CYCLES * per_cycle:
            return slice(start, start + length)
    return None


def _falling(amplitudes: Floats) -> float | None:
    """Return the share of the changes between successive amplitudes that are falls, leaving out the small ones."""
    changes = np.diff(amplitudes)[amplitudes[1:] > 0.15 * amplitudes.max()]
    if len(changes) < FEWEST_CHANGES:
        return None
    return float(np.mean(changes < 0))
