"""Which channels of a record are the wavemaker's."""

import re
import statistics

from analysis.core import motions, units
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.rao.measured.character import character

# These may drive the wavemaker, or as well belong to a model's power take-off.
_DRIVE = re.compile(r"(?:actuator|piston|stroke)[ _]?(?:pos|position|disp|displacement|stroke)?[ _]?\d*", re.I)
AHEAD = 0.5  # periods, by which a wavemaker starts or stops before its waves do
MOST_COMPARED = 6  # probes and motions


def wavemaker_channels(record: Record) -> list[Channel]:
    """Return the wavemaker's channels: the user's choice first, and then positions before forces.

    If none is named as the wavemaker, an actuator or a piston is taken for it if it moves ahead of the waves.
    """
    channels = [channel for channel in record.channels if role_of(channel) == "wavemaker"]
    if not channels:
        drives = [channel for channel in record.channels if not channel.role and _DRIVE.fullmatch(channel.name)]
        channels = [channel for channel in drives if _moves_ahead_of_the_waves(channel, record)]
    return sorted(channels, key=_preference)


def _preference(channel: Channel) -> tuple[bool, bool, str]:
    return not channel.role, units.kind(channel.unit) not in ("length", "angle"), channel.name


def _moves_ahead_of_the_waves(drive: Channel, record: Record) -> bool:
    """Tell whether a channel starts, or stops, before most of the probes and motions do."""
    look = character(drive)
    if look is None:
        return False
    in_waves = [channel for channel in record.channels if role_of(channel) in ("wave", *motions.SIX)]
    looks = [other for other in map(character, in_waves[:MOST_COMPARED]) if other and other.is_peaked]
    if not looks:
        return False
    starts_ahead = statistics.median(other.onset for other in looks) - look.onset
    stops_ahead = statistics.median(other.finish for other in looks) - look.finish
    return (
        max(starts_ahead, stops_ahead) > AHEAD * look.period and min(starts_ahead, stops_ahead) > -AHEAD * look.period
    )
