"""Coverage in waves as a tank makes them: python -m tests.validation.waves_study [TRIALS]

Each scenario gives, for one trial, pairs of an estimate and its truth, and whether it was flagged: by a warning that
names its cause, or by any warning where there is no cause.
"""

import math
import sys
from functools import cache

import numpy as np
import scipy

from analysis.benchmark.compare import benchmark
from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.curve import Curve
from analysis.core.particulars import Particulars
from analysis.core.record import Channel, Record
from analysis.ensemble import ensemble_statistics
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings
from resources.simulated_sea import PEAK, PEAK_PERIOD, Sea, jonswap, oscillator
from tests.validation import flume


def record(time, wave, heave):
    return Record("run", (Channel("Wave", "m", time, wave), Channel("Heave", "m", time, heave)))


def with_phase(point, truth):
    turns = 360 * round((point.phase.value - np.angle(truth, deg=True)) / 360)
    return [(point.amplitude, abs(truth)), (point.phase, np.angle(truth, deg=True) + turns)]


def regular(random, cycles=35, ratio=0.2, reflection=0.0, tuning=0.15):
    """The response is integrated in time. A reflection reaches the probe and the model with phases of its own."""
    omega = 4 * random.uniform(1 - tuning, 1 + tuning)
    period = 2 * math.pi / omega
    time = np.arange(0, (cycles + 3) * period, 0.02)
    wave = 0.03 * np.clip(time / period / 2 - 1.5, 0, 1) * np.exp(1j * (omega * time + random.uniform(0, 7)))
    back = reflection * np.clip(time / period / 2 - 7.5, 0, 1) * np.exp(2j * math.pi * random.random((2, 1)))
    at_probe, at_model = np.real(wave * (1 + back))
    heave = scipy.signal.lsim(([16], [1, 8 * ratio, 16]), at_model, time)[1]
    truth = oscillator(np.array(omega), ratio, 4) * np.sinc(omega * 0.01 / math.pi) ** 2  # lsim joins samples by lines
    noise = 0.0006 * random.standard_normal((2, len(time)))
    run = record(time, at_probe + noise[0], heave + noise[1] * abs(truth))
    found = raos_from_runs([run], [], RaoSettings(), None)
    return with_phase(found.points[0], truth), bool(found.warnings)


def in_a_flume(random, camera=0.0, of_mean=False):
    """One run and two calibrations each of its own wave and of another height, among which it must be paired."""
    omega = random.uniform(5.5, 8)
    waves = flume.Wave(omega, 0.012), flume.Wave(omega, 0.02)
    calibrations = [wave.run(random, f"{n}{m}", has_model=False) for n, wave in enumerate(waves) for m in "ab"]
    wave = waves[random.integers(2)]
    run = wave.run(random, "run", camera=camera * random.choice([-1, 1]))
    found = raos_from_runs([run], calibrations, RaoSettings(wave="WP2"), None)
    heave, force = found.points
    if of_mean:
        return [(force.mean_per_wave_squared, flume.DRIFT_FORCE)], bool(found.warnings)
    return [(heave.amplitude, abs(wave.heave))] if camera else with_phase(heave, wave.heave), bool(found.warnings)


def irregular(random, ratio=0.2, delay=0.0, at_peak=False):
    """300 periods. A probe upwave sees each wave `delay` s early at the peak, and others by their own group speed."""
    sea = Sea.draw(random, 300 * PEAK_PERIOD, 10)

    def transfer(omega):
        return oscillator(omega, ratio) * np.exp(-0.5j * delay * omega**2 / PEAK)

    wave, heave = sea.response(), sea.response(transfer(sea.omega))
    noise = random.standard_normal((2, len(wave))) * [[0.02], [0.1 * heave.std()]]
    run = record(np.arange(len(wave)) / 10, wave + noise[0], heave + noise[1])
    found = raos_from_runs([run], [], RaoSettings(), None)
    wanted = PEAK * (1 if at_peak else random.uniform(0.85, 1.5))
    point = min(found.points, key=lambda each: abs(each.omega - wanted))
    return with_phase(point, transfer(np.array(point.omega))), bool(found.warnings)


def scored(random, proportional=0.0, even=0.0, calibration=0.0):
    """Two codes, 2 % above and below the truth, so that neither is ahead. Being called distinguishable is the flag."""
    omega = np.linspace(2.8, 5.2, 13)
    truth = np.abs(oscillator(omega, 0.05))
    measured = truth * (
        1 + calibration * random.normal() + proportional * random.normal(size=13)
    ) + even * random.normal(size=13)
    sources = {"Test": measured, "High": 1.02 * truth, "Low": 0.98 * truth}
    curves = [
        Curve(
            source=name,
            response="roll",
            abscissa="omega",
            x=omega,
            amplitude=each,
            unit="deg/m",
            measured=name == "Test",
        )
        for name, each in sources.items()
    ]
    settings = BenchmarkSettings(calibration=calibration) if calibration else BenchmarkSettings()
    (case,) = benchmark(curves, settings, Particulars()).cases
    return [(case.row("High").fime, 1 / 1.02)], case.best.distinguishable


def _ensemble(records, truth, word=""):
    result = ensemble_statistics(records, 0.1)
    return [(result.variance, truth)], any(word in text for text in result.warnings)


def _seas(random):
    return [Sea.draw(random, 100 * PEAK_PERIOD, 10) for _ in range(3)]


def steady_sea(random):
    """Nothing is wrong, so any warning is a false alarm."""
    return _ensemble([sea.response() for sea in _seas(random)], 1)


def slow_drift(random):
    def slow(omega):
        return np.abs(oscillator(omega, 0.1, PEAK / 25)) ** 2 * (omega < PEAK / 4)

    return _ensemble(
        [sea.response() + Sea.draw(random, 100 * PEAK_PERIOD, 10, slow).response() for sea in _seas(random)], 2, "drift"
    )


def _slam(x):
    return x + 6 * np.maximum(x - 2, 0) ** 2


def slamming(random):
    x, weights = np.polynomial.hermite_e.hermegauss(150)
    weights /= weights.sum()
    return _ensemble(
        [_slam(sea.response()) for sea in _seas(random)],
        weights @ _slam(x) ** 2 - (weights @ _slam(x)) ** 2,
        "slamming",
    )


def parametric(random):
    """An amplitude that swells and fades over some fifty cycles, log-normally."""

    def slow(omega):
        return np.exp(-((omega * 60 / PEAK) ** 2))

    time = np.arange(1600) / 10
    swells = (Sea.draw(random, 160, 10, slow).response() for _ in range(3))
    return _ensemble(
        [np.exp(0.6 * each) * np.cos(PEAK * time + random.uniform(0, 7)) for each in swells],
        math.exp(0.72) / 2,
        "parametric",
    )


def maximum(random, skew=0.0):
    """In the runs' own duration. The truth is the level that the process crosses once in that time."""
    seas = _seas(random)
    share = jonswap(seas[0].omega)
    level = math.sqrt(2 * math.log(480 * math.sqrt(share @ seas[0].omega ** 2 / share.sum()) / (2 * math.pi)))
    result = ensemble_statistics([(x := sea.response()) + skew * (x**2 - 1) for sea in seas], 0.1)
    return [(result.most_probable_maximum, level + skew * (level**2 - 1))], False


def whipping(random):
    """Ringing at ten times the waves' frequency. The truth is the level that 63 % of 2,000 such exposures exceed."""
    result = ensemble_statistics([_whipped(random, 240) for _ in range(3)], 0.1)
    return [(result.details.extremes.crests.maximum, _whipped_maximum())], False


def _whipped(random, duration):
    def ringing(omega):
        return np.abs(oscillator(omega, 0.03, 2.5 * PEAK)) ** 2 * (omega > 2 * PEAK)

    slow = Sea.draw(random, duration, 10, lambda omega: jonswap(4 * omega))
    return slow.response() + 0.4 * Sea.draw(random, duration, 10, ringing).response()


@cache
def _whipped_maximum():
    random = np.random.default_rng(0)
    return np.quantile([_whipped(random, 720).max() for _ in range(2000)], 1 / math.e)


SCENARIOS = {
    "Regular, clean": regular,
    "Regular, 5 % reflection after 12 of 35 cycles": lambda random: regular(random, reflection=0.05),
    "Regular, resonance at ζ 0.015 after 25 cycles": lambda random: regular(random, 25, 0.015, tuning=0.01),
    "Flume, over calibrations of two heights": in_a_flume,
    "Flume, with a camera's clock 1.5 % out": lambda random: in_a_flume(random, camera=0.015),
    "Flume, mean force": lambda random: in_a_flume(random, of_mean=True),
    "Irregular, clean": irregular,
    "Irregular, at a peak with ζ 0.05": lambda random: irregular(random, 0.05, at_peak=True),
    "Irregular, probe 4 s upwave": lambda random: irregular(random, delay=4),
    "FIME, even noise": lambda random: scored(random, even=0.05),
    "FIME, 5 % proportional noise at a sharp peak": lambda random: scored(random, proportional=0.05),
    "FIME, 2 % calibration error, stated": lambda random: scored(random, 0.01, calibration=0.02),
    "Variance, steady sea": steady_sea,
    "Variance, slow drift with waves": slow_drift,
    "Variance, slamming": slamming,
    "Variance, parametric roll": parametric,
    "Most probable maximum, Gaussian": maximum,
    "Most probable maximum, skewed": lambda random: maximum(random, 0.15),
    "Most probable maximum, with whipping": whipping,
}
# In these something is wrong that the engineer should be told of. A flag in any other is a false alarm.
FAULTY = (
    "Regular, resonance at ζ 0.015 after 25 cycles",
    "Variance, slow drift with waves",
    "Variance, slamming",
    "Variance, parametric roll",
)


def study(name, trials):
    """Return the first estimate's relative bias and median half-width, each one's coverage, and the share flagged."""
    outcomes = [SCENARIOS[name](np.random.default_rng([14, trial])) for trial in range(trials)]
    held = np.array([[estimate.holds(truth) for estimate, truth in pairs] for pairs, _ in outcomes])
    flagged = np.array([bool(flag) for _, flag in outcomes])
    errors, widths = np.array(
        [(pairs[0][0].value / pairs[0][1] - 1, pairs[0][0].half_width / pairs[0][1]) for pairs, _ in outcomes]
    ).T
    return errors.mean(), np.median(widths), held.mean(axis=0), flagged.mean()


def main(trials, prefixes):
    print("| Scenario | Bias | Half-width | Coverage | Of the phase | Fault caught | False alarms |")
    print("|---|---|---|---|---|---|---|")
    for name in (each for each in SCENARIOS if each.startswith(prefixes or "")):
        bias, width, held, flagged = study(name, trials)
        phase = f"{held[1]:.0%}" if len(held) > 1 else ""
        flags = f"{flagged:.0%} |" if name in FAULTY else f"| {flagged:.0%}"
        flags = "|" if name.startswith("Most") else flags
        figures = f"{bias:z.1%} | {width:.2%} | {held[0]:.0%} | {phase} | {flags}".replace("%", " %")
        print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 400, tuple(sys.argv[2:]))
