"""A table of results, independent of where it is shown."""

import math
from dataclasses import dataclass, field, replace

from analysis.core.estimate import Estimate

Value = str | int | float | Estimate | None


@dataclass(frozen=True)
class Column:
    """`tip` explains the symbol. Plain numbers are shown to `decimals` places if given, else to `digits` digits.

    Its numbers are also in the row's own unit to this `power`.
    """

    title: str
    unit: str = ""
    tip: str = ""
    digits: int = 4
    decimals: int | None = None
    group: str = ""  # a heading over neighbouring columns
    power: int = 0

    @property
    def heading(self) -> str:
        return with_unit(self.title, self.unit)

    @property
    def full_heading(self) -> str:
        return f"{self.group} {self.heading}".strip()

    def places(self, value: float) -> int:
        if self.decimals is not None:
            return self.decimals
        return max(self.digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0

    def text(self, value: Value) -> str:
        if is_blank(value) and value != "":
            return "–"
        if isinstance(value, float):
            places = self.places(value)
            return f"{value:z.{places}f}" if places < 8 else f"{value:.2e}"
        return str(value)


@dataclass(frozen=True)
class Table:
    """`grades` colour cells, by row and column: "good", "fair" or "poor".

    A row's own unit is in its column "Unit", or else is the table's `unit`. One that `is_fixed` is never scaled.
    """

    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]
    note: str = ""
    grades: dict[tuple[int, int], str] = field(default_factory=dict)
    unit: str | None = ""
    is_fixed: bool = False

    def cells(self, column: int) -> list[Value]:
        return [row[column] for row in self.rows]

    def is_text(self, column: int) -> bool:
        return all(isinstance(cell, str | None) for cell in self.cells(column))

    def has_intervals(self, column: int) -> bool:
        return any(isinstance(cell, Estimate) for cell in self.cells(column))

    def compact(self) -> "Table":
        """Without the columns that are empty in every row."""
        kept = [c for c in range(len(self.columns)) if not all(map(is_blank, self.cells(c))) or not self.rows]
        rows = tuple(tuple(row[c] for c in kept) for row in self.rows)
        grades = {(row, kept.index(c)): grade for (row, c), grade in self.grades.items() if c in kept}
        return replace(self, columns=tuple(self.columns[c] for c in kept), rows=rows, grades=grades)

    def fixed(self, title: str) -> "Table":
        return replace(self, title=title, is_fixed=True)

    def first(self, rows: int, whole: str = "There are") -> "Table":
        """`whole` begins the sentence that tells of the rest."""
        if len(self.rows) <= rows:
            return self
        return replace(self, rows=self.rows[:rows], note=f"{self.note} {whole} {len(self.rows):,} rows in all.".strip())

    def without(self, *titles: str) -> "Table":
        blanked = tuple(
            tuple(None if c.title in titles else cell for c, cell in zip(self.columns, row, strict=True))
            for row in self.rows
        )
        return replace(self, rows=blanked).compact()

    def as_text(self) -> str:
        """Aligned columns for a terminal."""
        lines = [[column.full_heading for column in self.columns]]
        lines += [[column.text(cell) for column, cell in zip(self.columns, row, strict=True)] for row in self.rows]
        widths = [max(len(line[c]) for line in lines) for c in range(len(self.columns))]
        aligned = (
            "  ".join(f"{text:{'<' if self.is_text(c) else '>'}{widths[c]}}" for c, text in enumerate(line)).rstrip()
            for line in lines
        )
        return "\n".join([self.title, *aligned])

    def as_tabbed(self, rows: list[int], decimal: str = ".") -> str:
        """Rows for pasting into a spreadsheet: full numbers, an interval as two more columns, text that stays text."""
        spans = [3 if self.has_intervals(c) else 1 for c in range(len(self.columns))]
        ends = ("", " low", " high")
        lines = [
            [
                _inert(column.full_heading + end)
                for column, n in zip(self.columns, spans, strict=True)
                for end in ends[:n]
            ]
        ]
        for row in rows:
            parts = [part for cell, n in zip(self.rows[row], spans, strict=True) for part in spread_out(cell)[:n]]
            lines.append([_pasted(part, decimal) for part in parts])
        return "".join("\t".join(line) + "\n" for line in lines)


def is_blank(value: Value) -> bool:
    return value is None or value == "" or (isinstance(value, float) and not math.isfinite(value))


def with_unit(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def spread_out(value: Value) -> tuple[str | float | None, ...]:
    """Value, low and high."""
    return (value.value, value.low, value.high) if isinstance(value, Estimate) else (value, None, None)


def _pasted(value: str | float | None, decimal: str) -> str:
    if is_blank(value):
        return ""
    return _inert(value) if isinstance(value, str) else f"{value:.10g}".replace(".", decimal)


def _inert(text: str) -> str:
    text = " ".join(text.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text
