"""How the codes' errors vary across cases (Oliveira, chapters 6 and 7)."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from analysis.benchmark.result import MEAN, BenchmarkResult, Case
from analysis.core.arrays import Floats
from analysis.core.curve import Score
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate, finite
from analysis.core.particulars import GRAVITY
from analysis.core.wording import listing
from analysis.rao.catamaran import interaction
from analysis.rao.convert import abscissa_values
from analysis.stats.quantiles import student

NEAR_ZERO = 0.05  # of a code's largest amplitude; X / H explodes below
FROUDE_BIN = 0.2
FREQUENCY_BINS = 8


@dataclass(frozen=True)
class Summary:
    """`std` is the sample deviation."""

    response: str
    source: str
    mean: float
    std: float | None
    count: int


@dataclass(frozen=True, eq=False)
class Correlation:
    """Pearson's r of the scores `y` with the variable `x`, and Fisher's interval."""

    response: str
    source: str
    variable: str
    r: Estimate
    x: Floats
    y: Floats


@dataclass(frozen=True)
class Correction:
    """The mean model correction factor X / H over the points in one bin."""

    response: str
    source: str
    froude: tuple[float, float] | None
    frequency: tuple[float, float]
    factor: Estimate
    count: int
    points: tuple[tuple[float, float], ...] = ()  # the frequency and factor of each

    @property
    def scatter(self) -> float | None:
        return float(np.std([factor for _, factor in self.points], ddof=1)) if self.count > 1 else None


@dataclass(frozen=True)
class Study:
    """`abscissa` is that of the corrections' frequencies."""

    metric: str
    confidence: float
    summary: tuple[Summary, ...]
    correlations: tuple[Correlation, ...]
    corrections: tuple[Correction, ...] = ()
    abscissa: str = "omega"
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        correlations = [
            {"response": c.response, "source": c.source, "variable": c.variable, "r": c.r.value}
            | {"low": finite(c.r.low), "high": finite(c.r.high), "count": len(c.x)}
            for c in self.correlations
        ]
        corrections = [
            asdict(each) | {"factor": each.factor.to_dict(), "abscissa": self.abscissa} for each in self.corrections
        ]
        tables = {
            "summary": list(map(asdict, self.summary)),
            "correlations": correlations,
            "correction_factors": corrections,
        }
        return {"metric": self.metric, **tables, "warnings": list(self.warnings)}


def metrics_of(scores: Sequence[Score]) -> list[str]:
    """RMSE first, as in the thesis."""
    return sorted(dict.fromkeys(name for score in scores for name in score.measures), key=lambda name: name != "rmse")


def study(scores: Sequence[Score], metric: str | None = None, confidence: float = 0.95) -> Study:
    available = metrics_of(scores)
    metric = metric or next(iter(available), "rmse")
    if metric not in available:
        raise BasinlabError(
            f'there are no scores of "{metric}"' + (f"; there are {listing(available, 9)}." if available else ".")
        )
    groups: dict[tuple[str, str], list[Score]] = {}
    for score in scores:
        if metric in score.measures:
            groups.setdefault((score.response, score.source), []).append(_with_interaction(score))
    order = list(dict.fromkeys(response for response, _ in groups))
    summary, correlations, constant = [], [], []
    for (response, source), own in sorted(groups.items(), key=lambda item: order.index(item[0][0])):
        values = np.array([score.measures[metric] for score in own])
        summary.append(
            Summary(response, source, float(values.mean()), float(values.std(ddof=1)) if own[1:] else None, len(own))
        )
        for variable in dict.fromkeys(name for score in own for name in score.variables):
            x = np.array([score.variables.get(variable, np.nan) for score in own])
            x, y = x[np.isfinite(x)], values[np.isfinite(x)]
            if len(x) >= 3 and np.ptp(x) > 0 and np.ptp(y) > 0:
                correlations.append(Correlation(response, source, variable, _pearson(x, y, confidence), x, y))
            else:
                constant.append(f"{variable} for {response}")
    lacking = list(dict.fromkeys(constant))
    warnings = (f"No correlation, for want of three cases that differ: {listing(lacking)}.",) if lacking else ()
    return Study(metric, confidence, tuple(summary), tuple(correlations), warnings=warnings)


def _pearson(x: Floats, y: Floats, confidence: float) -> Estimate:
    r = float(np.corrcoef(x, y)[0, 1])
    half_width = student(confidence, math.inf) / math.sqrt(len(x) - 3) if len(x) > 3 else math.nan
    return replace(Estimate.around(math.atanh(np.clip(r, -1 + 1e-15, 1 - 1e-15)), half_width).map(math.tanh), value=r)


def _with_interaction(score: Score) -> Score:
    """A catamaran's interaction coefficient, where the case has what it takes."""
    needed = [score.variables.get(name, math.nan) for name in ("froude", "natural_frequency", "spacing_ratio")]
    if "interaction" in score.variables or math.isnan(sum(needed)):
        return score
    return replace(score, variables=score.variables | {"interaction": interaction(*needed)})


def scores_of(result: BenchmarkResult) -> list[Score]:
    particulars, length = result.particulars, result.dimensions.length
    hull = {}
    if length and particulars.spacing:
        hull["spacing_ratio"] = particulars.spacing / length
    if length and particulars.heave_period:
        hull["natural_frequency"] = 2 * math.pi / particulars.heave_period * math.sqrt(length / GRAVITY)
    scores = []
    for case in result.cases:
        lead = case.lead
        given = {"heading": lead.heading, "froude": lead.froude, "speed": lead.speed if lead.froude is None else None}
        variables = {
            name: value for name, value in (hull | given | dict(lead.variables)).items() if isinstance(value, float)
        }
        scores += [Score(lead.subject, row.source, row.measures, variables) for row in case.rows]
    return scores


def study_benchmark(result: BenchmarkResult, metric: str | None = None) -> Study:
    """A study of computed scores, which has the model correction factors too."""
    confidence, cases = result.settings.confidence, [case for case in result.scored if case.measured]
    outcome = study(scores_of(result), metric, confidence)
    for abscissa in ("omega*sqrt(L/g)", "omega"):
        try:
            corrections, masked = _corrections(cases, abscissa, result)
        except BasinlabError:
            continue
        note = f"{masked} correction factors are masked, where a code is below {NEAR_ZERO:.0%} of its peak."
        return replace(
            outcome, corrections=corrections, abscissa=abscissa, warnings=outcome.warnings + (note,) * bool(masked)
        )
    return replace(
        outcome, warnings=(*outcome.warnings, "There are no correction factors: the cases share no frequency axis.")
    )


def _corrections(cases: list[Case], abscissa: str, result: BenchmarkResult) -> tuple[tuple[Correction, ...], int]:
    points = [(case, case.measured.taken(case.used)) for case in cases if case.measured]
    frequencies = [abscissa_values(curve, abscissa, result.dimensions) for _, curve in points]
    if not points:
        return (), 0
    step = max(float(np.ptp(np.concatenate(frequencies))), 1e-6) / FREQUENCY_BINS
    power = 10.0 ** math.floor(math.log10(step))
    step = next(size * power for size in (1, 2, 2.5, 5, 10) if size * power >= step)
    bins: dict[tuple[str, str, int, int], list[tuple[float, float]]] = {}
    masked = 0
    for (case, curve), frequency in zip(points, frequencies, strict=True):
        froude = case.lead.froude
        band = -1 if froude is None else max(math.ceil(round(froude / FROUDE_BIN, 9)) - 1, 0)
        for row in (row for row in case.rows if row.source != MEAN):
            sound = row.computed >= NEAR_ZERO * np.nanmax(row.computed)
            masked += int(np.sum(np.isfinite(row.computed) & ~sound))
            for at, factor in zip(frequency[sound], curve.amplitude[sound] / row.computed[sound], strict=True):
                bins.setdefault((case.lead.subject, row.source, band, math.floor(at / step + 1e-9)), []).append(
                    (float(at), float(factor))
                )
    corrections = []
    for (response, source, band, index), own in sorted(bins.items()):
        n, factors = len(own), [factor for _, factor in own]
        half_width = (
            student(result.settings.confidence, n - 1) * np.std(factors, ddof=1) / math.sqrt(n) if n > 1 else math.nan
        )
        speeds = None if band < 0 else (round(band * FROUDE_BIN, 9), round((band + 1) * FROUDE_BIN, 9))
        edges = round(index * step, 9), round((index + 1) * step, 9)
        corrections.append(
            Correction(
                response, source, speeds, edges, Estimate.around(float(np.mean(factors)), half_width), n, tuple(own)
            )
        )
    return tuple(corrections), masked
