"""Finding samples that the sensor did not measure: spikes, drop-outs written as zero, clipping and freezes."""

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask, median, robust_std, runs

NOISE_MULTIPLE = 6.0
MEDIAN_WIDTHS = (7, 31)  # samples: single spikes, then short bursts
BURST_GAP = 10  # samples between drop-outs of one burst
SHORTEST_CLIP = 3  # samples; two equal ones may straddle a crest
LEAST_CLIP = 0.02  # of the range, which the signal climbs before a clip that takes off 0.5 % of its amplitude
SHORTEST_FREEZE = 5  # repeated samples
LIVELY_BEFORE_FREEZE = 0.1  # of the range, covered in as long before the stop; a flattened crest covers far less
JUNK_JUMP = 5.0  # times the range of all the rest
LONGEST_JUNK = 12  # samples that a logger may write before it measures
# A sensor that plainly drops out this often, and in this share of its zeros, is trusted with none of its brief zeros.
FEWEST_PROVEN = 4
PROVEN_SHARE = 0.15
EXCESS = 5  # times as many zeros as there usually are of another small value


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
    """Return masks of the zero drop-outs and of the spikes. A NaN is neither."""
    dropouts = find_dropouts(values)
    return dropouts, find_spikes(np.where(dropouts, np.nan, values))


def find_dropouts(values: Floats) -> Mask:
    """Return a mask of the samples that a failing sensor wrote as exactly zero. A NaN is passed over."""
    dropouts = np.zeros(len(values), bool)
    if values.all():
        return dropouts
    is_known = np.isfinite(values)
    dropouts[is_known] = _zero_dropouts(values[is_known])
    return dropouts


def find_spikes(values: Floats) -> Mask:
    """Return a mask of the samples that the signal jumps to and returns from. A NaN is passed over."""
    spikes = np.zeros(len(values), bool)
    is_known = np.isfinite(values)
    known = values[is_known]
    if len(known) < 2 * MEDIAN_WIDTHS[0]:
        return spikes
    tolerance = NOISE_MULTIPLE * white_noise(known)
    # A spike gives a second difference of twice its height, so most clean signals need no search.
    if np.abs(np.diff(known, 2)).max() <= 2 * tolerance:
        return spikes
    for width in MEDIAN_WIDTHS:
        remaining = np.flatnonzero(is_known & ~spikes)
        if remaining.size > 2 * width:
            spikes[remaining] = _spikes(values[remaining], width, tolerance)
    return spikes


def find_startup_junk(values: Floats) -> Mask:
    """Return a mask of the first few samples, if they lie far outside all the rest and end with a jump.

    Loggers write such values while they start. A NaN is passed over.
    """
    junk = np.zeros(len(values), bool)
    places = np.flatnonzero(np.isfinite(values))
    if len(places) < 4 * LONGEST_JUNK:
        return junk
    first, rest = values[places[: LONGEST_JUNK + 1]], values[places[LONGEST_JUNK:]]
    low, high = rest.min(), rest.max()
    excess = np.maximum(low - first, first - high)
    wild = np.flatnonzero(excess > high - low)
    # A coarsely sampled decay may start as far out, but it comes back by degrees.
    if wild.size and excess[wild[-1]] > JUNK_JUMP * (high - low + max(excess[wild[-1] + 1], 0)):
        junk[places[wild]] = True
    return junk


def _jumps(values: Floats, start: int, stop: int, tolerance: float) -> tuple[bool, bool]:
    """Whether the signal enters, and leaves, a stretch by a step far larger than its steps nearby."""

    def jump(outward: Floats) -> bool:
        steps = np.abs(np.diff(outward))
        return len(steps) > 1 and bool(steps[0] > tolerance + 3 * median(steps[1:]))

    return jump(values[max(start - 4, 0) : start + 1][::-1]), jump(values[stop - 1 : stop + 4])


def _zero_dropouts(values: Floats) -> Mask:
    """Tell drop-outs from the zeros that a finite signal really passes through or rests at."""
    dropouts = np.zeros(len(values), bool)
    live = np.flatnonzero(values)
    if live.size == len(values) or live.size < 2 * MEDIAN_WIDTHS[0]:
        return dropouts
    starts, stops = np.array(runs(values == 0)).T
    noise = white_noise(values[live])
    # Only the live samples set the pace, because in a burst of drop-outs most steps are jumps.
    pace = scipy.ndimage.median_filter(np.abs(np.diff(values[live])) / np.diff(live), 5, mode="mirror")

    following = live.searchsorted(starts)
    before = values[live.take(following - 1, mode="clip")]
    after = values[live.take(following, mode="clip")]
    pace_before, pace_after = pace.take(following - 3, mode="clip"), pace.take(following + 1, mode="clip")
    leaps_in = np.abs(before) > NOISE_MULTIPLE * noise + 3 * pace_before
    leaps_out = np.abs(after) > NOISE_MULTIPLE * noise + 3 * pace_after

    # A long stretch with a leap on one side only is a signal at rest, such as a pressure between two slams.
    is_brief = stops - starts <= BURST_GAP
    is_dropout = np.where(is_brief, leaps_in | leaps_out, leaps_in & leaps_out)

    # Where the signal itself passes zero, a drop-out is no leap. It is known by the burst that it is in.
    burst = np.cumsum(np.append(0, starts[1:] - stops[:-1] > BURST_GAP))
    is_failing_burst = np.bincount(burst, is_dropout) >= np.maximum(np.bincount(burst) / 4, 2)
    is_dropout |= is_failing_burst[burst]

    # A coarsely sampled signal moves too fast for a leap to show, but it does not touch zero and turn straight back.
    nearer = np.minimum(np.abs(before), np.abs(after))
    is_notch = is_brief & (before * after > 0) & (nearer > 3 * noise + np.minimum(pace_before, pace_after))
    is_suspect = is_brief & (np.maximum(np.abs(before), np.abs(after)) > 3 * noise)
    proven = np.count_nonzero(is_suspect & (is_dropout | is_notch))
    if proven >= max(FEWEST_PROVEN, PROVEN_SHARE * np.count_nonzero(is_suspect)):
        is_dropout |= is_suspect

    # In a noisy signal no one zero stands out, but there are far more of them than of other small values.
    # Those at a crossing do not count, since a simulation's samples may fall on every one.
    is_single = stops - starts <= 2
    if _are_too_many(int(np.count_nonzero(is_single & (before * after > 0))), values[live]):
        is_dropout |= is_single

    dropouts[values == 0] = np.repeat(is_dropout, stops - starts)
    return dropouts


def _are_too_many(zeros: int, live: Floats) -> bool:
    """Tell whether a signal with these other values, on both sides of zero, could not hit zero so often by chance."""
    if zeros < 5 * EXCESS or not live.min() < 0 < live.max():
        return False
    smallest = np.sort(np.abs(live))[: len(live) // 4]
    repeats = np.unique(np.round(smallest / np.ptp(live), 9), return_counts=True)[1]
    return zeros > EXCESS * float(np.median(repeats)) / 2  # each size stands for a value on either side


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


def find_clipped(values: Floats) -> Mask:
    """Return a mask of the samples at a sensor's limit: the extreme value, run into at speed and held, repeatedly."""
    clipped = np.zeros(len(values), bool)
    low, high = values.min(), values.max()
    for limit in (low, high):
        at_limit = values == limit
        if np.count_nonzero(at_limit) < 2 * SHORTEST_CLIP:
            continue
        # A crest that rounding has flattened is approached more gently, and from less far below.
        steep, deep = 5 * resolution(values), LEAST_CLIP * (high - low)
        hits = 0
        for start, stop in runs(at_limit):
            length = stop - start
            just_before, well_before = values[max(start - 2, 0)], values[max(start - length, 0) : start + 1]
            if length >= SHORTEST_CLIP and abs(just_before - limit) > steep and np.ptp(well_before) > deep:
                hits += 1
        if hits >= 2:
            clipped |= at_limit
    return clipped


def find_frozen(values: Floats) -> Mask:
    """Return a mask of the stretches in which a moving signal stops dead, as when a camera repeats its last frame.

    The value at which it stops is a measurement, and is not in the mask.
    """
    frozen = np.zeros(len(values), bool)
    repeats = np.diff(values) == 0
    if np.count_nonzero(repeats) < SHORTEST_FREEZE:
        return frozen
    # A sensor that is slower than its logger repeats every value a few times.
    edges = np.flatnonzero(~repeats)
    shortest = max(SHORTEST_FREEZE, 4 * median(np.diff(edges)) if len(edges) > 1 else len(values))
    quantum = resolution(values)
    lively = max(LIVELY_BEFORE_FREEZE * float(np.ptp(values)), 8 * quantum)
    for start, stop in runs(repeats):
        if stop - start >= shortest:
            before = values[max(start - (stop - start), 0) : start + 1]
            # Rounding flattens a slow stretch too, but the signal leaves that by a single quantum.
            resumes_gently = stop + 1 < len(values) and abs(values[stop + 1] - values[stop]) < 2.5 * quantum
            frozen[start + 1 : stop + 1] = np.ptp(before) > lively and not resumes_gently
    return frozen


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
