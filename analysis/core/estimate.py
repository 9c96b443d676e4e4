"""A value with its confidence interval, and how many digits of it deserve printing."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from analysis.core.errors import BasinlabError

MOST_DIGITS = 5


@dataclass(frozen=True)
class Estimate:
    """A value and the bounds of its interval, all in one unit. The bounds are NaN if there is no interval."""

    value: float
    low: float
    high: float

    @classmethod
    def around(cls, value: float, half_width: float) -> "Estimate":
        return cls(float(value), float(value - half_width), float(value + half_width))

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2

    def map(self, monotonic: Callable[[float], float]) -> "Estimate":
        """The estimate of a monotonic function of this quantity."""
        low, high = sorted((monotonic(self.low), monotonic(self.high)))
        return Estimate(monotonic(self.value), low, high)

    def scaled(self, factor: float) -> "Estimate":
        return self.map(lambda value: value * factor)

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    @property
    def decimals(self) -> int:
        """Decimal places that the interval supports: two digits of a half-width that starts with 1 or 2, else one."""
        if math.isnan(self.half_width):
            return Estimate.around(self.value, 0.005 * abs(self.value)).decimals if math.isfinite(self.value) else 0
        size = max(abs(self.value), self.half_width)
        if not 0 < size < math.inf:
            return 0
        finest = MOST_DIGITS - 1 - math.floor(math.log10(size))
        if self.half_width <= 0:
            return finest
        return min(finest, -math.floor(math.log10(self.half_width / 3)))

    def parts(self) -> tuple[str, str]:
        """Value and interval as text: ("2.551", "± 0.004"), or ("3.1", "(2.6 to 4.0)") when lopsided."""
        places = self.decimals
        if math.isnan(self.half_width):
            return _fixed(self.value, places), "(no interval)"
        step = 10.0**-places
        if abs(self.high + self.low - 2 * self.value) > max(step, 0.1 * self.half_width):
            return _fixed(self.value, places), f"({_fixed(self.low, places)} to {_fixed(self.high, places)})"
        return _fixed(self.value, places), f"± {_fixed(max(self.half_width, step), places)}"

    def __str__(self) -> str:
        return " ".join(self.parts())

    def to_dict(self) -> dict[str, float | None]:
        return {"value": finite(self.value), "low": finite(self.low), "high": finite(self.high)}


def _fixed(value: float, places: int) -> str:
    rounded = round(value, places) + 0.0  # adding zero drops the sign of -0.0
    return f"{rounded:.{max(places, 0)}f}" if -6 < places < 9 else f"{rounded:.{MOST_DIGITS}g}"


def finite(value: float | None) -> float | None:
    """The value as strict JSON takes it: None for NaN and infinities."""
    return float(value) if value is not None and math.isfinite(value) else None


def estimate_dict(estimate: Estimate | None) -> dict[str, float | None] | None:
    return None if estimate is None else estimate.to_dict()


def check_confidence(confidence: float) -> None:
    if not 0.5 <= confidence < 1:
        raise BasinlabError(
            f"the confidence level is a fraction from 0.5 to below 1, such as 0.95, not {confidence:g}."
        )
