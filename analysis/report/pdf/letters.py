"""Scripts other than the report's own: how wide they set, and whether the computer has a font for them."""

import json
import re
import unicodedata
from collections.abc import Iterator

from analysis.report.document import Document, Text
from analysis.report.table import Table

# PDF/A forbids the box that stands for a missing letter, so Typst then says which it is.
_TRIAL = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#json(bytes(sys.inputs.letters))"


def breadth(text: str) -> int:
    """In Latin letters. A Chinese, Japanese or Korean one counts as two."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


def _texts(document: Document) -> Iterator[str]:
    yield from (document.settings.title, document.settings.basin, *(text for _, text in document.particulars))
    for sheet in document.sheets:
        yield sheet.title
        for block in sheet.blocks:
            if isinstance(block, Text):
                yield block.text
            elif isinstance(block, Table):
                yield from (cell for row in block.rows for cell in row if isinstance(cell, str))


def font_warnings(document: Document) -> list[str]:
    import typst

    letters = {each for text in _texts(document) if not text.isascii() for each in text if each.isalpha()}
    if foreign := " ".join(sorted(each for each in letters if each > "\u052f")):  # beyond Cyrillic
        try:
            typst.compile(_TRIAL, sys_inputs={"letters": json.dumps(foreign)}, pdf_standards="a-2b")
        except typst.TypstError as error:
            if named := re.search(r'"(.+?)"', str(error)):
                return [f"No font on this computer has “{named[1]}”, so the PDF shows boxes for it and its like."]
    return []
