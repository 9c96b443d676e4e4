"""The files that folders and wildcards stand for."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".asc", ".prn", ".out", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".tdms", ".mat", ".h5", ".h5m", ".hdf5", ".hdf", ".lvm", ".bin", ".outb"),
    *(".4", ".rao", ".lis", ".re1", ".yml", ".nc"),
    *(".mgf", ".gf", ".gdf", ".mar", ".stl", ".obj", ".ply"),
)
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


def expand(paths: Paths) -> list[Path]:
    """Each file once, with a folder replaced by the records in and below it. An empty folder stays, to be reported."""
    files: dict[str, Path] = {}
    for path in _matching(paths):
        for file in [each for each in _files_in(path) if each.suffix.lower() in SUFFIXES] or [path]:
            files.setdefault(os.path.normcase(os.path.realpath(file)), file)
    return list(files.values())


def passed_over(paths: Paths) -> list[Path]:
    """The files in these folders that `expand` leaves, for their names."""
    return [file for path in _matching(paths) for file in _files_in(path) if file.suffix.lower() not in SUFFIXES]
