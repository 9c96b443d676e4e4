"""The equation fit's samples and starting point, from what the peaks gave."""

import math

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.samples import Samples
from analysis.decay.fit.cosine import CosineFit
from analysis.decay.fit.decrement import FEWEST_POINTS, HalfCycles
from analysis.decay.fit.equation import EquationFit, Problem, fit_equation
from analysis.decay.settings import DecaySettings


def equation_of(
    trace: Samples, decay: FreeDecay, points: HalfCycles, cosine: CosineFit, settings: DecaySettings, to_si: float
) -> EquationFit | None:
    """The samples of half cycles that the user excluded are left out here too."""
    time, values = trace.part(decay.start, decay.end)
    excluded = points.holding(settings.excluded)
    kept = ~((points.start[excluded, None] <= time) & (time < points.end[excluded, None])).any(axis=0)
    size, omega = float(decay.amplitudes[0]), math.pi / decay.peaks.half_period
    problem = Problem.of(time[kept], values[kept], omega, size, max(decay.baseline.degree, 1))
    most = max(degree for degree, fewest in enumerate(FEWEST_POINTS) if len(points) >= fewest or degree == 0)
    start = _start(decay, points, cosine, problem, most)
    try:
        return fit_equation(problem, start, settings.damping, most, to_si, settings.confidence)
    except (OverflowError, np.linalg.LinAlgError):
        return None


def _start(decay: FreeDecay, points: HalfCycles, cosine: CosineFit, problem: Problem, most: int) -> Floats:
    """The state from the first peak that has samples, damping from the decrements, restoring from the backbone."""
    size, omega, eta = problem.size, problem.omega, cosine.eta.value
    linear, quadratic, stiffness, hardening = 2 * eta, 0.0, eta**2, 0.0
    if most:
        share = points.amplitude / size
        slope, constant = np.polyfit(share, points.decrement, 1, w=share)
        linear, quadratic = 2 * constant, 3 * math.pi / 4 * slope
        squares = (math.pi / (points.end - points.start) / omega) ** 2 * (1 + points.decrement**2) - 1
        hardening, stiffness = np.polyfit(0.75 * share**2, squares, 1, w=share)
    peak = int(np.argmin(np.where(decay.peaks.found, np.abs(decay.peaks.time - problem.time[0]), np.inf)))
    height = (decay.peaks.value[peak] - float(decay.baseline(decay.peaks.time[peak : peak + 1])[0])) / size
    lead = omega * (problem.time[0] - decay.peaks.time[peak])
    return np.array([height * math.cos(lead), -height * math.sin(lead), linear, quadratic, 0, stiffness, hardening])
