"""Where a table lies in its sheet, and what the text around it says."""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath

from analysis.core import units
from analysis.core.conventions import NORMALISATIONS
from analysis.core.curve import Point
from analysis.readers.raos.sheets import labels, signs
from analysis.readers.raos.sheets.labels import Tags
from analysis.readers.raos.sheets.mapping import TableMap
from analysis.readers.raos.sheets.recognise import table_end
from analysis.readers.raos.sheets.sheet import Sheet

_NAMED = re.compile(r"\W*(?:source|code|program|solver|method)\b[\s:=]+(.+)", re.I)
_LENGTH = r"mm|cm|m|ft|feet|in(?:ch|ches)?(?= *$| *[,;)\]])"
_SIZE = {
    name: re.compile(
        rf"(?<![\w/(])(?:{pattern})\s*(?:[\[(](?P<before>{_LENGTH})[\])])?[\s:=]+(?P<value>\d+(?:[.,]\d+)?)(?![.,]?\d)"
        rf"\s*[\[(]?(?P<after>(?:{_LENGTH})\b)?",
        re.I,
    )
    for name, pattern in (
        ("length", "lpp|lbp|(?<!wave )length|l(?= ?=)"),
        ("beam", "beam|breadth|b(?= ?=)"),
        ("depth", "water depth"),
    )
}
_COORDINATE = r"(?:[xyz]\s*=\s*)?([-+]?\d+(?:\.\d+)?)"
_POINT = re.compile(
    rf"(?:reference point|rao origin)[\s:=(]+{_COORDINATE}[\s,;]+{_COORDINATE}[\s,;]+{_COORDINATE}[\s)]*(mm|m|ft)?\b",
    re.I,
)


@dataclass(frozen=True)
class Context:
    """What the titles, the sheet's name and the file's name say. `name` is what they leave unexplained."""

    tags: Tags
    name: str
    sizes: dict[str, float]
    is_titled: bool  # the name is the table's own, not its sheet's
    point: Point | None


def context_of(sheet: Sheet, table: TableMap, file: str) -> Context:
    """The table's own titles count most, then the sheet's name, the titles at its top, and the file's name."""
    above, own, is_stacked = _titles(sheet, table)
    sheet_tags, name = labels.read_label(sheet.name, table.zero_is_head)
    tags = labels.read_label(PurePath(file).stem, table.zero_is_head)[0]
    for said in (*(_title(line, table)[0] for line in above), sheet_tags, *(_title(line, table)[0] for line in own)):
        tags = said.over(tags)
    for rest in (_title(line, table)[1] for line in own):
        if (
            0 < len(rest) < 30
            and not re.search(r"\d", rest)
            and (is_stacked or (labels.is_measured(rest) and " " not in rest))
        ):
            name = rest
    text = " ".join(map(signs.without_legend, above + own))
    found = {key: _metres(match) for key, pattern in _SIZE.items() if (match := pattern.search(text))}
    sizes = {key: size for key, size in found.items() if size > 0}
    return Context(tags, name, sizes, name != labels.read_label(sheet.name)[1], _point(text))


def _metres(size: re.Match[str]) -> float:
    return float(size["value"].replace(",", ".")) * (units.factor(size["after"] or size["before"] or "m", "m") or 1)


def _point(text: str) -> Point | None:
    if (match := _POINT.search(text)) is None:
        return None
    x, y, z = (float(each) * (units.factor(match[4] or "m", "m") or 1) for each in match.groups()[:3])
    return Point(x, y, z)


def _titles(sheet: Sheet, table: TableMap) -> tuple[list[str], list[str], bool]:
    """The lines above the sheet's first table, those just above this one, and whether it has other tables."""
    if table.transposed:
        top = next((index for index, column in enumerate(table.columns) if column.role != "ignore"), 0)
        bottom = max((index for index, column in enumerate(table.columns) if column.role != "ignore"), default=0)
    else:
        top, bottom = min(table.header_rows, default=table.first_row) - 1, _last_row(sheet, table)
    is_data = [sum(isinstance(cell, float) for cell in row) > sum(cell != "" for cell in row) / 2 for row in sheet.rows]
    ends = [row + 1 for row in range(1, min(top, len(is_data))) if is_data[row] and is_data[row - 1]]
    start, opening = max(ends, default=0), min(ends, default=4) - 4
    above, own = ([sheet.line(row) for row in rows] for rows in (range(opening), range(start, min(top, len(is_data)))))
    return above, own, bool(ends) or sum(is_data[bottom + 1 :]) > 1


def _title(line: str, table: TableMap) -> tuple[Tags, str]:
    """A title names a source only outright, and a unit only if that is a normalisation or a response's."""
    tags, rest = labels.read_label(signs.without_legend(line), table.zero_is_head)
    named = _NAMED.fullmatch(line)
    unit = tags.unit if tags.response or tags.unit in NORMALISATIONS else ""
    return replace(tags, source=named[1].strip() if named else "", unit=unit), rest


def _last_row(sheet: Sheet, table: TableMap) -> int:
    """From 0, in the direction in which the table runs."""
    sheet = sheet.transposed if table.transposed else sheet
    if table.last_row is not None:
        return min(table.last_row, len(sheet.rows)) - 1
    abscissae = [index for index, column in enumerate(table.columns[: sheet.width]) if column.role == "abscissa"]
    return table_end(sheet, table.first_row - 1, abscissae)


def table_rows(sheet: Sheet, table: TableMap) -> range:
    return range(table.first_row - 1, _last_row(sheet, table) + 1)
