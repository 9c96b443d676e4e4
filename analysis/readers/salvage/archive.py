"""A zip archive that has lost its end, and with it the list of its members."""

import io
import struct
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass

from analysis.readers import limits

_HEADER = struct.Struct("<4s2xHH4xIIIHH")
_MEMBER = b"PK\x03\x04"
_SIZE_FOLLOWS = 0x08
_STEP = 2**16  # packed bytes at a time, which unpack to 70 MB at most


@dataclass(frozen=True)
class Members:
    """Contents by name. `cut` names the one of which there is only a beginning, if any."""

    contents: dict[str, bytes]
    cut: str = ""

    def whole(self, name: str) -> bool:
        return name in self.contents and name != self.cut


def members_of(data: bytes) -> Members:
    """By the header that stands before each member."""
    contents: dict[str, bytes] = {}
    at = unpacked = 0
    while at >= 0 and at + _HEADER.size <= len(data):
        _, flags, method, checksum, packed, _, name_length, extra = _HEADER.unpack_from(data, at)
        start = at + _HEADER.size + name_length + extra
        name = data[at + _HEADER.size : start - extra].decode(errors="replace")
        if method == zipfile.ZIP_DEFLATED:
            content, end = _inflated(data, start, unpacked)
        elif method == zipfile.ZIP_STORED and (packed or not flags & _SIZE_FOLLOWS or name.endswith("/")):
            content, end = data[start : start + packed], start + packed
        else:
            raise zipfile.BadZipFile(f"{name} is packed in an unusual way")
        contents[name] = content
        if end > len(data):
            return Members(contents, name)
        stated = data[end : end + 8] if flags & _SIZE_FOLLOWS else struct.pack("<I", checksum) * 2
        if len(stated) == 8 and struct.pack("<I", zlib.crc32(content)) not in (stated[:4], stated[4:]):
            raise zipfile.BadZipFile(f"{name} fails its checksum")
        at, unpacked = data.find(_MEMBER, end, end + 28), unpacked + len(content)
    return Members(contents)


def _inflated(data: bytes, start: int, unpacked: int) -> tuple[bytes, int]:
    """The content, and where its packed form ends: past the data, if it does not."""
    stream, parts = zlib.decompressobj(-zlib.MAX_WBITS), []
    for at in range(start, len(data), _STEP):
        parts.append(stream.decompress(data[at : at + _STEP]))
        limits.check(unpacked := unpacked + len(parts[-1]), limits.WORKBOOK_BYTES, "or more bytes unpacked")
        if stream.eof:
            return b"".join(parts), min(at + _STEP, len(data)) - len(stream.unused_data)
    return b"".join(parts), len(data) + 1


def archive_of(contents: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return stream.getvalue()
