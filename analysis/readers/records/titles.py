"""What a record's titles or name say of its test."""

import re
from collections.abc import Sequence

from analysis.readers.raos.sheets.labels import read_label
from analysis.readers.tables.cells import number

_RATE = re.compile(
    r"\W*(?:sampl\w*[ _]?(?:rate|freq\w*)|scan rate|fs|(?-i:FREQUENCY)"
    r"|(?P<step>sampl\w* (?:interval|period)|time step|dt))"
    r"\W*(?:(?P<before>k?hz|m?s)\W*)?(?P<value>\d+(?:[.,]\d+)?)\s*(?P<unit>k?hz|m?s)?\W*",
    re.I,
)
_BARE_FREQUENCY = re.compile(r"\W*(?:freq(?:uency)?|rate)\b.*hz\b.*", re.I)
_OTHER_SPEED = re.compile(
    r"(?<![a-z])(?:(?:wind|current|sound|phase|group|design|service|max\w*\.?)[ _](?:speed|velocity)"
    r"|sound|wind|current)(?:\s*\[[\w/]+\])?[ _:=,;\t]*\d[\d.,p]* ?(?:m/s|ms|mps|knots?|kn|kts?)?",
    re.I,
)
_MODEL_SPEED = re.compile(r"(?:model|carriage)[ _](?:speed|velocity)", re.I)
_LOADING = re.compile(r"\W*(?:load(?:ing)?(?: condition| case)?|condition)\s*[:=,;\t ]\s*(\w.{0,38}?)\W*", re.I)
_USUAL_LOADING = re.compile(
    r"(?<![a-z])(?:ballast|laden|loaded|full[ _-]?load|design|scantling|lc[ _-]?\d+)(?![a-z])", re.I
)


def of_speed(texts: Sequence[str]) -> list[tuple[int, str]]:
    """Each with its place, and without the speeds of other things. Any that names the model's speed comes first."""
    own = (_OTHER_SPEED.sub("", text) for text in texts)
    return sorted(enumerate(own), key=lambda pair: not _MODEL_SPEED.search(pair[1]))


def stated_speed(texts: Sequence[str]) -> float | None:
    """In m/s. A file name may write 15.5 kn as 15-5kn or 15p5kn."""
    speeds = (
        read_label(re.sub(r"(?<=\d)[-p](?=\d\d?kn)", ".", re.sub(r"(?<=kn)[_.]", " ", text)))[0].speed
        for _, text in of_speed(texts)
    )
    return next((speed for speed in speeds if speed is not None), None)


def stated_loading(texts: Sequence[str]) -> str:
    """From a line such as "Loading condition: ballast"; else from a usual word in the last text, the file's name."""
    stated = (match[1] for text in texts if (match := _LOADING.fullmatch(text)))
    usual = _USUAL_LOADING.search(texts[-1])
    return next(stated, usual[0] if usual else "")


def stated_rate(lines: Sequence[str]) -> tuple[float, int] | None:
    """In Hz, and the line that states it, as a rate or as an interval."""
    for index, line in enumerate(lines):
        if match := _RATE.fullmatch(re.sub(r"^(.{1,40}?)(?: \1)+$", r"\1", line)):  # catman repeats it for each channel
            value = number(
                match["value"],
                "." if re.fullmatch(r"[1-9]\d{0,2},\d00", match["value"]) or "." in match["value"] else ",",
            )
            unit = (match["unit"] or match["before"] or "").lower()
            if value and value > 0:
                return 1 / (value * (1e-3 if unit == "ms" else 1)) if match["step"] else value * (
                    1e3 if unit == "khz" else 1
                ), index
    return None


def stated_frequency(lines: Sequence[str]) -> tuple[float, int] | None:
    """Return a frequency in Hz that does not say what it is of, as in "Frequency 2.5 Hz", and its line."""
    for index, line in enumerate(lines):
        if _BARE_FREQUENCY.fullmatch(line):
            stated = stated_rate([re.sub(r"(?i)freq\w*|rate", "sample rate", line, count=1)])
            if stated:
                return stated[0], index
    return None
