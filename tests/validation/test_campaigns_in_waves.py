"""The real flume and flap campaigns, against values from plain harmonic fits that share no code with the project."""

import csv
from functools import cache

import pytest

from analysis.project.evaluation.running import analyse_project, with_files
from analysis.project.model import Project, WaveSettings
from analysis.readers import ImportOptions
from tests.validation.pairing_study import CASES, verdicts

ROUGH_RUNS = ("2012.csv", "2031.csv", "2041.csv")  # their steady windows are very short
ROUGH_ROLL = 5.5  # rad/s; below this the roll is still building up


@cache
def campaign(folder, wave):
    project = Project(waves=WaveSettings(wave=wave))
    return analyse_project(*with_files(project, sorted(folder.glob("*/*")), ImportOptions(), None))


@pytest.fixture
def flume(reference):
    return campaign(reference / "campaigns" / "flume", "WP_4")


@pytest.fixture
def flap(reference):
    return campaign(reference / "campaigns" / "flap", "WP1")


def expected(reference, name):
    with (reference / "tables" / f"expected_{name}.csv").open(encoding="utf-8") as file:
        return {row.pop("run"): {key: float(text) for key, text in row.items() if text} for row in csv.DictReader(file)}


def points_of(results):
    return {(point.source, point.response): point for each in results.raos.values() for point in each.found.points}


def of_its_own_wave(names, run):
    """In the flume's names, the three digits after the first give the period and the height."""
    return {name for name in names if name[0] == "1" and name[1:4] == run[1:4]}


def test_each_flume_run_takes_all_the_calibrations_of_its_own_wave(flume, reference):
    names, waves = [run.name for run in flume.project.runs], flume.run_waves
    for run, values in expected(reference, "flume").items():
        assert set(waves[run].calibrations) == of_its_own_wave(names, run)
        assert not waves[run].is_doubtful
        assert waves[run].amplitude == pytest.approx(values["wave m"], rel=0.02)
    assert [failure.source for failure in flume.failures] == ["3102_4.csv"]
    assert len(flume.warnings) <= 4


def test_the_flumes_raos(flume, reference):
    points = points_of(flume)
    for run, values in expected(reference, "flume").items():
        omega = values["omega rad/s"]
        for heading in values.keys() & {"heave m/m", "roll rad/m", "Fy N/m", "Fz N/m"}:
            point = points[run, heading.split()[0]]
            assert point.omega == pytest.approx(omega, rel=0.005)
            if run not in ROUGH_RUNS and not (point.response == "roll" and omega < ROUGH_ROLL):
                assert point.amplitude.value == pytest.approx(values[heading], rel=0.1), (run, heading)
    assert not any(response.startswith(("WM", "WP")) for _, response in points)


@pytest.mark.parametrize("run", ["2102_1.csv", "2111.csv"])
def test_the_drift_force_on_the_fixed_section(flume, reference, run):
    drift = points_of(flume)[run, "Fy"].mean_per_wave_squared
    assert drift.value == pytest.approx(expected(reference, "flume")[run]["mean Fy N/m2"], rel=0.2)


def test_repeats_agree_in_phase_and_the_camera_has_none(flume):
    points = points_of(flume)
    phases = [points[f"3102_{repeat}.csv", "ACC_Heave_SB"].phase for repeat in (1, 2, 3)]
    assert all(phase.holds(other.value) for phase in phases for other in phases)
    assert not any(point.phase for point in points.values() if point.response in ("sway", "heave", "roll"))


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("The wavemaker's gain 20 % lower in the runs", {"right": 29}),
        ("No calibration of two of the waves", {"right": 22, "other wave, doubted": 7}),
    ],
)
def test_a_changed_gain_is_no_alarm_and_a_missing_calibration_is(flume, case, expected):
    records = [run.data.raw for run in flume.project.runs if run.name != "3102_4.csv"]
    assert verdicts(CASES[case](records)) == expected


def test_the_flaps_raos_are_right_in_spite_of_dropouts(flap, reference):
    points = points_of(flap)
    for run, values in expected(reference, "flap").items():
        roll = points[run, "roll"].amplitude
        assert roll.value == pytest.approx(values["roll rad/m"], rel=0.1), run
        assert roll.half_width < 0.2 * roll.value
    assert not any("limit" in warning for warning in flap.warnings)


def test_the_flaps_decays_are_found_and_no_run_is_a_sea(flap):
    def named(*kinds):
        return {entry.run.name.replace("_VGM10", "").removesuffix(".txt") for entry in flap.programme.of_kind(*kinds)}

    assert (len(named("regular")), len(named("decay") - {"PHIneg5_1"}), named("irregular", "calibration")) == (
        24,
        9,
        set(),
    )
    assert named("unusable") >= {"PHIneg10_1", "PHIneg15_1", "PHIneg5_3"}
    assert named("calm") == {"PHIneg30_1", "PHIneg30_2"}
