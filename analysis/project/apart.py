"""Rendering a report in a process of its own. Its millions of small objects would stall a window."""

import pickle
from collections.abc import Callable
from dataclasses import replace
from multiprocessing.connection import Connection
from typing import TypeVar

from analysis.core.errors import BasinlabError, explain
from analysis.project.workers import SPAWN, follow_the_parent
from analysis.report.document import Document, Tell

T = TypeVar("T")


def _serve(pipe: Connection) -> None:
    follow_the_parent()
    render, document, count = pipe.recv()
    document = replace(document, sheets=tuple(pickle.loads(pipe.recv_bytes()) for _ in range(count)))
    try:
        pipe.send(("done", render(document, tell=lambda *share: pipe.send(("progress", share)))))
    except Exception as error:
        pipe.send(("failed", explain(error)))


def rendered_apart(render: Callable[..., T], document: Document, tell: Tell) -> T:
    """`render(document, tell=tell)`. Raises BasinlabError for whatever goes wrong in it."""
    ours, theirs = SPAWN.Pipe()
    process = SPAWN.Process(target=_serve, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    try:
        ours.send((render, replace(document, sheets=()), len(document.sheets)))
        for sheet in document.sheets:  # one at a time, as pickling holds Python's lock
            ours.send_bytes(pickle.dumps(sheet, pickle.HIGHEST_PROTOCOL))
        while (answer := ours.recv())[0] == "progress":
            tell(*answer[1])
    except (EOFError, OSError) as error:
        raise BasinlabError("the report was not written: its process ended early, perhaps short of memory.") from error
    finally:
        ours.close()
        process.join()
    if answer[0] == "failed":
        raise BasinlabError(answer[1])
    result: T = answer[1]
    return result
