"""Delimited text."""

import csv
import io
import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.units import is_unit
from analysis.readers import limits
from analysis.readers.salvage.text import NEIGHBOURS, judge_last, notes_on
from analysis.readers.tables import turned
from analysis.readers.tables.cells import Cell, Typed, any_number, as_text, decimal_mark, is_value, number
from analysis.readers.tables.decoding import Decoded
from analysis.readers.tables.grid import Grid, made_finite, spread

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_COMMENT = re.compile(r"\s*(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\?)|%|//|!)+")
_BLOCK_COMMENT = re.compile(r"^[ \t]*/\*.*?\*/", re.S | re.M)
_WORDS = re.compile(r"\"[^\"]*\"|'[^']*'|(?:\[[^\]]*\]|\([^)]*\)|\S)+")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^,(\[{]*[)\]}])")
_SNIFFED_CELLS = 2 * limits.CHANNELS  # a line with more is a whole channel, and the rest would say the same, slowly
_OPEN_CELL = re.compile(r'(?:^|[,;\t])"[^",;\t][^"]*$')
_CLOSED_CELL = re.compile(r'[^"]*[^",;\t]"(?:[,;\t]|$)')
_MOST_CELL_LINES = 6  # a remark is a few lines long; a quote that stays open for longer is a slip
_LONGEST_TYPED_FILE = 500_000  # characters; less than the head of a large file, whose lines must stay as they are
_FOOTER_LINES = 50


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        if '"' in line:
            return [word.strip('"') for word in _WORDS.findall(line)]
        # Parentheses are OpenFOAM's vectors. No-break spaces group digits, so they do not split.
        return _with_their_units(re.findall(r"\([\d.,]+\)|[^ \t()]+", line))
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def _with_their_units(words: list[str]) -> list[str]:
    """A row typed as `0.04 s 1.2 deg` has two cells."""
    if not any(word[0].isalpha() or word[0] == "°" for word in words):
        return words
    cells: list[str] = []
    for word in words:
        if number(word) is not None or number(word, ",") is not None:
            cells.append(word)
        elif cells and " " not in cells[-1] and is_unit(word):
            cells[-1] += f" {word}"
        else:
            return words
    return cells


def _words_with_units(line: str) -> list[str]:
    """Split at spaces, keeping `Roll [deg]` together."""
    names: list[str] = []
    for word in _WORDS.findall(line):
        bracketed = word[0] == "[" or (word[0] == "(" and is_unit(word[1:-1]))
        if bracketed and names and names[-1][-1] not in "])":
            names[-1] += f" {word}"
        else:
            names.append(word.strip("\"'"))
    return names


def _vector_names(line: str) -> list[list[str]]:
    """OpenFOAM's headers: components in parentheses, or one name for each vector, as in `forces(pressure viscous)`."""
    first, *rest = _WORDS.findall(line) or [""]
    vectors = []
    for word in rest:
        outer, _, inner = word.partition("(")
        vectors += [f"{outer}_{part}".strip("_") for part in re.findall(r"[\w.]+", inner)] if inner else [word]
    return [[first, *vectors], [first, *(f"{name}_{axis}" for name in vectors for axis in "xyz")]]


def _fitness(lines: Sequence[str], separator: str) -> tuple[float, int]:
    """How well a separator turns lines into a table of numbers: the numbers it gives, less the text."""
    rows = [split(line, separator) for line in lines]
    if all(len(row) == 1 for row in rows) and separator != ";":
        return 0.0, 0
    mark, _ = decimal_mark(cell for row in rows for cell in row)
    values = [[any_number(cell, mark) for cell in row] for row in rows]
    numeric = [row for row in values if sum(map(is_value, row)) >= min(2, len(row))]
    if not numeric:
        return 0.0, 0
    width, agreeing = Counter(map(len, numeric)).most_common(1)[0]
    cells = [value for row in numeric for value in row]
    purity = 1 - cells.count(None) / len(cells)
    return (agreeing * purity if width > 1 else 0.0), agreeing


def _equally_wide(lines: Sequence[str], separator: str) -> int:
    """The most lines that it splits into the same number of cells."""
    widths = Counter(len(split(line, separator)) for line in lines if separator in line)
    return max(widths.values(), default=0)


_BARE = re.compile(r"[-+\d.eE,;\t ]+", re.A)
_COMMAS_AND_POINTS = re.compile(r"-?\d+(?:\.\d+)?(?:,-?\d+\.\d+(?:[eE][-+]?\d+)?){2,}", re.A)


def _separator(lines: Sequence[str]) -> str:
    if len(lines) > 20 and all(map(_COMMAS_AND_POINTS.fullmatch, lines[1:])):  # the commonest, and beyond doubt
        return ","
    scores = {separator: _fitness(lines, separator) for separator in _SEPARATORS}
    best = max(score for score, _ in scores.values())
    alike, of_words = max((_equally_wide(lines, separator), separator) for separator in "|,;\t")
    if alike > 0.5 * len(lines) and all(rows < 0.5 * alike for _, rows in scores.values()):  # as a test log
        return of_words
    if (
        max(rows for score, rows in scores.values() if score == best) < 0.2 * scores[";"][1] or not best
    ):  # one column of numbers under a few lines of other things
        return ";"
    # Among near equals, the first: spaces would split a tabbed file too, but lose its empty cells.
    return next(separator for separator, (score, _) in scores.items() if score >= 0.9 * best)


def _without_breaks_in_cells(text: str) -> str:
    """Join the lines of a row that has a line break in a quoted cell. Blank lines keep the later lines' numbers."""
    lines = text.split("\n")
    for first, line in enumerate(lines):
        if line.count('"') % 2 == 0 or not _OPEN_CELL.search(line):
            continue
        for last in range(first + 1, min(first + _MOST_CELL_LINES, len(lines))):
            if '"' not in lines[last]:
                continue
            if _CLOSED_CELL.match(lines[last]):
                lines[first : last + 1] = [" ".join(lines[first : last + 1]), *[""] * (last - first)]
            break
    return "\n".join(lines)


def _opening_cells(line: str) -> str:
    """Shorten a very long line to its first cells, whatever parts them."""
    for separator in _SEPARATORS:
        if line.count(separator) > _SNIFFED_CELLS:
            return separator.join(line.split(separator)[:_SNIFFED_CELLS])
    return line


class TextGrid(Grid):
    row_word = "line"

    def __init__(self, decoded: Decoded) -> None:
        text, self.codec = decoded.text, decoded.codec
        if not text or text.isspace():
            raise InputError("the file is empty.", place="line 1")
        if "/*" in text:
            text = _BLOCK_COMMENT.sub(lambda block: "#" + block[0].strip()[2:-2].replace("\n", "\n#"), text)
        if '"' in text and len(text) < _LONGEST_TYPED_FILE:
            text = _without_breaks_in_cells(text)
        self.lines: Sequence[str] = text.split("\n")
        limits.check(max(map(len, self.lines)), limits.LINE_CHARACTERS, "characters in one line")
        widest = max(max(map(line.count, ",;\t")) for line in spread(self.lines, 20))
        if widest > 2 * limits.CHANNELS and len(self.lines) > turned.MOST_ROWS:  # else its rows may be the channels
            limits.check(widest // 2, limits.CHANNELS, "or more columns")
        sample = [
            _opening_cells(line)
            for line in spread(self.lines, 200 if widest < 8 else 80 if widest < 100 else 20)
            if line.strip() and not _COMMENT.match(line)
        ]
        self.separator = _separator(sample)
        cells = [cell for line in sample for cell in split(line, self.separator)]
        self.decimal, doubtful = decimal_mark(cells)
        mark = "comma" if self.decimal == "," else "point"
        self.assumptions = (f"Text in {decoded.name}, split at {_SEPARATORS[self.separator]}, with a decimal {mark}.",)
        self.warnings = (decoded.doubt,) * bool(decoded.doubt)
        if doubtful:
            self.warnings += (f'"{doubtful}" was read with a decimal comma. If it means thousands, remove the commas.',)
        if self._ends_cut_short():
            self.lines = [*self.lines[:-1], ""]

    def _ends_cut_short(self) -> bool:
        """Whether the last line is to be left out. That, or a doubt, is told."""
        count = len(self.lines)
        if not self.lines[count - 1]:
            return False
        verdict = judge_last([split(self.lines[row], self.separator) for row in range(count)[-NEIGHBOURS:]])
        assumptions, warnings = notes_on(verdict, count)
        self.assumptions, self.warnings = self.assumptions + assumptions, self.warnings + warnings
        return verdict == "cut"

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, row: int) -> list[Cell]:
        line = self.lines[row]
        return [line] if _COMMENT.match(line) else list(split(line, self.separator))

    def numbers(self, row: int) -> list[float | None]:
        if self.decimal == "." and self.separator != " " and _BARE.fullmatch(line := self.lines[row]):
            with suppress(ValueError):
                if math.isfinite(sum(values := list(map(float, line.split(self.separator))))):
                    return values  # type: ignore[return-value]
        return super().numbers(row)

    def text(self, row: int) -> str:
        return self.lines[row]

    def line(self, row: int) -> str:
        # A comma between digits may be a title's decimal or thousands mark.
        return as_text(re.sub(r"[;\t\"]|(?<!\d),|,(?!\d)", " ", self.lines[row]))

    def is_remark(self, row: int) -> bool:
        return bool(_COMMENT.match(self.lines[row])) or super().is_remark(row)

    def headings(self, row: int) -> list[list[str]]:
        line = self.lines[row]
        if comment := _COMMENT.match(line):
            line = line[comment.end() :]
        ways = [split(line, separator) for separator in "\t;,|" if separator in line and separator != self.separator]
        ways += [
            _words_with_units(line),
            re.split(r"\s{2,}|\t", line.strip()),
            re.split(r"(?<=[\])])\s+", line.strip()),
        ]
        ways += _vector_names(line)
        if self.separator != " ":
            ways[:0] = self._split_as_the_series(line)
        else:
            ways.sort(key=lambda way: way != _words_with_units(line))
        return [[as_text(name) for name in way] for way in ways]

    def _split_as_the_series(self, line: str) -> list[list[str]]:
        """Split a header at the series' separator: plainly, and then as one that was typed by hand.

        Tabs may be doubled to align the names, and a comma may stand inside the braces of `A_{0,r}`.
        """
        cells = split(line, self.separator)
        ways = [cells]
        if self.separator == "\t":
            ways.append([cell for cell in cells if cell.strip()])
        elif self.separator == "," and '"' not in line:
            ways.append(_COMMA_OUTSIDE_BRACKETS.split(line))
        return ways

    def place(self, row: int, column: int) -> str:
        return f"line {row + 1}, column {column + 1}"

    def bulk(self, first: int, width: int) -> tuple[Floats, Floats] | None:
        import pandas as pd  # slow to import, and short files do without it

        if not self._is_plain(first, width):  # pandas would take TRUE for 1
            return None
        lines = self.lines[first : self._plain_end(first, width)]
        body = "\n".join(lines)
        # pandas pads a short row, ends a cell at a NUL and lets a quote run over lines, all without a word.
        if '"' in body or "\x00" in body:
            return None
        if self.separator != " " and body.count(self.separator) != (width - 1) * sum(map(bool, lines)):
            return None
        try:
            frame = pd.read_csv(io.BytesIO(body.encode(errors="replace")), **self._dialect())
        except ValueError:
            return None
        values: Floats = frame.to_numpy(copy=True)
        return (values, made_finite(values)) if values.shape == (len(lines), width) else None

    def _dialect(self) -> dict[str, Any]:
        spaces = self.separator == " "
        fixed = {"header": None, "dtype": np.float64, "skip_blank_lines": False}
        return fixed | {"sep": r"\s+" if spaces else self.separator, "decimal": self.decimal, "na_filter": not spaces}

    def _plain_end(self, first: int, width: int) -> int:
        """The line after the last one of numbers."""
        stop = len(self.lines)
        while stop > max(first, len(self.lines) - _FOOTER_LINES) and not self._is_plain(stop - 1, width):
            stop -= 1
        return stop

    def _is_plain(self, row: int, width: int) -> bool:
        values = self.numbers(row)
        is_bare = not any(value is None or isinstance(value, Typed) for value in values)
        return len(values) == width and is_bare and any(map(is_value, values))
