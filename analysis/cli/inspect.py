"""basinlab inspect"""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from analysis.cli import common
from analysis.core.record import Record
from analysis.core.wording import count
from analysis.hull.shape import Hull
from analysis.hull.upright import upright
from analysis.project.loading import load, load_raos
from analysis.project.model import Project
from analysis.rao.common_ground import Ground, common_ground, curve_dict
from analysis.rao.long_waves import long_wave_warning
from analysis.readers.logbook import Logbook
from analysis.readers.raos.sheets.mapping import load_mapping
from analysis.report.benchmark.tables import curves_table
from analysis.report.document import Input
from analysis.report.records import channels_table
from analysis.report.table import Column, Table


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--mapping", type=Path, metavar="FILE", help="of an RAO sheet, saved from the window")
    common.add_import_options(parser)
    common.add_solver_options(parser)
    common.add_particulars(parser, "particulars, to convert RAOs", "length", "beam", "depth", "density")


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options = common.import_options(arguments)
        particulars = common.particulars(arguments)
        reader = partial(load, options=options)
        if arguments.mapping:
            reader = partial(load_raos, mappings=[load_mapping(arguments.mapping)])
    project = common.open_files([arguments.file], reader)
    records = [run.data.raw for run in project.runs]
    hulls = [upright(variant.hull) for variant in project.variants]
    files: list[Input | Hull] = [*records, *project.tables, *hulls]
    has_several = len(files) + len(project.logs) > 1

    def notes(field: str) -> list[str]:
        if has_several:
            return [f"{file.name}: {line}" for file in files for line in getattr(file, field)]
        return [line for file in files for line in getattr(file, field)]

    ground = common_ground(project.curves, particulars)
    curves = [curve_dict(curve, ground.dimensions) for curve in ground.curves]
    warnings = [*notes("warnings"), *_curve_warnings(ground)]
    if arguments.json:
        warnings += [reason for _, unconverted in curves for reason in unconverted]
    warnings = list(dict.fromkeys(warnings))
    assumptions = [*notes("assumptions"), *map(_log_note, project.logs)]
    if curves:
        assumptions += ground.assumptions
    failures = [file.failure for file in project.unread]
    common.warn("" if has_several else Path(arguments.file).name, warnings)
    common.report_failures(failures)
    if arguments.json:
        common.print_json(
            {
                "channels": _channels(records),
                "curves": [document for document, _ in curves],
                "scores": len(project.scores),
                "logs": [_log_dict(book) for book in project.logs],
                "hulls": [_hull_dict(hull) for hull in hulls],
                "assumptions": assumptions,
                "warnings": warnings,
                "failed": [failure.to_dict() for failure in failures],
            }
        )
    elif files or project.logs:
        _print_contents(project, hulls)
        print("", *assumptions, sep="\n")
    return 1 if failures else 0


def _curve_warnings(ground: Ground) -> list[str]:
    """Warn of a doubtful long-wave limit once for each source and response, and of each response with no unit."""
    doubts = {}
    unstated = []
    for curve in ground.curves:
        doubt = long_wave_warning(curve, ground.dimensions)
        if doubt:
            doubts[curve.source, curve.response] = doubt
        if curve.kind and not curve.unit:
            unstated.append(f"{curve.response} has no unit, so it is given as written.")
    return [*ground.problems, *doubts.values(), *unstated]


def _print_contents(project: Project, hulls: list[Hull]) -> None:
    tables = [
        *(channels_table(run.data.raw) for run in project.runs),
        *(curves_table(raos.file.curves, raos.file.name) for raos in project.raos),
        *map(_log_table, project.logs),
        *map(_hull_table, hulls),
    ]
    common.print_tables(tables)
    for file in project.score_files:
        print(f"{file.name}: {len(file.scores)} scores")


def _log_note(book: Logbook) -> str:
    return (
        f"{book.name} was taken as a test log, because row {book.header_row + 1} heads a list of runs. "
        "If it is a time record, say which column is time (--time-column)."
    )


def _log_dict(book: Logbook) -> dict[str, Any]:
    """Describe a log. `rows` counts those under its header that are not empty."""
    filled = [row for row in range(book.first_row, len(book.sheet.rows)) if book.sheet.line(row)]
    columns = [
        {"heading": heading, "holds": holds or None}
        for heading, holds in zip(book.headings, book.columns, strict=True)
        if heading
    ]
    return {"source": book.name, "rows": len(filled), "columns": columns}


def _log_table(book: Logbook) -> Table:
    log = _log_dict(book)
    rows = tuple((column["heading"], column["holds"] or "not used") for column in log["columns"])
    return Table(f"{book.name}: a test log of {count(log['rows'], 'row')}", (Column("Column"), Column("Holds")), rows)


def _hull_dict(hull: Hull) -> dict[str, Any]:
    """Describe an upright hull by its overall size in m. `draught` is the one that its file implies, if any."""
    return {
        "source": hull.name,
        "sections": len(hull.sections),
        "length": float(hull.x.max() - hull.x.min()),
        "beam": 2 * max(float(section.y.max()) for section in hull.sections),
        "height": hull.top,
        "draught": hull.draught,
    }


def _hull_table(hull: Hull) -> Table:
    size = _hull_dict(hull)
    columns = (
        Column("Sections"),
        Column("Length overall", "m"),
        Column("Beam", "m"),
        Column("Height above the keel", "m"),
        Column("Draught", "m"),
    )
    row = tuple(size[key] for key in ("sections", "length", "beam", "height", "draught"))
    return Table(f"{hull.name}: a hull", columns, (row,))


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
