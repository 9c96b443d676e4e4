"""netCDF's conventions (CF) for packed values, missing values and units of time."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

DEFAULT_FILL = 9.969209968386869e36  # what netCDF leaves in a float that was never written


def unpacked(stored: Any, attributes: Mapping[str, Any]) -> Any:
    """Apply a variable's attributes to its stored numbers, as sections 2.5.1 and 8.1 of the CF conventions say.

    Missing values are marked in the stored numbers, so they become NaN before `scale_factor` and `add_offset` apply.
    """
    if stored.dtype.kind not in "fiu":
        return stored
    is_missing = np.zeros(stored.shape, bool)
    for name in ("_FillValue", "missing_value"):
        is_missing |= np.isin(stored, _numbers(attributes, name).astype(stored.dtype))
    if stored.dtype.kind == "f" and stored.dtype.itemsize >= 4:
        is_missing |= stored == DEFAULT_FILL
    scale = _numbers(attributes, "scale_factor")
    offset = _numbers(attributes, "add_offset")
    if not (scale.size or offset.size or is_missing.any()):
        return stored
    with np.errstate(invalid="ignore"):  # a signalling NaN
        values = np.where(is_missing, np.nan, stored.astype(float))
    if scale.size:
        values *= scale[0]
    if offset.size:
        values += offset[0]
    return values


def is_packed(attributes: Mapping[str, Any]) -> bool:
    return bool(_numbers(attributes, "scale_factor").size or _numbers(attributes, "add_offset").size)


def without_epoch(unit: str) -> str:
    """Return "seconds" for "seconds since 2024-03-01". Any other unit comes back as it is."""
    return re.sub(r"\s+since\s+\d.*", "", unit)


def _numbers(attributes: Mapping[str, Any], name: str) -> Any:
    """Return the finite numbers of an attribute; none if it is absent or is text."""
    values = np.ravel(attributes.get(name, ()))
    if values.dtype.kind not in "fiu":
        return np.empty(0)
    return values[np.isfinite(values)]
