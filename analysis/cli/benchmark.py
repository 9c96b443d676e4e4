"""basinlab benchmark"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from analysis.benchmark.compare import benchmark
from analysis.benchmark.settings import NORMALISATIONS, BenchmarkSettings
from analysis.benchmark.study import study_benchmark
from analysis.cli import common
from analysis.core.conventions import ABSCISSAE
from analysis.project.evaluation.results import Results
from analysis.project.loading import load_raos
from analysis.project.reporting import benchmark_parts
from analysis.readers.raos.sheets.mapping import load_mapping
from analysis.report.benchmark import tables


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    add = parser.add_argument
    add("--reference", metavar="SOURCE", help="the experiment, by its name or its file (default: all that is measured)")
    add(
        "--mapping", type=Path, action="append", metavar="FILE", help="saved from the window; used on the files it fits"
    )
    add("--normalisation", choices=NORMALISATIONS, help="in which to score (default: the reference's own)")
    add("--abscissa", choices=ABSCISSAE, metavar="NAME", help="of the report's charts, such as period or lambda/L")
    add("--nearest-speed", action="store_true", help="compare at a code's nearest speed if it lacks the test's")
    add("--body", type=int, metavar="N", help="of a code that has several (default: the first)")
    add("--keep-points", action="store_true", help="do not move motions that are given at different points to one")
    add(
        "--calibration",
        type=float,
        default=0.0,
        metavar="FRACTION",
        help="the standard uncertainty common to all measured points, such as 0.02",
    )
    add("--in-encounter", action="store_true", help="fit the model errors in the frequency of encounter")
    add("--export", type=common.workbook_path, metavar="OUT.xlsx", help="write all curves to the template")
    common.add_solver_options(parser)
    names = ("length", "beam", "depth", "density", "scale", "draught", "gap", "spacing", "heave_period")
    common.add_particulars(parser, "particulars, where a conversion needs them", *names)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options, particulars = common.import_options(arguments), common.particulars(arguments)
        settings = BenchmarkSettings(
            **common.given(arguments, "reference", "normalisation", "abscissa", "nearest_speed", "confidence"),
            **common.given(arguments, "body", "keep_points", "calibration", "in_encounter"),
        )
        mappings = [load_mapping(path) for path in arguments.mapping or ()]
    project = common.open_files(arguments.files, partial(load_raos, mappings=mappings, options=options))
    project = replace(project, particulars=particulars, benchmark=settings)
    result = benchmark(project.curves, settings, particulars)
    failures = [file.failure for file in project.unread]
    read = [f"{file.name}: {text}" for file in project.tables for text in file.warnings]
    common.warn("", [*read, *result.warnings])
    common.report_failures(failures)
    if arguments.json:
        notes = {"warnings": [*read, *result.warnings], "failed": [failure.to_dict() for failure in failures]}
        common.print_json(result.to_dict() | notes)
    elif result.scored:
        common.print_tables([tables.scores_table(result), *tables.best_tables(result)])
        print("", *result.assumptions, sep="\n")
    if arguments.export:
        common.save_curves(arguments.export, project)
    if arguments.report:
        results = Results(
            project=project, benchmark=result, own_study=study_benchmark(result, None) if result.scored else None
        )
        common.save_report(arguments.report, benchmark_parts(results), project)
    return int(bool(failures or result.problems))
