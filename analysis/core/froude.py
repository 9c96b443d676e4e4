"""Froude scaling of any quantity, by the dimension of its unit."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from analysis.core import units
from analysis.core.particulars import Particulars

KNOT = 1852 / 3600  # m/s
# The powers of length, time and mass.
_KINDS = {
    "angle": (0, 0, 0),
    "length": (1, 0, 0),
    "time": (0, 1, 0),
    "force": (1, -2, 1),
    "moment": (2, -2, 1),
    "pressure": (-1, -2, 1),
    "speed": (1, -1, 0),
    "acceleration": (1, -2, 0),
    "angular rate": (0, -1, 0),
    "angular acceleration": (0, -2, 0),
}
_OTHERS = {
    **dict.fromkeys(("1", "-", "%"), (0, 0, 0)),
    **dict.fromkeys(("Hz", "rpm", "rps"), (0, -1, 0)),
    **dict.fromkeys(("kg", "t"), (0, 0, 1)),
    **dict.fromkeys(("psi", "mbar"), (-1, -2, 1)),
    "kgf": (1, -2, 1),
    "W": (2, -3, 1),
}
_POWERS = {"": 1, "²": 2, "³": 3, "⁴": 4, "^2": 2, "^3": 3, "2": 2, "3": 3}
_FACTOR = re.compile(r"(1|[^\d^²³⁴]+?)(\^?[23]|[²³⁴])?")


def dimension(unit: str) -> tuple[int, int, int] | None:
    """Of a unit such as "N m s" or "m² s/rad". None if any part of it is unknown, or is a voltage."""
    if known := _KINDS.get(units.kind(unit) or ""):
        return known
    if squared := re.fullmatch(r"\((.+)\)²(.*)", unit):  # as of a spectrum
        inner, rest = dimension(squared[1]), dimension(squared[2])
        return (2 * inner[0] + rest[0], 2 * inner[1] + rest[1], 2 * inner[2] + rest[2]) if inner and rest else None
    if unit.startswith("per "):  # an RAO made non-dimensional
        return 0, 0, 0
    total = [0, 0, 0]
    for place, part in enumerate(unit.replace("(", "").replace(")", "").split("/")):
        for word in filter(None, re.split(r"[ ·*]+", part)):
            match = _FACTOR.fullmatch(word)
            base = match and (_OTHERS.get(match[1]) or _KINDS.get(units.kind(match[1]) or ""))
            if not match or not base:
                return None
            power = _POWERS[match[2] or ""] * (-1 if place else 1)
            total = [so_far + power * own for so_far, own in zip(total, base, strict=True)]
    return total[0], total[1], total[2]


class Renamed(NamedTuple):
    model: str
    ship: str


@dataclass(frozen=True)
class Scaling:
    """`scale` is ship length over model length, and `density_ratio` sea water's over the tank's.

    `names` are those that hold a model's figures, each with what it is called for the ship.
    """

    scale: float
    density_ratio: float
    names: tuple[Renamed, ...] = ()

    @classmethod
    def of(cls, particulars: Particulars) -> "Scaling | None":
        scale = particulars.scale
        return None if scale is None else cls(scale, particulars.ship_density / particulars.density)

    @cached_property
    def _any_name(self) -> re.Pattern[str]:
        return re.compile("|".join(map(re.escape, sorted((each.model for each in self.names), key=len, reverse=True))))

    def for_ship(self, text: str) -> str:
        return self._any_name.sub(lambda found: dict(self.names)[found[0]], text) if self.names else text

    def model_name(self, name: str) -> str:
        """Of one that was typed or picked as it is shown."""
        own = (model + name.removeprefix(ship) for model, ship in self.names if name.startswith(ship))
        return next(own, name)

    def factor(self, unit: str) -> float | None:
        """From model to ship, in the same unit. None if that unit cannot be scaled."""
        if (powers := dimension(unit)) is None:
            return None
        length, time, mass = powers
        return float(self.scale ** (length + time / 2 + 3 * mass) * self.density_ratio**mass)
