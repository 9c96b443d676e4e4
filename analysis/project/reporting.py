"""The report of a whole project."""

from pathlib import Path

from analysis.benchmark.result import BenchmarkResult
from analysis.benchmark.study import study_benchmark
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.project.evaluation.running import analyse_project
from analysis.project.model import Project
from analysis.project.programme.matrix import loadings_table, matrix_table
from analysis.report.benchmark.chapter import benchmark_part, study_part
from analysis.report.decay.chapter import decay_part
from analysis.report.document import Notes, Part, Sheet
from analysis.report.ensemble.chapter import ensemble_part
from analysis.report.excel.template import write_template
from analysis.report.export import export_report, refuse_inputs
from analysis.report.records import subtitle
from analysis.report.waves.chapter import rao_part


def project_parts(results: Results) -> list[Part]:
    project, programme = results.project, results.programme
    unread = [file.failure for file in project.unread]
    parts = [
        decay_part([*results.included_decays, *unread], *results.pools.values()),
        ensemble_part(list(results.ensembles.values()), project.baseline, unread),
    ]
    parts += [rao_part(each, ()) for each in results.raos.values()]
    if results.benchmark:
        parts += benchmark_parts(project, results.benchmark)
    if results.study:
        parts.append(study_part(results.study, project.score_files, "Study of tables"))
    if project.runs:
        out = tuple(
            f"{e.run.name}: {e.remark or 'no reason given'}" for e in programme.entries.values() if not e.run.included
        )
        blocks = (
            matrix_table(programme, project.particulars).compact(),
            Notes("Ticked out", out),
            loadings_table(programme.loadings).compact(),
        )
        parts.append(
            Part((Sheet("Programme", "Test programme", subtitle(run.data.raw for run in project.runs), blocks),))
        )
    return parts


def benchmark_parts(project: Project, result: BenchmarkResult) -> list[Part]:
    """With a study of its own scores, if it has cases enough to compare."""
    files = [each.file for each in project.raos]
    parts = [benchmark_part(result, files, [file.failure for file in project.unread])]
    if len(result.scored) > 1:
        parts.append(study_part(study_benchmark(result, None), files))
    return parts


def export_curves(path: Path, results: Results) -> None:
    refuse_inputs(path, results.project.paths)
    write_template(path, results.curves, any(file.simulated for file in results.rao_files))


def export_project(path: Path, project: Project, memo: Memo | None = None) -> None:
    export_report(path, project_parts(analyse_project(project, memo)), project.particulars, project.paths)
