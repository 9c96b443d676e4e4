"""Capytaine's netCDF. It seldom holds the RAOs, so they are solved for."""

import itertools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.core.conventions import DEEP, MOTIONS
from analysis.core.curve import Point, RaoFile
from analysis.core.errors import InputError
from analysis.core.wording import listing
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.netcdf import Variable, variables_of
from analysis.readers.raos.solvers.points import Case, Points

MATRIX = ("influenced_dof", "radiating_dof")
Variables = Mapping[str, Variable]


def read(data: bytes, name: str, options: ImportOptions) -> RaoFile:
    held = variables_of(data)
    held = {"inertia_matrix": held["mass"]} | held if "mass" in held and held["mass"].values.ndim > 1 else held
    points, given = Points(name, "rad/m"), next((held[key] for key in held if key.lower() == "rao"), None)
    forces = [held[key] for key in ("excitation_force",) if key in held]
    forces = forces or [held[key] for key in ("diffraction_force", "Froude_Krylov_force") if key in held]
    if given is None:
        _check(held, forces)
        points.assumptions.append("The RAOs are solved from its matrices and forces, with no viscous damping.")
    shaped = given or forces[0]
    sizes = dict(zip(shaped.dimensions, shaped.values.shape, strict=True))
    free = [key for key in sizes if key not in ("complex", *MATRIX)]
    varied = ("wave_direction", "forward_speed", *held["omega"].dimensions)
    if others := [key for key in free if sizes[key] > 1 and key not in varied]:
        points.warnings.append(f"It has several values of {listing(others)}. Only the first is read.")
    dofs, point = [_body_and_mode(each) for each in held["radiating_dof"].texts], _point(held)
    for place in itertools.product(*(range(sizes[key] if key in varied else 1) for key in free)):
        at = dict(zip(free, place, strict=True))
        omega = _number(held, "omega", at)
        if not 0 < omega < math.inf:
            continue
        motions = _complex(given, at, "radiating_dof") if given else _solved(held, forces, at)
        heading = round(math.degrees(_number(held, "wave_direction", at)), 6)
        for (body, mode), value in zip(dofs, motions, strict=True):
            own = None if body else point
            case = Case(heading, _number(held, "forward_speed", at), body, own, (0.0, 0.0) if own else None)
            points.add(case, mode, omega, complex(value).conjugate())  # its time factor is exp(−iωt)
    note = "Read as Capytaine: 0 deg is following seas, and its lags are made leads."
    return points.file(note, depth=min(_number(held, "water_depth", {}), DEEP) or None)


def _check(held: Variables, forces: list[Variable]) -> None:
    needed = ("added_mass", "radiation_damping", "inertia_matrix", "hydrostatic_stiffness")
    lacking = [key for key in needed if key not in held]
    lacking += ["excitation_force"] * ("excitation_force" not in held and len(forces) < 2)
    if lacking:
        raise InputError(f"this Capytaine file has no RAOs, and lacks {listing(lacking)} to solve for them.")
    if sorted(held["influenced_dof"].texts) != sorted(held["radiating_dof"].texts):
        raise InputError("its radiating and influenced degrees of freedom differ, so the RAOs cannot be solved for.")


def _number(held: Variables, key: str, at: Mapping[str, int]) -> float:
    return float(held[key].at(at)) if key in held else 0.0


def _complex(variable: Variable, at: Mapping[str, int], dof: str) -> Any:
    real, imaginary = variable.at(at, "complex", dof)
    return real + 1j * imaginary


def _solved(held: Variables, forces: list[Variable], at: Mapping[str, int]) -> Any:
    """NaN where the problem has no solution."""
    omega = _number(held, "encounter_omega" if "encounter_omega" in held else "omega", at)
    inertia = held["inertia_matrix"].at(at, *MATRIX) + held["added_mass"].at(at, *MATRIX)
    damping, stiffness = (held[key].at(at, *MATRIX) for key in ("radiation_damping", "hydrostatic_stiffness"))
    force = sum(_complex(each, at, "influenced_dof") for each in forces)
    try:
        with np.errstate(all="ignore"):
            return np.linalg.solve(stiffness - omega**2 * inertia - 1j * omega * damping, force)
    except np.linalg.LinAlgError:
        return np.full(len(inertia), np.nan)


def _body_and_mode(dof: str) -> tuple[str, str]:
    """Of a name such as `Heave` or `float__Heave`."""
    body, _, mode = dof.rpartition("__")
    return body, mode.lower() if mode.lower() in MOTIONS else mode


def _point(held: Variables) -> Point | None:
    centre, mass = (held[key].values if key in held else np.zeros(0) for key in ("rotation_center", "center_of_mass"))
    if centre.shape != (3,) or not np.isfinite(centre).all():
        return None
    return Point(float(centre[0]), float(centre[1]), float(centre[2]), mass.shape == (3,) and np.allclose(centre, mass))
