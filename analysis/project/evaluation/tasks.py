"""The work done on a project. A bad input becomes a Failure here, so that it stops nothing else."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay import DecayResult, DecaySettings, analyse_record, analyse_releases, pool
from analysis.decay.damping.pooling import Pooled
from analysis.project.model import Data, Releases, Run


def conditioned(data: Data) -> Record | Failure:
    try:
        return data.record
    except Exception as error:
        return Failure.of(data.raw.name, error)


def decays_of(
    data: Data, settings: DecaySettings, releases: Releases, particulars: Particulars
) -> list[DecayResult | Failure]:
    """One outcome for each release in a run. Those among `releases` have settings of their own."""
    try:
        found = analyse_releases(data.record, settings, particulars)
    except Exception as error:
        return [Failure.of(data.raw.name, error)]
    outcomes: list[DecayResult | Failure] = list(found)
    for index, own in releases:
        if index < len(outcomes) > 1:
            title, number = found[index].title, found[index].release
            try:
                outcomes[index] = replace(analyse_record(data.record, own, particulars), title=title, release=number)
            except Exception as error:
                outcomes[index] = Failure.of(title, error)
    return outcomes


def decay_request(run: Run, particulars: Particulars) -> tuple[Data, DecaySettings, Releases, Particulars]:
    return run.data, run.decay, run.releases, particulars


def pooled(outcomes: Sequence[DecayResult | Failure]) -> Pooled | Failure:
    """With the settings of the first result."""
    results = [each for each in outcomes if isinstance(each, DecayResult)]
    refused = [each.source for each in outcomes if isinstance(each, Failure)]
    try:
        return pool(results, results[0].settings if results else DecaySettings(), refused)
    except Exception as error:
        return Failure.of("Pooling", error)
