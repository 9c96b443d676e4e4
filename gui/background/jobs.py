"""Background work. Results come back on the window's thread, and stale ones never come back."""

import gc
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from analysis.core.errors import explain
from analysis.project.workers import WORTHWHILE, Errand, cores, worker_pool

T = TypeVar("T")
MANY = 50  # jobs


@dataclass(eq=False)
class _Job:
    key: Hashable
    label: str
    work: Callable[[], Any]
    done: Callable[[Any], None]
    must_finish: bool
    portable: bool
    wanted: bool = True
    errand: Errand | None = None

    @property
    def elsewhere(self) -> bool:
        return self.errand is not None


class Jobs(QObject):
    """One job at a time runs on a thread: the work holds Python's lock, so more would only slow the window.

    When many `portable` jobs wait, they go to worker processes instead.
    """

    progressed = Signal(str, int, int)  # what is running, jobs done, jobs in all; no text when idle
    failed = Signal(str, str)
    cancelled = Signal()
    _finished = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1)
        self._workers: ProcessPoolExecutor | None = None
        self._waiting: list[_Job] = []
        self._running: list[_Job] = []
        self._done = 0
        self._is_batching = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        # A collection that happened on the worker would destroy Qt objects there, which crashes.
        self._collector = QTimer(self, interval=150)
        self._collector.timeout.connect(lambda: gc.collect(1))

    @property
    def busy(self) -> bool:
        return bool(self._running or self._waiting)

    def submit(
        self,
        key: Hashable,
        label: str,
        work: Callable[[], T],
        done: Callable[[T], None],
        urgent: bool = False,
        must_finish: bool = False,
        portable: bool = False,
    ) -> None:
        """Replaces any job with the same key. One that `must_finish` is not cancelled, and closing waits for it."""
        self.drop(key)
        job = _Job(key, label, work, done, must_finish, portable and not urgent)
        self._waiting.insert(0 if urgent else len(self._waiting), job)
        self._next()

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Jobs that are submitted inside start together, so that their number can call for the workers."""
        self._is_batching = True
        try:
            yield
        finally:
            self._is_batching = False
            self._next()

    def drop(self, key: Hashable) -> None:
        self._waiting = [job for job in self._waiting if job.key != key]
        for job in self._running:
            job.wanted &= job.key != key or job.must_finish

    def cancel(self) -> None:
        self._waiting = [job for job in self._waiting if job.must_finish]
        for job in self._running:
            job.wanted &= job.must_finish
        self.cancelled.emit()

    @property
    def is_writing(self) -> bool:
        return any(job.must_finish for job in (*self._running, *self._waiting))

    def close(self) -> None:
        self._waiting.clear()
        for job in self._running:
            job.wanted = False
        for pool in filter(None, (self._thread, self._workers)):
            pool.shutdown(cancel_futures=True)
        self._collector.stop()
        gc.enable()

    def _next(self) -> None:
        if self._is_batching:
            return
        portable = [job for job in self._waiting if job.portable]
        if self._workers is None and len(portable) >= WORTHWHILE and cores() > 1:
            self._workers = worker_pool(cores())
        if self._workers:
            for job in portable[: 2 * cores() - sum(job.elsewhere for job in self._running)]:
                self._start(job, self._workers)
        if all(job.elsewhere for job in self._running):
            for job in [job for job in self._waiting if not (job.portable and self._workers)][:1]:
                self._start(job, self._thread)
        if not self.busy:
            if self._done > MANY:
                gc.freeze()  # or a full collection soon goes through all their results
            self._done = 0
            self._collector.stop()
            gc.enable()
        label = self._running[0].label if self._running else ""
        self.progressed.emit(label, self._done, self._done + len(self._running) + len(self._waiting))

    def _start(self, job: _Job, pool: Executor) -> None:
        gc.disable()
        if not self._collector.isActive():
            self._collector.start()
        self._waiting.remove(job)
        self._running.append(job)
        job.errand = Errand(job.work) if pool is self._workers else None
        try:
            future = pool.submit(job.errand or job.work)
        except (BrokenExecutor, OSError) as error:  # the system may refuse another process
            future = Future()
            future.set_exception(BrokenExecutor(error))
        future.add_done_callback(partial(self._unpack, job))

    def _unpack(self, job: _Job, future: Future[Any]) -> None:
        """On the pool's thread, since a large result takes a while."""
        if job.errand and job.wanted and not future.cancelled() and not future.exception():
            result, future = job.errand.result(future.result()), Future()
            future.set_result(result)
        self._finished.emit(job, future)

    def _deliver(self, job: _Job, future: Future[Any]) -> None:
        self._done += 1
        try:
            error = future.exception() if job.wanted else None
            if isinstance(error, BrokenExecutor):  # a worker was killed: do its job here
                self._workers = None
                self._waiting.insert(0, replace(job, portable=False, errand=None))
            elif isinstance(error, Exception):
                self.failed.emit(job.label, explain(error))
            elif job.wanted:
                job.done(future.result())
        finally:
            self._running.remove(job)
            self._next()
