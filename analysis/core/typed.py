"""Numbers as engineers type them."""

import math
import re

from analysis.core import units
from analysis.core.errors import BasinlabError
from analysis.core.froude import KNOT
from analysis.core.particulars import GRAVITY, Particulars

_NUMBER = r"[-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_SEAS = {"head": 180.0, "bow": 135.0, "beam": 90.0, "quartering": 45.0, "following": 0.0}


def number(text: str, unit: str = "") -> float:
    """With a decimal point or comma. It may be followed by any unit that converts to `unit`."""
    match = re.fullmatch(rf"\s*({_NUMBER})\s*(.*?)\s*", text)
    factor = match and (units.factor(re.sub(r"\^?3", "³", match[2]), unit) if match[2] else 1.0)
    value = float(match[1].replace(",", ".").replace("−", "-")) if match else math.nan
    if not factor or not math.isfinite(value):
        raise BasinlabError(f'"{text}" is not a number{f" in {unit}" if unit and match else ""}.')
    return value * factor


def scale(text: str) -> float:
    """From 68, 1:68 or 1/68."""
    model, *ship = re.split(r"[:/]", text, maxsplit=1)
    if ship and not number(model):
        raise BasinlabError(f'"{text}" is no scale. Type it as 1:68.')
    return number(ship[0]) / number(model) if ship else number(model)


def heading(text: str) -> float:
    """In deg, from a number or a word such as "beam seas"."""
    word = re.sub(r"\s*(?:seas?|waves?)$", "", text.strip().lower())
    return _SEAS[word] if word in _SEAS else number(text, "deg") % 360


def speed(text: str, particulars: Particulars, plain: str = "m/s") -> float:
    """The model's, in m/s, from "1.2", "15.5 kn" or "Fn 0.25". Knots are the ship's. A bare number is in `plain`."""
    match = re.fullmatch(rf"\s*(f[nr]\s*=?)?\s*({_NUMBER})\s*(m/s|kn|kts?|knots?)?\s*", text, re.I)
    if match is None:
        raise BasinlabError(f'"{text}" is no speed. Write it as 1.2 m/s, 15.5 kn or Fn 0.25.')
    value, unit = number(match[2]), "fn" if match[1] else (match[3] or plain).lower()
    if unit == "m/s" or value == 0:
        return value
    if unit == "fn":
        if particulars.length is None:
            raise BasinlabError(f"Fn {value:g} needs the model's length (--length).")
        return value * math.sqrt(GRAVITY * particulars.length)
    if particulars.scale is None:
        raise BasinlabError(f"{value:g} kn is taken as the ship's speed, and needs the scale (--scale).")
    return value * KNOT / math.sqrt(particulars.scale)
