"""The potentials of a section that sways, heaves and rolls, by Green's identity on its contour."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.hull.wetted import Contour, has_corner, panelled
from analysis.seakeeping.strips.green import pulsating
from analysis.stats.harmonic import Complexes

PANELS, WITH_CORNERS, TWIN_PANELS = 16, 26, 32  # on half a section, for 1 % in its coefficients
INSIDE = np.array(
    [0.13, 0.47, 0.81]
)  # points on the waterline within the hull, which rule out the irregular frequencies
SINGLE_STEP, TWIN_STEP = 0.2, 0.03  # in ln K, between the frequencies that are solved; twins resonate sharply
AT_ONCE = 64  # frequencies, which bounds the memory


@dataclass(frozen=True, eq=False)
class Strip:
    """The panels to port of the centre plane, and the points `inside` its waterline."""

    start: Contour
    end: Contour
    inside: Contour
    is_twin: bool = False

    @classmethod
    def of(cls, contour: Contour, offset: float = 0.0) -> "Strip":
        """With an `offset` (m), a whole demihull of a catamaran, from its inner waterline round to its outer."""
        start, end = panelled(contour, TWIN_PANELS if offset else WITH_CORNERS if has_corner(contour) else PANELS)
        half = contour[-1].real * (contour[-1].imag == 0)
        inside = half * INSIDE + 0j if half > 0.02 * np.abs(end - start).sum() else np.empty(0, complex)
        if not offset:
            return cls(start, end, inside)
        mirrored = (
            np.concatenate([-inner.conj()[::-1], outer]) + offset
            for inner, outer in ((end, start), (start, end), (0.9 * inside, inside))
        )
        return cls(next(mirrored), next(mirrored), next(mirrored), True)

    @cached_property
    def middle(self) -> Contour:
        return (self.start + self.end) / 2

    @cached_property
    def length(self) -> Floats:
        return np.abs(self.end - self.start)

    @cached_property
    def normals(self) -> Floats:
        """Into the water, for each panel: in sway, heave, and roll about the origin."""
        normal = -1j * (self.end - self.start) / self.length
        return np.column_stack([normal.real, normal.imag, (self.middle.conj() * normal).imag])

    def solved(self, wave_numbers: Floats) -> Complexes:
        """For unit velocity: by wave number, panel and mode."""
        points, count = np.concatenate([self.middle, self.inside]), len(self.middle)
        both = pulsating(np.concatenate([points, -points.conj()]), self.start, self.end, wave_numbers)
        potentials = np.empty((len(wave_numbers), count, 3), complex)
        for sign, modes in ((1, [1]), (-1, [0, 2])):
            source, dipole = (each[:, : len(points)] + sign * each[:, len(points) :] for each in both)
            dipole += np.pi * np.eye(len(points), count)
            adjoint = dipole.conj().swapaxes(1, 2)
            potentials[..., modes] = np.linalg.solve(adjoint @ dipole, adjoint @ (source @ self.normals[:, modes]))
        return potentials


@dataclass(frozen=True, eq=False)
class Lattice:
    """The wave numbers to solve at, and the matrix that takes the answers to those wanted."""

    solved: Floats
    spline: Floats

    @classmethod
    def around(cls, wanted: Floats, step: float) -> "Lattice":
        """A spline in ln K, unless solving at each is less work."""
        logs = np.log(wanted)
        distinct, places = np.unique(logs.round(10), return_inverse=True)
        knots = step * np.arange(np.floor(logs.min() / step) - 1, np.ceil(logs.max() / step) + 3)
        if len(distinct) <= len(knots):
            return cls(np.exp(distinct), np.eye(len(distinct))[places])
        return cls(np.exp(knots), scipy.interpolate.CubicSpline(knots, np.eye(len(knots)))(logs))

    def potentials(self, strip: Strip) -> Complexes:
        parts = np.array_split(self.solved, 1 + len(self.solved) // AT_ONCE)
        solved = np.concatenate([strip.solved(part) for part in parts])
        return np.asarray(
            (self.spline @ solved.reshape(len(solved), -1).view(float)).view(complex).reshape(-1, *solved.shape[1:])
        )


def added_mass(strip: Strip, potentials: Complexes) -> Complexes:
    """a − i b / ω over ρ, of the whole section: by frequency, and by force and motion in sway, heave and roll."""
    symmetry = np.array([[1, 0, 1], [0, 1, 0], [1, 0, 1]])
    return np.asarray(
        -2 * symmetry * np.tensordot(potentials, strip.normals * strip.length[:, None], (1, 0)).swapaxes(1, 2)
    )


@dataclass(frozen=True, eq=False)
class Incidence:
    """A unit wave on one section, with its crest at the origin. Each is by wave, and by sway, heave and roll.

    `pressure` is the Froude-Krylov force over ρ g. `flux` is the wave's normal velocity on each panel over i ω, times
    twice the panel's length. `areas` are ∫ exp(k z − i k y sin β) dA, and its moment about the waterline.
    """

    pressure: Complexes
    flux: Complexes
    areas: Complexes


def incidence(strip: Strip, k: Floats, sine: Floats) -> Incidence:
    """`sine` is that of the heading."""
    (ny, nz, n4), y, z = strip.normals.T, strip.middle.real, strip.middle.imag
    k, sine = k[:, None], sine[:, None]
    decay = 2 * strip.length * np.exp(k * z)
    even, odd = decay * np.cos(k * y * sine), decay * np.sin(k * y * sine)
    symmetric, antisymmetric = nz * even - ny * sine * odd, -1j * (nz * odd + ny * sine * even)
    # Roll's arm changes along a panel, which matters beside a small GM.
    roll = odd @ n4 - k[:, 0] * ((ny * odd - nz * sine * even) @ strip.length**2) / 12
    pressure = np.column_stack([1j * odd @ ny, -even @ nz, 1j * roll])
    width = decay * y * np.sinc(k * y * sine / np.pi) * ny
    return Incidence(
        pressure,
        np.stack([antisymmetric, symmetric, antisymmetric], axis=-1),
        np.column_stack([width.sum(axis=1), width @ z]) + 0j,
    )
