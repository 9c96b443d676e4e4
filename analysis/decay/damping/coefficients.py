"""A damping law in the forms that seakeeping codes and stability rules ask for."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import Particulars
from analysis.decay.damping.law import BETA, DELTA, FRICTION, GAMMA, K3, K5, OMEGA, Law

KEYS = ("inertia", "b1", "b2", "b3", "b0", "c3", "c5", "extinction_d", "extinction_a", "extinction_b", "extinction_c")


@dataclass(frozen=True)
class Coefficient:
    """`ship` is None without a scale."""

    key: str
    title: str
    unit: str
    model: Estimate
    ship: Estimate | None

    def to_dict(self) -> dict[str, Any]:
        return {"unit": self.unit, "model": self.model.to_dict(), "ship": estimate_dict(self.ship)}


def coefficients(law: Law, unit: str, particulars: Particulars, is_roll: bool) -> list[Coefficient]:
    """Those of I φ'' + B0 sign φ' + B1 φ' + B2 |φ'| φ' + B3 φ'³ + C1 φ + C3 φ³ + C5 φ⁵; and those of
    Δφ = d + a φ + b φ² + c φ³, for each half cycle.
    """
    stiffness, scale, size = particulars.roll_stiffness if is_roll else None, particulars.scale, law.to_si
    found: list[Coefficient] = []

    def add(key: str, title: str, own_unit: str, formula: Callable[[Floats], float], to_ship: float | None) -> None:
        estimate = law.estimate(formula)
        found.append(
            Coefficient(key, title, own_unit, estimate, estimate.scaled(to_ship) if scale and to_ship else None)
        )

    if stiffness:
        per_second = (particulars.b44_to_ship or 0.0, math.sqrt(scale or 1))
        add("inertia", "Total inertia I", "kg m²", lambda v: stiffness / v[OMEGA] ** 2, math.prod(per_second))
        for n, (index, own_unit) in enumerate(
            ((DELTA, "N m s"), (BETA, "N m s²"), (GAMMA, "N m s³"))[: law.degree + 1]
        ):
            formula = _times_inertia(index, (2 if index == DELTA else 1) * stiffness)
            add(f"b{n + 1}", f"B{n + 1}", own_unit, formula, per_second[0] * per_second[1] ** n)
        for index, key, title in (
            (FRICTION, "b0", "Friction moment B0"),
            (K3, "c3", "Restoring C3"),
            (K5, "c5", "Restoring C5"),
        ):
            if law.values[index]:
                add(key, title, "N m", _times(index, stiffness), per_second[0] / per_second[1])
    if law.values[FRICTION]:
        add("extinction_d", "Extinction d", unit, _times(FRICTION, 2 / size), 1 if unit == "deg" else scale)
    extinction: Sequence[Callable[[Floats], float]] = (
        lambda v: math.pi * v[DELTA] / v[OMEGA],
        lambda v: 4 / 3 * v[BETA] * size,
        lambda v: 3 * math.pi / 8 * v[GAMMA] * v[OMEGA] * size**2,
    )
    own = unit or "unit"
    for n, (name, own_unit) in enumerate((("a", ""), ("b", f"1/{own}"), ("c", f"1/{own}²"))[: law.degree + 1]):
        add(
            f"extinction_{name}",
            f"Extinction {name}",
            own_unit,
            extinction[n],
            1 if unit == "deg" else (scale or 1) ** -n,
        )
    return found


def _times(index: int, factor: float) -> Callable[[Floats], float]:
    return lambda values: values[index] * factor


def _times_inertia(index: int, stiffness: float) -> Callable[[Floats], float]:
    return lambda values: values[index] * stiffness / values[OMEGA] ** 2
