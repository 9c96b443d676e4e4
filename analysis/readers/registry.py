"""One way in for every file. A format is recognised by its content, not its name."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers.grid import Grid
from analysis.readers.options import ImportOptions
from analysis.readers.series import find_layout, to_record
from analysis.readers.text import TextGrid
from analysis.readers.workbook import is_workbook, read_sheets

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".asc", ".prn", ".out", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass(frozen=True, eq=False)
class Source:
    """A file's tables, before any is understood."""

    path: Path
    sha256: str
    grids: list[Grid]


def expand(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """Each file once, with a folder replaced by the records in and below it. An empty folder stays, to be reported."""
    files: dict[Path, Path] = {}
    for path in map(Path, paths):
        inside = sorted(path.rglob("*")) if path.is_dir() else []
        records = [
            file
            for file in inside
            if file.suffix.lower() in SUFFIXES
            and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            and file.is_file()
        ]
        for file in records or [path]:
            files.setdefault(file.resolve(), file)
    return list(files.values())


def open_source(path: Path) -> Source:
    try:
        if path.is_dir():
            raise InputError(f"the folder holds no records ({', '.join(SUFFIXES)}).")
        data = path.read_bytes()
        grids: list[Grid] = read_sheets(data) if is_workbook(data) else [TextGrid(data)]
    except FileNotFoundError as error:
        raise InputError(f"there is no such file in {path.parent.resolve()}.", path.name) from error
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).", path.name) from error
    except InputError as error:
        raise error.within(path.name) from error
    return Source(path, hashlib.sha256(data).hexdigest(), grids)


def records_of(source: Source, options: ImportOptions) -> list[Record | InputError]:
    """For each table, its record or the reason why it is none. Empty sheets are passed over."""
    file = source.path.name
    used = [grid for grid in source.grids if len(grid)]
    chosen = [grid for grid in used if options.sheet is None or grid.name.casefold() == options.sheet.casefold()]
    if not chosen:
        names = ", ".join(grid.name for grid in used)
        cause = f'there is no sheet "{options.sheet}". The sheets are: {names}.' if used else "the workbook is empty."
        return [InputError(cause, file)]
    outcomes: list[Record | InputError] = []
    for grid in chosen:
        try:
            record = to_record(grid, find_layout(grid, options), options, f"{file} [{grid.name}]" if used[1:] else file)
            outcomes.append(replace(record, path=str(source.path.resolve()), sha256=source.sha256))
        except InputError as error:
            outcomes.append(error.within(file, f'sheet "{grid.name}"' if grid.name else ""))
    return outcomes


def read_records(path: str | os.PathLike[str], options: ImportOptions | None = None) -> list[Record]:
    """The records in a file: one for text, one for each sheet that holds a time series.

    Raises InputError if there is none. Sheets that could not be read are named in the warnings of those that could.
    """
    return readable_records(open_source(Path(path)), options or ImportOptions())


def readable_records(source: Source, options: ImportOptions) -> list[Record]:
    outcomes = records_of(source, options)
    records = [outcome for outcome in outcomes if isinstance(outcome, Record)]
    errors = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
    if not records:
        raise errors[0] if len(errors) == 1 else InputError(" ".join(map(str, errors)), source.path.name)
    skipped = tuple(f"Not read: {error.place}: {error.cause}" for error in errors)
    return [replace(record, warnings=record.warnings + skipped) for record in records]
