"""The part of a hull that is under water."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analysis.core.arrays import Floats, runs
from analysis.core.errors import InputError
from analysis.hull.shape import Hull, Section
from analysis.hull.upright import station

Contour = NDArray[np.complex128]  # y + i z, from the keel, with z from the waterline
CORNER = 0.6  # rad: a sharper turn keeps its node


@dataclass(frozen=True, eq=False)
class Wetted:
    """A contour for each station at `x`, from the last dry or pointed one aft to the first forward.

    `draught` is amidships, and `trim` (rad) is bow down. A catamaran is two of them at the `spacing`.
    """

    x: Floats
    contours: tuple[Contour, ...]
    draught: float
    trim: float
    middle: float
    spacing: float | None = None

    @property
    def hulls(self) -> int:
        return 2 if self.spacing else 1

    @cached_property
    def breadths(self) -> Floats:
        """Of one hull, at the waterline."""
        return np.array([2 * each[-1].real * (each[-1].imag == 0) for each in self.contours])

    @cached_property
    def depths(self) -> Floats:
        return np.array([-each.imag.min() for each in self.contours])

    @cached_property
    def areas(self) -> Floats:
        return np.array([2 * np.trapezoid(each.real, each.imag) for each in self.contours])

    @cached_property
    def area_moments(self) -> Floats:
        """Of each section's area, about the waterline."""

        def moment(y: Floats, z: Floats) -> float:
            return float(np.diff(z) @ (y[:-1] * (2 * z[:-1] + z[1:]) + y[1:] * (z[:-1] + 2 * z[1:])) / 3)

        return np.array([moment(each.real, each.imag) for each in self.contours])

    @property
    def beam(self) -> float:
        """Of one hull."""
        return 2 * max(float(each.real.max()) for each in self.contours)

    @property
    def has_bulb(self) -> bool:
        """Whether a forward section is clearly wider below than at the waterline."""
        forward = (n for n in range(len(self.x)) if self.x[n] > self.x[0] + 0.8 * np.ptp(self.x))
        return any(2 * self.contours[n].real.max() > 1.25 * self.breadths[n] + 0.03 * self.beam for n in forward)

    @property
    def has_transom(self) -> bool:
        return bool(self.breadths[0] > 0.25 * self.beam)


def _under_water(section: Section, level: float, tolerance: float, name: str) -> Contour:
    points = section.y + 1j * (section.z - level)
    points = np.where(np.abs(points.imag) < tolerance, points.real, points)
    if (wet := np.flatnonzero(points.imag < 0)).size == 0:
        return np.zeros(1, complex)
    if wet[-1] == len(points) - 1:
        if points[-1].real > max(0.5 * points.real.max(), 20 * tolerance):
            raise InputError(
                f"it is open {-points[-1].imag:.3g} m below the waterline. Check the draught (--draught).",
                name,
                station(section),
            )
        return np.append(points, 1j * points[-1].imag)
    a, b = points[wet[-1]], points[wet[-1] + 1]
    under = np.append(points[: wet[-1] + 1], (a - a.imag * (b - a) / (b - a).imag).real)
    return np.asarray(under.real + 1j * np.minimum(under.imag, 0))  # a tunnel's dry roof is taken at the waterline


def wetted(hull: Hull, draught: float, trim: float = 0.0, spacing: float | None = None) -> Wetted:
    """`trim` is in rad, bow down. Raises InputError if it is dry, sunk, or open below the waterline."""
    x, tolerance = hull.x, 2e-4 * abs(draught)
    middle = float(x[0] + x[-1]) / 2
    levels = draught + trim * (x - middle)
    contours = [
        _under_water(each, level, tolerance, hull.name) for each, level in zip(hull.sections, levels, strict=True)
    ]
    wet = np.flatnonzero([np.trapezoid(each.real, each.imag) > 0 for each in contours])
    if 0 < len(wet) < 3:
        raise InputError(
            f"at a draught of {draught:g} m, fewer than three stations have any area under water (--draught).",
            hull.name,
            station(hull.sections[wet[0]]),
        )
    if not len(wet):
        lowest = min(hull.sections, key=lambda each: each.z.min())
        raise InputError(
            f"the hull is dry at a draught of {draught:g} m; its keel is lowest here (--draught).",
            hull.name,
            station(lowest),
        )
    if not any(each[-1].imag == 0 and each[-1].real > 0 for each in contours):
        highest = max(hull.sections, key=lambda each: each.z.max())
        raise InputError(
            f"the hull is under water at a draught of {draught:g} m; it is highest here (--draught).",
            hull.name,
            station(highest),
        )
    first, last, x = max(wet[0] - 1, 0), min(wet[-1] + 1, len(x) - 1), x.copy()
    for end, inner in ((first, wet[0]), (last, wet[-1])):
        if (dry := hull.sections[end].z.min() - levels[end]) > 0 and end != inner:  # where the keel leaves the water
            x[end] += (x[inner] - x[end]) * min(dry / (dry - contours[inner].imag.min()), 0.95)
    found = Wetted(x[first : last + 1], tuple(contours[first : last + 1]), draught, trim, middle, spacing)
    if spacing is not None and spacing <= found.beam:
        raise InputError(f"hulls {found.beam:.3g} m wide overlap at a spacing of {spacing:g} m.", hull.name)
    return found


def equal_girth(contour: Contour, panels: int) -> Contour:
    girth = np.append(0, np.cumsum(np.abs(np.diff(contour))))
    return np.asarray(np.interp(np.linspace(0, girth[-1], panels + 1), girth, contour))


def has_corner(contour: Contour) -> bool:
    """A chine, or a bilge so tight that it turns by half a right angle within a sixteenth of the girth."""
    sides = np.diff(equal_girth(contour, 16))
    return bool(np.abs(np.angle(sides[1:] * sides[:-1].conj())).max() > CORNER)


def _of_equal_area(places: Floats, girth: Floats, contour: Contour) -> Contour:
    """Nodes at these girths, moved out by as much as chords between them would cut off. The ends stay."""
    nodes = np.interp(places, girth, contour)
    sagging = np.interp((places[1:] + places[:-1]) / 2, girth, contour) - (nodes[1:] + nodes[:-1]) / 2
    nodes[1:-1] += (sagging[1:] + sagging[:-1]) / 3
    return np.asarray(np.maximum(nodes.real, 0) + 1j * np.minimum(nodes.imag, 0))


def panelled(contour: Contour, panels: int) -> tuple[Contour, Contour]:
    """The starts and ends of about so many panels. What lies in the centre plane or the surface gets none."""
    contour = contour[np.append(True, np.abs(np.diff(contour)) > 0)]
    size = float(np.abs(np.diff(contour)).sum())
    is_hull = (np.maximum(contour.real[:-1], contour.real[1:]) > 1e-4 * size) & (
        contour.imag[:-1] + contour.imag[1:] < 0
    )
    nodes = []
    for start, stop in runs(is_hull):
        part = contour[start : stop + 1]
        turns = np.abs(np.angle(np.diff(part)[1:] / np.diff(part)[:-1]))
        girth = np.append(0, np.cumsum(np.abs(np.diff(part))))
        corners = [0]
        for node in np.flatnonzero(turns > CORNER) + 1:
            corners += [int(node)] * bool(
                min(girth[node] - girth[corners[-1]], girth[-1] - girth[node]) > 0.5 * size / panels
            )
        for first, last in zip(corners, [*corners[1:], len(part) - 1], strict=True):
            count = max(round(panels * (girth[last] - girth[first]) / size), 1 if corners[1:] else 3)
            share = np.linspace(0, 1, count + 1)
            share -= (
                0.6 * np.sin(2 * np.pi * share) / (2 * np.pi) * bool(corners[1:])
            )  # finer where the flow turns a corner
            nodes.append(_of_equal_area(girth[first] + share * (girth[last] - girth[first]), girth, part))
    empty = [np.empty(0, complex)]
    return np.concatenate(empty + [each[:-1] for each in nodes]), np.concatenate(empty + [each[1:] for each in nodes])
