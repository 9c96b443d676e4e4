"""HDF5: MARIN's and SIMA's layouts, plain datasets, and MATLAB 7.3. Nothing outside the file is ever followed."""

import io
import itertools
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import h5py
import numpy as np

from analysis.core import units
from analysis.core.record import Record
from analysis.core.wording import listing
from analysis.readers import limits
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, columns_of, text_of, to_record
from analysis.readers.records.packing import is_packed, unpacked, without_epoch
from analysis.readers.records.variables import DEEPEST, NAMES, UNITS, arrays_among, described
from analysis.readers.salvage.hdf5 import LOST, Endless, datasets_of, whole_values


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    try:
        file, is_cut = h5py.File(io.BytesIO(data), "r"), False
    except OSError:
        file, is_cut = h5py.File(Endless(data), "r"), True
    with file:
        is_matlab = data.startswith(b"MATLAB")
        found, lost = datasets_of(file) if is_cut else (_datasets(file), [])
        outside = [each for each in found if each.external or each.is_virtual]
        held = [each for each in found if each not in outside and each.size]
        limits.check(
            sum(each.size * max(each.dtype.itemsize, 8) for each in held), limits.UNPACKED_BYTES, "bytes unpacked"
        )
        if is_matlab and not is_cut and not outside:
            among = arrays_among(_variable(file, file, itertools.count()))
            return [to_record(among.arrays, name, options, "MATLAB 7.3", skipped=among.skipped)]
        channels = [each for each in held if each.size > 1 and not each.name.startswith("/#")]
        limits.check(len(channels), limits.CHANNELS, "channels")
        paths = (each.name.rpartition("/") for each in channels)
        arrays, timed = [], {group for group, _, own in paths if own.lower().startswith("time")}
        skipped = [each.name.lstrip("/") for each in held if each.size == 1 and not each.name.startswith("/#")]
        packed = []
        for each in channels:
            try:
                own = _arrays(each, timed, is_cut)
                arrays += own if is_cut and not is_matlab else described(own, _notes(file, each, len(own)))
                if not own:
                    skipped.append(each.name.lstrip("/"))
                elif is_packed(each.attrs):
                    packed.append(each.name.lstrip("/"))
            except LOST:
                if not is_cut:
                    raise
                lost.append(each.name.rpartition("/")[2])
        warnings = [f"{each.name} keeps its data in another file, which is not read." for each in outside]
    kind, skipped = "MATLAB 7.3" if is_matlab else "HDF5", [each for each in skipped if not _is_note(each)]
    if packed:
        kind += f", with scale_factor and add_offset applied to {listing(packed)}"
    return [to_record(arrays, name, options, kind, warnings, lost if is_cut else None, skipped)]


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
    unit = without_epoch(_attribute(dataset, "yunit", "unit", "units"))
    clock = None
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
    values = unpacked(values, dataset.attrs)
    parts = {field: values[field] for field in values.dtype.names} if values.dtype.names else {name: values}
    return [array for label, part in parts.items() for array in columns_of(label, part, unit, group, clock)]


def _is_note(path: str) -> bool:
    return any(pattern.fullmatch(path.rpartition("/")[2]) for pattern in (NAMES, UNITS))


def _notes(file: Any, dataset: Any, columns: int) -> dict[str, Any]:
    """The names and units of a matrix's columns, from its attributes or the datasets beside it."""
    notes: dict[str, Any] = {}
    with suppress(*LOST):
        if columns > 1:
            beside = {key: item for key, item in _members(dataset.parent).items() if _is_note(key)}
            notes |= {key: _variable(file, item, itertools.count()) for key, item in beside.items()}
            notes |= {
                key: dataset.attrs[key] for key in dataset.attrs if _is_note(key) and np.size(dataset.attrs[key]) > 1
            }
    return notes


def _members(group: Any) -> dict[str, Any]:
    hard = (key for key in group if isinstance(group.get(key, getlink=True), h5py.HardLink))
    return {key: group[key] for key in hard if not key.startswith("#")}


def _variable(file: Any, item: Any, visits: Iterator[int], depth: int = 0) -> Any:
    """As scipy gives it from an older file. References can form a circle, so the `visits` are counted."""
    limits.check(next(visits), 20 * limits.CHANNELS, "variables")
    if depth > DEEPEST or _attribute(item, "matlab_empty"):
        return ""
    if isinstance(item, h5py.Group):
        members = _members(item)
        fields = {key: _variable(file, each, visits, depth + 1) for key, each in members.items()}
        # A structure array keeps a list of references for each field, with no class of its own.
        are_lists = (isinstance(fields[k], list) and not _attribute(v, "matlab_class") for k, v in members.items())
        if depth and fields and all(are_lists):
            return [dict(zip(fields, values, strict=True)) for values in zip(*fields.values(), strict=False)]
        return fields
    if item.external or item.is_virtual or _attribute(item, "matlab_object_decode"):
        return None
    values = np.asarray(item[()])
    if h5py.check_ref_dtype(item.dtype):
        return [_variable(file, file[each], visits, depth + 1) for each in values.ravel()]
    if _attribute(item, "matlab_class") == "char":
        return np.array(["".join(map(chr, row)) for row in np.atleast_2d(values.T if values.ndim > 1 else values)])
    return values.item() if values.size == 1 else values
