"""One response amplitude operator, with the conventions in which it is stated."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, Ints, Mask
from analysis.core.conventions import NORMALISATIONS, RESPONSES


@dataclass(frozen=True)
class Point:
    """In m from a file's own origin: x forward, y to port, z up from the waterline. It may be the centre of gravity."""

    x: float
    y: float
    z: float
    is_gravity: bool = False

    @property
    def position(self) -> tuple[float, float, float]:
        return self.x, self.y, self.z

    @property
    def plan(self) -> tuple[float, float]:
        return self.x, self.y

    def scaled(self, ratio: float) -> "Point":
        return Point(self.x * ratio, self.y * ratio, self.z * ratio, self.is_gravity)

    def __str__(self) -> str:
        return f"{'G ' * self.is_gravity}({', '.join(f'{each + 0.0:.4g}' for each in self.position)}) m"


@dataclass(frozen=True, eq=False, kw_only=True)
class Curve:
    """`amplitude` in `unit` against `x`, which is the `abscissa`; both are keys in `conventions`.

    `unit` is empty if unknown. `heading` and `phase` are in degrees; 0 deg is following seas unless `zero_is_head`,
    and a phase leads unless `phase_lags`. `speed` is in m/s. `uncertainty` is a half-width in `unit`. `scale` is
    "model", "full" or unknown. `length`, `beam` and `depth` (m) are the file's own. `places` says where each point was
    read. Points may repeat, and be in any order. It is the response of `point`, with phases on the wave at
    `wave_origin` (m), as far as the file says.
    """

    source: str
    response: str
    abscissa: str
    x: Floats
    amplitude: Floats
    unit: str = ""
    station: str = ""
    heading: float | None = None
    froude: float | None = None
    speed: float | None = None
    phase: Floats | None = None
    uncertainty: Floats | None = None
    zero_is_head: bool = False
    phase_lags: bool = False
    scale: str = ""
    measured: bool = False
    length: float | None = None
    beam: float | None = None
    depth: float | None = None
    variables: tuple[tuple[str, str | float], ...] = ()
    origin: str = ""
    places: tuple[str, ...] = ()
    point: Point | None = None
    wave_origin: tuple[float, float] | None = None

    @property
    def kind(self) -> str | None:
        """Translation, rotation, force or moment; None for a response that is never converted."""
        known = NORMALISATIONS.get(self.unit)
        return RESPONSES.get(self.response) or (known.kind if known else None)

    @property
    def subject(self) -> str:
        return " ".join(filter(None, (self.response, self.station and f"at {self.station}")))

    @property
    def speed_text(self) -> str:
        return (
            f"Fn {self.froude:.3g}"
            if self.froude is not None
            else ""
            if self.speed is None
            else f"{self.speed:.4g} m/s"
        )

    @cached_property
    def condition(self) -> str:
        """Speed and case variables, in words."""
        variables = (f"{name} {value:g}" if isinstance(value, float) else value for name, value in self.variables)
        return ", ".join(filter(None, (self.speed_text, *variables)))

    @cached_property
    def case(self) -> str:
        return ", ".join(
            filter(None, (self.subject, "" if self.heading is None else f"{self.heading:g}°", self.condition))
        )

    @property
    def title(self) -> str:
        return f"{self.source}, {self.case}"

    def place(self, point: int) -> str:
        return f"{self.origin}, {self.places[point] if self.places else f'{self.title}, point {point + 1}'}"

    def standardised(self) -> "Curve":
        """With 180 deg as head seas, headings from 0 to below 360, and phases as leads."""
        heading = (
            None if self.heading is None else (180 - self.heading if self.zero_is_head else self.heading) % 360 + 0.0
        )
        phase = -self.phase if self.phase is not None and self.phase_lags else self.phase
        return replace(self, heading=heading, phase=phase, zero_is_head=False, phase_lags=False)

    def taken(self, points: Ints | Mask) -> "Curve":
        held = {name: getattr(self, name) for name in ("x", "amplitude", "phase", "uncertainty")}
        arrays: dict[str, Any] = {name: None if each is None else each[points] for name, each in held.items()}
        places = tuple(self.places[point] for point in np.arange(len(self.x))[points]) if self.places else ()
        return replace(self, places=places, **arrays)


@dataclass(frozen=True, eq=False, kw_only=True)
class RaoFile:
    """The curves of one file, and how it was understood."""

    name: str
    curves: tuple[Curve, ...]
    path: str = ""
    sha256: str = ""
    simulated: bool = False
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Score:
    """One code's measures in one case, with the variables that describe the case."""

    response: str
    source: str
    measures: dict[str, float]
    variables: dict[str, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class ScoreFile:
    name: str
    scores: tuple[Score, ...]
    path: str = ""
    sha256: str = ""
    simulated: bool = False
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
