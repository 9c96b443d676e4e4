"""The equation of motion, integrated on a coarse grid, with its derivatives by every parameter.

Everything here is non-dimensional: time in radians of a reference frequency, and motion in first amplitudes. The
parameters are x0, v0, and the coefficients of
x'' + x = −(linear x' + quadratic |x'| x' + cubic x'³ + stiffness x + hardening x³ + quintic x⁵ + friction sign x').

A bearing that bends before it slips also stiffens the smallest swings. That adds grip (x / (|x| + GIVE) − c x), with c
such that it leaves the frequency as it is at an amplitude of 0.7, where most of a decay's energy lies.
"""

import math
from typing import Any

import numpy as np
import scipy

from analysis.core.arrays import Floats

STEPS = 20  # in a cycle
STEP = 2 * math.pi / STEPS
PARAMETERS = 10
LINEAR, QUADRATIC, CUBIC, STIFFNESS, HARDENING, QUINTIC, GRIP, FRICTION = range(2, PARAMETERS)
GIVE = 0.1
_NEUTRAL = 1.510  # c: the first harmonic of x / (|x| + GIVE) at an amplitude of 0.7, over that of x
_NUDGE = 1e-7
_C, _S, _C2, _S2 = math.cos(STEP / 2), math.sin(STEP / 2), math.cos(STEP), math.sin(STEP)
_HALF, _SIXTH = STEP / 2, STEP / 6


def _advance(
    x: Any, v: Any, p0: Any, p1: Any, p2: Any, p3: Any, p4: Any, p5: Any, p6: Any, drag: Any
) -> tuple[Any, Any]:
    """One step, of numbers or of arrays, against a constant `drag`. This is Lawson's Runge–Kutta method, which turns
    the undamped motion exactly: the plain one would add a damping of its own, comparable to that of a bare hull."""
    a = v * (p0 + (p1 + p2 * (u := abs(v))) * u) + x * (p3 + (p4 + p5 * (y := x * x)) * y + p6 / (abs(x) + GIVE)) + drag
    xh, vh = _C * x + _S * v, _C * v - _S * x
    x, v = xh - _HALF * _S * a, vh - _HALF * _C * a
    b = v * (p0 + (p1 + p2 * (u := abs(v))) * u) + x * (p3 + (p4 + p5 * (y := x * x)) * y + p6 / (abs(x) + GIVE)) + drag
    v = vh - _HALF * b
    c = (
        v * (p0 + (p1 + p2 * (u := abs(v))) * u)
        + xh * (p3 + (p4 + p5 * (y := xh * xh)) * y + p6 / (abs(xh) + GIVE))
        + drag
    )
    xh, vh = _C * xh + _S * vh, _C * vh - _S * xh
    x, v = xh - STEP * _S * c, vh - STEP * _C * c
    d = v * (p0 + (p1 + p2 * (u := abs(v))) * u) + x * (p3 + (p4 + p5 * (y := x * x)) * y + p6 / (abs(x) + GIVE)) + drag
    return xh - _SIXTH * (_S2 * a + 2 * _S * (b + c)), vh - _SIXTH * (_C2 * a + 2 * _C * (b + c) + d)


def _turned(x: Any, v: Any, before: Any, drag: Any) -> tuple[Any, Any]:
    """Corrects a step in which the speed changed sign from `before`: friction turned round with it."""
    since = STEP * v / (v - before)
    return x + drag * since * since, v + 2 * drag * since


def integrate(parameters: Floats, steps: int) -> Floats | None:
    """x and v at each node, one after the other; None if the motion runs away."""
    x, v, p0, p1, p2, p3, p4, p5, p6, friction = (
        parameters.tolist()
    )  # plain floats are several times faster than numpy's
    p3 -= _NEUTRAL * p6
    states, drag = [x, v], math.copysign(friction, v or -x)
    for _ in range(steps):
        before = v
        x, v = _advance(x, v, p0, p1, p2, p3, p4, p5, p6, drag)
        if drag * v < 0:
            if abs(x) * (1 + p3 + p6 / (abs(x) + GIVE)) <= friction:  # held for good
                states += [x, 0.0] * (steps + 1 - len(states) // 2)
                break
            (x, v), drag = _turned(x, v, before, drag), -drag
        states += (x, v)
    return np.array(states) if abs(x) + abs(v) < 100 else None


def sensitivities(parameters: Floats, states: Floats) -> Floats:
    """The derivatives of the states (rows) by the parameters (columns).

    Each step's own derivatives are found for all steps at once. Chaining them is then one banded triangular system.
    """
    nudges = _NUDGE * np.eye(PARAMETERS + 1, PARAMETERS, -1)[:, :, None]
    terms = parameters[2:, None, None] + nudges[:, 2:].swapaxes(0, 1)
    terms[STIFFNESS - 2] -= _NEUTRAL * terms[GRIP - 2]
    start, speed, next_speed = states[:-2:2], states[1:-2:2], states[3::2]
    before, drag = speed + nudges[:, 1], terms[-1] * np.sign(np.where(speed == 0, -start, speed))
    x, v = _advance(start + nudges[:, 0], before, *terms[:-1], drag)  # type: ignore[call-arg]
    turns = np.flatnonzero(speed * next_speed < 0)
    x[:, turns], v[:, turns] = _turned(x[:, turns], v[:, turns], before[:, turns], drag[:, turns])
    dx, dv = (x[1:] - x[0]) / _NUDGE, (v[1:] - v[0]) / _NUDGE
    dv[:, next_speed == 0] = 0
    dx[:, (speed == 0) & (next_speed == 0)] = np.eye(PARAMETERS, 1)
    band = np.zeros((4, len(states)), order="F")
    band[0], band[2, :-2:2], band[3, :-2:2], band[1, 1:-2:2], band[2, 1:-2:2] = 1, -dx[0], -dv[0], -dx[1], -dv[1]
    forcing = np.zeros((len(states), PARAMETERS), order="F")
    forcing[0, 0] = forcing[1, 1] = 1
    forcing[2::2, 2:], forcing[3::2, 2:] = dx[2:].T, dv[2:].T
    return np.ascontiguousarray(scipy.linalg.lapack.dtbtrs(band, forcing, uplo="L")[0])


def hermite(share: Floats) -> Floats:
    """Weights of x and v before, and of x and v after, that give x at these shares of a step."""
    u, w = share, 1 - share
    return np.array([(1 + 2 * u) * w * w, STEP * u * w * w, u * u * (3 - 2 * u), -STEP * u * u * w])
