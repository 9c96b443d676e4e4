"""Worker processes, for work that would otherwise use one core."""

import gc
import io
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from analysis.core.curve import Curve
from analysis.core.record import Channel, Record
from analysis.decay.result import Damped

WORTHWHILE = 8  # runs; a worker takes about a second to start
MOST_WORKERS = 16
SPAWN = multiprocessing.get_context("spawn")  # as on Windows: forking a process that has threads is not safe
_SHARED = (np.ndarray, Channel, Record, Curve, Damped)


def cores() -> int:
    """Those that this process may use."""
    usable = getattr(os, "sched_getaffinity", None)
    return min(len(usable(0)) if usable else os.cpu_count() or 1, MOST_WORKERS)


def follow_the_parent() -> None:
    """Interrupts are for it to handle; and if it is killed, the worker must not wait for ever."""

    def leave_with_it() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    if hasattr(os, "nice"):
        os.nice(5)  # the window comes first
    gc.set_threshold(50_000)  # arrays make no cycles, and each search for them walks through all of scipy
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_it, daemon=True).start()


def worker_pool(size: int) -> ProcessPoolExecutor:
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")  # or each worker starts a thread for every core
    # glibc would hand each array's memory back to the system, and fault it in again for the next.
    os.environ.setdefault("MALLOC_TOP_PAD_", str(32 << 20))
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(16 << 20))
    return ProcessPoolExecutor(size, SPAWN, follow_the_parent)


class _Sender(pickle.Pickler):
    """Notes the records that it sends."""

    sent: list[object]

    def persistent_id(self, part: object) -> None:
        if isinstance(part, _SHARED):
            self.sent.append(part)


class _Packer(pickle.Pickler):
    places: dict[int, int]

    def persistent_id(self, part: object) -> int | None:
        return self.places.get(id(part))


class _Unpacker(pickle.Unpickler):
    sent: list[object]

    def persistent_load(self, place: int) -> object:
        return self.sent[place]


def _run(errand: bytes) -> bytes:
    reader, stream = pickle.Unpickler(io.BytesIO(errand)), io.BytesIO()
    work, sent = reader.load(), reader.load()
    packer = _Packer(stream, pickle.HIGHEST_PROTOCOL)
    packer.places = {id(part): place for place, part in enumerate(sent)}
    packer.dump(work())
    return stream.getvalue()


class Errand:
    """Work for another process, whose result refers to the records that were sent instead of to copies of them."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._work = work
        self._sent: list[object] = []

    def _packed(self) -> bytes:
        sender = _Sender(stream := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
        sender.sent = []
        sender.dump(self._work)
        self._sent = list({id(part): part for part in sender.sent}.values())
        sender.dump(self._sent)
        return stream.getvalue()

    def __reduce__(self) -> tuple[Any, ...]:
        """It is packed only now, which is on the pool's own thread."""
        return partial, (_run, self._packed())

    def __call__(self) -> bytes:
        return _run(self._packed())

    def result(self, packed: bytes) -> Any:
        """Of what our own worker gave back."""
        unpacker = _Unpacker(io.BytesIO(packed))
        unpacker.sent = self._sent
        return unpacker.load()


def is_small(*records: Record) -> bool:
    """Copying more to a worker would stall the window."""
    return sum(len(record.channels[0].values) * len(record.channels) for record in records) < 3_000_000
