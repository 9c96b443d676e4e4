"""RAOs from runs in waves, and on to the benchmark."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QTabWidget, QWidget

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.core.wording import listing
from analysis.ensemble.prepare import channel_names
from analysis.project.model import Raos
from analysis.rao.from_runs import raos_from_runs
from analysis.rao.runs import KINDS, Gathered, RaoSettings, response_channels
from analysis.report.figure import cycled
from analysis.report.records import channel_figure
from analysis.report.waves.chapter import point_figures, points_table
from gui.store import Store
from gui.widgets.form import Choice, Form, NumberField, confidence_choice
from gui.widgets.layout import boxed, button, column, row, scrolled, split
from gui.widgets.markers import Window
from gui.widgets.plot import Plot
from gui.widgets.plot_grid import PlotGrid
from gui.widgets.table_view import TableView
from gui.widgets.text import NoteList, label

MOST_PLOTTED = 4


def _ticks(names: list[str], ticked: list[str]) -> QListWidget:
    ticks = QListWidget()
    ticks.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    ticks.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    ticks.setMinimumHeight(50)
    for name in names:
        QListWidgetItem(name, ticks).setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
    return ticks


def _ticked(ticks: QListWidget) -> list[str]:
    return [item.text() for item in map(ticks.item, range(ticks.count())) if item.checkState() == Qt.CheckState.Checked]


class RaoDialog(QDialog):
    """`chosen` names the records that start ticked."""

    def __init__(self, parent: QWidget, store: Store, records: list[Record], chosen: list[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle("RAOs from runs in waves")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1240, 680)
        self._store, self._records = store, {record.name: record for record in records}
        self.found: Gathered | None = None
        names, own = channel_names(records), [self._records[name] for name in chosen]
        wave = next(
            (name for name in channel_names(own) if name.lower().startswith(("wave", "wp", "eta", "zeta"))), names[0]
        )
        self.settings = RaoSettings(wave=wave, speed=own[0].speed)
        self.runs, self.waves = _ticks(list(self._records), chosen), _ticks(list(self._records), [])
        self.channels = _ticks(names, [channel.name for channel in response_channels(own[0], (), own[0].find(wave))])
        self.form = Form(self._change)
        self.form.add("Wave", "The wave elevation", wave=Choice([(name, name) for name in names]))
        self.form.add(
            "Waves are", "Regular runs give a point each; irregular ones, a curve", kind=Choice([(k, k) for k in KINDS])
        )
        self.form.add(
            "Heading, speed",
            "In degrees, 180 being head seas; and m/s",
            heading=NumberField("deg"),
            speed=NumberField("m/s"),
        )
        self.form.add("Confidence", "Of every interval", confidence=confidence_choice())
        titles = ("Runs with the model", "Waves without the model, if any", "Responses")
        lists = (self.runs, self.waves, self.channels)
        left = column(
            None,
            *(each for title, ticks in zip(titles, lists, strict=True) for each in (label(title, "section"), ticks)),
            self.form,
            spacing=4,
        )
        for ticks in lists:
            ticks.itemChanged.connect(lambda: self._change(self.settings))

        self.shown = Choice()
        self.shown.fix_width(300)
        self.shown.edited.connect(self._draw_record)
        self.plot = Plot(timeline=True)
        self.window_marker = Window(self.plot.panel)
        self.window_marker.dragged.connect(self._drag)
        self.grid, self.table, self.notes = PlotGrid(150), TableView(), NoteList()
        self._pages = QTabWidget()
        for page, title in ((self.table, "Points"), (self.grid, "RAOs")):
            self._pages.addTab(page, title)
        top = column(
            None, row(None, label("Drag the edges of the steady window.", "quiet"), None, self.shown), self.plot
        )
        below = split((self._pages, 78), (scrolled(column(None, self.notes, None)), 22))
        self.send_button = button("Send to Benchmark as the experiment", self._send, primary=True)
        body = split((boxed(left), 22), (split((boxed(top), 54), (below, 46), vertical=True), 78))
        column(
            self, body, row(None, None, button("Close", self.reject), self.send_button), spacing=10, margin=10
        ).setStretch(0, 1)
        self.finished.connect(lambda: store.jobs.drop(id(self)))
        self._change(self.settings)

    def _change(self, settings: RaoSettings) -> None:
        self.settings = replace(settings, channels=tuple(_ticked(self.channels)))
        self.form.show_settings(self.settings)
        waves = _ticked(self.waves)
        runs = [name for name in _ticked(self.runs) if name not in waves]
        self.shown.keep_among([(name, name) for name in (*runs, *waves)])
        self.send_button.setEnabled(False)
        in_waves, without = ([self._records[name] for name in names] for names in (runs, waves))
        work = partial(raos_from_runs, in_waves, without, self.settings, self._store.project.particulars.depth)
        self._store.jobs.submit(id(self), "Making RAOs", work, self._show, urgent=True)

    def _show(self, found: Gathered) -> None:
        self.found = found
        self.send_button.setEnabled(bool(found.points))
        self.grid.flow(point_figures(found), 3)
        self._pages.setCurrentWidget(self.grid if len({point.omega for point in found.points}) > 2 else self.table)
        self.table.show_table(points_table(found))
        self.notes.show_notes(map(str, found.problems), found.warnings, found.assumptions)
        self._draw_record()

    def _draw_record(self) -> None:
        record = self._records.get(self.shown.value())
        if record is None or self.found is None:
            return
        try:
            held = [
                channel
                for name in (self.settings.wave or "", *self.settings.channels)
                if (channel := record.find(name))
            ]
        except InputError:
            held = []
        channels = list(dict.fromkeys(held))[:MOST_PLOTTED] or [record.channels[0]]
        self.plot.arrange([1] * len(channels))
        self.plot.draw(*(channel_figure(each, each, cycled(n)) for n, each in enumerate(channels)), subject=record)
        start, end = self.found.windows.get(record.name) or self.settings.window(record.name)
        self.window_marker.place_within(start, end, channels[0].time)

    def _drag(self, edge: str, time: float) -> None:
        name = self.shown.value()
        edges = {key: float(marker.line.value()) for key, marker in self.window_marker.edges.items()} | {edge: time}
        others = (entry for entry in self.settings.windows if entry[0] != name)
        self._change(replace(self.settings, windows=(*others, (name, edges["start"], edges["end"]))))

    def _send(self) -> None:
        if found := self.found:
            name = self._store.project.unused_name("Measured RAOs")
            used = [self._records[each] for each in found.windows]
            origins = [
                f"{r.name} (SHA-256 {r.sha256}), {found.windows[r.name][0]:.1f} to {found.windows[r.name][1]:.1f} s."
                for r in used
            ]
            notes = (
                f"Wave {self.settings.wave}; responses {listing(self.settings.channels, 20)}.",
                *found.assumptions,
                *origins,
            )
            curves, simulated = found.curves(self.settings, name), any(record.simulated for record in used)
            self._store.add(
                [
                    Raos(
                        RaoFile(
                            name=name,
                            curves=curves,
                            simulated=simulated,
                            assumptions=notes,
                            warnings=tuple(found.warnings),
                        )
                    )
                ]
            )
            self.accept()
