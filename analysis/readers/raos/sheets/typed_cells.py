"""Cells of an RAO table that hold more than a plain number. Both functions change the rows in place."""

import cmath
import math

from analysis.core import units
from analysis.readers.tables.cells import Cell, Typed, complex_number, typed_number
from analysis.readers.tables.headings import split_unit


def take_moduli(rows: list[list[Cell]]) -> tuple[tuple[int, int, float], ...]:
    """Makes each complex cell its modulus, and gives its row, column and angle (deg)."""
    angles = []
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and (value := complex_number(cell)) is not None:
                cells[column] = abs(value)
                angles.append((row, column, math.degrees(cmath.phase(value))))
    return tuple(angles)


def take_units(rows: list[list[Cell]], decimal: str) -> None:
    """Makes numbers of a column's `0.5 Hz`, and puts their unit in its header. A lone `90 deg` is a header itself."""
    for column in range(max(map(len, rows), default=0)):
        cells = [row[column] if column < len(row) else "" for row in rows]
        typed = [_in_a_body(cells, row, decimal) for row in range(len(rows))]
        header = None
        for row, value in enumerate(typed):
            if value is None:
                header = row if isinstance(cells[row], str) and cells[row] else header
            elif header is not None:
                if not (unit := split_unit(str(rows[header][column]))[1]):
                    rows[header][column], unit = f"{rows[header][column]} [{value.unit}]", value.unit
                if (factor := units.factor(value.unit, unit)) is not None:
                    rows[row][column] = float(value) * factor


def _in_a_body(cells: list[Cell], row: int, decimal: str) -> Typed | None:
    """Speeds stay as they are written: a column of them is read as labels."""
    value = typed_number(cells[row], decimal)
    if value is None or units.kind(value.unit) == "speed" or value.unit.lower() in ("kn", "km/h", "%"):
        return None
    before, after = cells[row - 1] if row else "", cells[row + 1] if row + 1 < len(cells) else ""
    has_a_like = any(
        (other := typed_number(each, decimal)) is not None and other.unit == value.unit for each in (before, after)
    )
    return value if has_a_like or isinstance(before, float) else None
