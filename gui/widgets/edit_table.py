"""A table to type into, as into a spreadsheet: sorted, filtered, many cells at once, and from the clipboard."""

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QPalette
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from analysis.project.programme.matrix import Typed
from analysis.report.table import Table, Value
from gui.theme import theme
from gui.widgets.table_view import ROW_HEIGHT, Index, Role
from gui.widgets.text import tip

NARROWEST, WIDEST = 50, 250  # pixels
Feature = QStyleOptionViewItem.ViewItemFeature


@dataclass(frozen=True)
class Editable:
    """A table with a subject for each row and a key for each column. Cells are named by the two.

    `choices` are offered while typing. `tones` are theme colours. Rows of `ticks` have a box, and `locked` ones no
    editor.
    """

    table: Table
    subjects: Sequence[Hashable] = ()
    keys: Sequence[str] = ()
    editable: Collection[str] = ()
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    tones: Mapping[tuple[Hashable, str], str] = field(default_factory=dict)
    tips: Mapping[tuple[Hashable, str], str] = field(default_factory=dict)
    ticks: Mapping[Hashable, bool] = field(default_factory=dict)
    locked: Collection[Hashable] = ()

    def text(self, row: int, column: int) -> str:
        value = self.table.rows[row][column]
        return "" if value is None else self.table.columns[column].text(value)


class _Model(QAbstractTableModel):
    ticked = Signal(object, bool)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.content = Editable(Table("", (), ()))
        self.order: list[int] = []  # the content's rows that show
        self.is_text: list[bool] = []

    def cell(self, index: Index) -> tuple[Hashable, str]:
        return self.content.subjects[self.order[index.row()]], self.content.keys[index.column()]

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.order)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.content.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        (subject, key), flags = self.cell(index), Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if index.column() == 0 and subject in self.content.ticks:
            flags |= Qt.ItemFlag.ItemIsUserCheckable
        return (
            flags | Qt.ItemFlag.ItemIsEditable
            if key in self.content.editable and subject not in self.content.locked
            else flags
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return self.content.text(self.order[index.row()], index.column())
        if (
            role == Role.CheckStateRole
            and index.column() == 0
            and (subject := self.cell(index)[0]) in self.content.ticks
        ):
            return Qt.CheckState.Checked if self.content.ticks[subject] else Qt.CheckState.Unchecked
        return tip(self.content.tips.get(self.cell(index)) or self.data(index)) if role == Role.ToolTipRole else None

    def describe(self, option: Any, index: Index) -> None:
        """All that a cell's painting needs, at once. Asking for it role by role takes three times as long."""
        content, row, column = self.content, self.order[index.row()], index.column()
        subject = content.subjects[row]
        option.text, option.displayAlignment = content.text(row, column), self._alignment(column)
        option.features |= Feature.HasDisplay
        if tone := content.tones.get((subject, content.keys[column])):
            option.palette.setColor(QPalette.ColorRole.Text, QColor(getattr(theme.colours, tone)))
        if column == 0 and subject in content.ticks:
            option.features |= Feature.HasCheckIndicator
            option.checkState = Qt.CheckState.Checked if content.ticks[subject] else Qt.CheckState.Unchecked

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            self.ticked.emit(self.cell(index)[0], Qt.CheckState(value) == Qt.CheckState.Checked)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.content.keys):
            return None
        heading = self.content.table.columns[section]
        answers = {
            Role.DisplayRole: heading.heading,
            Role.ToolTipRole: tip(heading.tip),
            Role.TextAlignmentRole: self._alignment(section),
        }
        return answers.get(role)  # type: ignore[call-overload]

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        flag = Qt.AlignmentFlag
        return (flag.AlignLeft if self.is_text[column] else flag.AlignHCenter) | flag.AlignVCenter


class _Editor(QStyledItemDelegate):
    def __init__(self, view: "EditTable", model: _Model) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        self._model.describe(option, index)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        if choices := self._view.content.choices.get(self._view.content.keys[index.column()]):
            completer = QCompleter(list(choices), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            editor.setCompleter(completer)
            editor.setToolTip(tip(", ".join(choices)))
        return editor

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Text that was not touched is rounded, and must not replace the value."""
        if isinstance(editor, QLineEdit) and (editor.isModified() or editor.text() != index.data()):
            self._view.fill(editor.text(), index.column())


def _sort_key(value: Value) -> tuple[int, float, str]:
    return (
        (2, 0, "")
        if value is None
        else (0, value, "")
        if isinstance(value, int | float)
        else (1, 0, str(value).casefold())
    )


class EditTable(QTableView):
    typed = Signal(list)  # of Typed
    ticked = Signal(list, bool)  # subjects
    chosen = Signal()  # the selection changed

    def __init__(self, is_sortable: bool = False) -> None:
        super().__init__()
        self._model, self._filter = _Model(self), ""
        self._waiting: Editable | None = None  # for the editor to close
        self.setModel(self._model)
        self.setItemDelegate(_Editor(self, self._model))
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(is_sortable)
        header.sortIndicatorChanged.connect(lambda: self._arrange(self.content))
        self._model.ticked.connect(self._tick)
        self.selectionModel().selectionChanged.connect(self.chosen)

    @property
    def content(self) -> Editable:
        return self._model.content

    @property
    def subjects(self) -> list[Hashable]:
        """Those that show, in order."""
        return [self.content.subjects[row] for row in self._model.order]

    @property
    def current_subject(self) -> Hashable | None:
        return self._model.cell(self.currentIndex())[0] if self.currentIndex().isValid() else None

    def _selected(self) -> list[tuple[int, int]]:
        spans = self.selectionModel().selection()
        blocks = (spans.at(number) for number in range(spans.count()))
        return sorted(
            {(r, c) for b in blocks for r in range(b.top(), b.bottom() + 1) for c in range(b.left(), b.right() + 1)}
        )

    def selected_subjects(self) -> list[Any]:
        subjects = self.subjects
        return list(dict.fromkeys(subjects[row] for row, _ in self._selected()))

    def show_content(self, content: Editable) -> None:
        if self.state() == QTableView.State.EditingState:
            self._waiting = content
        elif content != self.content:
            self._arrange(content)

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if waiting := self._waiting:
            self._waiting = None
            self.show_content(waiting)

    def set_filter(self, text: str) -> None:
        self._filter = text
        self._arrange(self.content)

    def _order(self, content: Editable) -> list[int]:
        rows, header = list(range(len(content.subjects))), self.horizontalHeader()
        for word in self._filter.casefold().split():
            start = re.compile(rf"(?<![a-z]){re.escape(word)}")  # or "regular" would find the irregular runs
            rows = [
                row
                for row in rows
                if start.search(" ".join(content.text(row, c) for c in range(len(content.keys))).casefold())
            ]
        if 0 <= (column := header.sortIndicatorSection()) < len(content.keys):
            is_reversed = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            rows.sort(key=lambda row: _sort_key(content.table.rows[row][column]), reverse=is_reversed)
        return rows

    def _arrange(self, content: Editable) -> None:
        """The same cells stay selected, wherever they go."""
        model, old, order = self._model, self.subjects, self._order(content)
        is_same = (
            old == [content.subjects[row] for row in order] and content.table.columns == self.content.table.columns
        )
        selected, current, column = self._selected(), self.current_subject, self.currentIndex().column()
        with QSignalBlocker(self):
            if not is_same:
                model.beginResetModel()
            model.content, model.order = content, order
            model.is_text = [
                each.digits == 4 and not each.unit and content.table.is_text(c) and each.decimals is None
                for c, each in enumerate(content.table.columns)
            ]
            if not is_same:
                model.endResetModel()
                places, selection = {subject: row for row, subject in enumerate(self.subjects)}, QItemSelection()
                for index in (model.index(places[old[row]], own) for row, own in selected if old[row] in places):
                    selection.select(index, index)
                if current in places:
                    self.selectionModel().setCurrentIndex(
                        model.index(places[current], column), QItemSelectionModel.SelectionFlag.NoUpdate
                    )
                self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.Select)
        self._fit_columns()
        self.viewport().update()

    def _fit_columns(self) -> None:
        content, metrics = self.content, self.fontMetrics()
        sample = self._model.order[:: 1 + len(self._model.order) // 100]
        for column, heading in enumerate(content.table.columns):
            longest = max((content.text(row, column) for row in sample), key=len, default="")
            box = 24 * (column == 0 and bool(content.ticks))
            width = max(metrics.horizontalAdvance(longest) + box, metrics.horizontalAdvance(heading.heading)) + 16
            self.setColumnWidth(column, min(max(width, NARROWEST), WIDEST))
        self.horizontalHeader().setStretchLastSection(any(self._model.is_text[-1:]))

    def choose(self, subject: Hashable, key: str | None = None) -> None:
        if subject in (subjects := self.subjects) and (key or subject != self.current_subject):
            index = self._model.index(subjects.index(subject), list(self.content.keys).index(key) if key else 0)
            with QSignalBlocker(self):
                self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _tick(self, subject: Hashable, is_ticked: bool) -> None:
        selected = [each for each in self.selected_subjects() if each in self.content.ticks]
        self.ticked.emit(selected if subject in selected else [subject], is_ticked)

    def _send(self, cells: Mapping[tuple[int, int], str]) -> None:
        indexes = ((self._model.index(*place), text) for place, text in cells.items())
        open_to = (
            (i, text) for i, text in indexes if i.isValid() and self._model.flags(i) & Qt.ItemFlag.ItemIsEditable
        )
        if typed := [Typed(*self._model.cell(index), text) for index, text in open_to]:
            self.typed.emit(typed)

    def fill(self, text: str, column: int) -> None:
        """Into that column of every selected row."""
        rows = {row for row, _ in self._selected()} | {self.currentIndex().row()}
        self._send({(row, column): text for row in sorted(rows)})

    def paste(self) -> None:
        """A block goes in from the first selected cell; a single value goes into all of them."""
        lines = [line.split("\t") for line in QGuiApplication.clipboard().text().removesuffix("\n").splitlines()]
        if not lines or not (selected := self._selected()):
            return
        top, left = selected[0]
        block = {(top + r, left + c): text for r, line in enumerate(lines) for c, text in enumerate(line)}
        self._send(dict.fromkeys(selected, lines[0][0]) if len(block) == 1 else block)

    def copy(self) -> None:
        rows, columns = (sorted({place[axis] for place in self._selected()}) for axis in (0, 1))
        table = self.content.table
        part = Table(
            "",
            tuple(table.columns[c] for c in columns),
            tuple(tuple(table.rows[self._model.order[r]][c] for c in columns) for r in rows),
        )
        text = part.as_tabbed(list(range(len(rows))))
        QGuiApplication.clipboard().setText(text if len(columns) == len(table.columns) else text.partition("\n")[2])

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and event.matches(QKeySequence.StandardKey.Paste)
        ):
            event.accept()  # or the window would take it for RAOs
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._send(dict.fromkeys(self._selected(), ""))
        else:
            super().keyPressEvent(event)
