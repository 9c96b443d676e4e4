"""The result of a benchmark."""

from dataclasses import dataclass, field
from typing import Any

from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.arrays import Floats, Mask
from analysis.core.curve import Curve
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import Particulars
from analysis.rao.convert import Dimensions

MEAN = "Mean of codes"
MEASURES = (
    "fime",
    "r_squared",
    "r_squared_conventional",
    "td_mean",
    "td_experiment",
    "rmse",
    "phase_error",
    "within_uncertainty",
)
ONE_FACTOR = 0.9  # below this R², one factor does not describe the error


@dataclass(frozen=True, eq=False, kw_only=True)
class Row:
    """One code in one case. `computed` is at the case's points, and NaN beyond the code's range.

    `measures` has the keys of MEASURES that could be computed; total differences are in per cent, and phases in
    degrees.
    """

    source: str
    computed: Floats
    points: int
    measures: dict[str, float]
    fime: Estimate | None = None
    linear: list[Estimate] | None = None
    quadratic: list[Estimate] | None = None


@dataclass(frozen=True)
class Best:
    """`source` is None where FIME and TD disagree. `lead` is of the code with the least TD over the `runner_up`."""

    source: str | None
    least_difference: str
    runner_up: str
    lead: Estimate | None

    @property
    def distinguishable(self) -> bool | None:
        return None if self.lead is None else self.lead.low > 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Case:
    """Curves in one unit, on one frequency axis. `lead` names the case.

    `measured` holds every measured point, of which those `used` are scored. Without it, the `frequency` of the scores
    is that of the coarsest code.
    """

    lead: Curve
    abscissa: str
    measured: Curve | None
    used: Mask
    laboratories: tuple[str, ...] = ()  # the source of each measured point
    frequency: Floats
    codes: tuple[Curve, ...]
    mean: Curve | None
    rows: tuple[Row, ...]
    best: Best | None

    def row(self, source: str) -> Row | None:
        return next((row for row in self.rows if row.source == source), None)

    def identity(self) -> dict[str, Any]:
        lead = self.lead
        names = {"response": lead.response, "station": lead.station or None, "heading": lead.heading}
        return names | {
            "froude": lead.froude,
            "speed": lead.speed,
            "variables": dict(lead.variables),
            "unit": lead.unit or None,
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class BenchmarkResult:
    """`sources` are all the codes, scored or not, in a fixed order. `problems` are about input that was not scored."""

    settings: BenchmarkSettings
    particulars: Particulars
    dimensions: Dimensions = field(default_factory=Dimensions)
    references: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    cases: tuple[Case, ...] = ()
    problems: tuple[str, ...] = ()
    findings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.problems + self.findings

    @property
    def scored(self) -> list[Case]:
        return [case for case in self.cases if case.rows]

    def over_headings(self) -> list[list[Case]]:
        """The scored cases, grouped by all but their heading."""
        groups: dict[tuple[str, str], list[Case]] = {}
        for case in self.scored:
            groups.setdefault((case.lead.subject, case.lead.condition), []).append(case)
        return list(groups.values())

    def to_dict(self) -> dict[str, Any]:
        def entry(case: Case, source: str, points: int, measures: dict[str, float]) -> dict[str, Any]:
            return {
                "source": source,
                **case.identity(),
                "points": points,
                **{name: measures.get(name) for name in MEASURES},
            }

        def terms(estimates: list[Estimate] | None) -> dict[str, Any] | None:
            return estimates and dict(zip("abc", map(Estimate.to_dict, estimates), strict=False))  # type: ignore[return-value]

        rows = [
            entry(case, row.source, row.points, row.measures)
            | {"fime_interval": estimate_dict(row.fime), "linear": terms(row.linear), "quadratic": terms(row.quadratic)}
            for case in self.cases
            for row in case.rows
        ]
        averages = [
            entry(cases[0], source, sum(row.points for row in own), average(own))
            | {"heading": None, "headings": len(own)}
            for cases in self.over_headings()
            for source in (*self.sources, MEAN)
            if (own := [row for case in cases if (row := case.row(source))])
        ]
        best = [
            case.identity()
            | {"source": best.source, "least_difference": best.least_difference, "runner_up": best.runner_up}
            | {"lead": estimate_dict(best.lead), "distinguishable": best.distinguishable}
            for case in self.cases
            if (best := case.best)
        ]
        notes = {"assumptions": list(self.assumptions), "warnings": list(self.warnings)}
        return {"reference": list(self.references), "rows": rows, "averages": averages, "best": best, **notes}


def average(rows: list[Row]) -> dict[str, float]:
    """The code average index: each measure's mean over the headings that have it."""
    columns = {name: [row.measures[name] for row in rows if name in row.measures] for name in MEASURES}
    return {name: sum(values) / len(values) for name, values in columns.items() if values}
