"""The decay conditions of a programme, side by side. Each is a pool, or a single run."""

from collections.abc import Sequence

from analysis.decay import DecayResult
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.report.decay import tables
from analysis.report.decay.damping_figures import RATIO, estimates, law_curve
from analysis.report.figure import Figure, Series, cycled
from analysis.report.table import Column, Table, with_unit

Named = tuple[str, Damped]


def runs_of(found: Damped) -> tuple[DecayResult, ...]:
    return found.runs if isinstance(found, Pooled) else (found,) if isinstance(found, DecayResult) else ()


def conditions_table(conditions: Sequence[Named]) -> Table:
    units = {found.unit for _, found in conditions}
    common = units.pop() if len(units) == 1 else ""
    columns = (
        Column("Condition"),
        Column("Runs"),
        Column("Speed", "m/s", digits=3),
        tables.PERIOD,
        Column("Amplitude", common, "The amplitude at which the damping is given", digits=3, power=int(not common)),
        Column("Unit"),
        tables.RATIO,
        tables.B44,
        Column("Remark"),
    )
    rows = tuple(
        (
            name,
            len(runs_of(found)),
            runs_of(found)[0].speed,
            found.period,
            damping.amplitude,
            "" if common else found.unit,
            damping.ratio,
            damping.b44,
            tables.remark(found, damping, ""),
        )
        for name, found in conditions
        for damping in found.damping_at
    )
    note = "ζ is a fraction of critical damping. Where there are several runs, the interval holds their scatter."
    return Table("Period and damping of each condition", columns, rows, note).compact()


def amplitude_figure(conditions: Sequence[Named], unit: str) -> Figure:
    own = [(name, found) for name, found in conditions if found.unit == unit]
    curves = (law_curve(name, found, found.ratio, cycled(n)) for n, (name, found) in enumerate(own))
    series = tuple(each for curve in curves for each in curve)
    return Figure("Damping against amplitude", with_unit("Amplitude", unit), RATIO, series)


def speed_figure(conditions: Sequence[Named], unit: str) -> Figure | None:
    """At one amplitude, for each loading. None unless the speed varies."""
    moving = [
        (run, found) for _, found in conditions if found.unit == unit and (run := runs_of(found)[0]).speed is not None
    ]
    if len({run.speed for run, _ in moving}) < 2:
        return None
    at, series = moving[0][1].damping_at[0].amplitude, list[Series]()
    for index, loading in enumerate(dict.fromkeys(run.loading for run, _ in moving)):
        own = sorted(
            ((run.speed or 0.0, found) for run, found in moving if run.loading == loading), key=lambda each: each[0]
        )
        speeds, ratios = [speed for speed, _ in own], [found.ratio(at) for _, found in own]
        series += [
            estimates("", speeds, ratios, "dashes", cycled(index)),
            estimates(loading, speeds, ratios, "dots", cycled(index)),
        ]
    where = f"{at:g} {unit}" + " at model scale" * (unit != "deg")
    return Figure(f"Damping at {where} against speed", "Speed [m/s]", RATIO, tuple(series))


def figures(conditions: Sequence[Named], unit: str) -> list[Figure]:
    return [
        each for each in (amplitude_figure(conditions, unit), speed_figure(conditions, unit)) if each and each.drawn
    ]
