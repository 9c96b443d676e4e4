"""What a user can decide about the report."""

import base64
import struct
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


def logo_from(path: Path) -> str:
    """A PNG file in Base64. Raises InputError for anything else."""
    try:
        data = path.read_bytes() if path.stat().st_size < 10_000_000 else b""
    except OSError as error:
        raise InputError(f"the logo cannot be read ({error.strerror}).", path.name) from error
    if not data.startswith(b"\x89PNG\r\n") or b"IEND" not in data[-12:] or not all(struct.unpack(">II", data[16:24])):
        raise InputError("a logo is a whole PNG picture, of under 10 MB.", path.name)
    return base64.b64encode(data).decode()
