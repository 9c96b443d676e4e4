"""basinlab predict"""

import math
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from analysis.cli import common, hull
from analysis.core.errors import BasinlabError
from analysis.core.particulars import GRAVITY
from analysis.project.evaluation.predicting import USUAL_HEADINGS, measured_damping, usual_frequencies
from analysis.project.evaluation.running import analyse_project
from analysis.project.loading import load_records
from analysis.readers import ImportOptions
from analysis.readers.hulls.files import read_mass
from analysis.report.excel.template import write_template
from analysis.report.export import refuse_inputs
from analysis.report.prediction import tables
from analysis.seakeeping.entries import prediction_dict
from analysis.seakeeping.hydrodynamics import hydrodynamics
from analysis.seakeeping.prediction import in_depth, predict
from analysis.seakeeping.roll import MeasuredDamping
from analysis.seakeeping.settings import INTERACTIONS, METHODS, Loaded, Theory
from analysis.seakeeping.strips.strip import Cases


def add_arguments(parser: ArgumentParser) -> None:
    hull.add_arguments(parser)
    add = parser.add_argument_group("the mass").add_argument
    add("--kg", type=float, metavar="M", help="the centre of gravity above the keel")
    add("--gm", type=float, metavar="M", help="in place of --kg")
    add("--lcg", type=float, metavar="M", help="from the file's origin (default: the LCB)")
    for axis, motion in (("xx", "roll"), ("yy", "pitch"), ("zz", "yaw")):
        add(f"--k{axis}", type=float, metavar="M", help=f"the radius of gyration in {motion}")
    add("--mass", type=Path, metavar="FILE", help="a table of x and the mass for each metre")
    add = parser.add_argument_group("the cases (each is repeatable)").add_argument
    add("--froude", type=float, action="append", metavar="FN", help="default 0")
    add("--heading", type=float, action="append", metavar="DEG", help="180 is head seas (default 180, 135 and 90)")
    add("--omega", type=float, action="append", metavar="RAD_S", help="a wave frequency (default: λ/L from 0.25 to 12)")
    add("--station", type=float, action="append", metavar="X_OVER_L", help="give the loads here: 0 is aft, 1 forward")
    add = parser.add_argument_group("the theory").add_argument
    add("--method", choices=METHODS, default="auto")
    add("--interaction", choices=INTERACTIONS, default="2d", help="between a catamaran's hulls, in strip theory")
    add("--no-end-terms", action="store_true", help="leave out strip theory's terms at a transom")
    add("--no-cross-flow", action="store_true", help="leave out the viscous flow across the hull")
    add("--wave-amplitude", type=float, metavar="M", help="for viscous terms (default: a 150th of the length)")
    add("--sinkage", type=float, metavar="M", help="as measured amidships at speed, for 2.5-D")
    add("--running-trim", type=float, metavar="DEG", help="as measured at speed, bow down, for 2.5-D")
    add("--depth", type=float, metavar="M", help="of the water, to be warned if it is too shallow")
    add = parser.add_argument_group("roll damping (default: Ikeda's)").add_argument
    add("--roll-damping", type=float, metavar="RATIO", help="all of it, as a fraction of critical")
    add("--decay", action="append", metavar="FILE", help="take it from these decays, pooled by speed (repeatable)")
    add("--keel-length", type=float, default=0.0, metavar="M", help="of a bilge keel")
    add("--keel-breadth", type=float, default=0.0, metavar="M", help="of a bilge keel")
    add = parser.add_argument
    add("--point", type=float, nargs=2, default=(), metavar=("X", "Y"), help="give the relative motion here, from G")
    add("--coefficients", action="store_true", help="add the added mass, damping and excitation to the JSON")
    add("--export", type=common.workbook_path, metavar="OUT.xlsx", help="write the curves, for basinlab benchmark")


def _damping(files: list[str]) -> list[MeasuredDamping]:
    project = common.open_files(files, partial(load_records, options=ImportOptions()))
    results = analyse_project(project)
    common.warn("", results.warnings)
    found = [measured_damping(each.name, own, each.facts.speed) for each, own in results.dampings if own.is_roll]
    if files and (not found or results.failures):
        reasons = [failure.reason for failure in results.failures] or [
            f"{e.run.name}: {e.reason}" for e in results.programme.entries.values()
        ]
        raise BasinlabError(f"the decays give no roll damping. {' '.join(reasons[:3])}")
    used = {entry.run.key for each, own in results.dampings if own.is_roll for entry in each.entries}
    for entry in (each for each in results.programme.entries.values() if each.run.key not in used):
        common.warn(entry.run.name, [f"It gives no roll damping, and is left out. {entry.reason}"])
    return found


def execute(arguments: Namespace, parser: ArgumentParser) -> int:
    with common.usage_errors(parser):
        theory = Theory(
            end_terms=not arguments.no_end_terms,
            **common.given(arguments, "method", "interaction", "sinkage", "running_trim"),
        )
        named = common.given(
            arguments,
            "kg",
            "gm",
            "lcg",
            "kxx",
            "kyy",
            "kzz",
            "wave_amplitude",
            "roll_damping",
            "keel_length",
            "keel_breadth",
        )
        loaded = Loaded(
            cross_flow=not arguments.no_cross_flow,
            stations=tuple(arguments.station or ()),
            point=tuple(arguments.point),
            **named,
        )
    froudes, headings = list(dict.fromkeys(arguments.froude or [0.0])), arguments.heading or USUAL_HEADINGS
    if (
        not all(0 <= each <= 1.5 for each in froudes)
        or not all(0 < each < math.inf for each in arguments.omega or ())
        or not np.isfinite(headings).all()
    ):
        parser.error("a Froude number is from 0 to 1.5, a frequency is positive, and a heading is finite")
    try:
        file, ship = hull.opened(arguments, parser)
        loaded = replace(loaded, masses=read_mass(arguments.mass)) if arguments.mass else loaded
        length = ship.statics.length
        speeds = np.array(froudes) * math.sqrt(GRAVITY * length)
        cases = Cases.of_all(arguments.omega or usual_frequencies(length), np.unique(np.mod(headings, 360)), speeds)
        found = predict(
            Path(file.name).stem, hydrodynamics(ship, theory, cases), loaded, _damping(arguments.decay or [])
        )
    except BasinlabError as error:
        return hull.refuse(arguments, error)
    found = in_depth(found, arguments.depth)
    common.warn("", found.warnings)
    if arguments.json:
        common.print_json(prediction_dict(found, arguments.coefficients) | {"failed": []})
    else:
        common.print_tables(
            [tables.hydrostatics_table(ship, found.mass), tables.periods_table(found), tables.peaks_table(found)]
        )
        print("", *found.assumptions, sep="\n")
    if arguments.export:
        refuse_inputs(arguments.export, [file.path])
        write_template(arguments.export, [curve for curve in found.curves if curve.amplitude.max() > 1e-9], False)
        common.wrote(arguments.export)
    return 0
