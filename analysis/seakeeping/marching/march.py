"""The 2.5-D method with double-body flow: each potential is marched from rest at the bow to the stern.

Lengths are in wetted lengths, and times in √(L/g), until the forces are given back.
"""

import math

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError
from analysis.core.particulars import GRAVITY
from analysis.hull.wetted import Wetted
from analysis.seakeeping.marching.cross_plane import NEAR, Plane, SteadyFlow, carried, planes, steady_flow
from analysis.seakeeping.strips.strip import LEVEL, TILT, Cases
from analysis.stats.harmonic import Complexes

MODES = {1: [2, 4], -1: [1, 3, 5]}  # of the symmetric and the antisymmetric problem
SECTION_MODES = {1: [1], -1: [0, 2]}


class DivergedError(BasinlabError):
    pass


def steps_for(froude: float, fineness: float) -> int:
    return round(max(120, 36 / froude) * fineness)


class _Potentials:
    """Of one symmetry, on the surface: by panel, by each mode and the diffraction, and by case."""

    def __init__(self, sign: int, panels: int, waves: Cases, froude: float) -> None:
        self.sign, self.froude, self.modes = sign, froude, MODES[sign]
        self.k, self.omega, self.waves = waves.omega**2, waves.omega, waves
        self.met = waves.omega - self.k * froude * waves.cosine
        self.phi = np.zeros((panels, len(self.modes) + 1, len(waves)), complex)
        self.height = self.phi.copy()

    def _incident(self, places: Complexes, x: float, time: float) -> tuple[Complexes, Complexes]:
        """This symmetry's part of the wave's potential, and its derivative in y."""
        across, angle = self.k * self.waves.sine, np.outer(places.real, self.k * self.waves.sine)
        size = np.exp(np.outer(places.imag, self.k)) * (
            1j / self.omega * np.exp(1j * (self.met * time - self.k * self.waves.cosine * x))
        )
        cosine, sine = size * np.cos(angle), size * np.sin(angle)
        return (cosine, -across * sine) if self.sign > 0 else (-1j * sine, -1j * across * cosine)

    def carry(self, matrix: Floats, plane: Plane, flow: SteadyFlow, time: float, step: float) -> None:
        """With the steady flow along the surface. It carries the incident wave too, near the hull."""
        self.phi, self.height = (_times(matrix, each) for each in (self.phi, self.height))
        self.height *= np.exp(np.clip(-step * flow.stretch, -0.5, 0.5))[:, None, None]
        y = np.concatenate(plane.centres)
        fade = step * np.clip(2 - 2 * (y - plane.surface[-1][0]) / NEAR, 0, 1)
        near = np.flatnonzero(fade)
        wave, slope = self._incident(y[near].astype(complex), plane.x, time)
        drift, stretch = (
            (fade * each)[near, None] for each in (flow.drift, np.clip(flow.stretch, -0.5 / step, 0.5 / step))
        )
        self.phi[near, -1] -= drift * slope
        self.height[near, -1] += 1j * self.omega * (stretch * wave + drift * slope)

    def advance(
        self, solver: Floats, plane: Plane, flow: SteadyFlow, time: float, step: float
    ) -> tuple[Complexes, Complexes]:
        """Gives the section's momentum and the force of its m-terms, by force, potential and case."""
        strip, clock, own = plane.strip, np.exp(1j * self.met * time), SECTION_MODES[self.sign]
        shape, normals = (LEVEL + plane.x * TILT)[:, self.modes], strip.normals
        steady = flow.m @ shape - self.froude * normals @ TILT[:, self.modes]
        radiation = ((normals @ shape)[..., None] * (1j * self.met) + steady[..., None]) * clock
        wave, slope = self._incident(strip.middle, plane.x, time)
        diffraction = -(normals[:, :1] * slope + normals[:, 1:2] * self.k * wave)
        known = np.concatenate([np.concatenate([radiation, diffraction[:, None]], axis=1), self.phi])
        on_hull, rising = np.split(_times(solver, known), [len(normals)])
        beach = 1 / (1 + step * plane.damping)[:, None, None]
        self.height = (self.height + step * rising) * beach
        self.phi = (self.phi - step * self.height) * beach
        weights = -2 * strip.length * np.vstack([normals[:, own].T, flow.m[:, own].T])
        momentum, of_m = np.split(_times(weights, on_hull), 2)
        of_m[:, -1] -= weights[: len(own)] @ (
            flow.on_hull.real[:, None] * slope + flow.on_hull.imag[:, None] * self.k * wave
        )
        return momentum / clock, of_m / clock


def _times(matrix: Floats, values: Complexes) -> Complexes:
    flat = np.ascontiguousarray(values).reshape(len(values), -1).view(float)
    return np.asarray((matrix @ flat).view(complex).reshape(len(matrix), *values.shape[1:]))


def marched(hull: Wetted, cases: Cases, fineness: float = 1.0) -> tuple[Complexes, Complexes]:
    """As the `radiation` and `diffraction` of strip theory, for cases at one speed. Raises DivergedError."""
    length = float(np.ptp(hull.x))
    froude, unit_time = float(cases.speed[0]) / math.sqrt(GRAVITY * length), math.sqrt(length / GRAVITY)
    passing = planes(hull, froude, steps := steps_for(froude, fineness), fineness)
    waves, step = Cases(cases.omega * unit_time, cases.heading, cases.speed), 1 / ((steps + 0.5) * froude)
    signs = (1, -1) if cases.sine.any() else (1,)
    problems = [_Potentials(sign, len(passing[0].damping), waves, froude) for sign in signs]
    forces = np.zeros((6, 7, len(cases)), complex)
    with np.errstate(all="ignore"):
        for number, plane in enumerate(passing):
            flow, weight = steady_flow(plane), (0.5 if number == steps else 1) * step * froude
            matrix = carried(passing[number - 1], plane, flow.drift * step) if number else None
            for problem, solver in zip(problems, plane.solvers(signs), strict=True):
                if matrix is not None:
                    problem.carry(matrix, plane, flow, number * step, step)
                momentum, of_m = problem.advance(solver, plane, flow, number * step, step)
                own = SECTION_MODES[problem.sign]
                local = weight * (of_m - 1j * problem.met * momentum) - froude * momentum * (number == steps)
                forces[:, [*problem.modes, 6]] += _times(
                    (LEVEL + plane.x * TILT)[own].T, local
                ) - weight * froude * _times(TILT[own].T, momentum)
    if not np.isfinite(forces).all() or np.abs(forces[2, 6]).max() > 10 * hull.hulls * hull.beam / length:
        raise DivergedError("the march did not converge")
    arms = np.repeat([1, length], 3)
    forces = np.moveaxis(forces, 2, 0) * GRAVITY * length**2 * arms[:, None]
    return -forces[..., :6] * arms, forces[..., 6]
