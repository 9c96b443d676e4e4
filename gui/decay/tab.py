"""Every open run, analysed as a decay."""

from dataclasses import replace

from PySide6.QtWidgets import QTabWidget, QWidget

from analysis.core.errors import Failure
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.damping.pooling import Pooled
from analysis.decay.find.channel import likeliest_channel
from analysis.project.model import Data, Run
from analysis.project.reporting import pool_members
from analysis.project.tasks import decay_request, decays_of, pooled
from analysis.report import decay_tables as tables
from analysis.report.damping_figures import campaign_figures
from analysis.report.decay_figures import across_runs_figures
from gui.decay.numbers import Numbers
from gui.decay.settings_form import SettingsForm
from gui.jobs import Derived
from gui.store import Store
from gui.widgets.layout import boxed, button, column, row, scrolled, split, three_panes
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack, TableView
from gui.widgets.text import label, tip

Outcome = DecayResult | Failure


def _is_small(data: Data, *_: object) -> bool:
    """Copying a large record to a worker would stall the window."""
    return sum(len(channel.values) for channel in data.raw.channels) < 1_000_000


class DecayTab(Tab):
    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop roll decay records here",
            "Raw runs or a whole campaign. The channel, the release and the end of the decay are found for you.",
        )
        self._release = 0  # of the selected run
        self.outcomes: Derived[int, list[Outcome]] = Derived(store.jobs, decays_of, portable=_is_small)
        self.pools: Derived[int, Pooled | Failure] = Derived(store.jobs, pooled)
        for derived in (self.outcomes, self.pools):
            derived.ready.connect(self.refresh_soon)
        store.changed.disconnect(self.refresh)
        store.changed.connect(self._analyse)

    def content(self) -> QWidget:
        from gui.decay.damping_view import DampingView
        from gui.decay.plots import DecayPlots
        from gui.widgets.plot_grid import PlotGrid

        self.runs = RunList()
        self.runs.setSelectionMode(RunList.SelectionMode.ExtendedSelection)
        self.runs.itemSelectionChanged.connect(self._choose)
        self.runs.clicked.connect(self._analyse)
        self.form = SettingsForm(self._set)
        self.reset_button = button("Reset", self._reset)
        self.reset_button.setToolTip(tip("Make every setting of this run automatic, and restore every point"))
        self.share_button = button("Apply to all runs", self._share)
        self.share_button.setToolTip(tip("Give every run these settings, but for its times, speed and loading"))
        heading = row(None, label("Runs", "section"), label("select several to pool them", "quiet"), None)
        buttons = row(None, self.reset_button, self.share_button)
        left = column(None, heading, self.runs, label("Settings of this run", "section"), self.form, buttons)
        left.setStretchFactor(self.runs, 1)

        self.plots = DecayPlots()
        self.plots.dragged.connect(self._drag)
        self.plots.clicked.connect(self._toggle)
        self.damping = DampingView(self._set_waves)
        self.across, self.summary, self.tables = PlotGrid(), TableView(), TableStack(tables.SYMBOLS)
        self._campaign = split((self.across, 68), (self.summary, 32), vertical=True)
        self.views = QTabWidget()
        self.views.setObjectName("views")
        pages = (self.plots, self.damping, self._campaign, scrolled(column(None, self.tables, None)))
        for page, title in zip(pages, ("This run", "Damping", "Across runs", "Tables"), strict=True):
            self.views.addTab(page, title)
        self.views.setCornerWidget(boxed(row(None, self.plots.fit)))
        self.views.currentChanged.connect(self.refresh)

        self.numbers = Numbers()
        return three_panes(boxed(left), self.views, scrolled(column(None, self.numbers)))

    def _of(self, run: Run | None) -> list[Outcome]:
        return (self.outcomes.latest(run.key) if run else None) or []

    @property
    def _index(self) -> int:
        return max(min(self._release, len(self._of(self.store.current)) - 1), 0)

    @property
    def _outcome(self) -> Outcome | None:
        return next(iter(self._of(self.store.current)[self._index :]), None)

    @property
    def result(self) -> DecayResult | None:
        """Of the selected release."""
        return self._outcome if isinstance(self._outcome, DecayResult) else None

    @property
    def _settings(self) -> DecaySettings:
        run = self.store.current
        assert run is not None
        return dict(run.releases).get(self._index, run.decay) if len(self._of(run)) > 1 else run.decay

    def _analyse(self) -> None:
        project, current = self.store.project, self.store.current
        names = {run.key: run.name for run in project.runs}
        inputs = {run.key: decay_request(run, project.particulars) for run in project.runs}
        self.outcomes.want(inputs, lambda key: f"Analysing {names[key]}", current.key if current else None)
        self.refresh()

    def redraw(self) -> None:
        project, run, result, settings = self.store.project, self.store.current, self.result, self._settings
        assert run is not None
        is_current = self.outcomes.is_current(run.key)
        members = pool_members(project, {each.key: self._of(each) for each in project.runs})
        self.pools.want({0: (members,)} if len(members) > 1 else {}, lambda _: "Pooling the runs", 0)
        headline = self.pools.latest(0) or self._outcome
        self.runs.show_entries(
            [entry for each in project.runs for entry in self._entries(each)], (run.key, self._index), project.pool
        )
        self.form.show_run(run, settings, result if is_current else None)
        self.reset_button.setEnabled(settings != DecaySettings())
        self.share_button.setEnabled(len(project.runs) > 1)
        self.numbers.setEnabled(
            self.pools.is_current(0) if len(members) > 1 else is_current
        )  # greyed while out of date
        self.numbers.show_result(*((None, headline.reason) if isinstance(headline, Failure) else (headline, "")))
        page = self.views.currentWidget()
        self.plots.fit.setVisible(page is self.plots and result is not None)
        if page is self.plots:
            if result is None:
                self.plots.show_channel(likeliest_channel(run.data.raw, settings), settings)
            elif is_current or result.title != self.plots.title_shown:
                self.plots.show_result(result)
        elif page is self.damping:
            self.damping.show_result(None if isinstance(headline, Failure) else headline, settings)
        elif page is self._campaign:
            self._show_across(result.unit if result else "deg")
        else:
            makers = (
                tables.coefficients_table,
                tables.cosine_table,
                tables.steps_table,
                tables.half_cycles_table,
                tables.peaks_table,
            )
            self.tables.show_tables([make(result) for make in makers] if result else [])

    def _entries(self, run: Run) -> list[Entry]:
        entries, together = [], self.pools.latest(0)
        for index, outcome in enumerate(self._of(run)):
            if isinstance(outcome, Failure):
                entries.append(Entry((run.key, index), outcome.source, "no decay found"))
                continue
            first = outcome.damping_at[0]
            ratio = f" · ζ {first.ratio.parts()[0]} at {first.amplitude:g} {outcome.unit}" if first.ratio else ""
            is_odd = isinstance(together, Pooled) and outcome.title in together.disagreeing
            tone = "error" if is_odd else "warning" if outcome.warnings else "quiet"
            entries.append(Entry((run.key, index), outcome.title, f"{outcome.period.parts()[0]} s{ratio}", tone))
        state = "analysing…" if self.outcomes.is_wanted(run.key) else "cancelled: click to resume"
        return entries or [Entry((run.key, 0), run.name, state)]

    def _show_across(self, unit: str) -> None:
        results = [each for run in self.store.project.runs for each in self._of(run) if isinstance(each, DecayResult)]
        self.across.flow([*campaign_figures(results, unit), *across_runs_figures(results, unit)], 2)
        together = self.pools.latest(0)
        self.summary.show_table(tables.summary_table([*([together] if isinstance(together, Pooled) else []), *results]))

    def _choose(self) -> None:
        chosen = tuple(sorted(key for key in self.runs.selected_keys() if isinstance(key, tuple)))
        current = self.runs.entries[self.runs.currentRow()].key
        key, self._release = current if isinstance(current, tuple) and (current in chosen or not chosen) else chosen[0]
        starts_pooling = len(chosen) > 1 and not self.store.project.pool
        self.store.edit(replace(self.store.project, pool=chosen if len(chosen) > 1 else ()), select=key)
        if starts_pooling:
            self.views.setCurrentWidget(self.damping)
        self.refresh_soon()

    def _set(self, settings: DecaySettings) -> None:
        if (run := self.store.current) is None:
            return
        if len(self._of(run)) > 1:
            own = replace(settings, near=sum(self.result.window) / 2) if self.result else settings
            changed = replace(run, releases=tuple((dict(run.releases) | {self._index: own}).items()))
        else:
            changed = replace(run, decay=settings)
        project = self.store.project.with_run(changed)
        # A pool has one model, and gives its damping at the same amplitudes.
        shared = {name: getattr(settings, name) for name in ("at", "damping", "confidence")}
        self.store.edit(project.with_decay_settings([key for key, _ in project.pool], **shared))

    def _set_waves(self, settings: DecaySettings) -> None:
        project = self.store.project
        self.store.edit(
            project.with_decay_settings(
                [run.key for run in project.runs], steepness=settings.steepness, band=settings.band
            )
        )

    def _reset(self) -> None:
        if run := self.store.current:
            others = tuple(entry for entry in run.releases if entry[0] != self._index)
            self.store.edit(self.store.project.with_run(replace(run, decay=DecaySettings(), releases=others)))

    def _drag(self, name: str, time: float) -> None:
        # Or a window dragged off the decay could make another channel the one that is analysed.
        channel = self.result.channel if self.result else self._settings.channel
        self._set(replace(self._settings, channel=channel, **{name: time}))  # type: ignore[arg-type]

    def _toggle(self, point: int) -> None:
        if self.result:
            self._set(self.result.toggled(point, self._settings))

    def _share(self) -> None:
        project = self.store.project
        self.store.edit(project.with_decay_settings([run.key for run in project.runs], **self._settings.shared()))
