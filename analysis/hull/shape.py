"""A hull as its sections."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import Floats

MOST_SECTIONS, MOST_POINTS, MOST_FACES = 500, 2000, 2_000_000


@dataclass(frozen=True, eq=False)
class Section:
    """Half of it, at `x`: half-breadths `y` and heights `z`, from the keel upwards. Between parts, `y` is zero."""

    x: float
    y: Floats
    z: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Hull:
    """Sections from aft forward. `draught`, `length` and a catamaran's `spacing` are those that its file implies.

    Once it is upright, z is from the keel amidships, and x from the file's own origin.
    """

    name: str
    sections: tuple[Section, ...]
    draught: float | None = None
    length: float | None = None
    spacing: float | None = None
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def x(self) -> Floats:
        return np.array([each.x for each in self.sections])

    @property
    def top(self) -> float:
        return max(float(each.z.max()) for each in self.sections)

    def scaled(self, factor: float) -> "Hull":
        sections = tuple(Section(each.x * factor, each.y * factor, each.z * factor) for each in self.sections)
        draught, length, spacing = (each and each * factor for each in (self.draught, self.length, self.spacing))
        return replace(self, sections=sections, draught=draught, length=length, spacing=spacing)


@dataclass(frozen=True, kw_only=True)
class Orientation:
    """How a file's numbers are to be taken. None leaves it to the reader. `unit` is in m."""

    z_down: bool | None = None
    bow_at_low_x: bool | None = None
    unit: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class HullFile:
    """The hull `as_written`, and as its format or its shape says that it is to be taken."""

    name: str
    as_written: Hull
    likely: Orientation
    path: str = ""
    sha256: str = ""
    simulated: bool = False


def wigley(
    length: float = 3.0,
    beam: float = 0.3,
    draught: float = 0.1875,
    fullness: float = 0.0,
    a2: float = 0.2,
    name: str = "Wigley III",
) -> HullFile:
    """Journée's family: 2y/B = (1 − ζ²)(1 − s²)(1 + a2 s²) + α ζ² (1 − ζ⁸)(1 − s²)⁴, with α the `fullness`."""
    depth, sections = np.cos(np.linspace(0, np.pi / 2, 41)), []
    for s in np.sin(np.linspace(-1, 1, 29)) / np.sin(1):  # closer towards the ends
        y = (1 - depth**2) * (1 - s**2) * (1 + a2 * s**2) + fullness * depth**2 * (1 - depth**8) * (1 - s**2) ** 4
        sections.append(
            Section(float(s * length / 2), np.append(y, y[-1]) * beam / 2, draught * np.append(1 - depth, 4 / 3))
        )
    hull = Hull(
        name=name,
        sections=tuple(sections),
        draught=draught,
        length=length,
        assumptions=("From Wigley's formula, wall-sided above the water.",),
    )
    return HullFile(name=name, as_written=hull, likely=Orientation(z_down=False, bow_at_low_x=False, unit=1.0))
