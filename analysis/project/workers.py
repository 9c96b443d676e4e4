"""Worker processes, for work that would otherwise use one core."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor

WORTHWHILE = 8  # runs; a worker takes about a second to start
MOST_WORKERS = 16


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
