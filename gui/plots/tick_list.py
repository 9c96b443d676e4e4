"""Names to tick in and out, each with a sample of how it is drawn."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from analysis.report.figure import Series
from gui.plots.legend import draw_sample
from gui.widgets.text import tip


class TickList(QListWidget):
    edited = Signal(tuple)  # the names that are not ticked

    def __init__(self) -> None:
        super().__init__()
        self.setIconSize(QSize(20, 14))
        self.setSpacing(1)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.itemChanged.connect(self._edited)

    def sizeHint(self) -> QSize:
        return QSize(200, 90)

    def show_series(self, series: Sequence[Series], tickable: Collection[str], unticked: Collection[str]) -> None:
        with QSignalBlocker(self):
            if [each.name for each in series] != [self.item(row).text() for row in range(self.count())]:
                self.clear()
                for each in series:
                    QListWidgetItem(each.name, self).setToolTip(tip(each.name))
            for row, each in enumerate(series):
                self.item(row).setIcon(self._sample(each))
                if each.name in tickable:
                    self.item(row).setCheckState(
                        Qt.CheckState.Unchecked if each.name in unticked else Qt.CheckState.Checked
                    )

    def _sample(self, series: Series) -> QPixmap:
        picture = QPixmap(self.iconSize() * 2)
        picture.setDevicePixelRatio(2)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.iconSize().width() / 2, self.iconSize().height() / 2)
            draw_sample(painter, series)
        return picture

    def _edited(self) -> None:
        items = (self.item(row) for row in range(self.count()))
        tickable = (item for item in items if item.data(Qt.ItemDataRole.CheckStateRole) is not None)
        self.edited.emit(tuple(item.text() for item in tickable if item.checkState() == Qt.CheckState.Unchecked))
