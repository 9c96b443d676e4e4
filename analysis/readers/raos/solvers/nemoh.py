"""NEMOH's RAO.dat"""

import math
import re

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Case, Points, body_and_mode, numbers, polar, stated


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    abscissa = text[: text.index("|X|")].rpartition("\n")[2]
    if not (unit := re.search(r"\((rad/s|Hz|s)\)", abscissa)):
        raise InputError("this NEMOH file does not say whether its first column is in rad/s, Hz or s.")
    points, heading, width = Points(name, "deg/m"), None, 0
    for line_number, line in enumerate(text.split("\n"), 1):
        if "beta" in line:
            heading = stated(r"beta\s*=", line)
        if (row := numbers(line)) is None:
            continue
        if len(row) != (width := width or len(row)):
            points.cut_short(line_number)
            break
        if (width - 1) % 12:
            cause = f"it has {width // 2} degrees of freedom, and does not say which. Compute all six of each body."
            raise InputError(cause, place=f"line {line_number}")
        omega = {"rad/s": row[0], "Hz": 2 * math.pi * row[0], "s": 2 * math.pi / (row[0] or math.inf)}[unit[1]]
        for number, (amplitude, lag) in enumerate(zip(row[1 : 1 + width // 2], row[1 + width // 2 :], strict=True), 1):
            body, mode = body_and_mode(number, width // 12, points)
            points.add(Case(heading, 0.0, body), mode, omega, polar(amplitude, -lag), line_number)
    if points.are_uneven() and not points.is_cut:
        points.warnings.append("Its curves differ in their numbers of points, so it may be cut short.")
    return points.file("Read as NEMOH: 0 deg is following seas, rotations are in deg/m, and its lags are made leads.")
