"""Stepwise removal of influential points by Cook's distance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats, Mask, robust_std
from analysis.stats.regression import Regression

INFLUENTIAL = 3.0  # times the mean distance
NOTICEABLE_GAIN = 0.02  # in R²: the least that Aram and Park accept in their table 4
BEYOND_CHANCE = 3.5  # robust standard deviations
MOST_REMOVED = 0.25  # of the points, when the number of steps is automatic


@dataclass(frozen=True, eq=False)
class CookStep:
    """One fit. Arrays run over all points; `distance` is NaN for those not `used`."""

    used: Mask
    fit: Regression
    distance: Floats
    threshold: float
    influential: Mask

    @property
    def explained(self) -> float:
        """R². A constant's is always zero, so it is judged by R² about zero instead."""
        fit = self.fit
        return (
            fit.r_squared if len(fit.coefficients) > 1 else 1 - float(fit.residuals @ fit.residuals / (fit.y @ fit.y))
        )


def cook_steps(
    fit: Callable[[Mask], Regression], used: Mask, protected: Mask, steps: int | None
) -> tuple[tuple[CookStep, ...], int]:
    """Every step tried, and the index of the one that stands. `fit` regresses the points that it is given.

    `protected` points are never removed. With `steps` None, removal stops once R² no longer improves noticeably; the
    step that showed this is kept too.
    """
    history = [_step(fit, used, protected)]
    while steps is None or len(history) <= steps:
        last = history[-1]
        remaining = last.used & ~last.influential
        if not last.influential.any() or remaining.sum() < len(last.fit.coefficients) + 2:
            break
        history.append(_step(fit, remaining, protected))
        too_many = remaining.sum() < (1 - MOST_REMOVED) * used.sum()
        if steps is None and (too_many or not _improves(last, history[-1])):
            return tuple(history), len(history) - 2
    return tuple(history), len(history) - 1


def stands_out(x: Floats, y: Floats, fit: Regression) -> Mask:
    """The points far from a fit, whether their scatter is even or, as peak noise makes it, goes as 1 / amplitude."""
    misses = np.abs(y - fit.predict(x))
    return np.asarray(
        (misses > BEYOND_CHANCE * robust_std(misses)) & (misses * x > BEYOND_CHANCE * robust_std(misses * x))
    )


def _improves(before: CookStep, after: CookStep) -> bool:
    """Whether R² rose noticeably, and not by chance.

    Taking the worst points from ordinary noise raises R² too, and makes the coefficients worse.
    """
    outliers = stands_out(before.fit.x, before.fit.y, after.fit) & before.influential[before.used]
    return after.explained - before.explained >= NOTICEABLE_GAIN and bool(outliers.any())


def _step(regress: Callable[[Mask], Regression], used: Mask, protected: Mask) -> CookStep:
    fit = regress(used)
    distance = np.full(len(used), np.nan)
    distance[used] = fit.cooks_distance
    threshold = INFLUENTIAL * float(np.mean(distance[used]))
    return CookStep(used, fit, distance, threshold, (distance > threshold) & ~protected)
