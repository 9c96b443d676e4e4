"""basinlab inspect"""

from argparse import ArgumentParser, Namespace
from typing import Any

from analysis.cli import common
from analysis.core.record import Record
from analysis.report.records import channels_table


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options = common.import_options(arguments)
    project = common.open_files([arguments.file], options)
    records = [run.data.raw for run in project.runs]
    failures = [file.failure for file in project.unread]
    for record in records:
        common.warn(record.name, record.warnings)
    common.report_failures(failures)
    if arguments.json:
        common.print_json(_document(records) | {"failed": [failure.to_dict() for failure in failures]})
    else:
        for record in records:
            common.print_tables([channels_table(record)])
            print("", *record.assumptions, "", sep="\n")
    return 1 if failures else 0


def _document(records: list[Record]) -> dict[str, Any]:
    def told(field: str) -> list[str]:
        return [f"{r.name}: {line}" if records[1:] else line for r in records for line in getattr(r, field)]

    channels = [
        {
            "name": channel.name,
            "unit": channel.unit or None,
            "samples": len(channel.values),
            "sample_rate": channel.sample_rate,
            "mean": channel.mean,
            "duration": channel.duration,
            "missing": channel.missing,
            "source": record.name,
        }
        for record in records
        for channel in record.channels
    ]
    return {"channels": channels, "curves": [], "assumptions": told("assumptions"), "warnings": told("warnings")}
