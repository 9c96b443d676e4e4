"""Made-up records, each with a fault that real ones have shown, in its kind of run or its waves."""

import numpy as np
import pytest


@pytest.fixture
def faults(reference):
    return reference / "faults" / "records"


@pytest.mark.parametrize(
    ("name", "kind", "condition"),
    [
        ("numbered_motion.csv", "decay", "Heave decay"),
        ("sea_trial.csv", "irregular", "Irregular waves"),
        ("settings_first.csv", "regular", "Regular waves"),
        ("strong_harmonic.csv", "calibration", "Wave calibration"),
        ("reflection_step.csv", "calibration", "Wave calibration"),
        ("wave_probe_3.dat", "unusable", None),
    ],
)
def test_the_kind_of_run(basinlab, faults, name, kind, condition):
    (run,) = basinlab("campaign", faults / name, "--json")[1]["programme"]
    assert (run["kind"], run["condition"]) == (kind, condition)


def test_a_wave_statistic_is_no_probe(basinlab, faults):
    roll = basinlab("campaign", faults / "sea_trial.csv", "--json")[1]["ensembles"][0]["channels"][0]
    assert (roll["name"], roll["std"]["value"]) == ("roll", pytest.approx(2.0, abs=0.05))


@pytest.mark.parametrize("name", ["strong_harmonic.csv", "reflection_step.csv"])
def test_a_strong_harmonic_or_a_reflection_leaves_the_period_alone(basinlab, faults, name):
    assert "period of 1.1 s" in basinlab("campaign", faults / name, "--json")[1]["programme"][0]["reason"]
    (point,) = basinlab("rao", faults / name, "--channel", "Wave", "--json")[1]["points"]
    assert 2 * np.pi / point["omega"] == pytest.approx(1.1, abs=0.005)
    assert name != "reflection_step.csv" or 18 < point["window"][1] < 23


@pytest.mark.parametrize(
    ("arguments", "omega", "rao"),
    [
        (("rao", "dropouts_in_waves.csv"), 5.027, 1.745),
        (("rao", "same_name/downwave.txt", "--wave-record", "same_name/upwave.txt", "--wave", "Column 2"), 5, 0.6),
        (("rao", "overtaking_6ms.csv", "--wave", "Wave", "--speed", 6, "--heading", 0, "--period", 1.1), 5.71, 0.5),
        (("rao", "speed_ms.csv"), 3.433, 0.5),
        (("rao", "speed_kn.csv"), 3.433, 0.5),
        (("campaign", "speed_ms.csv"), 3.433, 0.5),
        (("campaign", "speed_kn.csv"), 3.433, 0.5),
        (("campaign", "settings_first.csv"), 5, 0.75),
    ],
)
def test_the_rao(basinlab, faults, monkeypatch, arguments, omega, rao):
    monkeypatch.chdir(faults)
    status, out, err = basinlab(*arguments, "--json")
    (point,) = (out["raos"][0] if "raos" in out else out)["points"]
    assert (status, point["omega"], point["amplitude"]["value"]) == pytest.approx((0, omega, rao), rel=0.002)
    assert ("head seas are assumed" in err) == ("speed_kn.csv" in arguments)


def test_an_old_project_with_no_headings_still_runs(basinlab, faults):
    status, _, err = basinlab("run", faults / "format1_runs_at_speed.basinlab")
    assert (status, "needs the heading" in err) == (0, True)


def test_the_small_waves_of_a_broad_sea_are_counted(basinlab, faults):
    (wave,) = basinlab("ensemble", faults / "broad_sea.csv", "--json")[1]["channels"]
    assert wave["zero_crossing_period"] == pytest.approx(8.76, abs=0.01)
