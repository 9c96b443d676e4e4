"""LabVIEW measurement files."""

import math

import numpy as np

from analysis.core.arrays import Floats, Ints, Mask
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers.options import ImportOptions
from analysis.readers.records.arrays import Array, to_record
from analysis.readers.salvage.text import NEIGHBOURS, judge_last, notes_on
from analysis.readers.tables.cells import number
from analysis.readers.tables.decoding import decode

Row = tuple[int, list[str]]
Keys = dict[str, list[str]]  # the lines of a header, by their first cell


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    """Later segments carry on the first one's channels."""
    text = decode(data, options.encoding).text
    separator = "," if "Separator,Comma" in text[:2000] else "\t"
    headers: dict[int, Keys] = {}  # by the number of rows before each
    names: list[str] = []
    rows: list[Row] = []
    special = False
    for line_number, line in enumerate(text.split("\n"), 1):
        cells = [cell.strip() for cell in line.split(separator)]
        special = "***Start_Special" in line or (special and "***End_Special" not in line)
        if special or not line.strip(separator + " "):
            continue
        if cells[0] == "X_Value":
            if names and cells != names:
                raise InputError(
                    "this segment has other channels than the first. Save each on its own.", place=f"line {line_number}"
                )
            names = cells
        elif names and (not cells[0] or cells[0][0] in "0123456789-+.,"):
            rows.append((line_number, cells))
        else:
            headers.setdefault(len(rows), {})[cells[0]] = cells  # a segment's Time comes after the file's
    if not rows:
        raise InputError("this LabVIEW file has no samples under a line X_Value.")
    warnings: list[str] = []
    if rows[-1][0] == line_number:  # it has no line end
        verdict = judge_last([cells for _, cells in rows[-NEIGHBOURS:]])
        if rows[1:] and verdict in ("cut", "doubtful"):  # LabVIEW's numbers are all of one form
            warnings += notes_on("cut", rows.pop()[0])[1]
    if any("freq" in cell.lower() for cell in headers[0].get("X_Dimension", [])):
        raise InputError("this LabVIEW file holds a spectrum (X_Dimension is Frequency), and no time record.")
    return [to_record(_arrays(names, rows, headers, warnings), name, options, "LabVIEW text", warnings)]


def _arrays(names: list[str], rows: list[Row], headers: dict[int, Keys], warnings: list[str]) -> list[Array]:
    def field(key: str, column: int, segment: int = 0) -> str:
        cells = headers[segment].get(key, [])
        # With a time column for each channel, the header may stand over either of the two.
        return next(
            (
                cells[c]
                for c in (column, column - 1)
                if 0 < c < len(cells) and cells[c] and (c == column or names[c] == "X_Value")
            ),
            "",
        )

    def stated(key: str, column: int, segment: int = 0) -> float:
        return float(np.nan_to_num(number(field(key, column, segment), decimal) or 0.0))

    decimal, arrays, group = "," if field("Decimal_Separator", 1) == "," else ".", [], ""
    channels = [column for column, title in enumerate(names) if title not in ("", "Comment", "X_Value")]
    block = max((stated("Samples", column) for column in channels), default=0)
    begins = {column: stated("Time", column) for column in channels}
    for column, title in enumerate(names):
        if not title or title == "Comment":
            continue
        parsed = [number(cells[column] if column < len(cells) else "", decimal) for _, cells in rows]
        if None in parsed:
            warnings.append(f"Text in line {rows[parsed.index(None)][0]}, column {column + 1}, is taken as missing.")
        values = np.array(parsed, dtype=float)
        filled = np.isfinite(values)
        if title == "X_Value":
            group, shared_step = f"x{column}" if filled.sum() > 1 else "", stated("Delta_X", column + 1)
            arrays += [Array("time", values, "s", group)] if group else []
        elif filled.sum() > 1:
            unit, late = field("Y_Unit_Label", column), begins[column] - min(begins.values())
            clocks = {
                first: (stated("X0", column, first) + late * (late < 3600), step)
                for first in headers
                if (step := stated("Delta_X", column, first)) > 0 and first < len(rows)
            }
            # A shared X column is that of the first channel only.
            if 0 not in clocks or (group and shared_step in (0, clocks[0][1])):
                arrays.append(Array(title, values, unit, group))
            elif len(clocks) == 1:
                if 0 < (own := stated("Samples", column)) < block:  # a slower channel is padded in each block
                    values = values[filled | (np.arange(len(values)) % block < own)]
                arrays.append(
                    Array(title, values[: np.flatnonzero(np.isfinite(values))[-1] + 1], unit, clock=clocks[0])
                )
            else:
                time, kept = _joined(clocks, filled, warnings)
                arrays += [Array("time", time, "s", title), Array(title, values[kept], unit, title)]
    return arrays


def _joined(clocks: dict[int, tuple[float, float]], filled: Mask, warnings: list[str]) -> tuple[Floats, Ints]:
    """The times (s) and rows of a channel, from each segment's first row, start and step."""
    times: list[Floats] = []
    rows, end = [], -math.inf
    for (first, (start, step)), stop in zip(clocks.items(), [*list(clocks)[1:], len(filled)], strict=True):
        if not (samples := np.flatnonzero(filled[first:stop])).size:  # a slower channel leaves rows empty
            continue
        if times and not start > end:
            start = end + step
            warnings.append("Its segments are joined end to end, since X0 does not say when each began.")
        times.append(start + step * np.arange(samples[-1] + 1))
        rows.append(first + np.arange(samples[-1] + 1))
        end = times[-1][-1]
    return np.concatenate(times), np.concatenate(rows)
