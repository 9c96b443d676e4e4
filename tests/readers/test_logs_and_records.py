"""A record or an RAO table is not a test log for sharing its words, and `inspect` says what every file holds."""

import numpy as np
import openpyxl
import pytest

from analysis.project.loading import load
from analysis.project.model import Data, Raos
from analysis.readers import ImportOptions
from analysis.readers.logbook import Logbook

TIME = np.arange(400) / 20
SIGNAL = np.round(np.cos(np.pi * TIME), 4)


def rows(form, samples=400):
    return "".join(form.format(n=n + 1, t=TIME[n], late=TIME[n] + 7, y=SIGNAL[n]) + "\n" for n in range(samples))


def runs(form, count=12):
    return "".join(form.format(n=n + 1, period=0.8 + n / 100, minute=n % 60, y=n / 10) + "\n" for n in range(count))


RECORDS = {
    "a title of words": "Source file of run 7\nTime(s) Response(deg)\n" + rows("{t} {y}"),
    "a title and no header": "Run 7 speed 1.2 heading 180\n" + rows("{late} {y}"),
    "settings above": "Run,Speed,Heading\n7,1.2,180\nTime,Probe,Load\n" + rows("{t},{y},{y}"),
    "a file's name above": "File,a.dat,Type,decay\nTime,Probe\n" + rows("{t},{y}", 8),
    "a rate and no time": "Run,Speed,Heading\nSample rate: 20 Hz\nProbe,Load\n" + rows("{y},{y}"),
    "constant settings": "Run,Speed,Heading,Time,Probe\n" + rows("7,1.2,180,{late},{y}", 40),
    "a counter and short names": "No,t,H,V\n" + rows("{n},{t},{y},{y}"),
    "a logger's record number": "Time,Record,Speed,Probe\n" + rows("{late},{n},1.2,{y}"),
    "a time of day": "Timestamp,Record,Speed,Probe\n" + rows("10:00:{t:05.2f},{n},1.2,{y}"),
}
LOGS = {
    "rising periods": "Run,T [s],H [m],Speed\n" + runs("{n},{period},0.05,1"),
    "times of day": "Run,Time,Speed,Heading\n" + runs("{n},10:{minute:02},1,180", 40),
    "300 runs": "Serial,Run,Speed,Heading\n" + runs("{n},{n},1,180", 300),
    "a stated sample rate": "Sample rate: 100 Hz\nRun,Speed,Heading\n" + runs("{n},1,180", 300),
    "two header rows": "Run,Heading,Speed,\n,[deg],Ship [kn],Model [m/s]\n" + runs("{n},180,13,1", 200),
    "a title that names a motion": "Roll tests\nRun,Period [s],Height [m],Speed,Gain\n" + runs("{n},{period},1,1,{y}"),
    "a line break in a cell": 'Run,Loading,GM [m]\n1,"Design\ndraught",0.02\n' + runs("1{n},Design,0.02", 3),
    "a section's title": "Run,Speed,Heading\nSecond test day\n" + runs("{n},1,180"),
    "a rate and two header rows": "fs 50 Hz\nRun,Heading,Speed,\n,[deg],Ship,Model\n" + runs("{n},180,13,1", 200),
    "measured waves": "Run,Period [s],Speed,Heading,Measured H [m]\n" + runs("{n},{period},1,180,{y}"),
}
RAO_TABLES = {
    "a load": "Run,Period [s],Heading,Speed,VBM [kN m/m]\n" + runs("{n},{period},180,1,{y}"),
    "sources": "Heave\nRun,Period [s],Heading,EFD,CFD\n" + runs("{n},{period},180,{y},{y}"),
    "a long table": "Run,Period [s],Heading,Response,Value\n" + runs("{n},{period},180,heave,{y}"),
    "files": "File,Period [s],Relative motion [m/m]\n" + runs("r{n}.csv,{period},{y}"),
}


@pytest.mark.parametrize("case", RECORDS)
def test_a_record_with_a_logs_words_is_a_record(write, case):
    (item,) = load(write(RECORDS[case]), ImportOptions())
    assert isinstance(item, Data)
    channel = item.raw.channels[-1]
    assert channel.sample_rate == pytest.approx(20)
    np.testing.assert_allclose(channel.values, SIGNAL[: len(channel.values)])


@pytest.mark.parametrize("case", LOGS)
def test_a_log_stays_a_log(write, case):
    assert [type(item) for item in load(write(LOGS[case]), ImportOptions())] == [Logbook]


@pytest.mark.parametrize("case", RAO_TABLES)
def test_raos_listed_by_run_are_raos(write, case):
    (item,) = load(write(RAO_TABLES[case]), ImportOptions())
    assert isinstance(item, Raos)
    assert max(item.file.curves[0].amplitude) == pytest.approx(1.1)


def test_scores_listed_by_run_are_scores(basinlab, write):
    path = write("run,source,heading,speed,rmse\n" + runs("{n},Code A,180,{n},{y}"))
    assert basinlab("inspect", path, "--json")[1]["scores"] == 12


def test_a_workbook_gives_its_log_its_raos_and_its_records(basinlab, tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Log": [["Run", "Speed", "Heading"], [1, 0, 180], [2, 1, 180]],
        "Notes": [["Length [m]", 3], ["Beam [m]", 0.3]],
        "RAO": [["omega [rad/s]", "Heave [m/m]"], [0.5, 1.0], [0.6, 0.9], [0.7, 0.7]],
        "Run 1": [["Time [s]", "Roll [deg]"], *zip(TIME, SIGNAL, strict=True)],
    }
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells:
            sheet.append(row)
    book.save(tmp_path / "day.xlsx")
    status, held, _ = basinlab("inspect", tmp_path / "day.xlsx", "--json")
    assert status == 0
    assert [log["rows"] for log in held["logs"]] == [2]
    assert [curve["amplitude"] for curve in held["curves"]] == [[1.0, 0.9, 0.7]]
    assert [(channel["name"], channel["samples"]) for channel in held["channels"]] == [("Roll", 400)]


def test_inspect_describes_a_log(basinlab, write):
    path = write("Run,Speed [m/s],Heading,Operator\n1,0,180,AB\n2,1,180,AB\n", "log.csv")
    (log,) = basinlab("inspect", path, "--json")[1]["logs"]
    assert log["rows"] == 2
    assert [column["holds"] for column in log["columns"]] == ["run", "speed", "heading", None]
    assert "log.csv: a test log of 2 rows" in basinlab("inspect", path)[1]


def test_inspect_describes_a_hull(basinlab, write):
    section = [(0, 0), (2, 0), (2, 1), (2, 3)]
    path = write("x,y,z\n" + "".join(f"{x},{y},{z}\n" for x in range(0, 21, 2) for y, z in section), "box.csv")
    (hull,) = basinlab("inspect", path, "--json")[1]["hulls"]
    assert (hull["sections"], hull["length"], hull["beam"], hull["height"]) == (11, 20, 4, 3)
    assert "box.csv: a hull" in basinlab("inspect", path)[1]


def test_the_decay_that_is_titled_like_a_log(basinlab, reference):
    (run,) = basinlab("decay", reference / "faults/records/titled_like_a_log.txt", "--json")[1]["runs"]
    assert run["period"]["value"] == pytest.approx(2.0, rel=0.005)
    assert run["damping_at"][0]["ratio"]["value"] == pytest.approx(0.04, rel=0.03)


def test_a_basins_own_log_is_a_log(basinlab, reference):
    (log,) = basinlab("inspect", reference / "campaigns/tanker/model_test_parameters.csv", "--json")[1]["logs"]
    assert log["rows"] == 3


def test_a_line_break_in_a_quoted_cell_does_not_end_its_row(write):
    (book,) = load(write(LOGS["a line break in a cell"]), ImportOptions())
    assert book.sheet.rows[1] == (1, "Design draught", 0.02)
    assert book.sheet.rows[3][0] == 11  # still in line 4
