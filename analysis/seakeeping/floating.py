"""A hull afloat, and the mass that it carries."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.errors import InputError
from analysis.hull.hydrostatics import Hydrostatics, hydrostatics
from analysis.hull.mass import Mass, assumed_shares, tabled_shares
from analysis.hull.shape import Hull
from analysis.hull.wetted import Wetted, wetted
from analysis.seakeeping.settings import Floating, Loaded
from analysis.seakeeping.strips.strip import Span

UNBALANCED = 0.005  # of the length, between G and B
ODD_LENGTH = 1.25  # no bulb or overhang parts the length between perpendiculars so far from the wetted one


@dataclass(frozen=True, eq=False)
class Afloat:
    hull: Hull
    wetted: Wetted
    statics: Hydrostatics
    density: float
    assumptions: tuple[str, ...]

    def to_dict(self) -> dict[str, object]:
        return {**vars(self.statics), "assumptions": list(self.assumptions), "warnings": list(self.hull.warnings)}


def afloat(hull: Hull, settings: Floating) -> Afloat:
    """Raises InputError."""
    if (draught := settings.draught or hull.draught) is None:
        raise InputError("it marks no waterline. Give the draught (--draught).", hull.name)
    under = wetted(hull, draught, math.radians(settings.trim), settings.spacing or hull.spacing)
    statics, notes = hydrostatics(under, settings.length or hull.length), list(hull.assumptions)
    notes += [f"The draught of {draught:.4g} m is the file's own."] * (settings.draught is None)
    notes += [f"The length of {statics.length:.4g} m is the wetted one."] * (not (settings.length or hull.length))
    notes += [f"It is a catamaran, with centrelines {under.spacing:g} m apart."] if under.spacing else []
    if not 1 / ODD_LENGTH < statics.length / (own := float(np.ptp(under.x))) < ODD_LENGTH:
        doubt = f"The length is given as {statics.length:.4g} m, but the wetted length is {own:.4g} m (--length)."
        hull = replace(hull, warnings=(*hull.warnings, doubt))
    return Afloat(hull, under, statics, settings.density, tuple(notes))


def loaded(ship: Afloat, settings: Loaded) -> tuple[Mass, list[str], list[str]]:
    """With what was assumed, and warnings.

    The mass and LCB are those that the strips displace, so it floats exactly.
    """
    hull, statics, notes, warnings = ship.wetted, ship.statics, [], []
    span = Span.forward_of(float(hull.x[0]), hull.x)
    volume = float(span.moment(0) @ hull.areas)
    lcb, km = float(span.moment(1) @ hull.areas) / volume, statics.kb + statics.bm

    def taken(name: str, given: float | None, usual: float, why: str) -> float:
        notes.extend([f"{name} is taken as {round(usual, 6) + 0.0:.4g} m, {why}."] * (given is None))
        return usual if given is None else given

    if settings.masses:
        shares = tabled_shares(span.x, settings.masses)
        lcg = float(shares @ span.x)
        kyy = settings.kyy or float(np.sqrt(shares @ (span.x - lcg) ** 2))
        notes.append(f"The mass is spread as in {settings.masses.name}: LCG {lcg:.4g} m, kyy {kyy:.4g} m.")
    else:
        lcg, kyy = (
            taken("LCG", settings.lcg, lcb, "over B"),
            taken("kyy", settings.kyy, statics.length / 4, "a quarter of the length"),
        )
        shares = assumed_shares(span.x, span.weights, lcg, kyy)
        notes += ["The mass is spread along the hull as a parabola, with that LCG and kyy."] * bool(settings.stations)
    if settings.kg is None and settings.gm is not None:
        kg = taken("KG", None, km - settings.gm, "from the GM")
    else:
        kg = taken(
            "KG",
            settings.kg,
            min(hull.draught, km - 0.03 * statics.beam),
            "at the waterline or else a little below M (--kg)",
        )
    kxx = taken("kxx", settings.kxx, 0.35 * statics.beam, "0.35 of the beam")
    if abs(lcg - lcb) > UNBALANCED * statics.length:
        warnings.append(f"G is at {lcg:.4g} m and B at {lcb:.4g} m, so the hull would not float at this trim (--lcg).")
    if not 0 <= kg <= hull.draught + statics.beam:
        warnings.append(f"KG is {kg:.3g} m, which no ship of this size has (--kg).")
    if km <= kg:
        warnings.append(
            f"GM is {km - kg:.3g} m, so the hull would not float upright. Sway, roll and yaw are left out (--kg)."
        )
    total = hull.hulls * ship.density * volume
    mass = Mass(
        total=total,
        lcg=lcg,
        kg=kg,
        gm=km - kg,
        kxx=kxx,
        kyy=kyy,
        kzz=taken("kzz", settings.kzz, kyy, "as kyy"),
        x=span.x,
        shares=shares,
    )
    return mass, notes, warnings
