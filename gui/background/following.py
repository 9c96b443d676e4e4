"""Keeping records up to date with files that are still being written."""

import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from analysis.core.errors import InputError
from analysis.core.notes import Note
from analysis.core.record import summarised
from analysis.project.following import grown, read_so_far
from analysis.project.model import Data
from analysis.readers import ImportOptions
from analysis.readers.growing import GrowingFile
from analysis.readers.registry import HELD
from gui.store import Store

INTERVAL = 300  # ms


def _read(file: GrowingFile) -> Data | InputError:
    found = read_so_far(file)
    if isinstance(found, Data):
        summarised(found.raw)
    return found


class Follower(QObject):
    """It looks only when no other work waits: results for the last samples must arrive before the next are read."""

    changed = Signal()
    told = Signal(str)

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._store, self._era = store, store.era
        self._seen: dict[Path, object] = {}  # each followed file's state when it was last read
        self._files: dict[Path, GrowingFile] = {}
        self._timer = QTimer(self, interval=INTERVAL)
        self._timer.timeout.connect(self._look)

    def follows(self, path: Path) -> bool:
        return path in self._seen

    def follow(self, path: Path, wanted: bool = True) -> None:
        """`path` is that of an open record, or of a file that could not be read yet."""
        self._era = self._store.era
        self._seen.pop(path, None)
        self._files.pop(path, None)
        if wanted:
            self._seen[path] = None
            self._timer.start()
        self.changed.emit()

    def stop(self) -> None:
        self._timer.stop()

    def _look(self) -> None:
        if self._store.jobs.busy:
            return
        project, is_other = self._store.project, self._era != self._store.era
        for path in list(self._seen):
            if is_other or str(path) not in project.paths:
                self.follow(path, False)
                continue
            options = next((r.data.options for r in project.runs if r.data.raw.path == str(path)), ImportOptions())
            try:
                state = (stat := path.stat()).st_size, stat.st_mtime_ns, options
            except OSError as error:
                self.told.emit(f"Waiting for {path.name}: {error.strerror}")
                continue
            if state != self._seen[path]:
                if path not in self._files or self._files[path].options != options:
                    self._files[path] = GrowingFile(path, options)
                work, done = partial(_read, self._files[path]), partial(self._arrived, path, state)
                self._store.jobs.submit(("follow", path), f"Following {path.name}", work, done)

    def _arrived(self, path: Path, state: object, found: Data | InputError) -> None:
        if not self.follows(path):
            return
        self._seen[path] = None if isinstance(found, InputError) and found.cause == HELD else state
        if isinstance(found, InputError):
            self.told.emit(f"Waiting: {Note.of(str(found)).sentence}")
        else:
            self._store.amend(partial(grown, data=found))
            self.told.emit(
                f"Following {path.name}: {found.raw.channels[0].duration:.1f} s at {time.strftime('%H:%M:%S')}"
            )
