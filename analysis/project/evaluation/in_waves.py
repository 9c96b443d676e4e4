"""The RAOs of each condition in waves, which together are the benchmark's experiment."""

from dataclasses import replace

from analysis.core.curve import Curve, RaoFile
from analysis.core.record import Record
from analysis.core.roles import role_of
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.project.programme.conditions import Condition, Entry
from analysis.project.workers import is_small
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings, RunSettings, WaveSeries

MEASURED = "Measured RAOs"


def probes_of(record: Record) -> list[str]:
    """Those that the user mapped come first."""
    probes = sorted((each for each in record.channels if role_of(each) == "wave"), key=lambda each: not each.role)
    return [each.name for each in probes]


def _calibrations(results: Results, condition: Condition) -> list[tuple[Entry, Record]]:
    """One that was towed serves its own heading only. Where the runs have probes, it must share one."""
    if condition.kind != "regular" or not results.project.waves.uses_calibrations:
        return []
    held = (
        pair for each in results.programme.conditions if each.kind == "calibration" for pair in results.usable(each)
    )
    heading = condition.facts.heading
    probes = {name for _, record in results.usable(condition) for name in probes_of(record)}
    held = ((entry, record) for entry, record in held if not probes or probes & set(probes_of(record)))
    return [
        (e, r)
        for e, r in held
        if e.is_regular and probes_of(r) and (not e.facts.speed or e.facts.heading in (None, heading))
    ]


def _settings(results: Results, condition: Condition, runs: list[tuple[Entry, Record]]) -> RaoSettings | None:
    """None if there is no wave to go by."""
    facts, waves = condition.facts, results.project.waves
    chosen = waves.wave if any(each.name == waves.wave for _, record in runs for each in record.channels) else None
    wave = chosen or next((name for _, record in runs for name in probes_of(record)), None)
    return wave and RaoSettings(  # type: ignore[return-value]
        kind=condition.kind,
        wave=wave,
        runs=tuple(RunSettings(e.run.name, e.run.start, e.run.end, e.facts.period, e.facts.height) for e, _ in runs),
        heading=facts.heading,
        speed=facts.speed,
        period=facts.period if condition.kind == "irregular" else None,
        probe=results.project.settings_of(condition.name).probe,
        probe_x=waves.probe_x,
        probe_y=waves.probe_y,
        confidence=waves.confidence,
        falls_back=True,
    )


def _series(
    name: str,
    records: tuple[Record, ...],
    calibrations: tuple[Record, ...],
    settings: RaoSettings,
    depth: float | None,
    is_chosen: bool,
) -> WaveSeries:
    found, probes = raos_from_runs(records, calibrations, settings, depth), probes_of(records[0])
    if probes[1:] and not is_chosen and not records[0].channel(probes[0]).role:
        found.warnings.insert(
            0, f"There are {len(probes)} wave probes, and the first is used. Choose the one at the model (--wave)."
        )
    return WaveSeries(name, settings, found, (*records, *calibrations))


def _measured(series: tuple[tuple[WaveSeries, str], ...], excluded: tuple[str, ...]) -> RaoFile | None:
    """Each comes with its loading. Loadings are different cases, where there are several."""
    are_several, curves = len({loading for _, loading in series}) > 1, list[Curve]()
    for each, loading in series:
        variables = (("loading", loading),) if are_several and loading else ()
        curves += [replace(curve, variables=variables) for curve in each.curves(excluded)]
    is_simulated = any(record.simulated for each, _ in series for record in each.records)
    return RaoFile(name=MEASURED, curves=tuple(curves), simulated=is_simulated) if curves else None


def add_raos(results: Results, memo: Memo, is_settled: bool) -> None:
    project, series = results.project, []
    for condition in (each for each in results.programme.conditions if each.kind in ("regular", "irregular")):
        own, calibrations, name = results.usable(condition), _calibrations(results, condition), condition.name
        if own and (settings := _settings(results, condition, [*own, *calibrations])):
            records, others = (tuple(record for _, record in each) for each in (own, calibrations))
            arguments = name, records, others, settings, project.particulars.depth, settings.wave == project.waves.wave
            if found := memo.ask(
                ("raos", name),
                f"RAOs of {name}",
                _series,
                *arguments,
                ready=is_settled,
                portable=is_small(*records, *others),
            ):
                results.raos[name] = found
                series.append((found, condition.facts.loading or ""))
    results.measured = memo.now(("measured",), _measured, tuple(series), project.waves.excluded)
