"""The main window: tabs, dropping files and exporting."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QTabWidget

from analysis.core.files import write_atomically
from analysis.core.particulars import Particulars
from analysis.project.model import Project
from analysis.project.storage.file import is_project
from gui import menus
from gui.background.following import Follower
from gui.benchmark.tab import BenchmarkTab
from gui.data import importing
from gui.data.tab import DataTab
from gui.decay.tab import DecayTab
from gui.ensemble.tab import EnsembleTab
from gui.manual import Manual
from gui.menus import add_entry
from gui.prediction.tab import PredictionTab
from gui.saving import remembered
from gui.saving.autosave import Autosave, RecoveryBar
from gui.saving.project_file import ProjectFile
from gui.status import Progress
from gui.store import Store
from gui.theme import theme
from gui.waves.tab import WavesTab
from gui.widgets import dialogs
from gui.widgets.display import display
from gui.widgets.layout import GAP, boxed, button, column, row
from gui.widgets.tab import Tab
from gui.widgets.text import label
from resources import EXAMPLE_MODEL, FOLDER, example_files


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
        self.ensemble, self.benchmark = EnsembleTab(self.store), BenchmarkTab(self.store)
        self.waves, self.prediction = WavesTab(self.store), PredictionTab(self.store)
        self._titles: dict[Tab, str] = {
            self.data: "Data",
            self.decay: "Roll decay",
            self.ensemble: "Ensemble",
            self.waves: "Waves",
            self.prediction: "Prediction",
            self.benchmark: "Benchmark",
        }
        self.tabs = QTabWidget()
        self.tabs.tabBar().setObjectName("main")
        for tab, title in self._titles.items():
            self.tabs.addTab(tab, title)
            tab.open_requested.connect(self.ask_files)
            tab.example_requested.connect(partial(self.open_example, tab.example))
        self.scale_switch = button("Full scale", self._switch_scale)
        self.scale_switch.setCheckable(True)
        self.scale_switch.setToolTip("Show everything Froude-scaled to the ship")
        self.export_button = button("Export report…", self.ask_export, primary=True)
        corner = row(
            None, self.scale_switch, button("Open…", self.ask_files), button("Save", self.file.save), self.export_button
        )
        corner.setContentsMargins(0, 2, GAP, 4)
        self.tabs.setCornerWidget(boxed(corner))
        self.setCentralWidget(boxed(column(None, self.recovery, self.tabs, spacing=0)))

        self.message, self.progress = label(), Progress(self.store.jobs)
        self.message.setMaximumWidth(800)
        self.statusBar().addPermanentWidget(self.message)
        self.statusBar().addPermanentWidget(self.progress)
        self.progress.hide()
        self.resume_button = button("Resume the analysis", self.store.evaluator.resume)
        self.statusBar().addPermanentWidget(self.resume_button)
        self.store.jobs.failed.connect(self.tell)
        self.store.changed.connect(self._project_changed)
        self.store.evaluated.connect(self._project_changed)
        self.store.unreadable.connect(
            lambda file: self.message.setText(f"{file.failure.source} was not read: see the Data tab")
        )
        self.data.results_requested.connect(lambda name: self.tabs.setCurrentWidget(getattr(self, name)))
        display.remedy_requested.connect(self.reveal)
        self._project_changed()
        self.file.changed.connect(self._show_title)
        self.file.loaded.connect(self.message.clear)
        self.file.saved.connect(lambda path: self.message.setText(f"Saved {path.name}"))
        self.follower.told.connect(self.message.setText)
        self.autosave.failed.connect(self.message.setText)
        self._add_menus()
        self._show_title()
        remembered.restore_geometry(self)
        self.recovery.offer()
        self._unbuilt: list[Tab] = list(self._titles)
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
            self.message.clear()
            self.store.open(paths)

    def ask_follow(self) -> None:
        for path in dialogs.ask_file(self, "Follow a record that is being written", dialogs.TABLES):
            self.tabs.setCurrentWidget(self.data)
            self.store.open([path])
            self.follower.follow(path.resolve())

    def open_example(self, *names: str) -> None:
        """A model that has no particulars yet gets those of the simulated programme."""
        if "programme" in names and self.store.project == Project():
            self.store.edit(Project(particulars=Particulars(**EXAMPLE_MODEL)))
        self.open([file for name in names for file in example_files(name)])

    def open_examples(self) -> None:
        self.open_example("programme")

    def ask_export(self) -> None:
        from gui.export_dialog import ExportDialog

        ExportDialog(self, self.store, self.file.name if self.file.path else "basinlab", self.export).open()

    def export(self, path: Path) -> None:
        from analysis.project.reporting import export_project  # the window opens sooner without it

        tell = partial(self.store.jobs.progressed.emit, f"Writing {path.name}")
        self._write(path, partial(export_project, path, self.store.project, self.store.evaluator.memo.copy(), tell))

    def ask_export_curves(self) -> None:
        from analysis.project.reporting import export_curves

        if path := dialogs.ask_save_path(self, "Export curves", "curves.xlsx", "Excel workbook"):
            self._write(path, partial(export_curves, path, self.store.results))

    def ask_save_template(self) -> None:
        if path := dialogs.ask_save_path(self, "Save the template", "rao_template.xlsx", "Excel workbook"):
            content = (FOLDER / "rao_template.xlsx").read_bytes()
            self._write(path, partial(write_atomically, path, lambda stream: stream.write(content)))

    def _write(self, path: Path, work: Callable[[], list[str] | None]) -> None:
        def done(warnings: list[str] | None) -> None:
            self.message.setText(f"Wrote {path.name}")
            if warnings:
                self.tell(f"Look at {path.name} before you send it", " ".join(warnings))

        self.message.clear()
        self.store.jobs.submit(("write", path), f"Writing {path.name}", work, done, must_finish=True)

    def tell(self, title: str, text: str, details: str = "") -> None:
        dialogs.tell(self, title, text, details)

    def ask_files(self) -> None:
        self.open(dialogs.ask_files(self))

    def _project_changed(self) -> None:
        project = self.store.project
        self.export_button.setEnabled(bool(project.runs or project.tables or project.variants))
        self.scale_switch.setChecked(bool(project.scaling))
        self.resume_button.setVisible(self.store.evaluator.is_paused and bool(self.store.results.stale))
        self.tabs.setTabText(0, f"Data ({len(project.unread)} not read)" if project.unread else "Data")

    def _switch_scale(self) -> None:
        project = self.store.project
        self.store.edit(replace(project, full_scale=self.scale_switch.isChecked()))
        if project.particulars.scale is None:
            self.scale_switch.setChecked(False)
            self.message.setText("Full scale needs the model's scale.")
            self.reveal("scale")

    def reveal(self, setting: str) -> None:
        """The control for a note's setting: in the tab on show if it has one, else in the Data tab."""
        current = self.tabs.currentWidget()
        if isinstance(current, Tab) and current.has_content() and current is not self.data and current.reveal(setting):
            return
        if self.isVisible() and self.data.has_content():
            self.tabs.setCurrentWidget(self.data)
            self.data.reveal(setting)

    def _add_menus(self) -> None:
        store, file, changed = self.store, self.file, self.store.changed
        menu = self.menuBar().addMenu("&File")
        add_entry(menu, "&New project", "Ctrl+N", file.new)
        add_entry(menu, "&Open files or a project…", "Ctrl+O", self.ask_files)
        add_entry(menu, "Open &folder…", "Ctrl+Shift+O", lambda: self.open(dialogs.ask_folder(self)))
        menus.add_recent(menu, file.open)
        add_entry(menu, "Fo&llow a growing record…", "Ctrl+L", self.ask_follow)
        add_entry(menu, "Import a test lo&g…", "", self.data.ask_log)
        add_entry(menu, "Import a &hull…", "", self.prediction.ask_hull)
        add_entry(menu, "Add a &Wigley hull…", "", self.prediction.ask_wigley)
        add_entry(menu, "&Import an RAO sheet…", "", lambda: importing.import_raos(self, store))
        add_entry(menu, "Open the simulated e&xample", "", self.open_examples)
        menu.addSeparator()
        add_entry(menu, "&Save", "Ctrl+S", file.save)
        add_entry(menu, "Save &as…", "Ctrl+Shift+S", file.save_as)
        menu.addSeparator()
        add_entry(menu, "&Export report…", "Ctrl+E", self.ask_export, self.export_button.isEnabled, changed)
        add_entry(
            menu,
            "Export &curves to the template…",
            "",
            self.ask_export_curves,
            lambda: store.results.curves,
            store.evaluated,
        )
        add_entry(menu, "Save a blank RAO &template…", "", self.ask_save_template)
        menu.addSeparator()
        add_entry(menu, "&Quit", "Ctrl+Q", self.close)
        menu = self.menuBar().addMenu("&Edit")
        add_entry(menu, "&Undo", "Ctrl+Z", store.undo, lambda: store.history.past, changed)
        add_entry(menu, "&Redo", "Ctrl+Y,Ctrl+Shift+Z", store.redo, lambda: store.history.future, changed)
        menu.addSeparator()
        add_entry(menu, "&Paste RAOs", "Ctrl+V", lambda: importing.paste_raos(self, store))
        menus.add_view(self.menuBar().addMenu("&View"), self.tabs, self.set_theme)
        menus.add_help(self.menuBar().addMenu("&Help"), self, self.show_help)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.file.name.replace('[*]', '[*][*]')}[*] – Basinlab")
        self.setWindowModified(self.file.is_modified)

    def show_help(self, page: str | None = None) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.show_page(page or list(self._titles)[self.tabs.currentIndex()].page)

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
