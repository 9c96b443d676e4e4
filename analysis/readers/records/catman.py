"""catman's binary files."""

import struct
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.record import Record
from analysis.core.wording import listing
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, to_record
from analysis.readers.records.binary import Cursor
from analysis.readers.records.series import DROP_OUT
from analysis.readers.tables.decoding import decode

SPARE_TEXTS = 32
PRECISION_AT = 140  # in a channel's extended header: 0, 1 or 2 for samples of 8, 4 or 2 bytes
FULL_SCALE = 32767


@dataclass(frozen=True)
class _Header:
    """`step` is in s. A channel that is not numeric has samples of `width` bytes."""

    name: bytes
    unit: bytes
    length: int
    is_numeric: bool
    width: int
    step: float
    precision: int


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    cursor = Cursor(data)
    version, first_sample = cursor.number("h"), cursor.number("i")
    for _ in range(1 + SPARE_TEXTS):
        cursor.counted()
    limits.check(count := cursor.number("h"), limits.CHANNELS, "channels")
    cursor.take(4 * (count + 2))  # the longest channel, where each header starts, and a factor of reduction
    headers = [_header(cursor, version) for _ in range(count)]
    limits.check(8 * sum(abs(each.length) for each in headers), limits.UNPACKED_BYTES, "bytes unpacked")
    words = b"\n".join(text.strip(b"\0") for each in headers for text in (each.name, each.unit))
    codec = decode(words, options.encoding).codec
    cursor.at, arrays, skipped, coarse = first_sample, [], [], []
    for header in headers:
        title, unit = (text.decode(codec, "replace").strip("\0 ") for text in (header.name, header.unit))
        if header.is_numeric and header.length > 0:
            values = _samples(cursor, header)
            arrays.append((header, Array(title, values, unit, f"{header.step:.6g} s")))
            coarse += [title] * bool(
                header.precision == 2 and cursor.at <= len(data) and 0 < np.isnan(values).mean() < 1
            )
        else:
            cursor.at += header.length * header.width
            skipped.append(title)
    timed = {array.group for _, array in arrays if array.unit == "s"}
    clocked = [
        array if array.group in timed else Array(array.name, array.values, array.unit, clock=(0.0, header.step))
        for header, array in arrays
    ]
    told = [f"{listing(coarse)}: saved in 2 bytes with missing samples, which rounds the rest to 30 units."] * bool(
        coarse
    )
    return [to_record(clocked, name, options, "catman", told, [] if cursor.at > len(data) else None, skipped)]


def _header(cursor: Cursor, version: int) -> _Header:
    _, length, name, unit = cursor.number("h"), cursor.number("i"), cursor.counted(), cursor.counted()
    cursor.counted()  # comment
    form, width, _ = cursor.number("h"), cursor.number("h"), cursor.number("d")
    extended = cursor.counted("i")
    cursor.take(2)
    cursor.take(8 * cursor.number("B") + 2)  # a table of linearisation, and the kind of thermocouple
    cursor.counted()  # formula
    if version >= 5012:
        cursor.counted("i")  # sensor
    step = struct.unpack_from("<d", extended, 8)[0] / 1000 if len(extended) >= 16 else 0.0
    precision = extended[PRECISION_AT] if len(extended) > PRECISION_AT else 0
    return _Header(name, unit, length, form == 0, width, step, precision)


def _samples(cursor: Cursor, header: _Header) -> Floats:
    """Those that a cut has lost are NaN."""
    if header.precision == 2:
        low, high = np.append(cursor.samples("f8", 2), [np.nan] * 2)[:2]
        counts = cursor.samples("u2", header.length)
        with np.errstate(all="ignore"):
            values = low + (high - low) / FULL_SCALE * counts
        values[(counts == 0) & (low == DROP_OUT)] = np.nan
    else:
        values = cursor.samples("f4" if header.precision == 1 else "f8", header.length)
    return np.pad(values, (0, header.length - len(values)), constant_values=np.nan)
