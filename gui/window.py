"""The main window: menus, tabs, dropping files and exporting."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMessageBox, QTabWidget

from analysis import __version__
from analysis.core.files import write_atomically
from analysis.project.model import Unread
from analysis.project.reporting import export_curves, export_project
from gui.benchmark.tab import BenchmarkTab
from gui.data import importing
from gui.data.tab import DataTab
from gui.decay.tab import DecayTab
from gui.ensemble.tab import EnsembleTab
from gui.jobs import Derived
from gui.status import Progress
from gui.store import Store
from gui.theme import theme
from gui.widgets import dialogs
from gui.widgets.layout import GAP, boxed, button, row
from gui.widgets.tab import Tab
from gui.widgets.text import label
from resources import FOLDER, example_files


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        theme.apply(str(dialogs.preferences().value("theme", "system")))
        self.setWindowTitle("Basinlab")
        self.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        self.store = Store(self)
        self.data, self.decay = DataTab(self.store), DecayTab(self.store)
        self.ensemble = EnsembleTab(self.store, self.decay.outcomes)
        self.benchmark = BenchmarkTab(self.store)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setObjectName("main")
        for tab, title in (
            (self.data, "Data"),
            (self.decay, "Roll decay"),
            (self.ensemble, "Ensemble"),
            (self.benchmark, "Benchmark"),
        ):
            self.tabs.addTab(tab, title)
            tab.open_requested.connect(self._ask_files)
            tab.example_requested.connect(partial(self.open_example, tab))
        self.export_button = button("Export report…", self.ask_export, primary=True)
        corner = row(None, button("Open…", self._ask_files), self.export_button)
        corner.setContentsMargins(0, 2, GAP, 4)
        self.tabs.setCornerWidget(boxed(corner))
        self.setCentralWidget(self.tabs)
        self._add_menus()

        self.message, self.progress = label(), Progress(self.store.jobs)
        self.statusBar().addPermanentWidget(self.message)
        self.statusBar().addPermanentWidget(self.progress)
        self.progress.hide()
        self._awaits_first_result = False
        self.store.jobs.failed.connect(self.tell)
        self.store.changed.connect(self._project_changed)
        self.data.raos_sent.connect(lambda: self.tabs.setCurrentWidget(self.benchmark))
        self.store.opened.connect(self._opened)
        self.store.unreadable.connect(self._unreadable)
        self.decay.outcomes.ready.connect(self._result_arrived)
        self._project_changed()
        room = self.screen().availableGeometry()
        self.resize(min(1500, room.width()), min(900, room.height() - 40))

    def _add_menus(self) -> None:
        menu = self.menuBar().addMenu("&File")
        menu.addAction("&Open files…", QKeySequence.StandardKey.Open, self._ask_files)
        menu.addAction("Open &folder…", QKeySequence("Ctrl+Shift+O"), lambda: self.open(dialogs.ask_folder(self)))
        menu.addAction("&Import an RAO sheet…", lambda: importing.import_raos(self, self.store))
        menu.addAction("&Paste RAOs", QKeySequence.StandardKey.Paste, lambda: importing.paste_raos(self, self.store))
        menu.addAction("Open the simulated e&xamples", self.open_examples)
        menu.addSeparator()
        self._export_action = menu.addAction("&Export report…", QKeySequence("Ctrl+E"), self.ask_export)
        self._curves_action = menu.addAction("Export &curves to the template…", self._ask_export_curves)
        menu.addAction("Save a blank RAO &template…", self._ask_save_template)
        menu.addSeparator()
        menu.addAction("&Quit", QKeySequence("Ctrl+Q"), self.close)
        menu = self.menuBar().addMenu("&View")
        for index in range(self.tabs.count()):
            menu.addAction(
                self.tabs.tabText(index), QKeySequence(f"Ctrl+{index + 1}"), partial(self.tabs.setCurrentIndex, index)
            )
        menu.addSeparator()
        themes = QActionGroup(self)
        for name in ("system", "light", "dark"):
            action = themes.addAction(menu.addAction(f"{name.capitalize()} theme", partial(self.set_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == dialogs.preferences().value("theme", "system"))
        self.menuBar().addMenu("&Help").addAction("&About Basinlab", self._about)

    def set_theme(self, name: str) -> None:
        dialogs.preferences().setValue("theme", name)
        theme.apply(name)

    def open(self, paths: Sequence[Path]) -> None:
        if paths:
            self._awaits_first_result = not self.data.has_content()
            self.message.clear()
            self.store.open(paths)

    def open_example(self, tab: Tab) -> None:
        self.open(example_files(tab.example))
        if tab is not self.data:
            self.tabs.setCurrentWidget(tab)

    def open_examples(self) -> None:
        self.open([file for tab in (self.decay, self.ensemble, self.benchmark) for file in example_files(tab.example)])
        self.tabs.setCurrentWidget(self.decay)

    def ask_export(self) -> None:
        if path := dialogs.ask_save_path(self, "Export report", "basinlab-report.xlsx", "Excel workbook"):
            self.export(path)

    def export(self, path: Path) -> None:
        known = [entry for derived in self.store.jobs.findChildren(Derived) for entry in derived.known()]

        def compute(function: Callable[..., object], *arguments: object) -> object:
            return next((result for *call, result in known if call == [function, arguments]), None) or function(
                *arguments
            )

        self._write(path, partial(export_project, path, self.store.project, compute))

    def _ask_export_curves(self) -> None:
        if path := dialogs.ask_save_path(self, "Export curves", "curves.xlsx", "Excel workbook"):
            self._write(path, partial(export_curves, path, self.store.project))

    def _ask_save_template(self) -> None:
        if path := dialogs.ask_save_path(self, "Save the template", "rao_template.xlsx", "Excel workbook"):
            content = (FOLDER / "rao_template.xlsx").read_bytes()
            self._write(path, partial(write_atomically, path, lambda stream: stream.write(content)))

    def _write(self, path: Path, work: Callable[[], None]) -> None:
        def done(_: None) -> None:
            self.message.setText(f"Wrote {path.name}")

        self.message.clear()
        self.store.jobs.submit(("write", path), f"Writing {path.name}", work, done, must_finish=True)

    def tell(self, title: str, text: str, details: str = "") -> None:
        dialogs.tell(self, title, text, details)

    def _ask_files(self) -> None:
        self.open(dialogs.ask_files(self))

    def _project_changed(self) -> None:
        for control in (self.export_button, self._export_action):
            control.setEnabled(bool(self.store.project.runs or self.store.project.tables))
        self._curves_action.setEnabled(bool(self.store.project.raos))
        unread = len(self.store.project.unread)
        self.tabs.setTabText(0, f"Data ({unread} not read)" if unread else "Data")

    def _unreadable(self, file: Unread) -> None:
        self.message.setText(f"{file.failure.source} was not read: see the Data tab")
        if not self.store.project.runs and not self.store.project.tables:
            self.tabs.setCurrentWidget(self.data)

    def _opened(self, key: object) -> None:
        if self._awaits_first_result and isinstance(key, str) and self.tabs.currentWidget() is self.data:
            self._awaits_first_result = False
            self.tabs.setCurrentWidget(self.benchmark)

    def _result_arrived(self) -> None:
        """Whoever drops a decay on an empty window has come for its result."""
        if self._awaits_first_result and self.decay.result and self.tabs.currentWidget() is self.data:
            self.tabs.setCurrentWidget(self.decay)
        self._awaits_first_result = False

    def _about(self) -> None:
        QMessageBox.about(self, "About Basinlab", f"Basinlab {__version__}\n\nTowing-tank analysis, with intervals.")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.store.jobs.close()
