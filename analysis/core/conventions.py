"""The ways in which an RAO can be stated: its abscissa, its response, and its normalisation."""

from dataclasses import dataclass

# key: axis label. Those that begin with "encounter" need the speed and heading.
ABSCISSAE = {
    "omega": "ω [rad/s]",
    "frequency": "f [Hz]",
    "period": "T [s]",
    "lambda": "λ [m]",
    "lambda/L": "λ/L",
    "L/lambda": "L/λ",
    "omega*sqrt(L/g)": "ω √(L/g)",
    "sqrt(L/lambda)": "√(L/λ)",
    "omega^2*L/g": "ω²L/g",
    "kL": "kL",
    "kh": "kh",
    "encounter omega": "ωe [rad/s]",
    "encounter frequency": "fe [Hz]",
    "encounter period": "Te [s]",
    "encounter omega*sqrt(L/g)": "ωe √(L/g)",
}
NONDIMENSIONAL = (
    "lambda/L",
    "L/lambda",
    "omega*sqrt(L/g)",
    "sqrt(L/lambda)",
    "omega^2*L/g",
    "kL",
    "encounter omega*sqrt(L/g)",
)

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
RESPONSES = {
    **dict.fromkeys((*MOTIONS[:3], "relative motion"), "translation"),
    **dict.fromkeys(MOTIONS[3:], "rotation"),
    **dict.fromkeys(("VSF", "HSF"), "force"),
    **dict.fromkeys(("VBM", "HBM", "TM"), "moment"),
}


@dataclass(frozen=True)
class Normalisation:
    """An amplitude is the response per metre of wave amplitude (SI, radians) over `size` × `divisor`."""

    kind: str
    size: float = 1.0
    divisor: str = ""


# z is the wave amplitude. The first of each kind is the SI form.
NORMALISATIONS = {
    "m/m": Normalisation("translation"),
    "cm/m": Normalisation("translation", 0.01),
    "mm/m": Normalisation("translation", 0.001),
    "rad/m": Normalisation("rotation"),
    "deg/m": Normalisation("rotation", 0.017453292519943295),
    "per kz": Normalisation("rotation", divisor="k"),
    "per 2πz/L": Normalisation("rotation", divisor="2π/L"),
    "N/m": Normalisation("force"),
    "kN/m": Normalisation("force", 1e3),
    "MN/m": Normalisation("force", 1e6),
    "per ρgzBL": Normalisation("force", divisor="ρgBL"),
    "N m/m": Normalisation("moment"),
    "kN m/m": Normalisation("moment", 1e3),
    "MN m/m": Normalisation("moment", 1e6),
    "per ρgzBL²": Normalisation("moment", divisor="ρgBL²"),
}
SI = {"translation": "m/m", "rotation": "rad/m", "force": "N/m", "moment": "N m/m"}
USUAL = {"translation": "m/m", "rotation": "per kz", "force": "per ρgzBL", "moment": "per ρgzBL²"}

DEEP = 1e6  # m: the depth of a file that states it as infinite
POINT_COLUMNS = ("point x [m]", "point y [m]", "point z [m]")  # of the template
