"""Finding the free decay in a raw run."""

import itertools
from dataclasses import replace

import numpy as np

from analysis.decay.baseline import find_baseline
from analysis.decay.free_decay import FreeDecay
from analysis.decay.peaks import Peak, Peaks, refine
from analysis.decay.refusal import no_decay, objection, swaying
from analysis.decay.regularity import find_disturbance, find_head, find_noise_floor
from analysis.decay.trace import Trace
from analysis.decay.tracking import Swing, large_swings, track, wave_after

SHORTEST_DECAY = 2.7  # half cycles
MOST_TRIES = 12  # swings followed at each smoothing


def find_decay(trace: Trace, unit: str, start_given: bool = False, end_given: bool = False) -> FreeDecay:
    """The decay with the most motion in it. An end of the trace that the user has given is not trimmed further."""
    smoothing = max(1, round((trace.noise / (0.01 * trace.spread)) ** 2))
    found: list[FreeDecay] = []
    refusals: list[str] = []
    followed: list[tuple[float, float, float]] = []  # start, end and half period of what needs no second look
    for width in dict.fromkeys((smoothing, 1, 5, 25, 125)):
        swings = large_swings(trace, width) if width < len(trace.time) / 10 else []
        large = (swing for swing in swings if swing.size > 0.25 * swings[0].size)
        fresh = (swing for swing in large if not any(_belongs(swing, *stretch) for stretch in followed))
        for swing in itertools.islice(fresh, MOST_TRIES):
            wave = wave_after(trace, swing)
            chain = track(trace, wave) if wave else []
            if (decay := _trimmed(trace, chain, start_given, end_given)) is None:
                continue
            followed.append((min(chain[0].time, swing.middle), max(decay.end, swing.middle), decay.peaks.half_period))
            # A disturbed tail that the user keeps is no evidence against the decay before it.
            refusal = objection(trace, (end_given and _trimmed(trace, chain, start_given, False)) or decay)
            pointed_at = start_given and decay.start < trace.time[0] + 3 * decay.peaks.half_period
            if refusal == "irregular" and pointed_at:
                refusal, decay = None, replace(decay, doubtful=True)
            if refusal:
                refusals.append(refusal)
            elif not any(other.start < decay.peaks.time[-2] and decay.start < other.peaks.time[-2] for other in found):
                found.append(decay)
        if found:
            best = max(found, key=lambda decay: decay.energy)
            return replace(best, others=tuple(sorted(decay.start for decay in found if decay is not best)))
        if len(refusals) >= 3:  # the motion is plain to see; more smoothing would show the same
            break
    raise no_decay(trace, unit, refusals)


def _belongs(swing: Swing, start: float, end: float, half_period: float) -> bool:
    return start <= swing.middle <= end and swing.half_period < 2 * half_period


def _trimmed(trace: Trace, chain: list[Peak], start_given: bool, end_given: bool) -> FreeDecay | None:
    if sum(not peak.is_lost for peak in chain[:3]) < 2 or len(chain) < 3:
        return None
    peaks = refine(trace, chain)
    tail = find_disturbance(peaks)
    disturbed_at = float(peaks.time[tail.keep - 1]) if tail.reason == "disturbed" else None
    # The last peak that still looks regular may already feel what follows.
    keep = len(peaks) if end_given or not disturbed_at else tail.keep - (tail.keep > 8)
    if (peaks := _whole(peaks[:keep])).found.sum() < 3:
        return None
    amplitudes = find_baseline(trace, peaks).amplitudes(peaks)
    audible = find_noise_floor(peaks, amplitudes, strict=not end_given)
    ending = "noise" if audible < len(peaks) else "end" if end_given else tail.reason
    first = 0 if start_given else find_head(peaks[:audible], amplitudes[:audible])
    if (peaks := _whole(peaks[first:audible])).found.sum() < 3:
        return None
    half, last = peaks.half_period, float(peaks.time[-1])
    if ending == "end" and trace.time[-1] > last + 1.5 * half:  # the next peak could not be followed
        faded = amplitudes[audible - 1] < max(0.1 * amplitudes[0], 3 * trace.noise)
        ending, disturbed_at = ("noise", disturbed_at) if faded else ("disturbed", disturbed_at or last)
    end = min(float(trace.time[-1]), last + {"end": 1.5, "noise": 1.0, "disturbed": 0.0}[ending] * half)
    if end - peaks.time[0] < SHORTEST_DECAY * half:
        return None
    baseline = find_baseline(trace, peaks)
    return FreeDecay(
        peaks=peaks,
        baseline=baseline,
        end=end,
        ending=ending,
        disturbed_at=disturbed_at if disturbed_at and (ending == "disturbed" or disturbed_at < last) else None,
        knocks=tuple(knock for knock in tail.knocks if peaks.time[0] < knock <= last),
        built_up=swaying(trace, chain[0].time - 4 * half, chain[0].time - half, half) > 0.3 * amplitudes[0],
    )


def _whole(peaks: Peaks) -> Peaks:
    """Without lost peaks at either end."""
    found = np.flatnonzero(peaks.found)
    return peaks[found[0] : found[-1] + 1] if found.size else peaks
