"""Which channels of a run in waves are its wave and its responses, and their samples in SI units."""

import math
import re

import numpy as np

from analysis.core import motions, units
from analysis.core.arrays import Floats, between
from analysis.core.conventions import MOTIONS
from analysis.core.errors import InputError
from analysis.core.glitches import unwrapped
from analysis.core.measured import is_stuck, measured_values
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.rao.measured.drives import wavemaker_channels
from analysis.rao.measured.runs import Window

_AT_A_POINT = re.compile(
    r"(?<![a-z])(?:bow|stern|aft|fore|fwd|port|starboard|stbd|ps|sb|fp|ap|rel(?:ative)?)(?![a-z])", re.I
)
_SI = {"length": "m", "angle": "rad", "force": "N", "moment": "N m"}
FEWEST_SAMPLES = 16
NOTABLE_CLIPPING = 0.01  # of the samples
WIDEST_RADIANS = 1.6  # from side to side, which is 92 deg


def _motion(channel: Channel) -> str | None:
    """Return which of the six motions a channel measures, if any."""
    motion = channel.role or motions.motion_named(channel.name)
    return motion if motion in MOTIONS and units.kind(channel.unit) in (None, "length", "angle") else None


def response_name(channel: Channel, record: Record) -> str:
    """Our name for a motion, so that it meets the codes' curves. A motion at some point of the hull keeps its own
    name, as do those of which the record has several.
    """
    motion = _motion(channel)
    rivals = [each for each in record.channels if _motion(each) == motion and not _AT_A_POINT.search(each.name)]
    plain = (
        [each for each in rivals if each.role] or [each for each in rivals if each.name.casefold() == motion] or rivals
    )
    return motion if motion and plain == [channel] else channel.name


def wave_channel(record: Record, name: str | None) -> Channel:
    """Return the channel of that name, or else the record's only wave probe."""
    if name is not None:
        return record.channel(name)
    probes = [channel for channel in record.channels if role_of(channel) == "wave"]
    likely = [channel for channel in probes if channel.role] or probes
    if len(likely) != 1:
        raise InputError(
            f"say which channel is the wave (--wave): {', '.join(c.name for c in likely or record.channels)}.",
            record.name,
        )
    return likely[0]


def response_channels(record: Record, names: tuple[str, ...], wave: Channel | None) -> list[Channel]:
    """Return the named channels, or else everything that is measured on the model, the motions first.

    Probes, the wavemaker and the carriage's speed are no responses, and nor are settings and counters. A record that
    holds nothing else gives its other probes.
    """
    if names:
        return [record.channel(name) for name in names]
    wavemakers = wavemaker_channels(record)
    others = [channel for channel in record.channels if channel is not wave and channel not in wavemakers]
    responses = [channel for channel in others if _is_response(channel)]
    if responses:
        return sorted(responses, key=lambda channel: _motion(channel) is None)
    return [channel for channel in others if role_of(channel) == "wave"]


def _is_response(channel: Channel) -> bool:
    """Tell whether a channel can respond to waves. A dead motion counts, so that it is reported."""
    if role_of(channel) in ("wave", "speed"):
        return False
    if _motion(channel) or channel.role:
        return True
    if is_stuck(channel):
        return False
    steps = np.diff(channel.values)
    is_counter = not (steps < 0).any() or not (steps > 0).any()
    return not is_counter


def in_si(
    channel: Channel, record: Record, window: Window, warnings: list[str], is_wave: bool = False
) -> tuple[Floats, Floats, str]:
    """Return the times (s) and values of the sound samples in a window, and their unit.

    Lengths, angles, forces and moments are converted to SI. What is in doubt is added to `warnings`.
    """
    unit = _SI.get(units.kind(channel.unit) or "", channel.unit)
    motion = "heave" if is_wave else _motion(channel)
    part = between(channel.time, *window)
    values = channel.bad_samples.blanked(channel.values, spikes=True) if is_wave else measured_values(channel)
    is_sound = np.isfinite(values[part])
    time = channel.time[part][is_sound]
    values = values[part][is_sound] * (units.factor(channel.unit, unit) or 1)

    place = f"channel {channel.name}"
    if len(time) < FEWEST_SAMPLES:
        span = f"{channel.time[0]:g} to {channel.time[-1]:g} s"
        raise InputError(f"the window holds too few samples; the record runs from {span}.", record.name, place)
    if np.ptp(values) == 0:
        raise InputError(f"the channel is dead: it stays at {values[0]:.6g}. Check the sensor.", record.name, place)

    if not channel.unit and motion in MOTIONS:
        assumed = _likely_unit(motion, values)
        unit = "m" if assumed == "m" else "rad"
        values = values * (units.factor(assumed, unit) or 1)
        warnings.append(f"{channel.name} has no unit, and was taken as {assumed}. Set it in Import settings if not.")
    clipped = channel.bad_samples.clipped
    if role_of(channel) == "load":  # a line that goes slack, or a gauge that comes out of the water, rests at zero
        clipped = clipped[np.abs(channel.values[clipped]) > NOTABLE_CLIPPING * np.nanmax(np.abs(channel.values))]
    clipped_share = np.count_nonzero((clipped >= part.start) & (clipped < part.stop)) / len(time)
    if clipped_share > NOTABLE_CLIPPING:
        warnings.append(
            f"{record.name}: {channel.name} is at its sensor's limit in {clipped_share:.0%} of the samples, so its "
            "amplitude comes out too low. Check its range."
        )
    if unit == "rad":
        values = unwrapped(values, math.degrees(1))
    if is_wave and unit != "m":
        raise InputError(f"it is in {unit}, and a wave elevation is a length.", record.name, place)
    return time, values, unit


def _likely_unit(motion: str, values: Floats) -> str:
    """Guess the unit of a motion that has none."""
    if motion not in motions.ROTATIONS:
        return "m"
    return "deg" if np.ptp(values) > WIDEST_RADIANS else "rad"
