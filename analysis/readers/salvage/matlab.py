"""A MATLAB variable that was cut short, completed with NaN."""

import math
import struct

import numpy as np

from analysis.readers import limits

MATRIX = 14
_STRUCTURE, _DOUBLE, _COMPLEX = 2, 6, 0x800
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}


def completed(part: bytes, order: str) -> bytes:
    """From the beginning of a matrix element, a whole one. Empty unless it holds real numbers or is one structure."""
    elements, rest = _elements(part[8:], order)
    if len(elements) < 3:
        return b""
    (flags,), dimensions = struct.unpack_from(f"{order}I", elements[0], 8), elements[1]
    size = math.prod(struct.unpack_from(f"{order}{_length(dimensions, order) // 4}i", dimensions, 8))
    if flags & 0xFF == _STRUCTURE and size == 1 and len(elements) >= 5:
        fields = _length(elements[4], order) // struct.unpack_from(f"{order}I", elements[3], 4)[0]
        lost = [completed(rest, order), *[b""] * fields][: fields + 5 - len(elements)]
        return _element(MATRIX, b"".join(elements + [each or _element(MATRIX, b"", order) for each in lost]), order)
    kind = _TYPES.get(struct.unpack_from(f"{order}I", rest)[0]) if len(rest) >= 8 else None
    if not _DOUBLE <= flags & 0xFF <= 15 or flags & _COMPLEX or len(elements) > 3 or kind is None:
        return b""
    limits.check(8 * size, limits.UNPACKED_BYTES, "bytes unpacked")
    values = np.full(size, np.nan, f"{order}f8")
    whole = min(size, (len(rest) - 8) // int(kind[1]))
    values[:whole] = np.frombuffer(rest, order + kind, whole, 8)
    as_double = _element(6, struct.pack(f"{order}II", _DOUBLE, 0), order)
    return _element(MATRIX, b"".join([as_double, *elements[1:], _element(9, values.tobytes(), order)]), order)


def _length(element: bytes, order: str) -> int:
    kind, length = struct.unpack_from(f"{order}II", element)
    return int(kind >> 16 or length)


def _elements(data: bytes, order: str) -> tuple[list[bytes], bytes]:
    """The whole elements, and the beginning of the next."""
    elements, at = [], 0
    while at + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, at)
        end = at + 8 + (0 if kind >> 16 else (length + 7) // 8 * 8)  # a small element fits in its tag
        if end > len(data):
            break
        elements.append(data[at:end])
        at = end
    return elements, data[at:]


def _element(kind: int, content: bytes, order: str) -> bytes:
    return struct.pack(f"{order}II", kind, len(content)) + content
