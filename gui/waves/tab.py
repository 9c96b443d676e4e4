"""The RAOs of each condition in waves, and the runs behind them."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from analysis.core.conventions import ABSCISSAE
from analysis.core.record import Record
from analysis.core.wording import count, percent
from analysis.project.model import ConditionSettings, Run, WaveSettings
from analysis.project.programme import edits
from analysis.rao.measured.channels import response_channels
from analysis.rao.measured.normalising import NORMALISATIONS
from analysis.rao.measured.runs import PROBES, Point, RunWave, WaveSeries
from analysis.report.waves.figures import RaoPlots, View, run_figures
from analysis.report.waves.tables import points_table
from gui.store import Store
from gui.widgets.form import Choice, Form, NumberField, Picker, Tick, confidence_choice
from gui.widgets.layout import boxed, column, scrolled, split, three_panes, views
from gui.widgets.notes import NoteList
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableView
from gui.widgets.text import Card, Cards, label

if TYPE_CHECKING:
    from gui.plots.plot_grid import PlotGrid

MOST_PLOTS, MOST_SERIES, MOST_CARDS = 12, 7, 4
CLICK = "Click a point to exclude or restore it."
MEANS = "The mean in waves less that without them, over the square of the wave amplitude z."
NO_MEANS = "There are no means. They need regular waves, and a calm run at the same speed or a calm start to each run."
NO_DISPLACEMENT = "The waves move no channel's mean clear of its interval."
NO_POINTS = "This condition gives no RAO. The notes on the right say why, and Run shows each record."


def _origin_of(wave: RunWave) -> str:
    """Say in a few words where a run's wave is from."""
    if len(wave.calibrations) > 1:
        return count(len(wave.calibrations), "calibration")
    return next(iter(wave.calibrations), "its own probe")


class WavesTab(Tab):
    page = "waves.md"

    def __init__(self, store: Store) -> None:
        super().__init__(
            store,
            "Drop runs in waves here",
            "Regular or irregular, with any calibrations. Each needs a wave channel, or a calibration that has one.",
        )
        self._plots: dict[object, RaoPlots] = {}
        self._run_shown: object = None

    def content(self) -> QWidget:
        from gui.plots.markers import Window
        from gui.plots.plot import Plot
        from gui.plots.plot_grid import PlotGrid

        self.runs = RunList()
        self.runs.chosen.connect(self._choose)
        self.form = Form(self._set)
        self.form.add("Wave", "The channel of the wave's elevation", wave=Choice())
        self.responses = Picker("All channels")
        self.form.add("Responses", "The channels that get RAOs and means", responses=self.responses)
        self.form.add(
            "Shown",
            "Per wave amplitude, with rotations per wave slope, or non-dimensional by the model's length and beam",
            normalisation=Choice([(title, choice) for choice, title in NORMALISATIONS.items()]),
        )
        self.form.add(
            "Probe at [m]",
            "Forward and to port of the model. With them, phases are on the wave at the model.",
            probe_x=NumberField("forward"),
            probe_y=NumberField("port", 0.0),
        )
        self.form.add("Abscissa", "Of the plots", abscissa=Choice([(title, kind) for kind, title in ABSCISSAE.items()]))
        self.form.add("Confidence", "Of every interval", confidence=confidence_choice())
        self.form.add(
            "", "Otherwise each run's wave is from its own probe", uses_calibrations=Tick("Use the calibrations")
        )
        self.series_form = Form(self._set_series)
        self.series_form.add(
            "Their probe",
            "Whether the calibrations' probe stood still or was towed, for this condition",
            probe=Choice([(each.capitalize(), each) for each in PROBES]),
        )
        self.window_form = Form(lambda run: self.store.edit(self.store.project.with_run(run)))
        self.window_form.add(
            "Window [s]",
            "Of the selected run. Empty a field to have it found again.",
            start=NumberField("auto"),
            end=NumberField("auto"),
        )
        forms = self.form, self.series_form, self.window_form
        Form.align(*forms)
        left = column(
            None, label("Conditions and runs", "section"), self.runs, label("Settings", "section"), *forms, spacing=4
        )
        left.setStretchFactor(self.runs, 1)

        self.grid, self.all, self.table, self.harmonics = PlotGrid(165), PlotGrid(230), TableView(), TableView()
        self.means = PlotGrid(200)
        for grid in (self.grid, self.all, self.means):
            grid.clicked.connect(lambda _, point, grid=grid: self._toggle(self._plots[grid].points[point].label))
        self.record = Plot(timeline=True)
        self.window_marker = Window(self.record.panel)
        self.window_marker.dragged.connect(self._drag)
        self.hint, self.means_hint = label(role="quiet", wrap=True), label(role="quiet", wrap=True)
        self._of_means = boxed(column(None, self.means_hint, self.means))
        self._of_run = split((self.record, 76), (self.harmonics, 24), vertical=True)
        self.views = views(
            self.refresh,
            {
                "RAOs": boxed(column(None, self.hint, self.grid)),
                "Run": self._of_run,
                "Points": self.table,
                "Means": self._of_means,
                "All conditions": self.all,
            },
        )
        self.cards, self.notes = Cards(), NoteList()
        self.numbers = boxed(column(None, self.cards, self.notes, None))
        return three_panes(boxed(left), self.views, scrolled(column(None, self.numbers)))

    def has_content(self) -> bool:
        return bool(self.store.results.raos)

    @property
    def _run(self) -> Run:
        """The selected one; if that is not in waves, the first of a condition that has points."""
        programme, current = self.store.programme, self.store.current
        fruitful_first = sorted(self.store.results.raos.values(), key=lambda each: not each.found.points)
        runs = [entry.run for each in fruitful_first for entry in programme.named(each.name).entries]
        runs += [entry.run for entry in programme.of_kind("calibration") if self._served_by(entry.run)]
        return next((run for run in runs if current and run.key == current.key), runs[0])

    def _served_by(self, run: Run) -> WaveSeries | None:
        return next((each for each in self.store.results.raos.values() if run.name in each.found.windows), None)

    @property
    def series(self) -> WaveSeries:
        own = self.store.results.raos.get(self.store.programme.condition_of[self._run.key].name) or self._served_by(
            self._run
        )
        assert own is not None
        return own

    def _entries(self) -> list[Entry]:
        results, lines = self.store.results, []
        for condition in self.store.programme.conditions:
            series = results.raos.get(condition.name)
            runs = [
                entry.run
                for entry in condition.entries
                if series or (condition.kind == "calibration" and self._served_by(entry.run))
            ]
            lines += [Entry(condition.name, condition.name, count(len(runs), "run"), heading=True)] * bool(runs)
            for run in runs:
                found = (series or self._served_by(run) or self.series).found
                has_points = any(each.source == run.name and each.window for each in found.points)
                is_refused = not has_points and any(problem.source == run.name for problem in found.problems)
                if not run.included:
                    state = "ticked out"
                elif is_refused:
                    state = "no result"
                elif has_points:
                    state = f"wave from {_origin_of(found.waves[run.name])}"
                else:
                    state = condition.kind
                lines.append(Entry(run.key, run.name, state, "error" if is_refused else "quiet"))
        return lines

    def redraw(self) -> None:
        project, run, series = self.store.project, self._run, self.series
        record = prepared if isinstance(prepared := self.store.results.records.get(run.key), Record) else run.data.raw
        self.runs.show_entries(self._entries(), run.key)
        self.form.offer(
            "wave",
            [
                (f"Auto ({series.settings.wave})" if project.waves.wave is None else "Auto", None),
                *((c.name, c.name) for c in record.channels),
            ],
        )
        self.responses.set_names([each.name for each in response_channels(series.records[0], (), None)])
        self.form.show_settings(project.waves)
        self.series_form.show_settings(project.settings_of(series.name))
        window = series.found.windows.get(run.name)
        for index, name in enumerate(("start", "end")):
            self.window_form.hint(name, window[index] if window else "auto")
        self.window_form.show_settings(run)
        page, plots = self.views.currentWidget(), self._plots_of([series])
        if page is self._of_run:
            self._show_run(series, run, record)
        elif page is self.table:
            scored = [point for point in series.found.points if point.is_scored]
            self.table.show_table(points_table(scored, project.waves.excluded, normaliser=project.normaliser))
        elif page is self._of_means:
            self._show_means(plots)
        elif page is self.all:
            self._show_raos(self.all, self._plots_of(self._neighbours(series)))
        else:
            self._show_raos(self.grid, plots)
        self._show_numbers(series, run, plots.obstacles)

    def _show_raos(self, grid: "PlotGrid", plots: RaoPlots) -> None:
        """Draw the amplitude of each response, and its phase beside it if there is room for those."""
        responses = plots.responses[:MOST_PLOTS]
        has_room = 2 * len(responses) <= MOST_PLOTS
        shown: tuple[View, ...] = ("amplitude", "phase") if has_room else ("amplitude",)
        hint = CLICK if plots.points else NO_POINTS
        if not has_room:
            hint += f" Pick up to {MOST_PLOTS // 2} of the {len(plots.responses)} responses to see phases too."
        self.hint.setText(hint)
        self._flow(grid, plots, [(name, view) for name in responses for view in shown], 2 if has_room else 3)

    def _show_means(self, plots: RaoPlots) -> None:
        """Draw the mean per wave amplitude squared of each response that the waves displace."""
        if plots.displaced:
            self.means_hint.setText(MEANS)
        else:
            self.means_hint.setText(NO_DISPLACEMENT if any(point.mean for point in plots.points) else NO_MEANS)
        self._flow(self.means, plots, [(name, "mean") for name in plots.displaced[:MOST_PLOTS]], 2)

    def _flow(self, grid: "PlotGrid", plots: RaoPlots, wanted: list[tuple[str, View]], across: int) -> None:
        """Fill a grid with those of the wanted figures, each named by response and view, that have anything in them."""
        self._plots[grid] = plots
        grid.flow_for(plots, lambda: [figure for each in wanted if (figure := plots.figure(*each)).drawn], across)

    def _neighbours(self, series: WaveSeries) -> list[WaveSeries]:
        everything = list(self.store.results.raos.values())
        return everything[everything.index(series) // MOST_SERIES * MOST_SERIES :][:MOST_SERIES]

    def _plots_of(self, series: list[WaveSeries]) -> RaoPlots:
        project = self.store.project
        return RaoPlots(series, project.waves.abscissa, project.normaliser, project.waves.excluded)

    def _show_run(self, series: WaveSeries, run: Run, record: Record) -> None:
        normaliser = self.store.project.normaliser
        if (shown := (series, record, normaliser)) != self._run_shown:
            self._run_shown, figures = shown, run_figures(series, record)
            self.record.arrange([1] * len(figures))
            self.record.draw(*figures, subject=record)
            points = [each for each in series.found.points if each.source == run.name and each.window]
            table = points_table(points, normaliser=normaliser)
            self.harmonics.show_table(table.without("Run", "ω", "ωe", "From", "To", "Calibration"))
            self.harmonics.setVisible(bool(table.rows))
        if self.store.results.is_current("raos", series.name):
            self.window_marker.place_within(
                *series.found.windows.get(run.name, (run.start, run.end)), record.channels[0].time
            )

    def _card(self, point: Point) -> Card:
        """Return the card of one response, with its phase, and its mean if the waves have moved that."""
        normaliser = self.store.project.normaliser
        rao, mean = normaliser.rao(point), normaliser.mean(point)
        details = []
        if point.phase:
            details.append(("Phase", point.phase, "deg"))
        if mean and point.has_clear_mean:
            details.append(("Mean", mean.estimate, mean.unit))
        return Card(f"RAO of {point.response}", rao.estimate, rao.unit, tuple(details))

    def _show_numbers(self, series: WaveSeries, run: Run, obstacles: list[str]) -> None:
        found = series.found
        points = [each for each in found.points if each.source == run.name and each.window and not each.is_faint]
        cards = [self._card(point) for point in points[:MOST_CARDS]]
        self.numbers.setEnabled(self.store.results.is_current("raos", series.name))
        self.cards.show_cards(
            cards,
            run.name if cards else series.name,
            f"{percent(series.settings.confidence)} confidence intervals",
            run.data.raw.simulated,
        )
        self.notes.show_notes(map(str, found.problems), [*obstacles, *found.warnings], found.assumptions_on(run.name))

    def _choose(self, key: int | str) -> None:
        self.store.select(self.store.programme.named(key).keys[0] if isinstance(key, str) else key)

    def _set(self, settings: WaveSettings) -> None:
        self.store.edit(replace(self.store.project, waves=settings))

    def _set_series(self, settings: ConditionSettings) -> None:
        self.store.edit(
            edits.with_condition_settings(self.store.project, self.store.programme, settings.name, probe=settings.probe)
        )

    def _toggle(self, point: str) -> None:
        waves = self.store.project.waves
        self._set(replace(waves, excluded=tuple(sorted(set(waves.excluded) ^ {point}))))

    def _drag(self, edge: str, time: float) -> None:
        """The other edge stays where it is on show."""
        run = self._run
        start, end = self.series.found.windows.get(run.name, (run.start, run.end))
        self.store.edit(self.store.project.with_runs([run.key], **{"start": start, "end": end} | {edge: time}))
