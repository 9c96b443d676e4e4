"""Saving a report."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from analysis.core.errors import BasinlabError
from analysis.core.files import write_atomically
from analysis.core.particulars import Particulars
from analysis.report.document import Part
from analysis.report.records import provenance_sheet


def export_report(path: Path, parts: Sequence[Part], particulars: Particulars, inputs: Iterable[str] = ()) -> None:
    """Write the workbook whole or not at all. It may not replace any of the files in `inputs`."""
    from analysis.report.excel.workbook import build_workbook  # openpyxl is slow to import

    parts = [part for part in parts if part.sheets]
    if not parts:
        raise BasinlabError(f"{path}: not written, because there is no result to report.")
    first, *summaries = (part.sheets[0] for part in parts)
    sheets = [
        replace(first, name="Summary"),
        *summaries,
        *(sheet for part in parts for sheet in part.sheets[1:]),
        provenance_sheet([each for part in parts for each in part.inputs], particulars),
    ]
    refuse_inputs(path, inputs)
    write_atomically(path, build_workbook(sheets).save)


def refuse_inputs(path: Path, inputs: Iterable[str]) -> None:
    if path.resolve() in {Path(name).resolve() for name in inputs}:
        raise BasinlabError(f"{path}: that is one of the records. Choose another name.")
