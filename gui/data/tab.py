"""Everything that is open, the conditioning of records, and the model's particulars."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget, QWidget

from analysis.core.conditioning import Conditioning
from analysis.core.curve import ScoreFile
from analysis.core.errors import Failure
from analysis.core.record import Record
from analysis.core.wording import count
from analysis.project.evaluation.tasks import conditioned
from analysis.project.model import Raos, Run, Unread
from analysis.readers import ImportOptions
from analysis.report.benchmark.figures import curves_figure
from analysis.report.benchmark.tables import curves_table, imported_scores_table
from gui.data import importing
from gui.data.forms import conditioning_form, particulars_form
from gui.following import Follower
from gui.jobs import Derived
from gui.store import Store
from gui.widgets.layout import boxed, button, column, row, scrolled, split, three_panes
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableView
from gui.widgets.text import NoteList, label, tip

Opened = Run | Raos | ScoreFile | Unread
Key = int | str | Path  # of a run, of an RAO or score file, of an unread file


class DataTab(Tab):
    raos_sent = Signal()

    def __init__(self, store: Store, follower: Follower) -> None:
        super().__init__(
            store,
            "Drop tank records or RAO sheets here",
            "Files or whole folders: text, workbooks, TDMS, MATLAB, HDF5, LabVIEW, and the RAO files of six solvers.",
        )
        self._other: Key | None = None  # selected in place of a run
        self.records: Derived[int, Record | Failure] = Derived(store.jobs, conditioned)
        self.records.ready.connect(self.refresh)
        store.opened.connect(self._choose)
        self._follower = follower
        follower.changed.connect(self.refresh)

    def content(self) -> QWidget:
        from gui.data.channels import ChannelsView
        from gui.widgets.plot import Plot

        self.runs = RunList()
        self.runs.setSelectionMode(RunList.SelectionMode.ExtendedSelection)
        self.runs.chosen.connect(self._choose)
        self.runs.doubleClicked.connect(self.correct_import)
        QShortcut(QKeySequence.StandardKey.Delete, self.runs, self.remove, context=Qt.ShortcutContext.WidgetShortcut)
        self.conditioning = conditioning_form(self._condition)
        self.apply_to_all = button("Condition all records alike", self._condition_all)
        self.rao_button = button("RAOs from runs in waves…", self._make_raos)
        self.import_button = button("Import settings…", self.correct_import)
        self._for_records = boxed(
            column(None, label("Conditioning", "section"), self.conditioning, self.apply_to_all, self.rao_button)
        )
        self.follow_button = button("Follow", lambda: self._follower.follow(self._path, self.follow_button.isChecked()))
        self.follow_button.setCheckable(True)
        self.follow_button.setToolTip(tip("Keep reading this text file while the acquisition system writes it"))
        buttons = row(None, self.import_button, button("Remove", self.remove))
        left = column(
            None, row(None, label("Files", "section"), None, self.follow_button), self.runs, buttons, self._for_records
        )
        left.setStretchFactor(self.runs, 1)

        self.channels = ChannelsView()
        self.curves, self.curve_plot, self.scores = TableView(), Plot(), TableView()
        self.curves.selectionModel().selectionChanged.connect(self._plot_curves)
        heading = row(None, label("Curves", "section"), label("select some to plot them", "quiet"), None)
        self._curves_view = split((boxed(column(None, heading, self.curves)), 45), (self.curve_plot, 55), vertical=True)
        self.middle = QStackedWidget()
        for page in (QWidget(), self.channels, self._curves_view, self.scores):
            self.middle.addWidget(page)

        self.particulars = particulars_form(
            lambda given: self.store.edit(replace(self.store.project, particulars=given))
        )
        self.notes, self.assumed = NoteList(), NoteList()
        right = column(
            None, self.notes, label("Model particulars", "section"), self.particulars, self.assumed, None, spacing=8
        )
        return three_panes(boxed(left), self.middle, scrolled(right))

    @property
    def _opened(self) -> dict[Key, Opened]:
        project = self.store.project
        opened: dict[Key, Opened] = {run.key: run for run in project.runs}
        opened |= {each.file.name: each for each in project.raos}
        opened |= {file.name: file for file in project.score_files}
        return opened | {file.path: file for file in project.unread}

    @property
    def _key(self) -> Key:
        opened, current = self._opened, self.store.current
        return (
            self._other
            if self._other is not None and self._other in opened
            else current.key
            if current
            else next(iter(opened))
        )

    @property
    def _selected(self) -> Opened:
        return self._opened[self._key]

    @property
    def _path(self) -> Path:
        item = self._selected
        return Path((item.data.raw if isinstance(item, Run) else item.file if isinstance(item, Raos) else item).path)

    def has_content(self) -> bool:
        return bool(self._opened)

    def redraw(self) -> None:
        project, selected = self.store.project, self._selected
        self.runs.show_entries([_entry(key, item) for key, item in self._opened.items()], self._key)
        self.particulars.show_settings(project.particulars)
        self._for_records.setVisible(isinstance(selected, Run))
        self.follow_button.setEnabled(isinstance(selected, Run | Unread))
        self.follow_button.setChecked(self._follower.follows(self._path))
        self.apply_to_all.setEnabled(len(project.runs) > 1)
        self.import_button.setEnabled(
            not isinstance(selected, ScoreFile)
            and (not isinstance(selected, Raos) or bool(selected.sheets or selected.file.path))
        )
        if isinstance(selected, Run):
            self._show_run(selected)
        elif isinstance(selected, Unread):
            self._show(self.middle.widget(0), [selected.failure.reason], (), ())
        elif isinstance(selected, ScoreFile):
            self.scores.show_table(imported_scores_table(selected))
            self._show(self.scores, [], selected.warnings, selected.assumptions)
        else:
            self.curves.show_table(curves_table(selected.file.curves, ""))
            self._plot_curves()
            self._show(self._curves_view, [], selected.file.warnings, selected.file.assumptions)

    def _show(
        self, page: QWidget | None, errors: list[str], warnings: tuple[str, ...], assumed: tuple[str, ...]
    ) -> None:
        if page:
            self.middle.setCurrentWidget(page)
        self.notes.show_notes(errors, warnings)
        self.assumed.show_notes(assumed=assumed)

    def _show_run(self, run: Run) -> None:
        raw = run.data.raw
        self.conditioning.show_settings(run.data.conditioning)
        is_raw = run.data.conditioning == Conditioning()  # and so need not wait behind an analysis
        self.records.want({} if is_raw else {run.key: (run.data,)}, lambda _: f"Preparing {raw.name}", run.key)
        if is_raw or self.records.is_current(run.key):
            record = self.records.latest(run.key)
            self.channels.show_record(
                record if isinstance(record, Record) else raw, raw, self._follower.follows(self._path)
            )
            self._show(
                self.channels, [record.reason] if isinstance(record, Failure) else [], raw.warnings, raw.assumptions
            )

    def _plot_curves(self) -> None:
        if self.has_content() and isinstance(selected := self._selected, Raos):
            self.curve_plot.draw(curves_figure(selected.file.curves, self.curves.selected_rows()))

    def _choose(self, key: Key) -> None:
        self._other = None if isinstance(key, int) else key
        if isinstance(key, int):
            self.store.select(key)
        self.refresh()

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
        """Close what is selected. The files are not touched."""
        keys = self.runs.selected_keys()
        runs, paths, names = ([key for key in keys if isinstance(key, kind)] for kind in (int, Path, str))
        self.store.edit(self.store.project.without(runs, paths, names))  # type: ignore[arg-type]

    def correct_import(self) -> None:
        selected = self._selected
        if isinstance(selected, Run):
            raw = selected.data.raw
            importing.import_record(
                self, self.store, Path(raw.path), replace(selected.data.options, sheet=raw.sheet or None)
            )
        elif isinstance(selected, Unread):
            importing.import_record(self, self.store, selected.path, ImportOptions())
        elif isinstance(selected, Raos) and selected.sheets:
            importing.map_raos(self, self.store, selected)
        elif isinstance(selected, Raos) and selected.file.path:
            importing.set_solver_options(self, self.store, selected)

    def _make_raos(self) -> None:
        importing.raos_from_runs(self, self.store, self.runs.selected_keys(), self.raos_sent.emit)


def _entry(key: Key, item: Opened) -> Entry:
    if isinstance(item, Unread):
        return Entry(key, item.failure.source, "not read", "error")
    if isinstance(item, Run):
        raw, first = item.data.raw, item.data.raw.channels[0]
        state = f"{count(len(raw.channels), 'channel')} · {first.sample_rate:.4g} Hz · {first.duration:.5g} s"
        return Entry(key, raw.name, state, "warning" if raw.warnings else "quiet")
    file = item.file if isinstance(item, Raos) else item
    state = count(len(item.file.curves), "RAO curve") if isinstance(item, Raos) else count(len(item.scores), "score")
    return Entry(key, file.name, state, "warning" if file.warnings else "quiet")
