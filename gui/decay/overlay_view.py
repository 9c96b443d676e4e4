"""Several runs on one plot, and simulation against experiment."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from analysis.decay import DecayResult
from analysis.decay.damping.differences import Difference
from analysis.report.decay.overlay import difference_figure, differences_table, overlay_figures
from gui.plots.panel import BLANK
from gui.plots.plot import Plot
from gui.widgets.layout import column, split
from gui.widgets.table_view import TableView
from gui.widgets.text import label


class OverlayView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[object, ...] = ()
        self.records, self.decrements, self.periods, self.difference = Plot(), Plot(), Plot(), Plot()
        self.table, self.caption = TableView(), label(role="quiet", wrap=True)
        below = split((self.decrements, 36), (self.periods, 30), (self.difference, 34))
        parts = split((self.records, 44), (below, 40), (self.table, 16), vertical=True)
        column(self, self.caption, parts).setStretchFactor(parts, 1)

    def show_runs(
        self, runs: Sequence[DecayResult], differences: Sequence[Difference], unit: str, condition: str = ""
    ) -> None:
        if (shown := (*runs, *differences, unit)) == self._shown:
            return
        self._shown = shown
        figures = overlay_figures(runs, unit) if runs else [BLANK] * 3
        self.records.draw(figures[0])
        for plot, figure in zip((self.decrements, self.periods), figures[1:], strict=True):
            plot.draw(figure.unnamed())  # the records' legend serves all three
        table = differences_table(differences)
        for widget in (self.difference, self.table):
            widget.setVisible(table is not None)
        if table:
            figure = difference_figure(differences, unit)
            self.difference.draw(figure if differences[1:] else figure.unnamed())  # the table names it
            self.table.show_table(table)
        hint = "To compare a simulation with an experiment at its speed and loading, set each run's origin."
        self.caption.setText(table.note if table else f"The runs of {condition}" if condition else hint)
