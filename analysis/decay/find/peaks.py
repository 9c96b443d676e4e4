"""Peaks by a local fit. The largest sample would be biased upwards by noise, and damping downwards with it."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask, robust_std
from analysis.decay.find.samples import Samples

WIDEST_REACH = 0.5  # half periods to either side of a peak: neighbouring fits just share no sample
MOST_SAMPLES = 120  # in one fit; more are averaged first
STEPS_AROUND = 10  # to either side of a peak: their median is the step there, whatever samples were lost
ENOUGH_PEAKS = 8  # while fewer are kept, weaker ones are accepted
LEAST_SIGNAL = 5.0  # amplitude over its standard error
FAINT = 0.02  # of the first amplitude
NOISY_DECREMENT = 0.4  # a decrement's standard error over its value


@dataclass(frozen=True, eq=False)
class Peaks:
    """Successive peaks, one for each half cycle, with the standard `error` of each `value`.

    One that could not be measured has the value NaN. It keeps the count of half cycles right.
    """

    time: Floats
    value: Floats
    error: Floats

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, part: slice) -> "Peaks":
        return Peaks(self.time[part], self.value[part], self.error[part])

    @property
    def found(self) -> Mask:
        return np.isfinite(self.value)


@dataclass(frozen=True, eq=False)
class _LocalFits:
    """`height` is signed, above each fit's own level. `noise` is the scatter of the samples about it."""

    peaks: Peaks
    height: Floats
    noise: Floats


def measure_peaks(samples: Samples, expected: Floats, half_period: float, rate: float, start: float) -> Peaks:
    """The peaks near the `expected` times, from samples after `start`. Times are in s, and the decay `rate` in 1/s."""
    halves = np.gradient(expected) if len(expected) > 1 else np.full(1, half_period)
    fits = _fit(samples, expected, halves, np.full(len(expected), rate), WIDEST_REACH * halves, start)
    for _ in range(2):  # each fit is centred on its peak, with the period and the decay around it
        peaks = fits.peaks
        if peaks.found.sum() < 3:
            break
        halves = np.clip(np.gradient(peaks.time), 0.7 * halves, 1.4 * halves)
        swings = np.abs(np.diff(peaks.value)) + 1e-300
        rates = np.log(swings[:-1] / swings[1:]) / halves[1:-1]
        known = np.isfinite(rates)
        rates = (
            np.interp(peaks.time, peaks.time[1:-1][known], rates[known]) if known.any() else np.full(len(peaks), rate)
        )
        rates = np.clip(scipy.ndimage.uniform_filter1d(rates, 3, mode="nearest"), 0, 2 / half_period)
        # A wide fit averages noise; a narrow one is not bent by the harmonics of a nonlinear motion.
        noisiness = np.nan_to_num(fits.noise / (np.abs(fits.height) + 1e-300), nan=1.0) / 0.004
        reach = np.clip(WIDEST_REACH * noisiness**0.25, 0.2, WIDEST_REACH)
        fits = _fit(samples, peaks.time, halves, rates, reach * halves, start)
        if np.abs(fits.peaks.time - peaks.time).max() < 0.02 * half_period:
            break
    sides = fits.height * (-1) ** np.arange(len(expected))
    alternates = sides * np.nansum(sides) > 0
    return Peaks(
        fits.peaks.time, *(np.where(alternates, each, np.nan) for each in (fits.peaks.value, fits.peaks.error))
    )


def _windows(samples: Samples, starts: Floats, ends: Floats) -> tuple[Floats, Floats, Mask, int]:
    """Times and values with a row for each window, which of them exist, and how many samples each stands for."""
    first, stop = samples.time.searchsorted(starts), samples.time.searchsorted(ends, "right")
    block = 1 + int((stop - first).max()) // MOST_SAMPLES
    places = first[:, None] + block * np.arange(max(int((stop - first).max()) // block, 1))
    time, values = samples.means(np.minimum(places, len(samples.time) - block), block)
    return time, values, places + block <= stop[:, None], block


def _steps_near(samples: Samples, times: Floats) -> Floats:
    """Return the time step (s) about each of these times. It is longer than usual where a solver has taken strides."""
    places = samples.time.searchsorted(times)[:, None] + np.arange(-STEPS_AROUND, STEPS_AROUND + 1)
    steps = np.sort(np.diff(samples.time.take(places, mode="clip")), axis=1)
    return np.asarray(np.maximum(steps[:, STEPS_AROUND], samples.step))


def _fit(samples: Samples, near: Floats, halves: Floats, rates: Floats, reach: Floats, start: float) -> _LocalFits:
    """The extremum of a damped cosine with offset, fitted within `reach` (s) of each time. A release is one-sided."""
    steps = _steps_near(samples, near)
    reach = np.maximum(reach, np.where(near - reach < start, 4.1, 2.6) * steps)
    starts = np.maximum(near - reach, start - samples.step / 2)
    time, values, used, block = _windows(samples, starts, near + reach)
    omegas, present = math.pi / halves, used.sum(axis=1)
    waves = np.exp((1j * omegas - rates)[:, None] * np.where(used, time - near[:, None], 0))
    design = np.stack([np.ones(time.shape), waves.real, waves.imag], axis=2)
    level = values[:, :1]  # taken out first, so that a large offset costs no digits
    coefficients, inverse, residuals = _solve(design, values - level, used)
    scatter = np.sqrt(np.sum(residuals**2, axis=1) / np.maximum(present - 3, 1))
    spikes = np.abs(residuals) > 4 * np.maximum(scatter, samples.noise)[:, None]  # too small to stand out before
    if spikes.any():
        coefficients, inverse, residuals = _solve(design, values - level, used := used & ~spikes)
    offset, cosine, sine = coefficients.T
    angle = (np.arctan2(sine, cosine) - np.arctan2(rates, omegas) + math.pi / 2) % math.pi - math.pi / 2
    at_peak = np.exp((1j - rates / omegas) * angle)
    row = np.column_stack([np.ones(len(near)), at_peak.real, at_peak.imag])
    leverage = np.einsum("ni,nij,nj->n", row, inverse, row)
    # A few times the leverage of a full window, which is that of a parabola, means that the samples miss the peak.
    step, count = block * steps, used.sum(axis=1)
    usual = np.where(starts > near - reach, 9, 1.125) * step / reach
    is_covered = (leverage < 6 * usual) | (present >= 0.8 * (near + reach - starts) / step - 1)
    is_found = (count >= 4) & is_covered & (np.abs(angle) < 0.4 * math.pi)
    power = np.sum(residuals**2, axis=1) + 1e-300
    noise = np.sqrt(power / np.maximum(count - 3, 1))
    correlation = np.clip(np.sum(residuals[:, 1:] * residuals[:, :-1], axis=1) / power, 0, 0.9)
    error = noise * np.minimum(np.sqrt(np.abs(leverage) * (1 + correlation) / (1 - correlation)), 3)
    height = np.where(is_found, np.sum(row * coefficients, axis=1) - offset, np.nan)
    peaks = Peaks(near + is_found * angle / omegas, height + offset + level[:, 0], np.where(is_found, error, np.nan))
    return _LocalFits(peaks, height, noise * math.sqrt(block))


def _solve(design: Floats, values: Floats, used: Mask) -> tuple[Floats, Floats, Floats]:
    design = design * used[..., None]
    inverse = np.asarray(np.linalg.inv(design.swapaxes(1, 2) @ design + 1e-12 * np.eye(3)), float)
    coefficients = inverse @ (design.swapaxes(1, 2) @ values[..., None])
    return coefficients[..., 0], inverse, used * (values - (design @ coefficients)[..., 0])


def steady_errors(peaks: Peaks) -> Floats:
    """Each peak's standard error, steadied by its neighbours'."""
    errors = np.where(peaks.found, peaks.error, np.nanmedian(peaks.error))
    return np.asarray(scipy.ndimage.median_filter(errors, 5, mode="mirror"))


def count_audible(peaks: Peaks, amplitudes: Floats, strict: bool) -> int:
    """How many peaks stand clear of the noise. If `strict`, also leave out those that would only add scatter."""
    if not peaks.found.any():
        return 0
    errors = steady_errors(peaks)
    if len(peaks) > 2 * ENOUGH_PEAKS:
        # Slow noise, such as waves left in the tank, hardly shows within one fit. It shows from peak to peak.
        errors = np.maximum(errors, robust_std(np.diff(amplitudes[len(peaks) // 3 :], 3)) / math.sqrt(20))
    order, first = np.arange(len(peaks)), float(np.nanmax(amplitudes))
    is_lost = (amplitudes < LEAST_SIGNAL * errors) | (amplitudes < first * FAINT / 20)
    if strict:
        loss = np.log(first / (amplitudes + 1e-300)) / np.maximum(order, 1)
        is_noisy = (amplitudes < FAINT * first) | (math.sqrt(2) * errors > NOISY_DECREMENT * loss * amplitudes)
        is_lost |= is_noisy & (order >= ENOUGH_PEAKS) & (amplitudes < 0.3 * first)
    is_lost[: int(np.argmax(peaks.found)) + 1] = False
    return int(np.flatnonzero(peaks.found[: np.argmax(np.append(is_lost, True))])[-1]) + 1
