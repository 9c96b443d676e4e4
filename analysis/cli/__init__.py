"""The command line. Exit status: 0 done, 1 some input could not be analysed, 2 wrong usage."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from analysis import __version__

__all__ = ["run"]

# A command's module is imported only when it runs, which keeps the window and --help quick to start.
COMMANDS = {
    "inspect": "say what a file holds and what was assumed",
    "decay": "period and damping from free decays",
    "ensemble": "mean, standard deviation and significant amplitude over runs",
    "rao": "RAOs from runs in regular or irregular waves",
    "benchmark": "score codes against an experiment",
    "study": "how a table of scores varies across cases",
    "hull": "the hydrostatics of a hull",
    "predict": "motions and loads of a hull, by strip theory or 2.5-D",
    "sea": "responses in a sea state, from any RAOs",
    "campaign": "recognise, group and analyse a whole test programme",
    "run": "recompute a saved project",
}


def window_parser() -> argparse.ArgumentParser:
    commands = "\n".join(f"  basinlab {name:<11}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="basinlab",
        description="Open the Basinlab window.",
        epilog=f"Without the window (each takes --help):\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="records, folders of them, or a project")
    parser.add_argument("--example", action="store_true", help="open the simulated examples")
    parser.add_argument("--version", action="version", version=f"Basinlab {__version__}")
    return parser


def run(arguments: Sequence[str]) -> int:
    """Run a subcommand, such as `["decay", "run.csv"]`, and return its exit status."""
    from analysis.core.errors import explain

    if not arguments or arguments[0] not in COMMANDS:
        print(f"basinlab: error: the commands are {', '.join(COMMANDS)}.", file=sys.stderr)
        return 2
    name = arguments[0]
    command = import_module(f"analysis.cli.{'project' if name == 'run' else name}")  # a module "run" would hide this
    parser = argparse.ArgumentParser(
        prog=f"basinlab {name}", description=f"{COMMANDS[name][0].upper() + COMMANDS[name][1:]}."
    )
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    try:
        return int(command.execute(parser.parse_intermixed_args(arguments[1:]), parser))
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        return 1
    except Exception as error:
        print(f"error: {explain(error)}", file=sys.stderr)
        return 1
