"""A measured sea against its target, and a motion's slow and wave-frequency parts."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.spectra import jonswap
from analysis.ensemble.ripple import Ripple
from analysis.ensemble.settings import EnsembleSettings
from analysis.ensemble.spectrum import Spectrum
from analysis.stats.quantiles import student

SPLIT = 0.5  # of the waves' peak frequency: a JONSWAP sea has next to nothing below it


@dataclass(frozen=True, eq=False)
class Sea:
    """`hs` (m) and `tp` (s) are measured. The deviations are from the target, as fractions of it.

    `target` is its spectrum at the measured one's frequencies; `misfit` is the area between them over the target's.
    """

    hs: Estimate
    tp: float | None
    hs_deviation: Estimate | None
    tp_deviation: float | None
    target: Floats | None
    misfit: float | None

    def to_dict(self) -> dict[str, Any]:
        estimates = {"hs": self.hs.to_dict(), "hs_deviation": estimate_dict(self.hs_deviation)}
        return estimates | {"tp": self.tp, "tp_deviation": self.tp_deviation, "spectral_misfit": self.misfit}


def measured_sea(std: Estimate, spectrum: Spectrum, metres: float, settings: EnsembleSettings) -> Sea:
    """`metres` is the size of the channel's unit. Tp is weighted by S⁵, which scatters less than the highest line."""
    weights = (spectrum.density / spectrum.density.max()) ** 5
    peak = float(weights @ spectrum.omega / weights.sum())
    hs, tp = std.scaled(4 * metres), 2 * math.pi / peak if peak else None
    target = (
        jonswap(spectrum.omega, settings.hs / metres, settings.tp, settings.gamma)
        if settings.hs and settings.tp
        else None
    )
    wanted = settings.hs
    return Sea(
        hs,
        tp,
        hs.map(lambda value: value / wanted - 1) if wanted else None,
        tp / settings.tp - 1 if tp and settings.tp else None,
        target,
        None if target is None else float(np.abs(spectrum.density - target).sum() / max(target.sum(), 1e-300)),
    )


@dataclass(frozen=True)
class Parts:
    """The standard deviations below and above `split` (rad/s). `slow_cycles` are how many the records hold."""

    split: float
    low_frequency: Estimate
    wave_frequency: Estimate
    slow_cycles: float

    @property
    def slow_share(self) -> float:
        return self.low_frequency.value**2 / (self.low_frequency.value**2 + self.wave_frequency.value**2)

    def to_dict(self) -> dict[str, Any]:
        return {
            "split": self.split,
            "low_frequency": self.low_frequency.to_dict(),
            "wave_frequency": self.wave_frequency.to_dict(),
        }


def parts(spectrum: Spectrum, duration: float, settings: EnsembleSettings, ripple: Ripple | None = None) -> Parts:
    """Without a split or a target, the waves are taken to be where the velocity's spectrum peaks."""
    omega, density = spectrum.omega, spectrum.density
    excess = np.maximum(density - 3 * np.median(density), 0)  # over the noise, which would rule a velocity
    if ripple:
        excess[omega > ripple.cut] = 0
    peak = 2 * math.pi / settings.tp if settings.tp else float(omega[np.argmax(excess * omega**2)])
    split, widths = settings.split or SPLIT * peak, np.full(len(omega), omega[1])
    widths[[0, -1]] /= 2

    def std_of(band: Floats) -> Estimate:
        """With the error that a normal process would have."""
        variance = max(float(density * band @ widths), 1e-300)
        freedom = max(duration * variance**2 / max(math.pi * float(density**2 * band @ widths), 1e-300), 1.0)
        spread = math.exp(min(student(settings.confidence, freedom) / math.sqrt(2 * freedom), 30))
        return Estimate(math.sqrt(variance), math.sqrt(variance) / spread, math.sqrt(variance) * spread)

    is_slow = (omega < split).astype(float)
    slow = float(density * is_slow @ omega) / max(float(density @ is_slow), 1e-300)
    return Parts(split, std_of(is_slow), std_of(1 - is_slow), slow * duration / (2 * math.pi))
