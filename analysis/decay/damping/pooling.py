"""A pool of repeated runs: their damping, the runs that disagree, and the checks of the series."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.core.units import quantity
from analysis.core.wording import count, listing
from analysis.decay.damping.equivalent import DampingAt, damping_at, usual_amplitude
from analysis.decay.damping.law import Law
from analysis.decay.damping.pooled_damping import PooledDamping
from analysis.decay.damping.pooled_law import pooled_law
from analysis.decay.damping.repeats import LeftOut, disagreements, simulations_apart, sort_out
from analysis.decay.result import Damped, DecayResult
from analysis.decay.settings import DecaySettings


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Pooled(Damped):
    """Runs that are `disagreeing` are pooled all the same. Those `left_out` are plainly no repeats, or have no law."""

    runs: tuple[DecayResult, ...]
    damping: PooledDamping
    disagreeing: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    checks: tuple[Check, ...]

    def ratio(self, amplitude: float) -> Estimate:
        return self.damping.ratio(amplitude)

    def has_reached(self, amplitude: float) -> bool:
        return bool(self.damping.runs_at(amplitude))

    def to_dict(self) -> dict[str, Any]:
        own = {
            "runs": [run.title for run in self.runs],
            "disagreeing": list(self.disagreeing),
            "left_out": [each.title for each in self.left_out],
            "equation": self.law.to_dict(),
        }
        return super().to_dict() | own | {"checks": [vars(check) for check in self.checks]}


def pool(results: Sequence[DecayResult], settings: DecaySettings, refused: Sequence[str] = ()) -> Pooled:
    """Pool the runs that repeat each other. `refused` names runs of the series that gave no result.

    Raises BasinlabError unless two runs can be pooled.
    """
    unit = Counter(result.unit for result in results).most_common(1)[0][0] if results else ""
    sound = [run for run in results if run.is_sound and run.unit == unit]
    if len(sound) < 2:
        raise BasinlabError("pooling takes at least two runs in one unit, each with a sound equation fit.")
    simulations = simulations_apart(sound)
    runs, left_out, warnings = sort_out([run for run in sound if run not in simulations])
    if len(runs) < 2:
        others = listing([f"{each.title} ({each.reason})" for each in left_out])
        raise BasinlabError(
            f"pooling takes at least two runs that repeat each other. Unlike {runs[0].title}: {others}."
        )
    for run in results:
        if run not in sound:
            reason = "it has no sound equation fit" if run.unit == unit else "it is in another unit"
            left_out.append(LeftOut(run.title, reason))
    # A run that gave no result has said so itself, and a simulation is not expected in the pool.
    warnings += [f"{each.title} is left out of the pool: {each.reason}." for each in left_out]
    left_out += [LeftOut(title, "it gave no result") for title in refused]
    left_out += [LeftOut(run.title, "it is a simulation among experiments", can_return=True) for run in simulations]

    damping = PooledDamping(tuple(runs), settings.confidence)
    law = pooled_law(damping, settings)
    is_roll, particulars = all(run.is_roll for run in runs), runs[0].particulars
    reported = []
    for amplitude in settings.at or (_usual_amplitude(runs),):
        ratio, for_b44 = damping.ratio(amplitude), particulars if is_roll else None
        at_amplitude = damping_at(amplitude, ratio, law, damping.amplitude_range, unit, for_b44)
        reported.append(replace(at_amplitude, extrapolated=not damping.runs_at(amplitude)))
    disagreeing = disagreements(runs)
    warnings += [*disagreeing.values(), *_cautions(damping, reported)]
    return Pooled(
        title=f"Pooled ({count(len(runs), 'run')})",
        unit=unit,
        is_roll=is_roll,
        period=damping.period,
        damping_at=tuple(reported),
        amplitude_range=damping.amplitude_range,
        law=law,
        scatter=float(np.sqrt(np.mean([run.scatter**2 for run in runs]))),
        settings=settings,
        particulars=particulars,
        assumptions=tuple(_assumptions(runs, simulations, law)),
        warnings=tuple(warnings),
        runs=tuple(runs),
        damping=damping,
        disagreeing=tuple(disagreeing),
        left_out=tuple(left_out),
        checks=_checks(runs),
    )


def _usual_amplitude(runs: Sequence[DecayResult]) -> float:
    """Choose the amplitude at which most runs give their own damping, or else one that most of them reached."""
    amplitude, times = Counter(run.damping_at[0].amplitude for run in runs).most_common(1)[0]
    if 2 * times > len(runs):
        return amplitude
    low, high = np.median([run.amplitude_range for run in runs], axis=0)
    return usual_amplitude((float(low), float(high)), runs[0].unit)


def _assumptions(runs: Sequence[DecayResult], simulations: Sequence[DecayResult], law: Law) -> Iterator[str]:
    yield f"The pool is the geometric mean of {listing([run.title for run in runs], 12)}."
    yield "At each amplitude, only the runs that reached it count."
    yield "Each interval is the wider of that from within and from between the runs."
    if len(runs) == 2:
        yield "Two runs say little about the scatter between runs, so the intervals are wide."
    yield f"The coefficients are those of the law that comes nearest to the pooled damping: {law.description}."
    if disturbed := [run.title for run in runs if run.disturbances]:
        yield f"The intervals allow for the disturbances in {listing(disturbed)}."
    if simulations:
        titles = listing([run.title for run in simulations])
        yield f"Simulations are compared with the pool, and are no part of it: {titles}."


def _cautions(damping: PooledDamping, reported: Sequence[DampingAt]) -> Iterator[str]:
    unit = damping.runs[0].unit
    for each in reported:
        amplitude = quantity(each.amplitude, unit, 4)
        if each.extrapolated:
            yield f"{amplitude} is outside the measured amplitudes of every run, so its damping is an extrapolation."


def _checks(runs: Sequence[DecayResult]) -> tuple[Check, ...]:
    """What ITTC 7.5-02-07-04.5 (2021) asks of a series. Passing them is no claim of conformance."""
    rates = [run.record.channel(run.channel).sample_rate for run in runs]
    checks = [
        Check("At least four runs", len(runs) >= 4, count(len(runs), "run")),
        Check("Sampled at 50 Hz or more", min(rates) > 49.9, f"{min(rates):.4g} Hz at the least"),
    ]
    if runs[0].unit == "deg":
        last = float(max(run.final_amplitude for run in runs))
        checks.append(
            Check("Recorded down to 0.5 deg", last < 0.5, f"one ends at {last:.2g} deg" if last >= 0.5 else "all runs")
        )
    return (*checks, Check("Pooled before the fit", True, "one law fitted to the pooled damping"))
