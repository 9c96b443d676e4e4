"""What a user can decide about the report."""

import base64
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path

from analysis.core.errors import BasinlabError, InputError

CHAPTERS = {
    "decay": "Decay tests",
    "waves": "RAOs from runs in waves",
    "ensemble": "Irregular waves",
    "prediction": "Predictions",
    "benchmark": "Codes against the experiment",
    "sea": "Sea states",
}
DETAILS = ("summary", "standard", "full")
PAPERS = ("a4", "letter")
_PNG = b"\x89PNG\r\n\x1a\n"


@dataclass(frozen=True)
class Remark:
    chapter: str
    text: str


@dataclass(frozen=True, kw_only=True)
class ReportSettings:
    """`logo` is a picture in Base64. An empty `date` is the day of writing. `left_out` are chapters and conditions.

    A "summary" has no appendix of runs; "full" `detail` adds every table behind the results.
    """

    title: str = ""
    client: str = ""
    number: str = ""
    author: str = ""
    date: str = ""
    revision: str = ""
    basin: str = ""
    logo: str = ""
    paper: str = "a4"
    detail: str = "standard"
    left_out_chapters: tuple[str, ...] = ()
    left_out_conditions: tuple[str, ...] = ()
    remarks: tuple[Remark, ...] = ()

    def __post_init__(self) -> None:
        if self.paper not in PAPERS or self.detail not in DETAILS:
            raise BasinlabError("the paper is a4 or letter, and the detail summary, standard or full.")

    def remark(self, chapter: str) -> str:
        return next((each.text for each in self.remarks if each.chapter == chapter), "")


def _is_whole_png(data: bytes) -> bool:
    """Every chunk has its checksum right, from a header with a size to the end mark."""
    place, kinds = len(_PNG), []
    while data.startswith(_PNG) and place + 12 <= len(data):
        end = place + 8 + int.from_bytes(data[place : place + 4])
        if zlib.crc32(data[place + 4 : end]).to_bytes(4) != data[end : end + 4]:
            break
        kinds.append(data[place + 4 : place + 8])
        place = end + 4
    return {b"IHDR", b"IDAT", b"IEND"} <= set(kinds) and all(struct.unpack(">II", data[16:24]))


def logo_from(path: Path) -> str:
    """A PNG file in Base64. Raises InputError for anything else."""
    try:
        data = path.read_bytes() if path.stat().st_size < 10_000_000 else b""
    except OSError as error:
        raise InputError(f"the logo cannot be read ({error.strerror}).", path.name) from error
    if not _is_whole_png(data):
        raise InputError("a logo must be a whole PNG picture, of under 10 MB.", path.name)
    return base64.b64encode(data).decode()
