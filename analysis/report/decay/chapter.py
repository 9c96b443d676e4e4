"""The sheets of a decay report."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from analysis.core.errors import Failure
from analysis.decay import DecayResult
from analysis.decay.damping.differences import differences
from analysis.decay.damping.pooling import Pooled
from analysis.report.decay import figures, overlay, tables
from analysis.report.decay.damping_figures import campaign_figures, damping_figure, response_figure
from analysis.report.document import Block, Figures, Notes, Part, Sheet
from analysis.report.records import describe, failures_notes, particulars_table, subtitle
from analysis.report.table import Table

METHOD = (
    "Period and damping are from the equation of motion, fitted to every sample of the decay, unless a run is marked "
    "otherwise. The log decrement and the exponential cosine follow Aram and Park, On the "
    "Uncertainty Quantification of "
    "Roll Decay Test.",
    "A run's intervals are for that run alone; pooled ones include the scatter between runs. Where a run is marked as "
    "disturbed, they allow for what was seen. None includes calibration.",
)
MOST_CHARTED = 30  # runs with a sheet of charts each; a campaign's would make the workbook too heavy to open


def decay_part(outcomes: Sequence[DecayResult | Failure], *together: Pooled | Failure | None) -> Part:
    """Empty if no run gave a result."""
    results = [outcome for outcome in outcomes if isinstance(outcome, DecayResult)]
    failures = [outcome for outcome in (*outcomes, *together) if isinstance(outcome, Failure)]
    pools = [each for each in together if isinstance(each, Pooled)]
    if not results:
        return Part()
    line = subtitle((result.record for result in results), tables.interval_note(results))

    def stacked(name: str, title: str, *makers: Callable[[DecayResult], Table | None]) -> Sheet:
        made = ((result, make(result)) for result in results for make in makers)
        return Sheet(name, title, line, tuple(replace(t, title=f"{r.title}  ·  {t.title}") for r, t in made if t))

    sheets = (
        _summary(results, pools, failures, line),
        *(_pool_sheet(each, line) for each in pools),
        *([_overlay_sheet(results, line)] if results[1:] else []),
        *(_run_sheet(result, number) for number, result in enumerate(results, 1) if len(results) <= MOST_CHARTED),
        stacked("Coefficients", "Damping coefficients", tables.law_table, tables.derived_table),
        stacked("Peaks", "Peaks", tables.peaks_table),
        stacked("Half cycles", "Decrement and period of each half cycle", tables.half_cycles_table),
        stacked(
            "Regression steps", "Stepwise removal by Cook's distance", tables.coefficients_table, tables.steps_table
        ),
        stacked("Fits", "Exponential cosine fits", tables.cosine_table),
    )
    return Part(sheets, tuple((result.record, describe(result.settings)) for result in results))


def _summary(results: Sequence[DecayResult], pools: list[Pooled], failures: Sequence[Failure], line: str) -> Sheet:
    first, several, everything = results[0], len(results) > 1, [*pools, *results]
    charts = [figures.record_figure(first), damping_figure(first)]
    if several:
        units = dict.fromkeys(result.unit for result in results)
        charts = [
            f for unit in units for f in (*campaign_figures(results, unit), *figures.across_runs_figures(results, unit))
        ]
    warnings = tuple(f"{r.title}: {warning}" if several else warning for r in everything for warning in r.warnings)
    brevity = (f"There are over {MOST_CHARTED} runs, so none has a sheet of charts. Export fewer for those.",)
    blocks: tuple[Block | None, ...] = (
        tables.summary_table(everything),
        tables.scaled_table(everything),
        *(Figures(tuple(charts[start : start + 2])) for start in range(0, len(charts), 2)),
        particulars_table(first.particulars),
        failures_notes(failures),
        Notes("Warnings", warnings),
        Notes("Method", METHOD + brevity * (len(results) > MOST_CHARTED)),
    )
    is_roll = all(result.is_roll for result in results)
    return Sheet("Decay", "Roll decay tests" if is_roll else "Free decay tests", line, tuple(filter(None, blocks)))


def _common_blocks(result: Pooled | DecayResult) -> tuple[Block, ...]:
    return (
        tables.summary_table([result]),
        tables.law_table(result),
        tables.derived_table(result),
        Figures(tuple(figure for figure in (damping_figure(result), response_figure(result)) if figure.drawn)),
        Notes("In waves", tuple(filter(None, [tables.response_text(result)]))),
        Notes("Warnings", result.warnings),
        Notes("Assumptions", result.assumptions),
    )


def _pool_sheet(result: Pooled, line: str) -> Sheet:
    return Sheet(
        "Pooled",
        result.title,
        line,
        (*_common_blocks(result), tables.members_table(result), tables.checks_table(result)),
    )


def _overlay_sheet(results: Sequence[DecayResult], line: str) -> Sheet:
    found = differences(results)
    blocks: list[Block | None] = [overlay.differences_table(found)]
    for unit in dict.fromkeys(result.unit for result in results):
        records, *others = overlay.overlay_figures(results, unit)
        rows = [records], others, [overlay.difference_figure(found, unit)]
        blocks += [Figures(drawn) for row in rows if (drawn := tuple(figure for figure in row if figure.drawn))]
    return Sheet("Overlay", "The runs together", line, tuple(filter(None, blocks)))


def _run_sheet(result: DecayResult, number: int) -> Sheet:
    regression = [figures.decrement_figure(result), figures.cook_figure(result), figures.backbone_figure(result)]
    charts = (
        Figures((figures.record_figure(result),)),
        Figures((figures.residuals_figure(result),)),
        Figures(tuple(figure for figure in regression if figure.drawn)),
    )
    line = subtitle([result.record], f"channel {result.channel}", tables.interval_note([result]))
    return Sheet(f"Run {number}", result.title, line, (*_common_blocks(result), *charts))
