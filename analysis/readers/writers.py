"""What is known of the programs that write plain tables: Qualisys, catman, Star-CCM+ and OpenFOAM."""

import re
from dataclasses import replace

import numpy as np

from analysis.core.record import Channel, Record
from analysis.readers.cells import as_text
from analysis.readers.grid import Grid
from analysis.readers.options import ImportOptions

_POSE = ("X", "Y", "Z", "Roll", "Pitch", "Yaw")


def _opening(grid: Grid) -> list[list[str]]:
    return [[as_text(cell) for cell in grid.cells(row)] or [""] for row in range(min(len(grid), 60))]


def hints(grid: Grid, options: ImportOptions) -> ImportOptions:
    """catman's names are the first full row of a long header, whose other rows could pass for names or numbers."""
    rows = _opening(grid)
    if options.header_row is None and rows and rows[0][0].startswith("HBM_CATMAN"):
        named = (n for n, row in enumerate(rows[:-1], 1) if n > 1 and len(list(filter(None, row))) > 1)
        return replace(options, header_row=next(named, None))
    return options


def finished(grid: Grid, record: Record) -> Record:
    keys = {row[0]: row[1:] for row in _opening(grid)}
    if "NO_OF_FRAMES" not in keys or "BODY_NAMES" not in keys:
        return record
    channels: list[Channel] = []
    bodies, lost = list(filter(None, keys["BODY_NAMES"])), 0
    starts = [index for index, channel in enumerate(record.channels) if re.search(r"(?:^| )X(?: #\d+)?$", channel.name)]
    for start in starts:
        named = [
            re.sub(r" #\d+$", "", channel.name).split()[-1].capitalize()
            for channel in record.channels[start : start + 6]
        ]
        if tuple(named) != _POSE:  # rearranged since it was written, so places say nothing
            return record
    for body, start, stop in zip(bodies, starts, [*starts[1:], len(record.channels)], strict=False):
        own = record.channels[start:stop]
        unseen = np.all([channel.values == 0 for channel in own[:3]], axis=0)
        lost += int(unseen.sum())
        for place, channel in enumerate(own):
            name = _POSE[place] if place < len(_POSE) else (channel.label or channel.name).removeprefix(f"{body} ")
            unit = channel.unit or ("deg" if 3 <= place < 6 else "mm" if place < 7 else "")
            unit = "" if name.startswith("Rot") else unit
            values = np.where(unseen, np.nan, channel.values)
            channels.append(replace(channel, name=f"{body} {name}" if bodies[1:] else name, unit=unit, values=values))
    note = "Qualisys states no units; they are taken as millimetres and degrees."
    warnings = (f"The body was not seen in {lost:,} frames, which are taken as missing.",) * bool(lost)
    return replace(
        record,
        channels=tuple(channels) or record.channels,
        assumptions=(*record.assumptions, note),
        warnings=record.warnings + warnings,
    )
