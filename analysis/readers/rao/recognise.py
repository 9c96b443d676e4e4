"""Finding the RAO tables of a sheet, and guessing what each column is."""

import re
from collections.abc import Sequence
from dataclasses import replace

from analysis.core.errors import BasinlabError
from analysis.readers.cells import Cell, as_text
from analysis.readers.headings import is_time_name, split_unit
from analysis.readers.rao.labels import (
    DEVIATION,
    DOUBLE,
    PHASE,
    UNCERTAINTY,
    Tags,
    abscissa_named,
    is_measured,
    read_label,
)
from analysis.readers.rao.mapping import ColumnMap, TableMap
from analysis.readers.rao.sheet import Sheet

HEADER_DEPTH = 3  # rows from the name of the abscissa to its first number
_TAG_HEADERS = {
    "source": r"source|code|method|solver|program|software|series",
    "laboratory": r"lab(?:oratory)?|basin|facility|institute",
    "response": r"response|quantity|motion|dof|mode|component|channel",
    "station": r"station|section|location",
    "heading": r"(?:wave )?(?:heading|direction|dir|angle)(?: angle| houle)?|hdg|beta|β|mu|μ|chi|χ",
    "froude": r"fn|fr|froude(?: number| no\.?)?",
    "speed": r"(?:ship |model |forward )?speed|velocity|u|v|vs|vitesse",
    "unit": r"units?|normali[sz]ation",
    "scale": r"scale",
    "kind": r"kind",
    "wave height": r"(?:measured |actual )?(?:wave ?height|hauteur(?: houle)?|h|hw|2 ?(?:ζ|zeta) ?a?)(?: measured)?",
    "wave amplitude": r"(?:measured |actual )?wave(?: ?amp(?:l|litude)?)?(?: measured)?|amplitude houle|(?:ζ|zeta) ?a?",
}
_CASE_TAGS = ("heading", "froude", "speed", "response")
_KEYS = ("heading", "froude", "speed", "station")
_COUNTER = re.compile(
    r"(?<![^\W_])(?:run|no|nr|id|index|line|group|date|comments?|notes?|remarks?|diff\w*|target|nominal)(?![^\W_])",
    re.I,
)
_QUALIFIER = re.compile(r"[ _]\(?(?:exp(?:eriment|t)?|efd|cfd|meas(?:ured)?|test|num|calc|code)\.?\)?(?![^\W_])", re.I)
_NO_AMPLITUDE = re.compile(
    r"(?<![^\W_])(?:re|im|real|imag\w*|db|ratio|rms|squared|E%D)(?![^\W_])|(?<![LBs])(?:\^2|²)|^time$|\* ?L ?/ ?A", re.I
)
_LAGS = re.compile(r"\blag(?:s|ging)?\b", re.I)
_HEAD_IS_ZERO = re.compile(
    r"(?<![\d.])0\s*(?:°|deg\w*)?\s*(?:=|is|:|for|\()?\s*head|head seas?\s*(?:=|is|:|at)\s*0(?![\d.])", re.I
)


def _corner(cell: Cell) -> tuple[str, bool] | None:
    """The abscissa named in a cell such as "ω \\ heading", and whether it is named first."""
    if not isinstance(cell, str) or not 0 < len(cell) < 60:
        return None
    for parts in (
        [cell],
        re.split(r"\s*\\\s*|\s+/\s+|\s+vs\.?\s+", cell),
        re.split(r"(?<=[\])])\s*/\s*|/(?=head|omega|freq|period|ω)", cell, flags=re.I),
    ):
        for index, part in enumerate(parts):
            if named := abscissa_named(part):
                return named[0], index == 0
    named = abscissa_named(_QUALIFIER.sub("", cell))
    return (named[0], True) if named else None


def _numbers(cells: Sequence[Cell]) -> list[float]:
    return [cell for cell in cells if isinstance(cell, float)]


def _first_number(sheet: Sheet, row: int, column: int) -> int | None:
    """The row in which the numbers under a header begin."""
    for below in range(row + 1, min(row + 1 + HEADER_DEPTH, len(sheet.rows))):
        if isinstance(sheet.rows[below][column], float) and len(_numbers(sheet.rows[below])) > 1:
            return below
    return None


def holds_time(sheet: Sheet) -> bool:
    """Whether a column is headed as time. A capital T over a few rows, none negative, is a period."""
    for row, cells in enumerate(sheet.rows):
        for column, cell in enumerate(cells):
            name = split_unit(cell)[0] if isinstance(cell, str) else ""
            first = _first_number(sheet, row, column) if is_time_name(name) and "period" not in name.lower() else None
            is_log = any(_role_named(as_text(other))[0].startswith("wave ") for other in cells) and any(
                _corner(other) for other in cells if other != cell
            )
            if first is not None and not (is_log and len(sheet.rows) - first < 150):
                values = [value for each in sheet.rows[first:] for value in _numbers(each[column : column + 2])]
                if name != "T" or min(values) < 0 or values[0] == 0 or len(sheet.rows) - first > 150:
                    return True
    return False


def table_end(sheet: Sheet, first: int, columns: Sequence[int]) -> int:
    """The last row of a table whose abscissae are in these columns. Blank rows alone do not end it."""
    last = first
    for row in range(first, len(sheet.rows)):
        cells = sheet.rows[row]
        if any(_corner(cells[column]) for column in columns) or (
            sheet.line(row) and not _numbers(cells) and row > last + 1
        ):
            break
        if any(isinstance(cells[column], float) for column in columns) and len(_numbers(cells)) > 1:
            last = row
    return last


def find_tables(sheet: Sheet) -> list[TableMap]:
    tables, row, floor = [], 0, 0
    while row < len(sheet.rows):
        found = _table_at(sheet, row, floor)
        if found is None:
            row += 1
            continue
        tables.append(found[0])
        floor = row = found[1] + 1
    return tables


def _table_at(sheet: Sheet, row: int, floor: int) -> tuple[TableMap, int] | None:
    """The table whose abscissa is named in this row, and its last row. Rows above `floor` are another table's."""
    cells = sheet.rows[row]
    corners = {column: corner for column, cell in enumerate(cells) if (corner := _corner(cell))}
    if not corners:
        return None
    column = min(corners)
    across = _numbers(cells[column + 1 :])
    are_headings = all(value == round(value, 1) and value % 2.5 == 0 and abs(value) <= 360 for value in across)
    are_headings |= _key_of_numbers([*cells, *(sheet.rows[row - 1] if row else ())]) != "heading {}"
    first = _first_number(sheet, row, column)
    if len(across) >= 3 and (not corners[column][1] or not are_headings or first is None):
        return _turned_table(sheet, row, column)
    if first is None:
        return None
    top = row
    while top > max(floor, row - 2) and _is_group_row(sheet.rows[top - 1], column):
        top -= 1
    last = table_end(sheet, first, list(corners))
    return describe_table(sheet, range(top, first), first, last), last


def table_in_range(sheet: Sheet, rows: range, columns: range) -> TableMap:
    """A range that the user picked, headers and all. If no header names an abscissa, the first column is taken as ω."""
    first = next((row for row in rows if len(_numbers(sheet.rows[row][columns.start : columns.stop])) > 1), None)
    if first is None:
        raise BasinlabError("Select rows that have an abscissa and an amplitude, with their headers.")
    if (
        isinstance(sheet.rows[first][columns.start], str)
        and _corner(sheet.rows[first][columns.start])
        and first + 1 in rows
    ):
        first += 1  # headings over the columns
    table = describe_table(sheet, range(rows.start, first), first, rows.stop - 1, columns)
    guessed = list(table.columns)
    if all(column.role != "abscissa" for column in guessed):
        index = next(c for c in columns if isinstance(sheet.rows[first][c], float))
        guessed[index] = ColumnMap(role="abscissa", header=guessed[index].header, unit="omega")
    return replace(table, last_row=rows.stop, columns=tuple(guessed))


def _turned_table(sheet: Sheet, row: int, column: int) -> tuple[TableMap, int] | None:
    """A table with its abscissa along a row."""
    last = row
    while (
        last + 1 < len(sheet.rows)
        and _numbers(sheet.rows[last + 1][column + 1 :])
        and not _corner(sheet.rows[last + 1][column])
    ):
        last += 1
    if last == row:
        return None
    first = next(c for c in range(column + 1, sheet.width) if isinstance(sheet.rows[row][c], float))
    table = describe_table(
        sheet.transposed, range(first), first, table_end(sheet.transposed, first, [row]), range(row, last + 1)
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
        len(texts) == len(labels) or (not texts and _role_named(as_text(cells[abscissa]))[0] != "")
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
            if lower and _numbers(lower[0]) and not _numbers(cells) and _role_named(text)[0] in _KEYS:
                continue
            carried = text or (carried if any(each[column] != "" for each in lower) else "")
            if carried:
                stacks[column].append(carried)
            if _corner(text):
                carried = ""
    return stacks


def _key_of_numbers(cells: Sequence[Cell]) -> str:
    """How to read numbers that head columns, from a label beside or above them."""
    for cell in cells:
        for part in re.split(r"\s*\\\s*|\s+/\s+", as_text(cell)):
            role, unit = _role_named(part)
            if role in _KEYS:
                return f"{{}} {'kn' if unit.lower().startswith('k') else 'm/s'}" if role == "speed" else f"{role} {{}}"
    return "heading {}"


def _role_named(header: str) -> tuple[str, str]:
    match = re.fullmatch(r"(.*?)[ _]*(?:[\[(](.*)[\])]|[ _](deg|rad|mm|cm|m|kn|kts?|knots))?", header, re.I)
    name, unit = (match[1].replace("_", " "), match[2] or match[3] or "") if match else (header, "")
    if name.lower() == "amplitude" and unit in ("cm", "mm"):
        return "wave amplitude", unit
    return next((role for role, pattern in _TAG_HEADERS.items() if re.fullmatch(pattern, name, re.I)), ""), unit


def describe_table(
    sheet: Sheet, header_rows: Sequence[int], first: int, last: int, within: range | None = None
) -> TableMap:
    """Guess the role of each column `within` a range. Rows count from 0 here."""
    stacks = headers(sheet, header_rows)
    guesses = []
    for column, stack in enumerate(stacks):
        cells = [sheet.rows[row][column] for row in range(first, last + 1)]
        inside = within is None or column in within
        guesses.append(_guess(stack, cells) if inside else (ColumnMap(), ""))
    columns = _settle(guesses, [[row[column] for row in sheet.rows[first : last + 1]] for column in range(sheet.width)])
    titles = " ".join(sheet.line(row) for row in range(first))
    waves = [column.role for column in columns if column.role.startswith("wave")]
    are_raw = any(c.role == "amplitude" and c.tags.unit and not re.search(r"/|per |-", c.tags.unit) for c in columns)
    return TableMap(
        sheet=sheet.name,
        header_rows=tuple(row + 1 for row in header_rows),
        first_row=first + 1,
        transposed=sheet.turned,
        columns=tuple(columns),
        divisor=waves[0] if waves and are_raw else "",
        double_amplitudes=any(column.role == "amplitude" and DOUBLE.search(column.header) for column in columns),
        zero_is_head=bool(_HEAD_IS_ZERO.search(titles)),
        phase_lags=bool(_LAGS.search(titles)),
    )


def _guess(stack: list[str], cells: list[Cell]) -> tuple[ColumnMap, str]:
    """A column by itself, and the part of its header that was not understood."""
    header = " | ".join(stack)
    tags, rests = Tags(), []
    for part in stack:
        own, rest = read_label(part)
        tags = own.over(tags)
        rests += [rest] if rest and not _corner(part) else []
    numbers = _numbers(cells)
    for text in (" ".join(stack[-2:]), *reversed(stack)):
        if corner := _corner(text) if numbers else None:
            return ColumnMap(role="abscissa", header=header, unit=corner[0], tags=replace(tags, unit="")), " ".join(
                rests[:-1] if text not in stack else rests
            )
        if (
            (named := _role_named(text))[0]
            and not _is_code(text, named[0], cells)
            and (text == stack[-1] or (len(stack) > 1 and not tags.response))
        ):
            return ColumnMap(role=named[0], header=header, unit=named[1]), ""
    if not numbers and not any(cells) and not tags.response:
        return ColumnMap(header=header), ""
    if len(numbers) < sum(cell != "" for cell in cells) / 2 and not tags.response:
        return ColumnMap(role="variable", header=header), ""
    role = "phase" if PHASE.search(header) else "uncertainty" if UNCERTAINTY.search(header) else "amplitude"
    if role == "amplitude" and (tags.unit == "%" or _COUNTER.search(header) or _NO_AMPLITUDE.search(header)):
        role = "ignore"
    unit = tags.unit if role != "amplitude" else ""
    if role != "phase" and DEVIATION.search(header):
        role, unit = "uncertainty", "σ"
    return ColumnMap(
        role=role, header=header, unit=unit, tags=tags if role == "amplitude" else replace(tags, unit="")
    ), " ".join(rests)


def _is_code(header: str, role: str, cells: list[Cell]) -> bool:
    """Whether a column such as Beta or Method holds a code's amplitudes, and not what its name could also mean."""
    numbers = _numbers(cells)
    could_be = role == "source" or header.lower() in ("beta", "mu", "chi")
    return could_be and len(set(numbers)) > len(cells) / 2 and any(number != round(number) for number in numbers)


def _settle(guesses: list[tuple[ColumnMap, str]], cells: list[list[Cell]]) -> list[ColumnMap]:
    """Decide what depends on the other columns: whether a name is a source, a response or a case variable."""
    columns = [column for column, _ in guesses]
    roles = {column.role for column in columns}
    values = [(column, rest) for column, rest in guesses if column.role == "amplitude"]
    names_responses = any(column.tags.response for column, _ in values)
    is_long = bool(roles & {"source", "laboratory"}) and not names_responses
    is_long |= "response" in roles and any(not rest or is_measured(rest) for _, rest in values) and len(values) == 1
    main = min(values, key=lambda pair: (bool(pair[1]), not is_measured(pair[1])), default=(None, ""))[0]
    for index, (column, rest) in enumerate(guesses):
        before = columns[index - 1] if index else ColumnMap()
        if column.role == "amplitude":
            same = before.role == "amplitude" and (before.tags.response, guesses[index - 1][1]) == (
                column.tags.response,
                rest,
            )
            if same and column.tags.unit == "deg" and before.tags.unit != "deg":  # heave, heave_deg
                column = replace(column, role="phase", unit="deg", tags=replace(column.tags, unit=""))
            elif len(names := rest.split("/")) == 2 and {*names} <= {other for _, other in values}:  # CFD/EFD
                column, rest = ColumnMap(header=column.header), ""
            elif is_long and column is not main:
                column, rest = ColumnMap(role="variable", header=column.header), ""
            elif len(values) == 2 and re.fullmatch(r"rao\b.*", column.header, re.I) and before.tags.response:
                columns[index - 1] = ColumnMap(header=before.header)  # the raw response, beside its RAO
                column = replace(column, tags=column.tags.over(replace(before.tags, unit="")))
            elif names_responses and not column.tags.response and rest:
                column, rest = replace(column, tags=replace(column.tags, response=rest)), ""
        if rest and column.role in ("amplitude", "phase", "uncertainty", "abscissa") and not is_long:
            column = replace(column, tags=replace(column.tags, source=rest))
        if column.role == "variable" and (
            _COUNTER.search(column.header)
            or (not is_long and "response" not in roles)
            or _varies_by_point(cells[index])
        ):
            column = ColumnMap(header=column.header)
        columns[index] = column
    return _one_abscissa_each(columns)


def _varies_by_point(cells: list[Cell]) -> bool:
    return len(set(cells)) > max(len(cells) / 2, 1)


def _one_abscissa_each(columns: list[ColumnMap]) -> list[ColumnMap]:
    """Of abscissae side by side, such as ω, T and ωe, keep the first that is not an encounter one."""
    group: list[int] = []
    for index, column in enumerate([*columns, ColumnMap(role="amplitude")]):
        if column.role == "abscissa":
            group.append(index)
        elif column.role == "amplitude" and group:
            kept = min(group, key=lambda each: columns[each].unit.startswith("encounter"))
            for other in set(group) - {kept}:
                columns[other] = ColumnMap(header=columns[other].header)
            group = []
    return columns
