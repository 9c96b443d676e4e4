"""The log-decrement method (Aram and Park, equations 1 to 21)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, Mask, robust_std
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate, estimate_dict, finite
from analysis.decay.fit.cook import CookStep, cook_steps, stands_out
from analysis.decay.settings import DAMPING_MODELS, DecaySettings
from analysis.stats.correlated import serial_inflation
from analysis.stats.quantiles import student
from analysis.stats.regression import Regression, fit_polynomial

FEWEST_POINTS = (3, 6, 9)  # for linear, quadratic and cubic damping
METHOD_ERROR = 0.005  # of a decrement: what averaging over a half cycle costs on a noise-free nonlinear decay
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

    @property
    def time(self) -> Floats:
        return (self.start + self.end) / 2

    def __len__(self) -> int:
        return len(self.start)

    def holding(self, times: tuple[float, ...]) -> Mask:
        moments = np.array(times, dtype=float)[:, None]
        return np.asarray(((self.start <= moments) & (moments < self.end)).any(axis=0))


def half_cycles(time: Floats, amplitudes: Floats, form: str) -> HalfCycles:
    before, after = amplitudes[:-1], amplitudes[1:]
    mean = (before + after) / 2
    decrement = np.log(before / after) / math.pi if form == "log" else (before - after) / (math.pi * mean)
    period = np.append(np.where(np.isfinite(amplitudes[2:]), time[2:] - time[:-2], np.nan), np.nan)
    columns = (time[:-1], time[1:], mean, decrement, period, np.where(np.isfinite(period), after, np.nan))
    return HalfCycles(*(column[np.isfinite(decrement)] for column in columns))


@dataclass(frozen=True, eq=False)
class LogDecrement:
    """The regression of decrement on amplitude, with every step of Cook's removal; step `chosen` stands.

    `delta` is in 1/s. `beta` and `gamma` are in 1/rad and s/rad² for a rotation, or 1/m and s/m² for a length, and are
    None if the model has no such term. `excluded` points are the user's.
    """

    points: HalfCycles
    excluded: Mask
    steps: tuple[CookStep, ...]
    chosen: int
    confidence: float
    delta: Estimate
    beta: Estimate | None
    gamma: Estimate | None
    factors: tuple[float, float, float]  # from the regression's coefficients to those three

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
        removals = [number for number, step in enumerate(self.steps[: self.chosen + 1]) if not step.used[point]]
        return f"removed at step {removals[0]}" if removals else "used"

    def decrement_at(self, amplitude: float) -> Estimate:
        """The fitted decrement, with an interval that is safer than the textbook band.

        Cook's removal would narrow it artificially, so it comes from a fit that leaves out gross outliers only. It is
        widened where the points that matter scatter more (HC3), where residuals run together, and by what the
        rest of the removal changed.
        """
        at, first = np.array([amplitude]), self.steps[0]
        kept = ~(stands_out(first.fit.x, first.fit.y, self.fit) & self.removed[first.used])
        fit = fit_polynomial(first.fit.x[kept], first.fit.y[kept], self.fit.degree)
        value = float(self.fit.predict(at)[0])
        local = np.linalg.norm(fit.influence(at)[0] * fit.residuals / np.maximum(1 - fit.leverage, 0.05))
        textbook = float(fit.confidence_band(at, self.confidence)[0])
        half_width = max(textbook, student(self.confidence, fit.degrees_of_freedom) * float(local))
        moved = value - float(fit.predict(at)[0])
        return Estimate.around(
            value, math.hypot(half_width * serial_inflation(fit.residuals), moved, METHOD_ERROR * value)
        )

    def to_dict(self) -> dict[str, Any]:
        points = self.points
        return {
            "model": self.model,
            "delta": self.delta.to_dict(),
            "beta": estimate_dict(self.beta),
            "gamma": estimate_dict(self.gamma),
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


def log_decrement(points: HalfCycles, omega: float, to_si: float, settings: DecaySettings) -> LogDecrement:
    """`omega` is the damped frequency in rad/s. `to_si` turns an amplitude into radians or metres."""
    excluded = points.holding(settings.excluded)
    used = ~excluded
    if used.sum() < FEWEST_POINTS[0]:
        raise InputError(
            f"only {used.sum()} decrement points are left, and a fit needs {FEWEST_POINTS[0]}. Restore some."
        )
    x, y = points.amplitude, points.decrement
    if settings.damping == "auto":
        degree = supported_degree(x[used], y[used])
    else:
        degree = min(DAMPING_MODELS.index(settings.damping), int(used.sum()) - 3)
    steps, chosen = cook_steps(x, y, degree, used, points.holding(settings.restored), settings.cook_steps)
    # Equations 8 to 10. Equation 8 is printed as 2 c0 ω, which does not fit the 2 δ of equation 7.
    factors = (omega, 3 * math.pi / 4 / to_si, 8 / (3 * omega) / to_si**2)
    delta, *others = (
        steps[chosen].fit.coefficient(n, settings.confidence).scaled(factors[n]) for n in range(degree + 1)
    )
    beta, gamma = [*others, None, None][:2]
    return LogDecrement(points, excluded, steps, chosen, settings.confidence, delta, beta, gamma, factors)


def supported_degree(x: Floats, y: Floats) -> int:
    """The highest term that the points support.

    A decrement's noise goes as 1 / amplitude, so this test weights by amplitude. Gross outliers are set aside, or
    one could hide a term or invent one.
    """
    for degree in (2, 1):
        if len(x) < FEWEST_POINTS[degree]:
            continue
        weights = x / x.max()
        residuals = fit_polynomial(x, y, degree, weights).residuals
        sound = np.abs(residuals) <= 5 * robust_std(residuals)
        sound |= sound.sum() < FEWEST_POINTS[degree]
        fit = fit_polynomial(x[sound], y[sound], degree, weights[sound])
        term = fit.coefficient(degree, EVIDENCE[degree])
        # On a noise-free record any trace of a term is significant, so it must also bend the curve by 1 %.
        matters = abs(term.value) * (np.ptp(x) / degree) ** degree > 0.01 * abs(np.mean(y))
        if matters and abs(term.value) > term.half_width * (serial_inflation(fit.residuals, 0.5) if degree == 2 else 1):
            return degree
    return 0
