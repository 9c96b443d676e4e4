"""The samples of a channel that its sensor did not measure. They are found once, and every analysis uses them."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, Ints
from analysis.core.glitches import find_clipped, find_dropouts, find_frozen, find_spikes, find_startup_junk, unwrapped


@dataclass(frozen=True, eq=False)
class BadSamples:
    """The indices of a channel's bad samples, by cause. No sample has two causes.

    `dropouts` were written as zero, and `junk` by a logger that was still starting: neither is ever a measurement.
    `spikes` are false in a motion, but may be real impacts in a load. `clipped` samples are at the sensor's limit.
    `frozen` ones repeat the last value of a signal that was moving: a fault in waves, but perhaps a decay's hold.
    """

    dropouts: Ints
    junk: Ints
    spikes: Ints
    clipped: Ints
    frozen: Ints

    def blanked(self, values: Floats, *, spikes: bool) -> Floats:
        """Return the channel's values with NaN for drop-outs and junk, and for spikes too if those are unwanted."""
        places = np.concatenate([self.dropouts, self.junk])
        if spikes:
            places = np.concatenate([places, self.spikes])
        if not places.size:
            return values
        kept = values.copy()
        kept[places] = np.nan
        return kept


def find_bad_samples(values: Floats, unit: str) -> BadSamples:
    """Search a channel for each cause in turn, leaving out what the earlier searches found."""
    dropouts = find_dropouts(values)
    remaining = np.where(dropouts, np.nan, values)

    continuous = _without_whole_turns(remaining, unit)
    junk = find_startup_junk(continuous)
    spikes = find_spikes(np.where(junk, np.nan, continuous))

    is_sound = np.isfinite(remaining) & ~junk & ~spikes
    clipped, frozen = np.zeros((2, len(values)), bool)
    if is_sound.any():
        clipped[is_sound] = find_clipped(values[is_sound])
        frozen[is_sound] = find_frozen(values[is_sound]) & ~clipped[is_sound]
    return BadSamples(*(np.flatnonzero(mask) for mask in (dropouts, junk, spikes, clipped, frozen)))


def _without_whole_turns(values: Floats, unit: str) -> Floats:
    """Unwrap what may be an angle, so that a heading which flickers about north is not taken for spikes."""
    if not unit:
        return unwrapped(unwrapped(values), math.degrees(1))
    to_degrees = units.factor(unit, "deg")
    if to_degrees is None:
        return values
    return unwrapped(values, to_degrees)
