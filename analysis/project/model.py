"""The project: an immutable value, of which every edit makes a new one."""

import itertools
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.conditioning import Conditioning, check_window
from analysis.core.curve import Curve, RaoFile, Score, ScoreFile
from analysis.core.errors import BasinlabError, Failure
from analysis.core.estimate import check_confidence
from analysis.core.froude import Scaling
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay.settings import DecaySettings
from analysis.ensemble.settings import EnsembleSettings
from analysis.hull.shape import HullFile, Orientation
from analysis.project.programme.channel_map import ChannelMap, layout_of
from analysis.project.programme.derived import Derived
from analysis.project.programme.facts import Facts, Loading
from analysis.rao.convert import Dimensions
from analysis.rao.measured.normalising import PER_AMPLITUDE, Normaliser, check_normalisation
from analysis.readers.logbook import Logbook
from analysis.readers.options import ImportOptions
from analysis.readers.raos.sheets.mapping import Mapping
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.report.settings import ReportSettings
from analysis.seakeeping.seas.sea_states import SeaSettings
from analysis.seakeeping.settings import Floating, Loaded, Theory


@dataclass(frozen=True, eq=False)
class Data:
    """A raw record, how it was read, and how it is conditioned."""

    raw: Record
    options: ImportOptions = field(default_factory=ImportOptions)
    conditioning: Conditioning = field(default_factory=Conditioning)


@dataclass(frozen=True)
class Release:
    """In a record with several, one that has settings of its own. `index` counts from 0."""

    index: int
    settings: DecaySettings


@dataclass(frozen=True)
class Run:
    """`facts` and `condition` are what the user said; what is left unsaid is recognised.

    `start` and `end` (s) are its window in waves. `pooled` are the releases that join its pool, if not all do.
    `calibrations` name the runs that give it its wave: None leaves that to the evidence, and none at all means its own
    probe.
    """

    key: int
    data: Data
    facts: Facts = field(default_factory=Facts)
    condition: str | None = None
    included: bool = True
    remark: str = ""
    start: float | None = None
    end: float | None = None
    decay: DecaySettings = field(default_factory=DecaySettings)
    releases: tuple[Release, ...] = ()
    pooled: tuple[int, ...] | None = None
    calibrations: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        check_window(self.start, self.end)

    @property
    def name(self) -> str:
        return self.data.raw.name

    def conditioned(self, steps: Conditioning) -> "Run":
        return self if steps == self.data.conditioning else replace(self, data=replace(self.data, conditioning=steps))


@dataclass(frozen=True)
class CutOff:
    channel: str
    seconds: float


@dataclass(frozen=True)
class ConditionSettings:
    """With `statistics`, it is an ensemble whatever its waves. The pool that `leads` is the JSON's "pooled".

    `probe` is that of its calibrations, and `gamma` the peakedness of its target sea.
    """

    name: str
    cut_offs: tuple[CutOff, ...] = ()
    statistics: bool = False
    leads: bool = False
    probe: str = "auto"
    gamma: float = 3.3

    def __post_init__(self) -> None:
        EnsembleSettings(gamma=self.gamma)  # which checks it


@dataclass(frozen=True, kw_only=True)
class WaveSettings:
    """Of all runs in waves. The probe `wave` is `probe_x` forward and `probe_y` to port of the model (m).

    `responses` name the channels that get RAOs; without any, all do. `excluded` are the labels of points. `abscissa`
    and `normalisation` change only how the points are shown.
    """

    wave: str | None = None
    probe_x: float | None = None
    probe_y: float = 0.0
    uses_calibrations: bool = True
    excluded: tuple[str, ...] = ()
    abscissa: str = "omega"
    confidence: float = 0.95
    responses: tuple[str, ...] = ()
    normalisation: str = PER_AMPLITUDE

    def __post_init__(self) -> None:
        check_confidence(self.confidence)
        check_normalisation(self.normalisation)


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


@dataclass(frozen=True, kw_only=True)
class Variant:
    """One prediction. What it leaves unsaid comes from the `loading` of that name, or else from the first.

    It is computed for the experiment's cases, and for all of its own `headings` (deg) at all of its `froudes`.
    """

    name: str
    hull: HullFile
    orientation: Orientation = field(default_factory=Orientation)
    loading: str | None = None
    floating: Floating = field(default_factory=Floating)
    loaded: Loaded = field(default_factory=Loaded)
    theory: Theory = field(default_factory=Theory)
    headings: tuple[float, ...] = ()
    froudes: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if not self.name or not all(0 <= each <= 1.5 for each in self.froudes):
            raise BasinlabError("a variant needs a name, and a Froude number is from 0 to 1.5.")


Item = Data | Raos | ScoreFile | Logbook | HullFile | Unread


@dataclass(frozen=True, kw_only=True)
class Project:
    """`particulars` are the model's; a loading's own replace them."""

    runs: tuple[Run, ...] = ()
    unread: tuple[Unread, ...] = ()
    logs: tuple[Logbook, ...] = ()
    particulars: Particulars = field(default_factory=Particulars)
    loadings: tuple[Loading, ...] = ()
    channel_maps: tuple[ChannelMap, ...] = ()
    derived: tuple[Derived, ...] = ()
    conditions: tuple[ConditionSettings, ...] = ()
    full_scale: bool = False
    ensemble: EnsembleSettings = field(default_factory=EnsembleSettings)
    waves: WaveSettings = field(default_factory=WaveSettings)
    raos: tuple[Raos, ...] = ()
    score_files: tuple[ScoreFile, ...] = ()
    benchmark: BenchmarkSettings = field(default_factory=BenchmarkSettings)
    variants: tuple[Variant, ...] = ()
    sea: SeaSettings = field(default_factory=SeaSettings)
    report: ReportSettings = field(default_factory=ReportSettings)
    metric: str | None = None  # of the error study
    baseline: str | None = None  # the condition that the others are compared with

    @property
    def scaling(self) -> Scaling | None:
        """How results are shown: None at model scale."""
        return Scaling.of(self.particulars) if self.full_scale else None

    @property
    def normaliser(self) -> Normaliser:
        """How the RAOs from runs are shown."""
        model = self.particulars
        return Normaliser(self.waves.normalisation, Dimensions(model.length, model.beam, model.depth, model.density))

    def settings_of(self, condition: str) -> ConditionSettings:
        return next((each for each in self.conditions if each.name == condition), None) or ConditionSettings(condition)

    def with_new_variant(self, variant: Variant) -> "Project":
        """Under a name that no variant and no code has."""
        taken = {each.name for each in self.variants} | {curve.source for curve in self.curves}
        name = next(name for n in itertools.count(1) if (name := variant.name + f" {n}" * (n > 1)) not in taken)
        return replace(self, variants=(*self.variants, replace(variant, name=name)))

    def with_runs(self, keys: Collection[int], **changes: Any) -> "Project":
        return replace(self, runs=tuple(replace(run, **changes) if run.key in keys else run for run in self.runs))

    @property
    def paths(self) -> list[str]:
        """Every file that was opened, read or not."""
        files = [
            *(run.data.raw for run in self.runs),
            *self.tables,
            *self.logs,
            *(each.hull for each in self.variants),
            *self.unread,
        ]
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
            releases = tuple(Release(own.index, replace(own.settings, **changes)) for own in run.releases)
            return replace(run, decay=replace(run.decay, **changes), releases=releases)

        return replace(self, runs=tuple(changed(run) if run.key in keys else run for run in self.runs))

    def with_confidence(self, confidence: float) -> "Project":
        ensemble, benchmark = (
            replace(self.ensemble, confidence=confidence),
            replace(self.benchmark, confidence=confidence),
        )
        project = self.with_decay_settings({run.key for run in self.runs}, confidence=confidence)
        return replace(
            project, ensemble=ensemble, benchmark=benchmark, waves=replace(self.waves, confidence=confidence)
        )

    def without(self, keys: Iterable[int], paths: Iterable[Path] = (), names: Iterable[str] = ()) -> "Project":
        """Runs go by key, unread files by path, and all other files by name."""
        keys, paths, names = set(keys), set(paths), set(names)
        return replace(
            self,
            runs=tuple(run for run in self.runs if run.key not in keys),
            variants=tuple(each for each in self.variants if each.name not in names),
            logs=tuple(book for book in self.logs if book.name not in names),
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
        """With one more file. Reading a file again replaces its data and keeps its settings."""
        if isinstance(item, HullFile):
            project = self.without((), [Path(item.path)])
            if item.path and any(each.hull.path == item.path for each in self.variants):
                return replace(
                    project,
                    variants=tuple(replace(v, hull=item) if v.hull.path == item.path else v for v in self.variants),
                )
            return project.with_new_variant(Variant(name=Path(item.name).stem, hull=item))
        if isinstance(item, Logbook):
            project = self.without((), [Path(item.path)], [item.name])
            return replace(project, logs=(*project.logs, item))
        if isinstance(item, Unread):
            return replace(self, unread=(*self.without((), [item.path]).unread, item))
        if not isinstance(item, Data):
            return self._with_table(item)
        if (known := self.run_of(item.raw)) is None:
            return self.all_opened([item])
        data = Data(replace(item.raw, name=known.name), item.options, known.data.conditioning)
        is_lost = layout_of(data.raw) != layout_of(known.data.raw) and not data.raw.find(known.decay.channel or "")
        decay = replace(known.decay, channel=None) if is_lost else known.decay
        return self.without((), [Path(item.raw.path)]).with_run(replace(known, data=data, decay=decay))

    def all_opened(self, items: Iterable[Item]) -> "Project":
        """As `opened` for each, without going through all runs again for each new one."""
        project, added = self, list[Run]()
        places = {(run.data.raw.path, run.data.raw.sheet) for run in self.runs}
        names, key = {run.name for run in self.runs}, max((run.key for run in self.runs), default=0)
        for item in items:
            if isinstance(item, Data) and (place := (item.raw.path, item.raw.sheet)) not in places:
                name = _free_name(item.raw, names)
                added.append(Run(key := key + 1, replace(item, raw=replace(item.raw, name=name))))
                places.add(place)
                names.add(name)
            else:
                project, added = project._with_new(added).opened(item), []
        return project._with_new(added)

    def _with_new(self, runs: list[Run]) -> "Project":
        project = self.without((), [Path(run.data.raw.path) for run in runs]) if self.unread and runs else self
        return replace(project, runs=(*self.runs, *runs)) if runs else self

    def _with_table(self, item: Raos | ScoreFile) -> "Project":
        file = item.file if isinstance(item, Raos) else item
        same = [
            known.name for known in self.tables if (known.path == file.path if file.path else known.name == file.name)
        ]
        project = self.without((), [Path(file.path)], same)
        name = next(iter(same), None) or _free_name(file, {known.name for known in project.tables})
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


def _free_name(record: Record | RaoFile | ScoreFile, taken: Collection[str]) -> str:
    """Runs from different folders often share a file name."""
    if record.name not in taken:
        return record.name
    longer = f"{Path(record.path).parent.name}/{record.name}"
    names = itertools.chain([longer], (f"{longer} ({number})" for number in itertools.count(2)))
    return next(name for name in names if name not in taken)
