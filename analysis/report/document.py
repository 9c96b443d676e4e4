"""A report as data: sheets of tables, notes and figures."""

from dataclasses import dataclass

from analysis.report.figure import Figure
from analysis.report.table import Table


@dataclass(frozen=True)
class Notes:
    title: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Figures:
    """Side by side across the page."""

    figures: tuple[Figure, ...]


Block = Table | Notes | Figures


@dataclass(frozen=True)
class Sheet:
    """`name` is the tab's, and is never a user's text."""

    name: str
    title: str
    subtitle: str
    blocks: tuple[Block, ...]
