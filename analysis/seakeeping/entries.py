"""A prediction as JSON."""

from typing import Any

from analysis.core.curve import Curve
from analysis.rao.common_ground import curve_dict
from analysis.rao.convert import Dimensions
from analysis.seakeeping.prediction import Prediction
from analysis.seakeeping.roll import period_of


def prediction_dict(found: Prediction, with_coefficients: bool = False) -> dict[str, Any]:
    cases, mass = found.water.cases, found.mass

    def entry(curve: Curve) -> dict[str, Any]:
        method, reason = found.method_of(curve)
        band = None if curve.uncertainty is None else curve.uncertainty.tolist()
        return curve_dict(curve, Dimensions())[0] | {"method": method, "reason": reason, "uncertainty": band}

    coefficients = [
        {
            "omega": float(cases.omega[n]),
            "encounter": float(cases.encounter[n]),
            "heading": float(cases.heading[n]),
            "speed": float(cases.speed[n]),
            "added_mass": found.added_mass[n].tolist(),
            "damping": found.damping[n].tolist(),
            "excitation": [[each.real, each.imag] for each in found.excitation[n].tolist()],
        }
        for n in range(len(cases) * with_coefficients)
    ]
    return {
        "hydrostatics": found.water.ship.to_dict(),
        "mass": {name: getattr(mass, name) for name in ("total", "lcg", "kg", "gm", "kxx", "kyy", "kzz")},
        "natural_periods": [
            {"speed": each.speed, **{name: period_of(own) for name, own in each.resonances.items()}}
            for each in found.speeds
        ],
        "curves": [entry(curve) for curve in found.curves],
        **({"coefficients": coefficients} if with_coefficients else {}),
        "assumptions": list(found.assumptions),
        "warnings": list(found.warnings),
    }
