"""One free decay, as found in a record."""

from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay.find.baseline import Baseline
from analysis.decay.find.peaks import Peaks


@dataclass(frozen=True, eq=False)
class FreeDecay:
    """The peaks of one decay about its baseline, and the time (s) up to which its samples are used.

    `ending` is "end", "noise" or "disturbed". `disturbed_at` and `knocks` are times (s) of upsets.
    A `doubtful` one would have been refused had the user not pointed at it.
    """

    peaks: Peaks
    baseline: Baseline
    end: float
    ending: str
    disturbed_at: float | None
    knocks: tuple[float, ...]
    built_up: bool
    doubtful: bool = False

    @property
    def start(self) -> float:
        return float(self.peaks.time[0])

    @property
    def amplitudes(self) -> Floats:
        return self.baseline.amplitudes(self.peaks)

    @property
    def energy(self) -> float:
        return float(np.nansum(self.amplitudes**2)) * self.peaks.half_period
