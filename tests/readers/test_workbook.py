import datetime

import openpyxl
import pytest

from analysis.core import InputError
from analysis.readers import ImportOptions, read_records
from analysis.readers.paths import expand

ROWS = [[i / 10, i * i / 4] for i in range(20)]


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "runs.xlsx")
        return tmp_path / "runs.xlsx"

    return workbook


def test_each_sheet_with_a_series_is_a_record(workbook):
    offset = [[], [None, "Decay tests"], [None, "Time", "Roll"], [None, "s", "deg"], *([None, *row] for row in ROWS)]
    as_text = [["Time", "Roll [deg]"], *([str(value).replace(".", ",") for value in row] for row in ROWS)]
    path = workbook(Notes=[["Calm water"]], One=offset, Two=as_text)
    records = read_records(path)
    assert [record.name for record in records] == ["runs.xlsx [One]", "runs.xlsx [Two]"]
    for record in records:
        (channel,) = record.channels
        assert (channel.name, channel.unit, channel.values.tolist()) == ("Roll", "deg", [row[1] for row in ROWS])
        assert 'sheet "Notes"' in record.warnings[-1]
    assert [record.sheet for record in read_records(path, ImportOptions(sheet="two"))] == ["Two"]


def test_dates_as_time(workbook):
    start = datetime.datetime(2024, 3, 1, 23, 59, 58)
    rows = [[start + datetime.timedelta(seconds=i / 2), i % 3] for i in range(10)]
    assert read_records(workbook(Run=[["When", "Roll"], *rows]))[0].channels[0].sample_rate == pytest.approx(2)


def test_an_error_names_the_sheet_and_cell(workbook):
    with pytest.raises(InputError, match=r'runs\.xlsx, sheet "Run", cell A22: time goes backwards'):
        read_records(workbook(Run=[["Time", "Roll"], *ROWS, [0.3, 1]]))


def test_formulas_without_values_are_told(workbook):
    (record,) = read_records(workbook(Run=[["Time", "Raw", "Roll"], *([*row, "=B2*2"] for row in ROWS)]))
    assert "formulas saved without values: Roll" in " ".join(record.assumptions)


def test_a_folder_gives_its_records_once(write, tmp_path):
    files = [write("", name) for name in ("a.CSV", "day2/b.txt", "photo.jpg", "~$a.xlsx", ".hidden/c.csv")]
    assert expand([tmp_path, files[0]]) == files[:2]
