"""One way in for every file. A format is recognised by its content, not its name."""

import codecs
import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records import writers
from analysis.readers.records.series import find_layout, to_record
from analysis.readers.salvage.text import finished_listing
from analysis.readers.tables.decoding import decode
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.large_text import LARGE, LargeTextGrid, NotPlain
from analysis.readers.tables.text import TextGrid
from analysis.readers.tables.workbook import is_workbook, read_sheets

SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".asc", ".prn", ".out", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".tdms", ".mat", ".h5", ".h5m", ".hdf5", ".hdf", ".lvm", ".4", ".rao", ".lis", ".re1", ".yml"),
)
GLANCE = 65_536  # bytes
# The module that reads each format, and how its files begin.
_BINARY = {
    "records.tdms": rb"TDSm",
    "records.hdf5": rb"(?s)(?:.{512}|.{1024}|.{2048})?\x89HDF\r\n",
    "records.matlab": rb"MATLAB \d",
}
_E = r" +-?\d*\.\d+E[-+]\d+"
_TEXT = {
    "records.lvm": r"\ALabVIEW Measurement",
    "raos.solvers.veres": r"\A.*MOTION TRANSFER FUNCTIONS.*VERES",
    "raos.solvers.hydrostar": r"(?m)^#RAOTYPE",
    "raos.solvers.orcaflex": r"(?m)^# Program: OrcaFlex|^VesselTypes:",
    "raos.solvers.pdstrip": r"[Ww]ave circ\. frequency|designate directions forward"
    r"|\A[^\n]{0,80}PDSTRIP[^,;\t\n]*\n(?s:.*)Input data",
    "raos.solvers.aqwa": r"Hydrodynamic Solver Unit System|R\.A\.O\.S-VARIATION|JOB +\w+ +LINE|A Q W A|AQWA-LINE",
    "raos.solvers.wamit": rf"\A(?:.*WAMIT.*\n)?(?: *-?\d*\.\d+E[-+]\d+{_E} +\d+(?:{_E}){{4}} *\n){{2}}",
}


@dataclass(frozen=True, eq=False)
class Source:
    """A file before it is understood: its tables; or its bytes and the module that can `read` them."""

    path: Path
    digest: Callable[[], str]
    grids: list[Grid]
    format: str = ""
    data: bytes = field(default=b"", repr=False)
    growing: bool = False

    @property
    def sha256(self) -> str:
        return self.digest()

    @property
    def is_solvers(self) -> bool:
        return self.format.startswith("raos")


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


def _format_of(head: bytes) -> str:
    if binary := next((module for module, pattern in _BINARY.items() if re.match(pattern, head)), None):
        return binary
    text = "" if is_workbook(head) else decode(head)[0]
    return next((module for module, pattern in _TEXT.items() if re.search(pattern, text)), "")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError as error:
        raise InputError(f"there is no such file in {path.parent.resolve()}.", path.name) from error
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).", path.name) from error
    except InputError as error:
        raise error.within(path.name) from error


def _whole_lines(path: Path, size: int) -> int:
    """The bytes up to the end of the last finished line."""
    with path.open("rb") as stream:
        is_utf16 = stream.read(2) == codecs.BOM_UTF16_LE
        start = stream.seek(max(size - limits.LINE_CHARACTERS, 0))
        tail = stream.read(size - start)
    newline = b"\n\0" if is_utf16 else b"\n" if b"\n" in tail else b"\r"
    return start + tail.rfind(newline) + len(newline) if newline in tail else 0


def open_source(path: Path, whole: bool = False, growing: bool = False) -> Source:
    """Unless it is wanted `whole`, the middle of a large text file stays on the disk.

    Of a text file that is `growing`, an unfinished last line is left.
    """
    with _reading(path):
        if path.is_dir():
            raise InputError("the folder holds no records or RAO files.")
        if path.exists() and not path.is_file():
            raise InputError("this is a device or a pipe, not a file.")
        limits.check(size := path.stat().st_size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as stream:
            head = stream.read(GLANCE)
        if head.startswith(b"PK") and b"project.json" in head[:60]:
            raise InputError("this is a Basinlab project. Open it as a .basinlab file, or use basinlab run.")
        module = _format_of(head)
        if growing:
            if is_workbook(head) or module not in ("", "records.lvm"):
                raise InputError("only a text record can be followed.")
            size = _whole_lines(path, size)
        if size > LARGE and not (whole or module or is_workbook(head)):
            try:
                large = LargeTextGrid(path, size)
                return Source(path, large.digest.result, [large], growing=growing)
            except NotPlain:
                pass
        with path.open("rb") as stream:
            data = stream.read(size)
        grids: list[Grid] = [] if module else read_sheets(data) if is_workbook(data) else [TextGrid(data)]
    return Source(path, hashlib.sha256(data).hexdigest, grids, module, data if module else b"")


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
    with _in_a_library(source):
        text = decode(source.data)[0]
        cut: tuple[str, ...] = ()
        if source.format != "raos.solvers.orcaflex":  # whose brackets show a cut
            text, cut = finished_listing(text)
        file: RaoFile = import_module(f"analysis.readers.{source.format}").read(text, source.path.name, options)
    return replace(file, path=str(source.path.resolve()), sha256=source.sha256, warnings=(*cut, *file.warnings))


def records_of(source: Source, options: ImportOptions) -> list[Record | InputError]:
    """For each table, its record or the reason why it is none. Empty sheets are passed over."""
    try:
        outcomes = _of_format(source, options) if source.format else _of_grids(source, options)
    except NotPlain:
        return records_of(open_source(source.path, whole=True, growing=source.growing), options)
    stamp = {"path": str(source.path.resolve()), "sha256": source.sha256}
    return [replace(each, **stamp) if isinstance(each, Record) else each for each in outcomes]  # type: ignore[arg-type]


def _of_format(source: Source, options: ImportOptions) -> list[Record | InputError]:
    if source.is_solvers:
        return [InputError("it holds a solver's RAOs, and no time record.", source.path.name)]
    try:
        with _in_a_library(source):
            return list(import_module(f"analysis.readers.{source.format}").read(source.data, source.path.name, options))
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
    outcomes: list[Record | InputError] = []
    for grid in chosen:
        try:
            layout = find_layout(grid, writers.hints(grid, options))
            outcomes.append(
                writers.finished(grid, to_record(grid, layout, options, f"{file} [{grid.name}]" if used[1:] else file))
            )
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
