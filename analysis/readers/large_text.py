"""A large text file, of which only the ends are held as text. The rest goes from the disk straight into numbers."""

import hashlib
import io
import itertools
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.readers.text import TextGrid

LARGE = 4_000_000  # bytes
END = 1_000_000  # bytes held of each end
PIECE = 5_000_000  # bytes parsed at a time, on each core


class NotPlain(Exception):
    """Something in the middle needs a look at each line."""


def _sha256(path: Path, size: int) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        for at in range(0, size, END):
            digest.update(stream.read(min(END, size - at)))
    return digest.hexdigest()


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

    def __init__(self, path: Path, size: int) -> None:
        """Its first `size` bytes."""
        self._path, self._size = path, size
        self._marks = [(0, 0)]  # a line's number and where it starts, about every PIECE bytes
        with path.open("rb") as stream:
            head = stream.read(END)
            stream.seek(size - END // 10)
            tail = stream.read(END // 10)
        if head.count(b"\n") < 500 or b"\0" in head:
            raise NotPlain
        pool = ThreadPoolExecutor(2)
        newlines, self.digest = pool.submit(self._count_lines), pool.submit(_sha256, path, size)
        pool.shutdown(wait=False)  # the hash fills whatever time a core has to spare
        super().__init__(head[: head.rindex(b"\n")].rstrip(b"\r"))
        self._head_rows = len(self.lines)
        last = [line.rstrip("\r") for line in tail.decode("latin-1").split("\n")[1:]]
        self.lines, self._tail_rows = _Lines(list(self.lines), last, newlines.result() + 1), len(last)

    def _count_lines(self) -> int:
        newlines, block = 0, bytearray(PIECE)
        with self._path.open("rb") as stream:
            for at in range(0, self._size, PIECE):
                size = min(stream.readinto(block), self._size - at)
                if block.find(0, 0, size) >= 0 or block.find(b'"', max(END - at, 0), size) >= 0:
                    raise NotPlain
                newlines += int(np.count_nonzero(np.frombuffer(block, np.uint8, size) == 10))
                if (newline := block.rfind(b"\n", 0, size)) >= 0:
                    self._marks.append((newlines, at + newline + 1))
        return newlines

    def walked_to(self, row: int) -> None:
        if self._head_rows <= row < len(self.lines) - self._tail_rows:
            raise NotPlain

    def bulk(self, first: int, width: int) -> Floats:
        import pandas as pd  # slow to import

        if first >= self._head_rows:
            raise NotPlain
        stop = self._plain_end(first, width)
        values = np.empty((stop - first, width), order="F")

        def parse(piece: tuple[tuple[int, int], tuple[int, int]]) -> None:
            (top, begin), (bottom, end) = piece
            rows = range(max(top, first), min(bottom, stop))
            if not rows:
                return
            with self._path.open("rb") as stream:
                stream.seek(begin)
                text = stream.read(end - begin)
            if len(rows) < bottom - top:
                text = b"\n".join([*text.split(b"\n")[rows.start - top : rows.stop - top], b""])
            frame = pd.read_csv(io.BytesIO(text), quoting=3, low_memory=False, **self._dialect())
            if frame.shape != (len(rows), width):
                raise NotPlain
            for column in range(width):
                values[rows.start - first : rows.stop - first, column] = frame[column].to_numpy()

        try:
            with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
                list(pool.map(parse, itertools.pairwise([*self._marks, (len(self.lines), self._size)])))
        except ValueError as error:
            raise NotPlain from error
        if self._may_be_short(values, width, first):
            raise NotPlain
        # If pandas counted lines differently, it did not end where the file does.
        if not np.allclose(values[-1], np.array(self.numbers(stop - 1), float), rtol=1e-12, atol=0, equal_nan=True):
            raise NotPlain
        return values

    def _may_be_short(self, values: Floats, width: int, first: int) -> bool:
        """pandas pads a short row without a word, so lines that end in nothing have their separators counted."""
        suspects = np.isnan(values[:, -1]) & ~np.isnan(values[:, 0])
        if not suspects.any():
            return False
        with self._path.open("rb") as stream:
            lines = (line for row, line in enumerate(stream, -first) if 0 <= row < len(suspects) and suspects[row])
            return any(line.count(self.separator.encode()) != width - 1 for line in lines)
