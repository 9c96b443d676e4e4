"""The statistics of each condition's runs."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QTabWidget, QWidget

from analysis.core.errors import Failure
from analysis.core.record import Channel, Record
from analysis.decay import DecayResult
from analysis.decay.find.channel import rank
from analysis.ensemble import EnsembleResult
from analysis.ensemble.settings import METHODS, EnsembleSettings
from analysis.project.evaluation.tasks import conditioned
from analysis.project.model import Membership, Run
from analysis.project.programme import conditions as grouping
from analysis.report.ensemble import tables
from gui.ensemble.numbers import Numbers
from gui.ensemble.run_tree import RunTree
from gui.jobs import Derived
from gui.store import Store
from gui.widgets.form import Choice, Form, NumberField, confidence_choice
from gui.widgets.layout import boxed, button, column, scrolled, three_panes
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack
from gui.widgets.text import label

PRECISIONS = (0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2)


@dataclass(frozen=True)
class Shown:
    channel: str | None
    baseline: str | None


class EnsembleTab(Tab):
    example = "ensemble"

    def __init__(self, store: Store, decays: Derived[int, list[DecayResult | Failure]]) -> None:
        super().__init__(
            store,
            "Drop the runs of a condition here",
            "Repeats in irregular waves, of any lengths. Each folder becomes a condition.",
        )
        self._channel: str | None = None
        self._decays = decays
        decays.ready.connect(self.refresh_soon)
        self.results: Derived[tuple[str, str], EnsembleResult] = Derived(store.jobs, grouping.ensemble_of)
        self.records: Derived[int, Record | Failure] = Derived(store.jobs, conditioned)
        self.results.ready.connect(self.refresh_soon)
        self.records.ready.connect(self.refresh_soon)

    def content(self) -> QWidget:
        from gui.ensemble.plots import CorrelationPlots, RecordPlots

        self.tree = RunTree()
        # Queued: the tree may be rebuilt in answer, which must not happen while Qt is still inside one of its items.
        later = Qt.ConnectionType.QueuedConnection
        self.tree.chosen.connect(self.store.select)
        self.tree.ticked.connect(self._tick, later)
        self.tree.grouped.connect(self.group, later)
        self.window_form = Form(self._set_membership)
        self.window_form.add(
            "Run's window [s]", "Of the selected run", start=NumberField("start"), end=NumberField("end")
        )
        self.view_form = Form(self._set_shown)
        self.view_form.add("Channel", "The channel in the plots. The tables have them all.", channel=Choice())
        self.view_form.add(
            "Compare with", "The condition that this one is compared with, in the tables", baseline=Choice()
        )
        self.form = Form(self._set_settings)
        self.form.add(
            "Method",
            "Of the intervals. The two published ones are too narrow.",
            method=Choice([(m, m) for m in METHODS]),
        )
        self.form.add("Cut-off [s]", "The longest lag that auto counts, for this channel", cut_off=NumberField("auto"))
        self.form.add("Confidence", "Of every interval and band", confidence=confidence_choice())
        targets = Choice([(f"± {share:.0%}".replace("%", " %"), share) for share in PRECISIONS])
        self.form.add("Plan for", "The precision wanted of the standard deviation", precision=targets)
        forms = (self.view_form, self.form, self.window_form)
        Form.align(*forms)
        group = button("Group selected runs as…", self._ask_group)
        left = column(
            None, label("Conditions", "section"), self.tree, group, label("Settings", "section"), *forms, spacing=4
        )
        left.setStretchFactor(self.tree, 1)

        self.run_plots, self.correlation = RecordPlots(), CorrelationPlots()
        self.run_plots.dragged.connect(lambda key, edge, time: self._edit_run(key, **{edge: time}))
        self.correlation.dragged.connect(lambda seconds: self._set_settings(replace(self._settings, cut_off=seconds)))
        self.tables = TableStack(tables.METHOD_TIPS, most_rows=20)
        self.views = QTabWidget()
        self.views.setObjectName("views")
        self.views.addTab(self.run_plots, "Runs")
        self.views.addTab(self.correlation, "Correlation and spectrum")
        self.views.addTab(scrolled(column(None, self.tables, None)), "Tables")
        self.views.currentChanged.connect(self.refresh)
        self.numbers = Numbers(self._trim)
        return three_panes(boxed(left), self.views, scrolled(column(None, self.numbers)))

    @property
    def _run(self) -> Run:
        """The selected run; the first here, if that one is a decay."""
        runs = [run for runs in self._groups.values() for run in runs]
        return next((run for run in runs if run is self.store.current), runs[0])

    @property
    def _groups(self) -> dict[str, list[Run]]:
        """The conditions, but for those that are nothing but free decays."""
        return {
            name: runs
            for name, runs in grouping.conditions(self.store.project).items()
            if not all(
                any(isinstance(each, DecayResult) for each in self._decays.latest(run.key) or ()) for run in runs
            )
        }

    def has_content(self) -> bool:
        return bool(self._groups)

    @property
    def _place(self) -> tuple[str, str]:
        """The condition and the channel on show."""
        condition = self._run.ensemble.condition
        names = grouping.channels_of(grouping.conditions(self.store.project)[condition])
        likeliest = min(self._run.data.raw.channels, key=rank).name
        wanted = (
            name
            for choice in (self._channel, likeliest)
            for name in names
            if name.casefold() == (choice or "").casefold()
        )
        return condition, next(wanted, names[0] if names else likeliest)

    @property
    def _settings(self) -> EnsembleSettings:
        return grouping.settings_for(self.store.project, *self._place)

    @property
    def result(self) -> EnsembleResult | None:
        return self.results.latest(self._place)

    def _results_of(self, condition: str) -> list[EnsembleResult]:
        names = grouping.channels_of(grouping.conditions(self.store.project).get(condition, []))
        return [result for name in names if (result := self.results.latest((condition, name)))]

    def redraw(self) -> None:
        project, (condition, channel) = self.store.project, self._place
        groups = self._groups
        self.records.want({run.key: (run.data,) for run in groups[condition]}, lambda _: "Preparing the runs")
        self.results.want(
            grouping.requests(project, groups), lambda key: f"Statistics of {key[1]}", (condition, channel)
        )
        result = self.result
        self.tree.show_conditions(groups, self._run.key)
        self.view_form.offer("channel", [(name, name) for name in grouping.channels_of(groups[condition])])
        self.view_form.offer("baseline", [("Nothing", None), *((name, name) for name in groups)])
        self.view_form.show_settings(Shown(channel, project.baseline if project.baseline in groups else None))
        self.form.hint("cut_off", f"{result.details.cut_offs['auto']:.3g}" if result and result.details else "auto")
        self.form.show_settings(self._settings)
        self.window_form.show_settings(self._run.ensemble)
        self.numbers.setEnabled(self.results.is_current(self._place))
        self.numbers.show_result(result, any(r.data.raw.simulated for r in groups[condition] if r.ensemble.included))
        if self.views.currentWidget() is self.run_plots:
            numbers = {run.source: number for number, run in enumerate(result.runs if result else (), 1)}
            held = [(run, found) for run in groups[condition] if (found := self._channel_of(run, channel))]
            self.run_plots.show_records(held, numbers, self._run.key)
            self.run_plots.show_estimates(result)
        elif self.views.currentWidget() is self.correlation:
            if result is None or self.results.is_current(self._place):  # or the marker would jump back for a moment
                self.correlation.show_result(result)
        else:
            self._show_tables(condition, result)

    def _channel_of(self, run: Run, name: str) -> Channel | None:
        record = self.records.latest(run.key)
        channels = record.channels if isinstance(record, Record) else ()
        return next((channel for channel in channels if channel.name.casefold() == name.casefold()), None)

    def _show_tables(self, condition: str, result: EnsembleResult | None) -> None:
        results, baseline = self._results_of(condition), self.store.project.baseline
        others = [condition] if baseline != condition else [c for c in self._groups if c != baseline]
        compared = [
            tables.comparison_table(self._results_of(name), reference, (name, baseline))
            for name in others
            if baseline and (reference := self._results_of(baseline))
        ]
        own = [tables.methods_table(result), tables.runs_table(result)] if result and result.details else []
        self.tables.show_tables([tables.channels_table(results), *compared, tables.description_table(results), *own])

    def _set_shown(self, shown: Shown) -> None:
        self._channel = shown.channel
        if shown.baseline != self.store.project.baseline:
            self.store.edit(replace(self.store.project, baseline=shown.baseline))
            self.views.setCurrentIndex(2)
        self.refresh()

    def _set_settings(self, settings: EnsembleSettings) -> None:
        self.store.edit(grouping.with_settings(self.store.project, *self._place, settings))

    def _set_membership(self, membership: Membership) -> None:
        self._edit_run(self._run.key, start=membership.start, end=membership.end)

    def _tick(self, key: int, included: bool) -> None:
        self._edit_run(key, included=included)

    def _edit_run(self, key: int, **changes: Any) -> None:
        if run := self.store.project.run(key):
            self.store.edit(self.store.project.with_run(replace(run, ensemble=replace(run.ensemble, **changes))))

    def _trim(self) -> None:
        self.store.edit(grouping.trimmed(self.store.project, [self.result] if self.result else []))

    def group(self, keys: list[int], name: str) -> None:
        self.store.edit(grouping.regrouped(self.store.project, keys, name))

    def _ask_group(self) -> None:
        names = ["", *grouping.conditions(self.store.project)]
        name, accepted = QInputDialog.getItem(
            self, "Group runs", "A new name for the condition, or one that exists:", names
        )
        if accepted and name.strip():
            self.group(self.tree.selected_keys(), name.strip())
