"""Bringing curves from many files to one scale and one set of conventions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.conventions import DEEP, NORMALISATIONS, SI
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.particulars import Particulars
from analysis.core.wording import listing
from analysis.rao.convert import Dimensions, abscissa_values, froude_scaled, in_unit, with_speeds

SAME_LENGTH = 0.05  # waterline and perpendiculars differ by this much; scales differ by far more


@dataclass(frozen=True)
class Ground:
    curves: tuple[Curve, ...]
    dimensions: Dimensions
    assumptions: tuple[str, ...]
    problems: tuple[str, ...]


def common_ground(curves: Sequence[Curve], particulars: Particulars) -> Ground:
    """At the scale of the particulars. A dimension that they lack is taken from a file that states it."""
    notes, problems, scaled = [], [], []
    both_scales = {"model", "full"} <= {curve.scale for curve in curves}
    length, is_ship = particulars.length, False
    for curve in (curve.standardised() for curve in curves):
        if curve.length and length and abs(curve.length / length - 1) > SAME_LENGTH:
            notes.append(
                f"{curve.source} is for a length of {curve.length:g} m, and was Froude-scaled to {length:g} m."
            )
            # A length that differs severalfold is the other of model and ship, and so in the other water.
            sea_over_tank = particulars.ship_density / particulars.density
            density = sea_over_tank ** (
                round(np.sign(length - curve.length)) * (abs(np.log(length / curve.length)) > np.log(2))
            )
            is_ship |= density > 1
            curve = froude_scaled(curve, length / curve.length, density)
        elif curve.scale == "full" and particulars.scale:
            notes.append(
                f"{curve.source} is at full scale, and was Froude-scaled to the model at 1:{particulars.scale:g}."
            )
            curve = froude_scaled(curve, 1 / particulars.scale, particulars.density / particulars.ship_density)
        elif curve.scale == "full" and both_scales:
            problems.append(
                f"{curve.origin}: {curve.source} is at full scale beside curves at model scale, and is left out. "
                "Give the scale (--scale)."
            )
            continue
        scaled.append(curve)
    sizes: dict[str, Any] = {}
    for name in ("length", "beam", "depth"):
        sizes[name] = getattr(particulars, name)
        stated = {getattr(curve, name): curve.source for curve in scaled if 0 < (getattr(curve, name) or 0) < DEEP}
        if sizes[name] is None and stated and max(stated) <= (1 + SAME_LENGTH) * min(stated):
            sizes[name], source = next(iter(stated.items()))
            notes.append(f"The {name} of {sizes[name]:g} m is from {source}.")
        elif sizes[name] is None and stated and name == "depth":
            notes.append(f"The depths differ: {listing([f'{size:g} m for {who}' for size, who in stated.items()])}.")
        elif sizes[name] is None and stated:
            problems.append(
                f"The files give the {name} as {listing([f'{size:.4g} m' for size in stated])}. Give the right "
                f"one (--{name})."
            )
    if sizes["depth"] is None:
        is_stated = any(0 < (curve.depth or 0) < DEEP for curve in scaled)
        notes.append(f"The water is taken as deep{' where no depth is stated' * is_stated}.")
    dimensions = Dimensions(**sizes, density=particulars.ship_density if is_ship else particulars.density)
    ready = tuple(with_speeds(curve, dimensions.length) for curve in scaled)
    return Ground(ready, dimensions, tuple(dict.fromkeys(notes)), tuple(dict.fromkeys(problems)))


def curve_dict(curve: Curve, dimensions: Dimensions) -> tuple[dict[str, Any], list[str]]:
    """A curve in rad/s and SI, as `inspect` gives it, and why any of that is null.

    The file's own numbers go with it.
    """
    reasons, dimensions = [], replace(dimensions, depth=curve.depth or dimensions.depth)
    omega = amplitude = None
    form = NORMALISATIONS.get(curve.unit)
    unit = SI[form.kind] if form else curve.unit
    try:
        omega = abscissa_values(curve, "omega", dimensions).tolist()
    except BasinlabError as error:
        reasons.append(f"omega is not given for {curve.source}: {error}")
    try:
        amplitude = in_unit(curve, unit, dimensions).amplitude.tolist()
    except BasinlabError as error:
        reasons.append(f"{curve.response} is not given in {unit} for {curve.source}: {error}")
    document = {name: getattr(curve, name) for name in ("source", "response", "heading", "speed", "froude", "measured")}
    written = {
        "abscissa": curve.abscissa,
        "x": curve.x.tolist(),
        "unit": curve.unit or None,
        "amplitude": curve.amplitude.tolist(),
    }
    phase = None if curve.phase is None else [None if value != value else value for value in curve.phase.tolist()]
    more = {
        "station": curve.station or None,
        "omega": omega,
        "amplitude": amplitude,
        "unit": unit or None,
        "phase": phase,
        "point": curve.point and list(curve.point.position),
        "wave_origin": curve.wave_origin and list(curve.wave_origin),
        "variables": dict(curve.variables),
    }
    return document | more | {"as_written": written}, reasons
