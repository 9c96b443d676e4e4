"""Which of several time columns or arrays each channel belongs to."""

import re
from collections.abc import Sequence

from analysis.readers.tables.headings import is_time_name, split_unit

_WORD = re.compile(r"[A-Z]?[a-z]+|[^\W\d_]+|\d+")


def _words(name: str) -> set[str]:
    words = {word.lower() for word in _WORD.findall(split_unit(name.partition(" #")[0])[0])}
    return {word for word in words if not is_time_name(word)}


def own_clocks(names: Sequence[str], clocks: Sequence[int]) -> dict[int, int] | None:
    """For each place among `names` that is no clock, the place of its clock. None if nothing tells.

    A channel goes with the clock that shares a word with it, as "Roll sim" with "t sim". Else the order must tell:
    each clock heads its channels, or each follows them.
    """
    channels = [place for place in range(len(names)) if place not in clocks]
    are_apart = all(place + 1 not in clocks for place in clocks)
    heads, follows = are_apart and clocks[-1] < len(names) - 1, are_apart and clocks[0] > 0
    common = set.intersection(*(_words(names[clock]) for clock in clocks))
    own = {}
    for place in channels:
        named = [clock for clock in clocks if _words(names[clock]) - common & _words(names[place])]
        if heads:
            own[place] = max((clock for clock in clocks if clock < place), default=clocks[0])
        elif follows:
            own[place] = min(clock for clock in clocks if clock > place)
        elif len(named) == 1:
            own[place] = named[0]
        else:
            return None
        # Numbers pair by chance too often to overrule the order.
        if len(named) == 1 and any(word.isalpha() for word in _words(names[named[0]]) & _words(names[place])):
            own[place] = named[0]
    return own
