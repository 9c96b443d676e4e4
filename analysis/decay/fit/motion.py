"""The equation of motion, integrated on a coarse grid, with its derivatives by every parameter.

Everything here is non-dimensional: time in radians of a reference frequency, and motion in first amplitudes. The
parameters are x0, v0, and the coefficients of x'' + x = −(p0 x' + p1 |x'| x' + p2 x'³ + p3 x + p4 x³).
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from analysis.core.arrays import Floats, Ints

STEP = 2 * math.pi / 20
PARAMETERS = 7
_NUDGE = 1e-7
_C, _S, _C2, _S2 = math.cos(STEP / 2), math.sin(STEP / 2), math.cos(STEP), math.sin(STEP)


def _advance(x: Any, v: Any, p0: Any, p1: Any, p2: Any, p3: Any, p4: Any) -> tuple[Any, Any]:
    """One step, of numbers or of arrays. This is Lawson's Runge–Kutta method, which turns the undamped motion exactly:
    the plain one would add a damping of its own, comparable to that of a bare hull."""
    a = -v * (p0 + p1 * abs(v) + p2 * v * v) - x * (p3 + p4 * x * x)
    xh, vh = _C * x + _S * v, _C * v - _S * x
    x, v = xh + STEP / 2 * _S * a, vh + STEP / 2 * _C * a
    b = -v * (p0 + p1 * abs(v) + p2 * v * v) - x * (p3 + p4 * x * x)
    v = vh + STEP / 2 * b
    c = -v * (p0 + p1 * abs(v) + p2 * v * v) - xh * (p3 + p4 * xh * xh)
    xh, vh = _C * xh + _S * vh, _C * vh - _S * xh
    x, v = xh + STEP * _S * c, vh + STEP * _C * c
    d = -v * (p0 + p1 * abs(v) + p2 * v * v) - x * (p3 + p4 * x * x)
    return xh + STEP / 6 * (_S2 * a + 2 * _S * (b + c)), vh + STEP / 6 * (_C2 * a + 2 * _C * (b + c) + d)


def integrate(parameters: Floats, steps: int) -> Floats | None:
    """x and v at each node, one after the other; None if the motion runs away."""
    x, v, p0, p1, p2, p3, p4 = parameters.tolist()  # plain floats are several times faster than numpy's
    states = [x, v]
    for _ in range(steps):
        states += (state := _advance(x, v, p0, p1, p2, p3, p4))
        x, v = state
    return np.array(states) if abs(x) + abs(v) < 100 else None


def sensitivities(parameters: Floats, states: Floats) -> Floats:
    """The derivatives of the states (rows) by the parameters (columns).

    Each step's own derivatives are found for all steps at once. Chaining them is then one banded triangular system.
    """
    nudges = _NUDGE * np.eye(PARAMETERS + 1, PARAMETERS, -1)[:, :, None]
    x, v = _advance(
        states[:-2:2] + nudges[:, 0],
        states[1:-2:2] + nudges[:, 1],
        *(parameters[2:, None, None] + nudges[:, 2:].swapaxes(0, 1)),
    )
    dx, dv = (x[1:] - x[0]) / _NUDGE, (v[1:] - v[0]) / _NUDGE
    band = np.zeros((4, len(states)), order="F")
    band[0], band[2, :-2:2], band[3, :-2:2], band[1, 1:-2:2], band[2, 1:-2:2] = 1, -dx[0], -dv[0], -dx[1], -dv[1]
    forcing = np.zeros((len(states), PARAMETERS), order="F")
    forcing[0, 0] = forcing[1, 1] = 1
    forcing[2::2, 2:], forcing[3::2, 2:] = dx[2:].T, dv[2:].T
    return np.ascontiguousarray(scipy.linalg.lapack.dtbtrs(band, forcing, uplo="L")[0])


@dataclass(frozen=True, eq=False)
class Sampler:
    """Cubic Hermite interpolation from the nodes to fixed times, as a sparse matrix."""

    steps: int
    matrix: Any

    @classmethod
    def at(cls, times: Floats) -> "Sampler":
        node: Ints = (times / STEP).astype(np.intp)
        u = times / STEP - node
        weights = np.column_stack(
            [(1 + 2 * u) * (1 - u) ** 2, STEP * u * (1 - u) ** 2, u**2 * (3 - 2 * u), STEP * u**2 * (u - 1)]
        )
        steps = int(node.max()) + 1
        entries = weights.ravel(), (2 * node[:, None] + np.arange(4)).ravel(), np.arange(0, 4 * len(times) + 1, 4)
        return cls(steps, scipy.sparse.csr_array(entries, shape=(len(times), 2 * steps + 2)))
