"""A result table on screen. It copies into Excel."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from analysis.report.full_scale import table_at
from analysis.report.table import Table
from gui.theme import theme
from gui.widgets.display import display
from gui.widgets.form import Choice
from gui.widgets.layout import boxed, clear, column
from gui.widgets.text import label, tip

Index = QModelIndex | QPersistentModelIndex
ROW_HEIGHT = 22
MOST_TABLES = 6
NARROWEST_NAME = 130  # pixels
MOST_MEASURED = 150  # rows
Role = Qt.ItemDataRole
_ANSWERED = frozenset(map(int, (Role.DisplayRole, Role.ToolTipRole, Role.TextAlignmentRole, Role.BackgroundRole)))


def _on_two_lines(text: str) -> str:
    """A long heading, broken at the space nearest its middle."""
    spaces = [index for index, letter in enumerate(text) if letter == " " and len(text) > 14]
    at = min(spaces, key=lambda index: abs(index - len(text) / 2), default=None)
    return text if at is None else f"{text[:at]}\n{text[at + 1 :]}"


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget, symbols: Mapping[str, str]) -> None:
        super().__init__(parent)
        self.symbols = symbols
        self.table = Table("", (), ())
        self._alignments: list[Qt.AlignmentFlag] = []

    def reset(self, table: Table) -> None:
        self.beginResetModel()
        self.table = table
        flag = Qt.AlignmentFlag
        sides = (flag.AlignLeft if table.is_text(c) else flag.AlignRight for c in range(len(table.columns)))
        self._alignments = [side | flag.AlignVCenter for side in sides]
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.table.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ANSWERED:
            return None
        if role == Role.TextAlignmentRole:
            return self._alignments[index.column()]
        if role == Role.BackgroundRole:
            grade = self.table.grades.get((index.row(), index.column()))
            return QColor(theme.colours.grades[grade]) if grade else None
        row, heading = self.table.rows[index.row()], self.table.columns[index.column()]
        text = heading.text(row[index.column()])
        if role == Role.DisplayRole:
            return f" {text} "
        return tip(text if len(text) > 20 else self.symbols.get(str(row[0])) or heading.tip or text)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.table.columns):
            return None
        heading = self.table.columns[section]
        if role == Role.DisplayRole:
            return f"{heading.group}\n{heading.heading}" if heading.group else _on_two_lines(heading.heading)
        if role == Role.TextAlignmentRole:
            return self._alignments[section]
        return tip(heading.tip) if role == Role.ToolTipRole else None


class TableView(QTableView):
    """With `most_rows`, it is as tall as its rows up to that many. `symbols` explains rows by their first cell."""

    def __init__(self, most_rows: int | None = None, symbols: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self._most_rows = most_rows
        self._widths: list[int] = []
        self._model = _Model(self, symbols or {})
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        copy = QAction("Copy for Excel", self)
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self._source = self.table
        display.changed.connect(self._rescale)

    def _rescale(self) -> None:
        self.show_table(self._source)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        self._source, table = table, table_at(table, display.scaling)
        if table != self.table:
            self._model.reset(table)
            self.horizontalHeader().setStretchLastSection(bool(table.columns) and table.is_text(-1))
            self._fit_columns()
            self._fit_height()

    def _fit_columns(self) -> None:
        """From the text itself: Qt would ask the model seven things of every cell."""
        self.ensurePolished()
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        sample = self.table.rows[:: 1 + len(self.table.rows) // MOST_MEASURED]
        self._widths = []
        for index, heading in enumerate(self.table.columns):
            longest = sorted((f" {heading.text(row[index])} " for row in sample), key=len)[-3:]
            width = max(map(metrics.horizontalAdvance, longest), default=0) + 9
            self._widths.append(max(width, header.sectionSizeHint(index)))
        self._share_width()

    def _share_width(self) -> None:
        """Long names give way before numbers are pushed out of sight. The tooltip has them whole."""
        excess = sum(self._widths) - self.viewport().width()
        spare = [max(width - NARROWEST_NAME, 0) * self.table.is_text(n) for n, width in enumerate(self._widths)]
        share = excess / sum(spare) if 0 < excess <= sum(spare) else 0  # if it must scroll anyway, they stay whole
        for index, width in enumerate(self._widths):
            self.setColumnWidth(index, width - math.ceil(share * spare[index]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._share_width()

    def _fit_height(self) -> None:
        if self._most_rows:
            bar = self.horizontalScrollBar()
            rows = min(len(self.table.rows), self._most_rows) * ROW_HEIGHT
            extra = bar.sizeHint().height() if bar.maximum() else 0
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + extra + 2 * self.frameWidth())

    def selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def copy(self) -> None:
        """The selected rows, or all of them."""
        rows = self.selected_rows() or list(range(len(self.table.rows)))
        QGuiApplication.clipboard().setText(self.table.as_tabbed(rows, QLocale.system().decimalPoint()))


class TableStack(QWidget):
    """Tables one under another, each with its title and note."""

    def __init__(self, symbols: Mapping[str, str] | None = None, most_rows: int = 12) -> None:
        super().__init__()
        self._symbols, self._most_rows = symbols, most_rows
        self._layout = column(self, spacing=4)
        self.tables: list[Table] = []
        self._scaling = display.scaling

    def show_tables(self, tables: Iterable[Table | None]) -> None:
        wanted = [table for table in tables if table]
        if (wanted, display.scaling) == (self.tables, self._scaling):
            return
        self.tables, self._scaling = wanted, display.scaling
        clear(self._layout)
        if len(wanted) > MOST_TABLES:
            self._layout.addWidget(self._chooser(wanted))
            self._page = column(None, spacing=4)
            self._layout.addWidget(boxed(self._page))
            self._add(wanted[:1], self._page)
        else:
            self._add(wanted, self._layout)

    def _chooser(self, tables: list[Table]) -> Choice:
        """Of many tables, one shows at a time."""
        choice = Choice([(table.title, table) for table in tables])
        choice.edited.connect(lambda: self._add([choice.value()], self._page))
        return choice

    def _add(self, tables: list[Table], layout: QVBoxLayout) -> None:
        clear(layout)
        for table in tables:
            title = label(display.named(table.title), "section", wrap=True)
            view = TableView(self._most_rows, self._symbols)
            title.setContentsMargins(0, 6, 0, 0)
            layout.addWidget(title)
            layout.addWidget(view)
            view.show_table(table)
            if table.note:
                layout.addWidget(label(table.note, "quiet", wrap=True))
