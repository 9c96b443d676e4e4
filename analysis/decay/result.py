"""The result of one decay analysis."""

from dataclasses import dataclass, replace
from typing import Any

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay.cosine import ExponentialCosine
from analysis.decay.damping import DampingAt
from analysis.decay.decrement import HalfCycles, LogDecrement
from analysis.decay.free_decay import FreeDecay
from analysis.decay.settings import DecaySettings


@dataclass(frozen=True, eq=False, kw_only=True)
class DecayResult:
    """Times are in s on the record's clock; amplitudes are in `unit`.

    `period` is the damped period, averaged over the window. `log_decrement` is None when there are too few peaks for
    it. `time` and `values` are the whole channel; `drift` is what was taken from the samples of the whole cosine fit.
    """

    record: Record
    channel: str
    unit: str
    is_roll: bool
    window: tuple[float, float]
    period: Estimate
    damping_at: tuple[DampingAt, ...]
    amplitude_range: tuple[float, float]
    log_decrement: LogDecrement | None
    exponential_cosine: ExponentialCosine
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    settings: DecaySettings
    particulars: Particulars
    time: Floats
    values: Floats
    drift: Floats
    decay: FreeDecay
    points: HalfCycles

    @property
    def source(self) -> str:
        return self.record.name

    @property
    def ship_period(self) -> Estimate | None:
        factor = self.particulars.time_to_ship
        return self.period.scaled(factor) if factor else None

    def toggled(self, point: int, settings: DecaySettings) -> DecaySettings:
        """The settings with one decrement point excluded if it is in the fit, and restored if it is not."""
        start, end, time = (float(each[point]) for each in (self.points.start, self.points.end, self.points.time))
        excluded = tuple(moment for moment in settings.excluded if not start <= moment < end)
        restored = tuple(moment for moment in settings.restored if not start <= moment < end)
        if self.log_decrement is not None and self.log_decrement.removed[point]:
            return replace(settings, excluded=excluded, restored=(*restored, time))
        return replace(settings, excluded=(*excluded, time), restored=restored)

    def to_dict(self) -> dict[str, Any]:
        """One entry of "runs" in the JSON of `basinlab decay`."""
        nothing: dict[str, Any] = {"delta": None, "beta": None, "gamma": None}
        return {
            "source": self.source,
            "simulated": self.record.simulated,
            "channel": self.channel,
            "unit": self.unit,
            "window": list(self.window),
            "period": self.period.to_dict(),
            "ship_period": estimate_dict(self.ship_period),
            "amplitude_range": list(self.amplitude_range),
            "damping_at": [damping.to_dict() for damping in self.damping_at],
            "log_decrement": (
                self.log_decrement.to_dict() if self.log_decrement else nothing | {"r_squared": None, "points": []}
            ),
            "exponential_cosine": self.exponential_cosine.to_dict(),
            "equation": None,
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }
