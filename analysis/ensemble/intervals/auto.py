"""Standard errors whose cut-off comes from the data, and so does not depend on the sampling rate."""

import math
from collections.abc import Sequence

import numpy as np

from analysis.ensemble.intervals.blocks import Blocks
from analysis.ensemble.intervals.moments import Moments
from analysis.stats.standard_error import UNKNOWN, StandardError

NOISE_MULTIPLE = 2.0  # of the mean square that an autocorrelation estimate has by chance alone
# These three were set by simulation, on other seeds than the coverage study's.
PULL, MOST_PULLED, STEADIER = 0.75, 2.5, 3.0
FEWEST_SPANS = 5  # cut-offs in the whole ensemble


def longest_cut_off(moments: Moments) -> float:
    """In samples.

    A window that spans the ensemble sums to zero; one twice the longest record weights all lags fully.
    """
    return max(min(moments.total / FEWEST_SPANS, 2.0 * len(moments.process)), 1.0)


def choose_cut_off(moments: Moments) -> float:
    """Twice the first lag m such that, from m to 2 m, neither autocorrelation stands out from chance. In samples.

    Chance follows Bartlett's formula. The squares count as well, because an amplitude can remember what a phase does
    not.
    """
    longest = longest_cut_off(moments)
    lags = np.unique(np.geomspace(1, max(longest / 2, 1), 400).astype(int))
    reach = min(2 * lags[-1] + 1, len(moments.process))
    first, stop = np.minimum(lags, reach), np.minimum(2 * lags + 1, reach)
    pairs = np.concatenate([[0], np.cumsum(moments.pairs[:reach])])
    quiet = np.ones(len(lags), bool)
    for autocovariance, multiple in ((moments.process, NOISE_MULTIPLE), (moments.centred_squares, 2 * NOISE_MULTIPLE)):
        if autocovariance[0] > 0:
            sums = np.concatenate([[0], np.cumsum((autocovariance[:reach] / autocovariance[0]) ** 2)])
            chance = (2 * sums[first] - 1) * (pairs[stop] - pairs[first]) / moments.total**2
            quiet &= sums[stop] - sums[first] <= multiple * chance
    return min(2.0 * lags[np.argmax(quiet)], longest) if quiet.any() else longest


def variance_error(moments: Moments, cut_off: float) -> StandardError:
    """From the autocovariance of the squares, under a window that is flat to half the cut-off (samples) and
    then falls.
    """
    lags = np.arange(min(math.ceil(cut_off), len(moments.process)))
    both_sides = np.where(lags > 0, 2.0, 1.0)
    flat_top, triangle = np.minimum(2 * (1 - lags / cut_off), 1), 1 - lags / cut_off
    share = both_sides * moments.pairs[lags] / moments.total**2
    # Centring on the estimated variance takes this share out of the sum.
    left = 1 - float(flat_top @ share)
    if left < 0.05:
        return UNKNOWN
    # A flat top can sum below zero where the squares oscillate; a triangle cannot.
    total = max(float(window * both_sides @ moments.centred_squares[lags]) for window in (flat_top, triangle / 2))
    measured = max(total, 0) / left / moments.total
    freedom = max(left / float(flat_top**2 @ share), 1.0)
    if measured == 0:
        return StandardError(0.0, freedom)
    # Records that happen to lack a large wave group understate both the variance and its error. The formula for a
    # normal process (equation 14) is much steadier, so a lower figure is drawn towards it; a higher one stands.
    normal = 2 * float(flat_top * both_sides @ (moments.process[lags] ** 2 / np.maximum(moments.pairs[lags], 1)))
    normal /= 1 + float(flat_top @ both_sides) / moments.total
    steadied = float(np.clip(measured + PULL * (normal - measured), measured, MOST_PULLED * measured))
    return StandardError(math.sqrt(steadied), freedom * float(np.clip(5 * normal / measured, 1, STEADIER)))


def mean_error(moments: Moments, blocks: Sequence[Blocks], cut_off: float) -> StandardError:
    """From the slowest things in the ensemble: the differences between records, and the slowest cosines in each.

    An autocovariance is no use here. For narrow-band motion it is large and oscillates, and its sum is nearly zero; and
    a slow wander too weak to show in it can still rule the mean.
    """
    spans = moments.total / cut_off
    wanted = max(min(spans, 3 * math.sqrt(spans)), 3)
    powers = np.concatenate([each.slow_power(int(wanted * each.count / moments.total))[0] for each in blocks])
    freedom = len(powers) + len(blocks) - 1
    if freedom == 0:
        return UNKNOWN
    between = float(moments.counts @ (moments.means - moments.mean) ** 2)
    return StandardError(math.sqrt((powers.sum() + between) / freedom / moments.total), freedom)
