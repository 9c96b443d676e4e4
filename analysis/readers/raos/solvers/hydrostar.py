"""HydroStar .rao"""

import math
import re

from analysis.core.conventions import DEEP
from analysis.core.curve import Point, RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.sheets.labels import read_unit
from analysis.readers.raos.solvers.points import Case, Points, numbers, polar, stated

_LOADS = {1: "axial force", 2: "HSF", 3: "VSF", 4: "TM", 5: "VBM", 6: "HBM"}


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    def field(key: str) -> str:
        match = re.search(rf"^#{key}\b[ :]*(.*)", text, re.M)
        return match[1].strip() if match else ""

    def place(key: str, count: int) -> list[float] | None:
        match = re.search(rf"{key}[^:\n]*:\s*\(([^)\n]*)\)", text)
        found = numbers(match[1].replace(",", " ")) if match else None
        return found if found and len(found) == count and math.isfinite(sum(found)) else None

    headings, kind, component = numbers(field("HEADING")), field("RAOTYPE").upper(), stated(r"#COMPONENT\s*:", text)
    if not headings or component is None:
        raise InputError("this HydroStar file lacks its #HEADING or #COMPONENT line.")
    if re.search(r"^#-+m\b", text, re.M):
        raise InputError("this HydroStar file gives loads along the hull, and not against frequency.")
    points, speed, count = Points(name, "", "block"), stated(r"Forward speed\s*:", text), len(headings)
    mode = _mode(kind, round(component), points)
    body, wave = place("Reference point", 3), place(r"Ref\.pt incident wave", 2)
    point, origin = body and Point(body[0], body[1], body[2]), wave and (wave[0], wave[1])
    is_period = bool(re.search(r"^#-+\s*T\s*\(s", text, re.M))
    abscissa = "encounter omega" if re.search(r"^#-+\s*we\s*\(", text, re.M) else "omega"
    block = ""
    for line_number, line in enumerate(text.split("\n"), 1):
        if re.match(r"#\s*(?:LINPARVALUE|DAMPING)", line):  # a block for each linearised damping
            block = " ".join(line[1:].replace(":", " ").split())
        if line.startswith("#") or not line.strip():
            continue
        if (row := numbers(line)) is None or len(row) != 1 + 2 * count:
            points.cut_short(line_number)
            break
        omega = 2 * math.pi / row[0] if is_period and row[0] else row[0]
        for heading, first, second in zip(headings, row[1:], row[1 + count :], strict=False):
            value = complex(first, second) if "COS/SIN" in text[:3000] else polar(first, second)
            points.add(
                Case(heading, speed, block, point or None, origin or None, abscissa), mode, omega, value, line_number
            )
    if "#ENDFILE" not in text and not points.is_cut:
        points.warnings.append("It lacks its last line, #ENDFILE, so it may be cut short.")
    depth = DEEP if re.search(r"Waterdepth\s*:\s*Inf", text, re.I) else stated(r"Waterdepth\s*:", text)
    note = "Read as HydroStar: 0 deg is taken as following seas, and phases lead."
    return points.file(note, read_unit(field("UNIT")) or field("UNIT"), depth=depth if depth and depth > 0 else None)


def _mode(kind: str, component: int, points: Points) -> int | str:
    if kind == "MOTION":
        return component // 11 if component in range(11, 67, 11) else component  # HAMS writes 33 for heave
    if kind == "INTERNALLOAD" and component in _LOADS:
        return _LOADS[component]
    points.warnings.append(f"Its RAOTYPE is {kind}, not MOTION, so it is kept under that name, unconverted.")
    return f"{kind.lower()} {component}"
