"""The statistics of one channel over an ensemble."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.ensemble.moments import Moments
from analysis.ensemble.planning import Plan
from analysis.ensemble.settings import EnsembleSettings
from analysis.ensemble.spectrum import Spectrum
from analysis.ensemble.statistics import Statistics, statistics_dict


@dataclass(frozen=True, eq=False)
class Samples:
    """One run's evenly spaced values from time `start` (s) on, with NaN in its gaps."""

    source: str
    values: Floats
    start: float = 0.0


@dataclass(frozen=True)
class RunResult:
    """Times are in s. `suggested` is a window without the run's transients, with None at an end that needs no cut."""

    source: str
    window: tuple[float, float]
    duration: float
    segments: int
    oscillations: int
    extremes: tuple[float, float]
    statistics: Statistics
    suggested: tuple[float | None, float | None]

    def to_dict(self) -> dict[str, Any]:
        return {
            "source": self.source,
            **statistics_dict(self.statistics),
            "window": list(self.window),
            "duration": self.duration,
            "segments": self.segments,
            "oscillations": self.oscillations,
            "minimum": self.extremes[0],
            "maximum": self.extremes[1],
            "suggested_window": list(self.suggested) if self.suggested != (None, None) else None,
        }


@dataclass(frozen=True, eq=False)
class Details:
    """What lies behind the statistics. `cut_offs` (s) are by method; `dt` is the time step in s.

    `widths` pairs trial cut-offs (s) with the half-width that each gives the standard deviation, as a fraction of it.
    """

    dt: float
    moments: Moments
    methods: dict[str, Statistics]
    cut_offs: dict[str, float]
    longest_cut_off: float
    widths: tuple[Floats, Floats]
    spectrum: Spectrum
    plan: Plan | None

    def autocorrelations(self, reach: float) -> tuple[Floats, Floats, Floats]:
        """Lags up to `reach` (s), and the autocovariances of the process and its squares over their values at zero."""
        count = min(int(reach / self.dt) + 2, len(self.moments.process))
        process, squares = (
            each[:count] / (each[0] or 1) for each in (self.moments.process, self.moments.centred_squares)
        )
        return np.arange(count, dtype=np.float64) * self.dt, process, squares


@dataclass(frozen=True, eq=False, kw_only=True)
class EnsembleResult:
    """Everything is in `unit`. With nothing to analyse there are no `details`, and every statistic is None.

    `problems` are the warnings about input that could not be used.
    """

    name: str
    unit: str
    settings: EnsembleSettings
    runs: tuple[RunResult, ...] = ()
    details: Details | None = None
    problems: tuple[str, ...] = ()
    findings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.problems + self.findings

    @property
    def statistics(self) -> Statistics | None:
        """By the chosen method."""
        return self.details.methods[self.settings.method] if self.details else None

    @property
    def mean(self) -> Estimate | None:
        return self.statistics.mean if self.statistics else None

    @property
    def variance(self) -> Estimate | None:
        return self.statistics.variance if self.statistics else None

    @property
    def std(self) -> Estimate | None:
        return self.statistics.std if self.statistics else None

    @property
    def significant_amplitude(self) -> Estimate | None:
        return self.statistics.significant_amplitude if self.statistics else None

    @property
    def duration(self) -> float:
        """Of all runs together, in s."""
        return sum(run.duration for run in self.runs)

    @property
    def oscillations(self) -> int:
        return sum(run.oscillations for run in self.runs)

    @property
    def zero_crossing_period(self) -> float | None:
        return self.duration / self.oscillations if self.oscillations else None

    @property
    def extremes(self) -> tuple[float, float] | tuple[None, None]:
        if not self.runs:
            return None, None
        return min(run.extremes[0] for run in self.runs), max(run.extremes[1] for run in self.runs)

    def to_dict(self) -> dict[str, Any]:
        """One entry of "channels" in the JSON of `basinlab ensemble`."""
        details = self.details
        methods = details.methods.items() if details else ()
        return {
            "name": self.name,
            "unit": self.unit or None,
            "method": self.settings.method,
            **statistics_dict(self.statistics),
            "cut_off": details.cut_offs.get(self.settings.method) if details else None,
            "duration": self.duration,
            "oscillations": self.oscillations,
            "minimum": self.extremes[0],
            "maximum": self.extremes[1],
            "m0": details.spectrum.m0 if details else None,
            "peak_period": details.spectrum.peak_period if details else None,
            "zero_crossing_period": self.zero_crossing_period,
            "methods": {name: statistics_dict(statistics) for name, statistics in methods},
            "records": [run.to_dict() for run in self.runs],
            "plan": details.plan.to_dict() if details and details.plan else None,
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }
