from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from analysis.core import typed
from analysis.core.froude import Scaling
from analysis.core.particulars import Particulars
from analysis.core.record import Channel, Record
from analysis.decay import DecaySettings
from analysis.project.evaluation.graph import evaluate
from analysis.project.evaluation.memo import Memo
from analysis.project.evaluation.running import analyse_project
from analysis.project.programme.derived import Derived, with_derived
from analysis.project.programme.recognition import recognise
from analysis.project.programme.stated import stated_facts, written_speed
from analysis.project.storage.file import load_project
from analysis.readers import read_records
from analysis.report.full_scale import table_at
from analysis.report.records import channels_table
from resources import example_files
from tests.validation.kinds_study import misses

RUNS = example_files("programme")[:-1]


def test_kinds_are_recognised_by_the_data_alone():
    assert misses(200).total() <= 4


def test_the_kinds_of_real_runs(reference):
    decays = [path for path in (reference / "decay").rglob("*.*") if "no_decay" not in path.name]
    kinds = {
        "ntnu_1102_1.csv": "calibration",
        "ntnu_3102_1.csv": "regular",
        "ntnu_3102_4.csv": "unusable",
        "wafo_sea.dat": "irregular",
    }
    truth = dict.fromkeys(decays, "decay") | {reference / "records" / name: kind for name, kind in kinds.items()}
    assert {path: recognise(read_records(path)[0], DecaySettings()).facts.kind for path in truth} == truth


def test_runs_of_two_rigs_each_keep_their_own_probe(basinlab, write):
    other = write(RUNS[11].read_text("utf-8").replace("Wave [m]", "WP1 [m]"), "rig/other.csv")
    same = write(RUNS[12].read_bytes(), "rig/same.csv")
    assert "needs the heading (in the test log)" in basinlab("campaign", other, same)[2]
    log = write("file,speed,heading\nother.csv,1.08,180\nsame.csv,1.08,180\n", "rig/log.csv")
    status, out, _ = basinlab("campaign", other, same, log, "--json")
    assert (status, [{point["source"] for point in each["points"]} for each in out["raos"]]) == (
        0,
        [{"other.csv"}, {"same.csv"}],
    )


def test_without_a_log_the_data_group_the_runs(basinlab, tmp_path):
    status, out, _ = basinlab("campaign", *RUNS, "--json", "--jobs", 2, "--save", tmp_path / "a.basinlab")
    kinds = ["decay"] * 9 + ["calm"] + ["regular"] * 7 + ["calibration"] + ["irregular"] * 3
    assert [run["kind"] for run in out["programme"]] == kinds
    assert [pool["runs"] for pool in out["decay"]["pools"]] == [
        [path.name for path in RUNS[n : n + 3]] for n in (0, 3, 6)
    ]
    assert len(out["ensembles"]) == 2
    assert basinlab("run", tmp_path / "a.basinlab", "--json", "--jobs", 1)[:2] == (status, out)

    project, memo = load_project(tmp_path / "a.basinlab"), Memo()
    analyse_project(project, memo)
    project, done = project.with_decay_settings([2], cook_steps=1), []
    while evaluate(project, memo) and memo.pending:
        for task in memo.pending:
            memo.keep(task, task.work())
            done.append(task.key)
    assert done == [("decay", 2), ("pool", out["programme"][1]["condition"])]


def test_a_faulty_log_is_used_as_far_as_it_goes(basinlab, tmp_path):
    book = openpyxl.Workbook()
    rows = [
        ["Tank log"],
        ["Run no.", "Type", "Load", "Speed [kn]", "GM [mm]", "Comments"],
        [1, "Roll decay", "A", "fast", 22, "first"],
        [2, "Roll decay", "A", 10, 22],
        [2, "Roll decay", "A", 12, 25],
        [3, "calm water", "B", 8, 30],
        [77, "Roll decay", "A", 0],
    ]
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    _, out, err = basinlab("campaign", *RUNS[:4], "--log", tmp_path / "log.xlsx", "--scale", "1:16", "--json")
    first, second, third, fourth = out["programme"]
    assert (first["loading"], first["speed"], first["remark"], second["speed"]) == ("A", 0, "first", 0)
    assert (third["kind"], third["speed"], fourth["loading"]) == ("calm", pytest.approx(2 * 0.514444), None)
    assert [each["gm"] for each in out["loadings"]] == [None, pytest.approx(0.03)]
    for message in (
        'cell D3: "fast"',
        "cell D5: the speed",
        "cell E5: the gm",
        'cell A7: no open file is "77"',
        "run_004.csv.",
    ):
        assert message in err


@pytest.mark.parametrize(
    ("name", "titles", "facts", "speed"),
    [
        ("reg_ballast_135deg_T1p4s_H50mm_Fn0.25.csv", (), ("ballast", 135, 1.4, 0.05), "Fn 0.25"),
        ("a.csv", ("Heading: 90", "Hs = 0.1 m, Tp = 1.8 s", "Speed: 1.2 m/s"), (None, 90, 1.8, 0.1), "1.2 m/s"),
        ("a.csv", ("Wind speed 3 m/s", "Speed 1.0 m/s"), (None,) * 4, "1.0 m/s"),
        ("a.csv", ("Ship speed 12.3 kn", "Model speed: 1.0 m/s"), (None,) * 4, "1.0 m/s"),
        ("a.csv", ("Ship speed 5.14444 m/s",), (None,) * 4, "9.99999 kn"),
        ("a.csv", ("Current: 0.3 m/s, design speed 15 kn",), (None,) * 4, ""),
        ("head seas 15-5kn T = 0.3 m.csv", (), (None, 180, None, None), "15.5 kn"),
    ],
)
def test_names_and_titles_state_the_test(name, titles, facts, speed):
    record = Record(name, (), titles=titles)
    found = stated_facts(record)[0]
    assert ((found.loading, found.heading, found.period, found.height), written_speed(record)[0]) == (facts, speed)


def test_speeds_as_engineers_type_them():
    model = Particulars(scale=68, length=4.706)
    assert typed.speed("15.5 kn", model) == pytest.approx(0.967, abs=0.001)
    assert typed.speed("Fn 0,142", model) == pytest.approx(0.965, abs=0.001)


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        ("mm", 25),
        ("s", 5),
        ("deg/s", 0.2),
        ("m/s²", 1),
        ("kN", 1.025 * 25**3),
        ("N m s", 1.025 * 25**4.5),
        ("m² s/rad", 25**2.5),
        ("V", None),
        ("Ohm", None),
    ],
)
def test_froude_scaling_by_dimension(unit, factor):
    assert Scaling(25, 1.025).factor(unit) == (factor and pytest.approx(factor))


def test_a_unit_that_cannot_be_scaled_stays_and_is_marked():
    time = np.arange(4.0)
    table = table_at(
        channels_table(Record("a", (Channel("a", "m", time, time), Channel("b", "V", time, time)))), Scaling(4, 1)
    )
    assert [(row[1], row[3], row[5]) for row in table.rows] == [("m", 6, 6), ("V, model scale", 6, 1.5)]


def test_derived_channels_against_a_closed_form():
    time = np.arange(0, 20, 0.1)
    wave, heave, pitch = np.cos(4 * time), np.sin(4 * time), np.cos(4 * time + 1)
    record = Record(
        "a",
        (
            Channel("Wave", "m", time, wave),
            Channel("Heave", "cm", time, 100 * heave),
            Channel("Pitch", "deg", time, pitch),
        ),
    )
    bow = Derived("Bow", "acceleration", x=1.5)
    wanted = (
        bow,
        replace(bow, name="Relative", quantity="relative motion"),
        Derived("Rate", "derivative", "Pitch"),
        replace(bow, name="Side", y=1),
    )
    found, motion = with_derived(record, wanted), heave - 1.5 * np.radians(pitch)
    np.testing.assert_allclose(found.channel("Bow").values[5:-5], -16 * motion[5:-5], atol=0.01)
    np.testing.assert_allclose(found.channel("Relative").values, wave - motion, atol=1e-9)
    np.testing.assert_allclose(found.channel("Rate").values[5:-5], -4 * np.sin(4 * time + 1)[5:-5], atol=0.001)
    assert (found.channel("Rate").unit, found.find("Side")) == ("deg/s", None)
    assert "role roll" in found.assumptions[0]


def test_a_catamaran_does_not_borrow_the_monohulls_gm(basinlab):
    files = (*RUNS[:3], example_files("programme")[-1], *example_files("hulls"))
    single, twin = basinlab("campaign", *files, "--json")[1]["predictions"]
    assert any("that measured in Roll decay" in text for text in single["assumptions"])
    assert "far from that of Design" in twin["assumptions"][0]
    roll = next(each for each in twin["curves"] if (each["response"], each["heading"]) == ("roll", 90))
    assert roll["amplitude"][0] == pytest.approx(roll["omega"][0] ** 2 / 9.81, rel=0.1)  # it follows the slope


@pytest.mark.parametrize(("hertz", "kind"), [(1, "regular"), (20, "unusable")])
def test_a_vibration_is_no_run_in_waves(write_table, hertz, kind):
    time = np.arange(3000) / (100 * hertz)
    (record,) = read_records(write_table({"Time [s]": time, "Heave [m]": 0.02 * np.sin(2 * np.pi * hertz * time)}))
    assert recognise(record, DecaySettings()).facts.kind == kind
