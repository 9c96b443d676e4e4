"""Where a run of peaks stops behaving like a free decay: the head, the tail, and knocks between."""

import math
import statistics
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask, robust_std
from analysis.decay.find.peaks import Peaks

ENOUGH_PEAKS = 8  # while fewer are kept, weaker ones are accepted
LEAST_SIGNAL = 5.0  # amplitude over its standard error
FAINT = 0.02  # of the first amplitude
NOISY_DECREMENT = 0.4  # a decrement's standard error over its value
LONGEST_KNOCK = 6  # half cycles
RECOVERY = 4  # regular half cycles that must follow a knock


@dataclass(frozen=True)
class Tail:
    """`keep` peaks are usable. `reason` is "disturbed", "noise" or "end"; `knocks` are times (s) of passing upsets."""

    keep: int
    reason: str
    knocks: tuple[float, ...] = ()


def peak_errors(peaks: Peaks) -> Floats:
    """Each peak's standard error, steadied by its neighbours'."""
    errors = np.where(peaks.found, peaks.error, np.nanmedian(peaks.error))
    return np.asarray(scipy.ndimage.median_filter(errors, 5, mode="mirror"))


def find_noise_floor(peaks: Peaks, amplitudes: Floats, strict: bool) -> int:
    """How many peaks stand clear of the noise. If `strict`, also leave out those that would only add scatter."""
    errors = peak_errors(peaks)
    if len(peaks) > 2 * ENOUGH_PEAKS:
        # Slow noise, such as waves left in the tank, hardly shows within one fit. It shows from peak to peak.
        late = np.diff(amplitudes[len(peaks) // 3 :], 3)
        errors = np.maximum(errors, robust_std(late) / math.sqrt(20))
    first = float(amplitudes[0])
    for index in np.flatnonzero(peaks.found)[1:]:
        amplitude, error = amplitudes[index], errors[index]
        if amplitude < LEAST_SIGNAL * error or amplitude < first * FAINT / 20:
            return int(index)
        if strict and index >= ENOUGH_PEAKS and amplitude < 0.3 * first:
            loss = math.log(first / amplitude) / index
            if amplitude < FAINT * first or math.sqrt(2) * error / amplitude > NOISY_DECREMENT * loss:
                return int(index)
    return len(peaks)


def find_disturbance(peaks: Peaks) -> Tail:
    """The first lasting break in the rhythm or in the rate of decay."""
    envelope = peaks.envelope
    if len(envelope) < 4:
        return Tail(len(peaks), "end")
    # Entry i spans peaks i to i + 3, and is the first to feel peak i + 3.
    loss = np.log(envelope[:-1] / envelope[1:])
    periods = np.where(np.isfinite(loss), peaks.time[3:] - peaks.time[1:-2], np.nan)
    size = envelope[1:]
    noise = peak_errors(peaks)[3:]
    upset = _departs(loss, size, noise / 2, 0.6) | _departs(periods / peaks.half_period, size, noise / 2, 0.04)
    knocks: list[float] = []
    index = 0
    while index < len(upset):
        if not upset[index]:
            index += 1
            continue
        end = index + int(np.flatnonzero(upset[index : index + LONGEST_KNOCK])[-1]) + 1
        recovers = end + RECOVERY <= len(upset) and not upset[end : end + RECOVERY].any()
        # A knock that feeds the motion starts another decay.
        feeds = np.nanmax(size[end : end + 2], initial=0) > 1.02 * envelope[index]
        if not recovers or feeds or (index >= ENOUGH_PEAKS and _shifts_rhythm(peaks, index + 2, end + 3)):
            return Tail(index + 3, "disturbed", tuple(knocks))
        knocks.append(float(peaks.time[index + 3]))
        index = end
    return Tail(len(peaks), "end", tuple(knocks))


def _shifts_rhythm(peaks: Peaks, before: int, after: int) -> bool:
    """Whether peak `after` is out of step with those up to `before`. A bump on the sensor does not do that."""
    half = (peaks.time[before] - peaks.time[before - 4]) / 4
    return bool(abs(peaks.time[after] - peaks.time[before] - (after - before) * half) > 0.08 * half)


def _departs(series: Floats, size: Floats, noise: Floats, share: float) -> Mask:
    """Which entries differ from the regular ones before them by more than `share`, noise and past scatter allow.

    Noise in these series goes as 1 / `size`, so scatter is compared after multiplying by it.
    """
    departs = np.zeros(len(series), bool)
    opening = slice(max(len(series) // 2, 4))
    usual_scatter = robust_std((np.diff(series, 2) * size[1:-1])[opening]) / 1.5
    regular: list[float] = []
    surprises: list[float] = []
    for index in np.flatnonzero(np.isfinite(series)):
        if len(regular) >= 2:
            expected = statistics.median(regular[-4:])
            scatter = max(noise[index], usual_scatter, robust_std(np.array(surprises)) if len(surprises) > 5 else 0)
            surprise = series[index] - expected
            departs[index] = abs(surprise) > share * abs(expected) + 5 * scatter / size[index]
            if departs[index]:
                continue
            surprises = [*surprises[-19:], (series[index] - regular[-1]) * size[index]]
        regular.append(float(series[index]))
    return departs


def find_head(peaks: Peaks, amplitudes: Floats) -> int:
    """How many leading peaks to leave out, because the hand or the hold still shows in the swing after them."""
    losses = np.log(amplitudes[:-1] / amplitudes[1:])
    errors = np.maximum(peak_errors(peaks), np.nan_to_num(peaks.error))
    for first in range(len(peaks)):
        later = np.arange(first + 1, min(first + 9, len(losses)))
        later = later[np.isfinite(losses[later]) & ~(amplitudes[later] < 0.05 * amplitudes[first])]
        if len(later) < 4:
            return first if first < 3 else 0
        if not np.isfinite(losses[first]):
            continue
        trend = np.polynomial.Polynomial.fit(amplitudes[later], losses[later], 1)
        # With little decay the trend is noise; keep the extrapolation within what damping laws allow.
        typical = float(np.median(losses[later]))
        growth = (amplitudes[first] / np.median(amplitudes[later])) ** 2
        expected = float(np.median([trend(amplitudes[first]), 0.8 * typical, growth * typical]))
        scatter = float(np.std((losses[later] - trend(amplitudes[later])) * amplitudes[later]))
        allowance = 0.15 * abs(expected) + 3.5 * max(1.1 * errors[first], scatter) / amplitudes[first]
        rhythm = (peaks.time[first + 1] - peaks.time[first]) / (peaks.time[first + 3] - peaks.time[first + 2])
        timing_noise = 3 * errors[first] / np.nanmin(amplitudes[first : first + 4])
        if abs(losses[first] - expected) <= allowance and abs(rhythm - 1) < 0.08 + timing_noise:
            return first
    return 0
