"""Every open run, analysed as a decay."""

from dataclasses import replace

from PySide6.QtWidgets import QTabWidget

from analysis.core.errors import Failure
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.channel import likeliest_channel
from analysis.project.model import Run
from analysis.project.tasks import decay_of
from analysis.report import decay_tables as tables
from analysis.report.decay_figures import across_runs_figures
from gui.decay.numbers import Numbers
from gui.decay.plots import DecayPlots
from gui.decay.settings_form import SettingsForm
from gui.jobs import Derived
from gui.store import Store
from gui.widgets.layout import boxed, button, column, row, scrolled, split, three_panes
from gui.widgets.plot import Plot
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack, TableView
from gui.widgets.text import label, tip


class DecayTab(Tab):
    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop roll decay records here",
            "Raw runs will do. The channel, the release and the end of the decay are found for you.",
        )
        self.outcomes: Derived[int, DecayResult | Failure] = Derived(store.jobs, decay_of)
        self.outcomes.ready.connect(self.refresh_soon)

        self.runs = RunList()
        self.runs.chosen.connect(store.select)
        self.runs.clicked.connect(self._analyse)
        self.form = SettingsForm(self._set)
        self.reset_button = button("Reset", lambda: self._set(DecaySettings()))
        self.reset_button.setToolTip(tip("Make every setting of this run automatic, and restore every point"))
        self.share_button = button("Apply to all runs", self._share)
        self.share_button.setToolTip(
            tip("Give every run these settings, but for the window, split and excluded points")
        )
        buttons = row(None, self.reset_button, self.share_button)
        left = column(
            None, label("Runs", "section"), self.runs, label("Settings of this run", "section"), self.form, buttons
        )
        left.setStretchFactor(self.runs, 1)

        self.plots = DecayPlots()
        self.plots.dragged.connect(self._drag)
        self.plots.clicked.connect(self._toggle)
        self.across = Plot(), Plot()
        self.summary = TableView()
        self.tables = TableStack()
        self.views = QTabWidget()
        self.views.setObjectName("views")
        self.views.addTab(self.plots, "This run")
        across = split((split(*((plot, 50) for plot in self.across)), 62), (self.summary, 38), vertical=True)
        self.views.addTab(across, "Across runs")
        self.views.addTab(scrolled(column(None, self.tables, None)), "Tables")
        self.views.setCornerWidget(self.plots.split_fit)
        self.views.currentChanged.connect(self.refresh)

        self.numbers = Numbers()
        self.set_content(three_panes(boxed(left), self.views, scrolled(column(None, self.numbers))))
        store.changed.disconnect(self.refresh)
        store.changed.connect(self._analyse)

    @property
    def result(self) -> DecayResult | None:
        """Of the selected run."""
        run = self.store.current
        outcome = self.outcomes.latest(run.key) if run else None
        return outcome if isinstance(outcome, DecayResult) else None

    def _analyse(self) -> None:
        project, current = self.store.project, self.store.current
        names = {run.key: run.name for run in project.runs}
        inputs = {run.key: (run, project.particulars) for run in project.runs}
        self.outcomes.want(inputs, lambda key: f"Analysing {names[key]}", current.key if current else None)
        self.refresh()

    def redraw(self) -> None:
        run, result = self.store.current, self.result
        assert run is not None
        outcome, is_current = self.outcomes.latest(run.key), self.outcomes.is_current(run.key)
        self.runs.show_entries([self._entry(each) for each in self.store.project.runs], run.key)
        self.form.show_run(run, result if is_current else None)
        self.reset_button.setEnabled(run.decay != DecaySettings())
        self.share_button.setEnabled(len(self.store.project.runs) > 1)
        self.numbers.setEnabled(is_current)  # greyed while they belong to earlier settings
        self.numbers.show_result(result, outcome.reason if isinstance(outcome, Failure) else "")
        self.plots.split_fit.setVisible(self.views.currentIndex() == 0)
        if result is None:
            self.plots.show_channel(likeliest_channel(run.data.raw, run.decay), run.decay)
        elif is_current or result.record is not self.plots.record_shown:
            self.plots.show_result(result)
        if self.views.currentIndex() == 1:
            self._show_across(result.unit if result else "deg")
        elif self.views.currentIndex() == 2:
            makers = (tables.cosine_table, tables.steps_table, tables.half_cycles_table, tables.peaks_table)
            self.tables.show_tables(
                [tables.scaled_table([result]), *(make(result) for make in makers)] if result else []
            )

    def _entry(self, run: Run) -> Entry:
        outcome = self.outcomes.latest(run.key)
        if outcome is None:
            return Entry(
                run.key, run.name, "analysing…" if self.outcomes.is_wanted(run.key) else "cancelled: click to resume"
            )
        if isinstance(outcome, Failure):
            return Entry(run.key, run.name, "no decay found")
        first = outcome.damping_at[0]
        ratio = f" · ζ {first.ratio.parts()[0]} at {first.amplitude:g} {outcome.unit}" if first.ratio else ""
        return Entry(
            run.key, run.name, f"{outcome.period.parts()[0]} s{ratio}", "warning" if outcome.warnings else "quiet"
        )

    def _show_across(self, unit: str) -> None:
        outcomes = (self.outcomes.latest(run.key) for run in self.store.project.runs)
        results = [outcome for outcome in outcomes if isinstance(outcome, DecayResult)]
        for plot, figure in zip(self.across, across_runs_figures(results, unit), strict=True):
            plot.draw(figure)
        self.summary.show_table(tables.summary_table(results))

    def _set(self, settings: DecaySettings) -> None:
        if run := self.store.current:
            self.store.edit(self.store.project.with_run(replace(run, decay=settings)))

    def _drag(self, name: str, time: float) -> None:
        if run := self.store.current:
            # Or a window dragged off the decay could make another channel the one that is analysed.
            channel = self.result.channel if self.result else run.decay.channel
            self._set(replace(run.decay, channel=channel, **{name: time}))  # type: ignore[arg-type]

    def _toggle(self, point: int) -> None:
        if (run := self.store.current) and self.result:
            self._set(self.result.toggled(point, run.decay))

    def _share(self) -> None:
        if source := self.store.current:
            project = self.store.project
            runs = tuple(replace(run, decay=run.decay.adopting(source.decay)) for run in project.runs)
            self.store.edit(replace(project, runs=runs))
