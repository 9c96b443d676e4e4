"""Writing to a worksheet so that text stays text and numbers stay numbers."""

import math
import re
from typing import Any

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LONGEST_TEXT = 32_000


def legal(text: str) -> str:
    """Without what XML cannot hold."""
    return _ILLEGAL.sub("\ufffd", text)[:LONGEST_TEXT]


def put(sheet: Any, row: int, column: int, value: str | float | None, **style: Any) -> Any:
    """The only way that a value reaches a cell."""
    cell = sheet.cell(row, column)
    if isinstance(value, str) and value:
        cell.value = legal(value)
        cell.data_type = "s"  # openpyxl takes "=..." for a formula and "#N/A" for an error
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # and it stays text when the cell is edited
    elif isinstance(value, int | float) and math.isfinite(value):
        cell.value = value
    for name, setting in style.items():
        setattr(cell, name, setting)
    return cell


def number_format(places: int) -> str:
    return "0.00E+00" if not 0 <= places < 8 else f"0.{'0' * places}" if places > 0 else "0"
