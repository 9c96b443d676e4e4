"""A pool of repeated runs: their one damping law, the runs that disagree, and the checks of the series."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.core.units import quantity
from analysis.core.wording import count, listing
from analysis.decay.damping.equivalent import damping_at, usual_amplitude
from analysis.decay.damping.joint_fit import joint_law
from analysis.decay.damping.law import Law, ratio
from analysis.decay.damping.repeats import LeftOut, sort_out
from analysis.decay.result import Damped, DecayResult
from analysis.decay.settings import DecaySettings

DIFFERENT_DAMPING, DIFFERENT_PERIOD = 0.06, 0.02  # relative


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Pooled(Damped):
    """Runs that are `disagreeing` are pooled all the same. Those `left_out` are plainly no repeats, or have no law."""

    runs: tuple[DecayResult, ...]
    disagreeing: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    checks: tuple[Check, ...]

    def to_dict(self) -> dict[str, Any]:
        own = {
            "runs": [run.title for run in self.runs],
            "disagreeing": list(self.disagreeing),
            "left_out": [each.title for each in self.left_out],
            "equation": self.law.to_dict(),
        }
        return super().to_dict() | own | {"checks": [vars(check) for check in self.checks]}


def pool(results: Sequence[DecayResult], settings: DecaySettings, refused: Sequence[str] = ()) -> Pooled:
    """Raises BasinlabError unless two runs can be pooled. `refused` names runs of the series that gave no result."""
    unit = Counter(result.unit for result in results).most_common(1)[0][0] if results else ""
    sound = [run for run in results if run.method == "equation" and run.unit == unit]
    if len(sound) < 2:
        raise BasinlabError("pooling takes at least two runs in one unit, each with a sound equation fit.")
    runs, left_out, warnings = sort_out(sound)
    if len(runs) < 2:
        others = listing([f"{each.title} ({each.reason})" for each in left_out])
        raise BasinlabError(
            f"pooling takes at least two runs that repeat each other. Unlike {runs[0].title}: {others}."
        )
    left_out += [
        LeftOut(run.title, "it has no sound equation fit" if run.unit == unit else "it is in another unit")
        for run in results
        if run not in sound
    ]
    left_out += [LeftOut(title, "it gave no result") for title in refused]
    law = joint_law([run.equation for run in runs if run.equation], settings)
    measured = min(run.amplitude_range[0] for run in runs), max(run.amplitude_range[1] for run in runs)
    is_roll, particulars = all(run.is_roll for run in runs), runs[0].particulars
    amplitudes = settings.at or (usual_amplitude(measured, unit),)
    damping = tuple(
        damping_at(a, law.ratio(a), law, measured, unit, particulars if is_roll else None) for a in amplitudes
    )
    disagreeing = dict(_disagreements(runs, law))
    warnings += [f"{each.title} is left out of the pool: {each.reason}." for each in left_out]
    warnings += [*disagreeing.values(), *_cautions(runs)]
    warnings += [
        f"{quantity(each.amplitude, unit, 4)} is outside the measured amplitudes."
        for each in damping
        if each.extrapolated
    ]
    return Pooled(
        title=f"Pooled ({count(len(runs), 'run')})",
        unit=unit,
        is_roll=is_roll,
        period=law.period,
        damping_at=damping,
        amplitude_range=measured,
        law=law,
        scatter=float(np.sqrt(np.mean([run.scatter**2 for run in runs]))),
        settings=settings,
        particulars=particulars,
        assumptions=(
            f"The runs share one law, {law.description}: {listing([run.title for run in runs], 12)}.",
            "Each interval is the wider of that from within and from between the runs.",
        ),
        warnings=tuple(warnings),
        runs=tuple(runs),
        disagreeing=tuple(disagreeing),
        left_out=tuple(left_out),
        checks=_checks(runs),
    )


def _cautions(runs: list[DecayResult]) -> Iterator[str]:
    if len(runs) == 2:
        yield "Two runs say little about the scatter between runs, so the intervals are wide."
    if disturbed := [run.title for run in runs if run.disturbances]:
        yield f"Disturbed, which the intervals allow for: {listing(disturbed)}."


def _disagreements(runs: list[DecayResult], common: Law) -> Iterator[tuple[str, str]]:
    """Each run at the middle of its amplitudes, against the median run: a mean would be drawn to the odd one."""
    middles = [float(np.mean(run.amplitude_range)) for run in runs]
    own: list[Estimate] = [run.law.ratio(middle) for run, middle in zip(runs, middles, strict=True)]
    logs = np.log(
        [
            max(each.value, 1e-9) / max(ratio(common.values, a * common.to_si), 1e-9)
            for each, a in zip(own, middles, strict=True)
        ]
    )
    periods = np.log([run.period.value for run in runs])
    for index, run in enumerate(runs):
        others = np.delete(logs, index)
        centre = float(np.median(logs if len(runs) > 2 else others))
        scatter = 1.4826 * float(np.median(np.abs(others - np.median(others)))) if len(runs) > 3 else 0.0
        slower = periods[index] - np.median(periods if len(runs) > 2 else np.delete(periods, index))
        if abs(logs[index] - centre) > max(
            DIFFERENT_DAMPING, 2 * own[index].half_width / own[index].value, 4 * scatter
        ):
            yield (
                run.title,
                f"{run.title} disagrees with the rest: its damping is "
                f"{math.exp(logs[index] - centre):.2f} times theirs.",
            )
        elif abs(slower) > DIFFERENT_PERIOD:
            yield run.title, f"{run.title} disagrees with the rest: its period is {math.exp(slower):.3f} times theirs."


def _checks(runs: Sequence[DecayResult]) -> tuple[Check, ...]:
    """What ITTC 7.5-02-07-04.5 (2021) asks of a series. Passing them is no claim of conformance."""
    rates = [run.record.channel(run.channel).sample_rate for run in runs]
    checks = [
        Check("At least four runs", len(runs) >= 4, count(len(runs), "run")),
        Check("Sampled at 50 Hz or more", min(rates) > 49.9, f"{min(rates):.4g} Hz at the least"),
    ]
    if runs[0].unit == "deg":
        last = max(run.final_amplitude for run in runs)
        checks.append(
            Check("Recorded down to 0.5 deg", last < 0.5, f"one ends at {last:.2g} deg" if last >= 0.5 else "all runs")
        )
    return (*checks, Check("Pooled before the fit", True, "one fit to all samples"))
