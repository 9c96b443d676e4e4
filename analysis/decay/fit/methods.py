"""All three methods on one decay, and the choice of the one that gives the headline."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, robust_std
from analysis.core.estimate import Estimate
from analysis.decay.damping.equivalent import mean_period, ratio_of_critical
from analysis.decay.damping.law import DELTA, FRICTION, OMEGA, TERMS, Law, Spread, ratio
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.fit.cosine import ExponentialCosine, exponential_cosine
from analysis.decay.fit.decrement import FEWEST_POINTS, HalfCycles, LogDecrement, half_cycles, log_decrement
from analysis.decay.fit.equation.diagnosis import ROUGH
from analysis.decay.fit.equation.fitted import EquationFit
from analysis.decay.fit.equation.start import equation_of
from analysis.decay.settings import DecaySettings
from analysis.stats.quantiles import student

OTHER_PERIOD = 0.02  # relative
CLEAR = 0.012  # of the first amplitude: the time of a smaller peak is too uncertain to read a period from
MANY = 1000  # degrees of freedom, for an interval that already allows for its own


@dataclass(frozen=True, eq=False)
class Fits:
    """`log_decrement` is None when there are too few peaks for it, and `equation` when its fit did not converge."""

    decay: FreeDecay
    points: HalfCycles
    mean_period: Estimate
    cosine: ExponentialCosine
    log_decrement: LogDecrement | None
    equation: EquationFit | None
    to_si: float
    confidence: float

    @property
    def method(self) -> str:
        if self.equation and not self.equation.fault:
            return "equation"
        return "log decrement" if self.log_decrement and not _are_few(self.points) else "exponential cosine"

    @cached_property
    def law(self) -> Law:
        if self.equation and self.method == "equation":
            return self.equation.law
        if self.log_decrement and self.method == "log decrement":
            return self._law_of_decrement(self.log_decrement)
        return self._law_of_cosine()

    @cached_property
    def period_of_peaks(self) -> Estimate | None:
        """The period as read from the peaks, where they refute the law's. Its interval reaches to that."""
        equation, peaks = self.equation, self.decay.peaks
        if equation is None or equation.fault or peaks.found.sum() < 3:
            return None
        read, fitted = self.mean_period, equation.law.period.value
        if _are_few(self.points):
            amplitudes = self.decay.amplitudes
            last = int(np.flatnonzero(np.append(True, amplitudes[1:] > CLEAR * self.decay.amplitude_range[1]))[-1])
            if last < 3:
                return None
            value = 2 * float(peaks.time[last] - peaks.time[0]) / last
            read = Estimate.around(
                value, 2 * value * math.hypot(0.05, peaks.error[last] / amplitudes[last] / math.pi) / last
            )
        differs = abs(read.value - fitted) > OTHER_PERIOD * fitted + read.half_width / 2
        if equation.has_grip or (differs and equation.trajectory.misfit > ROUGH):
            return Estimate.around(read.value, max(read.half_width, abs(read.value - fitted)))
        return None

    @property
    def period(self) -> Estimate:
        return self.period_of_peaks or (self.law.period if self.method == "equation" else self.mean_period)

    def ratio(self, amplitude: float) -> Estimate:
        if self.log_decrement and self.method == "log decrement":
            return self.log_decrement.decrement_at(amplitude).map(ratio_of_critical)
        return self.law.ratio(amplitude)

    @property
    def amplitude_range(self) -> tuple[float, float]:
        """That the law rests on: a disturbed part that the equation fit left out does not count."""
        low, high = self.decay.amplitude_range
        if self.equation and self.method == "equation":
            until = self.equation.time[-1] + self.decay.stretch.half_period
            used = self.decay.amplitudes[self.decay.peaks.found & (self.decay.peaks.time <= until)]
            low = float(used.min()) if 2 < used.size < self.decay.peaks.found.sum() else low
        return low, high

    @property
    def scatter(self) -> float:
        """Of single half cycles' damping ratios about the law."""
        fitted = np.array([ratio(self.law.values, amplitude * self.to_si) for amplitude in self.points.amplitude])
        return robust_std(self.points.decrement / np.hypot(1, self.points.decrement) - fitted)

    def _law_of_decrement(self, decrement: LogDecrement) -> Law:
        fit, omega = decrement.fit, 2 * math.pi / self.mean_period.value
        to_values = np.zeros((TERMS, len(fit.coefficients)))
        to_values[[*range(fit.degree + 1), *[FRICTION] * fit.reciprocal]] = np.diag(decrement.factors)
        to_values[FRICTION] *= self.to_si
        values, covariance = to_values @ fit.coefficients, to_values @ decrement.spread.covariance @ to_values.T
        values[OMEGA] = omega * math.hypot(1, fit.coefficients[0])
        covariance[OMEGA, OMEGA] = self._variance(omega * self.mean_period.half_width / self.mean_period.value)
        return Law(values, (Spread(covariance, decrement.spread.freedom),), fit.degree, self.to_si, self.confidence)

    def _law_of_cosine(self) -> Law:
        fit = self.cosine.whole
        omega, values = fit.wave.omega, np.zeros(TERMS)
        variances: Floats = np.zeros(TERMS)
        values[[DELTA, OMEGA]] = fit.wave.rate, math.hypot(omega, fit.wave.rate)
        variances[DELTA] = self._variance(omega * fit.eta.half_width)
        variances[OMEGA] = self._variance(omega * fit.period.half_width / fit.period.value)
        return Law(values, (Spread(np.diag(variances), MANY),), 0, self.to_si, self.confidence)

    def _variance(self, half_width: float) -> float:
        return (half_width / student(self.confidence, MANY)) ** 2


def fit_all(decay: FreeDecay, settings: DecaySettings, to_si: float) -> Fits:
    """`to_si` turns the run's unit into radians or metres."""
    points = half_cycles(decay.peaks, decay.amplitudes, settings.decrement)
    cosine = exponential_cosine(decay, settings.split, settings.confidence)
    equation = equation_of(decay, points, settings, to_si)
    period = cosine.whole.period
    if not _are_few(points):
        period = mean_period(decay.peaks.time, decay.amplitudes, settings.confidence)
    decrement = None
    if len(points) >= FEWEST_POINTS[0]:
        has_friction = settings.friction == "yes" or bool(equation and equation.law.values[FRICTION])
        decrement = log_decrement(points, 2 * math.pi / period.value, to_si, settings, has_friction)
    return Fits(decay, points, period, cosine, decrement, equation, to_si, settings.confidence)


def _are_few(points: HalfCycles) -> bool:
    """So few decrements say little about their own scatter. The cosine fit uses every sample."""
    return len(points) < FEWEST_POINTS[1]
