"""Any file of a hull."""

import hashlib
import re
from dataclasses import replace
from pathlib import Path

from analysis.core.errors import InputError
from analysis.hull.mass import MassTable
from analysis.hull.shape import MOST_SECTIONS, Hull, HullFile, Orientation
from analysis.hull.upright import likely_orientation, upright
from analysis.readers import limits
from analysis.readers.hulls import listings, meshes
from analysis.readers.hulls.mass import mass_table
from analysis.readers.hulls.offsets import Margins, offsets
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.registry import open_source, reading
from analysis.readers.tables.decoding import decode

_MESHES = ("stl", "obj", "ply")
_BY_SUFFIX = {".mgf": "veres", ".gf": "ghs", ".gdf": "wamit", ".mar": "nemoh"} | {f".{each}": each for each in _MESHES}
_N = rb"[-+\d.eE]+"
_BY_CONTENT = {
    "pdstrip": rb"\s*\d+[ ,]+\.?[TF]\w*\.?[ ,]+%b\s*\n\s*%b[ ,]+\d+[ ,]+\d+\s" % (_N, _N),
    "nemoh": rb"\s*2\s+[01]\s*\n\s*1\s+%b\s+%b\s+%b\s*\n\s*2\s" % (_N, _N, _N),
}


def hull_format(path: Path) -> str:
    """Empty for a table, and for what is no hull."""
    if known := _BY_SUFFIX.get(path.suffix.lower()):
        return known
    if not path.is_file():
        return ""
    with reading(path), path.open("rb") as stream:
        head = stream.read(400)
    return next((name for name, pattern in _BY_CONTENT.items() if re.match(pattern, head)), "")


def _sheets(path: Path) -> list[Sheet]:
    return [Sheet.of(grid) for grid in open_source(path, whole=True).grids if len(grid)]


def _as_written(path: Path, data: bytes, margins: Margins) -> tuple[Hull, Orientation | None]:
    kind = hull_format(path)
    if kind in _MESHES:
        return meshes.sliced(meshes.triangles_of(data, kind), f"a mesh in {kind.upper()}"), None
    if not kind:
        sheets = _sheets(path)
        if not sheets:
            raise InputError("it is no hull: there is no table of offsets.")
        return offsets(max(sheets, key=lambda each: len(each.rows)), margins), None
    lines = decode(data).text.split("\n")
    if kind in ("wamit", "nemoh"):
        hull = meshes.sliced(getattr(meshes, kind)(lines), f"a {kind.upper()} mesh")
        return replace(hull, draught=0.0), Orientation(z_down=False, bow_at_low_x=False, unit=1.0)
    read: tuple[Hull, Orientation] = getattr(listings, kind)(lines)
    return read


def read_hull(path: Path, margins: Margins | None = None) -> HullFile:
    """Raises InputError."""
    try:
        with reading(path):
            limits.check(path.stat().st_size, limits.FILE_BYTES, "bytes")
            hull, stated = _as_written(path, data := path.read_bytes(), margins or Margins())
            if not 3 <= len(hull.sections) <= MOST_SECTIONS:
                raise InputError(f"it has {len(hull.sections)} sections, and a hull takes 3 to {MOST_SECTIONS}.")
    except InputError:
        raise
    except Exception as error:  # a damaged mesh can make its library raise anything
        raise InputError(f"it is damaged, or is no hull ({str(error)[:100]}).", path.name) from error
    likely = stated or likely_orientation(hull)
    if not stated and likely != Orientation(z_down=False, bow_at_low_x=False, unit=1.0):
        hull = replace(
            hull,
            warnings=(
                *hull.warnings,
                "Its axes or unit are not the usual ones, and were told from its shape. Check them (--z-down).",
            ),
        )
    file = HullFile(
        name=path.name,
        as_written=hull,
        likely=likely,
        path=str(path.resolve()),
        sha256=hashlib.sha256(data).hexdigest(),
    )
    upright(file)
    return file


def read_mass(path: Path) -> MassTable:
    return mass_table(next(iter(_sheets(path)), Sheet("", ())), path.name)
