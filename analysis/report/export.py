"""Saving a report."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from analysis.core.errors import BasinlabError
from analysis.core.files import write_atomically
from analysis.report.document import Sheet


def export_report(path: Path, sheets: Sequence[Sheet], inputs: Iterable[str] = ()) -> None:
    """Write the workbook whole or not at all. It may not replace any of the files in `inputs`."""
    from analysis.report.workbook import build_workbook  # openpyxl is slow to import

    if not sheets:
        raise BasinlabError(f"{path}: not written, because there is no result to report.")
    if path.resolve() in {Path(name).resolve() for name in inputs}:
        raise BasinlabError(f"{path}: that is one of the records. Choose another name for the report.")
    write_atomically(path, build_workbook(sheets).save)
