"""Finding samples that the sensor did not measure: spikes, drop-outs written as zero, and clipping."""

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask, median, robust_std, runs

NOISE_MULTIPLE = 6.0
MEDIAN_WIDTHS = (7, 31)  # samples: single spikes, then short bursts
BURST_GAP = 10  # samples between drop-outs of one burst


def resolution(values: Floats) -> float:
    """The step of a quantised signal, or zero if values never repeat."""
    steps = np.abs(np.diff(values))
    moving = steps[steps > 0]
    if moving.size in (0, steps.size):
        return 0.0
    smallest = float(moving.min())
    multiples = moving[moving < 20 * smallest] / smallest
    on_grid = multiples.size >= 10 and np.mean(np.abs(multiples - np.round(multiples)) < 0.1) > 0.9
    return smallest if on_grid and smallest < np.ptp(values) / 3 else 0.0


def white_noise(values: Floats) -> float:
    """Standard deviation of the sample-to-sample noise, quantisation included."""
    # A fourth difference all but removes a well-sampled motion, and multiplies white variance by 70.
    return max(robust_std(np.diff(values, 4)) / 70**0.5, resolution(values) / 12**0.5)


def find_glitches(values: Floats) -> tuple[Mask, Mask]:
    """Masks of the zero drop-outs and of the spikes. NaN is neither."""
    dropouts, spikes = np.zeros(len(values), bool), np.zeros(len(values), bool)
    valid = np.flatnonzero(np.isfinite(values))
    if valid.size < 2 * MEDIAN_WIDTHS[0]:
        return dropouts, spikes
    dropouts[valid] = _zero_dropouts(values[valid])
    tolerance = NOISE_MULTIPLE * white_noise(values[valid][~dropouts[valid]])
    if np.abs(np.diff(values[valid][~dropouts[valid]], 2)).max(initial=0) <= tolerance:  # a spike is a kink
        return dropouts, spikes
    for width in MEDIAN_WIDTHS:
        valid = np.flatnonzero(np.isfinite(values) & ~dropouts & ~spikes)
        if valid.size > 2 * width:
            spikes[valid] = _spikes(values[valid], width, tolerance)
    return dropouts, spikes


def _jumps(values: Floats, start: int, stop: int, tolerance: float) -> tuple[bool, bool]:
    """Whether the signal enters, and leaves, a stretch by a step far larger than its steps nearby."""

    def jump(outward: Floats) -> bool:
        steps = np.abs(np.diff(outward))
        return len(steps) > 1 and bool(steps[0] > tolerance + 3 * median(steps[1:]))

    return jump(values[max(start - 4, 0) : start + 1][::-1]), jump(values[stop - 1 : stop + 4])


def _zero_dropouts(values: Floats) -> Mask:
    """Zeros that the signal jumps to. Only the other samples set the pace: in a burst, most steps are jumps."""
    found, live = np.zeros(len(values), bool), np.flatnonzero(values)
    if live.size == len(values):
        return found
    starts, stops = np.array(runs(values == 0)).T
    if live.size < 2 * MEDIAN_WIDTHS[0]:
        return found
    tolerance = NOISE_MULTIPLE * white_noise(values[live])
    pace = scipy.ndimage.median_filter(np.abs(np.diff(values[live])) / np.diff(live), 5, mode="mirror")
    after = live.searchsorted(starts)
    leaps = np.zeros(len(starts), bool)
    for neighbour, away in ((after - 1, after - 3), (after, after + 1)):
        size = np.abs(values[live.take(neighbour, mode="clip")])
        leaps |= (neighbour >= 0) & (neighbour < live.size) & (size > tolerance + 3 * pace.take(away, mode="clip"))
    # Where the signal itself passes zero, a drop-out is no leap. It is known by the burst that it is in.
    burst = np.cumsum(np.append(0, starts[1:] - stops[:-1] > BURST_GAP))
    leaps |= (np.bincount(burst, leaps) >= np.maximum(np.bincount(burst) / 4, 2))[burst]
    found[values == 0] = np.repeat(leaps, stops - starts)
    return found


def _spikes(values: Floats, width: int, tolerance: float) -> Mask:
    departure = np.abs(values - scipy.ndimage.median_filter(values, width, mode="mirror"))
    found = np.zeros(len(values), bool)
    if departure.max() <= tolerance:
        return found
    steps = np.abs(np.diff(values, append=values[-2]))
    pace = scipy.ndimage.median_filter(steps, 2 * width + 1, mode="mirror")
    for start, stop in runs(departure > tolerance + (width // 2) * pace):
        # A running median also shaves real peaks, but the signal reaches those smoothly.
        enters, leaves = _jumps(values, start, stop, tolerance)
        found[start:stop] = (enters or start < 2) and (leaves or stop > len(values) - 2)
    return found


def has_glitches(values: Floats) -> bool:
    """Quick on a clean record: only one with an outstanding kink is searched."""
    kinks = np.abs(np.diff(values, 2))
    kinks = kinks[np.isfinite(kinks)]
    if not kinks.size or kinks.max() <= 12 * median(kinks[:: max(len(kinks) // 2000, 1)]):
        return False
    return bool(np.logical_or(*find_glitches(values)).any())


def find_clipped(values: Floats) -> Mask:
    """Samples at a sensor's limit: the extreme value, run into at speed and held, more than once."""
    clipped = np.zeros(len(values), bool)
    steep = 2.5 * resolution(values)
    for limit in (values.min(), values.max()):
        flats = [(a, b) for a, b in runs(values == limit) if b - a >= 3]
        if sum(abs(values[max(a - 2, 0)] - limit) > 2 * steep for a, _ in flats) >= 2:
            clipped |= values == limit
    return clipped


def unwrapped(degrees: Floats, factor: float = 1.0) -> Floats:
    """An angle without its jumps of a whole turn; the same array if it has none. `factor` takes it to degrees."""
    valid = np.isfinite(degrees)
    turn = 360 / factor
    steps = np.abs(np.diff(degrees[valid])) / turn
    if not (np.abs(steps - 1) < 0.1).any() or np.ptp(degrees[valid]) > 1.01 * turn:
        return degrees
    whole = degrees.copy()
    whole[valid] = np.unwrap(degrees[valid], period=turn)
    return whole
