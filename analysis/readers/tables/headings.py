"""Names and units of the columns, from the rows above a series."""

import re
from collections import Counter
from dataclasses import dataclass

from analysis.core import units
from analysis.readers.tables.cells import as_text, is_value, number
from analysis.readers.tables.decoding import TIME_WORDS
from analysis.readers.tables.grid import Grid

_SEARCH_ROWS = 60
_TIME_NAME = re.compile(
    r"(?:(?:physical|elapsed|rel|relative|sim|simulation|run|test|model|date)[ _./-]*)?"
    rf"(?:time|t|zeit|temps|tempo|tiempo|tid|tijd|aika|czas|zaman|{TIME_WORDS}|seconds?|secs?|elapsed|clock|x_value)"
    r"(?:[ _-]?stamp)?(?:[ _:].*|\d*)",
    re.I,
)
_INDEX_NAME = re.compile(r"|#|i|n|no\.?|nr\.?|id|idx|index|frame|row|scan|step|iteration|samples?|unnamed: \d+", re.I)
_WIDE_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_BRACKETED = re.compile(r"(.*?)[\s_]*(?:\[([^\[\]]*)\]|\{([^{}]*)\})")
_PARENTHESISED = re.compile(r"(.*?)[\s_]*\(([^()]*)\)")
_SUFFIXED = re.compile(r"(.+?)(?:_|\s*/\s*|,\s*|\s+in\s+|\s+|(?=°))([^\s_,]+)")


@dataclass(frozen=True)
class Heading:
    """`label` is the text as written; it is empty for a column that has none."""

    name: str
    unit: str
    label: str


@dataclass(frozen=True)
class Header:
    headings: tuple[Heading, ...]
    row: int | None = None
    unit_row: int | None = None


def is_time_name(name: str) -> bool:
    # "T 1" and "t_aft" are as likely a tension or a draught.
    return bool(_TIME_NAME.fullmatch(name)) and not re.fullmatch(r"t[\W_\d].*|time[ _]?period.*", name, re.I)


def is_scaled_time_name(name: str) -> bool:
    """Decide whether a name is that of a non-dimensional time, such as `t/T` or `t*`."""
    return bool(re.fullmatch(r"(?:t|[Tt]ime) ?(?:/ ?T\S*|\*)", name))


def is_index_name(name: str) -> bool:
    return bool(_INDEX_NAME.fullmatch(name))


def split_unit(label: str) -> tuple[str, str]:
    """`Roll [deg]`, `roll (rads)` and `roll_deg` give a name and a unit; `NREL (CFD)` is all name."""
    label = label.translate(_WIDE_BRACKETS)
    match = _BRACKETED.fullmatch(label)
    if match and not _ends_in_subscript(label):
        return match[1], units.symbol(match[2] or match[3] or "")
    if (match := _PARENTHESISED.fullmatch(label)) and _is_compound_unit(match[2]):
        return match[1], units.symbol(match[2])
    if match := _SUFFIXED.fullmatch(label):
        name, suffix = match[1], match[2]
        kind = units.kind(suffix)
        # A lone letter is more often a side or a station ("Wave S", "Probe M") than a unit.
        motion = kind == "angle" or (kind == "length" and suffix.lower() in ("m", "cm", "mm") and suffix != "M")
        if motion or (kind == "time" and is_time_name(name)):
            return name, units.symbol(suffix)
    return label, ""


def _ends_in_subscript(label: str) -> bool:
    """Braces after _ or ^ are LaTeX's, as in `A_{0,r}`, unless they hold a unit."""
    match = re.search(r"[_^]\{([^{}]*)\}$", label)
    return match is not None and not units.is_unit(match[1])


def _is_compound_unit(text: str) -> bool:
    parts = [part for part in re.split(r"[/*·.^\s\d²³-]+", text) if part]
    return units.is_unit(text) or (bool(parts) and all(map(units.is_unit, parts)))


def find_header(grid: Grid, first_row: int, filled: list[bool], given_row: int | None) -> Header:
    """`filled` says which columns hold numbers. `given_row` is the user's choice, from 1, or 0 for no header."""
    width = len(filled)
    nearest = max(first_row - _SEARCH_ROWS, 0) if given_row is None else max(given_row - 1, 0)
    unit_rows: dict[int, list[str]] = {}
    name_rows: dict[int, list[str]] = {}
    for row in reversed(range(nearest, first_row) if given_row != 0 else ()):
        ways = [way for raw in grid.headings(row) if (way := _aligned(raw, filled))]
        if as_units := next((way for way in ways if _are_units(way, filled)), None):
            unit_rows[row] = as_units
        elif as_names := next((way for way in ways if _are_names(grid, row, way, filled)), None):
            name_rows[row] = as_names
        elif given_row is None and _ends_another_table(grid, row):
            break
    if given_row:
        chosen: int | None = given_row - 1
        labels = name_rows.get(given_row - 1) or (grid.headings(given_row - 1)[0] + [""] * width)[:width]
    else:
        timed = (row for row, names in name_rows.items() if any(is_time_name(split_unit(n)[0]) for n in names))
        chosen = next(timed, next(iter(name_rows), None))
        labels = [""] * width if chosen is None else name_rows[chosen]
    unit_row = min((row for row in unit_rows if chosen is None or row >= chosen - 1), default=None)
    if unit_row == chosen:
        unit_row = None
    row_units = [""] * width if unit_row is None else [_bare_unit(cell) for cell in unit_rows[unit_row]]
    return Header(_headings(labels, row_units), chosen, unit_row)


def _aligned(names: list[str], filled: list[bool]) -> list[str] | None:
    """One name for each column, or None if the row does not have that many."""
    width = len(filled)
    needed = max(column for column in range(width) if filled[column]) + 1
    if len(names) > width and names[width:] in (["Comment"], [""] * (len(names) - width)):
        names = names[:width]
    if len(names) == needed - 1 and names and is_time_name(split_unit(names[0])[0]) and needed > 2:
        return None  # an unnamed index or a lost name: there is no telling which
    return names + [""] * (width - len(names)) if needed <= len(names) <= width else None


def _bare_unit(cell: str) -> str:
    text = cell.strip("[](){} ")
    return "" if re.fullmatch(r"units?:?", text, re.I) else units.symbol(text)


def _are_units(cells: list[str], filled: list[bool]) -> bool:
    written = [cell for cell, used in zip(cells, filled, strict=True) if used and _bare_unit(cell)]
    known = [cell for cell in written if cell[0] + cell[-1] in ("[]", "()") or _is_compound_unit(cell)]
    return bool(written) and len(known) > 0.6 * len(written) and set(written) != {"-"}


def _are_names(grid: Grid, row: int, cells: list[str], filled: list[bool]) -> bool:
    written = [cell for cell, used in zip(cells, filled, strict=True) if used and cell.strip("-=_*+ ")]
    names = [split_unit(cell)[0] for cell in written]
    if any(is_time_name(name) or is_scaled_time_name(name) for name in names) and len(written) >= min(2, sum(filled)):
        # "Time, 1, 2" names its channels; "Time, 09:51:39" and "Time step, 0.01" are settings.
        return all(cell.isdigit() or not is_value(number(cell, grid.decimal)) for cell in written)
    if len(written) < max(sum(filled) - 1, min(sum(filled), 2)) and not (len(written) == 1 and cells[0] == ""):
        return False
    if any(is_value(number(cell, grid.decimal)) for cell in written) or not written:
        return False
    # A title has words too. Only the series' own separator, or a unit, makes them names.
    own_split = not grid.is_remark(row) and [as_text(cell) for cell in grid.cells(row)][: len(cells)] == cells
    own_split = own_split or (not grid.is_remark(row) and cells == _aligned(grid.headings(row)[0], filled))
    return own_split or any(split_unit(cell)[1] for cell in written)


def _ends_another_table(grid: Grid, row: int) -> bool:
    values = grid.numbers(row)
    return len(values) > 1 and is_value(values[0]) and None not in values


def _headings(labels: list[str], row_units: list[str]) -> tuple[Heading, ...]:
    headings = []
    seen: Counter[str] = Counter()
    for column, (label, row_unit) in enumerate(zip(labels, row_units, strict=True)):
        name, unit = split_unit(label)
        monitor, _, repeat = name.partition(": ")  # Star-CCM+ says each name twice
        if repeat and (repeat == monitor or monitor.endswith(" Monitor")):
            name = repeat if is_time_name(repeat) else monitor
        name = name or f"Column {column + 1}"
        seen[name] += 1
        headings.append(Heading(name if seen[name] == 1 else f"{name} #{seen[name]}", unit or row_unit, label))
    return tuple(headings)
