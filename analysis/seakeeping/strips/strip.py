"""The strip theory of Salvesen, Tuck and Faltinsen: all that does not depend on the mass.

A section moves by q = (sway + x yaw, heave − x pitch, roll), with x from amidships and z from the waterline. The water
about it has the momentum m D q, where D = i ωe − U d/dx, and its force is −D of that. Integrating by parts gives the
terms in U, and those at a transom or a cut.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analysis.core.arrays import Floats
from analysis.core.particulars import GRAVITY
from analysis.hull.wetted import Wetted
from analysis.seakeeping.strips.sections import SINGLE_STEP, TWIN_STEP, Lattice, Strip, added_mass, incidence
from analysis.stats.harmonic import Complexes

LEVEL = np.array([[0, 1, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0], [0, 0, 0, 1, 0, 0]], float)  # q = (LEVEL + x TILT) ξ
TILT = np.array([[0, 0, 0, 0, 0, 1], [0, 0, 0, 0, -1, 0], [0, 0, 0, 0, 0, 0]], float)
FINE = 160  # places along the hull, at which the wave's phase is exact
SLOWEST = 0.02  # ωe √(L/g); nearer zero, nothing restrains sway


@dataclass(frozen=True, eq=False)
class Cases:
    """Each has a wave frequency (rad/s), a heading (deg) and a speed (m/s)."""

    omega: Floats
    heading: Floats
    speed: Floats

    @classmethod
    def of_all(cls, omega: ArrayLike, headings: ArrayLike, speeds: ArrayLike) -> "Cases":
        """Every combination."""
        grids = np.meshgrid(*(np.asarray(each, float) for each in (speeds, headings, omega)), indexing="ij")
        return cls(*(each.ravel() for each in reversed(grids)))

    def __len__(self) -> int:
        return len(self.omega)

    @cached_property
    def k(self) -> Floats:
        return self.omega**2 / GRAVITY

    @cached_property
    def cosine(self) -> Floats:
        return np.cos(np.radians(self.heading)).round(14)

    @cached_property
    def sine(self) -> Floats:
        return np.sin(np.radians(self.heading)).round(14)

    @cached_property
    def encounter(self) -> Floats:
        """Negative where the hull overtakes the waves."""
        return self.omega - self.k * self.speed * self.cosine

    def taken(self, which: object) -> "Cases":
        return Cases(*(each[which] for each in (self.omega, self.heading, self.speed)))  # type: ignore[call-overload]


@dataclass(frozen=True, eq=False)
class Span:
    """The hull forward of a cut, as fine places `x` with their `weights`, and each station's `share` in each place."""

    x: Floats
    weights: Floats
    share: Floats

    @classmethod
    def forward_of(cls, cut: float, stations: Floats) -> "Span":
        x = np.union1d(np.linspace(cut, stations[-1], FINE), stations[stations > cut])
        steps = np.diff(x, prepend=x[0], append=x[-1])
        return cls(
            x,
            (steps[1:] + steps[:-1]) / 2,
            np.column_stack([np.interp(x, stations, row) for row in np.eye(len(stations))]),
        )

    def moment(self, power: int) -> Floats:
        """Weights of the stations in ∫ x ** power dx."""
        return np.asarray(self.weights * self.x**power @ self.share)

    def waved(self, along: Floats) -> Complexes:
        """The same for the powers 0 and 1, with the wave's phase exp(−i `along` x), for each case."""
        distinct, places = np.unique(along, return_inverse=True)
        phases = np.exp(-1j * distinct[:, None] * self.x) * self.weights
        return np.array([phases @ self.share, phases * self.x @ self.share], complex)[:, places]


@dataclass(frozen=True, eq=False)
class Strips:
    """By case and station, over ρ: the sections' `mass`, and from a unit wave their diffraction `momentum`,
    Froude-Krylov `pressure` and `areas`. `met` (rad/s) is the frequency of encounter, kept clear of zero."""

    hull: Wetted
    cases: Cases
    met: Floats
    mass: Complexes
    momentum: Complexes
    pressure: Complexes
    areas: Complexes

    @cached_property
    def x(self) -> Floats:
        return self.hull.x - self.hull.middle

    def taken(self, which: slice) -> "Strips":
        return Strips(
            self.hull,
            self.cases.taken(which),
            self.met[which],
            self.mass[which],
            self.momentum[which],
            self.pressure[which],
            self.areas[which],
        )


def strips(hull: Wetted, cases: Cases, interacts: bool = True) -> Strips:
    """A catamaran's hulls are solved together if they `interact`."""
    least = SLOWEST * np.sqrt(GRAVITY / np.ptp(hull.x))
    met = np.where(np.abs(cases.encounter) < least, np.copysign(least, cases.encounter), cases.encounter)
    offset = (hull.spacing or 0) / 2 * interacts
    lattice = Lattice.around(met**2 / GRAVITY, TWIN_STEP if offset else SINGLE_STEP)
    waves, of_case = np.unique(cases.k + 1j * cases.sine, return_inverse=True)
    shapes = ((3, 3), (3,), (3,), (2,))
    found = [np.zeros((len(hull.x), len(cases), *shape), complex) for shape in shapes]
    known: dict[bytes, int] = {}
    for station, contour in enumerate(hull.contours):
        if (twin := known.setdefault((contour / hull.draught).round(9).tobytes(), station)) != station:
            for each in found:
                each[station] = each[twin]
        elif hull.areas[station] > 1e-5 * hull.areas.max() and len((strip := Strip.of(contour, offset)).start):
            potentials, wave = lattice.potentials(strip), incidence(strip, waves.real, waves.imag)
            np.conjugate(potentials, out=potentials, where=(met < 0)[:, None, None])
            momentum = 1j * cases.omega[:, None] * np.einsum("cpm,cpm->cm", potentials, wave.flux[of_case])
            for each, own in zip(
                found,
                (added_mass(strip, potentials), momentum, wave.pressure[of_case], wave.areas[of_case]),
                strict=True,
            ):
                each[station] = own
    parts = [np.ascontiguousarray(each.swapaxes(0, 1)) for each in found]
    return Strips(
        hull, cases, met, *(_apart(parts, hull.spacing / 2, cases) if hull.spacing and not interacts else parts)
    )


def _apart(parts: list[Complexes], offset: float, cases: Cases) -> list[Complexes]:
    """Two hulls that do not feel each other, each with the wave's phase at its own centreline."""
    (mass, momentum, pressure, areas), total = parts, [np.zeros_like(each) for each in parts]
    for y in (offset, -offset):
        own, phase = np.array([[1, 0, 0], [0, 1, y], [0, 0, 1]]), np.exp(-1j * cases.k * cases.sine * y)[:, None, None]
        for each, part in zip(
            total, (own.T @ mass @ own, phase * momentum @ own, phase * pressure @ own, phase * areas), strict=True
        ):
            each += part
    return total


@dataclass(frozen=True, eq=False)
class Forces:
    """On a span, over ρ, about the origin, by case. The water's force is `diffraction` + `incident` − `radiation` ξ.

    `surge_moment` is the part of the incident pitch moment that is due to the force along the hull.
    """

    radiation: Complexes
    diffraction: Complexes
    incident: Complexes
    surge_moment: Complexes


def forces(found: Strips, span: Span, end_terms: bool) -> Forces:
    cases, count = found.cases, len(found.cases)
    iw, speed = 1j * found.met[:, None, None], cases.speed[:, None, None]
    weights = np.array([span.moment(0), span.moment(1), span.moment(2), span.share[0]])
    zeroth, first, second, at_end = (weights @ found.mass.reshape(count, -1, 9)).reshape(count, 4, 3, 3).swapaxes(0, 1)
    test, trial, tilt = (iw * LEVEL + speed * TILT).swapaxes(1, 2), iw * LEVEL - speed * TILT, iw * TILT
    turn = tilt.swapaxes(1, 2)
    radiation = test @ (zeroth @ trial + first @ tilt) + turn @ (first @ trial + second @ tilt)
    plain, armed = span.waved(cases.k * cases.cosine)[:, :, None, :]
    diffraction = -(test @ (plain @ found.momentum).swapaxes(1, 2) + turn @ (armed @ found.momentum).swapaxes(1, 2))[
        ..., 0
    ]
    if end_terms:
        end, x = LEVEL + span.x[0] * TILT, span.x[0]
        radiation += speed * end.T @ at_end @ (iw * end - speed * TILT)
        diffraction -= (
            (cases.speed * np.exp(-1j * cases.k * cases.cosine * x))[:, None] * (span.share[0] @ found.momentum) @ end
        )
    incident = GRAVITY * ((plain @ found.pressure)[:, 0] @ LEVEL + (armed @ found.pressure)[:, 0] @ TILT)
    along = 1j * GRAVITY * (cases.k * cases.cosine)[:, None] * (plain @ found.areas)[:, 0]
    incident[:, [0, 4]] += along
    return Forces(radiation, diffraction, incident, along[:, 1])
