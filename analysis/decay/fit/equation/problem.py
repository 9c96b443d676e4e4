"""The samples of a decay as a least-squares problem for the equation of motion."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, Ints, Mask, block_means, rms
from analysis.decay.fit.equation import motion
from analysis.decay.fit.equation.motion import FRICTION, GRIP, PARAMETERS, STEP, STEPS
from analysis.stats.least_squares import minimise
from analysis.stats.regression import orthonormal_polynomials

LINEAR_CHANGE = 7e-4  # of the first amplitude: a step that moves the fit by less is linear to about 1e-5
FINEST = 200  # samples in a cycle; more are averaged, which costs 0.004 % of the amplitude


@dataclass(frozen=True, eq=False)
class Problem:
    """Samples at `time` (s), in the units of `motion`: `omega` (rad/s) and `size` are the references.

    The fit has one row for each step of the integration: the mean of its samples, weighted by the root of their
    number. That loses nothing, since the motion is smooth over a step. The mean level and any `disturbances` (columns,
    with a row for each step) are fitted beside the equation without being its parameters. If the samples start
    `after_first_swing`, that has been left out because it followed no law.
    """

    time: Floats
    values: Floats
    origin: float
    omega: float
    size: float
    level_degree: int
    disturbances: Floats | None = None
    after_first_swing: bool = False

    @classmethod
    def of(cls, time: Floats, values: Floats, omega: float, size: float, level_degree: int) -> "Problem":
        block = max(1, int(2 * math.pi / omega * len(time) / (time[-1] - time[0]) / FINEST))
        time, values = time[0] + block_means(time - time[0], block), block_means(values, block)
        return cls(time, values / size, float(time[0]), omega, size, level_degree)

    @cached_property
    def _places(self) -> tuple[Ints, Floats]:
        """Each sample's step, and its weights there."""
        steps = self.omega * (self.time - self.origin) / STEP
        return steps.astype(np.intp), motion.hermite(steps % 1)

    @property
    def rows(self) -> int:
        return int(self._places[0][-1]) + 1

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self._places[0])

    @cached_property
    def filled(self) -> Mask:
        return self.counts > 0

    @cached_property
    def weights(self) -> Floats:
        """One for a row with the usual number of samples."""
        return np.asarray(np.sqrt(self.counts * self.filled.sum() / len(self.time)))

    def in_rows(self, samples: Floats) -> Floats:
        return np.asarray(np.bincount(self._places[0], samples) / np.maximum(self.counts, 1) * self.weights)

    @cached_property
    def angles(self) -> Floats:
        """The mean time of each row, in radians from the origin."""
        means = np.bincount(self._places[0], self.omega * (self.time - self.origin)) / np.maximum(self.counts, 1)
        return np.where(self.filled, means, STEP * (np.arange(self.rows) + 0.5))

    def time_of(self, angle: float) -> float:
        return self.origin + angle / self.omega

    @cached_property
    def _row_weights(self) -> Floats:
        return np.array([self.in_rows(each) for each in self._places[1]])

    @cached_property
    def observed(self) -> Floats:
        return self.in_rows(self.values)

    def predicted(self, states: Floats) -> Floats:
        """The rows that these states give; for a matrix of states, a column for each of its own."""
        weights = self._row_weights if states.ndim == 1 else self._row_weights[..., None]
        return np.asarray(sum(weights[n] * states[n : 2 * self.rows + n : 2] for n in range(4)))

    def at_samples(self, states: Floats) -> Floats:
        steps, weights = self._places
        return np.asarray(sum(weights[n] * states[2 * steps + n] for n in range(4)))

    @cached_property
    def level(self) -> Floats:
        return orthonormal_polynomials(self.angles, self.level_degree, self.weights)

    @cached_property
    def nuisance(self) -> Floats:
        """Orthonormal columns for all that is fitted beside the equation."""
        if self.disturbances is None:
            return self.level
        return np.asarray(np.linalg.qr(np.column_stack([self.level, self.disturbances[: self.rows]]))[0])

    def levelled(self, columns: Floats) -> Floats:
        """Less the best mean level and disturbances."""
        return np.asarray(columns - self.nuisance @ (self.nuisance.T @ columns))

    def allowing(self, columns: Floats) -> "Problem":
        known = () if self.disturbances is None else (self.disturbances[: self.rows],)
        return replace(self, disturbances=np.column_stack([*known, columns]))

    def keeping(self, rows: Mask) -> "Problem":
        """With the samples of these rows only."""
        kept = rows[self._places[0]]
        disturbances = None if self.disturbances is None else self.disturbances[: self.rows] * rows[:, None]
        share = np.ptp(self.time[kept]) / np.ptp(self.time)
        degree = min(math.ceil(self.level_degree * share), self.level_degree)
        return replace(
            self, time=self.time[kept], values=self.values[kept], level_degree=degree, disturbances=disturbances
        )

    @property
    def cycles(self) -> float:
        return self.rows / STEPS


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The equation's best fit in the `free` parameters.

    `states` and their `sensitivities` are as in `motion`. `residuals` and `jacobian` have the problem's rows, levelled.
    """

    problem: Problem
    free: tuple[int, ...]
    parameters: Floats
    states: Floats
    sensitivities: Floats
    residuals: Floats
    jacobian: Floats

    @cached_property
    def basis(self) -> Floats:
        """Orthonormal columns for all that the fit can take up."""
        return np.asarray(np.linalg.qr(np.column_stack([self.problem.nuisance, self.jacobian[:, self.free]]))[0])

    def unexplained(self, columns: Floats) -> Floats:
        """What a new fit would leave of these columns."""
        return np.asarray(columns - self.basis @ (self.basis.T @ columns))

    @cached_property
    def misfit(self) -> float:
        """The residuals beyond the noise over the motion, both as root mean squares."""
        misses = self.residuals[self.problem.filled]
        noise = rms(np.diff(misses, 4)) / 70**0.5 if len(misses) > 8 else 0.0
        swing = self.problem.predicted(self.states)[self.problem.filled]
        return math.sqrt(max(rms(misses) ** 2 - 3 * noise**2, 0)) / max(rms(swing), 1e-9)

    @cached_property
    def sample_residuals(self) -> Floats:
        problem, filled = self.problem, self.problem.filled
        beside = (problem.observed - problem.predicted(self.states) - self.residuals)[filled] / problem.weights[filled]
        angles = problem.omega * (problem.time - problem.origin)
        return problem.values - problem.at_samples(self.states) - np.interp(angles, problem.angles[filled], beside)

    def without(self, *terms: int) -> "Trajectory":
        """To first order, with these terms back in the residuals. Only what is `unexplained` of those has a meaning."""
        residuals = self.residuals + self.jacobian[:, terms] @ self.parameters[list(terms)]
        return replace(self, free=tuple(each for each in self.free if each not in terms), residuals=residuals)

    def within(self, problem: Problem) -> "Trajectory":
        """The same motion against fewer samples or further disturbances, without a new fit."""
        residuals = problem.levelled(problem.observed - problem.predicted(self.states))
        jacobian = problem.levelled(problem.predicted(self.sensitivities))
        return replace(self, problem=problem, residuals=residuals, jacobian=jacobian)

    @cached_property
    def _influence(self) -> tuple[Floats, Floats]:
        """For the variation of constants: the free motions at each row, and how a push at each node excites them."""
        rows = self.problem.rows
        x, v = self.sensitivities[: 2 * rows : 2, :2], self.sensitivities[1 : 2 * rows : 2, :2]
        wronskian = x[:, 0] * v[:, 1] - x[:, 1] * v[:, 0]
        gain = np.divide(STEP, wronskian, np.zeros(rows), where=wronskian > 1e-9)  # friction holds it, or it is gone
        return self.problem.predicted(self.sensitivities[:, :2]), np.array([-x[:, 1], x[:, 0]]) * gain

    def response(self, moments: Floats) -> Floats:
        """What small moments, with their nodes along the last axis, add to the rows."""
        free, excitation = self._influence
        return np.asarray(sum(free[:, n] * np.cumsum(excitation[n] * moments, axis=-1) for n in (0, 1)))


def solve(problem: Problem, start: Floats, free: Sequence[int], positive: Sequence[int] = ()) -> Trajectory | None:
    """None if it does not converge. Friction and grip are never negative, nor the parameters in `positive`."""
    latest: list[Floats] = []

    def model(parameters: Floats) -> tuple[Floats, Callable[[], Floats]] | None:
        if (states := motion.integrate(parameters, problem.rows)) is None:
            return None

        def jacobian() -> Floats:
            latest[:] = states, motion.sensitivities(parameters, states)
            return problem.levelled(problem.predicted(latest[1]))

        return problem.levelled(problem.observed - problem.predicted(states)), jacobian

    lower = np.full(PARAMETERS, -np.inf)
    lower[[FRICTION, GRIP, *positive]] = 0
    solution = minimise(model, np.maximum(start, lower), free, lower, 1 / problem.rows, problem.rows * LINEAR_CHANGE**2)
    if solution is None or not solution.converged:
        return None
    states, sensitivities = latest
    states = states + sensitivities @ solution.last_step
    parameters = np.maximum(solution.parameters, lower)
    return Trajectory(problem, tuple(free), parameters, states, sensitivities, solution.residuals, solution.jacobian)
