"""The RAOs of each condition in waves, and the runs behind them."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from analysis.core.conventions import ABSCISSAE
from analysis.core.record import Record
from analysis.core.wording import count, percent
from analysis.project.model import ConditionSettings, Run, WaveSettings
from analysis.project.programme import edits
from analysis.rao.convert import Dimensions
from analysis.rao.measured.runs import PROBES, WaveSeries
from analysis.report.waves.figures import RaoPlots, in_degrees, run_figures
from analysis.report.waves.tables import points_table
from gui.store import Store
from gui.widgets.form import Choice, Form, NumberField, Tick, confidence_choice
from gui.widgets.layout import boxed, column, scrolled, split, three_panes, views
from gui.widgets.notes import NoteList
from gui.widgets.run_list import Entry, RunList
from gui.widgets.tab import Tab
from gui.widgets.table_view import TableView
from gui.widgets.text import Card, Cards, label

MOST_RESPONSES, MOST_SERIES = 6, 7
CLICK = "Click a point to exclude or restore it."
NO_POINTS = "This condition gives no RAO. The notes on the right say why, and Run shows each record."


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
        for grid in (self.grid, self.all):
            grid.clicked.connect(lambda _, point, grid=grid: self._toggle(self._plots[grid].points[point].label))
        self.record = Plot(timeline=True)
        self.window_marker = Window(self.record.panel)
        self.window_marker.dragged.connect(self._drag)
        self.hint = label(role="quiet")
        self._of_run = split((self.record, 76), (self.harmonics, 24), vertical=True)
        self.views = views(
            self.refresh,
            {
                "RAOs": boxed(column(None, self.hint, self.grid)),
                "Run": self._of_run,
                "Points": self.table,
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
                point = next((each for each in found.points if each.source == run.name and each.window), None)
                is_refused = any(problem.source == run.name for problem in found.problems) and point is None
                state = (
                    "ticked out"
                    if not run.included
                    else "no result"
                    if is_refused
                    else f"wave from {point.calibration or 'its own probe'}"
                    if point
                    else condition.kind
                )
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
        self.form.show_settings(project.waves)
        self.series_form.show_settings(project.settings_of(series.name))
        window = series.found.windows.get(run.name)
        for index, name in enumerate(("start", "end")):
            self.window_form.hint(name, window[index] if window else "auto")
        self.window_form.show_settings(run)
        self.hint.setText(CLICK if series.found.points else NO_POINTS)
        page, plots = self.views.currentWidget(), self._plots_of([series])
        if page is self._of_run:
            self._show_run(series, run, record)
        elif page is self.table:
            self.table.show_table(
                points_table(
                    [p for p in series.found.points if p.is_scored], project.waves.excluded, shows_degrees=True
                )
            )
        else:
            grid = self.all if page is self.all else self.grid
            own = self._plots[grid] = self._plots_of(self._neighbours(series)) if page is self.all else plots
            grid.flow_for(
                own,
                lambda: [
                    figure
                    for name in own.responses[:MOST_RESPONSES]
                    for of_phase in (False, True)
                    if (figure := own.figure(name, of_phase)).drawn
                ],
                2,
            )
        self._show_numbers(series, run, plots.obstacle)

    def _neighbours(self, series: WaveSeries) -> list[WaveSeries]:
        everything = list(self.store.results.raos.values())
        return everything[everything.index(series) // MOST_SERIES * MOST_SERIES :][:MOST_SERIES]

    def _plots_of(self, series: list[WaveSeries]) -> RaoPlots:
        project = self.store.project
        dimensions = Dimensions(length=project.particulars.length, depth=project.particulars.depth)
        return RaoPlots(series, project.waves.abscissa, dimensions, project.waves.excluded)

    def _show_run(self, series: WaveSeries, run: Run, record: Record) -> None:
        if (shown := (series, record)) != self._run_shown:
            self._run_shown, figures = shown, run_figures(series, record)
            self.record.arrange([1] * len(figures))
            self.record.draw(*figures, subject=record)
            table = points_table(
                [each for each in series.found.points if each.source == run.name and each.window], shows_degrees=True
            )
            self.harmonics.show_table(table.without("Run", "ω", "ωe", "From", "To", "Calibration"))
            self.harmonics.setVisible(bool(table.rows))
        if self.store.results.is_current("raos", series.name):
            self.window_marker.place_within(
                *series.found.windows.get(run.name, (run.start, run.end)), record.channels[0].time
            )

    def _show_numbers(self, series: WaveSeries, run: Run, obstacle: str) -> None:
        found = series.found
        points = [in_degrees(p) for p in found.points if p.source == run.name and p.window and not p.is_faint]
        cards = [
            Card(f"RAO of {p.response}", p.amplitude, p.unit, (("Phase", p.phase, "deg"),) if p.phase else ())
            for p in points[:4]
        ]
        self.numbers.setEnabled(self.store.results.is_current("raos", series.name))
        self.cards.show_cards(
            cards,
            run.name if cards else series.name,
            f"{percent(series.settings.confidence)} confidence intervals",
            run.data.raw.simulated,
        )
        self.notes.show_notes(map(str, found.problems), [*filter(None, [obstacle]), *found.warnings], found.assumptions)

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
