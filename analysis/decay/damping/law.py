"""A damping law with its joint uncertainty, from whichever method gave it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.decay.settings import DAMPING_MODELS
from analysis.stats.quantiles import student

TERMS = 7
DELTA, BETA, GAMMA, OMEGA, K3, K5, FRICTION = range(TERMS)
NUMERICAL_ERROR = 1e-3  # of a damping ratio: what the coarse integration may cost
SAME_DAMPING = 0.03  # relative: repeats in a tank differ by this much, so a term that changes less does not matter
FRICTION_COMPLEXITY = 1.5  # in degrees of the polynomial: friction counts for more, since it says that something rubs


@dataclass(frozen=True, eq=False)
class Spread:
    covariance: Floats
    freedom: float


@dataclass(frozen=True, eq=False)
class Law:
    """φ'' + 2 δ φ' + β |φ'| φ' + γ φ'³ + ω² (φ + k3 φ³ + k5 φ⁵ + f sign φ') = 0.

    The `values` are δ, β, γ, ω, k3, k5 and the friction f, in SI. An amplitude in the run's unit times `to_si` is in
    radians or metres. Of several `spreads`, the one that gives the wider interval counts. If terms were dropped as
    unimportant, `richer` holds the values with them, and every interval reaches round those too.
    """

    values: Floats
    spreads: tuple[Spread, ...]
    degree: int
    to_si: float
    confidence: float
    richer: Floats | None = None

    @property
    def model(self) -> str:
        return DAMPING_MODELS[self.degree]

    @property
    def description(self) -> str:
        return f"{self.model} damping" + " with dry friction" * bool(self.values[FRICTION])

    def estimate(self, formula: Callable[[Floats], float], floor: float = 0.0) -> Estimate:
        """Any function of the values, by linearisation. `floor` is a relative error that is added in quadrature."""
        value, steps = formula(self.values), 1e-6 * np.maximum(np.abs(self.values), 1e-3)
        gradient = np.array([formula(nudged) - value for nudged in self.values + np.diag(steps)]) / steps
        widths = (
            student(self.confidence, s.freedom) * math.sqrt(max(gradient @ s.covariance @ gradient, 0))
            for s in self.spreads
        )
        half_width = math.hypot(max(widths), floor * value)
        if self.richer is not None:
            half_width += abs(formula(self.richer) - value)
        return Estimate.around(value, half_width)

    def term(self, index: int) -> Estimate | None:
        """None for a term that the law does not have. Friction is the heel that it can hold, in the run's unit."""
        factor = 1 / self.to_si if index == FRICTION else 1
        if not self.values[index] and index > self.degree:
            return None
        return self.estimate(lambda values: values[index] * factor)

    def ratio(self, amplitude: float) -> Estimate:
        return self.estimate(lambda values: ratio(values, amplitude * self.to_si), NUMERICAL_ERROR)

    def ratios(self, amplitudes: Floats) -> Floats:
        """Without intervals, which take most of the time."""
        return np.array([ratio(self.values, each * self.to_si) for each in amplitudes])

    @property
    def period(self) -> Estimate:
        """The damped period at small amplitude, in s."""
        return self.estimate(
            lambda v: 2 * math.pi / math.sqrt(max(v[OMEGA] ** 2 - v[DELTA] ** 2, 1e-12)), NUMERICAL_ERROR / 10
        )

    def to_dict(self) -> dict[str, Any]:
        names = ("delta", "beta", "gamma", "omega", "k3", "k5", "friction")
        return {"model": self.model} | {name: estimate_dict(self.term(index)) for index, name in enumerate(names)}


def ratio(values: Floats, amplitude: float) -> float:
    """The equivalent damping ratio at an amplitude in radians or metres. At rest it is that without friction."""
    delta, beta, gamma, omega, _, _, friction = values.tolist()
    viscous = delta / omega + 4 * beta * amplitude / (3 * math.pi) + 3 * gamma * omega * amplitude**2 / 8
    return float(viscous + (2 * friction / (math.pi * amplitude) if amplitude else 0))
