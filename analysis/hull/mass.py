"""The mass, and how it is spread along the hull."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError


@dataclass(frozen=True, eq=False)
class MassTable:
    """Mass for each metre, in any unit, at `x` (m) forward of the hull file's origin."""

    name: str
    x: Floats
    per_length: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Mass:
    """In kg and m. `lcg` is from the file's origin and `kg` from the keel; the radii of gyration are about G.

    `shares` of the `total` lie at the places `x`.
    """

    total: float
    lcg: float
    kg: float
    gm: float
    kxx: float
    kyy: float
    kzz: float
    x: Floats
    shares: Floats


def assumed_shares(x: Floats, weights: Floats, lcg: float, kyy: float) -> Floats:
    """A parabola with that centre and radius of gyration; or, where that would go negative, its exponential."""
    s = (x - lcg) / kyy
    powers = s ** np.arange(3)[:, None]
    shares = weights * (np.linalg.solve(powers * weights @ powers.T, [1, 0, 1]) @ powers)
    if shares.min() >= 0:
        return np.asarray(shares)

    def misfit(terms: Floats) -> Floats:
        return np.asarray(powers @ (weights * np.exp(np.minimum(terms @ powers, 50))) - [1, 0, 1])

    found = scipy.optimize.root(misfit, [-np.log(kyy * 2.5), 0, -0.5])
    if not found.success or not x[0] < lcg < x[-1]:
        raise BasinlabError(
            f"no mass along this hull has its centre at x = {lcg:.4g} m and a radius of gyration of {kyy:.4g} m."
        )
    return np.asarray(weights * np.exp(found.x @ powers))


def tabled_shares(x: Floats, table: MassTable) -> Floats:
    """Mass that overhangs the wetted length is put at its ends."""
    fine = np.union1d(table.x, np.linspace(table.x[0], table.x[-1], 2000))
    summed = scipy.integrate.cumulative_trapezoid(np.interp(fine, table.x, table.per_length), fine, initial=0)
    edges = np.concatenate([[-np.inf], (x[1:] + x[:-1]) / 2, [np.inf]])
    return np.asarray(np.diff(np.interp(edges, fine, summed)) / summed[-1])
