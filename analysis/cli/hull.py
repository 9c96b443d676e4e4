"""basinlab hull"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from analysis.cli import common
from analysis.core.errors import BasinlabError, Failure
from analysis.hull.shape import HullFile, Orientation, wigley
from analysis.hull.upright import UNITS, upright
from analysis.readers.hulls.files import read_hull
from analysis.readers.hulls.offsets import Margins
from analysis.report.prediction.tables import hydrostatics_table
from analysis.seakeeping.floating import Afloat, afloat
from analysis.seakeeping.settings import Floating


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(float, text.replace(",", " ").split()))


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("hull", metavar="FILE", help='offsets or a mesh; or "wigley", for Wigley III from its formula')
    add(
        "--draught",
        type=float,
        metavar="M",
        help="above the keel amidships (default: the waterline that the format implies)",
    )
    add("--trim", type=float, default=0.0, metavar="DEG", help="bow down")
    add("--spacing", type=float, metavar="M", help="between the centrelines of two such hulls")
    add("--density", type=float, default=1000.0, metavar="KG_M3", help="of the water (default 1000)")
    add("--length", type=float, metavar="M", help="between perpendiculars; it never scales a hull")
    add = parser.add_argument_group("corrections to how the file is read").add_argument
    add("--z-down", choices=("yes", "no"), help="whether its z points down")
    add("--bow", choices=("low", "high"), help="whether the bow is at its least x or its greatest")
    add("--unit", choices=UNITS, help="of its lengths")
    add("--stations", type=_numbers, default=(), metavar="X,X,...", help="of a bare matrix, in m or spanning --length")
    add("--waterlines", type=_numbers, default=(), metavar="Z,Z,...", help="of a bare matrix, in units of --draught")
    add("--beam", type=float, metavar="M", help="of a bare matrix of 2y/B")


def opened(arguments: Namespace, parser: ArgumentParser) -> tuple[HullFile, Afloat]:
    with common.usage_errors(parser):
        floating = Floating(**common.given(arguments, "draught", "trim", "spacing", "length", "density"))
    path = Path(arguments.hull)
    margins = Margins(**common.given(arguments, "stations", "waterlines", "length", "beam", "draught"))
    file = wigley() if arguments.hull == "wigley" and not path.exists() else read_hull(path, margins)
    orientation = Orientation(
        z_down=arguments.z_down and arguments.z_down == "yes",
        bow_at_low_x=arguments.bow and arguments.bow == "low",
        unit=UNITS.get(arguments.unit),
    )
    return file, afloat(upright(file, orientation), floating)


def refuse(arguments: Namespace, error: BasinlabError) -> int:
    common.report_failures([failure := Failure.of(Path(arguments.hull).name, error)])
    if arguments.json:
        common.print_json({"warnings": [], "failed": [failure.to_dict()]})
    return 1


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    try:
        _, ship = opened(arguments, parser)
    except BasinlabError as error:
        return refuse(arguments, error)
    common.warn(ship.hull.name, ship.hull.warnings)
    if arguments.json:
        common.print_json(ship.to_dict() | {"failed": []})
    else:
        common.print_tables([hydrostatics_table(ship)])
        print("", *ship.assumptions, sep="\n")
    return 0
