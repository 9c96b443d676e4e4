"""Frozen dataclasses as JSON and back, by the schema's keys.

Their annotations say what is read, so a file can make nothing else.
"""

import math
import types
import typing
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import cache
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.project.storage.schema import fields_by_key

_hints = cache(typing.get_type_hints)


def encode(value: Any, keep: Callable[[Floats], str]) -> Any:
    """`keep` stores an array elsewhere, and gives its name."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else {"number": str(value)}
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, tuple | list):
        return [encode(each, keep) for each in value]
    if isinstance(value, dict):
        return {key: encode(each, keep) for key, each in value.items()}
    if isinstance(value, np.ndarray):
        return {"array": keep(value)}
    if isinstance(value, PurePath):
        return value.as_posix()
    return {key: encode(getattr(value, name), keep) for key, name in fields_by_key(type(value).__name__).items()}


def decode(kind: Any, value: Any, fetch: Callable[[str], Floats], place: str) -> Any:
    """A field that is left out has its default. Raises ValueError, naming the place, for anything else unexpected."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if kind == Floats:
        if isinstance(value, dict) and isinstance(value.get("array"), str):
            return fetch(value["array"])
    elif origin in (types.UnionType, typing.Union):
        if type(value) in parts:
            return value
        return decode(next(part for part in parts if part is not str or len(parts) == 1), value, fetch, place)
    elif origin is tuple and isinstance(value, list):
        kinds = parts[:1] * len(value) if parts[-1] is Ellipsis else parts
        if len(kinds) == len(value):
            return tuple(decode(own, each, fetch, place) for own, each in zip(kinds, value, strict=True))
    elif origin is dict and isinstance(value, dict):
        return {parts[0](key): decode(parts[1], each, fetch, place) for key, each in value.items()}
    elif isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        if unknown := value.keys() - (names := fields_by_key(kind.__name__)).keys():
            raise ValueError(f"{place} has an unknown entry, {min(unknown)}")
        hints = _hints(kind)
        return kind(
            **{names[key]: decode(hints[names[key]], each, fetch, f"{place}.{key}") for key, each in value.items()}
        )
    elif kind is Path and isinstance(value, str):
        return Path(value)
    elif kind is float and isinstance(value, dict) and "number" in value:
        return float(value["number"])
    elif type(value) is kind or (kind in (float, int, bool) and isinstance(value, int | float)):
        return value
    raise ValueError(f"{place} holds the wrong kind of value")
