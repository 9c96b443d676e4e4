"""What a record tells of its run: the forward speed, and whether it is a simulation."""

import re
from pathlib import PureWindowsPath

import numpy as np

from analysis.core import units
from analysis.core.arrays import between
from analysis.core.record import Record
from analysis.core.roles import role_of

# Words, and kinds of solver. A number may follow, as in RANS1: LPF and FNPF are linear and nonlinear potential flow.
_SOLVERS = "cfd|u?rans|bem|fnpf|(?-i:LPF|SPH)|openfoam|starccm"
_SIMULATION = re.compile(rf"(?<![a-z])(?:sim|simulated|simulations?|computed|numerical|{_SOLVERS})(?![a-z])", re.I)
_EXPERIMENT = re.compile(r"(?<![a-z])(?:exp|experiment(?:s|al)?|efd|measured|measurements?|tank|tests?)(?![a-z])", re.I)
_LOW_PASS = re.compile(r"lpf[ _]?(?:\d\d|\d*\.\d|\d+[ _]?hz|(?![ _]?\d))", re.I)  # "LPF 20 Hz" is a filter


def is_simulation(record: Record, channel: str, origin: str) -> bool:
    """Decide as the user says; else by the channel's name; else by the file's name or titles; else by its folder."""
    if origin != "auto":
        return origin == "simulation"
    if _names_a_simulation(channel):
        return True
    if _EXPERIMENT.search(channel):
        return False
    if record.simulated or _names_a_simulation(record.name):
        return True
    folder = PureWindowsPath(record.path).parent.name  # this kind of path takes either slash
    return _names_a_simulation(folder) and not _EXPERIMENT.search(f"{folder} {record.name}")


def _names_a_simulation(name: str) -> bool:
    return bool(_SIMULATION.search(_LOW_PASS.sub(" ", name)))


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
