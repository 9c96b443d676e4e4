"""The chapters on predictions and on sea states."""

import math
from collections.abc import Mapping, Sequence

from analysis.core.conventions import RESPONSES
from analysis.core.errors import Failure
from analysis.core.particulars import GRAVITY
from analysis.hull.shape import HullFile
from analysis.report.document import Block, Figures, Notes, Part, Sheet, in_rows
from analysis.report.prediction import figures, sea_states, tables
from analysis.report.table import Column, Table
from analysis.seakeeping.prediction import Prediction
from analysis.seakeeping.seas.sea_states import Response
from analysis.seakeeping.seas.seaways import SeaStates

METHOD = (
    "Predictions are linear, and for deep water. Strip theory is that of Salvesen, Tuck and Faltinsen with "
    "close-fit sections. "
    "For a slender hull at speed in seas from ahead, a 2.5-D method with double-body flow may replace it. A "
    "prediction has no "
    "interval, except where a measured roll damping carries its own."
)
SEA_METHOD = (
    "A response's variance in a sea is the integral of its RAO squared times the wave spectrum, over the "
    "wave frequency."
)
MOST_SPEEDS = 4
PLOTTED = (
    "heave",
    "roll",
    "pitch",
    *(name for name, kind in RESPONSES.items() if kind in ("force", "moment") or " " in name),
)


def _sheet(name: str, found: Prediction) -> Sheet:
    ship, speeds = found.water.ship, sorted({speed for speed, _ in found.methods})[:MOST_SPEEDS]
    critical = math.sqrt(GRAVITY * ship.statics.length)
    raos = [
        row
        for speed in speeds
        for row in in_rows(figures.over_headings(found, speed, PLOTTED), 3, f"At Fn {speed / critical:.3g}")
    ]
    blocks: tuple[Block, ...] = (
        *raos,
        tables.peaks_table(found),
        Figures((figures.body_plan(ship), figures.profile(ship)), height=0.9),
        tables.hydrostatics_table(ship, found.mass),
        Notes("Notes", found.warnings),
        Notes("Assumptions", found.assumptions),
    )
    return Sheet(name, name, blocks)


def prediction_part(outcomes: Mapping[str, Prediction | Failure], hulls: Sequence[HullFile]) -> Part:
    made = {name: each for name, each in outcomes.items() if isinstance(each, Prediction)}
    if not made:
        return Part()
    periods = {name: tables.periods_table(each) for name, each in made.items()}
    rows = tuple((name, *row) for name, table in periods.items() for row in table.rows)
    lead = Table("Predicted natural periods", (Column("Variant"), *next(iter(periods.values())).columns), rows)
    failures = tuple(each.reason for each in outcomes.values() if isinstance(each, Failure))
    sheets = (
        Sheet("Predictions", "Predictions", (lead, Notes("Not predicted", failures)), "chapter"),
        *(_sheet(*each) for each in made.items()),
    )
    cautions = (*failures, *(f"{name}: {text}" for name, each in made.items() for text in each.warnings))
    return Part((lead,), cautions, sheets, (METHOD,), tuple((hull, "") for hull in hulls if hull.sha256))


def sea_part(found: SeaStates | None) -> Part:
    if found is None or not (found.responses or found.comparisons):
        return Part()
    families: dict[tuple[str, str], list[Response]] = {}
    for each in found.responses:
        families.setdefault((each.curve.source, each.curve.subject), []).append(each)
    polars = [
        sea_states.polar_figure(own) for own in families.values() if len({each.curve.heading for each in own}) > 2
    ][:6]
    compared = sea_states.comparisons_table(found)
    blocks: tuple[Block, ...] = (
        compared,
        *in_rows(polars, 3, height=1.15),
        sea_states.responses_table(found),
        Notes("Notes", found.warnings, 10),
    )
    return Part(
        (compared.without("Condition") if len(set(compared.cells(0))) == 1 else compared,),
        (),
        (Sheet("Sea states", "Sea states", blocks, "chapter"),),
        (SEA_METHOD,),
    )
