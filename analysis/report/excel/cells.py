"""Writing to a worksheet so that text stays text and numbers stay numbers."""

import math
from copy import copy
from typing import Any

from analysis.core.wording import legal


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
    if style:  # openpyxl looks each part of a style up anew, which is most of the time that a long table takes
        known = sheet.parent.__dict__.setdefault("known_styles", {})
        key = cell.quotePrefix, *(setting if isinstance(setting, str) else id(setting) for setting in style.values())
        if key in known:
            cell._style = copy(known[key][0])
        else:
            for name, setting in style.items():
                setattr(cell, name, setting)
            known[key] = copy(cell._style), style  # which keeps those ids in use
    return cell


def number_format(places: int) -> str:
    return "0.00E+00" if not -6 < places < 8 else f"0.{'0' * places}" if places > 0 else "0"
