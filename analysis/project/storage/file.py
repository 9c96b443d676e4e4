"""The project file: a zip of one JSON document and the arrays that it names."""

import json
import zipfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from analysis import __version__
from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.files import write_atomically
from analysis.project.model import Project
from analysis.project.storage.codec import decode, encode
from analysis.project.storage.migrations import migrated
from analysis.readers import limits

SUFFIX, FORMAT, VERSION = ".basinlab", "basinlab-project", 3
DOCUMENT = "project.json"


def is_project(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def save_project(
    path: Path, project: Project, compressed: bool = True, give_way: Callable[[], None] = lambda: None
) -> None:
    """Whole or not at all. `give_way` is called often, and may hold this thread up for another."""
    arrays: dict[int, tuple[str, Floats]] = {}

    def keep(array: Floats) -> str:  # channels share their time, which is stored once
        give_way()
        return arrays.setdefault(id(array), (f"arrays/{len(arrays)}.npy", array))[0]

    document = {"format": FORMAT, "version": VERSION, "program": __version__, "project": encode(project, keep)}
    text = json.dumps(document, allow_nan=False)
    # A file that would not open must never replace one that does.
    named = dict(arrays.values())

    def fetch(name: str) -> Floats:
        give_way()
        return named[name]

    decode(Project, document["project"], fetch, "project")
    try:
        size = len(text) + sum(8 * array.size + 128 for _, array in arrays.values())
        limits.check(size, limits.PROJECT_BYTES, "bytes unpacked")
    except InputError as error:
        raise error.within(path.name) from error

    def write(stream: BinaryIO) -> None:
        method = zipfile.ZIP_DEFLATED if compressed else zipfile.ZIP_STORED
        with zipfile.ZipFile(stream, "w", method, compresslevel=1) as archive:
            archive.writestr(DOCUMENT, text)
            for name, array in arrays.values():
                give_way()
                with archive.open(name, "w", force_zip64=array.nbytes > 2**30) as member:
                    np.save(member, np.asarray(array, "<f8"), allow_pickle=False)

    write_atomically(path, write)


def load_project(path: Path) -> Project:
    """Raises InputError for a file that is missing, damaged or from a newer release."""
    try:
        with zipfile.ZipFile(path) as archive:
            limits.check(sum(each.file_size for each in archive.infolist()), limits.PROJECT_BYTES, "bytes unpacked")
            return _read(archive)
    except InputError as error:
        raise error.within(path.name) from error
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise InputError(f"it cannot be read ({error.strerror}).", path.name) from error
    except Exception as error:  # zipfile, zlib, json and numpy each have their own
        cause = f"this is not a Basinlab project, or it is damaged ({str(error)[:150]}). It was left as it is."
        raise InputError(cause, path.name) from error


def _read(archive: zipfile.ZipFile) -> Project:
    document: dict[str, Any] = json.loads(archive.read(DOCUMENT))
    if document["format"] != FORMAT:
        raise ValueError("it is of another format")
    if document["version"] > VERSION:
        raise InputError(
            f"it is from a newer Basinlab (format {document['version']}; this one reads up to {VERSION}). "
            "Update to open it."
        )

    @cache
    def fetch(name: str) -> Floats:
        with archive.open(name) as member:
            array: Floats = np.lib.format.read_array(member, allow_pickle=False)
            if array.dtype != "<f8" or array.ndim != 1 or member.read(1):  # reading to the end checks its CRC
                raise ValueError(f"{name} is not a row of numbers")
        array.flags.writeable = False
        return array

    project: Project = decode(Project, migrated(document["project"], document["version"]), fetch, "project")
    for run in project.runs:
        if not run.data.raw.channels or any(not 1 < len(c.time) == len(c.values) for c in run.data.raw.channels):
            raise ValueError(f"the times and values of {run.name} do not match")
    return project
