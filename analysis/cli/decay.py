"""basinlab decay"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from analysis.cli import common
from analysis.core.errors import Failure
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.settings import DAMPING_MODELS, DECREMENTS, UNITS
from analysis.project.tasks import decay_of
from analysis.report import decay_tables as tables
from analysis.report.decay_report import decay_part

T = TypeVar("T")


def _or_auto(convert: Callable[[str], T]) -> Callable[[str], T | None]:
    def parse(text: str) -> T | None:
        try:
            return None if text.lower() == "auto" else convert(text)
        except ValueError:
            raise ArgumentTypeError(f'give auto or a number, not "{text}"') from None

    return parse


def add_arguments(parser: ArgumentParser) -> None:
    common.add_analysis_options(parser)
    common.add_window_options(parser)
    add = parser.add_argument
    add("--channel", metavar="NAME", help="without its unit, in any letter case (default: the one that decays)")
    add("--unit", choices=UNITS, help="the channel's unit, if the file has none or a wrong one")
    add("--at", type=float, action="append", metavar="AMPLITUDE", help="give damping here, in deg or m (repeatable)")
    add("--damping", choices=("auto", *DAMPING_MODELS), default="auto")
    add("--decrement", choices=DECREMENTS, default="log", help="log of the peaks' ratio, or difference over mean")
    add("--cook-steps", type=_or_auto(int), metavar="auto|N", help="steps of outlier removal; 0 removes nothing")
    add("--split", type=_or_auto(float), metavar="auto|S", help="where the cosine fit is split in two")
    common.add_particulars(parser, "model particulars, for B44", "volume", "gm", "density", "beam", "scale")
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options = common.import_options(arguments)
        particulars = common.particulars(arguments)
        named = common.given(
            arguments, "channel", "unit", "start", "end", "damping", "decrement", "cook_steps", "split", "confidence"
        )
        settings = DecaySettings(at=tuple(arguments.at or ()), **named)
    project = common.open_records(arguments.files, options)
    outcomes = [decay_of(replace(run, decay=settings), particulars) for run in project.runs]
    results = [outcome for outcome in outcomes if isinstance(outcome, DecayResult)]
    failures = [file.failure for file in project.unread] + [each for each in outcomes if isinstance(each, Failure)]
    for result in results:
        common.warn(result.source, result.warnings)
    common.report_failures(failures)
    if arguments.json:
        runs, failed = [result.to_dict() for result in results], [failure.to_dict() for failure in failures]
        common.print_json({"runs": runs, "pooled": None, "failed": failed})
    elif results:
        _print(results)
    if arguments.report:
        common.save_report(
            arguments.report, [decay_part([*results, *failures])], replace(project, particulars=particulars)
        )
    return 1 if failures else 0


def _print(results: list[DecayResult]) -> None:
    summary = tables.summary_table(results)
    shown = [
        replace(summary, title=f"{summary.title}, with {tables.interval_note(results)}"),
        tables.scaled_table(results),
    ]
    if len(results) > 1:
        common.print_tables(shown)
        return
    common.print_tables([*shown, tables.coefficients_table(results[0])])
    print("", *results[0].assumptions, sep="\n")
