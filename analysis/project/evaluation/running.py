"""An evaluation carried to its end, on one core or on all."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any

from analysis.project.evaluation.graph import evaluate
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.results import Results
from analysis.project.model import Project
from analysis.project.workers import WORTHWHILE, Errand, worker_pool

IN_FLIGHT = 24  # errands; each holds a copy of its arguments until it is back


@contextmanager
def workers_for(files: int, jobs: int) -> Iterator[Executor | None]:
    pool = worker_pool(jobs) if jobs > 1 and files >= WORTHWHILE else None
    try:
        yield pool
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def each_done(works: Iterable[Callable[[], Any]], pool: Executor | None) -> Iterator[Any]:
    """In the order given."""
    away: deque[tuple[Errand, Future[bytes]]] = deque()
    for work in works:
        if pool is None:
            yield work()
            continue
        away.append((errand := Errand(work), pool.submit(errand)))
        if len(away) > IN_FLIGHT:
            errand, future = away.popleft()
            yield errand.result(future.result())
    for errand, future in away:
        yield errand.result(future.result())


def analyse_project(project: Project, memo: Memo | None = None, pool: Executor | None = None) -> Results:
    """A `memo` may hold some of the results already."""
    memo = memo or Memo()
    results = evaluate(project, memo)
    while memo.pending:
        for is_portable in (True, False):
            own = [task for task in memo.pending if task.portable == is_portable]
            for task, result in zip(
                own, each_done((task.work for task in own), pool if is_portable else None), strict=True
            ):
                memo.keep(task, result)
        results = evaluate(project, memo)
    return results
