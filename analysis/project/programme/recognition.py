"""What kind of run a record is, by its data."""

from dataclasses import dataclass, field, replace

import numpy as np

from analysis.core import motions, units
from analysis.core.arrays import between, robust_std
from analysis.core.errors import InputError
from analysis.core.record import Channel, Record
from analysis.core.roles import motion_in, role_of
from analysis.core.spectra import NO_WAVE
from analysis.core.wording import listing
from analysis.decay.analyse import Search, search
from analysis.decay.circumstances import is_simulation, run_speed
from analysis.decay.find.channel import ChannelDecays, rank
from analysis.decay.settings import DecaySettings
from analysis.project.programme.facts import IN_WAVES, Facts
from analysis.project.programme.stated import sign_of_speed, stated_facts, written_speed
from analysis.rao.measured.character import FEWEST_CYCLES, Character, character

# Amplitudes that a tank at rest does not reach: in m and deg.
STILL = {"wave": 0.001, "length": 0.0005, "angle": 0.05}
SUSTAINED = 0.62  # a decay's amplitude nearly always falls; in waves it does so half the time
HEELED = 2.0  # deg: more than a calm run's list, so a decay was meant
MOST_LOOKED_AT = 8  # channels of the model


@dataclass(frozen=True, eq=False, kw_only=True)
class Recognition:
    """`origins` say where each of the `facts` is from. `written_speed` is that of its name or titles, if any, and
    `sign_of_speed` what else hints at one.

    `period` (s) and `height` (m) are measured: the wave's at its probe, or a decay's own period. `lead` names the
    channel that decided, `probe` the first wave probe, and `motion` what decays. `is_regular` tells a calibration's
    kind of waves. The `search` for a decay is kept for its analysis.
    """

    facts: Facts
    reason: str
    origins: dict[str, str] = field(default_factory=dict)
    written_speed: str = ""
    sign_of_speed: str = ""
    lead: str = ""
    probe: str = ""
    motion: str = ""
    period: float | None = None
    height: float | None = None
    is_regular: bool = False
    is_simulation: bool = False
    window: tuple[float, float] | None = None
    search: Search | None = None


@dataclass(frozen=True)
class _Seen:
    channel: Channel
    look: Character

    @property
    def is_lively(self) -> bool:
        return self.look.is_peaked and self.look.size > self.floor

    @property
    def floor(self) -> float:
        """The amplitude of stillness, in the channel's unit; zero if that is not known."""
        role, kind = role_of(self.channel), units.kind(self.channel.unit)
        is_known = kind in STILL and role in ("wave", *motions.SIX)
        size = STILL["wave" if role == "wave" else str(kind)] if is_known else 0.0
        return size / units.reporting_unit(self.channel.unit)[1]

    @property
    def oscillates(self) -> bool:
        return self.is_lively and self.look.cycles >= FEWEST_CYCLES

    @property
    def goes_on(self) -> bool:
        return (self.look.is_regular and not self.look.fades) or self.is_sustained

    @property
    def is_sustained(self) -> bool:
        return self.look.falling is not None and self.look.falling < SUSTAINED


def recognise(record: Record, settings: DecaySettings) -> Recognition:
    """Of the `settings`, those that point at a decay count: its channel, unit and window."""
    found = _by_data(record, settings)
    stated, origins = stated_facts(record)
    if found.facts.kind not in IN_WAVES:  # the 10 deg of a decay's name is its heel
        stated = replace(stated, heading=None, period=None, height=None)
    speed, origin = _speed(record, found)
    written, where = written_speed(record) if speed is None else ("", origin)
    probe = next((each.name for each in record.channels if role_of(each) == "wave"), "")
    found = replace(found, probe=probe, is_simulation=is_simulation(record, found.lead, settings.origin))
    found = replace(found, sign_of_speed=sign_of_speed(record) if speed is None else "")
    facts = replace(stated, kind=found.facts.kind, speed=speed)
    return replace(found, facts=facts, origins=origins | {"speed": where, "kind": "its data"}, written_speed=written)


def _kind(kind: str, reason: str) -> Recognition:
    return Recognition(facts=Facts(kind=kind), reason=reason)


def _seen(channels: list[Channel]) -> list[_Seen]:
    return [_Seen(channel, look) for channel in channels if (look := character(channel))]


def _by_data(record: Record, settings: DecaySettings) -> Recognition:
    probes = [channel for channel in record.channels if role_of(channel) == "wave"]
    moving = [c for c in record.channels if role_of(c) != "wave" and motion_in(c) in (*motions.SIX, "angle")]
    others = [c for c in record.channels if c not in (*probes, *moving) and role_of(c) != "speed"]
    waves = _seen(probes[:MOST_LOOKED_AT])
    model = _seen(sorted(moving, key=rank)[:MOST_LOOKED_AT] or others[:MOST_LOOKED_AT] * (not waves))
    wave = max((each for each in waves if each.oscillates), key=lambda each: each.look.is_regular, default=None)
    if moving and all(each.is_dead for each in moving) and (wave is None or _has_model(others)):
        return _kind("unusable", f"Its motions are dead: {listing([each.name for each in moving])}.")
    if not waves and not model:
        return _kind("unusable", "Every channel is dead, or has too few samples.")
    decay = _decay(record, settings, model, wave)
    if isinstance(decay, Recognition):
        return decay
    if wave:
        is_there = any(each.is_lively for each in model) or _has_model(others)
        return _in_waves(wave, "" if is_there else " Nothing moves with it, so there is no model.")
    swaying = [each for each in model if each.oscillates]
    if swaying and not waves:
        look, name = swaying[0].look, swaying[0].channel.name
        if look.is_regular and 2 * np.pi / look.period > NO_WAVE:
            return _kind("unusable", f"{name} vibrates at {1 / look.period:.3g} Hz, faster than a tank's waves.")
        return _in_waves(swaying[0], "")
    if not moving and not waves:
        return replace(_kind("irregular", "It has no wave, known motion or decay."), lead=model[0].channel.name)
    heeled = [each.channel for each in model if motion_in(each.channel) in ("roll", "angle") and each.is_lively]
    if decay and any(np.ptp(c.spread[:2]) * (units.factor(c.unit, "deg") or 1) > HEELED for c in heeled if c.spread):
        return _kind("unusable", f"The model is heeled, but there is no decay: {decay}")
    still = f"{waves[0].channel.name} shows no waves" if waves else "Nothing oscillates"
    return _kind("calm", f"{still}, and there is no decay{f': {decay}' if decay else '.'}")


def _has_model(others: list[Channel]) -> bool:
    """Whether a load or an acceleration oscillates. A wave maker's own signals say nothing of the model."""
    aboard = [c for c in others if role_of(c) == "load" or "acc" in (units.kind(c.unit) or "") or c.role]
    return any(each.oscillates for each in _seen(aboard[:3]))


def _decay(record: Record, settings: DecaySettings, model: list[_Seen], wave: _Seen | None) -> Recognition | str:
    """Or why there is none, if it was searched for. The search is slow, so motion that goes on is spared it."""
    lively = [each for each in model if each.is_lively]
    is_pointed_at = settings.start is not None or settings.end is not None
    # In waves, one motion that goes on is enough. Without them, one that does not may be the decay.
    goes_on = not lively or lively[0].goes_on if wave else all(each.is_sustained for each in lively)
    is_short = max(len(channel.values) for channel in record.channels) < 2000
    if not is_pointed_at and (goes_on if wave or lively else not is_short):
        return ""
    if wave and not is_pointed_at and settings.channel is None:  # loads and probes merely follow the motions there
        record = replace(record, channels=tuple(each.channel for each in lively))
    try:
        searched = search(record, settings)
    except InputError as error:
        return error.cause.partition(". ")[0].rstrip(".") + "."
    found = searched.channels[0]
    decay, name = found.main(), found.signal.channel.name
    if wave and not is_pointed_at and _came_first(wave, found):
        return ""
    size = units.quantity(decay.stretch.amplitude, found.signal.unit, 2)
    return replace(
        _kind("decay", f"{name} swings freely from {size} at {decay.release:.1f} s, and dies away."),
        lead=name,
        motion=found.signal.motion or found.signal.unit,
        period=2 * decay.stretch.half_period,
        window=(decay.start, decay.end),
        search=searched,
    )


def _came_first(wave: _Seen, found: ChannelDecays) -> bool:
    """A decaying model makes waves, but only once it is released."""
    before = wave.channel.values[between(wave.channel.time, None, found.main().release)]
    return bool(
        np.isfinite(before).sum() > 10
        and robust_std(before[np.isfinite(before)]) > max(0.3 * wave.look.deviation, wave.floor)
    )


def _in_waves(lead: _Seen, without_model: str) -> Recognition:
    look, name = lead.look, lead.channel.name
    factor = units.factor(lead.channel.unit or "m", "m") if role_of(lead.channel) == "wave" else None
    how = f"keeps one amplitude, at a period of {look.period:.3g} s" if look.is_regular else "comes in groups"
    kind = "calibration" if without_model else "regular" if look.is_regular else "irregular"
    return replace(
        _kind(kind, f"{name} {how}.{without_model}"),
        lead=name,
        period=look.period,
        height=factor * (2 * look.size if look.is_regular else 4 * look.deviation) if factor else None,
        is_regular=look.is_regular,
        window=look.window if look.is_regular else None,
    )


def _speed(record: Record, found: Recognition) -> tuple[float | None, str]:
    """By a channel: the carriage's steady speed, or else the travel along x."""
    for channel in record.channels:
        factor = units.factor(channel.unit or "m/s", "m/s")
        if role_of(channel) == "speed" and factor:
            values = channel.values[between(channel.time, *(found.window or (None, None)))]
            if len(sizes := values[np.isfinite(values)] * factor):
                top = np.quantile(np.abs(sizes), 0.9)
                at_rest = abs(sizes.mean()) < 0.01
                speed = 0.0 if at_rest else np.median(sizes[np.abs(sizes) >= 0.8 * top])
                return round(float(speed), 3), f"the channel {channel.name}"
    time = record.channels[0].time
    speed, origin = run_speed(record, *(found.window or (float(time[0]), float(time[-1]))))
    return (speed, origin) if origin.startswith("the channel") else (None, "")
