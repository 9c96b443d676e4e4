"""Putting a report together, and saving it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from analysis.core.errors import BasinlabError
from analysis.core.files import write_atomically
from analysis.core.froude import Scaling
from analysis.core.particulars import Particulars
from analysis.hull.shape import HullFile
from analysis.report.document import Document, Input, Notes, Part, Sheet, Tell, Text, finished
from analysis.report.pdf.letters import font_warnings
from analysis.report.pdf.typeset import typeset
from analysis.report.programme import front
from analysis.report.programme.provenance import provenance_sheet
from analysis.report.settings import ReportSettings
from analysis.report.table import Table

SUMMARY_ROWS, SUMMARY_NOTES = 26, 5  # in all, which keeps it to a page


def _shares(lengths: Sequence[int], room: int) -> list[int]:
    """Rows for each table. What a short one leaves goes to the longer ones."""
    shares = [0] * len(lengths)
    for done, index in enumerate(sorted(range(len(lengths)), key=lengths.__getitem__)):
        shares[index] = min(lengths[index], max(room // (len(lengths) - done), 2))
        room -= shares[index]
    return shares


def _summary(parts: Sequence[Part], remark: str) -> Sheet:
    findings = [table for part in parts for table in part.findings if table.rows]
    shares = _shares([len(table.rows) for table in findings], SUMMARY_ROWS)
    tables = (table.first(share, "Its chapter has") for table, share in zip(findings, shares, strict=True))
    cautions = Notes("Points to note", tuple(text for part in parts for text in part.cautions), SUMMARY_NOTES)
    return Sheet("Summary", "Summary of the findings", (Text(remark), *tables, cautions), "summary")


def _standing(files: Sequence[Input], particulars: Particulars, scaling: Scaling | None) -> str:
    flags = [file.simulated for file in files if not isinstance(file, HullFile)]
    simulated = "" if not any(flags) else "SIMULATED DATA" if all(flags) else "INCLUDES SIMULATED DATA"
    scale = "Model scale" * bool(particulars.scale)
    if scaling:
        scale = f"Full scale, from 1:{scaling.scale:g}; numbers in notes are at model scale"
    return "  ·  ".join(filter(None, (simulated, scale)))


def assemble(
    parts: Sequence[Part],
    particulars: Particulars,
    settings: ReportSettings | None = None,
    scaling: Scaling | None = None,
    loadings: Table | None = None,
    programme: Sequence[Sheet] = (),
    runs: Sequence[Sheet] = (),
    files: Sequence[tuple[Input, str]] = (),
) -> Document:
    """`programme` is the test matrix, and `runs` the pages of the appendix.

    Raises BasinlabError if nothing has results.
    """
    settings, parts = settings or ReportSettings(), [part for part in parts if part.sheets]
    if not parts and not programme:
        raise BasinlabError("there is no result to report.")
    own = [sheet for part in parts for sheet in part.sheets]
    inputs = [*files, *(each for part in parts for each in part.inputs)]
    runs = [] if settings.detail == "summary" else [*runs, *(sheet for sheet in own if sheet.role == "run")]
    sheets = [
        _summary(parts, settings.remark("summary")),
        front.model_sheet(particulars, loadings),
        *programme,
        *(sheet for sheet in own if sheet.role in ("chapter", "section")),
        front.methods_sheet([text for part in parts for text in part.method]),
        *runs,
        provenance_sheet(inputs, particulars),
        *(sheet for sheet in own if sheet.role == "data"),
    ]
    title = settings.title or (own[0].title if len(parts) == 1 else "Seakeeping model tests")
    settings = replace(settings, title=title, date=settings.date or date.today().isoformat())
    return Document(settings, _standing([file for file, _ in inputs], particulars, scaling), finished(sheets, scaling))


def write_report(path: Path, document: Document, inputs: Iterable[str] = (), tell: Tell | None = None) -> list[str]:
    """A PDF if its name says so, else a workbook; whole or not at all. It may not replace any of the `inputs`.

    Gives warnings.
    """
    refuse_inputs(path, inputs)
    if path.suffix.lower() == ".pdf":
        write_atomically(path, lambda stream: stream.write(typeset(document, tell)))
        return font_warnings(document)
    from analysis.report.excel.workbook import build_workbook  # openpyxl is slow to import

    write_atomically(path, lambda stream: build_workbook(document, tell).save(stream))
    return []


def export_report(path: Path, parts: Sequence[Part], particulars: Particulars, inputs: Iterable[str] = ()) -> list[str]:
    if not any(part.sheets for part in parts):
        raise BasinlabError(f"{path}: not written, because there is no result to report.")
    return write_report(path, assemble(parts, particulars), inputs)


def refuse_inputs(path: Path, inputs: Iterable[str]) -> None:
    if path.resolve() in {Path(name).resolve() for name in inputs}:
        raise BasinlabError(f"{path}: that is one of the records. Choose another name.")
