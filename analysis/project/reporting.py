"""The report of a whole project."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from analysis.core.errors import BasinlabError, Failure
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.core.wording import count
from analysis.decay import DecayResult
from analysis.decay.find.channel import rank
from analysis.project.apart import rendered_apart
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.project.evaluation.running import analyse_project
from analysis.project.model import Project
from analysis.project.programme.conditions import Entry
from analysis.project.programme.matrix import loadings_table, matrix_table
from analysis.report.benchmark.chapter import benchmark_part, study_part
from analysis.report.decay.chapter import MOST_DETAILED, conditions_part, run_blocks
from analysis.report.document import Block, Document, Figures, Notes, Part, Sheet, Tell, Text
from analysis.report.ensemble.chapter import ensemble_part
from analysis.report.excel.template import write_template
from analysis.report.export import assemble, refuse_inputs, write_report
from analysis.report.pdf.typeset import length_of
from analysis.report.prediction.chapter import prediction_part, sea_part
from analysis.report.prediction.figures import ikeda_series
from analysis.report.records import channel_figure, channels_table
from analysis.report.waves.chapter import waves_part
from analysis.report.waves.figures import run_figures
from analysis.report.waves.tables import points_table

MOST_TRACES, MOST_CHANNELS = 4, 12  # on a run's page


def _is_reported(results: Results, key: int) -> bool:
    condition = results.programme.condition_of.get(key)
    return condition is None or condition.name not in results.project.report.left_out_conditions


def _decays(results: Results) -> Part:
    left_out, entries = results.project.report.left_out_conditions, results.programme.entries
    named = [(condition, found) for condition, found in results.dampings if condition.name not in left_out]
    estimates = {
        c.name: ikeda_series(own, found, c.facts.speed)
        for c, found in named
        if found.is_roll
        for own in results.estimates_for(c.facts.loading)[:1]
    }
    runs = [
        each
        for key, own in results.decays.items()
        if entries[key].run.included and _is_reported(results, key)
        for each in own
    ]
    pools = [pool for name, pool in results.pools.items() if name not in left_out]
    is_full = results.project.report.detail == "full"
    return conditions_part(
        [(c.name, found) for c, found in named], [*pools, *runs], results.differences, estimates, is_full
    )


def project_parts(results: Results) -> list[Part]:
    project, settings = results.project, results.project.report
    raos, ensembles = (
        [each for name, each in own.items() if name not in settings.left_out_conditions]
        for own in (results.raos, results.ensembles)
    )
    makers = {
        "decay": lambda: [_decays(results)],
        "waves": lambda: [waves_part(raos, project.waves.abscissa, project.normaliser, project.waves.excluded)],  # type: ignore[arg-type]
        "ensemble": lambda: [ensemble_part(ensembles, project.baseline)],  # type: ignore[arg-type]
        "prediction": lambda: [prediction_part(results.predictions, [each.hull for each in project.variants])],
        "benchmark": lambda: benchmark_parts(results),
        "sea": lambda: [sea_part(results.seaways)],
    }
    parts = []
    for chapter, make in makers.items():
        own = [part for part in make() if part.sheets] if chapter not in settings.left_out_chapters else []  # type: ignore[no-untyped-call]
        for part in own[:1]:
            first, *rest = part.sheets
            own[0] = replace(
                part, sheets=(replace(first, blocks=(Text(settings.remark(chapter)), *first.blocks)), *rest)
            )
        parts += own
    return parts


def benchmark_parts(results: Results) -> list[Part]:
    """With a study of its own scores, if it has cases enough to compare."""
    project, scored = results.project, results.benchmark
    parts = (
        [benchmark_part(scored, results.rao_files, [file.failure for file in project.unread if not project.runs])]
        if scored
        else []
    )
    parts += (
        [study_part(results.own_study, results.rao_files)]
        if scored and results.own_study and len(scored.scored) > 1
        else []
    )
    return parts + ([study_part(results.study, project.score_files, "Study of tables")] if results.study else [])


def _matrix(results: Results) -> Sheet:
    programme, project = results.programme, results.project
    shown = {key: entry for key, entry in programme.entries.items() if _is_reported(results, key)}
    table = matrix_table(replace(programme, entries=shown), project.particulars, results.run_waves).without("Condition")
    left_out = [entry for entry in shown.values() if not entry.run.included or not entry.is_usable]
    reasons = tuple(
        Text(f"{e.run.name} is left out: {e.remark or (e.reason if e.run.included else 'no reason was given.')}")
        for e in left_out
    )
    unread, logged = (file.failure.reason for file in project.unread), programme.logged
    notes = Notes("Notes", (*unread, *logged.problems, *results.programme_warnings, *logged.assumptions))
    return Sheet(
        "Test matrix",
        "The test programme",
        (Text(project.report.remark("programme")), table, *reasons, notes),
        "chapter",
    )


def _channels_to_plot(record: Record) -> list[Channel]:
    """Choose a run's traces: one wave probe, then the model's channels with the motions first, then other probes."""
    alive = sorted((channel for channel in record.channels if not channel.is_dead), key=rank)
    probes = [channel for channel in alive if role_of(channel) == "wave"]
    others = [channel for channel in alive if role_of(channel) != "wave"]
    return [*probes[:1], *others, *probes[1:]][:MOST_TRACES]


def _run_blocks(results: Results, entry: Entry, record: Record) -> Iterator[Block | None]:
    decays = [each for each in results.decays.get(entry.run.key, ()) if isinstance(each, DecayResult)]
    if decays:
        is_detailed = results.project.report.detail == "full" or len(results.decays) <= MOST_DETAILED
        yield from (block for each in decays for block in run_blocks(each, is_detailed))
        return
    series = next(
        (each for each in results.raos.values() if record.name in each.found.windows and each.found.fits), None
    )
    if series:
        traces = run_figures(series, record, MOST_TRACES)
    else:
        traces = [channel_figure(channel, channel) for channel in _channels_to_plot(record)]
    yield Figures(tuple(each.titled(each.title.partition(" · ")[0]) for each in traces), 1, record.name, 0.7)
    if series and (points := [each for each in series.found.points if each.source == record.name]):
        yield (
            points_table(points, title="RAOs of this run", normaliser=results.project.normaliser)
            .without("Run", "ω", "ωe", "From", "To", "Calibration")
            .first(MOST_CHANNELS)
        )
    else:
        yield replace(channels_table(record), title="Channels").without("Samples").first(MOST_CHANNELS)
    yield Notes(
        "Notes",
        (
            *(each.reason for each in results.decays.get(entry.run.key, ()) if isinstance(each, Failure)),
            *record.warnings,
        ),
        4,
    )


def _run_sheets(results: Results) -> Iterator[Sheet]:
    for key, entry in results.programme.entries.items():
        if _is_reported(results, key):
            record, condition = (
                own if isinstance(own := results.records.get(key), Record) else entry.run.data.raw,
                results.programme.condition_of.get(key),
            )
            about = (
                condition.name if condition else "Unusable",
                "" if entry.run.included else "Left out of the results",
                entry.remark,
            )
            yield Sheet(
                entry.run.name,
                entry.run.name,
                (Text(". ".join(filter(None, about))), *_run_blocks(results, entry, record)),
                "run",
            )


def project_document(results: Results) -> Document:
    project = results.project
    runs = list(_run_sheets(results)) if project.report.detail != "summary" else []
    loadings, matrix = loadings_table(results.programme.loadings).compact(), [_matrix(results)] if project.runs else []
    files = tuple((run.data.raw, "") for run in project.runs if _is_reported(results, run.key))
    return assemble(
        project_parts(results), project.particulars, project.report, results.scaling, loadings, matrix, runs, files
    )


def export_curves(path: Path, results: Results) -> None:
    refuse_inputs(path, results.project.paths)
    write_template(path, results.curves, any(file.simulated for file in results.rao_files))


def export_project(path: Path, project: Project, memo: Memo, tell: Tell) -> list[str]:
    """Gives warnings."""
    document = project_document(analyse_project(project, memo))
    return rendered_apart(partial(write_report, path, inputs=tuple(project.paths)), document, tell)


def pages_of(project: Project, memo: Memo, tell: Tell) -> str:
    """How long its PDF is, in words."""
    try:
        pages = rendered_apart(length_of, project_document(analyse_project(project, memo)), tell)
    except BasinlabError as error:
        return str(error).capitalize()
    return f"The PDF has {count(pages, 'page')}."
