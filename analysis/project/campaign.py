"""Many decay files, read and analysed on all cores."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.decay import DecayResult, DecaySettings, analyse_releases
from analysis.project.loading import load_records
from analysis.project.model import Data, Unread
from analysis.project.workers import WORTHWHILE, worker_pool
from analysis.readers import ImportOptions

Outcome = DecayResult | Failure


@dataclass(frozen=True)
class Campaign:
    """If it was `cancelled`, the files that were not reached are listed as failures."""

    outcomes: tuple[Outcome, ...]
    cancelled: bool


def _analyse_file(
    named: tuple[Path, str], options: ImportOptions, settings: DecaySettings, particulars: Particulars
) -> list[Outcome]:
    path, name = named
    outcomes: list[Outcome] = []
    for item in load_records(path, options):
        if isinstance(item, Unread):
            outcomes.append(item.failure)
        elif isinstance(item, Data):
            record = replace(item.raw, name=item.raw.name.replace(path.name, name, 1))
            try:
                outcomes += analyse_releases(record, settings, particulars)
            except Exception as error:
                outcomes.append(Failure.of(record.name, error))
    return outcomes


def run_campaign(
    paths: Sequence[Path],
    options: ImportOptions,
    settings: DecaySettings,
    particulars: Particulars,
    workers: int,
    progress: Callable[[int, int], None],
) -> Campaign:
    """In the order given. Ctrl+C stops it, and keeps what is done."""
    names = [path.name for path in paths]
    named = [
        (path, f"{path.resolve().parent.name}/{path.name}" if names.count(path.name) > 1 else path.name)
        for path in paths
    ]
    work = partial(_analyse_file, options=options, settings=settings, particulars=particulars)
    pool = worker_pool(min(workers, len(paths))) if workers > 1 and len(paths) >= WORTHWHILE else None
    outcomes: list[Outcome] = []
    done = 0
    try:
        each_file: Iterator[list[Outcome]] = pool.map(work, named) if pool else map(work, named)
        for own in each_file:
            outcomes += own
            done += 1
            progress(done, len(paths))
    except KeyboardInterrupt:
        outcomes += [Failure(name, f"{name}: cancelled before it was analysed.") for _, name in named[done:]]
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return Campaign(tuple(outcomes), done < len(paths))
