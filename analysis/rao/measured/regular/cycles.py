"""A regular signal, cycle by cycle."""

import math

import numpy as np

from analysis.core.arrays import Floats
from analysis.stats.harmonic import Complexes

Signal = tuple[Floats, Floats]
FEWEST_CYCLES, ENOUGH_CYCLES = 3, 6
COVERED = 0.5  # of the determinant of a whole cycle; it is what remains when a third of the cycle is lost


def per_cycle(signal: Signal, omega: float, start: float, end: float) -> Complexes:
    """Return the first harmonic of each whole cycle, as c in Re(c exp(i ω (t − start))), or NaN if it is too gappy."""
    return fit_each_cycle(signal, omega, start, end)[0]


def fit_each_cycle(signal: Signal, omega: float, start: float, end: float) -> tuple[Complexes, Floats]:
    """Return the first harmonic and the mean of each whole cycle of `omega` (rad/s) from `start` to `end` (s).

    Both are NaN for a cycle that has lost too long a stretch of its samples. Scattered drop-outs do no harm.
    """
    period = 2 * math.pi / omega
    count = max(int((end - start) / period + 1e-6), 0)
    part = slice(*signal[0].searchsorted([start - 1e-9 * period, start + (count - 1e-9) * period]))
    progress, values = (signal[0][part] - start) / period, signal[1][part]
    cycle = np.clip(np.floor(progress + 1e-9).astype(int), 0, count - 1)
    harmonics, means = np.full(count, np.nan + 0j), np.full(count, np.nan)
    if not len(values):
        return harmonics, means

    samples = np.bincount(cycle, minlength=count)
    filled = np.flatnonzero(samples)
    firsts = (np.cumsum(samples) - samples)[filled]
    basis = np.array([np.cos(2 * math.pi * progress), np.sin(2 * math.pi * progress), np.ones(len(progress))])
    normal = np.add.reduceat(basis[:, None] * basis, firsts, axis=-1).T
    # The determinant is n³ / 4 for samples spread evenly round the cycle, and falls as they bunch.
    is_covered = np.linalg.det(normal) > COVERED * samples[filled] ** 3.0 / 4
    covered = filled[is_covered]
    if not len(covered):
        return harmonics, means

    def fitted(values: Floats) -> Floats:
        sums = np.add.reduceat(basis * values, firsts, axis=-1).T
        return np.asarray(np.linalg.solve(normal[is_covered], sums[is_covered, :, None])[..., 0].T, float)

    # Within one cycle, drift cannot be told from the harmonic; the means of the cycles show it.
    means[covered] = fitted(values)[2]
    cosine, sine, _ = fitted(values - np.interp(progress, covered + 0.5, means[covered]))
    harmonics[covered] = cosine - 1j * sine
    return harmonics, means
