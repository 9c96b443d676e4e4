"""WAMIT .4"""

import math

from analysis.core.curve import RaoFile
from analysis.core.errors import InputError
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import Points, numbers


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    if name.lower().endswith((".2", ".3", ".2fk", ".2sc", ".3fk", ".3sc")):
        raise InputError("this is WAMIT's file of exciting forces. The motions are in the one that ends in .4.")
    points, ulen = Points(name, "rad/m"), options.ulen or 1.0
    for line_number, line in enumerate(text.split("\n"), 1):
        row = numbers(line)
        if row and len(row) == 7:
            first, heading, mode, modulus, _, real, imaginary = row
            body, own = divmod(round(mode) - 1, 6)
            # The modulus is printed with more care than the parts, which only give the phase.
            value = complex(real, imaginary) * modulus / (math.hypot(real, imaginary) or 1) / (ulen if own > 2 else 1)
            omega = first if options.wamit_frequencies else 2 * math.pi / first if first > 0 else 0
            points.add(own + 1, heading, 0.0, omega, value, line_number, f"body {body + 1}")
        elif line.strip() and line_number > 1:
            points.cut_short(line_number)
            break
    if points.are_uneven() and not points.warnings:
        points.warnings.append("Its curves differ in their numbers of points, so it may be cut short.")
    column = "ω in rad/s" if options.wamit_frequencies else "the period in s"
    stated = f"Column 1 is taken as {column}, and ULEN as {ulen:g} m"
    if options.ulen is None:
        points.warnings.append(
            f"{stated}: the file states neither. If that is wrong, set --ulen or --wamit-frequencies."
        )
    return points.file(["Read as WAMIT: 0 deg is following seas, phases lead, and there is no speed.", f"{stated}."])
