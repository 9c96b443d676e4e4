"""Changes to a real record that cannot change what it says, as listed in docs/validation.md."""

import csv
import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.core.glitches import white_noise
from analysis.core.measured import measured_values
from analysis.core.roles import role_of

FROUDE_SCALE = 25.0
# The power of the scale with which each unit grows. The unnamed units of the real records are angles and moments.
FROUDE_POWERS = {"m": 1, "mm": 1, "N": 3, "Nm": 4, "N m": 4}
OTHER_UNITS = {"m": ("mm", 1000), "deg": ("rad", math.pi / 180), "rad": ("deg", 180 / math.pi), "N": ("kN", 0.001)}
DROPOUT_SHARE = 0.03


@dataclass(frozen=True)
class Trace:
    """A record as it will be written to a file. `action` is the time (s) at which its rest and hold end."""

    name: str
    time: np.ndarray
    channels: tuple
    action: float | None = None
    title: str = ""

    def with_values(self, change):
        return replace(self, channels=tuple(replace(each, values=change(each)) for each in self.channels))

    def taken(self, samples):
        return replace(self.with_values(lambda each: each.values[samples]), time=self.time[samples])

    def write(self, folder):
        headings = [f"{each.name} [{each.unit}]" if each.unit else each.name for each in self.channels]
        with (folder / self.name).open("w", newline="", encoding="utf-8") as file:
            if self.title:
                file.write(f"{self.title}\n")
            csv.writer(file, lineterminator="\n").writerow(["Time [s]", *headings])
            table = np.column_stack([self.time, *(each.values for each in self.channels)])
            np.savetxt(file, table, fmt="%.11g", delimiter=",")


def unchanged(trace, random):
    return trace


def without_rest(trace, random):
    if trace.action is None:
        return trace
    return trace.taken(slice(trace.time.searchsorted(trace.action), None))


def with_more_rest(trace, random):
    """The record is prolonged by a fifth at its start, and at its end too if the model has come to rest there."""
    trace = trace.taken(slice(int(any(each.bad_samples.junk.size for each in trace.channels)), None))
    step = float(np.median(np.diff(trace.time)))
    count = round(0.2 * np.ptp(trace.time) / step)
    sound = {each.name: measured_values(replace(each, time=trace.time)) for each in trace.channels}
    sound = {name: values[np.isfinite(values)] for name, values in sound.items()}
    moving = [sound[each.name] for each in trace.channels if role_of(each) in ("roll", "heave", "pitch")]
    has_stopped = bool(moving) and all(np.std(each[-len(each) // 10 :]) < 0.01 * np.ptp(each) for each in moving)

    def prolonged(channel):
        values = sound[channel.name]
        noise = min(white_noise(values[:200]), np.std(values[:20])) * random.standard_normal((2, count))
        after = np.median(values[-5:]) + noise[1, : count * has_stopped]
        before = np.median(values if role_of(channel) == "wave" else values[:5]) + noise[0]
        return np.concatenate([before, channel.values, after])

    more = step * np.arange(1, count + 1)
    time = np.concatenate([trace.time[0] - more[::-1], trace.time, trace.time[-1] + more[: count * has_stopped]])
    return replace(trace.with_values(prolonged), time=time)


def every_second_sample(trace, random):
    return trace.taken(slice(random.integers(2), None, 2))


def every_fifth_sample(trace, random):
    return trace.taken(slice(random.integers(5), None, 5))


def uneven_steps(trace, random):
    """The step grows a hundredfold from its first value, and then wanders between 0.5 and 2 times the record's own."""
    number = np.arange(3 * len(trace.time))
    wander = 2 ** np.sin(number / random.uniform(40, 200) + random.uniform(0, 6))
    growth = 0.01 * 1.2 ** np.minimum(number, 40)
    steps = np.median(np.diff(trace.time)) * np.minimum(growth, wander)
    time = trace.time[1] + np.append(0, np.cumsum(steps))
    time = time[time <= trace.time[-1]]

    def resampled(channel):
        values = channel.bad_samples.blanked(channel.values, spikes=False)
        known = np.isfinite(values)
        curve = scipy.interpolate.Akima1DInterpolator(trace.time[known], values[known], method="makima")
        return curve(np.clip(time, *trace.time[known][[0, -1]]))

    return replace(trace.with_values(resampled), time=time)


def other_sign(trace, random):
    return trace.with_values(lambda each: -each.values)


def with_offset(trace, random):
    """A sensor that drops out still writes zero."""

    def moved(channel):
        values = channel.values + random.uniform(-1, 1) * np.nanstd(measured_values(channel))
        values[channel.bad_samples.dropouts] = 0
        return values

    return trace.with_values(moved)


def other_units(trace, random):
    channels = []
    for channel in trace.channels:
        unit, factor = OTHER_UNITS.get(channel.unit, (channel.unit, 1))
        channels.append(replace(channel, unit=unit, values=channel.values * factor))
    return replace(trace, channels=tuple(channels))


def later_start(trace, random):
    return replace(trace, time=trace.time + round(random.uniform(100, 5000), 2))


def froude_scaled(trace, random):
    def scaled(channel):
        is_length = not channel.unit and role_of(channel) in ("surge", "sway", "heave", "wavemaker")
        return channel.values * FROUDE_SCALE ** FROUDE_POWERS.get(channel.unit, int(is_length))

    return replace(trace.with_values(scaled), time=trace.time * math.sqrt(FROUDE_SCALE))


def reordered(trace, random):
    return replace(trace, channels=tuple(trace.channels[n] for n in random.permutation(len(trace.channels))))


def with_other_channels(trace, random):
    count, first = len(trace.time), trace.channels[0]
    setting = replace(first, name="Gain setting", unit="", values=np.full(count, 2.5))
    water = 18 + 0.002 * np.cumsum(random.standard_normal(count)) / math.sqrt(count)
    temperature = replace(first, name="Water temperature", unit="degC", values=water)
    supply = replace(first, name="Supply", unit="V", values=random.normal(24, 0.01, count))
    return replace(trace, channels=(setting, temperature, *trace.channels, supply))


def with_title(trace, random):
    return replace(trace, title=f"Model test, run {random.integers(1, 300)}, recorded by the day shift")


def renamed(trace, random):
    return replace(trace, name=f"file{random.integers(10**8)}.csv")


def with_dropouts(trace, random):
    return trace.with_values(lambda each: np.where(random.random(len(each.values)) < DROPOUT_SHARE, 0, each.values))


CHANGES = (
    without_rest,
    with_more_rest,
    every_second_sample,
    every_fifth_sample,
    uneven_steps,
    other_sign,
    with_offset,
    other_units,
    later_start,
    froude_scaled,
    reordered,
    with_other_channels,
    with_title,
    renamed,
    with_dropouts,
)
THINNING = (every_second_sample, every_fifth_sample, uneven_steps)
