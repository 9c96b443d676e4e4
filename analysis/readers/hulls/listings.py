"""The section files of VERES, PDSTRIP and GHS."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.wording import listing
from analysis.hull.shape import MOST_POINTS, MOST_SECTIONS, Hull, Orientation, Section
from analysis.readers.hulls.offsets import half_section


class Numbers:
    """The words of some lines, taken in turn however they are wrapped."""

    def __init__(self, lines: list[str], first: int = 0) -> None:
        self._words: Iterator[tuple[int, str]] = (
            (n, word) for n, line in enumerate(lines[first:], first + 1) for word in line.replace(",", " ").split()
        )
        self.line = first

    def take(self, count: int) -> Floats:
        values = np.empty(count)
        for index in range(count):
            self.line, word = next(self._words, (self.line, ""))
            try:
                values[index] = float(word.upper().replace("D", "E"))
            except ValueError:
                values[index] = np.nan
            if not np.isfinite(values[index]):
                raise InputError(
                    f'"{word[:20]}" is not a number.' if word else "the file is cut short.", place=f"line {self.line}"
                )
        return values

    def count(self, most: int, what: str) -> int:
        if not 0 <= (value := self.take(1)[0]) <= most or value % 1:
            raise InputError(
                f"{value:g} is no count of {what}, of which the limit is {most:,}.", place=f"line {self.line}"
            )
        return int(value)

    @property
    def is_done(self) -> bool:
        ahead = next(self._words, None)
        self._words = chain(filter(None, [ahead]), self._words)
        return ahead is None


def veres(lines: list[str]) -> tuple[Hull, Orientation]:
    numbers, sections = Numbers(lines, 4), list[Section]()
    (length,) = numbers.take(1)
    while not numbers.is_done:
        _, x = numbers.take(2)
        y, z = numbers.take(2 * numbers.count(MOST_POINTS, "points")).reshape(-1, 2).T
        sections += [half_section(x, y, z)] if len(y) else []
    hull = Hull(name="", sections=tuple(sections), length=float(length), assumptions=("Read as a VERES hull.",))
    return hull, Orientation(z_down=False, bow_at_low_x=True, unit=1.0)


def pdstrip(lines: list[str]) -> tuple[Hull, Orientation]:
    count, _, draught = lines[0].replace(",", " ").split()[:3]
    numbers, sections, warnings = Numbers(lines, 1), [], []
    for _ in range(min(int(count), MOST_SECTIONS + 1)):
        x, points, gaps = numbers.take(1)[0], numbers.count(MOST_POINTS, "points"), numbers.count(MOST_POINTS, "gaps")
        numbers.take(gaps)
        sections.append(half_section(x, numbers.take(points), numbers.take(points)))
        warnings += ["Gaps in its sections are closed. For a catamaran, give one hull and the spacing."] * bool(gaps)
    hull = Hull(
        name="",
        sections=tuple(sections),
        draught=float(draught),
        assumptions=("Read as a PDSTRIP hull.",),
        warnings=tuple(warnings[:1]),
    )
    return hull, Orientation(z_down=False, bow_at_low_x=False, unit=1.0)


def ghs(lines: list[str]) -> tuple[Hull, Orientation]:
    """Shapes open with *, components with ** and parts with ***. The largest shape that displaces is the hull."""
    lines = [line.strip() for line in lines]
    opens = [n for n, line in enumerate(lines) if re.fullmatch(r"\*{1,4}", line)]
    blocks = [
        (lines[start], start, lines[start + 1 : stop])
        for start, stop in zip(opens, [*opens[1:], len(lines)], strict=True)
    ]
    shapes = {block[0]: _ghs_shape(lines, start) for mark, start, block in blocks if mark == "*" and block}
    displacing = {name for mark, _, block in blocks if mark == "***" and block[2:3] == ["1"] for name in block[4:]}
    components = [
        block
        for mark, _, block in blocks
        if mark == "**" and len(block) > 4 and block[0] in displacing and block[4] in shapes
    ]
    used = {block[4]: Numbers([block[3]]).take(3) for block in components} or dict.fromkeys(shapes, np.zeros(3))
    if not used:
        raise InputError("it has no shape.")
    name = max(
        used, key=lambda each: np.ptp([s.x for s in shapes[each]]) * max(s.y.max() * np.ptp(s.z) for s in shapes[each])
    )
    aft, out, up = used[name]
    sections = tuple(Section(each.x + aft, each.y, each.z + up) for each in shapes[name])
    others = [each for each in used if each != name]
    warnings = (f"Only the shape {name} is read. {listing(others)} displace too, and are left out.",) * bool(others)
    hull = Hull(
        name="",
        sections=sections,
        spacing=2 * abs(out) or None,
        assumptions=("Read as a GHS hull.",),
        warnings=warnings,
    )
    return hull, Orientation(z_down=False, bow_at_low_x=True, unit=0.3048)


def _ghs_shape(lines: list[str], start: int) -> list[Section]:
    sections, row = list[Section](), start + 3
    for _ in range(Numbers(lines, start + 2).count(MOST_SECTIONS, "sections")):
        numbers = Numbers(lines[: row + 1], row)
        x, points = numbers.take(1)[0], numbers.count(MOST_POINTS, "points")
        y, z = np.array([Numbers(lines[: n + 1], n).take(2) for n in range(row + 1, row + 1 + points)]).reshape(-1, 2).T
        sections, row = sections + [half_section(x, y, z)] * bool(points), row + 1 + points
    return sections
