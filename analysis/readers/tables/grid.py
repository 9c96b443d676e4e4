"""Rows of cells: what a text file and a sheet have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from analysis.core.arrays import Floats
from analysis.readers.tables.cells import Cell, as_text, number, typed_number

T = TypeVar("T")


def spread(rows: Sequence[T], most: int = 400) -> Sequence[T]:
    """A sample from end to end. The stride is odd, or blank lines between all rows could be all that it sees."""
    return rows[:: (len(rows) // most) | 1]


def made_finite(values: Floats) -> Floats:
    """Turn infinities into NaN, in place. Gives each column's lowest value, or NaN if it lacks any."""
    lowest: Floats = values.min(axis=0, initial=np.inf)
    for column in np.flatnonzero(~np.isfinite(lowest) | np.isinf(values.max(axis=0, initial=0))):
        values[np.isinf(values[:, column]), column] = lowest[column] = np.nan
    return lowest


class Grid(ABC):
    """Rows count from 0 here and from 1 in messages."""

    name: str = ""  # of the sheet
    row_word: str = "row"
    decimal: str = "."
    is_hidden: bool = False  # a sheet that the workbook does not show
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    merged: tuple[tuple[int, range], ...] = ()  # the column and the rows of each cell that spans several rows

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def cells(self, row: int) -> list[Cell]: ...

    @abstractmethod
    def headings(self, row: int) -> list[list[str]]:
        """The ways in which a row can be read as column names, the likeliest first."""

    @abstractmethod
    def place(self, row: int, column: int) -> str:
        """Where a cell is, as the user's own editor would put it."""

    def numbers(self, row: int) -> list[float | None]:
        cells = self.cells(row)
        values = [number(cell, self.decimal) for cell in cells]
        if None in values:
            values = [typed_number(c, self.decimal) if v is None else v for c, v in zip(cells, values, strict=True)]
        return values

    def text(self, row: int) -> str:
        """The words of a row, quickly and in no particular form."""
        return " ".join(cell for cell in self.cells(row) if isinstance(cell, str))

    def line(self, row: int) -> str:
        """A row as a sentence."""
        return " ".join(filter(None, map(as_text, self.cells(row))))

    def is_remark(self, row: int) -> bool:
        """Whether a row is blank or commented out."""
        return all(isinstance(cell, str) and not cell.strip() for cell in self.cells(row))

    def walked_to(self, row: int) -> None:
        """Told of each row that is read singly, so that a grid which does not hold them all can object."""
        return

    def bulk(self, first: int, width: int) -> tuple[Floats, Floats] | None:
        """Rows from `first` on in one quick pass, as far as the last one of numbers, and what `made_finite` gave.

        None if they are not all plain.
        """
        return None
