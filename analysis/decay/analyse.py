"""The decay analysis from end to end."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.core.errors import BasinlabError, InputError
from analysis.core.particulars import Particulars
from analysis.core.record import Channel, Record
from analysis.decay import notes
from analysis.decay.circumstances import run_speed
from analysis.decay.damping.equivalent import damping_at, usual_amplitude
from analysis.decay.find.channel import ChannelDecays, choose, find_in
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.signal import prepare
from analysis.decay.fit.methods import fit_all
from analysis.decay.result import DecayResult
from analysis.decay.settings import DecaySettings


@dataclass(frozen=True, eq=False)
class _Request:
    """`choice` is what there is to say about the choice of channel."""

    record: Record
    settings: DecaySettings
    particulars: Particulars
    choice: tuple[str, ...] = ()


def analyse_decay(
    time: ArrayLike,
    signal: ArrayLike,
    unit: str | None = "deg",
    damping: str = "auto",
    at: Iterable[float] = (),
    confidence: float = 0.95,
    *,
    start: float | None = None,
    end: float | None = None,
    cook_steps: int | None = None,
    split: float | None = None,
    particulars: Particulars | None = None,
    friction: str = "auto",
) -> DecayResult:
    """Find and analyse the free decay in one signal.

    `time` is in s, and `signal` in `unit` (None infers degrees or radians); NaN marks a missing sample. `at` lists the
    amplitudes at which damping is wanted, in degrees for a rotation and metres for a length; by default 5 deg, or the
    middle of the measured range. Raises InputError if there is no decay.
    """
    settings = DecaySettings(
        unit=unit,
        damping=damping,
        at=tuple(map(float, at)),
        confidence=confidence,
        start=start,
        end=end,
        cook_steps=cook_steps,
        split=split,
        friction=friction,
    )
    try:
        channel = Channel("signal", "", np.array(time, dtype=float), np.array(signal, dtype=float))
    except (TypeError, ValueError) as error:
        raise BasinlabError(f"time and signal must be arrays of numbers ({error}).") from error
    request = _Request(Record("signal", (channel,)), settings, particulars or Particulars())
    return _main_result(find_in(prepare(channel, request.record, settings), settings), request)


def analyse_record(
    record: Record, settings: DecaySettings | None = None, particulars: Particulars | None = None
) -> DecayResult:
    """The largest decay in a record's decaying channel. Raises InputError, naming the record, if there is none."""
    settings = settings or DecaySettings()
    (found,), choice = choose(record, replace(settings, each_channel=False))
    try:
        return _main_result(found, _Request(record, settings, particulars or Particulars(), choice))
    except InputError as error:
        raise error.within(record.name, f"channel {found.signal.channel.name}") from error


def analyse_releases(
    record: Record, settings: DecaySettings | None = None, particulars: Particulars | None = None
) -> list[DecayResult]:
    """Like `analyse_record`, for every release in the record, in order of time."""
    settings = settings or DecaySettings()
    return analyse_found(record, search(record, settings), settings, particulars or Particulars())


@dataclass(frozen=True, eq=False)
class Search:
    """The decays in a record, before any fit; and what there is to say about the choice of channel."""

    channels: list[ChannelDecays]
    choice: tuple[str, ...]


def search(record: Record, settings: DecaySettings) -> Search:
    """Of the settings, only the channel, the unit and the window count."""
    return Search(*choose(record, settings))


def analyse_found(
    record: Record, searched: Search, settings: DecaySettings, particulars: Particulars
) -> list[DecayResult]:
    channels = searched.channels
    request, results = _Request(record, settings, particulars, searched.choice), []
    for found in channels:
        name = found.signal.channel.name
        title = f"{record.name}: {name}" if channels[1:] else record.name
        try:
            for number, decay in enumerate(found.decays, 1):
                results.append(_result(found, decay, request, f"{title} #{number}" if found.decays[1:] else title))
        except InputError as error:
            raise error.within(record.name, f"channel {name}") from error
    return results


def _main_result(found: ChannelDecays, request: _Request) -> DecayResult:
    main = found.main(request.settings.near)
    result = _result(found, main, request, request.record.name)
    others = [each.release for each in found.decays if each is not main and request.settings.near is None]
    return replace(result, warnings=(*result.warnings, *notes.other_releases(others)))


def _result(found: ChannelDecays, decay: FreeDecay, request: _Request, title: str) -> DecayResult:
    signal, record, settings = found.signal, request.record, request.settings
    fits = fit_all(decay, settings, signal.to_si)
    is_roll = signal.unit == "deg" and signal.motion in ("roll", "angle", None)
    for_b44, measured = request.particulars if is_roll else None, fits.amplitude_range
    speed, origin = (settings.speed, "") if settings.speed is not None else run_speed(record, decay.start, decay.end)
    result = DecayResult(
        title=title,
        record=record,
        channel=signal.channel.name,
        release=found.decays.index(decay) + 1,
        unit=signal.unit,
        is_roll=is_roll,
        window=_window(found, decay, settings),
        period=fits.period,
        damping_at=tuple(
            damping_at(amplitude, fits.ratio(amplitude), fits.law, measured, signal.unit, for_b44)
            for amplitude in settings.at or (usual_amplitude(measured, signal.unit),)
        ),
        amplitude_range=measured,
        law=fits.law,
        scatter=fits.scatter,
        fits=fits,
        speed=speed,
        loading=settings.loading or record.loading,
        broken_at=decay.stretch.broken_at if decay is found.decays[-1] else None,
        final_amplitude=_final_amplitude(found, decay),
        settings=settings,
        particulars=request.particulars,
        time=signal.channel.time,
        values=signal.channel.values * signal.factor,
    )
    speed_note = (f"The speed of {speed:g} m/s is from {origin}.",) if origin and speed is not None else ()
    return replace(
        result,
        assumptions=(*request.choice, *signal.assumptions, *notes.assumptions(result, signal), *speed_note),
        warnings=(*signal.warnings, *notes.warnings(result, signal), *record.warnings),
    )


def _window(found: ChannelDecays, decay: FreeDecay, settings: DecaySettings) -> tuple[float, float]:
    """An edge that the user set belongs to the release next to it."""
    time = found.signal.channel.time
    start = settings.start if settings.start is not None and decay is found.decays[0] else decay.release
    end = settings.end if settings.end is not None and decay is found.decays[-1] else decay.end
    return float(max(start, time[0])), float(min(end, time[-1]))


def _final_amplitude(found: ChannelDecays, decay: FreeDecay) -> float:
    """How far down the record follows the decay: to its last peak, or on into the noise."""
    last, samples = decay.amplitude_range[0], found.signal.samples
    if decay.stretch.ending == "disturbed" or decay is not found.decays[-1]:
        return last
    return min(last, float(np.std(samples.part(samples.time[-1] - 2 * decay.stretch.half_period, None)[1])) * 2**0.5)
