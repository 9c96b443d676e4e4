"""Background work. Results come back on the window's thread, and stale ones never come back."""

import gc
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from analysis.core.errors import explain

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


@dataclass(eq=False)
class _Job:
    key: Hashable
    label: str
    work: Callable[[], Any]
    done: Callable[[Any], None]
    must_finish: bool
    wanted: bool = True


class Jobs(QObject):
    """Runs one job at a time, in order: the work holds Python's lock, so more threads would only slow the window."""

    progressed = Signal(str, int, int)  # what is running, jobs done, jobs in all; no text when idle
    failed = Signal(str, str)
    cancelled = Signal()
    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1)
        self._waiting: list[_Job] = []
        self._running: _Job | None = None
        self._done = 0
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        # A collection that happened on the worker would destroy Qt objects there, which crashes.
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(lambda: gc.collect(1))

    @property
    def busy(self) -> bool:
        return self._running is not None

    def submit(
        self,
        key: Hashable,
        label: str,
        work: Callable[[], T],
        done: Callable[[T], None],
        urgent: bool = False,
        must_finish: bool = False,
    ) -> None:
        """Replaces any job with the same key. One that `must_finish` is not abandoned once it has begun."""
        self.drop(key)
        self._waiting.insert(0 if urgent else len(self._waiting), _Job(key, label, work, done, must_finish))
        self._next()

    def drop(self, key: Hashable) -> None:
        self._waiting = [job for job in self._waiting if job.key != key]
        if self._running and self._running.key == key:
            self._running.wanted = self._running.must_finish

    def cancel(self) -> None:
        self._waiting.clear()
        if self._running:
            self.drop(self._running.key)
        self.cancelled.emit()

    def close(self) -> None:
        self._waiting.clear()
        if self._running:
            self._running.wanted = False
        self._pool.shutdown()
        self._collector.stop()
        gc.enable()

    def _next(self) -> None:
        if self._running is None and self._waiting:
            gc.disable()
            if not self._collector.isActive():
                self._collector.start()
            self._running = self._waiting.pop(0)
            self._pool.submit(self._running.work).add_done_callback(self._finished.emit)
        if self._running is None:
            self._done = 0
            self._collector.stop()
            gc.enable()
        label = self._running.label if self._running else ""
        self.progressed.emit(label, self._done, self._done + self.busy + len(self._waiting))

    def _deliver(self, future: Future[Any]) -> None:
        job = self._running
        assert job is not None
        self._done += 1
        try:
            if job.wanted and isinstance(error := future.exception(), Exception):
                self.failed.emit(job.label, explain(error))
            elif job.wanted:
                job.done(future.result())
        finally:
            self._running = None
            self._next()


class Derived(QObject, Generic[K, T]):
    """Results of one function, kept in step with their inputs."""

    ready = Signal(object)  # the key

    def __init__(self, jobs: Jobs, function: Callable[..., T]) -> None:
        super().__init__(jobs)
        self._jobs, self._function = jobs, function
        self._asked: dict[K, tuple[Any, ...]] = {}
        self._results: dict[K, tuple[tuple[Any, ...], T]] = {}
        jobs.cancelled.connect(self._forget_unfinished)

    def want(self, inputs: dict[K, tuple[Any, ...]], label: Callable[[K], str], first: K | None = None) -> None:
        """Have a result for each of these arguments, and for no others."""
        for key in (self._asked.keys() | self._results.keys()) - inputs.keys():
            self._jobs.drop((id(self), key))
            self._asked.pop(key, None)
            self._results.pop(key, None)
        for key, arguments in inputs.items():
            if self._asked.get(key) != arguments:
                self._asked[key] = arguments
                work, keep = partial(self._function, *arguments), partial(self._keep, key, arguments)
                self._jobs.submit((id(self), key), label(key), work, keep, urgent=key == first)

    def latest(self, key: K) -> T | None:
        """The last result, which may be out of date."""
        return self._results[key][1] if key in self._results else None

    def is_wanted(self, key: K) -> bool:
        return key in self._asked

    def is_current(self, key: K) -> bool:
        return key in self._results and self._results[key][0] == self._asked.get(key)

    def known(self) -> list[tuple[Callable[..., T], tuple[Any, ...], T]]:
        """Function, arguments and result of all that has been computed."""
        return [(self._function, arguments, result) for arguments, result in self._results.values()]

    def _keep(self, key: K, arguments: tuple[Any, ...], result: T) -> None:
        self._results[key] = arguments, result
        self.ready.emit(key)

    def _forget_unfinished(self) -> None:
        for key in [key for key in self._asked if not self.is_current(key)]:
            del self._asked[key]
            self._results.pop(key, None)
            self.ready.emit(key)
