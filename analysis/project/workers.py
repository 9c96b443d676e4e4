"""Worker processes, for work that would otherwise use one core."""

import io
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np

from analysis.core.curve import Curve
from analysis.core.record import Channel, Record
from analysis.decay.result import Damped

WORTHWHILE = 8  # runs; a worker takes about a second to start
MOST_WORKERS = 16
_SHARED = (np.ndarray, Channel, Record, Curve, Damped)


def cores() -> int:
    """Those that this process may use."""
    usable = getattr(os, "sched_getaffinity", None)
    return min(len(usable(0)) if usable else os.cpu_count() or 1, MOST_WORKERS)


def _follow_the_parent() -> None:
    """Interrupts are for it to handle; and if it is killed, the worker must not wait for ever."""

    def leave_with_it() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_it, daemon=True).start()


def worker_pool(size: int) -> ProcessPoolExecutor:
    """Spawned, as on Windows: forking a process that has threads is not safe."""
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")  # or each worker starts a thread for every core
    return ProcessPoolExecutor(size, multiprocessing.get_context("spawn"), _follow_the_parent)


class Errand:
    """Work for another process, whose result refers to the records that were sent instead of to copies of them."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._work = work
        self._sent: list[object] = []
        sent = self._sent

        class Finder(pickle.Pickler):
            def persistent_id(self, part: object) -> object:
                if isinstance(part, _SHARED):
                    sent.append(part)
                return 0 if isinstance(part, np.ndarray) else None  # an array need not be gone through

        Finder(io.BytesIO()).dump(work)

    def __call__(self) -> bytes:
        places, stream = {id(part): place for place, part in enumerate(self._sent)}, io.BytesIO()

        class Packer(pickle.Pickler):
            def persistent_id(self, part: object) -> int | None:
                return places.get(id(part))

        Packer(stream, pickle.HIGHEST_PROTOCOL).dump(self._work())
        return stream.getvalue()

    def result(self, packed: bytes) -> Any:
        """Of what our own worker gave back."""
        sent = self._sent

        class Unpacker(pickle.Unpickler):
            def persistent_load(self, place: int) -> object:
                return sent[place]

        return Unpacker(io.BytesIO(packed)).load()


def is_small(*records: Record) -> bool:
    """Copying more to a worker would stall the window."""
    return sum(len(record.channels[0].values) * len(record.channels) for record in records) < 3_000_000
