"""WAMIT .4"""

import math

from analysis.core.curve import RaoFile
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Case, Points, body_and_mode, numbers


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    points, ulen, rows = Points(name, "rad/m"), options.ulen or 1.0, []
    for line_number, line in enumerate(text.split("\n"), 1):
        if (row := numbers(line)) and len(row) == 7 and math.isfinite(row[2]):
            rows.append((line_number, row))
        elif line.strip() and line_number > 1:
            points.cut_short(line_number)
            break
    highest = max((round(row[2]) for _, row in rows), default=0)
    bodies = highest // 6 if highest % 6 == 0 else 1
    for line_number, (first, heading, number, modulus, _, real, imaginary) in rows:
        body, mode = body_and_mode(round(number), bodies, points)
        # The modulus is printed with more care than the parts, which only give the phase.
        value = complex(real, imaginary) * modulus / (math.hypot(real, imaginary) or 1)
        omega = first if options.wamit_frequencies else 2 * math.pi / first if first > 0 else 0
        points.add(Case(heading, 0.0, body), mode, omega, value / (ulen if 3 < mode <= 6 else 1), line_number)
    if points.are_uneven() and not points.is_cut:
        points.warnings.append("Its curves differ in their numbers of points, so it may be cut short.")
    column = "ω in rad/s" if options.wamit_frequencies else "the period in s"
    stated = f"Column 1 is taken as {column}, and ULEN as {ulen:g} m"
    if options.ulen is None:
        points.warnings.append(
            f"{stated}: the file states neither. If that is wrong, set them (--ulen, --wamit-frequencies)."
        )
    points.assumptions += [
        f"{stated}.",
        *[f"Its {highest} modes are taken as those of {bodies} bodies."] * (bodies > 1),
    ]
    return points.file("Read as WAMIT: 0 deg is following seas, phases lead, and there is no speed.")
