"""basinlab rao"""

import statistics
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from analysis.cli import common
from analysis.core.carriage import speed_channel, steady_speed
from analysis.core.errors import Failure
from analysis.core.record import Record
from analysis.decay.damping.repeats import have_other_speeds
from analysis.project.loading import load_records
from analysis.project.programme.stated import sign_of_speed, stated_facts
from analysis.rao.convert import Dimensions
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.normalising import PER_AMPLITUDE, Normaliser
from analysis.rao.measured.runs import KINDS, PROBES, Gathered, RaoSettings, RunSettings, WaveSeries
from analysis.readers.paths import expand
from analysis.report.excel.template import write_template
from analysis.report.export import refuse_inputs
from analysis.report.waves.chapter import waves_part
from analysis.report.waves.tables import means_table, points_table

SETTINGS = ("wave", "kind", "start", "end", "heading", "speed", "confidence", "probe", "period", "probe_x", "probe_y")


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    common.add_window_options(parser)
    add = parser.add_argument
    add("--wave", metavar="CHANNEL", help="the wave elevation")
    add(
        "--wave-record",
        action="append",
        metavar="FILE",
        help="that wave without the model (repeatable)",
    )
    add("--calm-record", action="append", metavar="FILE", help="a run without waves at that speed (repeatable)")
    common.add_response_options(parser)
    add("--kind", choices=KINDS, default="auto", help="of the waves")
    add("--heading", type=float, metavar="DEG", help="180 is head seas")
    add("--speed", type=float, metavar="M_S", help="of the model (default: from its speed channel)")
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
    common.add_particulars(parser, "the tank and the model", "depth", "length", "beam", "density")
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    """Analyse the runs as one series, print its points, and return the exit status."""
    with common.usage_errors(parser):
        options, model = common.import_options(arguments), common.particulars(arguments)
        settings = RaoSettings(channels=tuple(arguments.channel or ()), **common.given(arguments, *SETTINGS))
    files = [*arguments.files, *(arguments.wave_record or ()), *(arguments.calm_record or ())]
    project = common.open_files(files, partial(load_records, options=options))
    records = [run.data.raw for run in project.runs]
    runs, calibrations, calm_runs = _sorted_by_use(records, arguments)
    if calibrations and not runs and not project.unread:
        parser.error("every file is a --wave-record; give a run with the model too")

    settings, doubts = _with_what_the_runs_say(settings, runs, records)
    raos = raos_from_runs(runs, calibrations, settings, model.depth, calm_runs)
    normaliser = Normaliser(arguments.normalisation, Dimensions(model.length, model.beam, model.depth, model.density))
    unread = [file.failure for file in project.unread]
    failures = unread + [Failure.of(error.source, error) for error in raos.problems]
    warnings = [*raos.warnings, *_warnings_from_reading(records), *doubts]
    obstacle = normaliser.obstacle(raos.points)
    if obstacle:
        warnings.append(obstacle)
    common.warn("", warnings)
    common.report_failures(failures)

    if arguments.json:
        _print_json(raos, normaliser, warnings, failures)
    elif raos.points:
        _print_tables(raos, normaliser)
    if arguments.export and raos.points:
        refuse_inputs(arguments.export, project.paths)
        write_template(arguments.export, raos.curves(settings, ""), any(record.simulated for record in records))
        common.wrote(arguments.export)
    if arguments.report:
        series = WaveSeries("RAOs", settings, raos, tuple(records))
        common.save_report(arguments.report, [waves_part([series], "omega", normaliser, (), unread)], project)
    return int(bool(failures or not raos.points))


def _sorted_by_use(records: Sequence[Record], arguments: Namespace) -> tuple[list[Record], list[Record], list[Record]]:
    """Return the runs in waves, the calibrations and the calm runs."""
    calibrations = _read_from(arguments.wave_record or (), records)
    calm_runs = _read_from(arguments.calm_record or (), records)
    if arguments.wave_record and not calibrations:  # the runs must not quietly take their own probes instead
        return [], [], calm_runs
    runs = [record for record in records if record not in (*calibrations, *calm_runs)]
    return runs, calibrations, calm_runs


def _warnings_from_reading(records: Sequence[Record]) -> list[str]:
    return [f"{record.name}: {warning}" for record in records for warning in record.warnings]


def _print_json(raos: Gathered, normaliser: Normaliser, warnings: list[str], failures: Sequence[Failure]) -> None:
    points = [normaliser.to_dict(point) for point in raos.points]
    failed = [failure.to_dict() for failure in failures]
    common.print_json(raos.to_dict() | {"points": points, "warnings": warnings, "failed": failed})


def _print_tables(raos: Gathered, normaliser: Normaliser) -> None:
    """Print the points, the means that stand clear of zero, and the assumptions."""
    scored = [point for point in raos.points if point.is_scored]
    if normaliser.choice == PER_AMPLITUDE:
        tables = [points_table(scored)]
    else:
        tables = [points_table(scored, normaliser=normaliser)]
    means = means_table([point for point in scored if point.has_clear_mean])
    if means.rows:
        tables.append(means)
    common.print_tables(tables)
    print("", *raos.assumptions, sep="\n")


def _read_from(names: Sequence[str], records: Sequence[Record]) -> list[Record]:
    """Return the records that came from these files or folders."""
    paths = {str(path.resolve()) for path in expand(names)}
    return [record for record in records if record.path in paths]


def _with_what_the_runs_say(
    settings: RaoSettings, runs: Sequence[Record], records: Sequence[Record]
) -> tuple[RaoSettings, list[str]]:
    """Fill in the nominal waves, the speed and the heading that the user has left out. Return any warnings too."""
    stated = {record: stated_facts(record)[0] for record in records}
    nominal = tuple(
        RunSettings(record.name, period=None if settings.period else facts.period, height=facts.height)
        for record, facts in stated.items()
    )
    settings = replace(settings, runs=nominal)
    headings = {stated[run].heading for run in runs}
    if settings.heading is None and len(headings) == 1:
        settings = replace(settings, heading=headings.pop())
    if settings.speed is not None:
        return settings, []

    speeds = [steady_speed(channel) if (channel := speed_channel(run)) else None for run in runs]
    known = [speed for speed in speeds if speed]
    if known and len(known) == len(runs) and not have_other_speeds(min(known), max(known)):
        return replace(settings, speed=round(statistics.median(known), 3)).with_likely_heading()
    signs = {run.name: sign_of_speed(run) for run in runs}
    return settings, [
        f"{name} is taken as having no speed, but {sign}. Give the speed (--speed)."
        for name, sign in signs.items()
        if sign
    ]
