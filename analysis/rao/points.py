"""Moving an RAO to another point of the hull, and its phases to another origin of the waves."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from analysis.core.arrays import Floats
from analysis.core.conventions import SI
from analysis.core.curve import Curve, Point
from analysis.core.errors import BasinlabError
from analysis.rao import waves
from analysis.rao.convert import Dimensions, abscissa_values, in_unit

SAME_POINT = 1e-3  # of the hull's length, or m if that is not known
# A translation gains each of these rotations times the arm along that axis, with that sign.
_LEVERS = {
    "surge": (("pitch", 2, 1), ("yaw", 1, -1)),
    "sway": (("yaw", 0, 1), ("roll", 2, -1)),
    "heave": (("roll", 1, 1), ("pitch", 0, -1)),
}


def levers(curve: Curve, point: Point, length: float | None) -> dict[str, float]:
    """The rotations that add to a curve at that point, each with its arm (m). None do if it is there already."""
    if curve.point is None or (curve.point.is_gravity and point.is_gravity):
        return {}
    arm = np.subtract(point.position, curve.point.position)
    every = {rotation: sign * float(arm[axis]) for rotation, axis, sign in _LEVERS.get(curve.response, ())}
    return {rotation: size for rotation, size in every.items() if abs(size) > SAME_POINT * (length or 1)}


def moved(curve: Curve, point: Point, peers: Sequence[Curve], dimensions: Dimensions) -> Curve:
    """A translation at another point. Raises BasinlabError if a rotation that it takes is not among the `peers`."""
    arms, own = levers(curve, point, dimensions.length), replace(dimensions, depth=curve.depth or dimensions.depth)
    motion, omega = _complex(curve, own), abscissa_values(curve, "omega", own)
    for rotation, arm in arms.items():
        partner = _partner(curve, rotation, peers)
        theirs = abscissa_values(partner, "omega", own)
        if theirs.shape != omega.shape or not np.allclose(theirs, omega, rtol=1e-3):
            raise BasinlabError(f"its {rotation} is at other frequencies")
        motion += arm * _complex(partner, own)
    amplitude, phase = np.abs(motion), np.degrees(np.angle(motion))
    return replace(curve, point=point, amplitude=amplitude, phase=phase, unit="m/m", uncertainty=None)


def _partner(curve: Curve, rotation: str, peers: Sequence[Curve]) -> Curve:
    """From the same source; or, where each motion has a file of its own, from the only such file that fits."""
    case = (rotation, curve.heading, curve.speed, curve.variables, curve.point, curve.wave_origin)
    fitting = [c for c in peers if (c.response, c.heading, c.speed, c.variables, c.point, c.wave_origin) == case]
    single = [c for c in fitting if all(p.response == rotation for p in peers if p.source == c.source)]
    is_alone = all(each.response == curve.response for each in peers if each.source == curve.source)
    found = [each for each in fitting if each.source == curve.source] or (single if is_alone else [])
    if len(found) != 1:
        raise BasinlabError(f"that takes its {rotation}")
    return found[0]


def _complex(curve: Curve, dimensions: Dimensions) -> NDArray[np.complex128]:
    if curve.phase is None or not np.isfinite(curve.phase).all() or curve.kind is None:
        raise BasinlabError(f"that takes the phases of its {curve.response}")
    return np.asarray(in_unit(curve, SI[curve.kind], dimensions).amplitude * np.exp(1j * np.radians(curve.phase)))


def phases_on(curve: Curve, origin: tuple[float, float], dimensions: Dimensions) -> Floats | None:
    """Its phases (deg) as leads over the wave at another place (m). None if that cannot be worked out."""
    if curve.phase is None or curve.wave_origin is None or curve.wave_origin == origin:
        return curve.phase
    own = replace(dimensions, depth=curve.depth or dimensions.depth)
    try:
        k = waves.wave_number(abscissa_values(curve, "omega", own), own.depth)
    except BasinlabError:
        return None
    if curve.heading is None:
        return None
    x, y = np.subtract(origin, curve.wave_origin)
    downwave = x * math.cos(math.radians(curve.heading)) + y * math.sin(math.radians(curve.heading))
    return np.asarray((curve.phase + np.degrees(k * downwave) + 180) % 360 - 180)
