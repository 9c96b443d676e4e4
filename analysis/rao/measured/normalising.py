"""A measured point as the user wants to see it: per wave amplitude, per wave slope, or non-dimensional.

Points are kept per metre of wave amplitude z. k is the wave number and ω the frequency of encounter.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from analysis.core import units
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import GRAVITY
from analysis.rao import waves
from analysis.rao.convert import Dimensions
from analysis.rao.measured.runs import Point

PER_AMPLITUDE, PER_SLOPE, NON_DIMENSIONAL = "amplitude", "slope", "non-dimensional"
NORMALISATIONS = {
    PER_AMPLITUDE: "Per wave amplitude",
    PER_SLOPE: "Rotations per slope",
    NON_DIMENSIONAL: "Non-dimensional",
}
_SI = {
    "length": "m",
    "angle": "rad",
    "force": "N",
    "moment": "N m",
    "pressure": "Pa",
    "speed": "m/s",
    "acceleration": "m/s²",
    "angular rate": "rad/s",
    "angular acceleration": "rad/s²",
}


class Quantity(NamedTuple):
    """An estimate with its unit, which is empty if that is not known."""

    estimate: Estimate
    unit: str


def check_normalisation(choice: str) -> None:
    """Raise BasinlabError unless this is one of NORMALISATIONS."""
    if choice not in NORMALISATIONS:
        raise BasinlabError(f'"{choice}" is no normalisation. The choices are {", ".join(NORMALISATIONS)}.')


@dataclass(frozen=True)
class Normaliser:
    """Shows points by one `choice` of NORMALISATIONS. What needs a missing dimension stays per wave amplitude."""

    choice: str = PER_AMPLITUDE
    dimensions: Dimensions = field(default_factory=Dimensions)

    def rao(self, point: Point) -> Quantity:
        """Return the point's RAO. Rotations per wave amplitude are in degrees."""
        unit = _response_unit(point)
        divisors = self._rao_divisors(point)
        kind = units.kind(unit)
        if kind in divisors:
            size, name = divisors[kind]
            return Quantity(point.amplitude.scaled(_to_si(unit) / size), name)
        if unit == "rad":
            return Quantity(point.amplitude.scaled(math.degrees(1)), "deg/m")
        return Quantity(point.amplitude, point.unit)

    def mean(self, point: Point) -> Quantity | None:
        """Return the point's mean in waves less that without them, with rotations in degrees."""
        if point.mean is None:
            return None
        if point.mean_unit == "rad":
            return Quantity(point.mean.scaled(math.degrees(1)), "deg")
        return Quantity(point.mean, point.mean_unit)

    def mean_per_wave_squared(self, point: Point) -> Quantity | None:
        """Return that mean over the square of the wave amplitude."""
        estimate, unit = point.mean_per_wave_squared, point.mean_unit
        if estimate is None:
            return None
        divisors = self._mean_divisors()
        kind = units.kind(unit)
        if kind in divisors:
            size, name = divisors[kind]
            return Quantity(estimate.scaled(_to_si(unit) / size), name)
        if unit == "rad":
            return Quantity(estimate.scaled(math.degrees(1)), "deg/m²")
        return Quantity(estimate, f"{unit}/m²" if unit else "")

    def obstacle(self, points: Iterable[Point]) -> str:
        """Say why some of these points stay per wave amplitude. The sentence is empty if none does."""
        kinds = {units.kind(_response_unit(point)) for point in points}
        if self.choice != NON_DIMENSIONAL:
            return ""
        if self.dimensions.length is None and kinds & {"force", "moment", "acceleration"}:
            return "Loads and accelerations stay per wave amplitude. Give the model's length and beam (--length)."
        if self.dimensions.beam is None and kinds & {"force", "moment"}:
            return "Forces and moments stay per wave amplitude. Give the model's beam (--beam)."
        return ""

    def to_dict(self, point: Point) -> dict[str, Any]:
        """Return the point's JSON, with these forms beside the SI ones if another normalisation was chosen."""
        if self.choice == PER_AMPLITUDE:
            return point.to_dict() | {"normalised": None}
        rao, mean = self.rao(point), self.mean_per_wave_squared(point)
        normalised = {
            "amplitude": rao.estimate.to_dict(),
            "unit": rao.unit,
            "mean_per_wave_squared": estimate_dict(mean.estimate if mean else None),
            "mean_unit": mean.unit if mean else None,
        }
        return point.to_dict() | {"normalised": normalised}

    def _rao_divisors(self, point: Point) -> dict[str | None, tuple[float, str]]:
        """Return, for each kind of response, what its SI value per wave amplitude is divided by, and the new unit."""
        if self.choice == PER_AMPLITUDE:
            return {}
        k = float(waves.wave_number(np.array([point.omega]), self.dimensions.depth)[0])
        divisors: dict[str | None, tuple[float, str]] = {"angle": (k, "per kz")}
        if self.choice == PER_SLOPE:
            return divisors
        length, beam, weight = self.dimensions.length, self.dimensions.beam, self.dimensions.density * GRAVITY
        divisors["pressure"] = weight, "per ρgz"
        divisors["speed"] = point.encounter, "per ωz"
        divisors["angular rate"] = k * point.encounter, "per ωkz"
        divisors["angular acceleration"] = k * point.encounter**2, "per ω²kz"
        if length:
            divisors["acceleration"] = GRAVITY / length, "per gz/L"
        if length and beam:
            divisors["force"] = weight * beam * length, "per ρgzBL"
            divisors["moment"] = weight * beam * length**2, "per ρgzBL²"
        return divisors

    def _mean_divisors(self) -> dict[str | None, tuple[float, str]]:
        """As `_rao_divisors`, for means per wave amplitude squared. A force is divided as added resistance is."""
        length, beam, weight = self.dimensions.length, self.dimensions.beam, self.dimensions.density * GRAVITY
        if self.choice != NON_DIMENSIONAL or not length:
            return {}
        divisors: dict[str | None, tuple[float, str]] = {
            "length": (1 / length, "per z²/L"),
            "angle": (1 / length**2, "per z²/L²"),
        }
        if beam:
            divisors["force"] = weight * beam**2 / length, "per ρgz²B²/L"
            divisors["moment"] = weight * beam**2, "per ρgz²B²"
        return divisors


def _response_unit(point: Point) -> str:
    return point.unit.removesuffix("/m")


def _to_si(unit: str) -> float:
    """Return the factor from a unit of one of the kinds in _SI to that kind's SI unit."""
    return units.factor(unit, _SI[str(units.kind(unit))]) or 1.0
