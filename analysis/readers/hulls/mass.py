"""A table of mass along the hull."""

import re

import numpy as np

from analysis.core import units
from analysis.core.errors import InputError
from analysis.hull.mass import MassTable
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import as_text
from analysis.readers.tables.headings import split_unit

_FORM = "a mass distribution is two columns: x, and the mass for each metre, which is not negative."


def mass_table(sheet: Sheet, name: str) -> MassTable:
    """The columns headed x and mass or weight; else the first two of numbers."""
    numeric = [[c for c, cell in enumerate(row) if isinstance(cell, float)] for row in sheet.rows]
    if not (full := [row for row, columns in enumerate(numeric) if columns[1:]]):
        raise InputError(_FORM, name)
    above = [row for row in range(full[0]) if not numeric[row]][-3:]
    headings = {column: [split_unit(as_text(sheet.rows[row][column])) for row in above] for column in numeric[full[0]]}
    mass = _headed(headings, r"mass|weight")
    x = _headed(headings, r"x\b|pos|dist")
    x = next(column for column in headings if column != mass) if x is None else x
    mass = next(column for column in headings if column != x) if mass is None else mass
    rows = [row for row in range(max(above, default=-1) + 1, full[-1] + 1) if {x, mass} & set(numeric[row])]
    for row, column in ((row, column) for row in rows for column in (x, mass) if column not in numeric[row]):
        raise InputError(f'"{as_text(sheet.rows[row][column])[:20]}" is not a number.', name, sheet.place(row, column))
    table = np.array([[sheet.rows[row][x], sheet.rows[row][mass]] for row in rows], float)
    table = table[np.argsort(table[:, 0], kind="stable")]
    if table[:, 1].min() < 0 or not np.trapezoid(table[:, 1], table[:, 0]) > 0:
        raise InputError(_FORM, name)
    factors = (units.factor(unit or label.strip("[]()"), "m") for label, unit in headings[x])
    return MassTable(name, table[:, 0] * next(filter(None, factors), 1.0), table[:, 1].copy())


def _headed(headings: dict[int, list[tuple[str, str]]], pattern: str) -> int | None:
    """The column with such a name. A title, which has nothing beside it, names none."""
    fitting = (
        column
        for column, own in headings.items()
        for row, (label, _) in enumerate(own)
        if re.match(pattern, label, re.I) and all(other[row][0] for other in headings.values())
    )
    return next(fitting, None)
