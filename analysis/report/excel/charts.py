"""Figures as native Excel charts. Their numbers go on one sheet of chart data."""

import math
from typing import Any

import numpy as np
from openpyxl.chart import Reference, ScatterChart
from openpyxl.chart import Series as ChartSeries
from openpyxl.chart.data_source import NumDataSource, NumRef
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties, RegularTextRun

from analysis.core.arrays import Floats
from analysis.core.wording import legal
from analysis.report import axes
from analysis.report.axes import extents, round_range
from analysis.report.excel.cells import put
from analysis.report.excel.schema_order import FACE, error_bars
from analysis.report.figure import COLOURS, Figure, Series

MOST_POINTS = 700  # in a line
MOST_SERIES, MOST_COLUMNS = 120, 2000  # in a chart and a sheet; Excel takes 255 and 16,384
POINT = 12700  # in the drawing format's own unit
_MARKERS = {
    "dots": "circle",
    "rings": "diamond",
    "crosses": "x",
    "stems": "circle",
    "squares": "square",
    "triangles": "triangle",
    "diamonds": "diamond",
}


class ChartData:
    """Hands out columns of the data sheets, which are hidden so that they do not print."""

    def __init__(self, book: Any) -> None:
        self.book, self.sheets, self.column = book, list[Any](), MOST_COLUMNS

    def add(self, headings: tuple[str, str, str], values: Floats) -> Any:
        if self.column == MOST_COLUMNS:
            fresh = self.book.create_sheet(f"Chart data {len(self.sheets) + 1}".removesuffix(" 1"))
            fresh.sheet_state, fresh.freeze_panes, fresh.print_area = "hidden", "A4", "A1"
            self.sheets, self.column = [*self.sheets, fresh], 0
        sheet, self.column = self.sheets[-1], self.column + 1
        for row, heading in enumerate(headings, 1):
            put(sheet, row, self.column, heading)
        for row, value in enumerate(values.tolist(), 4):
            if math.isfinite(value):
                sheet.cell(row, self.column, value)
        return Reference(sheet, self.column, 4, self.column, 3 + max(len(values), 1))


def make_chart(figure: Figure, owner: str, data: ChartData, aspect: float) -> Any:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.title = _title(figure.title, 9, bold=True)
    chart.roundedCorners = False
    chart.visible_cells_only = False
    chart.display_blanks = "gap"
    chart.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(solidFill="D5DAE1"))
    source = f"{owner}: {figure.title}"
    unlisted, (along, up) = [], extents(figure, aspect)
    for series in figure.drawn[:MOST_SERIES]:
        kept = axes.kept(series, figure.x_range, MOST_POINTS)
        x = data.add((source, series.name, figure.x_label), series.x[kept])
        edges = [edge[kept] for edge in (series.low, series.high) if edge is not None]
        for number, values in enumerate(edges if series.style == "band" else [series.y[kept]]):
            drawn = ChartSeries(
                data.add((source, series.name, figure.y_label), values), x, title=legal(series.name) or " "
            )
            _style(drawn, series)
            if edges and series.style != "band":
                minus, plus = (
                    NumDataSource(NumRef(str(data.add((source, series.name, label), np.abs(edge - values)))))
                    for label, edge in zip(("to lower bound", "to upper bound"), edges, strict=True)
                )
                line = GraphicalProperties(ln=LineProperties(solidFill=COLOURS[series.colour]))
                drawn.errBars = error_bars(plus, minus, line)
            if number or not series.name:
                unlisted.append(LegendEntry(len(chart.series), delete=True))
            chart.series.append(drawn)
    _axis(chart.x_axis, figure.x_label, along, "b", figure.counts)
    _axis(chart.y_axis, figure.y_label, up, "l", is_log=figure.log_y)
    chart.x_axis.delete = chart.y_axis.delete = not figure.x_label  # a drawing
    if not figure.x_label:
        chart.x_axis.majorGridlines = chart.y_axis.majorGridlines = None
    chart.legend.position, chart.legend.overlay = "r" if aspect > 3 and figure.x_label else "b", False
    chart.legend.legendEntry, chart.legend.txPr = unlisted, _small_text()
    if len(unlisted) == len(chart.series):
        chart.legend = None
    return chart


def _style(drawn: Any, series: Series) -> None:
    colour = COLOURS[series.colour]
    drawn.smooth = False
    if series.style in _MARKERS:
        drawn.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
        drawn.marker.symbol, drawn.marker.size = _MARKERS[series.style], 4 if len(series.x) > 20 else 6
        drawn.marker.graphicalProperties = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        if series.style == "crosses":  # Excel would draw a filled square
            drawn.marker.symbol = "triangle"
        return
    drawn.marker.symbol = "none"
    dash = {"band": "sysDash", "dashes": "sysDash"}.get(series.style, "solid")
    width = 1.0 if len(series.x) > 200 or series.style == "band" else 1.5
    drawn.graphicalProperties = GraphicalProperties(
        ln=LineProperties(solidFill=colour, w=int(width * POINT), prstDash=dash)
    )


def _axis(
    axis: Any, label: str, span: tuple[float, float], position: str, whole: bool = False, is_log: bool = False
) -> None:
    """Left alone, Excel starts an axis at zero and flattens a backbone."""
    low, high, step = round_range(*span, 6)
    if whole and step < 1:
        low, high, step = math.floor(low), math.ceil(high), 1
    axis.scaling.min, axis.scaling.max, axis.majorUnit = low, high, step
    axis.number_format = (
        "General" if step < 1e-6 or is_log else f"0.{'0' * max(0, -math.floor(math.log10(step) + 1e-9))}".rstrip(".")
    )
    if is_log:
        axis.scaling.logBase, axis.majorUnit = 10, None
        axis.scaling.min, axis.scaling.max = (
            10.0 ** math.floor(math.log10(span[0])),
            10.0 ** math.ceil(math.log10(span[1])),
        )
    axis.numFmt.sourceLinked = False
    axis.title = _title(label, 8, bold=False, rotation=-5400000 if position == "l" else None) if label else None
    axis.delete, axis.axPos, axis.crosses, axis.tickLblPos = False, position, "min", "low"
    axis.majorTickMark, axis.txPr = "out", _small_text()
    axis.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=COLOURS["grey"]))
    axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E8EBEF", w=POINT // 2))


def _characters(size: int, bold: bool) -> Any:
    return CharacterProperties(
        sz=100 * size, b=bold, latin=Font(typeface=FACE), solidFill="22272E" if bold else "4A5361"
    )


def _small_text() -> Any:
    characters = _characters(8, bold=False)
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=characters), endParaRPr=characters, r=[])])


def _title(text: str, size: int, bold: bool, rotation: int | None = None) -> Any:
    run = RegularTextRun(rPr=_characters(size, bold), t=legal(text))
    rich = RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_characters(size, bold)), r=[run])])
    rich.bodyPr.rot = rotation
    return Title(tx=Text(rich=rich), overlay=False)
