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
            "in following seas up to three waves share one encounter frequency, so it cannot be taken back "
            "to the wave's own."
        )
    low, high = np.zeros(len(met)), met.copy()
    for _ in range(60):
        middle = (low + high) / 2
        beyond = encounter(middle, along, depth) > met
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return high


def met_at(met: float, along: float, depth: float | None) -> list[float]:
    """Every wave frequency that is met at this one, lowest first."""
    if along <= 1e-9:
        return [float(from_encounter(np.array([met]), along, depth)[0])]
    trials = np.geomspace(0.5 * min(met, GRAVITY / along), 2 * (met + GRAVITY / along), 4000)
    misses = encounter(trials, along, depth) - met
    roots = [
        float(trials[n] - misses[n] * (trials[n + 1] - trials[n]) / (misses[n + 1] - misses[n]))
        for n in np.flatnonzero(np.diff(np.sign(misses)))
    ]
    # Where the first two branches meet, the least error in the measured frequency hides both.
    crest = int(np.argmax(np.where(trials < GRAVITY / along, misses, -np.inf)))
    return [float(trials[crest]), *roots] if -0.02 * met < misses[crest] < 0 else roots
