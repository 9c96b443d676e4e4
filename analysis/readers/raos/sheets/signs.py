"""What a sheet's text says of its conventions: which way 0 deg is, and whether phases lead or lag.

Only plain statements count. A wrong guess would turn every heading or phase.
"""

import re
from collections.abc import Iterable

from analysis.readers.raos.sheets.labels import DEGREES, PHASE, without_speeds

# The headings that each name fits, with 0 deg as following seas.
_SEAS = {
    r"head|(?:waves )?from ahead": range(180, 181),
    r"following|(?:waves )?from astern": range(1),
    r"bow(?:[ _-]quartering|(?=[ _]sea))": range(105, 166),
    r"stern[ _-]quartering": range(15, 76),
    r"beam": range(90, 91),
}
_SEA = rf"(?<![a-z])(?:{'|'.join(_SEAS)})(?![a-z])(?:[ _](?:seas?|waves?))?"
_ANGLE = r"(?<![\d.:])\d{1,3}(?:\.0+)?(?![.:]?\d)"
_LINK = r"[=:(]|(?:is|for|means|denotes|corresponds to)\b"
_NUMBERING = re.compile(r"(?:\b(?:table|fig(?:ure)?|case|run|test|no|sheet|condition)\b\.?|#)\s*\d+", re.I)
_PAIRS = (
    rf"(?P<angle>{_ANGLE})[\s_]*(?P<unit>{DEGREES})?[\s_,–-]*(?P<link>{_LINK})?\s*(?P<sea>{_SEA})",
    rf"(?P<sea>{_SEA})[\s_,–-]*(?P<link>{_LINK})?\s*(?:at\s+|[^\s\d]+\s*=\s*)?(?P<angle>{_ANGLE})[\s_]*(?P<unit>{DEGREES})?",
)
_WAY = r"(?<![a-z])(lead|lag)(?:s|ing|ging)?\b"
_BETWEEN = r"(?:\W+(?:phases?|values?|angles?|is|are|means|for|an?|the|that|response|motion|when))*\W+"


def _pairs(text: str) -> list[re.Match[str]]:
    """Seas beside their angles. A list of them runs one way throughout, so the reading with more pairs is taken."""
    readings = [list(re.finditer(pattern, text, re.I)) for pattern in _PAIRS]
    return max(readings, key=lambda pairs: (len(pairs), -pairs[0].start() if pairs else 0))


def _is_legend(pairs: list[re.Match[str]]) -> bool:
    return len({pair["sea"].lower() for pair in pairs}) > 1 and len({pair["angle"] for pair in pairs}) > 1


def zero_is_head(texts: Iterable[str]) -> bool | None:
    """By the first text that names a sea beside its angle, as in "Head seas (0°)". None if none does."""
    for text in texts:
        pairs, votes = _pairs(_NUMBERING.sub(";", without_speeds(text))), 0
        for pair in (each for each in pairs if each["unit"] or each["link"] or _is_legend(pairs)):
            angle = abs(180 - (180 - int(float(pair["angle"]))) % 360)  # 0 to 180, on either side
            fitting = next(fit for name, fit in _SEAS.items() if re.match(name, pair["sea"], re.I))
            if pair["unit"] or len(fitting) == 1:
                votes += (180 - angle in fitting) - (angle in fitting)
        if votes:
            return votes > 0
    return None


def without_legend(text: str) -> str:
    """A title without what only explains the headings, and so is not that of its table."""
    pairs = _pairs(text)
    for pair in reversed(pairs):
        if _is_legend(pairs) or (pair.re.pattern == _PAIRS[0] and pair["link"] not in (None, "(", ":", "for")):
            text = text[: pair.start()] + text[pair.end() :]
    return text


def phases_lag(texts: Iterable[str]) -> bool | None:
    """By the first text that speaks of phases and says so. None if none does."""
    said = (lag_in(text) for text in texts if _is_of_phases(text))
    return next((each for each in said if each is not None), None)


def _is_of_phases(text: str) -> bool:
    return "phase" in text.lower() or bool(PHASE.search(text))


def lag_in(text: str) -> bool | None:
    """Of a text that is known to be about phases, such as their header."""
    text = text.lower().replace("_", " ")
    text = re.sub(r"(?:time|filter|sensor)[ -]lags?|the lag of|not (?:an? )?(?:lead|lag)s?", "", text)
    text = re.sub(r"\bdelay(?:s|ed)?\b|\bretard\b", "lag", re.sub(r"(?:time|filter|sensor) delays?", "", text))
    text = re.sub(r"\badvance\b", "lead", text)
    text = re.sub(rf"\bwave {_WAY}", lambda way: "lags" if way[1] == "lead" else "leads", text)
    if match := re.search(rf"(positive|negative){_BETWEEN}{_WAY}", text):
        return (match[2] == "lag") == (match[1] == "positive")
    if match := re.search(rf"{_WAY} (?:is |are )?(positive|negative)", text):
        return (match[1] == "lag") == (match[2] == "positive")
    ways = set(re.findall(_WAY, text))
    return ways == {"lag"} if len(ways) == 1 else None
