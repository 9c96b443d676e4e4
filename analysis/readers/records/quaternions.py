"""A rigid body's quaternion as roll, pitch and yaw."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.record import Channel, Record
from analysis.core.wording import listing

_PART = re.compile(r"(?P<stem>.*?)[ _.:/\[]*(?P<part>[wxyz0-4])\]?", re.I)
_NAMED = re.compile(r"quat|orient|att|(?<![a-z])[qe]$", re.I)  # numbered "Rot" columns are a matrix
UNIT_LENGTH = 0.01  # by which rounding may miss it


def euler_angles(w: Floats, x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats, Floats]:
    """Roll, pitch and yaw in deg: yaw about z, then pitch about the new y, then roll about the newest x."""
    norm = w * w + x * x + y * y + z * z
    with np.errstate(invalid="ignore", divide="ignore"):
        seen = np.where(np.abs(norm - 1) < 0.5, 1, np.nan)  # a tracker writes zeros for a body that it has lost
        roll = np.arctan2(2 * (w * x + y * z), w * w - x * x - y * y + z * z)
        pitch = np.arcsin(np.clip(2 * (w * y - z * x) / norm, -1, 1))
        yaw = np.arctan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)
    return np.degrees(roll) * seen, np.degrees(pitch) * seen, np.degrees(yaw) * seen


def _in_order(four: Sequence[Channel]) -> tuple[str, list[Channel]] | None:
    """The stem of their names and the channels as w, x, y, z, if they are a unit quaternion."""
    matches = [_PART.fullmatch(each.name.partition(" #")[0]) for each in four]
    stems = {match["stem"] for match in matches if match}
    parts = "".join(match["part"].lower() for match in matches if match)
    if len(stems) != 1 or any(each.unit not in ("", "-") or each.time is not four[0].time for each in four):
        return None
    (stem,) = stems
    is_numbered = parts in ("0123", "1234") and _NAMED.search(stem)
    if sorted(parts) != [*"wxyz"] and not is_numbered:
        return None
    length = np.sqrt(sum(each.values[:20_000] ** 2 for each in four))
    if np.mean(np.abs(length - 1) < UNIT_LENGTH) <= 0.5 * np.mean(length > 0):
        return None
    if is_numbered:  # counted from 1, the scalar may be first or last: a model floats near upright
        is_last = parts == "1234" and np.nanmean(np.abs(four[3].values)) > np.nanmean(np.abs(four[0].values))
        parts = "xyzw" if is_last else "wxyz"
    return stem, [four[parts.index(part)] for part in "wxyz"]


def _misfit(four: Sequence[Channel]) -> float:
    return float(np.nanmedian(np.abs(np.sqrt(sum(each.values[:20_000] ** 2 for each in four)) - 1)))


def _quaternions(channels: Sequence[Channel]) -> list[tuple[str, list[Channel]]]:
    """W and a small position beside it are nearly of unit length too, so of two that overlap the truer is taken."""
    windows = {n: each for n in range(len(channels) - 3) if (each := _in_order(channels[n : n + 4]))}
    taken: list[int] = []
    for start in sorted(windows, key=lambda n: _misfit(windows[n][1])):
        if all(abs(start - other) >= 4 for other in taken):
            taken.append(start)
    return [windows[start] for start in sorted(taken)]


def with_angles(record: Record) -> Record:
    """With three more channels for each quaternion that it holds."""
    channels = list(record.channels)
    found = _quaternions(channels)
    notes = []
    for number, (stem, four) in enumerate(found, 1):
        body = f"Body {number} " if len(found) > 1 else ""
        taken = {each.name.casefold() for each in channels}
        names = [f"{body}{name}" for name in ("Roll", "Pitch", "Yaw")]
        names = [f"{name} #2" if name.casefold() in taken else name for name in names]
        angles = euler_angles(*(each.values for each in four))
        channels += [Channel(name, "deg", four[0].time, each) for name, each in zip(names, angles, strict=True)]
        notes.append(
            f"{listing(names)} are from the quaternion {listing([each.name for each in four])}, the first being its "
            "scalar. The order is yaw about z, then pitch about y, then roll about x: z is taken as up, x as forward."
        )
        for part in four if "quat" not in stem.lower() else ():  # or X would pass for surge
            channels[channels.index(part)] = replace(part, name=f"Quaternion {part.name}", label=part.name)
    return replace(record, channels=tuple(channels), assumptions=(*record.assumptions, *notes)) if found else record
