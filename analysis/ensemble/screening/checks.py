"""What an engineer should know before quoting ensemble statistics."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.core.units import quantity
from analysis.core.wording import count, listing
from analysis.ensemble.intervals.blocks import Blocks
from analysis.ensemble.result import Details, EnsembleResult, RunResult
from analysis.ensemble.ripple import Ripple
from analysis.ensemble.screening.agreement import FALSE_ALARM, Within, log_variances, odd_ones
from analysis.ensemble.screening.duplicates import Twins
from analysis.stats.regression import fit_polynomial

FEWEST_OSCILLATIONS = 50
DRIFT_PARTS = 12
NOTABLE_DRIFT = 0.3  # standard deviations, from end to end
NOTABLE_GROWTH = 1.5  # ratio of amplitudes, from end to end
SLOW_SHARE, SLOW_CYCLES = 0.1, 150
HEAVY_TAILS = 5.5  # steep waves reach 4 to 5, and their intervals still hold
GROUP, INTERMITTENT = 20, 0.7  # cycles; and the scatter of their variances, which is about 0.4 at a damping of 5 %
MOST_TOLD = 5  # warnings of one kind


def first_few(warnings: Iterator[str], kind: str) -> Iterator[str]:
    found = list(warnings)
    yield from found[:MOST_TOLD]
    if len(found) > MOST_TOLD:
        yield f"There are {len(found) - MOST_TOLD} more warnings of {kind}."


def amount(result: EnsembleResult, details: Details) -> Iterator[str]:
    if result.oscillations < FEWEST_OSCILLATIONS:
        yield (
            f"Too few oscillations: {result.oscillations} in all. Below about {FEWEST_OSCILLATIONS} the intervals are "
            "themselves rough. Add runs."
        )
    elif result.settings.cut_off is None and details.cut_offs["auto"] >= details.longest_cut_off:
        yield (
            "The correlation does not die out within the records, as with drift, a transient, regular waves or very "
            "light damping. The intervals may be too narrow."
        )


def rippled(ripple: Ripple | None, period: float, unit: str) -> Iterator[str]:
    """`period` (s) is between all crossings, the ripple's too."""
    if ripple:
        yield (
            f"A faster signal rides on the motion, as would hum or vibration: {quantity(ripple.std, unit, 2)} in "
            f"standard deviation, near {ripple.omega / (2 * math.pi):.3g} Hz. Its crossings, which would make the "
            f"zero-crossing period {period:.3g} s, are not counted. If it is not real, filter it out (--low-pass)."
        )


def slow_or_rare(details: Details, blocks: Sequence[Blocks], cycle: float) -> Iterator[str]:
    """Where the variance rests on few events, records that lack them understate both it and its interval."""
    slow = details.parts
    if slow.slow_share > SLOW_SHARE and slow.slow_cycles < SLOW_CYCLES:
        yield (
            f"Slow drift, below {slow.split:.2g} rad/s, holds {slow.slow_share:.0%} of the variance in only about "
            f"{slow.slow_cycles:.0f} cycles. The intervals may be too narrow: see the low-frequency and "
            "wave-frequency parts."
        )
    groups = np.concatenate([each.merged(int(each.count / cycle / GROUP))[2] for each in blocks])
    if len(groups) >= 5 and np.std(groups) > INTERMITTENT * np.mean(groups):
        yield (
            "The motion comes in long bursts, as does parametric roll, or it is very lightly damped. The "
            "records hold few of them, so the intervals may be too narrow."
        )
    if details.kurtosis > HEAVY_TAILS:
        yield (
            "Rare large peaks, as of slamming or parametric roll, weigh heavily: the kurtosis is "
            f"{details.kurtosis:.1f}, where a normal process has 3. The intervals may be too narrow, and the most "
            "probable maximum far too low."
        )


def method(result: EnsembleResult, details: Details, own_cut_off: float) -> Iterator[str]:
    """`own_cut_off` (s) is what the data suggest."""
    settings, used = result.settings, details.cut_offs
    if settings.method == "sqrt-n" and used["sqrt-n"] < own_cut_off:
        yield (
            f"sqrt-n cuts the correlation off at {used['sqrt-n']:.3g} s, but it lasts about {own_cut_off:.3g} s. Its "
            "interval of the variance is too narrow: use auto."
        )
    if settings.method == "between-records" and 1 < len(result.runs) < 20:
        yield (
            f"With only {count(len(result.runs), 'run')}, between-records intervals are too narrow on "
            "average: use auto."
        )
    if settings.cut_off is None:
        return
    if settings.method != "auto":
        yield f"The set cut-off applies to auto only; {settings.method} is as published."
    elif used["auto"] < 0.5 * own_cut_off:
        yield (
            f"The set cut-off is far below the {own_cut_off:.3g} s that the data suggest, so intervals "
            "may be too narrow."
        )
    elif settings.cut_off > details.longest_cut_off * 1.001:
        yield f"A cut-off of {settings.cut_off:g} s is too long for these records; {used['auto']:.4g} s was used."


def transients(runs: Sequence[RunResult]) -> Iterator[str]:
    for run in runs:
        start, end = run.suggested
        if edges := [f"{word} {time:.1f} s" for word, time in (("before", start), ("after", end)) if time is not None]:
            yield (
                f"{run.source} has a transient {listing(edges)}, which is still in the statistics. Use the suggested "
                "window (--trim), or set one."
            )


def drift(runs: Sequence[RunResult], blocks: Sequence[Blocks], unit: str) -> Iterator[str]:
    """A trend over a dozen parts of a run, that is both beyond chance and large enough to matter."""
    certainty = 1 - FALSE_ALARM / len(runs)
    for run, summary in zip(runs, blocks, strict=True):
        middles, means, squares = summary.merged(DRIFT_PARTS)
        if len(middles) < 8 or summary.count < 4 * DRIFT_PARTS or run.suggested != (None, None):
            continue
        progress = middles / summary.length
        rise = fit_polynomial(progress, means, 1).coefficient(1, certainty)
        if not rise.holds(0) and abs(rise.value) > NOTABLE_DRIFT * math.sqrt(summary.mean_square):
            yield (
                f"{run.source} drifts by {quantity(rise.value, unit, 2)} from end to end, which counts as variance. "
                "If it is the sensor, detrend the record."
            )
        elif run.oscillations >= 8 * DRIFT_PARTS and (squares > means**2).all():
            growth = fit_polynomial(progress, np.log(squares - means**2) / 2, 1).coefficient(1, certainty)
            if not growth.holds(0) and abs(growth.value) > math.log(NOTABLE_GROWTH):
                yield (
                    f"The amplitude of {run.source} drifts, by a factor of {math.exp(growth.value):.2g}: "
                    "it is not steady."
                )


def disagreement(result: EnsembleResult, details: Details, within: Within) -> Iterator[str]:
    moments, runs = details.moments, result.runs
    rest = "the other" if len(runs) == 2 else "the rest"
    for index, departure in odd_ones(log_variances(moments), moments.counts, within.log_variance):
        if abs(departure) > 0.02:
            yield (
                f"{runs[index].source} disagrees with {rest}: its standard deviation is {math.exp(departure / 2):.2f} "
                "times theirs. Check that it is the same condition."
            )
    for index, departure in odd_ones(moments.means, moments.counts, within.mean):
        if abs(departure) > 0.1 * math.sqrt(moments.variance):
            yield (
                f"{runs[index].source} disagrees with {rest}: its mean is off by "
                f"{quantity(departure, result.unit, 2)}, "
                "which counts as variance. Check its zero."
            )


def dependence(runs: Sequence[RunResult], twins: Sequence[Twins], dt: float) -> Iterator[str]:
    for pair in twins:
        shift = f" at a shift of {pair.shift * dt:.3g} s" if pair.shift else ""
        what = "duplicates" if pair.correlation > 0.9995 else f"strongly correlated (r = {pair.correlation:.2f})"
        yield (
            f"{runs[pair.first].source} and {runs[pair.second].source} are {what}{shift}. They are not independent, so "
            "the intervals are too narrow: leave one out."
        )
