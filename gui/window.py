"""The main window: tabs, dropping files and exporting."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QTabWidget

from analysis.core.files import write_atomically
from analysis.project.model import Unread
from analysis.project.reporting import export_curves, export_project
from analysis.project.storage.file import is_project
from gui import remembered
from gui.autosave import Autosave, RecoveryBar
from gui.benchmark.tab import BenchmarkTab
from gui.data.tab import DataTab
from gui.decay.tab import DecayTab
from gui.ensemble.tab import EnsembleTab
from gui.following import Follower
from gui.jobs import Derived
from gui.manual import Manual
from gui.menus import add_menus
from gui.project_file import ProjectFile
from gui.status import Progress
from gui.store import Store
from gui.theme import theme
from gui.widgets import dialogs
from gui.widgets.layout import GAP, boxed, button, column, row
from gui.widgets.tab import Tab
from gui.widgets.text import label
from resources import FOLDER, example_files

PAGES = ("data.md", "decay.md", "ensemble.md", "benchmark.md")  # of the manual, for each tab


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        theme.apply(str(dialogs.preferences().value("theme", "system")))
        self.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        self.store = Store(self)
        self.file, self.follower = ProjectFile(self, self.store), Follower(self.store)
        self.autosave = Autosave(self.store, self.file)
        self.recovery = RecoveryBar(self.file, self.autosave)
        self.manual: Manual | None = None
        self._may_close = False
        self.data, self.decay = DataTab(self.store, self.follower), DecayTab(self.store)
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
            tab.open_requested.connect(self.ask_files)
            tab.example_requested.connect(partial(self.open_example, tab))
        self.export_button = button("Export report…", self.ask_export, primary=True)
        corner = row(None, button("Open…", self.ask_files), button("Save", self.file.save), self.export_button)
        corner.setContentsMargins(0, 2, GAP, 4)
        self.tabs.setCornerWidget(boxed(corner))
        self.setCentralWidget(boxed(column(None, self.recovery, self.tabs, spacing=0)))

        self.message, self.progress = label(), Progress(self.store.jobs)
        self.message.setMaximumWidth(800)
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
        self.file.changed.connect(self._show_title)
        self.file.loaded.connect(self._project_loaded)
        self.file.saved.connect(lambda path: self.message.setText(f"Saved {path.name}"))
        self.follower.told.connect(self.message.setText)
        self.autosave.failed.connect(self.message.setText)
        add_menus(self)
        self._show_title()
        remembered.restore_geometry(self)
        self.recovery.offer()
        self._unbuilt: list[Tab] = [self.data, self.decay, self.ensemble, self.benchmark]
        self._builder = QTimer(self, interval=100)
        self._builder.timeout.connect(self._build_a_tab)
        self._builder.start()

    def _build_a_tab(self) -> None:
        """While the user looks for a file, so that the first result need not wait for its tab."""
        if not self._unbuilt:
            self._builder.stop()
        elif not self.store.jobs.busy:
            self._unbuilt.pop(0).build()

    def set_theme(self, name: str) -> None:
        dialogs.preferences().setValue("theme", name)
        theme.apply(name)

    def open(self, paths: Sequence[Path]) -> None:
        if projects := [path for path in paths if is_project(path)]:
            self.file.open(projects[0])
            if paths[1:]:
                self.tell("One project at a time", f"Only {projects[0].name} is opened. Add other files afterwards.")
        elif paths:
            self._awaits_first_result = not self.data.has_content()
            self.message.clear()
            self.store.open(paths)

    def ask_follow(self) -> None:
        for path in dialogs.ask_file(self, "Follow a record that is being written", dialogs.TABLES):
            self.tabs.setCurrentWidget(self.data)
            self.store.open([path])
            self.follower.follow(path.resolve())

    def open_example(self, tab: Tab) -> None:
        self.open(example_files(tab.example))
        if tab is not self.data:
            self.tabs.setCurrentWidget(tab)

    def open_examples(self) -> None:
        self.open([file for tab in (self.decay, self.ensemble, self.benchmark) for file in example_files(tab.example)])
        self.tabs.setCurrentWidget(self.decay)

    def ask_export(self) -> None:
        if path := dialogs.ask_save_path(
            self, "Export report", f"{self.file.name if self.file.path else 'basinlab'}-report.xlsx", "Excel workbook"
        ):
            self.export(path)

    def export(self, path: Path) -> None:
        known = [entry for derived in self.store.jobs.findChildren(Derived) for entry in derived.known()]

        def compute(function: Callable[..., object], *arguments: object) -> object:
            return next((result for *call, result in known if call == [function, arguments]), None) or function(
                *arguments
            )

        self._write(path, partial(export_project, path, self.store.project, compute))

    def ask_export_curves(self) -> None:
        if path := dialogs.ask_save_path(self, "Export curves", "curves.xlsx", "Excel workbook"):
            self._write(path, partial(export_curves, path, self.store.project))

    def ask_save_template(self) -> None:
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

    def ask_files(self) -> None:
        self.open(dialogs.ask_files(self))

    def _project_changed(self) -> None:
        self.export_button.setEnabled(bool(self.store.project.runs or self.store.project.tables))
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

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.file.name.replace('[*]', '[*][*]')}[*] – Basinlab")
        self.setWindowModified(self.file.is_modified)

    def _project_loaded(self) -> None:
        project = self.store.project
        self._awaits_first_result = bool(project.runs)
        self.message.clear()
        self.tabs.setCurrentWidget(self.benchmark if project.tables and not project.runs else self.data)

    def show_help(self, page: str | None = None) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.show_page(page or PAGES[self.tabs.currentIndex()])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.store.jobs.is_writing:
            event.ignore()
            QTimer.singleShot(100, self, self.close)
        elif self.file.is_modified and not self._may_close:
            event.ignore()
            self.file.leaving(self.close_unasked)
        else:
            remembered.save_geometry(self)
            self.follower.stop()
            self.store.jobs.close()
            self.autosave.close()

    def close_unasked(self) -> None:
        self._may_close = True
        self.close()
