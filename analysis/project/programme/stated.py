"""What a record's titles, its name and its folder say of the test."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from analysis.core import typed
from analysis.core.froude import KNOT
from analysis.core.record import Record
from analysis.core.roles import role_of
from analysis.project.programme.facts import Facts
from analysis.readers.records.titles import of_speed, stated_loading, stated_speed

_NUMBER = r"(\d+(?:[.,p]\d+)?)"
_APART = r"(?<![^\W_])"  # the start of a word
_IS = r"(?:\s*\[\w+\])?[ _:=,;\t]*"
_HEADING = re.compile(rf"{_APART}(?:heading|hdg|wave[ _]dir(?:ection)?|mu|beta){_IS}{_NUMBER}", re.I)
_SEAS = re.compile(rf"{_APART}(head|bow|beam|quartering|following)[ _-]?(?:seas?|waves?)", re.I)
_DEGREES = re.compile(r"(?<![\d.])(\d{1,3}) ?(?:deg|°)", re.I)
# A lone T may be the draught, and a lone H a heading, so each counts only with its unit.
_PERIOD = re.compile(rf"{_APART}(?:(?:Tp|(?:wave|peak)[ _]period){_IS}{_NUMBER}|T{_IS}{_NUMBER} ?s(?![a-z]))", re.I)
_HEIGHT = re.compile(
    rf"{_APART}(?:Hs|Hm0|wave[ _]height|H(?=[ _:=]*[\d.,p]+ ?[cm]?m(?![a-z]))){_IS}{_NUMBER} ?([cm]?m)?", re.I
)
_SPEED = re.compile(
    rf"{_APART}(?:speed|Vm?|U){_IS}{_NUMBER} ?(?:m/s|ms|mps)(?![a-z])|{_APART}speed{_IS}{_NUMBER}\W*$", re.I
)
_SHIP_SPEED = re.compile(r"^(?!.*model speed).*(?:ship|full[ _-]?scale)[ _]speed", re.I)
# V1.0 may as well be a version, and 1.0ms a time.
_MAYBE_SPEED = re.compile(rf"{_APART}(?:[VU]m?[_=]?\d+[.p]\d+|\d+[.p]\d+_?(?:ms|mps)(?![a-z]))", re.I)
_FROUDE = re.compile(rf"{_APART}F[nr]{_IS}(0[.,p]\d+)", re.I)
_KNOTS = re.compile(r"\d ?(?:kn|kts?|knots?)(?![a-z])", re.I)


def _texts(record: Record) -> Iterator[tuple[str, str]]:
    """Each with where it stands, the most telling first."""
    yield from ((line, "its titles") for line in record.titles)
    yield re.sub(r"\.\w+$", "", record.name.rpartition("/")[2]), "its name"
    yield PurePath(record.path).parent.name, "its folder"


def _number(match: re.Match[str] | None) -> float | None:
    return typed.number(next(filter(None, match.groups())).lower().replace("p", ".")) if match else None


def _facts_in(text: str, is_title: bool) -> Facts:
    seas, height = _SEAS.search(text), _HEIGHT.search(text)
    heading = _number(_HEADING.search(text))
    if heading is None:
        heading = typed.heading(seas[1]) if seas else None if is_title else _number(_DEGREES.search(text))
    metres = {"mm": 1e-3, "cm": 1e-2}.get((height[2] or "").lower(), 1.0) if height else 1.0
    return Facts(
        loading=stated_loading([text, "" if is_title else text]) or None,
        heading=heading if heading is None or heading <= 360 else None,
        period=_number(_PERIOD.search(text)) or None,
        height=(_number(height) or 0) * metres or None,
    )


def stated_facts(record: Record) -> tuple[Facts, dict[str, str]]:
    """All but the speed; and where each fact is from."""
    facts, origins = Facts(loading=record.loading or None), {"loading": "its name or titles"} if record.loading else {}
    for text, where in _texts(record):
        own = _facts_in(text, where == "its titles")
        origins = {name: where for name, value in vars(own).items() if value is not None} | origins
        facts = facts.over(own)
    return facts, origins


def written_speed(record: Record) -> tuple[str, str]:
    """As `typed.speed` takes it, since knots and Fn need the model's particulars; and where it is from."""
    texts, places = zip(*_texts(record), strict=True)
    for index, text in of_speed(texts):
        where = places[index]
        if (speed := _number(_SPEED.search(text))) is not None:
            is_ships = _SHIP_SPEED.search(text) and "m/s" in text
            return f"{speed / KNOT:.6g} kn" if is_ships else f"{speed} m/s", where
        if (froude := _number(_FROUDE.search(text))) is not None:
            return f"Fn {froude}", where
        if (speed := stated_speed([text])) is not None:
            return f"{speed / KNOT:.6g} kn" if _KNOTS.search(text) else f"{speed} m/s", where
    return ("", "") if record.speed is None else (f"{record.speed} m/s", "its name or titles")


def sign_of_speed(record: Record) -> str:
    """What suggests that a run was made at speed, in words; nothing if nothing does."""
    for channel in record.channels:
        if role_of(channel) == "speed" and abs(channel.mean or 0) > 0.05:
            return f"its channel {channel.name} is at {channel.mean:.3g} {channel.unit}".strip() + " in the mean"
    written, where = written_speed(record)
    if match := _MAYBE_SPEED.search(record.name):
        written, where = written or match[0], where or "its name"
    return f'"{written}" is in {where}' if re.search("[1-9]", written) else ""
