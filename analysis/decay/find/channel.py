"""Which channel decays, and in what unit it is."""

import math
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from analysis.core import units
from analysis.core.errors import InputError
from analysis.core.glitches import unwrapped
from analysis.core.record import Channel, Record
from analysis.core.wording import listing
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.samples import Samples, check_arrays, clean
from analysis.decay.find.window import find_decays
from analysis.decay.settings import DecaySettings

LARGEST_RADIANS = 0.8  # an amplitude of 46 deg; a decay from less than 0.8 deg is the rarer thing
NUMERICAL_NOISE = 1e-6  # deg or m
SLIGHT = {"deg": 0.5, "m": 0.002}  # nobody releases a model from less
UNIT_ADVICE = "If that is wrong, set --unit, or the unit in the window."
_PREFERENCE = {"roll": 3.0, "angle": 2.5, "pitch": 2.0, "heave": 2.0, None: 1.0, "derived": -2.0}


@dataclass(frozen=True, eq=False)
class Signal:
    """A channel made ready: its `trace` is in the reporting `unit`, which is the channel's own times `factor`."""

    channel: Channel
    motion: str | None
    unit: str
    factor: float
    trace: Samples
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ChannelDecays:
    signal: Signal
    decays: tuple[FreeDecay, ...]  # in order of time

    def main(self, near: float | None = None) -> FreeDecay:
        """The one that holds this time (s), or is nearest to it; else the one with the most motion."""
        if near is None:
            return max(self.decays, key=lambda decay: decay.energy)
        return min(self.decays, key=lambda decay: max(decay.start - near, near - decay.end))


def find_in(channel: Channel, settings: DecaySettings, file_name: str = "") -> ChannelDecays:
    return _search(_prepare(channel, settings, file_name), settings)


def _prepare(channel: Channel, settings: DecaySettings, file_name: str) -> Signal:
    check_arrays(channel.time, channel.values)
    to_degrees = units.factor(settings.unit or channel.unit, "deg")
    values = unwrapped(channel.values, to_degrees) if to_degrees else channel.values
    raw = clean(channel.time, values, settings.start, settings.end)
    motion = units.motion_named(channel.name)
    unit, warnings = _unit(channel, motion, raw, settings.unit, file_name)
    reported, factor = units.reporting_unit(unit)
    trace = Samples(raw.time, raw.values * factor, raw.left_out)
    if reported in SLIGHT and trace.spread < NUMERICAL_NOISE:
        cause = f"there is only numerical noise: it moves by {units.quantity(trace.spread, reported)}."
        raise InputError(cause, place=trace.span)
    converted = (f"Converted from {units.symbol(unit)} to {reported}.",) if factor != 1 else ()
    wraps = ("Jumps of a whole turn were undone.",) * (values is not channel.values)
    return Signal(channel, motion, reported, factor, trace, converted + wraps, warnings)


def _search(signal: Signal, settings: DecaySettings) -> ChannelDecays:
    decays = find_decays(signal.trace, signal.unit, settings.start is not None, settings.end is not None)
    return ChannelDecays(signal, decays)


def _unit(
    channel: Channel, motion: str | None, trace: Samples, given: str | None, file_name: str
) -> tuple[str, tuple[str, ...]]:
    name = channel.name
    if given:
        overrides = channel.unit and units.factor(given, channel.unit) != 1
        return given, (f"The file has {name} in {channel.unit}; {given} was used, as set.",) if overrides else ()
    if channel.unit:
        return channel.unit, ()
    # A column with no name at all, given to a roll-decay analysis, is an angle unless its file says otherwise.
    motion = motion or units.motion_named(PurePath(file_name).stem) or (None if channel.label else "angle")
    if motion in units.ROTATIONS:
        size = float(np.max(np.abs(trace.values - np.median(trace.values))))
        unit, words = ("rad", "radians") if size < LARGEST_RADIANS else ("deg", "degrees")
        return unit, (f"{name} has no unit. It moves by up to {size:.3g}, so it was taken as {words}. {UNIT_ADVICE}",)
    if motion in units.TRANSLATIONS:
        return "m", (f"{name} has no unit, and was taken as metres. {UNIT_ADVICE}",)
    return "", (
        f"{name} has no unit, so amplitudes are as in the file. To give one, set --unit, or the unit in the window.",
    )


def choose(record: Record, settings: DecaySettings) -> tuple[ChannelDecays, tuple[str, ...]]:
    """The decay in the set channel, or in the likeliest one; and what there is to say about the choice."""
    channels = record.channels if settings.channel is None else (record.channel(settings.channel),)
    found: list[ChannelDecays] = []
    errors: list[tuple[Channel, InputError]] = []
    for channel in sorted(channels, key=rank):
        try:
            signal = _prepare(channel, settings, record.name)
            if _could_win(signal, found):
                found.append(_search(signal, settings))
        except InputError as error:
            errors.append((channel, error.within(record.name, f"channel {channel.name}")))
    best = max(found, key=lambda each: _score(each, found), default=None)
    if best is None or (errors and _is_bystander(best, errors[0][0])):
        first, rest = errors[0][1], [channel.name for channel, _ in errors[1:]]
        if best:
            more = f" {best.signal.channel.name} may show a decay; to analyse that, choose it (--channel)."
        else:
            more = f" Nor is there a decay in {listing(rest)}." if rest else ""
        raise InputError(first.cause + more, first.source, first.place)
    if len(channels) == 1:
        return best, ()
    rivals = [each.signal.channel.name for each in found if each is not best]
    also = f" {listing(rivals)} also {'decay' if rivals[1:] else 'decays'}; choose with --channel." if rivals else ""
    return best, (f"{best.signal.channel.name} was picked as the decaying channel.{also}",)


def likeliest_channel(record: Record, settings: DecaySettings) -> Channel | None:
    """The set channel, or the first that would be tried: the one to show when there is no result."""
    named = [channel for channel in record.channels if settings.channel in (None, channel.name)]
    return min(named, key=rank, default=None)


def rank(channel: Channel) -> tuple[float, bool]:
    """A sort key that puts roll first, then the other motions."""
    return -_preference(channel), channel.is_dead


def _preference(channel: Channel) -> float:
    return _PREFERENCE.get(units.motion_named(channel.name), 0.0)


def _could_win(signal: Signal, found: list[ChannelDecays]) -> bool:
    """Searching is the costly part, so a channel is passed over once it cannot be the best."""
    if not found:
        return True
    best = max(found, key=lambda each: _score(each, found))
    larger = (
        signal.unit == best.signal.unit and signal.unit in SLIGHT and signal.trace.spread > best.signal.trace.spread
    )
    return larger or _preference(signal.channel) >= _score(best, found)


def _score(found: ChannelDecays, rivals: list[ChannelDecays]) -> float:
    """Name, size among its kind, and a clean start: the motion that was released starts first and at its largest."""
    decay, unit = found.main(), found.signal.unit
    size = float(decay.amplitudes[0])
    largest = max(float(each.main().amplitudes[0]) for each in rivals if each.signal.unit == unit)
    relative_size = 2 * math.log10(size / largest) if unit in SLIGHT else 0.0
    late = decay.start > min(each.main().start for each in rivals) + 1.5 * decay.peaks.half_period
    return _preference(found.signal.channel) + relative_size - 2 * (size < SLIGHT.get(unit, 0)) - late - decay.built_up


def _is_bystander(found: ChannelDecays, failed: Channel) -> bool:
    """Whether a decay is only an echo, in a record whose likelier channel gave none."""
    if _preference(failed) <= max(_preference(found.signal.channel), _PREFERENCE[None]):
        return False
    faint = found.main().amplitudes[0] < SLIGHT.get(found.signal.unit, math.inf)
    return bool(faint or found.main().built_up or found.signal.motion in (None, "derived"))
