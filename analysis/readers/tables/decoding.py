"""Bytes to text."""

import codecs
import re

from analysis.core.errors import InputError

_MARKS = (  # UTF-32 first: its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096


def decode(data: bytes) -> tuple[str, str]:
    """The text with plain line ends, and the name of its encoding."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
        name = (encoding or "utf-8").upper().removesuffix("-SIG")
    except UnicodeDecodeError:
        text = data.decode(encoding or "cp1252", errors="replace")
        name = f"{encoding.upper()} with damaged characters" if encoding else "Windows-1252 (it is not UTF-8)"
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    control = _CONTROL.findall(text, 0, _SAMPLE)
    if len(control) > 0.01 * min(len(text), _SAMPLE) or (data and not text):
        first = _CONTROL.search(text)
        raise InputError(
            "this is a binary file, not delimited text or a workbook. Export it as CSV or Excel.",
            place=f"byte {first.start() + 1 if first else 1}",
        )
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    return text, name


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.02 * len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
