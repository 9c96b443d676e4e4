"""The time column: which it is, and what to make of rounding, repeats and gaps in it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, Mask, median, quantile, runs
from analysis.core.errors import InputError
from analysis.core.record import usual_step
from analysis.core.wording import count
from analysis.readers.tables.headings import Heading, is_index_name, is_scaled_time_name, is_time_name
from analysis.readers.tables.runaway import judge_clock
from analysis.readers.tables.sniffing import Series
from analysis.readers.tables.spacing import changes_pace, spacing_notes

DAY = 86400.0
RATE_ADVICE = "give the sample rate (--rate)"
LEAST_ADAPTIVE_STEPS = 30  # a shorter column that rises unevenly is as likely a list of periods or stations
MOST_REPEATS = 0.1  # the share of an even clock's rows that may repeat a time before the clock is called faulty
_SIDE_CLOCK = re.compile(r"cpu|wall|exec|comput|^clock|^run ?time|step|offset|delay|^dt$", re.I)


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
    if quantile(forward, 0.9) < 10 * quantile(forward, 0.1):
        return forward.size > 0.0005 * len(steps)
    return forward.size >= LEAST_ADAPTIVE_STEPS  # an adaptive solver's step may vary a thousandfold


def numbers_rows(values: Floats) -> bool:
    """Decide whether a column numbers the rows, as an index does even after only every n-th row was kept."""
    steps = np.diff(values)
    if counts_rows(values):
        return True
    return bool(values[0] == np.round(values[0]) and steps[0] == np.round(steps[0]) > 0 and np.all(steps == steps[0]))


def is_headed_as_time(heading: Heading) -> bool:
    """Decide whether a column is named as time, or is in a unit of time and is no period."""
    name = heading.name.partition(" #")[0]
    return is_time_name(name) or (units.kind(heading.unit) == "time" and "period" not in name.lower())


def is_side_clock(heading: Heading) -> bool:
    """Decide whether a column that is headed as time is likely a computer's run time, a step or a temperature."""
    name = heading.name.partition(" #")[0]
    return bool(_SIDE_CLOCK.search(name)) or (name == "T" and not heading.unit)


def find_time_column(series: Series, headings: tuple[Heading, ...], columns: list[int]) -> int | None:
    """Find the time among `columns`: one that is headed as time, else a time of day, else a leading one that rises."""
    values = series.values
    named = []
    for column in columns:
        name = headings[column].name
        # A lone "T" or a column in seconds may be a temperature or a period, unless it rises.
        is_spelt_out = is_time_name(name) and len(name) > 1
        if is_spelt_out or (is_headed_as_time(headings[column]) and rises(values[:, column])):
            named.append(column)

    def doubts(column: int) -> tuple[bool, ...]:
        return not rises(values[:, column]), column in series.clock_columns, is_side_clock(headings[column])

    if named:
        return min(named, key=doubts)
    for column in columns:
        if column in series.clock_columns and np.nanmax(values[:, column]) > 0:
            return column
    return _leading_time_column(values, headings, columns)


def _leading_time_column(values: Floats, headings: tuple[Heading, ...], columns: list[int]) -> int | None:
    """Take the first column if it keeps rising, or the second if the first only counts the rows."""
    for column in columns[:2]:
        heading = headings[column]
        if not rises(values[:, column]):
            return None
        if is_scaled_time_name(heading.name):
            return column
        if heading.unit:
            return None
        if not counts_rows(values[:, column]):
            return column
        if not any(headings[each].label for each in columns):
            if len(columns) > 1 and rises(values[:, columns[1]]):
                return columns[1]
            return column
        if not is_index_name(heading.label):
            return column
    return None


def build_time(
    stamps: Floats,
    unit: str,
    is_clock: bool,
    place: Callable[[int], str],
    channels: Sequence[Floats] = (),
    *,
    is_chosen: bool = False,
) -> Timebase:
    """Make seconds from a column of times in `unit`, or raise InputError if they cannot be a clock.

    `is_clock` says that they are times of day. `place` names the cell of a row. `channels` are the values beside the
    times, which show whether a step that keeps growing is true. Where they do not, a column that the user has
    chosen is trusted.
    """
    kept = np.isfinite(stamps)
    warnings = []
    if not kept.all():
        warnings.append(f"Skipped {count(int((~kept).sum()), 'row')} with no time, from {place(int(np.argmin(kept)))}.")
        stamps = stamps[kept]
        channels = [values[kept] for values in channels]
    time, assumptions, unit_warnings = _in_seconds(stamps, unit, is_clock)
    warnings += unit_warnings
    steps = np.diff(time)
    if steps.size and steps.min() > 0.99 * steps.max():  # even, as most are
        return Timebase(time, kept, tuple(assumptions), tuple(warnings))

    rows = np.flatnonzero(kept)
    if not np.any(steps != 0):
        raise InputError(f"time does not advance. Pick another time column, or {RATE_ADVICE}.", place=place(0))
    if np.any(steps < 0):
        at = int(np.argmax(steps < 0))
        cause = f"time goes backwards, from {time[at]:.10g} s to {time[at + 1]:.10g} s."
        advice = f"Mend or split the file there; or, if only the clock is at fault, {RATE_ADVICE}."
        if changes_pace(time):
            advice = "Mend or split the file there. If a solver was restarted, remove the rows that it computed twice."
        raise InputError(f"{cause} {advice}", place=place(int(rows[at + 1])))
    verdict = judge_clock(time, channels)
    if verdict == "corrupt" or (verdict == "doubtful" and not is_chosen):
        cause = f"the step of the time column grows without bound, from {steps[0]:g} s to {steps[-1]:g} s."
        advice = f"Pick another time column; or, if the rows were sampled evenly, {RATE_ADVICE}."
        if verdict == "doubtful":
            advice += " If a solver truly took these steps, confirm the column (--time-column)."
        raise InputError(f"{cause} {advice}", place=place(0))
    if verdict == "doubtful":
        warnings.append("The time step grows as if the times were squared or summed. If so, every period is wrong.")

    even = _unrounded(time)
    repeats = np.flatnonzero(steps == 0) + 1
    if even is not None:
        time = even
        assumptions.append(f"Time is rounded; even steps of {usual_step(time):.4g} s were restored.")
    elif repeats.size:
        first = place(int(rows[repeats[0]]))
        if len(repeats) > MOST_REPEATS * len(time) and not changes_pace(time):
            cause = f"time repeats in {count(len(repeats), 'row')}, and not as rounding would make it."
            raise InputError(f"{cause} If the sampling was even, {RATE_ADVICE}.", place=first)
        warnings.append(f"Skipped {count(len(repeats), 'row')} repeating a time, from {first}.")
        kept[rows[repeats]] = False
        time = np.delete(time, repeats)
    spacing_assumptions, spacing_warnings = spacing_notes(time)
    return Timebase(time, kept, (*assumptions, *spacing_assumptions), (*warnings, *spacing_warnings))


def overridden_clock_warnings(stamps: Floats, channels: Sequence[Floats], subject: str) -> list[str]:
    """Warn if the user's sample rate replaces a sound clock whose step varies. `subject` names that clock."""
    kept = np.isfinite(stamps)
    time = stamps[kept]
    if not rises(time) or not changes_pace(time):
        return []
    if judge_clock(time, [values[kept] for values in channels]) != "sound":
        return []
    return [
        f"{subject} has a varying step, as an adaptive solver writes, but one sample rate was set in its place. "
        "Unless that clock is faulty, every period is wrong: clear the sample rate (--rate)."
    ]


def _in_seconds(stamps: Floats, unit: str, is_clock: bool) -> tuple[Floats, list[str], list[str]]:
    """Convert times in `unit` to seconds. Also return the assumptions and the warnings that this takes."""
    if is_clock:
        turn = DAY
        if stamps.max() < 3600:  # minutes and seconds alone start again on the hour
            turn = 3600
        turns = np.cumsum(np.diff(stamps, prepend=stamps[0]) < -0.96 * turn)
        time = np.round(stamps + turn * turns - stamps[0], 9)
        return time, ["Time is a clock time, counted here in seconds from the first row."], []
    factor = units.factor(unit, "s")
    if factor == 1:
        return stamps, [], []
    if factor is not None:
        return stamps * factor, [], []
    if not unit and _looks_like_dates(stamps):
        warning = "Time looks like Excel's or MATLAB's dates, and was taken as days. If it is not, set its unit."
        return (stamps - stamps[0]) * DAY, [], [warning]
    if unit == "-":
        warning = "Time is non-dimensional, so periods are in units of its reference period, though shown as seconds."
        return stamps, [], [warning]
    doubt = f"and was taken as seconds. If it is ms or a count, set its unit or {RATE_ADVICE}."
    if unit:
        return stamps, [], [f'Time has the unknown unit "{unit}", {doubt}']
    if np.all(stamps == np.round(stamps)):
        return stamps, [], [f"Time has no unit, {doubt}"]
    return stamps, ["Time has no unit, and was taken as seconds."], []


def _looks_like_dates(stamps: Floats) -> bool:
    """Excel counts days from 1900 and MATLAB from the year 0. As seconds, these would be sampled above 10 kHz."""
    is_of_our_time = 25_000 < stamps[0] < 80_000 or 719_000 < stamps[0] < 775_000
    return bool(is_of_our_time and np.ptp(stamps) < min(1, 1e-4 * len(stamps)))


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
