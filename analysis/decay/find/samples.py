"""The samples of a channel that can be believed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, Ints, Mask, between
from analysis.core.errors import InputError
from analysis.core.glitches import white_noise
from analysis.core.record import Channel, usual_step

FEWEST_SAMPLES = 12
FEWEST_LEVELS = 6


@dataclass(frozen=True, eq=False)
class Bins:
    """Means over equal spans of time (s). An empty bin has a `count` of zero, its middle time and no useful value."""

    time: Floats
    values: Floats
    count: Ints

    @cached_property
    def filled(self) -> Mask:
        return self.count > 0


@dataclass(frozen=True, eq=False)
class Samples:
    """Finite values at increasing times (s), and the times of the samples that were left out, by cause."""

    time: Floats
    values: Floats
    left_out: dict[str, Floats]

    @cached_property
    def step(self) -> float:
        return usual_step(self.time)

    @cached_property
    def noise(self) -> float:
        return white_noise(self.values)

    @cached_property
    def spread(self) -> float:
        return float(np.ptp(self.values))

    @property
    def span(self) -> str:
        return f"{self.time[0]:.4g} to {self.time[-1]:.4g} s"

    def part(self, start: float | None, end: float | None) -> tuple[Floats, Floats]:
        chosen = between(self.time, start, end)
        return self.time[chosen], self.values[chosen]

    @cached_property
    def _running_sums(self) -> tuple[Floats, Floats]:
        """From the first sample, so that a late clock or a large offset costs no digits."""
        time, values = (np.append(0, np.cumsum(each - each[0])) for each in (self.time, self.values))
        return time, values

    def means(self, firsts: Ints, block: int) -> tuple[Floats, Floats]:
        """Mean time and value of `block` samples from each of these places."""
        if block == 1:
            return self.time[firsts], self.values[firsts]
        time, values = ((sums[firsts + block] - sums[firsts]) / block for sums in self._running_sums)
        return time + self.time[0], values + self.values[0]

    def binned(self, edges: Floats) -> Bins:
        """The samples between each two of these times (s)."""
        cuts = self.time.searchsorted(edges)
        count = cuts[1:] - cuts[:-1]
        time, values = ((sums[cuts[1:]] - sums[cuts[:-1]]) / np.maximum(count, 1) for sums in self._running_sums)
        middles = (edges[1:] + edges[:-1]) / 2
        return Bins(np.where(count, time + self.time[0], middles), values + self.values[0], count)


def check_arrays(time: Floats, values: Floats) -> None:
    if time.ndim != 1 or time.shape != values.shape:
        raise InputError(f"time and signal must be 1-D and of one length, not {time.shape} and {values.shape}.")
    if not np.isfinite(time).all():
        raise InputError("time is not a number.", place=f"sample {np.argmin(np.isfinite(time))}")
    if np.any(np.diff(time) <= 0):
        at = int(np.argmax(np.diff(time) <= 0))
        verb = "goes backwards" if time[at + 1] < time[at] else "stands still"
        raise InputError(f"time {verb}, from {time[at]:.10g} s to {time[at + 1]:.10g} s.", place=f"sample {at + 1}")


def clean(channel: Channel, values: Floats, start: float | None, end: float | None) -> Samples:
    """Return the sound samples from `start` to `end` (s). Bad samples are left out, never replaced.

    `values` are those of the `channel`, with any jumps of a whole turn undone.
    """
    time = channel.time
    window = between(time, start, end)
    if window.stop - window.start < FEWEST_SAMPLES <= len(time):
        raise InputError(f"the window holds too few samples; the record runs from {time[0]:g} to {time[-1]:g} s.")

    def in_window(places: Ints) -> Mask:
        mask = np.zeros(len(channel.time), bool)
        mask[places] = True
        return mask[window]

    time, values = time[window], values[window]
    measured = np.isfinite(values)
    if measured.sum() < FEWEST_SAMPLES:
        raise InputError(f"there are only {measured.sum()} valid samples, too few for a decay.")
    bad = channel.bad_samples
    dropouts, clipped = in_window(bad.dropouts), in_window(bad.clipped)
    spikes = in_window(bad.spikes) | in_window(bad.junk)
    good = measured & ~dropouts & ~spikes
    if good.sum() < FEWEST_SAMPLES or np.ptp(values[good]) == 0:
        cause = f"the channel is dead: it stays at {np.median(values[measured]):.6g}. Check the sensor."
        raise InputError(cause, place=f"{time[0]:.4g} to {time[-1]:.4g} s")
    if (levels := len(np.unique(values[good]))) < FEWEST_LEVELS:
        cause = f"there is only noise: the channel flickers between {levels} values. Check the sensor."
        raise InputError(cause, place=f"{time[0]:.4g} to {time[-1]:.4g} s")
    causes = {"missing sample": ~measured, "zero drop-out": dropouts, "spike sample": spikes, "clipped sample": clipped}
    good &= ~clipped
    if good.sum() < FEWEST_SAMPLES:
        raise InputError("nearly every sample is at the sensor's limit. Check its range.")
    return Samples(time[good], values[good], {cause: time[mask] for cause, mask in causes.items() if mask.any()})
