"""What a plot's menu adds: typed axis limits, and two cursors."""

from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QLabel, QWidget

from analysis.core.errors import BasinlabError
from gui.plots.panel import Panel
from gui.theme import theme
from gui.widgets.form import Form, NumberField
from gui.widgets.layout import button, column


@dataclass(frozen=True)
class Limits:
    x_from: float
    x_to: float
    y_from: float
    y_to: float

    def __post_init__(self) -> None:
        if None in vars(self).values() or self.x_from >= self.x_to or self.y_from >= self.y_to:
            raise BasinlabError("each axis needs two limits, the lower first.")


class LimitsDialog(QDialog):
    def __init__(self, parent: QWidget, panel: Panel) -> None:
        super().__init__(parent)
        self.setWindowTitle("Axis limits")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._panel, self.form = panel, Form(self._apply, is_scaled=False)
        self.form.add(panel.figure.x_label or "x", "", x_from=NumberField("from"), x_to=NumberField("to"))
        self.form.add(panel.figure.y_label or "y", "", y_from=NumberField("from"), y_to=NumberField("to"))
        edges = (panel.shown(edge, axis) for axis, span in enumerate(panel.view.viewRange()) for edge in span)
        self.form.show_settings(Limits(*(float(f"{edge:.5g}") for edge in edges)))
        column(self, self.form, button("Close", self.accept), margin=12)

    def _apply(self, limits: Limits) -> None:
        panel = self._panel
        x, y = (
            [panel.placed(edge, axis) for edge in span]
            for axis, span in enumerate(((limits.x_from, limits.x_to), (limits.y_from, limits.y_to)))
        )
        if np.isfinite([*x, *y]).all():
            panel.view.setRange(xRange=x, yRange=y, padding=0)
            panel.view.sigRangeChangedManually.emit([True, True])


class Cursors(QObject):
    """Two lines, and what the panel's main curve does between them."""

    def __init__(self, panel: Panel, read_out: QLabel) -> None:
        super().__init__(panel)
        self._panel, self._read_out = panel, read_out
        self.lines = [pg.InfiniteLine(angle=90, movable=True, label=name, labelOpts={"position": 0.9}) for name in "AB"]
        for line in self.lines:
            line.setZValue(1100)
            line.setCursor(Qt.CursorShape.SizeHorCursor)
            line.sigPositionChanged.connect(self.measure)
            panel.view.addItem(line, ignoreBounds=True)

    def set_shown(self, is_shown: bool) -> None:
        left, right = self._panel.view.viewRange()[0]
        self._read_out.setVisible(is_shown)
        for line, share in zip(self.lines, (0.35, 0.65), strict=True):
            line.setVisible(is_shown)
            line.setPen(pg.mkPen(theme.series("purple"), width=1.5))
            line.label.setColor(theme.series("purple"))
            line.setValue(left + share * (right - left))

    def measure(self) -> None:
        a, b = (self._panel.shown(line.value(), 0) for line in self.lines)
        parts = [f"A {a:.5g}", f"B {b:.5g}", f"Δx {b - a:.5g}", *([f"1/Δx {1 / abs(b - a):.4g}"] if a != b else [])]
        curves = [each for each in self._panel.figure.drawn if each.style == "line" and each.x[0] < each.x[-1]]
        if curve := max(curves, key=lambda each: (len(each.x), each.colour != "grey"), default=None):
            first, second = np.interp([a, b], curve.x, curve.y, np.nan, np.nan)
            parts += [f"y {first:.4g} and {second:.4g}", f"Δy {second - first:.4g}"] * bool(np.isfinite(first + second))
        self._read_out.setText("    ".join(parts))
