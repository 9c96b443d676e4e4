"""What the test logs say of the runs that are open."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from analysis.core.errors import BasinlabError
from analysis.core.particulars import Particulars
from analysis.core.wording import listing
from analysis.project.programme.facts import Facts, Loading
from analysis.project.programme.log_cells import OF_A_LOADING, logged_value
from analysis.readers.logbook import SCALED, Logbook
from analysis.readers.tables.cells import as_text

_BLANKS = ("", "-", "–", "—", "n/a", "na")


@dataclass(frozen=True)
class Named:
    """A run, as a log may name it."""

    key: int
    name: str
    path: str


@dataclass(eq=False)
class Logged:
    """By the runs' keys and the loadings' names. `problems` name their cells; `left_over` are runs in no row."""

    facts: dict[int, Facts] = field(default_factory=dict)
    remarks: dict[int, str] = field(default_factory=dict)
    loadings: dict[str, Loading] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    left_over: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return [f"In no row of the test log: {listing(self.left_over, 12)}."] * bool(self.left_over)


class _Index:
    """Runs by what a cell may call them: the end of the path, with or without its suffix; or a number in the name."""

    def __init__(self, runs: Sequence[Named]) -> None:
        self._by_name: dict[str, list[Named]] = {}
        self._by_number: dict[int, list[Named]] = {}
        for run in runs:
            path = PurePath(run.path.replace("\\", "/").casefold())
            names = {run.name.casefold(), path.name, path.stem}
            for name in names | {f"{path.parent.name}/{each}" for each in names}:
                self._by_name.setdefault(name, []).append(run)
            labelled = re.findall(r"(?:run|test|no|^r|^t|^)[ _-]?(\d+)(?![\d.]*\.\d)", path.stem)
            if digits := labelled[-1:] or re.findall(r"\d+", path.stem)[-1:]:
                self._by_number.setdefault(int(digits[0]), []).append(run)

    def find(self, text: str) -> list[Named]:
        parts = text.replace("\\", "/").casefold().split("/")
        by_name = self._by_name.get("/".join(parts[-2:])) or self._by_name.get(parts[-1])
        number = re.fullmatch(r"(?:run|test|no\.?|#)?[ _-]?(\d+)", parts[-1])
        return by_name or (self._by_number.get(int(number[1]), []) if number else [])


def read_logs(books: Sequence[Logbook], runs: Sequence[Named], particulars: Particulars) -> Logged:
    """A cell that cannot be used is reported, and the rest is used. Where two cells contradict, neither is."""
    logged, index = Logged(), _Index(runs)
    said: dict[tuple[int | str, str], list[tuple[object, str]]] = {}  # of a run or loading: each value, and its cell
    matched = set()
    for book in books:
        logged.assumptions += _how_read(book)
        for row in range(book.first_row, len(book.sheet.rows)):
            cells = _cells(book, row, particulars, logged.problems)
            own = _runs_of(cells, index, logged.problems)
            matched |= {run.key for run in own}
            loading = str(cells["loading"][0]) if "loading" in cells else _loading_of(cells)
            if loading and "loading" not in cells:
                cells["loading"] = loading, ""
            for name, entry in cells.items():
                for subject in [loading.casefold()] if name in OF_A_LOADING else [run.key for run in own]:
                    said.setdefault((subject, name), []).append(entry)
            if loading:
                logged.loadings.setdefault(loading.casefold(), Loading(loading))
    for (subject, name), entries in said.items():
        _settle(logged, subject, name, entries)
    logged.left_over = [run.name for run in runs if books and run.key not in matched]
    return logged


def _how_read(book: Logbook) -> list[str]:
    unused, of_ship = [], []
    for column, (heading, name) in enumerate(zip(book.headings, book.columns, strict=True)):
        unused += [f'"{heading}"'] * bool(heading and not name)
        of_ship += [f'"{heading}"'] * (name in SCALED and book.described[column].scale == "ship")
    said = {"taken as the ship's, and scaled to the model": of_ship, "not used": unused}
    return [f"Columns of {book.name} that are {how}: {listing(own, 12)}." for how, own in said.items() if own]


def _loading_of(cells: dict[str, tuple[object, str]]) -> str:
    """A log may give each run's GM without naming a loading."""
    given = [(name.upper() if len(name) == 2 else name, cells[name][0]) for name in OF_A_LOADING if name in cells]
    return ", ".join(f"{name} {value:g}" for name, value in given)


def _cells(book: Logbook, row: int, particulars: Particulars, problems: list[str]) -> dict[str, tuple[object, str]]:
    """Each value of a row, with its place."""
    cells = {}
    for column, name in enumerate(book.columns):
        cell = book.sheet.rows[row][column]
        if name and as_text(cell).strip().lower() not in _BLANKS:
            place = f"{book.name}, {book.sheet.place(row, column)}"
            try:
                cells[name] = logged_value(name, cell, book.described[column], particulars), place
            except BasinlabError as error:
                problems.append(f"{place}: {error}")
    return cells


def _runs_of(cells: dict[str, tuple[object, str]], index: _Index, problems: list[str]) -> list[Named]:
    names = [cells[name] for name in ("file", "run") if name in cells]
    if not names:
        problems += [
            f"{place}: its row names no file or run."
            for _, place in list(cells.values())[:1]
            if cells.keys() - {"remark", "loading", *OF_A_LOADING}
        ]
        return []
    text, place = names[0]
    found = index.find(str(text))
    if len({run.path for run in found}) > 1:
        problems.append(f'{place}: "{text}" could be {listing([run.name for run in found])}, so the row is not used.')
        return []
    if not found:
        problems.append(f'{place}: no open file is "{text}", so the row is left over.')
    return found


def _settle(logged: Logged, subject: int | str, name: str, entries: list[tuple[object, str]]) -> None:
    value, place = entries[0]
    if name == "remark" and isinstance(subject, int):
        logged.remarks[subject] = " ".join(dict.fromkeys(str(text) for text, _ in entries))
    elif name in ("file", "run"):
        return
    elif other := next((each for each in entries if str(each[0]).casefold() != str(value).casefold()), None):
        logged.problems.append(
            f"{other[1]}: the {name} is {other[0]}, but {value} at {place.partition(', ')[2]}. Neither is used."
        )
    elif isinstance(subject, int):
        logged.facts[subject] = replace(logged.facts.get(subject, Facts()), **{name: value})  # type: ignore[arg-type]
    else:
        logged.loadings[subject] = replace(logged.loadings[subject], **{name: value})  # type: ignore[arg-type]
