"""Finding the free decay in a raw run."""

from dataclasses import replace

import numpy as np

from analysis.decay.find.baseline import find_baseline
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.find.peaks import Peak, Peaks, refine
from analysis.decay.find.refusal import no_decay, objection, swaying
from analysis.decay.find.regularity import FAINT, find_disturbance, find_head, find_noise_floor
from analysis.decay.find.samples import Samples
from analysis.decay.find.tracking import Swing, large_swings, track, wave_after

SHORTEST_DECAY = 2.7  # half cycles
MOST_FAILURES = 10  # swings followed in vain at each smoothing
SMALLEST_RELEASE = 0.15  # of the largest

Candidate = tuple[FreeDecay, list[Peak]]


def find_decays(trace: Samples, unit: str, start_given: bool = False, end_given: bool = False) -> tuple[FreeDecay, ...]:
    """Every release, in order of time. An end of the trace that the user has given is not trimmed further."""
    smoothing = max(1, round((trace.noise / (0.01 * trace.spread)) ** 2))
    refusals: list[str] = []
    followed: list[tuple[float, float, float]] = []  # start, end and half period of what needs no second look
    for width in dict.fromkeys((smoothing, 1, 5, 25, 125)):
        swings = large_swings(trace, width) if width < len(trace.time) / 10 else []
        if found := _search(trace, swings, start_given, followed, refusals):
            *earlier, (last, chain) = _releases(found)
            whole = _trimmed(trace, chain, start_given and not earlier, True) if end_given else None
            return *(decay for decay, _ in earlier), replace(whole, doubtful=last.doubtful) if whole else last
        if len(refusals) >= 3:  # the motion is plain to see; more smoothing would show the same
            break
    raise no_decay(trace, unit, refusals)


def _search(
    trace: Samples,
    swings: list[Swing],
    start_given: bool,
    followed: list[tuple[float, float, float]],
    refusals: list[str],
) -> list[Candidate]:
    found: list[Candidate] = []
    failures = 0
    for swing in swings:
        if failures == MOST_FAILURES or swing.size < (SMALLEST_RELEASE if found else 0.25) * swings[0].size:
            break
        if any(_belongs(swing, *stretch) for stretch in followed):
            continue
        failures += 1
        wave = wave_after(trace, swing)
        chain = track(trace, wave, [decay.start for decay, _ in found]) if wave else []
        pointed_at = bool(start_given and chain and chain[0].time < trace.time[0] + 3 * swing.half_period)
        if (decay := _trimmed(trace, chain, pointed_at, False)) is None:
            continue
        half = decay.peaks.half_period
        followed.append((min(chain[0].time - half, swing.middle), max(decay.end, swing.middle), half))
        refusal = objection(trace, decay)
        if refusal == "irregular" and pointed_at:
            refusal, decay = None, replace(decay, doubtful=True)
        if refusal:
            refusals.append(refusal)
        elif not any(other.start < decay.peaks.time[-2] and decay.start < other.peaks.time[-2] for other, _ in found):
            found.append((decay, chain))
            failures -= 1
    return found


def _releases(found: list[Candidate]) -> list[Candidate]:
    """The largest decay, and the others that are the same motion started afresh, and no mere remainder."""
    main = max(found, key=lambda each: each[0].energy)[0]
    releases: list[Candidate] = []
    for decay, chain in sorted(found, key=lambda each: each[0].start):
        is_alike = abs(decay.peaks.half_period / main.peaks.half_period - 1) < 0.15 and len(decay.peaks) >= min(
            len(main.peaks) - 1, 8
        )
        is_fresh = not releases or decay.amplitudes[0] > 1.3 * releases[-1][0].amplitudes[-1]
        if decay is main or (is_alike and is_fresh):
            releases.append((decay, chain))
    return releases


def _belongs(swing: Swing, start: float, end: float, half_period: float) -> bool:
    return start <= swing.middle <= end and swing.half_period < 2 * half_period


def _trimmed(trace: Samples, chain: list[Peak], start_given: bool, end_given: bool) -> FreeDecay | None:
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
    # Peaks too weak for a decrement still help the fits that use every sample.
    visible = peaks.time[max(find_noise_floor(peaks, amplitudes, strict=False), audible) - 1]
    visible = min(visible, peaks.time[np.flatnonzero(~(amplitudes < FAINT / 2 * amplitudes[0]))[-1]])
    first = 0 if start_given else find_head(peaks[:audible], amplitudes[:audible])
    if (peaks := _whole(peaks[first:audible])).found.sum() < 3:
        return None
    half, last = peaks.half_period, float(peaks.time[-1])
    if ending == "end" and trace.time[-1] > last + 1.5 * half:  # the next peak could not be followed
        faded = amplitudes[audible - 1] < max(0.1 * amplitudes[0], 3 * trace.noise)
        ending, disturbed_at = ("noise", disturbed_at) if faded else ("disturbed", disturbed_at or last)
    beyond = {"end": 1.5, "noise": 1.0, "disturbed": 0.0}[
        "disturbed" if disturbed_at and visible >= disturbed_at - 2 * half and not end_given else ending
    ]
    end = min(float(trace.time[-1]), max(last, float(visible)) + beyond * half)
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
