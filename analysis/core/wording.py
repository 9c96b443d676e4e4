"""Small pieces of sentences."""

import re
from collections.abc import Sequence

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LONGEST_TEXT = 32_000


def legal(text: str) -> str:
    """Without what XML cannot hold."""
    return _ILLEGAL.sub("\ufffd", text)[:LONGEST_TEXT]


def count(number: int, noun: str) -> str:
    """As in "1 spike" and "1,200 spikes"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Sequence[object], most: int = 5) -> str:
    """As in "a, b and c", or "a, b, c, d, e and 4 more"."""
    shown = [str(item) for item in items[:most]]
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def percent(fraction: float) -> str:
    return f"{100 * fraction:.4g}\N{NO-BREAK SPACE}%"
