"""Frame time, start-up and stalls of the window: python -m tests.benchmarks.window"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

from analysis.project.model import Project
from analysis.project.storage.file import SUFFIX
from analysis.report.figure import Figure, Series
from gui.launch import load_libraries, make_application
from gui.plots.plot import Plot
from gui.widgets.pacing import pacer
from gui.window import MainWindow
from tests.benchmarks.measure import best_time, report
from tests.benchmarks.programme import write_programme
from tests.benchmarks.reading import write_large

BARE = """
import os, pyqtgraph as pg
application = pg.mkQApp()
window = pg.PlotWidget()
window.resize(1366, 730)
window.show()
application.processEvents()
window.repaint()
os._exit(0)
"""
OURS = """
import os, main
from PySide6.QtWidgets import QApplication

def shown(_):
    QApplication.processEvents()
    next(each for each in QApplication.topLevelWidgets() if each.isVisible()).repaint()
    os._exit(0)

QApplication.exec = shown
main.main([])
"""


def frames(application):
    x, y = np.arange(10_000_000) / 1000, np.random.default_rng(0).normal(size=10_000_000)
    spans = [(5000 - half, 5000 + half) for half in np.geomspace(5000, 500, 10)]
    spans += [(start, start + 8000) for start in np.linspace(0, 2000, 10)]
    theirs, ours = pg.PlotWidget(), Plot(timeline=True)
    curve = theirs.plot(x, y)
    curve.setDownsampling(auto=True, method="peak")
    curve.setClipToView(True)
    ours.draw(Figure("", "Time [s]", "m", (Series("", x, y),)))
    while pacer.busy:
        application.processEvents()

    def sweep(widget, view):
        widget.resize(1366, 730)
        widget.show()
        for span in spans:
            view.setXRange(*span, padding=0)
            application.processEvents()
            application.processEvents()  # the first turn asks for the painting

    ratio = best_time(lambda: sweep(ours, ours.panel.view), 3) / best_time(
        lambda: sweep(theirs, theirs.getViewBox()), 3
    )
    report("Panning and zooming 10 million samples, over pyqtgraph's peak downsampling", ratio, "≤ 0.25")
    theirs.close()
    ours.close()


def start_up(folder):
    for package in ("analysis", "gui", "resources"):
        compileall.compile_dir(package, quiet=1)  # as installing does
    environment = os.environ | {"XDG_CONFIG_HOME": folder}
    ours, bare = (
        best_time(lambda code=code: subprocess.run([sys.executable, "-c", code], check=True, env=environment))
        for code in (OURS, BARE)
    )
    report("Window on screen, over a bare pyqtgraph window", ours / bare, "≤ 1.5")


def longest_stall(window, action):
    """In ms, until all the work that the action starts is done and drawn."""
    loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    ticks, idle = [time.perf_counter()], 0

    def tick():
        nonlocal idle
        ticks.append(time.perf_counter())
        idle = 0 if window.store.jobs.busy or pacer.busy else idle + 1
        if idle > 50:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, action)
    loop.exec()
    timer.stop()
    return 1000 * np.diff(ticks).max()


def tour(window):
    """The longest stall in going through every view of every tab, and which view that was."""
    worst = []
    for index in range(window.tabs.count()):
        tab, title = window.tabs.widget(index), window.tabs.tabText(index)
        worst.append((longest_stall(window, lambda index=index: window.tabs.setCurrentIndex(index)), title))
        for view in range(tab.views.count()) if tab.has_content() else ():
            stall = longest_stall(window, lambda tab=tab, view=view: tab.views.setCurrentIndex(view))
            worst.append((stall, f"{title}, {tab.views.tabText(view)}"))
    if "--all" in sys.argv:
        print([(round(stall), view) for stall, view in worst if stall > 70])
    return max(worst)


def stalls(folder):
    write_large(large := Path(folder, "large", "large.csv"))
    write_programme(programme := Path(folder, "programme"))
    window, project = MainWindow(), Path(folder, f"project{SUFFIX}")
    window.resize(1366, 730)
    window.show()
    load_libraries()
    longest_stall(window, lambda: [window.tabs.widget(index).build() for index in range(window.tabs.count())])

    def measure(what, action):
        report(f"Longest stall in ms, {what}", longest_stall(window, action), "< 100")

    def afresh(paths):
        window.tabs.setCurrentIndex(0)
        window.store.start_from(Project())
        window.open(paths)

    opened = {"the programme of 200 runs": [programme]}
    if data := os.environ.get("BASINLAB_REFERENCE_DATA"):
        opened["all reference data"] = [Path(data)]
    for what, paths in opened.items():
        measure(f"opening {what}", lambda paths=paths: afresh(paths))
        stall, view = tour(window)
        report(f"Longest stall in ms, in every view of that ({view})", stall, "< 100")
        if paths == [programme]:
            measure("exporting its workbook", lambda: window.export(Path(folder, "report.xlsx")))
            measure("exporting its PDF", lambda: window.export(Path(folder, "report.pdf")))
    measure("opening a CSV of 1,000,000 × 12", lambda: afresh([large]))
    window.file.path = project
    measure("saving that", window.file.save)
    window.close_unasked()


def main():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "large").mkdir()
        application = make_application()
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        start_up(folder)
        stalls(folder)
        frames(application)


if __name__ == "__main__":
    main()
