"""Decays in a simulated tank that breaks the fit's assumptions: python -m tests.validation.tank_study [RUNS]"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from analysis.core import Estimate
from analysis.decay import DecaySettings, analyse_decay, pool
from tests.validation.rough_runs import ramp
from tests.validation.tank import Tank

BASE = Tank(period=2.0, delta=0.025, beta=0.25)
RATE, NOISE, RELEASE = 50, 0.02, 8.0


@dataclass(frozen=True)
class Scenario:
    """`tank` draws one. `at` is the amplitude (deg) of the damping ratio that is judged; None judges the period."""

    tank: object
    at: float | None = 5
    heel: float = 10
    mode: float = 0


@dataclass(frozen=True)
class Trial:
    estimate: Estimate
    truth: float
    flagged: bool

    @property
    def holds(self):
        return self.estimate.holds(self.truth)


SCENARIOS = {
    "Clean": Scenario(lambda r: BASE),
    "Echo": Scenario(lambda r: replace(BASE, echo=0.1, delay=r.uniform(5, 9))),
    "Waves left": Scenario(lambda r: replace(BASE, wave=0.15, tuning=r.uniform(0.9, 1.1), phase=r.uniform(0, 7))),
    "Dry friction": Scenario(lambda r: replace(BASE, friction=0.005), at=1),
    "Fluid memory": Scenario(lambda r: replace(BASE, memory=1.2), at=8),
    "Fifth-order restoring": Scenario(lambda r: replace(BASE, k3=0.5, k5=-2.0), at=None, heel=28),
    "Second mode": Scenario(lambda r: BASE, mode=0.3),
}


def record_of(tank, random, heel=10.0, mode=0.0):
    time = np.arange(round((RELEASE + 50) * RATE)) / RATE
    since = np.maximum(time - RELEASE, 0)
    roll = np.where(time < RELEASE, heel * ramp(time, 3, 1.5), tank.released(heel, since))
    roll += mode * np.exp(-0.05 * since) * np.sin(tank.omega * random.uniform(0.5, 1.8) * since)
    return time, roll + random.normal(0, NOISE, len(time))


def trial(name, seed):
    scenario, random = SCENARIOS[name], np.random.default_rng(seed)
    tank = scenario.tank(random)
    result = analyse_decay(*record_of(tank, random, scenario.heel, scenario.mode), at=[scenario.at or 5])
    flagged = result.to_dict().get("disturbed", False)
    if scenario.at is None:
        return Trial(result.period, tank.damped_period, flagged)
    return Trial(result.damping_at[0].ratio, tank.ratio(scenario.at), flagged)


def repeats(seed):
    """Four runs whose damping varies by 3 %, against the mean of all such runs."""
    random = np.random.default_rng(seed)
    tanks = [replace(BASE, delta=BASE.delta * f, beta=BASE.beta * f) for f in random.normal(1, 0.03, 4)]
    together = pool([analyse_decay(*record_of(tank, random)) for tank in tanks], DecaySettings())
    return Trial(together.damping_at[0].ratio, BASE.ratio(5), False)


def row(name, quantity, trials):
    errors = np.array([each.estimate.value / each.truth - 1 for each in trials])
    width = np.median([each.estimate.half_width / each.truth for each in trials])
    shares = np.mean([(each.holds, each.flagged, each.holds or each.flagged) for each in trials], axis=0)
    cells = [f"{100 * f:.2f} %" for f in (np.sqrt(np.mean(errors**2)), width)] + [f"{100 * f:.1f} %" for f in shares]
    return f"| {name} | {quantity} | {' | '.join(cells)} |"


def main(runs):
    print("| Scenario | Judged | RMS error | Half-width | Coverage | Flagged | Either |\n" + "|---" * 7 + "|")
    with ProcessPoolExecutor() as workers:
        for name, scenario in SCENARIOS.items():
            trials = list(workers.map(trial, [name] * runs, range(runs), chunksize=10))
            print(row(name, "period" if scenario.at is None else f"ζ({scenario.at} deg)", trials), flush=True)
        print(row("Four repeats, pooled", "ζ(5 deg)", list(workers.map(repeats, range(runs), chunksize=10))))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
