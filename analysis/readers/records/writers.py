"""What is known of the programs that write plain tables: Qualisys, Motive, catman and OpenFOAM."""

import itertools
import re
from dataclasses import replace

import numpy as np

from analysis.core import units
from analysis.core.record import Channel, Record
from analysis.readers.options import ImportOptions
from analysis.readers.records.series import channel_warnings
from analysis.readers.tables.cells import as_text
from analysis.readers.tables.grid import Grid

_COLUMNS = ("X", "Y", "Z", "Roll", "Pitch", "Yaw", "Residual", *(f"Rot[{n}]" for n in range(9)))  # of a body


def _opening(grid: Grid) -> list[list[str]]:
    return [[as_text(cell) for cell in grid.cells(row)] or [""] for row in range(min(len(grid), 60))]


def _last_full(rows: list[list[str]]) -> list[str]:
    """The cells that are not empty in the last row that has any."""
    return next(filter(None, ([cell for cell in row if cell] for row in reversed(rows))))


def hints(grid: Grid, options: ImportOptions) -> ImportOptions:
    """catman's names are the first full row of a long header, whose other rows could pass for names or numbers."""
    rows = _opening(grid)
    if options.header_row is None and rows and rows[0][0].startswith("HBM_CATMAN"):
        named = (n for n, row in enumerate(rows[:-1], 1) if n > 1 and len(list(filter(None, row))) > 1)
        return replace(options, header_row=next(named, None))
    is_qualisys = {"NO_OF_FRAMES", "BODY_NAMES"} <= {row[0] for row in rows}
    if is_qualisys and options.time_column is None and len(_last_full(rows)) % len(_COLUMNS) == 0:
        return replace(options, time_column=0)  # it has none, and a towed body's X would pass for one
    return options


def finished(grid: Grid, record: Record) -> Record:
    rows = _opening(grid)
    keys = {row[0]: row[1:] for row in rows}
    if "NO_OF_FRAMES" in keys and "BODY_NAMES" in keys:
        bodies = list(filter(None, keys["BODY_NAMES"]))
        return _qualisys(_named_by_place(record, rows, len(bodies)), bodies)
    return _openfoam(_motive(record, rows), [" ".join(row) for row in rows if row[0].startswith("#")])


def _motive(record: Record, rows: list[list[str]]) -> Record:
    """Motive says in a row above the axes whether each is of a rotation or a position, and its unit in the first."""
    kinds = next((row for row in rows[:10] if {"Rotation", "Position"} <= {*row}), [])
    kinds = kinds[2:] if len(kinds) == len(record.channels) + 2 else []  # after the frame and the time
    if not kinds:
        return record
    unit = units.symbol(dict(itertools.pairwise(rows[0])).get("Length Units", ""))
    channels = tuple(
        replace(each, name=f"Position {each.name.replace(' #2', '')}", unit=each.unit or unit, label=each.name)
        if kind == "Position"
        else each
        for each, kind in zip(record.channels, kinds, strict=True)
    )
    is_unique = len({each.name for each in channels}) == len(channels)
    doubt = "Motive's y axis points up, unless it was set otherwise. If it does, Pitch is the yaw and Yaw the pitch."
    warnings = (*record.warnings, *[doubt] * (rows[0][0] == "Format Version"))
    return replace(record, channels=channels if is_unique else record.channels, warnings=warnings)


def _openfoam(record: Record, comments: list[str]) -> Record:
    """Its probes are numbered in a line above "Time", and its motions state their unit of angle in a comment."""
    channels = record.channels
    probes = next((line.split()[2:] for line in comments if re.fullmatch(r"# Probe(?: \d+)+", line)), [])
    if probes and len(channels) in (len(probes), 3 * len(probes)) and not any(each.label for each in channels):
        names = [
            f"Probe {probe}{axis}"
            for probe in probes
            for axis in (("_x", "_y", "_z") if channels[len(probes) :] else ("",))
        ]
        channels = tuple(replace(each, name=name) for each, name in zip(channels, names, strict=True))
    if angle := next((match[1] for line in comments if (match := re.match(r"# Angle Units ?: (deg|rad)", line))), ""):
        stated = {"rotation": angle, "omega": f"{angle}/s"}
        channels = tuple(replace(each, unit=each.unit or stated.get(each.name[:-2], "")) for each in channels)
    return replace(record, channels=channels)


def _named_by_place(record: Record, rows: list[list[str]], bodies: int) -> Record:
    """Older Qualisys files head only one body's columns, or none."""
    extra = len(record.channels) - bodies * len(_COLUMNS)
    if any(channel.label for channel in record.channels) or extra not in (0, 1):  # one more counts the frames
        return record
    heads = ([cell for cell in row if cell] for row in rows)
    stated = next((row for row in heads if row[:3] == list(_COLUMNS[:3]) and len(row) == len(_COLUMNS)), None)
    named = zip(record.channels[extra:], list(stated or _COLUMNS) * bodies, strict=True)
    doubt = ("The columns have no names. The angles are taken as roll, pitch and yaw: check that.",) * (not stated)
    return replace(
        record,
        channels=tuple(replace(channel, name=name, label=name) for channel, name in named),
        warnings=(*(text for text in record.warnings if not text.startswith("No line above")), *doubt),
    )


def _qualisys(record: Record, bodies: list[str]) -> Record:
    names = [re.sub(r" #\d+$", "", channel.name).split()[-1].capitalize() for channel in record.channels]
    starts = [index for index in range(len(names)) if names[index : index + 3] == list(_COLUMNS[:3])]
    # The angles come in the order that the user set. After any other change, places say nothing.
    if len(starts) != len(bodies) or any({*names[start + 3 : start + 6]} != {*_COLUMNS[3:6]} for start in starts):
        doubt = "Its columns are not in Qualisys's order, so they have no units, and lost frames remain as zeros."
        return replace(record, warnings=(*record.warnings, doubt))
    channels: list[Channel] = []
    lost = 0
    for body, start, stop in zip(bodies, starts, [*starts[1:], len(names)], strict=False):
        own = record.channels[start:stop]
        unseen = np.all([channel.values == 0 for channel in own[:3]], axis=0)
        lost += int(unseen.sum())
        for place, channel in enumerate(own):
            name = names[start + place] if place < 6 else (channel.label or channel.name).removeprefix(f"{body} ")
            unit = channel.unit or ("deg" if 3 <= place < 6 else "mm" if place < 7 else "")
            unit = "" if name.lower().startswith("rot") else unit
            values = np.where(unseen, np.nan, channel.values)
            channels.append(replace(channel, name=f"{body} {name}" if bodies[1:] else name, unit=unit, values=values))
    others = [text for text in record.warnings if not text.startswith("Dead")]  # it has the former names
    note = "Qualisys states no units; they are taken as millimetres and degrees."
    warnings = (f"The body was not seen in {lost:,} frames, which are taken as missing.",) * bool(lost)
    return replace(
        record,
        channels=tuple(channels) or record.channels,
        assumptions=(*record.assumptions, note),
        warnings=(*others, *warnings, *channel_warnings(channels, channels)),
    )
