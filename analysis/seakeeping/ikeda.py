"""The viscous parts of Ikeda's simplified roll damping (Kawahara, Maekawa and Ikeda, 2009), and lift.

Its regression for the waves is left out: the solver has its own.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.particulars import GRAVITY

VISCOSITY = 1.14e-6  # m²/s


@dataclass(frozen=True, kw_only=True)
class Ship:
    """In m. `og` is the depth of G below the waterline. `block` and `midship` are the coefficients."""

    length: float
    beam: float
    draught: float
    block: float
    midship: float
    og: float
    keel_length: float = 0.0
    keel_breadth: float = 0.0
    density: float = 1000.0

    @property
    def reference(self) -> float:
        """In N m s: B44 over this is non-dimensional."""
        return (
            self.density * self.block * self.length * self.beam**3 * self.draught * math.sqrt(2 * GRAVITY / self.beam)
        )


def viscous_parts(ship: Ship, omega: float, amplitude: Floats, speed: float) -> dict[str, Floats]:
    """B44 in N m s, at `omega` (rad/s), each `amplitude` (rad) and the `speed` (m/s)."""
    frequency, reduced = omega * math.sqrt(ship.beam / (2 * GRAVITY)), 0.04 * omega * ship.length
    return {
        "friction": _friction(ship, omega, amplitude) * (1 + 4.1 * abs(speed) / (omega * ship.length)),
        "eddy": ship.reference * _eddy(ship) * frequency * amplitude * reduced**2 / (reduced**2 + speed**2),
        "lift": _lift(ship) * abs(speed) * np.ones_like(amplitude),
        "bilge keels": ship.reference * _keels(ship, np.degrees(amplitude)) * frequency,
    }


def _friction(ship: Ship, omega: float, amplitude: Floats) -> Floats:
    """The amplitude cancels, as the boundary layer is laminar."""
    radius = ((0.887 + 0.145 * ship.block) * (1.7 * ship.draught + ship.block * ship.beam) - 2 * ship.og) / math.pi
    surface = ship.length * (1.75 * ship.draught + ship.block * ship.beam)
    coefficient = 1.328 * math.sqrt(2 * math.pi * VISCOSITY / (3.22 * omega))
    return np.full_like(amplitude, 4 / (3 * math.pi) * ship.density * surface * radius**2 * omega * coefficient)


def _eddy(ship: Ship) -> float:
    """The regression turns negative for a block coefficient above 0.843, and is then taken as zero."""
    block, ratio, depth = ship.block, ship.beam / ship.draught, ship.og / ship.draught
    size = (0.0155 - 0.0182 * block) * (ratio - 1.8) ** 3 + np.polyval(
        [-79.414, 215.695, -215.883, 93.894, -14.848], block
    )
    first = (
        (1.6 - 0.2 * ratio)
        * (3.98 * block - 5.1525)
        * depth
        * (np.polyval([0.9717, -1.55, 0.723], block) * depth + 0.04567 * block + 0.9408)
    )
    second = (0.25 * depth + 0.95) * depth + np.polyval([-219.2, 443.7, -283.3, 59.6], block)
    third = (46.5 - 15 * ratio) * block + 11.2 * ratio - 28.6
    return float(
        4
        / (3 * math.pi * block * ratio**3)
        * max(float(size), 0)
        * math.exp(min(first + second * min(ship.midship, 1) ** third, 20))
    )


def _keels(ship: Ship, degrees: Floats) -> Floats:
    block, ratio, depth = ship.block, ship.beam / ship.draught, ship.og / ship.draught
    breadth, length = ship.keel_breadth / ship.beam, ship.keel_length / ship.length
    if not breadth * length:
        return np.zeros_like(degrees)
    form = (0.3907 - 0.3651 * block) * (ratio - 2.83) ** 2 - 2.21 * block + 2.632
    size = (
        np.polyval([-0.8913, -0.0733, 0], breadth) * length**2
        + np.polyval([5.2857, -0.01185, 0.00189], breadth) * length
    )
    first = (5 * breadth + 0.3 * ratio - 0.2 * length + np.polyval([0.00125, -0.0425, -1.86], degrees)) * depth
    second = -15 * breadth + 1.2 * block - 0.1 * ratio + np.polyval([-0.0657, 0.0586, 1.6164], depth)
    return np.asarray(
        form
        * np.polyval([0.00255, 0.122, 0.4794], degrees)
        * size
        * np.exp(first + second * min(ship.midship, 1) ** (2.5 * depth + 15.75))
    )


def _lift(ship: Ship) -> float:
    """For each m/s."""
    fullness = 0.0 if ship.midship <= 0.92 else 0.1 if ship.midship <= 0.97 else 0.3
    slope = 2 * math.pi * ship.draught / ship.length + fullness * (4.1 * ship.beam / ship.length - 0.045)
    near, far = 0.3 * ship.draught, 0.5 * ship.draught
    return (
        ship.density / 2 * ship.length * ship.draught * slope * (near * far - 1.4 * ship.og * near + 0.7 * ship.og**2)
    )


def outside_limits(ship: Ship, omega: float) -> Iterator[str]:
    limits = [
        ("CB", ship.block, 0.5, 0.843),
        ("B/d", ship.beam / ship.draught, 2.5, 4.5),
        ("CM", ship.midship, 0.9, 0.99),
        ("OG/d", ship.og / ship.draught, -1.5, 0.2),
        ("ω √(B/2g)", omega * math.sqrt(ship.beam / (2 * GRAVITY)), 0, 1),
    ]
    if ship.keel_breadth * ship.keel_length:
        limits += [
            ("keel breadth over B", ship.keel_breadth / ship.beam, 0.01, 0.06),
            ("keel length over L", ship.keel_length / ship.length, 0.05, 0.4),
        ]
    return (
        f"{name} is {value:.3g}, not {low:g} to {high:g}"
        for name, value, low, high in limits
        if not low <= value <= high
    )
