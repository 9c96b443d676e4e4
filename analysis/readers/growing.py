"""A text record that is still being written. Only what was appended is read from the disk."""

import codecs
import hashlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.recognition import binary_format
from analysis.readers.records import writers
from analysis.readers.records.series import Layout, find_layout
from analysis.readers.registry import readable_records, reading, record_in, source_of
from analysis.readers.tables.cells import is_value, number
from analysis.readers.tables.grid import made_finite
from analysis.readers.tables.text import TextGrid, split
from analysis.readers.tables.workbook import is_workbook

SETTLED = 1000  # rows, after which more would not change how the table is understood
MARK = 256  # bytes at each end of what was read, which show whether the file was written anew


@dataclass(frozen=True, eq=False)
class _Table:
    """A settled table of plain numbers, whose series runs to its last line."""

    grid: TextGrid
    layout: Layout

    def extended(self, lines: list[str]) -> "_Table | None":
        """None unless every line is one more row of numbers."""
        grid, series = self.grid, self.layout.series
        rows = [[number(cell, grid.decimal) for cell in split(line, grid.separator)] for line in lines]
        if any(len(row) != series.values.shape[1] or None in row or not any(map(is_value, row)) for row in rows):
            return None
        added = np.array(rows, float)
        last, lowest = int(series.rows[-1]), np.minimum(series.lowest, made_finite(added))
        values = np.empty((len(series.rows) + len(rows), added.shape[1]), order="F")
        span = f"The series is lines {series.rows[0] + 1} to {last + len(rows) + 1}."
        longer = replace(
            series,
            values=np.concatenate([series.values, added], out=values),
            rows=np.append(series.rows, last + 1 + np.arange(len(rows))),
            lowest=lowest,
            assumptions=(span, *series.assumptions[1:]),
        )
        return _Table(grid, replace(self.layout, series=longer))


class GrowingFile:
    """Its bytes are kept, so a line that does not fit costs a second parse but no second read."""

    def __init__(self, path: Path, options: ImportOptions) -> None:
        self.path, self.options = path, options
        self._forget()

    def _forget(self) -> None:
        self._data, self._digest = bytearray(), hashlib.sha256()
        self._table: _Table | None = None

    def read(self) -> Record:
        """Its whole lines so far. Raises InputError, which may pass, as when only the header is written yet."""
        with reading(self.path):
            with self.path.open("rb", buffering=0) as stream:
                added = self._appended(stream)
            if is_workbook(head := bytes(self._data[:4096] or added[:4096])) or binary_format(head, self.path.name):
                raise InputError("only a text record can be followed.")
            self._data += (added := self._whole_lines(added))
            self._digest.update(added)
            if self._table and added:
                lines = added.decode(self._table.grid.codec, "replace").splitlines()
                self._table = self._table.extended(lines)
            record = self._record()
        return replace(record, path=str(self.path.resolve()), sha256=self._digest.hexdigest())

    def _appended(self, stream: BinaryIO) -> bytes:
        known = len(self._data)
        limits.check(stream.seek(0, 2), limits.FILE_BYTES, "bytes")
        for start in (0, max(known - MARK, 0)):
            stream.seek(start)
            if stream.read(min(MARK, known)) != self._data[start : start + MARK]:
                self._forget()
                break
        stream.seek(len(self._data))
        return stream.read()

    def _whole_lines(self, added: bytes) -> bytes:
        opening = bytes(self._data[:MARK]) + added[:MARK]
        is_classic = b"\n" not in added and b"\n" not in self._data[-limits.LINE_CHARACTERS :]
        newline = b"\n\0" if opening.startswith(codecs.BOM_UTF16_LE) else b"\r" if is_classic else b"\n"
        return added[: added.rfind(newline) + len(newline)] if newline in added else b""

    def _record(self) -> Record:
        if self._table:
            return record_in(self._table.grid, self._table.layout, self.options, self.path.name)
        source = source_of(self.path, bytes(self._data), self.options.encoding)
        grid = next(iter(source.grids), None)
        if not isinstance(grid, TextGrid):
            return readable_records(source, self.options)[0]
        layout = find_layout(grid, writers.hints(grid, self.options))
        series = layout.series
        is_plain = not series.typed_cells and series.rows[-1] == len(grid) - 2
        if is_plain and len(series.rows) >= SETTLED and not grid.codec.startswith(("utf-16", "utf-32")):
            self._table = _Table(grid, layout)
        return record_in(grid, layout, self.options, self.path.name)
