"""Bytes to text."""

import codecs
import re
from dataclasses import dataclass

from analysis.core.errors import InputError

_MARKS = (  # UTF-32 first: its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
CODE_PAGES = {
    "cp1252": "Windows-1252 (Western)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp932": "Windows-932 (Japanese)",
    "cp949": "Windows-949 (Korean)",
    "gb18030": "GB 18030 (simplified Chinese)",
    "cp950": "Windows-950 (traditional Chinese)",
}
TIME_WORDS = "čas|idő|время|час|χρόνος|时间|時間|時刻|시간"
# A header is a few words, which is little for the library to go on. So the commonest page is favoured, and so is one
# that spells the word that nearly every record has. One that mixes alphabets in a word loses as much.
WESTERN_ODDS, TIME_ODDS = 1.3, 3.0
CLOSE = 1.5  # a lead below this leaves the page in doubt
_MIXED = re.compile(r"[a-z][Α-я]|[Α-я][a-z]{2}")  # a word that is half Latin
_UNIT_SIGNS = "°ºµ²³±·×‰\xa0"  # a file with only these beyond ASCII has no foreign words to judge by
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 4096


@dataclass(frozen=True)
class Decoded:
    """`text` has plain line ends. `doubt` is a warning if another code page is nearly as likely."""

    text: str
    codec: str
    name: str
    doubt: str = ""


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """In the `encoding`, if one is given and the file marks none."""
    codec, doubt = marked_encoding(data) or (encoding and codecs.lookup(encoding).name) or "", ""
    try:
        text, damage = data.decode(codec or "utf-8"), ""
    except UnicodeDecodeError:
        if not codec:
            _refuse_binary(data[:_SAMPLE].decode("latin-1"))
            codec, doubt = ("utf-8", "") if _is_mostly_utf8(data) else _code_page(data)
        text = data.decode(codec, errors="replace")
        damage = " with damaged characters" * ("\ufffd" in text)
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    _refuse_binary(text[:_SAMPLE] or "\0" * bool(data))
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    codec = codec or "utf-8"
    return Decoded(text, codec, CODE_PAGES.get(codec, codec.upper().removesuffix("-SIG")) + damage, doubt)


def _is_mostly_utf8(data: bytes) -> bool:
    """A code page's characters seldom happen to be valid UTF-8, so a stray byte among many that are is damage."""
    foreign = re.findall(r"[^\0-\x7f]", data.decode("utf-8", "replace"))
    return foreign.count("\ufffd") <= 0.2 * len(foreign)


def _refuse_binary(sample: str) -> None:
    control = list(_CONTROL.finditer(sample.rstrip("\x00\x1a") or sample))
    if len(control) > 0.01 * len(sample):
        raise InputError(
            "this is a binary file, not delimited text or a workbook. Export it as CSV or Excel.",
            place=f"byte {control[0].start() + 1}",
        )


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) and min(even, odd) < 0.02 * len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _closes_its_brackets(text: str) -> bool:
    return text.count("[") == text.count("]")


def _code_page(data: bytes) -> tuple[str, str]:
    """The likeliest, and any doubt. Only lines with such characters are judged: numbers say nothing."""
    import chardet  # slow to import

    sample = b"\n".join([line for line in data.split(b"\n") if not line.isascii()][:200])[:20_000] + b"\n"
    western = sample.decode("cp1252", "replace")
    if all(character.isascii() or character in _UNIT_SIGNS for character in western):
        return "cp1252", ""
    odds = {"cp1252": 1e-9}
    for guess in chardet.detect_all(sample, ignore_threshold=True, include_encodings=[*CODE_PAGES, "big5"]):
        codec = codecs.lookup(guess["encoding"] or "cp1252").name.replace("big5", "cp950")
        if codec in CODE_PAGES:
            text = sample.decode(codec, "replace")
            if _closes_its_brackets(western) and not _closes_its_brackets(text):
                continue  # a page of two-byte characters has swallowed the bracket of a unit such as [°]
            names_time = bool(re.search(TIME_WORDS, text, re.I)) - bool(_MIXED.search(text))
            odds[codec] = guess["confidence"] * WESTERN_ODDS ** (codec == "cp1252") * TIME_ODDS**names_time
    best, *others = sorted(odds, key=lambda codec: -odds[codec])
    words = sample.decode(best, "replace")
    for rival in (codec for codec in others if CLOSE * odds[codec] > odds[best]):
        theirs = set(re.findall(r"[^\s,;]+", sample.decode(rival, "replace")))
        if word := next((each for each in re.findall(r"[^\s,;]+", words) if each not in theirs), None):
            return best, (
                f'The file does not state its code page, so names such as "{word[:20]}" may be garbled. Numbers are '
                "not. If they are, set the encoding (--encoding)."
            )
    return best, ""
