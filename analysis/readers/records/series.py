"""A grid's series as a record."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.record import Channel, Record, usual_step
from analysis.core.wording import count, listing
from analysis.readers.options import ImportOptions
from analysis.readers.records.clocks import own_clocks
from analysis.readers.records.titles import stated_frequency, stated_loading, stated_rate, stated_speed
from analysis.readers.tables.cells import as_text, is_value
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.headings import Header, find_header, is_index_name, is_scaled_time_name, is_time_name
from analysis.readers.tables.sniffing import Series, find_series
from analysis.readers.tables.spacing import changes_pace
from analysis.readers.tables.timebase import (
    RATE_ADVICE,
    Timebase,
    build_time,
    counts_rows,
    find_time_column,
    is_headed_as_time,
    is_side_clock,
    numbers_rows,
    overridden_clock_warnings,
    rises,
)

DROP_OUT = -1_000_000.0
_PREAMBLE_ROWS = 100
OTHER_RATE = 0.05  # relative: a stated step may be rounded
_FREQUENCY = re.compile(r"freq|fréq|p[eé]riod|omega|ω|λ|lambda|wave ?length|rad/s|\bhz\b", re.I)


@dataclass(frozen=True, eq=False)
class Layout:
    """How a grid was understood. `columns` hold numbers; `time_column` is one of them, or None."""

    series: Series
    header: Header
    columns: list[int]
    time_column: int | None


def find_layout(grid: Grid, options: ImportOptions) -> Layout:
    if (options.header_row or 0) > len(grid):
        raise InputError(f"there is no {grid.row_word} {options.header_row} to take the header from.")
    series = find_series(grid, options.header_row or 0)
    numbers = [
        np.count_nonzero(np.isfinite(column)) if np.isnan(lowest) else len(column)
        for column, lowest in zip(series.values.T, series.lowest, strict=True)
    ]
    texts = Counter(column for _, column in series.text_cells)
    filled = [bool(found > texts[column]) for column, found in enumerate(numbers)]
    if not any(filled):
        raise InputError("no column holds mainly numbers.")
    header = find_header(grid, int(series.rows[0]), filled, options.header_row)
    given = {name.casefold(): units.symbol(unit) for name, unit in options.units}
    header = replace(
        header, headings=tuple(replace(h, unit=given.get(h.name.casefold(), h.unit)) for h in header.headings)
    )
    header = _with_typed_units(grid, series, header)
    columns = [column for column, used in enumerate(filled) if used]
    if options.time_column is None:
        return Layout(series, header, columns, find_time_column(series, header.headings, columns))
    if options.time_column and options.time_column - 1 not in columns:
        raise InputError("it holds no numbers, so it cannot be time.", place=f"column {options.time_column}")
    return Layout(series, header, columns, options.time_column - 1 if options.time_column else None)


def _with_typed_units(grid: Grid, series: Series, header: Header) -> Header:
    """A column's unit is its heading's, or else the commonest in its cells. Those in others are converted, in place."""
    headings = list(header.headings)
    for column in {column for _, column, _ in series.typed_cells}:
        cells = [(row, unit) for row, own, unit in series.typed_cells if own == column]
        usual = headings[column].unit or Counter(unit for _, unit in cells).most_common(1)[0][0]
        headings[column] = replace(headings[column], unit=usual)
        for row, unit in (cell for cell in cells if cell[1] != usual):
            if (factor := units.factor(unit, usual)) is None:
                raise InputError(f"this number is in {unit}, and its column in {usual}.", place=grid.place(row, column))
            series.values[np.searchsorted(series.rows, row), column] *= factor
    return replace(header, headings=tuple(headings))


def to_record(grid: Grid, layout: Layout, options: ImportOptions, name: str) -> Record:
    """Make a record of the table's measured columns, with what was assumed and doubted in reading them."""
    series = layout.series
    clock_of: dict[int, int] = {}  # the column of time for each column that has its own
    if options.sample_rate is None and options.time_column is None:
        clock_of = _own_clocks(layout)
    clocks = sorted(set(clock_of.values()) - {layout.time_column})
    base = _timebase(grid, layout, options)
    bases = {clock: _timebase(grid, replace(layout, time_column=clock), options) for clock in clocks}
    counters = [column for column in layout.columns if _is_counter(layout, column, base)]

    unmeasured = {*counters, *series.clock_columns, *clocks}
    is_time_replaced = base.is_declared and options.sample_rate is None  # a column guessed to be time is then a channel
    if layout.time_column is not None and not is_time_replaced:
        unmeasured.add(layout.time_column)
    measured = [column for column in layout.columns if column not in unmeasured]
    if not measured:
        raise InputError("there is a time column but no channel.", place=f"{grid.row_word} {series.rows[0] + 1}")
    channels = [_channel(layout, column, bases.get(clock_of.get(column, -1), base)) for column in measured]

    assumptions = [*grid.assumptions, _header_note(grid, layout), *series.assumptions, *base.assumptions]
    time_warnings = [warning for timebase in (base, *bases.values()) for warning in timebase.warnings]
    if clocks:
        assumptions.append(_clocks_note(layout, measured, clock_of))
        time_warnings = [warning for warning in time_warnings if "no time" not in warning]
    assumptions += _omission_notes(grid, layout, counters)
    if options.units:
        given = [f"{channel} in {unit or 'no unit'}" for channel, unit in options.units]
        assumptions.append(f"Set by the user: {listing(given, 20)}.")

    lines_above = preamble(grid, series)
    return Record(
        name=name,
        channels=tuple(channels),
        sheet=grid.name,
        speed=stated_speed([*lines_above, name]),
        loading=stated_loading([*lines_above, name]),
        titles=tuple(line[:300] for line in lines_above[: layout.header.row] if line.strip()),
        simulated=any(re.match(r"\W*simulated\b", line, re.I) for line in lines_above),
        assumptions=tuple(assumptions),
        warnings=(
            *grid.warnings,
            *series.warnings,
            *time_warnings,
            *_rival_time_warnings(layout, measured),
            *_header_warnings(grid, layout, options),
            *_value_warnings(grid, series, measured, channels),
        ),
    )


def _channel(layout: Layout, column: int, timebase: Timebase) -> Channel:
    """Make a channel of one column, without the rows that its time base has dropped."""
    series = layout.series
    values = series.values[:, column]  # a view, so that a large file is not copied
    if not timebase.kept.all():
        values = values[timebase.kept]
    if not series.lowest[column] > DROP_OUT:
        values[values == DROP_OUT] = np.nan
    values.flags.writeable = False
    heading = layout.header.headings[column]
    return Channel(heading.name, heading.unit, timebase.time, values, heading.label)


def _clocks_note(layout: Layout, measured: list[int], clock_of: dict[int, int]) -> str:
    """Say which column gives the time of each channel."""
    headings = layout.header.headings
    pairs = [f"{headings[column].name} on column {clock_of[column] + 1}" for column in measured if column in clock_of]
    return f"Each channel has its own time: {listing(pairs, 12)}."


def _omission_notes(grid: Grid, layout: Layout, counters: list[int]) -> list[str]:
    """Say which rows and columns of the table are in no channel."""
    notes = []
    if layout.header.row is not None:
        rows_between = range(layout.header.row + 1, int(layout.series.rows[0]))
        skipped = [row + 1 for row in rows_between if any(map(is_value, grid.numbers(row)))]
        if skipped:
            place = f"{grid.row_word} {listing(skipped)}"
            notes.append(f"Skipped between the header and the series, as no sample: {place}.")
    if counters:
        notes.append(f"Column {counters[0] + 1} only counts the rows, and is no channel.")
    headings = enumerate(layout.header.headings)
    empty = [heading.name for column, heading in headings if heading.label and column not in layout.columns]
    if empty:
        notes.append(f"Left out, as text, empty or formulas saved without values: {listing(empty)}.")
    return notes


def _rival_time_warnings(layout: Layout, measured: list[int]) -> list[str]:
    rivals = [layout.header.headings[column].name for column in measured if _could_be_time(layout, column)]
    if not rivals:
        return []
    return [f"{listing(rivals)} could be time too. If so, choose it (--time-column)."]


def _could_be_time(layout: Layout, column: int) -> bool:
    """Decide whether a column could be the time of some channels, beside the one that was found."""
    headings, series = layout.header.headings, layout.series
    if column in series.clock_columns or not is_headed_as_time(headings[column]):
        return False
    has_plain_time = layout.time_column is not None and not is_side_clock(headings[layout.time_column])
    if has_plain_time and is_side_clock(headings[column]):
        return False
    return rises(series.values[:, column])


def _is_counter(layout: Layout, column: int, base: Timebase) -> bool:
    """Decide whether a column only numbers the rows, and so is no channel."""
    values = layout.series.values[:, column]
    if column == layout.time_column:
        return base.is_declared and counts_rows(values)
    if not is_index_name(layout.header.headings[column].label):
        return False
    # Without a header every column is unnamed, and any ramp would pass for an index.
    return counts_rows(values) if layout.header.row is None else numbers_rows(values)


def _own_clocks(layout: Layout) -> dict[int, int]:
    """If several columns are time, that of each channel."""
    headings, columns = layout.header.headings, layout.columns
    clocks = [place for place, column in enumerate(columns) if _could_be_time(layout, column)]
    if len(clocks) < 2 or layout.time_column not in [columns[place] for place in clocks]:
        return {}
    own = own_clocks([headings[column].name for column in columns], clocks) or {}
    return {columns[place]: columns[clock] for place, clock in own.items()}


def preamble(grid: Grid, series: Series) -> list[str]:
    """Return the rows above a series as sentences."""
    return [grid.line(row) for row in range(min(series.rows[0], _PREAMBLE_ROWS))]


def _timebase(grid: Grid, layout: Layout, options: ImportOptions) -> Timebase:
    """Choose the clock: the user's sample rate, else a column that is plainly time, else a rate in the titles."""
    series, column = layout.series, layout.time_column
    if options.sample_rate:
        base = _declared_time(series, options.sample_rate, "as set by the user")
        if column is None:
            return base
        warnings = overridden_clock_warnings(series.values[:, column], _beside_time(layout), f"Column {column + 1}")
        return replace(base, warnings=tuple(warnings))

    stated = None
    if column not in series.clock_columns:
        stated = stated_rate(preamble(grid, series))
    if stated and _yields_to_stated_rate(layout, options):
        rate, row = stated
        return _declared_time(series, rate, f"from {grid.row_word} {row + 1}")
    if not stated and _has_no_clock(layout, options):
        declared = _time_from_bare_frequency(grid, series)
        if declared:
            return declared
    if column is None:
        raise _no_time_error(grid, series)

    base = _time_from_column(grid, layout, column, is_chosen=options.time_column is not None)
    if stated and abs(usual_step(base.time) * stated[0] - 1) > OTHER_RATE and not changes_pace(base.time):
        rate, row = stated
        conflict = (
            f"{grid.row_word.capitalize()} {row + 1} states {rate:g} Hz, but column {column + 1} runs at "
            f"{1 / usual_step(base.time):.4g} Hz, and was used. If it is wrong, {RATE_ADVICE}."
        )
        return replace(base, warnings=(conflict, *base.warnings))
    return base


def _declared_time(series: Series, rate: float, origin: str) -> Timebase:
    """Make an even clock of `rate` Hz. `origin` says where that rate is from."""
    rows = len(series.rows)
    note = f"Time runs from 0 at {rate:g} Hz, {origin}."
    return Timebase(np.arange(rows) / rate, np.ones(rows, bool), (note,), is_declared=True)


def _yields_to_stated_rate(layout: Layout, options: ImportOptions) -> bool:
    """A rate in the titles beats a column that only counts rows, or that is headed as something other than time."""
    if layout.time_column is None:
        return True
    if options.time_column is not None:
        return False
    heading = layout.header.headings[layout.time_column]
    if heading.label and not is_time_name(heading.name) and units.kind(heading.unit) != "time":
        return True
    return not heading.unit and counts_rows(layout.series.values[:, layout.time_column])


def _has_no_clock(layout: Layout, options: ImportOptions) -> bool:
    """Decide whether nothing could be time but a column that counts the rows, and is not headed as time."""
    column = layout.time_column
    if column is None:
        return True
    heading = layout.header.headings[column]
    if options.time_column is not None or heading.unit or is_time_name(heading.name):
        return False
    return counts_rows(layout.series.values[:, column])


def _time_from_bare_frequency(grid: Grid, series: Series) -> Timebase | None:
    """Take a title such as "Frequency 2.5 Hz" as the sample rate, with a warning, since it may be the wave's."""
    stated = stated_frequency(preamble(grid, series))
    if stated is None:
        return None
    rate, row = stated
    place = f"{grid.row_word} {row + 1}"
    warning = (
        f"No column holds time, so the frequency of {rate:g} Hz in {place} was taken as the sample rate. "
        f"If it is that of something else, {RATE_ADVICE}."
    )
    return replace(_declared_time(series, rate, f"from {place}"), warnings=(warning,))


def _no_time_error(grid: Grid, series: Series) -> InputError:
    cause = "no column looks like time"
    if series.text_cells:
        row, column = series.text_cells[0]
        cause += f', and "{as_text(grid.cells(row)[column])[:30]}" is not a number'
    advice = (
        f"Say which is time (--time-column); or, if the rows were sampled evenly, {RATE_ADVICE}. "
        "RAOs need a header such as ω [rad/s] or T [s]."
    )
    return InputError(f"{cause}. {advice}", place=f"{grid.row_word} {series.rows[0] + 1}")


def _beside_time(layout: Layout) -> list[Floats]:
    return [layout.series.values[:, column] for column in layout.columns if column != layout.time_column]


def _time_from_column(grid: Grid, layout: Layout, column: int, *, is_chosen: bool) -> Timebase:
    """Read the clock from a column, which the user has chosen or the reader has guessed."""
    series = layout.series
    heading = layout.header.headings[column]
    if is_scaled_time_name(heading.name) and not heading.unit:
        heading = replace(heading, unit="-")
    is_guessed = not is_chosen and not is_time_name(heading.name)
    if is_guessed and _FREQUENCY.search(f"{heading.label} {heading.unit}"):
        cause = f'"{heading.label}" is a frequency, period or wave length, so this is no time record.'
        advice = "If it holds RAOs, map it in the Data tab; if it is time, say so (--time-column)."
        raise InputError(f"{cause} {advice}", place=f"column {column + 1}")
    base = build_time(
        series.values[:, column],
        heading.unit,
        column in series.clock_columns,
        lambda index: grid.place(int(series.rows[index]), column),
        _beside_time(layout),
        is_chosen=is_chosen,
    )
    base.time.flags.writeable = False
    if not heading.label:
        return replace(base, assumptions=(f"Time is column {column + 1}.", *base.assumptions))
    if is_guessed and not heading.unit:
        guess = f"No column is named as time. Column {column + 1} ({heading.label}) was taken, because it keeps rising."
        return replace(base, warnings=(guess, *base.warnings))
    return replace(base, assumptions=(f"Time is column {column + 1} ({heading.label}).", *base.assumptions))


def _header_note(grid: Grid, layout: Layout) -> str:
    header = layout.header
    names = "There is no header" if header.row is None else f"Names are from {grid.row_word} {header.row + 1}"
    return names + ("." if header.unit_row is None else f"; units are from {grid.row_word} {header.unit_row + 1}.")


def _header_warnings(grid: Grid, layout: Layout, options: ImportOptions) -> list[str]:
    above = [row for row in range(layout.series.rows[0]) if not grid.is_remark(row)]
    if layout.header.row is not None or options.header_row is not None or not above:
        return []
    return [
        f"No {grid.row_word} above the series has a name for each of its {len(layout.columns)} columns, so they are "
        "numbered. If one is the header, say so (--header-row)."
    ]


def _value_warnings(grid: Grid, series: Series, columns: list[int], channels: list[Channel]) -> list[str]:
    warnings = []
    if texts := [(row, column) for row, column in series.text_cells if column in columns]:
        row, column = texts[0]
        example = f'"{as_text(grid.cells(row)[column])[:30]}" at {grid.place(row, column)}'
        warnings.append(f"Text among the numbers is taken as missing: {count(len(texts), 'cell')}, first {example}.")
    complete = [each for each, column in zip(channels, columns, strict=True) if series.lowest[column] > DROP_OUT]
    return warnings + channel_warnings(channels, set(complete))


def channel_warnings(channels: Sequence[Channel], complete: Container[Channel] = ()) -> list[str]:
    """Those that are known to be `complete` are not searched for missing samples."""
    warnings = []
    if gappy := [
        f"{channel.name} ({channel.missing:,})" for channel in channels if channel not in complete and channel.missing
    ]:
        warnings.append(f"Missing samples (empty, NaN or {DROP_OUT:.0f}): {listing(gappy)}.")
    if dead := [channel.name for channel in channels if channel.is_dead]:
        warnings.append(f"Dead (constant) channels: {listing(dead, 10)}.")
    return warnings
