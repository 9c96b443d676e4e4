"""An HDF5 file that was cut short. The library refuses one by its length, though much of it can be read."""

import io
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import h5py
import numpy as np

LOST = (OSError, KeyError, RuntimeError, ValueError)  # h5py's ways to tell of a read that failed


class Endless(io.BytesIO):
    """Claims to be long enough, and fails a read that goes past its end, so that no byte is ever made up."""

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        return super().seek(2**60) if whence == io.SEEK_END else super().seek(offset, whence)

    def readinto(self, buffer: Any, /) -> int:
        if (size := super().readinto(buffer)) < len(buffer):
            raise OSError("the file ends here")
        return size


def datasets_of(file: Any) -> tuple[list[Any], list[str]]:
    """The datasets that can be reached by hard links, and the names of what cannot be opened."""
    found: list[Any] = []
    lost, seen, groups = [], {file["/"].id}, [file]
    for group in groups:
        names: list[bytes] = []
        with suppress(*LOST):
            group.id.links.iterate(names.append)
        for name in names:
            try:
                item = group[name] if group.id.links.get_info(name).type == h5py.h5l.TYPE_HARD else None
            except LOST:
                lost.append(name.decode(errors="replace"))
                continue
            if isinstance(item, h5py.Dataset | h5py.Group) and item.id not in seen:
                seen.add(item.id)
                (found if isinstance(item, h5py.Dataset) else groups).append(item)
    return found, lost


def whole_values(dataset: Any) -> Any:
    """Its numbers, with NaN from where each channel stops."""
    fields = [name for name in dataset.dtype.names or () if dataset.dtype[name].base.kind in "fiub"]
    if not fields and dataset.dtype.kind == "V":
        return np.empty(0)
    values = np.full(dataset.shape, np.nan, [(name, float, dataset.dtype[name].shape) for name in fields] or float)
    source = dataset.fields(fields) if fields else dataset
    rows = _read_prefix(values, lambda part: source[part])
    if dataset.ndim == 2 and len(values) < values.shape[1]:  # a channel in each row
        for row in range(rows, len(values)):
            _read_prefix(values[row], lambda part, row=row: source[row, part])  # type: ignore[misc]
    return values


def _read_prefix(into: Any, read: Callable[[slice], Any]) -> int:
    """As many leading items as can be read, by halving. Gives their number."""
    done, step = 0, len(into)
    while step := min(step, len(into) - done):
        try:
            into[done : done + step] = read(slice(done, done + step))
            done += step
        except LOST:
            step //= 2
    return done
