"""The work done on a project. A bad input becomes a Failure here, so that it stops nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis.core.conditioning import condition
from analysis.core.errors import Failure, explain
from analysis.core.particulars import Particulars
from analysis.core.record import Record, summarised
from analysis.core.roles import role_of
from analysis.decay import DecayResult, DecaySettings, analyse_record, pool
from analysis.decay.analyse import Search, analyse_found, search
from analysis.decay.damping.pooling import Pooled
from analysis.ensemble.prepare import Member, analyse_channel, channel_names
from analysis.ensemble.result import EnsembleResult
from analysis.ensemble.settings import EnsembleSettings
from analysis.project.model import CutOff, Data, Release
from analysis.project.programme.channel_map import ChannelRule, mapped
from analysis.project.programme.derived import Derived, with_derived
from analysis.project.programme.facts import Facts
from analysis.project.programme.recognition import Recognition, recognise
from analysis.report.ensemble.chapter import Ensemble

Outcome = DecayResult | Failure


@dataclass(frozen=True)
class Pointer:
    """Where the user has said that a decay is."""

    channel: str | None
    unit: str | None
    start: float | None
    end: float | None
    origin: str
    each_channel: bool

    @classmethod
    def of(cls, decay: DecaySettings) -> "Pointer":
        return cls(decay.channel, decay.unit, decay.start, decay.end, decay.origin, decay.each_channel)


def prepared(data: Data, rules: Sequence[ChannelRule], derived: Sequence[Derived]) -> Record | Failure:
    """Mapped, conditioned, and with its derived channels."""
    try:
        record = with_derived(condition(mapped(data.raw, rules), data.conditioning), derived)
    except Exception as error:
        return Failure.of(data.raw.name, error)
    return summarised(record)


def recognised(record: Record, pointer: Pointer) -> Recognition:
    try:
        return recognise(record, DecaySettings(**vars(pointer)))
    except Exception as error:
        return Recognition(facts=Facts(kind="unusable"), reason=explain(error), origins={"kind": "its data"})


def decays_of(
    record: Record,
    settings: DecaySettings,
    releases: Sequence[Release],
    particulars: Particulars,
    searched: Search | None,
) -> list[Outcome]:
    """One outcome for each release in a run. Those among `releases` have settings of their own."""
    try:
        found = analyse_found(record, searched or search(record, settings), settings, particulars)
    except Exception as error:
        return [Failure.of(record.name, error)]
    outcomes: list[Outcome] = list(found)
    for release in releases:
        if release.index < len(outcomes) > 1:
            title, number = found[release.index].title, found[release.index].release
            own = replace(release.settings, speed=settings.speed, loading=settings.loading)
            try:
                outcomes[release.index] = replace(analyse_record(record, own, particulars), title=title, release=number)
            except Exception as error:
                outcomes[release.index] = Failure.of(title, error)
    return outcomes


def pooled(outcomes: Sequence[Outcome], name: str = "") -> Pooled | Failure:
    """With the settings of the first result."""
    results = [each for each in outcomes if isinstance(each, DecayResult)]
    refused = [each.source for each in outcomes if isinstance(each, Failure)]
    try:
        together = pool(results, results[0].settings if results else DecaySettings(), refused)
    except Exception as error:
        return Failure.of(name or "Pooling", error)
    return replace(together, title=name) if name else together


def channel_statistics(members: Sequence[Member], channel: str, settings: EnsembleSettings) -> EnsembleResult:
    """Whatever goes wrong is in the result's problems."""
    try:
        return analyse_channel(members, channel, settings)
    except Exception as error:
        return EnsembleResult(name=channel, unit="", settings=settings, problems=(Failure.of(channel, error).reason,))


def ensemble_of(
    name: str, members: Sequence[Member], settings: EnsembleSettings, cut_offs: Sequence[CutOff], has_model: bool
) -> Ensemble:
    """Without the model, only the waves mean anything."""
    own = {each.channel: replace(settings, cut_off=each.seconds) for each in cut_offs}
    channels = channel_names([member.record for member in members])
    waves = [c.name for c in members[0].record.channels if role_of(c) == "wave" and not has_model]
    channels = waves or channels
    return Ensemble(name, tuple(channel_statistics(members, c, own.get(c, settings)) for c in channels), tuple(members))
