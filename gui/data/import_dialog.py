"""Correcting how a table is read, with a live preview."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from analysis.core.record import Record
from analysis.decay.find.channel import rank
from analysis.project.model import Data
from analysis.readers import ImportOptions
from analysis.readers.preview import Preview, preview
from analysis.readers.registry import Source
from analysis.readers.tables.decoding import CODE_PAGES
from analysis.report.records import channel_figure
from gui.background.jobs import Jobs
from gui.data.cells import MOST_COLUMNS, CellTable
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.widgets.form import Choice, Form, NumberField
from gui.widgets.layout import boxed, button, column, row, scrolled, split
from gui.widgets.notes import NoteList
from gui.widgets.text import label


class ImportDialog(QDialog):
    """When it is accepted, `data` is the record as the user had it read."""

    holds_raos = Signal()

    def __init__(self, parent: QWidget, jobs: Jobs, source: Source, options: ImportOptions) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import settings: {source.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1060, 620)
        self._jobs, self._source = jobs, source
        self._preview: Preview | None = None
        self.data: Data | None = None
        self.form = Form(self._change, is_scaled=False)
        sheets = [grid.name for grid in source.grids if grid.name and len(grid)]
        if sheets:
            options = replace(options, sheet=options.sheet or sheets[0])
            self.form.add("Sheet", "Each sheet is a record", sheet=Choice([(name, name) for name in sheets]))
        self.form.add(
            "Header row", "The row of column names. Clicking a row's number sets it too.", header_row=Choice()
        )
        self.form.add("Time column", "The column that holds time", time_column=Choice())
        self.form.add("Sample rate [Hz]", "Replaces the file's own time", sample_rate=NumberField("from time"))
        if source.grids and not source.grids[0].name:
            pages = [("Automatic", None), ("UTF-8", "utf-8"), *((title, codec) for codec, title in CODE_PAGES.items())]
            self.form.add("Encoding", "Choose another if names come out garbled", encoding=Choice(pages))
        self.unit_fields: dict[str, QLineEdit] = {}
        self._units = QFormLayout()
        self._units.setVerticalSpacing(4)
        self.cells = CellTable()
        self.cells.verticalHeader().sectionClicked.connect(
            lambda n: self._change(replace(self.options, header_row=n + 1))
        )
        self.cells.currentCellChanged.connect(self._plot)
        self.plot = Plot(timeline=True)
        self.notes = NoteList()
        self.accept_button = button("Use these settings", self.accept, primary=True)
        left = column(None, self.form, label("Units", "section"), scrolled(column(None, self._units, None)))
        below = split((self.plot, 60), (scrolled(column(None, self.notes, None)), 40))
        right = split((self.cells, 55), (below, 45), vertical=True)
        reset = button("Back to automatic", lambda: self._change(ImportOptions(sheet=self.options.sheet)))
        buttons = row(
            None,
            reset,
            button("It holds RAOs…", self._read_as_raos),
            None,
            button("Cancel", self.reject),
            self.accept_button,
        )
        column(self, split((boxed(left), 27), (right, 73)), buttons, spacing=10, margin=10).setStretch(0, 1)
        self.finished.connect(lambda: jobs.drop(id(self)))
        self._change(options)

    def _change(self, options: ImportOptions) -> None:
        self.options = options
        self.form.show_settings(options)
        self.accept_button.setEnabled(False)
        self._jobs.submit(id(self), "Reading", partial(preview, self._source, options), self._show, urgent=True)

    def _show(self, shown: Preview) -> None:
        self._preview = shown
        outcome = shown.outcome
        self.data = Data(outcome, self.options) if isinstance(outcome, Record) else None
        self.accept_button.setEnabled(self.data is not None)
        if isinstance(outcome, Record):
            self.notes.show_notes((), outcome.warnings, outcome.assumptions)
        else:
            self.notes.show_notes([str(outcome)])
        automatic = [("Automatic", None), ("None", 0)]
        above = shown.rows[: (shown.first_row or len(shown.rows)) + 1]
        self.form.offer("header_row", automatic + [(f"{n}: {' '.join(r)[:40]}", n) for n, r in enumerate(above, 1)])
        self.form.offer("time_column", automatic + [(f"{c + 1}: {h.name}", c + 1) for c, h in shown.headings.items()])
        self.form.show_settings(self.options)
        self._show_units(shown)
        self._show_cells(shown)
        self._plot()

    def _show_units(self, shown: Preview) -> None:
        headings = list(shown.headings.values())[:MOST_COLUMNS]
        if [heading.name for heading in headings] != list(self.unit_fields):
            while self._units.rowCount():
                self._units.removeRow(0)
            self.unit_fields = {heading.name: QLineEdit(placeholderText="none") for heading in headings}
            for name, field in self.unit_fields.items():
                field.editingFinished.connect(partial(self._set_unit, name))
                self._units.addRow(label(self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 130)), field)
        for heading in headings:
            if not self.unit_fields[heading.name].isModified():
                self.unit_fields[heading.name].setText(heading.unit)

    def _set_unit(self, name: str) -> None:
        field = self.unit_fields.get(name)
        if field is not None and field.isModified():
            field.setModified(False)
            self._change(replace(self.options, units=tuple((dict(self.options.units) | {name: field.text()}).items())))

    def _show_cells(self, shown: Preview) -> None:
        def kind(row: int, column: int) -> str:
            if row in shown.header_rows:
                return "header"
            if shown.first_row is None or row < shown.first_row:
                return "unused"
            return "axis" if column == shown.time_column else "value"

        self.cells.show_cells(shown.rows, lambda c: f"{c + 1}{' (time)' * (c == shown.time_column)}", kind)

    def _read_as_raos(self) -> None:
        self.holds_raos.emit()
        self.reject()

    def _plot(self) -> None:
        """The channel of the selected column, or the likeliest."""
        if self._preview is None or self.data is None:
            self.plot.draw(BLANK)
            return
        heading, record = self._preview.headings.get(self.cells.currentColumn()), self.data.raw
        channel = next(
            (c for c in record.channels if heading and c.name == heading.name), min(record.channels, key=rank)
        )
        self.plot.draw(channel_figure(channel, channel))
