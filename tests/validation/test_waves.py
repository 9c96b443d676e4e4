"""A few trials of each scenario in the study, whose full figures are in the manual; and the statistics of a sea."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest
import scipy

from analysis.benchmark.compare import benchmark
from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.curve import Curve
from analysis.core.particulars import Particulars
from resources.simulated_sea import PEAK, Sea, oscillator
from tests.validation.waves_study import FAULTY, SCENARIOS, study

TRIALS = 30


def claimed(name):
    """The manual's coverage, coverage of the phase, faults caught and false alarms for a scenario; None where blank."""
    manual = (Path(__file__).parents[2] / "docs" / "validation.md").read_text("utf-8")
    row = next(line for line in manual.splitlines() if line.startswith(f"| {name} |"))
    return [float(cell.strip(" %")) / 100 if cell.strip() else None for cell in row.split("|")[4:-1]]


def least(share):
    """The share that 1 in 200 repeats of these few trials would fall below. A claim of 100 % is one of 99.5 %."""
    return scipy.stats.binom.ppf(0.005, TRIALS, min(share, 0.995)) / TRIALS


@pytest.mark.parametrize("name", SCENARIOS)
def test_coverage_and_flags_are_as_the_manual_claims(name):
    bias, _, held, flagged = study(name, TRIALS)
    coverage, of_phase, caught, false_alarms = claimed(name)
    assert held[0] >= least(coverage)
    assert of_phase is None or held[1] >= least(of_phase)
    assert (caught is not None) == (name in FAULTY)
    assert caught is None or flagged >= least(caught)
    assert false_alarms is None or 1 - flagged >= least(1 - false_alarms)
    assert abs(bias) < 0.02 or name.startswith(("Variance", "Most")) or "mean force" in name


def test_a_coarse_sea_has_the_period_of_a_plain_count(basinlab):
    path = Path(__file__).parents[1] / "readers" / "faults" / "coarse_sea.csv"
    wave = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]
    count = np.sum(np.diff(np.sign(wave - wave.mean())) > 0)
    assert basinlab("ensemble", path, "--json")[1]["channels"][0]["zero_crossing_period"] == pytest.approx(
        len(wave) / count
    )


def test_yaw_on_either_side_of_half_a_turn(basinlab, write_table):
    time = np.arange(0, 100, 0.1)
    paths = [
        write_table({"Time": time, "Yaw [deg]": level + 0.5 * np.sin(4 * time)}, f"{level}.csv")
        for level in (179, -179)
    ]
    assert basinlab("ensemble", *paths, "--json")[1]["channels"][0]["std"]["value"] == pytest.approx(1.06, abs=0.01)


def test_a_sea_against_its_target_at_both_scales(basinlab, write_table):
    wave = 0.025 * Sea.draw(np.random.default_rng(0), 4000, 10).response()
    time = np.arange(len(wave)) / 10
    path = write_table({"Time": time, "Wave [m]": wave, "Surge [m]": wave + 0.05 * np.sin(0.2 * time)})
    sea, surge = basinlab("ensemble", path, "--hs", 0.11, "--tp", 1.6, "--scale", 36, "--json")[1]["channels"]
    assert sea["sea"]["hs_deviation"]["low"] < 0.1 / 0.11 - 1 < sea["sea"]["hs_deviation"]["high"]
    assert sea["sea"]["tp"] == pytest.approx(1.6, rel=0.02)
    assert sea["heights"]["highest_third"]["value"] == pytest.approx(0.096, rel=0.04)  # about 3.85 σ at this bandwidth
    assert sea["crests"]["weibull"]["shape"] == pytest.approx(2, abs=0.2)
    ship = sea["full_scale"]
    rayleigh = 36 * wave.std() * np.sqrt(2 * np.log(10800 / ship["zero_crossing_period"]))
    assert (ship["exposure"], ship["most_probable_maximum"]["value"]) == pytest.approx((10800, rayleigh), rel=0.001)
    parts = surge["parts"]["low_frequency"]["value"], surge["parts"]["wave_frequency"]["value"]
    assert parts == pytest.approx((0.05 / 2**0.5, wave.std()), rel=0.02)


def curve(source, omega, amplitude, **more):
    return Curve(
        source=source,
        abscissa="omega",
        x=omega,
        amplitude=amplitude,
        measured=source == "Test",
        **{"response": "heave", "unit": "m/m"} | more,
    )


def test_a_coarse_grid_and_an_implausible_curve_are_warned_of():
    fine, coarse = np.linspace(3, 5, 81), np.linspace(2.7, 5.2, 6)
    curves = [
        curve(name, x, np.abs(oscillator(x, 0.035, PEAK)))
        for name, x in (("Test", fine[::5]), ("Fine", fine), ("Coarse", coarse))
    ]
    warnings = " ".join(benchmark(curves, BenchmarkSettings(), Particulars()).warnings)
    assert ("of Coarse are too coarse" in warnings, "of Fine are" in warnings) == (True, False)
    assert "Fine reaches 14.3 m/m, which is implausible" in warnings


def test_loads_scaled_up_to_the_ship_gain_the_density_ratio():
    omega, load = np.linspace(3, 5, 5), {"response": "VSF", "unit": "N/m"}
    curves = [
        curve("Test", omega, np.ones(5), length=4, **load),
        curve("Code", omega / 5, np.full(5, 625 * 1.025), length=100, **load),
    ]
    for length in (4, 100):
        assert benchmark(curves, BenchmarkSettings(), Particulars(length=length)).cases[0].rows[
            0
        ].fime.value == pytest.approx(1)


def test_the_ntnu_run_reaches_the_report_through_a_programme(reference, basinlab, tmp_path):
    files = (reference / "records" / f"ntnu_{run}_1.csv" for run in (3102, 1102))
    out = basinlab("campaign", *files, "--wave", "WP_4", "--depth", 1, "--json", "--report", tmp_path / "a.xlsx")[1]
    found = {point["response"]: point["amplitude"]["value"] for point in out["raos"][0]["points"]}
    assert (found["heave"], found["roll"]) == pytest.approx((0.296, 1.63), rel=0.03)
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet.values for cell in row]
    assert pytest.approx(found["heave"]) in cells
