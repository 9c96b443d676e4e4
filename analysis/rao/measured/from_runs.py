"""RAOs from runs in waves, regular or irregular."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from analysis.core.errors import BasinlabError, InputError, explain
from analysis.core.record import Channel, Record
from analysis.rao.measured import irregular
from analysis.rao.measured.channels import in_si, wave_channel
from analysis.rao.measured.character import character
from analysis.rao.measured.regular import points as regular
from analysis.rao.measured.regular.pairing import MATCH, Incident, Meeting, decide_probe, paired
from analysis.rao.measured.regular.points import SteadyRun
from analysis.rao.measured.runs import Gathered, RaoSettings


@contextmanager
def _attempt(name: str, found: Gathered) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        found.problems.append(error if error.source else error.within(name))
    except Exception as error:
        found.problems.append(InputError(explain(error), name))


def raos_from_runs(
    records: Sequence[Record], wave_records: Sequence[Record], settings: RaoSettings, depth: float | None
) -> Gathered:
    """One series, at one speed and heading. `wave_records` are runs without the model. `depth` is in m."""
    found, calibrations, in_seas, runs = Gathered(), list[Incident](), list[Record](), list[SteadyRun]()
    for record in wave_records:
        with _attempt(record.name, found):
            calibrations.append(regular.calibrate(record, settings, found))
    for record in records if calibrations or not wave_records or settings.falls_back else ():
        with _attempt(record.name, found):
            if wave_records and settings.kind == "irregular":
                raise InputError(
                    "a run in irregular waves needs its wave in the same record, and takes no wave record."
                )
            if not wave_records and _is_irregular(record, settings):
                in_seas.append(record)
            elif run := regular.steady_run(record, calibrations, settings, depth, found):
                runs.append(run)
    if runs:
        with _attempt(runs[0].record.name, found):
            _add_series(runs, calibrations, settings, depth, found)
    found.points = regular.with_repeats(found.points, settings.confidence)
    if in_seas:
        with _attempt(in_seas[0].name, found):
            irregular.analyse_runs(in_seas, settings, depth, found)
    found.assumptions += _assumptions(found, settings)
    found.warnings, found.assumptions = list(dict.fromkeys(found.warnings)), list(dict.fromkeys(found.assumptions))
    return found


def _add_series(
    runs: Sequence[SteadyRun],
    calibrations: Sequence[Incident],
    settings: RaoSettings,
    depth: float | None,
    found: Gathered,
) -> None:
    meetings, probe = [regular.meeting_of(run, settings, depth) for run in runs], settings.probe
    if calibrations and probe == "auto":
        probe = decide_probe(meetings, calibrations, settings.speed or 0)
    if calibrations and abs(settings.along) > 1e-6:
        how = "as you said" if settings.probe != "auto" else "which fits the series best (--probe)"
        found.assumptions.append(f"The calibrations are taken as from a {probe} probe, {how}.")
    for run, meeting in zip(runs, meetings, strict=True):
        with _attempt(run.record.name, found):
            incident, omega = _wave_of(run, meeting, calibrations, probe, settings, found)
            if meeting.period and abs(omega * meeting.period / (2 * math.pi) - 1) > MATCH:
                found.warnings.append(
                    f"{run.record.name}: its wave has a period of {2 * math.pi / omega:.3g} s, not the nominal "
                    f"{meeting.period:.3g} s. Check that, the speed and the heading (--period)."
                )
            regular.add_points(run, incident, omega, settings, depth, found)


def _wave_of(
    run: SteadyRun,
    meeting: Meeting,
    calibrations: Sequence[Incident],
    probe: str,
    settings: RaoSettings,
    found: Gathered,
) -> tuple[Incident | None, float]:
    """The calibration that serves it, if any, and the wave's own frequency in rad/s."""
    name = run.record.name
    if incident := paired(meeting, calibrations, probe, settings.speed or 0):
        found.assumptions += [f"{name} takes its wave from {incident.source}."] * (len(calibrations) > 1)
        return incident, incident.omega if probe == "fixed" else meeting.wave_frequency()
    if calibrations and not (settings.falls_back and (run.probe or run.own)):
        raise BasinlabError(
            f"it moves at {meeting.met:.4g} rad/s, and no calibration fits that as from a {probe} probe. "
            "Check the speed "
            "and heading, or add a channel without drift."
        )
    found.warnings += [f"{name}: no calibration fits, so its wave is from its own probe."] * bool(calibrations)
    if run.own:
        found.assumptions.append(f"{name}: its probe stood still while the model moved, so there are no phases.")
        return run.own, run.own.omega
    return None, meeting.wave_frequency()


def _assumptions(found: Gathered, settings: RaoSettings) -> list[str]:
    if not any(point.phase for point in found.points):
        phases = "The wave is from a run without the model, so there are no phases." * any(
            p.calibration for p in found.points
        )
    elif settings.probe_x is None:
        phases = (
            "Phases are leads on the wave at its probe, not at the model. Give the probe's position to refer "
            "them (--probe-x)."
        )
    else:
        phases = (
            f"Phases are leads on the wave at the model. The probe is {settings.probe_x:g} m forward and "
            f"{settings.probe_y:g} m to port of it."
        )
    speed = (
        "The measured frequency is that of encounter." if settings.speed else "The model is taken as having no speed."
    )
    return [*filter(None, [phases]), speed]


def _is_irregular(record: Record, settings: RaoSettings) -> bool:
    if settings.kind != "auto":
        return settings.kind == "irregular"
    time, values, unit = in_si(
        wave_channel(record, settings.wave), record, settings.window(record.name), [], is_wave=True
    )
    look = character(Channel("", unit, time, values))
    return look is not None and not look.is_regular
