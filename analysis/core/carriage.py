"""What a record's speed channel says of the carriage."""

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, between, robust_std, runs
from analysis.core.froude import KNOT
from analysis.core.glitches import white_noise
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of

AT_REST = 0.01  # m/s
STEADY_SPEED = 0.02  # relative
MARGIN = 1.0  # s, after an acceleration and before a braking, which begin before the speed shows them
Span = tuple[float, float]


def _to_metres_per_second(unit: str) -> float | None:
    """Return the factor to m/s. In a speed channel, "kn" can only mean knots."""
    if unit.strip().lower() == "kn":
        return KNOT
    return units.factor(unit or "m/s", "m/s")


def speed_channel(record: Record) -> Channel | None:
    """Return the first channel that holds the speed in a known unit."""
    for channel in record.channels:
        if role_of(channel) == "speed" and _to_metres_per_second(channel.unit):
            return channel
    return None


def speeds_of(channel: Channel) -> Floats:
    """Return the values of a speed channel in m/s, with NaN for its bad samples."""
    return channel.bad_samples.blanked(channel.values, spikes=True) * (_to_metres_per_second(channel.unit) or np.nan)


def steady_speed(channel: Channel, start: float | None = None, end: float | None = None) -> float | None:
    """Return the speed (m/s) that the carriage keeps between two times (s), leaving out its acceleration."""
    speeds = speeds_of(channel)[between(channel.time, start, end)]
    speeds = speeds[np.isfinite(speeds)]
    if not len(speeds):
        return None
    if abs(speeds.mean()) < AT_REST:
        return 0.0
    top = np.quantile(np.abs(speeds), 0.9)
    return float(np.median(speeds[np.abs(speeds) >= 0.8 * top]))


def span_at_speed(record: Record) -> Span | None:
    """Return the longest stretch (s) in which the carriage keeps its speed. Return None if it is not known to move."""
    channel = speed_channel(record)
    speed = steady_speed(channel) if channel else None
    if not channel or not speed:
        return None
    misses = speeds_of(channel) - speed
    wobble = robust_std(misses[np.abs(misses) < 0.2 * abs(speed)])  # a free model surges in waves
    stretches = runs(~(np.abs(misses) > max(STEADY_SPEED * abs(speed), 5 * wobble)))
    return _inside_margins(channel, max(stretches, key=lambda stretch: stretch[1] - stretch[0], default=None))


def opening_standstill(record: Record) -> Span | None:
    """Return the stretch (s) with which a record begins before its carriage starts, if it has one."""
    channel = speed_channel(record)
    if channel is None:
        return None
    speeds = speeds_of(channel)
    stretches = runs(~(np.abs(speeds) > AT_REST + 4 * white_noise(speeds[np.isfinite(speeds)])))
    return _inside_margins(channel, stretches[0] if stretches and stretches[0][0] == 0 else None)


def _inside_margins(channel: Channel, samples: tuple[int, int] | None) -> Span | None:
    """Return the times (s) of a stretch of samples, less a margin at each end that is not the record's own."""
    if samples is None:
        return None
    first, stop = samples
    start = float(channel.time[first]) + (MARGIN if first else 0.0)
    end = float(channel.time[stop - 1]) - (MARGIN if stop < len(channel.time) else 0.0)
    return (start, end) if end > start else None
