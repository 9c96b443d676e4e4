"""Results, remembered with the arguments that they came from."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")
Key = tuple[Hashable, ...]


@dataclass(frozen=True)
class Task:
    """One piece of work. Its `key` begins with the kind of result. A `portable` one may go to a worker process."""

    key: Key
    label: str
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    portable: bool = True

    @property
    def work(self) -> Callable[[], Any]:
        return partial(self.function, *self.arguments)


class Memo:
    """An evaluation asks it for each result in turn. What it lacks is `pending`, for the caller to run and `keep`."""

    def __init__(self) -> None:
        self._results: dict[Key, tuple[tuple[Any, ...], Any]] = {}
        self._asked: set[Key] = set()
        self.pending: list[Task] = []
        self.stale: set[Key] = set()

    def copy(self) -> "Memo":
        other = Memo()
        other._results = dict(self._results)
        return other

    def begin(self) -> None:
        self._asked, self.pending, self.stale = set(), [], set()

    def end(self) -> None:
        """Forgets what nobody asked for."""
        self._results = {key: entry for key, entry in self._results.items() if key in self._asked}

    def keep(self, task: Task, result: object) -> None:
        self._results[task.key] = task.arguments, result

    def ask(
        self,
        key: Key,
        label: str,
        function: Callable[..., T],
        *arguments: object,
        ready: bool = True,
        portable: bool = True,
    ) -> T | None:
        """The last result, which is `stale` if it came from other arguments, or if those are not `ready` yet."""
        self._asked.add(key)
        known = self._results.get(key)
        if not ready or known is None or known[0] != arguments:
            self.stale.add(key)
            self.pending += [Task(key, label, function, arguments, portable)] * ready
        return known[1] if known else None

    def now(self, key: Key, function: Callable[..., T], *arguments: object) -> T:
        """For quick work, whose result must stay the same object while its arguments do."""
        self._asked.add(key)
        if key not in self._results or self._results[key][0] != arguments:
            self._results[key] = arguments, function(*arguments)
        result: T = self._results[key][1]
        return result
