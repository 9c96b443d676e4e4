"""Which channels of a run in waves are its wave and its responses, and their samples in SI units."""

import math
import re

import numpy as np

from analysis.core import motions, units
from analysis.core.arrays import Floats, Mask, between
from analysis.core.conventions import MOTIONS
from analysis.core.errors import InputError
from analysis.core.glitches import find_clipped, unwrapped
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.rao.measured.runs import Window

_AT_A_POINT = re.compile(
    r"(?<![a-z])(?:bow|stern|aft|fore|fwd|port|starboard|stbd|ps|sb|fp|ap|rel(?:ative)?)(?![a-z])", re.I
)
_SI = {"length": "m", "angle": "rad", "force": "N", "moment": "N m"}


def _motion(channel: Channel) -> str | None:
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
    """The named ones; else the motions, and what the user has mapped or derived; else all but the waves."""
    others = [
        channel for channel in record.channels if channel is not wave and role_of(channel) not in ("wave", "speed")
    ]
    return (
        [record.channel(name) for name in names]
        or [c for c in others if _motion(c) or c.role in ("load", "other")]
        or others
        or [c for c in record.channels if c is not wave]
    )


def _is_junk(values: Floats) -> Mask:
    """A few samples far outside all the rest, as a logger writes while it starts."""
    spare = min(12, len(values) // 50)
    low, high = np.partition(values, (spare, len(values) - 1 - spare))[[spare, -1 - spare]]
    return np.asarray(((values < 2 * low - high) | (values > 2 * high - low)) & (high > low))


def in_si(
    channel: Channel, record: Record, window: Window, notes: list[str], is_wave: bool = False
) -> tuple[Floats, Floats, str]:
    """The valid samples in a window, and their unit."""
    unit = _SI.get(units.kind(channel.unit) or "", channel.unit)
    motion = "heave" if is_wave else _motion(channel)
    part = between(channel.time, *window)
    known = np.isfinite(channel.values[part])
    if motion and known.sum() > 100:
        known[known] = ~_is_junk(channel.values[part][known])
    time, values = channel.time[part][known], channel.values[part][known] * (units.factor(channel.unit, unit) or 1)
    place = f"channel {channel.name}"
    if len(time) < 16:
        raise InputError(
            f"the window holds too few samples; the record runs from {channel.time[0]:g} to {channel.time[-1]:g} s.",
            record.name,
            place,
        )
    if np.ptp(values) == 0:
        raise InputError(f"the channel is dead: it stays at {values[0]:.6g}. Check the sensor.", record.name, place)
    if not channel.unit and motion in MOTIONS:
        in_degrees = motion in MOTIONS[3:] and np.ptp(values) > 1.6
        unit, values = "m" if motion in MOTIONS[:3] else "rad", np.radians(values) if in_degrees else values
        notes.append(
            f"{channel.name} has no unit, and was taken as {'deg' if in_degrees else unit}. Set it in "
            "Import settings if not."
        )
    if (clipped := np.mean(find_clipped(values))) > 0.01:
        notes.append(
            f"{record.name}: {channel.name} is at its sensor's limit in {clipped:.0%} of the samples, so its amplitude "
            "comes out too low. Check its range."
        )
    if unit == "rad":
        values = unwrapped(values, math.degrees(1))
    if is_wave and unit != "m":
        raise InputError(f"it is in {unit}, and a wave elevation is a length.", record.name, place)
    return time, values, unit
