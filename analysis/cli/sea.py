"""basinlab sea"""

from argparse import ArgumentParser, Namespace

from analysis.cli import common
from analysis.project.loading import load_raos
from analysis.report.prediction.sea_states import responses_table
from analysis.seakeeping.seas.sea_states import SeaSettings
from analysis.seakeeping.seas.seaways import sea_states


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="RAOs: measured, from a code, or exported by basinlab predict")
    add("--hs", type=float, required=True, metavar="M", help="significant wave height, at the scale of the RAOs")
    add("--tp", type=float, required=True, metavar="S", help="peak period")
    add("--gamma", type=float, default=3.3, metavar="G", help="peakedness (default 3.3; 1 is Pierson-Moskowitz)")
    add("--spreading", type=float, metavar="N", help="spread the sea as cos to this power (default: long-crested)")
    add("--exposure", type=float, metavar="S", help="of the most probable maximum (default: 1,000 peak periods)")
    add(
        "--point", type=float, nargs=2, default=(), metavar=("X", "Y"), help="give the vertical motion here too, from G"
    )
    common.add_particulars(
        parser, "particulars, where a conversion needs them", "length", "beam", "depth", "density", "scale"
    )


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        settings = SeaSettings(
            point=tuple(arguments.point), **common.given(arguments, "hs", "tp", "gamma", "spreading", "exposure")
        )
        particulars = common.particulars(arguments)
    project = common.open_files(arguments.files, load_raos)
    found, failures = sea_states(project.curves, settings, (), particulars), [file.failure for file in project.unread]
    common.warn("", found.warnings)
    common.report_failures(failures)
    if arguments.json:
        common.print_json(found.to_dict() | {"failed": [failure.to_dict() for failure in failures]})
    else:
        common.print_tables([responses_table(found)])
    return int(bool(failures or not found.responses))
