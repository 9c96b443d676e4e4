"""Linear water waves. A `depth` of None is deep water."""

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError
from analysis.core.particulars import GRAVITY


def frequency(k: Floats, depth: float | None) -> Floats:
    """In rad/s, from the wave number in rad/m."""
    return np.sqrt(GRAVITY * k * (1 if depth is None else np.tanh(k * depth)))


def wave_number(omega: Floats, depth: float | None) -> Floats:
    deep = np.asarray(omega**2 / GRAVITY)
    if depth is None:
        return deep
    k = deep / np.sqrt(np.tanh(deep * depth))
    for _ in range(6):  # Newton's method, from a guess that is within 5 %
        tangent = np.tanh(k * depth)
        k = k - (k * tangent - deep) / (tangent + k * depth * (1 - tangent**2))
    return np.asarray(k)


def encounter(omega: Floats, along: float, depth: float | None) -> Floats:
    """The size of ω − k U cos(heading), in rad/s. `along` is U cos(heading) in m/s: positive in following seas."""
    return np.abs(omega - wave_number(omega, depth) * along)


def from_encounter(met: Floats, along: float, depth: float | None) -> Floats:
    """The wave frequency that is met at this one."""
    if along > 1e-9:
        raise BasinlabError(
            "in following seas up to three waves share one encounter frequency. Give the wave frequency: "
            "as a sheet's abscissa, or for a regular run by its calibration run (--wave-record)."
        )
    low, high = np.zeros(len(met)), met.copy()
    for _ in range(60):
        middle = (low + high) / 2
        beyond = encounter(middle, along, depth) > met
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return high
