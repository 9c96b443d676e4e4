import numpy as np
import openpyxl
import pytest

from resources import FOLDER
from resources.simulated_sea import Sea

BARE, KEELS = FOLDER / "examples/ensemble/Bare hull", FOLDER / "examples/ensemble/Bilge keels"
TIME = np.arange(8000) / 50
A, B = (Sea.draw(np.random.default_rng(seed), 160, 50).response() for seed in (1, 2))


@pytest.fixture
def ensemble(basinlab, write_table):
    def ensemble(tables, *options):
        paths = [write_table({"Time": TIME} | table, f"run{number}.csv") for number, table in enumerate(tables, 1)]
        status, document, _ = basinlab("ensemble", *paths, *options, "--json")
        return status, {channel["name"]: channel for channel in document["channels"]}

    return ensemble


def test_windows_and_convertible_units(ensemble):
    tables = [{"Roll [deg]": A, "Heave [mm]": A}, {"ROLL [rad]": np.radians(B), "Heave [m]": B / 1000}]
    status, channels = ensemble(tables, "--start", 10, "--end", 100)
    assert (status, channels["Roll"]["unit"], channels["Heave"]["unit"]) == (0, "deg", "mm")
    for channel in channels.values():
        assert channel["std"]["value"] == pytest.approx(np.std(np.r_[A[500:5001], B[500:5001]], ddof=1))


def test_differing_rates_are_resampled_with_a_note(ensemble):
    status, channels = ensemble([{"Wave [m]": A}, {"Time": TIME[::5], "Wave [m]": B[::5]}])
    assert status == 0
    assert "Resampled to 10 Hz" in channels["Wave"]["warnings"][0]
    assert channels["Wave"]["std"]["value"] == pytest.approx(np.std(np.r_[A, B]), rel=1e-3)


@pytest.mark.parametrize("jitter", [0, 0.003])
def test_a_gap_in_time_is_not_bridged(ensemble, jitter):
    kept = (TIME < 60) | (TIME >= 100)
    time = TIME + np.random.default_rng(0).uniform(-jitter, jitter, len(TIME))
    wave = ensemble([{"Time": time[kept], "Wave [m]": A[kept]}])[1]["Wave"]
    assert (wave["records"][0]["segments"], wave["duration"]) == (2, pytest.approx(120, abs=0.1))
    assert wave["std"]["value"] == pytest.approx(A[kept].std(), rel=1e-3)


def test_bad_channels_are_told_and_the_rest_computed(ensemble):
    tables = [
        {"Wave [m]": A, "Dead [m]": 0 * A, "Lone [m]": A, "Mixed [m]": A},
        {"Wave [m]": B, "Dead [m]": 0 * B, "Mixed [N]": B},
    ]
    status, channels = ensemble(tables)
    assert (status, channels["Wave"]["warnings"], channels["Dead"]["std"]) == (1, [], None)
    assert "constant" in channels["Dead"]["warnings"][0]
    assert "missing from run2.csv" in channels["Lone"]["warnings"][0]
    assert "Mixed units: Mixed has N in run2.csv" in channels["Mixed"]["warnings"][0]
    assert channels["Lone"]["std"] == channels["Mixed"]["std"] != None  # noqa: E711


def test_one_record_has_no_between_records_interval(ensemble, tmp_path):
    status, channels = ensemble([{"Wave [m]": A}], "--method", "between-records", "--report", tmp_path / "report.xlsx")
    assert (status, channels["Wave"]["std"]) == (1, {"value": pytest.approx(A.std(ddof=1)), "low": None, "high": None})
    assert "at least two records" in channels["Wave"]["warnings"][0]


def test_an_unknown_channel(ensemble):
    status, channels = ensemble([{"Wave [m]": A}], "--channel", "roll", "--channel", "wave")
    assert (status, channels["roll"]["mean"]) == (1, None)
    assert channels["Wave"]["mean"]["value"] == pytest.approx(A.mean())


def test_trim_compare_and_report(basinlab, tmp_path):
    report = tmp_path / "report.xlsx"
    assert "simulated_hull_3.csv has a transient" in basinlab("ensemble", BARE)[2]
    status, document, errors = basinlab("ensemble", BARE, "--trim", "--compare", KEELS, "--json", "--report", report)
    assert (status, "transient" in errors) == (0, False)
    wave, _, roll = document["comparison"]
    assert wave["std_ratio"]["low"] < 1 < wave["std_ratio"]["high"] < roll["std_ratio"]["low"]
    book = openpyxl.load_workbook(report)
    row = next(row for row in book["Summary"].iter_rows(values_only=True) if row[1] == "Roll")
    assert row[3:6] == pytest.approx(tuple(document["channels"][2]["std"].values()))
    assert len(book["Statistics"]._charts) == 2 * 2 * 4  # for heave and roll in both conditions


def test_a_measured_sea(basinlab, reference):
    (channel,) = basinlab("ensemble", reference / "records" / "wafo_sea.dat", "--json")[1]["channels"]
    assert channel["std"]["value"] == pytest.approx(0.47298, abs=1e-5)
    assert channel["warnings"] == []
