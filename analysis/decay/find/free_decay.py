"""One free decay, as found in a record."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay.find.baseline import Baseline, find_baseline
from analysis.decay.find.envelope import BINS
from analysis.decay.find.peaks import Peaks, count_audible, measure_peaks
from analysis.decay.find.release import Stretch, to_the_end
from analysis.decay.find.rivals import Candidate, LeadIn

VISIBLE = 0.03  # of the first amplitude: half cycles below it tell little of the law
JOLT = 0.15  # half periods after a rough release that are left out


@dataclass(frozen=True, eq=False)
class FreeDecay:
    """A stretch of a record, with its peaks about their baseline. The first is the release, measured or not.

    Its samples are used from `start` (s), which is after the release if that was rough.
    A `doubtful` one would have been refused had the user not pointed at it.
    """

    stretch: Stretch
    peaks: Peaks
    baseline: Baseline
    start: float
    lead_in: LeadIn
    doubtful: bool
    end_given: bool

    @property
    def release(self) -> float:
        """In s."""
        return max(float(self.peaks.time[0]), float(self.stretch.fit.grid.samples.time[0]))

    @property
    def is_rough(self) -> bool:
        return bool(self.start > self.peaks.time[0] + 0.1 * self.stretch.half_period)

    @property
    def end(self) -> float:
        """In s. A short decay ends soon after it has faded: more of its tail would only tell of the level's creep."""
        fit = self.stretch.fit
        faded = fit.grid.time_of(fit.first + np.sum(fit.envelope > VISIBLE * fit.envelope[0]))
        soon = max(faded + self.stretch.half_period / 2, self.release + 3.3 * self.stretch.half_period)
        return min(self.stretch.end, float(soon)) if fit.is_short and not self.end_given else self.stretch.end

    def drift(self, time: Floats) -> Floats:
        """The baseline at these times (s), less its level in the middle of the decay."""
        return self.baseline(time) - self.baseline(np.array([(self.start + self.end) / 2]))

    @cached_property
    def amplitudes(self) -> Floats:
        return self.baseline.amplitudes(self.peaks)

    @cached_property
    def amplitude_range(self) -> tuple[float, float]:
        """Of the peaks. Where a short decay has few, its fitted envelope tells how large the swings between were."""
        measured = self.amplitudes[self.peaks.found].tolist()
        if not self.peaks.found[0]:
            measured.append(self.stretch.amplitude)
        if len(measured) < 3:
            fit = self.stretch.fit
            measured.append(max(float(fit.envelope[:: 2 * BINS][:2][-1]), 0.1 * fit.envelope[0]) * fit.grid.size)
        return min(measured), max(measured)


def free_decay(candidate: Candidate, end_given: bool, doubtful: bool) -> FreeDecay:
    stretch = to_the_end(candidate.stretch) if end_given else candidate.stretch
    half = stretch.half_period
    peaks = measure_peaks(stretch.fit.grid.samples, _expected_peaks(stretch), half, stretch.rate, stretch.start)
    start = stretch.start
    if (
        stretch.is_rough
        or abs(peaks.time[0] - stretch.release) > half / math.pi
        or _is_jolted(peaks, stretch.amplitude)
    ):
        peaks = replace(
            peaks, time=np.append(stretch.release, peaks.time[1:]), value=np.append(np.nan, peaks.value[1:])
        )
        start = max(start, stretch.release + JOLT * half)
        if not stretch.fit.is_short and peaks.found[1:2].any():
            peaks, start = peaks[1:], float(peaks.time[1])
    audible = count_audible(peaks, find_baseline(stretch, peaks).amplitudes(peaks), strict=not end_given)
    if stretch.fit.is_short:
        audible = min(
            audible, 1 + int(np.sum(stretch.fit.envelope > VISIBLE / 2 * stretch.fit.envelope[0]) / BINS + 0.7)
        )
    peaks = peaks[: max(audible, 1)]
    return FreeDecay(stretch, peaks, find_baseline(stretch, peaks), start, candidate.lead_in, doubtful, end_given)


def _expected_peaks(stretch: Stretch) -> Floats:
    """The times (s) of the fit's extremes. The last few of a short decay may be well off those, so they are sought."""
    fit, half = stretch.fit, stretch.half_period
    turns = fit.grid.time_of(0) + fit.turns(fit.first, fit.stop) * fit.grid.half_period / BINS
    expected = [stretch.release, *turns[(turns > stretch.release + half / 2) & (turns < stretch.end - half / 6)]]
    bins = fit.grid.bins(fit.first, fit.stop)
    heel = np.where(fit.filled, bins.values / fit.grid.size - fit.level, np.nan)
    side = math.copysign(1, np.nansum(heel[: BINS // 4]) - np.nansum(heel[BINS // 2 : BINS]))
    expected += [math.inf] * fit.is_short  # friction may stop the fit a swing before the record
    for order in range(2, len(expected)) if fit.is_short else ():
        near = np.flatnonzero(fit.filled & (np.abs(bins.time - expected[order - 1] - half) < half / 2))
        top = int(np.argmax(heel[near] * side * (-1) ** order)) if near.size else 0
        expected[order] = bins.time[near[top]] if 0 < top < near.size - 1 else expected[order - 1] + half
    return np.array([time for time in expected if time < stretch.end or time == stretch.release])


def _is_jolted(peaks: Peaks, amplitude: float) -> bool:
    """Whether the samples just after the release scatter far more than those at the peaks that follow."""
    later = peaks.error[1:][peaks.found[1:]]
    return bool(later.size and peaks.error[0] > max(0.01 * amplitude, 6 * np.median(later)))
