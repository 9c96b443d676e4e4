"""A figure's series as pyqtgraph items."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from analysis.core.arrays import runs
from analysis.report.figure import Series
from gui.plots.long_curve import LongCurve
from gui.theme import theme

MARKERS = {"dots": "o", "rings": "d", "crosses": "x", "stems": "o", "squares": "s", "triangles": "t1", "diamonds": "d"}
BAND_ALPHA = 60
LONG = 1000  # points; a pen wider than one pixel is ten times slower, which shows beyond this
VERY_LONG = 12_000  # points; only a time record has so many


def pen_for(series: Series, width: float) -> Any:
    style = Qt.PenStyle.DashLine if series.style == "dashes" else Qt.PenStyle.SolidLine
    return pg.mkPen(theme.series(series.colour), width=width, style=style)


def marker_style(series: Series) -> dict[str, Any]:
    colour, hollow = theme.series(series.colour), series.style == "rings"
    return {
        "symbol": MARKERS[series.style],
        "size": {"dots": 7, "stems": 6, "squares": 7}.get(series.style, 10) - (len(series.x) > 30 and not series.ids),
        "pen": pg.mkPen(colour if hollow else QColor(theme.colours.surface), width=1.5 if hollow else 0.5),
        "brush": pg.mkBrush(QColor(theme.colours.surface) if hollow else colour),
    }


def _band(series: Series) -> list[Any]:
    """An outline for each unbroken stretch. pyqtgraph's FillBetweenItem takes tens of milliseconds to make."""
    x, low, high = series.x, np.asarray(series.low), np.asarray(series.high)
    style = {"pen": None, "fillLevel": "enclosed", "brush": theme.series(series.colour, BAND_ALPHA)}
    parts = (slice(start, stop) for start, stop in runs(np.isfinite(x + low + high)))
    return [pg.PlotCurveItem(np.r_[x[n], x[n][::-1]], np.r_[low[n], high[n][::-1]], **style) for n in parts]


def items_for(series: Series, thin: bool) -> list[Any]:
    if series.style == "band":
        return _band(series)
    if series.style not in MARKERS and len(series.x) > VERY_LONG and series.x[0] < series.x[-1]:
        return [LongCurve(series.x, series.y, pen_for(series, 1))]
    if series.style not in MARKERS:
        return [
            pg.PlotCurveItem(
                series.x,
                series.y,
                pen=pen_for(series, 1 if thin else 1.5),
                connect="finite",
                antialias=True,
            )
        ]
    items = []
    low, high = (np.zeros(len(series.x)), series.y) if series.style == "stems" else (series.low, series.high)
    if low is not None and high is not None:
        ends = np.column_stack([low, high]).ravel()
        items.append(pg.PlotCurveItem(np.repeat(series.x, 2), ends, connect="pairs", pen=pen_for(series, 1.2)))
    hover = {"hoverable": True, "hoverSize": 12, "tip": None, "data": list(series.ids)} if series.ids else {}
    return [*items, pg.ScatterPlotItem(series.x, series.y, antialias=True, **marker_style(series), **hover)]
