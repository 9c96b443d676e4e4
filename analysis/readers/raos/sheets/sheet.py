"""A small table held whole, so that it can be shown, turned and mapped again without its file."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property

from analysis.readers.raos.sheets.typed_cells import take_moduli, take_units
from analysis.readers.tables.cells import Cell, as_text, number
from analysis.readers.tables.grid import Grid
from analysis.readers.tables.workbook import column_letters

MOST_ROWS = 200_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows of equal length, in which a number is a float and all else is text. `name` is empty for a text file."""

    name: str
    rows: tuple[tuple[Cell, ...], ...]
    turned: bool = False
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    titles: dict[int, str] = field(default_factory=dict)  # rows as written, where splitting would part "Fn 0,2"
    arguments: tuple[tuple[int, int, float], ...] = ()  # row, column and angle (deg) of complex cells, held as moduli

    @classmethod
    def of(cls, grid: Grid, most: int = MOST_ROWS, first: int = 0) -> "Sheet":
        def parsed(cell: Cell) -> Cell:
            value = number(cell, grid.decimal)
            return float(value) if value is not None and math.isfinite(value) else as_text(cell)

        rows = [[parsed(cell) for cell in grid.cells(row)] for row in range(first, min(len(grid), first + most))]
        arguments = take_moduli(rows)
        heads_numbers = False
        for row in reversed(range(len(rows) - 1)):
            # A header may be commented out, or split otherwise than the numbers beneath it; so may one above its units.
            below, width = rows[row + 1], len(rows[row + 1])
            heads_numbers = _is_numeric(below) or (heads_numbers and all(_is_bracketed(cell) for cell in below))
            if len(rows[row]) != width > 1 and heads_numbers and not _is_numeric(rows[row][:1]):
                ways = (way for way in grid.headings(first + row) if len(way) == width)
                rows[row] = [parsed(cell) for cell in next(ways, ())] or rows[row]
        take_units(rows, grid.decimal)
        texts = (
            (row, grid.line(first + row))
            for row, cells in enumerate(rows[:1000])
            if cells and isinstance(cells[0], str)
        )
        titles = {row: text for row, text in texts if re.search(r"[^\W\d]\W+\d+,\d", text) and text.count(",") < 4}
        cut = (f"Only the first {most:,} rows were read.",) * (len(grid) > most)
        width = max(map(len, rows), default=0)
        return cls(
            grid.name,
            tuple((*row, *[""] * (width - len(row))) for row in rows),
            False,
            grid.assumptions,
            grid.warnings + cut,
            titles,
            arguments,
        )

    @cached_property
    def transposed(self) -> "Sheet":
        arguments = tuple((column, row, angle) for row, column, angle in self.arguments)
        return Sheet(self.name, tuple(zip(*self.rows, strict=True)), not self.turned, arguments=arguments)

    @cached_property
    def argument_at(self) -> dict[tuple[int, int], float]:
        return {(row, column): angle for row, column, angle in self.arguments}

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def place(self, row: int, column: int) -> str:
        if self.turned:
            row, column = column, row
        return (
            f'sheet "{self.name}", cell {column_letters(column)}{row + 1}'
            if self.name
            else f"line {row + 1}, column {column + 1}"
        )

    def line(self, row: int) -> str:
        return self.titles.get(row) or " ".join(filter(None, map(as_text, self.rows[row])))


def _is_numeric(row: list[Cell]) -> bool:
    return any(isinstance(cell, float) for cell in row)


def _is_bracketed(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] + cell[-1:] in ("()", "[]")
