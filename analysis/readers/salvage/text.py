"""A last line without a line end. Many whole files have one, but 1.25E-03 cut to 1.25 is still a number."""

import re
from collections.abc import Sequence
from typing import Literal

NEIGHBOURS = 50  # lines above the last, which show how a whole one looks
_FEWEST = 30  # of them that settle it. A shorter table may be typed by hand, and needs every point.
_FAR_SHORTER = 4  # characters, where numbers are written to no fixed length
_AMPLE = 6  # digits, after which the loss of more would not matter
_NUMBER = re.compile(r"[+-]?\d*((?:[.,]\d*)?)((?:[eEdD][+-]?\d*)?)")

Verdict = Literal["whole", "unknown", "doubtful", "cut"]


def judge_last(rows: Sequence[Sequence[str]]) -> Verdict:
    """Whether the last of some rows of cells, which has no line end, stops early. It is judged by those above it."""
    *above, last = rows
    table = [row for row in above if any(map(_form, row))]
    if _lacks_cells(last, table[-_FEWEST:]):
        return "cut" if len(table) >= _FEWEST else "doubtful"
    if not last or (own := _form(last[-1])) is None:
        return "whole"
    cells = [row[len(last) - 1] for row in table if len(row) >= len(last) and _form(row[len(last) - 1])]
    forms = [form for form in map(_form, cells) if form]
    lengths, is_settled = sorted(map(sum, forms)), len(forms) >= _FEWEST
    if is_settled and len(set(forms)) == 1 and lengths[0]:
        return "cut" if sum(own) < lengths[0] else "whole"
    if is_settled and sum(own) <= lengths[0] - _FAR_SHORTER:
        return "cut"
    if forms and sum(own) < lengths[len(lengths) // 2]:
        return "doubtful"
    return "doubtful" if _digits(last[-1]) < min(max(map(_digits, cells), default=0), _AMPLE) else "unknown"


def _digits(cell: str) -> int:
    return sum(map(str.isdigit, cell))


def _lacks_cells(last: Sequence[str], table: Sequence[Sequence[str]]) -> bool:
    """Whether a row begins as those of the table do, and has fewer cells than any. A footer begins otherwise."""
    if not last or not table or len(last) >= min(map(len, table)):
        return False
    return bool(_form(last[0]) and _form(table[-1][0])) or last[0] == table[-1][0]


def _form(cell: str) -> tuple[int, int] | None:
    """The lengths of a number's decimals and exponent; None if the cell ends in anything else."""
    match = _NUMBER.fullmatch(cell.lstrip(' \t"'))
    return (len(match[1]), len(match[2])) if match and match[0] else None


def notes_on(verdict: Verdict, line: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The assumptions and the warnings."""
    doubt = f"Line {line} has no line end and is shorter than others. It is read as it stands, but may be cut short."
    warnings = {"cut": (_left_out(line),), "doubtful": (doubt,)}.get(verdict, ())
    return (f"Line {line} has no line end, and is taken as whole.",) * (verdict == "unknown"), warnings


def _left_out(line: int) -> str:
    return f"The file is cut short in line {line}, which is left out."


def finished_listing(text: str) -> tuple[str, tuple[str, ...]]:
    """A solver's listing without an unfinished last line, and the warning. Its whole lines have fixed widths."""
    *above, last = text.rsplit("\n", NEIGHBOURS)
    widths = {len(other.rstrip()) for other in above if len(other.split()) == len(last.split()) > 0}
    begun = _outline(last)
    is_start_of_another = any(_outline(other).startswith(begun) and len(other) > len(last) for other in above)
    if len(last) < 2 or len(last.rstrip()) in widths or not is_start_of_another or "#" not in begun:
        return text, ()
    return text.removesuffix(last), (_left_out(text.count("\n") + 1),)


def _outline(line: str) -> str:
    """Its words, with a sign for each number, whole or not."""
    return " ".join(re.sub(r"[-+.]*\d[-+.\dEe]*|(?<= )[-+.]$", " # ", line.lstrip("#")).split())
