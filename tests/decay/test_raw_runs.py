"""The decay is found, with no settings, in runs as a tank gives them."""

import math

import numpy as np
import pytest
import scipy

from analysis.core import InputError
from analysis.decay import analyse_decay
from resources.simulated_decay import Hull, free_decay, noise, raw_run

HULL = Hull()


def with_spikes(time, roll, random):
    roll[random.integers(0, len(roll), 12)] += random.uniform(-40, 40, 12)
    return roll


def with_drop_outs(time, roll, random):
    for start in random.integers(800, len(roll), 8):
        roll[start : start + 10] = -1
    return roll + 1


FAULTS = {
    "none": lambda t, x, _: x,
    "to port": lambda t, x, _: -x,
    "offset and drift": lambda t, x, _: x + 3 + 0.05 * t,
    "wandering level": lambda t, x, _: x + 0.5 * np.sin(t / 6),
    "quantised": lambda t, x, _: np.round(x * 5) / 5,
    "spikes": with_spikes,
    "zero drop-outs": with_drop_outs,
    "gap": lambda t, x, _: np.where((t > 14) & (t < 16.5), np.nan, x),
    "vibration": lambda t, x, _: x + 0.4 * np.sin(70 * t),
    "clipped": lambda t, x, _: np.clip(x, -7.5, 7.5),
    "pumped up": lambda t, x, _: np.where(t < 7, 10 * t / 7 * np.cos(HULL.omega * (t - 7)), x),
}


def noisy_run(hull=HULL, seed=1, std=0.04, **options):
    random = np.random.default_rng(seed)
    time, roll = raw_run(hull, random, **options)
    return time, roll + noise(random, len(time), std), random


@pytest.mark.parametrize("fault", FAULTS)
def test_faults(fault):
    time, roll, random = noisy_run(unsteadiness=0.06)
    result = analyse_decay(time, FAULTS[fault](time, roll, random))
    assert 6.95 < result.window[0] < (9.5 if fault == "clipped" else 7.05)
    assert result.period.value == pytest.approx(1.6, rel=0.002)
    assert result.damping_at[0].ratio.value == pytest.approx(HULL.ratio(5), rel=0.015)
    assert result.damping_at[0].ratio.holds(HULL.ratio(5))


def test_jitter_and_a_late_clock():
    time, roll, random = noisy_run(rate=1000)
    kept = np.arange(5, len(time) - 5, 10)
    kept += random.integers(-4, 5, len(kept))
    result = analyse_decay(time[kept] + 1.7e9, roll[kept])
    assert result.window[0] - 1.7e9 == pytest.approx(7, abs=0.05)
    assert result.damping_at[0].ratio.value == pytest.approx(HULL.ratio(5), rel=0.015)


def test_a_solver_that_starts_with_tiny_steps_gives_the_same_damping():
    time = np.append(np.arange(0, 1.5, 0.0002), np.arange(1.5, 8, 0.04))
    omega = 2 * math.pi
    roll = 10 * np.exp(-0.06 * omega * time) * np.cos(omega * math.sqrt(1 - 0.06**2) * time)
    result = analyse_decay(time, roll)
    assert result.damping_at[0].ratio.value == pytest.approx(0.06, rel=0.002)
    assert len(result.points) >= 15  # the peaks of the sparse part are measured too


@pytest.mark.parametrize("ratio", [0.001, 0.01, 0.1, 0.2, 0.35])
@pytest.mark.parametrize("rate", [12, 100])
def test_light_to_heavy_damping(ratio, rate):
    time, roll, _ = noisy_run(Hull(delta=ratio * HULL.omega, beta=0), std=0.01, duration=50, rate=rate)
    result = analyse_decay(time, roll + 0.5)
    assert result.damping_at[0].ratio.value == pytest.approx(ratio, rel=0.02)
    assert result.period.value == pytest.approx(1.6 / math.sqrt(1 - ratio**2), rel=0.005)


def test_a_tail_that_sinks_into_noise_is_left_out():
    result = analyse_decay(*noisy_run(duration=200)[:2])
    assert result.points.end[-1] < 70  # the fits to all samples go on to 1 % of the first amplitude
    assert result.window[1] < 100
    assert result.damping_at[0].ratio.value == pytest.approx(HULL.ratio(5), rel=0.015)


@pytest.mark.parametrize(
    "upset",
    [
        lambda t: 1.5 * np.sin(2.8 * t),
        lambda t: 15 * (1 - np.exp(-t)),
        lambda t: 3 * np.sin(HULL.omega * t) * np.exp(-t / 12),
    ],
    ids=["waves", "grabbed", "kicked"],
)
def test_a_disturbed_tail_is_left_out_unless_the_user_insists(upset):
    time, roll, _ = noisy_run()
    roll += np.where(time > 24, upset(np.abs(time - 24)), 0)
    result = analyse_decay(time, roll)
    assert 21 < result.window[1] < 24.5
    assert any("disturbed after" in warning for warning in result.warnings)
    assert result.damping_at[0].ratio.value == pytest.approx(HULL.ratio(5), rel=0.015)
    insisted = analyse_decay(time, roll, end=32)
    assert insisted.window[1] == 32
    assert any("disturbed" in warning for warning in insisted.warnings)


def test_a_second_release_is_mentioned():
    (time, first, _), (_, second, _) = noisy_run(), noisy_run(heel=6)
    result = analyse_decay(np.r_[time, time + 33.01], np.r_[first, second])
    assert result.window[0] == pytest.approx(7, abs=0.05)
    assert any("also decays from 40.0 s" in warning for warning in result.warnings)


def test_two_cycles_give_a_period_and_a_linear_ratio():
    hull = Hull(delta=0.05 * HULL.omega, beta=0)
    result = analyse_decay(*noisy_run(hull, duration=3.3)[:2], damping="cubic")
    assert result.period.value == pytest.approx(1.602, rel=0.003)
    assert result.damping_at[0].ratio.value == pytest.approx(0.05, rel=0.02)
    document = result.to_dict()
    assert document["log_decrement"]["gamma"] is document["exponential_cosine"]["early"] is None
    assert any("Left out: quadratic and cubic" in warning for warning in result.warnings)


TIME = np.arange(4000) / 100


def sea(random):
    sections = scipy.signal.butter(3, [0.45, 0.85], "band", fs=100, output="sos")
    return scipy.signal.sosfilt(sections, random.normal(size=7000))[3000:]


NO_DECAY = {
    "dead": (lambda r: np.full(4000, 0.3), "dead"),
    "dead but for a spike": (lambda r: np.where(TIME == 20, 9, 0.3), "dead"),
    "missing": (lambda r: np.full(4000, np.nan), "only 0 valid"),
    "white noise": (lambda r: noise(r, 4000, 0.1), "only noise"),
    "flicker": (lambda r: np.round(noise(r, 4000, 0.3)), "only noise"),
    "numerical noise": (lambda r: 1e-9 * free_decay(HULL, duration=39.99)[1], "numerical noise"),
    "coloured noise": (lambda r: noise(r, 4000, 0.1, 0.99), "no free decay|like noise|does not decay"),
    "irregular waves": (sea, "like noise|does not decay"),
    "regular waves": (lambda r: np.sin(4 * TIME) + noise(r, 4000, 0.02), "does not decay"),
    "hold": (
        lambda r: raw_run(HULL, r, release=41)[1][:4000] + noise(r, 4000, 0.05),
        r"1\d.* s: .*ends during the hold",
    ),
}


@pytest.mark.parametrize("kind", NO_DECAY)
def test_no_decay_gives_a_reason_and_no_number(kind):
    make, reason = NO_DECAY[kind]
    for seed in range(4):
        with pytest.raises(InputError, match=reason):
            analyse_decay(TIME, make(np.random.default_rng(seed)))


def test_time_that_goes_backwards():
    time, roll = free_decay(HULL)
    with pytest.raises(InputError, match="sample 900: time goes backwards"):
        analyse_decay(np.where(np.arange(len(time)) < 900, time, time - 1), roll)
