import numpy as np
import openpyxl
import pytest

from analysis.core import Particulars
from analysis.decay import DecaySettings
from analysis.project.campaign import run_campaign
from analysis.readers import ImportOptions
from resources import example_files
from resources.simulated_decay import Hull, free_decay


@pytest.fixture
def folder(write, write_table, tmp_path):
    for number in range(8):
        time, roll = free_decay(Hull(delta=0.04 + 0.01 * (number // 2)), rate=20)
        speed = np.full(len(time), 0.5 * (number // 2))
        write_table(
            {"Time": time, "Roll [deg]": roll, "Speed [m/s]": speed},
            f"runs/{('ballast', 'laden')[number % 2]}_{number}.csv",
        )
    write("", "runs/empty.csv")
    return tmp_path / "runs"


def test_workers_give_what_one_process_gives(basinlab, folder, tmp_path):
    status, document, _ = basinlab("decay", folder, "--jobs", 2, "--json", "--report", tmp_path / "campaign.xlsx")
    alone = basinlab("decay", folder, "--jobs", 1, "--json")[1]
    assert [run["period"]["value"] for run in document["runs"]] == pytest.approx(
        [run["period"]["value"] for run in alone["runs"]]
    )
    assert (status, [failure["source"] for failure in document["failed"]]) == (1, ["empty.csv"])
    assert [(run["loading"], run["speed"]) for run in document["runs"][3:5]] == [("ballast", 1.5), ("laden", 0)]
    titles = [
        chart.title.tx.rich.p[0].r[0].t
        for chart in openpyxl.load_workbook(tmp_path / "campaign.xlsx")["Decay tests"]._charts
    ]
    assert "Damping at 5 deg" in titles


def test_cancelling_keeps_what_is_done(folder):
    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    campaign = run_campaign(sorted(folder.iterdir()), ImportOptions(), DecaySettings(), Particulars(), 1, interrupt)
    assert campaign.cancelled
    assert [hasattr(outcome, "reason") for outcome in campaign.outcomes] == [False] * 2 + [True] * 7


def test_pool_and_response(basinlab, tmp_path):
    files = example_files("decay")
    status, document, _ = basinlab(
        "decay", *files, "--pool", "--steepness", 0.004, "--json", "--report", tmp_path / "r.xlsx"
    )
    ratio = document["pooled"]["damping_at"][0]["ratio"]
    assert (status, ratio["low"] < Hull().ratio(5) < ratio["high"]) == (0, True)
    assert document["pooled"]["response"]["at_resonance"]["value"] == pytest.approx(10, abs=0.3)
    assert "At least four runs" in basinlab("decay", *files, "--pool")[1]
    assert basinlab("decay", files[0], "--pool", "--json")[1]["pooled"] is None


def test_runs_are_put_back_and_called_simulations_by_name(basinlab, write_table, tmp_path):
    time, roll = free_decay(Hull(period=1.9))
    files = *example_files("decay"), write_table({"Time": time, "Roll [deg]": roll}, "other.csv")
    _, document, errors = basinlab("decay", *files, "--pool", "--json")
    assert (document["pooled"]["left_out"], "--keep" in errors) == (["other.csv"], True)
    assert basinlab("decay", *files, "--pool", "--json", "--keep", "other.csv")[1]["pooled"]["left_out"] == []
    _, document, _ = basinlab("decay", *files, "--simulation", "other", "--json", "--report", tmp_path / "r.xlsx")
    (found,) = document["differences"]
    assert (len(found["experiment"]), found["period"]["value"]) == (4, pytest.approx(0.3, abs=0.002))
    assert "Simulation" in str(list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Decay tests"].values))
    status, _, errors = basinlab("decay", *files, "--keep", "absent")
    assert (status, 'no run "absent"' in errors) == (2, True)
