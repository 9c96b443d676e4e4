import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.core import InputError
from analysis.readers import ImportOptions, read_records
from analysis.readers.tables.headings import split_unit

HEAD = "Time [s],Roll [deg],Heave [m]\n"


def body(rows, separator=",", end="\n"):
    return "".join(f"{i / 100:.2f}{separator}{np.sin(i):.4f}{separator}{-i / 8:.3f}{end}" for i in range(rows))


def assert_is_the_table(record, rows, names=("Roll", "Heave"), units=("deg", "m")):
    assert [(channel.name, channel.unit) for channel in record.channels] == list(zip(names, units, strict=True))
    np.testing.assert_allclose(record.channels[0].time, np.arange(rows) / 100, atol=1e-9)
    np.testing.assert_allclose(record.channels[0].values, np.sin(np.arange(rows)), atol=1e-4)
    np.testing.assert_allclose(record.channels[1].values, -np.arange(rows) / 8)


LAYOUTS = {
    "plain": lambda n: HEAD + body(n),
    "comments": lambda n: "# a, b, c\n% d\n/* e\n1,2,3\n*/\n" + HEAD + body(n),
    "commented header": lambda n: "# Test 12\n# Time[s] Roll[deg] Heave[m]\n" + body(n, " "),
    "titles": lambda n: "Roll decay\n\nModel 5613, run 4, calm\n" + HEAD + body(n),
    "table above": lambda n: "Probe,Gain,Zero\n1,0.5,0.1\n2,0.6,0.2\n3,0.7,0.1\n\n" + HEAD + body(n),
    "table below": lambda n: HEAD + body(n) + "\nProbe,Gain,Zero\n1,0.5,0.1\n2,0.6,0.2\n",
    "statistics": lambda n: HEAD + "mean,0.1,0.2\nmax,1,2\n" + body(n),
    "footer": lambda n: HEAD + body(n) + "mean,0.1,0.2\nEnd of file\n",
    "spaces over tabs": lambda n: "Time [s] Roll [deg] Heave [m]\n" + body(n, "\t"),
    "spaces": lambda n: "  Time (s)   Roll (°)   Heave (m)\n" + body(n, "   "),
    "quoted": lambda n: '"Time: Physical Time (s)","Roll(deg)","Heave (m)"\n' + body(n),
    "trailing separator": lambda n: HEAD.replace("\n", ",\n") + body(n, end=",\n"),
    "trailing on data only": lambda n: HEAD + body(n, end=",\n"),
    "index": lambda n: "," + HEAD + "".join(f"{i},{line}\n" for i, line in enumerate(body(n).split())),
    "unit row": lambda n: "Time,Roll,Heave\ns,deg,m\n" + body(n),
    "bracketed unit row": lambda n: "Time\tRoll\tHeave\n[s]\t[deg]\t[m]\n" + body(n, "\t"),
    "suffixes": lambda n: "time_s,Roll_deg,Heave_m\n" + body(n),
    "semicolons": lambda n: (HEAD + body(n)).replace(",", ";").replace(".", ","),
    "blank lines": lambda n: HEAD + body(n, end="\n\n"),
    "old Mac": lambda n: (HEAD + body(n)).replace("\n", "\r"),
    "vectors": lambda n: (
        "# Time\tRoll[deg] Heave[m]\n" + "".join("{}\t({} {})\n".format(*r.split(",")) for r in body(n).split())
    ),
    "text column": lambda n: "Run," + HEAD + "".join(f"R12,{line}\n" for line in body(n).split()),
    "repeated header": lambda n: HEAD + body(n).replace("0.10,", HEAD + "0.10,", 1),
}


@pytest.mark.parametrize("rows", [30, 700])  # the longer goes through the quick pass
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(write, layout, rows):
    (record,) = read_records(write(LAYOUTS[layout](rows)))
    assert_is_the_table(record, rows)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(write, encoding):
    (record,) = read_records(write((HEAD.replace("deg", "°") + body(20)).encode(encoding)))
    assert_is_the_table(record, 20)


@pytest.mark.parametrize("above", ["", "Roll decay test in calm water\n", "0,1,2\n"])
def test_no_header(write, above):
    (record,) = read_records(write(above + body(20, "," if "," in above else " ")))
    assert_is_the_table(record, 20, ("Column 2", "Column 3"), ("", ""))


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("roll (rads)", ("roll", "rad")),
        ("NREL (CFD)", ("NREL (CFD)", "")),
        ("Acc [m/s^3]", ("Acc", "m/s^3")),
        ("Probe M", ("Probe M", "")),
        ("Wave_s", ("Wave_s", "")),
        ("Roll / deg", ("Roll", "deg")),
        ("Mx (N-m)", ("Mx", "N m")),
    ],
)
def test_units_in_names(label, parts):
    assert split_unit(label) == parts


def timed(stamps, heading="Time"):
    return f"{heading},Roll\n" + "".join(f"{stamp},{np.sin(i):.3f}\n" for i, stamp in enumerate(stamps))


@pytest.mark.parametrize("rate", [200, 60, 250, 128])
def test_time_rounded_more_coarsely_than_its_step(write, rate):
    (record,) = read_records(write(timed(f"{5 + i / rate:.2f}" for i in range(2000))))
    np.testing.assert_allclose(record.channels[0].time, 5 + np.arange(2000) / rate, atol=2e-4)


def test_rounded_time_keeps_its_gap(write):
    true = np.r_[0:1000, 1400:2000] / 200
    (record,) = read_records(write(timed(f"{time:.2f}" for time in true)))
    np.testing.assert_allclose(record.channels[0].time, true, atol=2e-3)
    assert "1 gap" in record.warnings[0]


def test_jitter_and_a_late_start_are_kept(write):
    true = 100 + np.arange(500) / 50 + np.random.default_rng(0).uniform(-0.004, 0.004, 500)
    channel = read_records(write(timed(true)))[0].channels[0]
    np.testing.assert_allclose(channel.time, true)
    assert channel.sample_rate == pytest.approx(50, rel=0.002)


@pytest.mark.parametrize(
    "stamps",
    [
        ["23:59:59.0", "23:59:59.5", "00:00:00.0", "00:00:00.5"],
        ["2024-03-01T10:15:00.25Z", "2024-03-01T10:15:00.75Z", "2024-03-01T10:15:01.25Z", "2024-03-01T10:15:01.75Z"],
        ["1/3/2024 11:59:59 AM", "1/3/2024 11:59:59.5 AM", "1/3/2024 12:00:00 PM", "1/3/2024 12:00:00.5 PM"],
    ],
)
def test_clock_time(write, stamps):
    assert read_records(write(timed(stamps)))[0].channels[0].time.tolist() == [0, 0.5, 1, 1.5]


def test_milliseconds(write):
    assert read_records(write(timed(range(0, 200, 10), "t [ms]")))[0].channels[0].sample_rate == pytest.approx(100)
    assert "ms or a count" in read_records(write(timed(range(0, 200, 10))))[0].warnings[0]


@pytest.mark.parametrize("mark", ["NaN", "", "-1000000", "#N/A", "overload"])
@pytest.mark.parametrize("row", [10, 500])
def test_a_drop_out_is_missing_and_told(write, mark, row):
    lines = body(700).split()
    lines[row] = f"{row / 100},{mark},1"
    (record,) = read_records(write(HEAD + "\n".join(lines)))
    assert np.flatnonzero(np.isnan(record.channels[0].values)).tolist() == [row]
    assert any("Roll (1)" in warning for warning in record.warnings)


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("row", [10, 500, 699])
def test_a_short_row_shifts_no_column(write, separator, row):
    lines = body(700, separator).splitlines()
    lines[row] = f"{row / 100}{separator}77"
    (record,) = read_records(write(HEAD.replace(",", separator) + "\n".join(lines)))
    assert len(record.channels[0].values) == 699
    assert 77 not in record.channels[0].values
    assert str(row + 2) in record.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "run.csv, line 1: the file is empty"),
        (bytes(range(256)) * 9, "run.csv, byte 1: this is a binary file"),
        (b"PK\x03\x04 broken", "run.csv: it cannot be opened as a workbook"),
        (HEAD, "no table of numbers"),
        (HEAD + body(700).replace("\n6.00,", "\n0.50,"), "run.csv, line 602, column 1: time goes backwards"),
        (body(700).replace("\n6.00,", "\n0.50,"), "line 601, column 1: time goes backwards"),
        (HEAD + body(50) + "restarted\n" + body(60), "line 53, column 1: time goes backwards"),
        (timed([0] * 20), "time does not advance"),
        ("Roll\n1.5\n0.2\n-1.1\n0.3\n", "no column looks like time.*--rate"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_bad_files_name_the_place_and_cause(write, content, message):
    with pytest.raises(InputError, match=message):
        read_records(write(content))


def test_corrections(write):
    path = write("Time,x,y\nclock,Roll,Heave\n" + body(20))
    options = ImportOptions(header_row=2, time_column=1, units=(("roll", "°"), ("Heave", "m")))
    assert_is_the_table(read_records(path, options)[0], 20)
    (record,) = read_records(path, ImportOptions(time_column=0, sample_rate=4))
    assert [channel.sample_rate for channel in record.channels] == [4, 4, 4]


def test_a_declared_rate_stands_in_for_time(write):
    (record,) = read_records(write("Sample rate: 50 Hz\nRoll\n1.5\n0.2\n-1.1\n0.3\n"))
    assert record.channels[0].sample_rate == pytest.approx(50)


@given(
    values=st.lists(st.floats(-1e5, 1e5), min_size=5, max_size=30),
    dialect=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), (" ", "."), (" ", ",")]),
    form=st.sampled_from([".6f", ".6e", ".6E"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    above=st.sampled_from(["", "Decay test\n", "# a, b; c\n\n"]),
)
def test_any_dialect_reads_back(tmp_path_factory, values, dialect, form, end, above):
    separator, decimal = dialect
    rows = [f"{i / 20:.2f}{separator}{value:{form}}".replace(".", decimal) for i, value in enumerate(values)]
    path = tmp_path_factory.getbasetemp() / "dialect.txt"
    path.write_bytes((above + "\n".join([f"Time[s]{separator}Roll[deg]", *rows])).replace("\n", end).encode())
    (channel,) = read_records(path)[0].channels
    np.testing.assert_allclose(channel.values, [float(f"{value:{form}}") for value in values])


@given(
    layout=st.sampled_from(list(LAYOUTS)),
    edits=st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 40), st.sampled_from(["", "\n", ",", '"', "x", "1e999", "\x00", ":"]))
    ),
)
def test_a_damaged_file_gives_a_sound_record_or_our_own_error(tmp_path_factory, layout, edits):
    text = LAYOUTS[layout](12 if len(edits) % 2 else 260)
    for where, cut, insert in edits:
        at = int(where * len(text))
        text = text[:at] + insert + text[at + cut :]
    path = tmp_path_factory.getbasetemp() / "damaged.txt"
    path.write_bytes(text.encode())
    try:
        (record,) = read_records(path)
    except InputError as error:
        source = error.source
    else:
        source = record.name
        assert all(np.all(np.diff(c.time) > 0) and len(c.time) == len(c.values) for c in record.channels)
    assert source == "damaged.txt"
