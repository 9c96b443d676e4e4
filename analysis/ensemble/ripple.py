"""Fast, small content on top of the motion: hum, vibration or filtered noise. It would cross the mean many times at
each true crossing, and bury the motion's peaks among its own.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Ints, median
from analysis.core.spectra import NO_WAVE
from analysis.ensemble.intervals.blocks import clearance, upcrossings
from analysis.ensemble.intervals.moments import centred
from analysis.ensemble.spectrum import Spectrum

MAIN = 0.8  # of the variance
APART = 4.0  # times the frequency that holds that much: a sea's own tail beyond it moves its period by 1 %
NOTABLE = 1.05  # times as many crossings


@dataclass(frozen=True)
class Ripple:
    """What lies above `cut`, about `omega` (both rad/s), with this `std`. `crossings` are each record's without it."""

    cut: float
    omega: float
    std: float
    crossings: tuple[int, ...]


def crossings_below(departures: Floats, cut: float) -> Ints:
    """Upward crossings of zero by what is slower than `cut`, in radians per sample."""
    size = scipy.fft.next_fast_len(len(departures), real=True)
    terms = scipy.fft.dct(np.pad(departures, (0, size - len(departures)), "edge"))
    slow = scipy.fft.idct(terms / (1 + (np.arange(size) * (math.pi / size / cut)) ** 8))[: len(departures)]
    return upcrossings(slow, clearance(slow, float(slow.std())))


def find_ripple(records: Sequence[Floats], spectrum: Spectrum, dt: float, crossings: int) -> Ripple | None:
    """`crossings` are those of all the records as they are."""
    omega = spectrum.omega
    power = np.maximum(spectrum.density - 2 * median(spectrum.density[-len(omega) // 3 :]), 0)  # over white noise
    held = np.cumsum(power)
    cut = max(APART * float(omega[held.searchsorted(MAIN * held[-1])]), NO_WAVE)  # waves on a drift are no ripple
    fast = power * (omega > cut)
    if fast @ omega**2 <= (NOTABLE**2 - 1) * ((power - fast) @ omega**2):
        return None
    own = tuple(len(crossings_below(centred(each, float(np.nanmean(each))), cut * dt)) for each in records)
    ripple = Ripple(cut, float(omega[np.argmax(fast * omega)]), math.sqrt(fast.sum() * omega[1]), own)
    return ripple if crossings > NOTABLE * sum(own) else None
