"""AQWA .LIS"""

import re

from analysis.core.curve import RaoFile
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Points, numbers, polar, stated

_TABLE = re.compile(r"\s*R\.A\.O\.S-VARIATION WITH WAVE PERIOD/FREQUENCY")  # not its VEL and ACC twins


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    points, speed = Points(name, "deg/m"), stated(r"FORWARD SPEED[ .]*=", text) or 0.0
    in_table, heading, body = False, None, "1"
    foot = 0.3048 if re.search(r"Unit System\s*:.*\bft\b", text[:5000]) else 1.0
    for line_number, line in enumerate(text.split("\n"), 1):
        speed = speed if "SPEED" not in line or (own := stated(r"FORWARD SPEED[ .]*=", line)) is None else own
        if structure := re.search(r"S T R U C T U R E\s+(\d+)", line):
            body = structure[1]
        if re.search(r"[A-Z]{3}.*(?:VARIATION|PARAMETERS|FORCES|MATRIX)|R\.A\.O\.S|P A R A M|\* \* \* \*", line):
            # A page break repeats the banner, and the table may go on under it.
            in_table = bool(_TABLE.match(line)) or (in_table and "P A R A M" in line)
        row = numbers(line[1:]) if in_table else None  # a 1 in column 1 starts a page
        if row and len(row) == 15:
            heading = row.pop(2)
        if row and len(row) == 14 and heading is not None:
            for mode in range(1, 7):
                value = polar(row[2 * mode] / (foot if mode > 3 else 1), -row[2 * mode + 1])
                points.add(mode, heading, speed * foot, row[1], value, line_number, f"structure {body}")
        elif row:
            points.cut_short(line_number)
            break
    if (in_table or points.are_uneven()) and not points.warnings:
        points.warnings.append("It ends inside its table of RAOs, or lacks some of them, so it may be cut short.")
    depth = stated(r"WATER\s+DEPTH[ .]*=", text)
    notes = [
        "Read as AQWA: 0 deg is following seas, its phase lags are made leads, and motions are of "
        "the centre of gravity."
    ]
    return points.file(notes, depth=depth * foot if depth and depth > 0 else None)
