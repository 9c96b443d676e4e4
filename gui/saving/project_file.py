"""The file that the project belongs to: new, open, save, and the question before work is lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from analysis.core.record import summarised
from analysis.project.model import Project
from analysis.project.storage.file import SUFFIX, load_project, save_project
from gui.store import Store
from gui.widgets import dialogs

MOST_RECENT = 8
KIND = "Basinlab project"


def recent_projects() -> list[Path]:
    return [Path(line) for line in str(dialogs.preferences().value("recent", "")).splitlines()]


def _remember(path: Path) -> None:
    paths = list(dict.fromkeys([path.resolve(), *recent_projects()]))[:MOST_RECENT]
    dialogs.preferences().setValue("recent", "\n".join(map(str, paths)))


def _loaded(path: Path) -> Project:
    project = load_project(path)
    for run in project.runs:
        summarised(run.data.raw)
    return project


class ProjectFile(QObject):
    changed = Signal()  # its path, or whether it is saved
    loaded = Signal()
    saved = Signal(object)  # the path

    def __init__(self, window: QWidget, store: Store) -> None:
        super().__init__(window)
        self._window, self._store = window, store
        self.path: Path | None = None
        self._saved = store.project
        store.changed.connect(self.changed)

    @property
    def is_modified(self) -> bool:
        return self._store.project != self._saved

    @property
    def name(self) -> str:
        return self.path.stem if self.path else "Untitled"

    def leaving(self, then: Callable[[], object]) -> None:
        """Goes on at once if nothing would be lost, and else when the user has saved or discarded it."""
        if self.is_modified:
            dialogs.ask_to_save(self._window, self.name, partial(self.save, then), then)
        else:
            then()

    def new(self) -> None:
        self.leaving(lambda: self._adopt(None, True, Project()))

    def open(self, path: Path) -> None:
        self.leaving(partial(self._read, path, partial(self._adopt, path, True)))

    def restore(self, autosave: Path, path: Path | None, done: Callable[[], None]) -> None:
        def adopt(project: Project) -> None:
            self._adopt(path, False, project)
            done()

        self.leaving(partial(self._read, autosave, adopt))

    def _read(self, path: Path, done: Callable[[Project], None]) -> None:
        self._store.jobs.submit("project", f"Opening {path.name}", partial(_loaded, path), done, urgent=True)

    def _adopt(self, path: Path | None, is_saved: bool, project: Project) -> None:
        self.path, self._saved = path, project if is_saved else Project()
        if path and is_saved:
            _remember(path)
        self._store.start_from(project)
        self.loaded.emit()

    def save(self, then: Callable[[], object] | None = None) -> None:
        if self.path:
            self._write(self.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        if path := dialogs.ask_save_path(self._window, "Save the project", f"{self.name}{SUFFIX}", KIND):
            self._write(path, then)

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        project, era = self._store.project, self._store.era

        def done(_: None) -> None:
            _remember(path)
            self.saved.emit(path)
            if era == self._store.era:  # or another project was opened meanwhile, which does not belong to this file
                self.path, self._saved = path, project
                self.changed.emit()
            if then:
                then()

        work = partial(save_project, path, project)
        self._store.jobs.submit(("save", path), f"Saving {path.name}", work, done, urgent=True, must_finish=True)
