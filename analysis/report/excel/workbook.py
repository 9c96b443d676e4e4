"""A document as an Excel workbook."""

import base64
import re
import struct
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.hyperlink import Hyperlink

from analysis.core.wording import legal
from analysis.report.document import Document, Sheet
from analysis.report.excel.cells import put
from analysis.report.excel.charts import ChartData
from analysis.report.excel.page import BODY, NAVY, QUIET, SECTION, Page, set_up_printing

MOST_RUN_SHEETS = 250  # Excel has no limit, but becomes slow to open
LONGEST_NAME = 31
LINK = Font(name="Calibri", size=10, color="0563C1", underline="single")


class _Png(Image):  # type: ignore[misc]
    """openpyxl would ask Pillow for its size."""

    def __init__(self, data: bytes) -> None:
        width, height = struct.unpack(">II", data[16:24])
        factor = min(90 / height, 300 / width)
        self.ref, self.format, self.width, self.height = data, "png", width * factor, height * factor

    def _data(self) -> Any:
        return self.ref


def sheet_name(wanted: str, taken: set[str]) -> str:
    """One that Excel accepts, and that no other sheet has. A long one keeps both its ends."""
    stem = (
        re.sub(
            r"[\\/*?:\[\]'\n\r\t]", " ", legal(re.sub(r"\.(?:csv|txt|dat|xlsx)$", "", wanted)).replace("m/s", "mps")
        ).strip()
        or "Sheet"
    )
    stem = re.sub(r"(?:egular) waves,", "eg.", stem).replace(", ", " ") if len(stem) > LONGEST_NAME else stem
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
    put(worksheet, 12, 1, settings.title, font=Font(name="Calibri", size=26, bold=True, color=NAVY), alignment=wrapped)
    worksheet.merge_cells("A12:B12")
    worksheet.row_dimensions[12].height = min(36 * (1 + len(settings.title) // 36), 400)
    put(worksheet, 13, 1, document.standing, font=QUIET)
    for row, (title, text) in enumerate(document.particulars, 15):
        put(worksheet, row, 1, title, font=QUIET)
        put(worksheet, row, 2, text, font=BODY, alignment=wrapped)


def _contents(worksheet: Any, listed: list[tuple[str, Sheet]], remark: str) -> None:
    put(worksheet, 1, 1, "Contents", font=Font(name="Calibri", size=18, bold=True, color=NAVY))
    put(worksheet, 2, 1, remark, font=QUIET)
    for row, (name, sheet) in enumerate(listed, 4):
        cell = put(
            worksheet, row, 1, name, font=LINK, alignment=Alignment(indent=int(sheet.role in ("section", "run")))
        )
        cell.hyperlink = Hyperlink(ref=cell.coordinate, location=f"'{name}'!A1")
        put(worksheet, row, 2, sheet.title + " (its first page prints)" * (sheet.role == "data"), font=BODY)


def build_workbook(document: Document) -> Any:
    book, taken = (
        Workbook(),
        {"cover", "contents", "history", *(f"chart data {n}".removesuffix(" 1") for n in range(1, 100))},
    )
    book.properties.creator = "Basinlab report"  # the readers know a report by this
    book.properties.title, book.active.title = legal(document.settings.title)[:250], "Cover"
    runs = [sheet for sheet in document.sheets if sheet.role == "run"]
    too_many = {id(sheet) for sheet in runs[MOST_RUN_SHEETS:]}
    sheets = [sheet for sheet in document.sheets if id(sheet) not in too_many]
    names = {
        id(sheet): sheet_name(sheet.name, taken)
        for sheet in sorted(sheets, key=lambda each: each.role in ("section", "run"))
    }
    listed, data = [(names[id(sheet)], sheet) for sheet in sheets], ChartData(book)
    for position, (name, sheet) in enumerate(listed, 1):
        Page(book.create_sheet(name, position), sheet, document, data).write()
    remarks = [f"The first {MOST_RUN_SHEETS} runs have a sheet each; the PDF has all."] * bool(too_many)
    _cover(book["Cover"], document)
    _contents(book.create_sheet("Contents", 2), listed, " ".join(remarks))
    for worksheet, widths in ((book["Cover"], (20, 65)), (book["Contents"], (36, 70))):
        worksheet.column_dimensions["A"].width, worksheet.column_dimensions["B"].width = widths
        set_up_printing(worksheet, document)
    book.active = 0
    return book
