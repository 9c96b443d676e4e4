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
        outcomes: list[DecayResult | Failure] = list(analyse_releases(data.record, settings, particulars))
    except Exception as error:
        return [Failure.of(data.raw.name, error)]
    for index, own in releases:
        if index < len(outcomes) > 1:
            title = f"{data.raw.name} #{index + 1}"
            try:
                outcomes[index] = replace(analyse_record(data.record, own, particulars), title=title, release=index + 1)
            except Exception as error:
                outcomes[index] = Failure.of(title, error)
    return outcomes


def decay_request(run: Run, particulars: Particulars) -> tuple[Data, DecaySettings, Releases, Particulars]:
    return run.data, run.decay, run.releases, particulars


def pooled(results: Sequence[DecayResult]) -> Pooled | Failure:
    """With the settings of the first."""
    try:
        return pool(results, results[0].settings if results else DecaySettings())
    except Exception as error:
        return Failure.of("Pooling", error)
