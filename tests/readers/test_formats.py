"""Files written here by each format's own library, or by its description, and read back."""

import io
import zipfile

import h5py
import numpy as np
import pytest
import scipy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter

from analysis.core.errors import InputError
from analysis.readers import large_text, limits, read_records, registry

TIME = np.arange(200) / 50
ROLL = np.round(3 * np.sin(4 * TIME) + 0.5, 5)


def hdf5(fill, **options):
    stream = io.BytesIO()
    with h5py.File(stream, "w", **options) as file:
        fill(file)
    return stream.getvalue()


def tdms():
    stream, stated = io.BytesIO(), {"wf_increment": 0.02, "wf_start_offset": 0.0, "unit_string": "deg"}
    with TdmsWriter(stream) as writer:
        for part in np.split(ROLL, 4):
            writer.write_segment([ChannelObject("Run", "Roll", part, stated)])
    return stream.getvalue()


def matlab(**variables):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, do_compression=True)
    return stream.getvalue()


def matlab_73():
    data = hdf5(lambda file: file.update(tt=TIME[None], Roll=ROLL[None]), userblock_size=512)
    return b"MATLAB 7.3 MAT-file".ljust(512) + data[512:]


def marin():
    def fill(file):
        file["50.00 Hz/Roll"], file["50.00 Hz/scale"], file["200 Hz/WAVE.FORE"] = ROLL, 40.0, np.sin(np.arange(800))

    return hdf5(fill)


def sima():
    return hdf5(lambda file: file.create_dataset("Body/Roll", data=ROLL).attrs.update(start=0.0, delta=0.02))


def text(head, line):
    return (
        head + "".join(line.format(t=t, r=r, n=n) for n, (t, r) in enumerate(zip(TIME, ROLL, strict=True), 1))
    ).encode()


def qualisys():
    head = "NO_OF_FRAMES\t200\r\nNO_OF_BODIES\t1\r\nFREQUENCY\t50\r\nDATA_INCLUDED\t6D\r\nBODY_NAMES\tHull\r\n\r\n"
    names = "Frame\tTime\tHull X\tY\tZ\tRoll\tPitch\tYaw\tResidual\t\r\n"
    return text(head + names, "{n}\t{t:.5f}\t10.5\t2.5\t{r}\t{r}\t0.1\t0.2\t0.3\t\r\n")


def catman():
    head = "HBM_CATMAN_DATAFILE_40\n\n01.02.2024\n10:15\nCHANNELS: 2\nSEPARATOR: 9\nMAXLINES: 200\n\n"
    head += "Time 1 - default sample rate\tRoll\ns\tdeg\n200\t200\nT0 =24-02-01 10:15:00\tT0 =24-02-01 10:15:00\n"
    return text(head + "dt =20 ms\tdt =20 ms\n\n", "{t:.2f}\t{r}\n").replace(b".", b",")


def lvm():
    head = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t.\nX_Columns\tNo\n***End_of_Header***\n\n"
    head += "Channels\t1\nSamples\t200\nY_Unit_Label\tdeg\nX0\t0\nDelta_X\t0.02\n***End_of_Header***\n"
    return text(head + "X_Value\tRoll\tComment\n", "\t{r}\n")


FILES = {
    "tdms": tdms,
    "mat": lambda: matlab(tt=TIME, Roll=ROLL),
    "mat with names": lambda: matlab(chan_names=["Time", "Roll"], data=np.c_[TIME, ROLL]),
    "mat 7.3": matlab_73,
    "marin": marin,
    "sima": sima,
    "plain hdf5": lambda: hdf5(lambda file: file.update(time=TIME, Roll=ROLL)),
    "qualisys": qualisys,
    "catman": catman,
    "lvm": lvm,
    "star": lambda: text('"Physical Time: Physical Time (s)","Roll Monitor: Roll Monitor (deg)"\n', "{t},{r}\n"),
    "openfoam": lambda: text("# Motion\n# Time\tRoll\n", "{t}\t{r}\n"),
}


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


def test_a_file_cut_short_gives_what_is_whole(write):
    (record,) = read_records(write(tdms()[:-204]))
    values = record.channel("Roll").values
    assert 150 <= len(values) < 200
    assert values == pytest.approx(ROLL[: len(values)])
    assert "cut short" in " ".join(record.warnings)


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
