"""A hull's RAOs, from its hydrodynamics and its mass."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.conventions import MOTIONS, RESPONSES, SI
from analysis.core.curve import Curve
from analysis.core.particulars import GRAVITY
from analysis.core.wording import count, listing
from analysis.hull.mass import Mass
from analysis.seakeeping import ikeda, motions, roll
from analysis.seakeeping.body import inertia, stiffness
from analysis.seakeeping.floating import loaded
from analysis.seakeeping.hydrodynamics import LEAST_TAU, SWEEP, Hydrodynamics, Solution, share_of_march
from analysis.seakeeping.roll import AMPLITUDES, MeasuredDamping, Resonance
from analysis.seakeeping.settings import Loaded
from analysis.stats.harmonic import Complexes

LOADS = {"HSF": 1, "VSF": 2, "TM": 3, "VBM": 4, "HBM": 5}
NEAR_ZERO = 0.25  # ωe √(L/g)
IMPLAUSIBLE = 10.0  # heave in m/m, from a march


@dataclass(frozen=True, eq=False)
class AtSpeed:
    """The resonances in heave, roll and pitch at a `speed` (m/s), and the roll damping ratios at AMPLITUDES.

    `estimate` is potential flow's with Ikeda's viscous parts. The `ratios` that are used have their bounds if measured.
    """

    speed: float
    resonances: dict[str, Resonance | None]
    estimate: Floats | None
    ratios: Floats | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Prediction:
    """`methods` gives, for each speed and heading, the method and why. The rest is by case, in SI, about amidships."""

    water: Hydrodynamics
    mass: Mass
    wave_amplitude: float
    curves: tuple[Curve, ...]
    methods: dict[tuple[float, float], tuple[str, str]]
    speeds: tuple[AtSpeed, ...]
    added_mass: Floats
    damping: Floats
    excitation: Complexes
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    def method_of(self, curve: Curve) -> tuple[str, str]:
        own = self.methods[curve.speed or 0.0, curve.heading or 0.0]
        return ("strip", "loads are always by strip theory") if curve.station and own[0] != "strip" else own


@dataclass(eq=False)
class _Notes:
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _at_speeds(
    water: Hydrodynamics, mass: Mass, settings: Loaded, measured: Sequence[MeasuredDamping], notes: _Notes
) -> Iterator[AtSpeed]:
    ship, span, omega = water.ship, water.everywhere.span, SWEEP * math.sqrt(GRAVITY / water.ship.statics.length)
    own = stiffness(ship.wetted, mass, span, ship.density) - omega[:, None, None] ** 2 * inertia(
        ship.wetted, mass, span.x[0]
    )
    about_g = np.array([0, 0, mass.lcg - ship.wetted.middle, 0, 1, 0]) - np.eye(6)[0] * (mass.kg - ship.wetted.draught)
    for speed, radiation in zip(water.speeds, water.sweep.radiation.reshape(-1, len(SWEEP), 6, 6), strict=True):
        impedance = own + ship.density * radiation
        rolling = roll.resonance(omega, roll.free_roll(impedance)) if mass.gm > 0 else None
        found = {
            "heave": roll.resonance(omega, impedance[:, 2, 2]),
            "roll": rolling,
            "pitch": roll.resonance(omega, impedance @ about_g @ about_g),
        }
        hull, told = roll.ikeda_ship(ship, mass, settings), notes if speed in water.cases.speed else _Notes()
        estimate = roll.estimated_ratio(hull, rolling, speed) if rolling and not ship.wetted.spacing else None
        ratios = _ratios(float(speed), rolling, estimate, hull, settings, measured, told) if rolling else None
        yield AtSpeed(float(speed), found, estimate, ratios)


def _ratios(
    speed: float,
    rolling: Resonance,
    estimate: Floats | None,
    hull: ikeda.Ship,
    settings: Loaded,
    measured: Sequence[MeasuredDamping],
    notes: _Notes,
) -> Floats | None:
    """Typed; else measured at that speed; else estimated."""
    if settings.roll_damping is not None:
        notes.assumptions.append(
            f"Roll damping is {settings.roll_damping:g} of critical, or potential flow's if that is more."
        )
        return np.full((1, len(AMPLITUDES)), settings.roll_damping)
    alike = [each for each in measured if each.speed is None or abs(each.speed - speed) <= 0.05 * speed + 0.02]
    if alike:
        decays = min(alike, key=lambda each: abs(each.period - 2 * math.pi / rolling.omega))
        if len(alike) > 1:
            notes.warnings.append(
                f'{len(alike)} groups of decays fit {speed:.3g} m/s. "{decays.name}" is nearest in period, and is used.'
            )
        notes.assumptions.append(
            f"At {speed:.3g} m/s, roll damping is that measured in {decays.name}, which includes the waves'."
        )
        if abs(decays.period * rolling.omega / (2 * math.pi) - 1) > 0.05:
            notes.warnings.append(
                f"The roll period is {2 * math.pi / rolling.omega:.3g} s, but {decays.period:.3g} s in "
                f"{decays.name}. Check kxx and GM (--kg)."
            )
        return decays.ratios
    notes.warnings += [
        f"No decay is at {speed:.3g} m/s, so roll damping is not measured there (--roll-damping)."
    ] * bool(measured)
    if estimate is None:
        notes.assumptions.append("A catamaran's roll is damped by its waves and any cross-flow alone.")
        return None
    notes.assumptions.append(f"At {speed:.3g} m/s, roll damping is potential flow's with Ikeda's viscous parts.")
    if outside := list(ikeda.outside_limits(hull, rolling.omega)):
        notes.warnings.append(
            f"Ikeda's roll damping is outside its limits: {listing(outside)}. Give a measured one (--roll-damping)."
        )
    return estimate[None]


def _roll_tables(water: Hydrodynamics, speeds: Sequence[AtSpeed]) -> Floats:
    """Added damping by bound, case and amplitude: the value alone, or with its low and high."""
    bounds = max(len(each.ratios) if each.ratios is not None else 1 for each in speeds)
    tables = np.zeros((bounds, len(water.cases), len(AMPLITUDES)))
    for each in speeds:
        if each.ratios is not None and (rolling := each.resonances["roll"]):
            tables[:, water.cases.speed == each.speed] = roll.added_damping(each.ratios, rolling)[:, None]
    return tables


def predict(name: str, water: Hydrodynamics, settings: Loaded, measured: Sequence[MeasuredDamping] = ()) -> Prediction:
    """Raises BasinlabError for a mass that the hull cannot have."""
    ship, cases = water.ship, water.cases
    mass, assumptions, warnings = loaded(ship, settings)
    notes = _Notes([*ship.assumptions, *assumptions], [*ship.hull.warnings, *warnings, *water.warnings])
    amplitude = settings.wave_amplitude or ship.statics.length / 150
    speeds = tuple(_at_speeds(water, mass, settings, measured, notes))
    tables, methods = _roll_tables(water, speeds), {pair: ("strip", reason) for pair, reason in water.reasons.items()}
    xi, radiation = np.empty((len(tables), len(cases), 6), complex), water.everywhere.forces.radiation.copy()
    excitation, responses = np.empty((len(cases), 6), complex), dict[tuple[str, str], Complexes]()
    for solution in (water.everywhere, *water.marches):
        equations = motions.Equations(
            solution, mass, ship.density, amplitude, settings.cross_flow and solution.method == "strip"
        )
        solved, places = [motions.solve(equations, table[solution.places]) for table in tables], solution.places
        found = np.array([motions.at_gravity(equations, each.xi) for each in solved])
        if solution.method == "strip":
            for station in settings.stations:
                load = motions.loads(equations, solved[0], station, water.theory.end_terms)
                responses |= {(kind, f"x/L {station:g}"): load[:, index] for kind, index in LOADS.items()}
        elif not np.abs(found[0, :, 2]).max() < IMPLAUSIBLE:
            notes.warnings.append(
                f"At {cases.speed[places[0]]:.3g} m/s the 2.5-D march did not converge, so strip theory is used."
            )
            methods |= {
                (float(cases.speed[n]), float(cases.heading[n])): ("strip", "2.5-D did not converge") for n in places
            }
            continue
        else:
            methods |= {
                (float(cases.speed[n]), float(cases.heading[n])): (solution.method, solution.reason) for n in places
            }
            notes.assumptions += _of_march(solution)
            share = share_of_march(solution.strips.cases, ship.statics.length)[:, None]
            if water.theory.method == "auto" and share.min() < 1:
                found = share * found + (1 - share) * xi[:, places]
                notes.assumptions.append(
                    "In waves over three times as long as the hull, or with U ωe / g below 0.48, the motions by 2.5-D "
                    "pass over into strip theory's."
                )
        xi[:, places], radiation[places] = found, solution.forces.radiation
        excitation[places] = ship.density * (solution.forces.diffraction + solution.forces.incident)
    responses = (
        {(motion, ""): xi[0, :, index] for index, motion in enumerate(MOTIONS)}
        | _relative(water, xi[0], settings)
        | responses
    )
    band = np.ptp(np.abs(xi[:, :, 3]), axis=0) / 2 if len(tables) > 1 else None
    notes.warnings += _cautions(water, amplitude * np.abs(xi[0, :, 3]), measured)
    notes.assumptions += _general(water, settings, amplitude)
    met = water.everywhere.strips.met[:, None, None]
    return Prediction(
        water=water,
        mass=mass,
        wave_amplitude=amplitude,
        curves=tuple(_curves(name, water, responses, band, mass.gm > 0)),
        methods=methods,
        speeds=speeds,
        added_mass=-ship.density * radiation.real / met**2,
        damping=ship.density * radiation.imag / met,
        excitation=excitation,
        assumptions=tuple(dict.fromkeys(notes.assumptions)),
        warnings=tuple(dict.fromkeys(notes.warnings)),
    )


def _relative(water: Hydrodynamics, xi: Complexes, settings: Loaded) -> dict[tuple[str, str], Complexes]:
    """The undisturbed wave less the hull's vertical motion."""
    if not settings.point:
        return {}
    cases, (x, y, *_) = water.cases, (*settings.point, 0.0)
    wave = np.exp(-1j * cases.k * (x * cases.cosine + y * cases.sine))
    return {("relative motion", ""): wave - (xi[:, 2] + y * xi[:, 3] - x * xi[:, 4])}


def _curves(
    name: str, water: Hydrodynamics, responses: dict[tuple[str, str], Complexes], band: Floats | None, is_upright: bool
) -> Iterator[Curve]:
    cases, statics, lateral = water.cases, water.ship.statics, ("sway", "roll", "yaw", "HSF", "TM", "HBM")
    # Where the hull overtakes the waves, a lead in time is the opposite one.
    sizes, sense = {key: np.abs(each) for key, each in responses.items()}, np.sign(water.everywhere.strips.met)
    phases = {key: sense * np.degrees(np.angle(each)) + 0.0 for key, each in responses.items()}
    for speed, heading in water.reasons:
        own = np.flatnonzero((cases.speed == speed) & (cases.heading == heading))
        for response, station in (key for key in responses if is_upright or key[0] not in lateral):
            yield Curve(
                source=name,
                response=response,
                station=station,
                abscissa="omega",
                x=cases.omega[own],
                amplitude=sizes[response, station][own],
                phase=phases[response, station][own],
                uncertainty=band[own] if band is not None and response == "roll" else None,
                unit=SI[RESPONSES[response]],
                heading=heading,
                speed=speed,
                froude=speed / math.sqrt(GRAVITY * statics.length),
                length=statics.length,
                beam=statics.beam,
                origin=name,
            )


def _of_march(solution: Solution) -> list[str]:
    speed, attitude = solution.strips.cases.speed[0], solution.attitude
    if attitude is None or not (attitude.sinkage or attitude.trim):
        return []
    return [
        f"At {speed:.3g} m/s it runs with a {'sinkage' if attitude.sinkage >= 0 else 'rise'} of "
        f"{abs(attitude.sinkage):.3g} m and a trim of {abs(math.degrees(attitude.trim)):.2f} deg, "
        f"bow {'down' if attitude.trim >= 0 else 'up'}."
    ]


def _general(water: Hydrodynamics, settings: Loaded, amplitude: float) -> list[str]:
    theory = water.theory
    options = [f"with{'out' * (not theory.end_terms)} end terms", f"with{'out' * (not settings.cross_flow)} cross-flow"]
    options += [f"with{'out' * (theory.interaction == 'none')} interaction between the hulls"] * bool(
        water.ship.wetted.spacing
    )
    return [
        f"Strip theory is {listing(options)}. Viscous terms are for a wave amplitude of {amplitude:.3g} m.",
        "The water is deep. Motions are of G, and phases lead the wave at G. Surge is from the undisturbed wave alone.",
    ]


def _cautions(water: Hydrodynamics, rolled: Floats, measured: Sequence[MeasuredDamping]) -> Iterator[str]:
    cases, statics, hull = water.cases, water.ship.statics, water.ship.wetted
    marched = np.concatenate([np.empty(0, int), *(each.places for each in water.marches)])
    froude = np.delete(cases.speed, marched).max(initial=0) / math.sqrt(GRAVITY * statics.length)
    if froude > 0.405:
        yield f"Fn {froude:.2f} is beyond strip theory's range, which ends near 0.4."
    if statics.length < 4 * hull.beam:
        yield f"The hull is not slender: L/B is {statics.length / hull.beam:.1f}. The theory wants 4 or more."
    if slow := int(
        np.sum(
            np.abs(cases.encounter) * math.sqrt(statics.length / GRAVITY) < NEAR_ZERO * (cases.speed * cases.cosine > 0)
        )
    ):
        yield (
            f"The frequency of encounter is near zero at {count(slow, 'point')}. The theory fails there, most of "
            "all in surge, sway and yaw."
        )
    if len(marched) and (hull.has_bulb or statics.length < 8 * hull.beam):
        yield "2.5-D fails on bulbous or full hulls, and was tested for L/B from 10 (--method)."
    slow = int(np.sum((cases.speed * cases.encounter)[marched] < LEAST_TAU * GRAVITY))
    if slow and water.theory.method != "auto":
        yield (
            f"At {count(slow, 'point')} U ωe / g is below 0.48, where 2.5-D lacks the transverse waves and "
            "was not tested."
        )
    if measured and (largest := math.degrees(rolled.max())) > 1.1 * max(each.largest for each in measured):
        yield f"Roll reaches {largest:.0f} deg, beyond the amplitudes of the decays."


def in_depth(found: Prediction, depth: float | None) -> Prediction:
    """With a warning if the water (m) is too shallow for it."""
    cases, draught = found.water.cases, found.water.ship.statics.draught
    if depth is None or (depth > 4 * draught and (cases.k * depth).min() > 2):
        return found
    longest = (
        f"waves below {math.sqrt(2 * GRAVITY / depth):.3g} rad/s feel the bottom"
        if depth > 4 * draught
        else "that is under four draughts"
    )
    return replace(
        found, warnings=(*found.warnings, f"The theory is for deep water. The depth is {depth:g} m, and {longest}.")
    )
