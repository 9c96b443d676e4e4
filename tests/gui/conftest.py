import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, QSettings, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from gui.export_dialog import ExportDialog
from gui.widgets.pacing import pacer
from gui.window import MainWindow

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class User:
    """Works the window by mouse and keyboard, and waits for the result of each action."""

    def __init__(self, qtbot, window, monkeypatch):
        self.qtbot, self.window, self.monkeypatch = qtbot, window, monkeypatch

    def wait(self):
        """Until nothing more is computed: a redraw may ask for further work."""
        self.qtbot.wait(10)
        while True:
            self.qtbot.waitUntil(lambda: not (self.window.store.jobs.busy or pacer.busy), timeout=120_000)
            self.qtbot.wait(30)
            if not (self.window.store.jobs.busy or pacer.busy):
                return

    def drop(self, *paths):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        for event, place in ((QDragEnterEvent, QPoint(600, 300)), (QDropEvent, QPointF(600, 300))):
            QApplication.sendEvent(self.window, event(place, Qt.DropAction.CopyAction, files, LEFT, PLAIN))
        self.wait()

    def show(self, tab):
        self.window.tabs.setCurrentWidget(tab)
        self.wait()
        return tab

    def drop_on(self, tab, *paths):
        self.show(tab)
        self.drop(*paths)
        return tab

    def type_cell(self, table, subject, key, text):
        table.choose(subject, key)
        self.type_into_selection(table, text)

    def type_into_selection(self, table, text):
        table.edit(table.currentIndex())
        self.type(table.viewport().findChildren(QLineEdit)[-1], text)

    def click(self, widget, position=None):
        self.qtbot.mouseClick(widget, LEFT, pos=position or QPoint(8, widget.height() // 2))
        self.wait()

    def click_row(self, view, row):
        self.click(view.viewport(), view.visualRect(view.model().index(row, 0)).center())

    def type(self, field, text):
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.wait()

    def choose(self, combo, text):
        combo.setCurrentIndex(next(i for i in range(combo.count()) if combo.itemText(i).startswith(text)))
        combo.activated.emit(combo.currentIndex())
        self.wait()

    def _pixel(self, plot, x, y):
        return plot.canvas.mapFromScene(plot.panel.view.mapViewToScene(QPointF(x, y)))

    def click_point(self, plot, x, y):
        self.qtbot.mouseMove(plot.canvas.viewport(), self._pixel(plot, x, y))
        self.click(plot.canvas.viewport(), self._pixel(plot, x, y))

    def drag(self, plot, start, end):
        """Along the x axis, at mid height."""
        y, viewport = plot.panel.view.viewRect().center().y(), plot.canvas.viewport()
        self.qtbot.mouseMove(viewport, self._pixel(plot, start, y))
        self.qtbot.wait(20)  # pyqtgraph drops mouse moves that come faster than 100 a second
        self.qtbot.mousePress(viewport, LEFT, pos=self._pixel(plot, start, y))
        for x in ((start + end) / 2, end):
            self.qtbot.wait(20)
            self.qtbot.mouseMove(viewport, self._pixel(plot, x, y))
        self.qtbot.mouseRelease(viewport, LEFT, pos=self._pixel(plot, end, y))
        self.wait()

    def export(self, path):
        self.monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        self.click(self.window.export_button)
        dialog = self.window.findChild(ExportDialog)
        (dialog.pdf_button if str(path).endswith(".pdf") else dialog.excel_button).click()
        self.wait()


@pytest.fixture
def window(qtbot, tmp_path_factory):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path_factory.mktemp("settings")))
    window = MainWindow()
    qtbot.addWidget(window, before_close_func=MainWindow.close_unasked)
    window.resize(1366, 700)
    with qtbot.waitExposed(window):
        window.show()
    for index in range(window.tabs.count()):
        window.tabs.widget(index).build()
    return window


@pytest.fixture
def user(qtbot, window, monkeypatch):
    return User(qtbot, window, monkeypatch)
