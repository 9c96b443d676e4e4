"""The text tables that OrcaFlex imports: a line of codes such as WP, XA and XP above each heading's rows."""

import math
import re

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers import orcaflex_conventions as declared
from analysis.readers.raos.solvers.points import NUMBER, Case, Points, numbers

_ABSCISSAE = {"WP": "period (s)", "WFH": "frequency (Hz)", "WFR": "frequency (rad/s)"}
_AXES = ("X", "Y", "Z", "RX", "RY", "RZ")


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    conventions = {key: value.strip() for key, value in re.findall(r"(?m)^\s*(\w+)\s*=\s*(.+)", text)}
    points = Points(name, "per kz" if declared.is_per_slope(conventions) else "rad/m")
    metres, tables = declared.metres_in(conventions), dict[str, declared.Table]()
    heading, draught, codes, modes, kind = None, "", list[str](), set[int](), "displacement"
    for line_number, line in enumerate(text.split("\n"), 1):
        words = line.replace(",", " ").replace(";", " ").upper().split()
        if marker := re.search(r"OrcaFlex (.+?)(?: RAOs?)? Start", line, re.I):
            if (kind := marker[1].lower()) not in ("displacement", "rao", "conventions", "units"):
                points.assumptions.append(f"Not read: its {marker[1]} tables.")
            codes = []
        elif match := re.match(rf"\W*(?:Direction|Heading)[\s:=,;]+({NUMBER})", line, re.I):
            heading = float(match[1])
        elif match := re.match(r"\s*Draught[\s,;]+(.+)", line, re.I):
            draught = match[1].strip(' "')
        elif _ABSCISSAE.keys() & words and kind in ("displacement", "rao", "conventions", "units"):
            codes = words
            modes |= {mode for mode, axis in enumerate(_AXES, 1) if f"{axis}A" in codes}
        elif codes and (row := numbers(" ".join(words))):
            if len(row) != len(codes):
                points.cut_short(line_number)
                break
            rows = tables.setdefault(draught, {}).setdefault(Case(heading, 0.0, draught), [])
            rows.append(_row(dict(zip(codes, row, strict=True)), conventions, metres))
    if not tables and points.assumptions:
        raise InputError(f"it has no displacement RAOs. {' '.join(points.assumptions)}")
    for table in tables.values():
        for case, rows in declared.with_symmetry(table, conventions).items():
            for omega, motions in rows:
                for mode in modes:
                    points.add(case, mode, omega, motions[mode - 1])
    if "RAOResponseUnits" not in conventions:
        points.warnings.append(
            "It declares no conventions. OrcaFlex's usual ones are taken: deg/m, and phases as lags."
        )
    has_phases = any(f"{axis}P" in codes for axis in _AXES) or not codes
    return points.file(
        "Read as OrcaFlex text tables: 0 deg is following seas, and there is no speed.", phases=has_phases
    )


def _row(cells: dict[str, float], conventions: declared.Conventions, metres: float) -> tuple[float, declared.Motions]:
    code = next(code for code in _ABSCISSAE if code in cells)
    motions = [
        declared.motion(mode, cells.get(f"{axis}A", 0), cells.get(f"{axis}P", 0), conventions, metres)
        for mode, axis in enumerate(_AXES, 1)
    ]
    return declared.frequency(cells[code], _ABSCISSAE[code]) if math.isfinite(cells[code]) else 0, motions
