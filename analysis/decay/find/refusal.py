"""Telling a free decay from what only looks like one, and saying why a record has none."""

import math

import numpy as np
import scipy

from analysis.core.arrays import rms, robust_std
from analysis.core.errors import InputError
from analysis.core.units import quantity
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.samples import Samples
from analysis.decay.fit.cosine import fit_wave, guess_wave, thinned
from analysis.stats.correlated import serial_inflation
from analysis.stats.regression import fit_polynomial

LEAST_RATIO = 3e-4  # of critical damping; slower than this is a steady motion
FEW_PEAKS = 6


def swaying(trace: Samples, start: float, end: float, half: float) -> float:
    """Typical amplitude, from `start` to `end` (s), of motion near the decay's period; 0 if that is under a cycle."""
    time, values = trace.part(start, end)
    if len(time) < 8 or time[-1] - time[0] < 2 * half:
        return 0.0
    values = scipy.ndimage.uniform_filter1d(values, max(1, int(half / trace.step / 4)))
    inner = time[(time > time[0] + half / 2) & (time < time[-1] - half / 2)]
    neighbours = np.interp(inner - half / 2, time, values) + np.interp(inner + half / 2, time, values)
    return robust_std(np.interp(inner, time, values) - neighbours / 2) if inner.size else 0.0


def objection(trace: Samples, decay: FreeDecay) -> str | None:
    """Why these peaks are no free decay: "steady", "shapeless", or "irregular" if they may be a lull in waves."""
    peaks, amplitudes, half = decay.peaks, decay.amplitudes, decay.peaks.half_period
    usable = amplitudes > 0
    order = np.flatnonzero(usable).astype(float)
    if len(order) < 3:
        return "shapeless"
    trend = fit_polynomial(order, np.log(amplitudes[usable]), 1, amplitudes[usable] / amplitudes[0])
    slope = trend.coefficient(1, 0.99 if len(order) > 5 else 0.8)
    if -slope.value < max(LEAST_RATIO * math.pi, slope.half_width * serial_inflation(trend.residuals, 0.5)):
        return "steady"
    if len(order) < FEW_PEAKS and not _follows_a_cosine(trace, decay):
        return "shapeless"
    first = amplitudes[0]
    after = swaying(trace, decay.end, decay.end + 40 * half, half)
    before = swaying(trace, decay.start - 40 * half, decay.start - half, half)
    if max(after, before) < first / 6 and not decay.built_up:
        return None if len(order) >= FEW_PEAKS or max(after, before) < first / 10 else "irregular"
    # Amid other motion, a decay must prove itself. A passing wave group falls slowly at first, and unevenly.
    early, late = np.array_split(-np.diff(np.log(amplitudes[usable])) / np.diff(order), 2)
    curve = fit_polynomial(order, np.log(amplitudes[usable]), min(2, len(order) - 2), amplitudes[usable] / first)
    roughness = 0.03 if len(order) >= 24 and amplitudes[-1] < first / 2 else 0.012
    is_smooth = math.sqrt(curve.residual_variance) < roughness + 1.5 * np.nanmedian(peaks.error) / first
    settles = after < max(amplitudes[-1], first / 8)
    is_long = len(order) >= (16 if decay.built_up else 8) or max(after, before) < first / 8
    is_free = is_smooth and is_long and early.mean() > 0.6 * late.mean() and (settles or not decay.built_up)
    return None if is_free else "irregular"


def _follows_a_cosine(trace: Samples, decay: FreeDecay) -> bool:
    """Any few peaks can shrink by chance. The samples between them must look like a decay too."""
    time, values = thinned(*trace.part(decay.start, decay.end), decay.peaks.half_period)
    guess = guess_wave(decay.peaks.time, decay.amplitudes)
    if len(time) < 8:
        return False
    wave = fit_wave(time, values, guess.origin, guess.omega, guess.rate, drift=True)
    return wave.rate > 0 and rms(values - wave(time)) < 0.04 * decay.amplitudes[0]


def no_decay(trace: Samples, unit: str, refusals: list[str]) -> InputError:
    time, values = trace.time, trace.values
    edge = max(3, len(values) // 50)
    smooth = scipy.ndimage.uniform_filter1d(values, edge, mode="nearest")
    rest, final, spread = float(np.median(values[:edge])), float(np.median(values[-edge:])), float(np.ptp(values))
    if np.std(values) < 1.5 * trace.noise:
        cause = f"there is only noise, of standard deviation {quantity(float(np.std(values)), unit)}, and no decay."
        return InputError(f"{cause} Check the channel and the run.", place=trace.span)
    away = np.abs(smooth - rest) > abs(final - rest) / 2
    leaves = int(np.argmax(away))
    is_level = np.mean(np.abs(smooth - rest) < 0.15 * spread) + np.mean(np.abs(smooth - final) < 0.15 * spread) > 0.5
    if abs(final - rest) > 0.5 * spread and away[leaves:].mean() > 0.97 and is_level and not refusals:
        cause = (
            f"the run ends during the hold: the model is moved {quantity(abs(final - rest), unit)} and never released."
        )
        return InputError(f"{cause} Record on after the release.", place=f"{time[leaves]:.4g} to {time[-1]:.4g} s")
    if refusals[:1] == ["steady"]:
        cause = "the motion does not decay by more than its scatter, as in a run in waves or a forced roll."
    elif refusals:
        cause = "the motion rises and falls like noise or a run in waves; no part of it is clearly a free decay."
    else:
        cause = "there is no free decay, only noise or too little motion: it takes 1.5 cycles of 5 samples or more."
    return InputError(f"{cause} If there is a decay, give its window (--start, --end).", place=trace.span)
