"""A table or a figure at full scale. What has a unit that cannot be scaled stays as it is, and is marked."""

import re
from dataclasses import replace

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.core.froude import KNOT, Scaling, dimension
from analysis.report.figure import Figure, Series
from analysis.report.table import Column, Table, Value

UNSCALED = "model scale"
NO_UNIT = "no unit"
_LARGER = {"N": "kN", "N m": "kN m", "N m s": "kN m s", "N/m": "kN/m", "N m/m": "kN m/m", "kg": "t"}


def converted(unit: str, scaling: Scaling | None, is_speed: bool = False) -> tuple[str, float]:
    """The unit to show, and the factor to it. The ship's own speed is in knots."""
    if scaling is None:
        return unit, 1.0
    if (factor := scaling.factor(unit)) is None:
        return f"{unit}, {UNSCALED}", 1.0
    if is_speed and unit == "m/s":
        return "kn", factor / KNOT
    return (_LARGER[unit], factor / 1000) if unit in _LARGER else (unit, factor)


def text_at(text: str, scaling: Scaling | None) -> str:
    """With the names of conditions as they are for the ship."""
    return scaling.for_ship(text) if scaling else text


def _times(value: Value, factor: float, scaling: Scaling) -> Value:
    if isinstance(value, str):
        return scaling.for_ship(value)
    if isinstance(value, Estimate):
        return value.scaled(factor)
    return value * factor if isinstance(value, float) else value


def table_at(table: Table, scaling: Scaling | None) -> Table:
    if scaling is None or table.is_fixed:
        return table
    of_columns = [converted(column.unit, scaling, "Speed" in (column.title, column.group)) for column in table.columns]
    titles = [column.title for column in table.columns]
    unit_column = titles.index("Unit") if "Unit" in titles else None

    def row_at(row: tuple[Value, ...]) -> tuple[Value, ...]:
        own = table.unit if unit_column is None else row[unit_column]
        unit, of_row = converted(NO_UNIT if own is None else str(own), scaling)
        cells = [
            _times(cell, factor * of_row**column.power, scaling)
            for cell, column, (_, factor) in zip(row, table.columns, of_columns, strict=True)
        ]
        if unit_column is not None:
            cells[unit_column] = unit
        return tuple(cells)

    columns: list[Column] = [replace(c, unit=unit) for c, (unit, _) in zip(table.columns, of_columns, strict=True)]
    title, note = scaling.for_ship(table.title), scaling.for_ship(table.note)
    return replace(table, title=title, note=note, columns=tuple(columns), rows=tuple(map(row_at, table.rows)))


def label_at(label: str, scaling: Scaling | None) -> tuple[str, float]:
    """An axis is labelled "Name [unit]", or with a unit alone."""
    if match := re.fullmatch(r"(.*)\[(.+)\]", label):
        unit, factor = converted(match[2], scaling, match[1].startswith("Speed"))
        return f"{match[1]}[{unit}]", factor
    return converted(label, scaling) if label == NO_UNIT or dimension(label) else (label, 1.0)


def figure_at(figure: Figure, scaling: Scaling | None) -> Figure:
    if scaling is None or figure.is_fixed:
        return figure
    (x_label, along), (y_label, up) = label_at(figure.x_label, scaling), label_at(figure.y_label, scaling)

    def raised(values: Floats | None) -> Floats | None:
        return None if values is None else values * up

    def series_at(series: Series) -> Series:
        name, low, high = scaling.for_ship(series.name), raised(series.low), raised(series.high)
        return replace(series, name=name, x=series.x * along, y=series.y * up, low=low, high=high)

    limits = figure.x_range and (figure.x_range[0] * along, figure.x_range[1] * along)
    title, series = scaling.for_ship(figure.title), tuple(map(series_at, figure.series))
    return replace(figure, title=title, x_label=x_label, y_label=y_label, series=series, x_range=limits)
