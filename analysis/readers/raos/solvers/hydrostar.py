"""HydroStar .rao"""

import re

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.sheets.labels import read_unit
from analysis.readers.raos.solvers.points import Points, numbers, polar, stated


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    def field(key: str) -> str:
        match = re.search(rf"^#{key}\b[ :]*(.*)", text, re.M)
        return match[1].strip() if match else ""

    headings, kind, component = numbers(field("HEADING")), field("RAOTYPE").upper(), stated(r"#COMPONENT\s*:", text)
    if not headings or component is None:
        raise InputError("this HydroStar file lacks its #HEADING or #COMPONENT line.")
    if re.search(r"^#-+m\b", text, re.M):
        raise InputError("this HydroStar file gives loads along the hull, and not against frequency.")
    component = component // 11 if component in range(11, 67, 11) and kind == "MOTION" else component  # HAMS
    mode = round(component) if kind == "MOTION" else f"{kind.lower()} {component:g}"
    points, speed, count = Points(name, "", "block"), stated(r"Forward speed\s*:", text), len(headings)
    block = ""
    for line_number, line in enumerate(text.split("\n"), 1):
        if re.match(r"#\s*(?:LINPARVALUE|DAMPING)", line):  # a block for each linearised damping
            block = " ".join(line[1:].replace(":", " ").split())
        if line.startswith("#") or not line.strip():
            continue
        if (row := numbers(line)) is None or len(row) != 1 + 2 * count:
            points.cut_short(line_number)
            break
        for heading, first, second in zip(headings, row[1:], row[1 + count :], strict=False):
            value = complex(first, second) if "COS/SIN" in text[:3000] else polar(first, second)
            points.add(mode, heading, speed, row[0], value, line_number, block)
    if "#ENDFILE" not in text and not points.warnings:
        points.warnings.append("It lacks its last line, #ENDFILE, so it may be cut short.")
    if kind != "MOTION":
        points.warnings.append(f"Its RAOTYPE is {kind}, not MOTION, so it is kept under that name, unconverted.")
    depth = stated(r"Waterdepth\s*:", text)
    notes = ["Read as HydroStar: 0 deg is taken as following seas, and phases lead."]
    return points.file(notes, read_unit(field("UNIT")) or field("UNIT"), depth=depth if depth and depth > 0 else None)
