"""What goes into, and comes out of, making RAOs from runs in waves."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from analysis.core import motions, units
from analysis.core.arrays import Floats, between
from analysis.core.conditioning import check_window
from analysis.core.conventions import MOTIONS
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError, InputError
from analysis.core.estimate import Estimate, check_confidence, estimate_dict, finite
from analysis.core.glitches import find_clipped, unwrapped
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of

KINDS = ("auto", "regular", "irregular")
Window = tuple[float | None, float | None]
_AT_A_POINT = re.compile(
    r"(?<![a-z])(?:bow|stern|aft|fore|fwd|port|starboard|stbd|ps|sb|fp|ap|rel(?:ative)?)(?![a-z])", re.I
)
_SI = {"length": "m", "angle": "rad", "force": "N", "moment": "N m"}


@dataclass(frozen=True, kw_only=True)
class RaoSettings:
    """`wave` and `channels` are names. `speed` (m/s) and `heading` (deg, 180 for head seas) give the wave's own
    frequency.

    `windows` pairs a record's name with its start and end (s), in place of `start` and `end` and of the suggested ones.
    """

    wave: str | None = None
    channels: tuple[str, ...] = ()
    kind: str = "auto"
    start: float | None = None
    end: float | None = None
    windows: tuple[tuple[str, float | None, float | None], ...] = ()
    heading: float | None = None
    speed: float | None = None
    confidence: float = 0.95

    def __post_init__(self) -> None:
        check_confidence(self.confidence)
        check_window(self.start, self.end)
        if self.kind not in KINDS or not math.isfinite((self.speed or 0) + (self.heading or 0)):
            raise BasinlabError("the waves are regular or irregular, and the speed and heading are finite numbers.")

    def window(self, name: str, default: bool = True) -> Window:
        own = ((start, end) for record, start, end in self.windows if record == name)
        return next(own, (self.start, self.end) if default else (None, None))

    @property
    def along(self) -> float:
        """The speed in the direction in which the waves travel."""
        if self.speed and self.heading is None:
            raise BasinlabError("with a speed, the wave frequency needs the heading (--heading).")
        return (self.speed or 0) * math.cos(math.radians(self.heading or 0))


@dataclass(frozen=True, kw_only=True)
class Point:
    """`amplitude` is in `unit`, and `phase` a lead in degrees on the wave at its probe. Frequencies are in rad/s.

    `harmonics` are the second and third over the first. `wave_amplitude` is in m.
    """

    source: str
    response: str
    unit: str
    omega: float
    encounter: float
    amplitude: Estimate
    phase: Estimate | None = None
    window: tuple[float, float] | None = None
    wave_amplitude: float | None = None
    harmonics: tuple[float, ...] = ()
    coherence: float | None = None
    repeats: int = 1

    def to_dict(self) -> dict[str, Any]:
        phases = {"phase": self.phase.value if self.phase else None, "phase_interval": estimate_dict(self.phase)}
        return (
            vars(self)
            | phases
            | {"amplitude": self.amplitude.to_dict(), "harmonics": list(map(finite, self.harmonics))}
        )


@dataclass(eq=False)
class Gathered:
    """`windows` are those used, by record; `problems` are about input that gave no point."""

    points: list[Point] = field(default_factory=list)
    windows: dict[str, tuple[float, float]] = field(default_factory=dict)
    problems: list[InputError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        notes = {"assumptions": self.assumptions, "warnings": self.warnings}
        return {"points": [point.to_dict() for point in self.points], "windows": self.windows, **notes}

    def curves(self, settings: RaoSettings, origin: str) -> tuple[Curve, ...]:
        """As an experiment, for a benchmark."""
        curves = []
        for response, unit in dict.fromkeys((point.response, point.unit) for point in self.points):
            own = [point for point in self.points if (point.response, point.unit) == (response, unit)]
            rows = (
                (p.omega, p.amplitude.value, p.amplitude.half_width, p.phase.value if p.phase else np.nan) for p in own
            )
            x, amplitude, uncertainty, phase = np.array(list(rows)).T
            curves.append(
                Curve(
                    source="Experiment",
                    measured=True,
                    response=response,
                    unit=unit,
                    heading=settings.heading,
                    speed=settings.speed,
                    abscissa="omega",
                    x=x,
                    amplitude=amplitude,
                    uncertainty=uncertainty,
                    phase=phase if np.isfinite(phase).any() else None,
                    origin=origin,
                    places=tuple(f"{p.source}, {response} at {p.omega:.4g} rad/s" for p in own),
                )
            )
        return tuple(curves)


def _motion(channel: Channel) -> str | None:
    motion = channel.role or motions.motion_named(channel.name)
    return motion if motion in MOTIONS and units.kind(channel.unit) in (None, "length", "angle") else None


def response_name(channel: Channel, record: Record) -> str:
    """Our name for a motion, so that it meets the codes' curves. A motion at some point of the hull keeps its own
    name, as do those of which the record has several.
    """
    motion = _motion(channel)
    rivals = [each for each in record.channels if _motion(each) == motion and not _AT_A_POINT.search(each.name)]
    plain = (
        [each for each in rivals if each.role] or [each for each in rivals if each.name.casefold() == motion] or rivals
    )
    return motion if motion and plain == [channel] else channel.name


def wave_channel(record: Record, name: str | None) -> Channel:
    if name is not None:
        return record.channel(name)
    probes = [channel for channel in record.channels if role_of(channel) == "wave"]
    likely = [channel for channel in probes if channel.role] or probes
    if len(likely) != 1:
        raise InputError(
            f"say which channel is the wave (--wave): {', '.join(c.name for c in likely or record.channels)}.",
            record.name,
        )
    return likely[0]


def response_channels(record: Record, names: tuple[str, ...], wave: Channel | None) -> list[Channel]:
    """The named ones; else the motions; else all but the wave."""
    others = [channel for channel in record.channels if channel is not wave]
    return [record.channel(name) for name in names] or [c for c in others if _motion(c)] or others


def in_si(
    channel: Channel, record: Record, window: Window, notes: list[str], is_wave: bool = False
) -> tuple[Floats, Floats, str]:
    """The valid samples in a window, and their unit."""
    unit = _SI.get(units.kind(channel.unit) or "", channel.unit)
    motion = "heave" if is_wave else _motion(channel)
    part = between(channel.time, *window)
    known = np.isfinite(channel.values[part])
    time, values = channel.time[part][known], channel.values[part][known] * (units.factor(channel.unit, unit) or 1)
    place = f"channel {channel.name}"
    if len(time) < 16:
        raise InputError(
            f"the window holds too few samples; the record runs from {channel.time[0]:g} to {channel.time[-1]:g} s.",
            record.name,
            place,
        )
    if np.ptp(values) == 0:
        raise InputError(f"the channel is dead: it stays at {values[0]:.6g}. Check the sensor.", record.name, place)
    if not channel.unit and motion in MOTIONS:
        in_degrees = motion in MOTIONS[3:] and np.ptp(values) > 1.6
        unit, values = "m" if motion in MOTIONS[:3] else "rad", np.radians(values) if in_degrees else values
        notes.append(
            f"{channel.name} has no unit, and was taken as {'deg' if in_degrees else unit}. Set it in "
            "Import settings if not."
        )
    if (clipped := np.mean(find_clipped(values))) > 0.01:
        notes.append(
            f"{record.name}: {channel.name} is at its sensor's limit in {clipped:.0%} of the samples, so its amplitude "
            "comes out too low. Check its range."
        )
    if unit == "rad":
        values = unwrapped(values, math.degrees(1))
    if is_wave and unit != "m":
        raise InputError(f"it is in {unit}, and a wave elevation is a length.", record.name, place)
    return time, values, unit
