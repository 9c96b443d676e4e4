"""Volume, waterplane and metacentre."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.hull.shape import Hull
from analysis.hull.wetted import Wetted, wetted


@dataclass(frozen=True, kw_only=True)
class Hydrostatics:
    """In m. `lcb` and `lcf` are from the file's origin, and `kb` from the keel amidships. `beam` is over both hulls."""

    volume: float
    lcb: float
    waterplane_area: float
    lcf: float
    length: float
    beam: float
    draught: float
    kb: float
    bm: float
    block_coefficient: float
    midship_coefficient: float


def hydrostatics(hull: Wetted, length: float | None = None) -> Hydrostatics:
    """`length` is between perpendiculars; by default the wetted one.

    Between stations, each curve is a monotone cubic.
    """
    x = np.union1d(np.linspace(hull.x[0], hull.x[-1], 400), hull.x)
    curves = scipy.interpolate.PchipInterpolator(
        hull.x, np.array([hull.areas, hull.breadths, hull.area_moments]), axis=1
    )
    area, breadth, moment = hull.hulls * curves(x)

    def total(values: Floats) -> float:
        return float(np.trapezoid(values, x))

    volume, plane, length = total(area), total(breadth), length or float(np.ptp(hull.x))
    inertia = total(breadth**3) / 12 / hull.hulls**2 + plane * ((hull.spacing or 0) / 2) ** 2
    fullest = int(np.argmax(hull.areas))
    draught_there = hull.draught + hull.trim * float(hull.x[fullest] - hull.middle)
    return Hydrostatics(
        volume=volume,
        lcb=total(area * x) / volume,
        waterplane_area=plane,
        lcf=total(breadth * x) / plane,
        length=length,
        beam=hull.beam + (hull.spacing or 0),
        draught=hull.draught,
        kb=hull.draught + total(moment) / volume,
        bm=inertia / volume,
        block_coefficient=volume / (hull.hulls * length * hull.beam * hull.draught),
        midship_coefficient=float(hull.areas[fullest]) / (hull.beam * draught_there),
    )


def draught_for(hull: Hull, volume: float, spacing: float | None) -> float | None:
    """At level trim, in m. None if the hull cannot displace that much."""

    def excess(draught: float) -> float:
        return hydrostatics(wetted(hull, draught, 0, spacing)).volume - volume

    deck = min(float(each.z.max()) for each in hull.sections if each.y[-1] > 0.5 * each.y.max() > 0)
    try:
        return float(scipy.optimize.brentq(excess, 0.05 * deck, deck, rtol=1e-6))
    except ValueError:
        return None
