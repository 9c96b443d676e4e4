"""The channels of a record, and plots of those that are picked."""

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker
from PySide6.QtWidgets import QWidget

from analysis.core.record import Record
from analysis.decay.find.channel import rank
from analysis.report.figure import cycled
from analysis.report.records import channel_figure, channels_table
from gui.widgets.layout import boxed, column, row, scrolled, split
from gui.widgets.panel import BLANK
from gui.widgets.plot import Plot
from gui.widgets.table_view import TableView
from gui.widgets.text import label

PLOT_HEIGHT = 105
FIRST_PLOTTED = 3
MOST_PLOTTED = 24


class ChannelsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._plotted: list[str] = []
        self._is_live = False
        self._shown: tuple[Record, Record] | None = None
        self.table = TableView()
        self.table.setSelectionMode(TableView.SelectionMode.MultiSelection)
        self.table.selectionModel().selectionChanged.connect(self._pick)
        self.plot = Plot(timeline=True)
        heading = row(None, label("Channels", "section"), label("click to plot or hide", "quiet"), None)
        column(
            self,
            split(
                (boxed(column(None, heading, self.table)), 32), (scrolled(column(None, self.plot)), 68), vertical=True
            ),
        )

    def show_record(self, record: Record, raw: Record, is_live: bool = False) -> None:
        self._is_live = is_live
        if self._shown == (record, raw):
            return
        self._shown = record, raw
        names = [channel.name for channel in record.channels]
        if not set(names) & set(self._plotted):
            self._plotted = [channel.name for channel in sorted(record.channels, key=rank)[:FIRST_PLOTTED]]
        selection, flag = self.table.selectionModel(), QItemSelectionModel.SelectionFlag
        with QSignalBlocker(selection):
            self.table.show_table(channels_table(record))
            for index, name in enumerate(names):
                state = flag.Select if name in self._plotted else flag.Deselect
                selection.select(self.table.model().index(index, 0), state | flag.Rows)
        self.table.viewport().update()
        self._draw()

    def _pick(self) -> None:
        self._plotted = [str(self.table.table.rows[index][0]) for index in self.table.selected_rows()]
        self._draw()

    def _draw(self) -> None:
        if self._shown is None:
            return
        record, raw = self._shown
        pairs = enumerate(zip(record.channels, raw.channels, strict=True))
        figures = [channel_figure(*pair, cycled(index)) for index, pair in pairs if pair[0].name in self._plotted]
        figures = figures[:MOST_PLOTTED] or [BLANK]
        self.plot.arrange([1] * len(figures))
        self.plot.setMinimumHeight(PLOT_HEIGHT * len(figures) + 40)
        self.plot.draw(*figures, subject=(raw.path, raw.sheet, figures[0] is BLANK), scrolls=self._is_live)
