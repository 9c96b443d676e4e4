"""Telling a corrupt clock whose step keeps growing from the clock of an adaptive solver.

Both steps may grow a thousandfold. The channels tell them apart: a model or a wave keeps its period, so its cycles
take equal times on a true clock, and equal numbers of rows if the rows were sampled evenly.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from analysis.core.arrays import Floats, Ints, median, quantile

PARTS = 8  # the step is followed through this many parts of the record
LEAST_GROWTH = 4.0  # from the first part to the last; a squared clock grows 15-fold
STRAIGHTNESS = 0.02  # the share of its growth by which the step of a summed clock may leave a straight line
DEAD_BAND = 0.05  # the share of a channel's range that a swing must pass on both sides of its mean, to count
LEAST_CYCLES = 3
LEAST_CYCLE_ROWS = 8  # shorter cycles are noise, which follows the rows on any clock
STEADY_PERIOD = 1.25  # even dry friction changes a period by less than this factor
PERIOD_SCATTER = 1.3  # the ratio of the quartiles of steady cycles; drop-outs and noise scatter far more
CLEAR_MAJORITY = 2
MOST_CHANNELS = 50  # enough witnesses, and it keeps a wide file quick


def judge_clock(time: Floats, channels: Sequence[Floats]) -> Literal["sound", "doubtful", "corrupt"]:
    """Decide whether a rising clock is corrupt, as when a logger squares or sums its times.

    Each of `channels` has a value for each time. A clock is doubtful if it has the shape of that fault, but not from a
    start at zero, and no channel speaks for or against it.
    """
    steps = np.diff(time)
    if len(steps) < 2 * PARTS:
        return "sound"
    usual = np.array([median(part) for part in np.array_split(steps, PARTS)])
    keeps_growing = np.all(usual[1:] > 1.05 * usual[:-1]) and usual[-1] > LEAST_GROWTH * usual[0]
    if not keeps_growing:
        return "sound"
    for_clock = for_rows = 0
    for values in channels[:MOST_CHANNELS]:
        crossings = _mean_crossings(values)
        if len(crossings) <= 2 * LEAST_CYCLES or median(np.diff(crossings) * 2.0) < LEAST_CYCLE_ROWS:
            continue
        is_steady_in_time = _keeps_its_period(time[crossings])
        is_steady_in_rows = _keeps_its_period(crossings.astype(float))
        if is_steady_in_time and not is_steady_in_rows:
            for_clock += 1
        elif is_steady_in_rows and not is_steady_in_time:
            for_rows += 1
    if _grows_in_a_straight_line(usual):
        # This is the very shape of the fault, so one channel that is steady by chance must not clear the clock.
        if for_clock > CLEAR_MAJORITY * for_rows:
            return "sound"
        return "corrupt" if for_rows or _grows_from_nothing(usual) else "doubtful"
    return "corrupt" if for_rows and not for_clock else "sound"


def _grows_in_a_straight_line(usual_steps: Floats) -> bool:
    """Squaring or summing even times makes the step a linear function of the row number."""
    line = np.linspace(usual_steps[0], usual_steps[-1], len(usual_steps))
    return bool(np.max(np.abs(usual_steps - line)) < STRAIGHTNESS * np.ptp(usual_steps))


def _grows_from_nothing(usual_steps: Floats) -> bool:
    """Squared times that start at zero have a step that does too. Each usual step is that of the middle of a part."""
    at_first_row = usual_steps[0] - (usual_steps[1] - usual_steps[0]) / 2
    return bool(abs(at_first_row) < STRAIGHTNESS * np.ptp(usual_steps))


def _mean_crossings(values: Floats) -> Ints:
    """Find the rows at which a channel has swung from one side of its mean to the other."""
    known = np.flatnonzero(np.isfinite(values))
    if not known.size:
        return known
    centred = values[known] - np.mean(values[known])
    is_clear = np.abs(centred) > DEAD_BAND * np.ptp(centred)
    is_above = centred[is_clear] > 0
    changes = np.flatnonzero(is_above[1:] != is_above[:-1]) + 1
    rows: Ints = known[is_clear][changes]
    return rows


def _keeps_its_period(crossings: Floats) -> bool:
    """Decide whether cycles are alike, and as long at the end as at first. `crossings` are half a cycle apart."""
    periods = crossings[2:] - crossings[:-2]
    if quantile(periods, 0.75) > PERIOD_SCATTER * quantile(periods, 0.25):
        return False
    third = len(periods) // 3
    early = median(periods[:third])
    late = median(periods[-third:])
    return max(early, late) < STEADY_PERIOD * min(early, late)
