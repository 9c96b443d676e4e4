"""The equation fit's samples and its starting point, from the closed form that found the decay."""

import math
from dataclasses import replace

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay.find import envelope as closed_form
from analysis.decay.find.free_decay import VISIBLE, FreeDecay
from analysis.decay.fit.decrement import HalfCycles
from analysis.decay.fit.equation import motion
from analysis.decay.fit.equation.fitted import EquationFit, fit_equation
from analysis.decay.fit.equation.problem import Problem
from analysis.decay.fit.equation.terms import Terms
from analysis.decay.settings import DecaySettings


def equation_of(
    decay: FreeDecay, points: HalfCycles, settings: DecaySettings, to_si: float, *, after_first_swing: bool
) -> EquationFit | None:
    """Fit the equation to a decay, but for the half cycles that the user excluded. Returns None if that fails."""
    stretch, fit = decay.stretch, decay.stretch.fit
    time, values = fit.grid.samples.part(decay.start, decay.end)
    excluded = points.holding(settings.excluded)
    kept = ~((points.start[excluded, None] <= time) & (time < points.end[excluded, None])).any(axis=0)
    if kept.sum() < 8 or np.ptp(time[kept]) < stretch.half_period / 2:
        return None
    omega = math.pi / stretch.half_period
    # The fit starts later than the closed form if the first swing is left out.
    envelope = fit.envelope[max(int(fit.grid.index_of(decay.start)) - fit.first, 0) :]
    if not envelope.any():
        return None
    size = float(envelope[0]) * fit.grid.size
    problem = Problem.of(time[kept], values[kept], omega, size, max(decay.baseline.degree, 1))
    problem = replace(problem, after_first_swing=after_first_swing)
    visible = np.sum(envelope > VISIBLE * fit.envelope[0]) / closed_form.BINS * fit.grid.half_period
    # Each term takes samples as well as cycles.
    terms = Terms.of(settings, min(visible / stretch.half_period, problem.filled.sum() / 4))
    try:
        start = _start(decay, problem, terms)
        return fit_equation(problem, start, terms, decay.amplitude_range, to_si=to_si, confidence=settings.confidence)
    except np.linalg.LinAlgError:
        return None


def _start(decay: FreeDecay, problem: Problem, terms: Terms) -> Floats:
    """The law whose averages over a cycle give the closed form's loss and frequency, and its state at the origin."""
    fit = decay.stretch.fit
    envelope, phase = fit.own_curve
    angles = problem.omega * (fit.grid.bins(fit.first, fit.stop).time - problem.origin)
    size = envelope * fit.grid.size / problem.size
    loss, pace = -np.gradient(size, angles), np.gradient(phase, angles)
    parameters, moving = np.zeros(motion.PARAMETERS), size > 0
    losses = {
        motion.LINEAR: size / 2,
        motion.QUADRATIC: 4 / (3 * math.pi) * size**2,
        motion.FRICTION: 2 / math.pi * moving,
    }
    restoring = {motion.STIFFNESS: size, motion.HARDENING: 0.75 * size**3, motion.QUINTIC: 0.625 * size**5}
    for averages, wanted in ((losses, loss), (restoring, (pace**2 - 1) * size + loss**2 / np.maximum(size, 0.1))):
        free = [term for term in averages if term in terms.every]
        design = np.column_stack([averages[term] for term in free]) * np.sqrt(size)[:, None]
        parameters[free] = np.linalg.lstsq(design, wanted * np.sqrt(size), rcond=None)[0]
    first = min(int(angles.searchsorted(0)), len(angles) - 1)
    height, turn = size[first] + loss[first] * angles[first], phase[first] - pace[first] * angles[first]
    parameters[:2] = height * math.cos(turn), -loss[first] * math.cos(turn) - height * pace[first] * math.sin(turn)
    return parameters
