"""The user's corrections to the programme. Each gives a new project."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from analysis.core.errors import BasinlabError
from analysis.ensemble.prepare import Member, suggested_window
from analysis.ensemble.result import EnsembleResult
from analysis.ensemble.settings import EnsembleSettings
from analysis.project.model import CutOff, Project
from analysis.project.programme.channel_map import ChannelMap
from analysis.project.programme.conditions import Programme
from analysis.project.programme.facts import Loading


def with_facts(project: Project, programme: Programme, changes: Mapping[int, Mapping[str, Any]]) -> Project:
    """A run that is changed alone leaves its condition for that of its like. One that is changed whole stays."""

    def leaves(key: int) -> bool:
        condition = programme.condition_of.get(key)
        return condition is not None and any(changes.get(other) != changes[key] for other in condition.keys)

    runs = (
        replace(run, facts=replace(run.facts, **changes[run.key]), condition=None if leaves(run.key) else run.condition)
        if run.key in changes
        else run
        for run in project.runs
    )
    return replace(project, runs=tuple(runs))


def regrouped(project: Project, programme: Programme, keys: Collection[int], name: str | None) -> Project:
    """With these runs in the condition of that name: a rename, a split or a merge. None lets them find their like.

    The conditions that they leave and join are fixed as they stand, or like runs would flow back together. One that is
    renamed keeps its settings and its role.
    """
    if name is None:
        return project.with_runs(keys, condition=None)
    if scaling := programme.naming(project.scaling):
        name = scaling.model_name(name)
    left = {each.name: each for key in keys if (each := programme.condition_of.get(key))}
    for condition in filter(None, (*left.values(), programme.condition(name))):
        project = project.with_runs(condition.keys, condition=condition.name)
    gone = {old for old, condition in left.items() if set(condition.keys) <= set(keys)} - {name}
    is_renamed = len(gone) == 1 and programme.condition(name) is None
    settings = tuple(
        replace(each, name=name) if each.name in gone else each
        for each in project.conditions
        if is_renamed or each.name not in gone
    )
    baseline = name if project.baseline in gone else project.baseline
    return replace(project.with_runs(keys, condition=name), conditions=settings, baseline=baseline)


def split_name(programme: Programme, key: int) -> str:
    stem = programme.condition_of[key].name if key in programme.condition_of else "Condition"
    return next(
        name for n in range(2, len(programme.conditions) + 3) if not programme.condition(name := f"{stem} ({n})")
    )


def kept(project: Project, programme: Programme, name: str | None) -> Project:
    """With that condition's name fixed, since something now refers to it."""
    condition = programme.condition(name)
    return project.with_runs(condition.keys, condition=name) if condition else project


def with_condition_settings(project: Project, programme: Programme, name: str, **changes: Any) -> Project:
    settings = replace(project.settings_of(name), **changes)
    if settings == project.settings_of(name):
        return project
    others = (each for each in project.conditions if each.name != name)
    return replace(kept(project, programme, name), conditions=(*others, settings))


def ensemble_settings(project: Project, condition: str, channel: str) -> EnsembleSettings:
    own = (each.seconds for each in project.settings_of(condition).cut_offs if each.channel == channel)
    return replace(project.ensemble, cut_off=next(own, project.ensemble.cut_off))


def with_ensemble_settings(
    project: Project, programme: Programme, condition: str, channel: str, settings: EnsembleSettings
) -> Project:
    """The cut-off is for this channel of this condition, since each has its own memory; the rest is for all."""
    cut_offs = [each for each in project.settings_of(condition).cut_offs if each.channel != channel]
    cut_offs += [] if settings.cut_off is None else [CutOff(channel, settings.cut_off)]
    project = with_condition_settings(project, programme, condition, cut_offs=tuple(cut_offs))
    return replace(project, ensemble=replace(settings, cut_off=None))


def trimmed(project: Project, results: Sequence[EnsembleResult]) -> Project:
    """With each run's window narrowed as these results suggest."""
    windows = (suggested_window(Member(run.data.raw, run.start, run.end), results) for run in project.runs)
    runs = (replace(run, start=start, end=end) for run, (start, end) in zip(project.runs, windows, strict=True))
    return replace(project, runs=tuple(runs))


def with_loading(project: Project, name: str, **changes: float | None) -> Project:
    own = next((each for each in project.loadings if each.name.casefold() == name.casefold()), Loading(name))
    others = (each for each in project.loadings if each is not own)
    return replace(project, loadings=(*others, replace(own, **changes)))  # type: ignore[arg-type]


def with_loading_renamed(project: Project, programme: Programme, old: str, new: str) -> Project:
    if not new or (programme.loading(new).name and new.casefold() != old.casefold()):
        raise BasinlabError("a loading needs a name of its own.")
    keys = [key for key, entry in programme.entries.items() if (entry.facts.loading or "").casefold() == old.casefold()]
    others = (each for each in project.loadings if each.name.casefold() != old.casefold())
    typed = next((each for each in project.loadings if each.name.casefold() == old.casefold()), Loading(old))
    project = replace(project, loadings=(*others, replace(typed.over(programme.loading(old)), name=new)))
    return with_facts(project, programme, {key: {"loading": new} for key in keys})


def with_channel_map(project: Project, changed: ChannelMap) -> Project:
    """A run whose decay is set to a channel follows that channel's new name."""
    old = next((each for each in project.channel_maps if each.layout == changed.layout), ChannelMap(changed.layout))
    renamed = {old.rule(source).name or source: changed.rule(source).name or source for source in changed.layout}
    for run in project.runs:
        if renamed.get(run.decay.channel or "", run.decay.channel) != run.decay.channel:
            project = project.with_decay_settings([run.key], channel=renamed[str(run.decay.channel)])
    others = tuple(each for each in project.channel_maps if each is not old)
    responses = tuple(renamed.get(name, name) for name in project.waves.responses)
    waves = replace(project.waves, wave=renamed.get(project.waves.wave or "", project.waves.wave), responses=responses)
    return replace(project, channel_maps=(*others, changed) if changed.rules else others, waves=waves)
