"""The project that the window shows, and the run that is selected."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from analysis.project.loading import load
from analysis.project.model import Data, Item, Project, Run, Unread
from analysis.readers import ImportOptions
from analysis.readers.registry import expand
from gui.jobs import Jobs


class Store(QObject):
    """Tabs edit the project through here, and redraw when it says so. It knows nothing of them."""

    changed = Signal()
    opened = Signal(object)  # the key of a run, the name of an RAO or score file, or the path of an unread one
    unreadable = Signal(object)  # an Unread

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.project = Project()
        self._current: int | None = None

    @property
    def current(self) -> Run | None:
        return self.project.run(self._current) or next(iter(self.project.runs), None)

    def edit(self, project: Project, select: int | None = None) -> None:
        if project != self.project or select not in (None, self._current):
            self.project, self._current = project, self._current if select is None else select
            self.changed.emit()

    def select(self, key: int) -> None:
        self.edit(self.project, key)

    def open(self, paths: Sequence[Path]) -> None:
        """Read files and folders in the background, and select the first record."""

        def read_each(files: list[Path]) -> None:
            for file in files:
                work, add = partial(load, file, ImportOptions()), partial(self.add, select=file == files[0])
                self.jobs.submit(("read", file), f"Reading {file.name}", work, add)

        self.jobs.submit(("list", *paths), "Looking for records", partial(expand, paths), read_each)

    def add(self, items: Sequence[Item], select: bool = True) -> None:
        before = {file.name for file in self.project.tables}
        for item in items:
            self.project = self.project.opened(item)
        first = items[0]
        self.changed.emit()
        if isinstance(first, Unread):
            self.opened.emit(first.path)
            self.unreadable.emit(first)
        elif select and isinstance(first, Data) and (run := self.project.run_of(first.raw)):
            self.opened.emit(run.key)
        elif select and (new := {file.name for file in self.project.tables} - before):
            self.opened.emit(new.pop())
