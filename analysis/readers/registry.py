"""One way in for every file. A format is recognised by its content, not its name."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.recognition import binary_format, text_format
from analysis.readers.records import writers
from analysis.readers.records.quaternions import with_angles
from analysis.readers.records.rotation_matrices import with_matrix_angles
from analysis.readers.records.series import Layout, find_layout, to_record
from analysis.readers.salvage.text import finished_listing
from analysis.readers.tables.decoding import decode
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.large_text import LARGE, LargeTextGrid, NotPlain
from analysis.readers.tables.text import TextGrid
from analysis.readers.tables.turned import with_channels_in_columns
from analysis.readers.tables.workbook import is_workbook, read_sheets

GLANCE = 65_536  # bytes
HELD = "another program holds it, or you may not read it. If a logger is still writing it, wait until the run ends."


@dataclass(frozen=True, eq=False)
class Source:
    """A file before it is understood: its tables; or its bytes and the module that can `read` them."""

    path: Path
    digest: Callable[[], str]
    grids: list[Grid]
    format: str = ""
    data: bytes = field(default=b"", repr=False)
    encoding: str | None = None

    @property
    def sha256(self) -> str:
        return self.digest()

    @property
    def is_solvers(self) -> bool:
        return self.format.startswith("raos")


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Whatever goes wrong inside names the file."""
    try:
        yield
    except FileNotFoundError as error:
        raise InputError(f"there is no such file in {path.parent.resolve()}.", path.name) from error
    except PermissionError as error:
        raise InputError(HELD, path.name) from error
    except OSError as error:
        if any(sign in path.name for sign in "*?"):  # on Windows, no name has them
            raise InputError(f"there is no such file in {path.parent.resolve()}.", path.name) from error
        raise InputError(f"it cannot be read ({error.strerror}).", path.name) from error
    except InputError as error:
        raise error.within(path.name) from error


def open_source(path: Path, whole: bool = False, encoding: str | None = None) -> Source:
    """Unless it is wanted `whole`, the middle of a large text file stays on the disk."""
    with reading(path):
        if path.is_dir():
            raise InputError("the folder holds no records or RAO files.")
        if path.exists() and not path.is_file():
            raise InputError("this is a device or a pipe, not a file.")
        limits.check(size := path.stat().st_size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as stream:
            head = stream.read(GLANCE)
            if size > LARGE and not (whole or is_workbook(head) or binary_format(head, path.name)):
                with suppress(NotPlain):
                    large = LargeTextGrid(path, size, encoding)
                    return Source(path, large.digest.result, [large], encoding=encoding)
            stream.seek(0)
            return source_of(path, stream.read(size), encoding)


def source_of(path: Path, data: bytes, encoding: str | None = None) -> Source:
    """Of a file with these bytes."""
    head, digest = data[:GLANCE], hashlib.sha256(data).hexdigest
    if head.startswith(b"PK") and b"project.json" in head[:60]:
        raise InputError("this is a Basinlab project. Open it as a .basinlab file, or use basinlab run.")
    if is_workbook(head):
        return Source(path, digest, [with_channels_in_columns(grid) for grid in read_sheets(data)])
    if module := binary_format(head, path.name):
        is_capytaine = module == "records.hdf5" and b"influenced_dof" in data
        return Source(path, digest, [], "raos.solvers.capytaine" if is_capytaine else module, data)
    decoded = decode(data, encoding)
    if module := text_format(decoded.text, path.name):
        return Source(path, digest, [], module, data, encoding)
    return Source(path, digest, [with_channels_in_columns(TextGrid(decoded))], encoding=encoding)


@contextmanager
def _in_a_library(source: Source) -> Iterator[None]:
    """A damaged file can make a library raise anything at all."""
    try:
        yield
    except InputError as error:
        raise error.within(source.path.name) from error
    except Exception as error:
        said = " ".join(str(error).split())[:150] or type(error).__name__
        cause = f"it is damaged, cut short or of a kind that is not supported ({said})."
        raise InputError(cause, source.path.name, f"as {source.format.rpartition('.')[2]}") from error


def solver_raos(source: Source, options: ImportOptions) -> RaoFile:
    read, name = import_module(f"analysis.readers.{source.format}").read, source.path.name
    with _in_a_library(source):
        content: str | bytes = source.data
        cut: tuple[str, ...] = ()
        if source.format != "raos.solvers.capytaine":
            content = decode(source.data, source.encoding).text.replace("\xa0", " ")  # as a mail program leaves it
        if isinstance(content, str) and source.format != "raos.solvers.orcaflex":  # whose brackets show a cut
            content, cut = finished_listing(content)
        file: RaoFile = read(content, name, options)
    return replace(file, path=str(source.path.resolve()), sha256=source.sha256, warnings=(*cut, *file.warnings))


def records_of(source: Source, options: ImportOptions) -> list[Record | InputError]:
    """For each table, its record or the reason why it is none. Empty sheets are passed over.

    Raises NotPlain if the source must be opened whole.
    """
    outcomes = _of_format(source, options) if source.format else _of_grids(source, options)
    stamp = {"path": str(source.path.resolve()), "sha256": source.sha256}
    return [replace(each, **stamp) if isinstance(each, Record) else each for each in outcomes]  # type: ignore[arg-type]


def _of_format(source: Source, options: ImportOptions) -> list[Record | InputError]:
    if source.is_solvers:
        return [InputError("it holds a solver's RAOs, and no time record.", source.path.name)]
    try:
        with _in_a_library(source):
            read = import_module(f"analysis.readers.{source.format}").read
            return [_with_rotations(record) for record in read(source.data, source.path.name, options)]
    except InputError as error:
        return [error]


def _of_grids(source: Source, options: ImportOptions) -> list[Record | InputError]:
    file = source.path.name
    used = [grid for grid in source.grids if len(grid)]
    chosen = [grid for grid in used if options.sheet is None or grid.name.casefold() == options.sheet.casefold()]
    if not chosen:
        names = ", ".join(grid.name for grid in used)
        cause = f'there is no sheet "{options.sheet}". The sheets are: {names}.' if used else "the workbook is empty."
        return [InputError(cause, file)]
    is_named_by_sheet = len(used) > 1
    outcomes = [_of_grid(grid, options, file, is_named_by_sheet=is_named_by_sheet) for grid in chosen]
    return _without_hidden(outcomes, chosen)


def _of_grid(grid: Grid, options: ImportOptions, file: str, *, is_named_by_sheet: bool) -> Record | InputError:
    name = f"{file} [{grid.name}]" if is_named_by_sheet else file
    try:
        return record_in(grid, find_layout(grid, writers.hints(grid, options)), options, name)
    except InputError as error:
        return error.within(file, f'sheet "{grid.name}"' if grid.name else "")


def _without_hidden(outcomes: list[Record | InputError], grids: list[Grid]) -> list[Record | InputError]:
    """Leave out and name the hidden sheets, which are old copies or workings, unless no other holds a record.

    `outcomes` has one entry for each of `grids`.
    """
    shown = [each for each, grid in zip(outcomes, grids, strict=True) if not grid.is_hidden]
    if not any(isinstance(each, Record) for each in shown):
        return outcomes
    assumptions, warnings = [], []
    for outcome, grid in zip(outcomes, grids, strict=True):
        if grid.is_hidden and isinstance(outcome, Record):
            warnings.append(f'The hidden sheet "{grid.name}" was skipped. To read its record, name it (--sheet).')
        elif grid.is_hidden:
            assumptions.append(f'The hidden sheet "{grid.name}" was skipped.')
    noted: list[Record | InputError] = []
    for outcome in shown:
        if isinstance(outcome, Record):
            notes = (*outcome.assumptions, *assumptions)
            noted.append(replace(outcome, assumptions=notes, warnings=(*outcome.warnings, *warnings)))
        else:
            noted.append(outcome)
    return noted


def record_in(grid: Grid, layout: Layout, options: ImportOptions, name: str) -> Record:
    return _with_rotations(writers.finished(grid, to_record(grid, layout, options, name)))


def _with_rotations(record: Record) -> Record:
    """Add roll, pitch and yaw for the quaternions or rotation matrices that a record holds."""
    return with_matrix_angles(with_angles(record))


def read_records(path: str | os.PathLike[str], options: ImportOptions | None = None) -> list[Record]:
    """The records in a file: one for text, one for each sheet that holds a time series.

    Raises InputError if there is none. Sheets that could not be read are named in the warnings of those that could.
    """
    options = options or ImportOptions()
    try:
        return readable_records(open_source(Path(path), encoding=options.encoding), options)
    except NotPlain:
        return readable_records(open_source(Path(path), whole=True, encoding=options.encoding), options)


def readable_records(source: Source, options: ImportOptions) -> list[Record]:
    outcomes = records_of(source, options)
    records = [outcome for outcome in outcomes if isinstance(outcome, Record)]
    errors = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
    if not records:
        raise errors[0] if len(errors) == 1 else InputError(" ".join(map(str, errors)), source.path.name)
    skipped = tuple(f"Not read: {error.place}: {error.cause}" for error in errors)
    return [replace(record, warnings=record.warnings + skipped) for record in records]
