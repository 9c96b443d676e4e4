"""LabVIEW measurement files."""

import numpy as np

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.readers.cells import number
from analysis.readers.decoding import decode
from analysis.readers.formats.arrays import Array, to_record
from analysis.readers.options import ImportOptions
from analysis.readers.salvage.text import NEIGHBOURS, cut_short, judge_last

Row = tuple[int, list[str]]


def read(data: bytes, name: str, options: ImportOptions) -> list[Record]:
    """Later segments carry on the first one's channels."""
    text = decode(data)[0]
    separator = "," if "Separator,Comma" in text[:2000] else "\t"
    keys: dict[str, list[str]] = {}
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
            keys.setdefault(cells[0], cells)
    if not rows:
        raise InputError("this LabVIEW file has no samples under a line X_Value.")
    warnings = []
    if rows[1:] and rows[-1][0] == line_number:  # it has no line end
        is_short = len(rows[-1][1]) < len(rows[-2][1])
        if is_short or judge_last([cells for _, cells in rows[-NEIGHBOURS:]]) in ("cut", "doubtful"):
            warnings.append(cut_short(rows.pop()[0]))
    return [to_record(_arrays(names, rows, keys, warnings), name, options, "LabVIEW text", warnings)]


def _arrays(names: list[str], rows: list[Row], keys: dict[str, list[str]], warnings: list[str]) -> list[Array]:
    def field(key: str, column: int) -> str:
        cells = keys.get(key, [])
        # With a time column for each channel, the header may stand over either of the two.
        return next(
            (
                cells[c]
                for c in (column, column - 1)
                if 0 < c < len(cells) and cells[c] and (c == column or names[c] == "X_Value")
            ),
            "",
        )

    decimal, arrays, group = "," if field("Decimal_Separator", 1) == "," else ".", [], ""
    for column, title in enumerate(names):
        if not title or title == "Comment":
            continue
        parsed = [number(cells[column] if column < len(cells) else "", decimal) for _, cells in rows]
        if None in parsed:
            warnings.append(f"Text in line {rows[parsed.index(None)][0]}, column {column + 1}, is taken as missing.")
        values = np.array(parsed, dtype=float)
        known = np.flatnonzero(np.isfinite(values))
        if title == "X_Value":
            group = f"x{column}" if known.size > 1 else ""
            arrays += [Array("time", values, "s", group)] if group else []
        elif known.size > 1:
            start, step = (number(field(key, column), decimal) or 0.0 for key in ("X0", "Delta_X"))
            clock = None if group else (0.0 if np.isnan(start) else start, step)
            arrays.append(
                Array(title, values if group else values[: known[-1] + 1], field("Y_Unit_Label", column), group, clock)
            )
    return arrays
