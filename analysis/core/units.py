"""Units as tank files spell them.

A closed list, not a general unit parser: the question is whether the text in `NREL (CFD)` or `Probe (a)` is a unit at
all, and a general parser says yes to far too much.
"""

import math

# symbol: (kind, size in the kind's reporting unit, other spellings in lower case)
_UNITS: dict[str, tuple[str, float, str]] = {
    "deg": ("angle", 1.0, "° º ˚ degs deg. degree degrees degré degrés grad graus grados град град. 度 도"),
    "rad": ("angle", 180 / math.pi, "rads rad. radian radians рад"),
    "mrad": ("angle", 0.18 / math.pi, ""),
    "m": ("length", 1.0, "metre metres meter meters м"),
    "cm": ("length", 0.01, ""),
    "mm": ("length", 0.001, "millimetres millimeters мм"),
    "ft": ("length", 0.3048, "feet"),
    "in": ("length", 0.0254, "inch inches"),
    "s": ("time", 1.0, "sec secs sec. second seconds sek с сек 秒 초"),
    "ms": ("time", 1e-3, "msec millisecond milliseconds"),
    "µs": ("time", 1e-6, "us μs usec microseconds"),
    "ns": ("time", 1e-9, "nanoseconds"),
    "min": ("time", 60.0, "mins minute minutes"),
    "h": ("time", 3600.0, "hr hrs hour hours"),
    "days": ("time", 86400.0, "day"),
    "N": ("force", 1.0, "newton newtons"),
    "kN": ("force", 1e3, ""),
    "MN": ("force", 1e6, ""),
    "N m": ("moment", 1.0, "nm n.m n-m n*m n·m"),
    "kN m": ("moment", 1e3, "knm kn.m kn-m kn*m kn·m"),
    "Pa": ("pressure", 1.0, ""),
    "kPa": ("pressure", 1e3, ""),
    "bar": ("pressure", 1e5, ""),
    "m/s": ("speed", 1.0, ""),
    "mm/s": ("speed", 1e-3, ""),
    "knots": ("speed", 1852 / 3600, "kt kts knot"),
    "m/s²": ("acceleration", 1.0, "m/s2 m/s^2 m/s/s m/s**2"),
    "g": ("acceleration", 9.80665, ""),
    "deg/s": ("angular rate", 1.0, "°/s deg/sec"),
    "rad/s": ("angular rate", 180 / math.pi, "rad/sec rads/s"),
    "deg/s²": ("angular acceleration", 1.0, "deg/s2 deg/s^2 °/s² °/s2 °/s^2"),
    "rad/s²": ("angular acceleration", 180 / math.pi, "rad/s2 rad/s^2"),
    "V": ("voltage", 1.0, "volt volts"),
    "mV": ("voltage", 1e-3, ""),
}
_SYMBOLS = {
    spelling: symbol for symbol, (_, _, others) in _UNITS.items() for spelling in (symbol.lower(), *others.split())
} | {"kn": "kn", "mn": "mN"}  # knots or kilonewtons, milli or mega: only the exact symbol is converted
_UNCONVERTED = {"-", "%", "kn", "mn", "hz", "rpm", "rps", "kg", "°c", "degc", "ma", "mv/v", "1/s", "psi", "mbar", "kgf"}


def is_unit(text: str) -> bool:
    spelling = text.strip().lower()
    return spelling in _SYMBOLS or spelling in _UNCONVERTED


def symbol(text: str) -> str:
    """The usual symbol for a spelling (`rads` gives `rad`); unknown text comes back as it is."""
    text = text.strip()
    if text in _UNITS or text.lower() in _UNCONVERTED:
        return text
    return _SYMBOLS.get(text.lower(), text)


def kind(unit: str) -> str | None:
    """What a unit measures ("angle", "length", "time", ...), if it is known."""
    entry = _UNITS.get(symbol(unit))
    return entry[0] if entry else None


def factor(source: str, target: str) -> float | None:
    """What a value in `source` is multiplied by to be in `target`; None if they do not convert."""
    source, target = symbol(source), symbol(target)
    if source == target:
        return 1.0
    if kind(source) is None or kind(source) != kind(target):
        return None
    return _UNITS[source][1] / _UNITS[target][1]


def reporting_unit(unit: str) -> tuple[str, float]:
    """Degrees for a rotation and metres for a length, with the factor to them; other units stay."""
    target = {"angle": "deg", "length": "m"}.get(kind(unit) or "", symbol(unit))
    return target, factor(unit, target) or 1.0


def quantity(value: float, unit: str, digits: int = 3) -> str:
    """A number with its unit, for a sentence."""
    return f"{float(f'{value:.{digits}g}'):g} {unit}".strip()
