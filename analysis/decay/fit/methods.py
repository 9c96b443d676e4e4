"""Every method on one decay, and the choice of the one that gives the headline."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from analysis.core.arrays import Floats, robust_std
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate
from analysis.decay.damping.equivalent import mean_period, ratio_of_critical
from analysis.decay.damping.law import BETA, DELTA, FRICTION, OMEGA, TERMS, Law, Spread
from analysis.decay.damping.nearest_law import nearest_law
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.fit.cosine import ExponentialCosine, exponential_cosine
from analysis.decay.fit.decrement import FEWEST_POINTS, HalfCycles, LogDecrement, half_cycles, log_decrement
from analysis.decay.fit.equation.diagnosis import ROUGH
from analysis.decay.fit.equation.fitted import WORST_MISFIT, EquationFit
from analysis.decay.fit.equation.start import equation_of
from analysis.decay.fit.first_swing import FirstSwing, after_first_swing, departing_first_swing
from analysis.decay.fit.peak_curve import PeakCurve, peak_curve
from analysis.decay.settings import DecaySettings
from analysis.stats.quantiles import student

Method = Literal["equation", "peaks", "log decrement", "exponential cosine"]

OTHER_PERIOD = 0.02  # relative
ROUGH_PERIOD = 0.05  # relative half-width at the least, for a few cycles that follow no law
FURTHEST_SHIFT = 0.03  # of the fitted period: a last small peak that asks for more was moved by something else
CLEAR = 0.012  # of the first amplitude: the time of a smaller peak is too uncertain to read a period from
MANY = 1000  # degrees of freedom, for an interval that already allows for its own
CLOSE_FIT = 0.005  # a misfit below which the law follows every peak, whatever their decrements seem to say
STRONG = 0.2  # of the largest peak: smaller ones feel what is left in the tank too much to refute a law
HEAVY = 0.05  # damping ratio from which a cycle loses a quarter of its amplitude, far more than a tank can add to it
OTHER_DAMPING = 0.03  # relative: a law that misses the peaks' damping by less follows them
CURVE_POINTS = 9  # at which a law is fitted to the peaks' damping


@dataclass(frozen=True, eq=False)
class Fits:
    """The fits to one `decay`. They use its `fitted_part`, which lacks the `first_swing` if that is left out.

    `log_decrement` is None when there are too few peaks for it, and `equation` when its fit did not converge.
    `peak_curve` is None unless the equation's law cannot follow the peaks, which then give the headline.
    """

    decay: FreeDecay
    fitted_part: FreeDecay
    first_swing: FirstSwing | None
    points: HalfCycles
    mean_period: Estimate
    cosine: ExponentialCosine
    log_decrement: LogDecrement | None
    equation: EquationFit | None
    peak_curve: PeakCurve | None
    to_si: float
    settings: DecaySettings

    @property
    def method(self) -> Method:
        if self.peak_curve:
            return "peaks"
        if self.equation and not self.equation.fault:
            return "equation"
        return "log decrement" if self.log_decrement and not _are_few(self.points) else "exponential cosine"

    @cached_property
    def law(self) -> Law:
        if self.peak_curve:
            return self._law_of_peaks(self.peak_curve)
        if self.equation and self.method == "equation":
            return self.equation.law
        if self.log_decrement and self.method == "log decrement":
            return self._law_of_decrement(self.log_decrement)
        return self._law_of_cosine()

    @cached_property
    def period_of_peaks(self) -> Estimate | None:
        """The period (s) as read from the peaks, where they refute the law's. Its interval reaches to that."""
        equation = self.equation
        if equation is None or equation.fault:
            return None
        read = self._read_period()
        if read is None:
            return None
        fitted = equation.law.period.value
        if self.peak_curve and not _are_few(self.points) and not equation.has_grip:
            return None
        gap = abs(read.value - fitted)
        half_width = max(read.half_width, ROUGH_PERIOD * read.value) if self.peak_curve else read.half_width
        differs = gap > OTHER_PERIOD * fitted + read.half_width / 2
        if equation.has_grip or (differs and equation.trajectory.misfit > ROUGH):
            return Estimate.around(read.value, max(half_width, gap))
        if self.peak_curve:
            # Neither a law that misses the peaks nor the times of so few can be trusted alone.
            furthest = FURTHEST_SHIFT * fitted
            shift = float(np.clip((read.value - fitted) / 2, -furthest, furthest))
            return Estimate.around(fitted + shift, half_width + gap / 2)
        return None

    def _read_period(self) -> Estimate | None:
        """Read the period (s) from the times of the peaks. Returns None if too few of them are clear."""
        decay, peaks = self.fitted_part, self.fitted_part.peaks
        if peaks.found.sum() < 3:
            return None
        if not _are_few(self.points):
            return self.mean_period
        is_clear = np.append(True, decay.amplitudes[1:] > CLEAR * decay.amplitude_range[1])
        last = int(np.flatnonzero(is_clear)[-1])
        if last < 3:
            return None
        period = 2 * float(peaks.time[last] - peaks.time[0]) / last
        timing_error = math.hypot(0.05, peaks.error[last] / decay.amplitudes[last] / math.pi)  # in half periods
        return Estimate.around(period, 2 * period * timing_error / last)

    @property
    def period(self) -> Estimate:
        """The period in s. Where the law cannot follow the peaks, its period has a wider interval."""
        if self.period_of_peaks:
            return self.period_of_peaks
        if self.equation is None or self.equation.fault:
            return self.mean_period
        fitted = self.equation.law.period
        if self.peak_curve is None:
            return fitted
        doubt = ROUGH_PERIOD * fitted.value if _are_few(self.points) else abs(fitted.value - self.mean_period.value)
        return Estimate.around(fitted.value, max(fitted.half_width, doubt))

    def ratio(self, amplitude: float) -> Estimate:
        """Return the headline damping ratio at an amplitude in the run's unit."""
        if self.peak_curve:
            return self.peak_curve.ratio(amplitude)
        if self.log_decrement and self.method == "log decrement":
            return self.log_decrement.decrement_at(amplitude).map(ratio_of_critical)
        return self.law.ratio(amplitude)

    @property
    def amplitude_range(self) -> tuple[float, float]:
        """The amplitudes that the headline rests on. A part that its method left out does not count."""
        if self.peak_curve:
            return self.peak_curve.amplitude_range
        decay = self.fitted_part
        low, high = decay.amplitude_range
        if self.equation and self.method == "equation":
            until = self.equation.time[-1] + decay.stretch.half_period
            used = decay.amplitudes[decay.peaks.found & (decay.peaks.time <= until)]
            if 2 < used.size < decay.peaks.found.sum():
                low = float(used.min())
        return low, high

    @property
    def scatter(self) -> float:
        """The standard deviation of single half cycles' damping ratios about the law."""
        measured = self.points.decrement / np.hypot(1, self.points.decrement)
        return robust_std(measured - self.law.ratios(self.points.amplitude))

    def _law_of_peaks(self, curve: PeakCurve) -> Law:
        """Fit the nearest law to the peaks' damping. Its intervals hold the curve's, and what it misses that by."""
        amplitudes = np.geomspace(*_strong_range(curve), CURVE_POINTS)
        estimates = [curve.ratio(amplitude) for amplitude in amplitudes]
        ratios = np.array([each.value for each in estimates])
        omega = 2 * math.pi / self.period.value / math.sqrt(1 - float(np.median(ratios)) ** 2)
        # Friction stops a model within a few swings. A longer decay has it only if the equation fit found it.
        optional = [BETA]
        if _are_few(self.points) or (self.equation and self.equation.law.values[FRICTION]):
            optional.append(FRICTION)
        nearest = nearest_law(amplitudes * self.to_si, ratios, omega, optional, self.settings)
        law = Law(nearest.values, (), nearest.degree, self.to_si, self.settings.confidence)
        half_widths = np.hypot([each.half_width for each in estimates], law.ratios(amplitudes) - ratios)
        # Errors at amplitudes a factor e apart have little in common.
        correlation = np.exp(-(np.log(amplitudes / amplitudes[:, None]) ** 2))
        shifts = nearest.solver * half_widths
        covariance = self._variance(1.0) * shifts @ correlation @ shifts.T
        covariance[OMEGA, OMEGA] = self._variance(omega * self.period.half_width / self.period.value)
        return replace(law, spreads=(Spread(covariance, MANY),))

    def _law_of_decrement(self, decrement: LogDecrement) -> Law:
        fit, omega = decrement.fit, 2 * math.pi / self.mean_period.value
        to_values = np.zeros((TERMS, len(fit.coefficients)))
        to_values[[*range(fit.degree + 1), *[FRICTION] * fit.reciprocal]] = np.diag(decrement.factors)
        to_values[FRICTION] *= self.to_si
        values, covariance = to_values @ fit.coefficients, to_values @ decrement.spread.covariance @ to_values.T
        values[OMEGA] = omega * math.hypot(1, fit.coefficients[0])
        covariance[OMEGA, OMEGA] = self._variance(omega * self.mean_period.half_width / self.mean_period.value)
        spreads = (Spread(covariance, decrement.spread.freedom),)
        return Law(values, spreads, fit.degree, self.to_si, self.settings.confidence)

    def _law_of_cosine(self) -> Law:
        fit = self.cosine.whole
        omega, values = fit.wave.omega, np.zeros(TERMS)
        variances: Floats = np.zeros(TERMS)
        values[[DELTA, OMEGA]] = fit.wave.rate, math.hypot(omega, fit.wave.rate)
        variances[DELTA] = self._variance(omega * fit.eta.half_width)
        variances[OMEGA] = self._variance(omega * fit.period.half_width / fit.period.value)
        return Law(values, (Spread(np.diag(variances), MANY),), 0, self.to_si, self.settings.confidence)

    def _variance(self, half_width: float) -> float:
        return (half_width / student(self.settings.confidence, MANY)) ** 2


def fit_all(decay: FreeDecay, settings: DecaySettings, to_si: float) -> Fits:
    """Apply every method to a decay. `to_si` turns the run's unit into radians or metres."""
    if not len(decay.stretch.fit.grid.samples.part(decay.start, decay.end)[0]):
        raise InputError("no free swing follows the release within the window. Widen it (--start, --end).")
    first_swing = departing_first_swing(decay)
    if first_swing and any(decay.release <= time < first_swing.end for time in settings.restored):
        first_swing = None
    fitted_part = decay
    if first_swing:
        fitted_part = after_first_swing(decay)
        decay = replace(decay, baseline=fitted_part.baseline)
    points = half_cycles(decay.peaks, decay.amplitudes, settings.decrement)
    cosine = exponential_cosine(fitted_part, settings.split, settings.confidence)
    equation = equation_of(fitted_part, points, settings, to_si, after_first_swing=first_swing is not None)
    period = cosine.whole.period
    if not _are_few(points):
        period = mean_period(fitted_part.peaks.time, fitted_part.amplitudes, settings.confidence)
    decrement = None
    if len(points) >= FEWEST_POINTS[0]:
        decrement = log_decrement(
            points,
            2 * math.pi / period.value,
            to_si,
            settings,
            has_friction=settings.friction == "yes" or bool(equation and equation.law.values[FRICTION]),
            first_swing=points.time < (first_swing.end if first_swing else -math.inf),
        )
    return Fits(
        decay=decay,
        fitted_part=fitted_part,
        first_swing=first_swing,
        points=points,
        mean_period=period,
        cosine=cosine,
        log_decrement=decrement,
        equation=equation,
        peak_curve=_peaks_that_refute(equation, fitted_part, settings),
        to_si=to_si,
        settings=settings,
    )


def _peaks_that_refute(equation: EquationFit | None, decay: FreeDecay, settings: DecaySettings) -> PeakCurve | None:
    """Return the damping that the peaks show, if the equation's law cannot follow it. A law that was named stands."""
    if equation is None or equation.fault or settings.damping != "auto" or settings.friction == "yes":
        return None
    # The peaks hold any echo or waves that the law has been freed from.
    is_corrected = any(each.modelled and each.kind in ("echo", "waves") for each in equation.disturbances)
    misfit = equation.trajectory.misfit
    is_close = misfit < CLOSE_FIT
    # Noise can hide the misfit of one average ratio over a few swings, which only the peaks then show.
    is_average = decay.stretch.fit.is_short and not equation.law.degree and not equation.law.values[FRICTION]
    if misfit > WORST_MISFIT or (is_close and not is_average):
        return None
    curve = peak_curve(decay, settings.excluded, settings.confidence)
    if curve is None:
        return None
    low, high = _strong_range(curve)
    if min(curve.ratio(amplitude).value for amplitude in np.geomspace(low, high, CURVE_POINTS)) <= 0:
        return None
    # A release that a jolt hid was not measured, so its swing refutes nothing.
    is_witness = (curve.amplitudes >= low) & (curve.amplitudes <= np.nanmax(decay.amplitudes))
    for amplitude in curve.amplitudes[is_witness]:
        shown, fitted = curve.ratio(amplitude), equation.law.ratio(amplitude)
        allowed = shown.half_width + fitted.half_width
        if shown.value >= HEAVY and not is_close and not is_corrected:
            allowed = student(settings.confidence, MANY) * curve.noise(amplitude)
        if abs(shown.value - fitted.value) > max(OTHER_DAMPING * shown.value, allowed):
            return curve
    return None


def _strong_range(curve: PeakCurve) -> tuple[float, float]:
    low, high = curve.amplitude_range
    return max(low, STRONG * high), high


def _are_few(points: HalfCycles) -> bool:
    """So few decrements say little about their own scatter. The cosine fit uses every sample."""
    return len(points) < FEWEST_POINTS[1]
