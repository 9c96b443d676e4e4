"""The exponential cosine with offset (Aram and Park, equations 22 to 24)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from analysis.core.arrays import Floats, between, block_means
from analysis.core.estimate import Estimate
from analysis.stats.correlated import sandwich_covariance
from analysis.stats.quantiles import student

SHORTEST_PART = 4  # half cycles on each side of a split
_SEARCH_SAMPLES = 8  # per half cycle, when only a starting point or a comparison is needed


@dataclass(frozen=True)
class Wave:
    """exp(-rate τ) (cosine cos ωτ + sine sin ωτ) + offset + drift τ, with τ in s from `origin`."""

    origin: float
    cosine: float
    sine: float
    rate: float
    omega: float
    offset: float
    drift: float = 0.0

    def __call__(self, time: Floats) -> Floats:
        elapsed = time - self.origin
        swing = self.cosine * np.cos(self.omega * elapsed) + self.sine * np.sin(self.omega * elapsed)
        return np.asarray(self._fade(elapsed) * swing + self.offset + self.drift * elapsed)

    def _fade(self, elapsed: Floats) -> Floats:
        return np.exp(np.clip(-self.rate * elapsed, -200, 50))  # a trial step of the optimiser may be wild

    def jacobian(self, time: Floats) -> Floats:
        """By cosine, sine, rate, omega, offset and drift."""
        elapsed = time - self.origin
        fade = self._fade(elapsed)
        even, odd = fade * np.cos(self.omega * elapsed), fade * np.sin(self.omega * elapsed)
        by_rate = -elapsed * (self.cosine * even + self.sine * odd)
        by_omega = elapsed * (self.sine * even - self.cosine * odd)
        return np.column_stack([even, odd, by_rate, by_omega, np.ones(len(time)), elapsed])


def fit_wave(time: Floats, values: Floats, origin: float, omega: float, rate: float, drift: bool = False) -> Wave:
    """Least squares from a guess of `omega` (rad/s) and `rate` (1/s)."""
    free = 6 if drift else 5
    linear = Wave(origin, 0, 0, rate, omega, 0).jacobian(time)[:, [0, 1, 4]]
    cosine, sine, offset = np.linalg.lstsq(linear, values, rcond=None)[0]
    solution = scipy.optimize.leastsq(
        lambda p: Wave(origin, *p)(time) - values,
        [cosine, sine, rate, omega, offset, 0.0][:free],
        Dfun=lambda p: Wave(origin, *p).jacobian(time)[:, :free],
        full_output=True,  # also keeps it from warning; callers judge the fit by its residuals
        maxfev=100,
    )[0]
    return Wave(origin, *map(float, solution))


def thinned(time: Floats, values: Floats, half_period: float) -> tuple[Floats, Floats]:
    size = max(1, int(half_period / np.median(np.diff(time)) / _SEARCH_SAMPLES))
    return block_means(time, size), block_means(values, size)


@dataclass(frozen=True, eq=False)
class CosineFit:
    """One fit from `start` to `end` (s).

    `amplitude` is the fitted envelope at `start`, and `actual_amplitude` the peak measured there. `eta` is the decay
    coefficient. A new sample is expected within `prediction_limit` of the fit.
    """

    start: float
    end: float
    wave: Wave
    amplitude: Estimate
    period: Estimate
    eta: Estimate
    offset: Estimate
    actual_amplitude: float
    residual_std: float
    prediction_limit: float
    time: Floats
    residuals: Floats

    def to_dict(self) -> dict[str, Any]:
        estimates = {name: getattr(self, name).to_dict() for name in ("amplitude", "period", "eta", "offset")}
        return estimates | {
            "window": [self.start, self.end],
            "actual_amplitude": self.actual_amplitude,
            "residual_std": self.residual_std,
            "prediction_limit": self.prediction_limit,
        }


def fit_cosine(
    time: Floats, values: Floats, guess: Wave, actual: float, confidence: float, drift: bool = False
) -> CosineFit:
    """The fit from `guess.origin` on. With `drift`, the intervals allow for a drift that was taken out beforehand."""
    wave = fit_wave(time, values, guess.origin, guess.omega, guess.rate)
    residuals = values - wave(time)
    jacobian = wave.jacobian(time)[:, : 6 if drift else 5]
    cycles = wave.omega * (time[-1] - time[0]) / (2 * math.pi)
    covariance, freedom = sandwich_covariance(jacobian, residuals, reach=int(np.clip(cycles / 2, 6, 12)))

    def estimate(value: float, gradient: list[float]) -> Estimate:
        slope = np.array(gradient)
        variance = max(float(slope @ covariance[:5, :5] @ slope), 0.0)
        return Estimate.around(value, student(confidence, freedom) * math.sqrt(variance))

    amplitude, period, eta = math.hypot(wave.cosine, wave.sine), 2 * math.pi / wave.omega, wave.rate / wave.omega
    residual_std = math.sqrt(residuals @ residuals / (len(time) - 5))
    return CosineFit(
        start=guess.origin,
        end=float(time[-1]),
        wave=wave,
        amplitude=estimate(amplitude, [wave.cosine / amplitude, wave.sine / amplitude, 0, 0, 0]),
        period=estimate(period, [0, 0, 0, -period / wave.omega, 0]),
        eta=estimate(eta, [0, 0, 1 / wave.omega, -eta / wave.omega, 0]),
        offset=estimate(wave.offset, [0, 0, 0, 0, 1]),
        actual_amplitude=actual,
        residual_std=residual_std,
        prediction_limit=student(confidence, len(time) - 5) * residual_std,
        time=time,
        residuals=residuals,
    )


def guess_wave(peak_times: Floats, amplitudes: Floats) -> Wave:
    """Frequency and decay rate from successive peaks, the large ones counting most, as they do in the fit."""
    found = amplitudes > 0
    weights, times = amplitudes[found], peak_times[found] - peak_times[0]
    half_period = np.polyfit(np.flatnonzero(found), times, 1, w=weights)[0]
    rate = -np.polyfit(times, np.log(weights), 1, w=weights)[0]
    return Wave(float(peak_times[0]), 0, 0, float(rate), math.pi / float(half_period), 0)


def split_candidates(amplitudes: Floats) -> list[int]:
    """The peaks that leave enough of the decay on both sides."""
    found = np.flatnonzero(amplitudes > 0)
    return [int(peak) for peak in found[SHORTEST_PART:-SHORTEST_PART]]


def best_split(time: Floats, values: Floats, peak_times: Floats, amplitudes: Floats) -> int:
    """The peak at which two fits leave the least total residual."""
    time, values = thinned(time, values, float(np.median(np.diff(peak_times))))
    costs: dict[int, float] = {}

    def cost(peak: int) -> float:
        if peak not in costs:
            cut = between(time, None, peak_times[peak]).stop
            costs[peak] = 0.0
            for samples, peaks in ((slice(cut), slice(peak + 1)), (slice(cut, None), slice(peak, None))):
                guess = guess_wave(peak_times[peaks], amplitudes[peaks])
                wave = fit_wave(time[samples], values[samples], guess.origin, guess.omega, guess.rate)
                costs[peak] += float(np.sum((values[samples] - wave(time[samples])) ** 2))
        return costs[peak]

    # The total varies smoothly from peak to peak, so a coarse pass finds the neighbourhood.
    candidates = split_candidates(amplitudes)
    while (stride := len(candidates) // 10) > 1:
        middle = min(range(0, len(candidates), stride), key=lambda index: cost(candidates[index]))
        candidates = candidates[max(middle - stride, 0) : middle + stride + 1]
    return min(candidates, key=cost)


@dataclass(frozen=True)
class ExponentialCosine:
    """The whole decay, and its parts before and after `split_time` (s) if it is long enough to split."""

    whole: CosineFit
    split_time: float | None = None
    early: CosineFit | None = None
    late: CosineFit | None = None

    @property
    def fits(self) -> dict[str, CosineFit]:
        return {name: fit for name in ("whole", "early", "late") if (fit := getattr(self, name))}

    def to_dict(self) -> dict[str, Any]:
        fits = {name: fit.to_dict() for name, fit in self.fits.items()}
        return {"split_time": self.split_time, "whole": None, "early": None, "late": None} | fits


def exponential_cosine(
    time: Floats,
    values: Floats,
    peak_times: Floats,
    amplitudes: Floats,
    split: float | None,
    confidence: float,
    drift: bool,
) -> ExponentialCosine:
    """Fit samples that start at the first peak. A chosen `split` (s) moves to the nearest peak that can serve."""

    def fit(first: int, last: int | None) -> CosineFit:
        peaks = slice(first, None if last is None else last + 1)
        part = between(time, peak_times[first], None if last is None else peak_times[last])
        guess = guess_wave(peak_times[peaks], amplitudes[peaks])
        return fit_cosine(time[part], values[part], guess, float(amplitudes[first]), confidence, drift)

    candidates = split_candidates(amplitudes)
    if not candidates:
        return ExponentialCosine(fit(0, None))
    if split is None:
        peak = best_split(time, values, peak_times, amplitudes)
    else:
        peak = min(candidates, key=lambda index: abs(peak_times[index] - split))
    return ExponentialCosine(fit(0, None), float(peak_times[peak]), fit(0, peak), fit(peak, None))
