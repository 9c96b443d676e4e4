"""The log-decrement method (Aram and Park, equations 1 to 21)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, Mask, robust_std
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate, estimate_dict, finite
from analysis.decay.damping.law import Spread
from analysis.decay.find.peaks import Peaks
from analysis.decay.fit.cook import CookStep, cook_steps, stands_out
from analysis.decay.fit.shared_peaks import PeakErrors, scatter, shared_peak_spread
from analysis.decay.settings import DAMPING_MODELS, DecaySettings
from analysis.stats.correlated import serial_inflation
from analysis.stats.quantiles import student
from analysis.stats.regression import Regression, fit_polynomial

FEWEST_POINTS = (3, 6, 9)  # for linear, quadratic and cubic damping
METHOD_ERROR = 0.005  # of a decrement: what averaging over a half cycle costs on a noise-free nonlinear decay
END_ERRORS = (2.7, 1.6)  # of the first and the last peak, over that of the others, as seen in simulation
EVIDENCE = (0.0, 0.9, 0.999)  # confidence with which a term must differ from zero to be added


@dataclass(frozen=True, eq=False)
class HalfCycles:
    """One entry for each pair of successive peaks, from `start` to `end` (s).

    `period` (s) runs from the first peak to the next of the same sign, about the `period_amplitude` of the peak
    between; both are NaN where that peak is missing.
    """

    start: Floats
    end: Floats
    amplitude: Floats
    decrement: Floats
    period: Floats
    period_amplitude: Floats
    errors: PeakErrors

    @property
    def time(self) -> Floats:
        return (self.start + self.end) / 2

    def __len__(self) -> int:
        return len(self.start)

    def holding(self, times: tuple[float, ...]) -> Mask:
        moments = np.array(times, dtype=float)[:, None]
        return np.asarray(((self.start <= moments) & (moments < self.end)).any(axis=0))


def half_cycles(peaks: Peaks, amplitudes: Floats, form: str) -> HalfCycles:
    time, amplitudes = peaks.time, np.where(amplitudes > 0, amplitudes, np.nan)
    before, after = amplitudes[:-1], amplitudes[1:]
    mean = (before + after) / 2
    decrement = np.log(before / after) / math.pi if form == "log" else (before - after) / (math.pi * mean)
    period = np.append(np.where(np.isfinite(amplitudes[2:]), time[2:] - time[:-2], np.nan), np.nan)[: len(mean)]
    columns = (time[:-1], time[1:], mean, decrement, period, np.where(np.isfinite(period), after, np.nan))
    measured = np.isfinite(decrement)
    # All peaks have the sensor's noise. Those at the ends have more: they and their level are fitted from one side.
    errors = 1 / amplitudes
    errors[[0, -1]] *= END_ERRORS
    shared = PeakErrors(errors[:-1], errors[1:], np.ones(len(mean), bool)).of(measured)
    return HalfCycles(*(column[measured] for column in columns), shared)  # type: ignore[call-arg, arg-type]


@dataclass(frozen=True)
class Coefficients:
    """`delta` is in 1/s. `beta` and `gamma` are in 1/rad and s/rad² for a rotation, or 1/m and s/m² for a length.
    `friction` is in the run's unit. None marks a term that the model does not have.
    """

    delta: Estimate
    beta: Estimate | None
    gamma: Estimate | None
    friction: Estimate | None

    def to_dict(self) -> dict[str, Any]:
        return {name: estimate_dict(estimate) for name, estimate in vars(self).items()}


@dataclass(frozen=True, eq=False)
class LogDecrement:
    """The regression of decrement on amplitude, with every step of Cook's removal; step `chosen` stands.

    `spread` is that of its coefficients, allowing for shared peaks, and `factors` take those to δ, β, γ and friction.
    `excluded` points are the user's. Those of the `first_swing` are left out because it does not follow the rest.
    """

    points: HalfCycles
    excluded: Mask
    first_swing: Mask
    steps: tuple[CookStep, ...]
    chosen: int
    confidence: float
    spread: Spread
    factors: Floats

    @property
    def published(self) -> Coefficients:
        """With the paper's intervals, which take the decrements to be independent."""
        return self._named([self.fit.coefficient(n, self.confidence) for n in range(len(self.factors))])

    @property
    def shared_peaks(self) -> Coefficients:
        return self._named([self._along(row) for row in np.eye(len(self.factors))])

    def _named(self, estimates: list[Estimate]) -> Coefficients:
        terms: list[Estimate | None] = [each.scaled(f) for each, f in zip(estimates, self.factors, strict=True)]
        friction = terms.pop() if self.fit.reciprocal else None
        delta, beta, gamma = [*terms, None, None][:3]
        assert delta is not None
        return Coefficients(delta, beta, gamma, friction)

    def _along(self, row: Floats) -> Estimate:
        error = math.sqrt(max(float(row @ self.spread.covariance @ row), 0))
        return Estimate.around(
            float(row @ self.fit.coefficients), student(self.confidence, self.spread.freedom) * error
        )

    @property
    def delta(self) -> Estimate:
        return self.published.delta

    @property
    def beta(self) -> Estimate | None:
        return self.published.beta

    @property
    def gamma(self) -> Estimate | None:
        return self.published.gamma

    @property
    def fit(self) -> Regression:
        return self.steps[self.chosen].fit

    @property
    def model(self) -> str:
        return DAMPING_MODELS[self.fit.degree]

    @property
    def removed(self) -> Mask:
        return ~self.steps[self.chosen].used

    @property
    def distances(self) -> Floats:
        """Each point's Cook's distance in the last fit that held it; NaN for the user's exclusions."""
        distances = self.steps[0].distance
        for step in self.steps[1 : self.chosen + 1]:
            distances = np.where(step.used, step.distance, distances)
        return distances

    def status(self, point: int) -> str:
        if self.excluded[point]:
            return "excluded by the user"
        if self.first_swing[point]:
            return "first swing, left out"
        removals = [number for number, step in enumerate(self.steps[: self.chosen + 1]) if not step.used[point]]
        return f"removed at step {removals[0]}" if removals else "used"

    def decrement_at(self, amplitude: float) -> Estimate:
        """The fitted decrement, with an interval that allows for shared peaks."""
        fitted = self._along(self.fit.design(np.array([amplitude]))[0])
        return Estimate.around(fitted.value, math.hypot(fitted.half_width, METHOD_ERROR * fitted.value))

    def to_dict(self) -> dict[str, Any]:
        points = self.points
        return {
            "model": self.model,
            **self.published.to_dict(),
            "shared_peaks": self.shared_peaks.to_dict(),
            "r_squared": self.fit.r_squared,
            "residual_variance": self.fit.residual_variance,
            "cook_steps": self.chosen,
            "points": [
                {
                    "time": float(time),
                    "amplitude": float(amplitude),
                    "decrement": float(decrement),
                    "period": finite(period),
                    "cooks_distance": finite(distance),
                    "removed": bool(removed),
                }
                for time, amplitude, decrement, period, distance, removed in zip(
                    points.time,
                    points.amplitude,
                    points.decrement,
                    points.period,
                    self.distances,
                    self.removed,
                    strict=True,
                )
            ],
        }


def log_decrement(
    points: HalfCycles, omega: float, to_si: float, settings: DecaySettings, *, has_friction: bool, first_swing: Mask
) -> LogDecrement:
    """`omega` is the damped frequency in rad/s. `to_si` turns an amplitude into radians or metres.

    Friction adds a term in 1 / amplitude to the paper's polynomial, if there are points enough.
    """
    excluded = points.holding(settings.excluded)
    used = ~excluded & ~first_swing
    if used.sum() < FEWEST_POINTS[0]:
        raise InputError(
            f"only {used.sum()} decrement points are left, and a fit needs {FEWEST_POINTS[0]}. Restore some."
        )
    x, y, friction = points.amplitude, points.decrement, has_friction and bool(used.sum() > FEWEST_POINTS[0])
    if settings.damping == "auto":
        degree = supported_degree(x[used], y[used], friction)
    else:
        degree = min(DAMPING_MODELS.index(settings.damping), int(used.sum()) - 3 - friction)

    def regress(chosen: Mask) -> Regression:
        return fit_polynomial(x[chosen], y[chosen], degree, reciprocal=friction)

    steps, chosen = cook_steps(regress, used, points.holding(settings.restored), settings.cook_steps)
    # Removal would narrow the interval artificially, so the scatter is that of all points but gross outliers.
    final = steps[chosen]
    sound = used.copy()
    sound[used] = final.used[used] | ~stands_out(x[used], y[used], final.fit)
    factor, own = scatter(regress(sound), points.errors.of(sound))
    spread = shared_peak_spread(final.fit, points.errors.of(final.used), factor, own)
    # Equations 8 to 10. Equation 8 is printed as 2 c0 ω, which does not fit the 2 δ of equation 7.
    factors = [omega, 3 * math.pi / 4 / to_si, 8 / (3 * omega) / to_si**2][: degree + 1] + [math.pi / 2] * friction
    return LogDecrement(points, excluded, first_swing, steps, chosen, settings.confidence, spread, np.array(factors))


def supported_degree(x: Floats, y: Floats, friction: bool) -> int:
    """The highest term that the points support.

    A decrement's noise goes as 1 / amplitude, so this test weights by amplitude. Gross outliers are set aside, or
    one could hide a term or invent one.
    """
    for degree in (2, 1):
        if len(x) < FEWEST_POINTS[degree]:
            continue
        weights = x / x.max()
        residuals = fit_polynomial(x, y, degree, weights, friction).residuals
        sound = np.abs(residuals) <= 5 * robust_std(residuals)
        sound |= sound.sum() < FEWEST_POINTS[degree]
        fit = fit_polynomial(x[sound], y[sound], degree, weights[sound], friction)
        if degree == 2 and fit.coefficients.min() < 0:  # it only imitates friction or a disturbance
            continue
        term = fit.coefficient(degree, EVIDENCE[degree])
        # On a noise-free record any trace of a term is significant, so it must also bend the curve by 1 %.
        matters = abs(term.value) * (np.ptp(x) / degree) ** degree > 0.01 * abs(np.mean(y))
        if matters and abs(term.value) > term.half_width * (serial_inflation(fit.residuals, 0.5) if degree == 2 else 1):
            return degree
    return 0
