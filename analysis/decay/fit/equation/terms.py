"""Which terms of the equation the data support. Every law is tried by one linear step from a fit that has them all."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, Mask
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
from analysis.decay.fit.equation.noise import Noise
from analysis.decay.fit.equation.problem import Trajectory
from analysis.decay.settings import DAMPING_MODELS, DecaySettings
from analysis.stats.quantiles import student

# The confidence with which a term must differ from zero, and the half cycles that it takes to show.
EVIDENCE = {QUADRATIC: 0.95, HARDENING: 0.99, FRICTION: 0.997, GRIP: 0.999, CUBIC: 0.999, QUINTIC: 0.999}
FEWEST_HALF_CYCLES = {QUADRATIC: 2.5, FRICTION: 3.5, HARDENING: 5, GRIP: 5, CUBIC: 9, QUINTIC: 9}
SELDOM = 30.0  # a further χ² for grip and for k5, either of which can imitate a wave at the roll frequency
_LOWER_ORDER = {QUINTIC: HARDENING, GRIP: FRICTION}


@dataclass(frozen=True)
class Terms:
    """The parameters that every law has, and those that the data must speak for."""

    certain: tuple[int, ...]
    doubtful: tuple[int, ...]

    @classmethod
    def of(cls, settings: DecaySettings, half_cycles: float) -> "Terms":
        """Damping that is asked for is fitted as it is, unless the decay is too short for it."""
        possible = [term for term, fewest in FEWEST_HALF_CYCLES.items() if half_cycles >= fewest]
        asked = [] if settings.damping == "auto" else [QUADRATIC, CUBIC][: DAMPING_MODELS.index(settings.damping)]
        is_open = settings.damping == "auto" or not set(asked) <= set(possible)
        certain = [0, 1, LINEAR, STIFFNESS, *([] if is_open else asked), *[FRICTION] * (settings.friction == "yes")]
        doubtful = [HARDENING, QUINTIC, *[QUADRATIC, CUBIC] * is_open]
        doubtful += [FRICTION] * (settings.friction == "auto" and settings.damping == "auto")
        doubtful += [GRIP] * (FRICTION in certain + doubtful)
        return cls(tuple(certain), tuple(term for term in doubtful if term in possible))

    @property
    def every(self) -> tuple[int, ...]:
        return self.certain + self.doubtful

    def positive(self, free: tuple[int, ...]) -> list[int]:
        """Those that may not be negative in a law with these parameters, which was not asked for."""
        return [LINEAR, CUBIC] if {CUBIC, FRICTION} & set(free) & set(self.doubtful) else []

    def without(self, *terms: int) -> "Terms":
        return Terms(self.certain, tuple(term for term in self.doubtful if term not in terms))

    @cached_property
    def laws(self) -> Mask:
        """A row for each law, which marks its parameters."""
        subsets = (each for n in range(len(self.doubtful) + 1) for each in itertools.combinations(self.doubtful, n))
        laws = ({*self.certain, *subset} for subset in subsets)
        whole = (law for law in laws if all(_LOWER_ORDER.get(term, term) in law for term in law))
        return np.array([[term in law for term in range(PARAMETERS)] for law in whole])


@dataclass(frozen=True, eq=False)
class Choice:
    """A law: its parameters, and its χ² with the price of its terms."""

    free: tuple[int, ...]
    parameters: Floats
    score: float


@dataclass(frozen=True, eq=False)
class Laws:
    """Every law, in a row of its own: which parameters are `free`, their values, and its score as in `Choice`.

    The score is infinite for a law that needs a negative coefficient.
    """

    free: Mask
    parameters: Floats
    scores: Floats

    def choice(self, row: int) -> Choice:
        return Choice(tuple(np.flatnonzero(self.free[row]).tolist()), self.parameters[row], float(self.scores[row]))


def choose(fit: Trajectory, terms: Terms, noise: Noise, extra: Floats | None = None, stray: bool = False) -> Choice:
    """Return the law with the least score. The arguments are those of `fit_laws`."""
    laws = fit_laws(fit, terms, noise, extra, stray)
    return laws.choice(int(np.argmin(laws.scores)))


def fit_laws(fit: Trajectory, terms: Terms, noise: Noise, extra: Floats | None = None, stray: bool = False) -> Laws:
    """Fit every law by one linear step from `fit`.

    `extra` columns are fitted beside each law: freely, or if they are `stray` motions, as normal numbers.
    """
    columns = np.column_stack([fit.jacobian, fit.residuals + fit.jacobian @ fit.parameters])
    gram = columns.T @ columns
    if extra is not None:
        prior = (noise.variance if stray else 1e-12 * np.sum(extra**2, axis=0) + 1e-300) * np.eye(extra.shape[1])
        gram -= (shared := extra.T @ columns).T @ np.linalg.solve(extra.T @ extra + prior, shared)
    laws, normal, slope = terms.laws, gram[:-1, :-1], gram[:-1, -1]
    ridge = np.where(laws, 1e-13 * normal.diagonal() + 1e-30, 1)[:, None] * np.eye(PARAMETERS)
    inverse = np.linalg.inv(normal * (laws[:, None] & laws[..., None]) + ridge)
    found = (inverse @ (slope * laws)[..., None])[..., 0]
    # Water and bearings only take energy. A law that needs a negative coefficient imitates something else.
    is_rare = laws[:, [term for term in (CUBIC, FRICTION) if term in terms.doubtful]].any(axis=1)
    deficit = is_rare * np.minimum(found[:, LINEAR], 0) / inverse[:, LINEAR, LINEAR]
    found -= deficit[:, None] * inverse[:, LINEAR]  # the best fit with no linear damping
    imitates = (found[:, [term for term in (QUADRATIC, CUBIC, FRICTION, GRIP) if term in terms.doubtful]] < 0).any(
        axis=1
    )
    misses = np.column_stack([found, -np.ones(len(laws))])
    prices = np.zeros(PARAMETERS)
    prices[list(terms.doubtful)] = [student(EVIDENCE[term], noise.freedom) ** 2 for term in terms.doubtful]
    prices[[GRIP, QUINTIC]] += SELDOM
    # Cubic damping alone is the cubic law with β at its bound of zero, so it pays for both terms.
    paid = laws.copy()
    paid[:, QUADRATIC] |= laws[:, CUBIC]
    scores = np.sum(misses @ gram * misses, axis=1) / noise.variance + paid @ prices
    return Laws(laws, found, np.where(imitates, np.inf, scores))
