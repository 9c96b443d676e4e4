"""Parting a fit's residuals into noise and what the law leaves out.

Noise has a smooth spectrum. An echo or a wave near the roll frequency stands out of it there, which is also the only
place where either can mislead the fit.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.decay.fit.equation.motion import STEPS
from analysis.decay.fit.equation.problem import Problem, Trajectory

BAND = 0.25  # of the roll frequency, to either side
FLOOR = 4e-4  # of the first amplitude, in a row: the integration's own error would show below this
FALSE_ALARMS = 0.003
MOST_PUSHES = 16
_CORRELATIONS = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.96])[:, None]


@dataclass(frozen=True)
class Noise:
    """`variance` is that of a white noise as strong, near the roll frequency, as the real one; it has `freedom`.

    `excess` is the sum of squares near that frequency beyond what it explains, or zero if chance could give that.
    """

    variance: float
    freedom: float
    excess: float


def noise_in(fit: Trajectory) -> Noise:
    return noise_of(fit.problem, fit.unexplained(fit.residuals), fit.basis)


def noise_of(problem: Problem, residuals: Floats, basis: Floats) -> Noise:
    """`basis` has orthonormal columns for what the fit took up, which includes the noise that lay along them."""
    spectra = np.abs(scipy.fft.rfft(np.column_stack([residuals, basis]), axis=0, norm="ortho")) ** 2
    power, left = spectra[:, 0], np.maximum(problem.filled.mean() - spectra[:, 1:].sum(axis=1), 0)
    tuning = np.arange(len(power)) / problem.cycles
    is_near = np.abs(tuning - 1) <= max(BAND, 1 / problem.cycles)
    is_flank = ~is_near & (tuning > 0.3) & (tuning < 6) & (left > 0.3 * problem.filled.mean())
    if not is_flank.any():
        return Noise(max(float(np.mean(residuals**2)), FLOOR**2), 1, 0)
    # Whittle's fit of a first-order autoregression to the flanks.
    shapes = 1 / (
        1 + _CORRELATIONS**2 - 2 * _CORRELATIONS * np.cos(2 * math.pi / STEPS * np.append(tuning[is_flank], 1))
    )
    scales = np.mean(power[is_flank] / left[is_flank] / shapes[:, :-1], axis=1) + 1e-300
    best = int(np.argmin(np.log(scales) + np.log(shapes[:, :-1]).mean(axis=1)))
    variance = max(float(scales[best] * shapes[best, -1]), FLOOR**2)
    # The level is carried from the flanks to the band, which leaves it about a third of their freedom.
    freedom, near, near_freedom = 0.7 * float(left[is_flank].sum()), 2 * power[is_near].sum(), 2 * left[is_near].sum()
    stands_out = near_freedom > 1 and (
        scipy.special.fdtrc(near_freedom, freedom, near / near_freedom / variance) < FALSE_ALARMS
    )
    return Noise(variance, max(freedom, 1), float(near - near_freedom * variance) if stands_out else 0.0)


def stray_motions(fit: Trajectory, excess: float) -> Floats:
    """Columns that, each times a standard normal number, would leave this excess in the fit's residuals.

    They are the responses to small moments at the roll frequency, in successive parts of the decay. That is what an
    unknown disturbance is taken to be. Such a moment lingers in the motion, so the fit mistakes much of it for damping.
    """
    rows = fit.problem.rows
    x, v = fit.states[: 2 * rows : 2], fit.states[1 : 2 * rows : 2]
    # An echo shrinks with the motion and a wave does not: these go as the root of the amplitude.
    carriers = np.array([x, v]) / np.sqrt(np.hypot(x, v) + 1e-9)
    parts = int(np.clip(2 * fit.problem.cycles, 2, MOST_PUSHES))
    within = np.arange(rows) * parts // rows == np.arange(parts)[:, None]
    kinds = [fit.problem.levelled(fit.response(within * carrier).T) for carrier in carriers]
    left = [fit.unexplained(columns) for columns in kinds]
    # Moments in phase with the heel only shift the phase, and those with the speed only the amplitude. A wandering
    # period must not cast doubt on the damping, so each kind takes the share of the excess that it can explain.
    seen = (
        np.array([np.sum((each @ np.linalg.lstsq(each, fit.residuals, rcond=1e-3)[0]) ** 2) for each in left]) + 1e-300
    )
    sizes = excess * seen / seen.sum() / [np.sum(each**2) + 1e-300 for each in left]
    return np.column_stack([columns * math.sqrt(size) for columns, size in zip(kinds, sizes, strict=True)])
