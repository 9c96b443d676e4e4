"""Walking through a binary file."""

import struct
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import InputError


class Cursor:
    """Little-endian."""

    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def take(self, count: int) -> bytes:
        if not 0 <= count <= len(self.data) - self.at:
            raise InputError("it is cut short or damaged before its samples.", place=f"byte {self.at + 1}")
        self.at += count
        return self.data[self.at - count : self.at]

    def number(self, kind: str) -> Any:
        """`kind` is a code of the struct module."""
        return struct.unpack(f"<{kind}", self.take(struct.calcsize(f"<{kind}")))[0]

    def counted(self, kind: str = "h") -> bytes:
        """Bytes that follow their count."""
        return self.take(self.number(kind))

    def samples(self, kind: str, count: int) -> Floats:
        """As many of `count` as the file still has. `kind` is a numpy type."""
        size = np.dtype(kind).itemsize
        there = max(min(count, (len(self.data) - self.at) // size), 0)
        with np.errstate(invalid="ignore"):  # a signalling NaN
            values = np.frombuffer(self.data, f"<{kind}", there, min(self.at, len(self.data))).astype(float)
        self.at += size * count
        return values
