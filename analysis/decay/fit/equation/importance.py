"""Which terms and disturbances matter.

A good record has thousands of precise samples, so a statistical test finds every small departure from a law. Here each
is judged by what it does to the damping at the measured amplitudes. Parameters and amplitudes are as in `motion`.
"""

import math

import numpy as np

from analysis.core.arrays import Floats, Mask
from analysis.decay.damping.law import FRICTION_COMPLEXITY, SAME_DAMPING
from analysis.decay.fit.equation.diagnosis import Diagnosis
from analysis.decay.fit.equation.motion import (
    CUBIC,
    FRICTION,
    GRIP,
    HARDENING,
    LINEAR,
    PARAMETERS,
    QUADRATIC,
    QUINTIC,
    STIFFNESS,
)
from analysis.decay.fit.equation.problem import Trajectory
from analysis.decay.fit.equation.terms import Choice, Terms, choose, fit_laws

SAME_FREQUENCY = 5e-4  # relative: over twenty cycles, a law that is this far out slips by a hundredth of a cycle
SAME_AT_ENDS = 0.05  # relative, for damping at the largest and smallest amplitude, where any polynomial strays
CLEAR_FRICTION = 0.2  # of the damping at the middle amplitude: waves left in a tank can imitate less
_NUDGE = 1e-7


def damping_ratios(parameters: Floats, amplitudes: Floats) -> Floats:
    """Return the equivalent damping ratio at each amplitude, for one set of parameters or for rows of them."""
    terms = parameters.T[..., None]
    omega = np.sqrt(np.maximum(1 + terms[STIFFNESS], 1e-9))
    linear = terms[LINEAR] / (2 * omega)
    quadratic = 4 * terms[QUADRATIC] * amplitudes / (3 * math.pi)
    cubic = 3 * terms[CUBIC] * omega * amplitudes**2 / 8
    friction = 2 * terms[FRICTION] / (math.pi * amplitudes * omega**2)
    return np.asarray(linear + quadratic + cubic + friction)


def relative_gradient(fit: Trajectory, amplitudes: Floats) -> Floats:
    """Return the relative change in damping at each amplitude (rows) for a unit of each free parameter (columns)."""
    ratios = damping_ratios(fit.parameters, amplitudes)
    nudged = damping_ratios(fit.parameters + _NUDGE * np.eye(PARAMETERS)[list(fit.free)], amplitudes)
    return np.asarray((nudged - ratios) / _NUDGE / np.maximum(np.abs(ratios), 1e-9)).T


def _frequencies(parameters: Floats, amplitudes: Floats) -> Floats:
    """Return the undamped frequency at each amplitude, by the balance of the first harmonic."""
    terms = parameters.T[..., None]
    square = 1 + terms[STIFFNESS] + 0.75 * terms[HARDENING] * amplitudes**2 + 0.625 * terms[QUINTIC] * amplitudes**4
    return np.asarray(np.sqrt(np.maximum(square, 1e-9)))


def _complexity(free: Mask) -> Floats:
    """Add up the degrees of the damping and of the restoring, and friction's share, for each row of a mask."""
    damping_degree = np.maximum(free[..., QUADRATIC], 2 * free[..., CUBIC])
    restoring_degree = np.maximum(free[..., HARDENING], 2 * free[..., QUINTIC])
    return np.asarray(damping_degree + restoring_degree + FRICTION_COMPLEXITY * free[..., FRICTION])


def _has_slight_friction(fit: Trajectory, amplitude: float) -> bool:
    """Decide whether a law has friction that is only a small part of its damping at this amplitude."""
    if not fit.parameters[FRICTION] or fit.parameters[GRIP]:
        return False
    frictionless = fit.parameters.copy()
    frictionless[FRICTION] = 0
    with_friction, without = damping_ratios(np.array([fit.parameters, frictionless]), np.array([amplitude]))[:, 0]
    return bool(without > (1 - CLEAR_FRICTION) * with_friction)


def simplest_law(
    rich: Trajectory, terms: Terms, diagnosis: Diagnosis, amplitudes: Floats, errors: Floats
) -> Choice | None:
    """Find the simplest law that gives the damping and the frequency of the `rich` one at all these amplitudes.

    `errors` are the relative standard errors of the rich law's damping there: no law need come closer than those.
    Friction that may only imitate a disturbance is dropped too. Returns None if there is no simpler law.
    """
    noise = diagnosis.noise
    has_waves = bool(noise.excess) or any(each.is_near for each in diagnosis.modelled)
    if has_waves and FRICTION in terms.doubtful and _has_slight_friction(rich, float(np.median(amplitudes))):
        # Waves at the roll frequency exert a moment that does not shrink with the motion, just as friction does.
        return choose(rich, terms.without(FRICTION, GRIP), noise)
    laws = fit_laws(rich, terms, noise)
    damping_miss = np.abs(damping_ratios(laws.parameters, amplitudes) / damping_ratios(rich.parameters, amplitudes) - 1)
    frequency_miss = np.abs(_frequencies(laws.parameters, amplitudes) - _frequencies(rich.parameters, amplitudes))
    complexity = _complexity(laws.free)
    tolerance = np.maximum(SAME_DAMPING, errors)
    tolerance[[0, -1]] = np.maximum(SAME_AT_ENDS, errors[[0, -1]])
    is_candidate = (
        np.isfinite(laws.scores)
        & (complexity < _complexity(np.isin(np.arange(PARAMETERS), rich.free)))
        & (laws.free[:, GRIP] == (GRIP in rich.free))
        & (damping_miss <= tolerance).all(axis=1)
        & (frequency_miss <= SAME_FREQUENCY).all(axis=1)
    )
    if not is_candidate.any():
        return None
    return laws.choice(min(np.flatnonzero(is_candidate).tolist(), key=lambda row: (complexity[row], laws.scores[row])))
