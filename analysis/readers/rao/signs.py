"""What a sheet's text says of its conventions: which way 0 deg is, and whether phases lead or lag."""

import re
from collections.abc import Iterable

from analysis.readers.rao.labels import DEGREES, without_speeds

_SEAS = {"head": 180, "following": 0, "bow quartering": 135, "stern quartering": 45}  # with 0 deg following
_SEA = rf"(?<![a-z])({'|'.join(_SEAS).replace(' ', '[ _-]')})(?![a-z])(?:[ _](?:seas?|waves?))?"
_ANGLE = r"(?<![\d.])(\d{1,3})(?:\.0+)?(?!\.?\d)"
_LINK = r"\s*(?:[=:(]|is\b|for\b)\s*"
_PAIR = re.compile(
    rf"{_ANGLE}(?:[\s_]*{DEGREES}(?:{_LINK}|[\s_,–-]*)|{_LINK}){_SEA}"
    rf"|{_SEA}(?:{_LINK}|[\s_,–-]*(?:at\s+)?(?=(?:[^\s\d]+\s*=\s*)?[\d.]+[\s_]*{DEGREES}))(?:[^\s\d]+\s*=\s*)?{_ANGLE}",
    re.I,
)
_WAY = r"\b(lead|lag)(?:s|ing|ging)?\b"


def zero_is_head(texts: Iterable[str]) -> bool:
    """Whether seas that are named beside their angles, as in "Head seas (0°)", mostly have 0 deg as head seas."""
    votes = 0
    for text in texts:
        for match in _PAIR.finditer(without_speeds(text)):
            angle, sea = int(match[1] or match[4]), _SEAS[re.sub("[_-]", " ", (match[2] or match[3]).lower())]
            ours = abs(180 - (180 - angle) % 360)  # 0 to 180, on either side
            votes += (abs(180 - ours - sea) <= 15) - (abs(ours - sea) <= 15)
    return votes > 0


def phases_lag(text: str) -> bool | None:
    """None if the text does not say, or says both."""
    text = re.sub(r"(?:time|filter|sensor)[ _-]lags?", "", text.lower().replace("_", " "))
    if match := re.search(rf"{_WAY}\W+(?:is |are )?(positive|negative)(?!\W+(?:\w+\W+){{0,2}}l[ea])", text):
        return (match[1] == "lag") == (match[2] == "positive")
    if match := re.search(rf"(positive|negative)\W+(?:\w+\W+){{0,4}}?{_WAY}", text):
        return (match[2] == "lag") == (match[1] == "positive")
    ways = set(re.findall(_WAY, text))
    return ways == {"lag"} if len(ways) == 1 else None
