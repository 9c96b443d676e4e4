"""Small multiples."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QVBoxLayout, QWidget

from analysis.report.figure import Figure
from gui.plots.plot import Plot
from gui.widgets.layout import boxed, column
from gui.widgets.pacing import pacer


class PlotGrid(QScrollArea):
    """Its cells are laid out at once, and get their plots in turn."""

    clicked = Signal(int, int)  # a figure, in the order given, and the id of a point in it
    pressed = Signal(int)

    def __init__(self, least_height: int = 185) -> None:
        super().__init__()
        self._least_height = least_height
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(6)
        self._cells: list[QWidget] = []
        self._plots: dict[int, Plot] = {}
        self._subject: object = None
        self._places: Sequence[tuple[int, int]] = ()
        self.setWidgetResizable(True)
        self.setWidget(boxed(self._grid))

    @property
    def plots(self) -> list[Plot]:
        return [self._plots[index] for index in sorted(self._plots)]

    def show_figures(self, figures: Sequence[Figure], places: Sequence[tuple[int, int]]) -> None:
        """Each figure at its row and column."""
        while len(self._cells) < len(figures):
            self._cells.append(boxed(column(None)))
            self._cells[-1].setMinimumSize(215, self._least_height)
        for cell in self._cells[len(figures) :]:
            self._grid.removeWidget(cell)
            cell.hide()
        is_moved, self._places = places != self._places, places
        for index, (figure, place) in enumerate(zip(figures, places, strict=True)):
            self._grid.addWidget(self._cells[index], *place)
            self._cells[index].show()
            if index in self._plots:
                if is_moved:  # or each is painted at its new size, with its old figure
                    self._plots[index].canvas.hide()
                self._plots[index].draw(figure)
            else:
                pacer.soon(self._cells[index], partial(self._fill, index, figure))
        for index in range(self._grid.rowCount()):
            self._grid.setRowStretch(index, int(any(place[0] == index for place in places)))
        for index in range(self._grid.columnCount()):
            self._grid.setColumnStretch(index, int(any(place[1] == index for place in places)))

    def _fill(self, index: int, figure: Figure) -> None:
        plot = self._plots[index] = Plot()
        plot.panel.view.setMouseEnabled(False, False)  # the wheel scrolls the grid
        plot.clicked.connect(partial(self.clicked.emit, index))
        plot.canvas.scene().sigMouseClicked.connect(lambda _: self.pressed.emit(index))
        if isinstance(layout := self._cells[index].layout(), QVBoxLayout):
            layout.addWidget(plot)
        plot.draw(figure)

    def flow_for(self, subject: object, make: Callable[[], Sequence[Figure]], across: int) -> None:
        """The figures are made again only when their `subject` changes."""
        if subject != self._subject:
            self._subject = subject
            pacer.soon(self, lambda: self.flow(figures := make(), min(across, len(figures))))

    def flow(self, figures: Sequence[Figure], across: int) -> None:
        self.show_figures(figures, [divmod(index, across) for index in range(len(figures))])
