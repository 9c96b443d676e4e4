"""What a file states of its own numbers: units of time, packing, code pages, hidden sheets and layout."""

import io

import numpy as np
import openpyxl
import pytest
from nptdms import ChannelObject, TdmsWriter

from analysis.readers import ImportOptions, read_records
from tests.readers.written import ROLL, TIME, hdf5


def tdms(properties, **channels):
    stream = io.BytesIO()
    with TdmsWriter(stream) as writer:
        writer.write_segment([ChannelObject("Run", name, values, properties) for name, values in channels.items()])
    return stream.getvalue()


def series(separator):
    return "".join(f"{time:.2f}{separator}{roll}{separator}{-roll}\n" for time, roll in zip(TIME, ROLL, strict=True))


def only_channel(path, options=None):
    (record,) = read_records(path, options)
    (channel,) = record.channels
    return channel


def test_the_step_of_tdms_has_its_unit(write):
    stated = {"wf_increment": 20.0, "wf_start_offset": 500.0, "wf_xunit_string": "ms"}
    np.testing.assert_allclose(only_channel(write(tdms(stated, Roll=ROLL))).time, 0.5 + TIME)


def test_a_time_channel_beats_the_default_step_of_tdms(write):
    np.testing.assert_allclose(only_channel(write(tdms({"wf_increment": 1.0}, Roll=ROLL, Time=TIME))).time, TIME)


def test_the_default_step_of_tdms_alone_is_a_warning(write):
    (record,) = read_records(write(tdms({"wf_increment": 1.0}, Roll=ROLL)))
    assert "never set" in record.warnings[0]


def test_netcdf_values_are_masked_and_then_unpacked(write):
    stored = np.round((ROLL - 2) / 0.001).astype(np.int16)
    stored[[5, 6]] = -32768, 32767

    def fill(file):
        file.create_dataset("time", data=1000 * TIME).attrs["units"] = "milliseconds since 2024-03-01 10:00:00"
        stated = {"scale_factor": 0.001, "add_offset": 2.0, "_FillValue": np.int16(-32768), "missing_value": 32767}
        file.create_dataset("roll", data=stored).attrs.update(stated)

    channel = only_channel(write(hdf5(fill)))
    expected = ROLL.copy()
    expected[[5, 6]] = np.nan
    np.testing.assert_allclose(channel.values, expected, atol=0.0006)
    np.testing.assert_allclose(channel.time, TIME)


@pytest.mark.parametrize("name", ["Temp", "Höhe"])
def test_a_degree_sign_in_brackets_is_western(write, name):
    (record,) = read_records(write(f"Time\tRoll\t{name}\n[s]\t[°]\t[°C]\n{series(chr(9))}".encode("cp1252")))
    assert [(each.name, each.unit) for each in record.channels] == [("Roll", "deg"), (name, "°C")]


@pytest.mark.parametrize(
    ("header", "separator", "unit"),
    [("t/T [-]\t\tz/A_{0,r} [-]\t\tp/A_{0,r} [-]", "\t", "-"), ("t/T,z/A_{0,r},p/A_{0,r}", ",", "")],
)
def test_subscripts_in_braces_belong_to_the_name(write, header, separator, unit):
    (record,) = read_records(write(f"{header}\n{series(separator)}"))
    assert [(each.name, each.unit) for each in record.channels] == [("z/A_{0,r}", unit), ("p/A_{0,r}", unit)]
    (warning,) = record.warnings
    assert "non-dimensional" in warning


@pytest.mark.parametrize(("header", "rate"), [("", 2.5), ("Time Level\n", 1.0)])
def test_a_bare_frequency_is_the_rate_only_where_no_column_is_time(write, header, rate):
    rows = "".join(f"{n} {roll}\n" for n, roll in enumerate(ROLL, 1))
    assert only_channel(write(f'#"Frequency   2.5000 Hz"\n{header}{rows}')).sample_rate == pytest.approx(rate)


@pytest.mark.parametrize(
    ("labels", "samples"), [(("", ""), 300), (("Time [s],", "Roll [deg],"), 30), (("", ""), 12000)]
)
def test_channels_may_lie_along_the_rows(write, labels, samples):
    time = np.arange(samples) / 10
    lines = [
        label + ",".join(f"{value:.4f}" for value in row)
        for label, row in zip(labels, (time, np.sin(time)), strict=True)
    ]
    channel = only_channel(write("A title" + "," * samples + "\n" + "\n".join(lines) + "\n"))
    np.testing.assert_allclose(channel.time, time)
    np.testing.assert_allclose(channel.values, np.sin(time), atol=1e-4)
    assert channel.unit == ("deg" if labels[0] else "")


def test_a_wide_table_of_few_samples_is_not_turned(write):
    rows = "".join(f"{n / 10}," + ",".join(str(n % 2 + place) for place in range(1, 301)) + "\n" for n in range(5))
    (record,) = read_records(write("Time," + ",".join(f"{place / 100}" for place in range(1, 301)) + "\n" + rows))
    assert (len(record.channels), record.channels[0].sample_rate) == (300, pytest.approx(10))


def test_a_hidden_sheet_is_read_only_when_it_is_named(tmp_path):
    book = openpyxl.Workbook()
    for sheet, gain in ((book.active, 1), (book.create_sheet("old"), 2)):
        for row in [("Time [s]", "Roll [deg]"), *zip(TIME, gain * ROLL, strict=True)]:
            sheet.append(row)
    book["old"].sheet_state = "hidden"
    book.save(path := tmp_path / "run.xlsx")
    np.testing.assert_allclose(only_channel(path).values, ROLL)
    assert 'hidden sheet "old"' in read_records(path)[0].warnings[0]
    np.testing.assert_allclose(only_channel(path, ImportOptions(sheet="old")).values, 2 * ROLL)


@pytest.mark.parametrize("name", ["tdms_ms.tdms", "tdms_time_channel.tdms", "degrees_cp1252.txt", "hidden_sheet.xlsx"])
def test_reference_decays(reference, name):
    (record,) = read_records(reference / "faults/records" / name)
    roll = record.channel("Roll")
    assert (roll.unit, roll.sample_rate) == ("deg", pytest.approx(100))


def test_reference_netcdf(reference):
    assert only_channel(reference / "faults/records/packed_cf.nc").spread[1] == pytest.approx(10.0, abs=0.01)
    filled = only_channel(reference / "faults/records/fill_cf.nc")
    assert filled.missing == 3
    assert filled.spread[0] > -10


@pytest.mark.parametrize(
    ("name", "channels", "samples", "rate"),
    [
        ("quoted_rate.dat", ["Column 2"], 1500, 2.5),
        ("braces_in_header.txt", ["z/A_{0,r}", "probe/A_{0,r}"], 1200, 100),
        ("channels_in_rows.csv", ["Column 2", "Column 3"], 1000, 10),
    ],
)
def test_reference_tables(basinlab, reference, name, channels, samples, rate):
    held = basinlab("inspect", reference / "faults/records" / name, "--json")[1]["channels"]
    assert [each["name"] for each in held] == channels
    assert (held[0]["samples"], held[0]["sample_rate"]) == (samples, pytest.approx(rate))
