"""The programme as tables, and what is typed into them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from analysis.core import typed
from analysis.core.errors import BasinlabError
from analysis.core.froude import Scaling
from analysis.core.particulars import GRAVITY, Particulars
from analysis.project.model import Project
from analysis.project.programme import edits
from analysis.project.programme.conditions import Entry, Programme
from analysis.project.programme.facts import IN_WAVES, Loading, kind_named
from analysis.report.table import Column, Table, Value

COLUMNS = {
    "run": Column("Run"),
    "kind": Column("Kind"),
    "loading": Column("Loading"),
    "speed": Column("Speed", "m/s", "Type 1.2, 15.5 kn or Fn 0.25. Knots are the ship's.", digits=3),
    "froude": Column("Fn", "", "Froude number, on the model's length", decimals=3),
    "heading": Column("Heading", "deg", "180 is head seas, and 90 beam seas from starboard", decimals=0),
    "period": Column(
        "Period", "s", "The wave's nominal period; of a sea, Tp. If none is stated, as measured.", digits=3
    ),
    "height": Column(
        "Height", "m", "The wave's nominal height; of a sea, Hs. If none is stated, as measured.", digits=3
    ),
    "condition": Column("Condition", "", "Runs that repeat each other. Type a name to move a run."),
    "remark": Column("Remark", "", "It goes into the report"),
}
LOADING_COLUMNS = {
    "name": Column("Loading"),
    "draught": Column("Draught", "m", "Above the keel amidships"),
    "volume": Column("Volume", "m³", "Displaced volume"),
    "kg": Column("KG", "m", "Centre of gravity above the keel"),
    "gm": Column("GM", "m", "Transverse metacentric height"),
    **{
        f"k{axis}": Column(f"k{axis}", "m", f"Radius of gyration in {motion}")
        for axis, motion in (("xx", "roll"), ("yy", "pitch"), ("zz", "yaw"))
    },
}


@dataclass(frozen=True)
class Typed:
    """Text for the cell of one run or loading, in a column that is named by its key."""

    subject: Any
    column: str
    text: str


def froude_number(speed: float | None, particulars: Particulars) -> float | None:
    return None if speed is None or particulars.length is None else speed / (GRAVITY * particulars.length) ** 0.5


def matrix_row(entry: Entry, programme: Programme, particulars: Particulars) -> tuple[Value, ...]:
    facts, condition = entry.facts, programme.condition_of.get(entry.run.key)
    seen = entry.recognised if facts.kind in IN_WAVES else None
    return (
        entry.run.name,
        facts.kind,
        facts.loading,
        facts.speed,
        froude_number(facts.speed, particulars),
        facts.heading,
        facts.period or (seen.period if seen else None),
        facts.height or (seen.height if seen else None),
        condition.name if condition else None,
        entry.remark,
    )


def matrix_table(programme: Programme, particulars: Particulars) -> Table:
    rows = tuple(matrix_row(entry, programme, particulars) for entry in programme.entries.values())
    return Table("Test matrix", tuple(COLUMNS.values()), rows)


def loadings_table(loadings: Sequence[Loading]) -> Table:
    return Table("Loadings", tuple(LOADING_COLUMNS.values()), tuple(tuple(vars(each).values()) for each in loadings))


def at_model_scale(text: str, unit: str, scaling: Scaling | None) -> float:
    return typed.number(text, unit) / ((scaling and scaling.factor(unit)) or 1)


def _fact(cell: Typed, project: Project) -> tuple[str, object]:
    """Empty text takes back what was typed. Numbers are at the scale on show."""
    name, text = "speed" if cell.column == "froude" else cell.column, cell.text.strip()
    if not text or text == "–":
        return name, None
    if name == "speed":
        plain = "fn" if cell.column == "froude" else "kn" if project.scaling else "m/s"
        return name, typed.speed(text, project.particulars, plain)
    if name in ("period", "height"):
        return name, at_model_scale(text, COLUMNS[name].unit, project.scaling)
    return name, typed.heading(text) if name == "heading" else kind_named(text) if name == "kind" else text


def with_matrix_cells(project: Project, programme: Programme, cells: Iterable[Typed]) -> tuple[Project, list[str]]:
    """And what is wrong with any cell. The rest is used."""
    facts: dict[int, dict[str, object]] = {}
    moves: dict[str, list[int]] = {}
    problems = []
    for cell in cells:
        run = programme.entries[cell.subject].run
        try:
            if cell.column == "condition":
                moves.setdefault(cell.text.strip(), []).append(run.key)
            elif cell.column == "remark":
                project = project.with_runs([run.key], remark=cell.text.strip())
            else:
                name, value = _fact(cell, project)
                replace(run.facts, **{name: value})  # type: ignore[arg-type]  # which checks it
                facts.setdefault(run.key, {})[name] = value
        except BasinlabError as error:
            problems.append(f"{run.name}, {COLUMNS[cell.column].title}: {error}")
    project = edits.with_facts(project, programme, facts)
    for name, keys in moves.items():
        others = [key for own, moved in moves.items() if own != name for key in moved]
        placed = {run.key: run for run in project.runs if run.key in others}
        project = edits.regrouped(project, programme, keys, name or None)
        project = replace(project, runs=tuple(placed.get(run.key, run) for run in project.runs))
    return project, problems


def with_loading_cell(project: Project, programme: Programme, cell: Typed) -> Project:
    if cell.column == "name":
        return edits.with_loading_renamed(project, programme, cell.subject, cell.text)
    value = at_model_scale(cell.text, LOADING_COLUMNS[cell.column].unit, project.scaling) if cell.text else None
    return edits.with_loading(project, cell.subject, **{cell.column: value})
