"""A channel's values as the analyses of waves use them: without what its sensor did not measure."""

import numpy as np
import scipy

from analysis.core import motions, units
from analysis.core.arrays import Floats, runs
from analysis.core.glitches import unwrapped
from analysis.core.record import Channel
from analysis.core.roles import role_of

SMOOTH_ROLES = ("wave", "wavemaker", *motions.SIX)  # these cannot jump, as a load or an acceleration can in a slam
ALWAYS_BRIDGED = 3  # samples
BRIDGED_SHARE = 1 / 8  # of a cycle, across which a cubic follows a sine to about 1 %


def measured_values(channel: Channel) -> Floats:
    """Return its values with NaN for drop-outs and junk; in a wave or a motion, for spikes and freezes too.

    In a load those may be real: an impact, or a line that goes slack.
    """
    is_smooth = role_of(channel) in SMOOTH_ROLES
    values = channel.bad_samples.blanked(channel.values, spikes=is_smooth)
    if is_smooth and channel.bad_samples.frozen.size:
        values = values.copy()
        values[channel.bad_samples.frozen] = np.nan
    return values


def is_stuck(channel: Channel) -> bool:
    """Tell whether a channel is dead, or would be but for its bad samples."""
    if channel.is_dead:
        return True
    values = measured_values(channel)
    return not np.fmin.reduce(values) < np.fmax.reduce(values)


def bridged_values(channel: Channel) -> Floats:
    """Return its values with brief drop-outs interpolated, for analyses that need an unbroken signal.

    Longer drop-outs and junk become NaN. Spikes stay, and so do the gaps that the file itself marks.
    """
    bad = channel.bad_samples
    values = bad.blanked(channel.values, spikes=False)
    is_known = np.isfinite(values)
    if not bad.dropouts.size or is_known.sum() < 5:
        return values

    to_degrees = units.factor(channel.unit, "deg")
    if to_degrees:
        values = unwrapped(values, to_degrees)
    known = values[is_known]
    crossings = int(np.count_nonzero(np.diff(known > known.mean())))
    samples_per_cycle = 2 * len(known) / max(crossings, 1)
    longest = max(ALWAYS_BRIDGED, BRIDGED_SHARE * samples_per_cycle)

    is_brief = np.zeros(len(values), bool)
    for start, stop in runs(~is_known):
        is_brief[start:stop] = stop - start <= longest
    places = bad.dropouts[is_brief[bad.dropouts]]
    curve = scipy.interpolate.Akima1DInterpolator(channel.time[is_known], known, method="makima")
    values[places] = curve(channel.time[places])
    return values
