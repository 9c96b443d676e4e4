"""Time records as they were read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask, median
from analysis.core.bad_samples import BadSamples, find_bad_samples
from analysis.core.errors import InputError

GAP_STEPS = 1.5  # a step this many times the usual one has lost a sample


@dataclass(frozen=True, eq=False)
class Channel:
    """One measured quantity. `time` is in s on the file's clock and increases; a missing value is NaN.

    `unit` is empty when the file gives none. `label` is the heading as it was written, empty if there was none.
    `role` is what the user says that it measures, if anything.
    """

    name: str
    unit: str
    time: Floats
    values: Floats
    label: str = ""
    role: str = ""

    @property
    def duration(self) -> float:
        """From the first sample to the last, in s."""
        return float(self.time[-1] - self.time[0])

    @cached_property
    def sample_rate(self) -> float:
        """In Hz, gaps aside."""
        return 1 / usual_step(self.time)

    @cached_property
    def missing(self) -> int:
        return int(np.count_nonzero(np.isnan(self.values)))

    @cached_property
    def mean(self) -> float | None:
        return (
            float((np.nanmean if self.missing else np.mean)(self.values)) if self.missing < len(self.values) else None
        )

    @cached_property
    def spread(self) -> tuple[float, float, float] | None:
        """Its minimum, maximum and standard deviation."""
        known = self.values[~np.isnan(self.values)] if self.missing else self.values
        return (float(known.min()), float(known.max()), float(known.std())) if len(known) else None

    @cached_property
    def bad_samples(self) -> BadSamples:
        """Its drop-outs, junk, spikes and clipping. The search is made once, for whichever analysis asks first."""
        return find_bad_samples(self.values, self.unit)

    @cached_property
    def is_dead(self) -> bool:
        return not np.fmin.reduce(self.values[:1000]) < np.fmax.reduce(self.values[:1000]) and not np.fmin.reduce(
            self.values
        ) < np.fmax.reduce(self.values)


@dataclass(frozen=True, eq=False)
class Record:
    """The channels of one file or sheet.

    `assumptions` says how the file was understood; `warnings` are the things that could change a result.
    `conditioning` lists what was done to the raw data to make this record. `speed` (m/s) and `loading` are what its
    name or `titles`, the lines above its series, say of the test.
    """

    name: str
    channels: tuple[Channel, ...]
    path: str = ""
    sheet: str = ""
    sha256: str = ""
    simulated: bool = False
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    conditioning: tuple[str, ...] = ()
    speed: float | None = None
    loading: str = ""
    titles: tuple[str, ...] = ()

    def find(self, name: str) -> Channel | None:
        """The channel of that name, in any letter case; its heading with the unit works too."""
        exact = [channel for channel in self.channels if channel.name == name]
        wanted = name.strip().casefold()
        loose = [c for c in self.channels if wanted and wanted in (c.name.casefold(), c.label.casefold())]
        if not loose and wanted:  # "roll" for Star-CCM+'s "Roll Monitor", or that with its own repeat
            plain = wanted.partition(": ")[0].removesuffix(" monitor")
            loose = [c for c in self.channels if c.name.casefold().removesuffix(" monitor") == plain]
        if not exact and len(loose) > 1:
            names = " and ".join(channel.name for channel in loose)
            raise InputError(f'"{name}" could mean {names}. Give the name in its own letter case.', self.name)
        return next(iter(exact or loose), None)

    def channel(self, name: str) -> Channel:
        """Like `find`, but a missing channel is an error that lists the ones there are."""
        found = self.find(name)
        if found is None:
            names = ", ".join(channel.name for channel in self.channels)
            raise InputError(f'there is no channel "{name}". The channels are: {names}.', self.name)
        return found


def usual_step(time: Floats) -> float:
    """The mean time step (s) without the gaps. The median alone would be off where time is rounded."""
    steps = np.diff(time)
    return float(steps[steps <= GAP_STEPS * 1.001 * median(steps)].mean())


def is_gap(time: Floats, most_steps: float) -> Mask:
    """Mark the steps that are over `most_steps` times those around them. A solver's step may grow without any gap."""
    steps = np.diff(time)
    is_long = steps > most_steps * usual_step(time)
    if not is_long.any():
        return is_long
    nearby: Floats = scipy.ndimage.median_filter(steps, 11, mode="mirror")
    return is_long & (steps > most_steps * nearby)


def summarised(record: Record) -> Record:
    """With what tables show of each channel worked out, so that the window's thread never has to."""
    for channel in record.channels:
        _ = channel.sample_rate, channel.mean, channel.spread, channel.is_dead
    return record
