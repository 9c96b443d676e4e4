"""The motion of a rigid body, from the log of an OpenFOAM solver.

Each time step opens with "Time = 0.01". The body's state follows, once for each outer iteration, under
"6-DoF rigid body motion" or "Rigid-body motion of the hull".
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.core.wording import count, listing
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, to_record
from analysis.readers.records.rotation_matrices import ANGLE_NAMES, ANGLE_ORDER, ELEMENTS, matrix_angles
from analysis.readers.tables.cells import number
from analysis.readers.tables.decoding import decode

# The names and the unit of the channels that each vector gives.
_VECTORS = {
    "Centre of mass": (("Centre of mass x", "Centre of mass y", "Centre of mass z"), "m"),
    "Centre of rotation": (("X", "Y", "Z"), "m"),
    "Linear velocity": (("Velocity x", "Velocity y", "Velocity z"), "m/s"),
    "Angular velocity": (("Angular velocity x", "Angular velocity y", "Angular velocity z"), "rad/s"),
}
_ORIENTATION = "Orientation"
_LINE = re.compile(
    r"^(?:Time = (?P<time>[-+\d.eE]+) ?s?"
    r"|Rigid-body motion of the (?P<body>\S+)"
    rf"|[ \t]+(?P<quantity>{'|'.join(_VECTORS)}|{_ORIENTATION}): \((?P<values>[^()\n]*)\))[ \t]*$",
    re.M,
)
OTHER_BODY = 0.5  # a centre that jumps within one step by this share of its whole travel is another body's

_Key = tuple[str, str]  # a body's name, which may be empty, and a quantity


@dataclass
class _Step:
    """One time step, with every value that it gives for each quantity. The last is the converged one."""

    time: float
    states: dict[_Key, list[list[float]]] = field(default_factory=lambda: defaultdict(list))


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    every_step = [step for step in _steps(decode(data, options.encoding).text) if step.states]
    steps = _without_repeats(every_step)
    if len(steps) < 2:
        raise InputError("this OpenFOAM log has fewer than two time steps with the motion of a body.")
    keys = list(dict.fromkeys(key for step in steps for key in step.states))
    arrays = [array for key in keys for array in _arrays(steps, key, keys)]
    # A body is often held in some of its motions. Those are no dead sensors.
    held = [each for each in arrays if np.nanmin(each.values) == np.nanmax(each.values)]
    if len(held) == len(arrays):
        raise InputError("the body in this OpenFOAM log never moves.")
    moving = [each for each in arrays if each not in held]
    clock = Array("Time", np.array([step.time for step in steps]), "s")
    kind = "an OpenFOAM log, with the last state of each time step"
    record = to_record([clock, *moving], name, options, kind, _doubts(steps, keys))
    notes = []
    if any(quantity == _ORIENTATION for _, quantity in keys):
        notes.append(f"Roll, pitch and yaw are from the body's orientation. {ANGLE_ORDER}")
    if held:
        notes.append(f"Left out, being constant: {listing([each.name for each in held], 20)}.")
    if len(steps) < len(every_step):
        repeated = count(len(every_step) - len(steps), "time step")
        notes.append(f"The solver was restarted. Of the {repeated} that it computed twice, the later values are used.")
    return [replace(record, assumptions=(*record.assumptions, *notes))]


def _steps(text: str) -> list[_Step]:
    steps: list[_Step] = []
    body = ""
    for line in _LINE.finditer(text):
        if line["time"]:
            time = number(line["time"])
            if time is None:
                place = text.count("\n", 0, line.start()) + 1
                raise InputError(f'the time "{line["time"]}" is not a number.', place=f"line {place}")
            steps.append(_Step(time))
        elif line["body"]:
            body = line["body"]
        elif steps:
            values = [value for value in map(number, line["values"].split()) if value is not None]
            size = ELEMENTS if line["quantity"] == _ORIENTATION else 3
            if len(values) == size and np.all(np.isfinite(values)):
                steps[-1].states[body, line["quantity"]].append(values)
    return steps


def _without_repeats(steps: list[_Step]) -> list[_Step]:
    """Drop the steps that a restarted solver computed again."""
    kept: list[_Step] = []
    for step in steps:
        while kept and kept[-1].time >= step.time:
            kept.pop()
        kept.append(step)
    return kept


def _arrays(steps: list[_Step], key: _Key, keys: list[_Key]) -> list[Array]:
    """Make the channels of one quantity of one body. `keys` are all that the log holds."""
    body, quantity = key
    size = ELEMENTS if quantity == _ORIENTATION else 3
    components = np.full((size, len(steps)), np.nan)
    for place, step in enumerate(steps):
        if key in step.states:
            components[:, place] = step.states[key][-1]
    if quantity == _ORIENTATION:
        names, unit = ANGLE_NAMES, "deg"
        components = np.array(matrix_angles(list(components)))
    else:
        names, unit = _VECTORS[quantity]
    prefix = ""
    if len({each for each, _ in keys}) > 1:
        prefix = f"{body} "
    return [Array(f"{prefix}{name}", values, unit) for name, values in zip(names, components, strict=True)]


def _doubts(steps: list[_Step], keys: list[_Key]) -> list[str]:
    """Warn if the states within a step are too far apart to be iterations on one body. Such logs name no body."""
    for key in (key for key in keys if key[1].startswith("Centre")):
        states = [np.array(step.states[key]) for step in steps if key in step.states]
        jump = np.median([np.ptp(each, axis=0).max() for each in states])
        travel = np.ptp([each[-1] for each in states], axis=0).max()
        if jump > OTHER_BODY * travel:
            return [
                "The log seems to hold several bodies without names, and only the last was read. For the others, "
                "open the files that OpenFOAM writes in postProcessing."
            ]
    return []
