"""The sheets of a decay report."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from analysis.core.errors import Failure
from analysis.decay import DecayResult
from analysis.report import decay_figures as figures
from analysis.report import decay_tables as tables
from analysis.report.document import Block, Figures, Notes, Part, Sheet
from analysis.report.records import describe, failures_notes, particulars_table, subtitle
from analysis.report.table import Table

METHOD = (
    "Damping is from the logarithmic decrement of locally fitted peaks, regressed on amplitude; with fewer than three "
    "cycles it is from an exponential cosine. Both follow Aram and Park, On the Uncertainty Quantification of Roll "
    "Decay Test.",
    "The intervals describe the scatter within each run. They do not include calibration, or differences between runs.",
)


def decay_part(outcomes: Sequence[DecayResult | Failure]) -> Part:
    """Empty if no run gave a result."""
    results = [outcome for outcome in outcomes if isinstance(outcome, DecayResult)]
    failures = [outcome for outcome in outcomes if isinstance(outcome, Failure)]
    if not results:
        return Part()
    line = subtitle((result.record for result in results), tables.interval_note(results))

    def stacked(name: str, title: str, *makers: Callable[[DecayResult], Table | None]) -> Sheet:
        made = ((result, make(result)) for result in results for make in makers)
        return Sheet(name, title, line, tuple(replace(t, title=f"{r.source}  ·  {t.title}") for r, t in made if t))

    sheets = (
        _summary(results, failures, line),
        *(_run_sheet(result, number) for number, result in enumerate(results, 1)),
        stacked("Peaks", "Peaks", tables.peaks_table),
        stacked("Half cycles", "Decrement and period of each half cycle", tables.half_cycles_table),
        stacked("Regression steps", "Stepwise removal by Cook's distance", tables.steps_table),
        stacked("Fits", "Exponential cosine fits", tables.cosine_table),
    )
    return Part(sheets, tuple((result.record, describe(result.settings)) for result in results))


def _summary(results: Sequence[DecayResult], failures: Sequence[Failure], line: str) -> Sheet:
    first, several = results[0], len(results) > 1
    if several:
        charts = [figures.across_runs_figures(results, unit) for unit in dict.fromkeys(r.unit for r in results)]
    else:
        charts = [(figures.record_figure(first), figures.decrement_figure(first))]
    warnings = tuple(f"{r.source}: {warning}" if several else warning for r in results for warning in r.warnings)
    blocks: tuple[Block | None, ...] = (
        tables.summary_table(results),
        tables.scaled_table(results),
        *map(Figures, charts),
        particulars_table(first.particulars),
        Notes("Warnings", warnings),
        failures_notes(failures),
        Notes("Method", METHOD),
    )
    is_roll = all(result.is_roll for result in results)
    return Sheet("Decay", "Roll decay tests" if is_roll else "Free decay tests", line, tuple(filter(None, blocks)))


def _run_sheet(result: DecayResult, number: int) -> Sheet:
    regression = [figures.decrement_figure(result), figures.cook_figure(result), figures.backbone_figure(result)]
    blocks: tuple[Block | None, ...] = (
        tables.summary_table([result]),
        tables.coefficients_table(result),
        Notes("Warnings", result.warnings),
        Notes("Assumptions", result.assumptions),
        Figures((figures.record_figure(result),)),
        Figures((figures.residuals_figure(result),)),
        Figures(tuple(figure for figure in regression if figure.drawn)),
    )
    line = subtitle([result.record], f"channel {result.channel}", tables.interval_note([result]))
    return Sheet(f"Run {number}", result.source, line, tuple(filter(None, blocks)))
