"""A file of RAO sheets as curves."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from analysis.core.conventions import ABSCISSAE
from analysis.core.curve import Curve, RaoFile
from analysis.core.errors import InputError
from analysis.core.wording import count, listing
from analysis.readers.raos.sheets.extract import Notes, extract
from analysis.readers.raos.sheets.labels import abscissa_named
from analysis.readers.raos.sheets.mapping import Mapping, TableMap
from analysis.readers.raos.sheets.recognise import find_tables, holds_time, remarks_of
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.grid import Grid

GLANCE = 200  # rows that are enough to tell an RAO sheet from a time record
LATEST = 20_000  # rows
_ABSCISSA = re.compile(r"[Ff]r[eé]q|FREQ|[Pp][eé]riod|PERIOD|[Oo]mega|[Ll]ambda|[ωλ]|rad/s|Hz")
MOST_WARNINGS = 40


def is_rao_grid(grid: Grid) -> bool:
    """A table may stand below a long preamble, so later rows that could head one are looked at too."""
    head = Sheet.of(grid, GLANCE)
    if holds_time(head):
        return False
    if find_tables(head):
        return True
    later = (row for row in range(GLANCE - 10, min(len(grid), LATEST)) if _ABSCISSA.search(grid.text(row)))
    parts = (Sheet.of(grid, GLANCE, row - 5) for row in itertools.islice(later, 20))
    return any(find_tables(part) and not holds_time(part) for part in parts)


def recognise(sheets: Sequence[Sheet]) -> Mapping:
    found = [find_tables(sheet) for sheet in sheets]
    if notes := [line for sheet, tables in zip(sheets, found, strict=True) if not tables for line in remarks_of(sheet)]:
        found = [find_tables(sheet, notes) for sheet in sheets]
    return tuple(table for tables in found for table in tables)


def sheet_for(sheets: Sequence[Sheet], table: TableMap) -> Sheet | None:
    """By its name; the only sheet of a file serves under any name."""
    named = (sheet for sheet in sheets if sheet.name.casefold() == table.sheet.casefold())
    return next(named, sheets[0] if len(sheets) == 1 else None)


def read_sheets_by(sheets: Sequence[Sheet], mapping: Mapping, name: str) -> RaoFile:
    notes, alone = Notes(), len({table.sheet for table in mapping}) == 1
    found: list[tuple[Curve, str, int]] = []
    for number, table in enumerate(mapping, 1):
        if not table.used:
            continue
        if (sheet := sheet_for(sheets, table)) is None:
            raise InputError(f'the mapping needs a sheet "{table.sheet}", and there is none.', name)
        found += [(curve, label, number) for curve, label in extract(sheet, table, name, notes, alone)]
        notes.assumptions += sheet.assumptions
        notes.warnings += sheet.warnings
        _describe(table, bool(sheet.arguments), notes)
    if not found:
        cause = (
            " ".join(notes.warnings[:3])
            or "no column is headed as a frequency, period or wave length. Map it in the Data tab."
        )
        raise InputError(f"there is no RAO curve: {cause}", name)
    if unmapped := [
        sheet.name for sheet in sheets if sheets[1:] and all(sheet_for(sheets, table) is not sheet for table in mapping)
    ]:
        notes.assumptions.append(f"No RAO table was found on: {listing(unmapped)}.")
    if len({table.zero_is_head for table in mapping if table.used}) > 1:
        notes.warnings.append("0 deg is head seas in some tables, and following seas in others. Check the mapping.")
    warnings = list(dict.fromkeys(notes.warnings))
    if len(warnings) > MOST_WARNINGS:
        warnings[MOST_WARNINGS:] = [f"There are {count(len(warnings) - MOST_WARNINGS, 'more warning')}."]
    titles = (sheet.line(row) for sheet in sheets for row in range(min(len(sheet.rows), 5)))
    return RaoFile(
        name=name,
        curves=_told_apart(found),
        simulated=any(re.match(r"\W*simulated\b.*(?:example|not a measurement)", title, re.I) for title in titles),
        assumptions=tuple(dict.fromkeys(notes.assumptions)),
        warnings=tuple(warnings),
    )


def _describe(table: TableMap, has_complex: bool, notes: Notes) -> None:
    for column in table.columns:
        if column.role == "abscissa":
            first, *lower = column.header.split(" | ")
            readings = (column.header, *(f"{first} {part}" for part in lower), first)
            named = next(filter(None, map(abscissa_named, readings)), None)
            line = f'"{column.header.replace(" | ", " ")}" is taken as {ABSCISSAE[column.unit]}'
            if named == (column.unit, True):
                notes.warnings.append(f"{line}, though it has no unit. If that is wrong, correct the mapping.")
            else:
                notes.assumptions.append(f"{line}.")
        elif column.unit == "σ":
            notes.assumptions.append(f'"{column.header}" is a standard deviation; twice it is the uncertainty.')
    notes.assumptions.append(f"0 deg is {'head' if table.zero_is_head else 'following'} seas.")
    if has_complex:
        way = "lags" if table.phase_lags else "leads"
        notes.warnings.append(f"The angles of its complex numbers are taken as {way}. Codes differ in that: check it.")
    if any(column.role in ("phase", "imaginary part") for column in table.columns):
        notes.assumptions.append(f"Phases are {'lags' if table.phase_lags else 'leads'}.")
    if table.divisor:
        form = "double" if table.double_amplitudes else "single"
        notes.warnings.append(
            f"Responses are taken as {form} amplitudes, and divided using the {table.divisor}. Check both."
        )


def _told_apart(found: list[tuple[Curve, str, int]]) -> tuple[Curve, ...]:
    """Curves that differ only in the table they come from are different cases, and get its name as a variable."""
    tables: dict[str, set[int]] = {}
    for curve, _, number in found:
        tables.setdefault(curve.title, set()).add(number)
    twins = {number for numbers in tables.values() if len(numbers) > 1 for number in numbers}
    names = Counter(label for label, _ in {(label, number) for _, label, number in found if number in twins})
    return tuple(
        replace(
            curve, variables=(*curve.variables, ("table", label if label and names[label] == 1 else f"table {number}"))
        )
        if number in twins
        else curve
        for curve, label, number in found
    )
