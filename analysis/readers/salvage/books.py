"""A zipped workbook (.xlsx, .xlsm, .xlsb, .ods) that was cut short, rebuilt from the rows that are whole."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from xml.parsers import expat

from analysis.core.errors import InputError
from analysis.core.wording import listing
from analysis.readers.salvage.archive import Members, archive_of, members_of

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SHEET = re.compile(r"xl/worksheets/sheet(\d*)\.(?:xml|bin)")
_SHARED_TEXT = re.compile(rb'(<(?:\w+:)?c [^>]*?)\bt="s"([^>/]*)>.*?</(?:\w+:)?c>', re.S)
_NO_ROWS = {"xml": b"<worksheet><sheetData/></worksheet>", "bin": b"\x94\x01\x10" + bytes(16) + b"\x91\x01\0\x92\x01\0"}
_ROW, _END_OF_ROWS = 0, 0x92  # records of .xlsb
_BLANKS = {7: b"\x01\x08", 18: b"\x0c\x04"}  # for each kind of cell of shared text, the head of an empty one


@dataclass(frozen=True)
class Rebuilt:
    """A workbook that can be opened, and what it lacks."""

    data: bytes
    lost_rows: bool
    lost_text: bool = False
    lost_formats: bool = False
    lost_names: bool = False

    def warnings(self, empty_sheets: list[str]) -> tuple[str, ...]:
        told = [
            "The file is cut short. The rows that are whole were read; copy it again to have the rest."
            if self.lost_rows
            else "The file is cut short after its last sheet, so all its rows were read."
        ]
        if self.lost_rows and empty_sheets:
            told.append(f"Nothing is left in the sheet{'s' * (len(empty_sheets) > 1)} {listing(empty_sheets)}.")
        if self.lost_text:
            told.append(
                "Its text was lost, so check what each column is and set its unit. RAOs have to be mapped by hand."
            )
        if self.lost_formats:
            told.append("Its number formats were lost: a date or a clock time is now a number of days.")
        if self.lost_names:
            told.append("The names of its sheets were lost, so they are numbered.")
        return tuple(told)


def rebuild(data: bytes) -> Rebuilt:
    members = members_of(data)
    if "content.xml" in members.contents:
        content = _whole_rows(members.contents["content.xml"], "table-row")
        kind = b"application/vnd.oasis.opendocument.spreadsheet"
        parts = {"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": b"<manifest/>"}
        return Rebuilt(archive_of(parts), lost_rows=not members.whole("content.xml"))
    sheets = sorted(filter(_SHEET.fullmatch, members.contents), key=lambda name: (len(name), name))
    if not sheets:
        raise InputError("it cannot be opened as a workbook: it is cut short before its first sheet, or is none.")
    return _excel(members, sheets)


def _excel(members: Members, sheets: list[str]) -> Rebuilt:
    form = sheets[0][-3:]
    parts = {name: content for name, content in members.contents.items() if members.whole(name)}
    if members.cut in sheets:
        content = members.contents[members.cut]
        parts[members.cut] = (_whole_rows(content, "row") if form == "xml" else _whole_records(content)) or _NO_ROWS[
            form
        ]
    lost_text = False
    if f"xl/sharedStrings.{form}" not in parts:  # a part of the text would let a heading span the wrong columns
        for name in sheets:
            numbers = _without_text(parts[name], form)
            lost_text, parts[name] = lost_text or numbers != parts[name], numbers
    links = f"xl/_rels/workbook.{form}.rels"
    if lost_names := f"xl/workbook.{form}" not in parts or links not in parts:
        parts[f"xl/workbook.{form}"] = _numbered(len(sheets), form)
        parts[links] = _links("worksheet", [name.removeprefix("xl/") for name in sheets])
    listed = [f"xl/{target}" for target in re.findall(r'(worksheets/[^"]+)"', parts[links].decode())]
    lost_rows = lost_names or not all(map(members.whole, listed))
    parts = dict.fromkeys(listed, _NO_ROWS[form]) | parts
    parts.setdefault("_rels/.rels", _links("officeDocument", [f"xl/workbook.{form}"]))
    return Rebuilt(archive_of(parts), lost_rows, lost_text, f"xl/styles.{form}" not in parts, lost_names)


def _links(kind: str, targets: list[str]) -> bytes:
    links = (f'<Relationship Id="r{n}" Type="{_OFFICE}/{kind}" Target="{each}"/>' for n, each in enumerate(targets))
    return f"<Relationships>{''.join(links)}</Relationships>".encode()


def _numbered(sheets: int, form: str) -> bytes:
    """A workbook's list of its sheets."""
    if form == "xml":
        listed = "".join(f'<sheet name="Sheet {n + 1}" sheetId="{n + 1}" r:id="r{n}"/>' for n in range(sheets))
        return f'<workbook xmlns:r="{_OFFICE}"><sheets>{listed}</sheets></workbook>'.encode()
    records = b""
    for n in range(sheets):
        texts = (struct.pack("<I", len(text)) + text.encode("utf-16-le") for text in (f"r{n}", f"Sheet {n + 1}"))
        entry = struct.pack("<II", 0, n + 1) + b"".join(texts)
        records += b"\x9c\x01" + bytes([len(entry)]) + entry
    return records + b"\x90\x01\0\x84\x01\0"  # the ends of the list and of the book


def _whole_rows(xml: bytes, row: str) -> bytes:
    """XML up to the end of its last whole `row` element, and closed there. Empty if there is none."""
    parser = expat.ParserCreate()
    inside: list[str] = []
    last: tuple[int, list[str]] | None = None

    def closed(name: str) -> None:
        nonlocal last
        inside.pop()
        if name.rpartition(":")[2] == row and xml.startswith(f"</{name}>".encode(), parser.CurrentByteIndex):
            last = parser.CurrentByteIndex, [*inside, name]

    parser.StartElementHandler, parser.EndElementHandler = lambda name, _: inside.append(name), closed
    parser.Parse(xml, False)
    return xml[: last[0]] + "".join(f"</{name}>" for name in reversed(last[1])).encode() if last else b""


def _without_text(sheet: bytes, form: str) -> bytes:
    """Cells of text only point into a table of the workbook's."""
    if form == "xml":
        return _SHARED_TEXT.sub(rb"\1\2/>", sheet)
    return b"".join(
        _BLANKS[kind] + sheet[start + 2 : end - 4] if kind in _BLANKS else sheet[start:end]
        for kind, start, end in _records(sheet)
    )


def _whole_records(sheet: bytes) -> bytes:
    """A row of an .xlsb sheet is whole once the next one has begun."""
    ends = [start for kind, start, _ in _records(sheet) if kind in (_ROW, _END_OF_ROWS)]
    return sheet[: ends[-1]] + b"\x92\x01\0" if ends else b""


def _records(data: bytes) -> Iterator[tuple[int, int, int]]:
    """The kind, start and end of each whole record. Kind and length are written seven bits to a byte."""
    head, at = re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])"), 0
    while match := head.match(data, at):
        kind, length = (sum((byte & 0x7F) << 7 * n for n, byte in enumerate(field)) for field in match.groups())
        if (end := match.end() + length) > len(data):
            return
        yield kind, at, end
        at = end
