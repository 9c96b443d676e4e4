"""Conditions with their runs, to tick in and out and to regroup."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from analysis.project.model import Run
from gui.widgets.display import display
from gui.widgets.text import tip

KEYS = Qt.ItemDataRole.UserRole


class RunTree(QTreeWidget):
    chosen = Signal(int)  # a run
    ticked = Signal(int, bool)
    grouped = Signal(list, str)  # runs, and the condition that they are to be in

    def __init__(self) -> None:
        super().__init__()
        self._shape: list[tuple[str, list[tuple[int, str]]]] = []
        self.items_by_key: dict[int, QTreeWidgetItem] = {}
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setDragDropMode(QTreeWidget.DragDropMode.InternalMove)
        self.setExpandsOnDoubleClick(False)
        self.currentItemChanged.connect(self._current_changed)
        self.itemChanged.connect(self._edited)

    def sizeHint(self) -> QSize:
        return QSize(200, 100)

    def show_conditions(self, conditions: Mapping[str, Sequence[Run]], current: int) -> None:
        shape = [(display.named(name), [(run.key, run.name) for run in runs]) for name, runs in conditions.items()]
        with QSignalBlocker(self):
            if shape != self._shape:
                self._shape = shape
                self._rebuild()
            for run in (run for runs in conditions.values() for run in runs):
                state = Qt.CheckState.Checked if run.included else Qt.CheckState.Unchecked
                self.items_by_key[run.key].setCheckState(0, state)
            if (item := self.currentItem()) is None or current not in item.data(0, KEYS):
                self.setCurrentItem(self.items_by_key[current])

    def _rebuild(self) -> None:
        self.clear()
        self.items_by_key = {}
        flag, bold = Qt.ItemFlag, self.font()
        bold.setBold(True)
        for name, runs in self._shape:
            parent = QTreeWidgetItem(self, [name])
            parent.setFlags(flag.ItemIsEnabled | flag.ItemIsSelectable | flag.ItemIsEditable | flag.ItemIsDropEnabled)
            parent.setData(0, KEYS, [key for key, _ in runs])
            parent.setFont(0, bold)
            parent.setToolTip(0, "Double-click to rename. Drag runs here to add them.")
            for key, run_name in runs:
                item = self.items_by_key[key] = QTreeWidgetItem(parent, [run_name])
                item.setData(0, KEYS, [key])
                item.setToolTip(0, tip(run_name))
        self.expandAll()

    def selected_keys(self) -> list[int]:
        return [key for item in self.selectedItems() for key in item.data(0, KEYS)]

    def _current_changed(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.chosen.emit(item.data(0, KEYS)[0])

    def _edited(self, item: QTreeWidgetItem) -> None:
        keys = item.data(0, KEYS)
        if item.parent() is not None:
            self.ticked.emit(keys[0], item.checkState(0) == Qt.CheckState.Checked)
        elif name := item.text(0).strip():
            self.grouped.emit(keys, name)
        else:
            item.setText(0, self._shape[self.indexOfTopLevelItem(item)][0])

    def dropEvent(self, event: QDropEvent) -> None:
        if target := self.itemAt(event.position().toPoint()):
            self.grouped.emit(self.selected_keys(), (target.parent() or target).text(0))
        event.setDropAction(Qt.DropAction.IgnoreAction)  # the project moves the runs, not the tree
