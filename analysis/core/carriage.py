"""What a record's speed channel says of the carriage."""

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, between
from analysis.core.froude import KNOT
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of

AT_REST = 0.01  # m/s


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
    """Return the values of a speed channel in m/s."""
    return channel.values * (_to_metres_per_second(channel.unit) or np.nan)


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
