"""The sheets of an ensemble report."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from analysis.core.errors import Failure
from analysis.core.wording import percent
from analysis.ensemble import EnsembleResult
from analysis.ensemble.prepare import Member
from analysis.report.document import Block, Figures, Notes, Part, Sheet
from analysis.report.ensemble import figures, tables
from analysis.report.records import describe, failures_notes, subtitle

METHOD = (
    "Estimates follow Belenky, Pipiras and Weems, Statistical Uncertainty of Ship Motion Data. The auto intervals take "
    "the length of the correlation from the data; the paper's two methods are given beside them.",
    "The intervals describe the finite length of the records. They do not include calibration.",
)


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The statistics of one condition: each channel's result, and the runs."""

    name: str
    results: tuple[EnsembleResult, ...]
    members: tuple[Member, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"condition": self.name, "channels": [result.to_dict() for result in self.results]}


def ensemble_part(conditions: Sequence[Ensemble], baseline: str | None, failures: Sequence[Failure] = ()) -> Part:
    """Every condition is compared with the `baseline`. Empty if no channel has statistics."""
    analysed = [(condition, result) for condition in conditions for result in condition.results if result.details]
    if not analysed:
        return Part()
    settings = analysed[0][1].settings
    intervals = f"{percent(settings.confidence)} confidence intervals by {settings.method}"
    line = subtitle((member.record for condition in conditions for member in condition.members), intervals)
    reference = next((condition for condition in conditions if condition.name == baseline), None)
    blocks: list[Block] = [replace(tables.channels_table(c.results), title=c.name) for c in conditions]
    blocks += [
        tables.comparison_table(c.results, reference.results, (c.name, reference.name))
        for c in conditions
        if reference and c is not reference
    ]
    blocks += [
        replace(table := tables.description_table(c.results), title=f"{c.name}  ·  {table.title}") for c in conditions
    ]
    warnings = tuple(f"{c.name}, {r.name}: {warning}" for c in conditions for r in c.results for warning in r.warnings)
    plans = tuple(f"{condition.name}, {text}" for condition, result in analysed if (text := tables.plan_text(result)))
    blocks += [Notes("Warnings", warnings), failures_notes(failures), Notes("Planning", plans), Notes("Method", METHOD)]
    sheets = [_channel_sheet(number, c.name, result, line) for number, (c, result) in enumerate(analysed, 1)]
    inputs = tuple(
        (
            member.record,
            describe(member)[1:]
            + describe(replace(settings, cut_off=None))[:1]
            + _cut_offs(condition)
            + describe(settings)[2:],
        )
        for condition in conditions
        for member in condition.members
    )
    return Part((Sheet("Ensemble", "Ensemble statistics", line, tuple(blocks)), *sheets), inputs)


def _cut_offs(condition: Ensemble) -> tuple[tuple[str, str], ...]:
    chosen = [f"{r.name} {r.settings.cut_off:.10g} s" for r in condition.results if r.settings.cut_off is not None]
    return (("cut-off", "; ".join(chosen) or "auto"),)


def _channel_sheet(number: int, condition: str, result: EnsembleResult, line: str) -> Sheet:
    details = result.details
    assert details is not None
    estimates = (
        figures.estimates_figure(result, "mean", "Mean"),
        figures.estimates_figure(result, "std", "Standard deviation"),
    )
    blocks: tuple[Block | None, ...] = (
        tables.runs_table(result),
        Figures((*estimates, figures.spectrum_figure(result, details))),
        tables.methods_table(result),
        Figures((figures.autocovariance_figure(details), figures.width_figure(details))),
        Notes("Warnings", result.warnings),
        Notes("Assumptions", result.assumptions),
    )
    return Sheet(f"Channel {number}", f"{condition}  ·  {result.name}", line, tuple(filter(None, blocks)))
