"""The project that the window shows, and the run that is selected."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from analysis.project.history import History
from analysis.project.loading import load
from analysis.project.model import Data, Item, Project, Run, Unread
from analysis.readers import ImportOptions
from analysis.readers.paths import expand
from analysis.report.records import channels_table
from gui.jobs import Derived, Jobs


def with_summaries(items: Sequence[object]) -> None:
    """Works out what lists and tables show of each channel, so that the window's thread never has to."""
    for item in items:
        if isinstance(item, Data):
            channels_table(item.raw)


def _read(file: Path) -> list[Item]:
    with_summaries(items := load(file, ImportOptions()))
    return items


class Store(QObject):
    """Tabs edit the project through here, and redraw when it says so. It knows nothing of them."""

    changed = Signal()
    opened = Signal(object)  # the key of a run, the name of an RAO or score file, or the path of an unread one
    unreadable = Signal(object)  # an Unread

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.history = History()
        self.era = 0  # counts the projects that have been open
        self._current: int | None = None

    @property
    def project(self) -> Project:
        return self.history.present

    @property
    def current(self) -> Run | None:
        return self.project.run(self._current) or next(iter(self.project.runs), None)

    def edit(self, project: Project, select: int | None = None) -> None:
        if project != self.project or select not in (None, self._current):
            self._current = self._current if select is None else select
            self._become(self.history.edited(project))

    def _become(self, history: History) -> None:
        self.history = history
        self.changed.emit()

    def undo(self) -> None:
        self._become(self.history.undone())

    def redo(self) -> None:
        self._become(self.history.redone())

    def amend(self, change: Callable[[Project], Project]) -> None:
        self._become(self.history.amended(change))

    def start_from(self, project: Project) -> None:
        self.era, self._current = self.era + 1, None
        self.jobs.cancel()
        for derived in self.jobs.findChildren(Derived):
            derived.forget()
        self._become(History(project))

    def select(self, key: int) -> None:
        self.edit(self.project, key)

    def open(self, paths: Sequence[Path]) -> None:
        """Read files and folders in the background, and select the first record."""

        def read_each(files: list[Path]) -> None:
            action = object()
            for file in files:
                work, add = partial(_read, file), partial(self.add, select=file == files[0], action=action)
                self.jobs.submit(("read", file), f"Reading {file.name}", work, add)

        self.jobs.submit(("list", *paths), "Looking for records", partial(expand, paths), read_each)

    def add(self, items: Sequence[Item], select: bool = True, action: object = None) -> None:
        before = {file.name for file in self.project.tables}
        first = items[0]
        self._become(self.history.edited(reduce(Project.opened, items, self.project), action))
        if isinstance(first, Unread):
            self.opened.emit(first.path)
            self.unreadable.emit(first)
        elif select and isinstance(first, Data) and (run := self.project.run_of(first.raw)):
            self.opened.emit(run.key)
        elif select and (new := {file.name for file in self.project.tables} - before):
            self.opened.emit(new.pop())
