"""MATLAB files up to version 7."""

import io
import struct
import warnings
import zlib

import numpy as np
import scipy

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import to_record
from analysis.readers.records.variables import arrays_among
from analysis.readers.salvage.matlab import MATRIX, completed

HEADER = 128
COMPRESSED = 15
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    whole, is_cut = _whole_variables(data)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        variables = scipy.io.loadmat(io.BytesIO(whole), simplify_cells=True)
    found = arrays_among(variables)
    return [to_record(found.arrays, name, options, "MATLAB", lost=[] if is_cut else None, skipped=found.skipped)]


def _whole_variables(data: bytes) -> tuple[bytes, bool]:
    """The file without compression, and whether it was cut short. Its structure is checked, since scipy trusts it."""
    order = "<" if data[HEADER - 2 : HEADER] == b"IM" else ">"
    parts, at, size = [data[:HEADER]], HEADER, 0
    while at + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, at)
        part, is_cut = data[at : at + 8 + length], at + 8 + length > len(data)
        if kind == COMPRESSED:
            tag = zlib.decompressobj().decompress(part[8:], 8).ljust(8, b"\0")
            kind, declared = struct.unpack(f"{order}II", tag)
            limits.check(size + declared, limits.UNPACKED_BYTES, "bytes unpacked")
            part = zlib.decompressobj().decompress(part[8:], declared + 8)
            is_cut = is_cut and len(part) < declared + 8
        if is_cut:
            part = completed(part, order) if kind == MATRIX else b""
        _check_elements(memoryview(part), order, at)
        parts.append(part)
        at, size = at + 8 + length, size + len(part)
    return b"".join(parts), at != len(data)


def _check_elements(data: memoryview, order: str, place: int, in_numbers: bool = False) -> None:
    at = 0
    while at + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, at)
        kind, length = (kind & 0xFFFF, 0) if kind >> 16 else (kind, length)  # a small element fits in its tag
        inside = data[at + 8 : at + 8 + length]
        if len(inside) < length or (kind not in _PLAIN_TYPES and (kind != MATRIX or in_numbers)):
            raise InputError("this MATLAB file is damaged.", place=f"the variable at byte {place + 1}")
        if kind == MATRIX and length >= 40:
            flags, _, _, dimensions = struct.unpack_from(f"{order}IIII", inside, 8)
            shape = struct.unpack_from(f"{order}{min(dimensions, length - 24) // 4}i", inside, 24)
            if flags & 0xFF in (1, 2, 4):  # cells, structures and text: scipy allocates by the stated shape
                limits.check(abs(float(np.prod(shape, dtype=float))), length, "elements in one variable")
            _check_elements(inside, order, place, in_numbers=4 <= flags & 0xFF <= 15)
        at += 8 + (length + 7) // 8 * 8
