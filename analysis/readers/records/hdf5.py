"""HDF5: MARIN's and SIMA's layouts, plain datasets, and MATLAB 7.3. Nothing outside the file is ever followed."""

import io
import re
from contextlib import suppress
from typing import Any

import h5py
import numpy as np

from analysis.core import units
from analysis.core.record import Record
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, columns_of, text_of, to_record
from analysis.readers.records.matlab import named_columns
from analysis.readers.salvage.hdf5 import LOST, Endless, datasets_of, whole_values


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    try:
        file, is_cut = h5py.File(io.BytesIO(data), "r"), False
    except OSError:
        file, is_cut = h5py.File(Endless(data), "r"), True
    with file:
        found, lost = datasets_of(file) if is_cut else (_datasets(file), [])
        outside = [each for each in found if each.external or each.is_virtual]
        held = [each for each in found if each not in outside and each.size]
        limits.check(
            sum(each.size * max(each.dtype.itemsize, 8) for each in held), limits.UNPACKED_BYTES, "bytes unpacked"
        )
        channels = [each for each in held if each.size > 1 and not each.name.startswith("/#")]
        limits.check(len(channels), limits.CHANNELS, "channels")
        paths = (each.name.rpartition("/") for each in channels)
        arrays, timed = [], {group for group, _, own in paths if own.lower().startswith("time")}
        for each in channels:
            try:
                arrays += _arrays(each, timed, is_cut)
            except LOST:
                if not is_cut:
                    raise
                lost.append(each.name.rpartition("/")[2])
        is_matlab = data.startswith(b"MATLAB")
        if is_matlab and (names := next((each for each in held if each.name == "/chan_names"), None)) is not None:
            with suppress(*LOST * is_cut):
                arrays = named_columns(arrays, _strings(file, names))
        warnings = [f"{each.name} keeps its data in another file, which is not read." for each in outside]
    return [to_record(arrays, name, options, "MATLAB 7.3" if is_matlab else "HDF5", warnings, lost if is_cut else None)]


def _datasets(file: Any) -> list[Any]:
    """Those behind hard links only."""
    found: list[Any] = []
    file.visititems(lambda _, item: found.append(item) if isinstance(item, h5py.Dataset) else None)
    return found


def _attribute(item: Any, *names: str) -> str:
    held = {key.lower(): key for key in item.attrs}
    return next((text_of(item.attrs[held[name]]) for name in names if name in held), "")


def _arrays(dataset: Any, timed: set[str], is_cut: bool) -> list[Array]:
    """`timed` are the groups that have a dataset of times."""
    group, _, name = dataset.name.rpartition("/")
    if _attribute(dataset, "matlab_class") == "char" or dataset.dtype.kind not in "fiubV":
        return []
    unit, clock = _attribute(dataset, "yunit", "unit", "units"), None
    if step := _attribute(dataset, "delta", "dt"):
        factor = units.factor(_attribute(dataset, "xunit") or "s", "s")
        if factor is None:  # a curve along a line, or a spectrum
            return []
        clock = factor * float(_attribute(dataset, "start") or 0), factor * float(step)
    elif group not in timed:
        stated = re.search(r"(\d+(?:\.\d+)?) ?Hz", group, re.I)
        rates = (
            _attribute(each, "sample_rate", "sampling_rate", "fs") for each in (dataset, dataset.parent, dataset.file)
        )
        rate = float(next(filter(None, rates), stated[1] if stated else 0))
        clock = (0.0, 1 / rate) if rate > 0 else None
    values = whole_values(dataset) if is_cut else dataset[()]
    parts = {field: values[field] for field in values.dtype.names} if values.dtype.names else {name: values}
    return [array for label, part in parts.items() for array in columns_of(label, part, unit, group, clock)]


def _strings(file: Any, dataset: Any) -> list[str]:
    """A MATLAB cell array of text, or a matrix of characters."""
    values = dataset[()]
    rows = [file[reference][()] for reference in values.ravel()] if values.dtype.kind == "O" else values.T
    return ["".join(map(chr, np.ravel(row))).strip() for row in rows]
