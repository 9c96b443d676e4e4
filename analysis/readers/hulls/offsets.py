"""Tables of offsets."""

import re
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core import units
from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.hull.shape import Hull, Section
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import as_text
from analysis.readers.tables.headings import split_unit

_AXES = {"x": r"x", "y": r"y|half[ _-]?(?:breadth|beam)", "z": r"z|height"}


@dataclass(frozen=True, kw_only=True)
class Margins:
    """What a bare matrix lacks. Its stations span the `length`, and its waterlines are in units of the `draught`.

    With a `beam`, its values are shares of half of that. All are in m.
    """

    stations: tuple[float, ...] = ()
    waterlines: tuple[float, ...] = ()
    length: float | None = None
    beam: float | None = None
    draught: float | None = None


class BareMatrixError(InputError):
    pass


def half_section(x: float, y: Floats, z: Floats) -> Section:
    """Of a whole one, the side to port; of a half to starboard, its mirror image."""
    if y.min() < 0 < y.max() and -y.min() > 0.2 * y.max():
        ring = np.roll(y + 1j * z, -int(np.argmin(y)))  # as a closed outline, from its starboard side
        ring = np.append(ring, ring[0])
        first, last = np.flatnonzero(ring.real > 0)[[0, -1]]
        enter, leave = (
            a - a.real * (b - a) / (b - a).real for a, b in (ring[first - 1 : first + 1], ring[last : last + 2])
        )
        half = np.concatenate([[enter], ring[first : last + 1], [leave]])
        y, z = np.maximum(half.real, 0), half.imag
    return Section(float(x), np.abs(y), z.copy())


def _header(sheet: Sheet) -> tuple[int, list[int], list[float]] | None:
    """Its row, and the column and unit (m) of x, y and z."""
    for row, cells in enumerate(sheet.rows[:30]):
        names = [split_unit(as_text(cell)) for cell in cells]
        columns = [
            next((c for c, (name, _) in enumerate(names) if re.fullmatch(pattern, name, re.I)), -1)
            for pattern in _AXES.values()
        ]
        if -1 not in columns:
            return row, columns, [units.factor(names[column][1] or "m", "m") or 1.0 for column in columns]
    return None


def has_axes(sheet: Sheet) -> bool:
    return sheet.width <= 8 and _header(sheet) is not None


def is_offsets(sheet: Sheet) -> bool:
    """Columns x, y and z, with little else, in which x stands still for a whole section."""
    if (header := _header(sheet)) is None or sum(cell != "" for cell in sheet.rows[header[0]]) > 4:
        return False
    x = [row[header[1][0]] for row in sheet.rows[header[0] + 1 :]]
    return len(set(x)) < 0.5 * len(x) and not any(
        re.match(r"t(?:ime)?\b", as_text(cell), re.I) for cell in sheet.rows[header[0]]
    )


def offsets(sheet: Sheet, margins: Margins) -> Hull:
    header, numeric = (
        _header(sheet),
        [n for n, row in enumerate(sheet.rows) if sum(isinstance(cell, float) for cell in row) > 2],
    )
    if not numeric:
        raise InputError("it is no hull: no row has three numbers, as x, y and z would be.")
    if header is None and not margins.stations and len(numeric) > 12:
        columns = [c for c in range(sheet.width) if isinstance(sheet.rows[numeric[0]][c], float)]
        header = (numeric[0] - 1, columns[-3:], [1.0] * 3) if len(columns) in (3, 4) and sheet.width <= 4 else None
    return _long(sheet, *header) if header else _matrix(sheet, numeric, margins)


def _long(sheet: Sheet, header: int, columns: list[int], factors: list[float]) -> Hull:
    stations: dict[float, list[list[float]]] = {}
    for row in range(header + 1, len(sheet.rows)):
        cells = [sheet.rows[row][column] for column in columns]
        values = [cell * factor for cell, factor in zip(cells, factors, strict=True) if isinstance(cell, float)]
        if len(values) == 3:
            stations.setdefault(values[0], []).append(values[1:])
        elif values:
            bad = next(column for column, cell in zip(columns, cells, strict=True) if not isinstance(cell, float))
            raise InputError(f'"{as_text(sheet.rows[row][bad])[:20]}" is not a number.', place=sheet.place(row, bad))
    sections = []
    for x, points in stations.items():
        y, z = np.array(points).T
        if np.abs(np.diff(z)).sum() > 2.5 * np.ptp(z):  # they are in no order
            y, z = np.abs(y)[order := np.lexsort((np.abs(y), z))], z[order]
        sections.append(half_section(x, y, z))
    stated = (re.search(r"spacing\W+(\d+(?:\.\d+)?)", sheet.line(row), re.I) for row in range(max(header, 0)))
    spacing = next((float(match[1]) for match in stated if match), None)
    return Hull(
        name="",
        sections=tuple(sections),
        spacing=spacing,
        assumptions=("Read as offsets: x, the half-breadth y, and z.",),
    )


def _matrix(sheet: Sheet, rows: list[int], margins: Margins) -> Hull:
    table = np.array([[cell if isinstance(cell, float) else np.nan for cell in sheet.rows[row]] for row in rows])
    if margins.stations and margins.waterlines:
        x, z, y = (
            np.array(margins.stations),
            np.array(margins.waterlines) * (margins.draught or 1),
            table * ((margins.beam or 2) / 2),
        )
        x = (x - x[0]) / (x[-1] - x[0]) * margins.length if margins.length and len(set(x)) > 1 else x
        if y.shape not in ((len(x), len(z)), (len(z), len(x))):
            raise BareMatrixError(
                f"it has {y.shape[0]} rows and {y.shape[1]} columns, but there are {len(x)} stations and "
                f"{len(z)} waterlines."
            )
        y = y if y.shape == (len(x), len(z)) else y.T
    else:
        top = table[0][np.isfinite(table[0])][-(table.shape[1] - 1) :]
        x, z, y = table[1:, 0], top, table[1:, 1:]
        if (
            len(z) != y.shape[1]
            or len(x) < 3
            or not all(abs(np.sign(np.diff(each)).sum()) == len(each) - 1 for each in (x, z))
        ):
            raise BareMatrixError(
                "it has no x and z in its margins. Give its stations and waterlines (--stations, --waterlines)."
            )
        x, z, y = (z, x, y.T) if np.ptp(z) > np.ptp(x) else (x, z, y)
    sections = [_of_waterlines(at, own, z) for at, own in zip(x, y, strict=True) if np.isfinite(own).any()]
    return Hull(
        name="",
        sections=tuple(sections),
        draught=margins.draught if margins.stations else None,
        assumptions=("Read as half-breadths by station and waterline.",),
    )


def _of_waterlines(x: float, y: Floats, z: Floats) -> Section:
    """Waterlines are far apart for a bilge, so a monotone cubic is drawn through them."""
    order = np.argsort(z[np.isfinite(y)])
    y, z = np.abs(y[np.isfinite(y)][order]), z[np.isfinite(y)][order]
    if len(z) < 3 or not np.diff(z).all():
        return Section(float(x), y, z)
    fine = np.interp(np.arange(4 * len(z) - 3) / 4, np.arange(len(z)), z)
    return Section(float(x), scipy.interpolate.PchipInterpolator(z, y)(fine), fine)
