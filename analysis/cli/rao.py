"""basinlab rao"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial

from analysis.cli import common
from analysis.core.errors import Failure
from analysis.project.loading import load_records
from analysis.project.programme.stated import sign_of_speed, stated_facts
from analysis.rao.convert import Dimensions
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import KINDS, PROBES, RaoSettings, RunSettings, WaveSeries
from analysis.readers.paths import expand
from analysis.report.excel.template import write_template
from analysis.report.export import refuse_inputs
from analysis.report.waves.chapter import waves_part
from analysis.report.waves.tables import points_table


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    common.add_window_options(parser)
    add = parser.add_argument
    add("--wave", metavar="CHANNEL", help="the wave elevation")
    add(
        "--wave-record",
        action="append",
        metavar="FILE",
        help="that wave without the model (repeatable, one for each frequency)",
    )
    add("--channel", action="append", metavar="NAME", help="a response (repeatable; default: the motions)")
    add("--kind", choices=KINDS, default="auto", help="of the waves")
    add("--heading", type=float, metavar="DEG", help="180 is head seas")
    add("--speed", type=float, metavar="M_S", help="of the model, to allow for the frequency of encounter")
    add(
        "--probe",
        choices=PROBES,
        default="auto",
        help="whether the wave records' probe stood still or moved with the model",
    )
    add("--period", type=float, metavar="S", help="the wave's nominal period (default: from each run's name or titles)")
    add(
        "--probe-x",
        type=float,
        metavar="M",
        help="the probe's place forward of the model, to refer phases to the model",
    )
    add("--probe-y", type=float, default=0.0, metavar="M", help="and to port of it")
    add(
        "--export",
        type=common.workbook_path,
        metavar="OUT.xlsx",
        help="write the points to the template, for basinlab benchmark",
    )
    common.add_particulars(parser, "the tank", "depth")
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options, depth = common.import_options(arguments), common.particulars(arguments).depth
        named = common.given(
            arguments,
            "wave",
            "kind",
            "start",
            "end",
            "heading",
            "speed",
            "confidence",
            "probe",
            "period",
            "probe_x",
            "probe_y",
        )
        settings = RaoSettings(channels=tuple(arguments.channel or ()), **named)
    project = common.open_files(
        [*arguments.files, *(arguments.wave_record or ())], partial(load_records, options=options)
    )
    without_model = {str(path.resolve()) for path in expand(arguments.wave_record or ())}
    records = [run.data.raw for run in project.runs]
    waves = [record for record in records if record.path in without_model]
    runs = [record for record in records if record not in waves and (waves or not without_model)]
    if waves and not runs and not project.unread:
        parser.error("every file is a --wave-record; give a run with the model too")
    if settings.period is None:
        stated = tuple(RunSettings(run.name, period=stated_facts(run)[0].period) for run in records)
        settings = replace(settings, runs=stated)
    found = raos_from_runs(runs, waves, settings, depth)
    failures = [file.failure for file in project.unread] + [Failure.of(error.source, error) for error in found.problems]
    warnings = [*found.warnings, *(f"{record.name}: {text}" for record in records for text in record.warnings)]
    if settings.speed is None:
        warnings += [
            f"{run.name} is taken as having no speed, but {sign}. Give the speed (--speed)."
            for run in runs
            if (sign := sign_of_speed(run))
        ]
    common.warn("", warnings)
    common.report_failures(failures)
    if arguments.json:
        notes = {
            "assumptions": found.assumptions,
            "warnings": warnings,
            "failed": [failure.to_dict() for failure in failures],
        }
        common.print_json({"points": [point.to_dict() for point in found.points], "windows": found.windows, **notes})
    elif found.points:
        common.print_tables([points_table([point for point in found.points if point.is_scored])])
        print("", *found.assumptions, sep="\n")
    if arguments.export and found.points:
        refuse_inputs(arguments.export, project.paths)
        write_template(arguments.export, found.curves(settings, ""), any(record.simulated for record in records))
        common.wrote(arguments.export)
    if arguments.report:
        series = WaveSeries("RAOs", settings, found, tuple(records))
        unread = [file.failure for file in project.unread]
        part = waves_part([series], "omega", Dimensions(depth=depth), (), unread)
        common.save_report(arguments.report, [part], project)
    return int(bool(failures or not found.points))
