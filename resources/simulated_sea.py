"""Simulated motions in irregular waves, for the examples and the tests. Nothing here is shared with the analysis."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
PEAK_PERIOD = 1.6  # s
PEAK = 2 * math.pi / PEAK_PERIOD
RUN_OUT = 150  # periods synthesised beyond the record, so that its end does not wrap round to its start


def jonswap(omega: Floats) -> Floats:
    """The shape of a JONSWAP spectrum with peakedness 3.3, cut off at 3.5 times its peak."""
    ratio = np.maximum(omega / PEAK, 0.2)
    sharpening = 3.3 ** np.exp(-((ratio - 1) ** 2) / (2 * np.where(ratio < 1, 0.07, 0.09) ** 2))
    return np.where(ratio < 3.5, ratio**-5 * np.exp(-1.25 * ratio**-4) * sharpening, 0.0)


def oscillator(omega: Floats, ratio: float, natural: float = PEAK) -> Complexes:
    """Response of a linear oscillator with this damping ratio, as a phase lead."""
    return np.asarray(1 / (1 - (omega / natural) ** 2 + 2j * ratio * omega / natural))


@dataclass(frozen=True)
class Sea:
    """One realisation of unit variance. Its components have Gaussian amplitudes, so its variance varies as at sea."""

    omega: Floats
    components: Complexes
    size: int
    samples: int

    @classmethod
    def draw(
        cls, random: np.random.Generator, duration: float, rate: float, shape: Callable[[Floats], Floats] = jonswap
    ) -> "Sea":
        samples = round(duration * rate)
        size = scipy.fft.next_fast_len(samples + round(RUN_OUT * PEAK_PERIOD * rate), real=True)
        omega = 2 * math.pi * scipy.fft.rfftfreq(size, 1 / rate)
        omega = omega[omega < 3.5 * PEAK]
        share = shape(omega) / shape(omega).sum()
        return cls(
            omega,
            np.sqrt(share) * (random.normal(size=len(omega)) + 1j * random.normal(size=len(omega))),
            size,
            samples,
        )

    def response(self, transfer: Complexes | float = 1.0) -> Floats:
        return np.asarray(scipy.fft.irfft(self.components * transfer, self.size)[: self.samples] * self.size / 2)
