"""The law and its intervals in a simulated tank: friction, echoes, waves, and repeats."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import scipy

from analysis.core import BasinlabError, Channel, Particulars, Record
from analysis.decay import DecaySettings, analyse_decay, analyse_record, pool
from analysis.decay.damping.differences import differences
from analysis.decay.damping.law import BETA
from tests.validation.decay_study import trial as noisy_trial
from tests.validation.rough_runs import ramp
from tests.validation.tank_study import BASE, RELEASE, SCENARIOS, record_of, trial

STICKY = replace(BASE, friction=0.02)


def run(name, tank=BASE, seed=0, heel=10.0, particulars=None, **settings):
    time, roll = record_of(tank, np.random.default_rng(seed), heel)
    return analyse_record(Record(name, (Channel("Roll", "deg", time, roll),)), DecaySettings(**settings), particulars)


@cache
def trials_of(name):
    return [trial(name, seed) for seed in range(16)]


# Of 16 intervals that each hold with a chance of 95 %, fewer than 13 hold less than once in a hundred times.
@pytest.mark.parametrize("name", [name for name in SCENARIOS if not name.startswith("Faint")])
def test_the_intervals_of_the_tank_study_hold_the_truth(name):
    assert sum(each.holds for each in trials_of(name)) >= 13


def test_a_disturbance_that_moves_the_result_is_flagged():
    moved = [each.flagged for name in ("Echo", "Waves left") for each in trials_of(name) if each.is_moved]
    assert len(moved) >= 8
    assert np.mean(moved) >= 0.9


@pytest.mark.parametrize("name", ["Clean", "Faint echo", "Faint waves", "Dry friction", "Fifth-order restoring"])
def test_a_run_whose_result_is_not_moved_is_not_flagged(name):
    trials = trials_of(name)
    assert not any(each.flagged for each in trials)
    assert max(abs(each.estimate.value / each.truth - 1) for each in trials) < 0.02


def test_false_alarms_are_rare_among_disturbances_that_leave_the_result_alone():
    unmoved = [
        each.flagged for name in ("Echo", "Waves left", "Second mode") for each in trials_of(name) if each.is_unmoved
    ]
    assert len(unmoved) >= 8
    assert np.mean(unmoved) <= 0.25


@pytest.mark.parametrize("seed", [266, 303, 362, 386])
def test_a_mode_near_the_roll_frequency_does_not_take_over_the_decay(seed):
    outcome = trial("Waves left", seed)
    assert outcome.estimate.value == pytest.approx(outcome.truth, rel=0.05)
    assert outcome.holds


def test_a_term_that_changes_nothing_is_dropped_and_still_covered():
    tank = replace(BASE, delta=0.06, beta=0.01)  # the quadratic term is 4 % of the damping at 10 deg
    result = run("nearly linear", tank, at=(1.0, 9.0))
    assert run("nearly linear", tank, damping="quadratic").law.term(BETA).low > 0
    assert result.law.model == "linear"
    assert [each.ratio.holds(tank.ratio(each.amplitude)) for each in result.damping_at] == [True, True]


def test_an_echo_is_timed_and_kept_out_of_the_damping():
    result = run("echo", replace(BASE, echo=0.1, delay=7))
    (seen,) = result.to_dict()["disturbances"]
    assert (seen["kind"], seen["modelled"], seen["start"]) == ("echo", True, pytest.approx(RELEASE + 7, abs=1))
    assert result.damping_at[0].ratio.value == pytest.approx(BASE.ratio(5), rel=0.015)
    assert any("echo" in warning and f"{seen['start']:.1f} s" in warning for warning in result.warnings)


def test_a_large_second_mode_is_parted_from_the_first():
    time = np.arange(2000) / 50
    main, second = np.exp(-0.2 * time) * np.cos(3 * time), 0.3 * np.exp(-0.06 * time) * np.cos(2.2 * time)
    result = analyse_decay(time, 8 * (main + second) + np.random.default_rng(0).normal(0, 0.01, 2000))
    assert result.period.value == pytest.approx(2 * math.pi / 3, rel=0.003)
    assert result.damping_at[0].ratio.value == pytest.approx(0.2 / math.hypot(3, 0.2), rel=0.02)
    assert [each.period for each in result.disturbances] == pytest.approx([2 * math.pi / 2.2], rel=0.01)


def test_what_has_no_known_shape_widens_the_interval():
    time, roll = record_of(BASE, np.random.default_rng(0))
    groups = np.sin(3.1 * time) * np.sin(0.23 * time) + np.sin(3.5 * time + 1) * np.sin(0.11 * time)
    clean, result = analyse_decay(time, roll), analyse_decay(time, roll + 0.06 * groups * (time > RELEASE))
    assert result.disturbed
    assert result.damping_at[0].ratio.holds(BASE.ratio(5))
    assert result.damping_at[0].ratio.half_width > 5 * clean.damping_at[0].ratio.half_width


def test_the_clean_stretch_leads_when_waves_arrive_late():
    time, roll = record_of(BASE, np.random.default_rng(0))
    arriving = ramp(time, RELEASE + 27, 4) * (np.sin(2.9 * time) + np.sin(3.4 * time))
    result = analyse_decay(time, roll + 0.08 * arriving)
    assert result.equation.time[-1] == pytest.approx(RELEASE + 27, abs=3)
    assert [each.kind for each in result.equation.slight] == ["onset"]
    assert not result.disturbed  # at 5 deg, the waves would have changed little
    assert result.damping_at[0].ratio.value == pytest.approx(BASE.ratio(5), rel=0.004)


def test_friction_is_a_term_of_its_own_and_can_be_refused():
    assert run("clean").to_dict()["equation"]["friction"] is None
    equation = run("sticky", STICKY).to_dict()["equation"]
    assert (equation["friction"]["value"], equation["gamma"]) == (pytest.approx(0.02, rel=0.03), None)
    assert run("sticky", STICKY).log_decrement.shared_peaks.friction.holds(0.02)
    for settings in ({"friction": "no"}, {"damping": "quadratic"}):
        equation = run("sticky", STICKY, **settings).to_dict()["equation"]
        assert equation["friction"] is equation["gamma"] is None


def test_friction_and_restoring_reach_b44_and_the_coefficients():
    tank, stiffness = replace(STICKY, k3=0.5, k5=-2), 1000 * 9.80665 * 0.5 * 0.05
    result = run("large", tank, heel=28, particulars=Particulars(volume=0.5, gm=0.05, scale=25), at=(3.0,))
    assert result.damping_at[0].b44.value == pytest.approx(2 * tank.ratio(3) * stiffness / tank.omega, rel=0.01)
    found = {each.key: each for each in result.coefficients}
    assert [found[key].model.value for key in ("b0", "c3", "c5", "extinction_d")] == pytest.approx(
        [stiffness * math.radians(0.02), 0.5 * stiffness, -2 * stiffness, 0.04], rel=0.03
    )
    assert found["b0"].ship.value == pytest.approx(found["b0"].model.value * 25**4 * 1.025)


def test_the_response_with_friction_and_restoring_against_a_forced_simulation():
    tank = replace(BASE, friction=0.1, k3=0.5, k5=-2)
    response = run("large", tank, heel=28, steepness=0.006).response
    peak = int(np.argmax(response.amplitude))

    def forced(t, state, omega):
        angle, speed = state
        restoring = angle * (1 + 0.5 * angle**2 - 2 * angle**4) + math.radians(0.1) * math.tanh(speed / 0.003)
        excess = math.pi * 0.006 * math.cos(omega * t) - restoring
        return speed, tank.omega**2 * excess - 0.05 * speed - 0.25 * abs(speed) * speed

    for index in (peak, peak + 14):
        times, omega = np.linspace(115, 120, 999), 2 * math.pi / response.period[index]
        steady = scipy.integrate.solve_ivp(forced, (0, 120), [0, 0], t_eval=times, rtol=1e-6, args=(omega,)).y[0].max()
        assert response.amplitude[index] == pytest.approx(math.degrees(steady), rel=0.02)


def test_the_decrements_intervals_allow_for_shared_peaks():
    trials = [noisy_trial(seed, 0.1, 0) for seed in range(40)]
    ours, truths = zip(*(each["Log decrement: β"] for each in trials), strict=True)
    papers = [each["As in the paper: β"][0].half_width for each in trials]
    assert np.mean([estimate.holds(truth) for estimate, truth in zip(ours, truths, strict=True)]) >= 0.85
    assert np.median([each.half_width for each in ours]) < 0.6 * np.median(papers)


def test_a_pool_carries_friction_and_restoring():
    tank = replace(STICKY, k3=0.5, k5=-2)
    together = pool([run(f"run{n}", tank, n, heel) for n, heel in enumerate((10, 20, 28))], DecaySettings(at=(1.0,)))
    equation = together.to_dict()["equation"]
    assert [equation[name]["value"] for name in ("friction", "k3", "k5")] == pytest.approx([0.02, 0.5, -2], rel=0.03)
    assert together.damping_at[0].ratio.value == pytest.approx(tank.ratio(1), rel=0.01)


@pytest.mark.parametrize(
    ("tank", "settings", "reason"),
    [
        (replace(BASE, period=2.4), {}, "period is 2.4 s"),
        (replace(BASE, delta=0.1), {}, "damping ratio"),
        (BASE, {"speed": 1.0}, "speed is 1 m/s"),
        (BASE, {"loading": "ballast"}, "loading is ballast"),
    ],
)
def test_a_run_that_is_no_repeat_is_left_out_until_it_is_put_back(tank, settings, reason):
    repeats = [run(f"run{n}", seed=n, speed=0.0, loading="laden") for n in range(3)]
    together = pool([run("stray", tank, **settings), *repeats], DecaySettings())
    assert together.to_dict()["left_out"] == ["stray"]
    assert together.damping_at[0].ratio.value == pytest.approx(BASE.ratio(5), rel=0.003)
    assert any("stray is left out" in warning and reason in warning for warning in together.warnings)
    insisted = pool([run("stray", tank, keep_in_pool=True, **settings), *repeats], DecaySettings())
    assert (len(insisted.runs), insisted.left_out) == (4, ())
    assert any(reason in warning for warning in insisted.warnings)


def test_simulations_stay_out_of_the_pool_of_the_experiments_however_many_they_are():
    computed = [run(f"code{n}", replace(BASE, delta=0.03), n, origin="simulation") for n in range(3)]
    tests = [run(f"run{n}", seed=n) for n in range(2)]
    together = pool([*computed, *tests], DecaySettings())
    assert (together.runs, together.warnings) == (tuple(tests), ())
    assert together.to_dict()["left_out"] == ["code0", "code1", "code2"]
    insisted = pool([run("code", origin="simulation", keep_in_pool=True), *tests], DecaySettings())
    assert len(insisted.runs) == 3
    assert any("simulation among experiments" in warning for warning in insisted.warnings)


def test_without_a_majority_other_speeds_are_told_and_other_periods_refused():
    together = pool([run("rest", speed=0.0), run("fast", speed=1.0)], DecaySettings())
    assert any("fast (its speed is 1 m/s, not 0 m/s)" in warning for warning in together.warnings)
    with pytest.raises(BasinlabError, match="repeat each other"):
        pool([run("roll"), run("pitch", replace(BASE, period=1))], DecaySettings())


def test_a_simulation_is_set_against_the_experiments_at_its_speed():
    computed = replace(BASE, period=2.02, delta=0.02)
    tests = [run(f"test{n}", seed=n, speed=0.0) for n in range(3)] + [run("fast", replace(BASE, delta=0.08), speed=1.0)]
    (found,) = differences([*tests, run("cfd", computed, speed=0.0)])
    assert found.to_dict()["experiment"] == ["test0", "test1", "test2"]
    assert found.ratio(5).holds(computed.ratio(5) - BASE.ratio(5))
    assert found.ratio(5).high < 0
    assert found.period.holds(computed.damped_period - BASE.damped_period)
