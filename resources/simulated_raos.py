"""A simulated benchmark: a made-up hull, three made-up codes that each miss it in their own way, and a noisy test."""

import math
from collections.abc import Iterator

import numpy as np

from resources.simulated_sea import Complexes, Floats, oscillator

# Errors of damping, natural frequency and excitation, as factors.
CODES = {"Strip code": (0.72, 1.03, 1.0), "Panel code": (1.05, 0.99, 0.97), "Rankine code": (1.2, 0.96, 1.08)}
HEADINGS = (120, 150, 180)
FROUDES = (0.1, 0.25)
HEADER = "source,response,station,heading,froude,omega*sqrt(L/g),amplitude,phase,uncertainty,unit"


def responses(omega: Floats, heading: float, froude: float, errors: tuple[float, float, float]) -> dict[str, Complexes]:
    """At ω √(L/g), by response, station and unit."""
    damping, tuning, gain = errors
    along = abs(math.cos(math.radians(heading)))
    met, length = omega + omega**2 * froude * along, omega**2 * (0.25 + 0.75 * along) / 2
    smith = np.exp(-0.05 * omega**2) * (1 + (gain - 1) * np.tanh(omega / 2))
    return {
        "heave,,m/m": smith * np.exp(-((length / 3.3) ** 2)) * oscillator(met, 0.2 * damping, 4.1 * tuning),
        "pitch,,per kz": -1j
        * along
        * smith
        * np.exp(-((length / 3.9) ** 2))
        * oscillator(met, 0.25 * damping, 4.3 * tuning),
        "VBM,10,per ρgzBL²": 0.009
        * smith
        * length**2
        * np.exp(-length / 1.5)
        * oscillator(met, 0.6 * damping, 5 * tuning),
    }


def rows() -> Iterator[str]:
    random = np.random.default_rng(4)
    tested, computed = np.array([1.5, 1.8, 2.05, 2.3, 2.3, 2.5, 2.7, 2.95, 3.3]), np.round(np.arange(1.2, 3.65, 0.1), 1)
    for source, errors in {"Experiment": (1.0, 1.0, 1.0), **CODES}.items():
        is_test = source == "Experiment"
        omega = tested if is_test else computed
        for froude in FROUDES:
            for heading in HEADINGS:
                for key, values in responses(omega, heading, froude, errors).items():
                    (response, station, unit), error = key.split(","), 0.035 * np.abs(values).max()
                    values = values + is_test * error * (
                        random.normal(size=len(omega)) + 1j * random.normal(size=len(omega))
                    )
                    spread = f"{2 * error:.2g}" if is_test else ""
                    for x, value in zip(omega, values, strict=True):
                        point = f"{x:g},{abs(value):.3g},{math.degrees(np.angle(value)):.0f},{spread}"
                        yield f"{source},{response},{station},{heading},{froude},{point},{unit}"
