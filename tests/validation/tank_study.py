"""Decays in a simulated tank that breaks the fit's assumptions: python -m tests.validation.tank_study [RUNS]"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.core import Estimate
from analysis.decay import DecaySettings, analyse_decay, pool
from tests.validation.rough_runs import ramp
from tests.validation.tank import Tank

BASE = Tank(period=2.0, delta=0.025, beta=0.25)
RATE, NOISE, RELEASE = 50, 0.02, 8.0
# A flag is due from a shift of about 2 %. Between these two, either answer is right, since plain fits differ as much.
MOVES, LEAVES = 0.03, 0.01


@dataclass(frozen=True)
class Scenario:
    """`tank` draws one. `at` is the amplitude (deg) of the damping ratio that is judged; None judges the period."""

    tank: object
    at: float | None = 5
    heel: float = 10
    mode: float = 0


@dataclass(frozen=True)
class Trial:
    """`shift` is the share by which the disturbance moves a plain fit, which knows nothing of it.

    A pool counts as `flagged` if it has any warning.
    """

    estimate: Estimate
    truth: float
    flagged: bool
    shift: float = 0.0

    @property
    def holds(self):
        return self.estimate.holds(self.truth)

    @property
    def is_moved(self):
        return self.shift > MOVES

    @property
    def is_unmoved(self):
        return self.shift < LEAVES


def waves_left(random, size):
    return replace(BASE, wave=size, tuning=random.uniform(0.9, 1.1), phase=random.uniform(0, 7))


SCENARIOS = {
    "Clean": Scenario(lambda r: BASE),
    "Echo": Scenario(lambda r: replace(BASE, echo=0.1, delay=r.uniform(5, 9))),
    "Waves left": Scenario(lambda r: waves_left(r, 0.15)),
    "Faint echo": Scenario(lambda r: replace(BASE, echo=0.02, delay=r.uniform(5, 9))),
    "Faint waves": Scenario(lambda r: waves_left(r, 0.03)),
    "Dry friction": Scenario(lambda r: replace(BASE, friction=0.005), at=1),
    "Fluid memory": Scenario(lambda r: replace(BASE, memory=1.2), at=8),
    "Fifth-order restoring": Scenario(lambda r: replace(BASE, k3=0.5, k5=-2.0), at=None, heel=28),
    "Second mode": Scenario(lambda r: BASE, mode=0.3),
}


def record_of(tank, random, heel=10.0, mode=0.0, noise=NOISE):
    time = np.arange(round((RELEASE + 50) * RATE)) / RATE
    since = np.maximum(time - RELEASE, 0)
    roll = np.where(time < RELEASE, heel * ramp(time, 3, 1.5), tank.released(heel, since))
    roll += mode * np.exp(-0.05 * since) * np.sin(tank.omega * random.uniform(0.5, 1.8) * since)
    return time, roll + random.normal(0, noise, len(time))


def plain_ratio(time, roll, tank, amplitude):
    """Fit the envelope of linear and quadratic damping to a noise-free run's peaks, and return its damping ratio."""
    peaks = scipy.signal.find_peaks(np.abs(roll), distance=0.3 * tank.period * RATE)[0]
    peaks = peaks[time[peaks] > RELEASE + tank.period / 4]

    def envelope(angle, first, linear, quadratic):
        fading = np.exp(-linear * angle)
        return first * fading / (1 + quadratic * first * (1 - fading) / linear)

    angles = 2 * np.pi / tank.damped_period * (time[peaks] - RELEASE)
    _, linear, quadratic = scipy.optimize.curve_fit(envelope, angles, np.abs(roll[peaks]), [10, 0.01, 0.002])[0]
    return linear + quadratic * amplitude


def trial(name, seed):
    scenario, random = SCENARIOS[name], np.random.default_rng(seed)
    tank = scenario.tank(random)
    time, roll = record_of(tank, random, scenario.heel, scenario.mode, noise=0)
    result = analyse_decay(time, roll + random.normal(0, NOISE, len(time)), at=[scenario.at or 5])
    if scenario.at is None:
        return Trial(result.period, tank.damped_period, result.disturbed)
    shift = 0.0
    if tank.echo or tank.wave or tank.memory or scenario.mode:
        shift = abs(plain_ratio(time, roll, tank, 5) / tank.ratio(5) - 1)
    return Trial(result.damping_at[0].ratio, tank.ratio(scenario.at), result.disturbed, shift)


def repeats(seed):
    """Four runs whose damping varies by 3 %, against the mean of all such runs."""
    random = np.random.default_rng(seed)
    tanks = [replace(BASE, delta=BASE.delta * f, beta=BASE.beta * f) for f in random.normal(1, 0.03, 4)]
    together = pool([analyse_decay(*record_of(tank, random)) for tank in tanks], DecaySettings())
    return Trial(together.damping_at[0].ratio, BASE.ratio(5), bool(together.warnings))


def flagged_among(trials):
    return f"{sum(each.flagged for each in trials)} of {len(trials)}" if trials else "none"


def row(name, quantity, trials):
    errors = np.array([each.estimate.value / each.truth - 1 for each in trials])
    width = np.median([each.estimate.half_width / each.truth for each in trials])
    cells = [
        f"{100 * np.sqrt(np.mean(errors**2)):.2f} %",
        f"{100 * width:.2f} %",
        f"{100 * np.mean([each.holds for each in trials]):.1f} %",
        flagged_among([each for each in trials if each.is_moved]),
        flagged_among([each for each in trials if each.is_unmoved]),
    ]
    return f"| {name} | {quantity} | {' | '.join(cells)} |"


def main(runs):
    print("| Scenario | Judged | RMS error | Half-width | Coverage | Flagged, of those moved | False alarms |")
    print("|---" * 7 + "|")
    with ProcessPoolExecutor() as workers:
        for name, scenario in SCENARIOS.items():
            trials = list(workers.map(trial, [name] * runs, range(runs), chunksize=10))
            print(row(name, "period" if scenario.at is None else f"ζ({scenario.at} deg)", trials), flush=True)
        print(row("Four repeats, pooled", "ζ(5 deg)", list(workers.map(repeats, range(runs), chunksize=10))))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400)
