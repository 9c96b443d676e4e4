"""The exponential cosine with offset (Aram and Park, equations 22 to 24)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.arrays import Floats, Mask, between, block_means
from analysis.core.estimate import Estimate, finite
from analysis.decay.find.free_decay import FreeDecay
from analysis.stats.correlated import sandwich_covariance
from analysis.stats.least_squares import minimise
from analysis.stats.quantiles import student

SHORTEST_PART = 4  # half cycles on each side of a split
_SEARCH_SAMPLES = 4  # per half cycle, when only a starting point, a comparison or a spectrum is needed
_SEARCH_STEPS = 4


@dataclass(frozen=True)
class Wave:
    """exp(-rate τ) (cosine cos ωτ + sine sin ωτ) + offset, with τ in s from `origin`."""

    origin: float
    cosine: float
    sine: float
    rate: float
    omega: float
    offset: float

    def __call__(self, time: Floats) -> Floats:
        return _waves(np.array([self.cosine, self.sine, self.rate, self.omega, self.offset]), time - self.origin)[0]


def _waves(parameters: Floats, elapsed: Floats) -> tuple[Floats, Callable[[], Floats]]:
    """For one set of cosine, sine, rate, omega and offset, or for rows of them: the values, and their derivatives."""
    cosine, sine, rate, omega, offset = parameters.T[..., None]
    fade = np.exp(np.clip(-rate * elapsed, -200, 50))  # a trial step may be wild
    even, odd = fade * np.cos(omega * elapsed), fade * np.sin(omega * elapsed)
    swing = cosine * even + sine * odd

    def derivatives() -> Floats:
        by_omega = elapsed * (sine * even - cosine * odd)
        return np.stack([even, odd, -elapsed * swing, by_omega, np.ones(even.shape)], axis=-2)

    return swing + offset, derivatives


def _fit_parts(time: Floats, values: Floats, parts: Mask, guesses: Sequence[Wave]) -> tuple[Floats, Floats]:
    """Least squares for every row of `parts` at once, from its guess of rate and omega: parameters, and costs."""
    parameters = np.array([[0, 0, guess.rate, guess.omega, 0] for guess in guesses])
    elapsed = (time - np.array([[guess.origin] for guess in guesses])) * parts
    best, least = parameters, np.full(len(parts), np.inf)
    for _ in range(_SEARCH_STEPS):  # from zero amplitudes, the first step is the linear fit
        fitted, derivatives = _waves(parameters, elapsed)
        residuals, rows = (values - fitted) * parts, derivatives() * parts[:, None]
        normal, slope, costs = rows @ rows.swapaxes(1, 2), rows @ residuals[..., None], np.sum(residuals**2, axis=1)
        best, least = np.where((costs < least)[:, None], parameters, best), np.minimum(costs, least)
        parameters = parameters + np.linalg.solve(normal + np.eye(5) * (1e-12 * normal + 1e-300), slope)[..., 0]
    return best, least


def _thinned(time: Floats, values: Floats, half_period: float) -> tuple[Floats, Floats]:
    size = _block(time, half_period)
    return time[0] + block_means(time - time[0], size), block_means(values, size)


def _block(time: Floats, half_period: float) -> int:
    return max(1, min(int(half_period * len(time) / (time[-1] - time[0]) / _SEARCH_SAMPLES), len(time) // 16))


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
            "actual_amplitude": finite(self.actual_amplitude),
            "residual_std": self.residual_std,
            "prediction_limit": self.prediction_limit,
        }


def fit_cosine(
    time: Floats, values: Floats, guess: Wave, actual: float, confidence: float, drift: bool = False
) -> CosineFit:
    """The fit from `guess.origin` on. With `drift`, the intervals allow for a drift that was taken out beforehand."""
    elapsed, half_period = time - guess.origin, math.pi / guess.omega

    def model(parameters: Floats) -> tuple[Floats, Callable[[], Floats]]:
        fitted, derivatives = _waves(parameters, elapsed)
        return values - fitted, lambda: derivatives().T

    coarse = _thinned(time, values, half_period)
    start = _fit_parts(*coarse, np.ones((1, len(coarse[0])), bool), [guess])[0][0]
    solution = minimise(model, start, range(5), np.array([-np.inf] * 3 + [guess.omega / 10, -np.inf]), gain=1e-3)
    assert solution is not None
    wave, residuals = Wave(guess.origin, *solution.parameters.tolist()), solution.residuals
    columns = [*solution.jacobian.T, *[elapsed] * drift, residuals]
    *design, misses = (block_means(each, _block(time, half_period)) for each in columns)
    cycles = wave.omega * (time[-1] - time[0]) / (2 * math.pi)
    covariance, freedom = sandwich_covariance(np.column_stack(design), misses, reach=int(np.clip(cycles / 2, 6, 12)))

    def estimate(value: float, gradient: list[float]) -> Estimate:
        slope = np.array(gradient)
        variance = max(float(slope @ covariance[:5, :5] @ slope), 0.0)
        return Estimate.around(value, student(confidence, freedom) * math.sqrt(variance))

    amplitude, period, eta = math.hypot(wave.cosine, wave.sine), 2 * math.pi / wave.omega, wave.rate / wave.omega
    residual_std = math.sqrt(residuals @ residuals / max(len(time) - 5, 1))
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
        prediction_limit=student(confidence, max(len(time) - 5, 1)) * residual_std,
        time=time,
        residuals=residuals,
    )


def guess_waves(peak_times: Floats, amplitudes: Floats, parts: Mask) -> list[Wave]:
    """For each row of `parts`, which marks peaks: frequency and decay rate, the large peaks counting most."""
    sizes = np.where(amplitudes > 0, amplitudes, 1)
    weights, times = parts * (amplitudes > 0) * sizes**2, peak_times - peak_times[0]

    def slopes(x: Floats, y: Floats) -> list[float]:
        centred = (x - (weights @ x / weights.sum(axis=1))[:, None]) * weights
        return list(centred @ y / (centred @ x))

    half_periods, rates = slopes(np.arange(len(times), dtype=float), times), slopes(times, -np.log(sizes))
    origins = peak_times[np.argmax(parts, axis=1)].tolist()
    return [
        Wave(at, 0, 0, rate, math.pi / half, 0) for at, rate, half in zip(origins, rates, half_periods, strict=True)
    ]


def split_candidates(amplitudes: Floats) -> list[int]:
    """The peaks that leave enough of the decay on both sides."""
    found = np.flatnonzero(amplitudes > 0)
    return [int(peak) for peak in found[SHORTEST_PART:-SHORTEST_PART]]


def best_split(time: Floats, values: Floats, peak_times: Floats, amplitudes: Floats) -> int:
    """The peak at which two fits leave the least total residual."""
    time, values = _thinned(time, values, float(np.median(np.diff(peak_times))))

    def best_of(peaks: list[int]) -> int:
        early = time <= peak_times[peaks, None]
        order, splits = np.arange(len(peak_times)), np.array(peaks)[:, None]
        guesses = guess_waves(peak_times, amplitudes, np.vstack([order <= splits, order >= splits]))
        costs = _fit_parts(time, values, np.vstack([early, ~early]), guesses)[1]
        return int(np.argmin(costs[: len(peaks)] + costs[len(peaks) :]))

    # The total varies smoothly from peak to peak, so a coarse pass finds the neighbourhood.
    candidates = split_candidates(amplitudes)
    while (stride := len(candidates) // 7) > 1:
        middle = stride // 2 + stride * best_of(candidates[stride // 2 :: stride])
        candidates = candidates[max(middle - stride + 1, 0) : middle + stride]
    return candidates[best_of(candidates)]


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


def exponential_cosine(decay: FreeDecay, split: float | None, confidence: float) -> ExponentialCosine:
    """Fitted to the samples less the drift of their level. A chosen `split` (s) moves to the nearest peak."""
    time, values = decay.stretch.fit.grid.samples.part(decay.start, decay.end)
    values, peak_times, amplitudes = values - decay.drift(time), decay.peaks.time, decay.amplitudes

    def fit(first: int, last: int | None) -> CosineFit:
        peaks = slice(first, None if last is None else last + 1)
        part = between(time, peak_times[first] if first else None, None if last is None else peak_times[last])
        guess = Wave(0, 0, 0, decay.stretch.rate, math.pi / decay.stretch.half_period, 0)
        if np.sum(amplitudes[peaks] > 0) > 3:
            (guess,) = guess_waves(peak_times[peaks], amplitudes[peaks], np.ones((1, len(peak_times[peaks])), bool))
        guess = replace(guess, origin=float(peak_times[first]))
        return fit_cosine(
            time[part], values[part], guess, float(amplitudes[first]), confidence, decay.baseline.degree > 0
        )

    candidates = split_candidates(amplitudes)
    if not candidates:
        return ExponentialCosine(fit(0, None))
    if split is None:
        peak = best_split(time, values, peak_times, amplitudes)
    else:
        peak = min(candidates, key=lambda index: abs(peak_times[index] - split))
    return ExponentialCosine(fit(0, None), float(peak_times[peak]), fit(0, peak), fit(peak, None))
