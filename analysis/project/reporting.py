"""The results and the report of a whole project."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from analysis.benchmark.compare import benchmark
from analysis.benchmark.result import BenchmarkResult
from analysis.benchmark.settings import BenchmarkSettings
from analysis.benchmark.study import Study, metrics_of, scores_of, study, study_benchmark
from analysis.core.curve import Curve, Score, ScoreFile
from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.decay import DecayResult
from analysis.ensemble.result import EnsembleResult
from analysis.project.evaluation.results import Results
from analysis.project.evaluation.tasks import conditioned, decay_request, decays_of, pooled
from analysis.project.model import Project
from analysis.project.programme.conditions import channels_of, conditions, ensemble_of, request
from analysis.report.benchmark.chapter import benchmark_part, study_part
from analysis.report.decay.chapter import decay_part
from analysis.report.document import Part
from analysis.report.ensemble.chapter import Condition, ensemble_part
from analysis.report.excel.template import write_template
from analysis.report.export import export_report, refuse_inputs

Compute = Callable[..., Any]


def call(function: Callable[..., Any], *arguments: object) -> Any:
    return function(*arguments)


def reported_condition(project: Project, name: str, results: Sequence[EnsembleResult]) -> Condition:
    runs = [run for run in conditions(project)[name] if run.ensemble.included]
    records = [(conditioned(run.data), run) for run in runs]
    inputs = tuple((run.data.raw if isinstance(record, Failure) else record, run.ensemble) for record, run in records)
    return Condition(name, tuple(results), inputs)


def pool_members(
    project: Project, outcomes: Mapping[int, Sequence[DecayResult | Failure]]
) -> tuple[DecayResult | Failure, ...]:
    return tuple(each for key, index in project.pool for each in outcomes.get(key, ())[index : index + 1])


def analyse_project(project: Project, compute: Compute = call) -> Results:
    """A run that holds a free decay is analysed as one. A condition is an ensemble unless most of it decays.

    `compute(function, *arguments)` lets a caller supply the results that it already has.
    """
    outcomes = {run.key: compute(decays_of, *decay_request(run, project.particulars)) for run in project.runs}
    ensembles, in_ensembles = [], set()
    for name, runs in conditions(project).items():
        included = [run for run in runs if run.ensemble.included]
        if 2 * sum(isinstance(outcomes[run.key][0], DecayResult) for run in included) < len(included):
            results = [compute(ensemble_of, *request(project, name, channel)) for channel in channels_of(runs)]
            ensembles.append(
                reported_condition(project, name, [each for each in results if isinstance(each, EnsembleResult)])
            )
            in_ensembles |= {run.key for run in runs}
    decays = [
        each
        for key, own in outcomes.items()
        for each in own
        if isinstance(each, DecayResult) or key not in in_ensembles
    ]
    members = pool_members(project, outcomes)
    together = compute(pooled, members) if len(members) > 1 else None
    confidence = project.benchmark.confidence
    return Results(
        decays=tuple(decays),
        pooled=together,
        ensembles=tuple(ensembles),
        benchmark=compute(benchmark, *benchmark_request(project)) if project.raos else None,
        study=study(project.scores, _metric(project, project.scores), confidence) if project.score_files else None,
        unread=tuple(file.failure for file in project.unread),
    )


def project_parts(project: Project, results: Results) -> list[Part]:
    parts = [
        decay_part([*results.decays, *results.unread], results.pooled),
        ensemble_part(results.ensembles, project.baseline, results.unread),
    ]
    if results.benchmark:
        parts += benchmark_parts(project, results.benchmark)
    if results.study:
        parts.append(study_part(results.study, project.score_files, "Study of tables"))
    return parts


def benchmark_request(project: Project) -> tuple[tuple[Curve, ...], BenchmarkSettings, Particulars]:
    return project.curves, project.benchmark, project.particulars


def _metric(project: Project, scores: Sequence[Score]) -> str | None:
    return project.metric if project.metric in metrics_of(scores) else None


def study_of(
    result: BenchmarkResult | None, files: Sequence[ScoreFile], metric: str | None, confidence: float
) -> Study:
    """Of a benchmark's own scores, or else of the files'."""
    if result is not None:
        return study_benchmark(result, metric)
    return study([score for file in files for score in file.scores], metric, confidence)


def benchmark_parts(project: Project, result: BenchmarkResult) -> list[Part]:
    """With a study of its own scores, if it has cases enough to compare."""
    files = [each.file for each in project.raos]
    parts = [benchmark_part(result, files, [file.failure for file in project.unread])]
    if len(result.scored) > 1:
        parts.append(study_part(study_benchmark(result, _metric(project, scores_of(result))), files))
    return parts


def export_curves(path: Path, project: Project) -> None:
    refuse_inputs(path, project.paths)
    write_template(path, project.curves, any(each.file.simulated for each in project.raos))


def export_project(path: Path, project: Project, compute: Compute = call) -> None:
    export_report(path, project_parts(project, analyse_project(project, compute)), project.particulars, project.paths)
