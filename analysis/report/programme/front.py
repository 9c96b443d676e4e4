"""The model, the conventions, and the statement of methods."""

from collections.abc import Sequence

import numpy as np

from analysis.core.froude import Scaling
from analysis.core.particulars import Particulars
from analysis.report.document import Block, Figures, Sheet, Text
from analysis.report.figure import Figure, Series
from analysis.report.full_scale import table_at
from analysis.report.records import PARTICULARS
from analysis.report.table import Column, Table, Value

CONVENTIONS = (
    "x points forward, y to port and z up. Roll is positive with starboard down, pitch with the bow down, "
    "and yaw with the "
    "bow to port. A heading is the direction in which the waves travel: 180° is head seas, 90° beam seas "
    "from starboard, and "
    "0° following seas. A phase is a lead on the wave. An amplitude is half the range from trough to crest."
)
INTERVALS = (
    "An interval stands as ± a half-width, or as a range where it is lopsided; numbers have the digits that "
    "it supports. It "
    "covers the scatter of the data and the finite length of the records. It does not cover the calibration "
    "of the sensors, "
    "the model's ballasting, the tank's walls, or scale effects. Full-scale values follow Froude's law."
)


def _particulars(particulars: Particulars) -> Table:
    scaling, rows = Scaling.of(particulars), list[tuple[Value, ...]]()
    for name, column in PARTICULARS.items():
        if name not in ("scale", "density", "ship_density") and (value := getattr(particulars, name)) is not None:
            at_ship = value * (scaling.factor(column.unit) or 1) if scaling else None
            rows.append((column.title, column.unit, float(value), at_ship))
    if rows or scaling:
        rows.append(
            ("Water density", "kg/m³", float(particulars.density), float(particulars.ship_density) if scaling else None)
        )
    title = f"Particulars, at a scale of 1:{scaling.scale:g}" if scaling else "Particulars"
    return Table(title, tuple(map(Column, ("Quantity", "Unit", "Model", "Ship"))), tuple(rows), is_fixed=True).compact()


def _arrow(name: str, start: complex, end: complex, colour: str) -> Series:
    back = 0.09 * (start - end) / abs(start - end)
    points = np.array([start, end, end + back * np.exp(0.4j), end, end + back * np.exp(-0.4j)])
    return Series(name, points.real, points.imag, colour=colour)


def axes_figure() -> Figure:
    along = np.linspace(-1, 1, 40)
    half = 0.2 * np.where(along > 0, 1 - np.abs(along) ** 2.4, 1 - 0.4 * along**4)
    hull = Series(
        "",
        np.concatenate([along, along[::-1], along[:1]]),
        np.concatenate([half, -half[::-1], half[:1]]),
        colour="grey",
    )
    arrows = (
        _arrow("x: surge, roll", 0, 1.25, "ink"),
        _arrow("y: sway, pitch", 0, 0.55j, "green"),
        _arrow("Waves at 180°", 2.1, 1.5, "blue"),
        _arrow("135°", 1.5 - 0.7j, 1.1 - 0.3j, "sky"),
        _arrow("90°", -0.8j, -0.3j, "orange"),
        _arrow("0°", -1.8, -1.2, "red"),
    )
    return Figure("Axes and headings, seen from above", "", "", (hull, *arrows), is_fixed=True, is_to_scale=True)


def model_sheet(particulars: Particulars, loadings: Table | None) -> Sheet:
    scaling, both = Scaling.of(particulars), list[Table]()
    if loadings and loadings.rows and loadings.columns[1:]:
        both.append(loadings.fixed("Loadings, at model scale"))
        both += [table_at(loadings, scaling).fixed("Loadings, at full scale")] * bool(scaling)
    blocks: tuple[Block, ...] = (
        _particulars(particulars),
        *both,
        Text(CONVENTIONS),
        Figures((axes_figure(),), height=0.8),
    )
    return Sheet("Model and axes", "The model, axes and sign conventions", blocks, "chapter")


def methods_sheet(statements: Sequence[str]) -> Sheet:
    return Sheet(
        "Methods",
        "Methods, and what the intervals cover",
        tuple(map(Text, (*dict.fromkeys(statements), INTERVALS))),
        "chapter",
    )
