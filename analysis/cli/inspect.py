"""basinlab inspect"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from analysis.cli import common
from analysis.core.record import Record
from analysis.project.loading import load, load_raos
from analysis.rao.common_ground import common_ground, curve_dict
from analysis.rao.long_waves import long_wave_warning
from analysis.readers.raos.sheets.mapping import load_mapping
from analysis.report.benchmark.tables import curves_table
from analysis.report.document import Input
from analysis.report.records import channels_table


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--mapping", type=Path, metavar="FILE", help="of an RAO sheet, saved from the window")
    common.add_import_options(parser)
    common.add_solver_options(parser)
    common.add_particulars(parser, "particulars, to convert RAOs", "length", "beam", "depth", "density")


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options, particulars = common.import_options(arguments), common.particulars(arguments)
        mappings = [load_mapping(arguments.mapping)] if arguments.mapping else []
    project = common.open_files(
        [arguments.file], partial(load_raos, mappings=mappings) if mappings else partial(load, options=options)
    )
    records = [run.data.raw for run in project.runs]
    files: list[Input] = [*records, *project.tables]

    def told(field: str) -> list[str]:
        return [f"{file.name}: {line}" if files[1:] else line for file in files for line in getattr(file, field)]

    ground = common_ground(project.curves, particulars)
    curves = [curve_dict(curve, ground.dimensions) for curve in ground.curves]
    doubts = {(c.source, c.response): text for c in ground.curves if (text := long_wave_warning(c, ground.dimensions))}
    unstated = [f"{c.response} has no unit, so it is given as written." for c in ground.curves if c.kind and not c.unit]
    unconverted = [reason for _, reasons in curves for reason in reasons] if arguments.json else []
    warnings = list(dict.fromkeys([*told("warnings"), *ground.problems, *doubts.values(), *unstated, *unconverted]))
    assumptions = told("assumptions") + list(ground.assumptions if curves else ())
    failures = [file.failure for file in project.unread]
    common.warn("" if files[1:] else Path(arguments.file).name, warnings)
    common.report_failures(failures)
    if arguments.json:
        held = {
            "channels": _channels(records),
            "curves": [document for document, _ in curves],
            "scores": len(project.scores),
        }
        common.print_json(
            held | {"assumptions": assumptions, "warnings": warnings, "failed": [f.to_dict() for f in failures]}
        )
    elif files:
        common.print_tables(
            [*map(channels_table, records), *(curves_table(r.file.curves, r.file.name) for r in project.raos)]
        )
        print(*(f"{file.name}: {len(file.scores)} scores" for file in project.score_files), "", *assumptions, sep="\n")
    return 1 if failures else 0


def _channels(records: list[Record]) -> list[dict[str, Any]]:
    return [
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
