"""The model's particulars, and Froude scaling to the ship."""

import math
from dataclasses import dataclass, fields

from analysis.core.errors import BasinlabError

GRAVITY = 9.80665  # m/s²


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """The model as tested. What is None is unknown, and whatever needs it is left out.

    `volume` is the displacement in m³; `gm` and `beam` are in m; `density` (tank) and `ship_density` are in kg/m³;
    `scale` is ship length over model length. `length`, `draught` and the water `depth` are in m. A catamaran has the
    `gap` between its hulls and the `spacing` of their centrelines in m, and its natural `heave_period` in s.
    """

    volume: float | None = None
    gm: float | None = None
    beam: float | None = None
    density: float = 1000.0
    scale: float | None = None
    ship_density: float = 1025.0
    length: float | None = None
    depth: float | None = None
    draught: float | None = None
    gap: float | None = None
    spacing: float | None = None
    heave_period: float | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if value is not None and not 0 < value < math.inf:
                raise BasinlabError(f"{field.name.replace('_', ' ')} must be a positive number, not {value:g}.")

    @property
    def roll_stiffness(self) -> float | None:
        """ρ g V GM, in N m per radian."""
        if self.volume is None or self.gm is None:
            return None
        return self.density * GRAVITY * self.volume * self.gm

    @property
    def b44_reference(self) -> float | None:
        """ρ V B² √(2g / B), in N m s: B44 over this is non-dimensional."""
        if self.volume is None or self.beam is None:
            return None
        return self.density * self.volume * self.beam**2 * math.sqrt(2 * GRAVITY / self.beam)

    @property
    def time_to_ship(self) -> float | None:
        return None if self.scale is None else math.sqrt(self.scale)

    @property
    def b44_to_ship(self) -> float | None:
        return None if self.scale is None else float(self.scale**4.5 * self.ship_density / self.density)
