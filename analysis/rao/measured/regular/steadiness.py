"""Where a regular signal, given cycle by cycle, is steady, and where it steps."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Ints
from analysis.rao.measured.regular.cycles import ENOUGH_CYCLES, FEWEST_CYCLES
from analysis.stats.correlated import serial_inflation
from analysis.stats.harmonic import Complexes

STEADY = (0.03, 0.06, 0.1, 0.15, 0.25)  # ranges of amplitude within a stretch, tried in turn
LARGE = 0.5  # of the usual amplitude: below it, the waves have not yet arrived
WANTED_CYCLES = 8
EARLY_CYCLES = 16  # give the noise; later ones may be unruly with reflections and cross-waves
PRECISE = 0.02  # relative standard error; a shorter window would lose more to noise than a mild reflection costs
LONGEST_STRETCH = 500  # cycles that are looked at for a start; the stretch is then followed to its end
# A step counts if it is beyond chance, as an F ratio, and is large enough to matter, relative to the amplitude.
CERTAIN, NOTABLE = 9.0, 0.008


def scatter_between_cycles(amplitudes: Floats) -> float:
    """Return the standard deviation of the noise in successive amplitudes, from their second differences."""
    kinks = np.abs(np.diff(amplitudes, 2))
    kinks = kinks[np.isfinite(kinks)]
    if len(kinks) < 2:
        return 0.0
    return float(np.median(kinks)) * 1.4826 / 6**0.5


def cycles_for_precision(noise: float) -> int:
    """Return how many cycles with this relative scatter it takes to know their mean well."""
    return math.ceil((noise / PRECISE) ** 2)


def earliest_steady(amplitudes: Floats, latest_start: int) -> tuple[int, int]:
    """Return the first and the stop of the earliest stretch of large cycles that keeps its amplitude.

    The stretch starts by the cycle `latest_start`. An early stretch that is roughly steady is better than a late one
    that is very steady, because the late one may hold a reflection. If none is long, the longest is returned.
    """
    known = np.flatnonzero(np.isfinite(amplitudes))
    sizes = np.interp(np.arange(len(amplitudes)), known, amplitudes[known])
    sizes /= np.quantile(sizes, 0.8)
    large = np.flatnonzero(sizes > LARGE)
    noise = scatter_between_cycles(sizes[large[:EARLY_CYCLES]])
    sizes = scipy.ndimage.median_filter(sizes, 3, mode="nearest")
    needed = max(min(max(WANTED_CYCLES, cycles_for_precision(noise)), 0.5 * len(large)), FEWEST_CYCLES)

    longest = 0, 0
    for tolerance in STEADY:
        for first in large[large <= max(latest_start, large[0])].tolist():
            later = sizes[first : first + LONGEST_STRETCH]
            high, low = np.maximum.accumulate(later), np.minimum.accumulate(later)
            is_steady = (high - low < tolerance * high + 3 * noise) & (low > LARGE)
            stop = first + int(np.argmin(np.append(is_steady, False)))
            if stop - first >= needed:
                return _without_the_ramp(sizes, first, stop, tolerance / 2, 3 * noise)
            if stop - first > longest[1] - longest[0]:
                longest = first, stop
    return longest


def _without_the_ramp(sizes: Floats, first: int, stop: int, tolerance: float, noise: float) -> tuple[int, int]:
    """Centre a stretch on its own level. It began on the last of the ramp, which must not stay in or cut it short."""
    if stop - first > ENOUGH_CYCLES:
        first += 1
    level = float(np.median(sizes[first:stop]))
    is_off = np.abs(sizes - level) > tolerance * level + noise
    stop += int(np.argmax(np.append(is_off[stop:], True)))
    if stop - first > WANTED_CYCLES:  # its last cycle may hold the start of what ended it
        stop -= 1
    return first, stop


def step_in(cycles: Complexes, *, turns_freely: bool = True, least: float = NOTABLE) -> int | None:
    """Return the cycle at which the complex amplitude steps, as when a reflection arrives.

    If the signal `turns_freely`, a steady turn of its phase is only a frequency that is slightly off. A step below
    `least`, relative to the amplitude, is passed over.
    """
    number = np.flatnonzero(np.isfinite(cycles) & (cycles != 0))
    if len(number) < WANTED_CYCLES:
        return None
    steps = (number[None, :] >= number[1:, None]).astype(float)
    of_size = _fit_steps(number, np.log(np.abs(cycles[number])), steps, degree=0)
    of_phase = _fit_steps(number, np.unwrap(np.angle(cycles[number])), steps, degree=int(turns_freely))
    best = int(np.argmax(of_size.gains + of_phase.gains))

    # A signal that wanders has residuals which follow each other, and a step then explains less than it seems to.
    residuals = [fit.residuals(best) for fit in (of_size, of_phase)]
    left = sum(float(part @ part) * serial_inflation(part, 0.8) ** 2 for part in residuals)
    gain = of_size.gains[best] + of_phase.gains[best]
    ratio = gain / 2 / max(left / (2 * len(number) - 5), 1e-14)
    if ratio > CERTAIN and np.hypot(of_size.heights[best], of_phase.heights[best]) > least:
        return int(number[best + 1])
    return None


@dataclass(frozen=True, eq=False)
class _StepFits:
    """Least-squares fits of one step at each possible place, to values from which a polynomial has been taken."""

    rest: Floats
    shapes: Floats
    heights: Floats
    gains: Floats

    def residuals(self, place: int) -> Floats:
        return np.asarray(self.rest - self.heights[place] * self.shapes[place])


def _fit_steps(number: Ints, values: Floats, steps: Floats, degree: int) -> _StepFits:
    """Fit each row of `steps`, beside a polynomial of this degree in the cycle's `number`."""
    basis = np.linalg.qr(np.vander(number.astype(float), degree + 1))[0]
    rest = values - basis @ (basis.T @ values)
    shapes = steps - steps @ basis @ basis.T
    power = np.maximum(np.sum(shapes**2, axis=1), 1e-12)
    heights = shapes @ rest / power
    return _StepFits(rest, shapes, heights, heights**2 * power)
