"""The hull's own inertia and stiffness, and the viscous force of the flow across it."""

from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.particulars import GRAVITY
from analysis.hull.mass import Mass
from analysis.hull.wetted import Wetted
from analysis.seakeeping.strips.strip import LEVEL, TILT, Span, Strips
from analysis.stats.harmonic import Complexes

LIFT, DRAG = 0.07, 0.01  # of the cross-flow (Oliveira, 2019)


def _shares_in(mass: Mass, x: Floats, cut: float) -> Floats:
    """Of each mass, the part that is forward of the cut."""
    edges = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
    return np.asarray(mass.shares * np.clip((edges[1:] - cut) / np.maximum(np.diff(edges), 1e-300), 0, 1))


def inertia(hull: Wetted, mass: Mass, cut: float) -> Floats:
    """In kg and m, about the origin, of what is forward of the `cut`. All of it is at the height of G."""
    x, z = mass.x - hull.middle, mass.kg - hull.draught - hull.trim * (mass.lcg - hull.middle)
    spread = float(mass.shares @ (mass.x - mass.lcg) ** 2)
    total, first, second = (mass.total * float(_shares_in(mass, x, cut) @ x**power) for power in range(3))
    matrix = total * np.diag([1, 1, 1, z**2 + mass.kxx**2, z**2 + mass.kyy**2 - spread, mass.kzz**2 - spread])
    matrix[[4, 5], [4, 5]] += second
    for row, column, value in (
        (0, 4, total * z),
        (1, 3, -total * z),
        (1, 5, first),
        (2, 4, -first),
        (3, 5, -first * z),
    ):
        matrix[row, column] = matrix[column, row] = value
    return matrix


def stiffness(hull: Wetted, mass: Mass, span: Span, density: float) -> Floats:
    """In N and m, about the origin, of the `span`. The whole hull's roll stiffness is that of its GM."""
    x, z = mass.x - hull.middle, mass.kg - hull.draught - hull.trim * (mass.lcg - hull.middle)
    weight = mass.total * GRAVITY * np.array([_shares_in(mass, x, span.x[0]) @ x**power for power in range(2)])
    buoyancy = hull.hulls * density * GRAVITY * np.array([span.moment(power) for power in range(3)])
    whole = hull.hulls * density * GRAVITY * Span.forward_of(hull.x[0] - hull.middle, hull.x - hull.middle).moment(0)
    righting = hull.breadths**3 / 12 + hull.breadths * ((hull.spacing or 0) / 2) ** 2 + hull.area_moments
    missing = mass.total * GRAVITY * (mass.gm + z) - whole @ righting
    share = buoyancy[0] @ hull.areas / (whole @ hull.areas)
    matrix, (plane, first, second) = np.zeros((6, 6)), buoyancy @ hull.breadths
    matrix[2, 2], matrix[2, 4], matrix[4, 2] = plane, -first, -first
    matrix[4, 4] = second + buoyancy[0] @ hull.area_moments - weight[0] * z
    matrix[3, 3] = buoyancy[0] @ righting - weight[0] * z + missing * share
    if span.x[0] > x[0]:  # heeled, a part's excess of buoyancy pushes it sideways; the whole is in balance
        matrix[[1, 5], 3] = weight - buoyancy[:2] @ hull.areas * mass.total * GRAVITY / (whole @ hull.areas)
    return matrix


@dataclass(frozen=True, eq=False)
class CrossFlow:
    """For each hull and station: how it moves vertically with ξ, and the `wave`'s vertical velocity there by case."""

    shapes: Floats
    wave: Complexes
    breadths: Floats
    met: Floats
    speed: Floats

    @classmethod
    def of(cls, found: Strips) -> "CrossFlow":
        hull, cases = found.hull, found.cases
        sides = [hull.spacing / 2, -hull.spacing / 2] if hull.spacing else [0.0]
        x, y = np.tile(found.x, len(sides)), np.repeat(sides, len(found.x))
        depth = np.tile(np.minimum(hull.areas / np.maximum(hull.breadths, 1e-12), hull.depths), len(sides))
        waves, of_case = np.unique(
            np.column_stack([cases.k, cases.k * cases.cosine, cases.k * cases.sine]), axis=0, return_inverse=True
        )
        wave = 1j * cases.omega[:, None] * np.exp(waves @ np.array([-depth, -1j * x, -1j * y]))[of_case.ravel()]
        return cls(
            LEVEL[1] + x[:, None] * TILT[1] + y[:, None] * LEVEL[2],
            wave,
            np.tile(hull.breadths, len(sides)),
            found.met,
            cases.speed,
        )

    def velocity(self, motions: Complexes) -> Floats:
        """The size of the water's, relative to the hull, in a unit wave."""
        return np.abs(
            self.wave - (1j * self.met[:, None] * motions) @ self.shapes.T - (self.speed * motions[:, 4])[:, None]
        )

    def terms(self, velocity: Floats, span: Span) -> tuple[Complexes, Complexes]:
        """Over ρ: its impedance and its excitation. `velocity` is in m/s."""
        lengths = np.resize(span.moment(0), len(self.breadths))
        resistance = self.breadths * lengths / 2 * (LIFT * self.speed[:, None] + 8 / (3 * np.pi) * DRAG * velocity)
        products = (self.shapes[:, :, None] * self.shapes[:, None, :]).reshape(-1, 36)
        impedance = 1j * self.met[:, None, None] * (resistance @ products).reshape(-1, 6, 6)
        impedance[:, :, 4] += self.speed[:, None] * (resistance @ self.shapes)
        return impedance, (resistance * self.wave) @ self.shapes
