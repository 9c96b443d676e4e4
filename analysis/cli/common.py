"""What the subcommands share: options, opening files, and output."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

from analysis.core import typed
from analysis.core.errors import BasinlabError, Failure
from analysis.core.notes import Note
from analysis.core.particulars import Particulars
from analysis.core.wording import listing
from analysis.project.evaluation.results import Results
from analysis.project.model import Item, Project
from analysis.project.reporting import export_curves
from analysis.project.workers import cores
from analysis.rao.measured.normalising import NORMALISATIONS, PER_AMPLITUDE
from analysis.readers import ImportOptions
from analysis.readers.paths import expand, passed_over
from analysis.report.document import Part
from analysis.report.export import export_report
from analysis.report.records import PARTICULARS
from analysis.report.table import Table

MOST_ALIKE = 6


def add_import_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("corrections to how a file is read")
    group.add_argument("--header-row", type=int, metavar="N", help="the row of names, from 1; 0 if there is none")
    group.add_argument("--time-column", type=int, metavar="N", help="the column of time, from 1; 0 if there is none")
    group.add_argument("--rate", type=float, metavar="HZ", help="sample rate, in place of the file's own time")
    group.add_argument("--encoding", metavar="NAME", help="of a text file whose names come out garbled, such as cp1250")
    group.add_argument("--sheet", metavar="NAME", help="one sheet of a workbook")


def add_solver_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("what a WAMIT file does not say")
    group.add_argument("--ulen", type=float, metavar="M", help="its characteristic length (default 1)")
    group.add_argument("--wamit-frequencies", action="store_true", help="its first column is in rad/s, not s")


def import_options(arguments: Namespace) -> ImportOptions:
    own: dict[str, Any] = vars(arguments) | {"sample_rate": vars(arguments).get("rate")}
    return ImportOptions(**{field.name: own[field.name] for field in fields(ImportOptions) if field.name in own})


def add_window_options(parser: ArgumentParser) -> None:
    parser.add_argument("--start", type=float, metavar="S", help="start of the window, on the file's clock")
    parser.add_argument("--end", type=float, metavar="S", help="end of the window, on the file's clock")


def add_analysis_options(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="files, or folders of them")
    parser.add_argument("--confidence", type=float, default=0.95, metavar="P", help="of every interval (default 0.95)")
    parser.add_argument("--report", type=report_path, metavar="OUT", help="also write a report: .pdf or .xlsx")


def add_response_options(parser: ArgumentParser) -> None:
    """Add the options that pick the responses in waves, and how they are shown."""
    add = parser.add_argument
    add("--channel", action="append", metavar="NAME", help="a response in waves (repeatable; default: all of them)")
    add(
        "--normalisation",
        choices=NORMALISATIONS,
        default=PER_AMPLITUDE,
        help="of the RAOs: per wave amplitude, rotations per wave slope, or all non-dimensional",
    )


def add_jobs_option(parser: ArgumentParser) -> None:
    parser.add_argument("--jobs", type=int, default=cores(), metavar="N", help="worker processes (default: one a core)")


def report_path(text: str) -> Path:
    if Path(text).suffix.lower() not in (".xlsx", ".pdf"):
        raise ArgumentTypeError(f'a report\'s name must end in .xlsx or .pdf, and "{text}" does not')
    return Path(text)


def workbook_path(text: str) -> Path:
    if Path(text).suffix.lower() != ".xlsx":
        raise ArgumentTypeError(f'a workbook\'s name must end in .xlsx, and "{text}" does not')
    return Path(text)


@contextmanager
def usage_errors(parser: ArgumentParser) -> Iterator[None]:
    """Settings that are refused inside this block are wrong usage."""
    try:
        yield
    except BasinlabError as error:
        parser.error(str(error))


def given(arguments: Namespace, *names: str) -> dict[str, Any]:
    """Options as the keywords of the settings that share their names."""
    return {name: getattr(arguments, name) for name in names}


def files_named(names: Sequence[str]) -> list[Path]:
    if others := [path.name for path in passed_over(names)]:
        warn("", [f"Passed over in the folder, for their names: {listing(others)}."])
    return expand(names)


def open_files(names: Sequence[str], reader: Callable[[Path], Iterable[Item]]) -> Project:
    return Project().all_opened(item for path in files_named(names) for item in reader(path))


def add_particulars(parser: ArgumentParser, title: str, *names: str) -> None:
    group = parser.add_argument_group(title)
    for name in names:
        column, default = PARTICULARS[name], getattr(Particulars, name)
        metavar = {"m³": "M3", "kg/m³": "KG_M3", "": "N"}.get(column.unit, column.unit.upper())
        explanation = column.tip + (f" (default {default:g})" if default else "")
        kind = typed.scale if name == "scale" else float
        group.add_argument(f"--{name.replace('_', '-')}", type=kind, default=default, metavar=metavar, help=explanation)


def particulars(arguments: Namespace) -> Particulars:
    return Particulars(**{name: value for name, value in vars(arguments).items() if name in PARTICULARS})


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_tables(tables: Iterable[Table | None]) -> None:
    print("\n\n".join(table.as_text() for table in tables if table))


def warn(source: str, warnings: Iterable[str]) -> None:
    """Of many alike, the first few. The JSON has them all."""
    alike: dict[str, list[str]] = {}
    for warning in warnings:
        alike.setdefault(Note.of(warning.rpartition(": ")[2] or warning).kind, []).append(warning)
    for own in alike.values():
        if len(own) > MOST_ALIKE + 1:
            own[MOST_ALIKE:] = [f"Likewise in {len(own) - MOST_ALIKE} more cases."]
        for warning in own:
            print(": ".join(filter(None, ("warning", source, warning))), file=sys.stderr)


def report_failures(failures: Iterable[Failure]) -> None:
    for failure in failures:
        print(f"error: {failure.reason}", file=sys.stderr)


def wrote(path: Path) -> None:
    print(f"Wrote {path}", file=sys.stderr)


def save_report(path: Path, parts: Sequence[Part], project: Project) -> None:
    warn("", export_report(path, parts, project.particulars, project.paths))
    wrote(path)


def save_curves(path: Path, project: Project) -> None:
    export_curves(path, Results(project=project))
    wrote(path)
