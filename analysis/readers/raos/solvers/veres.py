"""VERES .re1"""

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Points, numbers

TITLE_LINES = 6
_SIGNS = (-1, 1, 1, 1, -1, -1)  # its x points aft


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    rows = ((n, numbers(line)) for n, line in enumerate(text.split("\n"), 1) if n > TITLE_LINES and line.strip())
    line_number = TITLE_LINES

    def take(count: int) -> list[float]:
        nonlocal line_number
        line_number, row = next(rows, (line_number + 1, None))
        if row is None or len(row) < count:
            raise InputError(f"this VERES file should have {count} numbers here.", place=f"line {line_number}")
        return row[:count]

    _, (length, beam, _), _, counts = take(2), take(3), take(2), take(4)
    speeds, headings, frequencies, modes = map(round, counts)
    points = Points(name, "rad/m")
    try:
        for (speed,) in (take(1) for _ in range(speeds)):
            for (heading,) in (take(1) for _ in range(headings)):
                for (omega,) in (take(1) for _ in range(frequencies)):
                    for mode, real, imaginary in (take(3) for _ in range(modes)):
                        value = _SIGNS[(round(mode) - 1) % 6] * complex(real, imaginary)
                        points.add(round(mode), 180 - heading, speed, omega, value, line_number)
    except InputError:
        points.cut_short(line_number)
    notes = [
        "Read as VERES: its 0 deg, which is head seas, is made 180 deg; its x axis, taken as pointing aft, is reversed."
    ]
    return points.file(notes, length=length if length > 0 else None, beam=beam if beam > 0 else None)
