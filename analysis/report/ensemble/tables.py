"""Tables of ensemble statistics."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.core.errors import BasinlabError
from analysis.core.wording import count, percent
from analysis.ensemble import EnsembleResult, compare_ensembles
from analysis.ensemble.compare import Comparison
from analysis.report.table import Column, Table, Value

MEAN = Column("Mean", tip="Over all samples of all runs", power=1)
STD = Column("Standard deviation", tip="About the mean of all runs", power=1)
SIGNIFICANT = Column("Significant amplitude", tip="Twice the standard deviation", power=1)
VARIANCE = Column("Variance", tip="In the square of the unit", power=2)
OSCILLATIONS = Column("Oscillations", tip="Upward crossings of the mean, clear of the noise")
METHOD_TIPS = {
    "auto": "Takes its cut-off from the data, whatever the sampling rate",
    "sqrt-n": "As published: the cut-off is the root of the longest record's sample count. Too narrow at tank rates.",
    "between-records": "As published: from the scatter of the records. Too narrow for few records.",
}


def channels_table(results: Sequence[EnsembleResult]) -> Table:
    columns = (Column("Channel"), Column("Unit"), MEAN, STD, SIGNIFICANT, VARIANCE)
    rows = tuple((r.name, r.unit or None, r.mean, r.std, r.significant_amplitude, r.variance) for r in results)
    return Table("Statistics", columns, rows)


def description_table(results: Sequence[EnsembleResult]) -> Table:
    columns = (
        Column("Channel"),
        Column("Unit"),
        Column("Runs"),
        Column("Duration", "s", decimals=1),
        OSCILLATIONS,
        Column("Minimum", power=1),
        Column("Maximum", power=1),
        Column("m0", tip="Area of the spectrum", digits=3, power=2),
        Column("Peak period", "s", "Where the spectrum is highest", digits=3),
        Column("Zero-crossing period", "s", "Duration over oscillations", digits=3),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            r.name,
            r.unit or None,
            len(r.runs),
            r.duration,
            r.oscillations,
            *r.extremes,
            s.m0,
            s.peak_period,
            r.zero_crossing_period,
        )
        for r in results
        if r.details and (s := r.details.spectrum)
    )
    return Table("Extremes and periods", columns, rows)


def methods_table(result: EnsembleResult, brief: bool = False) -> Table | None:
    if result.details is None:
        return None
    methods = result.details.methods.items()
    if brief:
        half_widths = tuple(
            (
                name,
                f"±\N{NO-BREAK SPACE}{percent(round(each.std.half_width / each.std.value, 3))}"
                if each.std.high > 0
                else None,
            )
            for name, each in methods
        )
        return Table("Standard deviation by method", (Column("Method"), Column("Interval")), half_widths)
    columns = (
        Column("Method"),
        Column("Cut-off", "s", "The longest lag that is counted", digits=3),
        MEAN,
        STD,
        VARIANCE,
    )
    rows = tuple(
        (name, result.details.cut_offs.get(name), each.mean, each.std, each.variance) for name, each in methods
    )
    return Table(f"{result.name} by each method", columns, rows, unit=result.unit or None)


def runs_table(result: EnsembleResult) -> Table:
    columns = (
        Column("No."),
        Column("Run"),
        Column("From", "s", decimals=1),
        Column("To", "s", decimals=1),
        OSCILLATIONS,
        *(replace(column, unit=result.unit, power=0) for column in (MEAN, STD, SIGNIFICANT)),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (number, run.source, *run.window, run.oscillations, own.mean, own.std, own.significant_amplitude)
        for number, run in enumerate(result.runs, 1)
        if (own := run.statistics)
    )
    return Table(f"{result.name} in each run", columns, rows)


def plan_text(result: EnsembleResult) -> str:
    plan = result.details.plan if result.details else None
    if plan is None:
        return ""
    known, wanted = (
        f"{result.name}: the standard deviation is known to ±\N{NO-BREAK SPACE}{percent(round(plan.reached, 3))}",
        percent(plan.precision),
    )
    if not plan.more_runs:
        return f"{known}, which meets ±\N{NO-BREAK SPACE}{wanted}."
    time = f"{float(f'{plan.more_time:.2g}'):,.0f} s" if plan.more_time >= 10 else f"{plan.more_time:.2g} s"
    return (
        f"{known}. For ±\N{NO-BREAK SPACE}{wanted}, test about {time} more: "
        f"{count(plan.more_runs, 'more run')} of the present length."
    )


def comparisons(
    first: Sequence[EnsembleResult], second: Sequence[EnsembleResult]
) -> tuple[list[Comparison], list[str]]:
    """Of the channels that both have, and the reasons why any could not be compared."""
    others = {result.name.casefold(): result for result in second}
    made, reasons = [], []
    for result in first:
        try:
            if other := others.get(result.name.casefold()):
                made.append(compare_ensembles(result, other))
            else:
                reasons.append(f"{result.name} cannot be compared: only one of the ensembles has it.")
        except BasinlabError as error:
            reasons.append(str(error))
    return made, reasons


def comparison_table(
    first: Sequence[EnsembleResult], second: Sequence[EnsembleResult], names: tuple[str, str]
) -> Table:
    made, reasons = comparisons(first, second)
    columns = (
        Column("Channel"),
        Column("Unit"),
        Column("Difference in mean", tip="The first less the second", power=1),
        Column("Ratio of standard deviations", tip="The first over the second"),
        Column("Verdict", tip="They differ where the interval excludes 0, or 1"),
    )
    rows = tuple((each.name, each.unit or None, each.mean_difference, each.std_ratio, each.verdict) for each in made)
    note = " ".join(["The two are taken as independent; in the same waves, these intervals are too wide.", *reasons])
    return Table(f"{names[0]} against {names[1]}", columns, rows, note)
