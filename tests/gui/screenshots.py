"""Takes the manual's pictures of the real window and of the report: python -m tests.gui.screenshots"""

import subprocess
import tempfile
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from analysis.project.model import Project
from gui.widgets.pacing import pacer
from gui.window import MainWindow

IMAGES = Path(__file__).parents[2] / "docs" / "images"
PAGES, GAP = (2, 5), 8


def settle(window):
    QTest.qWait(200)
    while window.store.jobs.busy or pacer.busy:
        window.store.jobs._thread.submit(int).result()  # qWait holds Python's lock, which starves the worker
        QTest.qWait(20)
    QTest.qWait(300)


def picture(window, tab, name, view=0):
    window.tabs.setCurrentWidget(tab)
    tab.views.setCurrentIndex(view)
    settle(window)
    window.grab().save(str(IMAGES / f"{name}.png"))


def report_pages(window, folder):
    window.export(pdf := Path(folder, "report.pdf"))
    settle(window)
    commands = (["pdftoppm", "-png", "-r", "80", "-f", str(page), "-l", str(page), pdf] for page in PAGES)
    pages = [QImage.fromData(subprocess.check_output(command)) for command in commands]
    step = pages[0].width() + GAP
    spread = QImage(len(pages) * step + GAP, pages[0].height() + 2 * GAP, QImage.Format.Format_RGB32)
    spread.fill(QColor("#D5DAE1"))
    with QPainter(spread) as painter:
        for index, page in enumerate(pages):
            painter.drawImage(GAP + index * step, GAP, page)
    spread.save(str(IMAGES / "report.png"))


def main(folder):
    application = QApplication([])
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
    window = MainWindow()
    window.set_theme("light")
    window.resize(1366, 730)
    window.show()
    window.open_examples()
    settle(window)
    window.store.select(window.store.project.runs[2].key)
    for name in ("data", "decay", "ensemble", "waves"):
        picture(window, getattr(window, name), name)
    picture(window, window.decay, "conditions", 3)
    window.open_example("hulls")
    settle(window)
    window.store.edit(window.store.project.without((), (), ["wigley_iii_twin"]))
    picture(window, window.prediction, "prediction")
    report_pages(window, folder)
    window.message.clear()
    window.store.start_from(Project())
    window.open_example("benchmark")
    settle(window)
    picture(window, window.benchmark, "benchmark")
    window.close_unasked()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
