"""Small nonlinear least squares with lower bounds.

scipy's bounded solver spends a millisecond on each step, several times what these problems' own functions take.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats

RIDGES = (1e-12, 1e-5, 1e-3, 1e-2, 0.1, 1.0, 10.0)  # Marquardt's factors, tried in turn until the fit improves

# Parameters to residuals (data less model) and a way to get the model's Jacobian; None where there is no model.
Model = Callable[[Floats], tuple[Floats, Callable[[], Floats]] | None]


@dataclass(frozen=True, eq=False)
class Solution:
    parameters: Floats
    residuals: Floats
    jacobian: Floats  # by all parameters, free or not
    converged: bool
    last_step: Floats  # in the parameters and the residuals, but taken after the model's last evaluation

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)


def minimise(
    model: Model,
    start: Floats,
    free: Sequence[int],
    lower: Floats,
    gain: float,
    small: float = 1e-13,
    most_steps: int = 30,
) -> Solution | None:
    """Levenberg and Marquardt's method.

    A step that takes less than the share `gain` off the cost, or less than `small`, is the last. It is so nearly linear
    that the model is not evaluated again.
    """
    parameters, state, gentlest = start, model(start), 0
    if state is None:
        return None
    for _ in range(most_steps):
        residuals, jacobian = state[0], state[1]()
        if not np.abs(jacobian).max() < 1e100:  # so sensitive a model has no answer, and its square would overflow
            return Solution(parameters, residuals, jacobian, False, 0 * start)
        normal, slope, cost = jacobian.T @ jacobian, jacobian.T @ residuals, float(residuals @ residuals)
        step = _bounded_step(normal, slope, free, lower - parameters, RIDGES[0])
        if -small <= 2 * step @ slope - step @ normal @ step <= gain * cost + small:
            return Solution(parameters + step, residuals - jacobian @ step, jacobian, True, step)
        for level in range(gentlest, len(RIDGES)):
            if level:
                step = _bounded_step(normal, slope, free, lower - parameters, RIDGES[level])
            if (trial := model(parameters + step)) and trial[0] @ trial[0] < cost:
                parameters, state, gentlest = parameters + step, trial, max(level - 1, 0)
                break
        else:
            return Solution(parameters, residuals, jacobian, True, 0 * step)
    return Solution(parameters, state[0], state[1](), False, 0 * start)


def _bounded_step(normal: Floats, slope: Floats, free: Sequence[int], least: Floats, ridge: float) -> Floats:
    """The first parameter to pass its bound is held there, and the others are solved for again."""
    step, moving = np.zeros(len(slope)), np.array([index for index in free if least[index] < 0 or slope[index] > 0])
    while moving.size:
        block = normal.take(moving, 0).take(moving, 1)
        block.flat[:: moving.size + 1] += ridge * block.diagonal() + 1e-20
        step[moving] = 0
        step[moving] = np.linalg.solve(block, (slope - normal @ step)[moving])
        beyond = moving[step[moving] < least[moving]]
        if not beyond.size:
            break
        first = beyond[np.argmin(least[beyond] / step[beyond])]
        step[first], moving = least[first], moving[moving != first]
    return step
