"""The level to which a regular signal, given cycle by cycle, settles."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Ints
from analysis.rao.measured.regular.steadiness import WANTED_CYCLES, step_in
from analysis.stats.correlated import serial_inflation
from analysis.stats.harmonic import Complexes
from analysis.stats.standard_error import StandardError

# A free transient is believed if it leaves this many times less than the mean does, and nothing but noise; or if it
# leaves so much less that what else there is cannot matter.
EXPLAINED, WELL_EXPLAINED = 4.0, 50.0
SLOWEST = 0.015  # decay in a cycle, which is a damping ratio of 0.0024
EXTRAPOLATING_CYCLES = 14  # with fewer, the tail of the ramp or a first reflection fits as well as a transient
LEAST_REACH = 1.2  # |λ| times the cycles; short of it the transient is nearly a straight line, and could end anywhere
FURTHEST = 0.5  # from the last cycles, relative, beyond which the steady level cannot be told
ROUGHEST = 0.15  # relative standard error, likewise


@dataclass(frozen=True)
class Level:
    """A complex `value`, with the standard errors of its size, relative, and of its phase in rad.

    If it `is_fitted`, it lies beyond a free transient, and `unsettled` is how far the last cycles still are from it.
    Otherwise that is how much the amplitude changes from the first third of the cycles to the last. Both are relative.
    """

    value: complex
    size_error: StandardError
    phase_error: StandardError
    unsettled: float = 0.0
    is_fitted: bool = False


def mean_error(values: Floats) -> StandardError:
    """Return the standard error of their mean. Slow changes make neighbouring cycles alike, and so fewer in effect."""
    if len(values) < 2:
        return StandardError(math.nan)
    inflation = serial_inflation(values - values.mean(), 0.8)
    freedom = max(len(values) / inflation**2 - 1, 2)
    return StandardError(float(values.std(ddof=1)) / math.sqrt(len(values)) * inflation, freedom)


def mean_level(cycles: Complexes) -> Level:
    """Return the mean of the cycles, passing over those that are NaN."""
    known = cycles[np.isfinite(cycles)]
    relative = known / (known.mean() or 1)
    sizes, third = np.abs(relative), max(len(known) // 3, 1)
    trend = float(abs(sizes[-third:].mean() - sizes[:third].mean()))
    is_real = len(known) > 3 and trend > 4 * np.std(np.diff(sizes)) / math.sqrt(third)
    return Level(complex(known.mean()), mean_error(relative.real), mean_error(relative.imag), trend if is_real else 0.0)


def settled_level(cycles: Complexes) -> Level:
    """Return their mean; or, for a lightly damped response that still builds up, what its transient dies away to."""
    mean = mean_level(cycles)
    transient = free_transient(cycles) if np.isfinite(cycles).sum() >= EXTRAPOLATING_CYCLES else None
    if transient is None:
        return mean
    residuals, jacobian = transient.residuals, transient.jacobian
    inflation = max(serial_inflation(part, 0.8) for part in (residuals.real, residuals.imag))
    freedom = 2 * (len(residuals) - 3)
    variance = _power(residuals) / freedom * np.linalg.pinv(jacobian.conj().T @ jacobian)[0, 0].real
    error = StandardError(inflation * math.sqrt(variance) / abs(transient.level), max(freedom / inflation**2, 2))
    left = float(abs(cycles[np.isfinite(cycles)][-2:].mean() / transient.level - 1))
    if left > FURTHEST or error.value > ROUGHEST or transient.reach < LEAST_REACH:
        return mean
    # Damping that grows with the amplitude ends the build-up sooner than this linear fit expects.
    error = error.combined(StandardError(0.1 * max(left - 2 * error.value, 0)))
    # If it is truly a free transient, its early cycles point to the same level.
    early = np.flatnonzero(np.isfinite(cycles))[: math.ceil(0.75 * len(residuals))]
    disagreement = abs(_fit_transient(early.astype(float), cycles[early]).level / transient.level - 1)
    if disagreement > max(left, 2 * error.value):
        return mean
    error = error.combined(StandardError(disagreement / 2))
    return Level(transient.level, error, error, left, is_fitted=True)


@dataclass(frozen=True, eq=False)
class Transient:
    """A fit of A + B exp(λ k) to the cycles k. The `level` is A, and the `jacobian` is by A, B and λ.

    `reach` is |λ| times the number of cycles, which is how far the transient dies away or turns in them.
    """

    level: complex
    reach: float
    jacobian: Complexes
    residuals: Complexes


def free_transient(cycles: Complexes) -> Transient | None:
    """Fit a free transient. Return None unless it describes them well, and better than a step or a turn."""
    number = np.flatnonzero(np.isfinite(cycles))
    values = cycles[number]
    if len(number) < WANTED_CYCLES or not (_wanders(values) or _beats(values)):
        return None
    transient = _fit_transient(number.astype(float), values)
    left, spread = _power(transient.residuals), _power(values - values.mean())
    is_explained = spread > WELL_EXPLAINED * left or (spread > EXPLAINED * left and not _wanders(transient.residuals))
    if not is_explained or left > _left_by_a_steady_turn(number, values) / EXPLAINED:
        return None
    step = step_in(cycles, turns_freely=False)
    if step is not None:
        before, after = values[number < step], values[number >= step]
        if left >= 0.5 * (_power(before - before.mean()) + _power(after - after.mean())):
            return None
    return transient


def _power(values: Complexes) -> float:
    return float(np.sum(np.abs(values) ** 2))


def _left_by_a_steady_turn(number: Ints, values: Complexes) -> float:
    """Return the power that is left by a constant amplitude whose phase turns steadily, as a drifting model's does."""
    turn = np.polyfit(number, np.unwrap(np.angle(values)), 1)[0]
    straightened = values * np.exp(-1j * turn * number)
    return _power(straightened - straightened.mean())


def _wanders(values: Complexes) -> bool:
    """Tell whether they stray from their mean by more than the steps between neighbours would give as noise."""
    return _power(values - values.mean()) > 0.8 * _power(np.diff(values))


def _beats(values: Complexes) -> bool:
    """Tell whether the early cycles scatter far more than the late ones, as where a transient beats with the wave."""
    half = len(values) // 2
    return bool(np.var(values[:half]) > EXPLAINED * np.var(values[half:]))


def _fit_transient(number: Floats, values: Complexes) -> Transient:
    """Fit A + B exp(λ k). A and B are linear, so only the complex rate λ is searched for: on a grid, then finely."""

    def fitted(rates: Complexes) -> tuple[Complexes, Complexes, Complexes]:
        shapes = np.exp(rates[:, None] * number)
        centred = shapes - shapes.mean(axis=1, keepdims=True)
        sizes = centred.conj() @ values / np.maximum(np.sum(np.abs(centred) ** 2, axis=1), 1e-300)
        return shapes, sizes, values - values.mean() - sizes[:, None] * centred

    decays, turns = -np.geomspace(SLOWEST, 2, 14), np.sinh(np.linspace(-3.5, 3.5, 91)) / 5.5
    grid = (decays[:, None] + 1j * turns).ravel()
    start = grid[np.argmin(np.sum(np.abs(fitted(grid)[2]) ** 2, axis=1))]
    scale = math.sqrt(_power(values - values.mean()))
    search = scipy.optimize.least_squares(
        lambda rate: fitted(np.array([complex(*rate)]))[2][0].view(float) / scale,
        [min(start.real, -1.001 * SLOWEST), start.imag],
        bounds=([-5, -4], [-SLOWEST, 4]),
    )
    (shape,), (size,), (residuals,) = fitted(np.array([complex(*search.x)]))
    jacobian = np.column_stack([np.ones(len(number)), shape, size * number * shape])
    return Transient(
        complex(values.mean() - size * shape.mean()), abs(complex(*search.x)) * len(number), jacobian, residuals
    )
