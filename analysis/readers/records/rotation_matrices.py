"""A rigid body's rotation matrix, such as OpenFOAM's orientation, as roll, pitch and yaw."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.core import motions
from analysis.core.arrays import Floats
from analysis.core.record import Channel, Record
from analysis.readers.records.series import channel_warnings

ELEMENTS = 9
ROUNDING = 0.005  # by which a matrix written to three decimals may miss being orthonormal
PROBED_SAMPLES = 25  # rows, from end to end, at which nine channels are tried as a matrix
ANGLE_NAMES = ("Roll", "Pitch", "Yaw")
ANGLE_ORDER = "The order is yaw about z, then pitch about y, then roll about x: z is taken as up, x as forward."


def matrix_angles(elements: Sequence[Floats]) -> tuple[Floats, Floats, Floats]:
    """Return roll, pitch and yaw in deg, from the nine elements of R = Rz(yaw) Ry(pitch) Rx(roll), row by row.

    scipy's `Rotation` gives the same angles, but it refuses a record in which one sample is missing.
    """
    r11, _, _, r21, _, _, r31, r32, r33 = elements
    is_lost = r31**2 + r32**2 + r33**2 < 0.5  # a tracker writes zeros for a body that it has lost
    roll = np.arctan2(r32, r33)
    pitch = np.arctan2(-r31, np.hypot(r32, r33))
    yaw = np.arctan2(r21, r11)
    in_degrees = np.where(is_lost, np.nan, np.degrees([roll, pitch, yaw]))
    return in_degrees[0], in_degrees[1], in_degrees[2]


def _is_rotation_matrix(nine: Sequence[Channel]) -> bool:
    """Decide whether nine channels without units are, at most samples, a rotation that changes with time."""
    if any(each.unit not in ("", "-") or each.time is not nine[0].time for each in nine):
        return False
    stride = max(len(nine[0].values) // PROBED_SAMPLES, 1)
    matrices = np.stack([each.values[::stride] for each in nine], axis=1).reshape(-1, 3, 3)
    matrices = matrices[np.all(np.abs(matrices) < 1 + ROUNDING, axis=(1, 2))]
    misfit = np.abs(matrices @ matrices.transpose(0, 2, 1) - np.eye(3)).max(axis=(1, 2))
    rotations = np.count_nonzero((misfit < ROUNDING) & (np.linalg.det(matrices) > 0))
    if rotations <= len(nine[0].values[::stride]) / 2:
        return False
    return not all(each.is_dead for each in nine)


def _matrix_starts(channels: Sequence[Channel]) -> list[int]:
    """Find the first channel of each matrix. They are sought from the end, since a position comes before its matrix."""
    # Most channels are ruled out by one sample: the squares of a rotation's elements add up to 3, or 0 if it is lost.
    middles = np.array([each.values[len(each.values) // 2] for each in channels])
    squares = np.clip(middles, -2, 2) ** 2  # clipped, so that no square overflows
    starts: list[int] = []
    start = len(channels) - ELEMENTS
    while start >= 0:
        total = squares[start : start + ELEMENTS].sum()
        is_ruled_out = total > 0 and abs(total - 3) > 3 * ROUNDING
        if not is_ruled_out and _is_rotation_matrix(channels[start : start + ELEMENTS]):
            starts.insert(0, start)
            start -= ELEMENTS
        else:
            start -= 1
    return starts


def with_matrix_angles(record: Record) -> Record:
    """Add roll, pitch and yaw for each rotation matrix, unless the record has a roll of its own."""
    starts = _matrix_starts(record.channels)
    if not starts or any(motions.motion_named(each.name) == "roll" for each in record.channels):
        return record
    channels = list(record.channels)
    elements: list[Channel] = []
    notes = []
    for number, start in enumerate(starts, 1):
        nine = record.channels[start : start + ELEMENTS]
        elements += nine
        names = _free_angle_names(channels, f"Body {number} " if len(starts) > 1 else "")
        angles = matrix_angles([each.values for each in nine])
        channels += [Channel(name, "deg", nine[0].time, values) for name, values in zip(names, angles, strict=True)]
        notes.append(
            f"{names[0]}, {names[1]} and {names[2]} are from the rotation matrix in {nine[0].name} to {nine[-1].name}, "
            f"read row by row. {ANGLE_ORDER}"
        )
    # A body that turns about one axis has five constant elements, which are no dead sensors.
    outdated = channel_warnings(record.channels)
    alive = [each for each in record.channels if not (each in elements and each.is_dead)]
    warnings = (*(text for text in record.warnings if text not in outdated), *channel_warnings(alive))
    return replace(record, channels=tuple(channels), assumptions=(*record.assumptions, *notes), warnings=warnings)


def _free_angle_names(channels: Sequence[Channel], prefix: str) -> list[str]:
    taken = {each.name.casefold() for each in channels}
    names = []
    for angle in ANGLE_NAMES:
        name = f"{prefix}{angle}"
        if name.casefold() in taken:
            name += " #2"
        names.append(name)
    return names
