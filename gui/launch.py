"""Starting the application."""

import gc
import importlib
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from analysis import __version__
from gui.system import obstacle

if TYPE_CHECKING:  # Qt is imported only once it is known to work
    from PySide6.QtWidgets import QApplication


def make_application() -> "QApplication":
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Basinlab")
    application.setApplicationName("Basinlab")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("basinlab")
    sys.setswitchinterval(0.00005)  # the window needs Python's lock many times for one frame, and waits each time
    QTimer.singleShot(1500, gc.freeze)  # or each full collection goes through all that was loaded, for 0.1 s
    return application


def load_libraries() -> None:
    """While the user looks for a file. In the midst of the first analysis, they would make the window stutter."""
    for name in ("pandas", *(f"scipy.{part}" for part in ("special", "fft", "ndimage", "optimize", "interpolate"))):
        importlib.import_module(name)


def open_window(files: list[Path], example: bool) -> int:
    if problem := obstacle():
        print(problem, file=sys.stderr)
        return 1

    from PySide6.QtCore import QTimer

    from analysis.core.errors import explain
    from gui.window import MainWindow

    application = make_application()
    window = MainWindow()

    def show_fault(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, Exception):
            window.tell("Something went wrong", explain(error), "".join(traceback.format_exception(kind, error, trace)))

    sys.excepthook = show_fault
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.show()
    if example:
        window.open_examples()
    window.open(files)
    QTimer.singleShot(
        1000, window, lambda: window.store.jobs.submit("load", "Starting", load_libraries, lambda _: None)
    )
    return application.exec()
