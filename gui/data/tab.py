"""The test programme: every run and what it is, the channels, the loadings and the model."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from analysis.core.conditioning import Conditioning
from analysis.core.curve import ScoreFile
from analysis.core.errors import Failure
from analysis.core.notes import SETTINGS
from analysis.core.record import Record
from analysis.project.loading import load_log
from analysis.project.model import Raos, Run, Unread, Variant
from analysis.readers import ImportOptions
from analysis.readers.logbook import Logbook
from analysis.report.benchmark.figures import curves_figure
from analysis.report.benchmark.tables import curves_table, imported_scores_table
from analysis.report.prediction.figures import body_plan
from analysis.report.records import channels_table
from analysis.seakeeping.floating import Afloat
from gui.background.following import Follower
from gui.data import importing, pages
from gui.data.forms import conditioning_form, particulars_form
from gui.data.matrix import Key, Matrix, Opened, opened
from gui.store import Store
from gui.widgets import dialogs
from gui.widgets.form import Form
from gui.widgets.layout import GAP, boxed, button, column, row, scrolled, split, views
from gui.widgets.notes import NoteList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableView
from gui.widgets.text import breakable, label, tip


class DataTab(Tab):
    example, page = "programme", "data.md"
    results_requested = Signal(str)  # the kind of the selected run or file

    def __init__(self, store: Store, follower: Follower) -> None:
        super().__init__(
            store,
            "Drop a day's runs here",
            "Files or whole folders, with their test log. Each run is recognised, grouped with its repeats "
            "and analysed.",
        )
        self._other: Key | None = None  # selected in place of a run
        store.opened.connect(self._choose)
        self._follower = follower
        follower.changed.connect(self.refresh)

    def content(self) -> QWidget:
        from gui.data.channels import ChannelPlots
        from gui.plots.plot import Plot

        self.matrix = Matrix(self.store)
        self.matrix.table.chosen.connect(lambda: self._choose(self.matrix.table.current_subject))
        self.matrix.log_requested.connect(self.ask_log)
        self.plots, self.channels = ChannelPlots(), TableView()
        self.channel_map, self.derived = pages.ChannelMapPage(self.store), pages.DerivedPage(self.store)
        self.loadings, self.log = pages.LoadingsPage(self.store), pages.LogPage(self.store)
        self.views: QTabWidget = views(
            self.refresh,
            {
                "Record": self.plots,
                "Channels": self.channels,
                "Channel map": self.channel_map,
                "Derived channels": self.derived,
                "Loadings": self.loadings,
            },
        )
        self.curves, self.curve_plot, self.scores, self.body_plan = TableView(), Plot(), TableView(), Plot()
        self.curves.selectionModel().selectionChanged.connect(self._plot_curves)
        self._curves_view = split((self.curves, 50), (self.curve_plot, 50))
        self.below = QStackedWidget()
        for page in (QWidget(), self.views, self._curves_view, self.scores, self.log, self.body_plan):
            self.below.addWidget(page)
        panes = split((split((self.matrix, 45), (self.below, 55), vertical=True), 1), (self._side(), 1))
        panes.setContentsMargins(GAP, GAP, GAP, 0)
        panes.setStretchFactor(0, 1)
        panes.setSizes([750, 290])
        return panes

    def _side(self) -> QWidget:
        self.title, self.reason = label(role="section", wrap=True), label(wrap=True)
        self.results_button = button("Results", lambda: self.results_requested.emit(self._kind), primary=True)
        self.import_button = button("Import settings…", self.correct_import)
        self.follow_button = button("Follow", lambda: self._follower.follow(self._path, self.follow_button.isChecked()))
        self.follow_button.setCheckable(True)
        self.follow_button.setToolTip(tip("Keep reading this text file while the acquisition system writes it"))
        self.conditioning = conditioning_form(self._condition)
        self.apply_to_all = button("Condition all runs alike", self._condition_all)
        self._for_records = boxed(column(None, label("Conditioning", "section"), self.conditioning, self.apply_to_all))
        self.particulars = particulars_form(
            lambda given: self.store.edit(replace(self.store.project, particulars=given))
        )
        Form.align(self.conditioning, self.particulars)
        self.notes, self.assumed, self.programme_notes = NoteList(), NoteList(), NoteList()
        buttons = row(None, self.results_button, self.import_button, self.follow_button)
        of_run = column(
            None,
            self.title,
            self.reason,
            buttons,
            self.programme_notes,
            self.notes,
            self._for_records,
            self.assumed,
            None,
            spacing=8,
        )
        of_run.setContentsMargins(0, GAP, 0, 0)
        self.side = views(
            self.refresh,
            {"Selected": scrolled(of_run), "Model particulars": scrolled(column(None, self.particulars, None))},
        )
        self.side.setMinimumWidth(280)
        return self.side

    @property
    def _key(self) -> Key:
        files, current = opened(self.store.project), self.store.current
        if self._other is not None and self._other in files:
            return self._other
        return current.key if current else next(iter(files))

    @property
    def _selected(self) -> Opened:
        return opened(self.store.project)[self._key]

    @property
    def _path(self) -> Path:
        item = self._selected
        if isinstance(item, Variant):
            return Path(item.hull.path or item.name)
        return Path((item.data.raw if isinstance(item, Run) else item.file if isinstance(item, Raos) else item).path)

    @property
    def _kind(self) -> str:
        """Of the results that it has; empty if none."""
        item = self._selected
        if not isinstance(item, Run):
            return "prediction" if isinstance(item, Variant) else "benchmark" * isinstance(item, Raos | ScoreFile)
        results, condition = self.store.results, self.store.programme.condition_of.get(item.key)
        held = {
            "decay": item.key in results.decays,
            "ensemble": condition and condition.name in results.ensembles,
            "waves": condition and condition.name in results.raos,
        }
        return next((kind for kind, is_held in held.items() if is_held), "")

    def has_content(self) -> bool:
        return bool(opened(self.store.project))

    def redraw(self) -> None:
        project, results, selected = self.store.project, self.store.results, self._selected
        self.matrix.redraw(self._key)
        self.particulars.show_settings(project.particulars)
        logged = results.programme.logged
        self.programme_notes.show_notes(logged.problems, results.programme_warnings, logged.assumptions)
        self._for_records.setVisible(isinstance(selected, Run))
        self.results_button.setEnabled(bool(self._kind))
        self.follow_button.setEnabled(isinstance(selected, Run | Unread))
        self.follow_button.setChecked(self._follower.follows(self._path))
        self.apply_to_all.setEnabled(len(project.runs) > 1)
        self.import_button.setEnabled(
            isinstance(selected, Run | Unread)
            or (isinstance(selected, Raos) and bool(selected.sheets or selected.file.path))
        )
        self.title.setText(breakable(selected.name if isinstance(selected, Run) else self._path.name))
        self.reason.setVisible(isinstance(selected, Run))
        if isinstance(selected, Run):
            self._show_run(selected)
        elif isinstance(selected, Unread):
            self._show(self.below.widget(0), [selected.failure.reason], (), ())
        elif isinstance(selected, Variant):
            ship, hull = results.afloat.get(selected.name), selected.hull.as_written
            if isinstance(ship, Afloat):
                self.body_plan.draw(body_plan(ship))
            page = self.body_plan if isinstance(ship, Afloat) else self.below.widget(0)
            self._show(page, [ship.reason] if isinstance(ship, Failure) else [], hull.warnings, hull.assumptions)
        elif isinstance(selected, Logbook):
            self.log.name = selected.name
            self.log.redraw()
            self._show(self.log, [], selected.sheet.warnings, selected.sheet.assumptions)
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
            self.below.setCurrentWidget(page)
        self.notes.show_notes(errors, warnings)
        self.assumed.show_notes(assumed=assumed)

    def _show_run(self, run: Run) -> None:
        records, entry = self.store.results.records, self.store.programme.entries[run.key]
        prepared, raw = records.get(run.key), run.data.raw
        record = prepared if isinstance(prepared, Record) else raw
        self.conditioning.show_settings(run.data.conditioning)
        self.reason.setText(f"{entry.facts.kind.capitalize()}. {entry.reason}" if entry.facts.kind else "Recognising…")
        self._show(
            self.views, [prepared.reason] if isinstance(prepared, Failure) else [], raw.warnings, record.assumptions
        )
        page = self.views.currentWidget()
        if page is self.plots:
            others = [own for key in self.matrix.keys if key != run.key and isinstance(own := records.get(key), Record)]
            self.plots.show_records(record, raw, others, self._follower.follows(self._path))
        elif isinstance(page, pages.Page):
            page.redraw()
        else:
            self.channels.show_table(channels_table(record))

    def _plot_curves(self) -> None:
        if self.has_content() and isinstance(selected := self._selected, Raos):
            self.curve_plot.draw(curves_figure(selected.file.curves, self.curves.selected_rows()))

    def _choose(self, key: object) -> None:
        self._other = key if isinstance(key, str | Path) else None
        if isinstance(key, int):
            self.store.select(key)
        self.refresh_soon()

    def _condition(self, steps: Conditioning) -> None:
        if isinstance(run := self._selected, Run):
            self.store.edit(self.store.project.with_run(run.conditioned(steps)))

    def _condition_all(self) -> None:
        if isinstance(chosen := self._selected, Run):
            project = self.store.project
            self.store.edit(
                replace(project, runs=tuple(run.conditioned(chosen.data.conditioning) for run in project.runs))
            )

    def ask_log(self) -> None:
        for path in dialogs.ask_file(self, "Import a test log", dialogs.TABLES):
            self.store.jobs.submit(
                "import", f"Reading {path.name}", partial(load_log, path, False), self.store.add, urgent=True
            )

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

    def reveal(self, setting: str) -> bool:
        place = SETTINGS[setting]
        if place == "Import settings":
            self.correct_import()
        elif place == "Test matrix":
            self.matrix.table.choose(self._key, setting if setting in ("heading", "speed", "period") else "kind")
            self.matrix.table.setFocus()
        elif (place == "Loadings" and self.store.programme.loadings) or setting in ("unit", "wave", "channel"):
            self._choose(None)
            self.views.setCurrentWidget(self.loadings if place == "Loadings" else self.channel_map)
        else:
            self.side.setCurrentIndex(int(setting in self.particulars.fields))
            return super().reveal(setting)
        return True
