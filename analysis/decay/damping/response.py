"""What the uncertainty of the damping means for roll in regular beam waves."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.decay.damping.law import BETA, DELTA, GAMMA, OMEGA, Law, ratio

DRAWS = 1000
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


def roll_response(law: Law, scatter: float, largest: float, steepness: float | None, band: str) -> Response:
    """One degree of freedom with linear restoring, the whole wave slope as excitation, and equivalent linear damping.

    `largest` (deg) is the largest amplitude measured; without a `steepness`, one is taken that resonates near it. For a
    prediction band, δ also varies by the `scatter` (as a damping ratio) of a single half cycle.
    """
    if steepness is None:
        amplitude = math.radians(0.9 * largest)
        steepness = 1 / float(f"{math.pi / (2 * max(ratio(law.values, amplitude), 1e-4) * amplitude):.2g}")
    random, omega = np.random.default_rng(0), law.values[OMEGA]
    # Closer together near resonance, and the last is resonance itself.
    tuning = np.append(1 + 0.45 * np.sinh(np.linspace(-4, 4, 81)) / math.sinh(4), 1)
    waves = omega * tuning
    low, high = np.full(len(waves), np.inf), np.zeros(len(waves))
    for spread in law.spreads:
        sizes, axes = np.linalg.eigh(spread.covariance)
        draws = random.normal(size=(DRAWS, 5)) * np.sqrt(np.maximum(sizes, 0)) @ axes.T
        draws = law.values + draws * np.sqrt(spread.freedom / random.chisquare(spread.freedom, (DRAWS, 1)))
        draws[:, DELTA] += (band == "prediction") * scatter * omega * random.normal(size=DRAWS)
        frequencies = np.column_stack([np.tile(waves[:-1], (DRAWS, 1)), draws[:, OMEGA]])
        bounds = np.quantile(
            _amplitude(draws, frequencies, steepness), [(1 - law.confidence) / 2, (1 + law.confidence) / 2], axis=0
        )
        low, high = np.minimum(low, bounds[0]), np.maximum(high, bounds[1])
    middle = _amplitude(law.values[None], waves[None], steepness)[0]
    peak = Estimate(float(middle[-1]), float(low[-1]), float(high[-1]))
    curves = (each[-2::-1] for each in (2 * math.pi / waves, middle, low, high))
    return Response(steepness, band, *curves, peak, peak.value > 1.02 * largest)  # type: ignore[call-arg, arg-type]


def _amplitude(laws: Floats, waves: Floats, steepness: float) -> Floats:
    """In degrees, by bisection, for each law (row) at its wave frequencies (columns)."""
    delta, beta, gamma, omega = (laws[:, index, None] for index in (DELTA, BETA, GAMMA, OMEGA))
    detuning, excitation = (omega**2 - waves**2) ** 2, (omega**2 * math.pi * steepness) ** 2
    low, high = np.full(waves.shape, 1e-7), np.full(waves.shape, LARGEST)
    for _ in range(22):
        trial = np.sqrt(low * high)
        speed = waves * trial
        damping = np.maximum(2 * delta + speed * (8 / (3 * math.pi) * beta + 0.75 * gamma * speed), 0)
        beyond = trial**2 * detuning + (damping * speed) ** 2 > excitation
        low, high = np.where(beyond, low, trial), np.where(beyond, trial, high)
    return np.asarray(np.degrees(np.sqrt(low * high)))
