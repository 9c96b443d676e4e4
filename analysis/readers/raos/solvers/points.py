"""Collecting a solver's numbers into curves."""

import cmath
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.core.conventions import MOTIONS
from analysis.core.curve import Curve, RaoFile
from analysis.core.errors import InputError
from analysis.core.wording import listing
from analysis.readers.tables.cells import number

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_NO_NUMBER = re.compile(r"[-+]?(?:nan|inf(?:inity)?)", re.I)


def numbers(line: str) -> list[float] | None:
    """None unless the line is all numbers, the first of them finite. An overflow (`****`) is NaN.

    Fortran lets a minus sign touch the number before it.
    """
    words = re.sub(r"\*{3,}", " NaN ", re.sub(r"(?<=\d)-(?=[\d.])", " -", line)).split()
    values = [math.nan if _NO_NUMBER.fullmatch(word) else number(word) if word[-1] != "-" else None for word in words]
    read = [value for value in values if value is not None]
    return read if read and len(read) == len(values) and math.isfinite(read[0]) else None


def stated(pattern: str, text: str) -> float | None:
    """The number that follows a pattern."""
    match = re.search(rf"{pattern}\s*({NUMBER})", text, re.I)
    value = number(match[1]) if match else None
    return value if value is not None and math.isfinite(value) else None


def polar(amplitude: float, lead: float) -> complex:
    return cmath.rect(amplitude, math.radians(lead % 360))


class Points:
    def __init__(self, name: str, rotation_unit: str, parts: str = "body") -> None:
        """`parts` is the case variable that tells a file's sets of curves apart."""
        self._name, self._rotation_unit, self._parts = name, rotation_unit, parts
        self._curves: dict[tuple[str, str, float, float | None], dict[float, tuple[complex, int]]] = {}
        self.warnings: list[str] = []
        self._unusable: dict[int, None] = {}  # lines
        self._contradicting: dict[int, None] = {}

    def add(
        self,
        mode: int | str,
        heading: float,
        speed: float | None,
        omega: float,
        value: complex,
        line: int,
        body: str = "",
    ) -> None:
        """`mode` counts from 1 for surge. A point that is given twice, as at −180 and 180 deg, counts once."""
        response = mode if isinstance(mode, str) else MOTIONS[mode - 1] if 1 <= mode <= 6 else f"mode {mode}"
        if not 0 < omega < 1e4:
            return
        if not cmath.isfinite(value + heading):
            self._unusable[line] = None
            return
        points = self._curves.setdefault((body, response, heading % 360 + 0.0, speed), {})
        if omega in points and abs(abs(points[omega][0]) - abs(value)) > 0.05 * abs(value) + 1e-3:
            self._contradicting[line] = None
        points[omega] = value, line

    def are_uneven(self) -> bool:
        """Whether some curves have fewer points than others, and no unusable value accounts for that."""
        return len(set(map(len, self._curves.values()))) > 1 and not self._unusable

    def cut_short(self, line: int) -> None:
        self.warnings.append(f"The file is cut short or damaged at line {line}. What came before it was read.")

    def file(self, assumptions: Sequence[str], unit: str | None = None, **common: Any) -> RaoFile:
        if not self._curves:
            raise InputError("there are no RAOs in it. " + " ".join(self.warnings))
        for lines, told in (
            (self._unusable, "Values that are NaN or overflow are left out"),
            (self._contradicting, "Points are given twice, with different values; the later ones are used"),
        ):
            where = f": line {listing(list(lines))}" if any(lines) else ""
            self.warnings += [f"{told}{where}."] * bool(lines)
        source = self._name.rpartition(".")[0] or self._name
        bodies = {key[0] for key in self._curves}
        curves = []
        for (body, response, heading, speed), points in self._curves.items():
            omega = sorted(points)
            values = np.array([points[each][0] for each in omega])
            own = "m/m" if response in MOTIONS[:3] else self._rotation_unit if response in MOTIONS else ""
            curves.append(
                Curve(
                    source=source,
                    response=response,
                    heading=heading,
                    speed=speed,
                    abscissa="omega",
                    x=np.array(omega),
                    amplitude=np.abs(values),
                    phase=np.degrees(np.angle(values)),
                    unit=own if unit is None else unit,
                    variables=((self._parts, body),) if len(bodies) > 1 else (),
                    origin=self._name,
                    places=tuple(f"line {points[each][1]}" for each in omega) if points[omega[0]][1] else (),
                    **common,
                )
            )
        return RaoFile(
            name=self._name, curves=tuple(curves), assumptions=tuple(assumptions), warnings=tuple(self.warnings)
        )
