"""Which runs repeat each other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import robust_std
from analysis.core.estimate import Estimate
from analysis.core.units import quantity
from analysis.core.wording import listing
from analysis.decay.result import DecayResult

OTHER_PERIOD = 0.08  # relative: it takes 16 % in GM or inertia, so the model was not the same
OTHER_DAMPING = 1.7  # as a factor; repeats in a tank differ by a tenth or so
DIFFERENT_DAMPING = 0.08  # relative: a pooled run that is further from the rest is pointed out
DIFFERENT_PERIOD = 0.02  # the same for the period
BEYOND_SCATTER = 4.0  # robust standard deviations of the other runs
SPEED_SHARE, SPEED_STEP = 0.05, 0.02  # of the speed, and in m/s: what a carriage or an autopilot may miss it by
_STILL_POOLED = "It is pooled, and widens the interval. Check that it was a repeat."


@dataclass(frozen=True)
class LeftOut:
    """A run that is not in a pool, and why. One that `can_return` is pooled if the user insists."""

    title: str
    reason: str
    can_return: bool = False


def have_other_speeds(first: float | None, second: float | None) -> bool:
    """A speed (m/s) that is not known is like any."""
    if first is None or second is None:
        return False
    return abs(first - second) > SPEED_SHARE * max(abs(first), abs(second)) + SPEED_STEP


def _have_other_loadings(run: DecayResult, other: DecayResult) -> bool:
    return bool(run.loading and other.loading and run.loading.casefold() != other.loading.casefold())


def is_other_condition(run: DecayResult, other: DecayResult) -> bool:
    return have_other_speeds(run.speed, other.speed) or _have_other_loadings(run, other)


def has_other_period(run: DecayResult, other: DecayResult) -> bool:
    allowed = OTHER_PERIOD + math.hypot(*(each.period.half_width / each.period.value for each in (run, other)))
    return abs(math.log(run.period.value / other.period.value)) > min(allowed, 3 * OTHER_PERIOD)


def difference(run: DecayResult, other: DecayResult) -> str:
    """What makes a run plainly no repeat of another; empty if nothing does."""
    if has_other_period(run, other):
        return f"its period is {run.period.value:.3g} s, not {other.period.value:.3g} s"
    if have_other_speeds(run.speed, other.speed):
        return f"its speed is {run.speed:.3g} m/s, not {other.speed:.3g} m/s"
    if _have_other_loadings(run, other):
        return f"its loading is {run.loading}, not {other.loading}"
    if run.is_simulation != other.is_simulation:
        return "it is a simulation among experiments" if run.is_simulation else "it is an experiment among simulations"
    lows, highs = zip(run.amplitude_range, other.amplitude_range, strict=True)
    if max(lows) < min(highs):
        amplitude = (max(lows) + min(highs)) / 2
        ours, theirs = run.ratio(amplitude), other.ratio(amplitude)
        if ours.low > OTHER_DAMPING * theirs.high or theirs.low > OTHER_DAMPING * ours.high:
            at = quantity(amplitude, run.unit, 2)
            return f"its damping ratio at {at} is {ours.value:.2g}, not {theirs.value:.2g}"
    return ""


def simulations_apart(runs: Sequence[DecayResult]) -> list[DecayResult]:
    """List the simulations that stay out of a pool of experiments, however many they are."""
    if sum(not run.is_simulation for run in runs) < 2:
        return []
    return [run for run in runs if run.is_simulation and not run.settings.keep_in_pool]


def sort_out(runs: Sequence[DecayResult]) -> tuple[list[DecayResult], list[LeftOut], list[str]]:
    """The runs to pool, those to leave out, and warnings about unlike ones that are pooled all the same.

    The run that most others repeat is the pattern. If they are no majority, nothing says which runs were meant, so
    only those with another period go: one law cannot describe them at all.
    """
    alike = [sum(not difference(each, run) for each in runs) for run in runs]
    pattern = runs[alike.index(max(alike))]
    has_majority = 2 * max(alike) > len(runs)
    kept, left_out, unlike = [], [], []
    for run in runs:
        reason = difference(run, pattern)
        if reason and not run.settings.keep_in_pool and (has_majority or has_other_period(run, pattern)):
            left_out.append(LeftOut(run.title, reason, can_return=True))
        else:
            kept.append(run)
            unlike += [f"{run.title} ({reason})"] * bool(reason)
    warning = f"Pooled, but no repeat of {pattern.title}: {listing(unlike)}. The pooled law describes none of them."
    return kept, left_out, [warning] * bool(unlike)


def disagreements(runs: Sequence[DecayResult]) -> dict[str, str]:
    """Find the pooled runs that stand apart, and say how, by their titles.

    A run is judged by the figures that it reports, against the median of the others: a mean would follow the odd one.
    """
    sentences = {}
    for run in runs:
        others = [other for other in runs if other is not run]
        amplitude = run.damping_at[0].amplitude
        if not run.has_reached(amplitude):
            amplitude = float(f"{np.mean(run.amplitude_range):.2g}")
        ratio = run.ratio(amplitude)
        ratios = [other.ratio(amplitude) for other in others if other.has_reached(amplitude)]
        usual_ratio = _usual_if_apart(ratio, ratios, DIFFERENT_DAMPING)
        usual_period = _usual_if_apart(run.period, [other.period for other in others], DIFFERENT_PERIOD)
        if usual_ratio:
            sentences[run.title] = (
                f"{run.title} disagrees with the rest: its damping is {ratio.value / usual_ratio:.2f} times theirs "
                f"({ratio.value:.3g} against {usual_ratio:.3g} at {quantity(amplitude, run.unit, 4)}). {_STILL_POOLED}"
            )
        elif usual_period:
            sentences[run.title] = (
                f"{run.title} disagrees with the rest: its period is {run.period.value / usual_period:.2f} times "
                f"theirs ({run.period.value:.3g} s against {usual_period:.3g} s). {_STILL_POOLED}"
            )
    return sentences


def _usual_if_apart(own: Estimate, others: Sequence[Estimate], least: float) -> float | None:
    """Return the median of the `others` if a run's `own` estimate stands apart from it, by at least this share."""
    positive = [each for each in others if each.value > 0]
    if not positive or own.value <= 0:
        return None
    values = np.array([each.value for each in positive])
    usual = float(np.median(values))
    half_width = math.hypot(own.half_width / own.value, np.median([each.half_width / each.value for each in positive]))
    scatter = robust_std(np.log(values / usual)) if len(values) > 2 else 0.0
    distance = abs(math.log(own.value / usual))
    if len(values) == 2:
        # The median of two is drawn halfway to an odd one, so the run must stand apart from both.
        distance = float(np.abs(np.log(own.value / values)).min())
    return usual if distance > max(least, half_width, BEYOND_SCATTER * scatter) else None
