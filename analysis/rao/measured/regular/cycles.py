"""A regular run, cycle by cycle: where it is steady, and the level to which it settles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, median
from analysis.stats.correlated import serial_inflation
from analysis.stats.harmonic import Complexes
from analysis.stats.standard_error import StandardError

Signal = tuple[Floats, Floats]
FEWEST_CYCLES, ENOUGH_CYCLES = 3, 6
STEADY = (0.03, 0.06, 0.1, 0.15, 0.25)  # ranges of amplitude within a stretch, tried in turn
LARGE = 0.5  # of the usual amplitude: below it, the waves have not yet arrived
# A change counts if it is beyond chance, as an F ratio, and is large enough to matter.
CERTAIN, NOTABLE = 9.0, 0.008
EXPLAINED = 4.0  # times less residual, before a free transient is believed
SLOWEST = 0.015  # decay in a cycle, which is a damping ratio of 0.0024


def per_cycle(signal: Signal, omega: float, start: float, end: float) -> Complexes:
    """The first harmonic of each whole cycle, as c in Re(c exp(i ω (t − start))). NaN where samples are missing."""
    period = 2 * math.pi / omega
    count = int((end - start) / period + 1e-6)
    cycle = np.floor((signal[0] - start) / period + 1e-9).astype(int)
    inside = (cycle >= 0) & (cycle < count)
    cycle, angle, values = cycle[inside], omega * (signal[0][inside] - start), signal[1][inside]
    samples = np.bincount(cycle, minlength=count)
    is_whole = samples >= max(0.7 * period / median(np.diff(signal[0][:500])), 3)
    if not is_whole.any():
        return np.full(max(count, 0), np.nan + 0j)
    # Within one cycle, drift cannot be told from the harmonic; the means of the cycles show it.
    means = np.bincount(cycle, values, count)[is_whole] / samples[is_whole]
    values = values - np.interp(angle / (2 * math.pi), np.flatnonzero(is_whole) + 0.5, means)
    basis, sums = np.array([np.cos(angle), np.sin(angle), np.ones(len(angle)), values]), np.zeros((count, 4, 3))
    firsts = (np.cumsum(samples) - samples)[samples > 0]
    sums[samples > 0] = np.add.reduceat(basis[:3, None] * basis, firsts, axis=-1).T
    cosine, sine, _ = np.linalg.solve(sums[:, :3] + 1e-9 * np.eye(3), sums[:, 3, :, None])[..., 0].T
    return np.where(is_whole, cosine - 1j * sine, np.nan)


def earliest_steady(cycles: Complexes) -> tuple[int, int]:
    """Among the large cycles of some signals, the first stretch in which each keeps its amplitude."""
    sizes = np.abs(cycles)
    sizes /= np.nanpercentile(sizes, 80, axis=1, keepdims=True)
    kinks = np.where(sizes[:, 1:-1] > LARGE, np.abs(np.diff(sizes, 2)), np.nan)
    roughness = np.array([[np.nanmedian(own) if len(own) > 3 and np.isfinite(own).any() else 0] for own in kinks])
    needed = max(min(ENOUGH_CYCLES + 2, 0.6 * np.sum((sizes > LARGE).all(axis=0))), FEWEST_CYCLES)
    longest = 0, 0
    for tolerance in STEADY:
        for first in np.flatnonzero((sizes > LARGE).all(axis=0)):
            later = sizes[:, first : first + 500]
            high, low = np.fmax.accumulate(later, axis=1), np.fmin.accumulate(later, axis=1)
            is_steady = ((high - low < tolerance * high + 3 * roughness) & (low > LARGE)).all(axis=0)
            stop = int(first + np.argmin(np.append(is_steady, False)))
            if stop - first >= needed:
                return _without_the_ramp(sizes, roughness, int(first), stop, tolerance)
            longest = max(longest, (int(first), stop), key=lambda stretch: stretch[1] - stretch[0])
    return longest


def _without_the_ramp(sizes: Floats, roughness: Floats, first: int, stop: int, tolerance: float) -> tuple[int, int]:
    """The stretch began on the last of the ramp, which must neither stay in it nor cut it short."""
    first += stop - first > ENOUGH_CYCLES
    level = np.nanmedian(sizes[:, first:stop], axis=1, keepdims=True)
    is_off = np.atleast_1d((np.abs(sizes - level) > 0.5 * tolerance * level + 2.5 * roughness).any(axis=0))
    stop += int(np.argmax(np.append(is_off[stop:], True)))
    return first, stop - (stop - first > ENOUGH_CYCLES + 2)


def step_in(cycles: Complexes, turns_freely: bool = True) -> int | None:
    """The cycle at which the complex amplitude steps, as when a reflection arrives.

    A steady turn of the phase is only a frequency that is slightly off.
    """
    number = np.flatnonzero(np.isfinite(cycles))
    if len(number) < ENOUGH_CYCLES + 2:
        return None
    logs = np.array([np.log(np.abs(cycles[number])), np.unwrap(np.angle(cycles[number]))])
    steps = (number[None, :] >= number[1:, None]).astype(float)
    gains, sizes, total = np.zeros(len(steps)), np.zeros(len(steps)), 0.0
    for values, degree in zip(logs, (0, int(turns_freely)), strict=True):
        basis = np.linalg.qr(np.vander(number.astype(float), degree + 1))[0]
        rest, shapes = values - basis @ (basis.T @ values), steps - steps @ basis @ basis.T
        power = np.maximum(np.sum(shapes**2, axis=1), 1e-12)
        size = shapes @ rest / power
        gains, sizes, total = gains + size**2 * power, sizes + size**2, total + float(rest @ rest)
    best = int(np.argmax(gains))
    ratio = gains[best] / 2 / max((total - gains[best]) / (2 * len(number) - 5), 1e-14)
    return int(number[best + 1]) if ratio > CERTAIN and sizes[best] > NOTABLE**2 else None


def before_any_step(signals: Sequence[Complexes], first: int, stop: int) -> tuple[int, int]:
    """The stretch, ended before the first lasting step or begun after a passing one."""
    for _ in range(6):
        steps = [step for own in signals if (step := step_in(own[first:stop])) and not has_transient(own[first:stop])]
        if not steps:
            break
        at = min(steps)
        if at >= ENOUGH_CYCLES - 1:
            stop = first + at - (at > ENOUGH_CYCLES - 1)
        else:
            first += at
    return first, stop


@dataclass(frozen=True)
class Level:
    """A complex `value`, with the standard errors of its size, relative, and of its phase in rad.

    `unsettled` is how far the last cycles still are from it, relative; `is_fitted` if it lies beyond a free transient.
    """

    value: complex
    size_error: StandardError
    phase_error: StandardError
    unsettled: float = 0.0
    is_fitted: bool = False


def _error(values: Floats) -> StandardError:
    """Of their mean. Slow changes make neighbouring cycles alike, and so fewer in effect."""
    if len(values) < 2:
        return StandardError(math.nan)
    inflation = serial_inflation(values - values.mean(), 0.8)
    return StandardError(
        float(values.std(ddof=1)) / math.sqrt(len(values)) * inflation, max(len(values) / inflation**2 - 1, 2)
    )


def mean_level(cycles: Complexes) -> Level:
    known = cycles[np.isfinite(cycles)]
    relative = known / (known.mean() or 1)
    third = max(len(known) // 3, 1)
    trend = abs(relative[-third:].mean() - relative[:third].mean())
    is_real = trend > 6 * np.std(np.diff(relative)) / math.sqrt(third) if len(known) > 3 else False
    return Level(complex(known.mean()), _error(relative.real), _error(relative.imag), float(trend) * is_real)


def _transient(cycles: Complexes) -> tuple[Complexes, Complexes, complex] | None:
    """A + B exp(λ k) over the cycles k: its Jacobian, residuals and A. None if it explains too little."""
    number = np.flatnonzero(np.isfinite(cycles))
    values = cycles[number]
    spread = float(np.sum(np.abs(values - values.mean()) ** 2)) if len(number) >= ENOUGH_CYCLES + 2 else 0.0
    if spread <= 0.4 * EXPLAINED * np.sum(np.abs(np.diff(values)) ** 2) / 2 and not _swings(values):
        return None

    def fitted(rates: Complexes) -> tuple[Complexes, Complexes, Complexes]:
        shapes = np.exp(rates[:, None] * number)
        centred = shapes - shapes.mean(axis=1, keepdims=True)
        sizes = centred.conj() @ values / np.maximum(np.sum(np.abs(centred) ** 2, axis=1), 1e-300)
        return shapes, sizes, values - values.mean() - sizes[:, None] * centred

    grid = (-np.geomspace(SLOWEST, 2, 14)[:, None] + 1j * np.sinh(np.linspace(-3.5, 3.5, 91)) / 5.5).ravel()
    start = grid[np.argmin(np.sum(np.abs(fitted(grid)[2]) ** 2, axis=1))]
    found = scipy.optimize.least_squares(
        lambda rate: fitted(np.array([complex(*rate)]))[2][0].view(float) / math.sqrt(spread),
        [min(start.real, -1.001 * SLOWEST), start.imag],
        bounds=([-5, -4], [-SLOWEST, 4]),
    )
    (shape,), (size,), (residuals,) = fitted(np.array([complex(*found.x)]))
    if EXPLAINED * np.sum(np.abs(residuals) ** 2) > spread:
        return None
    return (
        np.column_stack([np.ones(len(number)), shape, size * number * shape]),
        residuals,
        complex(values.mean() - size * shape.mean()),
    )


def _swings(values: Complexes) -> bool:
    """Whether the early cycles scatter far more than the late ones, as where a transient beats with the wave."""
    half = len(values) // 2
    return half >= 4 and bool(np.var(values[:half]) > EXPLAINED * np.var(values[half:]))


def has_transient(cycles: Complexes) -> bool:
    """Whether a free transient describes them better than a step does."""
    found, step = _transient(cycles), step_in(cycles, turns_freely=False)
    if found is None or step is None:
        return found is not None
    stepped = sum(float(np.nansum(np.abs(part - np.nanmean(part)) ** 2)) for part in np.split(cycles, [step]))
    return bool(np.sum(np.abs(found[1]) ** 2) < 0.5 * stepped)


def settled_level(cycles: Complexes) -> Level:
    """Their mean; or, for a lightly damped response that is still building up, what its free transient dies away to."""
    plain = mean_level(cycles)
    if not has_transient(cycles) or (found := _transient(cycles)) is None:
        return plain
    jacobian, residuals, value = found
    inflation = max(serial_inflation(part, 0.8) for part in (residuals.real, residuals.imag))
    freedom = 2 * (len(residuals) - 3)
    variance = np.sum(np.abs(residuals) ** 2) / freedom * np.linalg.pinv(jacobian.conj().T @ jacobian)[0, 0].real
    error = StandardError(inflation * math.sqrt(variance) / abs(value), max(freedom / inflation**2, 2))
    left = abs(cycles[np.isfinite(cycles)][-2:].mean() / value - 1)
    if left > 0.5 or error.value > 0.15:  # too far off to be told
        return plain
    # Damping that grows with the amplitude ends the build-up sooner than this linear fit expects.
    error = error.combined(StandardError(0.1 * max(left - 2 * error.value, 0)))
    return Level(value, error, error, float(left), True)
