"""Things on a time plot that can be dragged."""

import math

import pyqtgraph as pg
from PySide6.QtCore import QObject, QSignalBlocker, Qt, Signal

from analysis.core.arrays import Floats
from gui.plots.panel import Panel
from gui.theme import theme


def _on_screen_precision(panel: Panel, value: float) -> float:
    """A dragged value without the digits that are finer than a pixel."""
    pixel = panel.from_view(value + panel.view.viewPixelSize()[0]) - (value := panel.from_view(value))
    return round(value, -math.floor(math.log10(pixel))) if pixel > 0 else value


class Marker(QObject):
    """A vertical line."""

    dragged = Signal(float)

    def __init__(self, panel: Panel, explanation: str, colour: str = "ink", dashed: bool = True) -> None:
        super().__init__(panel)
        self._panel, self._colour, self._dashed = panel, colour, dashed
        self.line = pg.InfiniteLine(angle=90, movable=True)
        self.line.setZValue(1000 + dashed)
        self.line.setToolTip(explanation)
        self.line.setCursor(Qt.CursorShape.SizeHorCursor)
        self.line.addMarker("v" if dashed else "<|>", position=0.97 if dashed else 0.06, size=9)
        panel.view.addItem(self.line, ignoreBounds=True)
        self.line.sigPositionChangeFinished.connect(self._dropped)
        theme.changed.connect(self._restyle)
        panel.rescaled.connect(self._replace)
        self._restyle()
        self.place(None)

    def place(self, x: float | None, bounds: tuple[float, float] | None = None) -> None:
        self._place = x, bounds
        self.line.setVisible(x is not None)
        if x is not None and not self.line.moving:
            self.line.setBounds(tuple(map(self._panel.to_view, bounds)) if bounds else (None, None))
            self.line.setValue(self._panel.to_view(x))

    def _replace(self) -> None:
        self.place(*self._place)

    def _dropped(self) -> None:
        self.dragged.emit(_on_screen_precision(self._panel, self.line.value()))

    def _restyle(self) -> None:
        style = Qt.PenStyle.DashLine if self._dashed else Qt.PenStyle.SolidLine
        self.line.setPen(pg.mkPen(theme.series(self._colour), width=1.5, style=style))
        self.line.setHoverPen(pg.mkPen(theme.series(self._colour), width=3))


class Window(QObject):
    """A shaded span with an edge at each end. Dragging between them pans the plot."""

    dragged = Signal(str, float)  # "start" or "end", and its time

    def __init__(self, panel: Panel) -> None:
        super().__init__(panel)
        self.shade = pg.LinearRegionItem(movable=False, pen=pg.mkPen(None))
        self.shade.setZValue(-5)
        panel.view.addItem(self.shade, ignoreBounds=True)
        self.edges = {
            name: Marker(panel, f"Drag to move the {name} of the window", "blue", False) for name in ("start", "end")
        }
        for name, edge in self.edges.items():
            edge.line.sigDragged.connect(self._follow)
            edge.dragged.connect(lambda time, name=name: self.dragged.emit(name, time))
        theme.changed.connect(self._restyle)
        panel.rescaled.connect(self._follow)
        self._restyle()
        self.place(None, (0, 0))

    def place(self, span: tuple[float, float] | None, record: tuple[float, float]) -> None:
        """The edges stay within the `record`, and cannot cross."""
        self.shade.setVisible(span is not None)
        start, end = span or record
        gap = (end - start) / 100
        self.edges["start"].place(span and start, (record[0], end - gap))
        self.edges["end"].place(span and end, (start + gap, record[1]))
        self._follow()

    def place_within(self, start: float | None, end: float | None, time: Floats) -> None:
        """An edge that is None stands at that end of the record."""
        edges = (time[0] if start is None else start, time[-1] if end is None else end)
        self.place(edges, (min(time[0], edges[0]), max(time[-1], edges[1])))

    def _follow(self) -> None:
        with QSignalBlocker(self.shade):
            self.shade.setRegion([edge.line.value() for edge in self.edges.values()])

    def _restyle(self) -> None:
        self.shade.setBrush(theme.series("blue", 18))
        self.shade.update()
