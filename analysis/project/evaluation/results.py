"""Everything that is computed from a project."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from analysis.benchmark.result import BenchmarkResult
from analysis.benchmark.study import Study
from analysis.core.curve import Curve, RaoFile
from analysis.core.errors import Failure
from analysis.core.froude import Scaling
from analysis.core.record import Record
from analysis.core.wording import listing
from analysis.decay import DecayResult
from analysis.decay.damping.differences import Difference
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.project.evaluation.memo import Key
from analysis.project.evaluation.tasks import Outcome
from analysis.project.model import Project
from analysis.project.programme.conditions import Condition, Entry, Programme
from analysis.rao.measured.runs import RunWave, WaveSeries
from analysis.report.ensemble.chapter import Ensemble
from analysis.seakeeping.entries import prediction_dict
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.prediction import Prediction
from analysis.seakeeping.seas.seaways import SeaStates


@dataclass(eq=False, kw_only=True)
class Results:
    """Those of runs are by the run's key, and those of conditions by name. Any may be missing, or `stale`, for now."""

    project: Project
    stale: set[Key] = field(default_factory=set)
    programme: Programme = field(default_factory=Programme)
    records: dict[int, Record | Failure] = field(default_factory=dict)
    decays: dict[int, list[Outcome]] = field(default_factory=dict)
    pools: dict[str, Pooled | Failure] = field(default_factory=dict)
    differences: list[Difference] = field(default_factory=list)
    ensembles: dict[str, Ensemble] = field(default_factory=dict)
    raos: dict[str, WaveSeries] = field(default_factory=dict)
    measured: RaoFile | None = None
    afloat: dict[str, Afloat | Failure] = field(default_factory=dict)
    predictions: dict[str, Prediction | Failure] = field(default_factory=dict)
    unlike: dict[str, str] = field(default_factory=dict)  # variants far from the first loading, and its name
    predicted: tuple[RaoFile, ...] = ()
    measured_seas: list[str] = field(default_factory=list)
    seaways: SeaStates | None = None
    benchmark: BenchmarkResult | None = None
    own_study: Study | None = None
    study: Study | None = None

    @property
    def scaling(self) -> Scaling | None:
        """None at model scale."""
        return self.programme.naming(self.project.scaling)

    @property
    def run_waves(self) -> dict[str, RunWave]:
        """The regular wave of each run and calibration that has one, by the run's name."""
        return {name: wave for series in self.raos.values() for name, wave in series.found.waves.items()}

    def is_current(self, *key: Hashable) -> bool:
        return key not in self.stale

    def usable(self, condition: Condition) -> list[tuple[Entry, Record]]:
        held = ((entry, self.records.get(entry.run.key)) for entry in condition.included)
        return [(entry, record) for entry, record in held if isinstance(record, Record)]

    def members(self, condition: Condition) -> tuple[Outcome, ...]:
        """Of its pool."""
        return tuple(
            outcome
            for entry in condition.included
            for index, outcome in enumerate(self.decays.get(entry.run.key, ()))
            if entry.run.pooled is None or index in entry.run.pooled
        )

    def damping_of(self, condition: Condition) -> Damped | None:
        """Its pool, or its only run."""
        members = self.members(condition)
        found = members[0] if len(members) == 1 else self.pools.get(condition.name)
        return found if isinstance(found, Damped) else None

    @property
    def dampings(self) -> list[tuple[Condition, Damped]]:
        decaying = (each for each in self.programme.conditions if each.kind == "decay")
        return [(each, found) for each in decaying if (found := self.damping_of(each))]

    def estimates_for(self, loading: str | None) -> list[Prediction]:
        """The predictions that are of this loading."""
        first = next((each.name for each in self.programme.loadings), "")
        own = (
            v
            for v in self.project.variants
            if (first if v.loading is None else v.loading).casefold() == (loading or "").casefold()
            if v.name not in self.unlike
        )
        return [found for each in own if isinstance(found := self.predictions.get(each.name), Prediction)]

    @property
    def included_decays(self) -> list[Outcome]:
        return [each for key, own in self.decays.items() if self.programme.entries[key].run.included for each in own]

    @property
    def rao_files(self) -> list[RaoFile]:
        return [*filter(None, [self.measured]), *(each.file for each in self.project.raos), *self.predicted]

    @property
    def curves(self) -> tuple[Curve, ...]:
        return tuple(curve for file in self.rao_files for curve in file.curves)

    @property
    def failures(self) -> list[Failure]:
        unusable = [
            Failure(entry.run.name, f"{entry.run.name}: it is unusable. {entry.reason}")
            for entry in self.programme.of_kind("unusable")
            if entry.run.included and not entry.is_usable and entry.origins["kind"] == "its data"
        ]
        outcomes = (
            *self.records.values(),
            *self.included_decays,
            *self.pools.values(),
            *self.predictions.values(),
            *unusable,
        )
        return [
            *(dict.fromkeys(each for each in outcomes if isinstance(each, Failure))),
            *(Failure.of(error.source, error) for each in self.raos.values() for error in each.found.problems),
            *(file.failure for file in self.project.unread),
            *(Failure(text.partition(",")[0], text) for text in self.programme.logged.problems),
        ]

    @property
    def is_incomplete(self) -> bool:
        problems = (result.problems for ensemble in self.ensembles.values() for result in ensemble.results)
        return bool(self.failures or any(problems) or (self.benchmark and self.benchmark.problems))

    @property
    def programme_warnings(self) -> list[str]:
        """One volume or GM that stands in for several loadings gives a B44 that is right for one at most."""
        loadings, model = self.programme.loadings, self.project.particulars
        borrowing = [each.name for each in loadings if (model.gm and not each.gm) or (model.volume and not each.volume)]
        borrowed = f"The model's volume or GM stands in for {listing(borrowing)}. Give each loading its own (--log)."
        doubts = [*self.programme.logged.warnings, *self.programme.doubts, *self._unused_choices()]
        return doubts + [borrowed] * bool(borrowing and loadings[1:])

    def _unused_choices(self) -> list[str]:
        """Warn of the responses that the user has picked, but that no series in waves has."""
        used = {name for series in self.raos.values() for name in series.settings.channels}
        unused = [name for name in self.project.waves.responses if name not in used]
        if not unused or not self.raos:
            return []
        return [f"No series in waves has {listing(unused)} in all of its runs. Check the responses (--channel)."]

    def _named_warnings(self) -> Iterator[tuple[str, tuple[str, ...] | list[str]]]:
        yield "Programme", self.programme_warnings
        yield from (
            (r.title, r.warnings) for r in (*self.included_decays, *self.pools.values()) if isinstance(r, Damped)
        )
        yield from ((f"{each.name}, {r.name}", r.warnings) for each in self.ensembles.values() for r in each.results)
        yield from ((name, each.found.warnings) for name, each in self.raos.items())
        yield from ((name, r.warnings) for name, r in self.predictions.items() if isinstance(r, Prediction))
        yield from (
            (name, r.warnings)
            for name, r in (("Sea states", self.seaways), ("Benchmark", self.benchmark), ("Study", self.study))
            if r
        )

    @property
    def warnings(self) -> list[str]:
        return [f"{name}: {text}" for name, texts in self._named_warnings() for text in texts]

    def to_dict(self) -> dict[str, Any]:
        """Each part as its own command gives it."""
        runs = [each for own in self.decays.values() for each in own if isinstance(each, DecayResult)]
        pools = {name: pool.to_dict() for name, pool in self.pools.items() if isinstance(pool, Pooled)}
        lead = max(pools, key=lambda name: self.project.settings_of(name).leads, default=None)
        return {
            "programme": self.programme.to_list(self.run_waves),
            "assumptions": self.programme.logged.assumptions,
            "loadings": [vars(each) for each in self.programme.loadings],
            "decay": {
                "runs": [each.to_dict() for each in runs],
                "differences": [each.to_dict() for each in self.differences],
                "pooled": None if lead is None else pools[lead],
                "pools": [{"name": name, **pool} for name, pool in pools.items()],
            },
            "ensembles": [each.to_dict() for each in self.ensembles.values()],
            "raos": [
                {
                    "condition": name,
                    **each.found.to_dict(),
                    "points": [self.project.normaliser.to_dict(point) for point in each.found.points],
                    "excluded": [p.label for p in each.found.points if p.label in self.project.waves.excluded],
                }
                for name, each in self.raos.items()
            ],
            "predictions": [
                {"name": name, **prediction_dict(each)}
                for name, each in self.predictions.items()
                if isinstance(each, Prediction)
            ],
            "sea_states": self.seaways.to_dict() if self.seaways else None,
            "benchmark": self.benchmark.to_dict() if self.benchmark else None,
            "study": self.study.to_dict() if self.study else None,
            "warnings": self.warnings,
            "failed": [failure.to_dict() for failure in self.failures],
        }
