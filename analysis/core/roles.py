"""What a channel measures: the wave, the wavemaker, one of the six motions, the speed or a load."""

import re

from analysis.core import motions, units
from analysis.core.record import Channel

ROLES = ("wave", "wavemaker", *motions.SIX, "speed", "load", "other")
_SPEED = re.compile(r"(?:(?:carriage|model|ship|forward)[ _]?)?(?:speed|velocity|vel)|u|v|vs|vm|v1|vc", re.I)
_WAVE = re.compile(
    r"(?:incident[ _]?)?(?:(?-i:[Ww]ave|WAVE)|(?:z?eta|wp)(?![a-z]{3})|elev|wg(?![a-z])|probe[ _]?\d*$|[ηζ])", re.I
)
# A wave's statistics and settings, the motions η1 to η6, and the water's motion relative to the hull.
_NOT_A_PROBE = re.compile(
    r"period|freq|dir|heading|(?<![a-z])(?:hm0|hs|hmax|t[pz]|tm0?\d|rel|relative)(?![a-z])|^eta[ _]?[1-6]$", re.I
)
# A flap or a board alone may be the model, so each counts only after the word "wave".
_WAVEMAKER = re.compile(r"wave[ _-]?(?:mak|gen|board|flap|paddle|piston)|paddle|^wm(?![a-z])", re.I)


def motion_in(channel: Channel, unit: str | None = None) -> str | None:
    """As `motions.motion_of`, but a role that the user gave it has the last word."""
    if channel.role:
        return channel.role if channel.role in motions.SIX else "derived"
    if _WAVEMAKER.search(channel.name):
        return "derived"
    return motions.motion_of(channel.name, channel.unit if unit is None else unit)


def role_of(channel: Channel) -> str:
    """One of ROLES: as the user says, or else by its name and unit."""
    if channel.role:
        return channel.role
    kind = units.kind(channel.unit)
    if _WAVEMAKER.search(channel.name):
        return "wavemaker"
    if _WAVE.match(channel.name) and not _NOT_A_PROBE.search(channel.name) and kind in (None, "length", "voltage"):
        return "wave"
    if _SPEED.fullmatch(channel.name) and kind in (None, "speed"):
        return "speed"
    if (motion := motion_in(channel)) in motions.SIX:
        return str(motion)
    return "load" if kind in ("force", "moment", "pressure") else "other"
