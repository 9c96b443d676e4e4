"""Following an oscillation from peak to peak, outwards from one large swing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, rms
from analysis.decay.find.peaks import Peak, fit_peak, lost_peak
from analysis.decay.find.samples import Samples
from analysis.decay.fit.cosine import Wave, fit_wave, thinned

MOST_LOST = 8  # peaks in a row
FEWEST_STEPS = 2.4  # per half period


@dataclass(frozen=True)
class Swing:
    """A large movement one way: its size, when it is half done (s), and the half period that its speed suggests."""

    size: float
    middle: float
    half_period: float


def large_swings(trace: Samples, smoothing: int) -> list[Swing]:
    """Swings of over a tenth of the range, the largest first, after a running mean of `smoothing` samples."""
    values = scipy.ndimage.uniform_filter1d(trace.values, smoothing, mode="nearest")
    turns = _turning_points(values, np.ptp(values) / 10) if np.ptp(values) > 0 else []
    sizes = np.abs(np.diff(values[turns]))
    swings = []
    for index in np.argsort(-sizes)[:200]:
        part = slice(turns[index], turns[index + 1] + 1)
        progress = (values[part] - values[part][0]) / (values[part][-1] - values[part][0])
        # A cosine spends a third of its swing in the middle half. A hold before it adds nothing to that.
        time = trace.time[part]
        low, high = np.minimum(progress[:-1], progress[1:]), np.maximum(progress[:-1], progress[1:])
        overlap = np.clip(np.minimum(high, 0.75) - np.maximum(low, 0.25), 0, None)
        flat = (high == low) & (np.abs(low - 0.5) < 0.25)
        inside = np.diff(time) * np.where(flat, 1, overlap / np.maximum(high - low, 1e-300))
        middle = float(np.average((time[:-1] + time[1:]) / 2, weights=inside))
        swings.append(Swing(float(sizes[index]), middle, 3 * float(inside.sum())))
    return swings


def _turning_points(values: Floats, least_swing: float) -> list[int]:
    """Indices of the alternating extremes that are at least `least_swing` apart."""
    levels = np.round(values / (least_swing / 8))
    changes = np.flatnonzero(np.diff(levels, prepend=np.inf))
    slopes = np.sign(np.diff(levels[changes]))
    candidates = changes[np.diff(slopes, prepend=0, append=0) != 0]
    turns: list[int] = []
    lowest = highest = direction = 0
    low = high = float(values[0])
    for index, value in zip(candidates.data, values[candidates].data, strict=True):  # plain numbers, for speed
        if value < low:
            lowest, low = index, value
        elif value > high:
            highest, high = index, value
        if direction <= 0 and value - low >= least_swing:
            turns.append(lowest)
            direction, highest, high = 1, index, value
        elif direction >= 0 and high - value >= least_swing:
            turns.append(highest)
            direction, lowest, low = -1, index, value
    return [*turns, highest if direction > 0 else lowest] if turns else []


def wave_after(trace: Samples, swing: Swing) -> Wave | None:
    """The damped cosine that the swing and the cycle after it follow, if they follow one."""
    half = swing.half_period
    time, values = trace.part(swing.middle - 0.3 * half, swing.middle + 2.5 * half)
    if len(time) < 7 or time[-1] < swing.middle + 1.2 * half:
        return None
    time, values = thinned(time, values, half)
    wave = fit_wave(time, values, swing.middle, math.pi / half, 0.1 / half)
    follows = rms(values - wave(time)) < 0.3 * float(np.std(values))
    return wave if follows and 0.5 < wave.omega * half / math.pi < 2 and -0.1 < wave.rate / wave.omega < 0.7 else None


def track(trace: Samples, wave: Wave, taken: Sequence[float] = ()) -> list[Peak]:
    """Every peak that can be followed from the one that ends the swing at `wave.origin`.

    It stops short of the times (s) at which decays that are already `taken` begin.
    """
    half, rate = math.pi / wave.omega, max(wave.rate, 0.0)
    if half < FEWEST_STEPS * trace.step:
        return []
    first = wave.origin + (math.atan2(wave.sine, wave.cosine) - math.atan2(rate, wave.omega)) % math.pi / wave.omega
    anchor = fit_peak(trace, first, half, rate)
    if anchor.is_lost:
        return []
    later = _forwards(
        trace, anchor, half, rate, min([trace.time[-1], *(start for start in taken if start > first - half / 2)])
    )
    return _backwards(trace, later, half, rate) + later


def _settled(trace: Samples, near: float, half: float, rate: float, one_sided: bool = False) -> Peak:
    """A peak whose fit is centred on it, or a lost one."""
    peak = fit_peak(trace, near, half, rate, one_sided=one_sided)
    if not peak.is_lost and 0.03 < abs(peak.time - near) / half < 0.4:
        return fit_peak(trace, peak.time, half, rate, one_sided=one_sided)
    return peak


def _forwards(trace: Samples, anchor: Peak, half: float, rate: float, end: float) -> list[Peak]:
    peaks, last, steps = [anchor], anchor, 1
    while steps <= MOST_LOST and (expected := last.time + steps * half) < end - 0.15 * half:
        peak = _settled(trace, expected, half, rate)
        if peak.is_lost:
            steps += 1
            continue
        alternates = peak.height * last.height * (-1) ** steps > 0 and (last.value - peak.value) * last.height != 0
        visible = abs(peak.value - last.value if steps == 1 else peak.height) > 4 * peak.error
        if not (alternates and visible and abs(peak.time - expected) < 0.3 * half):
            break
        if abs(peak.height) < 1e-5 * abs(anchor.height) or (steps == 1 and (last.value - peak.value) * last.height < 0):
            break
        peaks += [*(lost_peak(last.time + step * half) for step in range(1, steps)), peak]
        half += 0.3 * ((peak.time - last.time) / steps - half)
        last, steps = peak, 1
    return peaks


def _backwards(trace: Samples, later: list[Peak], half: float, rate: float) -> list[Peak]:
    """Earlier peaks, for as long as the swings keep growing as a free decay's would. The last found is the release."""
    chain = list(later)
    while len(chain) > 1 and not chain[1].is_lost:
        head, expected = chain[0], chain[0].time - half
        if expected < trace.time[0] - 0.15 * half:
            break
        peak = _settled(trace, expected, half, rate, one_sided=True)
        if peak.is_lost or peak.height * head.height >= 0 or abs(peak.time - expected) > 0.2 * half:
            break
        following = abs(head.value - chain[1].value)
        least = following * (math.exp(0.5 * rate * half) - 0.02) - 4 * math.hypot(peak.error, chain[1].error)
        if peak.time < trace.time[0] - 0.06 * half - trace.step or abs(peak.value - head.value) < least:
            break
        half += 0.3 * (head.time - peak.time - half)
        chain.insert(0, peak)
    return chain[: len(chain) - len(later)]
