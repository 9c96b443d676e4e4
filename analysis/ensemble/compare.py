"""Two ensembles side by side, such as a test and its simulation."""

import math
from dataclasses import dataclass
from typing import Any

from analysis.core import units
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.ensemble.result import EnsembleResult


@dataclass(frozen=True)
class Comparison:
    """The first's mean less the second's, in `unit`; and the first's standard deviation over the second's."""

    name: str
    unit: str
    mean_difference: Estimate
    std_ratio: Estimate

    @property
    def verdict(self) -> str:
        if math.isnan(self.mean_difference.low + self.std_ratio.low):
            return "no interval"
        tests = (("mean", self.mean_difference.holds(0)), ("std", self.std_ratio.holds(1)))
        differing = " and ".join(name for name, agrees in tests if not agrees)
        return f"differ in {differing}" if differing else "consistent"

    def to_dict(self) -> dict[str, Any]:
        estimates = {"mean_difference": self.mean_difference.to_dict(), "std_ratio": self.std_ratio.to_dict()}
        return {"name": self.name, "unit": self.unit or None, **estimates}


def compare_ensembles(first: EnsembleResult, second: EnsembleResult) -> Comparison:
    """Welch intervals at the first's confidence, for ensembles that are independent of each other."""
    a, b, confidence = first.statistics, second.statistics, first.settings.confidence
    if a is None or b is None:
        raise BasinlabError(f"{first.name} cannot be compared: one of the ensembles has no statistics for it.")
    factor = units.factor(second.unit, first.unit)
    if factor is None:
        named = " and ".join(each.unit or "no unit" for each in (first, second))
        raise BasinlabError(f"{first.name} cannot be compared: it is in {named}, which do not convert.")
    mean_error = a.mean_error.combined(b.mean_error.scaled(factor))
    difference = Estimate.around(a.mean.value - factor * b.mean.value, mean_error.half_width(confidence))
    log_ratio = math.log(a.std.value / (factor * b.std.value))
    half_width = min(a.log_std_error.combined(b.log_std_error).half_width(confidence), 30)
    return Comparison(first.name, first.unit, difference, Estimate.around(log_ratio, half_width).map(math.exp))
