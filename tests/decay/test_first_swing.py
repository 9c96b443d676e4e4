"""A first swing that loses less than the rest, and laws that cannot follow the peaks."""

import math
from dataclasses import replace

import numpy as np
import pytest
import scipy

from analysis.core import Channel, Record
from analysis.decay import DecaySettings, analyse_decay, analyse_record
from tests.validation.tank import Tank

OMEGA = 2 * math.pi
TIME = np.arange(1600) / 200


def released(ratio_at, heel=10.0):
    """Integrate a decay of period 1 s whose damping ratio is a function of the time and of the amplitude."""

    def motion(time, state):
        angle, speed = state
        ratio = ratio_at(time, math.hypot(angle, speed / OMEGA))
        return speed, -2 * ratio * OMEGA * speed - OMEGA**2 * angle

    return scipy.integrate.solve_ivp(motion, TIME[[0, -1]], [heel, 0], t_eval=TIME, rtol=1e-8, atol=1e-9).y[0]


def with_hold(roll, seconds):
    held = np.append(np.full(round(200 * seconds), roll[0]), roll)
    return np.arange(len(held)) / 200 - seconds, held + np.random.default_rng(0).normal(0, 0.003, len(held))


SLOW_START = released(lambda time, _: 0.08 * -math.expm1(-((time / 0.35) ** 2)))


@pytest.mark.parametrize("hold", [0, 0.1, 2])
def test_a_slow_first_swing_is_left_out_whether_or_not_a_hold_precedes_it(hold):
    result = analyse_decay(*with_hold(SLOW_START, hold), at=[4, 9])
    measured, at_release = result.damping_at
    assert result.window[0] == pytest.approx(0, abs=0.02)
    assert result.to_dict()["first_swing"]["end"] == pytest.approx(1, abs=0.02)
    assert measured.ratio.value == pytest.approx(0.08, rel=0.005)
    assert (measured.extrapolated, at_release.extrapolated, result.disturbed) == (False, True, False)


def test_restoring_a_point_of_the_first_swing_puts_it_back():
    record = Record("run", (Channel("Roll", "deg", *with_hold(SLOW_START, 0)),))
    result = analyse_record(record)
    assert [result.log_decrement.status(point) for point in range(3)] == ["first swing, left out"] * 2 + ["used"]
    assert analyse_record(record, result.toggled(0, DecaySettings())).to_dict()["first_swing"] is None


@pytest.mark.parametrize("terms", [{"beta": 2.0}, {"friction": 0.3}], ids=["quadratic", "friction"])
def test_a_first_swing_that_follows_a_nonlinear_law_is_kept(terms):
    tank = replace(Tank(period=1, delta=0.2, beta=0), **terms)
    result = analyse_decay(*with_hold(tank.released(10, TIME), 1), at=[8])
    assert result.to_dict()["first_swing"] is None
    assert result.damping_at[0].ratio.value == pytest.approx(tank.ratio(8), rel=0.01)


def humped(amplitude):
    """A damping ratio that is largest at 4 deg, which no law with positive terms can follow."""
    return 0.05 + 0.025 * math.exp(-(math.log(amplitude / 4) ** 2) / 0.5)


def test_the_peaks_lead_where_no_law_can_follow_them():
    time, roll = with_hold(released(lambda _, amplitude: humped(amplitude)), 1)
    result = analyse_decay(time, roll, at=[2, 4, 7])
    assert (result.method, result.disturbed) == ("peaks", False)
    for damping in result.damping_at:
        assert damping.ratio.holds(humped(damping.amplitude))
        assert damping.ratio.half_width < 0.15 * damping.ratio.value
    assert analyse_decay(time, roll, damping="linear").method == "equation"
