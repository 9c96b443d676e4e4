"""Takes the manual's pictures of the real window: python -m tests.gui.screenshots"""

import tempfile
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.widgets.pacing import pacer
from gui.window import MainWindow

IMAGES = Path(__file__).parents[2] / "docs" / "images"


def settle(window):
    QTest.qWait(200)
    while window.store.jobs.busy or pacer.busy:
        window.store.jobs._thread.submit(int).result()  # qWait holds Python's lock, which starves the worker
        QTest.qWait(20)
    QTest.qWait(300)


def picture(window, tab, name):
    window.tabs.setCurrentWidget(tab)
    settle(window)
    window.grab().save(str(IMAGES / f"{name}.png"))


def main(settings):
    application = QApplication([])
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
    window = MainWindow()
    window.set_theme("light")
    window.resize(1366, 730)
    window.show()
    window.open_examples()
    settle(window)
    window.store.select(3)
    picture(window, window.decay, "decay")
    window.store.edit(replace(window.store.project, pool=tuple((key, 0) for key in range(1, 5))))
    window.decay.views.setCurrentWidget(window.decay.damping)
    picture(window, window.decay, "pooled")
    picture(window, window.data, "data")
    picture(window, window.ensemble, "ensemble")
    picture(window, window.benchmark, "benchmark")
    window.close_unasked()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
