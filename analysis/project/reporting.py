"""The report of a whole project."""

from collections.abc import Callable, Sequence
from pathlib import Path

from analysis.core.errors import Failure
from analysis.decay import DecayResult
from analysis.ensemble.result import EnsembleResult
from analysis.project.conditions import channels_of, conditions, ensemble_of, request
from analysis.project.model import Project
from analysis.project.tasks import conditioned, decay_of
from analysis.report.decay_report import decay_part
from analysis.report.document import Part
from analysis.report.ensemble_report import Condition, ensemble_part
from analysis.report.export import export_report

Compute = Callable[..., object]


def call(function: Callable[..., object], *arguments: object) -> object:
    return function(*arguments)


def reported_condition(project: Project, name: str, results: Sequence[EnsembleResult]) -> Condition:
    runs = [run for run in conditions(project)[name] if run.ensemble.included]
    records = [(conditioned(run.data), run) for run in runs]
    inputs = tuple((run.data.raw if isinstance(record, Failure) else record, run.ensemble) for record, run in records)
    return Condition(name, tuple(results), inputs)


def project_parts(project: Project, compute: Compute = call) -> list[Part]:
    """A run that holds a free decay is reported as one. A condition is reported as an ensemble unless most of
    it decays.

    `compute(function, *arguments)` lets a caller supply the results that it already has.
    """
    outcomes = {run.key: compute(decay_of, run, project.particulars) for run in project.runs}
    ensembles, in_ensembles = [], set()
    for name, runs in conditions(project).items():
        included = [run for run in runs if run.ensemble.included]
        if 2 * sum(isinstance(outcomes[run.key], DecayResult) for run in included) < len(included):
            results = [compute(ensemble_of, *request(project, name, channel)) for channel in channels_of(runs)]
            ensembles.append(
                reported_condition(project, name, [each for each in results if isinstance(each, EnsembleResult)])
            )
            in_ensembles |= {run.key for run in runs}
    decays = [
        outcome
        for key, outcome in outcomes.items()
        if isinstance(outcome, DecayResult) or (isinstance(outcome, Failure) and key not in in_ensembles)
    ]
    unread = [file.failure for file in project.unread]
    return [decay_part([*decays, *unread]), ensemble_part(ensembles, project.baseline, unread)]


def export_project(path: Path, project: Project, compute: Compute = call) -> None:
    export_report(path, project_parts(project, compute), project.particulars, project.paths)
