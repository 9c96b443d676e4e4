"""Standard wave spectra."""

import math

import numpy as np

from analysis.core.arrays import Floats

NO_WAVE = 2 * math.pi * 4  # rad/s: no tank's waves are met this fast


def jonswap(omega: Floats, hs: float, tp: float, gamma: float) -> Floats:
    """In m² s/rad at `omega` (rad/s), for Hs in m and Tp in s. A `gamma` of 1 is Pierson and Moskowitz's."""

    def shape(ratio: Floats) -> Floats:
        ratio = np.maximum(ratio, 0.2)
        sharpening = np.exp(-((ratio - 1) ** 2) / (2 * np.where(ratio < 1, 0.07, 0.09) ** 2))
        return np.asarray(ratio**-5 * np.exp(-1.25 * ratio**-4) * gamma**sharpening)

    peak, ratios = 2 * math.pi / tp, np.geomspace(0.3, 60, 2000)
    return np.asarray(hs**2 / 16 * shape(omega / peak) / (peak * np.trapezoid(shape(ratios), ratios)))


def spectrum_name(gamma: float) -> str:
    return "Pierson-Moskowitz" if gamma == 1 else f"JONSWAP, γ {gamma:g}"
