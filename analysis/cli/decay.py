"""basinlab decay"""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import TypeVar

from analysis.cli import common
from analysis.core.errors import BasinlabError, Failure
from analysis.core.wording import listing
from analysis.decay import DecayResult, DecaySettings
from analysis.decay.damping.differences import differences
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.decay.settings import BANDS, DAMPING_MODELS, DECREMENTS, FRICTION_CHOICES, UNITS
from analysis.project.campaign import Outcome, run_campaign
from analysis.project.evaluation.tasks import pooled
from analysis.project.workers import WORTHWHILE, cores
from analysis.report.decay import tables
from analysis.report.decay.chapter import decay_part
from analysis.report.decay.overlay import differences_table
from analysis.report.export import export_report
from analysis.report.table import Table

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
    add("--each-channel", action="store_true", help="take every channel with that motion as a run: one for each code")
    add("--unit", choices=UNITS, help="the channel's unit, if the file has none or a wrong one")
    add("--at", type=float, action="append", metavar="AMPLITUDE", help="give damping here, in deg or m (repeatable)")
    add("--damping", choices=("auto", *DAMPING_MODELS), default="auto")
    add("--friction", choices=FRICTION_CHOICES, default="auto", help="dry friction; auto needs automatic damping")
    add("--decrement", choices=DECREMENTS, default="log", help="log of the peaks' ratio, or difference over mean")
    add("--cook-steps", type=_or_auto(int), metavar="auto|N", help="steps of outlier removal; 0 removes nothing")
    add("--split", type=_or_auto(float), metavar="auto|S", help="where the cosine fit is split in two")
    add("--pool", action="store_true", help="also fit one damping law to all the runs, which must be repeats")
    add("--keep", action="append", default=[], metavar="RUN", help="pool this run even if it is no repeat (repeatable)")
    add(
        "--simulation",
        action="append",
        default=[],
        metavar="RUN",
        help="a file or a channel that is a simulation; the other runs are then experiments (repeatable)",
    )
    add(
        "--steepness",
        type=float,
        metavar="H/LAMBDA",
        help="give the roll in regular beam waves this steep, such as 0.01",
    )
    add("--band", choices=BANDS, default="confidence", help="the uncertainty that is carried to that roll")
    add("--jobs", type=int, metavar="N", help="processes for many files (default: one for each core)")
    common.add_particulars(parser, "model particulars, for B44", "volume", "gm", "density", "beam", "scale")
    common.add_import_options(parser)


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        options = common.import_options(arguments)
        particulars = common.particulars(arguments)
        named = common.given(
            arguments,
            "channel",
            "unit",
            "start",
            "end",
            "damping",
            "friction",
            "each_channel",
            "decrement",
            "cook_steps",
            "split",
            "confidence",
            "steepness",
            "band",
        )
        settings = DecaySettings(at=tuple(arguments.at or ()), **named)
    paths = common.files_named(arguments.files)
    campaign = run_campaign(paths, options, settings, particulars, arguments.jobs or cores(), _show_progress)
    with common.usage_errors(parser):
        outcomes = _as_told(campaign.outcomes, arguments.keep, arguments.simulation)
    results = [outcome for outcome in outcomes if isinstance(outcome, DecayResult)]
    together = pooled(outcomes) if arguments.pool else None
    failures = [outcome for outcome in (*outcomes, together) if isinstance(outcome, Failure)]
    shown: list[Damped] = [*results, *([together] if isinstance(together, Pooled) else [])]
    for result in shown:
        common.warn(result.title, result.warnings)
    experiments = {run.title for run in results if not run.is_simulation}
    if isinstance(together, Pooled) and any(
        each.can_return and each.title in experiments for each in together.left_out
    ):
        common.warn(together.title, ["To put a run back, name it with --keep."])
    common.report_failures(failures)
    if arguments.json:
        common.print_json(
            {
                "runs": [result.to_dict() for result in results],
                "pooled": together.to_dict() if isinstance(together, Pooled) else None,
                "differences": [each.to_dict() for each in differences(results)],
                "failed": [failure.to_dict() for failure in failures],
            }
        )
    elif results:
        _print(shown, differences_table(differences(results)))
    if arguments.report:
        export_report(arguments.report, [decay_part(outcomes, together)], particulars, map(str, paths))
        common.wrote(arguments.report)
    return 130 if campaign.cancelled else int(bool(failures))


def _as_told(outcomes: Sequence[Outcome], kept: list[str], simulations: list[str]) -> list[Outcome]:
    """With the runs marked that are to stay in the pool, and those that are simulations."""

    def names(outcome: Outcome) -> set[str]:
        own = () if isinstance(outcome, Failure) else (outcome.title, outcome.channel)
        return {name.casefold() for name in (outcome.source, PurePath(outcome.source).stem, *own)}

    def is_among(outcome: Outcome, given: list[str]) -> bool:
        return any(names(outcome) & {name.casefold(), PurePath(name).name.casefold()} for name in given)

    def told(run: DecayResult) -> DecayResult:
        origin = ("simulation" if is_among(run, simulations) else "experiment") if simulations else "auto"
        return replace(run, settings=replace(run.settings, origin=origin, keep_in_pool=is_among(run, kept)))

    if unknown := [name for name in (*kept, *simulations) if not any(is_among(each, [name]) for each in outcomes)]:
        raise BasinlabError(
            f'there is no run "{unknown[0]}". The runs are {listing([each.source for each in outcomes])}.'
        )
    return [told(each) if isinstance(each, DecayResult) else each for each in outcomes]


def _show_progress(done: int, total: int) -> None:
    if total >= WORTHWHILE and sys.stderr.isatty():
        print(
            f"\rAnalysed {done} of {total} files. Ctrl+C stops.",
            end="\n" * (done == total),
            file=sys.stderr,
            flush=True,
        )


def _print(results: list[Damped], compared: Table | None) -> None:
    summary, last = tables.summary_table(results), results[-1]
    shown = [
        replace(summary, title=f"{summary.title}, with {tables.interval_note(results)}"),
        tables.scaled_table(results),
        compared,
    ]
    if len(results) > 1 and not isinstance(last, Pooled):
        common.print_tables(shown)
        return
    checks = tables.checks_table(last) if isinstance(last, Pooled) else None
    common.print_tables([*shown, tables.law_table(last), tables.derived_table(last), checks])
    print(
        "", *filter(None, (tables.response_text(last) if last.settings.steepness else "", *last.assumptions)), sep="\n"
    )
