"""An .xls workbook that was cut short: its stream of records, ended at the last whole row, in a new container."""

import itertools
import struct
from collections.abc import Iterator

from analysis.core.errors import InputError
from analysis.readers.salvage.books import Rebuilt

_BOOK_BEGINS = b"\x09\x08\x10\0\0\x06\x05\0"  # BIFF8, which every Excel since 97 writes
_SHEET_BEGINS = b"\x09\x08\x10\0\0\x06\x10\0" + bytes(12)
_BEGIN, _END, _SHEET_ENTRY = 0x809, 0x0A, 0x85
_CELLS = {0x06, 0xBD, 0xBE, 0xFD, 0x201, 0x203, 0x204, 0x205, 0x27E}
_LONGEST = 8224  # bytes in a record
_FREE, _LAST, _TABLE = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFFFFFD
_SECTOR = 4096  # of the new container


def is_cut(data: bytes) -> bool:
    """Whether a sector that the container refers to is not all there."""
    size, places, table = _allocation(data)
    (directory,) = struct.unpack_from("<I", data, 48)
    return (max([directory, *places, *(each for each in table.values() if each < _TABLE - 2)]) + 2) * size > len(data)


def rebuild(data: bytes) -> Rebuilt:
    stream = _stream(data)
    entries: list[int] = []  # where the book says that each sheet begins
    whole = end = depth = 0
    row = None
    for kind, at, stop in _records(stream):
        depth += (kind == _BEGIN) - (kind == _END)
        if kind == _SHEET_ENTRY and not whole:
            entries.append(at + 4)
        elif kind == _END and not depth:
            whole, end, row = stop, stop, None
        elif kind in _CELLS and depth == 1 and stream[at + 4 : at + 6] != row:
            end, row = at, stream[at + 4 : at + 6]
    if not whole:
        raise InputError("it is cut short before its first sheet.")
    ending = struct.pack("<HH", _END, 0)
    mended = bytearray(stream[:end] + ending * (end > whole))
    lost = [entry for entry in entries if struct.unpack_from("<I", mended, entry)[0] >= end]
    for entry in lost:
        struct.pack_into("<I", mended, entry, len(mended))
    return Rebuilt(_container(bytes(mended) + _SHEET_BEGINS + ending), lost_rows=bool(lost) or end > whole)


def _allocation(data: bytes) -> tuple[int, list[int], dict[int, int]]:
    """The size of a sector, those that hold the table, and what is left of it: the sector that follows each."""
    size = 4096 if data[30] == 12 else 512
    places = [place for place in struct.unpack_from("<109I", data, 76) if place < _TABLE - 2]
    table: dict[int, int] = {}
    for index, place in enumerate(places):
        if (place + 2) * size <= len(data):
            table.update(enumerate(struct.unpack_from(f"<{size // 4}I", data, (place + 1) * size), index * size // 4))
    return size, places, table


def _stream(data: bytes) -> bytes:
    """Where the table is lost, sectors are taken in the order of the file, as Excel and LibreOffice write them."""
    size, places, table = _allocation(data)
    sectors = range(-(-len(data) // size) - 1)
    sector = next((each for each in sectors if data.startswith(_BOOK_BEGINS, (each + 1) * size)), _LAST)
    parts: dict[int, bytes] = {}
    while sector in sectors and sector not in parts:
        parts[sector] = data[(sector + 1) * size : (sector + 2) * size]
        sector = table.get(sector, next(each for each in itertools.count(sector + 1) if each not in places))
    return b"".join(parts.values())


def _records(stream: bytes) -> Iterator[tuple[int, int, int]]:
    """The kind, start and end of each, for as long as they look like records."""
    at = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if not 0 < kind < 0x1100 or length > _LONGEST or at + 4 + length > len(stream):
            return
        yield kind, at, at + 4 + length
        at += 4 + length


def _container(stream: bytes) -> bytes:
    """A compound file of one stream: its header, the stream, the directory and the allocation table."""
    length = -(-len(stream) // _SECTOR)
    tables = length // (_SECTOR // 4 - 1) + 1
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x9I", 0x3E, 4, 0xFFFE, 12, 6, 1, tables, length, 0, _SECTOR, _LAST, 0, _LAST, 0
    )
    header += struct.pack("<109I", *range(length + 1, length + 1 + tables), *[_FREE] * (109 - tables))
    directory = _entry("Root Entry", 5, 1, _LAST, 0) + _entry("Workbook", 2, _FREE, 0, length * _SECTOR)
    table = struct.pack(f"<{length + 1 + tables}I", *range(1, length), _LAST, _LAST, *[_TABLE] * tables)
    parts = header.ljust(_SECTOR, b"\0"), stream.ljust(length * _SECTOR, b"\0"), directory.ljust(_SECTOR, b"\0")
    return b"".join(parts) + table.ljust(tables * _SECTOR, b"\xff")


def _entry(name: str, kind: int, child: int, start: int, size: int) -> bytes:
    encoded = name.encode("utf-16-le")
    return struct.pack("<64sHBB3I36xIQ", encoded, len(encoded) + 2, kind, 1, _FREE, _FREE, child, start, size)
