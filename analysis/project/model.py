"""The project: an immutable value, of which every edit makes a new one."""

import itertools
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.conditioning import Conditioning, check_window, condition
from analysis.core.curve import Curve, RaoFile, Score, ScoreFile
from analysis.core.errors import Failure
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay.settings import DecaySettings
from analysis.ensemble.settings import EnsembleSettings
from analysis.readers.options import ImportOptions
from analysis.readers.raos.sheets.mapping import Mapping
from analysis.readers.raos.sheets.sheet import Sheet

Releases = tuple[tuple[int, DecaySettings], ...]  # in a record with several, those that have settings of their own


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
    releases: Releases = ()

    @property
    def name(self) -> str:
        return self.data.raw.name

    def conditioned(self, steps: Conditioning) -> "Run":
        return self if steps == self.data.conditioning else replace(self, data=replace(self.data, conditioning=steps))


@dataclass(frozen=True, eq=False)
class Raos:
    """A file of RAOs. One that was read by a mapping keeps its sheets, so that it can be mapped again."""

    file: RaoFile
    sheets: tuple[Sheet, ...] = ()
    mapping: Mapping = ()
    options: ImportOptions = field(default_factory=ImportOptions)


@dataclass(frozen=True)
class Unread:
    """A file that gave no record. It stays listed, so that its import settings can be corrected."""

    path: Path
    failure: Failure


Item = Data | Raos | ScoreFile | Unread


@dataclass(frozen=True)
class Project:
    runs: tuple[Run, ...] = ()
    unread: tuple[Unread, ...] = ()
    particulars: Particulars = field(default_factory=Particulars)
    ensemble: EnsembleSettings = field(default_factory=EnsembleSettings)
    cut_offs: tuple[tuple[str, str, float], ...] = ()  # condition, channel, and the cut-off (s) set for them
    pool: tuple[tuple[int, int], ...] = ()  # the runs, and their releases, that are pooled
    raos: tuple[Raos, ...] = ()
    score_files: tuple[ScoreFile, ...] = ()
    benchmark: BenchmarkSettings = field(default_factory=BenchmarkSettings)
    metric: str | None = None  # of the error study
    baseline: str | None = None  # the condition that the others are compared with

    @property
    def paths(self) -> list[str]:
        """Every file that was opened, read or not."""
        files = [*(run.data.raw for run in self.runs), *self.tables, *self.unread]
        return [str(file.path) for file in files if file.path]

    @property
    def tables(self) -> list[RaoFile | ScoreFile]:
        """The files that hold no time record."""
        return [*(each.file for each in self.raos), *self.score_files]

    @property
    def curves(self) -> tuple[Curve, ...]:
        return tuple(curve for each in self.raos for curve in each.file.curves)

    @property
    def scores(self) -> list[Score]:
        return [score for file in self.score_files for score in file.scores]

    def run(self, key: int | None) -> Run | None:
        return next((run for run in self.runs if run.key == key), None)

    def with_run(self, changed: Run) -> "Project":
        return replace(self, runs=tuple(changed if run.key == changed.key else run for run in self.runs))

    def with_decay_settings(self, keys: Collection[int], **changes: Any) -> "Project":
        """For every release of these runs."""

        def changed(run: Run) -> Run:
            releases = tuple((index, replace(own, **changes)) for index, own in run.releases)
            return replace(run, decay=replace(run.decay, **changes), releases=releases)

        return replace(self, runs=tuple(changed(run) if run.key in keys else run for run in self.runs))

    def with_confidence(self, confidence: float) -> "Project":
        ensemble, benchmark = (
            replace(self.ensemble, confidence=confidence),
            replace(self.benchmark, confidence=confidence),
        )
        project = self.with_decay_settings({run.key for run in self.runs}, confidence=confidence)
        return replace(project, ensemble=ensemble, benchmark=benchmark)

    def without(self, keys: Iterable[int], paths: Iterable[Path] = (), names: Iterable[str] = ()) -> "Project":
        """Runs go by key, unread files by path, and RAO and score files by name."""
        keys, paths, names = set(keys), set(paths), set(names)
        return replace(
            self,
            runs=tuple(run for run in self.runs if run.key not in keys),
            pool=tuple(member for member in self.pool if member[0] not in keys),
            unread=tuple(file for file in self.unread if file.path not in paths),
            raos=tuple(each for each in self.raos if each.file.name not in names),
            score_files=tuple(file for file in self.score_files if file.name not in names),
        )

    def unused_name(self, stem: str) -> str:
        """For RAOs that come from no file."""
        taken = {file.name for file in self.tables}
        return next(name for number in itertools.count(1) if (name := f"{stem} {number}") not in taken)

    def run_of(self, record: Record) -> Run | None:
        """The run that was read from the same file and sheet."""
        place = record.path, record.sheet
        return next((run for run in self.runs if (run.data.raw.path, run.data.raw.sheet) == place), None)

    def opened(self, item: Item) -> "Project":
        """With one more record or unread file. Reading a file again replaces its data and keeps its settings.

        A new run joins the condition that is named after its folder.
        """
        if isinstance(item, Unread):
            return replace(self, unread=(*self.without((), [item.path]).unread, item))
        if not isinstance(item, Data):
            return self._with_table(item)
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

    def _with_table(self, item: Raos | ScoreFile) -> "Project":
        file = item.file if isinstance(item, Raos) else item
        same = [
            known.name for known in self.tables if (known.path == file.path if file.path else known.name == file.name)
        ]
        project = self.without((), [Path(file.path)], same)
        name = next(iter(same), None) or project._free_name(file)
        if isinstance(item, ScoreFile):
            return replace(project, score_files=(*project.score_files, replace(item, name=name)))
        # A source that is named after its file must differ as the files do.
        stem, longer = Path(item.file.name).stem, name.removesuffix(Path(name).suffix)
        curves = tuple(
            replace(c, origin=name, source=longer if c.source == stem else c.source) for c in item.file.curves
        )
        raos = list(project.raos)
        place = next((index for index, each in enumerate(self.raos) if each.file.name == name), len(raos))
        raos.insert(place, replace(item, file=replace(item.file, name=name, curves=curves)))
        return replace(project, raos=tuple(raos))

    def _free_name(self, record: Record | RaoFile | ScoreFile) -> str:
        """Runs from different folders often share a file name."""
        taken = {run.name for run in self.runs} if isinstance(record, Record) else {file.name for file in self.tables}
        longer = f"{Path(record.path).parent.name}/{record.name}"
        names = itertools.chain([record.name, longer], (f"{longer} ({number})" for number in itertools.count(2)))
        return next(name for name in names if name not in taken)
