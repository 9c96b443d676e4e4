"""The equation of motion fitted to every sample of a decay."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, rms
from analysis.core.wording import percent
from analysis.decay.damping import law as physical
from analysis.decay.damping.law import Law, Spread
from analysis.decay.fit.equation.diagnosis import Diagnosis, diagnose
from analysis.decay.fit.equation.disturbances import Disturbance
from analysis.decay.fit.equation.motion import (
    CUBIC,
    FRICTION,
    GRIP,
    HARDENING,
    LINEAR,
    PARAMETERS,
    QUADRATIC,
    QUINTIC,
    STEPS,
    STIFFNESS,
)
from analysis.decay.fit.equation.noise import noise_in, stray_motions
from analysis.decay.fit.equation.problem import Problem, Trajectory, solve
from analysis.decay.fit.equation.terms import Terms, choose
from analysis.stats.correlated import sandwich_covariance
from analysis.stats.quantiles import student

REACH = 8  # Fourier bins over which the residuals' spectrum is averaged
WORST_MISFIT = 0.12
STRAY_FREEDOM = 6.0
DOUBT = 0.4  # of the correction for a disturbance, as a standard error: its shape is an idealisation


@dataclass(frozen=True, eq=False)
class EquationFit:
    """`residuals` and `fitted` are at `time` (s), in the run's unit. `fault` says why the fit is not to be used.

    `strays` are rows of the trajectory's problem that, each times a standard normal number, may be in it unseen.
    `upsets` are the times (s) of passing ones, whose samples were left out.
    """

    law: Law
    trajectory: Trajectory
    strays: Floats
    fitted: Floats
    residuals: Floats
    disturbances: tuple[Disturbance, ...]
    upsets: tuple[float, ...]
    fault: str

    @property
    def time(self) -> Floats:
        return self.trajectory.problem.time

    @property
    def has_grip(self) -> bool:
        """Whether the period shortens as the swing dies, as in a bearing that bends before it slips."""
        return bool(self.trajectory.parameters[GRIP])

    @property
    def prediction_limit(self) -> float:
        freedom = max(len(self.residuals) - len(self.trajectory.free), 1)
        return student(self.law.confidence, freedom) * rms(self.residuals)

    def to_dict(self) -> dict[str, Any]:
        return self.law.to_dict() | {"residual_std": rms(self.residuals), "sound": not self.fault}


def fit_equation(problem: Problem, start: Floats, terms: Terms, to_si: float, confidence: float) -> EquationFit | None:
    """From the parameters `start`. `to_si` turns the run's unit into radians or metres."""
    for tried in dict.fromkeys((terms, terms.without(CUBIC, QUINTIC, GRIP), terms.without(*terms.doubtful))):
        if full := solve(problem, _only(start, tried.every), tried.every, [CUBIC] * (CUBIC in tried.doubtful)):
            break
    else:
        return None
    found = diagnose(full, tried)
    fit = _with_supported_terms(found, tried)
    strays = _strays(fit, found)
    law = _law(fit, strays, found.widening, to_si, confidence)
    residuals = fit.sample_residuals * problem.size
    fitted = fit.problem.values * problem.size - residuals
    return EquationFit(law, fit, strays, fitted, residuals, found.disturbances, found.upsets, _fault(fit, law))


def _only(parameters: Floats, free: tuple[int, ...]) -> Floats:
    return np.where(np.isin(np.arange(PARAMETERS), free), parameters, 0)


def _with_supported_terms(found: Diagnosis, terms: Terms) -> Trajectory:
    """A term must do more than stray motions of the size that is seen could, or it would only absorb them."""
    fit, noise = found.fit, found.noise
    # A disturbance is modelled to first order only, and no term should be taken to mend that.
    blur = max(
        (0.1 * each.disturbance.size / fit.problem.size for each in found.modelled if not each.is_near), default=0
    )
    noise = replace(noise, variance=max(noise.variance, blur**2))
    choice = choose(fit, terms, noise, stray_motions(fit, noise.excess) if noise.excess else None, stray=True)
    positive = terms.positive(choice.free)
    if set(choice.free) == set(fit.free) and (fit.parameters[positive] >= 0).all():
        return fit
    start = choose(fit, Terms(choice.free, ()), noise).parameters if noise.excess else choice.parameters
    start[positive] = np.maximum(start[positive], 0)
    return solve(fit.problem, start, choice.free, positive) or fit


def _strays(fit: Trajectory, found: Diagnosis) -> Floats:
    """What the fit has taken for the decay's own motion may be this large."""
    columns, problem = [np.zeros((fit.problem.rows, 0))], fit.problem
    if found.noise.excess:
        columns.append(stray_motions(fit, max(noise_in(fit).excess, found.noise.excess)))
    if found.modelled:
        # Its part along the law, which the fit would have taken up: that is the correction.
        plain = fit.within(replace(problem, disturbances=None)).jacobian[:, fit.free]
        motion = sum(each.motion[: problem.rows] for each in found.modelled) * problem.filled
        columns.append(DOUBT * fit.jacobian[:, fit.free] @ np.linalg.lstsq(plain, motion, rcond=None)[0])
    return np.column_stack(columns)


def spread_of(problem: Problem, jacobian: Floats, residuals: Floats, strays: Floats) -> Spread:
    """Of the parameters along these columns: from the residuals' own spectrum, and from the `strays`."""
    design = np.column_stack([jacobian, problem.nuisance])[problem.filled]
    covariance, freedom = sandwich_covariance(design, residuals[problem.filled], REACH)
    shifts = np.linalg.lstsq(jacobian, strays, rcond=None)[0] if strays.size else np.zeros((jacobian.shape[1], 0))
    # The size of the strays rests on the few slow beats that the fit leaves of them.
    freedom = min(freedom, STRAY_FREEDOM) if strays.shape[1] > 1 else freedom
    return Spread(covariance[: len(shifts), : len(shifts)] + shifts @ shifts.T, freedom)


def to_physical(problem: Problem, parameters: Floats, to_si: float) -> tuple[Floats, Floats]:
    """The values of a `Law`, and their derivatives by the parameters."""
    stiffness, size = max(1 + parameters[STIFFNESS], 1e-9), problem.size * to_si
    gradient = np.zeros((physical.TERMS, PARAMETERS))
    gradient[physical.DELTA, LINEAR] = problem.omega / 2
    gradient[physical.BETA, QUADRATIC] = 1 / size
    gradient[physical.GAMMA, CUBIC] = 1 / (problem.omega * size**2)
    over_stiffness = [physical.K3, physical.K5, physical.FRICTION]
    gradient[over_stiffness, [HARDENING, QUINTIC, FRICTION]] = size ** np.array([-2, -4, 1]) / stiffness
    values = gradient @ parameters
    values[physical.OMEGA] = problem.omega * math.sqrt(stiffness)
    gradient[over_stiffness, STIFFNESS] = -values[over_stiffness] / stiffness
    gradient[physical.OMEGA, STIFFNESS] = values[physical.OMEGA] / (2 * stiffness)
    return values, gradient


def _law(fit: Trajectory, strays: Floats, widening: float, to_si: float, confidence: float) -> Law:
    spread = spread_of(fit.problem, fit.jacobian[:, fit.free], fit.residuals, strays)
    values, gradient = to_physical(fit.problem, fit.parameters, to_si)
    spread = replace(
        spread, covariance=widening**2 * gradient[:, fit.free] @ spread.covariance @ gradient[:, fit.free].T
    )
    degree = max(term for term in fit.free if LINEAR <= term <= CUBIC) - LINEAR
    return Law(values, (spread,), degree, to_si, confidence)


def _fault(fit: Trajectory, law: Law) -> str:
    # A short decay has no peaks to spare for another method.
    if fit.misfit > WORST_MISFIT and np.sum(np.abs(fit.states[::2]) > 0.1) > 2 * STEPS:
        return f"it misses the record by {percent(round(fit.misfit, 2))}"
    smallest = min(max(math.hypot(*fit.states[-2:]), 0.1), 1)
    amplitudes = np.linspace(smallest, 1, 9) * fit.problem.size * law.to_si
    return "" if min(physical.ratio(law.values, each) for each in amplitudes) > 0 else "its damping is not positive"
