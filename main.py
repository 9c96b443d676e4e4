"""Basinlab's entry point: a subcommand runs headless, anything else opens the window."""

import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from analysis import cli

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output would be in a Windows code page, which has no ζ.
            is_open = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_open else None, errors="replace")
    if arguments and arguments[0] in cli.COMMANDS:
        return cli.run(arguments)
    parser = cli.window_parser()
    options = parser.parse_args(arguments)
    for name in options.files[:1]:
        if name.isalpha() and not Path(name).exists():
            parser.error(f'"{name}" is neither a file nor a command. The commands are {", ".join(cli.COMMANDS)}.')

    from gui.launch import open_window

    return open_window([Path(name) for name in options.files], options.example)


if __name__ == "__main__":
    multiprocessing.freeze_support()
    sys.exit(main())
