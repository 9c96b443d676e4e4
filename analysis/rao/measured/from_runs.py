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
    gathered = Gathered()
    calibrations: list[Calibration] = []
    for record in wave_records:
        with gathered.attempt(record.name):
            calibrations.append(calibrate(record, settings, gathered))
    if wave_records and not calibrations and not settings.falls_back:
        records = ()

    in_seas: list[Record] = []
    regular_runs: list[SteadyRun] = []
    for record in records:
        with gathered.attempt(record.name):
            if wave_records and settings.kind == "irregular":
                raise InputError(
                    "a run in irregular waves needs its wave in the same record, and takes no wave record."
                )
            if not wave_records and _is_irregular(record, settings):
                in_seas.append(record)
                continue
            uses_own_probe = settings.of(record.name).calibrations == ()
            run = steady_run(record, () if uses_own_probe else calibrations, settings, depth, gathered)
            if run:
                regular_runs.append(run)

    if regular_runs:
        with gathered.attempt(regular_runs[0].name):
            calm_runs = [calm_run(record, settings) for record in calm_records]
            Series(calibrations, calm_runs, settings, depth, gathered).add(regular_runs)
    if in_seas:
        with gathered.attempt(in_seas[0].name):
            irregular.analyse_runs(in_seas, settings, depth, gathered)

    _state_what_phases_mean(gathered, settings)
    if settings.speed:
        gathered.assumptions.append(f"The measured frequency is that of encounter, at {settings.speed:g} m/s.")
    else:
        gathered.assumptions.append("The model is taken as having no speed.")
    gathered.warnings = list(dict.fromkeys(gathered.warnings))
    gathered.assumptions = list(dict.fromkeys(gathered.assumptions))
    return gathered


def _state_what_phases_mean(gathered: Gathered, settings: RaoSettings) -> None:
    """Say which wave the phases lead, or why there are none."""
    phased = [point for point in gathered.points if point.phase]
    if not phased:
        if any(point.calibrations for point in gathered.points):
            gathered.state_convention(
                "The wave is from a run without the model, and no wavemaker times the two, so there are no phases."
            )
    elif settings.probe_x is None:
        wave = "undisturbed wave" if any(point.calibrations for point in phased) else "wave"
        gathered.state_convention(
            f"Phases are leads on the {wave} at its probe, not at the model. Give the probe's position to refer them "
            "(--probe-x)."
        )
    else:
        gathered.state_convention(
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
