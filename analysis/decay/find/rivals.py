"""Rival explanations of a stretch that a free decay was fitted to: a hand, steady waves, a wave group, a knock.

Each rival is fitted to the same bins. The decay's lead over it is the logarithm of the ratio of their squared misses.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.decay.find.envelope import BINS
from analysis.decay.find.release import Stretch
from analysis.decay.find.swings import Swings
from analysis.decay.find.wave_group import is_wave_group

FINEST_MISS = 1e-3  # of the amplitude: below this, a lead would only measure rounding
OVER_A_HAND = math.log(1.9)  # in simulation, a pull with a tremor and an overshoot seldom loses by a factor of 1.5
HAND_OVERSHOOT = 0.22  # that of 43 % of critical damping
PUMPING = 12  # swings by which a model is rocked up to its heel; more are waves or a forced roll
BUILT_UP = 0.25  # oscillation before the release, over the first amplitude
SPARSE, FEW_BINS = 0.4, 40  # with less of its time sampled, and in fewer bins, some decay fits by chance
RING = 0.25  # s: no floating model has so short a period, and no hand releases in it
SLOWEST_RING = 1.0  # s


class Explanation(Enum):
    DECAY = auto()
    HAND = auto()
    STEADY = auto()
    IRREGULAR = auto()
    KNOCK = auto()
    GROUP = auto()


class LeadIn(Enum):
    """What the record shows just before the release."""

    HOLD = auto()
    REST = auto()
    OSCILLATION = auto()
    NOTHING = auto()
    OPENS_AT_EXTREME = auto()  # nothing either, but waves would hardly have their highest crest at the first sample


# The lead over steady waves that a decay needs if it is all of the record's motion. The fall of a wave group looks
# like a decay, but only a release follows stillness.
_OVER_WAVES = {
    LeadIn.HOLD: 0.7,
    LeadIn.OPENS_AT_EXTREME: 1.0,
    LeadIn.REST: 1.5,
    LeadIn.NOTHING: 2.0,
    LeadIn.OSCILLATION: 3.5,
}


@dataclass(frozen=True, eq=False)
class Candidate:
    """A stretch, with the decay's leads over its rivals."""

    stretch: Stretch
    lead_in: LeadIn
    over_hand: float
    over_waves: float
    is_knock: bool
    is_sparse: bool

    @cached_property
    def is_group(self) -> bool:
        return is_wave_group(self.stretch)

    def verdict(self, share: float) -> Explanation:
        """`share` is the part of the record's motion that decays account for.

        The less it is, the more stretches the rest offers to look like a decay by chance, so the lead must be greater.
        """
        if self.over_hand < OVER_A_HAND:
            return Explanation.HAND
        if self.over_waves < _OVER_WAVES[LeadIn.HOLD]:
            return Explanation.STEADY
        if self.is_knock:
            return Explanation.KNOCK
        is_clear = self.over_waves * share**1.5 >= _OVER_WAVES[self.lead_in]
        if not is_clear or self.is_sparse:
            return Explanation.IRREGULAR
        return Explanation.GROUP if self.is_group else Explanation.DECAY

    def motion(self, swings: Swings, since: float) -> float:
        """Its own swings, and those from `since` (s) that brought the model to its release."""
        stretch = self.stretch
        own = swings.motion(stretch.half_period, stretch.start, stretch.end)
        sizes = swings.size[swings.counted(stretch.half_period, since, stretch.start)]
        if self.lead_in is LeadIn.OSCILLATION:
            return own + float(sizes @ sizes) * (len(sizes) <= PUMPING)
        if not sizes.size:
            return own
        # A tremor that is slight beside the pull before it is no release. A drop may halve the heel, and a heavy decay
        # lose two thirds in that first swing.
        return own + float(np.sum(np.sort(sizes)[-2:] ** 2)) * bool(sizes.max() < 8 * stretch.amplitude)


def contest(stretch: Stretch) -> Candidate:
    fit = stretch.fit
    envelope, phase = (each[fit.filled] for each in fit.own_curve)
    motion = envelope * np.cos(phase) + fit.residuals[fit.filled]
    own = fit.cost + len(motion) * (FINEST_MISS * envelope[0]) ** 2
    # A drifting level may itself have been fitted to the hand's motion, so the hand is tried on the record too.
    by_hand = min(_miss_of_a_hand(motion), _miss_of_a_hand(motion + fit.level[fit.filled]))
    lead_in, samples = _lead_in(stretch), fit.grid.samples
    present = len(samples.part(stretch.start, stretch.end)[0]) * samples.step
    return Candidate(
        stretch,
        lead_in,
        over_hand=math.log(max(by_hand / own, 1e-9)) - _hand_like(stretch),
        over_waves=math.log(max(_miss_of_steady_waves(motion, phase) / own, 1e-9)),
        is_knock=lead_in is not LeadIn.HOLD and _is_a_ring(stretch),
        is_sparse=bool(fit.filled.sum() < FEW_BINS and present < SPARSE * (stretch.end - stretch.start)),
    )


def _hand_like(stretch: Stretch) -> float:
    """A handicap for a decay that hardly overshoots, since a pull does that too."""
    overshoot = math.exp(-stretch.rate * stretch.half_period)
    return 2 * max(math.log(HAND_OVERSHOOT / overshoot), 0) if overshoot else math.inf


def _miss_of_a_hand(motion: Floats) -> float:
    """A hand moves the model one way and then the other, at any pace."""
    misses = []
    for rising in (motion, -motion):
        top = int(np.argmax(rising))
        there = scipy.optimize.isotonic_regression(rising[: top + 1]).x
        back = scipy.optimize.isotonic_regression(rising[top:], increasing=False).x
        misses.append(float(np.sum((rising - np.append(there, back[1:])) ** 2)))
    return min(misses)


def _miss_of_steady_waves(motion: Floats, phase: Floats) -> float:
    design = np.column_stack([np.cos(phase), np.sin(phase), np.ones(len(phase))])
    return float(np.sum((motion - design @ np.linalg.lstsq(design, motion, rcond=None)[0]) ** 2))


def _lead_in(stretch: Stretch) -> LeadIn:
    grid, half = stretch.fit.grid, stretch.half_period
    bins = grid.samples.binned(stretch.release + half * np.arange(-4 * BINS, 1) / BINS)
    if bins.filled[: -BINS // 2].sum() < 2:
        heel = np.abs(grid.samples.values - stretch.fit.level[0] * grid.size)
        is_at_start = abs(stretch.release - grid.samples.time[0]) < half / BINS
        return LeadIn.OPENS_AT_EXTREME if is_at_start and heel[0] > 0.98 * heel.max() else LeadIn.NOTHING
    known = slice(int(np.argmax(bins.filled)), None)
    heel = np.interp(bins.time[known], bins.time[bins.filled], bins.values[bins.filled])
    heel = (heel - stretch.fit.level[0] * grid.size) / stretch.amplitude
    heel *= math.copysign(1, heel[-1])
    # An oscillation was on the other side half a period before, and on this one a period before. A hold was not.
    other_side, this_side = heel[-3 * BINS // 2 : -BINS // 2], heel[-5 * BINS // 2 : -3 * BINS // 2]
    was_held = len(heel) > 3 * BINS and heel[: -5 * BINS // 2].min() > BUILT_UP  # and dropped into its swing
    if this_side.size and -other_side.min() > BUILT_UP and this_side.max() > BUILT_UP / 2 and not was_held:
        return LeadIn.OSCILLATION
    return LeadIn.HOLD if abs(np.mean(heel[-2 * BINS :])) > 0.4 else LeadIn.REST


def _is_a_ring(stretch: Stretch) -> bool:
    """Too quick for a model and soon over; or quick, and slight beside what else the record holds."""
    samples, period = stretch.fit.grid.samples, 2 * stretch.half_period
    duration = float(samples.time[-1] - samples.time[0])
    if period < RING:
        return stretch.end - stretch.start < duration / 2
    return period < SLOWEST_RING and stretch.energy < 0.1 * float(np.var(samples.values)) * duration
