"""What kind of run a record is, by its data."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.core import units
from analysis.core.arrays import between, robust_std
from analysis.core.carriage import span_at_speed, speed_channel, steady_speed
from analysis.core.errors import InputError
from analysis.core.measured import is_stuck, measured_values
from analysis.core.record import Record
from analysis.core.roles import motion_in, role_of
from analysis.core.spectra import NO_WAVE
from analysis.core.wording import listing
from analysis.decay.analyse import Search, search
from analysis.decay.circumstances import is_simulation, run_speed
from analysis.decay.find.channel import ChannelDecays
from analysis.decay.settings import DecaySettings
from analysis.project.programme.activity import Activity, ChannelSummary
from analysis.project.programme.facts import IN_WAVES, Facts
from analysis.project.programme.stated import sign_of_speed, stated_facts, written_speed
from analysis.rao.measured.character import character

HEELED = 2.0  # deg: more than a calm run's list, so a decay was meant
QUICK_SEARCH_SAMPLES = 2000  # below this, the search is cheap enough to try on a record that looks still
# A signal with fewer cycles than this, in less than this share of its record, is a single event.
EVENT_CYCLES, EVENT_SHARE = 8, 0.25
RAMP_CYCLES = 3  # in which a sea usually grows, and fades
CALM_CYCLES = 6  # no lull between a sea's groups lasts this long


@dataclass(frozen=True, eq=False, kw_only=True)
class Recognition:
    """`origins` say where each of the `facts` is from. `written_speed` is that of its name or titles, if any, and
    `sign_of_speed` what else hints at one.

    `period` (s) and `height` (m) are measured: the wave's at its probe, or a decay's own period. `lead` names the
    channel that decided, `probe` a wave probe, and `motion` what decays. `is_regular` tells a calibration's
    kind of waves. `sea_window` (s) leaves out any calm before and after a sea. The `search` for a decay is
    kept for its analysis.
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
    sea_window: tuple[float | None, float | None] = (None, None)
    search: Search | None = None


def recognise(record: Record, settings: DecaySettings) -> Recognition:
    """Of the `settings`, those that point at a decay count: its channel, unit and window."""
    recognition = _by_data(record, settings)
    stated, origins = stated_facts(record)
    if recognition.facts.kind not in IN_WAVES:  # the 10 deg of a decay's name is its heel
        stated = replace(stated, heading=None, period=None, height=None)
    speed, origin = _speed(record, recognition)
    written, where = written_speed(record) if speed is None else ("", origin)
    probe = min((channel.name for channel in record.channels if role_of(channel) == "wave"), default="")
    recognition = replace(
        recognition, probe=probe, is_simulation=is_simulation(record, recognition.lead, settings.origin)
    )
    recognition = replace(recognition, sign_of_speed=sign_of_speed(record) if speed is None else "")
    facts = replace(stated, kind=recognition.facts.kind, speed=speed)
    return replace(
        recognition, facts=facts, origins=origins | {"speed": where, "kind": "its data"}, written_speed=written
    )


def _kind(kind: str, reason: str) -> Recognition:
    return Recognition(facts=Facts(kind=kind), reason=reason)


def _by_data(record: Record, settings: DecaySettings) -> Recognition:
    """Tell the kind of run from its signals alone."""
    activity = Activity(record)
    motions_are_dead = activity.motion_channels and all(map(is_stuck, activity.motion_channels))
    if motions_are_dead and (activity.wave is None or activity.has_responding_sensor):
        names = listing([channel.name for channel in activity.motion_channels])
        return _kind("unusable", f"Its motions are dead: {names}.")
    if not activity.probes and not activity.model:
        return _kind("unusable", "Every channel is dead, or has too few samples.")

    refusal = ""
    if _should_search_for_decay(record, activity, settings):
        try:
            decay = _decay(record, activity, settings)
        except InputError as error:
            decay, refusal = None, error.cause.partition(". ")[0].rstrip(".") + "."
        if decay:
            return decay
    if activity.wave:
        has_model = any(summary.is_lively for summary in activity.model) or activity.has_responding_sensor
        wave = _at_speed(activity.wave, record)
        recognition = _in_waves(wave, activity.regular_wavemaker, has_model=has_model)
        if wave is activity.wave or recognition.is_regular:
            return recognition
        start, end = recognition.sea_window
        time = wave.channel.time
        return replace(recognition, sea_window=(start or float(time[0]), end or float(time[-1])))
    return _without_waves(activity, refusal)


def _at_speed(wave: ChannelSummary, record: Record) -> ChannelSummary:
    """Return a probe's summary for the stretch at steady speed, if the carriage starts or brakes in the waves."""
    span = span_at_speed(record)
    if span is None or (span[0] <= wave.look.onset and wave.look.finish <= span[1]):
        return wave
    part = between(wave.channel.time, *span)
    channel = replace(wave.channel, time=wave.channel.time[part], values=measured_values(wave.channel)[part])
    look = character(channel) if len(channel.time) > 1 else None
    return ChannelSummary(channel, look) if look and ChannelSummary(channel, look).oscillates else wave


def _without_waves(activity: Activity, refusal: str) -> Recognition:
    """Tell the kind of a run that shows neither waves nor a decay. `refusal` says why a search found no decay."""
    swaying = [summary for summary in activity.model if summary.oscillates]
    if swaying and not activity.probes:
        lead = swaying[0]
        if lead.look.is_regular and 2 * math.pi / lead.look.period > NO_WAVE:
            frequency = 1 / lead.look.period
            return _kind("unusable", f"{lead.channel.name} vibrates at {frequency:.3g} Hz, faster than a tank's waves.")
        if lead.look.is_regular or not _is_one_event(lead):
            return _in_waves(lead, activity.regular_wavemaker, has_model=True)

    no_decay = f"there is no decay, because {refusal}" if refusal else "there is no decay."
    for summary in (*activity.model, *activity.probes):
        name = summary.channel.name
        if _is_heeled(summary):
            return _kind("unusable", f"The model is heeled, but {no_decay}")
        if summary.is_lively and role_of(summary.channel) in ("wave", "other") and _is_one_event(summary):
            return _kind("unusable", f"{name} holds one short group of waves, which is neither a sea nor a decay.")
    if not activity.motion_channels and not activity.probes:
        lead_name = activity.model[0].channel.name
        return replace(_kind("irregular", "It has no wave, known motion or decay."), lead=lead_name)
    if activity.probes:
        return _kind("calm", f"{activity.probes[0].channel.name} shows no waves, and {no_decay}")
    return _kind("calm", f"Nothing oscillates, and {no_decay}")


def _is_one_event(summary: ChannelSummary) -> bool:
    """Tell whether a signal is still but for a few cycles."""
    active_time = summary.look.cycles * summary.look.period
    return summary.look.cycles < EVENT_CYCLES and active_time < EVENT_SHARE * summary.channel.duration


def _is_heeled(summary: ChannelSummary) -> bool:
    """Tell whether a roll channel is moved further than a model lists in a calm run."""
    channel = summary.channel
    if motion_in(channel) not in ("roll", "angle") or not summary.is_lively:
        return False
    low, high = np.nanquantile(measured_values(channel), [0.01, 0.99])
    return bool((high - low) * (units.factor(channel.unit, "deg") or 1) > HEELED)


def _should_search_for_decay(record: Record, activity: Activity, settings: DecaySettings) -> bool:
    """Decide whether the slow search for a free decay is worth running on this record."""
    if settings.start is not None or settings.end is not None:
        return True
    if activity.regular_wavemaker:
        return False
    moving = [summary for summary in activity.model if summary.is_lively]
    if activity.wave:
        return bool(moving) and not moving[0].goes_on
    if moving:
        return any(not summary.is_sustained for summary in moving)
    return max(len(channel.values) for channel in record.channels) < QUICK_SEARCH_SAMPLES


def _decay(record: Record, activity: Activity, settings: DecaySettings) -> Recognition | None:
    """Search for a decay. Return None if waves caused it, and raise InputError if there is none."""
    is_pointed_at = settings.start is not None or settings.end is not None
    wave = None if is_pointed_at else activity.wave
    if wave and settings.channel is None:  # loads and probes merely follow the motions there
        record = replace(record, channels=tuple(summary.channel for summary in activity.model if summary.is_lively))
    searched = search(record, settings)
    decays = searched.channels[0]
    if wave and _came_first(wave, decays):
        return None
    decay, name = decays.main(), decays.signal.channel.name
    size = units.quantity(decay.amplitude_range[1], decays.signal.unit, 2)
    release = round(decay.release, 1) + 0.0  # adding zero turns -0.0 into 0.0
    return replace(
        _kind("decay", f"{name} swings freely from {size} at {release:.1f} s, and dies away."),
        lead=name,
        motion=decays.signal.motion or decays.signal.unit,
        period=2 * decay.stretch.half_period,
        window=(decay.start, decay.end),
        search=searched,
    )


def _came_first(wave: ChannelSummary, decays: ChannelDecays) -> bool:
    """Tell whether there were waves before the release. A decaying model makes waves, but only afterwards."""
    before = measured_values(wave.channel)[between(wave.channel.time, None, decays.main().release)]
    before = before[np.isfinite(before)]
    if len(before) <= 10:
        return False
    return robust_std(before - np.median(before)) > max(0.3 * wave.look.deviation, wave.floor)


def _in_waves(lead: ChannelSummary, wavemaker: ChannelSummary | None, *, has_model: bool) -> Recognition:
    """Describe a run in waves by its `lead` channel, or by its `wavemaker` if that makes regular waves."""
    pace = wavemaker or lead
    if pace.look.is_regular:
        kind, height = "regular", 2 * lead.look.size
        reason = f"{pace.channel.name} keeps one amplitude, at a period of {pace.look.period:.3g} s."
    else:
        kind, height = "irregular", 4 * lead.look.deviation
        reason = f"{lead.channel.name} comes in groups."
    sea_window = (None, None) if pace.look.is_regular else _without_calm(lead)
    if sea_window[0] is not None:
        reason += f" The calm before {sea_window[0]:.4g} s is left out."
    if sea_window[1] is not None:
        reason += f" The calm after {sea_window[1]:.4g} s is left out."
    if not has_model:
        kind = "calibration"
        reason += " Nothing moves with it, so there is no model."
    to_metres = units.factor(lead.channel.unit or "m", "m") if role_of(lead.channel) == "wave" else None
    return replace(
        _kind(kind, reason),
        lead=lead.channel.name,
        period=pace.look.period,
        height=to_metres * height if to_metres else None,
        is_regular=pace.look.is_regular,
        window=lead.look.window if pace.look.is_regular else None,
        sea_window=sea_window,
    )


def _without_calm(lead: ChannelSummary) -> tuple[float | None, float | None]:
    """Return the times (s) at which a sea begins and ends. Either is None if the record has no long calm there."""
    time, look = lead.channel.time, lead.look
    start = (
        round(look.onset + RAMP_CYCLES * look.period, 2) if look.onset - time[0] > CALM_CYCLES * look.period else None
    )
    end = (
        round(look.finish - RAMP_CYCLES * look.period, 2)
        if time[-1] - look.finish > CALM_CYCLES * look.period
        else None
    )
    if look.finish - look.onset < 4 * RAMP_CYCLES * look.period:  # too little would be left
        return None, None
    return start, end


def _speed(record: Record, recognition: Recognition) -> tuple[float | None, str]:
    """Return the speed (m/s) that a channel shows, and its origin: the carriage's, or else the travel along x."""
    channel = speed_channel(record)
    speed = steady_speed(channel, *(recognition.window or (None, None))) if channel else None
    if channel and speed is not None:
        return round(speed, 3), f"the channel {channel.name}"
    time = record.channels[0].time
    speed, origin = run_speed(record, *(recognition.window or (float(time[0]), float(time[-1]))))
    return (speed, origin) if origin.startswith("the channel") else (None, "")
