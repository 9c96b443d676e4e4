"""The numbers that an engineer came for: period, damping ratio at an amplitude, and B44."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.particulars import Particulars
from analysis.decay.damping.law import FRICTION, OMEGA, Law
from analysis.stats.correlated import serial_inflation
from analysis.stats.regression import fit_polynomial

USUAL_ANGLE = 5.0  # deg
RANGE_MARGIN = 0.02  # relative: a release from 4.95 deg has measured the damping at 5 deg
PERIOD_METHOD_ERROR = 5e-4  # nonlinear damping skews a peak, and so shifts its fitted time


@dataclass(frozen=True)
class DampingAt:
    """Equivalent linear damping at `amplitude`: `ratio` as a fraction of critical, `b44` and `b44_ship` in N m s.

    `bertin` is Bertin's N in 1/deg. `ratio` is None where an extrapolated fit gives no positive damping, or friction
    an endless one; the others, where particulars are missing.
    """

    amplitude: float
    ratio: Estimate | None
    extrapolated: bool
    bertin: Estimate | None = None
    b44: Estimate | None = None
    b44_nondimensional: Estimate | None = None
    b44_ship: Estimate | None = None

    def to_dict(self) -> dict[str, Any]:
        names = ("ratio", "bertin", "b44", "b44_nondimensional", "b44_ship")
        estimates = {name: estimate_dict(getattr(self, name)) for name in names}
        return {"amplitude": self.amplitude, **estimates, "extrapolated": self.extrapolated}


def ratio_of_critical(eta: float) -> float:
    """Exact for a linear oscillator."""
    return eta / math.hypot(1, eta)


def is_measured(amplitude: float, measured: tuple[float, float]) -> bool:
    """Decide whether an amplitude lies within the `measured` range of the peaks."""
    return bool((1 - RANGE_MARGIN) * measured[0] <= amplitude <= (1 + RANGE_MARGIN) * measured[1])


def damping_at(
    amplitude: float,
    ratio: Estimate,
    law: Law,
    measured: tuple[float, float],
    unit: str,
    particulars: Particulars | None,
) -> DampingAt:
    """`measured` is the range of the peaks. The `law` gives the undamped frequency."""
    extrapolated = not is_measured(amplitude, measured)
    if ratio.value <= 0 or (amplitude == 0 and law.values[FRICTION]):
        return DampingAt(amplitude, None, extrapolated)
    bertin = ratio.scaled(math.pi / amplitude) if unit == "deg" and amplitude else None
    if particulars is None or particulars.roll_stiffness is None:
        return DampingAt(amplitude, ratio, extrapolated, bertin)
    # B44 = 2 ζ ω I, with I = ρ g V GM / ω².
    omega = law.estimate(lambda values: values[OMEGA])
    b44 = _with_error(ratio, omega.half_width / omega.value).scaled(2 * particulars.roll_stiffness / omega.value)
    reference, to_ship = particulars.b44_reference, particulars.b44_to_ship
    nondimensional = b44.scaled(1 / reference) if reference else None
    return DampingAt(
        amplitude, ratio, extrapolated, bertin, b44, nondimensional, b44.scaled(to_ship) if to_ship else None
    )


def _with_error(ratio: Estimate, error: float) -> Estimate:
    """Add a relative half-width in quadrature to each side of a positive estimate. A positive bound stays positive."""
    high = ratio.value + math.hypot(ratio.high - ratio.value, error * ratio.value)
    low = ratio.value - math.hypot(ratio.value - ratio.low, error * ratio.value)
    if ratio.low > 0:
        low = ratio.value * math.exp(-math.hypot(math.log(ratio.value / ratio.low), error))
    return Estimate(ratio.value, low, high)


def mean_period(peak_times: Floats, amplitudes: Floats, confidence: float) -> Estimate:
    """Twice the slope of peak time against half-cycle count, in s. A peak's time is as good as the peak is large."""
    found = amplitudes > 0
    order = np.flatnonzero(found).astype(float)
    fit = fit_polynomial(order, peak_times[found] - peak_times[0], 1, amplitudes[found] / amplitudes[found][0])
    slope = fit.coefficient(1, confidence)
    half_width = math.hypot(slope.half_width * serial_inflation(fit.residuals), PERIOD_METHOD_ERROR * slope.value)
    return Estimate.around(2 * slope.value, 2 * half_width)


def usual_amplitude(measured: tuple[float, float], unit: str) -> float:
    """5 deg if it was measured, else a round number near the middle of the range."""
    low, high = measured
    if unit == "deg" and low <= USUAL_ANGLE <= high:
        return USUAL_ANGLE
    middle = (low + high) / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 8))
    return next((value for value in rounded if abs(value - middle) <= (high - low) / 4), middle)
