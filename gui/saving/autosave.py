"""A copy of unsaved work, and the offer to restore it after a crash."""

import time
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QFrame

from analysis.core.errors import explain
from analysis.project.model import Project
from analysis.project.storage.file import SUFFIX, save_project
from gui.saving.project_file import ProjectFile
from gui.store import Store
from gui.widgets import dialogs
from gui.widgets.layout import button, row
from gui.widgets.text import label

DELAY = 2000  # ms after a change
PATIENCE = 30  # such delays
DUTY = 20  # a large project is copied at most one part of the time in this many


def _folder() -> Path:
    return Path(dialogs.preferences().fileName()).parent / "autosave"


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone
    return lock


def _delete(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin")):
        path.unlink(missing_ok=True)


class Autosave(QObject):
    """It has a thread of its own, so that it neither waits for an analysis nor holds one up."""

    failed = Signal(str)

    def __init__(self, store: Store, file: ProjectFile) -> None:
        super().__init__(file)
        self._store, self._file = store, file
        self.copy = _folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self.copy)
        self._thread = ThreadPoolExecutor(1)
        self._job: Future[float] | None = None
        self._copied: Project | None = None
        self._is_closed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._when_quiet)
        self._put_off = 0
        self._pulse, self._last_beat = QTimer(self, interval=5), 0.0
        self._pulse.timeout.connect(self._beat)
        file.changed.connect(self._soon)

    def _beat(self) -> None:
        self._last_beat = time.monotonic()
        if self._job is None or self._job.done():
            self._pulse.stop()

    def _give_way(self) -> None:
        """While the window misses its pulse it is at work, and would have to share Python's lock with this thread."""
        while 0.012 < time.monotonic() - self._last_beat < 0.5:
            time.sleep(0.01)

    def _soon(self) -> None:
        if not self._timer.isActive() and not self._is_closed:
            seconds = self._job.result() if self._job and self._job.done() else 0
            self._timer.start(max(DELAY, round(1000 * DUTY * seconds)) if self._file.is_modified else 0)

    def _when_quiet(self) -> None:
        """Beside an analysis it would make the window stutter, so it waits for that; but not for long."""
        self._put_off = (self._put_off + 1) % PATIENCE if self._store.jobs.busy else 0
        if self._put_off:
            self._timer.start(DELAY)
        else:
            self.now()

    def now(self, replacing: Path | None = None) -> None:
        """`replacing` is an older copy of the same work, which is deleted once this one is safe."""
        project = self._store.project if self._file.is_modified else None
        if self._job and not self._job.done() and not replacing:
            self._timer.start(DELAY)
        elif project != self._copied or replacing:
            self._copied = project
            self._pulse.start()
            self._job = self._thread.submit(self._write, project, self._file.path, replacing)

    def _write(self, project: Project | None, origin: Path | None, replacing: Path | None) -> float:
        """Gives the time taken, in s."""
        start = time.perf_counter()
        try:
            if project is None:
                _delete(self.copy)
            else:
                self.copy.parent.mkdir(parents=True, exist_ok=True)
                if not self._lock.isLocked():
                    self._lock.tryLock(0)
                self.copy.with_suffix(".origin").write_text(str(origin.resolve()) if origin else "", "utf-8")
                save_project(self.copy, project, compressed=False, give_way=self._give_way)
            if replacing:
                _delete(replacing)
        except Exception as error:
            self.failed.emit(f"Autosave failed, so save your work: {explain(error)}")
        return time.perf_counter() - start

    def close(self) -> None:
        """The window closed in good order, so there is nothing to restore."""
        self._is_closed = True
        self._timer.stop()
        self._thread.shutdown()
        _delete(self.copy)
        self._lock.unlock()


class RecoveryBar(QFrame):
    """Offers the newest copy that no running Basinlab owns. Left alone, it is offered again next time."""

    def __init__(self, file: ProjectFile, autosave: Autosave) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._file, self._autosave = file, autosave
        self._offered: tuple[Path, QLockFile, Path | None] | None = None
        self._text = label()
        self.restore_button = button("Restore", self._restore, primary=True)
        self.discard_button = button("Discard", self._discard)
        row(self, self._text, None, self.restore_button, self.discard_button, button("Later", self.hide), margin=6)
        self.hide()

    def offer(self) -> None:
        self._offered = None
        self.hide()
        for copy in sorted(_folder().glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
            if (lock := _lock_of(copy)).tryLock(0):
                note = copy.with_suffix(".origin")
                origin = Path(text) if note.exists() and (text := note.read_text("utf-8", "replace")) else None
                when = datetime.fromtimestamp(copy.stat().st_mtime)
                subject = f" on {origin.stem}" if origin else ""
                self._text.setText(
                    f"Basinlab did not close properly. Unsaved work{subject} was kept at {when:%H:%M, %d %B}."
                )
                self._offered = copy, lock, origin
                self.show()
                return

    def _restore(self) -> None:
        assert self._offered is not None
        copy, _, origin = self._offered

        def done() -> None:
            self.hide()
            self._autosave.now(replacing=copy)

        self._file.restore(copy, origin, done)

    def _discard(self) -> None:
        assert self._offered is not None
        _delete(self._offered[0])
        self.offer()
