import math
from dataclasses import replace

import numpy as np
import pytest
import scipy

from analysis.core import BasinlabError, Channel, Particulars, Record
from analysis.decay import DecaySettings, analyse_decay, analyse_record, analyse_releases, pool
from analysis.decay.fit.equation import motion
from resources.simulated_decay import Hull, free_decay, noise, raw_run
from tests.validation.decay_study import trial

HULL = Hull()


def run(seed, hull=HULL, name="run", **options):
    random = np.random.default_rng(seed)
    time, roll = raw_run(hull, random, **options)
    return Record(f"{name}{seed}", (Channel("Roll", "deg", time, roll + noise(random, len(time), 0.03)),))


@pytest.mark.parametrize(
    ("hull", "model"),
    [
        (Hull(gamma=0.3, k3=-1), "cubic"),
        (Hull(k3=4), "quadratic"),
        (Hull(delta=0.004, beta=0), "linear"),
        (Hull(delta=1.2, beta=0), "linear"),
    ],
)
def test_the_fit_returns_what_another_integrator_was_given(hull, model):
    time, roll = free_decay(hull, heel=15)
    result = analyse_decay(time, roll + 0.5 + 0.01 * time)
    assert (result.method, result.law.model) == ("equation", model)
    np.testing.assert_allclose(
        result.law.values, [hull.delta, hull.beta, hull.gamma, hull.omega, hull.k3, 0, 0], rtol=0.005
    )
    assert result.damping_at[0].ratio.holds(hull.ratio(5))


def test_sensitivities_equal_differences_of_whole_integrations():
    parameters = np.array([1, 0.1, 0.02, 0.05, 0.01, 0.03, -0.1, 0.05, 0.02, 0.01])
    differences = [
        (motion.integrate(parameters + d, 200) - motion.integrate(parameters - d, 200)) / 2e-6
        for d in 1e-6 * np.eye(10)
    ]
    np.testing.assert_allclose(
        motion.sensitivities(parameters, motion.integrate(parameters, 200)), np.transpose(differences), atol=2e-4
    )


@pytest.mark.parametrize(("std", "correlation", "most"), [(0.1, 0, 0.02), (0.05, 0.9, 0.04)])
def test_a_part_of_the_study(std, correlation, most):
    trials = [trial(seed, std, correlation) for seed in range(60)]
    for name in ("Equation: δ", "Equation: β"):
        assert np.sqrt(np.mean([(each[name][0].value / each[name][1] - 1) ** 2 for each in trials])) < most
        assert np.mean([each[name][0].holds(each[name][1]) for each in trials]) >= 0.88


def test_a_bad_fit_is_told_and_not_used():
    time = np.arange(3000) / 100
    wandering = 10 * np.exp(-0.06 * time) * np.cos(4 * time + 0.35 * np.sin(time / 2))
    result = analyse_decay(time, wandering, end=30)
    assert result.method == "log decrement"
    assert result.damping_at[0].ratio.value == pytest.approx(0.015, rel=0.05)
    assert any("equation fit is not used" in warning for warning in result.warnings)


def test_methods_that_disagree_are_told():
    assert any("methods disagree" in warning for warning in analyse_decay(*free_decay(Hull(k3=10), heel=15)).warnings)


def test_several_releases():
    parts = [run(seed, heel=heel).channels[0] for seed, heel in enumerate((6, -12, 9))]
    time = np.arange(sum(len(part.time) for part in parts)) / 100
    record = Record("run", (Channel("Roll", "deg", time, np.concatenate([part.values for part in parts])),))
    results = analyse_releases(record)
    assert [result.window[0] for result in results] == pytest.approx([7, 40.01, 73.02], abs=0.03)
    assert [result.title for result in results] == ["run #1", "run #2", "run #3"]
    assert [result.damping_at[0].ratio.value for result in results] == pytest.approx([HULL.ratio(5)] * 3, rel=0.01)
    assert (analyse_record(record).release, analyse_record(record, DecaySettings(near=80)).release) == (2, 3)


def test_coefficients_against_a_simulation_of_the_ship():
    """The model's coefficients, scaled, are those that the scaled record gives directly."""
    hull, scale = Hull(gamma=0.3), 36
    time, roll = free_decay(hull)
    model = analyse_decay(time, roll, particulars=Particulars(volume=0.5, gm=0.05, scale=scale))
    ship = analyse_decay(6 * time, roll, particulars=Particulars(volume=0.5 * scale**3, gm=0.05 * scale, density=1025))
    assert [each.ship.value for each in model.coefficients] == pytest.approx(
        [each.model.value for each in ship.coefficients], rel=1e-4
    )
    found = {each.key: each.model.value for each in model.coefficients}
    inertia = 1000 * 9.80665 * 0.025 / hull.omega**2
    assert [found["b1"], found["b2"], found["b3"]] == pytest.approx(
        [0.08 * inertia, 0.35 * inertia, 0.3 * inertia], rel=0.005
    )
    peaks = model.decay.amplitudes
    mean = (peaks[:-1] + peaks[1:]) / 2
    extinction = found["extinction_a"] * mean + found["extinction_b"] * mean**2 + found["extinction_c"] * mean**3
    np.testing.assert_allclose(extinction, -np.diff(peaks), rtol=0.01)
    assert model.damping_at[0].bertin.value == pytest.approx(
        np.interp(5, mean[::-1], -np.diff(peaks)[::-1]) / 25, rel=0.005
    )


def test_the_response_against_a_forced_simulation():
    settings = DecaySettings(steepness=0.003)
    response = analyse_record(run(0), settings).response

    def forced(t, state):
        angle, speed = state
        return speed, HULL.omega**2 * (math.pi * 0.003 * math.cos(HULL.omega * t) - angle) - 0.08 * speed - 0.35 * abs(
            speed
        ) * speed

    steady = scipy.integrate.solve_ivp(forced, (0, 100), [0, 0], t_eval=np.linspace(95, 100, 999), rtol=1e-8).y[0].max()
    assert response.at_resonance.value == pytest.approx(math.degrees(steady), rel=0.005)
    assert np.all((response.low <= response.amplitude * 1.0001) & (response.amplitude <= response.high * 1.0001))
    assert (
        analyse_record(run(0), replace(settings, band="prediction")).response.at_resonance.half_width
        > 2 * response.at_resonance.half_width
    )


def test_the_pooled_interval_is_students_over_runs_that_differ():
    factors = np.array([0.97, 1.0, 1.02, 1.04])
    results = [
        analyse_record(run(n, Hull(period=1.6 + 0.004 * n, delta=0.04 * f, beta=0.35 * f)))
        for n, f in enumerate(factors)
    ]
    together = pool(results, DecaySettings())
    ratios = [result.damping_at[0].ratio.value for result in results]
    ratio = together.damping_at[0].ratio
    assert (ratio.low, ratio.high) == pytest.approx(scipy.stats.ttest_1samp(ratios, 0).confidence_interval(), rel=0.004)
    assert together.period.value == pytest.approx(1.606, abs=0.001)
    assert together.disagreeing == ()
    assert [check.passed for check in together.checks] == [True, True, False, True]


def test_a_run_that_disagrees_is_flagged():
    results = [analyse_record(run(n, heel=8 + n)) for n in range(3)] + [analyse_record(run(3, Hull(delta=0.07), "odd"))]
    assert pool(results, DecaySettings()).disagreeing == ("odd3",)
    with pytest.raises(BasinlabError, match="at least two runs"):
        pool(results[:1], DecaySettings())
