"""The equation of motion fitted to every sample of a decay."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, block_means, rms
from analysis.core.estimate import estimate_dict
from analysis.decay.damping.law import BETA, DELTA, GAMMA, K3, OMEGA, Law, Spread, ratio
from analysis.decay.fit import motion
from analysis.decay.settings import DAMPING_MODELS
from analysis.stats.correlated import sandwich_covariance
from analysis.stats.quantiles import student

LINEAR, QUADRATIC, CUBIC, STIFFNESS, HARDENING = range(2, motion.PARAMETERS)
EVIDENCE = {QUADRATIC: 0.95, CUBIC: 0.999, HARDENING: 0.99}  # confidence with which a term must differ from zero
FINEST = 200  # samples in a cycle; more are averaged, which costs 0.004 % of the amplitude
COARSE = 12  # blocks in a cycle, for the noise spectrum
REACH = 8  # Fourier bins
WORST_MISFIT = 0.12  # of the motion, both as root mean squares, beyond the noise


@dataclass(frozen=True, eq=False)
class Problem:
    """Samples in the units of `motion`. `level` holds the polynomials that the mean level is made of, orthonormal."""

    time: Floats
    values: Floats
    level: Floats
    sampler: motion.Sampler
    omega: float
    size: float

    @classmethod
    def of(cls, time: Floats, values: Floats, omega: float, size: float, level_degree: int) -> "Problem":
        """`omega` (rad/s) and `size` (in the unit of the values) are the references."""
        block = max(1, int(2 * math.pi / omega / np.median(np.diff(time)) / FINEST))
        time, values = block_means(time, block), block_means(values, block)
        level = np.linalg.qr(np.polynomial.legendre.legvander(2 * (time - time[0]) / np.ptp(time) - 1, level_degree))[0]
        return cls(time, values / size, level, motion.Sampler.at(omega * (time - time[0])), omega, size)

    @property
    def block(self) -> int:
        """Samples in a twelfth of a cycle."""
        return max(1, int(2 * math.pi / self.omega / np.median(np.diff(self.time)) / COARSE))

    def levelled(self, columns: Floats) -> Floats:
        """Less the best mean level, which is thereby fitted without being a parameter."""
        return np.asarray(columns - self.level @ (self.level.T @ columns))

    def state(self, parameters: Floats) -> "State | None":
        nodes = motion.integrate(parameters, self.sampler.steps)
        return (
            None
            if nodes is None
            else State(parameters, nodes, self.levelled(self.values - self.sampler.matrix @ nodes))
        )

    def jacobian(self, state: "State") -> Floats:
        return self.levelled(self.sampler.matrix @ motion.sensitivities(state.parameters, state.nodes))

    def spread(self, jacobian: Floats, residuals: Floats) -> Spread:
        """The Jacobian is smooth, so block means hold all that matters of both."""
        blocks = len(residuals) // self.block
        coarse = (
            np.column_stack([jacobian, self.level])[: blocks * self.block].reshape(blocks, self.block, -1).mean(axis=1)
        )
        covariance, freedom = sandwich_covariance(coarse, block_means(residuals, self.block), REACH)
        return Spread(covariance[: jacobian.shape[1], : jacobian.shape[1]], freedom)

    def scales(self, to_si: float) -> Floats:
        """What p0, p1 and p2 are multiplied by to be δ, β and γ."""
        size = self.size * to_si
        return np.array([self.omega / 2, 1 / size, 1 / (self.omega * size**2)])


@dataclass(frozen=True, eq=False)
class State:
    parameters: Floats
    nodes: Floats
    residuals: Floats

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)


def gauss_newton_step(jacobian: Floats, residuals: Floats) -> Floats:
    return np.asarray(np.linalg.lstsq(jacobian.T @ jacobian, jacobian.T @ residuals, rcond=1e-13)[0])


def solve(problem: Problem, parameters: Floats, free: list[int]) -> tuple[State, Floats] | None:
    """Least squares in the `free` parameters, and the whole Jacobian there; None if it does not converge."""
    state = problem.state(parameters)
    for _ in range(30):
        if state is None:
            return None
        jacobian = problem.jacobian(state)
        step = np.zeros(motion.PARAMETERS)
        step[free] = gauss_newton_step(jacobian[:, free], state.residuals)
        # Converged when the step is a small part of a standard error.
        if np.sum((jacobian @ step) ** 2) < (0.01 * state.cost + 1e-10) / len(state.residuals) * problem.block:
            return state, jacobian
        trials = (problem.state(state.parameters + step / 2**halvings) for halvings in range(8))
        better = next((trial for trial in trials if trial and trial.cost < state.cost), None)
        if better is None:
            return state, jacobian
        state = better
    return None


@dataclass(frozen=True, eq=False)
class EquationFit:
    """`residuals` and `fitted` are at `problem.time`, in the run's unit. `fault` says why the fit is not to be used."""

    law: Law
    problem: Problem
    parameters: Floats
    fitted: Floats
    residuals: Floats
    misfit: float
    fault: str

    @property
    def prediction_limit(self) -> float:
        return student(self.law.confidence, len(self.residuals) - motion.PARAMETERS) * rms(self.residuals)

    def to_dict(self) -> dict[str, Any]:
        return law_dict(self.law) | {"residual_std": rms(self.residuals), "sound": not self.fault}


def law_dict(law: Law) -> dict[str, Any]:
    names = {"delta": DELTA, "beta": BETA, "gamma": GAMMA, "omega": OMEGA, "k3": K3}
    return {"model": law.model} | {name: estimate_dict(law.term(index)) for name, index in names.items()}


def fit_equation(
    problem: Problem, start: Floats, damping: str, most: int, to_si: float, confidence: float
) -> EquationFit | None:
    """From the parameters `start`. `most` is the highest degree of damping that so many cycles can show."""
    degree = min(1 if damping == "auto" else DAMPING_MODELS.index(damping), most)
    free = [0, 1, STIFFNESS, *range(LINEAR, LINEAR + degree + 1), *[HARDENING] * (most > 0)]
    solution = solve(problem, np.where(np.isin(np.arange(motion.PARAMETERS), free), start, 0), free)
    if solution and most > 0:
        doubtful = [HARDENING, *([CUBIC] * (most > 1) + [QUADRATIC] if damping == "auto" else [])]
        wanted, parameters = _supported(problem, *solution, free, doubtful)
        if set(wanted) != set(free):
            solution, free = solve(problem, parameters, wanted), wanted
    if solution is None:
        return None
    state, jacobian = solution
    law = _law(problem, state.parameters, free, problem.spread(jacobian[:, free], state.residuals), to_si, confidence)
    slow = block_means(state.residuals, problem.block)
    noise = rms(np.diff(slow, 4)) / 70**0.5 if len(slow) > 8 else 0.0
    misfit = math.sqrt(max(rms(slow) ** 2 - 3 * noise**2, 0)) / rms(problem.levelled(problem.values))
    smallest = math.hypot(*state.nodes[-2:])
    is_damped = (
        min(ratio(law.values, share * problem.size * to_si) for share in np.linspace(max(smallest, 0.1), 1, 9)) > 0
    )
    fault = (
        f"it misses the record by {misfit:.0%}"
        if misfit > WORST_MISFIT
        else ""
        if is_damped
        else "its damping is not positive"
    )
    residuals = state.residuals * problem.size
    return EquationFit(
        law, problem, state.parameters, problem.values * problem.size - residuals, residuals, misfit, fault
    )


def _supported(
    problem: Problem, state: State, jacobian: Floats, free: list[int], doubtful: list[int]
) -> tuple[list[int], Floats]:
    """The terms that the data support, and a start for them. Each model is tried by one linear step from this fit."""
    terms = sorted({*free, *doubtful})

    def stepped() -> tuple[Floats, Floats]:
        dropped = np.where(np.isin(np.arange(motion.PARAMETERS), terms), 0, state.parameters)
        residuals, parameters = state.residuals + jacobian @ dropped, state.parameters - dropped
        step = gauss_newton_step(jacobian[:, terms], residuals)
        parameters[terms] += step
        return parameters, residuals - jacobian[:, terms] @ step

    parameters, residuals = stepped()
    spread = problem.spread(jacobian[:, terms], residuals)
    for term in doubtful:
        place = terms.index(term)
        is_real = abs(parameters[term]) > student(EVIDENCE[term], spread.freedom) * math.sqrt(
            max(spread.covariance[place, place], 0)
        )
        # On a noise-free record any trace of a term is significant, so it must also matter.
        matters = abs(parameters[term]) > (
            1e-4 if term == HARDENING else 0.01 * np.abs(parameters[LINEAR : CUBIC + 1]).sum()
        )
        if not (is_real and matters) and not (term == QUADRATIC and CUBIC in terms):
            terms.remove(term)
            parameters, residuals = stepped()
            spread = problem.spread(jacobian[:, terms], residuals)
    return terms, parameters


def physical(problem: Problem, parameters: Floats, to_si: float) -> tuple[Floats, Floats]:
    """δ, β, γ, ω and k3, and their derivatives by the parameters."""
    stiffness, size = max(1 + parameters[STIFFNESS], 1e-9), problem.size * to_si
    omega, k3 = problem.omega * math.sqrt(stiffness), parameters[HARDENING] / (stiffness * size**2)
    gradient = np.zeros((5, motion.PARAMETERS))
    gradient[[DELTA, BETA, GAMMA], [LINEAR, QUADRATIC, CUBIC]] = problem.scales(to_si)
    gradient[OMEGA, STIFFNESS] = omega / (2 * stiffness)
    gradient[K3, [STIFFNESS, HARDENING]] = -k3 / stiffness, 1 / (stiffness * size**2)
    return np.array([*parameters[LINEAR : CUBIC + 1] * problem.scales(to_si), omega, k3]), gradient


def _law(problem: Problem, parameters: Floats, free: list[int], spread: Spread, to_si: float, confidence: float) -> Law:
    values, gradient = physical(problem, parameters, to_si)
    spread = replace(spread, covariance=gradient[:, free] @ spread.covariance @ gradient[:, free].T)
    return Law(values, (spread,), max(term for term in free if LINEAR <= term <= CUBIC) - LINEAR, to_si, confidence)
