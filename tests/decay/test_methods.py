import math
from dataclasses import replace

import numpy as np
import pytest
import scipy
import statsmodels.api as sm

from analysis.core import Channel, InputError, Particulars, Record
from analysis.decay import DecaySettings, analyse_decay, analyse_record
from resources.simulated_decay import Hull, free_decay, noise

TIME, ROLL = free_decay(Hull())
NOISY = ROLL + noise(np.random.default_rng(0), len(TIME), 0.03)
KNOCKED = NOISY + 0.4 * np.exp(-(((TIME - 9.6) / 0.15) ** 2))  # on the peak between points 11 and 12


def record(**channels):
    parts = (label.partition("_") for label in channels)
    return Record(
        "run.csv", tuple(Channel(n, u, TIME, v, n) for (n, _, u), v in zip(parts, channels.values(), strict=True))
    )


@pytest.mark.parametrize("hull", [Hull(gamma=0.15), Hull(beta=0.2, gamma=0.5), Hull(2.5, 0.02, 0.1, 0.3)])
def test_a_noise_free_cubic_decay_returns_its_coefficients(hull):
    method = analyse_decay(*free_decay(hull)).log_decrement
    assert method.delta.value == pytest.approx(hull.delta, rel=0.02)
    assert method.beta.value == pytest.approx(hull.beta, rel=0.04)
    assert method.gamma.value == pytest.approx(hull.gamma, rel=0.12)


def test_noise_does_not_bias_delta():
    random = np.random.default_rng(0)
    deltas = [analyse_decay(TIME, ROLL + noise(random, len(TIME), 0.1)).log_decrement.delta.value for _ in range(60)]
    assert np.mean(deltas) == pytest.approx(0.04, rel=0.03)


@pytest.mark.parametrize(("hull", "model"), [(Hull(beta=0), "linear"), (Hull(), "quadratic"), (Hull(gamma=1), "cubic")])
def test_auto_takes_the_terms_that_are_there(hull, model):
    assert analyse_decay(TIME, free_decay(hull)[1] + NOISY - ROLL).log_decrement.model == model


@pytest.mark.parametrize("degree", [1, 2])
def test_the_reported_regression_equals_statsmodels(degree):
    document = analyse_decay(TIME, KNOCKED, damping=("quadratic", "cubic")[degree - 1]).to_dict()
    method, omega = document["log_decrement"], 2 * math.pi / document["mean_period"]["value"]
    used = [point for point in method["points"] if not point["removed"]]
    radians = np.radians([point["amplitude"] for point in used])
    fit = sm.OLS([point["decrement"] for point in used], np.vander(radians, degree + 1, increasing=True)).fit()
    for name, bounds, factor in zip(
        ("delta", "beta", "gamma"), fit.conf_int(), (omega, 3 * math.pi / 4, 8 / 3 / omega), strict=False
    ):
        np.testing.assert_allclose([method[name]["low"], method[name]["high"]], bounds * factor, rtol=1e-8)
    np.testing.assert_allclose(
        [point["cooks_distance"] for point in used], fit.get_influence().cooks_distance[0], rtol=1e-7
    )
    assert method["r_squared"] == pytest.approx(fit.rsquared)


def test_cook_removes_a_knock_and_stops():
    method = analyse_decay(TIME, KNOCKED).log_decrement
    assert np.flatnonzero(method.removed).tolist() == [11, 12]
    assert (method.chosen, len(method.steps)) == (1, 3)
    assert method.steps[1].fit.r_squared > method.steps[0].fit.r_squared + 0.2
    assert not analyse_decay(TIME, NOISY).log_decrement.removed.any()


@pytest.mark.parametrize("steps", [0, 1, 3])
def test_a_set_number_of_steps(steps):
    method = analyse_decay(TIME, KNOCKED, cook_steps=steps).log_decrement
    assert method.chosen == steps == len(method.steps) - 1
    for before, after in zip(method.steps, method.steps[1:], strict=False):
        assert (after.used == before.used & ~(before.distance > 3 * np.nanmean(before.distance))).all()


def test_points_are_excluded_and_restored_and_outlast_the_window():
    run = record(Roll_deg=KNOCKED)
    result = analyse_record(run)
    settings = result.toggled(20, result.toggled(11, result.settings))
    moved = analyse_record(run, replace(settings, start=3))
    times = moved.points.time[moved.log_decrement.removed]
    assert np.isclose(times, result.points.time[20], atol=0.02).any()
    assert not np.isclose(times, result.points.time[11], atol=0.02).any()
    with pytest.raises(InputError, match=r"run\.csv.*Restore some"):
        analyse_record(run, DecaySettings(excluded=tuple(result.points.time[1:])))


def test_both_decrements_against_their_closed_forms():
    eta = 0.15 / math.sqrt(1 - 0.15**2)
    run = record(Roll_deg=free_decay(Hull(delta=0.15 * Hull().omega, beta=0))[1])
    np.testing.assert_allclose(analyse_record(run).points.decrement, eta, rtol=1e-4)
    other = analyse_record(run, DecaySettings(decrement="difference"))
    np.testing.assert_allclose(other.points.decrement, 2 / math.pi * math.tanh(math.pi * eta / 2), rtol=1e-4)
    assert any("reads low" in warning for warning in other.warnings)


def test_the_backbone_follows_duffing():
    points = analyse_decay(*free_decay(Hull(delta=0.03, beta=0, k3=-1), heel=15)).points
    expected = 1.6 / np.sqrt(1 - 0.75 * np.radians(points.period_amplitude) ** 2)
    np.testing.assert_allclose(points.period[1:], expected[1:], rtol=5e-4)


def model(time, amplitude, rate, period, phase, offset):
    return amplitude * np.exp(-rate * time) * np.cos(2 * np.pi * time / period + phase) + offset


def test_the_cosine_fit_equals_curve_fit():
    result = analyse_decay(TIME, NOISY + 0.4)
    for fit in result.exponential_cosine.fits.values():
        values = fit.wave(fit.time) + fit.residuals
        amplitude, rate, period, _, offset = scipy.optimize.curve_fit(
            model, fit.time - fit.start, values, [5, 0.1, 1.6, 0, 0]
        )[0]
        ours = (fit.amplitude.value, fit.eta.value, fit.period.value, fit.offset.value)
        np.testing.assert_allclose(ours, (abs(amplitude), rate * period / (2 * np.pi), period, offset), rtol=1e-4)
        assert np.mean(np.abs(fit.residuals) < fit.prediction_limit) == pytest.approx(0.95, abs=0.04)
    fits = result.exponential_cosine
    assert (
        fits.whole.amplitude.value
        < fits.early.amplitude.value
        < fits.early.actual_amplitude
        == pytest.approx(10, abs=0.05)
    )


def test_the_automatic_split_leaves_the_least_residual():
    def total(split):
        fits = analyse_decay(TIME, ROLL, split=split).exponential_cosine
        return fits.early.residuals @ fits.early.residuals + fits.late.residuals @ fits.late.residuals

    assert total(None) == pytest.approx(min(total(split) for split in np.arange(3.2, 22, 0.8)))
    assert analyse_decay(TIME, ROLL, split=6.3).exponential_cosine.split_time == pytest.approx(6.4, abs=0.02)


def test_cosine_intervals_hold_under_correlated_noise():
    random, clean = np.random.default_rng(0), model(TIME, 10, 0.1, 1.6, 0, 0.2)
    fits = [
        analyse_decay(TIME, clean + noise(random, len(TIME), 0.05, 0.9)).exponential_cosine.whole for _ in range(60)
    ]
    assert np.mean([fit.eta.holds(0.16 / (2 * np.pi)) for fit in fits]) >= 0.88
    assert np.mean([fit.eta.half_width for fit in fits]) < 3 * np.std([fit.eta.value for fit in fits])


def test_b44_from_the_inertia():
    particulars = Particulars(volume=0.5, gm=0.05, beam=0.6, scale=25)
    result = analyse_decay(TIME, ROLL, at=[5, 30], particulars=particulars)
    inside, outside = result.damping_at
    inertia = 1000 * 9.80665 * 0.5 * 0.05 / Hull().omega ** 2
    assert inside.b44.value == pytest.approx(
        inertia * (0.08 + 8 / (3 * np.pi) * 0.35 * Hull().omega * np.radians(5)), rel=0.002
    )
    assert inside.b44_ship.value == pytest.approx(inside.b44.value * 25**4.5 * 1.025)
    assert result.ship_period.value == pytest.approx(8, rel=0.001)
    assert (inside.extrapolated, outside.extrapolated) == (False, True)
    assert any("30 deg is outside" in warning for warning in result.warnings)


@pytest.mark.parametrize("values", [NOISY, np.radians(NOISY)])
def test_an_angle_without_a_unit_is_inferred(values):
    result = analyse_record(record(phi=values))
    assert result.amplitude_range[1] == pytest.approx(10, abs=0.05)
    assert "--unit" in result.warnings[0]


def test_heave_is_in_metres_and_has_no_b44():
    result = analyse_record(record(Heave_mm=5 * ROLL), particulars=Particulars(volume=1, gm=0.1))
    assert (result.unit, result.damping_at[0].b44) == ("m", None)
    assert result.log_decrement.beta.value == pytest.approx(0.35 * np.radians(10) / 0.05, rel=0.01)


@pytest.mark.parametrize(
    ("channels", "picked"),
    [
        ({"Wave_m": NOISY - ROLL, "Rate_deg/s": np.gradient(ROLL, TIME), "Roll_deg": NOISY}, "Roll"),
        ({"Roll_deg": 0.03 * ROLL, "Pitch_deg": 0.4 * NOISY}, "Pitch"),
        ({"Roll_deg": 0 * ROLL, "Pitch_deg": 0.01 * ROLL, "Heave_m": 0.005 * NOISY}, "Heave"),
        ({"A": NOISY - ROLL, "B": NOISY}, "B"),
    ],
)
def test_the_decaying_channel_is_picked(channels, picked):
    assert analyse_record(record(**channels)).channel == picked


def test_a_faint_echo_does_not_stand_in_for_a_dead_roll_sensor():
    with pytest.raises(InputError, match=r"run\.csv, channel Roll, .*dead.*Pitch may show"):
        analyse_record(record(Roll_deg=0 * ROLL, Pitch_deg=0.01 * ROLL))
