"""The damping of several repeats against amplitude, from the damping that each of them reports.

Logarithms are averaged, so the pool and its interval are positive and the pool lies among its runs.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.decay.damping.equivalent import is_measured
from analysis.decay.result import DecayResult
from analysis.stats.quantiles import student

USUAL_SCATTER = 0.1  # relative half-width between repeats: runs that are more precise than this weigh about alike
WIDEST = math.log(10)  # half-width in the logarithm: an interval that reaches further says nothing more
GRID_POINTS = 25


@dataclass(frozen=True, eq=False)
class LogMean:
    """The weighted mean of the logarithms of some runs' estimates. The arrays have an entry for each run.

    The `weights` add up to one. The `half_widths` are the runs' own, over their values.
    """

    logs: Floats
    half_widths: Floats
    weights: Floats

    @classmethod
    def of(cls, estimates: Sequence[Estimate]) -> "LogMean":
        """The estimates must be positive."""
        values = np.array([each.value for each in estimates])
        half_widths = np.array([each.half_width for each in estimates]) / values
        weights = 1 / (half_widths**2 + USUAL_SCATTER**2)
        return cls(np.log(values), half_widths, weights / weights.sum())

    @property
    def mean(self) -> float:
        return float(self.weights @ self.logs)

    @property
    def variance(self) -> float:
        """The variance of the logarithm between runs. It takes two of them."""
        return float(self.weights @ (self.logs - self.mean) ** 2) / max(1 - float(self.weights @ self.weights), 1e-9)

    def estimate(self, within: float, variance: float, freedom: int, confidence: float) -> Estimate:
        """Return the mean, with the wider of two intervals.

        One has the relative half-width from `within` the runs. The other is Student's, for this `variance` between
        runs and its degrees of `freedom`.
        """
        between = student(confidence, max(freedom, 1)) * math.sqrt(variance * float(self.weights @ self.weights))
        return Estimate.around(self.mean, min(max(within, between), WIDEST)).map(math.exp)


@dataclass(frozen=True, eq=False)
class PooledDamping:
    """The damping of these `runs`, with intervals of this `confidence`. Amplitudes are in the runs' unit."""

    runs: tuple[DecayResult, ...]
    confidence: float

    @cached_property
    def amplitude_range(self) -> tuple[float, float]:
        lows, highs = zip(*(run.amplitude_range for run in self.runs), strict=True)
        return min(lows), max(highs)

    @cached_property
    def grid(self) -> dict[float, tuple[list[DecayResult], LogMean]]:
        """The runs and their mean at amplitudes that are spread over all that they reached."""
        amplitudes = np.linspace(*self.amplitude_range, GRID_POINTS).tolist()
        amplitudes += [float(np.mean(run.amplitude_range)) for run in self.runs[:GRID_POINTS]]
        means = {each: _mean_at(self.runs_at(each), each) for each in sorted(amplitudes)}
        return {amplitude: mean for amplitude, mean in means.items() if mean is not None}

    def runs_at(self, amplitude: float) -> list[DecayResult]:
        """List the runs that reached this amplitude."""
        return [run for run in self.runs if is_measured(amplitude, run.amplitude_range)]

    def ratio(self, amplitude: float) -> Estimate:
        """Return the damping ratio of the runs that reached this amplitude, or else of all, extrapolated.

        It is zero, with no interval, if none of them gives positive damping there.
        """
        at_amplitude = _mean_at(self.runs_at(amplitude) or self.runs, amplitude)
        if at_amplitude is None:
            return Estimate(0.0, math.nan, math.nan)
        runs, mean = at_amplitude
        # Noise averages out over the runs. An echo, or a term that their laws lack, is the same in each.
        shares = mean.weights * mean.half_widths
        is_systematic = np.array([run.has_systematic_error for run in runs])
        within = math.hypot(float(shares[is_systematic].sum()), float(np.linalg.norm(shares[~is_systematic])))
        variance, freedom = self._usual_variance
        if len(runs) > 1:
            # The curves of a few runs cross here and there by chance, which says nothing of how well they repeat.
            variance, freedom = max(mean.variance, variance), len(runs) - 1
        return mean.estimate(within, variance, freedom, self.confidence)

    @cached_property
    def _usual_variance(self) -> tuple[float, int]:
        """The median variance between runs over the amplitudes that they share, and its degrees of freedom."""
        shared = [mean for runs, mean in self.grid.values() if len(runs) > 1]
        if not shared:
            return 0.0, 1
        variance = float(np.median([mean.variance for mean in shared]))
        return variance, int(np.median([len(mean.logs) for mean in shared])) - 1

    @property
    def period(self) -> Estimate:
        """The mean of the periods that the runs report, in s."""
        mean = LogMean.of([run.period for run in self.runs])
        within = float(np.linalg.norm(mean.weights * mean.half_widths))
        return mean.estimate(within, mean.variance, len(self.runs) - 1, self.confidence)


def _mean_at(runs: Sequence[DecayResult], amplitude: float) -> tuple[list[DecayResult], LogMean] | None:
    """Return the runs that give positive damping at this amplitude, and their mean. None if there are none."""
    ratios = {run: run.ratio(amplitude) for run in runs}
    positive = {run: ratio for run, ratio in ratios.items() if ratio.value > 0}
    if not positive:
        return None
    return list(positive), LogMean.of(list(positive.values()))
