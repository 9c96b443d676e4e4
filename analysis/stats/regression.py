"""Polynomial least squares with intervals and Cook's distance (Aram and Park, equations 11 to 21)."""

from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.stats.quantiles import student


@dataclass(frozen=True, eq=False)
class Regression:
    """A polynomial in `x` fitted to `y`; coefficients run from the constant upwards.

    `solver` maps the observations to the coefficients, (XᵀX)⁻¹Xᵀ. With weights, it and `residuals` are those of the
    weighted problem. With `reciprocal`, a last coefficient multiplies 1 / x.
    """

    x: Floats
    y: Floats
    coefficients: Floats
    solver: Floats
    residuals: Floats
    leverage: Floats
    reciprocal: bool = False

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1 - self.reciprocal

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.x) - len(self.coefficients)

    @property
    def residual_variance(self) -> float:
        return float(self.residuals @ self.residuals) / self.degrees_of_freedom

    @property
    def r_squared(self) -> float:
        """Share of the variance explained; zero for a constant."""
        total = float(np.sum((self.y - self.y.mean()) ** 2))
        return 1 - float(self.residuals @ self.residuals) / total if len(self.coefficients) > 1 and total else 0.0

    @property
    def cooks_distance(self) -> Floats:
        scale = len(self.coefficients) * self.residual_variance * np.maximum(1 - self.leverage, 1e-12) ** 2
        return np.asarray(np.divide(self.residuals**2 * self.leverage, scale, np.zeros(len(scale)), where=scale > 0))

    def coefficient(self, power: int, confidence: float) -> Estimate:
        error = np.sqrt(self.residual_variance * np.sum(self.solver[power] ** 2))
        return Estimate.around(self.coefficients[power], student(confidence, self.degrees_of_freedom) * error)

    def design(self, x: Floats) -> Floats:
        return _design(x, self.degree, self.reciprocal)

    def predict(self, x: Floats) -> Floats:
        return self.design(x) @ self.coefficients

    def influence(self, x: Floats) -> Floats:
        """How much each observation (column) counts in the prediction at each `x` (row)."""
        return self.design(x) @ self.solver

    def confidence_band(self, x: Floats, confidence: float) -> Floats:
        """Half-width of the interval of the fitted curve."""
        return self._band(np.sum(self.influence(x) ** 2, axis=1), confidence)

    def prediction_band(self, x: Floats, confidence: float) -> Floats:
        """Half-width of the interval of one new observation."""
        return self._band(1 + np.sum(self.influence(x) ** 2, axis=1), confidence)

    def _band(self, relative_variance: Floats, confidence: float) -> Floats:
        return student(confidence, self.degrees_of_freedom) * np.sqrt(self.residual_variance * relative_variance)


def _design(x: Floats, degree: int, reciprocal: bool) -> Floats:
    powers = np.vander(x, degree + 1, increasing=True)
    return np.column_stack([powers, np.divide(1, x, np.zeros(len(x)), where=x != 0)]) if reciprocal else powers


def fit_polynomial(
    x: Floats, y: Floats, degree: int, weights: Floats | None = None, reciprocal: bool = False
) -> Regression:
    """Needs more points than coefficients. `weights` are proportional to 1 / standard deviation."""
    weights = np.ones(len(x)) if weights is None else weights
    design = _design(x, degree, reciprocal) * weights[:, None]
    norms = np.linalg.norm(design, axis=0)  # equal columns keep the solution exact in any unit
    solver = np.linalg.pinv(design / norms) / norms[:, None]
    coefficients = solver @ (y * weights)
    leverage = np.einsum("ij,ji->i", design, solver)
    return Regression(x, y, coefficients, solver, y * weights - design @ coefficients, leverage, reciprocal)


def orthonormal_polynomials(x: Floats, degree: int, weights: Floats | None = None) -> Floats:
    """Columns that span the polynomials in the ascending `x` up to this degree, each times `weights`."""
    columns = np.cos(np.arccos(2 * (x - x[0]) / (x[-1] - x[0]) - 1)[:, None] * np.arange(degree + 1))  # Chebyshev's
    return np.asarray(np.linalg.qr(columns if weights is None else columns * weights[:, None])[0])
