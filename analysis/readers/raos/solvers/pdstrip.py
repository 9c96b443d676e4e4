"""PDSTRIP output."""

import re

from analysis.core.curve import RaoFile
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Points, numbers, stated

_LABELS = {"omega": r"wave circ\. frequency", "heading": "wave angle", "speed": r"\bspeed"}
_SIGNS = {"Translation": (0, (-1, 1, 1)), "Rotation/k": (3, (-1, 1, 1))}  # y is to starboard; z and the wave are down


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    points = Points(name, "per kz")
    block: dict[str, float] = {}
    for line_number, line in enumerate(text.split("\n"), 1):
        block |= {key: value for key, label in _LABELS.items() if (value := stated(label, line)) is not None}
        if (match := re.match(r"\s*(Translation|Rotation/k)(.*)", line)) and len(block) == 3:
            if (row := numbers(match[2])) is None or len(row) != 9:
                points.cut_short(line_number)
                break
            before, signs = _SIGNS[match[1]]
            for axis, sign in enumerate(signs):
                real, imaginary, size = row[3 * axis : 3 * axis + 3]
                motion = sign * size * complex(real, imaginary) / (abs(complex(real, imaginary)) or 1)
                points.add(before + axis + 1, block["heading"], block["speed"], block["omega"], motion, line_number)
    notes = [
        "Read as PDSTRIP: 0 deg is following seas; phases are moved from the trough to the crest, "
        "and z is made to point up."
    ]
    return points.file([*notes, "Its sectional loads are not read."])
