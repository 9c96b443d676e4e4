"""Natural frequencies, and the roll damping that potential flow lacks."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.hull.mass import Mass
from analysis.seakeeping import ikeda
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.settings import Loaded
from analysis.stats.harmonic import Complexes

AMPLITUDES = np.geomspace(0.02, 60, 60)  # deg, at which every law is tabled


@dataclass(frozen=True, eq=False)
class MeasuredDamping:
    """From the decays `name`, at this `speed` (m/s): the ratio and its bounds at AMPLITUDES, in rows.

    It was measured up to the amplitude `largest` (deg), with the natural `period` (s).
    """

    name: str
    speed: float | None
    ratios: Floats
    largest: float
    period: float


@dataclass(frozen=True)
class Resonance:
    """`omega` is in rad/s.

    `critical` damping is in the impedance's units, and `ratio` is potential flow's share of it.
    """

    omega: float
    critical: float
    ratio: float


def resonance(omega: Floats, impedance: Complexes) -> Resonance | None:
    """Where its real part first passes zero."""
    falls = np.flatnonzero((impedance.real[:-1] > 0) & (impedance.real[1:] <= 0))
    if not len(falls):
        return None
    near = slice(max(falls[0] - 1, 0), falls[0] + 3)
    low, high = omega[falls[0] : falls[0] + 2]
    # The cubic through the neighbours, in multiples of the lower frequency.
    cubic = np.linalg.solve(np.vander(omega[near] / low), impedance[near]).tolist()

    def at(share: float) -> complex:
        return complex(sum(each * share**power for power, each in enumerate(reversed(cubic))))

    share = float(scipy.optimize.brentq(lambda share: at(share).real, 1 - 1e-9, high / low + 1e-9))
    natural, critical = float(share * low), float(abs(np.polyval(np.polyder(cubic), share).real) / low)
    return Resonance(natural, critical, max(at(share).imag, 0) / natural / critical)


def free_roll(impedance: Complexes) -> Complexes:
    """Roll's own, when sway and yaw are free to follow it."""
    return np.asarray(1 / np.linalg.inv(impedance[:, 1::2, 1::2])[:, 1, 1])


def ikeda_ship(ship: Afloat, mass: Mass, settings: Loaded) -> ikeda.Ship:
    statics = ship.statics
    return ikeda.Ship(
        length=statics.length,
        beam=statics.beam,
        draught=statics.draught,
        block=statics.block_coefficient,
        midship=statics.midship_coefficient,
        og=statics.draught - mass.kg,
        keel_length=settings.keel_length,
        keel_breadth=settings.keel_breadth,
        density=ship.density,
    )


def estimated_ratio(ship: ikeda.Ship, roll: Resonance, speed: float) -> Floats:
    """At AMPLITUDES: potential flow's, and Ikeda's viscous parts. His formulae are not followed beyond 30 deg."""
    parts = ikeda.viscous_parts(ship, roll.omega, np.radians(np.minimum(AMPLITUDES, 30)), speed)
    return np.asarray(roll.ratio + np.maximum(sum(parts.values()), 0) / roll.critical)


def added_damping(ratios: Floats, roll: Resonance) -> Floats:
    """In N m s: what brings potential flow's up to these ratios, which include it."""
    return np.asarray(np.maximum(ratios - roll.ratio, 0) * roll.critical)


def at_amplitudes(tables: Floats, amplitude: Floats) -> Floats:
    """For each case, from its row of a table over AMPLITUDES. `amplitude` is in rad."""
    place = np.interp(np.log(np.maximum(np.degrees(amplitude), 1e-9)), np.log(AMPLITUDES), np.arange(len(AMPLITUDES)))
    lower, rows = np.minimum(place.astype(int), len(AMPLITUDES) - 2), np.arange(len(tables))
    return np.asarray(tables[rows, lower] + (place - lower) * (tables[rows, lower + 1] - tables[rows, lower]))


def period_of(found: Resonance | None) -> float | None:
    return None if found is None else 2 * math.pi / found.omega
