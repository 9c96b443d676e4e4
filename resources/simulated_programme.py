"""Simulated runs of every kind, for the example and the tests. Nothing here is shared with the analysis."""

import math
from dataclasses import dataclass, replace

import numpy as np

from resources.simulated_decay import Floats, Hull, noise, raw_run
from resources.simulated_sea import PEAK_PERIOD, Complexes, Sea, oscillator

GRAVITY, LENGTH, SPEED = 9.80665, 3.0, 1.085  # the speed is Fn 0.2
NOISE = {"Wave [m]": 2e-4, "Heave [m]": 1e-4, "Roll [deg]": 0.02, "Pitch [deg]": 0.005, "Speed [m/s]": 0.002}


@dataclass(frozen=True)
class SimulatedLoading:
    volume: float
    gm: float
    roll: Hull


LOADINGS = {
    "Design": SimulatedLoading(0.078, 0.022, Hull(period=1.6, delta=0.04, beta=0.35, k3=-0.4)),
    "Ballast": SimulatedLoading(0.058, 0.035, Hull(period=1.3, delta=0.06, beta=0.25)),
}


@dataclass(frozen=True)
class SimulatedRun:
    """Its channels by their headings, and the truth about it. A decay has the `roll` law that this repeat followed."""

    kind: str
    columns: dict[str, Floats]
    loading: str = ""
    speed: float | None = None
    heading: float | None = None
    period: float | None = None
    height: float | None = None
    remark: str = ""
    roll: Hull | None = None


def transfer(omega: Floats, speed: float, heading: float) -> dict[str, Complexes]:
    """Made-up RAOs in m/m and deg/m, at wave frequencies in rad/s. Phases lead the wave at the model."""
    k, along, across = omega**2 / GRAVITY, math.cos(math.radians(heading)), math.sin(math.radians(heading))
    met = np.abs(omega - k * speed * along)
    phase = k * LENGTH * along
    return {
        "Heave [m]": np.exp(-(phase**2) / 30 - 0.22 * k) * oscillator(met, 0.17, 7.0),
        "Roll [deg]": -0.9j * np.degrees(k) * across * oscillator(met, 0.04),
        "Pitch [deg]": 1j * np.degrees(k) * along * np.exp(-(phase**2) / 48 - 0.16 * k) * oscillator(met, 0.2, 7.2),
    }


def _logged(random: np.random.Generator, time: Floats, speed: float, signals: dict[str, Floats]) -> dict[str, Floats]:
    signals = signals | {"Speed [m/s]": speed * np.clip(time / 2, 0, 1)}
    noisy = {name: signals.get(name, 0) + noise(random, len(time), size) for name, size in NOISE.items()}
    return {"Time [s]": time, **noisy}


def _running_attitude(time: Floats, speed: float) -> dict[str, Floats]:
    """Return the sinkage (m) and trim (deg) as the carriage gathers this speed (m/s)."""
    pressure = (speed * np.clip(time / 2, 0, 1)) ** 2
    return {"Heave [m]": -0.003 * pressure, "Pitch [deg]": 0.05 * pressure}


def decay(
    random: np.random.Generator, loading: str, speed: float, heel: float, duration: float = 25, rate: float = 50
) -> SimulatedRun:
    """Lift adds damping at speed, and each repeat differs a little. The probe sees the waves that the model makes."""
    hull = LOADINGS[loading].roll
    hull = replace(
        hull, delta=(hull.delta + 0.07 * speed) * random.normal(1, 0.03), beta=hull.beta * random.normal(1, 0.02)
    )
    time, roll = raw_run(hull, random, heel, duration, rate)
    radiated = 2e-4 * np.interp(time - 1.2, time, roll * (time > 7))
    signals = {"Roll [deg]": roll + 0.2, "Heave [m]": 2e-5 * roll**2, "Wave [m]": radiated}
    return SimulatedRun("decay", _logged(random, time, speed, signals), loading, speed, roll=hull)


def regular(
    random: np.random.Generator,
    period: float,
    speed: float,
    heading: float,
    duration: float = 30,
    rate: float = 25,
    has_model: bool = True,
) -> SimulatedRun:
    """At a steepness of 1/100, with a probe that moves with the model. The waves arrive after some seconds."""
    omega, time = 2 * math.pi / period, np.arange(round(duration * rate)) / rate
    k = omega**2 / GRAVITY
    height, met = round(2 * math.pi / k / 100, 3), omega - k * speed * math.cos(math.radians(heading))
    wave = height / 2 * np.clip((time - 4) / (3 * period), 0, 1) * np.exp(1j * met * time)
    raos = transfer(np.array([omega]), speed, heading) if has_model else {}
    signals = {name: np.real(rao * wave) for name, rao in raos.items()} | {"Wave [m]": wave.real}
    if has_model:
        for name, attitude in _running_attitude(time, speed).items():
            signals[name] = signals[name] + attitude
    kind, loading = ("regular", "Design") if has_model else ("calibration", "")
    return SimulatedRun(kind, _logged(random, time, speed, signals), loading, speed, heading, period, height)


def irregular(
    random: np.random.Generator,
    height: float,
    heading: float,
    duration: float = 240,
    rate: float = 10,
    has_model: bool = True,
) -> SimulatedRun:
    """At rest in a JONSWAP sea of that significant height (m)."""
    sea = Sea.draw(random, duration, rate)
    raos = transfer(sea.omega, 0, heading) if has_model else {}
    signals = {name: height / 4 * sea.response(rao) for name, rao in raos.items()} | {
        "Wave [m]": height / 4 * sea.response()
    }
    columns = _logged(random, np.arange(sea.samples) / rate, 0, signals)
    kind, loading = ("irregular", "Design") if has_model else ("calibration", "")
    return SimulatedRun(kind, columns, loading, 0.0, heading if has_model else None, PEAK_PERIOD, height)


def calm(random: np.random.Generator, speed: float, duration: float = 20, rate: float = 25) -> SimulatedRun:
    time = np.arange(round(duration * rate)) / rate
    return SimulatedRun("calm", _logged(random, time, speed, _running_attitude(time, speed)), "Design", speed)


def example_runs() -> list[SimulatedRun]:
    random = np.random.default_rng(21)
    series = (("Design", 0.0), ("Design", SPEED), ("Ballast", 0.0))
    runs = [decay(random, loading, speed, heel) for loading, speed in series for heel in (8, 11, 14)]
    runs += [replace(calm(random, SPEED), remark="Sinkage and trim")]
    runs += [regular(random, period, SPEED, 180) for period in (1.1, 1.25, 1.4, 1.55, 1.7, 1.9, 2.2)]
    runs += [replace(irregular(random, 0.06, 135, has_model=False), remark="Without the model")]
    return runs + [irregular(random, 0.06, 135) for _ in range(3)]
