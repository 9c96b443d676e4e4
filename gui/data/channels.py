"""Plots of the channels that are picked, of one run or of several overlaid."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QWidget

from analysis.core.record import Record
from analysis.decay.find.channel import rank
from analysis.report.figure import cycled
from analysis.report.records import channel_figure, overlay_figure
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.widgets.layout import column, row, scrolled

PLOT_HEIGHT = 90
FIRST_PLOTTED = 2
MOST_PLOTTED = 8
MOST_OVERLAID = 7


class ChannelPlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._plotted: list[str] = []
        self._is_live = False
        self._shown: tuple[Record, ...] = ()
        self.names = QListWidget()
        self.names.setFixedWidth(140)
        self.names.setToolTip("Click a channel to plot or hide it. Select several runs to overlay them.")
        self.names.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.names.setSelectionMode(QListWidget.SelectionMode.MultiSelection)
        self.names.itemSelectionChanged.connect(self._pick)
        self.plot = Plot(timeline=True)
        row(self, self.names, scrolled(column(None, self.plot)))

    def show_records(self, record: Record, raw: Record, others: Sequence[Record] = (), is_live: bool = False) -> None:
        self._is_live = is_live
        if self._shown == (shown := (record, raw, *others[: MOST_OVERLAID - 1])):
            return
        self._shown = shown
        names = [channel.name for channel in record.channels]
        if not set(names) & set(self._plotted):
            self._plotted = [channel.name for channel in sorted(record.channels, key=rank)[:FIRST_PLOTTED]]
        with QSignalBlocker(self.names):
            if names != [self.names.item(index).text() for index in range(self.names.count())]:
                self.names.clear()
                self.names.addItems(names)
            for index, name in enumerate(names):
                self.names.item(index).setSelected(name in self._plotted)
        self._draw()

    def _pick(self) -> None:
        self._plotted = [item.text() for item in self.names.selectedItems()]
        self._draw()

    def _draw(self) -> None:
        record, raw, *others = self._shown
        picked = [(n, each) for n, each in enumerate(record.channels) if each.name in self._plotted][:MOST_PLOTTED]
        if others:
            figures = [overlay_figure([record, *others], channel.name) for _, channel in picked]
            figures[1:] = [figure.unnamed() for figure in figures[1:]]
        else:
            # The raw data show beneath only where they are the same quantity.
            under = {
                each.name: each for each in raw.channels if not any(" mapped: " in text for text in record.conditioning)
            }
            figures = [
                channel_figure(each, under.get(each.name, each), cycled(n)).titled(f"{each.name} · {record.name}")
                for n, each in picked
            ]
        figures = figures or [BLANK]
        self.plot.arrange([1] * len(figures))
        self.plot.setMinimumHeight(PLOT_HEIGHT * len(figures) + 40)
        self.plot.draw(*figures, subject=(raw.path, raw.sheet, len(others), figures[0] is BLANK), scrolls=self._is_live)
