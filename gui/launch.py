"""Starting the application."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from gui.system import obstacle


def open_window(files: list[Path], example: bool) -> int:
    if problem := obstacle():
        print(problem, file=sys.stderr)
        return 1

    from PySide6.QtWidgets import QApplication

    from analysis import __version__
    from analysis.core.errors import explain
    from gui.window import MainWindow

    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Basinlab")
    application.setApplicationName("Basinlab")
    application.setApplicationVersion(__version__)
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
    return application.exec()
