"""Runs with the traits of a real tank, from an integrator and a law that are not the analysis's own."""

import json

import numpy as np
import pytest

from analysis.core import Channel, InputError, Record
from analysis.decay import DecaySettings, analyse_decay, analyse_record, analyse_releases
from tests.validation import rough_study
from tests.validation.rough_runs import no_decay, ramp, rough_decay
from tests.validation.tank import Tank

TIME = np.arange(3000) / 100
HEAVY = Tank(period=5, delta=0.35 * 2 * np.pi / 5, beta=0)
LIGHT = Tank(period=1.6, delta=0.04, beta=0.35)


def released(tank, heel=10.0, at=6.0):
    """Pulled from 1 s on, held, and released."""
    return np.where(at > TIME, heel * ramp(TIME, 1, 2), tank.released(heel, np.maximum(TIME - at, 0)))


def noisy(roll, std=0.03, seed=0):
    return roll + np.random.default_rng(seed).normal(0, std, len(roll))


def test_a_part_of_the_rough_study():
    assert sum(rough_study.with_a_decay(seed) == "within 5 %" for seed in range(100)) >= 98
    assert [seed for seed in range(80) if rough_study.without(seed) != "refused"] == []


def test_most_wave_groups_are_refused():
    assert sum(rough_study.of_a_group(seed) == "refused" for seed in range(20)) >= 16


@pytest.mark.parametrize("tank", [HEAVY, LIGHT], ids=["heavy", "light"])
@pytest.mark.parametrize(
    "trait",
    [
        lambda roll: roll + 2.5 * np.exp(-(((TIME - 6) / 0.06) ** 2)),
        lambda roll: np.where(TIME < 4, np.nan, roll),
        lambda roll: roll + 7 * ramp(TIME, 1, 2) * (1 - ramp(TIME, 5.9, 0.1)),
        lambda roll: np.where((TIME > 8) & (np.arange(3000) % 3 > 0), -1, roll) + 1,
        lambda roll: roll + 6 * np.exp(-30 * np.abs(TIME - 9)) * np.sin(150 * (TIME - 9)) * (TIME > 9),
    ],
    ids=["jolt", "starts in the hold", "quick drop", "dense drop-outs", "knock"],
)
def test_each_trait_alone(tank, trait):
    result = analyse_decay(TIME, trait(noisy(released(tank))), at=[3])
    assert result.period.value == pytest.approx(tank.damped_period, rel=0.02)
    assert result.damping_at[0].ratio.value == pytest.approx(tank.ratio(3), rel=0.05)


def test_a_cycle_and_a_half_at_35_percent():
    kept = 6 + 1.5 * HEAVY.damped_period > TIME
    result = analyse_decay(TIME[kept], noisy(released(HEAVY))[kept])
    assert result.window[0] == pytest.approx(6, abs=0.2)
    assert result.period.holds(HEAVY.damped_period)
    assert result.damping_at[0].ratio.holds(0.35)


def test_a_short_decay_that_friction_stops_gives_damping_against_amplitude():
    tank = Tank(period=4, delta=0.1, beta=0, friction=0.7)
    result = analyse_decay(TIME, noisy(released(tank), 0.01), at=[3, 8])
    assert [each.ratio.value for each in result.damping_at] == pytest.approx([tank.ratio(3), tank.ratio(8)], rel=0.02)
    assert result.to_dict()["equation"]["friction"]["value"] == pytest.approx(0.7, rel=0.03)
    assert not result.disturbed


def test_a_bearing_that_gives_has_the_period_of_its_peaks():
    tank = Tank(period=1.3, delta=0.02, beta=0, friction=0.06, give=0.15)
    result = analyse_decay(TIME, noisy(released(tank, 6)), at=[4])
    assert result.period.value == result.mean_period.value == pytest.approx(1.3, rel=0.01)
    assert result.damping_at[0].ratio.value == pytest.approx(tank.ratio(4), rel=0.05)
    assert any("sticky bearing" in line for line in result.assumptions)


RING = np.exp(-15 * np.abs(TIME - 2)) * np.sin(90 * (TIME - 2)) * (TIME > 2)


@pytest.mark.parametrize(
    ("roll", "reason"),
    [
        (5 * RING, r"sensor rings at 14 Hz after a knock at (2|1\.9)"),
        (5 * RING + 3 * ramp(TIME, 12, 2), "never released.*sensor rings"),
        (8 * ramp(TIME, 3, 2) * (1 - ramp(TIME, 15, 4)), "eased back"),
        (released(HEAVY, at=28), "ends too soon"),
        (0.1 * TIME, "drift"),
        (np.where(np.arange(3000) % 150 < 6, np.sin(3 * TIME), np.nan), "96.% of the samples are missing"),
    ],
)
def test_a_refusal_gives_the_true_reason(roll, reason):
    with pytest.raises(InputError, match=reason):
        analyse_decay(TIME, noisy(roll))


@pytest.mark.parametrize("seed", range(16))
def test_a_set_window_is_always_analysed_and_doubted(seed):
    run = no_decay(seed)
    if len(np.unique(run.roll)) < 8:  # a flickering sensor has nothing to fit
        run = no_decay(seed + 16)
    result = analyse_decay(run.time, run.roll, start=run.time[3], end=run.time[-3])
    assert result.disturbed
    assert any("may be no free decay" in warning for warning in result.warnings)
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("seed", range(12))
def test_any_window_on_a_decay_is_analysed(seed):
    run = rough_decay(seed)
    found = analyse_decay(run.time, run.roll)
    start = found.window[0] + np.random.default_rng(seed).uniform(-0.3, 0.3) * run.period
    result = analyse_decay(run.time, run.roll, start=start, end=found.window[1])
    assert result.period.value == pytest.approx(run.period, rel=0.05)


def record(name="run.csv", **channels):
    parts = (label.partition("__") for label in channels)
    return Record(name, tuple(Channel(n, u, TIME, v, n) for (n, _, u), v in zip(parts, channels.values(), strict=True)))


SWING = noisy(released(LIGHT), 0.003) / 10
COUPLED = np.sin(3 * (TIME - 6)) * ramp(TIME, 6, 3) * np.exp(-0.1 * TIME)


@pytest.mark.parametrize(
    ("channels", "picked", "unit", "size"),
    [
        ({"PtfmTDxi": 0.3 * SWING, "PtfmRDzi": 0.6 * SWING, "PtfmRVzi": 9 * SWING}, "PtfmTDxi", "m", 0.3),
        ({"PtfmTDxi": 0.002 * SWING, "PtfmRDzi": 0.6 * SWING, "PtfmRVzi": 9 * SWING}, "PtfmRDzi", "deg", 0.6),
        ({"BldPitch1": 20 * SWING, "PtfmPitch": 4 * SWING}, "PtfmPitch", "deg", 4),
        ({"phi": 0.05 * SWING, "theta": 5 * SWING}, "theta", "deg", 5),
        ({"phi": 0.1 * SWING, "psi": 0.02 * COUPLED, "x": TIME}, "phi", "deg", 5.73),
        ({"z__m": 0.05 * SWING, "phi__deg": 2 * COUPLED}, "z", "m", 0.05),
        ({"X__deg": 8 * SWING, "Y__deg": COUPLED}, "X", "deg", 8),
    ],
)
def test_the_released_channel_is_picked_with_its_own_unit(channels, picked, unit, size):
    result = analyse_record(record("platform_Yaw.csv", **channels))
    assert (result.channel, result.unit) == (picked, unit)
    assert result.amplitude_range[1] == pytest.approx(size, rel=0.02)


def test_neither_a_files_name_nor_a_set_unit_is_lent_to_another_channel():
    assert analyse_record(record("roll_decay.csv", A=SWING, B=0.01 * COUPLED)).unit == ""
    assert analyse_record(record("roll_decay.csv", A=SWING * 5)).unit == "deg"
    result = analyse_record(record(phi=0.1 * SWING, z=3 * SWING), DecaySettings(unit="rad"))
    assert (result.channel, result.unit) == ("phi", "deg")


def test_a_faint_coupled_motion_does_not_stand_in_for_one_that_gives_no_decay():
    pulled = 0.3 * ramp(TIME, 1, 2) * (1 - ramp(TIME, 6, 3))
    with pytest.raises(InputError, match=r"channel z, .*eased back.*phi may show a decay"):
        analyse_record(record(z__m=noisy(pulled, 1e-4), phi__deg=0.05 * SWING))


def test_each_channel_of_one_motion_can_be_a_run():
    sources = record(Roll_test__deg=10 * SWING, Roll_sim__deg=9 * SWING, Pitch__deg=SWING)
    results = analyse_releases(sources, DecaySettings(each_channel=True))
    assert [(each.title, each.is_simulation) for each in results] == [
        ("run.csv: Roll_test", False),
        ("run.csv: Roll_sim", True),
    ]
