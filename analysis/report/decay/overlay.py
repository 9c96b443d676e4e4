"""Several decays on one plot, with simulation and experiment as separate series, and their difference."""

from collections.abc import Callable, Sequence

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay import DecayResult
from analysis.decay.damping.differences import Difference
from analysis.decay.damping.pooling import Pooled
from analysis.report.decay.damping_figures import condition_of, estimates
from analysis.report.figure import CYCLE, Figure, Series, cycled
from analysis.report.table import Column, Table, with_unit

POINTS = 12  # in a half cycle of a drawn record
MOST_POINTS = 20_000  # in all the records together


def overlay_figures(results: Sequence[DecayResult], unit: str) -> list[Figure]:
    """Of the runs in `unit`: their records from the release, their decrements and their peak periods."""
    runs = [run for run in results if run.unit == unit]
    groups = _groups(runs)

    def series(pick: Callable[[DecayResult], tuple[Floats, Floats]], as_lines: bool) -> tuple[Series, ...]:
        made = []
        for index, (name, own) in enumerate(groups.items()):
            # One series for a group, broken between its runs, so that a chart can hold hundreds.
            x, y = (
                np.concatenate([np.append(part, np.nan) for part in axis]) for axis in zip(*map(pick, own), strict=True)
            )
            is_simulation = own[0].is_simulation and not all(run.is_simulation for run in runs)
            if as_lines:
                made.append(Series(name, x, y, "dashes" if is_simulation else "line", cycled(index)))
            else:
                known = np.isfinite(x + y)
                made.append(Series(name, x[known], y[known], "rings" if is_simulation else "dots", cycled(index)))
        return tuple(made)

    amplitude = with_unit("Amplitude", unit)
    records = series(lambda run: _from_release(run, MOST_POINTS // len(runs)), as_lines=True)
    decrements = series(lambda run: (run.points.amplitude, run.points.decrement), as_lines=False)
    periods = series(lambda run: (run.points.period_amplitude, run.points.period), as_lines=False)
    return [
        Figure("Records from the release", "Time since release [s]", with_unit("Motion", unit), records),
        Figure("Decrements", amplitude, "Decay coefficient η", decrements),
        Figure("Peak periods", amplitude, "Period [s]", periods),
    ]


def _groups(runs: Sequence[DecayResult]) -> dict[str, list[DecayResult]]:
    """A series for each run while there are colours enough; else one for each origin, or for each condition."""
    is_mixed = len({run.is_simulation for run in runs}) > 1
    groups: dict[str, list[DecayResult]] = {}
    for run in sorted(runs, key=lambda run: run.is_simulation):
        origin = "Simulation" if run.is_simulation else "Experiment"
        own = f"{origin}: {run.title}" if is_mixed else run.title
        groups.setdefault(own if len(runs) <= len(CYCLE) else origin if is_mixed else condition_of(run), []).append(run)
    return groups


def _from_release(run: DecayResult, most: int) -> tuple[Floats, Floats]:
    """About its level, and turned so that every release is to the same side."""
    decay = run.decay
    count = int(np.clip(POINTS * (decay.end - decay.release) / decay.stretch.half_period, 24, max(most, 24)))
    bins = decay.stretch.fit.grid.samples.binned(np.linspace(decay.release, decay.end, count + 1))
    time = bins.time[bins.filled]
    motion = bins.values[bins.filled] - decay.baseline(time)
    return time - decay.release, motion * np.sign(motion[0])


def difference_figure(differences: Sequence[Difference], unit: str) -> Figure:
    series = []
    for index, each in enumerate(found for found in differences if found.simulation.unit == unit):
        low, high = each.amplitude_range
        x = np.linspace(low, high, 25 * (low < high))
        found = [each.ratio(amplitude) for amplitude in x]
        series += [
            estimates("", x, found, "band", cycled(index)),
            estimates(each.simulation.title, x, found, "line", cycled(index)),
        ]
    if drawn := [each.x for each in series if len(each.x)]:
        series.append(Series("", np.array([min(map(min, drawn)), max(map(max, drawn))]), np.zeros(2), "dashes", "grey"))
    return Figure("Simulation less experiment", with_unit("Amplitude", unit), "Difference in ζ", tuple(series))


def differences_table(differences: Sequence[Difference]) -> Table | None:
    columns = (
        Column("Simulation"),
        Column("Experiment"),
        Column("Δ period", "s", "Simulation less experiment"),
        Column("Amplitude", digits=3),
        Column("Unit"),
        Column("Δ ζ", "", "Damping ratio of the simulation less that of the experiment"),
        Column("Δ ζ", "%", "The same, over the experiment's damping ratio"),
        Column("Remark"),
    )
    rows = tuple(
        (
            each.simulation.title,
            each.experiment.title,
            each.period,
            amplitude,
            each.simulation.unit,
            each.ratio(amplitude),
            each.ratio(amplitude).scaled(100 / each.experiment.ratio(amplitude).value),
            _remark(each, amplitude),
        )
        for each in differences
        for amplitude in each.amplitudes
    )
    note = "Against a single run, the interval leaves out the scatter between repeats. None includes a grid's error."
    return Table("Simulation less experiment", columns, rows, note).compact() if rows else None


def _remark(difference: Difference, amplitude: float) -> str:
    remarks = {
        "no real difference": difference.ratio(amplitude).holds(0),
        "single run": not isinstance(difference.experiment, Pooled),
        "extrapolated": difference.is_extrapolated(amplitude),
    }
    return ", ".join(text for text, applies in remarks.items() if applies)
