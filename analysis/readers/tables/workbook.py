"""Workbooks: .xlsx, .xlsm, .xlsb, .xls and .ods. A formula gives the value that was saved with it."""

import datetime
import io
import re
import zipfile

import python_calamine

from analysis.core.errors import InputError
from analysis.readers import limits
from analysis.readers.salvage import books, xls
from analysis.readers.tables.cells import Cell, Clock, as_text, decimal_mark
from analysis.readers.tables.grid import Grid, spread

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def column_letters(column: int) -> str:
    """A, B, ..., Z, AA for 0, 1, ..., 25, 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _cell(value: object) -> Cell:
    match value:
        case bool():
            return str(value)
        case int() | float():
            return float(value)
        case datetime.datetime() | datetime.time():
            return Clock(3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6)
        case datetime.date():  # what a date and time comes back as at midnight
            return Clock(0)
        case datetime.timedelta():
            return Clock(value.total_seconds())
    return str(value)


class SheetGrid(Grid):
    def __init__(self, name: str, rows: list[list[Cell]], warnings: tuple[str, ...] = ()) -> None:
        self.name = name
        self.rows = rows
        self.warnings = warnings
        self.decimal, doubtful = decimal_mark(cell for row in spread(rows) for cell in row)
        if doubtful:
            self.warnings += (f'The text "{doubtful}" was read with a decimal comma. Store it as a number to be sure.',)

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, row: int) -> list[Cell]:
        return self.rows[row]

    def headings(self, row: int) -> list[list[str]]:
        return [[as_text(cell) for cell in self.rows[row]]]

    def place(self, row: int, column: int) -> str:
        return f"cell {column_letters(column)}{row + 1}"


def read_sheets(data: bytes) -> list[Grid]:
    try:
        rebuilt = _rebuilt(data)
        data = rebuilt.data if rebuilt else data
        _check_size(data)
        own_report = _is_own_report(data)
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == python_calamine.SheetTypeEnum.WorkSheet]
        shown = python_calamine.SheetVisibleEnum.Visible
        hidden = {each.name for each in book.sheets_metadata if each.visible != shown}
        sheets, merged = {}, {}
        for name in names:
            sheet = book.get_sheet_by_name(name)
            sheets[name], merged[name] = sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or ()
    except (KeyboardInterrupt, SystemExit, MemoryError, InputError):
        raise
    except BaseException as error:  # a panic in the library's Rust is no Exception
        cause = f"it cannot be opened as a workbook ({error}). It may be cut short, damaged, encrypted or no workbook."
        raise InputError(cause) from error
    if own_report:
        raise InputError("this is a Basinlab report, not a record.")
    if rebuilt and not any(sheets.values()):
        raise InputError("it is cut short before its first whole row. Copy it again.")
    told = rebuilt.warnings([name for name, rows in sheets.items() if not rows]) if rebuilt else ()
    grids: list[Grid] = [
        SheetGrid(name, [list(map(_cell, row)) for row in rows], told) for name, rows in sheets.items()
    ]
    for grid in grids:
        grid.is_hidden = grid.name in hidden
        grid.merged = tuple((left, range(top, low + 1)) for (top, left), (low, _) in merged[grid.name] if low > top)
    return grids


def _rebuilt(data: bytes) -> books.Rebuilt | None:
    """None unless the file is cut short."""
    if data.startswith(_OLE):
        return xls.rebuild(data) if xls.is_cut(data) else None
    return None if zipfile.is_zipfile(io.BytesIO(data)) else books.rebuild(data)


def _check_size(data: bytes) -> None:
    """A sheet is read as the full rectangle that it spans, so one far-off cell can cost gigabytes."""
    if not data.startswith(_ZIP):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check(sum(part.file_size for part in archive.infolist()), limits.WORKBOOK_BYTES, "bytes unpacked")
        for name in (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)):
            rows = columns = 0
            with archive.open(name) as stream:
                while chunk := stream.read(2**24) + stream.readline(200):
                    rows = max([rows, *map(int, re.findall(rb'row r="(\d+)"[^>/]*>\s*<', chunk))])
                    letters = set(re.findall(rb' r="([A-Z]{2,3})\d+"[^>/]*>', chunk))
                    columns = max(
                        [columns, 26, *(sum((c - 64) * 26**n for n, c in enumerate(each[::-1])) for each in letters)]
                    )
            limits.check(rows * columns, limits.CELLS, "cells in the range that one sheet spans")


def _is_own_report(data: bytes) -> bool:
    """A report saved among the records holds time series too, which must not be analysed as one more run."""
    if not data.startswith(_ZIP):
        return False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "docProps/core.xml" not in archive.namelist():
            return False
        with archive.open("docProps/core.xml") as properties:
            return b">Basinlab report<" in properties.read(100_000)
