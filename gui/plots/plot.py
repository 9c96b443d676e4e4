"""A stack of figures with one x axis, a cursor read-out, and export."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QGuiApplication, QHideEvent, QStatusTipEvent
from PySide6.QtWidgets import QApplication, QMenu, QToolButton, QWidget

from analysis.core.files import write_atomically
from analysis.report.figure import Figure
from gui.plots.panel import BLANK, Panel
from gui.plots.pictures import as_image, as_png, as_svg
from gui.plots.plot_tools import Cursors, LimitsDialog
from gui.theme import theme
from gui.widgets.dialogs import ask_save_path, telling
from gui.widgets.display import display
from gui.widgets.layout import column
from gui.widgets.pacing import pacer, paint_later
from gui.widgets.text import label

X_AXIS_HEIGHT = 42
LEGEND_HEIGHT = 22
SCROLL_SPAN = 30.0  # s


class Plot(QWidget):
    """`shares` are relative heights. On a `timeline` the wheel zooms time, and y follows what is in view."""

    clicked = Signal(int)  # the id of a point

    def __init__(self, shares: Sequence[int] = (1,), timeline: bool = False) -> None:
        super().__init__()
        self.setObjectName("plot")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._timeline = timeline
        self._subject: object = None
        self._is_outdated = False
        self._is_zoomed = False  # by the user
        self.canvas = pg.GraphicsLayoutWidget()
        policy = self.canvas.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.canvas.setSizePolicy(policy)
        self.canvas.hide()  # until it has something to paint
        self.canvas.setAcceptDrops(False)  # files dropped here are the window's
        self.canvas.ci.setContentsMargins(4, 4, 10, 4)
        self.canvas.ci.setSpacing(2)
        self.setMinimumSize(170, 150)
        self.read_out = label(role="quiet", wrap=True)
        self.read_out.hide()
        column(self, self.canvas, self.read_out, spacing=2).setStretch(0, 1)
        self.cursors: Cursors | None = None
        self._pointed = 0  # the panel that the menu is for
        self.panels: list[Panel] = []
        self.arrange(shares)
        self.menu = QMenu(self)
        self.menu.addAction("View all (double-click)", self.view_all)
        self.menu.addAction("Axis limits…", self.ask_limits)
        for text, slot in (
            ("Log x", partial(self.set_log, 0)),
            ("Log y", partial(self.set_log, 1)),
            ("Two cursors", self.show_cursors),
        ):
            action = self.menu.addAction(text)
            action.setCheckable(True)
            action.toggled.connect(slot)
        self.menu.addSeparator()
        self.menu.addAction("Copy image", lambda: QGuiApplication.clipboard().setImage(as_image(self.canvas)))
        self.menu.addAction("Save as PNG…", lambda: self._save_as("PNG image", ".png"))
        self.menu.addAction("Save as SVG…", lambda: self._save_as("SVG drawing", ".svg"))
        self._corner = QToolButton(self, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._corner.setText("⋯")
        self._corner.setObjectName("corner")
        self._corner.setToolTip("Axes, cursors, copy and save")
        self._corner.setMenu(self.menu)
        self._corner.setFixedSize(24, 20)
        self.canvas.scene().sigMouseMoved.connect(self._read_out)
        self.canvas.scene().sigMouseClicked.connect(self._pressed)
        theme.changed.connect(self._restyle)
        display.changed.connect(self._rescale)
        self.canvas.setBackground(QColor(theme.colours.surface))

    @property
    def panel(self) -> Panel:
        return self.panels[0]

    def arrange(self, shares: Sequence[int]) -> None:
        """Have one panel for each share."""
        while len(self.panels) < len(shares):
            panel = Panel(self)
            panel.clicked.connect(self.clicked)
            panel.view.sigRangeChangedManually.connect(self._zoomed)
            if self._timeline:
                panel.view.setMouseEnabled(y=False)
                panel.view.setAutoVisible(y=True)
            if self.panels:
                panel.view.setXLink(self.panel.view)
                panel.logs = list(self.panel.logs)
            self.canvas.addItem(panel.legend, 2 * len(self.panels), 0)
            self.canvas.addItem(panel.plot, 2 * len(self.panels) + 1, 0)
            self.panels.append(panel)
        while len(self.panels) > len(shares):
            panel = self.panels.pop()
            panel.draw(BLANK)
            panel.view.setXLink(None)
            self.canvas.removeItem(panel.legend)
            self.canvas.removeItem(panel.plot)
            panel.deleteLater()
        self._shares = shares
        self._share_height()

    def _share_height(self) -> None:
        """Share what the legends and the one x axis leave."""
        room = max(self.height() - X_AXIS_HEIGHT - LEGEND_HEIGHT * len(self.panels), 1)
        for panel, share in zip(self.panels, self._shares, strict=True):
            panel.shows_x_axis = panel is self.panels[-1]
            panel.plot.setPreferredHeight(room * share / sum(self._shares) + X_AXIS_HEIGHT * panel.shows_x_axis)

    def draw(self, *figures: Figure, subject: object = None, scrolls: bool = False) -> None:
        """While the `subject` stays the same, so does the user's zoom.

        If the record grows, a view that the user has not changed takes it in. One that `scrolls` moves with its end.
        """
        pacer.soon(self, partial(self._draw, figures, subject, scrolls))

    def _draw(self, figures: Sequence[Figure], subject: object, scrolls: bool) -> None:
        self.canvas.show()
        before, (left, right) = self.panel.extent(), self.panel.view.viewRange()[0]
        for panel, figure in zip(self.panels, figures, strict=True):
            panel.draw(figure)
        after = self.panel.extent()
        if (
            subject is None
            or subject != self._subject
            or (before and after and before[1] < after[1] and not (scrolls or self._is_zoomed))
        ):
            self.view_all()
        elif self._timeline and before and after and before[1] < after[1] and before[1] <= right:
            if scrolls and (left > before[0] or after[1] - after[0] > SCROLL_SPAN):
                width = right - left if left > before[0] else SCROLL_SPAN
                self.panel.view.setXRange(after[1] - 0.98 * width, after[1] + 0.02 * width, padding=0)
            elif left <= before[0]:
                self.view_all()
        self._subject = subject
        paint_later(self.canvas)
        if self.cursors:
            self.cursors.measure()

    def _zoomed(self) -> None:
        self._is_zoomed = True

    def view_all(self) -> None:
        self._is_zoomed = False
        for panel in reversed(self.panels):
            panel.view_all()

    def save(self, path: Path) -> None:
        content = as_svg(self.canvas) if path.suffix.lower() == ".svg" else as_png(self.canvas)
        write_atomically(path, lambda stream: stream.write(content))

    def _save_as(self, kind: str, suffix: str) -> None:
        if path := ask_save_path(self, "Save plot", f"plot{suffix}", kind):
            with telling(self, "The plot was not saved"):
                self.save(path)

    def _restyle(self) -> None:
        self.canvas.setBackground(QColor(theme.colours.surface))
        for panel in self.panels:
            panel.draw(panel.source)

    def _rescale(self) -> None:
        """A hidden plot waits: there may be dozens."""
        self._is_outdated = not self.isVisible()
        if self.isVisible():
            pacer.soon(self.canvas, self._draw_afresh)

    def _draw_afresh(self) -> None:
        self.canvas.show()
        self._restyle()
        self.view_all()

    def showEvent(self, event: object) -> None:
        if self._is_outdated:
            self._rescale()
        else:
            pacer.soon(self.canvas, self.canvas.show)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # when it comes back, it is painted in its turn
            self.canvas.hide()

    def set_log(self, axis: int, is_log: bool) -> None:
        for panel in self.panels:
            panel.logs[axis] = is_log
        self._rescale()

    def show_cursors(self, is_shown: bool) -> None:
        self.cursors = self.cursors or Cursors(self.panel, self.read_out)
        self.cursors.set_shown(is_shown)

    def ask_limits(self) -> LimitsDialog:
        dialog = LimitsDialog(self, self.panels[min(self._pointed, len(self.panels) - 1)])
        dialog.open()
        return dialog

    def _read_out(self, position: QPointF) -> None:
        text = ""
        for index, panel in enumerate(self.panels):
            if panel.view.sceneBoundingRect().contains(position) and panel.figure.drawn:
                point = panel.view.mapSceneToView(position)
                x, y, self._pointed = panel.shown(point.x(), 0), panel.shown(point.y(), 1), index
                text = f"{panel.figure.x_label}  {x:.5g}      {panel.figure.y_label}  {y:.4g}"
        QApplication.sendEvent(self, QStatusTipEvent(text))

    def _pressed(self, event: Any) -> None:
        if event.double() and not event.isAccepted():
            self.view_all()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu.popup(event.globalPos())

    def resizeEvent(self, event: object) -> None:
        self._share_height()
        self._corner.move(self.width() - self._corner.width() - 2, 2)
