"""The table sniffer: which rows of a grid are the series, among titles, other tables and footers."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, Ints
from analysis.core.errors import InputError
from analysis.core.wording import count, listing
from analysis.readers import limits
from analysis.readers.tables.cells import Clock, Typed, as_text, is_value
from analysis.readers.tables.grid import Grid, made_finite, spread

_BULK_AFTER = 40  # rows read singly before the quick pass is tried on the rest
_BULK_TRIES = 3


@dataclass(frozen=True, eq=False)
class Series:
    """Numbers by row and column, NaN where there is none, and the grid row that each came from."""

    values: Floats
    rows: Ints
    lowest: Floats  # of each column; NaN if it may lack a number. It spares further passes over a long series.
    clock_columns: frozenset[int]
    text_cells: tuple[tuple[int, int], ...]
    typed_cells: tuple[tuple[int, int, str], ...]  # row, column, and the unit that a number was typed with
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Shape:
    """What a row of the series looks like."""

    width: int
    numeric: tuple[int, ...]  # the columns that hold numbers

    def fits(self, values: list[float | None]) -> bool:
        if len(values) <= self.numeric[-1] or any(map(is_value, values[self.width :])):
            return False
        expected = [values[column] for column in self.numeric]
        # "mean, 0.1, 0.2" is no sample; "0.5, #N/A, 0.2" is.
        is_heading = not is_value(expected[0]) and any(isinstance(value, Typed) for value in expected)
        return expected[0] is not None and any(map(is_value, expected)) and not is_heading


@dataclass(eq=False)
class _Block:
    """Rows of the series' shape with nothing else between them."""

    rows: Any = field(default_factory=list)
    singly: list[list[float | None]] = field(default_factory=list)
    values: Floats = field(default_factory=lambda: np.empty((0, 0)))
    lowest: Floats = field(default_factory=lambda: np.array(np.inf))


def find_series(grid: Grid, first_row: int = 0) -> Series:
    shape = _usual_shape(grid, first_row)
    blocks, others = _blocks(grid, first_row, shape)
    chosen = _one_series(grid, blocks, others)
    rows = np.asarray(np.concatenate([block.rows for block in chosen]) if chosen[1:] else chosen[0].rows, np.intp)
    if len(rows) < 2:
        raise InputError("there is only one row of numbers.", place=f"{grid.row_word} {rows[0] + 1}")
    singly = [pair for block in chosen for pair in zip(block.rows, block.singly, strict=False)]
    assumptions, warnings = _account(grid, rows, others, [block for block in blocks if block not in chosen])
    return Series(
        values=chosen[0].values if len(chosen) == 1 else np.concatenate([block.values for block in chosen]),
        rows=rows,
        lowest=np.min([block.lowest for block in chosen], axis=0),
        clock_columns=frozenset(c for _, row in singly[:20] for c, v in enumerate(row) if isinstance(v, Clock)),
        text_cells=tuple((r, c) for r, row in singly for c, value in enumerate(row) if value is None),
        typed_cells=tuple((r, c, v.unit) for r, row in singly for c, v in enumerate(row) if isinstance(v, Typed)),
        assumptions=assumptions,
        warnings=warnings,
    )


def _usual_shape(grid: Grid, first_row: int) -> _Shape:
    rows = spread(range(first_row, len(grid)), 400 if len(grid) < 2000 else 100)
    sample = [row for row in map(grid.numbers, rows) if any(map(is_value, row))]
    if not sample:
        where = f"{grid.row_word}s {min(first_row + 1, len(grid))} to {len(grid)}" if len(grid) > 1 else ""
        raise InputError("there is no table of numbers.", place=where)
    votes: Counter[tuple[int, int]] = Counter()
    for row in sample:
        votes[len(row), _first_value(row)] += sum(map(is_value, row))
    width, key = votes.most_common(1)[0][0]
    limits.check(width - 1, limits.CHANNELS, "channels")
    alike = [row for row in sample if (len(row), _first_value(row)) == (width, key)]
    numeric = [c for c in range(width) if sum(is_value(row[c]) for row in alike) >= 0.1 * len(alike)]
    return _Shape(width, tuple(numeric))


def _first_value(row: list[float | None]) -> int:
    return next(column for column, value in enumerate(row) if is_value(value))


def _blocks(grid: Grid, first_row: int, shape: _Shape) -> tuple[list[_Block], list[int]]:
    """The blocks, and the rows that are neither in one nor blank."""
    blocks, others = [_Block()], []
    quick: dict[int, Floats] = {}
    row, tries = first_row, 0
    while row < len(grid):
        grid.walked_to(row)
        block, values = blocks[-1], grid.numbers(row)
        if shape.fits(values) and not _is_numbering(grid, row, values, block):
            if len(block.rows) == _BULK_AFTER and tries < _BULK_TRIES:
                tries += 1
                start = row - _BULK_AFTER if block.rows[0] == row - _BULK_AFTER else row  # which saves a copy
                if rest := grid.bulk(start, shape.width):
                    if start < row:
                        block.rows, block.singly, row = [], [], start
                    rows, quick[len(blocks) - 1] = _filled(*rest, row)
                    block.lowest = rest[1]
                    block.rows = np.concatenate([block.rows, rows]) if block.rows else rows
                    blocks.append(_Block())
                    row, rest = row + len(rest[0]), None
                    continue
            block.rows.append(row)
            block.singly.append((values + [math.nan] * shape.width)[: shape.width])
        elif not grid.is_remark(row):
            others.append(row)
            if len(block.rows):
                blocks.append(_Block())
        row += 1
    for index, block in enumerate(blocks):
        block.values = np.array(block.singly, dtype=float).reshape(-1, shape.width)
        if block.singly:
            block.lowest = np.minimum(block.lowest, made_finite(block.values))
        if index in quick and not block.singly:
            block.values = np.asfortranarray(quick.pop(index))
        elif index in quick:
            whole = np.empty((len(block.rows), shape.width), order="F")  # each channel in one piece
            block.values = np.concatenate([block.values, quick.pop(index)], out=whole)
    blocks = [block for block in blocks if len(block.rows)]
    if not blocks:
        raise InputError("there is no table of numbers.")
    return blocks, others


def _filled(values: Floats, lowest: Floats, first: int) -> tuple[Ints, Floats]:
    """The rows from `first` on that are not blank, and their values."""
    if not np.isnan(lowest).all() or (filled := ~np.isnan(values).all(axis=1)).all():
        return np.arange(first, first + len(values)), values
    return first + np.flatnonzero(filled), values[filled]


def _is_numbering(grid: Grid, row: int, values: list[float | None], block: _Block) -> bool:
    """Whether a row is the heading 0, 1, 2, ... of a table saved without names."""
    if len(block.rows) or row + 1 >= len(grid):
        return False
    numbers = [value for value in values if is_value(value)]
    counting = numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
    plain = all(as_text(cell).isdigit() or not as_text(cell) for cell in grid.cells(row))
    below = [value for value in grid.numbers(row + 1) if is_value(value)]
    return counting and plain and (len(numbers) > 3 or below[:1] == numbers[:1]) and len(numbers) > 1


def _one_series(grid: Grid, blocks: list[_Block], others: list[int]) -> list[_Block]:
    """The longest block, with those of its neighbours that carry on the same clock."""
    first = last = max(range(len(blocks)), key=lambda index: len(blocks[index].rows))
    steps = np.diff(blocks[first].values[:1000], axis=0)
    rising = np.flatnonzero(((steps < 0).sum(axis=0) <= 0.01 * len(steps)) & (steps > 0).any(axis=0))

    def continues(before: _Block, after: _Block) -> bool:
        parting = others[np.searchsorted(others, before.rows[-1]) : np.searchsorted(others, after.rows[0])]
        headed = any(grid.numbers(row).count(None) > 1 and not any(map(is_value, grid.numbers(row))) for row in parting)
        if not rising.size or not headed:
            # A stray line does not end a series: if time goes back after it, that is to be reported, not cut away.
            return not headed and (min(len(before.rows), len(after.rows)) > 2 or not rising.size or gap(before, after))
        return gap(before, after)

    def gap(before: _Block, after: _Block) -> bool:
        """Whether the clock steps from one block to the next as it does within them."""
        column = rising[0]
        step = np.nanmax(steps[:, column])
        return bool(0 <= after.values[0, column] - before.values[-1, column] <= 20 * step)

    while first > 0 and continues(blocks[first - 1], blocks[first]):
        first -= 1
    while last + 1 < len(blocks) and continues(blocks[last], blocks[last + 1]):
        last += 1
    return blocks[first : last + 1]


def _account(
    grid: Grid, rows: Ints, others: list[int], unused: list[_Block]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Say what was read and what was not."""
    word = grid.row_word
    assumptions = [f"The series is {word}s {rows[0] + 1} to {rows[-1] + 1}."]
    warnings = []
    if inside := [row + 1 for row in others if rows[0] < row < rows[-1]]:
        warnings.append(
            f"Skipped {count(len(inside), word)} without the series' columns of numbers: {listing(inside)}."
        )
    if below := [row for row in others if row > rows[-1]]:
        if is_value(grid.numbers(below[0])[0]):
            warnings.append(f"The series ends at {word} {rows[-1] + 1}: {word} {below[0] + 1} lacks its columns.")
        else:
            assumptions.append(f"From {word} {below[0] + 1} on is a footer, and was skipped.")
    for block in unused[:5]:
        note = f"Another table, {word}s {block.rows[0] + 1} to {block.rows[-1] + 1}, was not read."
        (warnings if len(block.rows) > 0.05 * len(rows) else assumptions).append(note)
    if unused[5:]:
        warnings.append(f"Nor were {count(len(unused) - 5, 'further table')}, from {word} {unused[5].rows[0] + 1}.")
    return tuple(assumptions), tuple(warnings)
