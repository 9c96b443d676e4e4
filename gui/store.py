"""The project that the window shows, its results, and the run that is selected."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from analysis.core.curve import ScoreFile
from analysis.hull.shape import HullFile
from analysis.project.evaluation.results import Results
from analysis.project.history import History
from analysis.project.loading import load_summarised
from analysis.project.model import Data, Item, Project, Raos, Run, Unread
from analysis.project.programme.conditions import Programme
from analysis.readers.logbook import Logbook
from analysis.readers.paths import expand
from gui.background.evaluator import PAUSE, Evaluator
from gui.background.jobs import Jobs
from gui.widgets.display import display

LARGE = 20_000_000  # bytes; taking more from a worker would stall the window


def _listed(paths: Sequence[Path]) -> list[tuple[Path, bool]]:
    return [(file, file.is_file() and file.stat().st_size < LARGE) for file in expand(paths)]


class _Opening(QObject):
    """Files that are being read. They enter the project in their order, a batch at a time, as one step to undo."""

    def __init__(self, store: "Store", count: int) -> None:
        super().__init__(store)
        self._store, self._count, self._entered = store, count, 0
        self._read: dict[int, list[Item]] = {}
        self._later = QTimer(self, singleShot=True, interval=PAUSE)
        self._later.timeout.connect(self._enter)

    def arrived(self, number: int, items: list[Item]) -> None:
        self._read[number] = items
        if number == 0 or self._entered + len(self._read) == self._count:
            self._enter()
        elif not self._later.isActive():
            self._later.start()

    def _enter(self) -> None:
        first, batch = self._entered, []
        while self._entered in self._read:
            batch.append(self._read.pop(self._entered))
            self._entered += 1
        if batch:
            self._store.add(list(chain(*batch)), select=first == 0, action=self)

    def abandon(self) -> None:
        self._read.clear()


class Store(QObject):
    """Tabs edit the project through here, and redraw when it says so. It knows nothing of them."""

    changed = Signal()  # the project, or the selection
    evaluated = Signal()  # more results have arrived
    opened = Signal(object)  # the key of a run, the name of another file, or the path of an unread one
    unreadable = Signal(object)  # an Unread

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.jobs = Jobs(self)
        self.evaluator = Evaluator(self.jobs)
        self.evaluator.changed.connect(self._evaluated)
        self.history = History()
        self.era = 0  # counts the projects that have been open
        self._current: int | None = None
        display.show_at(None)

    @property
    def project(self) -> Project:
        return self.history.present

    @property
    def results(self) -> Results:
        return self.evaluator.results

    @property
    def programme(self) -> Programme:
        return self.results.programme

    @property
    def current(self) -> Run | None:
        return self.project.run(self._current) or next(iter(self.project.runs), None)

    def edit(self, project: Project) -> None:
        if project != self.project:
            self._become(self.history.edited(project))

    def _become(self, history: History) -> None:
        self.history = history
        self.evaluator.follow(self.project, self.current.key if self.current else None)
        display.show_at(self.results.scaling)
        self.changed.emit()

    def _evaluated(self) -> None:
        display.show_at(self.results.scaling)
        self.evaluated.emit()

    def undo(self) -> None:
        self._become(self.history.undone())

    def redo(self) -> None:
        self._become(self.history.redone())

    def amend(self, change: Callable[[Project], Project]) -> None:
        self._become(self.history.amended(change))

    def start_from(self, project: Project) -> None:
        self.era, self._current = self.era + 1, None
        self.jobs.cancel()
        for opening in self.findChildren(_Opening):
            opening.abandon()
        self.evaluator.forget()
        self._become(History(project))

    def select(self, key: int) -> None:
        """It changes what is shown, and nothing that is computed or stored."""
        if key != self._current:
            self._current = key
            self.changed.emit()

    def open(self, paths: Sequence[Path]) -> None:
        """Read files and folders in the background, and select the first."""

        def read_each(files: list[tuple[Path, bool]]) -> None:
            opening = _Opening(self, len(files))
            with self.jobs.batch():
                for number, (file, is_small) in enumerate(files):
                    work, done = partial(load_summarised, file), partial(opening.arrived, number)
                    self.jobs.submit(
                        (opening, number), f"Reading {file.name}", work, done, portable=is_small and number > 0
                    )

        self.jobs.submit(("list", *paths), "Looking for records", partial(_listed, paths), read_each)

    def add(self, items: Sequence[Item], select: bool = True, action: object = None) -> None:
        self._become(self.history.edited(self.project.all_opened(items), action))
        for item in items:
            if isinstance(item, Unread):
                self.unreadable.emit(item)
        first = items[0]
        if select and isinstance(first, Data) and (run := self.project.run_of(first.raw)):
            self.opened.emit(run.key)
        elif select and not isinstance(first, Data):
            self.opened.emit(self._key_of(first))

    def _key_of(self, file: Raos | ScoreFile | Logbook | HullFile | Unread) -> Path | str:
        if isinstance(file, HullFile):
            return next(each.name for each in self.project.variants if each.hull is file)
        return file.path if isinstance(file, Unread) else (file.file if isinstance(file, Raos) else file).name
