"""Curves in the template: one long table, which Basinlab reads back whole."""

from collections.abc import Sequence
from pathlib import Path

from analysis.core.conventions import ABSCISSAE, NORMALISATIONS, POINT_COLUMNS, RESPONSES
from analysis.core.curve import Curve
from analysis.core.files import write_atomically
from analysis.rao.convert import Dimensions
from analysis.rao.points import phases_on

_UNITS = {"omega": " [rad/s]", "frequency": " [Hz]", "period": " [s]", "lambda": " [m]"}
GUIDE = (
    ("Column", "What to write in it"),
    ("source", "The code's name. Experiment, EFD, Measured or Model test is the reference."),
    ("response", f"{', '.join(RESPONSES)}; any other name is compared unconverted."),
    ("station", "Where a load or a relative motion is taken."),
    ("heading", "In degrees: 180 is head seas, 90 beam seas."),
    ("froude", "The Froude number; or rename the column speed [m/s] or speed [kn]."),
    ("(abscissa)", f"Rename the column to any of: {', '.join(ABSCISSAE)}."),
    ("amplitude", "Single amplitude of the response per wave amplitude."),
    ("phase", "Optional. A lead, in degrees."),
    ("uncertainty", "Optional. Half-width, in the unit of the amplitude."),
    ("unit", f"{', '.join(NORMALISATIONS)}; z is the wave amplitude."),
    ("kind", "Optional. Write measured for a source that is an experiment."),
    ("scale", "Optional: model or full."),
    (
        "point x [m]",
        "Optional, with point y [m] and point z [m]: where the motion is taken, and the wave for its phase.",
    ),
    ("(any other)", "A case variable, such as spacing_ratio."),
)


def _table(curves: Sequence[Curve], abscissa: str) -> list[list[str | float | None]]:
    variables = list(dict.fromkeys(name for curve in curves for name, _ in curve.variables))
    speeds = any(curve.speed is not None and curve.froude is None for curve in curves)
    name = abscissa + _UNITS.get(abscissa.removeprefix("encounter "), "")
    rows: list[list[str | float | None]] = [
        ["source", "response", "station", "heading", "froude", *["speed [m/s]"] * speeds, name]
    ]
    points = POINT_COLUMNS * any(curve.point for curve in curves)
    rows[0] += ["amplitude", "phase", "uncertainty", "unit", "kind", "scale", *variables, *points]
    for curve in (each.standardised() for each in curves):
        tags = (curve.source, curve.response, curve.station, curve.heading, curve.froude, *[curve.speed] * speeds)
        rest = (
            curve.unit,
            "measured" if curve.measured else "computed",
            curve.scale,
            *map(dict(curve.variables).get, variables),
            *(curve.point.position if curve.point else [None] * len(points)),
        )
        phase = phases_on(curve, curve.point.plan, Dimensions()) if curve.point else curve.phase
        columns = (curve.x, curve.amplitude, phase, curve.uncertainty)
        rows += [
            [*tags, *(None if c is None else float(c[point]) for c in columns), *rest] for point in range(len(curve.x))
        ]
    return rows


def write_template(path: Path, curves: Sequence[Curve] = (), simulated: bool = False) -> None:
    """A sheet for each abscissa among the curves. Without curves, it is the blank template."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import PatternFill

    from analysis.report.excel.cells import put
    from analysis.report.excel.page import BODY, HEAD, NAVY

    abscissae = list(dict.fromkeys(curve.abscissa for curve in curves)) or ["omega"]
    tables = {
        f"RAOs {number}" if abscissae[1:] else "RAOs": _table([c for c in curves if c.abscissa == kind], kind)
        for number, kind in enumerate(abscissae, 1)
    }
    label: list[list[str | float | None]] = [["Simulated data, not a measurement."]] * simulated
    tables["Guide"] = [[*GUIDE[0]], *label]
    tables["Guide"] += [[column, meaning] for column, meaning in GUIDE[1:]]
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "Basinlab"
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for column, title in enumerate(rows[0], 1):
            cell = put(sheet, 1, column, title, font=HEAD, fill=PatternFill("solid", fgColor=NAVY))
            longest = max(len(value) for row in rows if isinstance(value := (*row, "")[min(column - 1, len(row))], str))
            sheet.column_dimensions[cell.column_letter].width = max(longest + 3, 12)
        for row, values in enumerate(rows[1:], 2):
            for column, value in enumerate(values, 1):
                put(sheet, row, column, value, font=BODY)
    write_atomically(path, book.save)
