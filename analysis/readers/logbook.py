"""A basin's own test log: a row for each run."""

import re
from dataclasses import dataclass
from functools import cached_property

from analysis.core import motions, units
from analysis.core.errors import BasinlabError
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import as_text

# What a column may hold, and how its heading begins. The first that fits is taken.
COLUMNS = {
    "file": r"(?:data ?|raw ?)?file|record",
    "kind": r"kind|(?:test |run |wave )?type",
    "run": r"(?:run|test)(?: ?(?:no|nr|num\w*|id|#))?$|n[or]$|id$",
    "loading": r"load(?:ing)?\b|lc$|condition",
    "speed": r"(?:carriage |model |ship )?speed|v[ms]?$|u$|f[nr]$|froude",
    "heading": r"heading|hdg|(?:wave )?dir|[μµβχ]$|mu$|beta$",
    "period": r"(?:wave |peak )?period|tp?$|t ?/ ?tp$",
    "height": r"(?:wave |significant )*height|h[sw]?$|hm0$|h ?/ ?hs$",
    "volume": r"volume|∇",
    "gm": r"gm",
    "draught": r"draught|draft",
    "kg": r"kg$|vcg",
    "remark": r"remark|comment|note",
}
HEADER_ROWS = 30
_UNITS = r"m/s|kn|kts?|knots|[cm]?m|ft|s|sec|deg|rad|m\^?3|m³"
_BARE_UNIT = re.compile(rf"(.+?)(?: in)?[ _,/]+({_UNITS})", re.I)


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

    @property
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

    def unit(self, column: int) -> str:
        """As its heading has it, or the row below. A column headed Fn has that as its unit."""
        name, unit = _split(as_text(self.sheet.rows[self.header_row][column]))
        if re.fullmatch(r"f[nr]|froude.*", name):
            return "Fn"
        return unit or (self._units_below[column] if self._units_below else "")


def _is_unit(text: str) -> bool:
    return text.lower() == "fn" or units.is_unit(text) or bool(re.fullmatch(_UNITS, text, re.I))


def _split(heading: str) -> tuple[str, str]:
    """The name and the unit, of "Speed [kn]", "speed_kn" or "Speed in kn"."""
    match = re.fullmatch(r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", heading.strip()) or _BARE_UNIT.fullmatch(heading.strip())
    return re.sub(r"[_.\s]+", " ", match[1] if match else heading).strip().lower(), match[2].strip() if match else ""


def guess_columns(sheet: Sheet, row: int) -> tuple[str, ...]:
    columns: list[str] = []
    for cell in sheet.rows[row]:
        if not isinstance(cell, str):
            columns.append("")
            continue
        name = _split(cell)[0]
        columns.append(
            next((key for key, start in COLUMNS.items() if key not in columns and re.match(start, name)), "")
        )
    return tuple(columns)


def logbook_of(sheet: Sheet, name: str) -> Logbook:
    """With the likeliest header."""
    rows = range(min(len(sheet.rows), HEADER_ROWS))
    row = max(rows, key=lambda row: sum(map(bool, guess_columns(sheet, row))))
    return Logbook(name=name, sheet=sheet, header_row=row, columns=guess_columns(sheet, row))


def is_logbook(book: Logbook) -> bool:
    """It names runs and says what they are. One that also has their responses is a sheet of RAOs."""
    held = set(book.columns) - {""}
    others = [heading for heading, column in zip(book.headings, book.columns, strict=True) if not column]
    if any(motions.motion_named(each) in motions.SIX or re.search(r"rao|ampl", each, re.I) for each in others):
        return {"file", "kind"} <= held
    return ("file" in held and len(held) > 1) or ("run" in held and len(held) > 2 and len(others) < len(held))
