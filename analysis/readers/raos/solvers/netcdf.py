"""The variables of a netCDF file, of version 3 or on HDF5, with their dimensions by name."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from analysis.readers import limits


@dataclass(frozen=True, eq=False)
class Variable:
    dimensions: tuple[str, ...]
    values: Any

    def at(self, indices: Mapping[str, int], *order: str) -> Any:
        """At these indices, with the dimensions that are left in this order."""
        left = [name for name in self.dimensions if name in order]
        chosen = self.values[tuple(slice(None) if name in order else indices.get(name, 0) for name in self.dimensions)]
        return np.transpose(chosen, [left.index(name) for name in order if name in left])

    @property
    def texts(self) -> list[str]:
        """Version 3 stores text as rows of single characters."""
        values = np.atleast_1d(self.values)
        items = [b"".join(row) for row in np.atleast_2d(values)] if values.dtype == "S1" else values
        return [each.decode(errors="replace") if isinstance(each, bytes) else str(each) for each in items]


def variables_of(data: bytes) -> dict[str, Variable]:
    if data.startswith(b"CDF"):
        with scipy.io.netcdf_file(io.BytesIO(data), mmap=False) as old:
            return {name: Variable(each.dimensions, np.array(each.data)) for name, each in old.variables.items()}
    import h5py

    with h5py.File(io.BytesIO(data), "r") as file:
        linked = {name: file[name] for name in file if isinstance(file.get(name, getlink=True), h5py.HardLink)}
        held = {k: v for k, v in linked.items() if isinstance(v, h5py.Dataset) and not (v.external or v.is_virtual)}
        limits.check(sum(8 * each.size for each in held.values()), limits.UNPACKED_BYTES, "bytes unpacked")
        return {
            name: Variable(
                tuple(axis[0].name.lstrip("/") if len(axis) else name for axis in each.dims), np.array(each[()])
            )
            for name, each in held.items()
        }
