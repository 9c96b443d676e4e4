"""A basin's own test log: a row for each run."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from analysis.core import units
from analysis.core.errors import BasinlabError
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import as_text

# What a column may hold, and how its heading begins. The first that fits is taken.
COLUMNS = {
    "file": r"(?:data ?|raw ?)?file|record",
    "kind": r"kind|(?:test |run |wave )?type",
    "run": r"(?:run|test)(?: ?(?:no|nr|num\w*|id|#))?$|n[or]$|id$",
    "loading": r"load(?:ing)?\b|lc$|condition",
    "speed": r"speed|v ?[ms]?$|u$|f[nr]$|froude",
    "heading": r"heading|hdg|(?:wave )?dir(?!ectory)|[μµβχ]$|mu$|beta$",
    "period": r"(?:wave |peak )?period|tp?$|t ?/ ?tp$",
    "height": r"(?:wave |significant )*height|h[sw]?$|hm0$|h ?/ ?hs$",
    "volume": r"volume|∇|displ",
    "gm": r"(?:transverse )?gm(?! ?l|.*pitch)",
    "draught": r"draught|draft",
    "kg": r"kg$|vcg",
    "remark": r"remark|comment|note",
}
SCALED = ("speed", "period", "height", "volume", "gm", "draught", "kg")
HEADER_ROWS, MOST_ROWS = 30, 20_000
_DITTO = ('"', "''", "〃", "”", '-"-', "ditto", "do.", "idem")
# A heading that begins like one of those, but is of something else: "Period of encounter", "Draught aft", "File size".
_OTHER = re.compile(
    r"\b(?:enc\w*|natural|roll|pitch|heave|zero|wind|sound|current|probes?|co?g|aft|fwd|fore|[af]p|bow|stern|"
    r"size|length|duration|time|cell|max\w*|long\w*|error)\b"
)
_SCALES = {
    "model": re.compile(r"(?<![a-z])(?:model(?:[ _-]?scale)?|carriage)(?![a-z])", re.I),
    "ship": re.compile(r"(?<![a-z])(?:ship(?:[ _-]?scale)?|full[ _-]?scale|prototype|fs)(?![a-z])", re.I),
}
_UNITS = r"m/s|kn|kts?|knots|[cm]?m|ft|s|sec|deg|rad|m\^?3|m³"
_BARE_UNIT = re.compile(rf"(.+?)(?: in)?[ _,/]+({_UNITS})", re.I)


@dataclass(frozen=True)
class Heading:
    """`scale` is whose values it says they are: "model", "ship" or nothing."""

    name: str
    unit: str
    scale: str

    @property
    def holds(self) -> str:
        """Only a quantity can be the model's or the ship's: "Model no" numbers no run."""
        keys = (*SCALED, "heading", "loading") if self.scale else COLUMNS
        key = next((key for key in keys if re.match(COLUMNS[key], self.name)), "")
        return "" if key not in ("kind", "gm", "remark") and _OTHER.search(f"{self.name} {self.unit.lower()}") else key


@dataclass(frozen=True, eq=False, kw_only=True)
class Logbook:
    """`header_row` counts from 0. `columns` says what each of the sheet's holds: a key of COLUMNS, or nothing."""

    name: str
    sheet: Sheet
    header_row: int
    columns: tuple[str, ...]
    path: str = ""
    sha256: str = ""

    def __post_init__(self) -> None:
        used = [each for each in self.columns if each]
        if not set(used) <= COLUMNS.keys() or len(set(used)) < len(used):
            raise BasinlabError(f"a column holds one of {', '.join(COLUMNS)}, and no two the same.")

    @cached_property
    def headings(self) -> list[str]:
        return [as_text(cell) for cell in self.sheet.rows[self.header_row]]

    @cached_property
    def _units_below(self) -> list[str]:
        """Of a row of units under the header; nothing if there is none."""
        below = self.sheet.rows[self.header_row + 1 : self.header_row + 2]
        texts = [as_text(cell).strip("[]()-– ") for row in below for cell in row]
        named = [text for text, column in zip(texts, self.columns, strict=False) if text and column]
        return texts if named and all(map(_is_unit, named)) else []

    @property
    def first_row(self) -> int:
        """That of the first run."""
        return self.header_row + 1 + bool(self._units_below)

    @cached_property
    def described(self) -> list[Heading]:
        """A unit may stand in the row below. A column headed Fn has that as its unit."""
        below = self._units_below or [""] * len(self.headings)
        return [
            replace(own, unit="Fn" if re.fullmatch(r"f[nr]|froude.*", own.name) else own.unit or unit)
            for own, unit in zip(map(_heading, self.headings), below, strict=True)
        ]


def _is_unit(text: str) -> bool:
    return text.lower() == "fn" or units.is_unit(text) or bool(re.fullmatch(_UNITS, text, re.I))


def _heading(text: str) -> Heading:
    """Of "Speed [kn]", "ship_speed_kn" or "Speed (model) in m/s"."""
    scale = next((scale for scale, words in _SCALES.items() if words.search(text)), "")
    if scale:
        text = re.sub(r"[\[(][ ,]*[\])]", "", _SCALES[scale].sub("", text)).strip(" ,_")
    match = re.fullmatch(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", text.strip()) or _BARE_UNIT.fullmatch(text.strip())
    name = re.sub(r"[_.\s]+", " ", match[1] if match else text).strip().lower()
    scale = scale or {"vm": "model", "vs": "ship"}.get(name.replace(" ", ""), "")
    return Heading(name, match[2].strip(" ,") if match else "", scale)


def guess_columns(sheet: Sheet, row: int) -> tuple[str, ...]:
    """Of several for one thing, the first; but the model's before the ship's, which would need the scale."""
    headings = {place: _heading(cell) for place, cell in enumerate(sheet.rows[row]) if isinstance(cell, str)}
    columns = [""] * len(sheet.rows[row])
    for place in sorted(headings, key=lambda place: ("model", "", "ship").index(headings[place].scale)):
        if (key := headings[place].holds) not in columns:
            columns[place] = key
    return tuple(columns)


def logbook_of(sheet: Sheet, name: str) -> Logbook:
    """With the likeliest header."""
    rows = range(min(len(sheet.rows), HEADER_ROWS))
    row = max(rows, key=lambda row: sum(map(bool, guess_columns(sheet, row))))
    return Logbook(name=name, sheet=sheet, header_row=row, columns=guess_columns(sheet, row))


def filled_down(book: Logbook, merged: Sequence[tuple[int, range]]) -> Logbook:
    """With what is written once for several runs in each of their rows: a merged cell, or one above a ditto mark."""
    rows = [list(row) for row in book.sheet.rows]
    spanned = {(row, column) for column, own in merged if own[0] >= book.first_row for row in own[1:MOST_ROWS]}
    for row in range(book.first_row + 1, len(rows)):
        for column, cell in enumerate(rows[row]):
            if (row, column) in spanned or str(cell).lower() in _DITTO:
                rows[row][column] = rows[row - 1][column]
    return replace(book, sheet=replace(book.sheet, rows=tuple(map(tuple, rows))))
