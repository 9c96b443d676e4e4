"""Finding the free decays in a raw run: swings propose releases, and rival explanations contest each."""

from collections.abc import Iterator

import numpy as np

from analysis.core.arrays import Mask, rms
from analysis.decay.find.envelope import SHORT, first_swings
from analysis.decay.find.free_decay import FreeDecay, free_decay
from analysis.decay.find.refusal import no_decay
from analysis.decay.find.release import follow
from analysis.decay.find.rivals import RING, Candidate, Explanation, LeadIn, contest
from analysis.decay.find.samples import Samples
from analysis.decay.find.swings import Swings, swings_by_scale, swings_in_blocks

MOST_FAILURES = 6  # swings followed in vain at each scale
SMALLEST_SWING = 0.12  # of the largest
SHAPELESS = 0.3  # miss over amplitude in the first swings, beyond which they are not worth following
CONVINCING = 4.0  # a lead over which a neighbouring swing would not do better
ALIKE = 0.15  # difference in period between releases of one model


def find_decays(
    samples: Samples, unit: str, start_given: bool = False, end_given: bool = False
) -> tuple[FreeDecay, ...]:
    """Every release, in order of time. Raises InputError with what the record shows instead.

    Within a window that the user has given, the best decay is taken even if a rival is better.
    """
    candidates: list[Candidate] = []
    finest: Swings | None = None
    for swings in swings_by_scale(samples):
        finest = finest or swings
        _propose(samples, swings, candidates, start_given, end_given)
        if releases := _releases(candidates, swings):
            return tuple(_measured(releases, end_given))
        if _is_plain(candidates, swings):
            break
    if start_given or end_given:
        oscillating = [each for each in candidates if each.verdict(1) is not Explanation.HAND]
        if options := oscillating or (start_given and (candidates or _last_resort(samples, finest))):
            best = max(options, key=lambda each: each.stretch.energy)
            return tuple(_measured([best], end_given, doubtful=True))
    raise no_decay(samples, unit, finest, candidates)


def _propose(samples: Samples, swings: Swings, candidates: list[Candidate], start_given: bool, end_given: bool) -> None:
    """Adds a candidate for each large swing that none explains yet."""
    open_ = (swings.size >= SMALLEST_SWING * swings.size.max()) & (swings.half_period > 1.5 * swings.step)
    failures = 0
    for known in candidates:
        open_ &= ~_settles(known, swings)
    while open_.any() and failures < MOST_FAILURES:
        index = int(np.argmax(swings.size * open_))
        open_[index] = False
        failures += 1
        fit = first_swings(samples, float(swings.middle[index]), float(swings.half_period[index]), swings.size[index])
        if fit is None or rms(fit.residuals[fit.filled]) > SHAPELESS * rms(fit.envelope):
            continue
        at_start = start_given and swings.middle[index] < samples.time[0] + 4 * fit.grid.half_period
        candidates.append(candidate := contest(follow(fit, bool(at_start))))
        open_ &= ~_settles(candidate, swings)
        failures -= candidate.verdict(1) is Explanation.DECAY and candidate.lead_in is not LeadIn.OSCILLATION


def _is_convincing(candidate: Candidate) -> bool:
    return candidate.over_waves > CONVINCING and candidate.verdict(1) is Explanation.DECAY


def _settles(candidate: Candidate, swings: Swings) -> Mask:
    """The swings that need no look of their own after this candidate."""
    stretch, half = candidate.stretch, candidate.stretch.half_period
    is_convincing = _is_convincing(candidate)
    if not is_convincing and stretch.fit.half_cycles < 2 * SHORT:
        return np.zeros(len(swings.size), bool)
    inside = (swings.middle > stretch.start - half * is_convincing) & (swings.middle < stretch.end)
    return np.asarray(inside & (swings.half_period < 2.5 * half))


def _releases(candidates: list[Candidate], swings: Swings) -> list[Candidate]:
    """The decay with the most motion, and the others that are the same model released afresh."""
    apart = _without_overlaps([each for each in candidates if each.verdict(1) is Explanation.DECAY])
    for main in sorted(apart, key=lambda each: -each.stretch.energy):
        half, releases = main.stretch.half_period, list[Candidate]()
        for each in apart:
            is_alike = abs(each.stretch.half_period / half - 1) < ALIKE
            # What goes on after a kick is no new release, unless it is as clear as a decay that was rocked up.
            is_fresh = each.lead_in is not LeadIn.OSCILLATION or main.lead_in is LeadIn.OSCILLATION
            if each is main or (is_alike and is_fresh and min(each.over_hand, each.over_waves) > CONVINCING / 2):
                releases.append(each)
        ends = [-np.inf, *(each.stretch.end for each in releases)]
        motion = sum(each.motion(swings, since) for each, since in zip(releases, ends, strict=False))
        share = min(motion / max(swings.motion(half), 1e-300), 1)
        if main.verdict(share) is Explanation.DECAY:
            return [each for each in releases if each.verdict(share) is Explanation.DECAY]
    return []


def _without_overlaps(candidates: list[Candidate]) -> list[Candidate]:
    """Of rival releases for one decay, the largest with a clear lead, or else the clearest; in order of time."""
    kept: list[Candidate] = []
    for each in sorted(candidates, key=_claim, reverse=True):
        if not any(_overlap(each, other) for other in kept):
            kept.append(each)
    return sorted(kept, key=lambda each: each.stretch.start)


def _claim(candidate: Candidate) -> tuple[float, bool, float]:
    """Where the model was rocked up, nothing marks the release but that the decay fits better from there."""
    is_marked = candidate.lead_in is not LeadIn.OSCILLATION
    tie = candidate.stretch.energy if is_marked else candidate.over_waves
    return min(candidate.over_waves, CONVINCING + 1), is_marked, tie


def _overlap(first: Candidate, second: Candidate) -> bool:
    one, other = first.stretch, second.stretch
    halves = sorted((one.half_period, other.half_period))
    return halves[1] < 3 * halves[0] and min(one.end, other.end) - max(one.start, other.start) > halves[0]


def _is_plain(candidates: list[Candidate], swings: Swings) -> bool:
    """Whether the record's motion is plain to see at this scale, so that longer blocks would show the same."""
    followed = [each.stretch.half_period for each in candidates if not each.is_knock and each.over_hand > 1]
    return len(followed) >= 3 and float(np.median(followed)) > RING


def _last_resort(samples: Samples, swings: Swings | None) -> list[Candidate]:
    """The largest swing that can be fitted at all."""
    swings = swings or swings_in_blocks(samples, 1)
    for index in np.argsort(-swings.size)[:20] if swings else ():
        assert swings is not None
        half_period = max(float(swings.half_period[index]), 3 * samples.step)
        if fit := first_swings(samples, float(swings.middle[index]), half_period, swings.size[index]):
            return [contest(follow(fit, True))]
    return []


def _measured(releases: list[Candidate], end_given: bool, doubtful: bool = False) -> Iterator[FreeDecay]:
    for each in releases:
        yield free_decay(each, end_given and each is releases[-1], doubtful)
