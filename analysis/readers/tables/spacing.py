"""How the samples of a clock are spaced: evenly, with gaps, or at the varying step of an adaptive solver."""

from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats, Ints, median, quantile
from analysis.core.record import GAP_STEPS
from analysis.core.wording import count, listing

EXACT = 0.01  # steps that differ by less than this share are not worth a word
JITTER = 0.1  # a logger's steps scatter by less than this share of their mean
MOST_GAPS = 0.1  # if a larger share of the steps is long, they are the clock's own pace
NEIGHBOURS = 9  # steps on each side of a long one; their median ignores a cluster of up to four gaps
VARYING_GAP = 5.0  # solvers lengthen their step by at most this factor at a time
MOST_DRIFT = 5.0  # steps; jitter and rounding keep a clock well within this of an even one
# A gap that is short by either of these two measures leaves the shape of a cycle intact.
SHORT_GAP_STEPS = 5
SHORT_GAP_SECONDS = 0.05  # a tenth of the shortest waves that basins make
MOST_TIME_LOST = 0.01  # short gaps matter together once they take this share of the record


@dataclass(frozen=True, eq=False)
class Spacing:
    """The steps of a clock in s, the places of those that are gaps, and whether the others are a logger's even step."""

    steps: Floats
    gaps: Ints
    is_even: bool


def find_spacing(steps: Floats) -> Spacing:
    """Tell the gaps among positive time steps (s) from a change of the step itself.

    A gap is one long step among shorter ones. A solver that lengthens its step keeps it long for a while.
    """
    is_long = steps > GAP_STEPS * 1.001 * median(steps)
    others = steps[~is_long]
    if np.mean(is_long) <= MOST_GAPS or np.count_nonzero(is_long) == 1:
        gaps = _longer_than_neighbours(steps, np.flatnonzero(is_long), GAP_STEPS)
        are_all_gaps = len(gaps) == np.count_nonzero(is_long)
        if are_all_gaps and np.std(others) < JITTER * np.mean(others):
            return Spacing(steps, gaps, is_even=True)
    outstanding = np.flatnonzero(steps > VARYING_GAP * quantile(steps, 0.95))
    return Spacing(steps, _longer_than_neighbours(steps, outstanding, VARYING_GAP), is_even=False)


def _longer_than_neighbours(steps: Floats, places: Ints, factor: float) -> Ints:
    """Keep the places whose step exceeds `factor` times the usual step both before and after it."""
    padded = np.pad(steps, NEIGHBOURS, mode="reflect")
    windows = np.lib.stride_tricks.sliding_window_view(padded, NEIGHBOURS)
    before = np.median(windows[places], axis=1)
    after = np.median(windows[places + NEIGHBOURS + 1], axis=1)
    return places[steps[places] > factor * np.maximum(before, after)]


def changes_pace(time: Floats) -> bool:
    """Decide whether the step varies so much that no one sample rate describes the clock.

    Jitter, rounding, gaps, and times that repeat or go back are no change of pace.
    """
    steps = np.diff(time)
    forward = steps[steps > 0]
    if len(forward) < 2 * NEIGHBOURS:
        return False
    spacing = find_spacing(forward)
    if spacing.is_even:
        return False
    regular = np.delete(forward, spacing.gaps)
    drift = np.cumsum(regular - np.mean(regular))
    return bool(np.ptp(drift) > MOST_DRIFT * np.mean(regular))


def spacing_notes(time: Floats) -> tuple[list[str], list[str]]:
    """Describe the spacing of rising times (s), as assumptions and warnings. Only gaps that matter are warnings."""
    steps = np.diff(time)
    if np.ptp(steps) < EXACT * steps.max():
        return [], []
    spacing = find_spacing(steps)
    regular = np.delete(steps, spacing.gaps)
    assumptions = []
    if np.std(regular) > EXACT * np.mean(regular):
        assumptions.append(
            f"The time step varies from {steps.min():.3g} to {regular.max():.3g} s; times are as written."
        )
    if not spacing.gaps.size:
        return assumptions, []
    lengths = steps[spacing.gaps]
    longest = np.sort(spacing.gaps[np.argsort(-lengths, kind="stable")[:3]])
    places = [f"{steps[gap]:.3g} s after {time[gap]:.6g} s" for gap in longest]
    unlisted = [""] * (len(lengths) - len(places))
    note = f"Time has {count(len(lengths), 'gap')}: {listing(places + unlisted, 3)}."
    if _gaps_matter(lengths, step=float(np.mean(regular)), duration=float(time[-1] - time[0])):
        return assumptions, [note]
    return [*assumptions, f"{note} So little is lost that no result changes."], []


def _gaps_matter(lengths: Floats, *, step: float, duration: float) -> bool:
    """Decide whether gaps of these lengths can change a result. All arguments are in s."""
    if lengths.max() > max(1.001 * SHORT_GAP_STEPS * step, SHORT_GAP_SECONDS):
        return True
    return bool(np.sum(lengths - step) > MOST_TIME_LOST * duration)
