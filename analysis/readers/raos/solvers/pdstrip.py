"""PDSTRIP output."""

import math
import re
from dataclasses import dataclass, field

from analysis.core.conventions import DEEP
from analysis.core.curve import Point, RaoFile
from analysis.core.particulars import GRAVITY
from analysis.core.wording import count, listing
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Case, Points, numbers, stated

_LABELS = {"omega": r"wave circ\. frequency", "length": "wave length", "heading": "wave angle", "speed": r"\bspeed"}
_FIRST_MODE = {"Translation": 1, "Rotation/k": 4}
_SIGNS = (-1, 1, 1)  # y is to starboard; z and the wave are down
_INVALID = re.compile(r"SURF-?RIDING|Lineari[sz]ation inappropriate|no convergence", re.I)


@dataclass
class _Block:
    """One frequency, heading and speed, from its `line` on."""

    line: int
    stated: dict[str, float]
    motions: list[tuple[int, complex, int]] = field(default_factory=list)  # mode, value and line
    is_invalid: bool = False


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    points = Points(name, "per kz")
    blocks = _blocks(text, points)
    surface, bottom = stated(r"z of still waterline", text), stated(r"z of water bottom", text)
    point = None if surface is None else Point(0, 0, -surface)
    for block in (each for each in blocks if not each.is_invalid):
        for mode, value, line in block.motions:
            case = Case(block.stated["heading"], block.stated["speed"], "", point, point.plan if point else None)
            points.add(case, mode, block.stated["omega"], value, line)
    if invalid := [block.line for block in blocks if block.is_invalid]:
        points.warnings.append(
            f"Left out: {count(len(invalid), 'point')} that it marks as invalid, as for surf-riding "
            f"(line {listing(invalid)})."
        )
    if re.search(r"(?m)^\s*Force\s", text):
        points.assumptions.append("Its sectional loads are not read.")
    depth = _depth_by_wave_length(blocks) if surface is None or bottom is None else min(abs(surface - bottom), DEEP)
    note = "Read as PDSTRIP: 0 deg is following seas; phases are moved from the trough to the crest, and z points up."
    return points.file(note, depth=depth or None)


def _blocks(text: str, points: Points) -> list[_Block]:
    blocks: list[_Block] = []
    is_regular = False
    for line_number, line in enumerate(text.split("\n"), 1):
        if "circ. frequency" in line:
            blocks.append(_Block(line_number, dict(blocks[-1].stated) if blocks else {}))
            is_regular = True
        elif "natural seaway" in line.lower():
            points.assumptions.append("Its results in natural seaways are not read.")
            is_regular = False
        if not is_regular:
            continue
        block = blocks[-1]
        if not (match := re.match(r"\s*(Translation|Rotation/k)(.*)", line)):
            said = {key: value for key, label in _LABELS.items() if (value := stated(label, line)) is not None}
            if block.motions and said.keys() & {"heading", "speed"}:
                blocks.append(block := _Block(line_number, dict(block.stated)))
            block.stated |= said
            block.is_invalid |= bool(_INVALID.search(line))
        elif (row := numbers(match[2])) is None or len(row) != 9:
            points.cut_short(line_number)
            break
        elif {"omega", "heading", "speed"} <= block.stated.keys():
            for axis, sign in enumerate(_SIGNS):
                real, imaginary, size = row[3 * axis : 3 * axis + 3]
                motion = sign * size * complex(real, imaginary) / (math.hypot(real, imaginary) or 1)
                block.motions.append((_FIRST_MODE[match[1]] + axis, motion, line_number))
    return blocks


def _depth_by_wave_length(blocks: list[_Block]) -> float | None:
    """In m, from the longest wave, for a listing that has lost its head."""
    waves = [
        (each.stated["omega"], each.stated["length"])
        for each in blocks
        if each.stated.get("length", 0) > 0 and "omega" in each.stated
    ]
    if not waves:
        return None
    omega, length = min(waves)
    tangent = omega**2 * length / (2 * math.pi * GRAVITY)
    return math.atanh(tangent) * length / (2 * math.pi) if tangent < 0.98 else DEEP
