"""The equation of motion fitted to every sample of a decay."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, rms
from analysis.core.wording import percent
from analysis.decay.damping import law as physical
from analysis.decay.damping.law import Law, Spread
from analysis.decay.find.envelope import FAINT
from analysis.decay.fit.equation.diagnosis import Diagnosis, diagnose
from analysis.decay.fit.equation.disturbances import FEWEST_CYCLES, Disturbance
from analysis.decay.fit.equation.importance import damping_ratios, relative_gradient, simplest_law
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
UNSEEN_WAVES = 0.15  # of waves that are modelled, as the standard error of a part that is resonant
LEAST_EFFECT = 0.02  # of the damping ratio: a disturbance that moves it by less does not matter
LEAST_DOUBT = 0.1  # of the damping ratio: a narrower allowance for an unknown disturbance is usual in a tank
JUDGED_AMPLITUDES = 9  # evenly spaced over the measured range


@dataclass(frozen=True, eq=False)
class EquationFit:
    """`residuals` and `fitted` are at `time` (s), in the run's unit. `fault` says why the fit is not to be used.

    The `disturbances` move the result. The `slight` ones do not, though the intervals allow for them too.
    `upsets` are the times (s) of passing ones, whose samples were left out.
    """

    law: Law
    trajectory: Trajectory
    fitted: Floats
    residuals: Floats
    disturbances: tuple[Disturbance, ...]
    slight: tuple[Disturbance, ...]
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


def fit_equation(
    problem: Problem, start: Floats, terms: Terms, measured: tuple[float, float], *, to_si: float, confidence: float
) -> EquationFit | None:
    """Fit the equation from the parameters `start`. Returns None if it does not converge.

    `measured` is the range of the peaks, in the run's unit. `to_si` turns that unit into radians or metres.
    """
    for tried in dict.fromkeys((terms, terms.without(CUBIC, QUINTIC, GRIP), terms.without(*terms.doubtful))):
        if full := solve(problem, _only(start, tried.every), tried.every, [CUBIC] * (CUBIC in tried.doubtful)):
            break
    else:
        return None
    diagnosis = diagnose(full, tried)
    rich = _with_supported_terms(diagnosis, tried)
    if GRIP in rich.free and (shorter := _before_sticking(rich, tried)):
        diagnosis = diagnose(shorter, tried)
        rich = _with_supported_terms(diagnosis, tried)
    noise_spread = _noise_spread(rich)
    spread = _with_strays(noise_spread, rich, diagnosis)
    amplitudes = _judged_amplitudes(rich, measured)
    fit = _with_important_terms(rich, tried, diagnosis, spread, amplitudes)
    law = _law(fit, rich, spread, to_si, confidence)

    middle = amplitudes[JUDGED_AMPLITUDES // 2 :][:1]
    noise_width = student(confidence, noise_spread.freedom) * float(_relative_errors(rich, noise_spread, middle)[0])
    whole_width = student(confidence, spread.freedom) * float(_relative_errors(rich, spread, middle)[0])
    seen = _with_effects(diagnosis, rich, middle, whole_width)
    residuals = fit.sample_residuals * problem.size
    return EquationFit(
        law=law,
        trajectory=fit,
        fitted=fit.problem.values * problem.size - residuals,
        residuals=residuals,
        disturbances=tuple(each for each in seen if _matters(each, noise_width)),
        slight=tuple(each for each in seen if not _matters(each, noise_width)),
        upsets=diagnosis.upsets,
        fault=_fault(rich, law),
    )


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


def _before_sticking(fit: Trajectory, terms: Terms) -> Trajectory | None:
    """Fit again without the faint swings, in which a bearing only bends. Returns None if there are hardly any.

    The law is a rough guide to those, and how many of them the window holds must not move the damping.
    """
    problem = fit.problem
    envelope = np.hypot(fit.states[: 2 * problem.rows : 2], fit.states[1 : 2 * problem.rows : 2])
    rows = int(np.argmax(envelope < FAINT))
    if rows < FEWEST_CYCLES * STEPS or rows > problem.rows - STEPS // 2:
        return None
    shorter = replace(problem, disturbances=None).keeping(np.arange(problem.rows) < rows)
    return solve(shorter, fit.parameters, terms.every, [CUBIC] if CUBIC in terms.doubtful else [])


def _judged_amplitudes(fit: Trajectory, measured: tuple[float, float]) -> Floats:
    """Spread amplitudes over those of the peaks that the fit covers, in multiples of the problem's size."""
    low, high = np.array(measured) / fit.problem.size
    last = math.hypot(*fit.states[-2:])
    return np.linspace(np.clip(last, max(low, 1e-3 * high), high), high, JUDGED_AMPLITUDES)


def _with_important_terms(
    rich: Trajectory, terms: Terms, diagnosis: Diagnosis, spread: Spread, amplitudes: Floats
) -> Trajectory:
    """Fit again without the terms that the data support but that change nothing."""
    choice = simplest_law(rich, terms, diagnosis, amplitudes, _relative_errors(rich, spread, amplitudes))
    if choice is None:
        return rich
    return solve(rich.problem, choice.parameters, choice.free, terms.positive(choice.free)) or rich


def _relative_errors(fit: Trajectory, spread: Spread, amplitudes: Floats) -> Floats:
    """Return the standard error of the damping ratio at each amplitude, over that ratio."""
    gradient = relative_gradient(fit, amplitudes)
    return np.asarray(np.sqrt(np.maximum(np.sum(gradient @ spread.covariance * gradient, axis=1), 0)))


def _correction(fit: Trajectory, motion: Floats) -> Floats:
    """Return the change in the free parameters had the fit taken this disturbance's motion for the decay's own."""
    problem = fit.problem
    plain = fit.within(replace(problem, disturbances=None)).jacobian[:, fit.free]
    return np.asarray(np.linalg.lstsq(plain, motion[: problem.rows] * problem.filled, rcond=None)[0])


def _with_effects(diagnosis: Diagnosis, fit: Trajectory, amplitude: Floats, half_width: float) -> list[Disturbance]:
    """List the disturbances, each with its effect at one amplitude, where the interval has this relative half-width."""
    seen = []
    for suspect in diagnosis.modelled:
        shift = relative_gradient(fit, amplitude)[0] @ _correction(fit, suspect.motion)
        seen.append(replace(suspect.disturbance, modelled=True, effect=abs(float(shift))))
    effect = half_width
    if diagnosis.whole is not None:
        whole = damping_ratios(diagnosis.whole.parameters, amplitude)[0]
        clean = damping_ratios(fit.parameters, amplitude)[0]
        effect = abs(float(whole - clean)) / max(abs(float(clean)), 1e-9)
    return seen + [replace(each, effect=effect) for each in diagnosis.others]


def _matters(disturbance: Disturbance, noise_width: float) -> bool:
    """Decide whether a disturbance moves the result, whose interval from noise alone has this relative half-width."""
    if disturbance.modelled or disturbance.kind == "onset":
        return disturbance.effect > max(LEAST_EFFECT, noise_width)
    return disturbance.effect > LEAST_DOUBT


def _noise_spread(fit: Trajectory) -> Spread:
    """Return the spread of the free parameters that the residuals' own spectrum gives."""
    problem, count = fit.problem, len(fit.free)
    design = np.column_stack([fit.jacobian[:, fit.free], problem.nuisance])[problem.filled]
    covariance, freedom = sandwich_covariance(design, fit.residuals[problem.filled], REACH)
    return Spread(covariance[:count, :count], freedom)


def _with_strays(spread: Spread, fit: Trajectory, diagnosis: Diagnosis) -> Spread:
    """Widen the spread of the free parameters by what the fit may have taken for the decay's own motion."""
    covariance, freedom = spread.covariance, spread.freedom
    if diagnosis.noise.excess:
        strays = stray_motions(fit, max(noise_in(fit).excess, diagnosis.noise.excess))
        shifts = np.linalg.lstsq(fit.jacobian[:, fit.free], strays, rcond=None)[0]
        covariance = covariance + shifts @ shifts.T
        # The size of the strays rests on the few slow beats that the fit leaves of them.
        freedom = min(freedom, STRAY_FREEDOM)
    if diagnosis.modelled:
        motion = np.sum([each.motion[: fit.problem.rows] for each in diagnosis.modelled], axis=0)
        doubt = DOUBT * _correction(fit, motion)
        covariance = covariance + np.outer(doubt, doubt)
    for suspect in diagnosis.modelled:
        if suspect.is_near and suspect.disturbance.kind == "waves":
            # Waves at the very roll frequency leave no trace but in the damping, and a tank's are never of one period.
            doubt = np.zeros(len(fit.free))
            doubt[fit.free.index(LINEAR)] = UNSEEN_WAVES * _resonant_damping(fit, suspect.disturbance)
            covariance = covariance + np.outer(doubt, doubt)
    return Spread(diagnosis.widening**2 * covariance, freedom)


def _resonant_damping(fit: Trajectory, waves: Disturbance) -> float:
    """Return the linear damping that resonant waves of this size would imitate at half of the first amplitude."""
    half = 0.5
    return 2 * float(damping_ratios(fit.parameters, np.array([half]))[0]) * waves.size / (half * fit.problem.size)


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


def _law(fit: Trajectory, rich: Trajectory, spread: Spread, to_si: float, confidence: float) -> Law:
    """Return the law of `fit`, with the intervals of the `rich` one, whose free parameters have this `spread`."""
    rich_values, gradient = to_physical(rich.problem, rich.parameters, to_si)
    gradient = gradient[:, rich.free]
    spreads = (Spread(gradient @ spread.covariance @ gradient.T, spread.freedom),)
    degree = max(term for term in fit.free if LINEAR <= term <= CUBIC) - LINEAR
    if fit is rich:
        return Law(rich_values, spreads, degree, to_si, confidence)
    values = to_physical(fit.problem, fit.parameters, to_si)[0]
    return Law(values, spreads, degree, to_si, confidence, richer=rich_values)


def _fault(fit: Trajectory, law: Law) -> str:
    # A short decay has no peaks to spare for another method.
    if fit.misfit > WORST_MISFIT and np.sum(np.abs(fit.states[::2]) > 0.1) > 2 * STEPS:
        return f"it misses the record by {percent(round(fit.misfit, 2))}"
    smallest = min(max(math.hypot(*fit.states[-2:]), 0.1), 1)
    amplitudes = np.linspace(smallest, 1, 9) * fit.problem.size * law.to_si
    return "" if min(physical.ratio(law.values, each) for each in amplitudes) > 0 else "its damping is not positive"
