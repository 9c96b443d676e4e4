"""An adaptive solver's clock is read as written, and a corrupt one is refused."""

import numpy as np
import pytest

from analysis.core import InputError
from analysis.readers import ImportOptions, read_records

RANDOM = np.random.default_rng(0)
STEPS = {
    "geometric growth": np.geomspace(4e-5, 0.04, 3000),
    "linear growth": np.linspace(2e-5, 0.02, 2000),
    "a jump": np.r_[np.full(2500, 0.001), np.full(900, 0.012)],
    "a late jump": np.r_[np.full(3000, 0.002), np.full(90, 0.05)],
    "a tight spell": np.r_[np.full(300, 0.02), np.full(2000, 2e-5), np.full(300, 0.02)],
    "random": RANDOM.exponential(0.01, 2000) + 1e-6,
    "random over three decades": 10 ** RANDOM.uniform(-4.5, -1.5, 3000),
    "some rows kept": RANDOM.choice([0.01, 0.02, 0.03], 1000, p=[0.6, 0.3, 0.1]),
}


def roll(time):
    return 10 * np.exp(-0.12 * time) * np.cos(2 * np.pi * time / 1.6)


def text(time, values, header="t [s],roll [deg]\n", digits=8):
    return header + "".join(f"{t:.{digits}f},{value:.6f}\n" for t, value in zip(time, values, strict=True))


@pytest.mark.parametrize("header", ["t [s],roll [deg]\n", "", "# Time step: 0.5 s\nt,roll\n"])
@pytest.mark.parametrize("kind", STEPS)
def test_an_uneven_clock_is_kept_with_no_warning(write, kind, header):
    time = np.cumsum(STEPS[kind])
    (record,) = read_records(write(text(time, roll(time), header)))
    np.testing.assert_allclose(record.channels[0].time, time, atol=1e-8)
    assert record.warnings == ()
    assert any("step varies" in line for line in record.assumptions)


def test_a_true_gap_in_an_uneven_clock_is_a_warning(write):
    time = np.cumsum(STEPS["geometric growth"])
    time = time[(time < 5) | (time > 6)]
    (record,) = read_records(write(text(time, roll(time))))
    (warning,) = record.warnings
    assert "1 gap: 1.01 s after 4.99" in warning


@pytest.mark.parametrize(("lost", "is_warning"), [(3, False), (30, True)])
def test_only_a_gap_that_can_change_a_result_is_a_warning(write, lost, is_warning):
    time = np.r_[0:1000, 1000 + lost : 2000] / 100
    (record,) = read_records(write(text(time, roll(time))))
    assert any("1 gap" in line for line in record.warnings) == is_warning
    assert any("1 gap" in line for line in record.assumptions) != is_warning


@pytest.mark.parametrize("corrupt", [np.square, np.cumsum, lambda time: time**3])
def test_a_corrupt_clock_beside_evenly_sampled_rows_is_refused(write, corrupt):
    time = np.arange(1000) / 50
    path = write(text(corrupt(time), roll(time)))
    with pytest.raises(InputError, match=r"column 1: .*time column grows without bound"):
        read_records(path)
    assert read_records(path, ImportOptions(sample_rate=50))[0].warnings == ()


def test_a_sample_rate_in_place_of_an_adaptive_clock_is_a_warning(write):
    time = np.cumsum(STEPS["a jump"])
    (record,) = read_records(write(text(time, roll(time))), ImportOptions(sample_rate=100))
    assert "every period is wrong" in record.warnings[0]


def test_a_restarted_solver_is_not_advised_to_give_a_rate(write):
    time = np.cumsum(STEPS["geometric growth"])
    time = np.r_[time[:2500], time[2480:]]
    with pytest.raises(InputError, match=r"line 2502, column 1: time goes backwards") as refusal:
        read_records(write(text(time, roll(time))))
    assert "--rate" not in str(refusal.value)


def test_an_adaptive_clock_with_too_few_digits_loses_only_its_repeated_rows(write):
    time = np.cumsum(np.geomspace(2e-5, 0.02, 3000))
    (record,) = read_records(write(text(time, roll(time), digits=3)))
    channel = record.channels[0]
    np.testing.assert_allclose(channel.values, roll(channel.time), atol=0.03)
    assert channel.time[-1] == pytest.approx(time[-1], abs=1e-3)


@pytest.mark.parametrize(("name", "period", "ratio"), [("adaptive_step", 1.608, 0.1), ("courant_step", 1.6, 0.06)])
def test_decays_from_adaptive_solvers(basinlab, reference, name, period, ratio):
    (run,) = basinlab("decay", reference / f"faults/records/{name}.csv", "--json")[1]["runs"]
    assert run["period"]["value"] == pytest.approx(period, rel=0.005)
    assert run["damping_at"][0]["ratio"]["value"] == pytest.approx(ratio, rel=0.03)


def test_the_spheres_simulations_keep_their_clocks(reference):
    paths = sorted((reference / "campaigns/sphere/Numerical results").iterdir())
    assert len(paths) == 7
    for path in paths:
        (record,) = read_records(path)
        np.testing.assert_allclose(record.channel("x3").time, np.loadtxt(path, skiprows=1, usecols=0), atol=1e-12)
        assert record.warnings == ()


def test_a_clock_that_no_channel_speaks_for_is_read_once_it_is_confirmed(write):
    time = np.cumsum(np.linspace(0.002, 0.02, 1000))
    path = write(text(time, np.exp(-time)))
    with pytest.raises(InputError, match="confirm the column"):
        read_records(path)
    (record,) = read_records(path, ImportOptions(time_column=1))
    np.testing.assert_allclose(record.channels[0].time, time, atol=1e-8)
    assert "squared or summed" in record.warnings[0]


def test_squared_times_are_refused_even_when_their_column_is_chosen(write):
    time = np.arange(600) / 50
    with pytest.raises(InputError, match="grows without bound") as refusal:
        read_records(write(text(time**2, np.exp(-time))), ImportOptions(time_column=1))
    assert "confirm" not in str(refusal.value)
