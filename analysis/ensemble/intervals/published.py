"""The standard errors of mean and variance exactly as Belenky, Pipiras and Weems give them."""

import math

import numpy as np

from analysis.core.arrays import Floats
from analysis.ensemble.intervals.moments import Moments
from analysis.stats.standard_error import UNKNOWN, StandardError


def sqrt_n_lags(moments: Moments) -> float:
    """Equation 33. It is not rounded."""
    return math.sqrt(moments.counts.max())


def sqrt_n(moments: Moments) -> tuple[StandardError, StandardError]:
    """Equations 35 and 37."""
    cut_off = sqrt_n_lags(moments)
    lags = np.arange(1, min(int(cut_off) + 1, len(moments.process)))

    def error(at_zero: float, autocovariance: Floats) -> StandardError:
        return StandardError(
            math.sqrt(max(at_zero + 2 * float((1 - lags / cut_off) @ autocovariance[lags]), 0) / moments.total)
        )

    return error(moments.variance, moments.process), error(moments.centred_squares[0], moments.centred_squares)


def between_records(moments: Moments) -> tuple[StandardError, StandardError]:
    """Equation 42, and the first that is numbered 53."""
    if len(moments.counts) < 2:
        return UNKNOWN, UNKNOWN
    of_mean = np.linalg.norm(moments.weights * (moments.means - moments.mean))
    of_variance = np.linalg.norm(moments.weights * (moments.variances - moments.variance))
    return StandardError(float(of_mean)), StandardError(float(of_variance))
