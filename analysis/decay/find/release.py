"""How far a record follows a free decay: forwards until it fades or breaks, and backwards to the release."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from analysis.core.arrays import Floats, Mask, median, rms
from analysis.decay.find.envelope import BINS, FAINT, SHORT, EnvelopeFit

Ending = Literal["end", "faded", "disturbed"]

FADED = 0.01  # of the first amplitude
BREAK = 0.25  # of the amplitude: a miss this large is another motion. Lesser ones are the equation fit's to judge
STRAY = 3.5  # times the usual miss
LOOSE = 0.03  # of the amplitude: what the closed form may miss a true decay by
LOOSE_IF_SHORT = 0.12  # a heavy decay follows no law closely, and cannot spare a swing unless that has a kink
KINK = 0.02
CLEAN_RELEASE = 0.02  # of the heel: a jolt, or a drop into the swing, misses a hold and a cosine by more
LONGEST_UPSET, RECOVERY = 4, 4  # half cycles that may fail, if so many follow again after them
GROWTH = 5  # how many times its own length a fit predicts
STEEPEST = 8.0  # logarithmic decrement of a half cycle: nothing swings back after more
LONGEST = 4000  # half cycles


@dataclass(frozen=True, eq=False)
class Stretch:
    """The part of a record that one free decay explains.

    `release` (s) is the extreme that it starts from, which may be a little before the first sample that follows the
    `fit`. Another motion takes over at `broken_at` (s), which is the end unless the user has set a later one.
    """

    fit: EnvelopeFit
    release: float
    ending: Ending
    broken_at: float | None = None

    @property
    def is_rough(self) -> bool:
        """Whether the record joins the fit only in the swing after the release."""
        grid = self.fit.grid
        return bool(max(self.fit.first - 0.8, grid.index_of(grid.samples.time[0])) - grid.index_of(self.release) > 0.8)

    @property
    def start(self) -> float:
        grid = self.fit.grid
        return max(grid.time_of(self.fit.first) if self.is_rough else self.release, float(grid.samples.time[0]))

    @property
    def end(self) -> float:
        return min(self.fit.grid.time_of(self.fit.stop), float(self.fit.grid.samples.time[-1]))

    @cached_property
    def half_period(self) -> float:
        """In s, over the swings that are not faint."""
        envelope, phase = self.fit.own_curve
        last = max(int(np.sum(envelope > FAINT * envelope[0])), BINS) - 1
        return self.fit.grid.half_period * math.pi * last / BINS / max(float(phase[last] - phase[0]), 1e-9)

    @property
    def rate(self) -> float:
        """The decay rate in 1/s, over the swings that are not faint."""
        envelope = self.fit.envelope[self.fit.envelope > FAINT * self.fit.envelope[0]]
        rate = math.log(envelope[0] / envelope[-1]) / max(len(envelope) - 1, 1) * BINS / self.fit.grid.half_period
        return min(rate, STEEPEST / self.half_period)

    @property
    def amplitude(self) -> float:
        """At the start, in the unit of the samples."""
        return float(self.fit.envelope[0]) * self.fit.grid.size

    @property
    def energy(self) -> float:
        """The square of the motion, summed over time (s)."""
        grid = self.fit.grid
        return float(np.sum(self.fit.envelope**2)) / 2 * grid.size**2 * grid.half_period / BINS


def follow(fit: EnvelopeFit, keep_start: bool = False) -> Stretch:
    """From a fit to the first swings. With `keep_start`, the user has chosen where it starts, rough or not."""
    proposed = fit.first
    fit, ending = _forwards(fit)
    held_until = _end_of_hold(fit)
    fit, release = _backwards(fit, keep_start)
    if held_until is not None and release > held_until + fit.grid.half_period / 2:
        # A clean release is the start, as it is in a record with no hold, even if the first swing follows no law.
        whole = fit.over(round(fit.grid.index_of(held_until)), fit.stop)
        if whole and rms(whole.residuals) < rms(fit.residuals) + LOOSE_IF_SHORT / 2 * fit.envelope[0]:
            fit, release = whole, held_until
    if fit.first > proposed and ending != "end":  # a rough first swing misled the prediction
        fit, ending = _forwards(fit)
    return Stretch(fit, release, ending, fit.grid.time_of(fit.stop) if ending == "disturbed" else None)


def to_the_end(stretch: Stretch) -> Stretch:
    """Followed past any break, to the end of the samples. Noise after the motion has faded is still left out."""
    fit = stretch.fit
    whole = fit.over(fit.first, min(fit.grid.limits[1], LONGEST * BINS)) if stretch.ending == "disturbed" else None
    return replace(stretch, fit=whole, ending="end") if whole else stretch


def _by_half_cycle(values: Floats) -> Floats:
    """Root mean squares; zero where there are no samples."""
    cells = np.append(values, np.full(-len(values) % BINS, np.nan)).reshape(-1, BINS)
    return np.asarray(np.sqrt(np.nansum(cells**2, axis=1) / np.maximum(np.isfinite(cells).sum(axis=1), 1)))


def _upsets(fit: EnvelopeFit, stop: int) -> tuple[Floats, Floats, Floats]:
    """For each half cycle from the fit's first bin: the change in the miss, the miss and the amplitude, each as a root
    mean square. The change is over half a period, so a level that drifts makes none.
    """
    misses, envelope = fit.misses(fit.first, stop)
    changes = np.append(misses[:BINS], (misses[BINS:] - misses[:-BINS]) / 2)
    return _by_half_cycle(changes), _by_half_cycle(misses), _by_half_cycle(envelope) / math.sqrt(2)


def _forwards(fit: EnvelopeFit) -> tuple[EnvelopeFit, Ending]:
    """Predict, see how far the record agrees, and fit again up to there."""
    last = min(fit.grid.limits[1], LONGEST * BINS)
    while True:
        done = math.ceil(fit.half_cycles)
        misses, offsets, sizes = _upsets(fit, min(fit.first + (GROWTH * done + LONGEST_UPSET + RECOVERY) * BINS, last))
        usual = median(misses[:done])
        # The shorter the fit, the poorer its prediction.
        allowed = (BREAK + 2 / done) * sizes + STRAY * usual + FADED / 2 * sizes[0]
        broken = _first_break(misses > allowed, offsets, allowed, done)
        faded = np.flatnonzero(sizes < max(FADED * sizes[0], usual / 2))
        quiet = int(faded[0]) + 2 if faded.size else len(misses)  # a cycle of rest shows that it did fade
        reach = min(broken, quiet, GROWTH * done)
        if reach <= done or (longer := fit.over(fit.first, min(fit.first + reach * BINS, last))) is None:
            break
        fit = longer
    if quiet < done:
        return fit.over(fit.first, fit.first + max(quiet, 3) * BINS) or fit, "faded"
    if done == len(misses):
        return fit, "end"
    if broken > done or max(sizes[done], misses[done : done + 2].max()) < FAINT * sizes[0]:
        return fit, "faded"
    # The last half cycles that passed may already feel what follows.
    touched = int(np.argmin([*(misses[done - 1 : done // 2 : -1][:3] > 2 * usual), False])) or int(done > SHORT)
    shorter = fit.over(fit.first, fit.stop - touched * BINS) if touched and done > 4 else None
    return shorter or fit, "faded" if sizes[done] < FADED * sizes[0] else "disturbed"


def _first_break(fails: Mask, offsets: Floats, allowed: Floats, since: int) -> int:
    """The first half cycle that fails for good. After a bump on the sensor, motion and level soon follow again."""
    for start in (since + np.flatnonzero(fails[since:])).tolist():
        end = start + int(np.flatnonzero(fails[start : start + LONGEST_UPSET])[-1]) + 1
        after = slice(end, end + RECOVERY)
        shifted = np.abs(offsets[after] - offsets[max(start - LONGEST_UPSET, 0)]) > allowed[after]
        if after.stop > len(fails) or fails[after].any() or shifted.any():
            return int(start)
    return len(fails)


def _backwards(fit: EnvelopeFit, lenient: bool) -> tuple[EnvelopeFit, float]:
    """The fit from where the record joins it, and the time (s) of the release.

    The swing that proposed it may itself be rough, so it is first fitted without that. Then ever earlier starts are
    tried, for as long as they cost the fit no more than its noise would.
    """
    whole = fit.over(fit.grid.limits[0], fit.stop) if _starts_at_release(fit) else None
    if whole and rms(whole.residuals[:BINS]) < BREAK / 2 * whole.envelope[0]:
        return whole, float(fit.grid.samples.time[0])
    proposed = fit
    if fit.stop >= 3.4 * BINS and (
        fit.is_short or np.abs(fit.residuals[: 2 * BINS]).max() > LOOSE / 2 * fit.envelope[0]
    ):
        fit = fit.over(BINS if fit.is_short else 2 * BINS, fit.stop) or fit
    usual = rms(fit.residuals[fit.filled][: 4 * BINS])

    def allowed(fit: EnvelopeFit) -> float:
        size = float(fit.envelope[0])
        return min(
            math.hypot((BREAK if lenient else LOOSE_IF_SHORT if fit.is_short else LOOSE) * size, STRAY * usual),
            BREAK * size,
        )

    def follows(longer: EnvelopeFit, shorter: EnvelopeFit) -> bool:
        rows, fewer = longer.filled.sum(), shorter.filled.sum()
        is_close = longer.cost - shorter.cost * rows / fewer <= min(rows - fewer, BINS) * allowed(longer) ** 2 / 2
        is_smooth = longer.kinks - 2 * shorter.kinks * rows / fewer <= (KINK * longer.envelope[0]) ** 2
        return bool(is_close and (is_smooth or lenient or not longer.is_short))

    fit = proposed if fit is proposed or follows(proposed, fit) else fit
    while (start := _earlier_start(fit, allowed(fit))) is not None:
        if (trial := fit.over(start, fit.stop)) is None or not follows(trial, fit):
            break
        fit = trial
    if fit.is_short:
        release = _release_of_swing(fit)
        whole = fit.over(max(round(release), fit.grid.limits[0]), fit.stop) if release < fit.first - 0.5 else None
        return whole if whole and follows(whole, fit) else fit, fit.grid.time_of(release)
    turns = fit.turns(fit.first - BINS, fit.first + 2 * BINS)
    release = turns[np.argmin(np.abs(turns - fit.first - 0.35 * BINS))] if turns.size else fit.first
    if release > fit.first + 1.5:
        fit = fit.over(round(release), fit.stop) or fit
    return fit, fit.grid.time_of(release)


def _release_of_swing(fit: EnvelopeFit) -> float:
    """Where the swing that the fit starts in began, in bins. It is timed on the record, past any jolt.

    A damped swing takes about 0.64 times as long for the first fifth of its way as for the next three.
    """
    turns = fit.turns(fit.first - BINS, fit.first + 2 * BINS)
    if not (later := turns[turns > fit.first + BINS / 3]).size:
        return fit.first
    far, length = round(later[0]), median(np.diff(turns)) if turns.size > 1 else BINS
    bins = fit.grid.bins(round(far - 1.15 * length), far + 1)
    if bins.filled.sum() < 4:
        return float(later[0] - length)
    times, way = bins.time[bins.filled][::-1], np.abs(bins.values[bins.filled] - bins.values[bins.filled][-1])[::-1]
    way = np.maximum.accumulate(way)
    first_fifth, last_fifth = np.interp([0.8 * way[-1], 0.2 * way[-1]], way, times)
    return fit.grid.index_of(float(first_fifth - 0.64 * (last_fifth - first_fifth)))


def _starts_at_release(fit: EnvelopeFit) -> bool:
    """Whether the record opens at its largest and falls at once like a cosine: a simulation, with no hand in it."""
    first = fit.grid.limits[0]
    if first < -2 * BINS:
        return False
    start, half = float(fit.grid.samples.time[0]), fit.grid.half_period
    time, values = fit.grid.samples.part(start, start + 2 * half)
    heel = values - fit.level[0] * fit.grid.size
    if abs(heel[0]) < 0.98 * np.abs(heel).max():
        return False
    # The time that it takes to fall by a fifth is half of that to fall by seven tenths.
    falls = np.interp([-0.8, -0.3], np.maximum.accumulate(-heel / heel[0]), time - start)
    return bool(0.25 * half < falls[1] < 0.6 * half and 0.4 < falls[0] / falls[1] < 0.54)


def _end_of_hold(fit: EnvelopeFit) -> float | None:
    """Return the time (s) at which a steady hold ends, if the proposed swing falls from it like a cosine."""
    grid, half = fit.grid, fit.grid.half_period
    bins = grid.samples.binned(grid.origin + half * np.linspace(-0.6, 1, 8 * BINS))
    time = bins.time[bins.filled]
    heel = bins.values[bins.filled] - fit.level[0] * grid.size
    if len(time) < BINS:
        return None
    held = median(heel[time <= max(grid.origin - 0.1 * half, time[0])])
    if abs(held) < fit.envelope[0] * grid.size / 2:
        return None
    heel = heel / held
    shares = np.array([0.8, 0.3])
    early, late = np.interp(-shares, np.maximum.accumulate(-heel), time)
    early_angle, late_angle = np.arccos(shares)
    if not 0.7 < (late - early) / (late_angle - early_angle) * math.pi / half < 1.4:
        return None
    omega = (late_angle - early_angle) / (late - early)
    release = float(early - early_angle / omega)
    misses = (heel - np.cos(omega * np.maximum(time - release, 0)))[time <= late]
    if rms(misses) > CLEAN_RELEASE:
        return None
    return max(release, float(grid.samples.time[0]))


def _earlier_start(fit: EnvelopeFit, allowed: float) -> int | None:
    """The next bin to try: the earliest extreme that the fit predicts well, or else the one just before it.

    For a short decay it is a little after that extreme, where a jolt is over.
    """
    first = min(max(fit.first - max(fit.stop - fit.first, 3 * BINS), fit.grid.limits[0]), fit.first)
    misses, _ = fit.misses(first, fit.first + 1)
    turns = fit.turns(first - BINS, fit.first + 1)
    starts = np.ceil(turns + 0.3 * BINS if fit.is_short else turns).astype(int)
    starts = np.unique(np.maximum(starts, first)) if first == fit.grid.limits[0] else starts[starts >= first]
    starts = starts[starts < fit.first - 1]
    starts = starts[np.isfinite(misses[starts - first]) | np.isfinite(misses[starts - first + 1])]
    fails = first + np.flatnonzero(np.abs(misses[:-1]) > allowed)
    predicted = starts[starts > fails[-1]] if fails.size else starts
    if predicted.size or not starts.size:
        return int(predicted[0]) if predicted.size else None
    # A long fit predicts well enough that a gross miss needs no trial.
    is_gross = not fit.is_short and np.nanmax(np.abs(misses[starts[-1] - first :])) > allowed + BREAK * fit.envelope[0]
    return None if is_gross else int(starts[-1])
