"""How much more testing a stated precision takes."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from analysis.stats.standard_error import StandardError


@dataclass(frozen=True)
class Plan:
    """Half-widths of the standard deviation as fractions of it, wanted (`precision`) and `reached`; `more_time`
    in s.
    """

    precision: float
    reached: float
    more_time: float
    more_runs: int

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def plan(log_std_error: StandardError, duration: float, runs: int, precision: float, confidence: float) -> Plan | None:
    """The error falls as the root of the test time, and is itself better known.

    New runs last as long as the mean one.
    """
    if not math.isfinite(log_std_error.value):
        return None

    def half_width(growth: float) -> float:
        error = StandardError(log_std_error.value / math.sqrt(growth), log_std_error.freedom * growth)
        return math.sinh(min(error.half_width(confidence), 15)) * math.exp(min(error.value**2, 15))

    low, high = 1.0, 1e12
    if half_width(low) <= precision:
        return Plan(precision, half_width(1), 0.0, 0)
    while high > low * 1.0001:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if half_width(middle) > precision else (low, middle)
    return Plan(precision, half_width(1), (high - 1) * duration, math.ceil((high - 1) * runs))
