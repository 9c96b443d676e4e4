"""A simulated decay against the experiment that it reproduces (Aram and Park, figures 3 and 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.decay.damping.equivalent import usual_amplitude
from analysis.decay.damping.pooling import Pooled, pool
from analysis.decay.damping.repeats import has_other_period, is_other_condition
from analysis.decay.result import DecayResult

UNRELATED = 1.5  # a period that differs by this factor is another motion, or at another scale


@dataclass(frozen=True, eq=False)
class Difference:
    """Simulation less experiment. The experiment is a pool if it was repeated."""

    simulation: DecayResult
    experiment: DecayResult | Pooled

    @property
    def amplitude_range(self) -> tuple[float, float]:
        """That both cover; it runs backwards if they share none."""
        lows, highs = zip(self.simulation.amplitude_range, self.experiment.amplitude_range, strict=True)
        return max(lows), min(highs)

    @property
    def amplitudes(self) -> tuple[float, ...]:
        low, high = sorted(self.amplitude_range)
        return self.simulation.settings.at or (usual_amplitude((low, high), self.simulation.unit),)

    @property
    def period(self) -> Estimate:
        """In s."""
        return _less(self.simulation.period, self.experiment.period)

    def ratio(self, amplitude: float) -> Estimate:
        return _less(self.simulation.ratio(amplitude), self.experiment.ratio(amplitude))

    def is_extrapolated(self, amplitude: float) -> bool:
        return not (self.simulation.has_reached(amplitude) and self.experiment.has_reached(amplitude))

    def to_dict(self) -> dict[str, Any]:
        runs = self.experiment.runs if isinstance(self.experiment, Pooled) else (self.experiment,)
        return {
            "simulation": self.simulation.title,
            "experiment": [run.title for run in runs],
            "period": self.period.to_dict(),
            "damping_at": [
                {"amplitude": each, "ratio": self.ratio(each).to_dict(), "extrapolated": self.is_extrapolated(each)}
                for each in self.amplitudes
            ],
        }


def _less(first: Estimate, second: Estimate) -> Estimate:
    """Subtract two independent estimates, whose intervals may be lopsided."""
    difference = first.value - second.value
    below = math.hypot(first.value - first.low, second.high - second.value)
    above = math.hypot(first.high - first.value, second.value - second.low)
    return Estimate(difference, difference - below, difference + above)


def differences(results: Sequence[DecayResult]) -> list[Difference]:
    """Each simulation against the experiments at its speed and loading; against the nearest in period, if they vary."""
    found, pools = [], dict[tuple[DecayResult, ...], DecayResult | Pooled]()
    for simulation in (run for run in results if run.is_simulation):

        def distance(run: DecayResult, simulation: DecayResult = simulation) -> float:
            return abs(math.log(run.period.value / simulation.period.value))

        alike = [
            run
            for run in results
            if not run.is_simulation and run.unit == simulation.unit and not is_other_condition(run, simulation)
        ]
        if alike and distance(nearest := min(alike, key=distance)) < math.log(UNRELATED):
            repeats = tuple(r for r in alike if not has_other_period(r, nearest) and not is_other_condition(r, nearest))
            pools[repeats] = pools.get(repeats) or _together(repeats, nearest)
            found.append(Difference(simulation, pools[repeats]))
    return found


def _together(repeats: Sequence[DecayResult], nearest: DecayResult) -> DecayResult | Pooled:
    try:
        return pool(repeats, nearest.settings)
    except BasinlabError:
        return nearest
