"""Records that are written with each channel along a row, as `numpy.savetxt(name, [time, roll])` leaves them."""

import numpy as np

from analysis.readers.tables.cells import Cell, as_text, is_value, number
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.headings import is_time_name, split_unit

MOST_ROWS = 200  # channels and titles together
SHAPE = 5  # a row has at least this many samples for each row of the table
LEAST_NAMED_SAMPLES = 20  # in a row that is named as time
LEAST_BARE_SAMPLES = 200  # in a row without a name, which must not be the frequencies of an RAO or a hull's stations
MOST_LABELS = 2  # cells before a row's numbers: a name and a unit


class TurnedGrid(Grid):
    """Some rows of another grid, as columns."""

    row_word = "cell"

    def __init__(self, grid: Grid, rows: list[int]) -> None:
        self._grid = grid
        self._rows = rows
        self._channels = [grid.cells(row) for row in rows]
        self._length = max(map(len, self._channels))
        self.name = grid.name
        self.decimal = grid.decimal
        self.is_hidden = grid.is_hidden
        self.warnings = grid.warnings
        note = f"Each {grid.row_word} is a channel, so the table was turned: column 1 is {grid.row_word} {rows[0] + 1}."
        self.assumptions = (*grid.assumptions, note)

    def __len__(self) -> int:
        return self._length

    def cells(self, row: int) -> list[Cell]:
        return [channel[row] if row < len(channel) else "" for channel in self._channels]

    def headings(self, row: int) -> list[list[str]]:
        return [[as_text(cell) for cell in self.cells(row)]]

    def place(self, row: int, column: int) -> str:
        return self._grid.place(self._rows[column], row)


def with_channels_in_columns(grid: Grid) -> Grid:
    """Return the grid turned if it has a few long rows of which one is a clock; else return it as it is."""
    if not 2 <= len(grid) <= MOST_ROWS:
        return grid
    lengths = [_filled_cells(grid, row) for row in range(len(grid))]
    long_rows = [row for row, length in enumerate(lengths) if length >= max(LEAST_NAMED_SAMPLES, max(lengths) / 2)]
    if len(long_rows) < 2 or max(lengths) < SHAPE * len(long_rows):
        return grid
    if not any(map(is_value, grid.numbers(long_rows[0]))):  # the names of a wide table of the usual kind
        return grid
    labels = [_label(grid, row) for row in long_rows]
    timed = [row for row, label in zip(long_rows, labels, strict=True) if _names_time(label)]
    if timed:
        is_turned = all(labels) and any(_is_clock(grid, row, LEAST_NAMED_SAMPLES) for row in timed)
    else:
        is_turned = not labels[0] and _is_clock(grid, long_rows[0], LEAST_BARE_SAMPLES)
    return TurnedGrid(grid, long_rows) if is_turned else grid


def _filled_cells(grid: Grid, row: int) -> int:
    """Count the cells that are not empty. A spreadsheet pads its titles and blank rows to the full width."""
    return sum(1 for cell in grid.cells(row) if not isinstance(cell, str) or cell.strip())


def _label(grid: Grid, row: int) -> str:
    """Return the text in a row's first cell, or nothing if that is a number."""
    cell = grid.cells(row)[0]
    return as_text(cell) if number(cell, grid.decimal) is None else ""


def _names_time(label: str) -> bool:
    name = split_unit(label)[0]
    return is_time_name(name) and name != "T"  # a row of T is the periods of an RAO


def _is_clock(grid: Grid, row: int, least_samples: int) -> bool:
    """Decide whether a row's numbers keep rising, and are not just 0, 1, 2, ..., which may head columns."""
    values = np.array([value for value in grid.numbers(row)[MOST_LABELS:] if is_value(value)])
    if len(values) < least_samples:
        return False
    steps = np.diff(values)
    return bool(np.all(steps > 0)) and (bool(_label(grid, row)) or not np.all(steps == 1))
