"""The runs of a project as ensembles, one for each named condition."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from analysis.core.errors import Failure
from analysis.ensemble.prepare import Member, analyse_channel, channel_names, suggested_window
from analysis.ensemble.result import EnsembleResult
from analysis.ensemble.settings import EnsembleSettings
from analysis.project.model import Data, Membership, Project, Run

# All that one channel's statistics depend on, so that no other edit recomputes them.
Request = tuple[tuple[tuple[Data, Membership], ...], str, EnsembleSettings]


def conditions(project: Project) -> dict[str, list[Run]]:
    grouped: dict[str, list[Run]] = {}
    for run in project.runs:
        grouped.setdefault(run.ensemble.condition, []).append(run)
    return grouped


def channels_of(runs: Sequence[Run]) -> list[str]:
    return channel_names([run.data.raw for run in runs if run.ensemble.included])


def settings_for(project: Project, condition: str, channel: str) -> EnsembleSettings:
    own = (seconds for *place, seconds in project.cut_offs if place == [condition, channel])
    return replace(project.ensemble, cut_off=next(own, project.ensemble.cut_off))


def with_settings(project: Project, condition: str, channel: str, settings: EnsembleSettings) -> Project:
    """The cut-off is for this channel of this condition, since each has its own memory; the rest is for all."""
    cut_offs = tuple(entry for entry in project.cut_offs if entry[:2] != (condition, channel))
    if settings.cut_off is not None:
        cut_offs += ((condition, channel, settings.cut_off),)
    return replace(project, ensemble=replace(settings, cut_off=None), cut_offs=cut_offs)


def request(project: Project, condition: str, channel: str) -> Request:
    members = tuple((run.data, run.ensemble) for run in conditions(project)[condition] if run.ensemble.included)
    return members, channel, settings_for(project, condition, channel)


def requests(project: Project, groups: Mapping[str, Sequence[Run]]) -> dict[tuple[str, str], Request]:
    return {
        (condition, channel): request(project, condition, channel)
        for condition, runs in groups.items()
        for channel in channels_of(runs)
    }


def ensemble_of(members: Sequence[tuple[Data, Membership]], channel: str, settings: EnsembleSettings) -> EnsembleResult:
    """Whatever goes wrong is in the result's problems."""
    usable, problems = [], []
    for data, place in members:
        try:
            usable.append(Member(data.record, place.start, place.end))
        except Exception as error:
            problems.append(Failure.of(data.raw.name, error).reason)
    try:
        result = analyse_channel(usable, channel, settings)
    except Exception as error:
        result = EnsembleResult(name=channel, unit="", settings=settings, problems=(Failure.of(channel, error).reason,))
    return replace(result, problems=(*problems, *result.problems))


def regrouped(project: Project, keys: Collection[int], name: str) -> Project:
    """With these runs in the condition of that name.

    A condition that is moved whole keeps its cut-offs and its role.
    """
    runs = tuple(
        replace(run, ensemble=replace(run.ensemble, condition=name)) if run.key in keys else run for run in project.runs
    )
    gone = conditions(project).keys() - {run.ensemble.condition for run in runs}
    renamed = name not in conditions(project) and len(gone) == 1
    cut_offs = tuple((name if c in gone else c, *rest) for c, *rest in project.cut_offs if renamed or c not in gone)
    baseline = name if project.baseline in gone else project.baseline
    return replace(project, runs=runs, cut_offs=cut_offs, baseline=baseline)  # type: ignore[arg-type]


def trimmed(project: Project, results: Sequence[EnsembleResult]) -> Project:
    """With each run's window narrowed as these results suggest."""
    for run in project.runs:
        start, end = suggested_window(Member(run.data.raw, run.ensemble.start, run.ensemble.end), results)
        project = project.with_run(replace(run, ensemble=replace(run.ensemble, start=start, end=end)))
    return project
