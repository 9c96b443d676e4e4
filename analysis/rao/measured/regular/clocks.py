"""Responses that are slightly off the wave's frequency.

The phase of such a response turns steadily from cycle to cycle, which would cancel part of its amplitude. That happens
when a moored model drifts, and when a camera keeps its own time. In the second case the phase means nothing at all.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.rao.measured.regular.cycles import ENOUGH_CYCLES
from analysis.stats.harmonic import Complexes

WIDEST = 0.03  # relative difference in frequency that is searched for
EXPLAINED = 2.0  # times less scatter between the cycles, once the turn is taken out
LEAST_TURN = 0.3  # rad over the window, which cancels 0.4 % of the amplitude
STEADY = 0.15  # relative scatter that may remain, for the turn to be a sign of a clock
OWN_CLOCK = 0.005  # relative; behind the front of a wave train, the waves themselves are up to 0.4 % off
PRECISE = 0.06  # relative scatter, at which a dozen cycles give the frequency to 0.1 %
ONE_CLOCK, TWO_CLOCKS = 0.0004, 0.002  # relative, within a group of channels and between two groups
COMMON = 0.25  # of the runs in which a channel is steady; if it slips that much in these, its clock is its own in all


@dataclass(frozen=True)
class Slip:
    """How a response turns against the wave: its relative `error` in frequency, and the `scatter` that then remains.

    The turn `is_plain` if it is large enough to matter, and explains much of the scatter between the cycles.
    """

    error: float = 0.0
    scatter: float = math.inf
    is_plain: bool = False


def slip_of(cycles: Complexes) -> Slip:
    """Measure the steady turn of a response's cycles against the wave."""
    number = np.flatnonzero(np.isfinite(cycles))
    if len(number) < ENOUGH_CYCLES - 1 or not cycles[number].any():
        return Slip()
    trials = np.linspace(-WIDEST, WIDEST, 241)
    levels = np.exp(-2j * math.pi * trials[:, None] * number) @ cycles[number] / len(number)
    best = int(np.argmax(np.abs(levels)))
    error = float(trials[best])

    power = float(np.mean(np.abs(cycles[number]) ** 2))
    with_turn = max(power - abs(levels[best]) ** 2, 0.0)
    without_turn = power - abs(cycles[number].mean()) ** 2
    turn = 2 * math.pi * abs(error) * (number[-1] - number[0])
    is_plain = turn > LEAST_TURN and without_turn > EXPLAINED * with_turn and abs(error) < WIDEST
    return Slip(error, math.sqrt(with_turn / power), bool(is_plain))


def own_clocks(runs: Iterable[Mapping[str, Slip]], motions: Collection[str]) -> dict[str, float]:
    """Return the channels that keep their own time in a series, each with its largest relative error in frequency.

    Each of the `runs` gives the slips of its channels, by name. Those named in `motions` may be from a camera.
    """
    steady: Counter[str] = Counter()
    errors: dict[str, list[float]] = {}
    for slips in runs:
        apart = _motions_apart(slips, motions)
        for name, slip in slips.items():
            if slip.scatter < STEADY:
                steady[name] += 1
            if slip.scatter < STEADY and slip.is_plain and abs(slip.error) > OWN_CLOCK:
                errors.setdefault(name, []).append(abs(slip.error))
            elif apart and name in motions:
                errors.setdefault(name, []).append(apart)
    return {name: max(slipped) for name, slipped in errors.items() if len(slipped) >= COMMON * steady[name]}


def _motions_apart(slips: Mapping[str, Slip], motions: Collection[str]) -> float:
    """Return how far a run's motions are in frequency from its other sensors, if each group keeps one time of its own.

    That shows a clock's error even where it is too small to tell from the waves' own. Otherwise the result is zero.
    """
    precise = {name: slip.error for name, slip in slips.items() if slip.scatter < PRECISE}
    of_motions = np.array([error for name, error in precise.items() if name in motions])
    of_sensors = np.array([error for name, error in precise.items() if name not in motions])
    for group in (of_motions, of_sensors):
        if len(group) < 2 or np.median(np.abs(group - np.median(group))) > ONE_CLOCK:
            return 0.0
    difference = abs(float(np.median(of_motions) - np.median(of_sensors)))
    return difference if difference > TWO_CLOCKS else 0.0
