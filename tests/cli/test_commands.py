import re
import subprocess
import sys
from pathlib import Path

import pytest

from analysis import __version__
from gui.system import debian_package
from resources import example_files

EXAMPLE = example_files("decay")[1]
MAIN = Path(__file__).parents[2] / "main.py"
E = {"value", "low", "high"}


def test_decay_json_has_the_promised_keys(basinlab):
    status, document, _ = basinlab("decay", EXAMPLE, "--channel", "ROLL", "--at", 3, "--at", 6, "--json")
    (run,) = document["runs"]
    assert (status, set(document)) == (0, {"runs", "pooled", "differences", "failed"})
    assert (run["source"], run["channel"], run["unit"]) == (EXAMPLE.name, "Roll", "deg")
    assert [(each["amplitude"], set(each["ratio"]), each["b44"]) for each in run["damping_at"]] == [
        (3, E, None),
        (6, E, None),
    ]
    assert set(run) >= {"window", "period", "equation", "warnings"}
    assert set(run["log_decrement"]) >= {"delta", "beta", "gamma", "r_squared"}
    assert set(run["log_decrement"]["points"][0]) >= {"amplitude", "decrement", "cooks_distance", "removed"}
    for part in ("whole", "early", "late"):
        assert all(set(run["exponential_cosine"][part][name]) == E for name in ("amplitude", "period", "eta", "offset"))


def test_options_reach_the_analysis(basinlab):
    options = ["--start", 9, "--end", 30, "--damping", "cubic", "--cook-steps", 2, "--split", 15, "--json"]
    (run,) = basinlab("decay", EXAMPLE, *options)[1]["runs"]
    assert run["window"] == [9, 30]
    assert (run["log_decrement"]["model"], run["log_decrement"]["cook_steps"]) == ("cubic", 2)
    assert run["exponential_cosine"]["split_time"] == pytest.approx(15, abs=0.1)
    (wider,) = basinlab("decay", EXAMPLE, *options, "--confidence", 0.99)[1]["runs"]
    assert wider["log_decrement"]["delta"]["low"] < run["log_decrement"]["delta"]["low"]


def test_bad_files_stop_nothing(basinlab, write):
    bad = [write("", "empty.csv"), write(bytes(range(256)), "binary.csv"), EXAMPLE.with_name("absent.csv")]
    status, document, errors = basinlab("decay", bad[0], EXAMPLE, *bad[1:], "--json")
    assert (status, len(document["runs"])) == (1, 1)
    assert [failure["source"] for failure in document["failed"]] == [path.name for path in bad]
    assert all(failure["reason"] in errors for failure in document["failed"])


def test_a_wrong_channel_lists_the_right_ones(basinlab):
    status, _, errors = basinlab("decay", EXAMPLE, "--channel", "yaw")
    assert status == 1
    assert "The channels are: Roll, Heave" in errors


@pytest.mark.parametrize(
    "options",
    [
        "--confidence 95",
        "--start 9 --end 3",
        "--gm -1",
        "--at nan",
        "--cook-steps many",
        "--report out.csv",
        "--rate 0",
    ],
)
def test_wrong_usage(basinlab, options):
    assert basinlab("decay", EXAMPLE, *options.split())[:2] == (2, "")


def test_the_table_and_inspect(basinlab):
    assert re.search(r"0\.0231\d* ± ", basinlab("decay", EXAMPLE)[1])
    status, document, _ = basinlab("inspect", EXAMPLE, "--json")
    roll = document["channels"][0]
    assert (status, document["curves"], roll["name"], roll["unit"], roll["samples"]) == (0, [], "Roll", "deg", 1751)
    assert roll["sample_rate"] == pytest.approx(50)
    assert "Time is column 1" in basinlab("inspect", EXAMPLE)[1]


def test_the_commands_load_no_qt():
    code = f"import sys, main; main.main(['decay', {str(EXAMPLE)!r}]); sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=MAIN.parent, capture_output=True).returncode == 0
    assert __version__ in subprocess.check_output([sys.executable, MAIN, "--version"], text=True)


def test_a_missing_library_names_its_package():
    libraries = ["libEGL.so.1", "libxcb-cursor.so.0", "libxkbcommon-x11.so.0", "libdbus-1.so.3", "libglib-2.0.so.0"]
    assert list(map(debian_package, libraries)) == [
        "libegl1",
        "libxcb-cursor0",
        "libxkbcommon-x11-0",
        "libdbus-1-3",
        "libglib2.0-0",
    ]
