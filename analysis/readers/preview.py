"""What a table looks like and how it would be read, for a user who wants to correct that."""

from dataclasses import dataclass

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers.options import ImportOptions
from analysis.readers.records.series import find_layout
from analysis.readers.records.writers import hints
from analysis.readers.registry import Source, open_source, records_of
from analysis.readers.tables.cells import as_text
from analysis.readers.tables.headings import Heading
from analysis.readers.tables.large_text import NotPlain

SHOWN_ROWS = 60  # of the series
MOST_ROWS = 2000


@dataclass(frozen=True)
class Preview:
    """Rows and columns count from 0. `headings` holds the columns of numbers."""

    rows: list[list[str]]
    outcome: Record | InputError
    headings: dict[int, Heading]
    header_rows: tuple[int, ...] = ()
    first_row: int | None = None
    time_column: int | None = None


def preview(source: Source, options: ImportOptions) -> Preview:
    if options.encoding != source.encoding:
        source = open_source(source.path, True, options.encoding)
    try:
        outcome = records_of(source, options)[0]
    except NotPlain:
        return preview(open_source(source.path, True, options.encoding), options)
    grid = next((grid for grid in source.grids if options.sheet in (None, grid.name)), None)
    if grid is None:  # a binary file has no rows to show, but its channels can be given units and a rate
        channels = outcome.channels if isinstance(outcome, Record) else ()
        table = [
            [each.name for each in channels],
            *zip(*([f"{v:.6g}" for v in each.values[:SHOWN_ROWS]] for each in channels), strict=False),
        ]
        return Preview(
            [list(row) for row in table],
            outcome,
            {n: Heading(c.name, c.unit, c.label) for n, c in enumerate(channels)},
            (0,),
            1,
        )

    def rows(count: int) -> list[list[str]]:
        return [[as_text(cell) for cell in grid.cells(row)] for row in range(min(count, len(grid), MOST_ROWS))]

    try:
        layout = find_layout(grid, hints(grid, options))
    except InputError:
        return Preview(rows(4 * SHOWN_ROWS), outcome, {})
    header, first = layout.header, int(layout.series.rows[0])
    shown = rows(first + SHOWN_ROWS)
    if header.row is not None and header.row < len(shown):  # it may be split differently from the series
        shown[header.row] = [heading.label for heading in header.headings]
    return Preview(
        rows=shown,
        outcome=outcome,
        headings={column: header.headings[column] for column in layout.columns},
        header_rows=tuple(row for row in (header.row, header.unit_row) if row is not None),
        first_row=first,
        time_column=layout.time_column,
    )
