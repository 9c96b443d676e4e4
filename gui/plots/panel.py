"""One figure on screen: its legend, axes and series."""

import html
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QGraphicsGridLayout, QSizePolicy

from analysis.report.figure import Figure, Series
from analysis.report.full_scale import figure_at, label_at
from gui.plots.legend import Legend
from gui.plots.series_items import LONG, items_for
from gui.theme import theme
from gui.widgets.display import display

AXIS_WIDTH = 62  # the same for all, so that stacked time axes line up
GRID_ALPHA = 36
BLANK = Figure("", "", "", ())


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def tickStrings(self, values: Any, scale: float, spacing: float) -> list[str]:
        """As 2.5e7, since 2.5e+07 would run into the label."""
        return [re.sub(r"e\+?(-?)0?", r"e\1", text) for text in super().tickStrings(values, scale, spacing)]


def _axis(side: str, view: Any) -> Any:
    font, axis = QApplication.font(), _Axis(side, linkView=view)
    font.setPixelSize(11)
    axis.enableAutoSIPrefix(False)  # or degrees become "mdeg"
    axis.setStyle(tickFont=font, maxTickLevel=1, tickLength=0)
    axis.setGrid(GRID_ALPHA)
    axis.setZValue(-200)  # under the view
    return axis


def _framed(view: Any, bottom: Any, left: Any) -> Any:
    """In place of pyqtgraph's PlotItem, which takes five times as long to make, for controls that we do not show."""
    frame, grid = pg.GraphicsWidget(), QGraphicsGridLayout()
    frame.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    frame.setLayout(grid)
    grid.setContentsMargins(1, 1, 1, 1)
    grid.setSpacing(0)
    for item, place in ((left, (0, 0)), (view, (0, 1)), (bottom, (1, 1))):
        grid.addItem(item, *place)
    for index in range(2):
        grid.setRowPreferredHeight(index, 0)
        grid.setRowMinimumHeight(index, 0)
        grid.setColumnPreferredWidth(index, 0)
        grid.setColumnMinimumWidth(index, 0)
    grid.setRowStretchFactor(0, 100)
    grid.setColumnStretchFactor(1, 100)
    return frame


class Panel(QObject):
    clicked = Signal(int)  # the id of a point

    rescaled = Signal()  # its x axis

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.legend = Legend()
        self.view = pg.ViewBox(enableMenu=False)
        self.axes = [_axis(side, self.view) for side in ("bottom", "left")]
        self.axes[1].setWidth(AXIS_WIDTH)
        self.plot = _framed(self.view, *self.axes)
        self.source = self.figure = BLANK  # as given, and at the scale on show
        self.logs = [False, False]  # for x and y, as the user chose
        self._along = self._old_along = 1.0
        self.shows_x_axis = True
        self.items: list[Any] = []
        self._labelled: object = None

    def draw(self, figure: Figure) -> None:
        self.source, self._along = figure, 1.0 if figure.is_fixed else label_at(figure.x_label, display.scaling)[1]
        self.figure = figure = figure_at(figure, display.scaling)
        self.view.setAspectLocked(figure.is_to_scale)
        for number, axis in enumerate(self.axes):
            if axis.logMode != self._is_log(number):
                axis.setLogMode(self._is_log(number))
        for item in self.items:
            self.view.removeItem(item)
        self.items = []
        thin = sum(len(series.x) for series in figure.series if series.style != "band") > LONG
        for series in figure.drawn:
            for item in items_for(self._placed_series(series), thin):
                item.setZValue(len(self.items))
                self.view.addItem(item)
                self.items.append(item)
                if isinstance(item, pg.ScatterPlotItem) and series.ids:
                    item.sigClicked.connect(self._clicked)
                    item.sigHovered.connect(self._hovered)
        self.legend.describe(figure.title, figure.drawn)
        self._label_axes()
        most = max((int(series.x.max()) for series in figure.drawn), default=0) if figure.counts else 0
        self.axes[0].setTicks([[(n, str(n)) for n in range(1, most + 1, 1 + most // 12)]] if most else None)
        if self._old_along != (along := self._along * (-1 if self.logs[0] else 1)):
            self._old_along = along
            self.rescaled.emit()

    def _label_axes(self) -> None:
        colours, texts = theme.colours, (self.figure.x_label * self.shows_x_axis, self.figure.y_label)
        if self._labelled == (wanted := (colours, texts, self.shows_x_axis)):
            return
        self._labelled = wanted
        for axis, text in zip(self.axes, texts, strict=True):
            axis.setPen(QColor(colours.quiet))
            axis.setTextPen(QColor(colours.quiet))
            axis.setLabel(html.escape(text), color=colours.text, **{"font-size": "11px"})
            axis.showLabel(bool(text))
        self.axes[0].setStyle(showValues=self.shows_x_axis)

    def _is_log(self, axis: int) -> bool:
        return self.logs[axis] != (axis == 1 and self.figure.log_y)

    def placed(self, value: Any, axis: int) -> Any:
        """Where on the view a value of the figure stands. On a log axis, what is not positive stands nowhere."""
        if value is None or not self._is_log(axis):
            return value
        return np.log10(np.where(np.asarray(value) > 0, value, np.nan))[()]

    def shown(self, place: float, axis: int) -> float:
        return float(10 ** min(place, 300) if self._is_log(axis) else place)

    def to_view(self, x: float) -> float:
        """From model scale."""
        return float(np.nan_to_num(self.placed(x * self._along, 0), nan=-3))

    def from_view(self, place: float) -> float:
        return self.shown(place, 0) / self._along

    def _placed_series(self, series: Series) -> Series:
        if not (self._is_log(0) or self._is_log(1)):
            return series
        x, (y, low, high) = (
            self.placed(series.x, 0),
            (self.placed(each, 1) for each in (series.y, series.low, series.high)),
        )
        kept = np.isfinite(x) & (np.isfinite(y) | (series.style in ("line", "dashes")))
        low, high = (None if each is None else np.where(np.isnan(each), y, each)[kept] for each in (low, high))
        ids = tuple(np.array(series.ids)[kept].tolist()) if series.ids else ()
        return replace(series, x=x[kept], y=y[kept], low=low, high=high, ids=ids)

    def view_all(self) -> None:
        self.view.setYRange(0, 1)  # a constant keeps whatever scale was there before
        self.view.enableAutoRange()
        if (limits := self.figure.x_range or self.extent(LONG)) and not self._is_log(0):
            self.view.setXRange(*limits, padding=0.01)

    def extent(self, least: int = 1) -> tuple[float, float] | None:
        """Along x, of its lines of more than `least` points."""
        long = [series for series in self.figure.drawn if len(series.x) > least and series.style == "line"]
        # A line that is broken into several ends in NaN; any other rises.
        ends = [each.x[np.isfinite(each.x)] if np.isnan(each.x[-1]) else each.x[[0, -1]] for each in long]
        return (min(each.min() for each in ends), max(each.max() for each in ends)) if long else None

    def _clicked(self, _: object, points: Any, event: Any) -> None:
        under = min(
            points, key=lambda point: (self.view.mapViewToScene(point.pos()) - event.scenePos()).manhattanLength()
        )
        self.clicked.emit(under.data())

    def _hovered(self, _: object, points: Any, event: object) -> None:
        self.view.setCursor(Qt.CursorShape.PointingHandCursor if len(points) else Qt.CursorShape.ArrowCursor)
