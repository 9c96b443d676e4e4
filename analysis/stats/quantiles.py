"""Quantiles from scipy.special, which imports far faster than scipy.stats."""

from functools import lru_cache

import scipy


@lru_cache(4096)
def student(confidence: float, degrees_of_freedom: float) -> float:
    """Half-width of a two-sided Student-t interval, in standard errors."""
    return float(scipy.special.stdtrit(degrees_of_freedom, (1 + confidence) / 2))
