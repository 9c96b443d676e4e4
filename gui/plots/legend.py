"""A plot's title and legend, in a strip above it where they can cover no data."""

from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QApplication, QGraphicsSceneResizeEvent, QGraphicsWidget, QWidget

from analysis.report.figure import Series
from gui.plots.series_items import BAND_ALPHA, MARKERS, marker_style, pen_for
from gui.theme import theme

LINE = 17
SAMPLE = 16
CORNER = 20  # kept free for the menu button
MOST_ENTRIES = 14


class Legend(QGraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = ""
        self.entries: list[Series] = []
        self._places: list[QPointF] = []
        self.setMinimumWidth(10)

    def describe(self, title: str, series: list[Series]) -> None:
        self.title, self.entries = title, [each for each in series if each.name][:MOST_ENTRIES]
        self._arrange()

    def resizeEvent(self, event: QGraphicsSceneResizeEvent) -> None:
        self._arrange()

    def _fonts(self) -> tuple[QFont, QFont]:
        bold, small = QApplication.font(), QApplication.font()
        bold.setWeight(QFont.Weight.DemiBold)
        small.setPixelSize(11)
        return bold, small

    def _arrange(self) -> None:
        """Entries follow the title, and wrap."""
        bold, small = map(QFontMetricsF, self._fonts())
        x, y = bold.horizontalAdvance(self.title) + 18, 0.0
        self._places = []
        for entry in self.entries:
            width = SAMPLE + 4 + small.horizontalAdvance(entry.name)
            if x + width > self.size().width() - (0 if y else CORNER) and x > 4:
                x, y = 4, y + LINE
            self._places.append(QPointF(x, y))
            x += width + 10
        for setter in (self.setMinimumHeight, self.setMaximumHeight):
            setter(y + LINE)
        self.update()

    def paint(self, painter: QPainter, option: object, widget: QWidget | None = None) -> None:
        bold, small = self._fonts()
        centred = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(bold)
        painter.setPen(QColor(theme.colours.text))
        title = QFontMetricsF(bold).elidedText(self.title, Qt.TextElideMode.ElideMiddle, self.size().width() - CORNER)
        painter.drawText(QRectF(4, 0, self.size().width(), LINE), centred, title)
        painter.setFont(small)
        for entry, place in zip(self.entries, self._places, strict=True):
            painter.save()
            painter.translate(place + QPointF(SAMPLE / 2, LINE / 2))
            draw_sample(painter, entry)
            painter.restore()
            painter.setPen(QPen(QColor(theme.colours.quiet)))
            room = self.size().width() - place.x() - SAMPLE - 4
            name = QFontMetricsF(small).elidedText(entry.name, Qt.TextElideMode.ElideMiddle, room + 1)
            painter.drawText(QRectF(place + QPointF(SAMPLE + 4, 0), QSizeF(self.size().width(), LINE)), centred, name)


def draw_sample(painter: QPainter, series: Series) -> None:
    if series.style == "band":
        painter.fillRect(QRectF(-SAMPLE / 2, -5, SAMPLE, 10), theme.series(series.colour, BAND_ALPHA))
    elif series.style in MARKERS:
        style = marker_style(series)
        drawSymbol(painter, style["symbol"], style["size"], style["pen"], style["brush"])
    else:
        painter.setPen(pen_for(series, width=2))
        painter.drawLine(QPointF(-SAMPLE / 2, 0), QPointF(SAMPLE / 2, 0))
