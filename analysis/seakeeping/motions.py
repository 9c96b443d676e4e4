"""The equations of motion, and the loads that they leave at a cut."""

from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.hull.mass import Mass
from analysis.seakeeping.body import inertia, stiffness
from analysis.seakeeping.hydrodynamics import Solution
from analysis.seakeeping.roll import at_amplitudes
from analysis.seakeeping.strips.strip import Forces, Span, forces
from analysis.stats.harmonic import Complexes

PASSES, SETTLED = 60, 2e-3
CLASSICAL = 0.025


@dataclass(frozen=True, eq=False)
class Equations:
    """Of one solution's cases, in waves of this `amplitude` (m), with or without `cross_flow`."""

    solution: Solution
    mass: Mass
    density: float
    amplitude: float
    cross_flow: bool

    def linear(self, span: Span, water: Forces) -> tuple[Complexes, Complexes]:
        """The impedance and the excitation of a span, about the origin."""
        hull, met = self.solution.strips.hull, self.solution.strips.met
        own = stiffness(hull, self.mass, span, self.density) - met[:, None, None] ** 2 * inertia(
            hull, self.mass, span.x[0]
        )
        force = self.density * (water.diffraction + water.incident)
        if self._is_classical:
            force[:, 4] += force[:, 0] * (self.mass.kg - hull.draught) - self.density * water.surge_moment
        return own + self.density * water.radiation, force

    @property
    def _is_classical(self) -> bool:
        """Strip theory lets the surge force act at G, which overstates pitch in long waves by BG / BML.

        That is followed, so that it agrees with other codes, until the error would matter.
        """
        hull, span = self.solution.strips.hull, self.solution.span
        lever = span.moment(0) @ (hull.areas * (self.mass.kg - hull.draught) - hull.area_moments)
        return self.solution.method == "strip" and bool(abs(lever) < CLASSICAL * span.moment(2) @ hull.breadths)


@dataclass(frozen=True, eq=False)
class Motions:
    """ξ about the origin, by case; with the cross-flow's `velocity` (m/s) and the added roll `damping` (N m s)."""

    xi: Complexes
    velocity: Floats
    damping: Floats


def _solved(matrix: Complexes, force: Complexes) -> Complexes:
    """Symmetry parts surge, heave and pitch from the rest, and Cramer's rule is then far quicker than LAPACK."""
    if matrix[:, 2, 3].any():  # two hulls, of which one meets more cross-flow than the other
        return np.asarray(np.linalg.solve(matrix, force[..., None])[..., 0])
    xi = np.empty_like(force)
    for half in (slice(0, 6, 2), slice(1, 6, 2)):
        (a, b, c), (d, e, f), (g, h, i) = matrix[:, half, half].transpose(1, 2, 0)
        p, q, r = force[:, half].T
        first, second, third = e * i - f * h, f * g - d * i, d * h - e * g
        numerators = (
            p * first + q * (c * h - b * i) + r * (b * f - c * e),
            p * second + q * (a * i - c * g) + r * (c * d - a * f),
            p * third + q * (b * g - a * h) + r * (a * e - b * d),
        )
        xi[:, half] = (np.array(numerators) / (a * first + b * second + c * third)).T
    return xi


def solve(equations: Equations, roll_damping: Floats) -> Motions:
    """`roll_damping` is a table for each case. It and the cross-flow depend on the motions, so they are iterated."""
    own, met = equations.solution, equations.solution.strips.met
    impedance, force = equations.linear(own.span, own.forces)
    if equations.mass.gm <= 0:
        force[:, 1::2] = 0
    roll, velocity = np.full(len(met), 0.05), np.zeros(own.cross_flow.wave.shape)
    matrix, excitation, is_flowing, used = impedance, force, equations.cross_flow, velocity
    for _ in range(PASSES):
        if is_flowing:
            viscous, pushed = own.cross_flow.terms(used := velocity, own.span)
            matrix, excitation = impedance + equations.density * viscous, force + equations.density * pushed
        damping, bare = at_amplitudes(roll_damping, roll), matrix[:, 3, 3].copy()
        matrix[:, 3, 3] += 1j * met * damping
        xi = _solved(matrix, excitation)
        matrix[:, 3, 3], reached = bare, np.maximum(equations.amplitude * np.abs(xi[:, 3]), 1e-4)
        if is_flowing:
            change = equations.amplitude * own.cross_flow.velocity(xi) - velocity
            # The drag is a small part of all damping, except in waves far too steep for the theory.
            velocity, is_flowing = (
                velocity + 0.8 * change,
                bool(np.abs(change).max() > 25 * SETTLED * (velocity + change).max()),
            )
        if not is_flowing and np.abs(at_amplitudes(roll_damping, reached) - damping).max() <= SETTLED * damping.max():
            break
        roll = roll**0.3 * reached**0.7
    return Motions(xi, used, damping)


def at_gravity(equations: Equations, xi: Complexes) -> Complexes:
    """Of G, on the wave at G."""
    hull, mass = equations.solution.strips.hull, equations.mass
    x = mass.lcg - hull.middle
    arm = np.array([x, 0, mass.kg - hull.draught - hull.trim * x])
    return np.asarray(np.hstack([xi[:, :3] + np.cross(xi[:, 3:], arm), xi[:, 3:]]) * wave_at_gravity(equations))


def wave_at_gravity(equations: Equations) -> Complexes:
    """What turns a phase on the wave amidships into one on the wave at G."""
    found = equations.solution.strips
    return np.exp(1j * found.cases.k * found.cases.cosine * (equations.mass.lcg - found.hull.middle))[:, None]


def loads(equations: Equations, motions: Motions, station: float, end_terms: bool) -> Complexes:
    """Inertia less the water's load on the part forward of the cut, about the cut's waterline. In the order of ξ."""
    own, found = equations.solution, equations.solution.strips
    span = Span.forward_of(cut := float(found.x[0] + station * np.ptp(found.x)), found.x)
    impedance, force = equations.linear(span, forces(found, span, (end_terms or station > 0) and station < 1))
    if equations.cross_flow:
        viscous, pushed = own.cross_flow.terms(motions.velocity, span)
        impedance, force = impedance + equations.density * viscous, force + equations.density * pushed
    impedance[:, 3, 3] += (
        1j * found.met * motions.damping * (span.moment(0) @ found.hull.areas) / (own.span.moment(0) @ found.hull.areas)
    )
    load = (impedance @ motions.xi[..., None])[..., 0] - force
    load[:, 3:] -= np.cross([cut, 0, 0], load[:, :3])
    return np.asarray(load * wave_at_gravity(equations))
