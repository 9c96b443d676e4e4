"""The level about which the model swings."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from analysis.core.arrays import Floats
from analysis.decay.find.peaks import Peaks
from analysis.decay.find.release import Stretch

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


def find_baseline(stretch: Stretch, peaks: Peaks) -> Baseline:
    time, levels = _midpoints(peaks)
    if len(time) < FEWEST_MIDPOINTS:
        return _from_the_fit(stretch, time, levels)
    domain = [peaks.time[0], peaks.time[-1]]
    powers = np.vander(
        np.interp(time, domain, [-1, 1]), 1 + max(1, min(HIGHEST_DEGREE, len(time) // 6)), increasing=True
    )
    misfit = np.abs(levels - powers[:, :2] @ np.linalg.lstsq(powers[:, :2], levels, rcond=None)[0])
    # One bad peak must not bend the level under the others.
    weights = 1 / np.maximum(1, misfit / max(4 * float(np.median(misfit)), 1e-300))
    # The last column of the triangle holds what each further power explains.
    triangle = np.linalg.qr(np.column_stack([powers, levels]) * weights[:, None])[1]
    variances = np.cumsum(triangle[:0:-1, -1] ** 2)[::-1] / len(time) + (1e-5 * stretch.amplitude) ** 2
    # Schwarz's criterion. A midpoint shares its peaks with its neighbours, so each counts as half.
    terms = 1 + int(np.argmin(len(time) / 2 * np.log(variances) + np.arange(len(variances)) * math.log(len(time) / 2)))
    return Baseline(Polynomial(np.linalg.solve(triangle[:terms, :terms], triangle[:terms, -1]), domain))


def _midpoints(peaks: Peaks) -> tuple[Floats, Floats]:
    """Levels on which each three peaks would shrink by one ratio, averaged in pairs to cancel the ratio's change."""
    before, middle, after = peaks.value[:-2], peaks.value[1:-1], peaks.value[2:]
    bend = before - 2 * middle + after
    single = middle + (before - middle) * (after - middle) / np.where(bend == 0, np.nan, bend)
    levels, time = (single[:-1] + single[1:]) / 2, (peaks.time[1:-2] + peaks.time[2:-1]) / 2
    return time[np.isfinite(levels)], levels[np.isfinite(levels)]


def _from_the_fit(stretch: Stretch, times: Floats, levels: Floats) -> Baseline:
    """With few peaks, the samples between them tell the level better."""
    fit = stretch.fit
    time = fit.grid.bins(fit.first, fit.stop).time
    line = Polynomial.fit(time, fit.level * fit.grid.size, 1)
    # Friction stops the model off its level, which draws the fit's level but not the first midpoint.
    return Baseline(line + (levels[0] - line(times[0]) if len(levels) else 0))
