"""The decay settings of one release, in a run that may hold several."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.core.errors import Failure
from analysis.decay import DecayResult, DecaySettings
from analysis.project.model import Release, Run


def release_settings(run: Run, index: int, releases: int) -> DecaySettings:
    return next((each.settings for each in run.releases if each.index == index and releases > 1), run.decay)


def with_release_settings(
    run: Run, index: int, settings: DecaySettings, outcomes: Sequence[DecayResult | Failure]
) -> Run:
    """`outcomes` are those of the run as it stands."""
    if len(outcomes) < 2 or settings.each_channel != run.decay.each_channel:
        releases = run.releases if settings.each_channel == run.decay.each_channel else ()
        decay = replace(run.decay, each_channel=settings.each_channel) if outcomes[1:] else settings
        return replace(run, decay=decay, releases=releases)
    if isinstance(result := outcomes[index], DecayResult):
        channel = settings.channel or (result.channel if settings.each_channel else None)
        settings = replace(settings, near=sum(result.window) / 2, channel=channel)
    return replace(run, releases=(*(each for each in run.releases if each.index != index), Release(index, settings)))
