"""The time column: which it is, and what to make of rounding, repeats and gaps in it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, Mask, median, quantile, runs
from analysis.core.errors import InputError
from analysis.core.record import GAP_STEPS, usual_step
from analysis.core.wording import count, listing
from analysis.readers.tables.headings import Heading, is_index_name, is_time_name
from analysis.readers.tables.sniffing import Series

DAY = 86400.0
RATE_ADVICE = "give the sample rate (--rate)"


@dataclass(frozen=True, eq=False)
class Timebase:
    """`time` (s) of the rows that are `kept`."""

    time: Floats
    kept: Mask
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    is_declared: bool = False  # by a sample rate, and no column


def counts_rows(values: Floats) -> bool:
    steps = np.diff(values)
    return bool(np.mean(steps == 1) > 0.9 and np.all(steps == np.round(steps)) and values[0] == np.round(values[0]))


def rises(values: Floats) -> bool:
    """Whether a column could be time. A few steps back still count: they are to be reported, not to hide it."""
    steps = np.diff(values[:50_000][np.isfinite(values[:50_000])])
    forward = steps[steps > 0]
    if not forward.size or np.sum(steps < 0) > max(0.02 * len(steps), 1 if len(steps) > 8 else 0):
        return False
    return bool(quantile(forward, 0.9) < 10 * quantile(forward, 0.1) and forward.size > 0.0005 * len(steps))


def find_time_column(series: Series, headings: tuple[Heading, ...], columns: list[int]) -> int | None:
    """Among `columns`: one named or measured as time, else a clock, else a leading one that keeps rising."""
    values = series.values
    in_seconds = [
        c for c in columns if units.kind(headings[c].unit) == "time" and "period" not in headings[c].name.lower()
    ]
    named = [c for c in columns if is_time_name(headings[c].name) or c in in_seconds]
    # A lone "T" or a column in seconds may be a temperature or a period, unless it rises.
    named = [c for c in named if rises(values[:, c]) or (is_time_name(headings[c].name) and len(headings[c].name) > 1)]
    if named:
        return min(named, key=lambda c: (not rises(values[:, c]), c in series.clock_columns))
    if clocks := [c for c in columns if c in series.clock_columns and np.nanmax(values[:, c]) > 0]:
        return clocks[0]
    for column in columns[:2]:
        heading = headings[column]
        if not rises(values[:, column]) or heading.unit:
            break
        if not counts_rows(values[:, column]):
            return column
        if not heading.label and not any(headings[c].label for c in columns):
            following = columns[1:2]
            return following[0] if following and rises(values[:, following[0]]) else column
        if not is_index_name(heading.label):
            return column
    return None


def build_time(stamps: Floats, unit: str, is_clock: bool, place: Callable[[int], str]) -> Timebase:
    """Seconds from a column in `unit`. `place` names the cell of a row."""
    assumptions, warnings = [], []
    kept = np.isfinite(stamps)
    if not kept.all():
        warnings.append(f"Skipped {count(int((~kept).sum()), 'row')} with no time, from {place(int(np.argmin(kept)))}.")
    rows = range(len(stamps)) if kept.all() else np.flatnonzero(kept)
    time = stamps if kept.all() else stamps[kept]
    if is_clock:
        turn = 3600 if time.max() < 3600 else DAY  # minutes and seconds alone start again on the hour
        time = np.round(time + turn * np.cumsum(np.diff(time, prepend=time[0]) < -0.96 * turn) - time[0], 9)
        assumptions.append("Time is a clock time, counted here in seconds from the first row.")
    elif (factor := units.factor(unit, "s")) is not None:
        time = time if factor == 1 else time * factor
    elif (
        not unit
        and (25_000 < time[0] < 80_000 or 719_000 < time[0] < 775_000)
        and np.ptp(time) < 1
        and np.ptp(time) < 1e-4 * len(time)
    ):
        time = (time - time[0]) * DAY
        warnings.append("Time looks like Excel's or MATLAB's dates, and was taken as days. If it is not, set its unit.")
    else:
        whole = np.all(time == np.round(time))
        note = f'Time has the unknown unit "{unit}"' if unit else "Time has no unit"
        if whole or unit:
            warnings.append(f"{note}, and was taken as seconds. If it is ms or a count, set its unit or {RATE_ADVICE}.")
        else:
            assumptions.append(f"{note}, and was taken as seconds.")
    steps = np.diff(time)
    if steps.size and steps.min() > 0.99 * steps.max():  # even, as most are
        return Timebase(time, kept, tuple(assumptions), tuple(warnings))
    if np.any(steps < 0):
        at = int(np.argmax(steps < 0))
        cause = f"time goes backwards, from {time[at]:.10g} s to {time[at + 1]:.10g} s."
        advice = f"Mend or split the file there; or, if only the clock is at fault, {RATE_ADVICE}."
        raise InputError(f"{cause} {advice}", place=place(int(rows[at + 1])))
    if not np.any(steps > 0):
        raise InputError(f"time does not advance. Pick another time column, or {RATE_ADVICE}.", place=place(0))
    if _runs_away(steps):
        cause = f"the step of the time column grows without bound, from {steps[0]:g} s to {steps[-1]:g} s."
        raise InputError(f"{cause} Pick another time column, or {RATE_ADVICE}.", place=place(0))
    if (even := _unrounded(time)) is not None:
        time = even
        assumptions.append(f"Time is rounded; even steps of {usual_step(time):.4g} s were restored.")
    elif np.any(steps == 0):
        repeats = np.flatnonzero(steps == 0) + 1
        if len(repeats) > 0.1 * len(time):
            cause = f"time repeats in {count(len(repeats), 'row')}, and not as rounding would make it."
            raise InputError(f"{cause} If the sampling was even, {RATE_ADVICE}.", place=place(int(rows[repeats[0]])))
        warnings.append(f"Skipped {count(len(repeats), 'row')} repeating a time, from {place(int(rows[repeats[0]]))}.")
        kept[np.asarray(rows)[repeats]] = False
        time = np.delete(time, repeats)
    return _with_spacing_notes(Timebase(time, kept, tuple(assumptions), tuple(warnings)))


def _runs_away(steps: Floats) -> bool:
    """As when a logger sums its times. A solver's step may grow too, but it levels off."""
    if len(steps) < 16:
        return False
    usual = np.array([median(part) for part in np.array_split(steps, 8)])
    return bool(np.all(usual[1:] > 1.05 * usual[:-1]) and usual[-1] > 4 * usual[0])


def _unrounded(time: Floats) -> Floats | None:
    """Evenly spaced times that round to these, gaps kept; None if rounding does not explain their unevenness."""
    steps = np.diff(time)
    usual = median(steps[steps > 0])
    sizes = np.unique(np.round(steps[steps < 2.5 * usual] / usual, 3)) * usual
    if not 2 <= len(sizes) <= 3:
        return None
    tick = float(sizes[1] - sizes[0])
    if tick < 0.02 * usual or min(np.sum(np.abs(steps - size) < tick / 2) for size in sizes[:2]) < max(
        3, 0.0005 * len(steps)
    ):
        return None
    parts = [np.arange(start, stop + 1) for start, stop in runs(steps < sizes[1] + tick / 2)]
    longest = max(parts, key=len)
    step = float(np.polyfit(longest - longest[0], time[longest] - time[longest[0]], 1)[0])
    even = time.copy()
    for part in parts:
        ramp = (part - part[0]) * step
        misfit = time[part] - ramp
        if np.ptp(misfit) > 1.2 * tick:
            return None
        even[part] = ramp + misfit.mean()
    even += time[0] - even[0]
    return even if np.all(np.diff(even) > 0) else None


def _with_spacing_notes(base: Timebase) -> Timebase:
    steps = np.diff(base.time)
    if np.ptp(steps) < 0.01 * steps.max():
        return base
    step = usual_step(base.time)
    gaps = np.flatnonzero(steps > GAP_STEPS * 1.001 * step)
    regular = np.delete(steps, gaps)
    assumptions, warnings = base.assumptions, base.warnings
    if np.std(regular) > 0.01 * step:
        assumptions += (f"The time step varies from {steps.min():.3g} to {regular.max():.3g} s; times are as written.",)
    if gaps.size and np.std(regular) < 0.1 * step:
        places = [f"{steps[gap]:.3g} s after {base.time[gap]:.6g} s" for gap in gaps[:3]]
        warnings += (f"Time has {count(len(gaps), 'gap')}: {listing(places + [''] * (len(gaps) - 3), 3)}.",)
    return Timebase(base.time, base.kept, assumptions, warnings)
