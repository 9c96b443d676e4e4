"""basinlab ensemble"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from analysis.cli import common
from analysis.core.conditioning import Conditioning, check_window
from analysis.core.errors import Failure
from analysis.core.froude import Scaling
from analysis.core.record import Record
from analysis.core.wording import percent
from analysis.ensemble import EnsembleResult
from analysis.ensemble.prepare import Member, channel_names
from analysis.ensemble.settings import METHODS, EnsembleSettings
from analysis.project.evaluation.tasks import channel_statistics, prepared
from analysis.project.loading import load_records
from analysis.project.model import Project
from analysis.project.programme.edits import trimmed
from analysis.readers.paths import expand
from analysis.report.ensemble import tables
from analysis.report.ensemble.chapter import Ensemble, ensemble_part
from analysis.report.ensemble.extremes import extremes_table, parts_table, sea_table
from analysis.report.full_scale import table_at

FIRST, SECOND = "Ensemble", "Reference"


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    common.add_window_options(parser)
    add = parser.add_argument
    add("--channel", action="append", metavar="NAME", help="without its unit (repeatable; default: all)")
    add("--method", choices=METHODS, default="auto", help="of the intervals (default auto)")
    add("--cut-off", type=float, metavar="S", help="the longest lag that auto counts (default: from the data)")
    add("--trim", action="store_true", help="cut evident transients from the ends of each run")
    add("--despike", action="store_true", help="leave out spikes, and drop-outs written as zero")
    add("--low-pass", type=float, metavar="HZ", help="filter out hum and vibration above this, without lag")
    add("--precision", type=float, default=0.05, metavar="P", help="plan for this half-width of the std (default 0.05)")
    add("--unit", help="of the channels that have none")
    add("--compare", action="append", metavar="FILE", help="a record or folder of a second ensemble (repeatable)")
    add(
        "--exposure",
        type=float,
        metavar="S",
        help="of the most probable maximum, on the records' clock (default: 3 h at full scale, or their duration)",
    )
    add("--hs", type=float, metavar="M", help="the target sea's significant height, at model scale")
    add("--tp", type=float, metavar="S", help="its peak period")
    add("--gamma", type=float, default=3.3, metavar="G", help="its peakedness (default 3.3; 1 is Pierson-Moskowitz)")
    add("--split", type=float, metavar="RAD_S", help="between slow and wave-frequency motion (default: half the peak)")
    common.add_particulars(parser, "for full-scale values", "scale", "density", "ship_density")
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options = common.import_options(arguments)
        check_window(arguments.start, arguments.end)
        settings = EnsembleSettings(
            **common.given(
                arguments,
                "method",
                "cut_off",
                "confidence",
                "precision",
                "unit",
                "exposure",
                "scale",
                "hs",
                "tp",
                "gamma",
                "split",
            )
        )
        particulars = common.particulars(arguments)
        steps = Conditioning(despike=arguments.despike, low_pass=arguments.low_pass)
    project = common.open_files([*arguments.files, *(arguments.compare or ())], partial(load_records, options=options))
    second = {str(path.resolve()) for path in expand(arguments.compare or ())}
    runs = (
        replace(
            run.conditioned(steps),
            start=arguments.start,
            end=arguments.end,
            condition=SECOND if run.data.raw.path in second else FIRST,
        )
        for run in project.runs
    )
    project = replace(project, runs=tuple(runs), ensemble=settings, particulars=particulars)
    scaling = Scaling.of(particulars)
    records = {run.key: prepared(run.data, (), ()) for run in project.runs}
    ensembles = _analyse(project, records, arguments.channel)
    if arguments.trim:
        project = trimmed(project, [result for each in ensembles.values() for result in each.results])
        ensembles = _analyse(project, records, arguments.channel)

    results = {name: list(each.results) for name, each in ensembles.items()}
    failures = [file.failure for file in project.unread] + [r for r in records.values() if isinstance(r, Failure)]
    for name, each in results.items():
        for result in each:
            common.warn(result.name if name == FIRST else f"{result.name} ({name.lower()})", result.warnings)
    for run in project.runs:
        common.warn(run.name, run.data.raw.warnings)
    common.report_failures(failures)
    first, reference = results.get(FIRST, []), results.get(SECOND, [])
    compared, reasons = tables.comparisons(first, reference) if arguments.compare else ([], [])
    common.warn("comparison", reasons)
    if arguments.json:
        common.print_json(
            {
                "channels": [_entry(result, scaling) for result in first],
                "reference": [_entry(result, scaling) for result in reference],
                "comparison": [each.to_dict() for each in compared],
                "warnings": [f"{run.name}: {text}" for run in project.runs for text in run.data.raw.warnings] + reasons,
                "failed": [failure.to_dict() for failure in failures],
            }
        )
    elif first:
        _print(first, reference, scaling)
    if arguments.report:
        common.save_report(arguments.report, [ensemble_part(list(ensembles.values()), SECOND, failures)], project)
    return int(bool(failures or reasons or not first or any(r.problems for each in results.values() for r in each)))


def _analyse(project: Project, records: dict[int, Record | Failure], channels: list[str] | None) -> dict[str, Ensemble]:
    groups: dict[str, list[Member]] = {}
    for run in project.runs:
        if isinstance(record := records[run.key], Record):
            groups.setdefault(str(run.condition), []).append(Member(record, run.start, run.end))
    ensembles = {}
    for name, members in groups.items():
        names = dict.fromkeys(channels or channel_names([member.record for member in members]))
        results = tuple(channel_statistics(members, channel, project.ensemble) for channel in names)
        ensembles[name] = Ensemble(name, results, tuple(members))
    return ensembles


def _entry(result: EnsembleResult, scaling: Scaling | None) -> dict[str, Any]:
    return result.to_dict() | ({"full_scale": result.at_full_scale(scaling)} if scaling else {})


def _print(results: list[EnsembleResult], reference: list[EnsembleResult], scaling: Scaling | None) -> None:
    settings = results[0].settings
    title = f"Statistics, with {percent(settings.confidence)} confidence intervals by {settings.method}"
    shown = [replace(tables.channels_table(results), title=title), tables.description_table(results)]
    shown += filter(None, (sea_table(results), extremes_table(results), parts_table(results)))
    shown += [replace(table_at(each, scaling), title=f"{each.title}, at full scale") for each in shown if scaling]
    details = [tables.runs_table(results[0]), tables.methods_table(results[0])] if len(results) == 1 else []
    compared = [tables.comparison_table(results, reference, (FIRST, "the reference"))] if reference else []
    common.print_tables([*shown, *details, *compared])
    print("", *filter(None, map(tables.plan_text, results)), sep="\n")
