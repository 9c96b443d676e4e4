import hashlib
import zipfile

import openpyxl
import pytest

from analysis import __version__
from analysis.core import Estimate
from analysis.report.table import Column, Table
from resources import example_files
from resources.simulated_decay import Hull, free_decay

EXAMPLE = example_files("decay")[2]


def values(sheet):
    return [cell for row in sheet.iter_rows(values_only=True) for cell in row if cell is not None]


def test_the_report_holds_the_result_and_its_provenance(basinlab, tmp_path, write):
    path = tmp_path / "report.xlsx"
    (run,) = basinlab("decay", EXAMPLE, write("", "empty.csv"), "--end", 30, "--json", "--report", path)[1]["runs"]
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[:3] == ["Cover", "Summary", "Contents"]
    assert {"Peaks", "Fits", "Provenance"} <= set(book.sheetnames)
    summary = values(book["Summary"])
    for number in (*run["period"].values(), *run["damping_at"][0]["ratio"].values()):
        assert pytest.approx(number, rel=1e-12) in summary
    assert "Period [s]" in summary
    assert all(word in " ".join(map(str, summary)) for word in ("SIMULATED", "empty.csv"))
    assert "Cook's distance removed" not in " ".join(map(str, summary))  # it cannot change the result
    assert any("Cook's distance removed" in line for line in run["assumptions"])
    provenance = values(book["Provenance"])
    assert {EXAMPLE.name, hashlib.sha256(EXAMPLE.read_bytes()).hexdigest(), f"Basinlab {__version__}"} <= set(
        provenance
    )
    assert "end 30" in provenance
    titles = [chart.title.tx.rich.p[0].r[0].t for chart in book[EXAMPLE.stem]._charts]
    assert titles == [
        "Record and fit",
        "Damping",
        "Residuals",
        "Decrement",
        "Cook's distance",
        "Backbone",
    ]


def test_a_users_text_never_becomes_a_formula(basinlab, tmp_path, write_table):
    time, roll = free_decay(Hull())
    record = write_table({"Time": time, "=1+2\x07<b> [deg]": roll}, "=SUM(A1).csv")
    assert basinlab("decay", record, "--report", tmp_path / "report.xlsx")[0] == 0
    with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist() if "worksheets/sheet" in name)
    assert "=SUM(A1).csv" in values(openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"])


@pytest.mark.parametrize("duration", [2.4, 3.3, 5])
def test_short_decays_are_reported_too(basinlab, tmp_path, write_table, duration):
    time, roll = free_decay(Hull(), duration=duration)
    record = write_table({"Time": time, "Heave [m]": roll / 100})
    assert basinlab("decay", record, EXAMPLE, "--report", tmp_path / "report.xlsx")[0] == 0
    assert {"m", "deg"} <= set(values(openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]))


def test_an_unwritable_target_loses_no_result(basinlab, tmp_path):
    status, document, errors = basinlab("decay", EXAMPLE, "--json", "--report", tmp_path / "absent" / "report.xlsx")
    assert (status, len(document["runs"])) == (1, 1)
    assert "report.xlsx: cannot be written: the folder" in errors


def test_a_report_replaces_no_record_and_is_not_read_as_one(basinlab, write, tmp_path):
    record = write(EXAMPLE.read_bytes(), "run.xlsx")
    assert "one of the records" in basinlab("decay", record, "--report", record)[2]
    assert record.read_bytes() == EXAMPLE.read_bytes()
    basinlab("decay", record, "--report", tmp_path / "report.xlsx")
    assert "is a Basinlab report" in basinlab("decay", tmp_path / "report.xlsx")[2]


def test_a_copied_table_pastes_as_numbers_and_text():
    table = Table("", (Column("Run"), Column("T", "s")), (("=A1", Estimate(1.5, 1.25, 1.75)),))
    assert table.as_tabbed([0], ",") == "Run\tT [s]\tT [s] low\tT [s] high\n'=A1\t1,5\t1,25\t1,75\n"
