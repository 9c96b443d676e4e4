"""What a record tells of its run: the forward speed, and whether it is a simulation."""

import re

import numpy as np

from analysis.core import units
from analysis.core.arrays import between
from analysis.core.record import Record
from analysis.core.roles import role_of

_SIMULATION = re.compile(
    r"(?<![a-z])(?:sim|simulated|simulation|cfd|u?rans|bem|fnpf|computed|numerical)(?![a-z])", re.I
)
_EXPERIMENT = re.compile(r"(?<![a-z])(?:exp|experiment|efd|measured|test)(?![a-z])", re.I)


def is_simulation(record: Record, channel: str, origin: str) -> bool:
    """As the user says; else by the channel's name; else by the file's name or titles."""
    if origin != "auto":
        return origin == "simulation"
    if _SIMULATION.search(channel) or _EXPERIMENT.search(channel):
        return bool(_SIMULATION.search(channel))
    return record.simulated or bool(_SIMULATION.search(record.name))


def run_speed(record: Record, start: float, end: float) -> tuple[float | None, str]:
    """In m/s from `start` to `end` (s), and where it is from: a speed channel, else the travel along x, else a
    label.
    """
    for by_travel in (False, True):
        for channel in record.channels:
            is_it = role_of(channel) == ("surge" if by_travel else "speed")
            factor = units.factor(channel.unit, "m" if by_travel else "m/s") if channel.unit else 1.0
            part = between(channel.time, start, end)
            known = np.isfinite(channel.values[part]) if is_it and factor else np.zeros(0, bool)
            if factor and known.sum() > 2:
                time, values = channel.time[part][known], channel.values[part][known] * factor
                line = np.polynomial.Polynomial.fit(time, values, 1)
                speed = abs(float(line.deriv()(0))) if by_travel else float(values.mean())
                # Surge about a moving carriage says nothing of the carriage.
                if (
                    not by_travel
                    or speed * np.ptp(time) > 1 + 20 * np.std(values - line(time))
                    or (record.speed is None and abs(values.mean()) > 5)
                ):
                    return round(speed, 3), f"the channel {channel.name}"
    return record.speed, "the file's name or titles, as written"
