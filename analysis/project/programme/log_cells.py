"""A cell of a test log, as the model's value in SI units."""

import math
import re
import unicodedata
from dataclasses import replace

from analysis.core import typed, units
from analysis.core.errors import BasinlabError
from analysis.core.particulars import Particulars
from analysis.project.programme.facts import kind_named
from analysis.readers.logbook import Heading
from analysis.readers.tables.cells import Cell, as_text

OF_A_LOADING = ("volume", "gm", "draught", "kg")
_UNITS = {"period": "s", "height": "m", "volume": "m³", "gm": "m", "draught": "m", "kg": "m"}
_FROUDE = {"s": 0.5, "m": 1, "m³": 3}  # powers of the scale
_SPEEDS = {"": "m/s", "m/s": "m/s", "fn": "fn"} | dict.fromkeys(("kn", "kt", "kts", "knots"), "kn")
_MASSES = {"kg": 1.0, "t": 1000.0, "tonnes": 1000.0}
_BARE = re.compile(r"[-+\d.,eE]+")


def logged_value(name: str, cell: Cell, heading: Heading, particulars: Particulars) -> object:
    """`name` is what its column holds."""
    unit, whose = heading.unit, heading.scale
    text = f"{cell:.12g}" if isinstance(cell, float) else unicodedata.normalize("NFC", as_text(cell).strip())
    if name == "speed":
        return _speed(text, unit, whose, particulars)
    if name == "heading":
        return _heading(text, unit)
    if heading.name.startswith("displ") and not unit and _BARE.fullmatch(text):
        raise BasinlabError(f"a displacement of {text} needs its unit in the heading: m³, kg or t.")
    if name in _UNITS:
        return _size(name, _with_unit(text, unit), whose, particulars)
    return kind_named(text) if name == "kind" else text


def _with_unit(text: str, unit: str) -> str:
    return f"{text} {unit.lower()}" if _BARE.fullmatch(text) else text


def _scale(particulars: Particulars, text: str) -> float:
    if particulars.scale is None:
        raise BasinlabError(f"{text.strip()} is the ship's, and needs the scale (--scale).")
    return particulars.scale


def _speed(text: str, unit: str, whose: str, particulars: Particulars) -> float:
    if (plain := _SPEEDS.get(units.symbol(unit.lower()).lower())) is None:
        raise BasinlabError(f"a speed is in m/s, kn or Fn, not {unit}.")
    speed = typed.speed(text, replace(particulars, scale=1) if whose == "model" else particulars, plain)
    is_bare = bool(_BARE.fullmatch(text))
    if whose != "ship" or not speed or not (plain == "m/s" if is_bare else "m/s" in text):
        return speed
    if is_bare and not unit:
        raise BasinlabError(f"the ship's speed of {text} needs its unit in the heading: kn or m/s.")
    return speed / math.sqrt(_scale(particulars, text))


def _heading(text: str, unit: str) -> float:
    """In place of a unit, the brackets may say where the angles begin: "0 = head seas"."""
    origin = re.search(r"\b(0|180) ?(?:°|deg)? ?(?:=|:|is) ?(head|following)", unit, re.I)
    if origin is None or not _BARE.fullmatch(text):
        return typed.heading(_with_unit(text, unit))
    is_ours = (origin[1] == "180") == (origin[2].lower() == "head")
    return typed.heading(text) if is_ours else (180 - typed.heading(text)) % 360


def _size(name: str, text: str, whose: str, particulars: Particulars) -> float | None:
    if name == "volume" and (mass := re.fullmatch(rf"(.*?)\s*({'|'.join(_MASSES)})", text)):
        density = particulars.ship_density if whose == "ship" else particulars.density
        value = typed.number(mass[1]) * _MASSES[mass[2]] / density
    else:
        value = typed.number(text, _UNITS[name])
    if value < 0 or (value == 0 and name in OF_A_LOADING):
        raise BasinlabError(f"the {name} must be a positive number, not {text.strip()}.")
    if value and whose == "ship":
        value /= _scale(particulars, text) ** _FROUDE[_UNITS[name]]
    return value or None  # calm water is logged as a wave of no height
