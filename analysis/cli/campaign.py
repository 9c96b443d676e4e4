"""basinlab campaign"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import chain
from pathlib import Path

from analysis.cli import common
from analysis.cli.project import show_results
from analysis.project.evaluation.running import analyse_project, with_files, workers_for
from analysis.project.loading import load_log
from analysis.project.model import Project, WaveSettings
from analysis.project.storage.file import SUFFIX, is_project, save_project
from analysis.report.records import PARTICULARS
from analysis.report.settings import DETAILS, PAPERS, ReportSettings, logo_from

COVER = ("title", "client", "number", "author", "date", "revision", "basin")


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    add = parser.add_argument
    add("--log", type=Path, action="append", metavar="FILE", help="the test log, if it is not among the files")
    add("--save", type=Path, metavar="PROJECT", help=f"also write a {SUFFIX} project")
    add("--at", type=float, action="append", metavar="AMPLITUDE", help="give damping here, in deg or m (repeatable)")
    add("--wave", metavar="CHANNEL", help="the wave elevation, if there are several probes")
    common.add_response_options(parser)
    add("--full-scale", action="store_true", help="give the tables and the report at full scale")
    common.add_jobs_option(parser)
    add = parser.add_argument_group("the report").add_argument
    for name in COVER:
        add(f"--{name}", default="", metavar="TEXT", help="on its cover")
    add("--logo", type=Path, metavar="PNG", help="on its cover")
    add("--paper", choices=PAPERS, default="a4")
    add("--detail", choices=DETAILS, default="standard", help="summary has no page for each run; full has every table")
    common.add_particulars(parser, "the model; a loading's own volume and GM come from the log", *PARTICULARS)
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options = common.import_options(arguments)
        project = Project(particulars=common.particulars(arguments), full_scale=arguments.full_scale)
        responses = tuple(arguments.channel or ())
        waves = WaveSettings(wave=arguments.wave, responses=responses, normalisation=arguments.normalisation)
        project = replace(project, waves=waves).with_confidence(arguments.confidence)
    if arguments.save and not is_project(arguments.save):
        parser.error(f'a project\'s name must end in {SUFFIX}, and "{arguments.save}" does not')
    if arguments.full_scale and project.scaling is None:
        parser.error("--full-scale needs --scale")
    logo = logo_from(arguments.logo) if arguments.logo else ""
    project = replace(project, report=ReportSettings(logo=logo, **common.given(arguments, *COVER, "paper", "detail")))
    logs = arguments.log or []
    # A report of an earlier try may lie in the folder.
    passed = {path.resolve() for path in (*logs, arguments.report) if path}
    paths = [path for path in common.files_named(arguments.files) if path.resolve() not in passed]
    with workers_for(len(paths), arguments.jobs) as pool:
        project, memo = with_files(project, paths, options, pool)
        project = project.all_opened(chain(*map(load_log, logs))).with_confidence(arguments.confidence)
        with common.usage_errors(parser):
            project = project.with_decay_settings({run.key for run in project.runs}, at=tuple(arguments.at or ()))
        results = analyse_project(project, memo, pool)
    if arguments.save:
        save_project(arguments.save, project)
        common.wrote(arguments.save)
    return show_results(results, arguments)
