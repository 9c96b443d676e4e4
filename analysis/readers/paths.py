"""The files that folders and wildcards stand for."""

import glob
import os
import re
from collections.abc import Iterable
from pathlib import Path

SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".asc", ".prn", ".out", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".tdms", ".mat", ".h5", ".h5m", ".hdf5", ".hdf", ".lvm", ".bin", ".outb"),
    *(".4", ".rao", ".lis", ".re1", ".yml", ".nc"),
    *(".mgf", ".gf", ".gdf", ".mar", ".stl", ".obj", ".ply"),
)
GLANCE = 200_000  # bytes; enough to pass the start-up messages of a solver
LEAST_ROWS = 10  # of numbers, to tell a record from a note with some figures in it
_ROW_OF_NUMBERS = re.compile(r"\s*[-+.\d][-+.:\deE]*[\s,;(][-+.,;:()\s\deE]*\d[\s,;)]*")
Paths = Iterable[str | os.PathLike[str]]


def _matching(paths: Paths) -> list[Path]:
    """Windows' shells leave wildcards to the program. One that matches nothing stays, to be reported."""
    found = []
    for path in map(Path, paths):
        is_pattern = any(sign in str(path) for sign in "*?") and not os.path.lexists(path)
        matches = glob.glob(str(path).replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        found += [Path(match) for match in sorted(matches) if not Path(match).name.startswith("~$")] or [path]
    return found


def _files_in(folder: Path) -> list[Path]:
    """Hidden files and Excel's locks aside."""
    inside = sorted(folder.rglob("*")) if os.path.isdir(folder) else []  # noqa: PTH112  a wildcard makes is_dir raise
    visible = (file for file in inside if not any(p.startswith((".", "~$")) for p in file.relative_to(folder).parts))
    return [file for file in visible if file.is_file()]


def _is_worth_opening(file: Path) -> bool:
    """Decide by its suffix whether a file in a folder is opened. One with no suffix, or a log, is glanced at."""
    suffix = file.suffix.lower()
    if suffix in SUFFIXES:
        return True
    if suffix not in ("", ".log") and file.stem != "log":  # OpenFOAM's are named as log.interFoam
        return False
    try:
        with file.open("rb") as stream:
            head = stream.read(GLANCE).decode("latin-1")
    except OSError:
        return False  # it is named among those that were passed over
    if "FoamFile" in head:  # a mesh or a field, whose lists of numbers are no records
        return False
    if "Orientation: (" in head:
        return True
    lines = [line for line in head.splitlines() if line.strip()]
    rows = [line for line in lines if _ROW_OF_NUMBERS.fullmatch(line)]
    return len(rows) >= LEAST_ROWS and len(rows) > len(lines) / 2


def expand(paths: Paths) -> list[Path]:
    """Each file once, with a folder replaced by the records in and below it. An empty folder stays, to be reported."""
    files: dict[str, Path] = {}
    for path in _matching(paths):
        for file in [each for each in _files_in(path) if _is_worth_opening(each)] or [path]:
            files.setdefault(os.path.normcase(os.path.realpath(file)), file)
    return list(files.values())


def passed_over(paths: Paths) -> list[Path]:
    """The files in these folders that `expand` leaves, for their names."""
    return [file for path in _matching(paths) for file in _files_in(path) if not _is_worth_opening(file)]
