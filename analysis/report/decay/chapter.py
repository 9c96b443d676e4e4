"""The chapter on decay tests."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from analysis.core.errors import Failure
from analysis.decay import DecayResult
from analysis.decay.damping.differences import Difference, differences
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.report.decay import conditions, figures, overlay, tables
from analysis.report.decay.damping_figures import campaign_figures, damping_figure, response_figure
from analysis.report.document import Block, Figures, Notes, Part, Sheet, Text, in_rows
from analysis.report.figure import Series
from analysis.report.programme.provenance import describe
from analysis.report.table import Table

METHOD = (
    "Period and damping are from the equation of motion, fitted to every sample of each decay. Where it cannot follow "
    "the peaks, the damping is read from those, and the run is marked. A first cycle that loses less than the rest is "
    "left out. The log decrement and the exponential cosine of Aram and Park check the results. A pool is the "
    "geometric mean of the runs that reached each amplitude. A run is marked as disturbed only if that moves its "
    "damping. A run's intervals are for that run alone; a pool's hold the scatter between runs."
)
MOST_DETAILED = 30  # runs whose every peak is listed, unless full detail is asked for


def run_blocks(result: DecayResult, is_detailed: bool = True) -> list[Block | None]:
    """The time trace first. One that `is_detailed` shows the log decrement's working too."""
    makers = (figures.decrement_figure, figures.cook_figure, figures.backbone_figure) if is_detailed else ()
    return [
        Figures((figures.record_figure(result),), caption=result.title, height=0.9),
        tables.summary_table([result]).without("Run"),
        Figures((damping_figure(result), figures.residuals_figure(result)), height=0.9),
        tables.law_table(result),
        Figures(tuple(make(result) for make in makers), height=0.8),
        Notes("Notes", result.warnings, 6),
        Notes("Assumptions", result.assumptions * is_detailed, 12),
    ]


def _condition_sheet(name: str, found: Damped, estimate: Series | None) -> Sheet:
    runs = conditions.runs_of(found)
    left_out = tuple(f"{each.title}: {each.reason}." for each in found.left_out) if isinstance(found, Pooled) else ()
    failed = (
        [f"{check.name.lower()} ({check.detail})" for check in found.checks if not check.passed]
        if isinstance(found, Pooled)
        else []
    )
    summary = tables.summary_table([replace(found, title="Pooled"), *runs] if runs[1:] else runs)
    blocks = (
        Figures(
            (damping_figure(found).with_series(estimate), response_figure(found)),
            caption=tables.response_text(found),
            height=0.9,
        ),
        summary.without("Channel", "Loading", "Speed"),
        Notes("Left out of the pool", left_out),
        Notes(
            "Notes",
            (*found.warnings, *[f"Not met, of the ITTC's points for a series: {'; '.join(failed)}."] * bool(failed)),
            8,
        ),
    )
    return Sheet(name, name, blocks)


def _data_sheets(everything: Sequence[Damped], runs: Sequence[DecayResult]) -> list[Sheet]:
    def stacked(name: str, title: str, results: Sequence[Damped], *makers: Callable[..., Table | None]) -> Sheet:
        made = ((result, make(result)) for result in results for make in makers)
        return Sheet(name, title, tuple(replace(t, title=f"{r.title}  ·  {t.title}") for r, t in made if t), "data")

    fits = tables.coefficients_table, tables.steps_table, tables.cosine_table
    return [
        stacked("Coefficients", "Damping coefficients", everything, tables.law_table, tables.derived_table),
        stacked("Peaks", "Peaks", runs, tables.peaks_table),
        stacked("Half cycles", "Decrement and period of each half cycle", runs, tables.half_cycles_table),
        stacked("Fits", "Decrement fits, their steps by Cook's distance, and exponential cosines", runs, *fits),
    ]


def _against_tests(found: Sequence[Difference], unit: str) -> list[Block | None]:
    return [overlay.differences_table(found), Figures((overlay.difference_figure(found, unit),), 2)] if found else []


def _part(
    lead: Table,
    blocks: Sequence[Block | None],
    sheets: Sequence[Sheet],
    outcomes: Sequence[Damped | Failure],
    is_full: bool,
) -> Part:
    found, failures = (
        [each for each in outcomes if isinstance(each, Damped)],
        tuple(each.reason for each in outcomes if isinstance(each, Failure)),
    )
    runs = [each for each in found if isinstance(each, DecayResult)]
    title = "Roll decay tests" if all(each.is_roll for each in runs) else "Free decay tests"
    chapter = Sheet("Decay tests", title, (*blocks, Notes("Not analysed", failures)), "chapter")
    data = _data_sheets(found, runs if is_full or len(runs) <= MOST_DETAILED else [])
    cautions = (*failures, *(f"{each.title}: {text}" for each in found for text in each.warnings))
    inputs = tuple((each.record, describe(each.settings, "speed", "loading")) for each in runs)
    return Part(
        (lead,), cautions, (chapter, *sheets, *data), (f"{METHOD} They are {tables.interval_note(runs)}.",), inputs
    )


def conditions_part(
    named: Sequence[conditions.Named],
    outcomes: Sequence[Damped | Failure],
    found: Sequence[Difference],
    estimates: Mapping[str, Series | None],
    is_full: bool,
) -> Part:
    """Of a programme. `outcomes` are all its runs and pools; `estimates` are by condition."""
    if not any(isinstance(each, DecayResult) for each in outcomes):
        return Part()
    lead, units = conditions.conditions_table(named), dict.fromkeys(each.unit for _, each in named)
    compared = [
        row
        for unit in units
        for row in in_rows(conditions.figures(named, unit), 2, "Bands and bars are the intervals", 1.1)
    ]
    blocks = (*compared * bool(named[1:]), lead, *_against_tests(found, next(iter(units), "deg")))
    return _part(
        lead, blocks, [_condition_sheet(name, own, estimates.get(name)) for name, own in named], outcomes, is_full
    )


def decay_part(outcomes: Sequence[DecayResult | Failure], together: Pooled | Failure | None = None) -> Part:
    """Of some runs and their one pool. Empty if no run gave a result."""
    runs, pools = (
        [each for each in outcomes if isinstance(each, DecayResult)],
        [together] * isinstance(together, Pooled),
    )
    if not runs:
        return Part()
    everything: list[Damped] = [*(each for each in pools if isinstance(each, Pooled)), *runs]
    lead, units = tables.summary_table(everything), dict.fromkeys(each.unit for each in runs)
    across = [
        f
        for unit in units
        for f in (
            *campaign_figures(runs, unit),
            *figures.across_runs_figures(runs, unit),
            *overlay.overlay_figures(runs, unit),
        )
    ]
    blocks: list[Block | None] = [
        lead,
        *in_rows(across if runs[1:] else [damping_figure(runs[0]), response_figure(runs[0])], 2),
        tables.scaled_table(everything),
    ]
    blocks += [*_against_tests(differences(runs), runs[0].unit), Text(tables.response_text(runs[0]) * (len(runs) == 1))]
    sheets = [_condition_sheet("Pooled", each, None) for each in everything if isinstance(each, Pooled)]
    sheets += [
        Sheet(each.title, each.title, tuple(run_blocks(each, len(runs) <= MOST_DETAILED)), "run") for each in runs
    ]
    return _part(lead, blocks, sheets, [*outcomes, *filter(None, [together])], False)
