"""The law that comes nearest to a curve of damping against amplitude, for codes that need coefficients."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay.damping.law import BETA, DELTA, FRICTION, FRICTION_COMPLEXITY, GAMMA, OMEGA, SAME_DAMPING, TERMS
from analysis.decay.settings import DAMPING_MODELS, DecaySettings

WORTHWHILE = 0.8  # a further term must bring the misses down to this share, if no law follows the curve


@dataclass(frozen=True, eq=False)
class NearestLaw:
    """The `values` of a `Law` of this `degree`. Its damping terms are `solver` times the curve's damping ratios."""

    values: Floats
    solver: Floats
    degree: int


def nearest_law(
    amplitudes: Floats, ratios: Floats, omega: float, optional: Sequence[int], settings: DecaySettings
) -> NearestLaw:
    """Fit the simplest law that follows positive damping `ratios` at `amplitudes` (rad or m), or else the closest.

    `omega` is the undamped frequency in rad/s. The law has the terms that the `settings` ask for. Where they leave the
    choice open, it may have those among `optional`, with no negative coefficient.
    """
    certain, free = _certain_and_free(optional, settings)
    subsets = [subset for size in range(len(free) + 1) for subset in itertools.combinations(free, size)]
    # Of two laws that are as complex, the one with more terms has none held at its bound of zero.
    subsets.sort(key=lambda subset: (_complexity(subset), -len(subset)))
    relative_design = damping_design(amplitudes, omega) / ratios[:, None]

    best, least_miss = None, np.inf
    for subset in subsets:
        if not certain and not subset:
            continue
        law = _fit([*certain, *subset], relative_design, ratios, omega)
        if (law.values[list(subset)] < 0).any():
            continue
        misses = relative_design @ law.values - 1
        if np.abs(misses).max() <= SAME_DAMPING:
            return law
        if np.linalg.norm(misses) < WORTHWHILE * least_miss:
            best, least_miss = law, float(np.linalg.norm(misses))
    assert best is not None  # linear damping alone is positive, and terms that were asked for may have any sign
    return best


def _certain_and_free(optional: Sequence[int], settings: DecaySettings) -> tuple[list[int], list[int]]:
    """List the terms that the settings ask for, and those that the law may have besides."""
    certain, free = [], [DELTA, *optional]
    if settings.damping != "auto":
        certain = [DELTA, BETA, GAMMA][: DAMPING_MODELS.index(settings.damping) + 1]
        free = []
    if settings.friction != "auto" and FRICTION in free:
        free.remove(FRICTION)
    if settings.friction == "yes":
        certain.append(FRICTION)
    return certain, free


def _fit(terms: list[int], relative_design: Floats, ratios: Floats, omega: float) -> NearestLaw:
    """Fit these terms by least squares, with each row of the design divided by the ratio that it is to give."""
    scales = np.linalg.norm(relative_design[:, terms], axis=0)
    solver = np.zeros((TERMS, len(ratios)))
    solver[terms] = np.linalg.pinv(relative_design[:, terms] / scales) / scales[:, None] / ratios
    values = solver @ ratios
    values[OMEGA] = omega
    return NearestLaw(values, solver, _degree(terms))


def _degree(terms: Sequence[int]) -> int:
    return max((term for term in terms if term <= GAMMA), default=0)


def _complexity(terms: Sequence[int]) -> float:
    return _degree(terms) + (FRICTION_COMPLEXITY if FRICTION in terms else 0)


def damping_design(amplitudes: Floats, omega: float) -> Floats:
    """Return the damping ratio at each amplitude (rows) for a unit of each of a law's values (columns)."""
    design = np.zeros((len(amplitudes), TERMS))
    design[:, DELTA] = 1 / omega
    design[:, BETA] = 4 * amplitudes / (3 * np.pi)
    design[:, GAMMA] = 3 * omega * amplitudes**2 / 8
    design[:, FRICTION] = 2 / (np.pi * amplitudes)
    return design
