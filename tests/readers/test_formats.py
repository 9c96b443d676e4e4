"""Files written here by each format's own library, or by its description, and read back."""

import io
import zipfile

import h5py
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analysis.core.errors import InputError
from analysis.readers import limits, read_records, registry
from analysis.readers.tables import large_text
from tests.readers.written import FILES, ROLL, TIME, hdf5, marin


@pytest.mark.parametrize("kind", FILES)
def test_a_format_is_known_by_its_content(write, kind):
    roll = read_records(write(FILES[kind](), "run.bin"))[0].channel("roll")
    assert roll.values == pytest.approx(ROLL)
    assert roll.time == pytest.approx(TIME)


def test_channels_keep_their_own_rates(write):
    assert {c.name: round(c.sample_rate) for c in read_records(write(marin()))[0].channels} == {
        "Roll": 50,
        "WAVE.FORE": 200,
    }


def test_nothing_outside_an_hdf5_file_is_followed(write):
    other = write(hdf5(lambda file: file.update(secret=ROLL)), "other.h5")
    linked = hdf5(lambda file: file.update(time=TIME, Roll=ROLL, link=h5py.ExternalLink(str(other), "secret")))
    assert [channel.name for channel in read_records(write(linked))[0].channels] == ["Roll"]


def test_yaml_is_never_executed(write, basinlab, tmp_path):
    made = tmp_path / "made"
    status, _, _ = basinlab("inspect", write(f"VesselTypes: !!python/object/apply:os.mkdir ['{made}']\n", "a.yml"))
    assert status == 1
    assert not made.exists()


def test_limits_refuse_before_anything_is_unpacked(write, monkeypatch):
    huge = hdf5(lambda file: file.create_dataset("Roll", shape=(10**11,), dtype=float, chunks=(1000,)))
    with pytest.raises(InputError, match="bytes unpacked; the limit"):
        read_records(write(huge))
    with pytest.raises(InputError, match="the limit is 5,000"):
        read_records(write("\n".join(",".join([str(row)] * 6000) for row in range(5))))
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", b" " * 2000)
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1000)
    with pytest.raises(InputError, match="the limit is 1,000"):
        read_records(write(stream.getvalue()))


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(sorted(FILES)), st.floats(0.05, 1), st.lists(st.tuples(st.floats(0, 0.999), st.integers(0, 255)))
)
def test_a_mutated_file_gives_a_record_or_our_own_error(write, kind, kept, changes):
    data = bytearray(FILES[kind]())
    for place, byte in changes[:4]:
        data[int(place * len(data))] = byte
    try:
        records = read_records(write(bytes(data[: int(kept * len(data))])))
    except InputError as error:
        message = str(error)
    else:
        message = "run.csv"
        assert all(np.all(np.diff(channel.time) > 0) for record in records for channel in record.channels)
    assert "run.csv" in message


@pytest.mark.parametrize(
    ("middle", "end"),
    [
        ("", ""),
        ("", "mean,1,2\n"),
        ("# paused\n", ""),
        ("\n", "\n\n"),
        ("", "999.0,1"),
        ("", "120.00,0.12"),
        ("", "120.00,0.12345,6"),
        ("{t},,1\n", ""),
        ("{t},1\n", ""),
        ("{t},inf,-1000000\n", ""),
        ('{t},"2.5",1\n', ""),
        ("{t},1,2\r", ""),
        ("{t},1\0005,2\n", ""),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_large_file_reads_as_a_small_one_does(write, monkeypatch, middle, end, newline):
    lines = [f"{n / 100:.2f},{np.sin(n):.5f},{n % 7}\n" for n in range(12_000)]
    lines[6000] += middle.format(t=60.005)
    path = write(("Title\nTime [s],a,b\n" + "".join(lines) + end).replace("\n", newline))
    (small,) = read_records(path)
    monkeypatch.setattr(registry, "LARGE", 1000)
    monkeypatch.setattr(large_text, "END", 30_000)
    monkeypatch.setattr(large_text, "PIECE", 20_000)
    (large,) = read_records(path)
    assert (large.sha256, large.warnings) == (small.sha256, small.warnings)
    for ours, theirs in zip(large.channels, small.channels, strict=True):
        np.testing.assert_array_equal([ours.time, ours.values], [theirs.time, theirs.values])


@pytest.mark.parametrize("separator", [",", " "])
def test_a_cell_too_many_is_noticed_in_any_line_of_a_large_file(write, monkeypatch, separator):
    monkeypatch.setattr(registry, "LARGE", 1000)
    monkeypatch.setattr(large_text, "END", 8000)
    monkeypatch.setattr(large_text, "PIECE", 200)
    lines = [f"{n / 10:.1f},{n % 7}.5\n" for n in range(1200)]
    for row in range(900, 925):  # more than one piece
        text = "".join(["Time [s],a\n", *lines[:row], f"{row / 10:.1f},8,9\n", *lines[row + 1 :]])
        (record,) = read_records(write(text.replace(",", separator)))
        assert record.warnings[0].endswith(f"columns of numbers: {row + 2}.")
