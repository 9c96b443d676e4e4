"""Seeing and correcting which cells of an RAO sheet are which curves."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError, Failure
from analysis.core.wording import count
from analysis.project.loading import try_mapping
from analysis.project.model import Raos
from analysis.readers.raos.sheets.context import context_of, table_rows
from analysis.readers.raos.sheets.files import sheet_for
from analysis.readers.raos.sheets.labels import Tags
from analysis.readers.raos.sheets.mapping import ColumnMap, Mapping, TableMap, load_mapping, save_mapping
from analysis.readers.raos.sheets.recognise import table_in_range
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import as_text
from analysis.readers.tables.workbook import column_letters
from analysis.report.benchmark.figures import curves_figure
from analysis.report.benchmark.tables import curves_table
from gui.background.jobs import Jobs
from gui.data.cells import CellTable
from gui.data.mapping_forms import ColumnForm, TagsForm, table_form
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.widgets import dialogs
from gui.widgets.form import Choice, Form
from gui.widgets.layout import boxed, button, column, row, scrolled, split
from gui.widgets.notes import NoteList
from gui.widgets.table_view import TableView
from gui.widgets.text import label

MOST_ROWS = 400


class MappingDialog(QDialog):
    """When it is accepted, `raos` is the file as the user had it read."""

    def __init__(self, parent: QWidget, jobs: Jobs, given: Raos) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"RAO mapping: {given.file.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1240, 660)
        self._jobs, self._given = jobs, given
        self.raos: Raos | None = None
        self.mapping: Mapping = ()
        self._column = 0

        self.tables = Choice()
        self.tables.edited.connect(self._show_table)
        self.table_form, self.column_form = table_form(self._set_table), ColumnForm(self._set_column)
        self.table_tags = TagsForm(lambda tags: self._set_table(replace(self._table, tags=tags)))
        self.column_tags = TagsForm(
            lambda tags: self._set_column(replace(self._table.columns[self._column], tags=tags))
        )
        Form.align(self.table_form, self.table_tags, self.column_form, self.column_tags)
        self.column_title = label(role="quiet", wrap=True)
        self.pages = QTabWidget()
        whole = column(None, self.table_form, label("For all its curves", "section"), self.table_tags, None, margin=4)
        self.pages.addTab(scrolled(whole), "Table")
        self.pages.addTab(
            scrolled(column(None, self.column_title, self.column_form, self.column_tags, None, margin=4)), "Column"
        )

        self.cells = CellTable()
        self.cells.cellClicked.connect(self.choose_cell)
        self.range_button = button("Use the selected cells as the table", self._use_range)
        self.curves, self.plot, self.notes = TableView(), Plot(), NoteList()
        self.curves.selectionModel().selectionChanged.connect(self._plot)
        self.accept_button = button("Use these curves", self.accept, primary=True)
        hint = row(
            None,
            label("Click a column to correct it, or select a range with its headers.", "quiet"),
            None,
            self.range_button,
        )
        found = QTabWidget()
        found.addTab(self.curves, "Curves")
        found.addTab(scrolled(column(None, self.notes, None, margin=4)), "Notes")
        self._found = found
        right = split(
            (boxed(column(None, hint, self.cells)), 55), (split((found, 62), (self.plot, 38)), 45), vertical=True
        )
        buttons = row(None, button("Load mapping…", self._load), button("Save mapping…", self._save), None)
        buttons.addWidget(button("Cancel", self.reject))
        buttons.addWidget(self.accept_button)
        body = split((boxed(column(None, self.tables, self.pages)), 25), (right, 75))
        column(self, body, buttons, spacing=10, margin=10).setStretch(0, 1)
        self.finished.connect(lambda: jobs.drop(id(self)))
        self._start(given.mapping)

    @property
    def _table(self) -> TableMap:
        return self.mapping[self.tables.currentIndex()]

    @property
    def _sheet(self) -> Sheet:
        return sheet_for(self._given.sheets, self._table) or Sheet("", ())

    def _start(self, mapping: Mapping) -> None:
        """A sheet in which nothing was recognised gets an unused table, so that a range can be picked in it."""
        sheets = self._given.sheets
        bare = (sheet for sheet in sheets if all(sheet_for(sheets, table) is not sheet for table in mapping))
        self._change((*mapping, *(TableMap(sheet=sheet.name, used=False) for sheet in bare)))

    def _change(self, mapping: Mapping) -> None:
        self.mapping, index = mapping, min(max(self.tables.currentIndex(), 0), len(mapping) - 1)
        titles = [
            f"Table {n}: {table.sheet or 'text'}, from row {table.first_row}" for n, table in enumerate(mapping, 1)
        ]
        self.tables.set_options([(title, number) for number, title in enumerate(titles)])
        self.tables.setCurrentIndex(index)
        self._show_table()
        self.accept_button.setEnabled(False)
        self._jobs.submit(
            id(self), "Reading", partial(try_mapping, self._given, mapping), self._show_curves, urgent=True
        )

    def _set_table(self, table: TableMap) -> None:
        self._change(
            tuple(table if index == self.tables.currentIndex() else each for index, each in enumerate(self.mapping))
        )

    def _set_column(self, changed: ColumnMap) -> None:
        columns = tuple(changed if index == self._column else each for index, each in enumerate(self._table.columns))
        self._set_table(replace(self._table, columns=columns))

    def _show_table(self) -> None:
        table, sheet = self._table, self._sheet
        rows = table_rows(sheet, table) if table.columns else range(0)
        roles = dict(enumerate(column.role for column in table.columns))

        def kind(row: int, column: int) -> str:
            row, column = (column, row) if table.transposed else (row, column)
            if (
                roles.get(column, "ignore") == "ignore"
                or not table.used
                or not (row in rows or row + 1 in table.header_rows)
            ):
                return "unused"
            return "header" if row not in rows else "axis" if roles[column] == "abscissa" else "value"

        def caption(column: int) -> str:
            role = "" if table.transposed else roles.get(column, "ignore").replace("ignore", "–")
            return f"{column_letters(column)}: {role}" if role else column_letters(column)

        texts = [
            [f"{cell:.6g}" if isinstance(cell, float) else as_text(cell) for cell in row]
            for row in sheet.rows[:MOST_ROWS]
        ]
        with QSignalBlocker(self.cells):
            self.cells.show_cells(texts, caption, kind)
        self.table_form.show_settings(table)
        self.table_tags.show_tags(table.tags, self._context())
        self._show_column()

    def _context(self) -> Tags:
        return context_of(self._sheet, self._table, self._given.file.name).tags if self._table.columns else Tags()

    def _show_column(self) -> None:
        columns = self._table.columns
        self.pages.setTabEnabled(1, self._column < len(columns))
        if self._column < len(columns):
            chosen = columns[self._column]
            self.column_title.setText(chosen.header or "No header")
            self.column_form.show_column(chosen)
            self.column_tags.setVisible(
                chosen.role in ("amplitude", "phase", "real part", "imaginary part", "uncertainty")
            )
            self.column_tags.show_tags(chosen.tags, self._table.tags.over(self._context()))

    def choose_cell(self, row: int, column: int) -> None:
        self._column = row if self._table.transposed else column
        self._show_column()
        self.pages.setCurrentIndex(int(self.pages.isTabEnabled(1)))

    def _use_range(self) -> None:
        """It replaces the table on show, unless it lies clear of it: then it is one more."""
        for chosen in self.cells.selectedRanges()[:1]:
            rows, columns = (
                range(chosen.topRow(), chosen.bottomRow() + 1),
                range(chosen.leftColumn(), chosen.rightColumn() + 1),
            )
            try:
                table, old = table_in_range(self._sheet, rows, columns), self._table
            except BasinlabError as error:
                dialogs.tell(self, "That range is no table", str(error))
                return
            if old.columns and not old.transposed and not set(rows) & set(table_rows(self._sheet, old)):
                self._change((*self.mapping, table))
                self.tables.setCurrentIndex(len(self.mapping) - 1)
                self._show_table()
            else:
                self._set_table(replace(table, tags=old.tags))

    def _show_curves(self, outcome: Raos | Failure) -> None:
        self.raos = outcome if isinstance(outcome, Raos) else None
        self.accept_button.setEnabled(self.raos is not None)
        if isinstance(outcome, Failure):
            self.notes.show_notes([outcome.reason])
        else:
            self.notes.show_notes((), outcome.file.warnings, outcome.file.assumptions)
        self._found.setCurrentIndex(int(self.raos is None))
        self._found.setTabText(
            1,
            f"Notes: {count(len(warnings), 'warning')}"
            if self.raos and (warnings := self.raos.file.warnings)
            else "Notes",
        )
        self.curves.show_table(curves_table(self._curves, ""))
        self._plot()

    @property
    def _curves(self) -> tuple[Curve, ...]:
        return self.raos.file.curves if self.raos else ()

    def _plot(self) -> None:
        self.plot.draw(curves_figure(self._curves, self.curves.selected_rows()) if self._curves else BLANK)

    def _load(self) -> None:
        for path in dialogs.ask_file(self, "Load mapping", "Mapping (*.json)"):
            with dialogs.telling(self, "The mapping was not loaded"):
                self._start(load_mapping(path))

    def _save(self) -> None:
        if path := dialogs.ask_save_path(
            self, "Save mapping", f"{Path(self._given.file.name).stem}-mapping.json", "Mapping"
        ):
            with dialogs.telling(self, "The mapping was not saved"):
                save_mapping(path, tuple(table for table in self.mapping if table.columns))
