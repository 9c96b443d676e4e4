"""Telling a test log from the records and RAO tables that share its words.

A record's title may mention its run, speed and heading, and so may its columns. What a table holds is therefore
decided by its numbers as well: a log lists runs, and a record is sampled in time.
"""

import re

import numpy as np

from analysis.core import motions, units
from analysis.core.arrays import Floats, median
from analysis.core.errors import InputError
from analysis.readers.logbook import HEADER_ROWS, Logbook, logbook_of
from analysis.readers.options import ImportOptions
from analysis.readers.raos.scores import header_row as scores_header_row
from analysis.readers.raos.sheets.files import GLANCE
from analysis.readers.raos.sheets.labels import is_measured, read_label
from analysis.readers.raos.sheets.recognise import find_tables
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.records.series import Layout, find_layout, preamble
from analysis.readers.records.titles import stated_rate
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.headings import is_time_name
from analysis.readers.tables.timebase import rises

MOST_PERIODS = 150  # a log's column of seconds holds fewer different wave periods or durations than this
LEAST_SAMPLES = 10  # fewer rising numbers are no evidence of a clock
LONGEST_CLOCK_STEP = 1.0  # s; samples are closer in the time of day than this, and runs are further apart
_SOLVER = re.compile(r"(?<![a-z])(?:cfd|u?rans|bem|strip theory|computed|calculated|simulat\w+|numerical)\b", re.I)


def is_log(grid: Grid) -> bool:
    """Decide whether a table is a test log. Raises NotPlain if a large file must be opened whole to tell."""
    head = Sheet.of(grid, HEADER_ROWS)
    if not head.rows:
        return False
    book = logbook_of(head, "")
    if not _is_headed_as_log(book):
        return False
    return not _holds_results(grid, book) and not _holds_samples(grid, book)


def _other_headings(book: Logbook) -> list[str]:
    return [heading for heading, column in zip(book.headings, book.columns, strict=True) if not column]


def _is_headed_as_log(book: Logbook) -> bool:
    """A log names runs and says what they are. One that also has their motions is a sheet of RAOs."""
    held = set(book.columns) - {""}
    others = _other_headings(book)
    if any(motions.motion_named(each) in motions.SIX or re.search(r"rao|ampl", each, re.I) for each in others):
        return {"file", "kind"} <= held
    if "file" in held:
        return len(held) > 1
    return "run" in held and len(held) > 2 and len(others) < len(held)


def _holds_results(grid: Grid, book: Logbook) -> bool:
    """Decide whether the table holds scores, or RAOs that are not headed as motions, beside its run numbers."""
    if {"file", "kind"} <= set(book.columns):
        return False
    if scores_header_row(book.sheet) is not None:
        return True
    # A title such as "Roll tests" may stand above a log, so only the headings of its own columns count.
    columns = [column for table in find_tables(Sheet.of(grid, GLANCE)) for column in table.columns]
    amplitudes = [column.header for column in columns if column.role == "amplitude"]
    if any(_names_a_result(heading) for heading in amplitudes):
        return True
    return bool(amplitudes) and any(column.role == "response" for column in columns)


def holds_responses(grid: Grid) -> bool:
    """Decide whether a sheet beside a log has RAOs of a named response, and is no further list of runs."""
    sheet = Sheet.of(grid, GLANCE)
    if _holds_results(grid, logbook_of(sheet, "")):
        return True
    return bool(read_label(grid.name)[0].response) and "run" not in logbook_of(sheet, "").columns


def _names_a_result(heading: str) -> bool:
    """A result is headed by its response, by a unit per wave amplitude, or by its source alone, such as EFD."""
    tags, rest = read_label(heading)
    if tags.unit.endswith("/m") or tags.unit.startswith("per "):
        return True
    if tags.response and not rest:
        return True
    return len(heading.split()) == 1 and (is_measured(heading) or bool(_SOLVER.search(heading)))


def _holds_samples(grid: Grid, book: Logbook) -> bool:
    """Decide whether the longest table of numbers is a time series."""
    try:
        layout = find_layout(grid, ImportOptions())
    except InputError:
        return False
    series, column = layout.series, layout.time_column
    is_title = not _heads_the_series(book, layout)
    if is_title and _is_timed_by_a_rate(grid, book, layout):
        return True
    if column is None or not rises(series.values[:, column]):
        return False
    times = series.values[:, column]
    times = times[np.isfinite(times)]
    if column in series.clock_columns:
        step = median(np.diff(times))
        if len(times) > MOST_PERIODS:
            return step <= LONGEST_CLOCK_STEP
        return len(times) >= LEAST_SAMPLES and step < LONGEST_CLOCK_STEP  # 10:15 and 10:16 are read as 1 s apart
    heading = layout.header.headings[column]
    # Run numbers rise too, and a section's title above them, such as "Second day", can read as the name of a time.
    could_be_runs = bool(np.all(times == np.round(times)))
    if is_time_name(heading.name) or units.kind(heading.unit) == "time":
        if is_title and not could_be_runs and heading.name != "T" and is_time_name(heading.name):
            return True
        return _is_sampled(times) or _is_of_one_run(book, layout)
    # The column was only taken because it rises.
    if not is_title:
        return False
    if could_be_runs:
        return _has_numbers_among_its_words(book) and _is_sampled(times)
    return _has_numbers_among_its_words(book) or _is_sampled(times)


def _is_timed_by_a_rate(grid: Grid, book: Logbook, layout: Layout) -> bool:
    """Decide whether a long table of numbers alone stands under a sample rate, and has no headed run numbers."""
    series = layout.series
    if len(series.rows) <= MOST_PERIODS or series.text_cells:
        return False
    if "run" in book.columns and not _has_numbers_among_its_words(book):
        place = book.columns.index("run")
        if place in layout.columns and np.all(series.values[:, place] == np.round(series.values[:, place])):
            return False
    return stated_rate(preamble(grid, series)) is not None


def _heads_the_series(book: Logbook, layout: Layout) -> bool:
    """Decide whether the row that reads like a log's header is the one that names the columns of numbers."""
    if layout.header.row is None:
        return False
    return layout.header.row <= book.header_row


def _is_sampled(times: Floats) -> bool:
    """A clock has many values, or starts at or before zero, which no period does."""
    distinct = len(np.unique(times))
    return distinct > MOST_PERIODS or (distinct >= LEAST_SAMPLES and bool(times[0] <= 0))


def _is_of_one_run(book: Logbook, layout: Layout) -> bool:
    """Decide whether every row has the same run number or file name, as a record's constant settings do."""
    if len(layout.series.rows) < LEAST_SAMPLES:
        return False
    naming = [place for place, column in enumerate(book.columns) if column in ("run", "file")]
    names = {tuple(row[place] for place in naming) for row in book.sheet.rows[book.first_row :] if any(row)}
    return len(names) == 1


def _has_numbers_among_its_words(book: Logbook) -> bool:
    """A title such as "Run 7 speed 1.2" has, and a header has not."""
    return any(isinstance(cell, float) for cell in book.sheet.rows[book.header_row])
