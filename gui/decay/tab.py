"""Every open run, analysed as a decay."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QTabWidget, QWidget

from analysis.core.errors import Failure
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.damping.differences import Difference, differences
from analysis.decay.damping.pooling import Pooled
from analysis.decay.find.channel import likeliest_channel
from analysis.project.evaluation.tasks import decay_request, decays_of, pooled
from analysis.project.model import Data, Run
from analysis.project.reporting import pool_members
from analysis.report.decay import tables
from analysis.report.decay.damping_figures import campaign_figures
from analysis.report.decay.figures import across_runs_figures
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
        self.differences: Derived[int, list[Difference]] = Derived(store.jobs, differences)
        for derived in (self.outcomes, self.pools, self.differences):
            derived.ready.connect(self.refresh_soon)
        store.changed.disconnect(self.refresh)
        store.changed.connect(self._analyse)

    def content(self) -> QWidget:
        from gui.decay.damping_view import DampingView
        from gui.decay.overlay_view import OverlayView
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
        self.overlay = OverlayView()
        self.across, self.summary, self.tables = PlotGrid(), TableView(), TableStack(tables.SYMBOLS)
        self._campaign = split((self.across, 68), (self.summary, 32), vertical=True)
        self.views = QTabWidget()
        self.views.setObjectName("views")
        pages = (self.plots, self.damping, self._campaign, self.overlay, scrolled(column(None, self.tables, None)))
        for page, title in zip(pages, ("This run", "Damping", "Across runs", "Overlay", "Tables"), strict=True):
            self.views.addTab(page, title)
        self.views.setCornerWidget(boxed(row(None, self.plots.fit)))
        self.views.currentChanged.connect(self.refresh)

        self.numbers = Numbers()
        self.numbers.kept.connect(self._keep)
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
        return self._settings_of(run, self._index)

    def _settings_of(self, run: Run, index: int) -> DecaySettings:
        return dict(run.releases).get(index, run.decay) if len(self._of(run)) > 1 else run.decay

    def _with_settings(self, run: Run, index: int, settings: DecaySettings) -> Run:
        outcomes = self._of(run)
        if len(outcomes) < 2 or settings.each_channel != run.decay.each_channel:
            releases = run.releases if settings.each_channel == run.decay.each_channel else ()
            return replace(
                run,
                decay=replace(run.decay, each_channel=settings.each_channel) if outcomes[1:] else settings,
                releases=releases,
            )
        if isinstance(result := outcomes[index], DecayResult):
            channel = settings.channel or (result.channel if settings.each_channel else None)
            settings = replace(settings, near=sum(result.window) / 2, channel=channel)
        return replace(run, releases=tuple((dict(run.releases) | {index: settings}).items()))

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
        self._show_strays(members, headline)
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
        elif page is self.overlay:
            self._show_overlay(members, result.unit if result else "deg")
        else:
            makers = (
                tables.coefficients_table,
                tables.cosine_table,
                tables.steps_table,
                tables.half_cycles_table,
                tables.peaks_table,
            )
            self.tables.show_tables([make(result) for make in makers] if result else [])

    def _show_strays(self, members: Sequence[Outcome], together: object) -> None:
        runs = [each for each in members if isinstance(each, DecayResult) and len(members) > 1]
        pooled_runs = together.runs if isinstance(together, Pooled) else ()
        left_out = [run.title for run in runs if run not in pooled_runs and run.method == "equation"]
        kept = [run.title for run in runs if run.settings.keep_in_pool]
        self.numbers.show_strays([title for title in left_out if title not in kept and self.pools.is_current(0)], kept)

    def _show_overlay(self, members: Sequence[Outcome], unit: str) -> None:
        everything = (each for run in self.store.project.runs for each in self._of(run))
        runs = tuple(each for each in members or everything if isinstance(each, DecayResult))
        self.differences.want({0: (runs,)}, lambda _: "Comparing simulation and experiment", 0)
        self.overlay.show_runs(runs, (self.differences.is_current(0) and self.differences.latest(0)) or [], unit)

    def _entries(self, run: Run) -> list[Entry]:
        entries, together = [], self.pools.latest(0)
        for index, outcome in enumerate(self._of(run)):
            if isinstance(outcome, Failure):
                entries.append(Entry((run.key, index), outcome.source, "no decay found"))
                continue
            first = outcome.damping_at[0]
            ratio = f" · ζ {first.ratio.parts()[0]} at {first.amplitude:g} {outcome.unit}" if first.ratio else ""
            is_odd = isinstance(together, Pooled) and outcome.title in together.disagreeing
            if isinstance(together, Pooled) and any(each.title == outcome.title for each in together.left_out):
                is_odd, ratio = True, " · not pooled"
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
        project = self.store.project.with_run(self._with_settings(run, self._index, settings))
        # A pool has one model, and gives its damping at the same amplitudes.
        shared = {name: getattr(settings, name) for name in ("at", "damping", "friction", "confidence")}
        self.store.edit(project.with_decay_settings([key for key, _ in project.pool], **shared))

    def _keep(self, title: str, is_kept: bool) -> None:
        project = self.store.project
        for run in project.runs:
            for index, outcome in enumerate(self._of(run)):
                if isinstance(outcome, DecayResult) and outcome.title == title:
                    settings = replace(self._settings_of(run, index), keep_in_pool=is_kept)
                    self.store.edit(project.with_run(self._with_settings(run, index, settings)))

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
