"""The RAOs of each condition in waves, which together are the benchmark's experiment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis.core.curve import Curve, RaoFile
from analysis.core.record import Record
from analysis.core.roles import role_of
from analysis.decay.damping.repeats import have_other_speeds
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.project.programme.conditions import Condition, Entry
from analysis.project.workers import is_small
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings, RunSettings, WaveSeries

MEASURED = "Measured RAOs"
Held = tuple[Entry, Record]


@dataclass(frozen=True)
class SeriesInput:
    """The records of one condition in waves, with the calibrations and calm runs that serve it.

    `depth` is in m. `is_wave_chosen` tells whether the user has named the wave probe.
    """

    name: str
    records: tuple[Record, ...]
    calibrations: tuple[Record, ...]
    calm_runs: tuple[Record, ...]
    settings: RaoSettings
    depth: float | None
    is_wave_chosen: bool


def probes_of(record: Record) -> list[str]:
    """Return the names of a record's wave probes. Those that the user mapped come first."""
    probes = sorted((each for each in record.channels if role_of(each) == "wave"), key=lambda each: not each.role)
    return [each.name for each in probes]


def _of_kind(results: Results, kind: str) -> list[Held]:
    """Return the runs of one kind that are in use, whatever condition they have been put in."""
    held = (pair for condition in results.programme.conditions for pair in results.usable(condition))
    return [(entry, record) for entry, record in held if entry.facts.kind == kind]


def _calibrations(results: Results, condition: Condition, runs: Sequence[Held]) -> list[Held]:
    """Return the regular calibrations that can serve a condition.

    One that was towed serves its own heading only. Where the runs have probes, it must share one.
    """
    if condition.kind != "regular" or not results.project.waves.uses_calibrations:
        return []
    probes = {name for _, record in runs for name in probes_of(record)}
    serving = []
    for each in results.programme.conditions:
        for entry, record in results.usable(each) if each.kind == "calibration" else ():
            shares_a_probe = bool(probes & set(probes_of(record)) if probes else probes_of(record))
            has_its_heading = not entry.facts.speed or entry.facts.heading in (None, condition.facts.heading)
            if entry.is_regular and shares_a_probe and has_its_heading:
                serving.append((entry, record))
    return serving


def _calm_runs(results: Results, condition: Condition) -> list[Held]:
    """Return the calm runs at a condition's speed and loading, from which its means are measured."""
    if condition.kind != "regular":
        return []
    facts, lead = condition.facts, condition.lead
    serving = []
    for entry, record in _of_kind(results, "calm"):
        if facts.loading and entry.facts.loading:
            is_same_model = facts.loading.casefold() == entry.facts.loading.casefold()
        else:  # at rest, a record from another folder may as well be of another model
            is_same_model = bool(facts.speed) or entry.folder == lead.folder
        if is_same_model and not have_other_speeds(facts.speed or 0.0, entry.facts.speed or 0.0):
            serving.append((entry, record))
    return serving


def _run_settings(entry: Entry, is_sea: bool) -> RunSettings:
    start, end = entry.sea_window if is_sea else (entry.run.start, entry.run.end)
    return RunSettings(entry.run.name, start, end, entry.facts.period, entry.facts.height, entry.run.calibrations)


def _input_of(results: Results, condition: Condition) -> SeriesInput | None:
    """Gather what the RAOs of a condition are made from. Return None if it has no runs, or no wave to go by."""
    runs = [(entry, record) for entry, record in results.usable(condition) if entry.facts.kind not in ("calm", "decay")]
    calibrations, calm_runs = _calibrations(results, condition, runs), _calm_runs(results, condition)
    facts, chosen = condition.facts, results.project.waves
    in_waves = [record for _, record in (*runs, *calibrations)]
    is_wave_chosen = any(channel.name == chosen.wave for record in in_waves for channel in record.channels)
    wave = chosen.wave if is_wave_chosen else next((name for each in in_waves for name in probes_of(each)), None)
    if not runs or wave is None:
        return None

    is_sea = condition.kind == "irregular"
    settings = RaoSettings(
        kind=condition.kind,
        wave=wave,
        # Another rig's runs may have none of the responses that were picked, and then keep their own.
        channels=tuple(name for name in chosen.responses if all(record.find(name) for _, record in runs)),
        runs=tuple(_run_settings(entry, is_sea) for entry, _ in (*runs, *calibrations, *calm_runs)),
        heading=facts.heading,
        speed=facts.speed,
        period=facts.period if is_sea else None,
        probe=results.project.settings_of(condition.name).probe,
        probe_x=chosen.probe_x,
        probe_y=chosen.probe_y,
        confidence=chosen.confidence,
        falls_back=True,
    )
    return SeriesInput(
        name=condition.name,
        records=tuple(record for _, record in runs),
        calibrations=tuple(record for _, record in calibrations),
        calm_runs=tuple(record for _, record in calm_runs),
        settings=settings,
        depth=results.project.particulars.depth,
        is_wave_chosen=is_wave_chosen,
    )


def _series(
    name: str,
    records: tuple[Record, ...],
    calibrations: tuple[Record, ...],
    calm_runs: tuple[Record, ...],
    settings: RaoSettings,
    depth: float | None,
    is_wave_chosen: bool,
) -> WaveSeries:
    """Analyse one condition. The arguments are the fields of a SeriesInput."""
    settings, doubts = settings.with_likely_heading()
    found = raos_from_runs(records, calibrations, settings, depth, calm_runs)
    probes = probes_of(records[0])
    if len(probes) > 1 and not is_wave_chosen and not records[0].channel(probes[0]).role:
        doubts.append(
            f"There are {len(probes)} wave probes, and the first is used. Choose the one at the model (--wave)."
        )
    found.warnings[:0] = doubts
    return WaveSeries(name, settings, found, (*records, *calibrations, *calm_runs))


def _measured(series: tuple[tuple[WaveSeries, str], ...], excluded: tuple[str, ...]) -> RaoFile | None:
    """Put the series, each with its loading, into one file. Several loadings are different cases."""
    are_several = len({loading for _, loading in series}) > 1
    curves: list[Curve] = []
    for each, loading in series:
        variables = (("loading", loading),) if are_several and loading else ()
        curves += [replace(curve, variables=variables) for curve in each.curves(excluded)]
    is_simulated = any(record.simulated for each, _ in series for record in each.records)
    return RaoFile(name=MEASURED, curves=tuple(curves), simulated=is_simulated) if curves else None


def add_raos(results: Results, memo: Memo, is_settled: bool) -> None:
    """Ask for the RAOs of every condition in waves, once the programme `is_settled`."""
    series = []
    for condition in results.programme.conditions:
        given = _input_of(results, condition) if condition.kind in ("regular", "irregular") else None
        if given is None:
            continue
        is_portable = is_small(*given.records, *given.calibrations, *given.calm_runs)
        key, label = ("raos", given.name), f"RAOs of {given.name}"
        found = memo.ask(key, label, _series, *vars(given).values(), ready=is_settled, portable=is_portable)
        if found:
            results.raos[given.name] = found
            series.append((found, condition.facts.loading or ""))
    results.measured = memo.now(("measured",), _measured, tuple(series), results.project.waves.excluded)
