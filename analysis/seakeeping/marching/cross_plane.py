"""What an earth-fixed cross-plane sees as the hull passes: its contours, its free surface, and the steady flow.

Lengths are in wetted lengths, and times in √(L/g). Only the side to port is held.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.hull.wetted import Contour, Wetted, equal_girth
from analysis.seakeeping.strips.green import rankine
from analysis.seakeeping.strips.sections import Strip
from analysis.stats.harmonic import Complexes

THINNEST = 1e-5  # a stem is this thick, and this deep at least
SPANS = 16  # of a half section's girth
FIRST_PANEL, LARGEST_NEAR, NEAR, FARTHEST = 0.004, 1 / 60, 0.4, 20.0


def _edges(reach: float, fineness: float) -> Floats:
    """Of the surface's panels, from the hull outwards."""
    edges, size = [0.0], FIRST_PANEL / fineness
    while edges[-1] < reach:
        edges.append(edges[-1] + size)
        size = (
            min(1.15 ** (1 / fineness) * size, LARGEST_NEAR / fineness)
            if edges[-1] < NEAR
            else 1.25 ** (1 / fineness) * size
        )
    return np.array(edges)


@dataclass(frozen=True, eq=False)
class Plane:
    """The hull's `nodes` at `x`, with their `velocity`; and the edges of each piece of the `surface`, inner first."""

    x: float
    nodes: Contour
    velocity: Contour
    surface: tuple[Floats, ...]

    @cached_property
    def strip(self) -> Strip:
        return Strip(self.nodes[:-1], self.nodes[1:], np.empty(0, complex))

    @cached_property
    def centres(self) -> tuple[Floats, ...]:
        return tuple((edges[1:] + edges[:-1]) / 2 for edges in self.surface)

    @cached_property
    def normal_velocity(self) -> Floats:
        moving = (self.velocity[1:] + self.velocity[:-1]) / 2
        return np.asarray(moving.real * self.strip.normals[:, 0] + moving.imag * self.strip.normals[:, 1])

    @cached_property
    def damping(self) -> Floats:
        """A beach far out. The gap has none."""
        beach = 1.66 * np.clip((self.centres[-1] - self.surface[-1][0] - NEAR) / NEAR, 0, 1) ** 2
        return np.concatenate([*(np.zeros(len(each)) for each in self.centres[:-1]), beach])

    def solvers(self, signs: tuple[int, ...]) -> list[Floats]:
        """For each symmetry, from ∂φ/∂n on the hull and φ on the surface, to φ on the hull and ∂φ/∂z on the surface."""
        start = np.concatenate([self.nodes[:-1], *(edges[:-1] for edges in self.surface)], dtype=complex)
        end = np.concatenate([self.nodes[1:], *(edges[1:] for edges in self.surface)], dtype=complex)
        points, hull = np.asarray((start + end) / 2, complex), len(self.nodes) - 1
        direct, mirrored, found = rankine(points, start, end), rankine(-points.conj(), start, end), []
        for sign in signs:
            source, dipole = (own + sign * other for own, other in zip(direct, mirrored, strict=True))
            dipole += np.pi * np.eye(len(points))
            unknown, known = (
                np.hstack([dipole[:, :hull], source[:, hull:]]),
                np.hstack([source[:, :hull], -dipole[:, hull:]]),
            )
            found.append(np.asarray(np.linalg.solve(unknown, known), float))
        return found


def planes(hull: Wetted, froude: float, steps: int, fineness: float = 1.0) -> list[Plane]:
    """From half a step behind the stem, where there is no section yet, to the stern. A transom stays open."""
    length, panels = float(np.ptp(hull.x)), round(SPANS * fineness)
    stations = (hull.x - hull.middle) / length
    given = np.array([equal_girth(_without_fin(contour / length), panels) for contour in hull.contours])
    x = np.linspace(stations[-1], stations[0], 2 * steps + 2)[1::2]
    y, z = (scipy.interpolate.PchipInterpolator(stations, part)(x) for part in (given.real, given.imag))
    turn = np.linspace(0, np.pi / 2, panels + 1)
    nodes = np.maximum(y, THINNEST * np.sin(turn)) + 1j * np.minimum(z, -5 * THINNEST * np.cos(turn).round(12))
    nodes[:, -1] = nodes[:, -1].real
    outer, offset = _edges(FARTHEST, fineness), (hull.spacing or 0) / 2 / length
    if offset:
        nodes = offset + np.hstack([-nodes[:, :0:-1].conj(), nodes])
    gap = _edges(offset, fineness)
    velocities = -froude * np.gradient(nodes, x, axis=0, edge_order=2)
    return [
        Plane(at, own, velocity, (*([own[0].real * (1 - gap[::-1] / gap[-1])] if offset else []), own[-1].real + outer))
        for at, own, velocity in zip(x, nodes, velocities, strict=True)
    ]


def _without_fin(contour: Contour) -> Contour:
    """From where it leaves the centre plane, if it does."""
    wide = np.flatnonzero(contour.real > THINNEST)
    return contour[max(wide[0] - 1, 0) :] if len(wide) else np.array([1j * contour.imag.min(), 0])


@dataclass(frozen=True, eq=False)
class SteadyFlow:
    """Past the double body. `on_hull` is Sy + i Sz for each panel, and `m` its m-terms in sway, heave and roll.

    `drift` is Sy on the surface, and `stretch` its derivative in y.
    """

    on_hull: Complexes
    m: Floats
    drift: Floats
    stretch: Floats


def _velocities(points: Complexes, start: Complexes, end: Complexes) -> Complexes:
    """Sy + i Sz at each point from a unit source on each panel, with its images in the surface and the centre plane."""

    def of_one(at: Complexes) -> Complexes:
        ratio = (at[:, None] - start) / (at[:, None] - end)
        is_own = np.abs(ratio + 1) < 1e-9  # seen from the water's side
        logs = np.log(np.abs(ratio)) + 1j * np.where(is_own, np.pi, np.arctan2(ratio.imag, ratio.real))
        return np.asarray((logs * np.abs(end - start) / (end - start)).conj() / (2 * np.pi))

    return of_one(points) + of_one(points.conj()).conj() - of_one(-points.conj()).conj() - of_one(-points)


def _at_nodes(plane: Plane, on_hull: Complexes) -> Complexes:
    """The steady velocity, averaged over the same spans of girth on any grid.

    It is singular at a keel and at each corner of the offsets, where the m-terms would grow with every finer grid.
    """
    is_twin, nodes = len(plane.surface) > 1, np.arange(len(plane.nodes))
    edges = np.linspace(0, nodes[-1], min(SPANS * (1 + is_twin), nodes[-1]) + 1)
    means = np.diff(np.interp(edges, nodes, np.append(0, np.cumsum(on_hull)))) / edges[1]
    first = plane.velocity[0].real if is_twin else 1j * means[0].imag
    at_edges = np.concatenate([[first], (means[1:] + means[:-1]) / 2, [plane.velocity[-1].real]])
    return np.asarray(np.interp(nodes, edges, at_edges), complex)


def steady_flow(plane: Plane) -> SteadyFlow:
    strip, nodes, is_twin = plane.strip, plane.nodes, len(plane.surface) > 1
    influence = _velocities(np.concatenate([strip.middle, *plane.centres]), strip.start, strip.end)
    on_panels, (ny, nz, _) = influence[: len(strip.middle)], strip.normals.T
    sources = np.linalg.solve(on_panels.real * ny[:, None] + on_panels.imag * nz[:, None], plane.normal_velocity)
    on_hull, drift = np.split(influence @ sources, [len(strip.middle)])
    at_nodes = _at_nodes(plane, on_hull)
    m = (
        np.diff(np.column_stack([at_nodes.imag, -at_nodes.real, -(nodes.conj() * at_nodes).real]), axis=0)
        / strip.length[:, None]
    )
    ends = ([(0.0, plane.velocity[0].real)] if is_twin else []) + [(plane.velocity[-1].real, 0.0)]
    pieces = np.split(drift.real, [len(plane.centres[0])])[: len(ends)]
    stretch = [
        np.diff(np.concatenate([[inner], np.interp(edges[1:-1], centres, own), [outer]])) / np.diff(edges)
        for edges, centres, own, (inner, outer) in zip(plane.surface, plane.centres, pieces, ends, strict=True)
    ]
    return SteadyFlow(on_hull, m, drift.real, np.concatenate(stretch))


def carried(old: Plane, new: Plane, shift: Floats) -> Floats:
    """The matrix that takes values on the old surface to the new one's panels, from `shift` further inboard."""
    blocks, first = [], 0
    for edges, centres, wanted in zip(old.surface, old.centres, new.centres, strict=True):
        places = np.clip(wanted - shift[first : first + len(wanted)], edges[0], edges[-1])
        blocks.append(_cubic(centres, places))
        first += len(wanted)
    return np.asarray(scipy.linalg.block_diag(*blocks))


def _cubic(knots: Floats, places: Floats) -> Floats:
    """Lagrange's, through the four nearest knots."""
    order = min(4, len(knots))
    near = np.clip(np.searchsorted(knots, places) - order // 2, 0, len(knots) - order)[:, None] + np.arange(order)
    at, own = knots[near], np.eye(order, dtype=bool)
    factors = np.where(own, 1, (places[:, None] - at)[:, None, :] / np.where(own, 1, at[:, :, None] - at[:, None, :]))
    matrix = np.zeros((len(places), len(knots)))
    np.put_along_axis(matrix, near, factors.prod(axis=2), axis=1)
    return matrix
