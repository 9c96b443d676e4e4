"""Each decay run, and the pool of each condition."""

from dataclasses import replace

from PySide6.QtWidgets import QStackedWidget, QWidget

from analysis.core.errors import Failure
from analysis.core.record import Record
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.damping.pooling import Pooled
from analysis.decay.find.channel import likeliest_channel
from analysis.decay.result import Damped
from analysis.project.model import Run
from analysis.project.programme.conditions import Condition
from analysis.project.programme.releases import release_settings, with_release_settings
from analysis.report.decay import conditions, tables
from analysis.report.decay.damping_figures import campaign_figures
from analysis.report.decay.figures import across_runs_figures
from gui.decay.listing import Place, entries
from gui.decay.numbers import Numbers
from gui.decay.settings_form import SettingsForm
from gui.store import Store
from gui.widgets.layout import boxed, button, column, row, scrolled, split, three_panes, views
from gui.widgets.run_list import RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack, TableView
from gui.widgets.text import label, tip

POOLED_SETTINGS = ("at", "damping", "friction", "confidence")  # a pool has one law, given at the same amplitudes


class DecayTab(Tab):
    page = "decay.md"

    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop roll decay records here",
            "The channel, the release and the end are found for you. If a decay is missing, set its kind in "
            "the Data tab.",
        )
        self._release = 0  # of the selected run
        self._pool_of: int | None = None  # the selected run, while it stands for its condition

    def content(self) -> QWidget:
        from gui.decay.damping_view import DampingView
        from gui.decay.overlay_view import OverlayView
        from gui.decay.plots import DecayPlots
        from gui.plots.plot_grid import PlotGrid

        self.runs = RunList()
        self.runs.chosen.connect(self.choose)
        self.form, self._form_title = SettingsForm(self._set), label(role="section")
        self.reset_button = button("Reset", self._reset)
        self.reset_button.setToolTip(tip("Make every one of these settings automatic, and restore every point"))
        self.share_button = button("Apply to all decays", self._share)
        self.share_button.setToolTip(tip("Give every decay these settings, but for its times"))
        buttons = row(None, self.reset_button, self.share_button)
        left = column(None, label("Conditions and runs", "section"), self.runs, self._form_title, self.form, buttons)
        left.setStretchFactor(self.runs, 1)

        self.plots, self.repeats = DecayPlots(), OverlayView()
        self.plots.dragged.connect(self._drag)
        self.plots.clicked.connect(self._toggle)
        self._records = QStackedWidget()
        for page in (self.plots, self.repeats):
            self._records.addWidget(page)
        self.damping, self.overlay = DampingView(self._set_waves), OverlayView()
        self.compared, self.pools = PlotGrid(), TableView()
        self.across, self.summary, self.tables = PlotGrid(), TableView(), TableStack(tables.SYMBOLS)
        pages = {
            "Record": self._records,
            "Damping": self.damping,
            "Tables": scrolled(column(None, self.tables, None)),
            "Conditions": split((self.compared, 68), (self.pools, 32), vertical=True),
            "All runs": split((self.across, 68), (self.summary, 32), vertical=True),
            "Overlay": self.overlay,
        }
        self.views = views(self.refresh, pages)
        self.views.setCornerWidget(boxed(row(None, self.plots.fit)))
        self.numbers = Numbers()
        self.numbers.kept.connect(self._keep)
        return three_panes(boxed(left), self.views, scrolled(column(None, self.numbers)))

    def has_content(self) -> bool:
        return bool(self.store.programme.of_kind("decay"))

    @property
    def _run(self) -> Run:
        """The selected one; the first here, if that is no decay."""
        runs = [entry.run for entry in self.store.programme.of_kind("decay")]
        current = self.store.current
        return next((run for run in runs if current and run.key == current.key), runs[0])

    @property
    def _condition(self) -> Condition:
        return self.store.programme.condition_of[self._run.key]

    @property
    def _is_pool(self) -> bool:
        return self._pool_of == self._run.key and self._condition.name in self.store.results.pools

    @property
    def _outcomes(self) -> list[DecayResult | Failure]:
        return self.store.results.decays.get(self._run.key, [])

    @property
    def _index(self) -> int:
        return max(min(self._release, len(self._outcomes) - 1), 0)

    @property
    def shown(self) -> Damped | Failure | None:
        """What every plot, setting and number on show belongs to."""
        return (
            self.store.results.pools[self._condition.name]
            if self._is_pool
            else next(iter(self._outcomes[self._index :]), None)
        )

    @property
    def result(self) -> DecayResult | None:
        return shown if isinstance(shown := self.shown, DecayResult) else None

    @property
    def _settings(self) -> DecaySettings:
        return release_settings(self._run, self._index, len(self._outcomes))

    def redraw(self) -> None:
        results, run, shown, settings, is_pool = (
            self.store.results,
            self._run,
            self.shown,
            self._settings,
            self._is_pool,
        )
        name = self._condition.name
        is_current = results.is_current("pool", name) if is_pool else results.is_current("decay", run.key)
        self.runs.show_entries(
            list(entries(results)), name if self._pool_of == run.key else Place(run.key, self._index)
        )
        record = prepared if isinstance(prepared := results.records.get(run.key), Record) else run.data.raw
        self._form_title.setText("Settings of this condition" if is_pool else "Settings of this run")
        self.form.show_run(record, settings, self.result if is_current else None, POOLED_SETTINGS if is_pool else ())
        self.reset_button.setEnabled(settings != DecaySettings() or is_pool)
        self.numbers.setEnabled(is_current)  # greyed while out of date
        self.numbers.show_result(shown, name if is_pool else run.name)
        self._show_strays(shown)
        found = shown if isinstance(shown, Damped) else None
        page, unit = self.views.tabText(self.views.currentIndex()), found.unit if found else "deg"
        self.plots.fit.setVisible(page == "Record" and self.result is not None)
        if page == "Record":
            self._show_record(record, is_current, unit)
        elif page == "Damping":
            facts = self._condition.facts
            self.damping.show_result(found, settings, results.estimates_for(facts.loading), facts.speed)
        elif page == "Tables":
            self.tables.show_tables(tables.details(found) if found else [])
        else:
            self._show_all(page, unit)

    def _show_record(self, record: Record, is_current: bool, unit: str) -> None:
        result = self.result
        self._records.setCurrentWidget(self.repeats if self._is_pool else self.plots)
        if self._is_pool:
            members = self.store.results.members(self._condition)
            self.repeats.show_runs(
                [each for each in members if isinstance(each, DecayResult)], [], unit, self._condition.name
            )
        elif result is None:
            self.plots.show_channel(likeliest_channel(record, self._settings), self._settings, record.name)
        elif is_current or result.title != self.plots.title_shown:
            self.plots.show_result(result)

    def _show_all(self, page: str, unit: str) -> None:
        results = self.store.results
        runs = [each for each in results.included_decays if isinstance(each, DecayResult)]
        if page == "Overlay":
            self.overlay.show_runs(runs, results.differences, unit)
        elif page == "Conditions":
            named = [(condition.name, found) for condition, found in results.dampings]
            self.compared.flow_for((*named, unit), lambda: conditions.figures(named, unit), 2)
            self.pools.show_table(conditions.conditions_table(named))
        else:
            self.across.flow_for(
                (*runs, unit), lambda: [*campaign_figures(runs, unit), *across_runs_figures(runs, unit)], 2
            )
            self.summary.show_table(tables.summary_table(runs))

    def _show_strays(self, shown: object) -> None:
        members = self.store.results.members(self._condition) if self._is_pool else ()
        runs = [each for each in members if isinstance(each, DecayResult) and each.method == "equation"]
        pooled = {run.title for run in shown.runs} if isinstance(shown, Pooled) else set()
        kept = [run.title for run in runs if run.settings.keep_in_pool]
        self.numbers.show_strays([run.title for run in runs if run.title not in {*pooled, *kept}], kept)

    def choose(self, key: Place | str) -> None:
        """A release, or a condition by its name."""
        if isinstance(key, str):
            decays = (
                e.run.key
                for e in self.store.programme.of_kind("decay")
                if self.store.programme.condition_of[e.run.key].name == key
            )
            key = Place(next(decays))
            self._pool_of = key.run
        else:
            self._pool_of = None
        self._release = key.release
        self.store.select(key.run)
        self.refresh_soon()

    def _set(self, settings: DecaySettings) -> None:
        project = self.store.project
        if not self._is_pool:
            # It stays a decay, or a setting that finds none would take the run out of this tab.
            run = replace(self._run, facts=replace(self._run.facts, kind="decay"))
            project = project.with_run(with_release_settings(run, self._index, settings, self._outcomes))
        changed = {
            name: value
            for name in POOLED_SETTINGS
            if (value := getattr(settings, name)) != getattr(self._settings, name)
        }
        self.store.edit(project.with_decay_settings(self._condition.keys, **changed))

    def _keep(self, title: str, is_kept: bool) -> None:
        for run in (entry.run for entry in self._condition.entries):
            outcomes = self.store.results.decays.get(run.key, [])
            for index, outcome in enumerate(outcomes):
                if isinstance(outcome, DecayResult) and outcome.title == title:
                    settings = replace(release_settings(run, index, len(outcomes)), keep_in_pool=is_kept)
                    self.store.edit(self.store.project.with_run(with_release_settings(run, index, settings, outcomes)))

    def _set_all(self, **changes: object) -> None:
        keys = {entry.run.key for entry in self.store.programme.of_kind("decay")}
        self.store.edit(self.store.project.with_decay_settings(keys, **changes))

    def _set_waves(self, settings: DecaySettings) -> None:
        self._set_all(steepness=settings.steepness, band=settings.band)

    def _share(self) -> None:
        self._set_all(**self._settings.shared())

    def _reset(self) -> None:
        run = self._run
        if self._is_pool:
            self._set(DecaySettings())
        else:
            others = tuple(each for each in run.releases if each.index != self._index)
            self.store.edit(self.store.project.with_run(replace(run, decay=DecaySettings(), releases=others)))

    def _drag(self, name: str, time: float) -> None:
        # Or a window dragged off the decay could make another channel the one that is analysed.
        channel = self.result.channel if self.result else self._settings.channel
        self._set(replace(self._settings, channel=channel, **{name: time}))  # type: ignore[arg-type]

    def _toggle(self, point: int) -> None:
        if self.result:
            self._set(self.result.toggled(point, self._settings))
