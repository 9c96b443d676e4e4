"""Telling the fall of a wave group from the decay of a model that was rocked up to its heel.

Both rise and then fall. A focused group falls just as it rose, and any other is at least round at the top. A model
loses its full share from the moment that it is let go, at a rate that has nothing to do with how it was rocked.
"""

import math

import numpy as np
import scipy

from analysis.core.arrays import Floats, rms
from analysis.decay.find.envelope import BINS
from analysis.decay.find.release import Stretch

REACH = 24  # half periods to either side of the release, within which a group must rise and fall
FOOT = 0.3  # of the crest: the rise and the fall are timed from this height
FADED = 0.1  # of the crest: they are followed down to this one
MIRRORED = 0.045  # of the crest: in simulation, a rocking differs by 0.05 or more from the mirror image of its decay
LOPSIDED = 1.5  # the factor by which a group's rise and fall may differ in length
ROUND_TOP = 0.6  # a group's loss in the half cycle after its crest, over its mean loss on the way to the foot


def is_wave_group(stretch: Stretch) -> bool:
    """Decide whether a stretch is the falling side of a group of waves."""
    grid = stretch.fit.grid
    bins = grid.samples.binned(stretch.release + stretch.half_period * np.arange(-REACH * BINS, REACH * BINS) / BINS)
    if bins.filled.sum() < 2 * BINS:
        return False
    level = float(np.median(stretch.fit.level)) * grid.size
    heel = np.interp(bins.time, bins.time[bins.filled], bins.values[bins.filled]) - level
    crest = _crest(heel, REACH * BINS)
    rise, fall = _heights(heel[crest::-1]), _heights(heel[crest:])
    if min(rise[1], fall[1]) < FOOT or max(rise[-1], fall[-1]) >= FOOT:
        return False
    # The envelope's top lies between two peaks. It is taken to be where the two sides are equally long.
    rise_length, fall_length = _half_cycles_to_foot(rise), _half_cycles_to_foot(fall)
    shift = float(np.clip((fall_length - rise_length) / 2, -0.5, 0.5))
    if max(rise_length + shift, fall_length - shift) > LOPSIDED * min(rise_length + shift, fall_length - shift):
        return False
    top_loss = -math.log(rise[1] * fall[1]) / 2
    mean_loss = -2 * math.log(FOOT) / (rise_length + fall_length)
    return _mirror_miss(heel, crest) < MIRRORED or top_loss < ROUND_TOP * mean_loss


def _mirror_miss(heel: Floats, crest: int) -> float:
    """Return how far the envelope's rise is from the mirror image of its fall, as a share of its top.

    The envelope is the size of the analytic signal. Unlike the peaks, it does not depend on the phase at the focus.
    """
    spectrum = scipy.fft.rfft(heel, 2 * len(heel))
    envelope = np.abs(scipy.fft.ifft(spectrum, 2 * len(heel)))[: len(heel)]
    envelope /= envelope.max()
    places, away = np.arange(len(heel)), np.arange(len(heel) // 2)
    misses = []
    for top in crest + np.linspace(-BINS, BINS, 8 * BINS + 1):
        rise, fall = np.interp(top - away, places, envelope, left=0), np.interp(top + away, places, envelope, right=0)
        is_high = np.maximum(rise, fall) > 2 * FADED
        misses.append(rms((rise - fall)[is_high]))
    return min(misses)


def _next_extreme(heel: Floats, place: int) -> int | None:
    """Return the bin of the extreme on the other side, about half a period after the one at `place`."""
    first = place + BINS // 2
    window = heel[first : first + BINS + BINS // 2]
    if len(window) < BINS:
        return None
    return first + int(np.argmin(window * np.sign(heel[place])))


def _crest(heel: Floats, release: int) -> int:
    """Return the bin of the highest extreme, climbing from the one at the `release` in either direction."""
    near = slice(release - BINS // 2, release + BINS // 2)
    place = near.start + int(np.argmax(np.abs(heel[near])))
    for _ in range(2):
        heel, place = heel[::-1], len(heel) - 1 - place
        while True:
            following = _next_extreme(heel, place)
            if following is None or -heel[following] * np.sign(heel[place]) <= abs(heel[place]):
                break
            place = following
    return place


def _heights(heel: Floats) -> Floats:
    """Return the successive extremes over the first, until they have faded or the bins end. There are at least two."""
    heights, place = [1.0], 0
    while heights[-1] >= FADED and heel[0]:
        following = _next_extreme(heel, place)
        if following is None:
            break
        heights.append(float(-heel[following] * np.sign(heel[place]) / abs(heel[0])))
        place = following
    return np.array(heights) if len(heights) > 1 else np.array([1.0, 0.0])


def _half_cycles_to_foot(heights: Floats) -> float:
    below = int(np.argmax(heights < FOOT))
    return below - float((FOOT - heights[below]) / (heights[below - 1] - heights[below]))
