"""A channel made ready for the search: what motion it is, in what unit, and which of its samples can be believed."""

import math
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from analysis.core import motions, units
from analysis.core.conditioning import detrend
from analysis.core.errors import InputError
from analysis.core.glitches import unwrapped
from analysis.core.record import Channel, Record
from analysis.core.roles import motion_in
from analysis.decay.find.samples import Samples, check_arrays, clean
from analysis.decay.find.spacing import evenly_spaced
from analysis.decay.settings import DecaySettings

LARGEST_RADIANS = 0.8  # an amplitude of 46 deg; a decay from less than 0.8 deg is the rarer thing
LARGEST_ANGLE = 90.0  # deg: no model is released from more, so a column with no name that moves further is no angle
LARGEST_NAMED_ANGLE = 360.0  # deg: a channel with an angle's name that moves further is in counts or volts
NUMERICAL_NOISE = 1e-6  # deg or m
UNIT_ADVICE = "If that is wrong, set the unit (--unit)."


@dataclass(frozen=True, eq=False)
class Signal:
    """Its `samples` are in the reporting `unit`, which is the channel's own times `factor`."""

    channel: Channel
    motion: str | None
    unit: str
    factor: float
    samples: Samples
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def to_si(self) -> float:
        return math.radians(1) if self.unit == "deg" else 1.0


def prepare(channel: Channel, record: Record, settings: DecaySettings) -> Signal:
    check_arrays(channel.time, channel.values)
    stated = settings.unit or channel.unit or motions.implied_unit(channel.name)
    to_degrees = units.factor(stated, "deg")
    values = unwrapped(channel.values, to_degrees) if to_degrees else channel.values
    raw = clean(channel, values, settings.start, settings.end)
    raw = evenly_spaced(raw, channel.time)
    motion = motion_in(channel, stated)
    if motion is None and len(record.channels) == 1:  # with several, the file's name may be about another
        motion = motions.motion_of(PurePath(record.name).stem, stated) if not stated else None
    unit, warnings = _unit(channel, motion, raw, settings.unit, record)
    reported, factor = units.reporting_unit(unit)
    samples = raw if factor == 1 else Samples(raw.time, raw.values * factor, raw.left_out)
    if reported in ("deg", "m") and samples.spread < NUMERICAL_NOISE:
        cause = f"there is only numerical noise: it moves by {units.quantity(samples.spread, reported)}."
        raise InputError(cause, place=samples.span)
    assumptions = {
        f"{channel.name} is in {unit}, as OpenFAST writes it.": bool(stated and not (settings.unit or channel.unit)),
        f"Converted from {units.symbol(unit)} to {reported}.": factor != 1,
        "Jumps of a whole turn were undone.": values is not channel.values,
    }
    told = tuple(text for text, applies in assumptions.items() if applies)
    return Signal(channel, motion, reported, factor, samples, told, warnings)


def _unit(
    channel: Channel, motion: str | None, samples: Samples, given: str | None, record: Record
) -> tuple[str, tuple[str, ...]]:
    name = channel.name
    if given:
        overrides = channel.unit and units.factor(given, channel.unit) != 1
        return given, (f"The file has {name} in {channel.unit}; {given} was used, as set.",) if overrides else ()
    if unit := channel.unit or motions.implied_unit(name):
        return unit, ()
    # A column with no name at all, given to a roll-decay analysis, is an angle unless its file says otherwise.
    if motion in motions.ROTATIONS or not (motion or channel.label):
        size = float(np.max(np.abs(samples.values - np.median(samples.values))))
        if size > (LARGEST_NAMED_ANGLE if motion else LARGEST_ANGLE):
            too_far = f"{name} has no unit. It moves by up to {size:.3g}, which is too far for an angle"
            return "", (f"{too_far}, so amplitudes are as in the file. Give it one (--unit).",)
        why, unit = f"It moves by up to {size:.3g}", "rad" if size < LARGEST_RADIANS else "deg"
        if unit == "rad" and (larger := next(filter(_is_in_degrees, record.channels), None)):
            why, unit = f"{larger.name} moves too far for radians", "deg"
        words = "radians" if unit == "rad" else "degrees"
        return unit, (f"{name} has no unit. {why}, so it was taken as {words}. {UNIT_ADVICE}",)
    if motion in motions.TRANSLATIONS:
        return "m", (f"{name} has no unit, and was taken as metres. {UNIT_ADVICE}",)
    return "", (f"{name} has no unit, so amplitudes are as in the file. Give it one (--unit).",)


def _is_in_degrees(channel: Channel) -> bool:
    """An angle with no unit that swings too far for radians. A faint angle beside it is no large one in radians."""
    if channel.unit or channel.is_dead or motion_in(channel) not in motions.ROTATIONS:
        return False
    swing = detrend(channel.time, unwrapped(channel.values, math.degrees(1)))
    return bool(np.nanquantile(np.abs(swing), 0.99) > LARGEST_RADIANS)
