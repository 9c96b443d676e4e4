"""The statistics of each condition's runs."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QWidget

from analysis.core.record import Channel, Record
from analysis.decay.find.channel import rank
from analysis.ensemble import EnsembleResult
from analysis.ensemble.settings import METHODS, EnsembleSettings
from analysis.project.evaluation.graph import is_ensemble
from analysis.project.model import ConditionSettings, Run
from analysis.project.programme import edits
from analysis.report.ensemble import extremes, tables
from gui.ensemble.numbers import Numbers
from gui.ensemble.run_tree import RunTree
from gui.store import Store
from gui.widgets.display import display
from gui.widgets.form import Choice, Form, NumberField, confidence_choice
from gui.widgets.layout import boxed, button, column, scrolled, split, three_panes, views
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableStack
from gui.widgets.text import label

PRECISIONS = (0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2)


@dataclass(frozen=True)
class Shown:
    channel: str | None
    baseline: str | None


class EnsembleTab(Tab):
    page = "ensemble.md"

    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop runs in irregular waves here",
            "Repeats of any lengths. If a run is missing, set its kind in the Data tab.",
        )
        self._channel: str | None = None

    def content(self) -> QWidget:
        from gui.ensemble.plots import CorrelationPlots, RecordPlots
        from gui.plots.plot_grid import PlotGrid

        self.tree = RunTree()
        # Queued: the tree may be rebuilt in answer, which must not happen while Qt is still inside one of its items.
        later = Qt.ConnectionType.QueuedConnection
        self.tree.chosen.connect(self.store.select)
        self.tree.ticked.connect(lambda key, ticked: self._edit_run(key, included=ticked))
        self.tree.grouped.connect(self.group, later)
        self.window_form = Form(lambda run: self.store.edit(self.store.project.with_run(run)))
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
        self.form.add(
            "Exposure [s]",
            "Of the most probable maximum. By default three hours at full scale, or the runs' duration.",
            exposure=NumberField("auto"),
        )
        self.form.add("Split [rad/s]", "Between slow and wave-frequency motion", split=NumberField("auto"))
        self.sea_form = Form(self._set_sea)
        self.sea_form.add(
            "Target's γ",
            "Of JONSWAP; 1 is Pierson-Moskowitz. Its Hs and Tp are in the test matrix.",
            gamma=NumberField("3.3", 3.3),
        )
        forms = (self.view_form, self.form, self.sea_form, self.window_form)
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
        self.exceedance, self.extremes = PlotGrid(), TableStack()
        self._extremes_page = split(
            (self.exceedance, 55), (scrolled(column(None, self.extremes, None)), 45), vertical=True
        )
        pages = {
            "Runs": self.run_plots,
            "Correlation and spectrum": self.correlation,
            "Extremes": self._extremes_page,
            "Tables": scrolled(column(None, self.tables, None)),
        }
        self.views = views(self.refresh, pages)
        self.numbers = Numbers(self._trim)
        return three_panes(boxed(left), self.views, scrolled(column(None, self.numbers)))

    @property
    def _groups(self) -> dict[str, list[Run]]:
        conditions = (each for each in self.store.programme.conditions if is_ensemble(self.store.project, each))
        return {each.name: [entry.run for entry in each.entries] for each in conditions}

    def has_content(self) -> bool:
        return bool(self._groups)

    @property
    def _run(self) -> Run:
        """The selected run; or, if that one is in no ensemble, the first here that has the model in it."""
        runs, current = [run for runs in self._groups.values() for run in runs], self.store.current
        entries = self.store.programme.entries
        first = min(runs, key=lambda run: entries[run.key].facts.kind == "calibration")
        return next((run for run in runs if current and run.key == current.key), first)

    @property
    def _place(self) -> tuple[str, str]:
        """The condition and the channel on show."""
        run = self._run
        condition = self.store.programme.condition_of[run.key].name
        names = [result.name for result in self._results_of(condition)]
        record = prepared if isinstance(prepared := self.store.results.records.get(run.key), Record) else run.data.raw
        choices = (self._channel or "", *(each.name for each in sorted(record.channels, key=rank)))
        wanted = (name for choice in choices for name in names if name.casefold() == choice.casefold())
        return condition, next(wanted, choices[1])

    @property
    def _settings(self) -> EnsembleSettings:
        return edits.ensemble_settings(self.store.project, *self._place)

    @property
    def result(self) -> EnsembleResult | None:
        condition, channel = self._place
        return next((each for each in self._results_of(condition) if each.name == channel), None)

    def _results_of(self, condition: str) -> tuple[EnsembleResult, ...]:
        found = self.store.results.ensembles.get(condition)
        return found.results if found else ()

    def redraw(self) -> None:
        project, (condition, channel), groups, result = self.store.project, self._place, self._groups, self.result
        is_current = self.store.results.is_current("ensemble", condition)
        self.tree.show_conditions(groups, self._run.key)
        self.view_form.offer("channel", [(each.name, each.name) for each in self._results_of(condition)])
        self.view_form.offer("baseline", [("Nothing", None), *((name, name) for name in groups)])
        self.view_form.show_settings(Shown(channel, project.baseline if project.baseline in groups else None))
        self.form.hint("cut_off", result.details.cut_offs["auto"] if result and result.details else "auto")
        self.form.hint(
            "exposure",
            result.details.extremes.exposure if result and result.details and result.details.extremes else "auto",
        )
        self.form.hint("split", result.details.parts.split if result and result.details else "auto")
        self.form.show_settings(self._settings)
        self.sea_form.show_settings(project.settings_of(condition))
        start, end = self.store.programme.entries[self._run.key].sea_window
        self.window_form.hint("start", "start" if start is None else start)
        self.window_form.hint("end", "end" if end is None else end)
        self.window_form.show_settings(self._run)
        self.numbers.setEnabled(is_current)
        self.numbers.show_result(
            result, condition, any(run.data.raw.simulated for run in groups[condition] if run.included)
        )
        if self.views.currentWidget() is self.run_plots:
            numbers = {run.source: number for number, run in enumerate(result.runs if result else (), 1)}
            held = [(run, found) for run in groups[condition] if (found := self._channel_of(run, channel))]
            windows = {run.key: self.store.programme.entries[run.key].sea_window for run, _ in held}
            self.run_plots.show_records(held, numbers, self._run.key, windows)
            self.run_plots.show_estimates(result)
        elif self.views.currentWidget() is self.correlation:
            if result is None or is_current:  # or the marker would jump back for a moment
                self.correlation.show_result(result)
        elif self.views.currentWidget() is self._extremes_page:
            own = [result] if result else []
            self.exceedance.flow_for(
                own,
                lambda: [
                    extremes.exceedance_figure(each, kinds)
                    for each in own
                    for kinds in (extremes.KINDS[:2], extremes.KINDS[2:])
                ],
                2,
            )
            self.extremes.show_tables([extremes.extremes_table(own), extremes.parts_table(own)])
        else:
            self._show_tables(condition, result)

    def _channel_of(self, run: Run, name: str) -> Channel | None:
        record = self.store.results.records.get(run.key)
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
        self.tables.show_tables(
            [
                tables.channels_table(results),
                *compared,
                extremes.sea_table(results),
                tables.description_table(results),
                *own,
            ]
        )

    def _set_shown(self, shown: Shown) -> None:
        self._channel = shown.channel
        if shown.baseline != self.store.project.baseline:
            project = edits.kept(self.store.project, self.store.programme, shown.baseline)
            self.store.edit(replace(project, baseline=shown.baseline))
        self.refresh()

    def _set_settings(self, settings: EnsembleSettings) -> None:
        self.store.edit(edits.with_ensemble_settings(self.store.project, self.store.programme, *self._place, settings))

    def _set_sea(self, settings: ConditionSettings) -> None:
        self.store.edit(
            edits.with_condition_settings(self.store.project, self.store.programme, settings.name, gamma=settings.gamma)
        )

    def _edit_run(self, key: int, **changes: Any) -> None:
        self.store.edit(self.store.project.with_runs([key], **changes))

    def reveal(self, setting: str) -> bool:
        if setting == "trim":
            self._trim()
        return setting == "trim" or super().reveal(setting)

    def _trim(self) -> None:
        self.store.edit(edits.trimmed(self.store.project, [self.result] if self.result else []))

    def group(self, keys: list[int], name: str) -> None:
        self.store.edit(edits.regrouped(self.store.project, self.store.programme, keys, name))

    def _ask_group(self) -> None:
        names = ["", *map(display.named, self._groups)]
        name, accepted = QInputDialog.getItem(
            self, "Group runs", "A new name for the condition, or one that exists:", names
        )
        if accepted and name.strip():
            self.group(self.tree.selected_keys(), name.strip())
