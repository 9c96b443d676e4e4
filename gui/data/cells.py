"""A file's cells, as the import dialogs show them."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from gui.theme import theme

MOST_COLUMNS = 200


class CellTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(21)

    def show_cells(
        self, rows: Sequence[Sequence[str]], captions: Callable[[int], str], kind: Callable[[int, int], str]
    ) -> None:
        """`kind` says of a row and column whether it is a "header", an "axis", "unused", or anything else."""
        width, colours = min(max(map(len, rows), default=0), MOST_COLUMNS), theme.colours
        self.clearSpans()
        self.setRowCount(len(rows))
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([captions(column) for column in range(width)])
        for column in range(width):
            self.setColumnWidth(column, max(self.columnWidth(column), self.horizontalHeader().sectionSizeHint(column)))
        backgrounds = {"header": colours.warning_surface, "axis": colours.window}
        for row, texts in enumerate(rows):
            for column in range(width):
                item, use = QTableWidgetItem(texts[column] if column < len(texts) else ""), kind(row, column)
                item.setBackground(QColor(backgrounds.get(use, colours.surface)))
                item.setForeground(QColor(colours.quiet if use == "unused" else colours.text))
                self.setItem(row, column, item)
            if width > 1 and not any(texts[1:]) and kind(row, 0) == "unused":
                self.setSpan(row, 0, 1, width)
