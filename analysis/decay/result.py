"""The result of a decay analysis."""

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.decay.circumstances import is_simulation
from analysis.decay.damping.coefficients import KEYS, Coefficient, coefficients
from analysis.decay.damping.equivalent import DampingAt, is_measured
from analysis.decay.damping.law import Law
from analysis.decay.damping.response import Response, roll_response
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.fit.cosine import ExponentialCosine
from analysis.decay.fit.decrement import HalfCycles, LogDecrement
from analysis.decay.fit.equation.disturbances import Disturbance
from analysis.decay.fit.equation.fitted import EquationFit
from analysis.decay.fit.methods import Fits
from analysis.decay.settings import DecaySettings

# The JSON of a method that could not be applied.
_NO_TERMS: dict[str, Any] = dict.fromkeys(("model", "delta", "beta", "gamma", "friction"))
_NO_DECREMENT = _NO_TERMS | dict.fromkeys(("shared_peaks", "r_squared", "residual_variance", "cook_steps"))
_NO_EQUATION = _NO_TERMS | dict.fromkeys(("omega", "k3", "k5", "residual_std"))


@dataclass(frozen=True, eq=False, kw_only=True)
class Damped(ABC):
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

    @abstractmethod
    def ratio(self, amplitude: float) -> Estimate:
        """Return the damping ratio that is reported at an amplitude. The `law` may only come near to it."""

    def has_reached(self, amplitude: float) -> bool:
        """Decide whether the damping at this amplitude was measured, and is no extrapolation."""
        return is_measured(amplitude, self.amplitude_range)

    @property
    def ship_period(self) -> Estimate | None:
        factor = self.particulars.time_to_ship
        return self.period.scaled(factor) if factor else None

    @cached_property
    def coefficients(self) -> list[Coefficient]:
        return coefficients(self.law, self.unit, self.particulars, self.is_roll)

    @cached_property
    def response(self) -> Response | None:
        if not self.is_roll:
            return None
        return roll_response(self.law, self.ratio, self.scatter, self.amplitude_range[1], self.settings)

    def to_dict(self) -> dict[str, Any]:
        return {
            "unit": self.unit,
            "period": self.period.to_dict(),
            "ship_period": estimate_dict(self.ship_period),
            "amplitude_range": list(self.amplitude_range),
            "damping_at": [damping.to_dict() for damping in self.damping_at],
            "coefficients": dict.fromkeys(KEYS) | {each.key: each.to_dict() for each in self.coefficients},
            "response": self.response.to_dict() if self.settings.steepness and self.response else None,
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class DecayResult(Damped):
    """One release. Times are in s on the record's clock, and the `speed` in m/s.

    `release` counts from 1. `time` and `values` are the whole channel. Another motion takes over at `broken_at`.
    """

    record: Record
    channel: str
    release: int
    window: tuple[float, float]
    fits: Fits
    speed: float | None
    loading: str
    broken_at: float | None
    final_amplitude: float
    time: Floats
    values: Floats

    @property
    def source(self) -> str:
        return self.record.name

    @property
    def is_simulation(self) -> bool:
        return is_simulation(self.record, self.channel, self.settings.origin)

    @property
    def method(self) -> str:
        """What gave the period and damping: "equation", "peaks", "log decrement" or "exponential cosine"."""
        return self.fits.method

    @property
    def decay(self) -> FreeDecay:
        return self.fits.decay

    @property
    def points(self) -> HalfCycles:
        return self.fits.points

    @property
    def mean_period(self) -> Estimate:
        return self.fits.mean_period

    @property
    def log_decrement(self) -> LogDecrement | None:
        return self.fits.log_decrement

    @property
    def exponential_cosine(self) -> ExponentialCosine:
        return self.fits.cosine

    @property
    def equation(self) -> EquationFit | None:
        return self.fits.equation

    @property
    def disturbances(self) -> tuple[Disturbance, ...]:
        """Those that move the result. What a law that cannot follow the peaks seems to leave over is none."""
        if self.equation is None or self.method == "peaks":
            return ()
        return self.equation.disturbances

    @property
    def disturbed(self) -> bool:
        """Whether something besides the free decay and noise moves the result, or would if it were not dealt with."""
        return bool(self.disturbances) or self.broken_at is not None or self.decay.doubtful or not self.is_sound

    @property
    def is_sound(self) -> bool:
        """Whether the equation of motion describes the record, at least roughly."""
        return self.method in ("equation", "peaks")

    @property
    def has_systematic_error(self) -> bool:
        """Whether its intervals allow for more than noise: for something that a repeat would have too."""
        if self.equation is None or self.method != "equation":
            return True
        return bool(self.equation.disturbances or self.equation.slight) or self.law.richer is not None

    def ratio(self, amplitude: float) -> Estimate:
        return self.fits.ratio(amplitude)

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
        decrement = self.log_decrement.to_dict() if self.log_decrement else _NO_DECREMENT | {"points": []}
        first_swing = self.fits.first_swing
        names = ("source", "release", "channel", "speed", "method", "disturbed")
        return {
            **{name: getattr(self, name) for name in names},
            "simulated": self.record.simulated,
            "loading": self.loading or None,
            "origin": "simulation" if self.is_simulation else "experiment",
            "disturbances": [asdict(each) for each in self.disturbances],
            "first_swing": asdict(first_swing) if first_swing else None,
            "window": list(self.window),
            "mean_period": self.mean_period.to_dict(),
            "log_decrement": decrement,
            "exponential_cosine": self.exponential_cosine.to_dict(),
            "equation": self.equation.to_dict() if self.equation else _NO_EQUATION | {"sound": False},
            **super().to_dict(),
        }
