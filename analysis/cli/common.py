"""What the subcommands share: options, opening files, and output."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from analysis.core.errors import BasinlabError, Failure
from analysis.project.model import Project
from analysis.project.tasks import load
from analysis.readers import ImportOptions
from analysis.readers.registry import expand
from analysis.report.document import Part
from analysis.report.export import export_report
from analysis.report.table import Table


def add_import_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("corrections to how a file is read")
    group.add_argument("--header-row", type=int, metavar="N", help="the row of names, from 1; 0 if there is none")
    group.add_argument("--time-column", type=int, metavar="N", help="the column of time, from 1; 0 if there is none")
    group.add_argument("--rate", type=float, metavar="HZ", help="sample rate, in place of the file's own time")
    group.add_argument("--sheet", metavar="NAME", help="one sheet of a workbook")


def import_options(arguments: Namespace) -> ImportOptions:
    return ImportOptions(
        header_row=arguments.header_row,
        time_column=arguments.time_column,
        sample_rate=arguments.rate,
        sheet=arguments.sheet,
    )


def add_analysis_options(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="records, or folders of them")
    parser.add_argument("--start", type=float, metavar="S", help="start of the window, on the file's clock")
    parser.add_argument("--end", type=float, metavar="S", help="end of the window, on the file's clock")
    parser.add_argument("--confidence", type=float, default=0.95, metavar="P", help="of every interval (default 0.95)")
    parser.add_argument("--report", type=_workbook_path, metavar="OUT.xlsx", help="also write an Excel report")


def _workbook_path(text: str) -> Path:
    if Path(text).suffix.lower() != ".xlsx":
        raise ArgumentTypeError(f'a report\'s name must end in .xlsx, and "{text}" does not')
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


def open_files(names: Sequence[str], options: ImportOptions) -> Project:
    project = Project()
    for path in expand(names):
        for item in load(path, options):
            project = project.opened(item)
    return project


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_tables(tables: Iterable[Table | None]) -> None:
    print("\n\n".join(table.as_text() for table in tables if table))


def warn(source: str, warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {source}: {warning}", file=sys.stderr)


def report_failures(failures: Iterable[Failure]) -> None:
    for failure in failures:
        print(f"error: {failure.reason}", file=sys.stderr)


def save_report(path: Path, part: Part, project: Project) -> None:
    export_report(path, [part], project.particulars, project.paths)
    print(f"Wrote {path}", file=sys.stderr)
