"""The project: an immutable value, of which every edit makes a new one."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from analysis.core.conditioning import Conditioning, check_window, condition
from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay.settings import DecaySettings
from analysis.ensemble.settings import EnsembleSettings
from analysis.readers.options import ImportOptions


@dataclass(frozen=True, eq=False)
class Data:
    """A raw record, how it was read, and how it is conditioned."""

    raw: Record
    options: ImportOptions = field(default_factory=ImportOptions)
    conditioning: Conditioning = field(default_factory=Conditioning)

    @cached_property
    def record(self) -> Record:
        """The conditioned record. Raises InputError if the conditioning does not suit the data."""
        return condition(self.raw, self.conditioning)


@dataclass(frozen=True)
class Membership:
    """A run's place in the ensembles: its condition, whether it is ticked in, and its window (s)."""

    condition: str
    included: bool = True
    start: float | None = None
    end: float | None = None

    def __post_init__(self) -> None:
        check_window(self.start, self.end)


@dataclass(frozen=True)
class Run:
    key: int
    data: Data
    ensemble: Membership
    decay: DecaySettings = field(default_factory=DecaySettings)

    @property
    def name(self) -> str:
        return self.data.raw.name

    def conditioned(self, steps: Conditioning) -> "Run":
        return self if steps == self.data.conditioning else replace(self, data=replace(self.data, conditioning=steps))


@dataclass(frozen=True)
class Unread:
    """A file that gave no record. It stays listed, so that its import settings can be corrected."""

    path: Path
    failure: Failure


@dataclass(frozen=True)
class Project:
    runs: tuple[Run, ...] = ()
    unread: tuple[Unread, ...] = ()
    particulars: Particulars = field(default_factory=Particulars)
    ensemble: EnsembleSettings = field(default_factory=EnsembleSettings)
    cut_offs: tuple[tuple[str, str, float], ...] = ()  # condition, channel, and the cut-off (s) set for them
    baseline: str | None = None  # the condition that the others are compared with

    @property
    def paths(self) -> list[str]:
        """Every file that was opened, read or not."""
        return [run.data.raw.path for run in self.runs] + [str(file.path) for file in self.unread]

    def run(self, key: int | None) -> Run | None:
        return next((run for run in self.runs if run.key == key), None)

    def with_run(self, changed: Run) -> "Project":
        return replace(self, runs=tuple(changed if run.key == changed.key else run for run in self.runs))

    def without(self, keys: Iterable[int], paths: Iterable[Path] = ()) -> "Project":
        keys, paths = set(keys), set(paths)
        return replace(
            self,
            runs=tuple(run for run in self.runs if run.key not in keys),
            unread=tuple(file for file in self.unread if file.path not in paths),
        )

    def run_of(self, record: Record) -> Run | None:
        """The run that was read from the same file and sheet."""
        place = record.path, record.sheet
        return next((run for run in self.runs if (run.data.raw.path, run.data.raw.sheet) == place), None)

    def opened(self, item: Data | Unread) -> "Project":
        """With one more record or unread file. Reading a file again replaces its data and keeps its settings.

        A new run joins the condition that is named after its folder.
        """
        if isinstance(item, Unread):
            return replace(self, unread=(*self.without((), [item.path]).unread, item))
        project = self.without((), [Path(item.raw.path)])
        if known := self.run_of(item.raw):
            data = Data(replace(item.raw, name=known.name), item.options, known.data.conditioning)
            still_there = (known.decay.channel or "").casefold() in [c.name.casefold() for c in data.raw.channels]
            decay = known.decay if still_there else replace(known.decay, channel=None)
            return project.with_run(replace(known, data=data, decay=decay))
        data = replace(item, raw=replace(item.raw, name=self._free_name(item.raw)))
        key = max((run.key for run in self.runs), default=0) + 1
        return replace(
            project, runs=(*self.runs, Run(key, data, Membership(Path(data.raw.path).parent.name or "Condition")))
        )

    def _free_name(self, record: Record) -> str:
        """Runs from different folders often share a file name."""
        taken = {run.name for run in self.runs}
        longer = f"{Path(record.path).parent.name}/{record.name}"
        names = itertools.chain([record.name, longer], (f"{longer} ({number})" for number in itertools.count(2)))
        return next(name for name in names if name not in taken)
