"""The sinkage and trim of a hull with a transom, from its own steady waves."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.particulars import GRAVITY
from analysis.hull.shape import Hull
from analysis.hull.wetted import Wetted, wetted
from analysis.seakeeping.marching.cross_plane import carried, planes
from analysis.seakeeping.marching.march import DivergedError, steps_for

ROUNDS, RELAXATION, SETTLED = 8, 0.7, 2e-4  # the last in wetted lengths, at the ends
STEEPEST = 0.6  # the slope of a waterline that the flow follows: about 30 deg


@dataclass(frozen=True)
class Attitude:
    """`sinkage` (m) is amidships and downwards; `trim` (rad) is bow down."""

    sinkage: float = 0.0
    trim: float = 0.0

    def of(self, hull: Hull, at_rest: Wetted) -> Wetted:
        return left_open(wetted(hull, at_rest.draught + self.sinkage, at_rest.trim + self.trim, at_rest.spacing))


def left_open(hull: Wetted) -> Wetted:
    """Where a flat stern rises out of the water, the flow leaves it as it would a transom, and does not close in."""
    first = int(np.argmax(np.diff(hull.breadths) / 2 < STEEPEST * np.diff(hull.x)))
    rest = replace(hull, x=hull.x[first:], contours=hull.contours[first:])
    is_flat = rest.depths[0] < 0.25 * hull.draught
    return rest if is_flat and rest.has_transom and np.ptp(rest.x) > 0.93 * np.ptp(hull.x) else hull


def _lift(hull: Wetted, speed: float) -> Floats:
    """Over ρ g: the steady pressure's upward force (m³), and its moment bow up about amidships (m⁴)."""
    length = float(np.ptp(hull.x))
    froude = speed / math.sqrt(GRAVITY * length)
    steps = max(steps_for(froude, 0.5), round(20 / froude))  # half the grid is plenty for so crude an answer
    passing, step = planes(hull, froude, steps, 0.7), 1 / ((steps + 0.5) * froude)
    surface, on_hull = np.zeros((len(passing[0].damping), 2)), []
    for number, plane in enumerate(passing):
        phi, height = (carried(passing[number - 1], plane, np.zeros(len(surface))) @ surface if number else surface).T
        own, rising = np.split(
            plane.solvers((1,))[0] @ np.concatenate([plane.normal_velocity, phi]), [len(plane.normal_velocity)]
        )
        height = (height + step * rising) / (1 + step * plane.damping)
        surface = np.column_stack([(phi - step * height) / (1 + step * plane.damping), height])
        on_hull.append(own)
    lift = []
    for plane, phi, rate in zip(passing, on_hull, np.gradient(on_hull, step, axis=0), strict=True):
        strip, moving = plane.strip, (plane.velocity[1:] + plane.velocity[:-1]) / 2
        sliding = (moving * (strip.end - strip.start).conj()).real / strip.length
        at_a_fixed_place = (
            rate - plane.normal_velocity**2 - sliding * np.gradient(phi, np.cumsum(strip.length) - strip.length / 2)
        )
        lift.append(2 * at_a_fixed_place @ (strip.normals[:, 1] * strip.length))
    x = np.array([plane.x for plane in passing])
    return np.array([-np.trapezoid(lift * x**power, x) * length ** (3 + power) for power in range(2)])


def _moments(hull: Wetted, values: Floats, count: int) -> Floats:
    return np.array(
        [hull.hulls * np.trapezoid(values * (hull.x - hull.middle) ** power, hull.x) for power in range(count)]
    )


def running_attitude(hull: Hull, at_rest: Wetted, speed: float) -> Attitude:
    """Raises DivergedError."""
    attitude, weight, length = Attitude(), _moments(at_rest, at_rest.areas, 2), float(np.ptp(at_rest.x))
    for _ in range(ROUNDS):
        try:
            running = attitude.of(hull, at_rest)
        except InputError as error:  # it has strayed so far that the hull is dry or swamped
            raise DivergedError("its running attitude did not converge") from error
        plane, first, second = _moments(running, running.breadths, 3)
        excess = _lift(running, speed) + _moments(running, running.areas, 2) - weight
        sinkage, trim = -RELAXATION * np.linalg.solve([[plane, first], [first, second]], excess)
        attitude = Attitude(attitude.sinkage + float(sinkage), attitude.trim + float(trim))
        if not abs(attitude.sinkage) + abs(attitude.trim) * length / 2 < at_rest.draught:
            raise DivergedError("its running attitude did not converge")
        if abs(sinkage) + abs(trim) * length / 2 < SETTLED * length:
            break
    return attitude
