"""Records, their channels, their conditioning, and the model's particulars."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut

from analysis.core.conditioning import Conditioning
from analysis.core.errors import Failure
from analysis.core.record import Record
from analysis.core.wording import count
from analysis.decay.channel import rank
from analysis.project.model import Run, Unread
from analysis.project.tasks import conditioned
from analysis.readers import ImportOptions
from analysis.readers.registry import Source, open_source
from analysis.report.figure import cycled
from analysis.report.records import channel_figure, channels_table
from analysis.report.table import Table
from gui.data.forms import conditioning_form, particulars_form
from gui.data.import_dialog import ImportDialog
from gui.jobs import Derived
from gui.store import Store
from gui.widgets.layout import boxed, button, column, row, scrolled, split, three_panes
from gui.widgets.panel import BLANK
from gui.widgets.plot import Plot
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableView
from gui.widgets.text import NoteList, label

PLOT_HEIGHT = 105
FIRST_PLOTTED = 3
MOST_PLOTTED = 24


class DataTab(Tab):
    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop tank records here",
            "Files or whole folders: delimited text (CSV, TSV, DAT, TXT) and Excel workbooks.",
        )
        self._unread: Path | None = None  # selected in place of a run
        self._plotted: list[str] = []
        self.records: Derived[int, Record | Failure] = Derived(store.jobs, conditioned)
        self.records.ready.connect(self.refresh)
        store.unreadable.connect(self._show_unread)

        self.runs = RunList()
        self.runs.setSelectionMode(RunList.SelectionMode.ExtendedSelection)
        self.runs.chosen.connect(self._choose)
        self.runs.doubleClicked.connect(self.correct_import)
        QShortcut(QKeySequence.StandardKey.Delete, self.runs, self.remove, context=Qt.ShortcutContext.WidgetShortcut)
        self.conditioning = conditioning_form(self._condition)
        self.apply_to_all = button("Condition all records alike", self._condition_all)
        buttons = row(None, button("Import settings…", self.correct_import), button("Remove", self.remove))
        left = column(None, label("Records", "section"), self.runs, buttons, label("Conditioning", "section"))
        left.addWidget(self.conditioning)
        left.addWidget(self.apply_to_all)
        left.setStretchFactor(self.runs, 1)

        self.channels = TableView()
        self.channels.setSelectionMode(TableView.SelectionMode.MultiSelection)
        self.channels.selectionModel().selectionChanged.connect(self._pick_channels)
        self.plot = Plot(timeline=True)
        heading = row(None, label("Channels", "section"), label("click to plot or hide", "quiet"), None)
        middle = split(
            (boxed(column(None, heading, self.channels)), 32), (scrolled(column(None, self.plot)), 68), vertical=True
        )

        self.particulars = particulars_form(lambda given: store.edit(replace(store.project, particulars=given)))
        self.notes = NoteList()
        right = column(None, label("Model particulars", "section"), self.particulars, self.notes, None, spacing=8)
        self.set_content(three_panes(boxed(left), middle, scrolled(right)))

    def has_content(self) -> bool:
        return bool(self.store.project.runs or self.store.project.unread)

    @property
    def _selected(self) -> Run | Unread | None:
        project = self.store.project
        unread = next((file for file in project.unread if file.path == self._unread), None)
        return unread or self.store.current or next(iter(project.unread), None)

    def redraw(self) -> None:
        project, selected = self.store.project, self._selected
        entries = [Entry(run.key, run.name, *_state(run)) for run in project.runs]
        entries += [Entry(file.path, file.failure.source, "not read", "error") for file in project.unread]
        self.runs.show_entries(entries, selected.key if isinstance(selected, Run) else selected and selected.path)
        self.particulars.show_settings(project.particulars)
        self.conditioning.setEnabled(isinstance(selected, Run))
        self.apply_to_all.setEnabled(isinstance(selected, Run) and len(project.runs) > 1)
        if not isinstance(selected, Run):
            self.conditioning.show_settings(Conditioning())
            self._show_record(None, None)
            self.notes.show_notes([selected.failure.reason] if selected else [])
            return
        raw = selected.data.raw
        self.conditioning.show_settings(selected.data.conditioning)
        self.records.want({selected.key: (selected.data,)}, lambda _: f"Preparing {raw.name}", selected.key)
        if self.records.is_current(selected.key):
            record = self.records.latest(selected.key)
            self._show_record(record if isinstance(record, Record) else raw, raw)
            self.notes.show_notes([record.reason] if isinstance(record, Failure) else [], raw.warnings, raw.assumptions)

    def _show_record(self, record: Record | None, raw: Record | None) -> None:
        self._shown = record, raw
        names = [channel.name for channel in record.channels] if record else []
        if record and not set(names) & set(self._plotted):
            self._plotted = [channel.name for channel in sorted(record.channels, key=rank)[:FIRST_PLOTTED]]
        self.channels.show_table(channels_table(record) if record else Table("", (), ()))
        selection, flag = self.channels.selectionModel(), QItemSelectionModel.SelectionFlag
        with QSignalBlocker(selection):
            for index, name in enumerate(names):
                state = flag.Select if name in self._plotted else flag.Deselect
                selection.select(self.channels.model().index(index, 0), state | flag.Rows)
        self.channels.viewport().update()
        self._draw()

    def _pick_channels(self) -> None:
        self._plotted = [str(self.channels.table.rows[index][0]) for index in self.channels.selected_rows()]
        self._draw()

    def _draw(self) -> None:
        record, raw = self._shown
        pairs = enumerate(zip(record.channels, raw.channels, strict=True)) if record and raw else ()
        figures = [channel_figure(*pair, cycled(index)) for index, pair in pairs if pair[0].name in self._plotted]
        figures = figures[:MOST_PLOTTED] or [BLANK]
        self.plot.arrange([1] * len(figures))
        self.plot.setMinimumHeight(PLOT_HEIGHT * len(figures) + 40)
        self.plot.draw(*figures, subject=(raw, figures[0] is BLANK))

    def _choose(self, key: int | Path) -> None:
        self._unread = key if isinstance(key, Path) else None
        if isinstance(key, int):
            self.store.select(key)
        self.refresh()

    def _show_unread(self, file: Unread) -> None:
        self._choose(file.path)

    def _condition(self, steps: Conditioning) -> None:
        if isinstance(run := self._selected, Run):
            self.store.edit(self.store.project.with_run(run.conditioned(steps)))

    def _condition_all(self) -> None:
        if isinstance(chosen := self._selected, Run):
            project = self.store.project
            self.store.edit(
                replace(project, runs=tuple(run.conditioned(chosen.data.conditioning) for run in project.runs))
            )

    def remove(self) -> None:
        """Close the selected records. Their files are not touched."""
        keys = self.runs.selected_keys()
        runs, paths = (key for key in keys if isinstance(key, int)), (key for key in keys if isinstance(key, Path))
        self.store.edit(self.store.project.without(runs, paths))

    def correct_import(self) -> None:
        selected = self._selected
        if isinstance(selected, Run):
            path, options = (
                Path(selected.data.raw.path),
                replace(selected.data.options, sheet=selected.data.raw.sheet or None),
            )
        elif selected:
            path, options = selected.path, ImportOptions()
        else:
            return

        def ask(source: Source) -> None:
            dialog = ImportDialog(self, self.store.jobs, source, options)
            dialog.accepted.connect(lambda: self.store.add([dialog.data]) if dialog.data else None)
            dialog.open()

        self.store.jobs.submit("import", f"Reading {path.name}", partial(open_source, path), ask, urgent=True)


def _state(run: Run) -> tuple[str, str]:
    raw = run.data.raw
    first = raw.channels[0]
    parts = [count(len(raw.channels), "channel"), f"{first.sample_rate:.4g} Hz", f"{first.duration:.4g} s"]
    return " · ".join(parts), "warning" if raw.warnings else "quiet"
