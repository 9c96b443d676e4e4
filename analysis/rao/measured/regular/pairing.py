"""Which calibration belongs to which run, and which wave a frequency of encounter stands for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.errors import BasinlabError
from analysis.core.wording import listing
from analysis.rao import waves
from analysis.stats.standard_error import StandardError

MATCH = 0.03  # between the frequencies of a run and its calibration, or its nominal wave
PRECISION = 0.004  # to which a wave maker repeats a frequency: two that fit within it cannot be told apart
SAME_HEIGHT = 0.1


@dataclass(frozen=True, eq=False)
class Incident:
    """A wave as its probe saw it: frequency (rad/s), amplitude (m) and that amplitude's relative standard error.

    `speed` (m/s) is the carriage's, if it was recorded, and `period` (s) the wave's nominal one.
    """

    omega: float
    amplitude: float
    error: StandardError
    source: str
    speed: float | None = None
    period: float | None = None


@dataclass(frozen=True)
class Meeting:
    """How a run meets its waves: at `met` (rad/s), moving `along` with them (m/s) in this `depth` (m).

    `period` (s) is its nominal wave's, and `amplitude` (m) roughly that wave's, if they are known.
    """

    met: float
    along: float
    depth: float | None
    period: float | None = None
    amplitude: float | None = None

    def miss(self, wave: Incident, probe: str) -> float:
        """Relative. It is infinite for a wave that the nominal period rules out."""
        if self.period and wave.period and abs(wave.period / self.period - 1) > MATCH:
            return math.inf
        if probe == "towed":
            return abs(wave.omega / self.met - 1)
        if self.period and self.along > 0 and abs(wave.omega * self.period / (2 * math.pi) - 1) > MATCH:
            return math.inf
        return abs(float(waves.encounter(np.array([wave.omega]), self.along, self.depth)[0]) / self.met - 1)

    def wave_frequency(self) -> float:
        """In rad/s. With the waves astern, up to three share one frequency of encounter."""
        roots = waves.met_at(self.met, self.along, self.depth)
        if self.period:
            return min(roots, key=lambda root: abs(math.log(root * (self.period or 1) / (2 * math.pi))))
        if len(roots) > 1 or self.along > 0:
            periods = listing([f"{2 * math.pi / root:.3g} s" for root in roots])
            raise BasinlabError(
                f"with the waves astern, its motion fits a wave period of {periods.replace(' and ', ' or ')}. "
                "Give the nominal period (--period), or a calibration from a fixed probe."
            )
        return roots[0]


def _usable(calibrations: Sequence[Incident], probe: str, speed: float) -> list[Incident]:
    """A carriage that stood still is a fixed probe; one that moved serves runs at its own speed."""
    wanted = 0.0 if probe == "fixed" else speed
    return [each for each in calibrations if each.speed is None or abs(each.speed - wanted) < 0.05 * abs(speed) + 0.02]


def decide_probe(meetings: Sequence[Meeting], calibrations: Sequence[Incident], speed: float) -> str:
    """Whether the calibrations' probe was "fixed" or "towed": the one way in which more of the series fits."""
    if not meetings or abs(meetings[0].along) < 1e-6:
        return "fixed"
    misses = {
        probe: np.array(
            [
                min((each.miss(wave, probe) for wave in _usable(calibrations, probe, speed)), default=1)
                for each in meetings
            ]
        )
        for probe in ("fixed", "towed")
    }
    for limit in (PRECISION, MATCH):
        fixed, towed = (int(np.sum(misses[probe] < limit)) for probe in misses)
        if fixed != towed:
            return "fixed" if fixed > towed else "towed"
        if fixed:
            raise BasinlabError(
                "the calibrations fit both as from a fixed probe and as from a towed one. Say which it was (--probe)."
            )
    return "fixed"


def paired(meeting: Meeting, calibrations: Sequence[Incident], probe: str, speed: float) -> Incident | None:
    """None if no calibration fits. Raises BasinlabError if two different ones do."""
    usable = _usable(calibrations, probe, speed) if meeting.along else calibrations
    misses = {wave: meeting.miss(wave, probe) for wave in usable}
    least = min(misses.values(), default=1.0)
    if least >= MATCH:
        return None
    fitting = sorted((wave for wave in usable if misses[wave] < least + PRECISION), key=misses.__getitem__)
    if size := meeting.amplitude:  # the run's own probe, or its log, tells heights apart
        fitting = [wave for wave in fitting if abs(math.log(wave.amplitude / size)) < 2 * SAME_HEIGHT] or fitting
    best = fitting[0]
    if any(
        abs(each.amplitude / best.amplitude - 1) > SAME_HEIGHT or abs(each.omega / best.omega - 1) > MATCH
        for each in fitting
    ):
        sizes = listing([f"{wave.source} ({wave.amplitude:.3g} m)" for wave in fitting])
        raise BasinlabError(
            f"{sizes} all fit its frequency. Give its nominal wave (--period), or leave out the others."
        )
    return best
