"""A free decay in closed form: a cosine under an envelope, with friction. It is quick enough to try on every swing.

Time runs in radians of a nominal frequency, and the record is averaged in bins, eight to the nominal half period.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, Mask
from analysis.decay.find.samples import Bins, Samples
from analysis.stats.least_squares import minimise
from analysis.stats.regression import orthonormal_polynomials

BINS = 8  # in a half period
AMPLITUDE, PHASE, FREQUENCY, LINEAR, QUADRATIC, FRICTION, HARDENING, BEND = range(8)
_LOWER = np.array([1e-6, -np.inf, 0.2, 1e-7, 0, 0, -np.inf, -np.inf])
_NUDGES = 1e-7 * np.eye(9, 8, -1)
FAINT = 0.1  # of the first amplitude: friction may stop a motion this small, or change its period, without a cause
SHORT = 6  # half cycles that are not faint: with fewer, a decay cannot spare the rest of a swing that starts badly
FASTEST = 2.5  # times the nominal frequency; the bins would alias a much quicker one
HIGHEST_LEVEL = 8  # degree of the polynomial


@dataclass(frozen=True)
class Grid:
    """Bin 0 starts at `origin` (s). Amplitudes are in multiples of `size`."""

    samples: Samples
    origin: float
    half_period: float
    size: float

    def time_of(self, index: float) -> float:
        return self.origin + index * self.half_period / BINS

    def index_of(self, time: float) -> float:
        return (time - self.origin) / self.half_period * BINS

    @property
    def limits(self) -> tuple[int, int]:
        """The first bin of the record, and the one after its last."""
        return math.floor(self.index_of(self.samples.time[0])), math.floor(self.index_of(self.samples.time[-1])) + 1

    def bins(self, first: int, stop: int) -> Bins:
        return self.samples.binned(self.origin + np.arange(first, stop + 1) * (self.half_period / BINS))

    def angles(self, first: int, stop: int) -> Floats:
        """The mean time of each bin, in radians from the origin."""
        return (self.bins(first, stop).time - self.origin) * math.pi / self.half_period


def _envelope_and_phase(parameters: Floats, angles: Floats, origin: int) -> tuple[Floats, Floats]:
    """For one set of parameters, or for rows of them. `origin` is the place of bin 0 among the `angles`.

    The envelope solves A' = −(friction + linear A + quadratic A²), exactly if one of the outer two is zero.
    """
    amplitude, phase, frequency, linear, quadratic, friction, hardening, bend = parameters.T[..., None]
    lost = -np.expm1(np.minimum(-linear * angles, 20))
    elapsed = lost / linear
    envelope = np.maximum(amplitude * (1 - lost) - friction * elapsed, 0) / np.maximum(1 + quadratic * elapsed, 0.01)
    quickening = np.minimum(np.maximum(envelope * (bend + hardening * envelope), -0.35), 0.35)
    advance = np.cumsum(quickening, axis=-1) * (math.pi / BINS)
    return envelope, phase + frequency * angles + advance - advance[..., origin, None]


@dataclass(frozen=True, eq=False)
class EnvelopeFit:
    """The fit to bins `first` up to `stop`. The arrays have one entry for each, and are in multiples of the size."""

    grid: Grid
    parameters: Floats
    first: int
    stop: int
    level: Floats
    residuals: Floats  # zero in an empty bin
    filled: Mask

    @property
    def half_cycles(self) -> float:
        return (self.stop - self.first) / BINS

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def kinks(self) -> float:
        """The like of `cost`, for sharp misses only. Both are the same for white noise."""
        return float(np.sum(np.diff(self.residuals[self.filled], 2) ** 2)) / 6

    def curve(self, first: int, stop: int) -> tuple[Floats, Floats]:
        """Envelope and phase over any bins."""
        low = min(first, 0)
        envelope, phase = _envelope_and_phase(self.parameters, self.grid.angles(low, max(stop, 1)), -low)
        return envelope[first - low : stop - low], phase[first - low : stop - low]

    @cached_property
    def own_curve(self) -> tuple[Floats, Floats]:
        return self.curve(self.first, self.stop)

    @property
    def envelope(self) -> Floats:
        return self.own_curve[0]

    @property
    def is_short(self) -> bool:
        return bool(np.sum(self.envelope > FAINT * self.envelope[0]) < SHORT * BINS)

    def misses(self, first: int, stop: int) -> tuple[Floats, Floats]:
        """Record less fit, NaN in an empty bin, and the envelope. Outside the fitted bins the level stays put."""
        bins, (envelope, phase) = self.grid.bins(first, stop), self.curve(first, stop)
        level = self.level.take(np.arange(first, stop) - self.first, mode="clip")
        return np.where(bins.filled, bins.values / self.grid.size - level - envelope * np.cos(phase), np.nan), envelope

    def turns(self, first: int, stop: int) -> Floats:
        """Where the fit has its extremes, in bins, for as long as it moves."""
        envelope, phase = self.curve(first, stop)
        phase = np.maximum.accumulate(phase + np.arctan2(-np.gradient(envelope), envelope * np.gradient(phase)))
        places = self.grid.angles(first, stop) * BINS / math.pi
        multiples = np.arange(math.ceil(phase[0] / math.pi), math.floor(phase[-1] / math.pi) + 1)
        turns = np.interp(math.pi * multiples, phase, places)
        return np.asarray(turns[np.interp(turns, places, envelope) > 0])

    def over(self, first: int, stop: int, free: list[int] | None = None) -> "EnvelopeFit | None":
        return fit_envelope(self.grid, self.parameters, first, stop, free)


def _terms(half_cycles: float) -> list[int]:
    """What so long a stretch can show."""
    nonlinear = [QUADRATIC, FRICTION, HARDENING] * (half_cycles >= 5) + [BEND] * (half_cycles >= 12)
    return [AMPLITUDE, PHASE, FREQUENCY, LINEAR, *nonlinear]


def level_degree(half_cycles: float) -> int:
    """A polynomial of this degree is too slow to take up any of the oscillation."""
    return 0 if half_cycles < 4 else min(1 + int(half_cycles / 8), HIGHEST_LEVEL)


def fit_envelope(grid: Grid, start: Floats, first: int, stop: int, free: list[int] | None = None) -> EnvelopeFit | None:
    """None if there are too few samples, or no motion to fit."""
    bins, low, half_cycles = grid.bins(first, stop), min(first, 0), (stop - first) / BINS
    free, degree = free or _terms(half_cycles), level_degree(half_cycles)
    if half_cycles < 1.5 or bins.filled.sum() < len(free) + degree + 3:
        return None
    angles, rows = grid.angles(low, max(stop, 1)), np.flatnonzero(bins.filled) + first - low
    values, basis = bins.values[bins.filled] / grid.size, orthonormal_polynomials(angles[rows], degree)

    def motion(parameters: Floats) -> Floats:
        envelope, phase = _envelope_and_phase(parameters, angles, -low)
        return np.asarray((envelope * np.cos(phase)).take(rows, axis=-1))

    def levelled(rows: Floats) -> Floats:
        return np.asarray(rows - rows @ basis @ basis.T)

    def model(parameters: Floats) -> tuple[Floats, Callable[[], Floats]] | None:
        if parameters[FREQUENCY] > FASTEST:
            return None

        def jacobian() -> Floats:
            nudged = motion(parameters + _NUDGES)
            return levelled((nudged[1:] - nudged[0]) / 1e-7).T

        return levelled(values - motion(parameters)), jacobian

    solution = minimise(model, start, free, _LOWER, gain=0.05, most_steps=15)
    if solution is None:
        return None
    # A fit with few cycles is far from linear in its parameters, so the last step is not taken on trust.
    parameters = solution.parameters - solution.last_step
    misses = solution.residuals + solution.jacobian @ solution.last_step
    level = values - motion(parameters) - misses
    residuals = np.zeros(stop - first)
    residuals[bins.filled] = misses
    level = np.interp(bins.time, bins.time[bins.filled], level)
    fit = EnvelopeFit(grid, parameters, first, stop, level, residuals, bins.filled)
    return fit if fit.envelope[0] > 1e-3 else None


def first_swings(samples: Samples, middle: float, half_period: float, size: float) -> EnvelopeFit | None:
    """The fit to a cycle and a half from a swing of this `size`, on a grid of the period that it finds. Times in s."""
    grid = Grid(samples, middle - half_period / 2, half_period, size / 2)
    first, bins = 3, grid.bins(3, 3 * BINS)  # the first bins may hold a jolt, or the hand
    if bins.filled.sum() < 7:
        return None
    # A gap or a drop into the swing misleads its speed, so several periods are tried.
    frequency, rate = (each.ravel() for each in np.meshgrid([0.6, 0.72, 0.85, 1, 1.2, 1.45, 1.75], [0.02, 0.25]))
    waves = np.exp(np.outer(frequency * (1j - rate), grid.angles(first, 3 * BINS)[bins.filled]))
    design = np.stack([waves.real, waves.imag, np.ones(waves.shape)], axis=1)
    pull = design @ (bins.values[bins.filled] - bins.values[bins.filled].mean()) / grid.size
    found = np.linalg.solve(design @ design.swapaxes(1, 2) + 1e-9 * np.eye(3), pull[..., None])[..., 0]
    best = int(np.argmax(np.sum(found * pull, axis=1)))
    cosine, sine, _ = found[best]
    start = [math.hypot(cosine, sine), -math.atan2(sine, cosine), 1, rate[best], 0, 0, 0, 0]
    grid = replace(grid, half_period=half_period / frequency[best])
    return fit_envelope(grid, np.maximum(start, _LOWER), first, min(3 * BINS, grid.limits[1]))
