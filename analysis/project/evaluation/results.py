"""Everything that is computed from a project."""

from dataclasses import dataclass
from typing import Any

from analysis.benchmark.result import BenchmarkResult
from analysis.benchmark.study import Study
from analysis.core.errors import Failure
from analysis.decay import DecayResult
from analysis.decay.damping.differences import differences_entry
from analysis.decay.damping.pooling import Pooled
from analysis.report.ensemble.chapter import Condition


@dataclass(frozen=True, kw_only=True)
class Results:
    decays: tuple[DecayResult | Failure, ...]
    pooled: Pooled | Failure | None
    ensembles: tuple[Condition, ...]
    benchmark: BenchmarkResult | None
    study: Study | None
    unread: tuple[Failure, ...]

    @property
    def failures(self) -> list[Failure]:
        return [each for each in (*self.decays, self.pooled, *self.unread) if isinstance(each, Failure)]

    @property
    def is_incomplete(self) -> bool:
        problems = (result.problems for condition in self.ensembles for result in condition.results)
        return bool(self.failures or any(problems) or (self.benchmark and self.benchmark.problems))

    @property
    def warnings(self) -> list[str]:
        named = [(r.title, r.warnings) for r in (*self.decays, self.pooled) if isinstance(r, DecayResult | Pooled)]
        named += [(f"{each.name}, {r.name}", r.warnings) for each in self.ensembles for r in each.results]
        named += [(name, r.warnings) for name, r in (("Benchmark", self.benchmark), ("Study", self.study)) if r]
        return [f"{name}: {text}" for name, texts in named for text in texts]

    def to_dict(self) -> dict[str, Any]:
        """Each part as its own command gives it."""
        runs = [each for each in self.decays if isinstance(each, DecayResult)]
        return {
            "decay": {
                "runs": [each.to_dict() for each in runs],
                **differences_entry(runs),
                "pooled": self.pooled.to_dict() if isinstance(self.pooled, Pooled) else None,
            },
            "ensembles": [
                {"condition": each.name, "channels": [result.to_dict() for result in each.results]}
                for each in self.ensembles
            ],
            "benchmark": self.benchmark.to_dict() if self.benchmark else None,
            "study": self.study.to_dict() if self.study else None,
            "warnings": self.warnings,
            "failed": [failure.to_dict() for failure in self.failures],
        }
