"""Simulated roll decays, for the examples and the tests. Nothing here is shared with the analysis."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import NDArray

Floats = NDArray[np.float64]
PULL = 1.5  # s taken to heel the model


@dataclass(frozen=True)
class Hull:
    """φ'' + 2 δ φ' + β |φ'| φ' + γ φ'³ + ω² φ (1 + k3 φ²) = 0, φ in radians, with the undamped `period` in s."""

    period: float = 1.6
    delta: float = 0.04
    beta: float = 0.35
    gamma: float = 0.0
    k3: float = 0.0

    @property
    def omega(self) -> float:
        return 2 * math.pi / self.period

    def ratio(self, degrees: float) -> float:
        """Equivalent damping ratio at an amplitude."""
        angle = math.radians(degrees)
        return (
            self.delta / self.omega + 4 * self.beta * angle / (3 * math.pi) + 3 * self.gamma * self.omega * angle**2 / 8
        )


@lru_cache(maxsize=32)
def free_decay(hull: Hull, heel: float = 10.0, duration: float = 26.0, rate: float = 100.0) -> tuple[Floats, Floats]:
    """Time (s) and roll (deg) after a release from rest at `heel` (deg), sampled at `rate` (Hz). Read-only."""

    def motion(_: float, state: Floats) -> tuple[float, float]:
        angle, speed = state
        damping = 2 * hull.delta * speed + hull.beta * abs(speed) * speed + hull.gamma * speed**3
        return speed, -damping - hull.omega**2 * angle * (1 + hull.k3 * angle**2)

    time = np.arange(round(duration * rate) + 1) / rate
    solution = scipy.integrate.solve_ivp(
        motion, (0, time[-1]), [math.radians(heel), 0], method="DOP853", t_eval=time, rtol=1e-9, atol=1e-12
    )
    roll = np.degrees(solution.y[0])
    time.flags.writeable = roll.flags.writeable = False
    return time, roll


def noise(random: np.random.Generator, samples: int, std: float, correlation: float = 0.0) -> Floats:
    """Gaussian noise with a lag-one correlation."""
    shocks = random.normal(0, std * math.sqrt(1 - correlation**2), samples + 200)
    return np.asarray(scipy.signal.lfilter([1], [1, -correlation], shocks)[200:])


def raw_run(
    hull: Hull,
    random: np.random.Generator,
    heel: float = 10.0,
    duration: float = 26.0,
    rate: float = 100.0,
    release: float = 7.0,
    unsteadiness: float = 0.02,
) -> tuple[Floats, Floats]:
    """Rest, pull, a hold that wanders by a share `unsteadiness` of the heel, and the decay from `release` (s) on."""
    lead = np.arange(round(release * rate)) / rate
    pulled = np.clip((lead - 0.35 * release) / PULL, 0, 1)
    wander = sum(random.normal() * np.sin(2 * math.pi * random.uniform(0.2, 1.5) * (lead - release)) for _ in range(3))
    held = heel * (1 - np.cos(math.pi * pulled)) / 2 * (1 + unsteadiness * wander / math.sqrt(1.5))
    time, roll = free_decay(hull, heel, duration, rate)
    return np.concatenate([lead, len(lead) / rate + time]), np.concatenate([held, roll])
