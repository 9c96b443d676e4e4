"""Finding the RAO tables of a sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from analysis.core.errors import BasinlabError
from analysis.readers.raos.sheets import signs
from analysis.readers.raos.sheets.columns import corner_named, guess_columns, numbers_in, role_named
from analysis.readers.raos.sheets.labels import (
    DOUBLE,
    read_label,
)
from analysis.readers.raos.sheets.mapping import VALUE_ROLES, ColumnMap, TableMap
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import Cell, as_text
from analysis.readers.tables.headings import is_time_name, split_unit

HEADER_DEPTH = 6  # rows from the name of the abscissa to its first number
MOST_RUNS = 150  # a longer table with a column of times is a record
MOST_REPEATS = 20  # more rows than this with one wave period are samples, and not repeated runs
_REMARKS = 100  # lines
_CASE_TAGS = ("heading", "froude", "speed", "response")
_KEYS = ("heading", "froude", "speed", "station")


def _first_number(sheet: Sheet, row: int, column: int) -> int | None:
    """The row in which the numbers under a header begin."""
    for below in range(row + 1, min(row + 1 + HEADER_DEPTH, len(sheet.rows))):
        if isinstance(sheet.rows[below][column], float) and len(numbers_in(sheet.rows[below])) > 1:
            while below > row + 1 and _is_point(sheet, below - 1):
                below -= 1
            return below
    return None


def _is_point(sheet: Sheet, row: int) -> bool:
    """Whether a row under the headers is a point that lacks its abscissa. Else its numbers would head the columns."""
    cells, above = sheet.rows[row], sheet.rows[row - 1]
    numbered = [column for column, cell in enumerate(cells) if isinstance(cell, float)]
    if not numbered or any(above[column] == "" for column in numbered):  # as under a merged header
        return False
    if any(role_named(as_text(cell))[0] in _KEYS for cell in cells):
        return False
    if all(role_named(as_text(above[column]))[0] in _KEYS for column in numbered):
        return False
    return not _could_be_headings(numbers_in(cells)) or any(role_named(as_text(cell))[0] for cell in above)


def _could_be_headings(values: Sequence[float]) -> bool:
    return all(value % 2.5 == 0 and abs(value) <= 360 for value in values)


def holds_time(sheet: Sheet) -> bool:
    """Whether a column is headed as time. A capital T over a few rows, none negative, is a period."""
    for row, cells in enumerate(sheet.rows):
        if {"W", "X", "Y", "Z"} <= set(cells) and len(sheet.rows) - row > 150:  # a quaternion: its W is no frequency
            return True
        for column, cell in enumerate(cells):
            name = split_unit(cell)[0] if isinstance(cell, str) else ""
            if not is_time_name(name) or "period" in name.lower():
                continue
            first = _first_number(sheet, row, column)
            if first is None:
                continue
            if len(sheet.rows) - first > MOST_RUNS:
                return True
            if _lists_runs_in_waves(sheet, row, first, column):
                continue
            values = [value for each in sheet.rows[first:] for value in numbers_in(each[column : column + 2])]
            if name != "T" or min(values) < 0 or values[0] == 0:
                return True
    return False


def _lists_runs_in_waves(sheet: Sheet, header: int, first: int, time_column: int) -> bool:
    """Decide whether a table with a column of times has a row for each wave, and not for each sample.

    A record may repeat its wave's period and height in every row, but they do not change.
    """
    cells = sheet.rows[header]
    has_waves = any(
        role_named(text)[0].startswith("wave ") or re.search(r"\bRAO", text) for text in map(as_text, cells)
    )
    abscissae = [column for column, cell in enumerate(cells) if column != time_column and corner_named(cell)]
    if not has_waves or not abscissae:
        return False
    rows = [row for row in sheet.rows[first:] if isinstance(row[time_column], float)]
    return len(rows) <= MOST_REPEATS or any(len({row[column] for row in rows}) > 1 for column in abscissae)


def table_end(sheet: Sheet, first: int, columns: Sequence[int]) -> int:
    """The last row of a table whose abscissae are in these columns. Blank rows alone do not end it."""
    last = first
    for row in range(first, len(sheet.rows)):
        cells = sheet.rows[row]
        if any(corner_named(cells[column]) for column in columns) or (
            sheet.line(row) and not numbers_in(cells) and row > last + 1
        ):
            break
        if any(isinstance(cells[column], float) for column in columns) and len(numbers_in(cells)) > 1:
            last = row
    return last


def find_tables(sheet: Sheet, notes: Sequence[str] = ()) -> list[TableMap]:
    """`notes` are lines from elsewhere in the file, which may state its conventions."""
    tables, row, floor = [], 0, 0
    while row < len(sheet.rows):
        found = _table_at(sheet, row, floor, notes)
        if found is None:
            row += 1
            continue
        tables.append(found[0])
        floor = row = found[1] + 1
    return tables


def _table_at(sheet: Sheet, row: int, floor: int, notes: Sequence[str]) -> tuple[TableMap, int] | None:
    """The table whose abscissa is named in this row, and its last row. Rows above `floor` are another table's."""
    cells = sheet.rows[row]
    corners = {column: corner for column, cell in enumerate(cells) if (corner := corner_named(cell))}
    if not corners:
        return None
    column = min(corners)
    across = numbers_in(cells[column + 1 :])
    are_headings = _could_be_headings(across)
    are_headings |= _key_of_numbers([*cells, *(sheet.rows[row - 1] if row else ())]) != "heading {}"
    first = _first_number(sheet, row, column)
    if len(across) >= 3 and (not corners[column][1] or not are_headings or first is None):
        return _turned_table(sheet, row, column, notes)
    if first is None:
        return None
    top = row
    while top > max(floor, row - 2) and _is_group_row(sheet.rows[top - 1], column):
        top -= 1
    last = table_end(sheet, first, list(corners))
    return describe_table(sheet, range(top, first), first, last, notes=notes), last


def table_in_range(sheet: Sheet, rows: range, columns: range) -> TableMap:
    """A range that the user picked, headers and all. If no header names an abscissa, the first column is taken as ω."""
    first = next((row for row in rows if len(numbers_in(sheet.rows[row][columns.start : columns.stop])) > 1), None)
    if first is None:
        raise BasinlabError("Select rows that have an abscissa and an amplitude, with their headers.")
    if (
        isinstance(sheet.rows[first][columns.start], str)
        and corner_named(sheet.rows[first][columns.start])
        and first + 1 in rows
    ):
        first += 1  # headings over the columns
    table = describe_table(sheet, range(rows.start, first), first, rows.stop - 1, columns)
    guessed = list(table.columns)
    if all(column.role != "abscissa" for column in guessed):
        index = next(c for c in columns if isinstance(sheet.rows[first][c], float))
        guessed[index] = ColumnMap(role="abscissa", header=guessed[index].header, unit="omega")
    return replace(table, last_row=rows.stop, columns=tuple(guessed))


def _turned_table(sheet: Sheet, row: int, column: int, notes: Sequence[str]) -> tuple[TableMap, int] | None:
    """A table with its abscissa along a row."""
    last = row
    while (
        last + 1 < len(sheet.rows)
        and numbers_in(sheet.rows[last + 1][column + 1 :])
        and not corner_named(sheet.rows[last + 1][column])
    ):
        last += 1
    if last == row:
        return None
    first = next(c for c in range(column + 1, sheet.width) if isinstance(sheet.rows[row][c], float))
    titles = [*(sheet.line(above) for above in reversed(range(row))), *remarks_of(sheet, last + 1)]
    table = describe_table(
        sheet.transposed,
        range(first),
        first,
        table_end(sheet.transposed, first, [row]),
        range(row, last + 1),
        [*titles, *notes],
    )
    return table, last


def _is_group_row(cells: Sequence[Cell], abscissa: int) -> bool:
    """Whether a row holds headers that span columns, and is no title or setting."""
    labels = [cell for cell in cells[abscissa + 1 :] if cell != ""]
    said = [read_label(as_text(cell))[0] for cell in (cells[abscissa], *labels)]
    if len(said) == 2 and any(all(getattr(tags, name) not in ("", None) for tags in said) for name in _CASE_TAGS):
        return True  # the titles of two tables side by side
    if not cells[abscissa] and not any(cells[:abscissa]):
        return bool(labels)
    texts = [cell for cell in labels if isinstance(cell, str)]
    return len(labels) > 1 and (
        len(texts) == len(labels) or (not texts and role_named(as_text(cells[abscissa]))[0] != "")
    )


def headers(sheet: Sheet, rows: Sequence[int]) -> list[list[str]]:
    """Each column's header, from the top down. An upper one holds for the columns to its right, as when merged."""
    stacks: list[list[str]] = [[] for _ in range(sheet.width)]
    for depth, row in enumerate(rows):
        cells, carried = sheet.rows[row], ""
        lower = [sheet.rows[below] for below in rows[depth + 1 :]]
        key = _key_of_numbers([*cells, *(sheet.rows[rows[depth - 1]] if depth else ())])
        for column, cell in enumerate(cells):
            text = key.format(f"{cell:g}") if isinstance(cell, float) else cell
            if lower and numbers_in(lower[0]) and not numbers_in(cells) and role_named(text)[0] in _KEYS:
                continue
            carried = text or (carried if any(each[column] != "" for each in lower) else "")
            if carried:
                stacks[column].append(carried)
            if corner_named(text):
                carried = ""
    return stacks


def _key_of_numbers(cells: Sequence[Cell]) -> str:
    """How to read numbers that head columns, from a label beside or above them."""
    for cell in cells:
        for part in re.split(r"\s*\\\s*|\s+/\s+", as_text(cell)):
            role, unit = role_named(part)
            if role in _KEYS:
                return (
                    f"{{}} {unit if unit.lower().startswith(('k', 'ft')) else 'm/s'}"
                    if role == "speed"
                    else f"{role} {{}}"
                )
    return "heading {}"


def remarks_of(sheet: Sheet, first: int = 0) -> list[str]:
    """The lines of text from a row on, as far as the next table."""
    rows = takewhile(lambda row: len(numbers_in(sheet.rows[row])) < 2, range(first, len(sheet.rows))[:_REMARKS])
    lines = [sheet.line(row) for row in rows]
    is_next_title = first and first + len(lines) < len(sheet.rows) and len(lines) < _REMARKS
    return [] if is_next_title else list(filter(None, lines))


def describe_table(
    sheet: Sheet,
    header_rows: Sequence[int],
    first: int,
    last: int,
    within: range | None = None,
    notes: Sequence[str] = (),
) -> TableMap:
    """Guess the role of each column `within` a range. Rows count from 0 here."""
    cells = [[row[column] for row in sheet.rows[first : last + 1]] for column in range(sheet.width)]
    stacks = headers(sheet, header_rows)
    above = [sheet.line(row) for row in reversed(range(first)) if row not in header_rows]
    remarks = [*above, sheet.name, *remarks_of(sheet, last + 1)]  # the nearest counts
    texts = dict.fromkeys(cell for column in cells for cell in column if isinstance(cell, str))
    zero_is_head = bool(signs.zero_is_head([*map(" ".join, stacks), *texts, *remarks, *notes]))
    columns = guess_columns(stacks, cells, within, zero_is_head)
    if any(
        re.search(r"phases?(?: angles?)?(?: are| is)?(?: given)? in rad", text, re.I) for text in (*remarks, *notes)
    ):
        columns = [replace(c, unit=c.unit or "rad") if c.role == "phase" else c for c in columns]
    headed = {signs.lag_in(column.header) for column in columns if column.role == "phase"}
    lags = headed.pop() if headed in ({True}, {False}) else signs.phases_lag([*remarks, *notes])
    waves = [column.role for column in columns if column.role.startswith("wave")]
    are_raw = any(c.role in VALUE_ROLES and c.tags.unit and not re.search(r"/|per |-", c.tags.unit) for c in columns)
    return TableMap(
        sheet=sheet.name,
        header_rows=tuple(row + 1 for row in header_rows),
        first_row=first + 1,
        transposed=sheet.turned,
        columns=tuple(columns),
        divisor=waves[0] if waves and are_raw else "",
        double_amplitudes=any(column.role == "amplitude" and DOUBLE.search(column.header) for column in columns),
        zero_is_head=zero_is_head,
        phase_lags=bool(lags),
    )
