"""What each channel is called and measures, set once for all runs of a layout."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis.core.errors import BasinlabError, InputError
from analysis.core.record import Channel, Record
from analysis.core.roles import ROLES


@dataclass(frozen=True)
class ChannelRule:
    """For the channel that the file calls `source`: value = sign × (factor × raw + offset).

    Empty text changes nothing.
    """

    source: str
    name: str = ""
    role: str = ""
    unit: str = ""
    factor: float = 1.0
    offset: float = 0.0
    sign: int = 1

    def __post_init__(self) -> None:
        if self.role not in ("", *ROLES):
            raise BasinlabError(f'"{self.role}" is no role. The roles are {", ".join(ROLES)}.')
        if not self.factor or not math.isfinite(self.factor + self.offset) or self.sign not in (1, -1):
            raise BasinlabError("a factor is a number other than 0, and a sign is + or −.")

    @property
    def changes_values(self) -> bool:
        return (self.factor, self.offset, self.sign) != (1, 0, 1)

    def applied(self, channel: Channel) -> Channel:
        values = channel.values
        if self.offset:  # it would move the drop-outs off zero, where no analysis could find them
            values = channel.bad_samples.blanked(values, spikes=False)
        if self.changes_values:
            values = self.sign * (self.factor * values + self.offset)
        name, unit = self.name or channel.name, self.unit or channel.unit
        return replace(channel, name=name, unit=unit, role=self.role, values=values)

    def describe(self) -> str:
        formula = f"{'−' * (self.sign < 0)}({self.factor:g} × raw {self.offset:+g})" * self.changes_values
        parts = (self.name, self.role and f"as {self.role}", formula, self.unit and f"in {self.unit}")
        return f"{self.source} mapped: {', '.join(filter(None, parts))}"


@dataclass(frozen=True)
class ChannelMap:
    """`layout` is the names of a record's channels, as its file has them."""

    layout: tuple[str, ...]
    rules: tuple[ChannelRule, ...] = ()

    def __post_init__(self) -> None:
        names = [self.rule(source).name or source for source in self.layout]
        if twice := [rule.name for rule in self.rules if names.count(rule.name) > 1]:
            raise BasinlabError(f'two channels cannot both be called "{twice[0]}".')

    def rule(self, source: str) -> ChannelRule:
        return next((rule for rule in self.rules if rule.source == source), ChannelRule(source))

    def with_rule(self, rule: ChannelRule) -> "ChannelMap":
        others = tuple(each for each in self.rules if each.source != rule.source)
        return replace(self, rules=others if rule == ChannelRule(rule.source) else (*others, rule))


def layout_of(record: Record) -> tuple[str, ...]:
    return tuple(sorted(channel.name for channel in record.channels))


def map_for(record: Record, maps: Sequence[ChannelMap]) -> ChannelMap:
    layout = layout_of(record)
    return next((each for each in maps if each.layout == layout), None) or ChannelMap(layout)


def mapped(record: Record, rules: Sequence[ChannelRule]) -> Record:
    if not rules:
        return record
    by_source = {rule.source: rule for rule in rules}
    if unknown := by_source.keys() - {channel.name for channel in record.channels}:
        raise InputError(f'the channel map names "{min(unknown)}", and there is no such channel.', record.name)
    channels = tuple(by_source[c.name].applied(c) if c.name in by_source else c for c in record.channels)
    return replace(record, channels=channels, conditioning=(*record.conditioning, *(rule.describe() for rule in rules)))
