"""Collecting a solver's numbers into curves."""

import cmath
import math
import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from analysis.core.conventions import MOTIONS
from analysis.core.curve import Curve, Point, RaoFile
from analysis.core.errors import InputError
from analysis.core.particulars import GRAVITY
from analysis.core.wording import listing
from analysis.readers.tables.cells import number

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
_LENGTHS = {1.0: "metres", 0.3048: "feet", 0.0254: "inches", 0.01: "centimetres", 0.001: "millimetres"}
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


def length_unit(gravity: float | None, points: "Points", usual: float = 1.0) -> float:
    """A file's unit of length in m, which its gravity gives away."""
    known = (size for size in _LENGTHS if gravity and abs(gravity * size / GRAVITY - 1) < 0.03)
    if (size := next(known, usual)) != 1:
        points.assumptions.append(f"Its lengths are in {_LENGTHS[size]}, and were converted.")
    if gravity and abs(gravity * size / GRAVITY - 1) >= 0.03:
        points.warnings.append(f"Its gravity is {gravity:g}, which fits no unit of length. Check its numbers.")
    return size


def body_and_mode(number: int, bodies: int, points: "Points") -> tuple[str, int]:
    """Of a mode that is counted through all bodies.

    Any beyond their six each are generalised, and keep their number.
    """
    if number > 6 * bodies:
        points.assumptions.append(f"Modes above {6 * bodies} are generalised ones. They are kept as they are written.")
        return "body 1", number
    return f"body {(number - 1) // 6 + 1}", (number - 1) % 6 + 1


@dataclass(frozen=True)
class Case:
    """What the curves of a set share, as `Curve` has it. `part` names their body, or block."""

    heading: float | None
    speed: float | None
    part: str = ""
    point: Point | None = None
    wave_origin: tuple[float, float] | None = None
    abscissa: str = "omega"


class Points:
    def __init__(self, name: str, rotation_unit: str, parts: str = "body") -> None:
        """`parts` is the case variable that tells a file's sets of curves apart."""
        self._name, self._rotation_unit, self._parts = name, rotation_unit, parts
        self._curves: dict[tuple[Case, str], dict[float, tuple[complex, int]]] = {}
        self._on_the_circle = cache(lambda case: replace(case, heading=case.heading and case.heading % 360 + 0.0))
        self.assumptions: list[str] = []
        self.warnings: list[str] = []
        self.is_cut = False
        self._unusable: dict[int, None] = {}  # lines
        self._contradicting: dict[int, None] = {}

    def add(self, case: Case, mode: int | str, omega: float, value: complex, line: int = 0) -> None:
        """`mode` counts from 1 for surge. A point that is given twice, as at −180 and 180 deg, counts once."""
        response = mode if isinstance(mode, str) else MOTIONS[mode - 1] if 1 <= mode <= 6 else f"mode {mode}"
        if not 0 < omega < 1e4:
            return
        if not cmath.isfinite(value + (case.heading or 0)):
            self._unusable[line] = None
            return
        points = self._curves.setdefault((self._on_the_circle(case), response), {})
        if omega in points and abs(abs(points[omega][0]) - abs(value)) > 0.05 * abs(value) + 1e-3:
            self._contradicting[line] = None
        points[omega] = value, line

    def are_uneven(self) -> bool:
        """Whether some curves have fewer points than others, and no unusable value accounts for that."""
        return len(set(map(len, self._curves.values()))) > 1 and not self._unusable

    def cut_short(self, line: int) -> None:
        self.is_cut = True
        self.warnings.append(f"The file is cut short or damaged at line {line}. What came before it was read.")

    def file(self, note: str, unit: str | None = None, phases: bool = True, **common: Any) -> RaoFile:
        """`note` says how it was read. `common` are further fields of every curve."""
        if not self._curves:
            raise InputError("there are no RAOs in it. " + " ".join(self.warnings))
        for lines, told in (
            (self._unusable, "Values that are NaN or overflow are left out"),
            (self._contradicting, "Points are given twice, with different values; the later ones are used"),
        ):
            where = f": line {listing(list(lines))}" if any(lines) else ""
            self.warnings += [f"{told}{where}."] * bool(lines)
        has_parts = len({case.part for case, _ in self._curves}) > 1
        curves = [self._curve(case, response, has_parts, unit, common) for case, response in self._curves]
        if places := list(dict.fromkeys(str(curve.point) for curve in curves if curve.point)):
            self.assumptions.append(f"Its responses are at {listing(places)}.")
        return RaoFile(
            name=self._name,
            curves=tuple(curve if phases else replace(curve, phase=None) for curve in curves),
            assumptions=(note, *dict.fromkeys(self.assumptions)),
            warnings=tuple(self.warnings),
        )

    def _curve(self, case: Case, response: str, has_parts: bool, unit: str | None, common: dict[str, Any]) -> Curve:
        points = self._curves[case, response]
        omega = sorted(points)
        values = np.array([points[each][0] for each in omega])
        own = "m/m" if response in MOTIONS[:3] else self._rotation_unit if response in MOTIONS else ""
        return Curve(
            source=self._name.rpartition(".")[0] or self._name,
            response=response,
            heading=case.heading,
            speed=case.speed,
            abscissa=case.abscissa,
            x=np.array(omega),
            amplitude=np.abs(values),
            phase=np.degrees(np.angle(values)),
            unit=own if unit is None else unit,
            variables=((self._parts, case.part),) if has_parts else (),
            origin=self._name,
            places=tuple(f"line {points[each][1]}" for each in omega) if points[omega[0]][1] else (),
            point=case.point,
            wave_origin=case.wave_origin,
            **common,
        )
