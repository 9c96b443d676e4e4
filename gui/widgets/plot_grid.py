"""Small multiples."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea

from analysis.report.figure import Figure
from gui.widgets.layout import boxed
from gui.widgets.plot import Plot


class PlotGrid(QScrollArea):
    clicked = Signal(int, int)  # a figure, in the order given, and the id of a point in it
    pressed = Signal(int)

    def __init__(self, least_height: int = 185) -> None:
        super().__init__()
        self._least_height = least_height
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(6)
        self.plots: list[Plot] = []
        self._subject: object = None
        self.setWidgetResizable(True)
        self.setWidget(boxed(self._grid))

    def show_figures(self, figures: Sequence[Figure], places: Sequence[tuple[int, int]]) -> None:
        """Each figure at its row and column."""
        while len(self.plots) < len(figures):
            plot, index = Plot(), len(self.plots)
            plot.setMinimumSize(215, self._least_height)
            plot.panel.view.setMouseEnabled(False, False)  # the wheel scrolls the grid
            plot.clicked.connect(lambda point, index=index: self.clicked.emit(index, point))
            plot.canvas.scene().sigMouseClicked.connect(lambda _, index=index: self.pressed.emit(index))
            self.plots.append(plot)
        for plot in self.plots[len(figures) :]:
            self._grid.removeWidget(plot)
            plot.hide()
        for plot, figure, place in zip(self.plots, figures, places, strict=False):
            self._grid.addWidget(plot, *place)
            plot.show()
            plot.draw(figure)
        for index in range(self._grid.rowCount()):
            self._grid.setRowStretch(index, int(any(place[0] == index for place in places)))
        for index in range(self._grid.columnCount()):
            self._grid.setColumnStretch(index, int(any(place[1] == index for place in places)))

    def flow_for(self, subject: object, make: Callable[[], Sequence[Figure]], across: int) -> None:
        """The figures are made again only when their `subject` changes."""
        if subject != self._subject:
            self._subject, figures = subject, make()
            self.flow(figures, min(across, len(figures)))

    def flow(self, figures: Sequence[Figure], across: int) -> None:
        self.show_figures(figures, [divmod(index, across) for index in range(len(figures))])
