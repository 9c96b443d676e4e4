"""The displacement RAOs of an OrcaFlex text model."""

from typing import Any

import yaml

from analysis.core.curve import Point, RaoFile
from analysis.core.errors import InputError
from analysis.core.wording import listing
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers import orcaflex_conventions as declared
from analysis.readers.raos.solvers.points import Case, Points
from analysis.readers.tables.cells import is_value, number

MOST_POINTS = 5_000_000  # aliases can repeat a table without end
_UNREAD = {"LoadRAOs": "load RAOs", "WaveDrift": "wave drift loads", "SeaStateRAOs": "sea state RAOs"}


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    model, is_cut = _load(text)
    types = model.get("VesselTypes") or []
    vessels = [dict(each, Name=key) for key, each in types.items()] if isinstance(types, dict) else types
    metres = declared.metres_in(model.get("General") or {})
    by_slope = {declared.is_per_slope(vessel) for vessel in vessels}
    if len(by_slope) > 1:
        raise InputError("its vessel types state their rotations in different ways. Save each on its own.")
    points, rows = Points(name, "per kz" if True in by_slope else "rad/m"), 0
    draughts = [(vessel, draught) for vessel in vessels for draught in vessel.get("Draughts") or []]
    for vessel, draught in draughts:
        raos = draught.get("DisplacementRAOs") or {}
        limits.check(rows := rows + sum(len(_rows(each)) for each in raos.get("RAOs") or []), MOST_POINTS, "points")
        given = _table(raos, vessel, f"{vessel.get('Name')}, {draught.get('Name')}", metres)
        table = declared.with_symmetry(given, vessel)
        if len(table) > len(given):
            points.assumptions.append(f"Further headings follow from its symmetry: {vessel['Symmetry']}.")
        for case, own in table.items():
            for omega, motions in own:
                for mode, value in enumerate(motions, 1):
                    points.add(case, mode, omega, value)
    lengths = [len(_rows(each)) for _, d in draughts for each in (d.get("DisplacementRAOs") or {}).get("RAOs") or []]
    # A cut at the end of a row leaves valid text. Only a short last table shows it: many files lack the closing dots.
    is_cut |= len(lengths) > 1 and lengths[-1] < min(lengths[:-1]) and text.rstrip().endswith("]")
    others = [what for key, what in _UNREAD.items() if any(draught.get(key) for _, draught in draughts)]
    if not rows and not is_cut:
        raise InputError(f"this OrcaFlex model has no displacement RAOs{f', only {listing(others)}' * bool(others)}.")
    points.warnings += ["The file seems cut short or damaged. What came before that was read."] * is_cut
    points.assumptions += [f"Not read: its {listing(others)}."] * bool(others)
    points.assumptions += [f"Its unit of length is {metres:g} m."] * (metres != 1)
    depth = (number(str((model.get("Environment") or {}).get("WaterDepth", ""))) or 0) * metres
    points.assumptions += [f"The depth is taken as that of the model's environment, {depth:g} m."] * (depth > 0)
    note = "Read as OrcaFlex, by its declared conventions: the displacement RAOs, at no speed."
    return points.file(note, depth=depth if depth > 0 else None)


def _load(text: str) -> tuple[Any, bool]:
    """And whether it is cut short. The base loader makes only text, lists and dictionaries, whatever the tags."""
    try:
        return yaml.load(text, yaml.BaseLoader), False
    except yaml.YAMLError:
        return yaml.load(text[: text.rindex("- [")], yaml.BaseLoader), True  # without the row that was cut


def _rows(table: dict[str, Any]) -> list[list[str]]:
    return next((value for key, value in table.items() if key.startswith("RAOPeriodOrFreq")), None) or []


def _coordinates(given: Any, defaults: tuple[float, ...], metres: float) -> list[float]:
    """A `~` stands for the default."""
    values = [number(str(each)) for each in given] if isinstance(given, list) and len(given) > 1 else [None] * 3
    return [
        value * metres if value is not None and is_value(value) else usual
        for value, usual in zip(values, defaults, strict=False)
    ]


def _table(raos: dict[str, Any], vessel: dict[str, Any], body: str, metres: float) -> declared.Table:
    x, y, z = _coordinates(raos.get("RAOOrigin"), (0, 0, 0), metres)
    wave_x, wave_y = _coordinates(raos.get("PhaseOrigin"), (x, y), metres)
    point = Point(x, y, z) if "RAOOrigin" in raos else None
    wave = (wave_x, wave_y) if point or "PhaseOrigin" in raos else None
    table: declared.Table = {}
    for each in raos.get("RAOs") or []:
        rows = table.setdefault(Case(float(each["RAODirection"]), 0.0, body, point, wave), [])
        for first, *pairs in ([float(cell) for cell in row] for row in _rows(each)):
            omega = declared.frequency(first, vessel.get("WavesReferredToBy", "period (s)"))
            rows.append(
                (omega, [declared.motion(n + 1, pairs[2 * n], pairs[2 * n + 1], vessel, metres) for n in range(6)])
            )
    return table
