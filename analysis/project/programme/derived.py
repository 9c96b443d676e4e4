"""Channels that are worked out from others: derivatives, and the motion of a point of the hull."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.core import motions, units
from analysis.core.arrays import Floats, runs
from analysis.core.errors import BasinlabError
from analysis.core.glitches import unwrapped
from analysis.core.measured import bridged_values
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of

OF_A_CHANNEL = ("derivative", "second derivative")
AT_A_POINT = ("motion", "velocity", "acceleration", "relative motion")
AXES = {"x": "longitudinal", "y": "transverse", "z": "vertical"}
_ORDER = {"derivative": 1, "velocity": 1, "second derivative": 2, "acceleration": 2}


@dataclass(frozen=True)
class Derived:
    """A point is `x` forward, `y` to port and `z` up (m) from the one whose motions are measured.

    `channel` is the one to differentiate, or for relative motion the wave probe abreast of the point.
    """

    name: str
    quantity: str = "acceleration"
    channel: str = ""
    axis: str = "z"
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise BasinlabError("a derived channel needs a name.")
        if self.quantity not in (*OF_A_CHANNEL, *AT_A_POINT) or self.axis not in AXES:
            raise BasinlabError(
                f"the quantity is one of {', '.join((*OF_A_CHANNEL, *AT_A_POINT))}; the axis x, y or z."
            )

    def describe(self) -> str:
        if self.quantity in OF_A_CHANNEL:
            return f"{self.name} is the {self.quantity} of {self.channel}"
        way = "" if self.quantity == "relative motion" else f"{AXES[self.axis]} "
        return f"{self.name} is the {way}{self.quantity} at ({self.x:g}, {self.y:g}, {self.z:g}) m, for small angles"


def with_derived(record: Record, wanted: Sequence[Derived]) -> Record:
    """One that the record lacks the channels for is left out, and listed among its assumptions."""
    for derived in wanted:
        try:
            channel = _made(record, derived)
        except BasinlabError as error:
            record = replace(record, assumptions=(*record.assumptions, f"{derived.name} is not derived: {error}"))
        else:
            said = (*record.conditioning, derived.describe())
            record = replace(record, channels=(*record.channels, channel), conditioning=said)
    return record


def _made(record: Record, derived: Derived) -> Channel:
    if record.find(derived.name):
        raise BasinlabError("a channel has that name already.")
    if derived.quantity in OF_A_CHANNEL:
        source = _named(record, derived.channel)
        time, values, unit = source.time, bridged_values(source), source.unit
        to_degrees = units.factor(unit, "deg")
        if to_degrees:
            values = unwrapped(values, to_degrees)
    else:
        (time, values), unit = _motion_at(record, derived), "m"
    if derived.quantity == "relative motion":
        values = (
            _on(_named(record, derived.channel) if derived.channel else _with_role(record, "wave"), time, "m") - values
        )
    if order := _ORDER.get(derived.quantity):
        values = _derivative(time, values, order)
        unit = unit and f"{unit}/{'s' if order == 1 else 's²'}".replace("/s/s²", "/s³").replace("/s/s", "/s²")
    return Channel(derived.name, unit, time, values, role="other")


def _named(record: Record, name: str) -> Channel:
    if channel := record.find(name):
        return channel
    raise BasinlabError(f'there is no channel "{name}".')


def _with_role(record: Record, role: str) -> Channel:
    found = [channel for channel in record.channels if role_of(channel) == role]
    plain = [channel for channel in found if channel.role or channel.name.casefold() == role] or found
    if len(plain) != 1 or plain[0].is_dead:
        raise BasinlabError(f"it needs one live channel with the role {role}, in the channel map.")
    return plain[0]


def _on(channel: Channel, time: Floats, unit: str) -> Floats:
    """In that unit, at these times."""
    if (factor := units.factor(channel.unit or motions.implied_unit(channel.name), unit)) is None:
        raise BasinlabError(f"{channel.name} needs a unit that converts to {unit}, in the channel map.")
    values = bridged_values(channel) * factor
    values = unwrapped(values, np.degrees(1)) if unit == "rad" else values
    return values if channel.time is time else np.interp(time, channel.time, values, np.nan, np.nan)


def _motion_at(record: Record, point: Derived) -> tuple[Floats, Floats]:
    """Translation plus rotation × arm. A rotation with no arm is not needed."""
    translation, arms = {
        "x": ("surge", {"pitch": point.z, "yaw": -point.y}),
        "y": ("sway", {"yaw": point.x, "roll": -point.z}),
        "z": ("heave", {"roll": point.y, "pitch": -point.x}),
    }["z" if point.quantity == "relative motion" else point.axis]
    lead = _with_role(record, translation)
    values = _on(lead, lead.time, "m")
    for rotation, arm in arms.items():
        if arm:
            angle = _on(_with_role(record, rotation), lead.time, "rad")
            values = values + arm * (angle - np.nanmean(angle) if rotation == "yaw" else angle)  # about its course
    return lead.time, values


def _derivative(time: Floats, values: Floats, order: int) -> Floats:
    """Of a quintic spline: differences would read a coarsely sampled wave low. Gaps stay gaps."""
    slopes = np.full(len(values), np.nan)
    for start, stop in runs(np.isfinite(values)):
        if stop - start > 6:
            part = slice(start, stop)
            slopes[part] = scipy.interpolate.make_interp_spline(time[part], values[part], 5)(time[part], order)
    return slopes
