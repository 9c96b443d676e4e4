import numpy as np
import pytest

from analysis.core import Channel, InputError, Record
from analysis.core.conditioning import Conditioning, condition
from analysis.core.glitches import find_glitches, white_noise

TIME = np.arange(4000) / 100
SLOW = np.sin(2 * np.pi * 0.5 * TIME)


def conditioned(values, **steps):
    return condition(Record("run.csv", (Channel("Roll", "deg", TIME, values),)), Conditioning(**steps)).channels[0]


def test_the_raw_data_stay_as_they_were():
    values = SLOW + 3
    values[500] = 90
    before = values.copy()
    conditioned(values, despike=True, zero=2, start=1, detrend=True, low_pass=5, resample=20)
    np.testing.assert_array_equal(values, before)


def test_the_zero_is_taken_before_the_trim():
    channel = conditioned(np.where(TIME < 5, 2.0, 7.0), zero=3, start=10, end=20)
    assert (channel.time[0], channel.time[-1], channel.mean) == (10, 20, 5)


def test_detrend_removes_a_line():
    assert np.abs(conditioned(4 + 0.3 * TIME, detrend=True).values).max() < 1e-10


def test_low_pass_keeps_the_phase_and_halves_its_cut_off():
    fast = np.sin(2 * np.pi * 20 * TIME)
    np.testing.assert_allclose(conditioned(SLOW + fast, low_pass=3).values[200:-200], SLOW[200:-200], atol=1e-4)
    np.testing.assert_allclose(conditioned(SLOW, low_pass=0.5).values[1500:-1500], SLOW[1500:-1500] / 2, atol=1e-3)


def test_resampling_down_does_not_alias():
    channel = conditioned(SLOW + np.sin(2 * np.pi * 19.5 * TIME), resample=20)
    assert channel.sample_rate == pytest.approx(20)
    np.testing.assert_allclose(channel.values[20:-20], np.sin(np.pi * channel.time[20:-20]), atol=1e-3)


@pytest.mark.parametrize("steps", [{"low_pass": 5}, {"resample": 40}])
def test_a_gap_is_not_bridged(steps):
    channel = conditioned(np.where((TIME > 10) & (TIME < 12), np.nan, SLOW), **steps)
    inside = (channel.time > 10.05) & (channel.time < 11.95)
    assert np.isnan(channel.values[inside]).all()
    assert np.isfinite(channel.values[(channel.time < 9.9) | (channel.time > 12.1)]).all()


def test_a_dead_channel_stays_dead():
    assert conditioned(np.full(len(TIME), 0.1), detrend=True, low_pass=2).is_dead


@pytest.mark.parametrize(("steps", "cause"), [({"low_pass": 50}, "sample rate"), ({"start": 99}, "leaves nothing")])
def test_steps_that_do_not_suit_the_record(steps, cause):
    with pytest.raises(InputError, match=f"run.csv, conditioning: .*{cause}"):
        conditioned(SLOW, **steps)


def test_glitches_are_found_and_nothing_else():
    values = SLOW + 3 + np.random.default_rng(0).normal(0, 0.02, len(TIME))
    assert white_noise(values) == pytest.approx(0.02, rel=0.1)
    values[[0, 700, 1500, 1501]] += [5, -4, 6, 6]
    values[2000:2050] = 0
    dropouts, spikes = find_glitches(values)
    assert np.flatnonzero(spikes).tolist() == [0, 700, 1500, 1501]
    assert np.flatnonzero(dropouts).tolist() == list(range(2000, 2050))


@pytest.mark.parametrize(
    "values", [np.round(SLOW, 1), np.exp(-TIME[::20]) * np.cos(4 * TIME[::20]), np.clip(TIME - 9, 0, 1)]
)
def test_true_zeros_and_sharp_peaks_are_no_glitches(values):
    assert not np.any(find_glitches(values))
