"""A large text file, of which only the ends are held as text. The rest goes from the disk straight into numbers."""

import hashlib
import io
import itertools
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from analysis.core.arrays import Floats
from analysis.readers.recognition import text_format
from analysis.readers.tables.decoding import decode
from analysis.readers.tables.grid import made_finite
from analysis.readers.tables.text import TextGrid, split

LARGE = 4_000_000  # bytes
END = 1_000_000  # bytes held of each end
PIECE = 3_000_000  # bytes parsed at a time, on each core
BLOCKS = 10  # to a piece: lines are counted in blocks that stay in the cache
MOST_CORES = 4

_Mark = tuple[int, int]  # a line's number and the byte at which it starts


class NotPlain(Exception):
    """Something in the middle needs a look at each line."""


def _sha256(path: Path, size: int) -> str:
    # Long blocks, since each waits its turn for Python's lock.
    digest, block = hashlib.sha256(), np.empty(4 * PIECE, np.uint8).data
    with path.open("rb") as stream:
        for at in range(0, size, len(block)):
            digest.update(block[: stream.readinto(block[: size - at])])
    return digest.hexdigest()


def _shares(marks: list[_Mark], cores: int) -> Iterator[list[_Mark]]:
    """Runs of pieces. They get shorter, so that the cores finish together."""
    while len(marks) > 1:
        pieces = max(len(marks) // (cores + 1), 1)
        yield marks[: pieces + 1]
        marks = marks[pieces:]


class _Span(io.RawIOBase):
    """The next `length` bytes of a stream, as a file of their own."""

    def __init__(self, stream: BinaryIO, length: int) -> None:
        self._stream, self._left = stream, length

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        data = self._stream.read(self._left if size < 0 else min(size, self._left))
        self._left -= len(data)
        return data


class _Lines(Sequence[str]):
    """All lines by number. The last one of the head stands in for those between, which are not looked at."""

    def __init__(self, head: list[str], tail: list[str], count: int) -> None:
        self.head, self.tail = head, tail
        self._length = count

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, row: Any) -> Any:
        from_end = row - self._length
        return self.tail[from_end] if -from_end <= len(self.tail) else self.head[min(row, len(self.head) - 1)]


class LargeTextGrid(TextGrid):
    """Raises NotPlain, then or later, if the file has to be read whole after all."""

    def __init__(self, path: Path, size: int, encoding: str | None = None) -> None:
        """Its first `size` bytes."""
        self._path, self._size, self._has_blanks = path, size, False
        self._marks: list[_Mark] = [(0, 0)]
        with path.open("rb") as stream:
            head = stream.read(END)
            stream.seek(size - END // 10)
            tail = stream.read(END // 10)
        if head.count(b"\n") < 500 or b"\0" in head:
            raise NotPlain
        decoded = decode(head[: head.rindex(b"\n") + 1], encoding)
        if text_format(decoded.text + tail.decode("latin-1"), path.name):  # a marker between them is not plain either
            raise NotPlain
        pool = ThreadPoolExecutor(1)
        self.digest = pool.submit(_sha256, path, size)
        pool.shutdown(wait=False)  # the hash fills whatever time a core has to spare
        super().__init__(decoded)
        first = list(self.lines[:-1])
        self._head_rows = len(first)
        last = [line.rstrip("\r") for line in tail.decode("latin-1").split("\n")[1:]]
        self.lines, self._tail_rows = _Lines(first, last, self._count_lines() + 1), len(last)
        if self._ends_cut_short():
            last[-1] = ""

    def _count_lines(self) -> int:
        newlines, block = 0, bytearray(PIECE // BLOCKS)
        with self._path.open("rb") as stream:
            for at in range(0, self._size, len(block)):
                size = min(stream.readinto(block), self._size - at)
                if block.find(0, 0, size) >= 0:  # pandas would end a cell there
                    raise NotPlain
                newlines += int(np.count_nonzero(np.frombuffer(block, np.uint8, size) == 10))
                if (newline := block.rfind(b"\n", 0, size)) >= 0:
                    self._marks.append((newlines, at + newline + 1))
        return newlines

    def numbers(self, row: int) -> list[float | None]:
        is_between = self._head_rows <= row < len(self.lines) - self._tail_rows
        return self._stand_in if is_between else super().numbers(row)

    @cached_property
    def _stand_in(self) -> list[float | None]:
        return super().numbers(self._head_rows - 1)

    def walked_to(self, row: int) -> None:
        if self._head_rows <= row < len(self.lines) - self._tail_rows:
            raise NotPlain

    def bulk(self, first: int, width: int) -> tuple[Floats, Floats]:
        if first >= self._head_rows or not self._is_plain(first, width):
            raise NotPlain
        stop = self._plain_end(first, width)
        values = np.empty((stop - first, width), order="F")
        cores = min(os.cpu_count() or 1, MOST_CORES)
        shares = _shares(self._pieces(first, stop), cores)
        try:
            with ThreadPoolExecutor(cores) as pool:
                lowest = list(pool.map(lambda share: self._parse(share, values[share[0][0] - first :]), shares))
        except (ValueError, StopIteration) as error:
            raise NotPlain from error
        if self._may_be_short(values, width, first):
            raise NotPlain
        # If pandas counted lines differently, it did not end where the file does.
        last = np.array(self.numbers(stop - 1), float)
        if len(last) != width or not np.allclose(values[-1], last, rtol=1e-12, atol=0, equal_nan=True):
            raise NotPlain
        return values, np.min(lowest, axis=0)

    def _parse(self, marks: list[_Mark], into: Floats) -> Floats:
        """The lines from the first mark to the last. Gives the lowest value of each column."""
        if not self._has_blanks:
            with suppress(ValueError):  # it is quicker not to look for missing values, until one is met
                return self._parse_as(marks, into, self._dialect() | {"na_filter": False})
        self._has_blanks = True
        return self._parse_as(marks, into, self._dialect())

    def _parse_as(self, marks: list[_Mark], into: Floats, dialect: dict[str, Any]) -> Floats:
        import pandas as pd  # slow to import

        (first, begin), width, lowest = marks[0], into.shape[1], np.full(into.shape[1], np.inf)
        with self._path.open("rb") as stream:
            for _, at in marks[1:-1]:  # pandas drops a cell too many in the first line of a piece without a word
                stream.seek(at)
                if len(split(stream.readline().decode("latin-1").rstrip("\r\n"), self.separator)) > width:
                    raise NotPlain
            stream.seek(begin)
            span = _Span(stream, marks[-1][1] - begin)
            with pd.read_csv(span, quoting=3, low_memory=False, iterator=True, **dialect) as reader:
                for (top, _), (bottom, _) in itertools.pairwise(marks):
                    frame = reader.get_chunk(bottom - top)
                    if frame.shape != (bottom - top, width):
                        raise NotPlain
                    for column, numbers in frame.items():
                        into[top - first : bottom - first, column] = numbers.to_numpy()
                    lowest = np.minimum(lowest, made_finite(into[top - first : bottom - first]))  # while in the cache
                if next(reader, None) is not None:  # pandas saw more lines: it ends one at a lone carriage return
                    raise NotPlain
        return lowest

    def _pieces(self, first: int, stop: int) -> list[_Mark]:
        """Lines `first` to `stop`, in pieces of nearly equal size."""
        start, end = self._mark(first), self._mark(stop)
        inside = [mark for mark in self._marks if first < mark[0] < stop]
        return [start, *inside[BLOCKS::BLOCKS], end]

    def _mark(self, row: int) -> _Mark:
        before, at = max(mark for mark in self._marks if mark[0] <= row)
        with self._path.open("rb") as stream:
            stream.seek(at)
            return row, min(at + sum(map(len, itertools.islice(stream, row - before))), self._size)

    def _may_be_short(self, values: Floats, width: int, first: int) -> bool:
        """pandas pads a short row without a word, so lines that end in nothing have their separators counted."""
        suspects = np.isnan(values[:, -1]) & ~np.isnan(values[:, 0])
        if not suspects.any():
            return False
        with self._path.open("rb") as stream:
            lines = (line for row, line in enumerate(stream, -first) if 0 <= row < len(suspects) and suspects[row])
            return any(line.count(self.separator.encode()) != width - 1 for line in lines)
