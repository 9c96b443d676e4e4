"""A standard error, and how well it is itself known."""

import math
from dataclasses import dataclass

from analysis.stats.quantiles import student


@dataclass(frozen=True)
class StandardError:
    """Infinite degrees of `freedom` give a normal interval. A `value` of NaN is unknown."""

    value: float
    freedom: float = math.inf

    def half_width(self, confidence: float) -> float:
        return student(confidence, self.freedom) * self.value

    def scaled(self, factor: float) -> "StandardError":
        return StandardError(self.value * factor, self.freedom)

    def combined(self, other: "StandardError") -> "StandardError":
        """Of a sum or difference of independent estimates, by Welch and Satterthwaite."""
        total = math.hypot(self.value, other.value)
        if not total > 0:
            return StandardError(total)
        spread = (self.value / total) ** 4 / self.freedom + (other.value / total) ** 4 / other.freedom
        return StandardError(total, 1 / spread if spread else math.inf)


UNKNOWN = StandardError(math.nan)
