"""The programme as tables, and what is typed into them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

from analysis.core import typed
from analysis.core.errors import BasinlabError
from analysis.core.froude import Scaling
from analysis.core.particulars import GRAVITY, Particulars
from analysis.project.model import Project
from analysis.project.programme import edits
from analysis.project.programme.conditions import Entry, Programme
from analysis.project.programme.facts import IN_WAVES, Loading, kind_named
from analysis.rao.measured.runs import RunWave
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
    "calibration": Column(
        "Calibration", "", 'The runs without the model that give this run its wave. Type their names, or "own probe".'
    ),
    "condition": Column("Condition", "", "Runs that repeat each other. Type a name to move a run."),
    "remark": Column("Remark", "", "It goes into the report"),
}
OWN_PROBE = "own probe"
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


def calibration_names(programme: Programme) -> list[str]:
    """Return the names of the calibrations in regular waves."""
    return [entry.run.name for entry in programme.of_kind("calibration") if entry.is_regular]


def matrix_keys(programme: Programme) -> list[str]:
    """Return the keys of the matrix's columns. It has one for the pairing only if there are calibrations to pair."""
    is_paired = calibration_names(programme) or any(entry.run.calibrations for entry in programme.entries.values())
    return [key for key in COLUMNS if key != "calibration" or is_paired]


def _pairing(entry: Entry, wave: RunWave | None) -> str | None:
    """Return where a run's wave is from, in words. Until it is analysed, that is only what the user has said."""
    if entry.facts.kind != "regular":
        return None
    names = entry.run.calibrations
    if names is None and wave:
        names = wave.calibrations
    return None if names is None else " + ".join(names) or OWN_PROBE


def _cells(entry: Entry, programme: Programme, particulars: Particulars, wave: RunWave | None) -> dict[str, Value]:
    """Return a run's cells by key. Where no wave is stated, they show the analysed `wave` or the recognised one."""
    facts, condition = entry.facts, programme.condition_of.get(entry.run.key)
    period = height = None
    if wave:
        period, height = wave.period, 2 * wave.amplitude
    elif entry.recognised and facts.kind in IN_WAVES:
        period, height = entry.recognised.period, entry.recognised.height
    return {
        "run": entry.run.name,
        "kind": facts.kind,
        "loading": facts.loading,
        "speed": facts.speed,
        "froude": froude_number(facts.speed, particulars),
        "heading": facts.heading,
        "period": facts.period or period,
        "height": facts.height or height,
        "calibration": _pairing(entry, wave),
        "condition": condition.name if condition else None,
        "remark": entry.remark,
    }


def matrix_table(programme: Programme, particulars: Particulars, waves: Mapping[str, RunWave]) -> Table:
    """Return a row for each run. `waves` are the regular ones that runs were in, by the run's name."""
    keys = matrix_keys(programme)
    rows = []
    for entry in programme.entries.values():
        cells = _cells(entry, programme, particulars, waves.get(entry.run.name))
        rows.append(tuple(cells[key] for key in keys))
    return Table("Test matrix", tuple(COLUMNS[key] for key in keys), tuple(rows))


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


def _calibrations_named(cell: Typed, programme: Programme) -> tuple[str, ...] | None:
    """Return the calibrations that were typed for a run. Empty text leaves the pairing to the evidence."""
    text = cell.text.strip()
    if not text or text == "–":
        return None
    if programme.entries[cell.subject].facts.kind != "regular":
        raise BasinlabError("only a run in regular waves takes a calibration.")
    if text.casefold() == OWN_PROBE:
        return ()
    known = calibration_names(programme)
    spellings = {PurePath(name).stem.casefold(): name for name in known} | {name.casefold(): name for name in known}
    parts = [text] if text.casefold() in spellings else [part.strip() for part in re.split("[+,;]", text)]
    for part in parts:
        if part.casefold() not in spellings:
            raise BasinlabError(f'"{part}" is not a calibration in regular waves. Type one that is, or "{OWN_PROBE}".')
    return tuple(dict.fromkeys(spellings[part.casefold()] for part in parts))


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
            elif cell.column == "calibration":
                project = project.with_runs([run.key], calibrations=_calibrations_named(cell, programme))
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
