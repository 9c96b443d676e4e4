"""The window of a regular run: its first steady stretch, after the ramp and before any reflection."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.carriage import span_at_speed
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.rao.measured.regular.cycles import ENOUGH_CYCLES, FEWEST_CYCLES
from analysis.rao.measured.regular.levels import free_transient, mean_level
from analysis.rao.measured.regular.steadiness import (
    LARGE,
    PRECISE,
    WANTED_CYCLES,
    earliest_steady,
    scatter_between_cycles,
    step_in,
)
from analysis.rao.measured.regular.traces import Front, Span, Trace
from analysis.rao.measured.regular.wavemaker import Wavemaker
from analysis.rao.measured.runs import Window
from analysis.stats.harmonic import Complexes

MOST_WITNESSES = 3  # responses, of which the median is taken
SETTLING = 4  # cycles after the ramp, in which the waves may still overshoot
MOST_STEPS = 4


@dataclass(frozen=True)
class Stretch:
    """A `window` (s), and the frequency (rad/s) in it. `front` is that of the waves, if the record shows it.

    `is_steady` is False if the run never settles, and the window is merely that of the wavemaker's full stroke.
    """

    omega: float
    window: Span
    front: Front | None
    is_steady: bool = True

    @property
    def cycles(self) -> float:
        return (self.window[1] - self.window[0]) * self.omega / (2 * math.pi)


def steady_stretch(
    *,
    pace: Trace,
    leads: Sequence[Trace],
    followers: Sequence[Trace] = (),
    wavemaker: Wavemaker | None,
    given: Window,
    limits: Window,
) -> Stretch:
    """Find where the `leads` are first steady, and end there before they or the `followers` step.

    The frequency is that of the `wavemaker`, which must then be the frequency at which the leads move, or else that of
    the `pace`. An edge of the window that the user has `given` (s) is obeyed, and one that is found lies within
    the `limits` (s). Raises InputError if there is no window.
    """
    omega = wavemaker.omega if wavemaker else pace.omega
    start, end = pace.span
    if (end - start) * omega <= 2 * math.pi * FEWEST_CYCLES:
        raise _too_few_cycles()
    rise = wavemaker.rise if wavemaker else None
    front = _typical_front([lead.front(omega, rise) for lead in leads])
    is_steady = True
    if None in given:
        full_stroke = _full_stroke(wavemaker, front, followers) if wavemaker else None
        allowed = _within(full_stroke or (front.arrival if front else start, end), limits, pace.span)
        span = _first_steady_span(leads, omega, allowed, front)
        if span:
            omega = omega if wavemaker else pace.refined_omega(omega, span)
            start, end = _before_any_step(leads, followers, omega, span)
        elif full_stroke:
            (start, end), is_steady = allowed, False
        else:
            raise _too_few_cycles()

    window = _within((start if given[0] is None else given[0], end if given[1] is None else given[1]), given, pace.span)
    if (window[1] - window[0]) * omega < 2 * math.pi * (FEWEST_CYCLES - 0.01):
        raise _too_few_cycles()
    return Stretch(omega if wavemaker else pace.refined_omega(omega, window), window, front, is_steady)


def search_limits(record: Record, given: Window) -> Window:
    """Return the times (s) between which a window is looked for: the user's, or else those of the steady speed."""
    at_speed = span_at_speed(record)
    if at_speed is None or None not in given:
        return given
    start, end = _within(at_speed, given)
    return (start, end) if start < end else given


def _too_few_cycles() -> InputError:
    return InputError(f"there are not {FEWEST_CYCLES} steady cycles. Set the window (--start, --end).")


def _within(span: Span, *limits: Window) -> Span:
    """Cut a span (s) down to what lies within all of these limits."""
    starts = [limit[0] for limit in limits if limit[0] is not None]
    ends = [limit[1] for limit in limits if limit[1] is not None]
    return float(max([span[0], *starts])), float(min([span[1], *ends]))


def _typical_front(fronts: Sequence[Front | None]) -> Front | None:
    """Return the middle one of these fronts by arrival, or None if most signals show none."""
    shown = sorted((front for front in fronts if front), key=lambda front: front.arrival)
    if not shown or 2 * len(shown) < len(fronts):
        return None
    return shown[(len(shown) - 1) // 2]


def _full_stroke(wavemaker: Wavemaker, front: Front | None, followers: Sequence[Trace]) -> Span | None:
    """Return when (s) the waves of the wavemaker's full stroke act both on what has this `front` and on the followers.

    They end first where they arrived first, which is at the model if the probe stands downwave of it.
    """
    span = wavemaker.plateau_at(front)
    at_model = wavemaker.plateau_at(
        _typical_front([trace.front(wavemaker.omega, wavemaker.rise) for trace in followers])
    )
    if span is None or at_model is None:
        return span
    shortest = ENOUGH_CYCLES * 2 * math.pi / wavemaker.omega
    return span[0], min(max(at_model[1], span[0] + shortest), span[1])


def _first_steady_span(leads: Sequence[Trace], omega: float, allowed: Span, front: Front | None) -> Span | None:
    """Return the first whole cycles in the allowed span (s) over which the leads keep their amplitude."""
    period = 2 * math.pi / omega
    ramp_cycles = round(max(front.top - allowed[0], 0) / period) if front else 0
    signals = _steadiest([lead.cycles(omega, allowed) for lead in leads], ramp_cycles)
    if not signals:
        return None
    amplitudes = _median_of_known(
        np.array([np.abs(signal) / np.nanquantile(np.abs(signal), 0.8) for signal in signals])
    )
    first, stop = earliest_steady(amplitudes, ramp_cycles + max(SETTLING, len(amplitudes) // 4))
    if stop - first < ENOUGH_CYCLES and stop < len(amplitudes) / 2:  # what came first was not the waves
        first, stop = earliest_steady(amplitudes, len(amplitudes))
    if stop - first < FEWEST_CYCLES:
        return None
    return allowed[0] + first * period, allowed[0] + stop * period


def _before_any_step(leads: Sequence[Trace], followers: Sequence[Trace], omega: float, span: Span) -> Span:
    """Shorten a span (s) so that it ends before any step in amplitude or phase, or begins after one at its start."""
    groups = [_steadiest([trace.cycles(omega, span) for trace in group], 0) for group in (leads, followers)]
    signals = [_typical_cycles(group) for group in groups if group]
    if not signals:
        return span
    kept = slice(0, len(signals[0]))
    for _ in range(MOST_STEPS):
        parts = [signal[kept] for signal in signals]
        steps = [step for part in parts if (step := step_in(part)) and not free_transient(part)]
        if not steps:
            break
        step = kept.start + min(steps)
        if step <= SETTLING:
            shorter = slice(step, kept.stop)
        else:  # the step may have begun in the cycle before
            shorter = slice(kept.start, max(step - 1, kept.start + ENOUGH_CYCLES - 1))
        if shorter == kept or not _is_worth_cutting(signals, kept, shorter):
            break
        kept = shorter
    period = 2 * math.pi / omega
    return span[0] + kept.start * period, span[0] + kept.stop * period + 1e-9


def _is_worth_cutting(signals: Sequence[Complexes], whole: slice, shorter: slice) -> bool:
    """Tell whether fewer cycles are known better than all of them, once the step's bias is counted against those.

    Of two signals, the probe and the responses, it is the ratio that counts, since that is the RAO.
    """
    with np.errstate(invalid="ignore"):  # a cycle that either lacks stays NaN
        cycles = signals[1] / signals[0] if len(signals) > 1 else signals[0]
    sizes = np.abs(cycles)
    if np.isfinite(sizes[shorter]).sum() < ENOUGH_CYCLES - 1:
        return False
    bias = abs(np.nanmean(sizes[shorter]) / np.nanmean(sizes[whole]) - 1)
    of_whole, of_shorter = (mean_level(sizes[part] + 0j).size_error.half_width(0.95) for part in (whole, shorter))
    # A few cycles may agree by chance, so their noise is taken as at least that of all the cycles.
    noise = scatter_between_cycles(sizes[whole] / np.nanmean(sizes[whole]))
    of_shorter = max(of_shorter, 2 * noise / math.sqrt(shorter.stop - shorter.start))
    return bool(of_shorter < max(of_whole + bias, PRECISE))


def _steadiest(signals: Sequence[Complexes], ramp_cycles: int) -> list[Complexes]:
    """Return the few signals, each given cycle by cycle, whose amplitude changes least soon after the ramp.

    A change in the waves shows in every response, while a resonance, a cross-wave or a noisy sensor shows in only some.
    So the waves are steady wherever the steadiest responses are.
    """
    variations = []
    for signal in signals:
        amplitudes = np.abs(signal[np.isfinite(signal)])
        if len(amplitudes) >= FEWEST_CYCLES and amplitudes.all():
            first = min(ramp_cycles, len(amplitudes) - FEWEST_CYCLES)
            early = amplitudes[first : first + WANTED_CYCLES]
            variations.append((float(early.std() / early.mean()), signal))
    variations.sort(key=lambda pair: pair[0])
    return [signal for _, signal in variations[: min(MOST_WITNESSES, math.ceil(len(variations) / 2))]]


def _typical_cycles(signals: Sequence[Complexes]) -> Complexes:
    """Return the median amplitude and phase of some signals, cycle by cycle, without each one's own steady turn."""
    if len(signals) == 1:
        return signals[0]
    logarithms = np.full((2, len(signals), len(signals[0])), np.nan)
    for row, signal in enumerate(signals):
        number = np.flatnonzero(np.isfinite(signal))
        sizes, phases = np.log(np.abs(signal[number])), np.unwrap(np.angle(signal[number]))
        logarithms[0, row, number] = sizes - np.median(sizes)
        logarithms[1, row, number] = phases - np.polyval(np.polyfit(number, phases, 1), number)
    size, phase = map(_median_of_known, logarithms)
    return np.asarray(np.exp(size) * (np.cos(phase) + 1j * np.sin(phase)))


def _median_of_known(rows: Floats) -> Floats:
    """Return the median of each column without its NaN, or NaN if it has nothing else."""
    medians = np.full(rows.shape[1], np.nan)
    is_known = np.isfinite(rows).any(axis=0)
    medians[is_known] = np.nanmedian(rows[:, is_known], axis=0)
    return medians


def later_amplitude(trace: Trace, stretch: Stretch) -> float | None:
    """Return the amplitude after the window over that in it, if the waves go on there for long."""
    inside = np.abs(trace.cycles(stretch.omega, stretch.window))
    if not np.isfinite(inside).any():
        return None
    later = np.abs(trace.cycles(stretch.omega, (stretch.window[1], trace.span[1])))[2:] / np.nanmean(inside)
    later = later[later > LARGE]
    return float(np.median(later)) if len(later) > ENOUGH_CYCLES else None
