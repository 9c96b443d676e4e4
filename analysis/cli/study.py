"""basinlab study"""

from argparse import ArgumentParser, Namespace
from functools import partial

from analysis.benchmark.study import study
from analysis.cli import common
from analysis.core.errors import BasinlabError, Failure
from analysis.core.estimate import check_confidence
from analysis.project.loading import load_scores
from analysis.readers.raos.scores import column_name
from analysis.report.benchmark.chapter import study_part
from analysis.report.benchmark.tables import study_tables


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    parser.add_argument(
        "--metric", type=column_name, metavar="NAME", help="the column of scores (default: rmse, or the first)"
    )


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        check_confidence(arguments.confidence)
    project = common.open_files(arguments.files, partial(load_scores, metric=arguments.metric))
    failures, outcome = [file.failure for file in project.unread], None
    if project.score_files:
        try:
            outcome = study(project.scores, arguments.metric, arguments.confidence)
        except BasinlabError as error:
            failures.append(Failure.of(project.score_files[0].name, error))
    warnings = [f"{file.name}: {text}" for file in project.score_files for text in file.warnings]
    warnings += outcome.warnings if outcome else ()
    common.warn("", warnings)
    common.report_failures(failures)
    if arguments.json:
        document = outcome.to_dict() if outcome else {"summary": [], "correlations": []}
        common.print_json(document | {"warnings": warnings, "failed": [failure.to_dict() for failure in failures]})
    elif outcome:
        common.print_tables(study_tables(outcome))
    if arguments.report:
        common.save_report(arguments.report, [study_part(outcome, project.score_files)] if outcome else [], project)
    return int(bool(failures))
