"""Tables of a hull and its prediction."""

import math

import numpy as np

from analysis.core.particulars import GRAVITY
from analysis.hull.mass import Mass
from analysis.report.table import Column, Table, Value
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.prediction import Prediction
from analysis.seakeeping.roll import period_of

METHOD_NAMES = {"strip": "strip theory", "2.5d": "2.5-D"}


def hydrostatics_table(ship: Afloat, mass: Mass | None = None) -> Table:
    own = ship.statics
    rows: list[tuple[Value, ...]] = [
        ("Length", own.length, "m"),
        ("Beam", own.beam, "m"),
        ("Draught", own.draught, "m"),
        ("Volume", own.volume, "m³"),
        ("Waterplane", own.waterplane_area, "m²"),
        ("LCB", round(own.lcb, 6), "m"),
        ("KB", own.kb, "m"),
        ("BM", own.bm, "m"),
        ("CB", own.block_coefficient, ""),
    ]
    rows += [(title, float(getattr(mass, title.lower())), "m") for title in ("KG", "GM", "kxx", "kyy") if mass]
    return Table(
        "Hydrostatics and mass" if mass else "Hydrostatics",
        (Column("Quantity"), Column("Value", power=1), Column("Unit")),
        tuple(rows),
    )


def periods_table(found: Prediction) -> Table:
    columns = (
        Column("U", "m/s", digits=3, group="Speed"),
        *(Column("T", "s", digits=3, group=name) for name in ("Heave", "Roll", "Pitch")),
    )
    rows = tuple((each.speed, *map(period_of, each.resonances.values())) for each in found.speeds)
    return Table("Natural periods", columns, rows)


def peaks_table(found: Prediction) -> Table:
    """For each speed and heading: its method, and where each motion is largest."""
    columns = [Column("Speed", "m/s", digits=3), Column("Fn", decimals=3), Column("Heading", "deg", decimals=0)]
    for name, unit in (("Heave", "m/m"), ("Roll", "deg/m"), ("Pitch", "deg/m")):
        columns += [
            Column("Peak", unit, digits=3, group=name),
            Column("at T", "s", "Wave period", digits=3, group=name),
        ]
    curves, rows = {(c.speed, c.heading, c.response): c for c in found.curves}, []
    for (speed, heading), (method, reason) in found.methods.items():
        row: list[Value] = [speed, speed / math.sqrt(GRAVITY * found.water.ship.statics.length), heading]
        for response, factor in (("heave", 1.0), ("roll", math.degrees(1)), ("pitch", math.degrees(1))):
            own = curves.get((speed, heading, response))
            top = int(np.argmax(own.amplitude)) if own else 0
            row += (
                [factor * float(own.amplitude[top]), 2 * math.pi / float(own.x[top])]
                if own and own.amplitude[top] > 1e-6
                else [None, None]
            )
        rows.append((*row, f"{METHOD_NAMES[method]}: {reason}"))
    return Table("Largest motions", (*columns, Column("Method")), tuple(rows)).compact()
