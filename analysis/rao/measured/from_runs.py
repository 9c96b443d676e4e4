"""RAOs from runs in waves, regular or irregular."""

from collections.abc import Sequence

from analysis.core.errors import InputError
from analysis.core.record import Channel, Record
from analysis.rao.measured import irregular
from analysis.rao.measured.channels import in_si, wave_channel
from analysis.rao.measured.character import character
from analysis.rao.measured.regular.calibration import Calibration, calibrate
from analysis.rao.measured.regular.means import calm_run
from analysis.rao.measured.regular.run import SteadyRun, steady_run
from analysis.rao.measured.regular.series import Series
from analysis.rao.measured.regular.wavemaker import find_wavemaker
from analysis.rao.measured.runs import Gathered, RaoSettings


def raos_from_runs(
    records: Sequence[Record],
    wave_records: Sequence[Record],
    settings: RaoSettings,
    depth: float | None,
    calm_records: Sequence[Record] = (),
) -> Gathered:
    """Analyse one series of runs, at one speed and heading, in water of this `depth` (m).

    `wave_records` are runs without the model, and `calm_records` runs without waves at the same speed. A run that
    cannot be used is among the result's problems, and stops no other.
    """
    found = Gathered()
    calibrations: list[Calibration] = []
    for record in wave_records:
        with found.attempt(record.name):
            calibrations.append(calibrate(record, settings, found))
    if wave_records and not calibrations and not settings.falls_back:
        records = ()

    in_seas: list[Record] = []
    regular_runs: list[SteadyRun] = []
    for record in records:
        with found.attempt(record.name):
            if wave_records and settings.kind == "irregular":
                raise InputError(
                    "a run in irregular waves needs its wave in the same record, and takes no wave record."
                )
            if not wave_records and _is_irregular(record, settings):
                in_seas.append(record)
                continue
            uses_own_probe = settings.of(record.name).calibrations == ()
            run = steady_run(record, () if uses_own_probe else calibrations, settings, depth, found)
            if run:
                regular_runs.append(run)

    if regular_runs:
        with found.attempt(regular_runs[0].name):
            calm_runs = [calm_run(record, settings) for record in calm_records]
            Series(calibrations, calm_runs, settings, depth, found).add(regular_runs)
    if in_seas:
        with found.attempt(in_seas[0].name):
            irregular.analyse_runs(in_seas, settings, depth, found)

    _state_what_phases_mean(found, settings)
    if settings.speed:
        found.assumptions.append(f"The measured frequency is that of encounter, at {settings.speed:g} m/s.")
    else:
        found.assumptions.append("The model is taken as having no speed.")
    found.warnings = list(dict.fromkeys(found.warnings))
    found.assumptions = list(dict.fromkeys(found.assumptions))
    return found


def _state_what_phases_mean(found: Gathered, settings: RaoSettings) -> None:
    """Say which wave the phases lead, or why there are none."""
    phased = [point for point in found.points if point.phase]
    if not phased:
        if any(point.calibrations for point in found.points):
            found.state_convention(
                "The wave is from a run without the model, and no wavemaker times the two, so there are no phases."
            )
    elif settings.probe_x is None:
        wave = "undisturbed wave" if any(point.calibrations for point in phased) else "wave"
        found.state_convention(
            f"Phases are leads on the {wave} at its probe, not at the model. Give the probe's position to refer them "
            "(--probe-x)."
        )
    else:
        found.state_convention(
            f"Phases are leads on the wave at the model. The probe is {settings.probe_x:g} m forward and "
            f"{settings.probe_y:g} m to port of it."
        )


def _is_irregular(record: Record, settings: RaoSettings) -> bool:
    """Tell whether a run is in irregular waves: as the user says, or else by its wavemaker and its probe."""
    if settings.kind != "auto":
        return settings.kind == "irregular"
    window = settings.window(record.name)
    time, values, unit = in_si(wave_channel(record, settings.wave), record, window, [], is_wave=True)
    if find_wavemaker(record, window):
        return False
    look = character(Channel("", unit, time, values, role="wave"))
    return look is not None and not look.is_regular
