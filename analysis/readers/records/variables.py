"""The arrays among nested variables, as MATLAB has them, with the names and units that are kept beside them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from analysis.core.errors import InputError
from analysis.readers.records.arrays import Array, columns_of
from analysis.readers.tables.headings import is_time_name
from analysis.readers.tables.timebase import counts_rows

NAMES = re.compile(
    r"(?:(?:chan(?:nel)?|signal|col(?:umn)?|var(?:iable)?)_?)?(?:name|label|title|header)s?|columns|channels", re.I
)
UNITS = re.compile(r"(?:(?:chan(?:nel)?|signal|col(?:umn)?|var(?:iable)?|y)_?)?(?:unit|dim)s?(?:_?string)?", re.I)
_SAMPLES = re.compile(r"data|values?|y|samples|signals?", re.I)
_RATE = re.compile(r"fs|sampl(?:e|ing)_?(?:rate|freq(?:uency)?)|rate", re.I)
_STEP = re.compile(r"dt|time_?step|sampl(?:e|ing)_?(?:interval|period)", re.I)
DEEPEST = 20


@dataclass
class Found:
    """`skipped` names the variables that are no time series."""

    arrays: list[Array] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def texts_in(value: Any) -> list[str] | None:
    """Of one text, or of an array or a cell array of them. An empty one is stored as an empty array."""
    items = value if isinstance(value, list) else [value] if isinstance(value, str) else np.ravel(value)[:10_000]
    texts = [
        item.decode(errors="replace") if isinstance(item, bytes) else "" if np.size(item) == 0 else item
        for item in items
        if not isinstance(item, dict)
    ]
    return [text.strip() for text in texts] if texts and all(isinstance(each, str) for each in texts) else None


def _stated(variables: Mapping[str, Any], key: re.Pattern[str]) -> list[list[str]]:
    values = (value for name, value in variables.items() if key.fullmatch(name) and not isinstance(value, dict))
    return [texts for value in values if (texts := texts_in(value))]


def _number(variables: Mapping[str, Any], key: re.Pattern[str]) -> float:
    values = (value for name, value in variables.items() if key.fullmatch(name))
    return next((float(each) for each in values if isinstance(each, int | float | np.number) and each > 0), 0.0)


def _step(variables: Mapping[str, Any]) -> float:
    """In s; zero if none is stated."""
    return 1 / rate if (rate := _number(variables, _RATE)) else _number(variables, _STEP)


def _notes_beside(key: str, variables: Mapping[str, Any], is_main: bool) -> dict[str, Any]:
    """What is said of an array: in `Channel_1_Header` of `Channel_1_Data`, in `roll_unit` of `roll`, or by its
    neighbours if it `is_main` among them.
    """
    stem, notes = re.sub(r"_?(?:data|values?)$", "", key, flags=re.I), dict(variables) if is_main else {}
    for other, value in variables.items():
        if stem and other != key and other.startswith(stem):
            rest = other[len(stem) :].strip("_")
            is_header = isinstance(value, dict) and re.fullmatch(r"header|info|meta(?:data)?|props?", rest, re.I)
            notes |= value if is_header else {rest: value} if NAMES.fullmatch(rest) or UNITS.fullmatch(rest) else {}
    return notes


def described(columns: Sequence[Array], notes: Mapping[str, Any]) -> list[Array]:
    """With the names and units in the notes, where there is one for each column."""
    count, named, united = len(columns), _stated(notes, NAMES), _stated(notes, UNITS)
    if "chan_names" in notes and count > 1 and all(len(each) != count for each in named):
        raise InputError(f"chan_names has {len(named[0]) if named else 0} names, and data has {count} channels.")
    names = next((each for each in named if len(each) == count), None)
    if names is None and (single := next((each[0] for each in named if len(each) == 1), "")):
        names = [f"{single} {number}" for number in range(1, count + 1)]
    units = next((each * (count // len(each)) for each in united if len(each) in (1, count)), [""] * count)
    return [
        replace(each, name=(names and names[n]) or each.name, unit=each.unit or units[n])
        for n, each in enumerate(columns)
    ]


def arrays_among(variables: Mapping[str, Any]) -> Found:
    found = Found()
    _walk(variables, "", 0.0, found)
    return found


def _walk(variables: Mapping[str, Any], group: str, step: float, found: Found) -> None:
    step = _step(variables) or step
    numeric = {key: own for key, value in variables.items() if (own := _columns(key, value, group))}
    measured = [key for key in numeric if not is_time_name(key)]
    arrays: list[Array] = []
    for key, value in variables.items():
        if key in numeric:
            is_main = bool(_SAMPLES.fullmatch(key)) or (measured == [key] and len(numeric[key]) > 1 and not group)
            notes = _notes_beside(key, variables, is_main)
            clock = (0.0, stated) if (stated := _step(notes) or step) else None
            arrays += [replace(each, clock=clock) for each in described(numeric[key], notes)]
        elif isinstance(value, dict) and group.count("/") < DEEPEST:
            _walk(value, f"{group}/{key}", step, found)
        elif _is_list(value) and not texts_in(value) and group.count("/") < DEEPEST:
            _walk({f"{key}({n})": each for n, each in enumerate(_items(value), 1)}, group, step, found)
        elif not (key.startswith("__") or NAMES.fullmatch(key) or UNITS.fullmatch(key) or _step({key: value})):
            found.skipped.append(f"{group}/{key}".lstrip("/") if key != "None" else "a MATLAB object, such as a table")
    # A time array beats a stated rate, unless it only counts.
    counters = [each for each in arrays if is_time_name(each.name) and each.clock and counts_rows(each.values)]
    is_timed = any(is_time_name(each.name) and each not in counters for each in (*arrays, *found.arrays))
    found.skipped += [f"{each.name} (it only counts)" for each in counters]
    found.arrays += [replace(each, clock=None) if is_timed else each for each in arrays if each not in counters]


def _columns(key: str, value: Any, group: str) -> list[Array]:
    return columns_of(key, value, "", group) if isinstance(value, np.ndarray) and not key.startswith("__") else []


def _is_list(value: Any) -> bool:
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object)


def _items(value: Any) -> list[Any]:
    """scipy leaves the structures of a two-dimensional array as objects."""
    items = value if isinstance(value, list) else list(value.ravel(order="F"))
    return [
        {key: getattr(each, key) for key in each._fieldnames} if hasattr(each, "_fieldnames") else each
        for each in items
    ]
