"""Peaks by a local fit. The largest sample would be biased upwards by noise, and damping downwards with it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats, Mask, robust_std
from analysis.decay.find.samples import Samples
from analysis.stats.correlated import serial_inflation

WIDEST_REACH = 0.5  # half periods to either side of a peak: neighbouring fits just share no sample


@dataclass(frozen=True)
class Peak:
    """`height` is signed, above the local fit's own mean level. `error` is the standard error of `value`."""

    time: float
    value: float
    height: float
    error: float
    noise: float

    @property
    def is_lost(self) -> bool:
        return math.isnan(self.value)


def lost_peak(time: float) -> Peak:
    """The place of a peak that falls in a gap. It keeps the count of half cycles right."""
    return Peak(time, math.nan, math.nan, math.nan, math.nan)


@dataclass(frozen=True, eq=False)
class Peaks:
    """Successive peaks, one for each half cycle; the value of a lost one is NaN."""

    time: Floats
    value: Floats
    error: Floats

    @classmethod
    def of(cls, peaks: Sequence[Peak]) -> "Peaks":
        return cls(*(np.array([getattr(peak, name) for peak in peaks]) for name in ("time", "value", "error")))

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, part: slice) -> "Peaks":
        return Peaks(self.time[part], self.value[part], self.error[part])

    @property
    def found(self) -> Mask:
        return np.isfinite(self.value)

    @property
    def half_period(self) -> float:
        return float(self.time[-1] - self.time[0]) / (len(self) - 1)

    @property
    def envelope(self) -> Floats:
        """Amplitude at each peak but the first and last, free of offset and steady drift."""
        return np.abs(np.diff(self.value, 2)) / 4


def fit_peak(
    trace: Samples, near: float, half_period: float, rate: float, reach: float = WIDEST_REACH, one_sided: bool = False
) -> Peak:
    """The extremum nearest to `near` (s) of a damped cosine with offset, fitted within `reach` half periods of it.

    `rate` is the decay rate in 1/s. A release has free motion only after it, so it is fitted `one_sided`.
    """
    width = max(reach * half_period, (4.1 if one_sided else 2.6) * trace.step)
    time, values = trace.part(near if one_sided else near - width, near + width)
    if len(time) < 4:
        return lost_peak(near)
    omega = math.pi / half_period
    elapsed = time - near
    fade = np.exp(-rate * elapsed)
    design = np.column_stack([np.ones(len(time)), fade * np.cos(omega * elapsed), fade * np.sin(omega * elapsed)])
    coefficients, inverse, residuals = _solve(design, values)
    plausible = np.abs(residuals) <= 5 * max(robust_std(residuals), trace.noise)
    if len(time) > 12 and not plausible.all():  # spikes too small to stand out from the motion
        coefficients, inverse, residuals = _solve(design[plausible], values[plausible])
    offset, cosine, sine = coefficients
    angle = (math.atan2(sine, cosine) - math.atan2(rate, omega) + math.pi / 2) % math.pi - math.pi / 2
    shift = angle / omega
    row = np.array([1.0, *(math.exp(-rate * shift) * np.array([math.cos(angle), math.sin(angle)]))])
    leverage = float(row @ inverse @ row)
    # Twice or so the usual error means that the samples miss the peak. A quadratic fit has these leverages.
    usual = 9 * trace.step / width if one_sided else 1.125 * trace.step / width
    if not 0 < leverage < 6 * usual and len(time) < 0.8 * (1 if one_sided else 2) * width / trace.step - 1:
        return lost_peak(near)
    value = float(row @ coefficients)
    noise = math.sqrt(residuals @ residuals / (len(residuals) - 3))
    error = noise * math.sqrt(abs(leverage)) * serial_inflation(residuals)
    return Peak(near + shift, value, value - offset, min(error, 3 * noise), noise)


def _solve(design: Floats, values: Floats) -> tuple[Floats, Floats, Floats]:
    normal = design.T @ design
    inverse = np.asarray(np.linalg.inv(normal + 1e-14 * len(values) * np.eye(3)), float)
    level = values.mean()  # taken out first, so that a large offset costs no digits
    coefficients = inverse @ (design.T @ (values - level))
    residuals = values - level - design @ coefficients
    coefficients[0] += level
    return coefficients, inverse, residuals


def refine(trace: Samples, peaks: Sequence[Peak]) -> Peaks:
    """Fit each peak again with the period and decay around it, over no more of the record than its noise needs."""
    coarse = Peaks.of(peaks)
    swings = np.abs(np.diff(coarse.value))
    rates = np.log(swings[:-1] / swings[1:]) / coarse.half_period
    refined = []
    for index, peak in enumerate(peaks):
        if peak.is_lost:
            refined.append(peak)
            continue
        around = coarse[max(index - 1, 0) : index + 2] if index else coarse[:3]
        nearby = rates[max(index - 3, 0) : index + 2]
        rate = max(float(np.nanmean(nearby)), 0.0) if np.isfinite(nearby).any() else 0.0
        # A wide fit averages noise; a narrow one is not bent by the harmonics of a nonlinear motion.
        reach = float(np.clip(WIDEST_REACH * (peak.noise / abs(peak.height) / 0.004) ** 0.25, 0.2, WIDEST_REACH))
        again = fit_peak(trace, peak.time, around.half_period, rate, reach, one_sided=index == 0)
        refined.append(peak if again.is_lost or again.height * peak.height <= 0 else again)
    return Peaks.of(refined)
