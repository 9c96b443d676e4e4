"""What one cell of a table holds: a number, a clock time, nothing, or text."""

import cmath
import math
import re
import unicodedata
from collections.abc import Iterable

from analysis.core import units

Cell = str | float


class Clock(float):
    """Seconds since midnight. The date is ignored, so day-first and month-first files read alike."""


class Typed(float):
    """A number that was typed with its unit."""

    unit: str


_MISSING = {"", "-", "--", "---", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "null", "none", "inf", "+inf", "-inf"}
_EXPONENT = r"(?:[eEdD]([+-]?\d+))?"
_NUMBER = {
    ".": re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+|[1-9]\d{0,2}(?:[,' \xa0\u202f’]\d{3})+(?:\.\d*)?))" + _EXPONENT, re.A),
    ",": re.compile(r"([+-]?(?:\d+(?:,\d+)?|,\d+|[1-9]\d{0,2}(?:[.' \xa0\u202f’]\d{3})+(?:,\d+)?))" + _EXPONENT, re.A),
}
_PLAIN = {".": str.maketrans("", "", ",' \xa0\u202f’"), ",": str.maketrans(",", ".", ".' \xa0\u202f’")}
_USUAL = re.compile(r"-?[0-9]{1,15}\.[0-9]+")
_NEGATIVE = re.compile(r"\((\d*[.,]\d[\d.,eE+-]*|\d+)\)|([\d.,][\d.,eE+-]*)-")
_TYPED = re.compile(r"([-+−]?[\d.,]*\d(?:[eE][-+]?\d+)?)\s*([^\d\s.,+-].{0,11})")
_CLOCK = re.compile(
    r"(?:\d{1,4}[-/. ]\w{1,9}[-/. ]\d{1,4},?[T _]+)?(?:(\d{1,3}):)?(\d{1,2}):(\d\d(?:[.,]\d+|:\d{3})?)"
    r"\s*([AP]M)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?",
    re.I | re.A,
)


def number(cell: Cell, decimal: str = ".") -> float | None:
    """The cell's value: NaN if it is empty or marked missing, None if it is text."""
    if not isinstance(cell, str):
        return cell
    if decimal == "." and _USUAL.fullmatch(cell):
        return float(cell)
    text = cell.strip().lstrip("'")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if text[-1:] in ("-", ")") and (accounting := _NEGATIVE.fullmatch(text)):
        text = f"-{accounting[1] or accounting[2]}"
    if match := _NUMBER[decimal].fullmatch(text):
        value = float(f"{match[1].translate(_PLAIN[decimal])}e{match[2] or 0}")
        return value if math.isfinite(value) else math.nan
    if text.lower() in _MISSING:
        return math.nan
    if match := _CLOCK.fullmatch(text):
        hours = int(match[1] or 0)
        if match[4]:
            hours = hours % 12 + (12 if match[4].upper() == "PM" else 0)
        return Clock(3600 * hours + 60 * int(match[2]) + float(match[3].replace(",", ".").replace(":", ".")))
    return None


def typed_number(cell: Cell, decimal: str = ".") -> Typed | None:
    """As in `0.04 s` or `5°`."""
    match = _TYPED.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if match is None or not is_value(value := number(match[1], decimal)):
        return None
    if not all(map(units.is_unit, match[2].split("/"))) and not units.is_unit(match[2]):
        return None
    typed = Typed(value or 0)
    typed.unit = units.symbol(match[2])
    return typed


def complex_number(cell: Cell) -> complex | None:
    """As Python, MATLAB and Excel write one: `(0.9-0.2j)`, `0.9 - 0.2i`."""
    text = cell.replace(" ", "").strip("()").replace("i", "j").replace(",", ".") if isinstance(cell, str) else ""
    if not re.fullmatch(r"[-+\d.eE]*\dj", text):
        return None
    try:
        return value if cmath.isfinite(value := complex(text)) else None
    except ValueError:
        return None


def any_number(cell: Cell, decimal: str = ".") -> float | None:
    """Plain, typed with its unit, or the modulus of a complex one."""
    if (value := number(cell, decimal)) is not None or (value := typed_number(cell, decimal)) is not None:
        return value
    return None if (both := complex_number(cell)) is None else abs(both)


def is_value(value: float | None) -> bool:
    return value is not None and not math.isnan(value)


def decimal_mark(cells: Iterable[Cell]) -> tuple[str, str | None]:
    """The decimal mark under which more cells are numbers; and a cell such as 1,234 if nothing settles its meaning."""
    votes, doubtful = 0, None
    for cell in cells:
        if isinstance(cell, str) and _USUAL.fullmatch(cell) and cell[-4:-3] != ".":  # no group of thousands
            votes -= 1
        elif isinstance(cell, str) and ("," in cell or "." in cell):
            point, comma = any_number(cell, "."), any_number(cell, ",")
            votes += is_value(comma) - is_value(point)
            if "," in cell and is_value(point) and is_value(comma) and point != comma:
                doubtful = cell.strip()
    if votes == 0 and doubtful:
        return ",", doubtful
    return ("," if votes > 0 else "."), None


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join(cell.split())
    return "" if math.isnan(cell) else f"{cell:.12g}"
