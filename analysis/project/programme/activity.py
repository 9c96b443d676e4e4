"""What moves in a record: its waves, its wavemaker and its model, each at a glance."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from analysis.core import motions, units
from analysis.core.glitches import white_noise
from analysis.core.measured import measured_values
from analysis.core.record import Channel, Record
from analysis.core.roles import motion_in, role_of
from analysis.decay.find.channel import rank
from analysis.rao.measured.character import FEWEST_CYCLES, Character, character
from analysis.rao.measured.drives import wavemaker_channels

# Amplitudes that a tank at rest does not reach: in m and deg.
STILL = {"wave": 0.001, "length": 0.0005, "angle": 0.05}
BEYOND_NOISE = 20.0  # times those amplitudes, which no sensor's noise reaches, however flat its spectrum
ONLY_NOISE = 1.25  # standard deviation over that of the noise; a sea with 3.5 samples in a wave has 1.4
SUSTAINED = 0.62  # a decay's amplitude nearly always falls; in waves it does so half the time
SEEN_BY = 1 / 3  # of the probes, at the least: a sea reaches them all, so one that is restless alone is faulty
MOST_LOOKED_AT = 8  # live channels of one kind
_ABOARD = re.compile(
    r"pos|disp|motion|float|body|buoy|model|hull|ship|lvdt|piston|actuator|acc|force|load|tension|moment", re.I
)


@dataclass(frozen=True)
class ChannelSummary:
    """A live channel, and what it looks like."""

    channel: Channel
    look: Character

    @property
    def floor(self) -> float:
        """The amplitude of stillness, in the channel's unit. It is zero if that is not known."""
        role, kind = role_of(self.channel), units.kind(self.channel.unit)
        if kind not in STILL or role not in ("wave", *motions.SIX):
            return 0.0
        size = STILL["wave"] if role == "wave" else STILL[kind]
        return size / units.reporting_unit(self.channel.unit)[1]

    @cached_property
    def _is_only_noise(self) -> bool:
        """Whether it changes about as much from sample to sample as it does at all, at whatever scale."""
        values = measured_values(self.channel)
        values = values[np.isfinite(values)]
        return bool(values.std() < ONLY_NOISE * white_noise(values))

    @property
    def is_lively(self) -> bool:
        """Whether it moves by more than its noise."""
        if role_of(self.channel) == "wave" and not self.look.is_regular and self._is_only_noise:
            return False
        if self.look.is_peaked:
            return self.look.size > self.floor
        return 0 < BEYOND_NOISE * self.floor < self.look.size

    @property
    def oscillates(self) -> bool:
        """Whether it moves for several cycles."""
        return self.is_lively and self.look.cycles >= FEWEST_CYCLES

    @property
    def is_sustained(self) -> bool:
        """Whether its amplitude rises about as often as it falls."""
        return self.look.falling is not None and self.look.falling < SUSTAINED

    @property
    def goes_on(self) -> bool:
        """Whether something keeps it moving, as waves do."""
        return (self.look.is_regular and not self.look.fades) or self.is_sustained


def _summaries(channels: Sequence[Channel]) -> list[ChannelSummary]:
    """Summarise the first few of these channels that are not dead."""
    live = (ChannelSummary(channel, look) for channel in channels if (look := character(channel)))
    return list(islice(live, MOST_LOOKED_AT))


class Activity:
    """A record's channels by what they measure. Each group is summarised only when it is asked for."""

    def __init__(self, record: Record) -> None:
        self.probe_channels: list[Channel] = []
        self.wavemaker_channels = wavemaker_channels(record)
        self.motion_channels: list[Channel] = []
        self.other_channels: list[Channel] = []
        for channel in record.channels:
            role = role_of(channel)
            if role == "wave":
                self.probe_channels.append(channel)
            elif channel in self.wavemaker_channels:
                continue
            elif motion_in(channel) in (*motions.SIX, "angle"):
                self.motion_channels.append(channel)
            elif role != "speed":
                self.other_channels.append(channel)

    @cached_property
    def probes(self) -> list[ChannelSummary]:
        """The live wave probes."""
        return _summaries(self.probe_channels)

    @cached_property
    def model(self) -> list[ChannelSummary]:
        """The live motions, the likeliest to decay first. A record with no motion or probe gives its other channels."""
        if self.motion_channels:
            return _summaries(sorted(self.motion_channels, key=rank))
        if self.probes:
            return []
        return sorted(_summaries(self.other_channels), key=lambda summary: not summary.is_lively)

    @cached_property
    def regular_wavemaker(self) -> ChannelSummary | None:
        """The wavemaker, if it makes regular waves. Unlike a probe, it is not disturbed by the model."""
        for summary in _summaries(self.wavemaker_channels):
            if summary.oscillates and summary.look.is_regular:
                return summary
        return None

    @cached_property
    def wave(self) -> ChannelSummary | None:
        """The probe that shows the waves best: a regular one if there is any, and of those the first reached."""
        waving = [summary for summary in self.probes if summary.oscillates]
        if len(waving) < SEEN_BY * len(self.probes) and not any(summary.look.is_regular for summary in waving):
            waving = []
        if not waving and self.regular_wavemaker:  # waves of a millimetre are waves all the same
            waving = [summary for summary in self.probes if summary.look.is_peaked]
        return min(waving, key=lambda summary: (not summary.look.is_regular, summary.look.onset), default=None)

    @cached_property
    def has_responding_sensor(self) -> bool:
        """Whether a load, an acceleration or another sensor on the model oscillates."""
        aboard = [channel for channel in self.other_channels if _may_be_aboard(channel)]
        waves_arrive = self.wave.look.onset - self.wave.look.period if self.wave else -math.inf
        for channel in aboard[:MOST_LOOKED_AT]:
            for summary in _summaries([channel]):
                # A position that starts before the waves arrive is that of whatever makes them.
                is_early = role_of(channel) == "other" and summary.look.onset < waves_arrive
                if summary.oscillates and not (is_early and units.kind(channel.unit) in (None, "length")):
                    return True
        return False


def _may_be_aboard(channel: Channel) -> bool:
    """Tell, by its role, unit or name, whether a channel that is no known motion may measure the model."""
    if channel.role or role_of(channel) == "load":
        return True
    return units.kind(channel.unit) in ("acceleration", "angular acceleration") or bool(_ABOARD.search(channel.name))
