"""The names that basins and codes give to the six motions."""

import re

from analysis.core import units

ROTATIONS = ("roll", "pitch", "yaw", "angle")
TRANSLATIONS = ("heave", "surge", "sway")
SIX = ("surge", "sway", "heave", "roll", "pitch", "yaw")

_WORD = re.compile(r"[A-Za-z]*[À-ž][^\W\d_]*|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]+|\d+")
_RATE_WORDS = {"rate", "vel", "velocity", "speed", "dot", "ddot", "acc", "accel", "acceleration", "d", "dd"}
_LOAD_WORDS = {"force", "moment", "torque", "load", "tension"}
_PART_WORDS = {"bld", "blade", "nac", "nacelle", "br", "twr", "rudder", "paddle", "wavemaker", "quaternion", "quat"}
_ROLL_ELSEWHERE = {"крен", "przechył", "náklon", "横揺れ", "横摇", "横摇角", "橫搖", "橫搖角", "횡동요", "ロール"}
_NAMES = {
    "roll": {"roll", "phi", "φ", "ϕ", "heel", "rx", "rotx", "roulis", "rollwinkel", "rull", *_ROLL_ELSEWHERE},
    "pitch": {"pitch", "theta", "θ", "trim", "ry", "roty", "tangage"},
    "heave": {"heave", "z", "tz", "sinkage", "pilonnement"},
    "yaw": {"yaw", "psi", "ψ", "heading", "rz", "rotz"},
    "surge": {"surge", "x", "tx"},
    "sway": {"sway", "y", "ty"},
    "angle": {"angle", "ang", "rotation", "rot", "inclination", "inclinometer", "tilt", "winkel"},
}
# OpenFAST: translation or rotation; displacement, velocity or acceleration; the axis; inertial or platform axes.
_OPENFAST = re.compile(r"Ptfm([TR])([DVA])([xyz])[it]", re.I)
_NUMBERED = re.compile(r"(?:dof|xi|ξ|x)[ _]?([1-6])", re.I)


def motion_named(name: str) -> str | None:
    """One of ROTATIONS or TRANSLATIONS; "derived" for a rate, a load or the motion of a part; or None."""
    if match := _OPENFAST.fullmatch(name):
        kind, order, axis = (letter.upper() for letter in match.groups())
        return SIX["XYZ".index(axis) + 3 * (kind == "R")] if order == "D" else "derived"
    if match := _NUMBERED.fullmatch(name):
        return SIX[int(match[1]) - 1]
    words = {word.lower() for word in _WORD.findall(name)}
    if words & (_RATE_WORDS | _LOAD_WORDS | _PART_WORDS):
        return "derived"
    named = [motion for motion, names in _NAMES.items() if words & names]
    if "angle" in named and named[0] in TRANSLATIONS:  # "Rotation X"
        return SIX[SIX.index(named[0]) + 3]
    return named[0] if named else None


def motion_of(name: str, unit: str = "") -> str | None:
    """As `motion_named`, but the unit has the last word: `X [deg]` is roll, and `Heave [N]` a load."""
    motion, kind = motion_named(name), units.kind(unit)
    if kind == "angle":
        return SIX[SIX.index(motion) + 3] if motion in TRANSLATIONS else motion or "angle"
    if kind == "length":
        return None if motion in ROTATIONS else motion
    return motion if kind in (None, "voltage") else "derived"


def implied_unit(name: str) -> str:
    """OpenFAST always gives its platform's motions in metres and degrees. Empty for any other name."""
    motion = motion_named(name) if name.lower().startswith("ptfm") else None
    return "deg" if motion in ROTATIONS else "m" if motion in TRANSLATIONS else ""
