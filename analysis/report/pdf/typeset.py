"""A document through Typst. All text goes in as data, and so is never markup."""

import base64
import json
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError
from analysis.core.wording import legal
from analysis.report.document import Block, Document, Figures, Notes, Sheet, Tell, telling
from analysis.report.pdf.drawing import LETTER, svg
from analysis.report.pdf.letters import breadth
from analysis.report.table import Column, Table

TEMPLATE = Path(__file__).with_name("report.typ")
WIDTHS = {"a4": 595.3 - 102, "letter": 612.0 - 102}  # points between the margins
HEIGHT = 150.0  # of a figure
MOST_ROWS = 250
SIZES = 6.0, 8.5  # of a table's type
PADDING, LONGEST_WORD = 7, 66


def _breakable(text: str) -> str:
    """A long name or a checksum may be broken anywhere, rather than run off the page."""
    return re.sub(rf"\S{{{LONGEST_WORD},}}", lambda word: "\u200b".join(word[0]), legal(text))


def _letters(column: Column, cells: list[str], is_text: bool) -> tuple[int, int, int]:
    """A column's width: the least, that with its cells on one line, and that with its heading on one too."""
    words = [*column.full_heading.split(), *(word for cell in cells for word in (cell.split() if is_text else [cell]))]
    least = min(max(map(breadth, words), default=1), LONGEST_WORD) + 1
    wanted = max(least, *map(breadth, cells), min(len(column.full_heading), 14)) + 1
    return least, wanted, max(wanted, len(column.full_heading) + 2)


def _fitted(least: Floats, wanted: Floats, ample: Floats, width: float) -> tuple[float, Floats]:
    """The size of the type and the columns' widths, in points. Text wraps, and the type shrinks only after that."""
    room = (width - PADDING * len(least)) / LETTER
    size = float(np.clip(room / np.minimum(wanted, least + 12).sum(), *SIZES))
    narrow, wide = (wanted, ample) if wanted.sum() < room / size else (least, wanted)
    letters = narrow + np.clip((room / size - narrow.sum()) / max((wide - narrow).sum(), 1), 0, 1) * (wide - narrow)
    size = min(size, room / letters.sum())
    return size, letters * LETTER * size + PADDING


def _table(table: Table, width: float) -> dict[str, Any]:
    table = table.first(MOST_ROWS, "The workbook has")
    columns = [[_breakable(column.text(cell)) for cell in table.cells(n)] for n, column in enumerate(table.columns)]
    is_text = [table.is_text(index) for index in range(len(columns))]
    least, wanted, ample = np.array([*map(_letters, table.columns, columns, is_text)], float).T
    size, widths = _fitted(least, wanted, ample, width)
    return {
        "kind": "table",
        "title": _breakable(table.title),
        "note": _breakable(table.note),
        "size": size,
        "widths": widths.tolist(),
        "left": is_text,
        "head": [_breakable(column.full_heading) for column in table.columns],
        "rows": list(zip(*columns, strict=True)),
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


def typeset(document: Document, tell: Tell | None = None) -> bytes:
    import typst

    settings = document.settings
    wanted = [each for each in document.sheets if each.role != "data" or settings.detail == "full"]
    sheets = [_sheet(each, WIDTHS[settings.paper]) for each in telling(wanted, tell)]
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


def length_of(document: Document, tell: Tell | None = None) -> int:
    """In pages."""
    return page_count(typeset(document, tell))
