"""Meshes, cut into sections. They may be half or whole, in loose patches and with mixed normals."""

import io
import re

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.hull.shape import MOST_FACES, Hull, Section
from analysis.readers.hulls.listings import Numbers

STATIONS, LEVELS = 61, 80


def _of_quadrilaterals(corners: Floats) -> Floats:
    return np.concatenate([corners[:, [0, 1, 2]], corners[:, [0, 2, 3]]])


def wamit(lines: list[str]) -> Floats:
    """Triangles, as face, corner and axis."""
    flags, count = Numbers(lines[:3], 2).take(2), Numbers(lines, 3).count(MOST_FACES, "panels")
    triangles = _of_quadrilaterals(Numbers(lines, 4).take(12 * count).reshape(-1, 4, 3))
    return np.concatenate([triangles, triangles * [-1, 1, 1]]) if flags[0] else triangles


def nemoh(lines: list[str]) -> Floats:
    rows = [(n, line.split()) for n, line in enumerate(lines) if n and line.strip()]
    ends = [index for index, (_, words) in enumerate(rows) if float(words[0]) == 0]
    if not ends:
        raise InputError("the file is cut short.", place=f"line {len(lines)}")
    nodes = np.array([words[1:4] for _, words in rows[: ends[0]]], float)
    panels = np.array([words[:4] for _, words in rows[ends[0] + 1 : (*ends, None)[1]]], int) - 1
    if (bad := np.flatnonzero(((panels < 0) | (panels >= len(nodes))).any(axis=1))).size:
        raise InputError("a panel names a node that is not there.", place=f"line {rows[ends[0] + 1 + bad[0]][0] + 1}")
    return _of_quadrilaterals(nodes[panels])


def triangles_of(data: bytes, suffix: str) -> Floats:
    """With the longest side along x. A mesh that is symmetric in z, and not in y, has y up."""
    import trimesh  # slow to import

    if suffix == "obj":  # its geometry alone: materials would send trimesh looking for other files
        data = b"\n".join(line for line in data.splitlines() if line.lstrip()[:2] in (b"v ", b"f ", b"v\t", b"f\t"))
        data = re.sub(rb"/\S*", b"", data)
    mesh = trimesh.load(io.BytesIO(data), file_type=suffix, force="mesh", process=False)
    if not len(mesh.faces):
        raise InputError("it has no faces.")
    low, high = mesh.bounds
    along = int(np.argmax(high - low))
    across, up = (axis for axis in range(3) if axis != along)
    is_centred = np.abs(low + high) < 0.01 * (high - low)
    return np.asarray(
        mesh.triangles[
            ...,
            [along, up, across]
            if is_centred[up] and not is_centred[across] and low[across] * high[across] <= 0 and across == 1
            else [along, across, up],
        ]
    )


def sliced(triangles: Floats, what: str) -> Hull:
    import trimesh

    if len(triangles) > MOST_FACES or not np.isfinite(triangles).all():
        raise InputError(f"a mesh has finite coordinates, and at most {MOST_FACES:,} faces.")
    triangles, side = _port_side(triangles)
    mesh = trimesh.Trimesh(triangles.reshape(-1, 3), np.arange(triangles.size // 3).reshape(-1, 3), process=False)
    start, end = mesh.bounds[:, 0]
    turn = np.linspace(-1.2, 1.2, STATIONS)
    places = (start + end) / 2 + 0.4998 * (end - start) * np.sin(turn) / np.sin(turn[-1])  # closer towards the ends
    cuts = {
        x: trimesh.intersections.mesh_plane(mesh, [1, 0, 0], [x, 0, 0])[..., 1:] for x in places + 1e-7 * (end - start)
    }
    cuts = {x: own for x, cut in cuts.items() if len(own := cut[cut[..., 0].max(axis=1) >= 0])}
    centre = _demihull_centre(list(cuts.values()))
    sections = tuple(_envelope(x, cut - [centre, 0]) for x, cut in cuts.items())
    twin = f" It is a catamaran with centrelines {2 * centre:.4g} apart, whose hulls are taken as symmetric." * bool(
        centre
    )
    said = f"Read as {what} of {side}, cut into {len(sections)} sections. Of each, the outer envelope is used.{twin}"
    return Hull(name="", sections=sections, spacing=2 * centre or None, assumptions=(said,))


def _is_balanced(triangles: Floats) -> bool:
    """Whether the surface is alike on both sides of its own middle, by its moments up to the second."""
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    areas = np.linalg.norm(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]), axis=1)
    midpoints = (triangles + np.roll(triangles, 1, axis=1)) / 2  # of the edges, which integrate those exactly
    x, y, z = np.moveaxis((midpoints - (low + high) / 2) / np.maximum(high - low, 1e-300), -1, 0)
    return all(abs(areas @ moment.mean(axis=1)) < 0.001 * areas.sum() for moment in (y, x * y, z * y))


def _port_side(triangles: Floats) -> tuple[Floats, str]:
    low, high = triangles[..., 1].min(), triangles[..., 1].max()
    centred = triangles - [0, (low + high) / 2, 0]
    if min(-low, high) > 0.02 * max(-low, high):
        return centred, "a whole hull"
    if low > 0.02 * high or _is_balanced(triangles):  # clear of the centre plane, or symmetric in itself
        return centred, "a whole hull, moved to the centre plane"
    return triangles * [1, 1 if high > -low else -1, 1], "half a hull"


def _demihull_centre(cuts: list[Floats]) -> float:
    """Zero unless the lower part of every section keeps well clear of the centre plane."""
    points = np.concatenate([cut.reshape(-1, 2) for cut in cuts]) if cuts else np.zeros((1, 2))
    lower = points[points[:, 1] <= points[:, 1].min() + 0.3 * np.ptp(points[:, 1]), 0]
    return float(lower.min() + lower.max()) / 2 if lower.min() > 0.15 * lower.max() else 0.0


def _envelope(x: float, segments: Floats) -> Section:
    """The greatest half-breadth at each height. A hole is bridged; a gap between two closed parts is not."""
    (y0, z0), (y1, z1) = segments.transpose(1, 2, 0)
    low, high = min(z0.min(), z1.min()), max(z0.max(), z1.max())
    corners = np.unique(np.concatenate([z0, z1]))
    levels = np.union1d(
        low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, LEVELS))) / 2, corners[:: 1 + len(corners) // LEVELS]
    )
    at = np.clip(levels, low + 1e-6 * (high - low), high - 1e-6 * (high - low))[:, None]
    crosses = (np.minimum(z0, z1) <= at) & (at <= np.maximum(z0, z1)) & (z0 != z1)
    y = np.where(crosses, y0 + (at - z0) * (y1 - y0) / np.where(z0 == z1, 1, z1 - z0), -np.inf).max(axis=1)
    if not (known := np.isfinite(y)).any():
        return Section(float(x), np.zeros(1), np.array([low]))
    y = np.maximum(np.interp(levels, levels[known], y[known]), 0)
    is_closed = ((np.minimum(y0, y1) <= 1e-3 * y.max()) & (np.maximum(z0, z1) > high - 0.1 * (high - low))).any()
    return Section(float(x), np.append(y, 0), np.append(levels, high)) if is_closed else Section(float(x), y, levels)
