"""basinlab run"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from analysis.cli import common
from analysis.project.reporting import analyse_project, project_parts
from analysis.project.storage.file import load_project
from analysis.report.export import export_report
from analysis.report.table import Table


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a .basinlab file")
    parser.add_argument("--confidence", type=float, metavar="P", help="of every interval (default: as it was saved)")
    parser.add_argument("--report", type=common.workbook_path, metavar="OUT.xlsx", help="also write an Excel report")


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    project = load_project(arguments.project)
    if arguments.confidence is not None:
        with common.usage_errors(parser):
            project = project.with_confidence(arguments.confidence)
    results = analyse_project(project)
    parts = project_parts(project, results)
    common.warn("", results.warnings)
    common.report_failures(results.failures)
    if arguments.json:
        common.print_json(results.to_dict())
    else:
        summaries = (part.sheets[0] for part in parts if part.sheets)
        common.print_tables(
            next((each for each in sheet.blocks if isinstance(each, Table)), None) for sheet in summaries
        )
    if arguments.report:
        export_report(arguments.report, parts, project.particulars, project.paths)
        common.wrote(arguments.report)
    return int(results.is_incomplete)
