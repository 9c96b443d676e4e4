"""A large text file, of which only the ends are held as text. The rest goes from the disk straight into numbers."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.readers.text import TextGrid

LARGE = 4_000_000  # bytes
END = 1_000_000  # bytes held of each end
CHUNK_CELLS = 600_000


class NotPlain(Exception):
    """Something in the middle needs a look at each line."""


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

    def __init__(self, path: Path) -> None:
        self._path, digest, newlines = path, hashlib.sha256(), 0
        with path.open("rb") as stream:
            head = stream.read(END)
            stream.seek(0)
            while block := stream.read(END):
                digest.update(block)
                newlines += int(np.count_nonzero(np.frombuffer(block, np.uint8) == 10))
                if b"\0" in block or (b'"' in block and stream.tell() > END):
                    raise NotPlain
            stream.seek(-END // 10, 2)
            tail = stream.read()
        if head.count(b"\n") < 500:
            raise NotPlain
        super().__init__(head[: head.rindex(b"\n")].rstrip(b"\r"))
        self.sha256, self._head_rows = digest.hexdigest(), len(self.lines)
        last = [line.rstrip("\r") for line in tail.decode("latin-1").split("\n")[1:]]
        self.lines, self._tail_rows = _Lines(list(self.lines), last, newlines + 1), len(last)

    def walked_to(self, row: int) -> None:
        if self._head_rows <= row < len(self.lines) - self._tail_rows:
            raise NotPlain

    def bulk(self, first: int, width: int) -> Floats:
        import pandas as pd  # slow to import

        if first >= self._head_rows:
            raise NotPlain
        values = np.empty((self._plain_end(first, width) - first, width), order="F")
        filled, where = (
            0,
            {"skiprows": first, "nrows": len(values), "chunksize": max(CHUNK_CELLS // width, 1), "quoting": 3},
        )
        try:
            with pd.read_csv(self._path, encoding="latin-1", **where, **self._dialect()) as chunks:
                for chunk in chunks:
                    values[filled : filled + len(chunk)] = chunk.to_numpy()
                    filled += len(chunk)
        except ValueError as error:
            raise NotPlain from error
        if filled != len(values) or chunk.shape[1] != width or self._may_be_short(values, width, first):
            raise NotPlain
        # If pandas counted lines differently, it did not end where the file does.
        if not np.allclose(
            values[-1], np.array(self.numbers(first + filled - 1), float), rtol=1e-12, atol=0, equal_nan=True
        ):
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
