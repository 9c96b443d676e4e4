"""A document as an Excel workbook."""

import base64
import re
import struct
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.hyperlink import Hyperlink

from analysis.core.wording import legal
from analysis.report.document import Document, Figures, Heading, Sheet, Tell, telling
from analysis.report.excel.cells import put
from analysis.report.excel.charts import ChartData
from analysis.report.excel.page import BODY, NAVY, QUIET, SECTION, TITLE, Page, set_up_printing
from analysis.report.excel.schema_order import typeface

MOST_RUN_SHEETS = 250  # Excel has no limit, but becomes slow to open
LONGEST_NAME = 31
OWN_NAMES = ("Summary", "Model and axes", "Test matrix", "Methods", "Provenance")  # which no run may take
LINK = typeface(9, color="0563C1", underline="single")


class _Png(Image):  # type: ignore[misc]
    """openpyxl would ask Pillow for its size."""

    def __init__(self, data: bytes) -> None:
        width, height = struct.unpack(">II", data[16:24])
        factor = min(90 / height, 300 / width)
        self.ref, self.format, self.width, self.height = data, "png", width * factor, height * factor

    def _data(self) -> Any:
        return self.ref


_SHORTENINGS = (  # of a condition's name, each only if it is still too long
    (r"egular waves,", "eg."),
    (r", ", " "),
    (r" mps", "mps"),
    (r"(Hs|Tp) ([\d.]+) [ms]\b", r"\1\2"),
    (r" Tp[\d.]+", ""),
)


def sheet_name(wanted: str, taken: set[str]) -> str:
    """One that Excel accepts, and that no other sheet has. A long one keeps both its ends."""
    stem = legal(re.sub(r"\.(?:csv|txt|dat|xlsx)$", "", wanted)).replace("m/s", "mps")
    stem = re.sub(r"[\\/*?:\[\]'\n\r\t]", " ", stem).strip() or "Sheet"
    for pattern, shorter in _SHORTENINGS:
        stem = re.sub(pattern, shorter, stem) if len(stem) > LONGEST_NAME else stem
    for number in range(1, len(taken) + 2):
        suffix = f" ({number})" * (number > 1)
        name, room = stem, LONGEST_NAME - len(suffix)
        while len(name.encode("utf-16-le")) > 2 * room:
            name = name.replace("…", "")
            name = f"{name[: len(name) * 2 // 3 - 1]}…{name[len(name) * 2 // 3 + 1 :]}"
        if (name + suffix).casefold() not in taken:
            break
    taken.add((name + suffix).casefold())
    return name + suffix


def _cover(worksheet: Any, document: Document) -> None:
    settings, wrapped = document.settings, Alignment(wrap_text=True, vertical="top")
    if settings.logo:
        worksheet.add_image(_Png(base64.b64decode(settings.logo)), "A1")
    put(worksheet, 7, 1, settings.basin, font=SECTION)
    put(worksheet, 12, 1, settings.title, font=typeface(22, bold=True, color=NAVY), alignment=wrapped)
    worksheet.merge_cells("A12:B12")
    worksheet.row_dimensions[12].height = min(36 * (1 + len(settings.title) // 36), 400)
    put(worksheet, 13, 1, document.standing, font=QUIET)
    for row, (title, text) in enumerate(document.particulars, 15):
        put(worksheet, row, 1, title, font=QUIET)
        put(worksheet, row, 2, text, font=BODY, alignment=wrapped)


def _contents(worksheet: Any, listed: list[tuple[str, Sheet]], remark: str) -> None:
    put(worksheet, 1, 1, "Contents", font=TITLE)
    put(worksheet, 2, 1, remark, font=QUIET)
    for row, (name, sheet) in enumerate(listed, 4):
        cell = put(
            worksheet, row, 1, name, font=LINK, alignment=Alignment(indent=int(sheet.role in ("section", "run")))
        )
        cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"'{name}'!A1")
        put(worksheet, row, 2, sheet.title + " (its first page prints)" * (sheet.role == "data"), font=BODY)


def _joined(sheets: list[Sheet]) -> list[Sheet]:
    """A chapter that opens with no figure would leave a page all but empty, so it heads its first section's sheet."""
    joined: list[Sheet] = []
    for sheet in sheets:
        last = joined[-1] if joined else sheet
        if (last.role, sheet.role) == ("chapter", "section") and not any(isinstance(b, Figures) for b in last.blocks):
            blocks = (*last.blocks, Heading(sheet.title), *sheet.blocks)
            joined[-1] = replace(last, name=sheet.name, blocks=blocks)
        else:
            joined.append(sheet)
    return joined


def _empty_book() -> Any:
    """Column widths are in characters of the normal style's font."""
    book, font = Workbook(), typeface(10)
    book._fonts = IndexedList([font])
    book._named_styles["Normal"].font = font
    return book


def build_workbook(document: Document, tell: Tell | None = None) -> Any:
    book = _empty_book()
    taken = {"cover", "contents", "history", "chart data", *(f"chart data {n}" for n in range(2, 100))}
    book.properties.creator = "Basinlab report"  # the readers know a report by this
    book.properties.title, book.active.title = legal(document.settings.title)[:250], "Cover"
    runs = [sheet for sheet in document.sheets if sheet.role == "run"]
    too_many = {id(sheet) for sheet in runs[MOST_RUN_SHEETS:]}
    sheets = _joined([sheet for sheet in document.sheets if id(sheet) not in too_many])
    names = {
        id(sheet): sheet_name(sheet.name, taken)
        for sheet in sorted(sheets, key=lambda each: each.name not in OWN_NAMES)
    }
    listed, data = [(names[id(sheet)], sheet) for sheet in sheets], ChartData(book)
    for position, (name, sheet) in enumerate(telling(listed, tell), 1):
        Page(book.create_sheet(name, position), sheet, document, data).write()
    remarks = [f"The first {MOST_RUN_SHEETS} runs have a sheet each; the PDF has all."] * bool(too_many)
    _cover(book["Cover"], document)
    _contents(book.create_sheet("Contents", 2), listed, " ".join(remarks))
    for worksheet, widths in ((book["Cover"], (20, 65)), (book["Contents"], (36, 70))):
        worksheet.column_dimensions["A"].width, worksheet.column_dimensions["B"].width = widths
        set_up_printing(worksheet, document)
    book.active = 0
    return book
