"""The level about which the model swings."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from analysis.core.arrays import Floats
from analysis.decay.find.peaks import Peaks
from analysis.decay.find.samples import Samples
from analysis.decay.fit.cosine import fit_wave, thinned

FEWEST_MIDPOINTS = 5
HIGHEST_DEGREE = 5


@dataclass(frozen=True)
class Baseline:
    """A polynomial in time (s), held level outside the peaks that it was fitted to unless it is a straight line."""

    polynomial: Polynomial

    def __call__(self, time: Floats) -> Floats:
        return np.asarray(self.polynomial(time if self.degree < 2 else np.clip(time, *self.polynomial.domain)))

    @property
    def degree(self) -> int:
        return self.polynomial.degree()

    def amplitudes(self, peaks: Peaks) -> Floats:
        return np.abs(peaks.value - self(peaks.time))


def find_baseline(trace: Samples, peaks: Peaks) -> Baseline:
    time, levels = _midpoints(peaks)
    if len(time) < FEWEST_MIDPOINTS:
        return _from_cosine(trace, peaks)
    domain = [peaks.time[0], peaks.time[-1]]
    line = Polynomial.fit(time, levels, 1, domain)
    misfit = np.abs(levels - line(time))
    # One bad peak must not bend the level under the others.
    weights = 1 / np.maximum(1, misfit / max(4 * float(np.median(misfit)), 1e-300))
    degrees = range(1 + max(1, min(HIGHEST_DEGREE, len(time) // 6)))
    fits = [Polynomial.fit(time, levels, degree, domain, w=weights) for degree in degrees]
    floor = (1e-5 * np.nanmax(peaks.envelope)) ** 2

    def information(fit: Polynomial) -> float:
        """Schwarz's criterion. A midpoint shares its peaks with its neighbours, so each counts as half."""
        variance = np.mean((weights * (levels - fit(time))) ** 2) + floor
        return len(time) / 2 * math.log(variance) + fit.degree() * math.log(len(time) / 2)

    return Baseline(min(fits, key=information))


def _midpoints(peaks: Peaks) -> tuple[Floats, Floats]:
    """Levels on which each three peaks would shrink by one ratio, averaged in pairs to cancel the ratio's change."""
    before, middle, after = peaks.value[:-2], peaks.value[1:-1], peaks.value[2:]
    single = middle + (before - middle) * (after - middle) / (before - 2 * middle + after)
    levels, time = (single[:-1] + single[1:]) / 2, (peaks.time[1:-2] + peaks.time[2:-1]) / 2
    return time[np.isfinite(levels)], levels[np.isfinite(levels)]


def _from_cosine(trace: Samples, peaks: Peaks) -> Baseline:
    """With few peaks, the samples between them tell the level better."""
    half, start = peaks.half_period, float(peaks.time[0])
    time, values = thinned(*trace.part(start, peaks.time[-1] + half / 2), half)
    swings = np.abs(np.diff(peaks.value[peaks.found]))
    rate = max(math.log(swings[0] / swings[-1]), 0) / max(peaks.time[-2] - start, half)
    wave = fit_wave(time, values, start, math.pi / half, rate, drift=True)
    return Baseline(Polynomial([wave.offset - wave.drift * start, wave.drift]))
