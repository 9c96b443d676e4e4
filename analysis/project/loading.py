"""Opening a file as whatever it holds: time records, RAOs or scores."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Concatenate, ParamSpec

from analysis.core.curve import RaoFile
from analysis.core.errors import Failure, InputError
from analysis.core.record import summarised
from analysis.project.model import Data, Item, Raos, Unread
from analysis.readers import ImportOptions
from analysis.readers.hulls.files import hull_format, read_hull
from analysis.readers.hulls.offsets import Margins, has_axes, is_offsets
from analysis.readers.log_recognition import holds_responses, is_log
from analysis.readers.logbook import HEADER_ROWS, MOST_ROWS, Logbook, filled_down, logbook_of
from analysis.readers.raos.scores import header_row, read_scores
from analysis.readers.raos.sheets.files import GLANCE, is_rao_grid, read_sheets_by, recognise
from analysis.readers.raos.sheets.mapping import Mapping
from analysis.readers.raos.sheets.recognise import holds_time
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.registry import Source, open_source, readable_records, records_of, solver_raos
from analysis.readers.tables.decoding import decode
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.large_text import NotPlain
from analysis.readers.tables.text import TextGrid

P = ParamSpec("P")


def _never_raising(read: Callable[Concatenate[Path, P], list[Item]]) -> Callable[Concatenate[Path, P], list[Item]]:
    @wraps(read)
    def guarded(path: Path, /, *arguments: P.args, **keywords: P.kwargs) -> list[Item]:
        try:
            return read(path, *arguments, **keywords)
        except Exception as error:
            return [Unread(path.resolve(), Failure.of(path.name or str(path), error))]

    return guarded


def unmapped(source: Source) -> Raos:
    """The sheets of a file and the tables recognised in them, with no curves yet."""
    sheets = tuple(Sheet.of(grid) for grid in source.grids if len(grid))
    if not sheets:
        raise InputError("it holds no table.", source.path.name)
    file = RaoFile(name=source.path.name, curves=(), path=str(source.path.resolve()), sha256=source.sha256)
    return Raos(file, sheets, recognise(sheets))


def pasted(text: str, name: str) -> Raos:
    try:
        sheets = (Sheet.of(TextGrid(decode(f"{text}\n".encode()))),)
    except InputError as error:
        raise InputError("there is no table on it.", "The clipboard") from error
    return Raos(
        RaoFile(name=name, curves=(), sha256=hashlib.sha256(text.encode()).hexdigest()), sheets, recognise(sheets)
    )


def mapped(raos: Raos, mapping: Mapping) -> Raos:
    old = raos.file
    file = read_sheets_by(raos.sheets, mapping, Path(old.path).name or old.name)
    return Raos(replace(file, path=old.path, sha256=old.sha256), raos.sheets, mapping)


def try_mapping(raos: Raos, mapping: Mapping) -> Raos | Failure:
    try:
        return mapped(raos, mapping)
    except Exception as error:
        return Failure.of(raos.file.name, error)


@_never_raising
def load(path: Path, options: ImportOptions) -> list[Item]:
    """By content. Any correction to a record's import, such as its time column, makes it a record."""
    if hull_format(path):
        return [read_hull(path)]
    try:
        return _contents(open_source(path, encoding=options.encoding), options)
    except NotPlain:  # its ends looked like one table, but its middle may be anything
        return _contents(open_source(path, whole=True, encoding=options.encoding), options)


def _contents(source: Source, options: ImportOptions) -> list[Item]:
    """Read the file as a solver's RAOs, a test log, or the tables that it otherwise holds."""
    if source.is_solvers:
        return [Raos(solver_raos(source, options), options=options)]
    grids = [grid for grid in source.grids if options.sheet is None or grid.name.casefold() == options.sheet.casefold()]
    is_corrected = (options.header_row, options.time_column, options.sample_rate) != (None, None, None)
    if is_corrected or options.units:
        return _records(source, options)
    logs = [grid for grid in grids if is_log(grid)]
    if logs:
        others = [grid for grid in grids if grid not in logs]
        return [_logbook(replace(source, grids=logs)), *_beside_a_log(source, others, options)]
    return _tables(source, grids, options)


def _tables(source: Source, grids: list[Grid], options: ImportOptions) -> list[Item]:
    """Read these sheets of the file as a hull's offsets, RAOs or scores, or failing those as time records."""
    heads = [Sheet.of(grid, HEADER_ROWS) for grid in grids]
    if any(is_offsets(Sheet.of(grid, 3000)) for grid, head in zip(grids, heads, strict=True) if has_axes(head)):
        return [read_hull(source.path)]
    if all(len(grid) > GLANCE and holds_time(head) for grid, head in zip(grids, heads, strict=True)):
        return _records(source, options)
    of_raos = [grid for grid in grids if is_rao_grid(grid)]
    if of_raos:
        long_grids = [grid for grid in grids if grid not in of_raos and len(grid) > GLANCE]
        short_grids = [grid for grid in grids if grid not in long_grids]
        return _raos_and_records(source, options, rao_grids=short_grids, record_grids=long_grids)
    if any(header_row(Sheet.of(grid, GLANCE)) is not None for grid in grids):
        return _scores(source, None)
    return _records(source, options)


def _records(source: Source, options: ImportOptions) -> list[Item]:
    return [Data(record, options) for record in readable_records(source, options)]


def _raos_and_records(
    source: Source, options: ImportOptions, *, rao_grids: list[Grid], record_grids: list[Grid]
) -> list[Item]:
    """Read a file of RAOs, some of whose sheets may hold time records."""
    outcomes = []
    if record_grids:
        outcomes = records_of(replace(source, grids=record_grids), options)
    skipped = tuple(f"Not read: {each.place}: {each.cause}" for each in outcomes if isinstance(each, InputError))
    raos = unmapped(replace(source, grids=rao_grids))
    raos = mapped(raos, raos.mapping)
    raos = replace(raos, file=replace(raos.file, warnings=raos.file.warnings + skipped))
    return [raos, *(Data(each, options) for each in outcomes if not isinstance(each, InputError))]


def _beside_a_log(source: Source, grids: list[Grid], options: ImportOptions) -> list[Item]:
    """Read the records and RAOs on the other sheets of a log's workbook. Sheets of notes are passed over."""
    items: list[Item] = []
    of_raos = [grid for grid in grids if is_rao_grid(grid) and holds_responses(grid)]
    if of_raos:
        raos = unmapped(replace(source, grids=of_raos))
        with suppress(InputError):  # a table that gives no curve is one more sheet of notes
            items.append(mapped(raos, raos.mapping))
    long_grids = [grid for grid in grids if grid not in of_raos and len(grid) > GLANCE]
    if long_grids:
        outcomes = records_of(replace(source, grids=long_grids), options)
        items += [Data(each, options) for each in outcomes if not isinstance(each, InputError)]
    return items


def load_summarised(path: Path) -> list[Item]:
    items = load(path, ImportOptions())
    for item in items:
        if isinstance(item, Data):
            summarised(item.raw)
    return items


def load_records(path: Path, options: ImportOptions) -> list[Item]:
    """A file that holds something else is unread."""
    items = load(path, options)
    reason = (
        f"{path.name}: it holds RAOs, scores, a hull or a test log. If it is a time record, say which column is time "
        "(--time-column)."
    )
    return [item for item in items if isinstance(item, Data | Unread)] or [
        Unread(path.resolve(), Failure(path.name, reason))
    ]


@_never_raising
def load_raos(path: Path, mappings: Sequence[Mapping] = (), options: ImportOptions | None = None) -> list[Item]:
    """By the first of the mappings that fits the file. If none does, that is an error, unless it needs none."""
    source = open_source(path, True, options.encoding if options else None)
    if source.is_solvers:
        return [Raos(solver_raos(source, options or ImportOptions()), options=options or ImportOptions())]
    raos = unmapped(source)
    errors = []
    for mapping in mappings:
        try:
            return [mapped(raos, mapping)]
        except InputError as error:
            errors.append(error)
    if errors and not raos.mapping:
        raise errors[0]
    own = mapped(raos, raos.mapping)
    misfits = tuple(
        f"A mapping does not fit, so the file was read without it: {error.place}: {error.cause}" for error in errors
    )
    return [replace(own, file=replace(own.file, warnings=misfits + own.file.warnings))]


@_never_raising
def load_hull(path: Path, margins: Margins | None = None) -> list[Item]:
    return [read_hull(path, margins)]


@_never_raising
def load_log(path: Path, needs_names: bool = True) -> list[Item]:
    book = _logbook(open_source(path, whole=True))
    if needs_names and not {"file", "run"} & set(book.columns):
        raise InputError('a test log needs a column headed "file" or "run".', path.name)
    return [book]


def _logbook(source: Source) -> Logbook:
    grids = filter(len, source.grids)
    books = [filled_down(logbook_of(Sheet.of(grid, MOST_ROWS), source.path.name), grid.merged) for grid in grids]
    if not books:
        raise InputError("it holds no table.", source.path.name)
    book = max(books, key=lambda each: sum(map(bool, each.columns)))
    return replace(book, path=str(source.path.resolve()), sha256=source.sha256)


@_never_raising
def load_scores(path: Path, metric: str | None) -> list[Item]:
    return _scores(open_source(path, whole=True), metric)


def _scores(source: Source, metric: str | None) -> list[Item]:
    sheets = unmapped(source).sheets
    sheet = next((sheet for sheet in sheets if header_row(sheet, metric) is not None), sheets[0])
    return [
        replace(read_scores(sheet, source.path.name, metric), path=str(source.path.resolve()), sha256=source.sha256)
    ]
