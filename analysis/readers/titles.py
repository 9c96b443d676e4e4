"""What a record's titles or name say of its test."""

import re
from collections.abc import Sequence

from analysis.readers.rao.labels import read_label

_LOADING = re.compile(r"\W*(?:load(?:ing)?(?: condition| case)?|condition)\s*[:=,;\t ]\s*(\w.{0,38}?)\W*", re.I)
_USUAL_LOADING = re.compile(
    r"(?<![a-z])(?:ballast|laden|loaded|full[ _-]?load|design|scantling|lc[ _-]?\d+)(?![a-z])", re.I
)


def stated_speed(texts: Sequence[str]) -> float | None:
    """In m/s. A file name may write 15.5 kn as 15-5kn or 15p5kn."""
    speeds = (
        read_label(re.sub(r"(?<=\d)[-p](?=\d\d?kn)", ".", re.sub(r"(?<=kn)[_.]", " ", text)))[0].speed for text in texts
    )
    return next((speed for speed in speeds if speed is not None), None)


def stated_loading(texts: Sequence[str]) -> str:
    """From a line such as "Loading condition: ballast"; else from a usual word in the last text, the file's name."""
    stated = (match[1] for text in texts if (match := _LOADING.fullmatch(text)))
    usual = _USUAL_LOADING.search(texts[-1])
    return next(stated, usual[0] if usual else "")
