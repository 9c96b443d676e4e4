"""VERES .re1"""

import math

from analysis.core.curve import Point, RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Case, Points, length_unit, numbers

TITLE_LINES = 6
_SIGNS = (-1, 1, 1, 1, -1, -1)  # its x points aft


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    rows = ((n, numbers(line)) for n, line in enumerate(text.split("\n"), 1) if n > TITLE_LINES and line.strip())
    line_number = TITLE_LINES

    def take(count: int, spare: int = 0) -> list[float]:
        nonlocal line_number
        line_number, row = next(rows, (line_number + 1, None))
        if row is None or len(row) < count:
            raise InputError(f"this VERES file should have {count} numbers here.", place=f"line {line_number}")
        return row[: count + spare]

    (_, gravity), (length, beam, draught), centre, counts = take(2), take(3), take(2), take(4)
    speeds, headings, frequencies, modes = map(round, counts)
    points = Points(name, "rad/m")
    metres = length_unit(gravity, points)
    try:
        for speed, *rest in (take(1, 4) for _ in range(speeds)):
            aft, up = rest[2:] if len(rest) == 4 else centre  # after the sinkage and the trim
            point = Point(-aft * metres, 0, (up - draught) * metres, math.dist((aft, up), centre) < 1e-4 * length)
            for (heading,) in (take(1) for _ in range(headings)):
                case = Case(180 - heading, speed * metres, "", point, point.plan)
                for (omega,) in (take(1) for _ in range(frequencies)):
                    for mode, real, imaginary in (take(3) for _ in range(modes)):
                        value = _SIGNS[(round(mode) - 1) % 6] * complex(real, imaginary) / (metres if mode > 3 else 1)
                        points.add(case, round(mode), omega, value, line_number)
    except InputError:
        points.cut_short(line_number)
    note = (
        "Read as VERES: its 0 deg, which is head seas, is made 180 deg; its x axis, taken as pointing aft, is reversed."
    )
    return points.file(note, length=length * metres if length > 0 else None, beam=beam * metres if beam > 0 else None)
