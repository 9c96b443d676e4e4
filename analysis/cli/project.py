"""basinlab run"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from analysis.cli import common
from analysis.core.notes import for_command
from analysis.project.evaluation.results import Results
from analysis.project.evaluation.running import analyse_project, workers_for
from analysis.project.programme.matrix import matrix_table
from analysis.project.reporting import project_document
from analysis.project.storage.file import load_project
from analysis.report.benchmark.tables import scores_table, study_tables
from analysis.report.decay.conditions import conditions_table
from analysis.report.decay.overlay import differences_table
from analysis.report.ensemble.tables import channels_table
from analysis.report.export import write_report
from analysis.report.full_scale import table_at
from analysis.report.table import Table
from analysis.report.waves.figures import RaoPlots
from analysis.report.waves.tables import mean_tables, phase_tables, rao_tables


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a .basinlab file")
    parser.add_argument("--confidence", type=float, metavar="P", help="of every interval (default: as it was saved)")
    parser.add_argument("--report", type=common.report_path, metavar="OUT", help="also write a report: .pdf or .xlsx")
    common.add_jobs_option(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    project = load_project(arguments.project)
    if arguments.confidence is not None:
        with common.usage_errors(parser):
            project = project.with_confidence(arguments.confidence)
    with workers_for(len(project.runs), arguments.jobs) as pool:
        return show_results(analyse_project(project, pool=pool), arguments)


def show_results(results: Results, arguments: Namespace) -> int:
    """Prints them, writes any report, and gives the exit status."""
    project, options = results.project, vars(arguments)
    common.warn("", (for_command(warning, options) for warning in results.warnings))
    common.report_failures(replace(each, reason=for_command(each.reason, options)) for each in results.failures)
    if arguments.json:
        common.print_json(results.to_dict())
    else:
        common.print_tables(table_at(table, results.scaling) for table in _leading_tables(results) if table.rows)
        if assumed := results.programme.logged.assumptions:
            print("", *assumed, sep="\n")
    if arguments.report:
        common.warn("", write_report(arguments.report, project_document(results), project.paths))
        common.wrote(arguments.report)
    return int(results.is_incomplete)


def _leading_tables(results: Results) -> Iterator[Table]:
    yield matrix_table(results.programme, results.project.particulars, results.run_waves).compact()
    yield conditions_table([(condition.name, found) for condition, found in results.dampings])
    yield from filter(None, [differences_table(results.differences)])
    yield from (replace(channels_table(each.results), title=name) for name, each in results.ensembles.items())
    for name, series in results.raos.items():
        plots = RaoPlots([series], "omega", results.project.normaliser, results.project.waves.excluded)
        yield from rao_tables(plots, name)
        yield from phase_tables(plots, f"{name}: phase lead")
        yield from mean_tables(plots, f"{name}: mean over the square of the wave amplitude")
    if results.benchmark and results.benchmark.scored:
        yield scores_table(results.benchmark)
    if results.study:
        yield from filter(None, study_tables(results.study)[:1])
