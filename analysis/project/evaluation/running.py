"""An evaluation carried to its end, on one core or on all."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from analysis.decay import DecaySettings
from analysis.project.evaluation.graph import evaluate
from analysis.project.evaluation.memo import Memo, Task
from analysis.project.evaluation.results import Results
from analysis.project.evaluation.tasks import Pointer, recognised
from analysis.project.loading import load
from analysis.project.model import Data, Item, Project
from analysis.project.programme.recognition import Recognition
from analysis.project.workers import WORTHWHILE, Errand, worker_pool
from analysis.readers import ImportOptions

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


def _loaded(path: Path, options: ImportOptions, pointer: Pointer) -> list[tuple[Item, Recognition | None]]:
    return [(item, recognised(item.raw, pointer) if isinstance(item, Data) else None) for item in load(path, options)]


def with_files(
    project: Project, paths: Iterable[Path], options: ImportOptions, pool: Executor | None
) -> tuple[Project, Memo]:
    """The memo has each run's kind: the worker that reads a record also recognises it, which saves sending it again."""
    pointer, memo = Pointer.of(DecaySettings()), Memo()
    loaded = list(chain.from_iterable(each_done((partial(_loaded, path, options, pointer) for path in paths), pool)))
    project = project.all_opened(item for item, _ in loaded)
    # A run that had to be renamed is recognised afresh, since its name says something of it.
    kinds = {(item.raw.path, item.raw.name): seen for item, seen in loaded if isinstance(item, Data)}
    for run in project.runs:
        if seen := kinds.get((run.data.raw.path, run.name)):
            memo.keep(Task(("kind", run.key), "", recognised, (run.data.raw, pointer)), seen)
    return project, memo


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
