"""Whether the records differ by more than each varies within itself."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.ensemble.intervals.blocks import Blocks, samples_per_cycle
from analysis.ensemble.intervals.moments import Moments
from analysis.stats.quantiles import student
from analysis.stats.standard_error import UNKNOWN, StandardError

CYCLES_PER_TERM = 12
MOST_TERMS = 24  # from one record
FALSE_ALARM = 0.002


@dataclass(frozen=True)
class Within:
    """Standard errors, times the root of a record's count of samples, of its mean and of the log of its variance.

    They are pooled over the records, and unmoved by one that has another level or size.
    """

    mean: StandardError
    log_variance: StandardError


def within_records(blocks: Sequence[Blocks]) -> Within:
    span = CYCLES_PER_TERM * samples_per_cycle(blocks)
    powers = [each.slow_power(min(round(each.count / span), MOST_TERMS)) for each in blocks]
    of_mean, of_squares = (np.concatenate(each) for each in zip(*powers, strict=True))
    if not of_mean.size:
        return Within(UNKNOWN, UNKNOWN)
    return Within(*(StandardError(math.sqrt(each.mean()), each.size) for each in (of_mean, of_squares)))


def differ(values: Floats, counts: Floats, within: StandardError) -> bool:
    """One-way analysis of variance."""
    if len(values) < 2 or not within.value > 0:
        return False
    scatter = counts @ (values - np.average(values, weights=counts)) ** 2 / (len(values) - 1)
    return bool(scipy.special.fdtrc(len(values) - 1, within.freedom, scatter / within.value**2) < FALSE_ALARM)


def odd_ones(values: Floats, counts: Floats, within: StandardError) -> list[tuple[int, float]]:
    """The records that stand apart, the worst first, each with its departure from the rest."""
    found: list[tuple[int, float]] = []
    left = list(range(len(values)))
    while len(left) >= 2 and len(found) < len(values) / 2 and within.value > 0:
        own, weight = values[left], counts[left]
        departures = own - (own @ weight - own * weight) / (weight.sum() - weight)
        scores = np.abs(departures) / (within.value * np.sqrt(1 / weight + 1 / (weight.sum() - weight)))
        worst = int(np.argmax(scores))
        if scores[worst] < student(1 - FALSE_ALARM / len(values), within.freedom):
            break
        found.append((left.pop(worst), float(departures[worst])))
    return found


def log_variances(moments: Moments) -> Floats:
    """Each record's, about its own mean."""
    own = moments.squares / np.maximum(moments.counts - 1, 1)
    return np.log(np.maximum(own, 1e-12 * moments.variance))


def scatter_error(values: Floats, weights: Floats) -> StandardError:
    """Of a weighted mean of records that really differ: only their number then helps."""
    departures = values - weights @ values
    return StandardError(
        math.sqrt(np.sum((weights * departures) ** 2 / (1 - weights))), max(1 / float(weights @ weights) - 1, 1)
    )
