"""The water's forces for every case, by the method that suits it. None of it depends on the mass."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import Floats, Ints
from analysis.core.errors import BasinlabError
from analysis.core.particulars import GRAVITY
from analysis.hull.wetted import Wetted
from analysis.seakeeping.body import CrossFlow
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.marching.attitude import Attitude, left_open, running_attitude
from analysis.seakeeping.marching.march import MODES, marched
from analysis.seakeeping.settings import Theory
from analysis.seakeeping.strips.strip import Cases, Forces, Span, Strips, forces, strips
from analysis.stats.harmonic import Complexes

SLENDER, FAST, LEAST_TAU = 8.0, 0.195, 0.48  # L/B of a hull, Fn, and U ωe / g, from which 2.5-D was tested
SLOWEST_MARCH = 0.1  # Fn
LONG = 10.0  # λ/L
SWEEP = np.geomspace(0.15, 14, 36)  # ωe √(L/g), over which the natural frequencies are sought


@dataclass(frozen=True, eq=False)
class Solution:
    """For the cases at `places`, by one `method`, for the `reason` given. `strips` are of the hull as it runs."""

    places: Ints
    method: str
    reason: str
    strips: Strips
    span: Span
    forces: Forces
    cross_flow: CrossFlow
    attitude: Attitude | None = None


@dataclass(frozen=True, eq=False)
class Hydrodynamics:
    """Strip theory is `everywhere`, for the loads; in `marches`, 2.5-D replaces it for the motions.

    The `sweep` is strip theory at each of the `speeds` over the frequencies SWEEP. There, and under a march, a
    catamaran's hulls do not interact.
    """

    ship: Afloat
    theory: Theory
    cases: Cases
    everywhere: Solution
    speeds: Floats
    sweep: Forces
    reasons: dict[tuple[float, float], str]
    marches: tuple[Solution, ...] = ()
    warnings: tuple[str, ...] = ()


def _solution(found: Strips, places: Ints, theory: Theory) -> Solution:
    span = Span.forward_of(float(found.x[0]), found.x)
    return Solution(places, "strip", "", found, span, forces(found, span, theory.end_terms), CrossFlow.of(found))


def _joined(*cases: Cases) -> Cases:
    return Cases(*(np.concatenate([getattr(each, name) for each in cases]) for name in ("omega", "heading", "speed")))


def _obstacle(ship: Afloat, theory: Theory, cases: Cases) -> str:
    """To 2.5-D, for cases at one speed and heading; empty if there is none."""
    hull, length = ship.wetted, ship.statics.length
    froude = float(cases.speed[0]) / math.sqrt(GRAVITY * length)
    # Waves as long as the hull stand for the curve, so that the frequencies asked for do not change its method.
    typical = Cases(np.array([math.sqrt(2 * math.pi * GRAVITY / length)]), cases.heading[:1], cases.speed[:1])
    is_auto = theory.method == "auto"
    obstacles = {
        "as chosen": theory.method == "strip",
        "the seas are not from ahead": cases.cosine[0] > (-0.17 if is_auto else 0),
        f"Fn is below {0.2 if is_auto else SLOWEST_MARCH:g}": froude < (FAST if is_auto else SLOWEST_MARCH),
        f"the hull's L/B is below {SLENDER:g}": is_auto and length / hull.beam < SLENDER,
        "the hull has a bulb": is_auto and hull.has_bulb,
        "U ωe / g is below 0.5": is_auto and typical.speed[0] * typical.encounter[0] / GRAVITY < LEAST_TAU,
    }
    return next((reason for reason, applies in obstacles.items() if applies), "")


def by_strips(ship: Afloat, theory: Theory, cases: Cases, more_speeds: tuple[float, ...] = ()) -> Hydrodynamics:
    """Its `reasons` are empty for each speed and heading that still wants a march. It is swept at `more_speeds` too."""
    pairs, firsts, of_case = np.unique(np.column_stack([cases.speed, cases.heading]), True, True, axis=0)
    obstacles = [_obstacle(ship, theory, cases.taken([first])) for first in firsts]
    speeds = np.union1d(cases.speed, more_speeds)
    sweep = Cases.of_all(SWEEP * math.sqrt(GRAVITY / ship.statics.length), [90], speeds)
    found = strips(ship.wetted, _joined(cases, sweep), interacts=False)
    # Solving a catamaran's hulls together is slow, and so is spared where a march will replace it.
    together = np.flatnonzero(np.array(obstacles)[of_case.ravel()] != "")
    if ship.wetted.spacing and theory.interaction == "2d" and len(together):
        twin = strips(ship.wetted, cases.taken(together))
        for name in ("mass", "momentum", "pressure", "areas"):
            getattr(found, name)[together] = getattr(twin, name)
    everywhere = _solution(found.taken(slice(len(cases))), np.arange(len(cases)), theory)
    swept = forces(found.taken(slice(len(cases), None)), everywhere.span, theory.end_terms)
    reasons = {(float(speed), float(heading)): text for (speed, heading), text in zip(pairs, obstacles, strict=True)}
    return Hydrodynamics(ship, theory, cases, everywhere, speeds, swept, reasons)


def to_march(found: Hydrodynamics) -> Iterator[tuple[float, Ints]]:
    """Each speed that wants a march, and the places of its cases."""
    cases = found.cases
    for speed in sorted({speed for (speed, _), obstacle in found.reasons.items() if not obstacle}):
        headings = [heading for (own, heading), obstacle in found.reasons.items() if own == speed and not obstacle]
        yield speed, np.flatnonzero((cases.speed == speed) & np.isin(cases.heading, headings))


def _pitch_in(hull: Wetted, long: Cases, radiation: Complexes, diffraction: Complexes) -> float:
    """Over the slope of a wave so long that inertia does not count. It is near 1 unless the march has gone wrong.

    The method has the moment that upsets a hull at speed, but not the steady pressure that rights it.
    """
    plain, vertical = _solution(strips(hull, long, interacts=False), np.arange(1), Theory()), [2, 4]
    plane, first, second = (hull.hulls * GRAVITY * plain.span.moment(power) @ hull.breadths for power in range(3))
    impedance = np.array([[plane, -first], [-first, second]]) + radiation[np.ix_(vertical, vertical)]
    return float(abs(np.linalg.solve(impedance, (diffraction + plain.forces.incident[0])[vertical])[1]) / long.k[0])


def share_of_march(cases: Cases, length: float) -> Floats:
    """From 1, where 2.5-D was tested, to 0 in long waves, where only strip theory has the right limit."""
    wave_lengths, tau = 2 * math.pi / cases.k / length, cases.speed * cases.encounter / GRAVITY
    return np.minimum(np.interp(wave_lengths, [3, LONG], [1, 0]), np.interp(tau, [0.25, LEAST_TAU], [0, 1]))


def by_marching(ship: Afloat, theory: Theory, cases: Cases, places: Ints) -> Solution | str:
    """For cases at one speed; or why not."""
    try:
        attitude = Attitude(theory.sinkage or 0.0, math.radians(theory.running_trim or 0.0))
        if theory.sinkage is None and theory.running_trim is None and left_open(ship.wetted).has_transom:
            attitude = running_attitude(ship.hull, ship.wetted, float(cases.speed[0]))
        hull = attitude.of(ship.hull, ship.wetted)
        long = Cases.of_all([math.sqrt(2 * math.pi * GRAVITY / (LONG * ship.statics.length))], [180], cases.speed[:1])
        radiation, diffraction = marched(hull, _joined(cases, long), theory.fineness)
    except (BasinlabError, np.linalg.LinAlgError) as error:
        return str(error).rpartition(": ")[2].rstrip(".")
    pitch = _pitch_in(hull, long, radiation[-1], diffraction[-1])
    # The excess grows as Fn², and on the tested hulls is about half of this.
    if theory.method == "auto" and pitch > 1.1 + 2 * cases.speed[0] ** 2 / (GRAVITY * ship.statics.length):
        return f"in long waves it pitches {pitch:.1f} times their slope, as when the stern closes bluntly"
    radiation, diffraction = radiation[:-1], diffraction[:-1]
    plain = _solution(strips(hull, cases, interacts=False), places, theory)
    if not cases.sine.any():  # nothing excites them, but their equations must stand
        radiation[np.ix_(range(len(cases)), MODES[-1], MODES[-1])] = plain.forces.radiation[
            np.ix_(range(len(cases)), MODES[-1], MODES[-1])
        ]
    reason = "as chosen" if theory.method != "auto" else "the hull is slender and fast, in seas from ahead"
    return replace(
        plain,
        method="2.5d",
        reason=reason,
        forces=replace(plain.forces, radiation=radiation, diffraction=diffraction),
        attitude=attitude,
    )


def with_marches(found: Hydrodynamics, marches: tuple[Solution | str, ...]) -> Hydrodynamics:
    """`marches` are in the order of `to_march`."""
    reasons, warnings, everywhere = dict(found.reasons), [], found.everywhere
    if found.ship.wetted.spacing and any(isinstance(each, str) for each in marches):  # now with its interaction
        everywhere = by_strips(found.ship, replace(found.theory, method="strip"), found.cases).everywhere
    for (speed, _), march in zip(to_march(found), marches, strict=True):
        if isinstance(march, str):
            reasons |= {
                pair: f"2.5-D failed: {march}"
                for pair, obstacle in found.reasons.items()
                if pair[0] == speed and not obstacle
            }
            warnings.append(f"At {speed:.3g} m/s, 2.5-D failed ({march}), so strip theory is used.")
    if found.theory.method == "2.5d" and (refused := {text for text in found.reasons.values() if text}):
        warnings.append(f"Strip theory is used where {' or '.join(sorted(refused))}.")
    return replace(
        found,
        everywhere=everywhere,
        reasons=reasons,
        marches=tuple(each for each in marches if isinstance(each, Solution)),
        warnings=tuple(warnings),
    )


def hydrodynamics(ship: Afloat, theory: Theory, cases: Cases) -> Hydrodynamics:
    found = by_strips(ship, theory, cases)
    return with_marches(
        found, tuple(by_marching(ship, theory, cases.taken(places), places) for _, places in to_march(found))
    )
