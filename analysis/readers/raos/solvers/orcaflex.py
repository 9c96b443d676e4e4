"""The displacement RAOs of an OrcaFlex text model."""

import math
import re
from typing import Any

import yaml

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Points, polar
from analysis.readers.tables.cells import number

_POSITIVE = {
    "SurgePositive": "forward",
    "SwayPositive": "port",
    "HeavePositive": "up",
    "RollPositiveStarboard": "down",
    "PitchPositiveBow": "down",
    "YawPositiveBow": "port",
}
_ORIGINS = {"crest": 0, "trough": 180, "zero up-crossing": -90, "zero down-crossing": 90}
MOST_POINTS = 5_000_000  # aliases can repeat a table without end


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    # The base loader makes only text, lists and dictionaries, whatever tags the file holds.
    model, is_cut = _load(text)
    is_cut |= "# Program: OrcaFlex" in text[:2000] and not text.rstrip().endswith("...")  # which it always writes
    types = model.get("VesselTypes") or []
    vessels = [dict(each, Name=key) for key, each in types.items()] if isinstance(types, dict) else types
    general = model.get("General") or {}
    if str(general.get("UnitsSystem", "SI")).upper() != "SI" and general.get("LengthUnits") != "m":
        raise InputError("this OrcaFlex model is not in metres. Convert it in OrcaFlex first.")
    by_slope = {vessel.get("RAOWaveUnit", "amplitude") != "amplitude" for vessel in vessels}
    if len(by_slope) > 1:
        raise InputError("its vessel types state their rotations in different ways. Save each on its own.")
    points, rows = Points(name, "per kz" if True in by_slope else "rad/m"), 0
    for vessel in vessels:
        for draught in vessel.get("Draughts") or []:
            for table in (draught.get("DisplacementRAOs") or {}).get("RAOs") or []:
                own = next((value for key, value in table.items() if key.startswith("RAOPeriodOrFreq")), None) or []
                limits.check(rows := rows + len(own), MOST_POINTS, "points")
                for row in own:
                    _add(
                        points,
                        vessel,
                        f"{vessel.get('Name')}, {draught.get('Name')}",
                        float(table["RAODirection"]),
                        row,
                    )
    points.warnings += ["The file seems cut short or damaged. What came before that was read."] * is_cut
    notes = ["Read as OrcaFlex, by its declared conventions: the displacement RAOs, at no speed."]
    if re.search(r"PhaseOrigin: *\[ *[-\d]", text):
        notes.append("Phases are on the wave at its PhaseOrigin, and were not moved to its RAOOrigin.")
    depth = number(str((model.get("Environment") or {}).get("WaterDepth", ""))) or math.nan
    notes += [f"The depth is taken as that of the model's environment, {depth:g} m."] * (depth > 0)
    return points.file(notes, depth=depth if depth > 0 else None)


def _load(text: str) -> tuple[Any, bool]:
    try:
        return yaml.load(text, yaml.BaseLoader), False
    except yaml.YAMLError:
        return yaml.load(text[: text.rindex("- [")], yaml.BaseLoader), True  # without the row that was cut


def _add(points: Points, vessel: dict[str, Any], body: str, heading: float, row: list[str]) -> None:
    first, *pairs = map(float, row)
    referred, wave_unit = vessel.get("WavesReferredToBy", "period (s)"), vessel.get("RAOWaveUnit", "amplitude")
    omega = first if "rad" in referred else 2 * math.pi * (first if "Hz" in referred else 1 / first if first else 0)
    angle = math.radians(1) if vessel.get("RAOResponseUnits", "degrees") == "degrees" else 1.0
    # A maximum slope is in the unit of the response. A steepness H / λ is the slope over π.
    rotation = angle if wave_unit == "amplitude" else angle / math.pi if "steep" in wave_unit else 1.0
    to_lead = (-1 if vessel.get("RAOPhaseConvention", "lags") == "lags" else 1) * (
        1 if vessel.get("RAOPhaseUnitsConvention", "degrees") == "degrees" else math.degrees(1)
    )
    origin = _ORIGINS[vessel.get("RAOPhaseRelativeToConvention", "crest")]
    for mode, ((key, ours), amplitude, phase) in enumerate(
        zip(_POSITIVE.items(), pairs[::2], pairs[1::2], strict=True), 1
    ):
        size = amplitude * (rotation if mode > 3 else 1) * (1 if vessel.get(key, ours) == ours else -1)
        points.add(mode, heading, 0.0, omega, polar(size, to_lead * phase - origin), 0, body)
