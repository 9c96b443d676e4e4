"""One sheet of a report, laid down a worksheet."""

import math
from itertools import groupby
from typing import Any

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from analysis.core.estimate import Estimate
from analysis.report.document import Block, Document, Figures, Heading, Notes, Sheet, Text
from analysis.report.excel.cells import number_format, put
from analysis.report.excel.charts import POINT, ChartData, make_chart
from analysis.report.excel.schema_order import typeface
from analysis.report.table import Column, Table, Value, spread_out

NAVY = "12395B"
BODY = typeface(9, color="22272E")
STRONG = typeface(9, bold=True, color="22272E")
QUIET = typeface(9, color="5B6675")
HEAD = typeface(9, bold=True, color="FFFFFF")
SUBHEAD = typeface(8, color="FFFFFF")
SECTION = typeface(11, bold=True, color=NAVY)
TITLE = typeface(14, bold=True, color=NAVY)
RULE = Border(bottom=Side("thin", color="D5DAE1"))
GRADES = {"good": "D6EAF8", "fair": "FFF2CC", "poor": "F8CFB8"}  # blue to orange, for the colour-blind too
PAGE_WIDTH = 112  # characters, which print at about five sixths of their size
PAGE_HEIGHTS = {"a4": 850, "letter": 770}  # points, at that width
MOST_ROWS, MOST_BREAKS = 1_040_000, 1000  # within Excel's limits
LINE = 15  # points
CHART_ROWS = 16
POINTS_PER_CHARACTER = 5.25
WIDEST_COLUMN = 36


def set_up_printing(worksheet: Any, document: Document) -> None:
    worksheet.sheet_view.showGridLines = False
    is_a4 = document.settings.paper == "a4"
    worksheet.page_setup.orientation = "portrait"
    worksheet.page_setup.paperSize = worksheet.PAPERSIZE_A4 if is_a4 else worksheet.PAPERSIZE_LETTER
    worksheet.sheet_properties.pageSetUpPr.fitToPage = True
    worksheet.page_setup.fitToHeight = 0
    margins = worksheet.page_margins
    margins.left = margins.right = margins.top = 0.5
    margins.bottom, margins.footer = 0.6, 0.3
    worksheet.oddFooter.left.text, worksheet.oddFooter.right.text = "&A", "Page &P of &N"


def _spans(table: Table) -> list[int]:
    return [3 if table.has_intervals(column) else 1 for column in range(len(table.columns))]


def _widths(sheet: Sheet) -> list[float]:
    """Column widths in characters, enough for every table on the sheet."""
    widths: dict[int, float] = {}
    for table in (block for block in sheet.blocks if isinstance(block, Table)):
        position = 0
        for index, (column, span) in enumerate(zip(table.columns, _spans(table), strict=True)):
            texts = [c.parts()[0] if isinstance(c, Estimate) else column.text(c) for c in table.cells(index)[:300]]
            texts += column.heading.split() if span == 1 else []
            needed = min(max(8, 0.9 * max(map(len, texts), default=0) + 2.5), WIDEST_COLUMN)
            for _ in range(span):
                widths[position] = max(widths.get(position, 0), needed)
                position += 1
    columns = list(widths.values())
    if sum(columns) < PAGE_WIDTH:
        if WIDEST_COLUMN in columns:  # its text wraps, and can use the room
            columns[columns.index(WIDEST_COLUMN)] += min(PAGE_WIDTH - sum(columns), WIDEST_COLUMN)
        columns = [width * min(PAGE_WIDTH / sum(columns), 1.15) for width in columns]
        count = math.ceil((PAGE_WIDTH - sum(columns)) / WIDEST_COLUMN - 1e-6)
        columns += [(PAGE_WIDTH - sum(columns)) / max(count, 1)] * count
    return columns


def _chart_rows(block: Figures) -> float:
    """Of one row of charts, at the usual size."""
    return CHART_ROWS * max(block.height, 0.65)


def _rough_height(block: Block | None) -> float:
    """In points, and rather too much than too little."""
    if isinstance(block, Table):
        return (1.25 * len(block.rows) + 6) * LINE
    if isinstance(block, Notes):
        return sum(_height(line, PAGE_WIDTH) for line in block.lines) + 2 * LINE
    return _height(block.text, PAGE_WIDTH) + 8 if isinstance(block, Text) else 3 * LINE


def _stretch(sheet: Sheet, page_height: float) -> float | None:
    """The factor on its charts' height at which a sheet fills one page. None if it needs more than one."""
    figures = [block for block in sheet.blocks if isinstance(block, Figures)]
    charts = sum(_chart_rows(each) * LINE * math.ceil(len(each.figures) / (each.across or 99)) for each in figures)
    rest = 3 * LINE + sum(map(_rough_height, sheet.blocks))
    if sheet.role == "data" or (sheet.role != "run" and rest + 0.8 * charts > 1.3 * page_height):
        return None
    return min(max((page_height - rest) / max(charts, 1), 0.8), 1.3 * page_height / PAGE_HEIGHTS["a4"])


class Page:
    """Lays blocks down one worksheet."""

    def __init__(self, worksheet: Any, sheet: Sheet, document: Document, data: ChartData) -> None:
        self.worksheet, self.sheet, self.document, self.data = worksheet, sheet, document, data
        self.widths = _widths(sheet)
        self.row = 1
        self.filled = 0.0  # points used on the printed page
        self.page_height = PAGE_HEIGHTS[document.settings.paper] * max(sum(self.widths) / PAGE_WIDTH, 1)
        stretch = _stretch(sheet, self.page_height)
        self.stretch = stretch or self.page_height / PAGE_HEIGHTS["a4"]
        self.page_height = math.inf if stretch else self.page_height  # the printer shrinks it to its one page
        self.first_page: int | None = None  # its last row
        self.headers: list[tuple[int, int]] = []  # the first and last row of each table's

    def write(self) -> None:
        worksheet = self.worksheet
        for column, width in enumerate(self.widths, 1):
            worksheet.column_dimensions[get_column_letter(column)].width = width
        self._line(self.sheet.title, TITLE, 28)
        self._line(self.document.standing, QUIET)
        for block in self.sheet.blocks:
            if isinstance(block, Table):
                self._table(block.first(MOST_ROWS - self.row, "Excel cannot hold its"))
            elif isinstance(block, Figures):
                self._figures(block)
            elif isinstance(block, Notes):
                self._notes(block)
            elif isinstance(block, Heading):
                self._begin_block(2 * CHART_ROWS * LINE)
                self._line(block.text, SECTION, 22)
            elif block:
                self._advance(4)
                for line in block.text.splitlines():
                    self._paragraph(line, BODY)
        set_up_printing(worksheet, self.document)
        worksheet.page_setup.fitToHeight = int(self.page_height == math.inf)
        last = self.first_page if self.sheet.role == "data" and self.first_page else self.row
        worksheet.print_area = f"A1:{get_column_letter(len(self.widths))}{last}"
        first, header_end = self.headers[0] if self.headers else (0, 0)
        worksheet.freeze_panes = (
            f"A{header_end + 1 if len(self.headers) == 1 and header_end < 9 and not worksheet._charts else 3}"
        )
        if len(self.headers) == 1 and not worksheet._charts:
            worksheet.print_title_rows = f"{first}:{header_end}"

    def _new_page(self) -> None:
        self.first_page, self.filled = self.first_page or self.row - 1, 0
        if self.sheet.role != "data" and len(self.worksheet.row_breaks) < MOST_BREAKS:
            self.worksheet.row_breaks.append(Break(id=self.row - 1))

    def _advance(self, height: float = LINE) -> None:
        if height != LINE or self.sheet.role != "data":
            self.worksheet.row_dimensions[self.row].height = height
        self.filled += height
        self.row += 1

    def _begin_block(self, height: float) -> None:
        """Leave a gap, and start a new printed page if the next `height` points would be cut."""
        self._advance(8)
        if self.filled + height > self.page_height:
            self._new_page()

    def _line(self, text: str, font: Any, height: float = LINE) -> None:
        put(self.worksheet, self.row, 1, text, font=font, alignment=Alignment(vertical="center"))
        self._advance(height)

    def _paragraph(self, text: str, font: Any) -> None:
        if self.filled + _height(text, sum(self.widths)) > self.page_height:
            self._new_page()
        put(self.worksheet, self.row, 1, text, font=font, alignment=Alignment(wrap_text=True, vertical="top"))
        self.worksheet.merge_cells(None, self.row, 1, self.row, len(self.widths))
        self._advance(_height(text, 1.1 * sum(self.widths)))

    def _notes(self, notes: Notes) -> None:
        self._begin_block(4 * LINE)
        self._line(notes.title, STRONG)
        for line in notes.lines:
            self._paragraph(f"•  {line}", BODY)

    def _figures(self, block: Figures) -> None:
        def marker(share: float, row: int) -> Any:
            remaining, column = share * sum(self.widths), 0
            while column < len(self.widths) - 1 and remaining >= self.widths[column]:
                remaining, column = remaining - self.widths[column], column + 1
            return AnchorMarker(col=column, colOff=int(remaining * POINTS_PER_CHARACTER * POINT), row=row - 1)

        count = block.across or len(block.figures)
        squarest = 1.15 * sum(self.widths) * POINTS_PER_CHARACTER / count / LINE
        rows = int(min(_chart_rows(block) * self.stretch, squarest))
        self._begin_block((rows * -(-len(block.figures) // count) + 2) * LINE)
        for index, figure in enumerate(block.figures):
            place = index % count
            left, right = place / count + (0.004 if place else 0), (place + 1) / count - 0.004
            anchor = TwoCellAnchor(_from=marker(left, self.row), to=marker(right, self.row + rows))
            aspect = (right - left) * sum(self.widths) * POINTS_PER_CHARACTER / (rows * LINE)
            self.worksheet.add_chart(make_chart(figure, self.worksheet.title, self.data, aspect), anchor)
            for _ in range(rows * (place == count - 1 or figure is block.figures[-1])):
                self._advance()
        self._paragraph(block.caption, BODY)

    def _table(self, table: Table) -> None:
        self._begin_block((4 + (len(table.rows) if len(table.rows) <= 24 else 6)) * LINE)
        self._paragraph(table.title, STRONG)
        spans = _spans(table)
        starts = [1 + sum(spans[:index]) for index in range(len(spans))]
        first, is_text = self.row, [table.is_text(index) for index in range(len(spans))]
        self._header(table, starts, spans)
        self.headers.append((first, self.row - 1))
        for number, row in enumerate(table.rows):
            height = LINE
            if self.filled + 2 * LINE > self.page_height:
                self._new_page()
                if (
                    self.sheet.role != "data"
                    and sum(isinstance(each, Table | Figures) for each in self.sheet.blocks) > 1
                ):
                    self._header(table, starts, spans)  # only a sheet's one table can have Excel repeat it
            for index, value in enumerate(row):
                self._value(value, table.columns[index], starts[index], spans[index], is_text[index])
                if grade := table.grades.get((number, index)):
                    self.worksheet.cell(self.row, starts[index]).fill = PatternFill("solid", fgColor=GRADES[grade])
                if isinstance(value, str):
                    height = max(height, _height(value, 1.15 * self.widths[starts[index] - 1] - 2))
            self._advance(height)
        if table.note:
            self._paragraph(table.note, QUIET)

    def _header(self, table: Table, starts: list[int], spans: list[int]) -> None:
        fill, height = PatternFill("solid", fgColor=NAVY), LINE
        if any(column.group for column in table.columns):
            self._groups(table, starts, spans, fill)
        for index, (column, start, span) in enumerate(zip(table.columns, starts, spans, strict=True)):
            side = "left" if table.is_text(index) else "center" if span > 1 else "right"
            alignment = Alignment(side, "center", wrap_text=True, indent=int(side == "left"))
            put(self.worksheet, self.row, start, column.heading, font=HEAD, fill=fill, alignment=alignment)
            height = max(height, _height(column.heading, sum(self.widths[start - 1 : start - 1 + span]) - 1.5))
            if span > 1:
                self.worksheet.merge_cells(None, self.row, start, self.row, start + span - 1)
            for offset, label in enumerate(("value", "low", "high") if span > 1 else ("",)):
                if max(spans) > 1:
                    put(self.worksheet, self.row + 1, start + offset, label, font=SUBHEAD, fill=fill, alignment=_RIGHT)
        self._advance(height + 2)
        if max(spans) > 1:
            self._advance(13)

    def _groups(self, table: Table, starts: list[int], spans: list[int], fill: Any) -> None:
        height = LINE
        for name, members in groupby(range(len(starts)), lambda index: table.columns[index].group):
            indices = list(members)
            first, last = starts[indices[0]], starts[indices[-1]] + spans[indices[-1]] - 1
            put(
                self.worksheet,
                self.row,
                first,
                name,
                font=HEAD,
                fill=fill,
                alignment=Alignment("center", wrap_text=True),
            )
            self.worksheet.merge_cells(None, self.row, first, self.row, last)
            height = max(height, _height(name, sum(self.widths[first - 1 : last])))
        self._advance(height)

    def _value(self, value: Value, column: Column, start: int, span: int, is_text: bool) -> None:
        if isinstance(value, Estimate):
            places = value.decimals
        else:
            places = column.places(value) if isinstance(value, float) and math.isfinite(value) else 0
        for offset, part in enumerate(spread_out(value)[:span]):
            font = QUIET if offset else STRONG if span > 1 else BODY
            form = "General" if isinstance(part, str) else number_format(places)
            put(
                self.worksheet,
                self.row,
                start + offset,
                part,
                font=font,
                border=RULE,
                alignment=_LEFT if is_text else _RIGHT,
                number_format=form,
            )


_LEFT = Alignment("left", "center", wrap_text=True, indent=1)
_RIGHT = Alignment("right", "center")


def _height(text: str, width: float) -> int:
    """Points for wrapped text. Excel does not fit merged rows by itself."""
    return min(LINE + 13 * (math.ceil(len(text) / width) - 1), 400) if text else LINE
