"""Both sides of the search for bad samples: what it must find, and what it must leave alone."""

import numpy as np
import pytest

from analysis.core.conditioning import Conditioning, condition
from analysis.core.measured import bridged_values, measured_values
from analysis.core.record import Channel, Record
from analysis.project.programme.channel_map import ChannelRule

TIME = np.arange(4000) / 50
SEA = np.sin(3 * TIME) + 0.7 * np.sin(4.3 * TIME + 1)
LOST = np.random.default_rng(0).random(len(TIME)) < 0.04


def channel(values, name="Roll", unit="deg", step=1):
    return Channel(name, unit, TIME[::step], np.array(values)[::step])


@pytest.mark.parametrize("step", [1, 5])
@pytest.mark.parametrize("offset", [0, -4])
def test_dropouts_are_found_even_where_the_signal_passes_zero(offset, step):
    found = channel(np.where(LOST, 0, SEA + offset), step=step).bad_samples
    missed = np.setdiff1d(np.flatnonzero(LOST[::step]), found.dropouts)
    assert np.abs((SEA + offset)[::step][missed]).max(initial=0) < 0.05
    assert (LOST[::step][found.dropouts].all(), found.clipped.size) == (True, 0)


def test_dropouts_in_heavy_noise_are_known_by_their_number():
    noisy = np.round(SEA + np.random.default_rng(2).normal(0, 0.5, len(TIME)), 3)
    found = channel(np.where(LOST, 0, noisy), "Force", "N").bad_samples.dropouts
    assert np.isin(np.flatnonzero(LOST), found).mean() > 0.98


@pytest.mark.parametrize(
    "values",
    [
        np.round(SEA, 1),
        np.round(SEA + np.random.default_rng(1).normal(0, 0.03, len(TIME)), 2),
        np.maximum(SEA, 0),  # a line that goes slack
        np.where(TIME % 2 < 0.3, np.maximum(0.28 - TIME % 2, 0), 0),  # a pressure between slams
        np.clip(TIME - 20, 0, 1) * SEA,
    ],
)
def test_true_zeros_are_no_dropouts(values):
    assert channel(values, "Force", "N").bad_samples.dropouts.size == 0


def test_a_loggers_first_junk_is_found_but_not_the_start_of_a_coarse_decay():
    assert channel(np.where(TIME < 0.07, -200, SEA)).bad_samples.junk.tolist() == [0, 1, 2, 3]
    assert channel(np.exp(-2 * TIME) * np.cos(4 * TIME), step=8).bad_samples.junk.size == 0


def test_clipping_is_told_from_a_crest_that_rounding_has_flattened():
    assert channel(np.clip(SEA, -1.2, 9)).bad_samples.clipped.tolist() == np.flatnonzero(SEA <= -1.2).tolist()
    assert channel(np.round(np.sin(0.8 * TIME), 3)).bad_samples.clipped.size == 0


def test_a_spike_is_false_in_a_motion_but_may_be_a_slam_in_a_load():
    values = np.where(np.arange(len(TIME)) == 900, 30, SEA)
    assert np.isnan(measured_values(channel(values))[900])
    assert measured_values(channel(values, "Fz", "N"))[900] == 30


def test_brief_dropouts_are_bridged_and_long_ones_stay_gaps():
    values = np.where(LOST | ((TIME > 30) & (TIME < 31)), 0, SEA - 4)
    bridged = bridged_values(channel(values))
    assert np.isnan(bridged[(TIME > 30) & (TIME < 31)]).all()
    assert np.isnan(bridged).sum() < 56
    assert np.nanmax(np.abs(bridged - (SEA - 4))) < 0.005


def test_an_offset_or_a_filter_does_not_hide_dropouts():
    raw = channel(np.where(LOST, 0, SEA - 4))
    (filtered,) = condition(Record("run", (raw,)), Conditioning(low_pass=10)).channels
    assert np.nanmax(np.abs(ChannelRule("Roll", offset=4).applied(raw).values - SEA)) < 1e-12
    assert np.nanmax(np.abs(filtered.values - (SEA - 4))) < 0.02


def test_statistics_and_raos_leave_dropouts_out(basinlab, write_table):
    path = write_table({"Time [s]": TIME, "Roll [deg]": np.where(LOST, 0, SEA - 4)})
    (roll,) = basinlab("ensemble", path, "--json")[1]["channels"]
    assert (roll["mean"]["value"], roll["std"]["value"]) == pytest.approx((SEA.mean() - 4, SEA.std()), rel=0.002)
    wave = 0.02 * np.sin(5 * TIME)
    path = write_table({"Time [s]": TIME, "Wave [m]": wave, "Heave [m]": np.where(LOST, 0, 0.1 + 0.8 * wave)})
    _, out, err = basinlab("rao", path, "--json")
    assert (out["points"][0]["amplitude"]["value"], err) == (pytest.approx(0.8, rel=1e-4), "")


@pytest.mark.parametrize("is_held", [TIME % 1.7 < 0.4, TIME > 50])
def test_a_camera_that_repeats_its_last_frame_does_not_lower_the_rao(basinlab, write_table, is_held):
    wave = 0.02 * np.sin(7 * TIME)
    last_frame = np.maximum.accumulate(np.where(is_held, 0, np.arange(len(TIME))))
    path = write_table({"Time [s]": TIME, "Wave [m]": wave, "Heave [m]": 0.8 * wave[last_frame]})
    assert basinlab("rao", path, "--json")[1]["points"][0]["amplitude"]["value"] == pytest.approx(0.8, rel=0.005)
    assert "Heave stops dead" in basinlab("ensemble", path)[2]


@pytest.mark.parametrize("values", [np.round(SEA, 1), np.repeat(SEA[::8], 8), np.clip(SEA, -1, 1)])
def test_rounding_a_slow_sensor_and_clipping_are_no_freezes(values):
    assert channel(values).bad_samples.frozen.size == 0
