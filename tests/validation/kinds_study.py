"""How often a run's kind is recognised: python -m tests.validation.kinds_study"""

from collections import Counter
from dataclasses import replace

import numpy as np

from analysis.core.record import Channel, Record
from analysis.decay import DecaySettings
from analysis.project.programme.recognition import recognise
from resources import simulated_programme as simulated
from resources.simulated_decay import noise


def draw(random, duration=None, rate=None):
    """A run of any kind, with the blemishes of a tank."""
    duration, rate = duration or random.uniform(30, 120), rate or random.choice([20, 50, 100])
    speed, heading = random.choice([0, simulated.SPEED]), random.choice([90, 135, 180])
    period, loading = random.uniform(1.1, 2.4), random.choice(list(simulated.LOADINGS))
    makers = (
        lambda: simulated.decay(random, loading, speed, random.uniform(4, 20), round(duration - 7), rate),
        lambda: simulated.regular(random, period, speed, heading, duration, rate),
        lambda: simulated.irregular(random, random.uniform(0.03, 0.12), heading, duration, rate),
        lambda: simulated.regular(random, period, 0, heading, duration, rate, has_model=False),
        lambda: simulated.irregular(random, 0.06, heading, duration, rate, has_model=False),
        lambda: simulated.calm(random, speed, duration, rate),
    )
    run = makers[random.choice(6, p=[0.28, 0.26, 0.22, 0.08, 0.06, 0.1])]()
    columns = dict(run.columns)
    time = columns["Time [s]"]
    if run.kind == "regular" and random.random() < 0.5:  # the wave maker stops, and the model rings on
        stop = np.clip(time - 0.7 * time[-1], 0, None)
        for name, fading in (("Wave [m]", 0.6), ("Heave [m]", 0.5), ("Pitch [deg]", 0.5), ("Roll [deg]", 0.15)):
            columns[name] = columns[name] * np.exp(-fading * stop)
    for name in list(columns)[1:-1]:
        size = simulated.NOISE[name]
        drift = random.normal(0, 5 * size) * time / time[-1]
        columns[name] = columns[name] + drift + noise(random, len(time), size * random.uniform(0, 1.5), 0.8)
        if random.random() < 0.15:
            columns[name][:5] = 100 * np.ptp(columns[name])
    if run.kind in ("decay", "regular", "irregular") and random.random() < 0.2:
        del columns["Wave [m]"]
    elif random.random() < 0.04:
        return replace(run, kind="unusable", columns=dict.fromkeys(columns, 0 * time) | {"Time [s]": time})
    return replace(run, columns=columns)


def as_record(run):
    (_, time), *rest = run.columns.items()
    return Record("run", tuple(Channel(*heading[:-1].split(" ["), time, values) for heading, values in rest))


def misses(count, seed=0):
    runs = (draw(np.random.default_rng([seed, number])) for number in range(count))
    found = ((run.kind, recognise(as_record(run), DecaySettings()).facts.kind) for run in runs)
    return Counter(pair for pair in found if pair[0] != pair[1])


if __name__ == "__main__":
    wrong = misses(1000, seed=1)
    print(f"{1000 - wrong.total()} of 1000 are right. Wrong, as (truth, found): {dict(wrong)}")
