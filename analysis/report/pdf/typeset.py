"""A document through Typst. All text goes in as data, and so is never markup."""

import base64
import json
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from analysis.core.errors import BasinlabError
from analysis.core.wording import legal
from analysis.report.document import Block, Document, Figures, Notes, Sheet
from analysis.report.pdf.drawing import svg
from analysis.report.table import Table

TEMPLATE = Path(__file__).with_name("report.typ")
WIDTHS = {"a4": 595.3 - 102, "letter": 612.0 - 102}  # points between the margins
HEIGHT = 150.0  # of a figure
MOST_ROWS = 250
LETTER = 0.47  # of the size: a character's mean width
SIZES = 8.5, 6.0


def _breakable(text: str) -> str:
    """A long name or a checksum may be broken anywhere, rather than run off the page."""
    return re.sub(r"\S{66,}", lambda word: "\u200b".join(word[0]), legal(text))


def _table(table: Table, width: float) -> dict[str, Any]:
    """Numbers keep to one line. Text wraps, and the type shrinks only if that is not enough."""
    table = table.first(MOST_ROWS, "The workbook has")
    rows = [
        [_breakable(column.text(cell)) for column, cell in zip(table.columns, row, strict=True)] for row in table.rows
    ]
    is_text, wanted, least = [table.is_text(index) for index in range(len(table.columns))], [], []
    for index, column in enumerate(table.columns):
        cells = [row[index] for row in rows]
        words = [
            *column.full_heading.split(),
            *(word for cell in cells for word in (cell.split() if is_text[index] else [cell])),
        ]
        least.append(min(max(map(len, words), default=1), 66) + 1)
        wanted.append(max(least[-1], *map(len, cells), min(len(column.full_heading), 14)) + 1)
    padding = 7 * len(wanted)
    size = max(
        min(
            SIZES[0],
            (width - padding) / LETTER / sum(min(most, need + 12) for most, need in zip(wanted, least, strict=True)),
        ),
        SIZES[1],
    )
    room = (width - padding) / LETTER / size
    share = min(max(room - sum(least), 0) / max(sum(wanted) - sum(least), 1), 1)
    letters = [need + share * (most - need) for most, need in zip(wanted, least, strict=True)]
    size *= min(room / sum(letters), 1)
    return {
        "kind": "table",
        "title": _breakable(table.title),
        "note": _breakable(table.note),
        "size": size,
        "widths": [each * LETTER * size + 7 for each in letters],
        "left": is_text,
        "head": [_breakable(column.full_heading) for column in table.columns],
        "rows": rows,
        "grades": {f"{row},{column}": grade for (row, column), grade in table.grades.items()},
    }


def _block(block: Block | None, width: float) -> dict[str, Any]:
    assert block is not None
    if isinstance(block, Table):
        return _table(block, width)
    if isinstance(block, Figures):
        across = block.across or len(block.figures)
        own = (width - 6 * (across - 1)) / across
        drawings = [svg(figure, own, HEIGHT * block.height + 14 * (across == 1)) for figure in block.figures]
        return {"kind": "figures", "across": across, "drawings": drawings, "caption": _breakable(block.caption)}
    if isinstance(block, Notes):
        return {"kind": "notes", "title": block.title, "lines": [*map(_breakable, block.lines)]}
    return {"kind": "text", "text": _breakable(block.text)}


def _sheet(sheet: Sheet, width: float) -> dict[str, Any]:
    return {
        "title": _breakable(sheet.title),
        "role": sheet.role,
        "blocks": [_block(block, width) for block in sheet.blocks],
    }


def typeset(document: Document) -> bytes:
    import typst

    settings = document.settings
    sheets = [
        _sheet(each, WIDTHS[settings.paper])
        for each in document.sheets
        if each.role != "data" or settings.detail == "full"
    ]
    content = {
        **{name: _breakable(getattr(settings, name)) for name in ("title", "basin", "author", "number")},
        "paper": {"a4": "a4", "letter": "us-letter"}[settings.paper],
        "has_logo": bool(settings.logo),
        "standing": document.standing,
        "particulars": [[title, _breakable(text)] for title, text in document.particulars],
        "sheets": sheets,
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "content.json").write_text(json.dumps(content), "utf-8")
        Path(folder, "logo.png").write_bytes(base64.b64decode(settings.logo))
        try:
            return bytes(typst.compile(shutil.copy(TEMPLATE, folder), root=folder))
        except Exception as error:
            cause = "the logo is damaged. Choose it again" if "image" in str(error) else str(error)[:200]
            raise BasinlabError(f"the PDF could not be typeset: {cause}.") from error


def page_count(pdf: bytes) -> int:
    return max(map(int, re.findall(rb"/Type\s*/Pages[^>]*?/Count\s+(\d+)", pdf)), default=0)
