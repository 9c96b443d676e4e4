"""Two coupled modes of comparable size, as a moored platform has. One equation alone would bend itself to the beats."""

import math

import numpy as np

from analysis.core.arrays import Floats, block_means
from analysis.decay.fit.equation.disturbances import Suspect, described
from analysis.decay.fit.equation.motion import LINEAR, PARAMETERS, STEP, STIFFNESS
from analysis.decay.fit.equation.problem import Problem

BLOCK = 2  # rows in a point: ten points in a cycle show a mode up to five times as quick
MOST_POINTS = 300


def two_modes(problem: Problem) -> tuple[Floats, Suspect] | None:
    """By the matrix pencil: the parameters of the mode with more energy, and the other as a disturbance."""
    angles = STEP * (np.arange(problem.rows) + 0.5)
    rows = np.interp(
        angles, problem.angles[problem.filled], (problem.observed / (problem.weights + 1e-300))[problem.filled]
    )
    angles, points = (block_means(each, BLOCK)[:MOST_POINTS] for each in (angles, rows))
    if len(points) < 30:
        return None
    windows = np.lib.stride_tricks.sliding_window_view(points, min(len(points) // 3, 40))
    shapes = np.linalg.svd(windows - points.mean(), full_matrices=False)[2][:5].T  # two pairs, and the level
    factors = np.linalg.eigvals(np.linalg.lstsq(shapes[:-1], shapes[1:], rcond=None)[0])
    poles = np.log(factors[factors.imag > 0]) / (BLOCK * STEP)
    if len(poles) < 2 or poles.real.max() > 0.01:
        return None
    waves = np.exp(np.outer(angles, poles))
    fitted = np.linalg.lstsq(np.column_stack([waves.real, -waves.imag, np.ones(len(points))]), points, rcond=None)[0]
    sizes = fitted[:2] + 1j * fitted[2:4]
    second, main = np.argsort(np.sum(np.abs(waves * sizes) ** 2, axis=0))
    start = np.zeros(PARAMETERS)
    start[:2] = sizes[main].real, (sizes[main] * poles[main]).real
    start[[LINEAR, STIFFNESS]] = -2 * poles[main].real, abs(poles[main]) ** 2 - 1
    wave = np.exp(poles[second] * problem.angles) * problem.weights
    columns = np.column_stack([wave.real, wave.imag, wave.real * problem.angles, wave.imag * problem.angles])
    motion = (sizes[second] * wave).real
    mode = described(problem, "mode", np.array([poles[second].imag, poles[second].real]), motion)
    return start, Suspect(mode, columns, motion, math.inf, is_near=False)
