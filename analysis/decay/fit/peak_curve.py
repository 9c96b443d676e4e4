"""The damping that the peaks show, with no law assumed.

It is a local straight line through the decrements, against the logarithm of the amplitude.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, Mask
from analysis.core.estimate import Estimate
from analysis.decay.damping.equivalent import ratio_of_critical
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.peaks import steady_errors
from analysis.decay.find.release import Stretch
from analysis.stats.quantiles import student

FEWEST_FOR_CYCLES = 6  # peaks; with fewer, each half cycle must serve as a point
FAINT = 0.06  # of the largest peak: smaller ones show what is left in the tank more than they show the damping
NARROWEST = 0.22  # the kernel's standard deviation in the logarithm of the amplitude: about a quarter either way
CYCLE_ERROR = 0.015  # relative standard error: a peak's height also depends on the harmonics of the motion
HALF_CYCLE_ERROR = 0.04  # the same for half cycles, which also differ between the two sides
HIDDEN_RELEASE_ERROR = 0.1  # relative standard error of a release's height as the closed form gives it
UNSEEN_SLOPE = 0.2  # standard error of the decrement's logarithm, for each factor e in amplitude beyond the points
FREEDOM = 10.0  # of the interval: its parts are estimated from a handful of peaks each


@dataclass(frozen=True, eq=False)
class PeakCurve:
    """Decay coefficients η (`decrements`) at `amplitudes`, from peaks that span the `amplitude_range`.

    Each column of `errors` is what one standard error of a peak, or of the mean level, does to the decrements.
    The `method_error` is a relative standard error. Amplitudes are in the run's unit.
    """

    amplitudes: Floats
    decrements: Floats
    errors: Floats
    amplitude_range: tuple[float, float]
    method_error: float
    confidence: float

    @cached_property
    def _noise_variances(self) -> Floats:
        return np.asarray(np.sum(self.errors**2, axis=1))

    def ratio(self, amplitude: float) -> Estimate:
        """Return the damping ratio at an amplitude. Beyond the peaks it stays as it is there, with a wider interval."""
        logs = np.log(self.amplitudes)
        wanted = math.log(max(amplitude, 1e-3 * self.amplitude_range[0]))
        place = float(np.clip(wanted, *np.log(self.amplitude_range)))
        weights, line, slope = self._local_line(logs - place)
        decrement = float(line @ self.decrements)
        # What the points scatter about the line beyond their noise is the damping's own unevenness.
        misses = self.decrements - decrement - (slope @ self.decrements) * (logs - place)
        unevenness = max(float(weights @ (misses**2 - self._noise_variances)), 0)
        unseen = max(logs.min() - wanted, wanted - logs.max(), 0)
        variance = (
            float(np.sum((line @ self.errors) ** 2))
            + unevenness * float(np.sum(np.abs(line))) ** 2
            + (self.method_error * decrement) ** 2
            + (UNSEEN_SLOPE * unseen * decrement) ** 2
        )
        half_width = student(self.confidence, FREEDOM) * math.sqrt(variance)
        return Estimate.around(decrement, half_width).map(ratio_of_critical)

    def noise(self, amplitude: float) -> float:
        """Return the standard error that the peaks' noise alone gives the decrement at an amplitude among them."""
        _, line, _ = self._local_line(np.log(self.amplitudes / amplitude))
        return float(np.linalg.norm(line @ self.errors))

    def _local_line(self, distances: Floats) -> tuple[Floats, Floats, Floats]:
        """Fit a line to points at these distances in the logarithm of the amplitude.

        Returns the points' weights, and the factors on their decrements that give the line's height and its slope.
        """
        if len(distances) == 1:
            return np.ones(1), np.ones(1), np.zeros(1)
        second_nearest = float(np.sort(np.abs(distances))[1])
        width = math.hypot(NARROWEST, second_nearest / 2)
        variances = self._noise_variances + (self.method_error * np.median(self.decrements)) ** 2
        weights = np.exp(-((distances / width) ** 2) / 2) / variances
        weights /= weights.sum()
        centre = weights @ distances
        slope = weights * (distances - centre) / (weights @ (distances - centre) ** 2 + 1e-12)
        return weights, weights - centre * slope, slope


def peak_curve(decay: FreeDecay, excluded: tuple[float, ...], confidence: float) -> PeakCurve | None:
    """Read the damping from a decay's peaks, but for the half cycles that hold the `excluded` times (s).

    Returns None if no two successive peaks were measured.
    """
    peaks = decay.peaks
    if peaks.found.sum() < 2:
        return None
    sides = (-1.0) ** np.arange(len(peaks))
    by_cycles = peaks.found.sum() >= FEWEST_FOR_CYCLES
    if by_cycles:
        level, level_error = decay.baseline(peaks.time), 0.0
    else:
        level, level_error = _level_of_few(decay)
    heights = (peaks.value - level) * sides
    heights *= np.sign(np.nansum(heights))
    peak_errors = steady_errors(peaks)
    if not by_cycles and not peaks.found[0]:
        # So short a decay cannot spare its first swing. A jolt hides the release, but the swing shows how high it was.
        heights[0] = _height_of_release(decay.stretch)
        peak_errors[0] = HIDDEN_RELEASE_ERROR * heights[0]
    # A size is a peak's amplitude, or the mean of two in succession, in which an error of the level cancels.
    to_sizes = np.eye(len(peaks))
    if by_cycles:
        to_sizes = (to_sizes[:-1] + to_sizes[1:]) / 2
    sizes = to_sizes @ np.nan_to_num(heights)
    is_known = (to_sizes @ np.isnan(heights) == 0) & (sizes > 0)
    is_used = is_known[:-1] & is_known[1:] & ~_holding(peaks.time, excluded, 1 + int(by_cycles))
    faintest = FAINT * float(np.nanmax(heights))
    is_used &= sizes[:-1] > faintest
    if by_cycles:
        is_used &= sizes[1:] > faintest
    if not is_used.any():
        return None
    first = np.flatnonzero(is_used)
    by_peak = (to_sizes[first] / sizes[first, None] - to_sizes[first + 1] / sizes[first + 1, None]) / math.pi
    used_heights = heights[np.abs(by_peak).sum(axis=0) > 0]
    return PeakCurve(
        amplitudes=(sizes[first] + sizes[first + 1]) / 2,
        decrements=np.log(sizes[first] / sizes[first + 1]) / math.pi,
        errors=np.column_stack([by_peak * peak_errors, by_peak @ sides * level_error]),
        amplitude_range=(max(float(used_heights.min()), faintest), float(used_heights.max())),
        method_error=CYCLE_ERROR if by_cycles else HALF_CYCLE_ERROR,
        confidence=confidence,
    )


def _height_of_release(stretch: Stretch) -> float:
    """Follow the closed form back to the extreme from which its first swing falls, and return that height."""
    fit = stretch.fit
    release = round(fit.grid.index_of(stretch.release))
    envelope, phase = fit.curve(release - 1, release + 2)
    return float(np.abs(envelope * np.cos(phase)).max()) * fit.grid.size


def _holding(peak_times: Floats, times: tuple[float, ...], half_cycles: int) -> Mask:
    """Mark the spans of so many half cycles, one from each peak, that hold any of these times (s)."""
    moments = np.array(times, dtype=float)[:, None]
    return np.asarray(((peak_times[:-half_cycles] <= moments) & (moments < peak_times[half_cycles:])).any(axis=0))


def _level_of_few(decay: FreeDecay) -> tuple[Floats, float]:
    """Return the mean level at each of a few peaks, and its standard error.

    The baseline of so few assumes a law. Where the model comes to rest assumes none, but friction may hold it off.
    """
    fitted = decay.baseline(decay.peaks.time)
    half = decay.stretch.half_period
    last = int(np.flatnonzero(decay.peaks.found)[-1])
    still_from = decay.peaks.time[last] + half
    _, at_rest = decay.stretch.fit.grid.samples.part(still_from, still_from + 2 * half)
    if decay.stretch.ending == "disturbed" or len(at_rest) * decay.stretch.fit.grid.samples.step < 1.5 * half:
        return fitted, float(decay.amplitudes[last]) / 4
    rest = float(at_rest.mean())
    return np.full(len(fitted), rest), abs(rest - float(fitted[last])) / 2
