"""Harmonics of a nearly periodic signal, by least squares."""

import math

import numpy as np
import scipy
from numpy.typing import NDArray

from analysis.core.arrays import Floats, block_means, detrended, median

Complexes = NDArray[np.complex128]
SUBHARMONIC = 0.04  # of the peak's power, which is a fifth of its amplitude, for a lower line to be the fundamental
SEPARATE = 20.0  # times the power between the two lines; a sea's spectrum has no such gap


def fit_harmonics(time: Floats, values: Floats, omega: float, count: int) -> tuple[Complexes, float]:
    """Complex amplitudes c in Σ Re(c exp(i n ω t)), fitted beside a straight line; and the residual sum of squares.

    Harmonics that the sampling cannot show are NaN.
    """
    visible = min(count, max(1, int(0.8 * math.pi / omega / median(np.diff(time)))))
    turns = [np.exp(1j * (omega * time))]
    while len(turns) < visible:
        turns.append(turns[-1] * turns[0])
    rows = np.array(
        [*(own.real for own in turns), *(own.imag for own in turns), np.ones(len(time)), time - time.mean()]
    )
    solution = np.linalg.lstsq(rows @ rows.T, rows @ values, rcond=None)[0]
    amplitudes = np.append(solution[:visible] - 1j * solution[visible : 2 * visible], np.full(count - visible, np.nan))
    return amplitudes, float(np.sum((values - solution @ rows) ** 2))


def dominant_frequency(time: Floats, values: Floats) -> tuple[float, float]:
    """Return the spectral peak in rad/s, and the share of the variance that lies close to it."""
    omega, power, resolution = _spectrum(time, values)
    peak = float(omega[np.argmax(power)])
    return peak, _share_near(peak, omega, power, resolution)


def fundamental_frequency(time: Floats, values: Floats) -> tuple[float, float]:
    """As `dominant_frequency`, but for a wave whose second or third harmonic may be higher than its first.

    That happens at a node of a standing wave, and behind a bar or a model.
    """
    omega, power, resolution = _spectrum(time, values)
    peak = float(omega[np.argmax(power)])
    for order in (2, 3):
        near = np.abs(omega - peak / order) < max(0.01 * peak, resolution)
        between_lines = np.abs(omega / peak - 1.5 / order) < 0.25 / order
        if near.any() and between_lines.any():
            line = power[near].max()
            if line > SUBHARMONIC * power.max() and line > SEPARATE * power[between_lines].max():
                peak = float(omega[near][np.argmax(power[near])])
                break
    return peak, _share_near(peak, omega, power, resolution)


def _spectrum(time: Floats, values: Floats) -> tuple[Floats, Floats, float]:
    """Return frequencies (rad/s), the power at each without drift, and the record's resolution (rad/s)."""
    grid = np.linspace(time[0], time[-1], len(time))
    even = detrended(np.interp(grid, time, values))
    size = scipy.fft.next_fast_len(4 * len(grid), real=True)
    spectrum = scipy.fft.rfft(even, size)
    power = spectrum.real**2 + spectrum.imag**2
    omega = 2 * math.pi * scipy.fft.rfftfreq(size, grid[1] - grid[0])
    resolution = 2 * math.pi / float(np.ptp(time))
    power[: omega.searchsorted(2 * resolution)] = 0
    return omega, power, resolution


def _share_near(peak: float, omega: Floats, power: Floats, resolution: float) -> float:
    """Return the share of the power below the second harmonic that lies close to the peak."""
    reach = max(0.05 * peak, 1.5 * resolution)
    near = slice(omega.searchsorted(peak - reach, "right"), omega.searchsorted(peak + reach))
    return float(power[near].sum() / max(power[: omega.searchsorted(1.6 * peak)].sum(), 1e-300))


def refined_frequency(time: Floats, values: Floats, guess: float) -> float:
    """The frequency near the guess (rad/s) that leaves the least residual."""
    stride = max(int(2 * math.pi / guess / median(np.diff(time[:200])) / 16), 1)
    time, values = block_means(time, stride), block_means(values, stride)
    time, reach = time - time[0], min(math.pi / float(np.ptp(time)), 0.3 * guess)
    search = scipy.optimize.minimize_scalar(
        lambda omega: fit_harmonics(time, values, omega, 2)[1],
        bounds=(guess - reach, guess + reach),
        options={"xatol": 1e-6 * guess},
    )
    return float(search.x)
