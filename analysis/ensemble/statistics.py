"""Mean, variance, standard deviation and significant amplitude, with their intervals."""

import math
from dataclasses import dataclass
from typing import Any

from analysis.core.estimate import Estimate, estimate_dict
from analysis.stats.standard_error import StandardError

NAMES = ("mean", "variance", "std", "significant_amplitude")


@dataclass(frozen=True)
class Statistics:
    """Where a standard error is unknown, so are the bounds: they are NaN."""

    mean: Estimate
    variance: Estimate
    mean_error: StandardError
    variance_error: StandardError

    @property
    def std(self) -> Estimate:
        variance = self.variance
        return Estimate(math.sqrt(variance.value), math.sqrt(variance.low), math.sqrt(variance.high))

    @property
    def significant_amplitude(self) -> Estimate:
        return self.std.scaled(2)

    @property
    def log_std_error(self) -> StandardError:
        return self.variance_error.scaled(0.5 / self.variance.value if self.variance.value else math.nan)


def statistics(
    mean: float, variance: float, errors: tuple[StandardError, StandardError], confidence: float, logarithmic: bool
) -> Statistics:
    """A `logarithmic` interval follows the skew of a variance estimate. The other is symmetric, but cut off at zero."""
    half_width = errors[1].half_width(confidence)
    if logarithmic and variance > 0:
        spread = min(half_width / variance, 30)
        bias = min((errors[1].value / variance) ** 2, spread) / 2  # of the logarithm of an unbiased estimate
        bounds = variance * math.exp(bias - spread), variance * math.exp(bias + spread)
    else:
        bounds = max(variance - half_width, 0.0), variance + half_width  # in this order, max passes NaN on
    return Statistics(Estimate.around(mean, errors[0].half_width(confidence)), Estimate(variance, *bounds), *errors)


def statistics_dict(of: Statistics | None) -> dict[str, Any]:
    return {name: estimate_dict(getattr(of, name, None)) for name in NAMES}
