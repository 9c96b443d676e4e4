"""What the uncertainty of the damping means for roll in regular beam waves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask
from analysis.core.estimate import Estimate
from analysis.decay.damping.equivalent import is_measured
from analysis.decay.damping.law import BETA, DELTA, FRICTION, GAMMA, OMEGA, TERMS, Law, ratio
from analysis.decay.settings import DecaySettings
from analysis.stats.quantiles import student

DRAWS = 500
SCAN = 2 * (1 - np.linspace(0, 1, 24)) ** 2  # amplitudes over the resonant one, from the top
WIDEST_FACTOR = 1.2  # standard error of the damping's logarithm: an interval of a factor of ten either way
LARGEST = math.radians(90)


@dataclass(frozen=True, eq=False)
class Response:
    """Roll amplitude (deg) against wave period (s, at model scale), in waves of `steepness` H / λ."""

    steepness: float
    band: str
    period: Floats
    amplitude: Floats
    low: Floats
    high: Floats
    at_resonance: Estimate
    extrapolated: bool

    def to_dict(self) -> dict[str, Any]:
        curves = {name: getattr(self, name).tolist() for name in ("period", "amplitude", "low", "high")}
        own = {"steepness": self.steepness, "band": self.band, "extrapolated": self.extrapolated}
        return own | {"at_resonance": self.at_resonance.to_dict()} | curves


def roll_response(
    law: Law, damping: Callable[[float], Estimate], scatter: float, largest: float, settings: DecaySettings
) -> Response:
    """Find the roll of one degree of freedom under the whole wave slope, by the balance of the first harmonic.

    `damping` gives the reported damping ratio at an amplitude in deg, whose interval makes the band. `largest` (deg) is
    the largest amplitude measured; if the settings have no steepness, one is taken that resonates near it. For a
    prediction band, the damping also varies by the `scatter` (as a damping ratio) of a single half cycle.
    """
    steepness, reach = settings.steepness, math.radians(largest)
    if steepness is None:
        amplitude = 0.9 * reach
        steepness = 1 / float(f"{math.pi / (2 * max(ratio(law.values, amplitude), 1e-4) * amplitude):.2g}")
    model = _Oscillators(law.values[None], steepness, reach)
    resonance = model.resonance()
    # Closer together near resonance.
    waves = model.frequency(resonance)[0] * (1 + 0.45 * np.sinh(np.linspace(-4, 4, 81)) / math.sinh(4))
    middle = model.amplitudes(waves)[0]
    resonant_damping = damping(math.degrees(resonance[0, 0]))
    draws = _draws(law, resonant_damping, scatter if settings.band == "prediction" else 0.0)
    tails = [(1 - law.confidence) / 2, (1 + law.confidence) / 2]
    bounds = np.quantile(_Oscillators(draws, steepness, reach).amplitudes(waves), tails, axis=0)
    low, high = np.minimum(middle, bounds[0]), np.maximum(middle, bounds[1])
    peak = Estimate(float(middle[-1]), float(low[-1]), float(high[-1]))
    return Response(
        steepness=steepness,
        band=settings.band,
        period=2 * math.pi / waves[::-1],
        amplitude=middle[-2::-1],
        low=low[-2::-1],
        high=high[-2::-1],
        at_resonance=peak,
        extrapolated=not is_measured(peak.value, (0, largest)),
    )


def _draws(law: Law, damping: Estimate, scatter: float) -> Floats:
    """Draw laws (rows) whose damping varies as the interval of this ratio says, and by a further `scatter`.

    Damping counts only near resonance, so all its terms are scaled by one factor. That is log-normal, and keeps it
    positive. The frequency and the restoring terms are drawn from the law's own covariance.
    """
    random, deviations = np.random.default_rng(0), student(law.confidence, math.inf)
    covariance = np.zeros((TERMS, TERMS))
    for spread in law.spreads:
        widened = spread.covariance * (student(law.confidence, spread.freedom) / deviations) ** 2
        if widened[OMEGA, OMEGA] >= covariance[OMEGA, OMEGA]:
            covariance = widened
    scale = np.sqrt(covariance.diagonal()) + 1e-300  # the terms differ by many orders of magnitude
    sizes, axes = np.linalg.eigh(covariance / scale / scale[:, None])
    draws = law.values + random.normal(size=(DRAWS, TERMS)) * np.sqrt(np.maximum(sizes, 0)) @ axes.T * scale

    log_error = WIDEST_FACTOR
    if damping.low > 0:
        log_error = math.hypot(math.log(damping.high / damping.low) / (2 * deviations), scatter / damping.value)
    normal = scipy.special.ndtri((np.arange(DRAWS) + 0.5) / DRAWS)  # evenly spread, so that the tails are exact
    terms = [DELTA, BETA, GAMMA, FRICTION]
    draws[:, terms] = np.outer(np.exp(min(log_error, WIDEST_FACTOR) * normal), law.values[terms])
    return np.asarray(draws)


@dataclass(frozen=True, eq=False)
class _Oscillators:
    """A row for each law. Amplitudes are in radians, and frequencies in rad/s.

    A restoring polynomial means nothing beyond the amplitudes that it was fitted to, so past `reach` the stiffness
    stays as it is there.
    """

    laws: Floats
    steepness: float
    reach: float

    def frequency(self, amplitude: Floats) -> Floats:
        """On the backbone."""
        *_, omega, k3, k5, _ = self.laws.T[..., None]
        square = np.minimum(amplitude, self.reach) ** 2
        return np.asarray(omega * np.sqrt(np.maximum(1 + square * (0.75 * k3 + 0.625 * k5 * square), 0.01)))

    def _is_beyond(self, amplitude: Floats, waves: Floats | None) -> Mask:
        """Whether it would take more than the waves' moment to keep up this amplitude; at resonance without `waves`."""
        delta, beta, gamma, omega, *_, friction = self.laws.T[..., None]
        natural = self.frequency(amplitude)
        waves = natural if waves is None else waves
        speed = waves * amplitude
        damping = speed * (2 * delta + speed * (8 / (3 * math.pi) * beta + 0.75 * gamma * speed))
        damping = np.maximum(damping + 4 / math.pi * omega**2 * friction, 0)
        excitation = omega**2 * math.pi * self.steepness
        return np.asarray((amplitude * (natural**2 - waves**2)) ** 2 + damping**2 > excitation**2)

    def _bisect(self, low: Floats, high: Floats, waves: Floats | None, steps: int) -> Floats:
        for _ in range(steps):
            trial = (low + high) / 2
            beyond = self._is_beyond(trial, waves)
            low, high = np.where(beyond, low, trial), np.where(beyond, trial, high)
        return (low + high) / 2

    def resonance(self) -> Floats:
        return self._bisect(np.zeros((len(self.laws), 1)), np.full((len(self.laws), 1), LARGEST), None, 30)

    def amplitudes(self, waves: Floats) -> Floats:
        """In degrees, at each frequency and lastly at resonance. Where the curve folds over, its upper branch."""
        peak = self.resonance()
        top = np.maximum(peak, 2 * math.pi * self.steepness) * np.ones(len(waves))  # long waves roll it by their slope
        low, high, above = 0 * top, SCAN[0] * top, SCAN[0] * top
        for trial in (share * top for share in np.sort(np.append(SCAN[1:], 1 - 1e-6))[::-1]):
            is_first = (low == 0) & ~self._is_beyond(trial, waves)
            low, high, above = np.where(is_first, trial, low), np.where(low == 0, above, high), trial
        return np.degrees(np.column_stack([self._bisect(low, high, waves, 12), peak]))
