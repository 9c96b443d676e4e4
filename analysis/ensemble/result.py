"""The statistics of one channel over an ensemble."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.froude import Scaling
from analysis.ensemble.extremes import Extremes
from analysis.ensemble.intervals.moments import Moments
from analysis.ensemble.intervals.planning import Plan
from analysis.ensemble.sea import Parts, Sea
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
    extremes: Extremes | None
    parts: Parts
    kurtosis: float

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
    sea: Sea | None = None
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
    def most_probable_maximum(self) -> Estimate | None:
        """Of the amplitude about the mean, in the exposure: of crests or of troughs, whichever is larger."""
        return self.details.extremes.larger_side.maximum if self.details and self.details.extremes else None

    def _extremes_dict(self) -> dict[str, Any]:
        found = self.details.extremes if self.details else None
        kinds = {name: getattr(found, name).to_dict() if found else None for name in ("crests", "troughs", "heights")}
        return {
            "most_probable_maximum": estimate_dict(self.most_probable_maximum),
            "exposure": found and found.exposure,
            **kinds,
        }

    def at_full_scale(self, scaling: Scaling) -> dict[str, Any] | None:
        """None if its unit cannot be scaled."""
        if not self.unit or not self.details or (factor := scaling.factor(self.unit)) is None:
            return None
        sizes = {
            name: getattr(self, name) for name in ("mean", "std", "significant_amplitude", "most_probable_maximum")
        }
        sizes |= {
            "low_frequency": self.details.parts.low_frequency,
            "wave_frequency": self.details.parts.wave_frequency,
        }
        sizes |= {"hs": self.sea.hs} if self.sea else {}
        times = {"zero_crossing_period": self.zero_crossing_period, "peak_period": self.details.spectrum.peak_period}
        times |= {"exposure": self._extremes_dict()["exposure"]} | ({"tp": self.sea.tp} if self.sea else {})
        scaled = {name: estimate_dict(each and each.scaled(factor)) for name, each in sizes.items()}
        return scaled | {name: each and each * scaling.scale**0.5 for name, each in times.items()}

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
            **self._extremes_dict(),
            "parts": details.parts.to_dict() if details else None,
            "sea": self.sea.to_dict() if self.sea else None,
            "methods": {name: statistics_dict(statistics) for name, statistics in methods},
            "records": [run.to_dict() for run in self.runs],
            "plan": details.plan.to_dict() if details and details.plan else None,
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }
