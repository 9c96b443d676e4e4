"""The spectrum of an ensemble, from its autocovariance."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.ensemble.intervals.moments import Moments

FEWEST_SPANS = 8  # lag windows in the ensemble: about 30 degrees of freedom
FINEST = 60  # cycles in a lag window
MOST_LAGS = 2**17


@dataclass(frozen=True, eq=False)
class Spectrum:
    """One-sided `density` (unit² s/rad) at `omega` (rad/s). Its band is the density times the two `factors`."""

    omega: Floats
    density: Floats
    freedom: float
    factors: tuple[float, float]

    @property
    def m0(self) -> float:
        return float(np.trapezoid(self.density, self.omega))

    @property
    def peak_period(self) -> float | None:
        """In s; None if the spectrum is highest at zero frequency."""
        peak = int(np.argmax(self.density))
        if not 0 < peak < len(self.omega) - 1:
            return None
        before, at, after = self.density[peak - 1 : peak + 2]
        return 2 * math.pi / float(self.omega[1] * (peak + (before - after) / (2 * (before - 2 * at + after))))

    @property
    def band_end(self) -> float:
        """A frequency (rad/s) beyond which there is little to see."""
        return min(
            1.3 * float(self.omega[np.flatnonzero(self.density >= 0.004 * self.density.max())[-1]]), self.omega[-1]
        )


def spectrum(moments: Moments, dt: float, cycle: float, confidence: float) -> Spectrum:
    """With Parzen's lag window, which keeps it positive. `cycle` is the samples in a mean period."""
    width = max(min(moments.total / FEWEST_SPANS, max(FINEST * cycle, 256), MOST_LAGS), 2)
    lags = np.arange(min(math.ceil(width), len(moments.process)))
    fraction = lags / width
    window = np.where(fraction < 0.5, 1 - 6 * fraction**2 + 6 * fraction**3, 2 * (1 - fraction) ** 3)
    points = scipy.fft.next_fast_len(2 * math.ceil(width), real=True) + 1
    density = np.maximum(scipy.fft.dct(window * moments.process[lags], type=1, n=points), 0) * dt / math.pi
    freedom = 2 * moments.total**2 / float(2 * window**2 @ moments.pairs[lags] - moments.total)
    low, high = (freedom / float(scipy.special.chdtri(freedom, (1 + side * confidence) / 2)) for side in (-1, 1))
    return Spectrum(np.linspace(0, math.pi / dt, points), density, freedom, (low, high))
