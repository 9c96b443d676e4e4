"""Saying what a record shows when it has no free decay."""

import math
from collections.abc import Sequence

import numpy as np

from analysis.core.errors import InputError
from analysis.core.units import quantity
from analysis.core.wording import percent
from analysis.decay.find.rivals import Candidate, Explanation
from analysis.decay.find.samples import Samples
from analysis.decay.find.swings import Swings

ADVICE = "If there is a decay, give its window (--start, --end)."
MOST_BY_HAND = 3  # large swings: a pull, a second try, and the way back
BLOCKS = 40  # in which the slow motion is judged


def no_decay(samples: Samples, unit: str, swings: Swings | None, candidates: Sequence[Candidate]) -> InputError:
    knocks = [each.stretch for each in candidates if each.verdict(1) is Explanation.KNOCK]
    ring, is_still = "", np.ones(len(samples.time), bool)
    for knock in sorted(knocks, key=lambda each: each.energy):
        ring = f"a sensor rings at {0.5 / knock.half_period:.2g} Hz after a knock at {knock.start:.4g} s"
        is_still &= (samples.time < knock.start - 4 * knock.half_period) | (samples.time > knock.end)
    missing = sum(map(len, samples.left_out.values()))
    if missing > len(samples.time):
        share = percent(round(missing / (missing + len(samples.time)), 2))
        return InputError(
            f"{share} of the samples are missing or faulty, and the rest show no decay.", place=samples.span
        )
    time, values = (
        (samples.time[is_still], samples.values[is_still]) if is_still.sum() > BLOCKS else samples.part(None, None)
    )
    if knocks and np.std(values) < 0.1 * max(each.amplitude for each in knocks):
        return InputError(f"{ring}, and the model is never released.", place=samples.span)
    if np.std(values) < 1.5 * samples.noise:
        cause = f"there is only noise, of standard deviation {quantity(float(np.std(values)), unit)}."
        return InputError(f"{cause} Check the channel and the run.", place=samples.span)
    large = np.zeros(0) if swings is None else swings.middle[swings.size > swings.spread / 3]
    large = large[np.interp(large, samples.time, is_still) > 0.5]
    main = max(candidates, key=lambda each: each.stretch.energy, default=None)
    if main and main.verdict(1) is Explanation.GROUP:
        cause = "the motion builds up as smoothly as it dies away, as a wave group does, and nothing is released."
        return InputError(f"{cause} {ADVICE}", place=samples.span)
    if len(large) <= MOST_BY_HAND and not (main and main.verdict(1) is Explanation.IRREGULAR and len(large) > 2):
        error = _by_hand(time, values, samples.noise, unit, samples.span)
        return InputError(error.cause + f" Besides, {ring}." * bool(ring), place=error.place)
    if main and main.verdict(1) is Explanation.STEADY:
        cause = "the motion does not decay by more than its scatter, as in a run in waves or a forced roll."
    elif swings and np.median(swings.half_period) < 2 * samples.step:
        cause = "there is no free decay, only noise, or a motion with fewer than five samples in a cycle."
    else:
        cause = "the motion rises and falls like noise or a run in waves; no free decay explains most of it."
    return InputError(f"{cause} {ADVICE}", place=samples.span)


def _by_hand(time: np.ndarray, values: np.ndarray, noise: float, unit: str, span: str) -> InputError:
    blocks = np.array_split(np.arange(len(time)), min(BLOCKS, len(time)))
    heel = np.array([np.median(values[block]) for block in blocks])
    heel -= heel[0]
    largest, final = float(np.abs(heel).max()), float(heel[-1])
    leaves = int(np.argmax(np.abs(heel) > abs(final) / 2))
    jitter = max(float(np.median([np.std(values[block]) for block in blocks])), 2 * noise / math.sqrt(len(blocks[0])))
    if np.abs(heel - np.linspace(0, final, len(heel))).max() < 0.15 * largest + 2 * jitter:
        cause = f"there is only noise, and a drift of {quantity(abs(final), unit)}. Check the channel and the run."
        return InputError(cause, place=span)
    if abs(final) > 0.6 * largest and (np.abs(heel[leaves:]) > abs(final) / 2).all():
        cause = f"the run ends during the hold: the model is moved {quantity(abs(final), unit)} and never released."
        place = f"{time[blocks[leaves][0]]:.4g} to {time[-1]:.4g} s"
        return InputError(f"{cause} Record on after the release.", place=place)
    cause = (
        f"the model is moved {quantity(largest, unit)} and comes back, but no swing back and forth follows: it was "
        "eased back, or the record ends too soon. A decay takes a cycle and a half."
    )
    return InputError(f"{cause} {ADVICE}", place=span)
