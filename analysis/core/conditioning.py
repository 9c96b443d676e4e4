"""Conditioning of a record. It makes a new record; the raw one is never changed."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.core.arrays import Floats, between, runs
from analysis.core.errors import BasinlabError, InputError
from analysis.core.record import Channel, Record, is_gap, usual_step

FILTER_ORDER = 4
ANTI_ALIAS = 0.4  # cut-off over the new rate
LONGEST_BRIDGE = 3.5  # time steps; interpolation crosses nothing longer
MOST_SAMPLES = 50_000_000


@dataclass(frozen=True, kw_only=True)
class Conditioning:
    """Steps in the order in which they are applied.

    `zero` is how many seconds at the start of the raw record give the zero level; `start` and `end` are in s;
    `low_pass` and `resample` are in Hz.
    """

    despike: bool = False
    zero: float | None = None
    start: float | None = None
    end: float | None = None
    detrend: bool = False
    low_pass: float | None = None
    resample: float | None = None

    def __post_init__(self) -> None:
        for name, value in (("zero", self.zero), ("low-pass", self.low_pass), ("resample", self.resample)):
            if value is not None and not 0 < value < math.inf:
                raise BasinlabError(f"the {name} setting must be a positive number, not {value:g}.")
        check_window(self.start, self.end)

    def describe(self) -> tuple[str, ...]:
        start = "the start" if self.start is None else f"{self.start:g} s"
        end = "the end" if self.end is None else f"{self.end:g} s"
        steps = (
            self.despike and "spikes and zero drop-outs removed",
            self.zero and f"zeroed on the first {self.zero:g} s",
            (self.start is not None or self.end is not None) and f"trimmed from {start} to {end}",
            self.detrend and "straight-line trend removed",
            self.low_pass and f"zero-phase low-pass at {self.low_pass:g} Hz",
            self.resample and f"resampled to {self.resample:g} Hz",
        )
        return tuple(step for step in steps if isinstance(step, str))


def check_window(start: float | None, end: float | None) -> None:
    if any(edge is not None and not math.isfinite(edge) for edge in (start, end)):
        raise BasinlabError("the start and end must be finite times in seconds.")
    if start is not None and end is not None and start >= end:
        raise BasinlabError(f"the start ({start:g} s) must come before the end ({end:g} s).")


def condition(record: Record, steps: Conditioning) -> Record:
    if not steps.describe():
        return record
    try:
        channels = tuple(_condition_channel(channel, steps) for channel in record.channels)
    except InputError as error:
        raise error.within(record.name, "conditioning") from error
    return replace(record, channels=channels, conditioning=record.conditioning + steps.describe())


def _condition_channel(channel: Channel, steps: Conditioning) -> Channel:
    time, values = channel.time, channel.values
    if steps.despike:
        values = channel.bad_samples.blanked(values, spikes=True)
    elif steps.zero or steps.detrend or steps.low_pass or steps.resample:
        # These steps would move drop-outs off zero, or smear them, and no analysis could find them afterwards.
        values = channel.bad_samples.blanked(values, spikes=False)
    if steps.zero and channel.mean is not None:
        at_rest = values[between(time, None, time[0] + steps.zero)]
        if np.isnan(at_rest).all():
            raise InputError(f"{channel.name} has no samples in the first {steps.zero:g} s to take a zero from.")
        values = values - np.nanmean(at_rest)
    kept = between(time, steps.start, steps.end)
    if kept.stop - kept.start < 2:
        raise InputError(f"the trim leaves nothing; the record runs from {time[0]:g} to {time[-1]:g} s.")
    time, values = time[kept], values[kept]
    if steps.detrend:
        values = detrend(time, values)
    if steps.low_pass:
        values = low_pass(time, values, steps.low_pass)
    if steps.resample:
        time, values = resample(time, values, steps.resample)
    if channel.is_dead:  # rounding in the steps above must not bring it to life
        values = np.where(np.isnan(values), np.nan, np.nanmax(values, initial=-np.inf))
    return replace(channel, time=time, values=values)


def detrend(time: Floats, values: Floats) -> Floats:
    valid = np.isfinite(values)
    if valid.sum() < 2:
        return values
    return np.asarray(values - np.polynomial.Polynomial.fit(time[valid], values[valid], 1)(time))


def _stretches(time: Floats, values: Floats) -> list[tuple[Floats, Floats]]:
    """The valid samples, cut wherever too many are missing to interpolate across."""
    valid = np.isfinite(values)
    if valid.sum() < 2:
        return []
    time, values = time[valid], values[valid]
    return [(time[a : b + 1], values[a : b + 1]) for a, b in runs(~is_gap(time, LONGEST_BRIDGE))]


def low_pass(time: Floats, values: Floats, cut_off: float) -> Floats:
    """Butterworth filter run forwards and backwards: no phase shift, and half the amplitude at `cut_off` (Hz)."""
    step = usual_step(time)
    if cut_off >= 0.4999 / step:
        raise InputError(f"a low-pass at {cut_off:g} Hz needs a sample rate above twice that; it is {1 / step:.4g} Hz.")
    sections = scipy.signal.butter(FILTER_ORDER, cut_off, fs=1 / step, output="sos")
    filtered = np.full(len(values), np.nan)
    for known_time, known in _stretches(time, values):
        grid = np.linspace(known_time[0], known_time[-1], max(2, round(np.ptp(known_time) / step) + 1))
        padding = min(len(grid) - 1, round(3 / (cut_off * step)))
        smooth = scipy.signal.sosfiltfilt(sections, np.interp(grid, known_time, known), padlen=padding)
        filtered[time.searchsorted(known_time)] = np.interp(known_time, grid, smooth)
    return filtered


def resample(time: Floats, values: Floats, rate: float) -> tuple[Floats, Floats]:
    """Cubic interpolation to `rate` (Hz), filtered first when the rate falls. Gaps stay gaps."""
    count = math.floor((time[-1] - time[0]) * rate + 1e-6) + 1
    if not 2 <= count <= MOST_SAMPLES:
        raise InputError(f"resampling to {rate:g} Hz gives {count:,} samples; 2 to {MOST_SAMPLES:,} are possible.")
    if rate < 0.99 / usual_step(time):
        values = low_pass(time, values, ANTI_ALIAS * rate)
    grid = time[0] + np.arange(count) / rate
    resampled = np.full(count, np.nan)
    for known_time, known in _stretches(time, values):
        part = between(grid, known_time[0] - 1e-6 / rate, known_time[-1] + 1e-6 / rate)
        resampled[part] = scipy.interpolate.CubicSpline(known_time, known)(grid[part])
    return grid, resampled
