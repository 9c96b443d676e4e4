"""OpenFAST's binary output, .outb."""

from dataclasses import replace

import numpy as np

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, to_record
from analysis.readers.records.binary import Cursor

WITH_TIME, UNPACKED, LONG_NAMES = 1, 3, 4  # the forms of file; 2 is packed, with even steps


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    cursor = Cursor(data)
    form = cursor.number("h")
    width = cursor.number("h") if form == LONG_NAMES else 10
    count, length = cursor.number("i"), cursor.number("i")
    limits.check(count, limits.CHANNELS, "channels")
    first, second = cursor.number("d"), cursor.number("d")
    slope, offset = (1.0, 0.0) if form == UNPACKED else (cursor.samples("f4", count) for _ in range(2))
    cursor.counted("i")  # description
    names, units = ([cursor.take(width).decode("latin-1").strip() for _ in range(count + 1)] for _ in range(2))
    stamps = cursor.samples("i4", length) if form == WITH_TIME else None
    packed = cursor.samples("f8" if form == UNPACKED else "i2", count * length)
    if (rows := len(packed) // max(count, 1)) < 2:
        raise InputError("this OpenFAST file has no samples, or is cut short before them.")
    with np.errstate(all="ignore"):
        values = (packed[: rows * count].reshape(rows, count) - offset) / slope
        time = None if stamps is None else Array("Time", (stamps[:rows] - second) / first, "s")
    arrays = [
        Array(title, column.copy(), unit.strip("()"), clock=None if time else (first, second))
        for title, unit, column in zip(names[1:], units[1:], values.T, strict=True)
    ]
    record = to_record(
        [time, *arrays] if time else arrays, name, options, "OpenFAST", lost=[] if rows < length else None
    )
    return [replace(record, simulated=True)]
