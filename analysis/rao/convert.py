"""Converting a curve to another abscissa, normalisation or scale. A missing dimension is asked for, never guessed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.conventions import DEEP, NORMALISATIONS
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.particulars import GRAVITY
from analysis.rao import waves

TURN = 2 * math.pi


class Missing(BasinlabError):
    """A conversion needs something that was not given."""

    def __init__(self, name: str) -> None:
        where = "in its mapping" if name in ("speed", "heading") else f"among the particulars (--{name})"
        super().__init__(f"converting it needs the {name}. Give that {where}.")


@dataclass(frozen=True)
class Dimensions:
    """In m and kg/m³, at the scale of the curve. Without a depth, the water is deep."""

    length: float | None = None
    beam: float | None = None
    depth: float | None = None
    density: float = 1000.0


def _solved(formula: Callable[[float, float, float | None], Floats], given: Dimensions) -> Floats:
    """The formula of length, beam and depth. One that is missing may be, if the result does not depend on it."""
    length, beam = given.length or 1.0, given.beam or 1.0
    result = formula(length, beam, given.depth)
    for name, trial in (("length", (3 * length, beam)), ("beam", (length, 3 * beam))):
        if getattr(given, name) is None and not np.allclose(formula(*trial, given.depth), result, rtol=1e-9, atol=0):
            raise Missing(name)
    return result


def _along(curve: Curve, length: float) -> float:
    """The speed (m/s) in the direction in which the waves travel."""
    speed = (
        curve.speed
        if curve.speed is not None
        else None
        if curve.froude is None
        else curve.froude * math.sqrt(GRAVITY * length)
    )
    if speed is None:
        raise Missing("speed")
    if speed and curve.heading is None:
        raise Missing("heading")
    return speed * math.cos(math.radians(curve.heading or 0)) * (-1 if curve.zero_is_head else 1)


def _in_time(kind: str, length: float) -> tuple[float, float] | None:
    """Factor and power such that x = factor × ω ** power; None for an abscissa in wave length."""
    forms = {
        "omega": (1, 1),
        "frequency": (1 / TURN, 1),
        "period": (TURN, -1),
        "omega*sqrt(L/g)": (math.sqrt(length / GRAVITY), 1),
        "omega^2*L/g": (length / GRAVITY, 2),
    }
    return forms.get(kind.removeprefix("encounter "))


def _in_space(kind: str, length: float, depth: float | None) -> tuple[float, float]:
    """Factor and power such that x = factor × k ** power."""
    if kind == "kh":
        if depth is None:
            raise Missing("depth")
        return depth, 1
    forms = {
        "lambda": (TURN, -1),
        "lambda/L": (TURN / length, -1),
        "L/lambda": (length / TURN, 1),
        "sqrt(L/lambda)": (math.sqrt(length / TURN), 0.5),
        "kL": (length, 1),
    }
    return forms[kind]


def _omega(curve: Curve, length: float, depth: float | None, met: bool = False) -> Floats:
    """The wave frequency of each point; or the encounter frequency, if `met`."""
    if form := _in_time(curve.abscissa, length):
        omega = (curve.x / form[0]) ** (1 / form[1])
    else:
        factor, power = _in_space(curve.abscissa, length, depth)
        omega = waves.frequency((curve.x / factor) ** (1 / power), depth)
    if curve.abscissa.startswith("encounter") == met:
        return omega
    return (waves.encounter if met else waves.from_encounter)(omega, _along(curve, length), depth)


def abscissa_values(curve: Curve, kind: str, given: Dimensions) -> Floats:
    def formula(length: float, _: float, depth: float | None) -> Floats:
        omega = _omega(curve, length, depth, met=kind.startswith("encounter"))
        if form := _in_time(kind, length):
            return form[0] * omega ** form[1]
        factor, power = _in_space(kind, length, depth)
        return factor * waves.wave_number(omega, depth) ** power

    return curve.x if kind == curve.abscissa else _solved(formula, given)


def on_abscissa(curve: Curve, kind: str, given: Dimensions) -> Curve:
    return replace(curve, abscissa=kind, x=abscissa_values(curve, kind, given))


def in_unit(curve: Curve, unit: str, given: Dimensions) -> Curve:
    if unit == curve.unit:
        return curve
    source, target = NORMALISATIONS.get(curve.unit), NORMALISATIONS.get(unit)
    if source is None or target is None or source.kind != target.kind:
        raise BasinlabError(
            f"it is in {curve.unit or 'no stated unit'}, which does not convert to {unit or 'no unit'}."
        )

    def formula(length: float, beam: float, depth: float | None) -> Floats:
        def divisor(name: str) -> Floats | float:
            if name == "k":
                return waves.wave_number(_omega(curve, length, depth), depth)
            pressure = given.density * GRAVITY * beam * length
            return {"": 1.0, "2π/L": TURN / length, "ρgBL": pressure, "ρgBL²": pressure * length}[name]

        return np.ones(len(curve.x)) * source.size * divisor(source.divisor) / (target.size * divisor(target.divisor))

    factor = _solved(formula, given)
    uncertainty = None if curve.uncertainty is None else curve.uncertainty * factor
    return replace(curve, unit=unit, amplitude=curve.amplitude * factor, uncertainty=uncertainty)


def froude_scaled(curve: Curve, ratio: float, density_ratio: float = 1.0) -> Curve:
    """The same curve for a hull `ratio` times as long. What is non-dimensional stays."""
    powers = {"omega": -0.5, "frequency": -0.5, "period": 0.5, "lambda": 1}
    form = NORMALISATIONS.get(curve.unit)
    factor = 1.0
    if form and not form.divisor:
        loads = density_ratio * ratio**2
        factor = {"translation": 1.0, "rotation": 1 / ratio, "force": loads, "moment": loads * ratio}[form.kind]
    return replace(
        curve,
        x=curve.x * ratio ** powers.get(curve.abscissa.removeprefix("encounter "), 0),
        amplitude=curve.amplitude * factor,
        uncertainty=None if curve.uncertainty is None else curve.uncertainty * factor,
        speed=None if curve.speed is None else curve.speed * math.sqrt(ratio),
        length=curve.length and curve.length * ratio,
        beam=curve.beam and curve.beam * ratio,
        depth=curve.depth and (DEEP if curve.depth >= DEEP else curve.depth * ratio),
        point=curve.point and curve.point.scaled(ratio),
        wave_origin=curve.wave_origin and (curve.wave_origin[0] * ratio, curve.wave_origin[1] * ratio),
    )


def with_speeds(curve: Curve, length: float | None) -> Curve:
    """With both the speed and the Froude number, as far as the length allows. Zero needs none."""
    unit = math.sqrt(GRAVITY * length) if length else None
    if curve.froude is None and curve.speed is not None and (unit or curve.speed == 0):
        return replace(curve, froude=curve.speed / (unit or 1))
    if curve.speed is None and curve.froude is not None and (unit or curve.froude == 0):
        return replace(curve, speed=curve.froude * (unit or 1))
    return curve
