"""WAMIT's listing, .out"""

import math
import re

from analysis.core.conventions import DEEP
from analysis.core.curve import Point, RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import (
    NUMBER,
    Case,
    Points,
    body_and_mode,
    length_unit,
    numbers,
    polar,
    stated,
)

_BODY = re.compile(rf"XBODY =\s*({NUMBER})\s*YBODY =\s*({NUMBER})\s*ZBODY =\s*({NUMBER})\s*PHIBODY =\s*({NUMBER})")
_CENTRE = re.compile(r"Center of Gravity\s+\(Xg,Yg,Zg\):(.*)")


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    if "RESPONSE AMPLITUDE OPERATORS" not in text:
        raise InputError(
            "this WAMIT listing has no response amplitude operators: its option 4 was off, or it ends early."
        )
    points = Points(name, "rad/m")
    metres = length_unit(stated("Gravity:", text), points)
    ulen = (stated("Length scale:", text) or 1.0) * metres
    bodies = _bodies(text, metres)
    omega, heading, in_table = 0.0, 0.0, False
    for line_number, line in enumerate(text.split("\n"), 1):
        if in_table and (row := numbers(line)):
            if len(row) != 3:
                points.cut_short(line_number)
                break
            body, mode = body_and_mode(round(row[0]), len(bodies) or 1, points)
            point, turn = bodies.get(body, (None, 0.0))
            case = Case(heading - turn, 0.0, body, point, (0.0, 0.0) if point else None)
            points.add(case, mode, omega, polar(row[1] / (ulen if 3 < mode <= 6 else 1), row[2]), line_number)
        elif "Wave period" in line:
            period, in_table = stated(r"Wave period \(sec\) =", line) or 0, False
            omega = 2 * math.pi / period if period > 0 else 0
        elif "Wave Heading" in line:
            heading = stated(r"Wave Heading \(deg\) :", line) or 0.0
        elif re.search(r"[A-Z]{4} [A-Z]{3}|\*{9}", line):
            in_table = "RESPONSE AMPLITUDE" in line
    if points.are_uneven() and not points.is_cut:
        points.warnings.append("Its curves differ in their numbers of points, so it may be cut short.")
    depth = (stated("Water depth:", text) or 0) * metres
    points.assumptions.append(f"It states ULEN as {ulen:g} m. Its coefficients and forces are not read.")
    note = "Read as WAMIT: 0 deg is following seas, phases lead, and there is no speed."
    return points.file(note, depth=depth if depth > 0 else DEEP)


def _bodies(text: str, metres: float) -> dict[str, tuple[Point, float]]:
    """Each body's origin, seen from the waves' along its own axes, and the turn (deg) of those axes."""
    centres = [numbers(each) for each in _CENTRE.findall(text)]
    bodies = {}
    for index, groups in enumerate(_BODY.findall(text)):
        x, y, z, turn = map(float, groups)
        plan = complex(x, y) * polar(metres, -turn)
        is_gravity = centres[index : index + 1] == [[0, 0, 0]]
        bodies[f"body {index + 1}"] = Point(plan.real, plan.imag, z * metres, is_gravity), turn
    return bodies
