import numpy as np
import openpyxl
import pytest

from analysis.core.particulars import Particulars
from analysis.project.loading import load_log
from analysis.project.programme.logged import Named, read_logs
from resources import example_files

RUNS = example_files("programme")[:-1]


@pytest.fixture
def logged(write):
    def read(header, row, scale=16):
        books = load_log(write(f"file,{header}\na.csv,{row}\n", "log.csv"))
        found = read_logs(books, [Named(1, "a.csv", "a.csv")], Particulars(scale=scale))
        said = {
            name: value
            for each in (*found.loadings.values(), *found.facts.values())
            for name, value in vars(each).items()
        }
        return {name: value for name, value in said.items() if isinstance(value, float)}, found

    return read


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Model speed [kn]", "2", {"speed": 1.028889}),
        ("Ship speed [m/s]", "6", {"speed": 1.5}),
        ("ship_speed_kn", "8", {"speed": 1.028889}),
        ("Speed (full scale)", "6 m/s", {"speed": 1.5}),
        ("Vs [kn],Vm [m/s]", "8,1.03", {"speed": 1.03}),
        ("Full-scale period [s],Hs (prototype) [m]", "8,1.6", {"period": 2, "height": 0.1}),
        ("Ship volume [m3],GM ship [m]", "4096,0.8", {"volume": 1, "gm": 0.05}),
        ("Displacement [kg]", "300", {"volume": 0.3}),
        ("Ship displacement [t]", "4198.4", {"volume": 1}),
        ("GML [m],GMT [m]", "4.5,0.05", {"gm": 0.05}),
        ("GM longitudinal,GM roll", "4.5,0.05", {"gm": 0.05}),
        ("Period of encounter,Period (roll),Wave period", "1.05,2.2,1.5", {"period": 1.5}),
        ("Draught AP,Speed of wind,Height of CG,speed", "0.3,5,0.2,1", {"speed": 1}),
        ("Heading (0 = head seas)", "30", {"heading": 150}),
        ("Heading [180° = head]", "30", {"heading": 30}),
    ],
)
def test_a_heading_is_taken_at_its_word(logged, header, row, expected):
    values, found = logged(header, row)
    assert (values, found.problems) == (pytest.approx(expected), [])


@pytest.mark.parametrize(
    ("header", "scale", "cause"),
    [
        ("Ship speed", 16, "needs its unit"),
        ("Displacement", 16, "needs its unit"),
        ("Ship GM", None, "needs the scale"),
    ],
)
def test_what_could_mean_two_things_is_not_used(logged, header, scale, cause):
    values, found = logged(header, "3", scale)
    assert (values, cause in found.problems[0]) == ({}, True)


def test_columns_that_are_scaled_or_passed_over_are_named(logged):
    scaled, unused = logged("Ship speed [m/s],Water temperature", "6,17")[1].assumptions
    assert ('"Ship speed [m/s]"' in scaled, 'not used: "Water temperature"' in unused) == (True, True)


@pytest.mark.parametrize(
    "header",
    [
        "file,SPEED [KN],HEADING [DEG],HEIGHT [MM],VOLUME [M3]",
        "file,speed_kn,heading_deg,Height in mm,volume m3",
        "file,speed,heading,height,volume\n-,[kts],[deg],[mm],[m^3]",
    ],
)
def test_a_logs_units_are_used_wherever_they_stand(basinlab, write, header):
    log = write(f"{header}\nrun_011,8,180,19,0.078\n", "log.csv")
    status, out, _ = basinlab("campaign", RUNS[10], "--log", log, "--scale", 16, "--json")
    (run,), (loading,) = out["programme"], out["loadings"]
    assert (status, run["speed"], run["heading"], run["height"], loading["volume"]) == pytest.approx(
        (0, 2 * 0.514444, 180, 0.019, 0.078)
    )


def test_a_log_at_full_scale_stands_but_is_doubted(basinlab, write):
    log = write("file,speed,heading,height\nrun_004,6.86,,\nrun_005,1.085,,\nrun_019,0,135,2.4\n", "log.csv")
    out = basinlab("campaign", *RUNS[3:5], RUNS[18], "--log", log, "--json")[1]
    speed, height = (text for text in out["warnings"] if "its channels show" in text)
    assert out["programme"][0]["speed"] == 6.86
    assert ("run_004" in speed, "show 1.08 m/s" in speed, "run_005" in speed) == (True, True, False)
    assert "run_019.csv is taken to have a wave height of 2.4 m" in height


@pytest.mark.parametrize("separator", ",;\t")
def test_a_log_of_words_alone_is_split(basinlab, write, separator):
    rows = ["Monday", "file,kind,loading", "run_001,decay,Deep", "run_002,decay,Very light"]
    log = write("\n".join(rows).replace(",", separator) + "\n", "log.txt")
    out = basinlab("campaign", *RUNS[:2], log, "--json")[1]
    assert [each["loading"] for each in out["programme"]] == ["Deep", "Very light"]


def test_merged_cells_and_ditto_marks_hold_for_their_rows(basinlab, tmp_path):
    book = openpyxl.Workbook()
    for row in (["file", "speed", "heading"], ["run_011", 1.08, 180], ["run_012", None, '"'], ["run_013", None, 170]):
        book.active.append(row)
    book.active.merge_cells("B2:B4")
    book.save(tmp_path / "log.xlsx")
    out = basinlab("campaign", *RUNS[10:13], tmp_path / "log.xlsx", "--json")[1]
    assert [(each["speed"], each["heading"]) for each in out["programme"]] == [(1.08, 180), (1.08, 180), (1.08, 170)]


@pytest.mark.parametrize(("name", "channel"), [("a.csv", "Speed [rpm]"), ("reg_V1p0.csv", "Pump [V]")])
@pytest.mark.parametrize("command", ["campaign", "rao"])
def test_a_speed_that_is_not_read_is_not_passed_over(basinlab, write, command, name, channel):
    rows = (f"{t:.2f},{0.02 * np.cos(6 * t):.5f},{0.01 * np.sin(6 * t):.5f},1.944" for t in np.arange(0, 30, 0.02))
    run = write("\n".join([f"Time [s],Wave [m],Heave [m],{channel}", *rows, ""]), name)
    assert f"{name} is taken as having no speed, but" in basinlab(command, run)[2]
