"""Figures as native Excel charts. Their numbers go on one sheet of chart data."""

import math
from typing import Any

import numpy as np
from openpyxl.chart import Reference, ScatterChart
from openpyxl.chart import Series as ChartSeries
from openpyxl.chart.data_source import NumDataSource, NumRef
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.styles import Font

from analysis.core.arrays import Floats, Ints, between
from analysis.report.excel.cells import legal, put
from analysis.report.figure import COLOURS, Figure, Series

MOST_POINTS = 2400  # in one series
POINT = 12700  # in the drawing format's own unit
_MARKERS = {"dots": "circle", "rings": "diamond", "crosses": "x", "stems": "circle"}


class ChartData:
    """Hands out columns of the data sheet."""

    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        self.column = 0

    def add(self, headings: tuple[str, str, str], values: Floats) -> Any:
        self.column += 1
        for row, heading in enumerate(headings, 1):
            put(self.sheet, row, self.column, heading, font=Font(name="Calibri", size=9, bold=True))
        for row, value in enumerate(values.tolist(), 4):
            put(self.sheet, row, self.column, value)
        self.sheet.column_dimensions[self.sheet.cell(1, self.column).column_letter].width = 22
        return Reference(self.sheet, self.column, 4, self.column, 3 + len(values))


def make_chart(figure: Figure, owner: str, data: ChartData) -> Any:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.title = _title(figure.title, 11, bold=True)
    chart.roundedCorners = False
    chart.display_blanks = "gap"
    chart.graphical_properties = GraphicalProperties(solidFill="FFFFFF", ln=LineProperties(solidFill="D5DAE1"))
    source = f"{owner}: {figure.title}"
    xs, ys, unlisted = [], [], []
    for series in figure.drawn:
        kept = _kept(series, figure.x_range)
        xs.append(series.x[kept])
        x = data.add((source, series.name, figure.x_label), series.x[kept])
        edges = [edge[kept] for edge in (series.low, series.high) if edge is not None]
        ys += [series.y[kept], *edges]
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
                drawn.errBars = ErrorBars("y", "both", "cust", noEndCap=False, plus=plus, minus=minus, spPr=line)
            if number or not series.name:
                unlisted.append(LegendEntry(len(chart.series), delete=True))
            chart.series.append(drawn)
    _axis(chart.x_axis, figure.x_label, np.concatenate(xs), "b", figure.counts)
    _axis(chart.y_axis, figure.y_label, np.concatenate(ys), "l")
    chart.legend.position, chart.legend.overlay = "b", False
    chart.legend.legendEntry, chart.legend.txPr = unlisted, _small_text()
    if len(unlisted) == len(chart.series):
        chart.legend = None
    return chart


def _kept(series: Series, x_range: tuple[float, float] | None) -> Ints:
    """Indices of the points to chart. A long line keeps each block's extremes, so that no peak is lost."""
    indices = np.arange(len(series.x))
    if x_range and series.style in ("line", "dashes") and len(indices) > 200:
        indices = indices[between(series.x, *x_range)]
    if len(indices) <= MOST_POINTS or series.style in _MARKERS:
        return indices
    blocks = np.array_split(indices, MOST_POINTS // 2)
    values = np.nan_to_num(series.y, nan=float(np.nanmedian(series.y)))
    return np.unique([block[pick(values[block])] for block in blocks for pick in (np.argmin, np.argmax)])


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


def _axis(axis: Any, label: str, values: Floats, position: str, whole: bool = False) -> None:
    low, high, step = round_range(float(np.nanmin(values)), float(np.nanmax(values)))
    if whole and step < 1:
        low, high, step = math.floor(low), math.ceil(high), 1
    axis.scaling.min, axis.scaling.max, axis.majorUnit = low, high, step
    axis.number_format = (
        "General" if step < 1e-6 else f"0.{'0' * max(0, -math.floor(math.log10(step) + 1e-9))}".rstrip(".")
    )
    axis.numFmt.sourceLinked = False
    axis.title = _title(label, 9, bold=False, rotation=-5400000 if position == "l" else None)
    axis.delete, axis.axPos, axis.crosses, axis.tickLblPos = False, position, "min", "low"
    axis.majorTickMark, axis.txPr = "out", _small_text()
    axis.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=COLOURS["grey"]))
    axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E8EBEF", w=POINT // 2))


def round_range(low: float, high: float) -> tuple[float, float, float]:
    """Limits and a tick step of 1, 2 or 5. Left alone, Excel starts an axis at zero and flattens a backbone."""
    if high - low <= 1e-9 * abs(high):
        margin = 0.1 * abs(high) or 1.0
        low, high = low - margin, high + margin
    power = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(size * power for size in (1, 2, 5, 10) if (high - low) / (size * power) <= 7.001)
    return round(math.floor(low / step) * step, 15), round(math.ceil(high / step) * step, 15), step


def _characters(size: int, bold: bool) -> Any:
    return CharacterProperties(sz=100 * size, b=bold, solidFill="22272E" if bold else "4A5361")


def _small_text() -> Any:
    characters = _characters(9, bold=False)
    return RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=characters), endParaRPr=characters, r=[])])


def _title(text: str, size: int, bold: bool, rotation: int | None = None) -> Any:
    run = RegularTextRun(rPr=_characters(size, bold), t=legal(text))
    rich = RichText(p=[Paragraph(pPr=ParagraphProperties(defRPr=_characters(size, bold)), r=[run])])
    rich.bodyPr.rot = rotation
    return Title(tx=Text(rich=rich), overlay=False)
