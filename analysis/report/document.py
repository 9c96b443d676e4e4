"""A report as data: sheets of tables, notes and figures."""

from dataclasses import dataclass

from analysis.core.curve import RaoFile, ScoreFile
from analysis.core.record import Record
from analysis.report.figure import Figure
from analysis.report.table import Table, Value


@dataclass(frozen=True)
class Notes:
    title: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Figures:
    """Side by side across the page, each a share of one in `across` of it if that is given."""

    figures: tuple[Figure, ...]
    across: int = 0


Input = Record | RaoFile | ScoreFile
Block = Table | Notes | Figures


@dataclass(frozen=True)
class Sheet:
    """`name` is the tab's, and is never a user's text."""

    name: str
    title: str
    subtitle: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Part:
    """One analysis's sheets, the first being its summary, and each record that it used with the settings."""

    sheets: tuple[Sheet, ...] = ()
    inputs: tuple[tuple[Input, tuple[tuple[str, Value], ...]], ...] = ()
