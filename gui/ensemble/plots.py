"""The plots of one channel of one condition."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from analysis.core.record import Channel
from analysis.ensemble import EnsembleResult
from analysis.project.model import Run
from analysis.report.ensemble import figures
from analysis.report.records import channel_figure
from gui.plots.markers import Marker, Window
from gui.plots.panel import BLANK, Panel
from gui.plots.plot import Plot
from gui.widgets.layout import column, scrolled, split

RECORD_HEIGHT = 72
MOST_RECORDS = 5


class RecordPlots(QWidget):
    """Each run with its window, over each run's estimates."""

    dragged = Signal(int, str, float)  # a run, "start" or "end", and its time

    def __init__(self) -> None:
        super().__init__()
        self.records = Plot(timeline=True)
        self.windows: dict[Panel, Window] = {}
        self._keys: dict[Panel, int] = {}
        self._drawn: list[tuple[Channel, str]] = []
        self.mean, self.std = Plot(), Plot()
        estimates = split((self.mean, 50), (self.std, 50))
        column(self, split((scrolled(column(None, self.records)), 65), (estimates, 35), vertical=True))

    def show_records(
        self,
        runs: Sequence[tuple[Run, Channel]],
        numbers: dict[str, int],
        current: int,
        windows: dict[int, tuple[float | None, float | None]],
    ) -> None:
        """`numbers` are those of the runs in the plots of estimates, and `windows` (s) are by the run's key.

        Of very many runs, those near the `current` show.
        """
        place = next((index for index, (run, _) in enumerate(runs) if run.key == current), 0)
        runs = runs[place // MOST_RECORDS * MOST_RECORDS :][:MOST_RECORDS]
        titles = [
            f"{numbers[run.name]}  {run.name}" if run.name in numbers else f"{run.name} (left out)" for run, _ in runs
        ]
        drawn = [(channel, title) for (_, channel), title in zip(runs, titles, strict=True)]
        if drawn != self._drawn:
            self._drawn = drawn
            self.records.arrange([1] * max(len(runs), 1))
            self.records.setMinimumHeight(RECORD_HEIGHT * len(runs) + 45)
            span = (min(c.time[0] for c, _ in drawn), max(c.time[-1] for c, _ in drawn)) if drawn else None
            shown = [
                replace(
                    channel_figure(channel, channel, "blue" if run.name in numbers else "grey"),
                    title=title,
                    x_range=span,
                )
                for (run, channel), title in zip(runs, titles, strict=True)
            ]
            self.records.draw(*(shown or [BLANK]), subject=[channel for channel, _ in drawn])
        self.windows = {panel: self.windows.get(panel) or self._window(panel) for panel in self.records.panels}
        self._keys = {panel: run.key for panel, (run, _) in zip(self.records.panels, runs, strict=False)}
        self.windows[self.records.panel].place(None, (0, 0))
        for panel, (run, channel) in zip(self.records.panels, runs, strict=False):
            self.windows[panel].place_within(*windows[run.key], channel.time)

    def _window(self, panel: Panel) -> Window:
        window = Window(panel)
        window.dragged.connect(lambda edge, time: self.dragged.emit(self._keys[panel], edge, time))
        return window

    def show_estimates(self, result: EnsembleResult | None) -> None:
        for plot, quantity, title in ((self.mean, "mean", "Mean"), (self.std, "std", "Standard deviation")):
            plot.draw(figures.estimates_figure(result, quantity, title) if result and result.details else BLANK)


class CorrelationPlots(QWidget):
    """The autocovariances, and the interval's width against the cut-off, which can be dragged on either."""

    dragged = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.plot = Plot((1, 1), timeline=True)
        self.markers = [Marker(panel, "Drag to set the cut-off of the auto method") for panel in self.plot.panels]
        for marker in self.markers:
            marker.dragged.connect(self.dragged)
        self.spectrum = Plot()
        column(self, split((self.plot, 62), (self.spectrum, 38), vertical=True))

    def show_result(self, result: EnsembleResult | None) -> None:
        details = result.details if result else None
        if result is None or details is None:
            self.plot.draw(BLANK, BLANK)
            self.spectrum.draw(BLANK)
        else:
            self.plot.draw(figures.autocovariance_figure(details), figures.width_figure(details))
            self.spectrum.draw(figures.spectrum_figure(result, details))
        for marker in self.markers:
            marker.place(
                *((details.cut_offs["auto"], (details.dt, details.longest_cut_off)) if details else (None, None))
            )
