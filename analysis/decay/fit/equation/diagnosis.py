"""What a fit with every term leaves unexplained, and what can be done about it.

A disturbance is modelled if its shape accounts for the trouble. Failing that, the clean stretch before it is used.
Failing that, it is left to widen the intervals.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import Mask, block_means, rms, runs
from analysis.decay.find.envelope import FAINT, level_degree
from analysis.decay.fit.equation.coupled import two_modes
from analysis.decay.fit.equation.disturbances import FEWEST_CYCLES, Disturbance, Suspect, explains, suspects
from analysis.decay.fit.equation.motion import CUBIC, STEPS
from analysis.decay.fit.equation.noise import Noise, noise_in
from analysis.decay.fit.equation.problem import Problem, Trajectory, solve
from analysis.decay.fit.equation.terms import Terms

ROUGH = 0.03  # a misfit beyond which the law is only a guide to the motion
CREEP = 1.25  # the factor by which a further degree of the level must lessen the sum of squares
UPSET = 6.0  # a row's miss over the usual one on both sides
CLEAN_SPAN = 0.8  # of the amplitudes, which a clean stretch must cover to be used alone
MOST_MODELLED = 2
SHORT_WIDENING = 2.0


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """The `fit` with every term, after the remedies. `upsets` are the times (s) of passing ones, which are left out.

    `others` were seen but not `modelled`. `widening` is a factor on every interval. If only a clean first part
    is fitted, `whole` is the fit to all of the decay.
    """

    fit: Trajectory
    noise: Noise
    upsets: tuple[float, ...]
    modelled: tuple[Suspect, ...] = ()
    others: tuple[Disturbance, ...] = ()
    widening: float = 1.0
    whole: Trajectory | None = None


def diagnose(fit: Trajectory, terms: Terms) -> Diagnosis:
    fit = _with_creep(fit, terms)
    upset, problem = _upset_rows(fit), fit.problem
    upsets = tuple(problem.time_of(float(problem.angles[(first + stop) // 2])) for first, stop in runs(upset))
    if upsets:
        fit = _again(fit, problem.keeping(~upset), terms)
    diagnosis, unproven = _with_suspects(Diagnosis(fit, noise_in(fit), upsets), terms)
    # Two linear modes can imitate a nonlinear decay among small waves, so they are tried only if those fall short.
    if diagnosis.noise.excess or diagnosis.fit.misfit > ROUGH / 3:
        uncoupled, modes = _uncoupled(fit, terms)
        if modes:
            diagnosis, unproven = _with_suspects(Diagnosis(uncoupled, noise_in(uncoupled), upsets, modes), terms)
    return _with_excess(diagnosis, unproven, terms) if diagnosis.noise.excess else _with_misfit(diagnosis)


def _with_suspects(diagnosis: Diagnosis, terms: Terms) -> tuple[Diagnosis, list[Suspect]]:
    """Model each disturbance that accounts for the trouble. Also returns the suspects that remain unproven."""
    while len(diagnosis.modelled) < MOST_MODELLED:
        unproven = suspects(diagnosis.fit, terms, diagnosis.noise)
        if not unproven:
            break
        likeliest = unproven[0]
        is_second_near = likeliest.is_near and any(each.is_near for each in diagnosis.modelled)
        if is_second_near or not explains(diagnosis.fit, likeliest, diagnosis.noise):
            return diagnosis, unproven
        fit = _again(diagnosis.fit, diagnosis.fit.problem.allowing(likeliest.columns), terms)
        diagnosis = replace(diagnosis, fit=fit, noise=noise_in(fit), modelled=(*diagnosis.modelled, likeliest))
    return diagnosis, []


def _again(fit: Trajectory, problem: Problem, terms: Terms) -> Trajectory:
    return solve(problem, fit.parameters, terms.every, [CUBIC] * (CUBIC in terms.doubtful)) or fit.within(problem)


def _with_creep(fit: Trajectory, terms: Terms) -> Trajectory:
    """With a freer level, if each further degree takes a good part off the residuals. A few peaks cannot show it."""
    problem = fit.problem
    highest = max(level_degree(2 * problem.cycles), min(int(1.2 * problem.cycles), 4))
    if highest <= problem.level_degree or fit.misfit < ROUGH / 3:
        return fit
    further = replace(problem, level_degree=highest).level[:, problem.level_degree + 1 :]
    gains = np.cumsum((np.linalg.qr(fit.unexplained(further))[0].T @ fit.residuals) ** 2)
    added = int(np.argmin((fit.residuals @ fit.residuals - np.append(0, gains)) * CREEP ** np.arange(len(gains) + 1)))
    return _again(fit, replace(problem, level_degree=problem.level_degree + added), terms) if added else fit


def _upset_rows(fit: Trajectory) -> Mask:
    """The rows of a passing upset, such as a bump on the sensor: they miss by far more than those on both sides."""
    half, sizes, upset = STEPS // 2, np.abs(fit.residuals), np.zeros(fit.problem.rows, bool)
    if fit.problem.cycles < 3 or sizes.max() < ROUGH / 3:
        return upset
    around = np.sqrt(np.pad(block_means(sizes**2, half), 4, mode="reflect"))
    cells = len(around) - 8
    before, after = (np.median([around[4 + side * n :][:cells] for n in (2, 3, 4)], axis=0) for side in (-1, 1))
    usual = np.maximum(np.maximum(before, after), np.median(around))
    upset[: cells * half] = sizes[: cells * half] > np.repeat(np.maximum(UPSET * usual, ROUGH / 3), half)
    upset[:STEPS] = False  # that is the release's own
    return np.asarray(np.convolve(upset, np.ones(5), "same") > 0)


def _uncoupled(fit: Trajectory, terms: Terms) -> tuple[Trajectory, tuple[Suspect, ...]]:
    """A poor fit is tried again beside a large second mode, which must then explain nearly all that it missed."""
    if fit.misfit > ROUGH and (modes := two_modes(fit.problem)):
        start, second = modes
        problem = fit.problem.allowing(second.columns)
        linear = solve(problem, start, terms.certain)
        if linear and (better := _again(linear, problem, terms)).misfit < min(fit.misfit / 8, ROUGH / 3):
            return better, (second,)
    return fit, ()


def _with_misfit(found: Diagnosis) -> Diagnosis:
    """A few cycles have no spectrum in which a misfit could stand out, or from which to judge its effect."""
    fit = found.fit
    if fit.misfit < ROUGH or fit.problem.cycles > 2 * FEWEST_CYCLES:
        return found
    seen = Disturbance("unknown", fit.problem.origin, math.sqrt(2) * rms(fit.residuals) * fit.problem.size)
    return replace(found, others=(seen,), widening=SHORT_WIDENING)


def _with_excess(found: Diagnosis, unproven: list[Suspect], terms: Terms) -> Diagnosis:
    problem, noise = found.fit.problem, found.noise
    size = math.sqrt(2 * noise.excess / problem.filled.sum()) * float(problem.size)
    if clean := _clean_start(found.fit):
        fit = _again(found.fit, clean, terms)
        is_over = math.hypot(*fit.states[-2:]) < FAINT  # how the last of the motion stops is no matter
        onset = Disturbance("onset", float(clean.time[-1]), size)
        return replace(found, fit=fit, noise=noise_in(fit), others=() if is_over else (onset,), whole=found.fit)
    likely = (each.disturbance for each in unproven if each.is_near and each.gain * noise.variance > noise.excess / 2)
    return replace(found, others=(next(likely, Disturbance("unknown", problem.origin, size)),))


def _clean_start(fit: Trajectory) -> Problem | None:
    """The longest first part with no excess, less a cycle, if it still spans most of the amplitudes."""
    problem, rows = fit.problem, np.arange(fit.problem.rows)
    envelope = np.hypot(fit.states[: 2 * problem.rows : 2], fit.states[1 : 2 * problem.rows : 2])
    spanned = int(np.argmax(envelope < envelope[0] - CLEAN_SPAN * np.ptp(envelope)))
    clean, low, high = None, max(spanned, FEWEST_CYCLES * STEPS) + STEPS, float(problem.rows)
    trial = low
    while high - low > STEPS and problem.filled[: int(trial) - STEPS].sum() > 2 * STEPS:
        if noise_in(fit.within(problem.keeping(rows < trial))).excess:
            high = trial
        else:
            clean = low = trial
        trial = (low + high) / 2
    return None if clean is None else problem.keeping(rows < clean - STEPS)
