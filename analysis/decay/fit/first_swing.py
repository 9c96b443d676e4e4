"""Whether the cycle that begins at the release follows the law of the rest.

A body that is released from rest has not yet made waves, so it loses less energy at first. The test reads the peaks
alone, so it is the same whether or not the record shows a hold.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.decay.damping.equivalent import ratio_of_critical
from analysis.decay.find.baseline import find_baseline
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.peaks import steady_errors

PEAKS_IN_CYCLE = 2
FEWEST_LATER = 3  # cycles, each starting at a peak of its own, to tell the law of the rest
MOST_LATER = 12  # cycles further on say little of the damping at the release
LEAST_DEPARTURE = 0.08  # relative: a first cycle that is nearer to the rest moves a fit by about 1 % at most
BEYOND_CHANCE = 4.0  # standard errors


@dataclass(frozen=True)
class FirstSwing:
    """A first cycle that does not follow the rest. It lasts until `end` (s).

    Its damping `ratio` is a fraction of critical, and the law of the rest would give it the `expected` one.
    """

    end: float
    ratio: float
    expected: float


def departing_first_swing(decay: FreeDecay) -> FirstSwing | None:
    """Return the first cycle if it departs from the rest, and the decay is long enough to do without it."""
    peaks = decay.peaks[: MOST_LATER + 2 * PEAKS_IN_CYCLE]
    if len(peaks) < FEWEST_LATER + 2 * PEAKS_IN_CYCLE or not peaks.found[: PEAKS_IN_CYCLE + 1].all():
        return None
    # The height of a swing, from peak to peak, needs no mean level.
    heights = np.abs(np.diff(peaks.value - decay.drift(peaks.time)))
    amplitudes = (heights[:-1] + heights[1:]) / (heights[0] + heights[1])
    decrements = np.log(heights[:-1] / heights[1:]) / math.pi
    later = PEAKS_IN_CYCLE + np.flatnonzero(np.isfinite(decrements[PEAKS_IN_CYCLE:]))
    if len(later) < FEWEST_LATER:
        return None
    expected, scatter = _law_at_release(amplitudes[later], decrements[later])
    # An extrapolation from smaller swings is unsure, so the very next cycle must lose more than the first too.
    expected = min(expected, float(decrements[later[0]]))
    errors = np.maximum(np.nan_to_num(peaks.error), np.median(steady_errors(peaks)))
    noise = math.hypot(_noise(heights, errors, 0), _noise(heights, errors, int(later[0])))
    chance = max(noise, scatter / float(amplitudes[later[0]]))
    if expected - decrements[0] < max(LEAST_DEPARTURE * expected, BEYOND_CHANCE * chance):
        return None
    end = float(peaks.time[PEAKS_IN_CYCLE])
    return FirstSwing(end, ratio_of_critical(float(decrements[0])), ratio_of_critical(expected))


def _noise(heights: Floats, errors: Floats, cycle: int) -> float:
    """Return the standard error that its first and last peak give a cycle's decrement. The middle one cancels."""
    return math.hypot(errors[cycle] / heights[cycle], errors[cycle + 2] / heights[cycle + 1]) / math.pi


def _law_at_release(amplitudes: Floats, decrements: Floats) -> tuple[float, float]:
    """Fit linear and quadratic damping and friction to later cycles, at `amplitudes` over that of the first cycle.

    Returns the decrement that they give the first cycle, and the scatter that a cycle of its size has about them.
    """
    terms = np.column_stack([np.ones(len(amplitudes)), amplitudes, 1 / amplitudes])
    # The noise of a decrement goes as 1 / amplitude.
    coefficients, misfit = scipy.optimize.nnls(terms * amplitudes[:, None], decrements * amplitudes)
    freedom = max(len(amplitudes) - int(np.count_nonzero(coefficients)), 1)
    return float(coefficients.sum()), float(misfit) / math.sqrt(freedom)


def after_first_swing(decay: FreeDecay) -> FreeDecay:
    """Return the decay from the peak that ends its first cycle, about a mean level of its own."""
    peaks = decay.peaks[PEAKS_IN_CYCLE:]
    return replace(decay, peaks=peaks, baseline=find_baseline(decay.stretch, peaks), start=float(peaks.time[0]))
