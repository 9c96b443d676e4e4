"""Seeded simulated runs that mix what a tank really produces: with a decay, and with none."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy

from resources.simulated_decay import noise
from tests.validation.tank import Tank


@dataclass(frozen=True)
class RoughRun:
    """Time in s and roll in deg. `period` (s) is the damped one, and None if there is no decay.

    The decay is that of the model in the `tank`, released from a `heel` in deg.
    """

    time: np.ndarray
    roll: np.ndarray
    period: float | None
    traits: tuple[str, ...]
    tank: Tank | None = None
    heel: float = 0.0


class Dice:
    """Draws, and keeps the names of the traits that were drawn."""

    def __init__(self, *seed):
        self.random, self.traits = np.random.default_rng(seed), []
        self.between = self.random.uniform

    def has(self, trait, chance):
        drawn = self.random.random() < chance
        self.traits += [trait] * drawn
        return drawn

    def spread(self, low, high):
        """Evenly on a logarithmic scale."""
        return math.exp(self.between(math.log(low), math.log(high)))

    def sign(self):
        return self.random.choice([-1, 1])


def ramp(time, start, duration):
    return (1 - np.cos(math.pi * np.clip((time - start) / duration, 0, 1))) / 2


def ring(dice, time, at, size, period):
    """A sensor's ring after a knock."""
    since, omega = np.maximum(time - at, 0), 2 * math.pi / period
    return size * np.exp(-dice.spread(0.02, 0.2) * omega * since) * np.sin(omega * since)


def tremor(dice, time, period):
    """Of unit size, as a hand shakes or a level wanders."""
    waves = (np.sin(2 * math.pi * time / period * dice.spread(0.3, 4) + dice.between(0, 7)) for _ in range(4))
    return sum(waves) / math.sqrt(2)


def clock(dice, period):
    """A sample rate in Hz."""
    return dice.spread(15, 600) / period


def model_of(dice, period, heel):
    ratio = dice.between(0.2, 0.35) if dice.has("heavy", 0.25) else dice.spread(0.005, 0.2)
    omega, angle, quadratic = 2 * math.pi / period, math.radians(heel), dice.between(0, 0.8 if ratio < 0.1 else 0.3)
    tank = Tank(
        period=period,
        delta=ratio * omega * (1 - quadratic),
        beta=ratio * quadratic * 3 * math.pi / (4 * angle),
        k3=dice.between(-0.08, 0.08) / angle**2,
    )
    if dice.has("friction", 0.35):
        friction = heel * dice.spread(0.002, 0.08 if ratio < 0.1 else 0.015)
        tank = replace(tank, friction=friction, give=5 * friction * (friction < 0.01 * heel and dice.has("give", 0.3)))
    if dice.has("echo", 0.2):
        tank = replace(tank, echo=dice.sign() * dice.between(0.05, 0.15), delay=period * dice.between(2.5, 6))
    if dice.has("waves left", 0.2):
        tank = replace(tank, wave=heel * dice.between(0.005, 0.02), tuning=dice.between(0.7, 1.3), phase=dice.sign())
    return tank, ratio


def lead_in(dice, time, period, heel):
    """Before the release at time zero: its samples, and how long before it the record starts (s)."""
    if dice.has("pumped up", 0.08):
        length = period * dice.between(2, 5)
        return heel * np.clip(1 + time / length, 0, 1) * np.cos(2 * math.pi * time / period), length + 2 * period
    pull, hold = period * dice.between(0.4, 3), period * dice.between(0.3, 5) * (not dice.has("no hold", 0.1))
    height = heel * (1 + dice.between(0, 0.04) * tremor(dice, time, period) * ramp(-time, 0, period / 4))
    if dice.has("quick drop", 0.15):
        height = height + heel * dice.between(0.3, 1) * ramp(-time, 0, period * dice.between(0.03, 0.15))
    before = hold + pull + period * dice.between(0.5, 6)
    if dice.has("starts in the hold", 0.25):
        before = hold * dice.between(0, 1)
    return height * ramp(time, -hold - pull, pull), before


def through_a_sensor(dice, time, roll, size, period):
    """`size` (deg) is that of the motion."""
    count = len(time)
    roll = roll + dice.between(-0.5, 0.5) * size + dice.between(-0.05, 0.05) * size * time / time[-1]
    roll += noise(dice.random, count, size * dice.spread(0.001, 0.015), 0.9 * dice.has("coloured noise", 0.3))
    if dice.has("quantised", 0.3):
        roll = np.round(roll / (size / 100)) * size / 100
    if dice.has("spikes", 0.2):
        roll[dice.random.integers(0, count, 1 + count // 1000)] += size * dice.between(-3, 3)
    if dice.has("drop-outs", 0.3):
        filler = dice.random.choice([0, np.nan])
        for start in dice.between(0, time[-1], dice.random.integers(1, 6)):
            burst = (time > start) & (time < start + period * dice.spread(0.02, 0.3))
            roll[burst & (dice.random.random(count) < dice.random.choice([0.5, 1]))] = filler
    return roll


def rough_decay(seed):
    dice = Dice(seed, 1)
    period, heel = dice.spread(0.8, 30), dice.between(3, 20)
    tank, ratio = model_of(dice, period, heel)
    rate, fading = clock(dice, period), min(3 / (2 * math.pi * ratio), 40)
    cycles = max(fading * dice.between(0.4, 2), dice.between(1.5, 5))
    time = np.arange(-round(15 * period * rate), round(cycles * period * rate)) / rate
    held, before = lead_in(dice, time, period, heel)
    roll = np.where(time < 0, held, tank.released(heel, time))
    if dice.has("jolt", 0.3):
        roll += dice.sign() * heel * dice.between(0.1, 0.3) * np.exp(-((time / period / dice.between(0.02, 0.05)) ** 2))
    if dice.has("second mode", 0.15):
        other, since = tank.omega * dice.random.choice([dice.between(0.3, 0.7), dice.between(1.4, 3)]), time.clip(0)
        roll += heel * dice.between(0.02, 0.08) * np.exp(-max(ratio, 0.02) * other * since) * np.sin(other * since)
    if rate > 100 and dice.has("knock", 0.3):
        roll += ring(dice, time, dice.between(-before, time[-1]), heel * dice.between(0.2, 1), 1 / dice.between(8, 25))
    if cycles > 8 and dice.has("grabbed", 0.15):
        caught = ramp(time, time[-1] * dice.between(0.7, 0.9), period)
        roll = roll * (1 - caught) + caught * heel * dice.between(-1.2, 1.2)
    time, roll = time[time >= -before], dice.sign() * roll[time >= -before]
    time = time - time[0]
    roll = through_a_sensor(dice, time, roll, heel, period)
    return RoughRun(time, roll, tank.damped_period, tuple(dice.traits), tank, heel)


def sea(dice, time, period, ratio=None):
    """JONSWAP waves of unit deviation; or with a damping `ratio`, the roll in them."""
    count = scipy.fft.next_fast_len(4 * len(time))
    tuning = np.maximum(scipy.fft.rfftfreq(count, time[1]) * period, 0.2)
    peakedness = 3.3 ** np.exp(-(((tuning - 1) / 0.08) ** 2) / 2)
    lines = np.sqrt(tuning**-5 * np.exp(-1.25 / tuning**4) * peakedness) * (
        dice.random.normal(size=(len(tuning), 2)) @ [1, 1j]
    )
    waves = scipy.fft.irfft(lines / (1 - tuning**2 + 2j * ratio * tuning) if ratio else lines, count)
    return waves[: len(time)] / waves.std()


def wavemaker(dice, time, period):
    """One, or the ramps at the start and the end of a run."""
    if not dice.has("ramps", 0.5):
        return 1
    rise = period * dice.between(1, 4)
    return ramp(time, time[-1] * dice.between(0, 0.2), rise) * (1 - ramp(time, time[-1] * dice.between(0.7, 1.1), rise))


def pull(dice, time, period):
    start, duration = time[-1] * dice.between(0.1, 0.6), period * dice.between(0.4, 3)
    overshoot = dice.between(0, 0.15) * (ramp(time, start, duration) - ramp(time, start + duration, period / 2))
    return ramp(time, start, duration) * (1 + dice.between(0, 0.04) * tremor(dice, time, period)) + overshoot


def knock(dice, time, period):
    rung = ring(dice, time, time[-1] * dice.between(0.05, 0.8), 1, max(1 / dice.between(6, 50), 6 * time[1]))
    return rung + dice.has("pulled", 0.5) * dice.between(-2, 2) * pull(dice, time, period)


def set_down(dice, time, period):
    """Pulled, held, and eased back by hand."""
    return pull(dice, time, period) * (1 - ramp(time, time[-1] * dice.between(0.7, 0.9), period * dice.between(0.5, 2)))


NO_DECAY = {
    "noise": lambda dice, time, period: 0 * time,
    "slow noise": lambda dice, time, period: noise(dice.random, len(time), 1, 1 - dice.spread(1e-4, 0.1)),
    "regular waves": lambda dice, time, period: np.sin(2 * math.pi * time / period) * wavemaker(dice, time, period),
    "irregular waves": lambda dice, time, period: sea(dice, time, period) * wavemaker(dice, time, period),
    "roll in waves": lambda dice, time, period: (
        sea(dice, time, period, dice.spread(0.02, 0.2)) * wavemaker(dice, time, period)
    ),
    "pull": pull,
    "set down": set_down,
    "knock": knock,
}


def no_decay(seed):
    dice, kind = Dice(seed, 0), list(NO_DECAY)[seed % len(NO_DECAY)]
    period, size = dice.spread(0.8, 3 if kind == "knock" else 30), dice.between(3, 20)
    cycles = dice.spread(15, 150) if "waves" in kind else dice.between(5, 30)
    rate = dice.between(100, 500) if kind == "knock" else min(clock(dice, period), 20_000 / cycles / period)
    time = np.arange(round(cycles * period * rate)) / rate
    roll = through_a_sensor(dice, time, size * NO_DECAY[kind](dice, time, period), size, period)
    return RoughRun(time, roll, None, (kind, *dice.traits))


def wave_group(seed):
    """One group of waves in still water: Gaussian, or JONSWAP waves that focus at the probe or some way from it."""
    dice = Dice(seed, 2)
    since, omega = np.arange(-1500, 1500) / 50, 2 * math.pi / dice.between(1, 2.5)
    if seed % 2:
        waves = np.exp(-((omega * since / dice.between(4, 25)) ** 2) / 2) * np.cos(omega * since + dice.between(0, 7))
    else:
        tuning = np.linspace(0.5, 3, 300)
        peakedness = dice.random.choice([1, 3.3, 7]) ** np.exp(-(((tuning - 1) / 0.08) ** 2) / 2)
        spectrum = tuning**-5 * np.exp(-1.25 / tuning**4) * peakedness
        dispersion = (tuning**2 - 2 * tuning) * dice.between(-8, 8) * dice.has("off focus", 0.5)
        waves = np.cos(np.outer(since, omega * tuning) + dispersion + dice.between(0, 7)) @ spectrum / spectrum.sum()
    return RoughRun(since - since[0], 5 * waves + dice.random.normal(0, 0.02, len(since)), None, tuple(dice.traits))
