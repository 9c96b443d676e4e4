"""A user's corrections to how a table is read."""

import codecs
import math
from dataclasses import dataclass

from analysis.core.errors import BasinlabError


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """None leaves a choice to the reader.

    `header_row` and `time_column` count from 1, and 0 means that there is none. `sample_rate` (Hz) replaces the file's
    own time. `units` pairs a column's name with its unit. `sheet` picks one sheet of a workbook. A WAMIT file states
    neither its `ulen` (m), nor whether its first column holds frequencies. `encoding` is that of a text file.
    """

    header_row: int | None = None
    time_column: int | None = None
    sample_rate: float | None = None
    units: tuple[tuple[str, str], ...] = ()
    sheet: str | None = None
    ulen: float | None = None
    wamit_frequencies: bool = False
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.sample_rate is not None and not 0 < self.sample_rate < math.inf:
            raise BasinlabError(f"the sample rate must be a positive number of Hz, not {self.sample_rate:g}.")
        if self.ulen is not None and not 0 < self.ulen < math.inf:
            raise BasinlabError(f"ULEN must be a positive length, not {self.ulen:g}.")
        if (self.header_row or 0) < 0 or (self.time_column or 0) < 0:
            raise BasinlabError("rows and columns count from 1.")
        try:
            b"".decode(codecs.lookup(self.encoding or "utf-8").name)
        except LookupError as error:
            raise BasinlabError(f'"{self.encoding}" is no encoding. Try cp1250, cp1251, cp932 or gbk.') from error
