"""A report as data. The PDF and the workbook are two renderings of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal, TypeVar

from analysis.core.curve import RaoFile, ScoreFile
from analysis.core.froude import Scaling
from analysis.core.notes import folded, notes_of
from analysis.core.record import Record
from analysis.hull.shape import HullFile
from analysis.report.figure import Figure
from analysis.report.full_scale import figure_at, table_at, text_at
from analysis.report.settings import ReportSettings
from analysis.report.table import Table

MOST_NOTES = 40
T = TypeVar("T")


@dataclass(frozen=True)
class Notes:
    """What the analyses say. They are folded, and lose their advice, on their way to the client."""

    title: str
    lines: tuple[str, ...]
    most: int = MOST_NOTES


@dataclass(frozen=True)
class Text:
    """A paragraph, exactly as written."""

    text: str


class Heading(Text):
    """Of a section that shares its worksheet."""


@dataclass(frozen=True)
class Figures:
    """Side by side across the page, each a share of one in `across` of it if that is given. `height` is relative."""

    figures: tuple[Figure, ...]
    across: int = 0
    caption: str = ""
    height: float = 1.0


Input = Record | RaoFile | ScoreFile | HullFile
Block = Table | Notes | Text | Figures
Tell = Callable[[int, int], None]  # how many sheets are rendered, and of how many
Role = Literal["summary", "chapter", "section", "appendix", "run", "data"]


@dataclass(frozen=True)
class Sheet:
    """A worksheet of that `name`, and in the PDF what its `role` says. One of "data" is there only in full detail."""

    name: str
    title: str
    blocks: tuple[Block | None, ...]
    role: Role = "section"


@dataclass(frozen=True)
class Part:
    """One analysis: its `findings` and `cautions` for the summary, its sheets, and a statement of its `method`.

    `inputs` are the files that it used, each with its settings in words.
    """

    findings: tuple[Table, ...] = ()
    cautions: tuple[str, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    method: tuple[str, ...] = ()
    inputs: tuple[tuple[Input, str], ...] = ()


@dataclass(frozen=True)
class Document:
    """`standing` is the line on every page that says at what scale it is, and whether its data are simulated."""

    settings: ReportSettings
    standing: str
    sheets: tuple[Sheet, ...]

    @property
    def particulars(self) -> list[tuple[str, str]]:
        """For the cover."""
        names = {
            "client": "Client",
            "number": "Project number",
            "author": "Author",
            "date": "Date",
            "revision": "Revision",
        }
        return [(title, getattr(self.settings, name)) for name, title in names.items() if getattr(self.settings, name)]


def telling(sheets: Sequence[T], tell: Tell | None) -> Iterator[T]:
    """Saving the file counts as half as much again."""
    for done, sheet in enumerate(sheets):
        if tell:
            tell(done, len(sheets) * 3 // 2 + 1)
        yield sheet


def in_rows(figures: list[Figure], across: int, caption: str = "", height: float = 1.0) -> list[Figures]:
    drawn = [figure for figure in figures if figure.drawn]
    return [
        Figures(tuple(drawn[start : start + across]), across, caption, height) for start in range(0, len(drawn), across)
    ]


def _for_client(notes: Notes) -> Notes:
    lines = [note.text for note in folded(note.for_client() for note in notes_of(warnings=notes.lines))]
    more = [f"There are {len(lines) - notes.most} more."] * (len(lines) > notes.most)
    return replace(notes, lines=(*lines[: notes.most], *more))


def finished(sheets: list[Sheet], scaling: Scaling | None) -> tuple[Sheet, ...]:
    """At the scale wanted, without what is empty, and with tables and figures numbered."""
    tables, figures = count(1), count(1)

    def done(block: Block | None) -> Block | None:
        if isinstance(block, Table):
            title = text_at(block.title, scaling)
            return replace(table_at(block, scaling), title=f"Table {next(tables)}. {title}") if block.rows else None
        if isinstance(block, Figures):
            drawn = tuple(figure_at(each, scaling) for each in block.figures if each.drawn)
            titles = "; ".join(dict.fromkeys(each.title for each in drawn))
            caption = ". ".join(filter(None, (titles, text_at(block.caption, scaling))))
            return replace(block, figures=drawn, caption=f"Figure {next(figures)}. {caption}") if drawn else None
        if isinstance(block, Notes):
            lines = tuple(text_at(line, scaling) for line in block.lines)
            return _for_client(replace(block, lines=lines)) if lines else None
        return replace(block, text=text_at(block.text, scaling)) if block and block.text else None

    def filled(sheet: Sheet) -> Sheet:
        blocks = tuple(filter(None, map(done, sheet.blocks)))
        return Sheet(text_at(sheet.name, scaling), text_at(sheet.title, scaling), blocks, sheet.role)

    return tuple(sheet for sheet in map(filled, sheets) if sheet.blocks)
