"""How a moving model meets its waves, and so which wave a frequency of encounter stands for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.errors import BasinlabError
from analysis.core.wording import listing
from analysis.rao import waves
from analysis.rao.measured.regular.calibration import Calibration

MATCH = 0.03  # between the frequencies of a run and its calibration, or its nominal wave
PRECISION = 0.004  # to which a wavemaker repeats a frequency: two that fit within it cannot be told apart


@dataclass(frozen=True)
class Meeting:
    """How a run meets its waves: at `met` (rad/s), moving `along` with them (m/s) in this `depth` (m).

    `period` (s) is its nominal wave's, and `made` (rad/s) its wavemaker's frequency, if they are known.
    """

    met: float
    along: float
    depth: float | None
    period: float | None = None
    made: float | None = None

    def miss(self, calibration: Calibration, probe: str) -> float:
        """Return the relative difference in frequency from a calibration whose `probe` was "fixed" or "towed".

        It is infinite for a wave that the nominal periods rule out.
        """
        if self.period and calibration.period and abs(calibration.period / self.period - 1) > MATCH:
            return math.inf
        if self.made and calibration.wavemaker:
            return abs(calibration.wavemaker.omega / self.made - 1)
        if probe == "towed":
            return abs(calibration.omega / self.met - 1)
        if self.made:
            return abs(calibration.omega / self.made - 1)
        if self.period and self.along > 0 and abs(calibration.omega * self.period / (2 * math.pi) - 1) > MATCH:
            return math.inf
        return abs(float(waves.encounter(np.array([calibration.omega]), self.along, self.depth)[0]) / self.met - 1)

    def wave_frequency(self) -> float:
        """Return the wave's own frequency, in rad/s. With the waves astern, up to three are met at the same one."""
        if self.made:
            return self.made
        roots = waves.met_at(self.met, self.along, self.depth)
        if self.period:
            nominal = 2 * math.pi / self.period
            return min(roots, key=lambda root: abs(math.log(root / nominal)))
        if len(roots) > 1 or self.along > 0:
            periods = listing([f"{2 * math.pi / root:.3g} s" for root in roots])
            raise BasinlabError(
                f"with the waves astern, its motion fits a wave period of {periods.replace(' and ', ' or ')}. "
                "Give the nominal period (--period), or a calibration from a fixed probe."
            )
        return roots[0]


def usable_at(speed: float, calibrations: Sequence[Calibration], probe: str) -> list[Calibration]:
    """Return those that can serve runs at this `speed` (m/s). A carriage that moved serves its own speed only."""
    carriage_speed = 0.0 if probe == "fixed" else speed
    return [
        wave
        for wave in calibrations
        if wave.speed is None or abs(wave.speed - carriage_speed) < 0.05 * abs(speed) + 0.02
    ]


def decide_probe(meetings: Sequence[Meeting], calibrations: Sequence[Calibration], speed: float) -> str:
    """Tell whether the calibrations' probe was "fixed" or "towed": the one way in which more of the series fits."""
    if not meetings or abs(meetings[0].along) < 1e-6:
        return "fixed"
    made = [wave for wave in calibrations if wave.wavemaker]
    if made:  # only a probe that stood still has a phase on the wavemaker
        return "fixed" if 2 * sum(wave.phase is not None for wave in made) >= len(made) else "towed"

    def fitting(probe: str, limit: float) -> int:
        usable = usable_at(speed, calibrations, probe)
        return sum(any(meeting.miss(wave, probe) < limit for wave in usable) for meeting in meetings)

    for limit in (PRECISION, MATCH):
        fixed, towed = fitting("fixed", limit), fitting("towed", limit)
        if fixed != towed:
            return "fixed" if fixed > towed else "towed"
        if fixed:
            raise BasinlabError(
                "the calibrations fit both as from a fixed probe and as from a towed one. Say which it was (--probe)."
            )
    return "fixed"
