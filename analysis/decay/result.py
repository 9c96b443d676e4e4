"""The result of a decay analysis."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay.damping.coefficients import Coefficient, coefficients
from analysis.decay.damping.equivalent import DampingAt
from analysis.decay.damping.law import Law
from analysis.decay.damping.response import Response, roll_response
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.fit.cosine import ExponentialCosine
from analysis.decay.fit.decrement import HalfCycles, LogDecrement
from analysis.decay.fit.equation import EquationFit
from analysis.decay.settings import DecaySettings


@dataclass(frozen=True, eq=False, kw_only=True)
class Damped:
    """What one run and a pool of runs both give. Amplitudes are in `unit`, and the `period` in s.

    `scatter` is the standard deviation of single half cycles' damping ratios about the `law`.
    """

    title: str
    unit: str
    is_roll: bool
    period: Estimate
    damping_at: tuple[DampingAt, ...]
    amplitude_range: tuple[float, float]
    law: Law
    scatter: float
    settings: DecaySettings
    particulars: Particulars
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def ship_period(self) -> Estimate | None:
        factor = self.particulars.time_to_ship
        return self.period.scaled(factor) if factor else None

    @cached_property
    def coefficients(self) -> list[Coefficient]:
        return coefficients(self.law, self.unit, self.particulars, self.is_roll)

    @cached_property
    def response(self) -> Response | None:
        settings = self.settings
        return (
            roll_response(self.law, self.scatter, self.amplitude_range[1], settings.steepness, settings.band)
            if self.is_roll
            else None
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "unit": self.unit,
            "period": self.period.to_dict(),
            "ship_period": estimate_dict(self.ship_period),
            "amplitude_range": list(self.amplitude_range),
            "damping_at": [damping.to_dict() for damping in self.damping_at],
            "coefficients": {each.key: each.to_dict() for each in self.coefficients},
            "response": self.response.to_dict() if self.settings.steepness and self.response else None,
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class DecayResult(Damped):
    """One release. Times are in s on the record's clock, and the `speed` in m/s.

    `method` gave the period and damping: "equation", "log decrement" or "exponential cosine". `log_decrement` is None
    when there are too few peaks for it, and `equation` when its fit did not converge. `time` and `values` are the whole
    channel; `drift` is what was taken from the samples of the whole cosine fit. `release` counts from 1.
    """

    record: Record
    channel: str
    release: int
    window: tuple[float, float]
    method: str
    mean_period: Estimate
    log_decrement: LogDecrement | None
    exponential_cosine: ExponentialCosine
    equation: EquationFit | None
    speed: float | None
    loading: str
    final_amplitude: float
    time: Floats
    values: Floats
    drift: Floats
    decay: FreeDecay
    points: HalfCycles

    @property
    def source(self) -> str:
        return self.record.name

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
        decrement = self.log_decrement.to_dict() if self.log_decrement else nothing | {"r_squared": None, "points": []}
        names = ("source", "release", "channel", "speed", "method")
        return {
            **{name: getattr(self, name) for name in names},
            "simulated": self.record.simulated,
            "loading": self.loading or None,
            "window": list(self.window),
            "mean_period": self.mean_period.to_dict(),
            "log_decrement": decrement,
            "exponential_cosine": self.exponential_cosine.to_dict(),
            "equation": self.equation.to_dict() if self.equation else nothing | {"sound": False},
            **super().to_dict(),
        }
