"""A list of runs, each with a line about its state."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from gui.theme import theme
from gui.widgets.display import display
from gui.widgets.text import tip

HEIGHT = 38


@dataclass(frozen=True)
class Entry:
    """`tone` is the theme colour of the `state`: "quiet", "warning" or "error". A `heading` stands over its runs."""

    key: Hashable
    name: str
    state: str
    tone: str = "quiet"
    heading: bool = False


class RunList(QListWidget):
    chosen = Signal(object)  # a key

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._names: list[str] = []
        self.setItemDelegate(_TwoLines(self))
        self.setUniformItemSizes(True)
        self.setMinimumHeight(2 * HEIGHT + 4)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._row_changed)

    def _row_changed(self, row: int) -> None:
        if row >= 0:
            self.chosen.emit(self.entries[row].key)

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * HEIGHT + 4)

    def show_entries(self, entries: Sequence[Entry], current: Hashable) -> None:
        keys = [entry.key for entry in entries]
        with QSignalBlocker(self):
            if (names := [display.named(entry.name) for entry in entries]) != self._names:
                self._names = names
                self.clear()
                self.addItems(names)
                for row, name in enumerate(names):
                    self.item(row).setToolTip(tip(name))
            self.entries = list(entries)
            if current in keys and self.currentRow() != keys.index(current):
                self.setCurrentRow(keys.index(current), QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.viewport().update()


class _TwoLines(QStyledItemDelegate):
    def __init__(self, runs: RunList) -> None:
        super().__init__(runs)
        self._runs = runs

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(100, HEIGHT)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        entry, colours = self._runs.entries[index.row()], theme.colours
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(colours.selection))
        elif entry.heading:
            painter.fillRect(option.rect, QColor(colours.window))
        name = self._runs.item(index.row()).text()
        area = option.rect.adjusted(6 if entry.heading else 16, 3, -6, -3)
        for text, colour, edge, cut in (
            (name, colours.text, Qt.AlignmentFlag.AlignTop, Qt.TextElideMode.ElideMiddle),
            (entry.state, getattr(colours, entry.tone), Qt.AlignmentFlag.AlignBottom, Qt.TextElideMode.ElideRight),
        ):
            font = QFont(option.font)
            font.setWeight(QFont.Weight.DemiBold if entry.heading and text is name else QFont.Weight.Normal)
            painter.setFont(font)
            painter.setPen(QColor(colour))
            painter.drawText(area, edge, painter.fontMetrics().elidedText(text, cut, area.width()))
