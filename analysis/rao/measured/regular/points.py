"""One RAO point from each run in regular waves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import between
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.core.units import factor
from analysis.core.wording import count
from analysis.rao import waves
from analysis.rao.measured.channels import in_si, response_channels, response_name, wave_channel
from analysis.rao.measured.regular import cycles
from analysis.rao.measured.regular.cycles import FEWEST_CYCLES, Level, Signal, per_cycle
from analysis.rao.measured.regular.pairing import MATCH, Incident, Meeting
from analysis.rao.measured.runs import (
    Fit,
    Gathered,
    Point,
    RaoSettings,
    Window,
)
from analysis.stats.harmonic import Complexes, dominant_frequency, fit_harmonics, refined_frequency
from analysis.stats.standard_error import StandardError

HARMONICS = 3
UNSETTLED = 0.02  # worth a warning


@dataclass(frozen=True, eq=False)
class Response:
    channel: Channel
    signal: Signal
    unit: str
    omega: float  # of its spectral peak, in rad/s
    purity: float


@dataclass(frozen=True, eq=False)
class SteadyRun:
    """A run with its `window` (s), and the frequency (rad/s) at which it is `met`.

    `probe` is the wave as the model meets it. A probe that stood still gives a calibration of the run's `own` instead.
    """

    record: Record
    responses: list[Response]
    met: float
    window: tuple[float, float]
    probe: Response | None
    own: Incident | None


def _response(channel: Channel, record: Record, window: Window, found: Gathered, is_wave: bool = False) -> Response:
    time, values, unit = in_si(channel, record, window, found.warnings, is_wave)
    return Response(channel, (time, values), unit, *dominant_frequency(time, values))


def _refined(signal: Signal, omega: float, window: tuple[float, float]) -> float:
    part = between(signal[0], *window)
    return refined_frequency(signal[0][part], signal[1][part], omega)


def _steady(
    leads: Sequence[Response], others: Sequence[Response], given: Window, record: Record, found: Gathered
) -> tuple[float, tuple[float, float]]:
    """The frequency of the first lead, and the window: where the leads are first steady, and before anything steps."""
    time, omega = leads[0].signal[0], leads[0].omega
    start, end = float(time[0]), float(time[-1])
    if None in given and omega and (end - start) * omega > 2 * math.pi * FEWEST_CYCLES:
        period = 2 * math.pi / omega
        of_leads = np.array(
            [own for each in leads if np.isfinite(own := per_cycle(each.signal, omega, start, end)).any()]
        )
        first, stop = cycles.earliest_steady(of_leads) if len(of_leads) else (0, 0)
        if stop - first >= FEWEST_CYCLES:
            span = start + first * period, start + stop * period
            omega = _refined(leads[0].signal, omega, span)
            within = [per_cycle(each.signal, omega, *span) for each in (*leads, *others)]
            first, stop = cycles.before_any_step(within, 0, len(within[0]))
            period = 2 * math.pi / omega
            start, end = span[0] + first * period, min(span[0] + stop * period + 1e-9, end)
            _tell_what_follows(leads[0], omega, (start, end), record, found)
        else:
            end = start
    start, end = (float(auto if own is None else own) for own, auto in zip(given, (start, end), strict=True))
    start, end = max(start, float(time[0])), min(end, float(time[-1]))
    if (end - start) * omega < 2 * math.pi * (FEWEST_CYCLES - 0.01):
        raise InputError(f"there are not {FEWEST_CYCLES} steady cycles. Set the window (--start, --end).", record.name)
    return _refined(leads[0].signal, omega, (start, end)), (start, end)


def _tell_what_follows(
    lead: Response, omega: float, window: tuple[float, float], record: Record, found: Gathered
) -> None:
    inside = np.abs(per_cycle(lead.signal, omega, *window))
    later = np.abs(per_cycle(lead.signal, omega, window[1], float(lead.signal[0][-1])))[2:] / np.nanmean(inside)
    if len(later := later[later > 0.7]) > cycles.ENOUGH_CYCLES:
        share = f"{np.median(later):.0%}"
        found.assumptions.append(
            f"{record.name}: the window ends at {window[1]:.4g} s, where the run changes as when a reflection arrives."
            + f" {lead.channel.name} is then {share} of what it was." * (share != "100%")
        )


def _harmonics(signal: Signal, omega: float, window: tuple[float, float]) -> tuple[Complexes, float]:
    """With phases from the window's start; and the share of the variance that they explain."""
    part = between(signal[0], *window)
    time, values = signal[0][part] - window[0], signal[1][part]
    if len(time) < 16:
        raise InputError("the window holds too few samples.")
    harmonics, residual = fit_harmonics(time, values, omega, HARMONICS)
    return harmonics, 1 - residual / (len(values) * float(values.var()) or 1)


def _incident(probe: Response, given: Window, record: Record, found: Gathered) -> tuple[Incident, tuple[float, float]]:
    omega, window = _steady([probe], [], given, record, found)
    level = cycles.mean_level(np.abs(per_cycle(probe.signal, omega, *window)) + 0j)
    harmonics, purity = _harmonics(probe.signal, omega, window)
    if purity < 0.5:
        raise InputError("it holds no regular wave.", record.name, f"channel {probe.channel.name}")
    found.fits.append(Fit(record.name, probe.channel.name, omega, window, harmonics, "m"))
    return Incident(omega, float(abs(harmonics[0])), level.size_error, record.name), window


def calibrate(record: Record, settings: RaoSettings, found: Gathered) -> Incident:
    """The wave of a run without the model, in a steady window of its own."""
    given = settings.window(record.name, default=False)
    probe = _response(wave_channel(record, settings.wave), record, given, found, is_wave=True)
    incident, found.windows[record.name] = _incident(probe, given, record, found)
    incident = replace(incident, period=settings.of(record.name).period)
    found.assumptions.append(f"The wave is the channel {probe.channel.name}.")
    for channel in (each for each in record.channels if role_of(each) == "speed"):
        speeds = channel.values[between(channel.time, *found.windows[record.name])]
        if np.isfinite(speeds).any() and (to_si := factor(channel.unit or "m/s", "m/s")):
            return replace(incident, speed=float(np.nanmean(speeds)) * to_si)
    return incident


def steady_run(
    record: Record, calibrations: Sequence[Incident], settings: RaoSettings, depth: float | None, found: Gathered
) -> SteadyRun | None:
    """With calibrations, the run's own probe is disturbed by the model, and does not set the window."""
    given, responses = settings.window(record.name), []
    channel = wave_channel(record, settings.wave) if not calibrations else _any_probe(record, settings.wave)
    for each in response_channels(record, settings.channels, channel):
        try:
            responses.append(_response(each, record, given, found))
        except InputError as problem:
            found.problems.append(problem)
    if not responses:
        return None
    probe, own = _response(channel, record, given, found, is_wave=True) if channel else None, None
    seen = [each.omega for each in calibrations] + ([probe.omega] if probe else [])
    expected = np.concatenate([seen, waves.encounter(np.array(seen), settings.along, depth)])
    # A moored model's slow drift may be its purest motion, and says nothing of the waves.
    leads = sorted(
        responses,
        key=lambda each: (
            not each.omega or np.abs(expected / each.omega - 1).min() > MATCH,
            -round(each.purity, 1),
            -np.std(each.signal[1]),
        ),
    )
    if probe and _stood_still(probe, leads[0], settings, depth):
        own, probe = _incident(probe, (None, None), record, found)[0], None
    pace = probe if probe and not calibrations else leads[0]
    following = [each for each in leads if abs(each.omega - pace.omega) < MATCH * pace.omega and each.purity > 0.5]
    steadying = [pace] if pace is probe else following or [pace]
    met, found.windows[record.name] = _steady(steadying, following * (pace is probe), given, record, found)
    return SteadyRun(record, responses, met, found.windows[record.name], probe, own)


def _any_probe(record: Record, name: str | None) -> Channel | None:
    try:
        channel = wave_channel(record, name)
    except InputError:
        return None
    return None if channel.is_dead else channel


def _stood_still(probe: Response, lead: Response, settings: RaoSettings, depth: float | None) -> bool:
    """Whether the model moves at the frequency of encounter of the probe's wave, rather than at the probe's own."""
    met = float(waves.encounter(np.array([probe.omega]), settings.along, depth)[0])
    return abs(met - probe.omega) > 0.01 * probe.omega and abs(lead.omega - met) < min(
        abs(lead.omega - probe.omega), 2 * MATCH * met
    )


def meeting_of(run: SteadyRun, settings: RaoSettings, depth: float | None) -> Meeting:
    period, height = settings.nominal(run.record.name)
    seen = abs(_harmonics(run.probe.signal, run.met, run.window)[0][0]) if run.probe and not height else None
    return Meeting(
        run.met, settings.along, depth, period, height / 2 if height else run.own.amplitude if run.own else seen
    )


def add_points(
    run: SteadyRun, incident: Incident | None, omega: float, settings: RaoSettings, depth: float | None, found: Gathered
) -> None:
    """Over the `incident` wave, whose own frequency is `omega` (rad/s); or over the run's probe, if there is none."""
    name, met, window = run.record.name, run.met, run.window
    probe = run.probe if incident is None or settings.probe_x is not None else None
    wave = per_cycle(probe.signal, met, *window) if probe else np.ones(1, complex)
    height, turn_back = incident.amplitude if incident else 1.0, 1 + 0j
    if probe:
        harmonics, purity = _harmonics(probe.signal, met, window)
        if purity < 0.5:
            raise InputError("it holds no regular wave.", name, f"channel {probe.channel.name}")
        turn_back = abs(harmonics[0]) / harmonics[0]
        found.fits.append(Fit(name, probe.channel.name, met, window, harmonics, "m"))
        found.assumptions.append(f"The wave is the channel {probe.channel.name}.")
        wave, height = (
            (wave / np.abs(wave), height) if incident else (wave / abs(harmonics[0]), float(abs(harmonics[0])))
        )
    for response in run.responses:
        harmonics, purity = _harmonics(response.signal, met, window)
        found.fits.append(Fit(name, response.channel.name, met, window, harmonics, response.unit))
        ratios = per_cycle(response.signal, met, *window) / wave / height
        if not np.isfinite(ratios).any():
            found.problems.append(
                InputError("no whole cycle of it is in the window.", name, f"channel {response.channel.name}")
            )
            continue
        level = cycles.settled_level(ratios) if purity > 0.5 else cycles.mean_level(ratios)
        if not level.is_fitted:  # one fit to the whole window is the more exact
            level = replace(level, value=complex(harmonics[0] * turn_back / height))
        _tell_of(response, level, purity, name, found)
        size = abs(level.value)
        half_width = size * level.size_error.combined(incident.error if incident else StandardError(0.0)).half_width(
            settings.confidence
        )
        turn = min(math.degrees(level.phase_error.half_width(settings.confidence)), 180)
        phase = math.degrees(np.angle(level.value * settings.to_model(np.array([omega]), depth)[0]))
        found.points.append(
            Point(
                source=name,
                response=response_name(response.channel, run.record),
                unit=f"{response.unit}/m" if response.unit else "",
                omega=omega,
                encounter=met,
                amplitude=Estimate(size, max(size - half_width, 0.0), size + half_width),
                phase=Estimate.around(phase, turn) if probe else None,
                window=window,
                wave_amplitude=height,
                harmonics=tuple(np.abs(harmonics[1:] / harmonics[0]).tolist()),
                calibration=incident.source if incident and incident is not run.own else None,
            )
        )
    if (used := (window[1] - window[0]) * met / (2 * math.pi)) < 4.5:
        found.warnings.append(f"{name}: the window holds only {count(round(used), 'cycle')}.")


def _tell_of(response: Response, level: Level, purity: float, run: str, found: Gathered) -> None:
    name = response.channel.name
    if purity < 0.05:
        found.assumptions.append(f"{run}: {name} hardly follows the wave.")
    elif purity < 0.5:
        found.warnings.append(
            f"{run}: only {purity:.0%} of the variance of {name} is at the wave's frequency or its harmonics."
        )
    elif level.unsettled > UNSETTLED and level.is_fitted:
        found.warnings.append(
            f"{run}: {name} has not settled, and ends {level.unsettled:.0%} from its steady level. That "
            "level is from a "
            "fit of its free transient."
        )
    elif level.unsettled > 2 * UNSETTLED:
        found.warnings.append(f"{run}: {name} has not settled: it changes by {level.unsettled:.0%} within the window.")


def with_repeats(points: Sequence[Point], confidence: float) -> list[Point]:
    """Where runs repeat one wave, each point's interval also holds the scatter between them."""
    widened = []
    for point in points:
        repeats = [
            other.amplitude.value
            for other in points
            if other.response == point.response
            and abs(other.omega / point.omega - 1) < 0.01
            and abs((other.wave_amplitude or 1) / (point.wave_amplitude or 1) - 1) < 0.1
        ]
        own = point.amplitude
        between_runs = (
            StandardError(float(np.std(repeats, ddof=1)), len(repeats) - 1).half_width(confidence)
            if repeats[1:]
            else 0.0
        )
        half_width = max(own.high - own.value, between_runs)
        widened.append(
            replace(
                point,
                amplitude=Estimate(own.value, max(own.value - half_width, 0), own.value + half_width),
                repeats=len(repeats),
            )
        )
    return widened
