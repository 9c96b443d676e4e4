"""openpyxl writes the parts of these two in another order than the schema of Office Open XML asks for."""

from typing import Any

from openpyxl.chart.error_bar import ErrorBars
from openpyxl.styles import Font

FACE = "Arial"  # it, or a twin of the same widths, is on every system, so that pages break alike


def typeface(size: int, **style: Any) -> Any:
    font = Font(name=FACE, size=size, **style)
    font.__elements__ = ("b", "i", "u", "sz", "color", "name")
    return font


def error_bars(plus: Any, minus: Any, line: Any) -> Any:
    bars = ErrorBars("y", "both", "cust", noEndCap=False, plus=plus, minus=minus, spPr=line)
    bars.__elements__ = ("errDir", "errBarType", "errValType", "noEndCap", "plus", "minus", "spPr")
    return bars
