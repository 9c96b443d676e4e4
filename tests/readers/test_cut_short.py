"""A file that is cut short gives what is whole, with a warning, and never a number that was not in it."""

import io
import zipfile

import numpy as np
import pytest
import scipy

from analysis.core.errors import InputError
from analysis.readers import ImportOptions, limits, read_records
from analysis.readers.registry import open_source, solver_raos
from tests.readers.written import FILES, ROLL, TIME, converted, hdf5, matlab, text, xlsx

ROLL_AT = np.c_[TIME, ROLL]


def plain_matlab():
    stream = io.BytesIO()
    scipy.io.savemat(stream, {"run": {"time": TIME, "note": "simulated", "Roll": ROLL}})
    return stream.getvalue()


def chunked(**options):
    def fill(file):
        file["time"] = TIME
        file.create_dataset("Roll", data=ROLL, chunks=(20,), compression="gzip")

    return hdf5(fill, **options)


def one_dataset(values):
    """Named first and filled later, as by a logger."""
    return hdf5(lambda file: file.create_dataset("data", values.shape, values.dtype).write_direct(values.copy()))


KINDS = {kind: FILES[kind] for kind in FILES if kind not in ("marin", "qualisys", "catman", "lvm", "star", "openfoam")}
KINDS |= {
    "mat structure": plain_matlab,
    "hdf5 chunks": chunked,
    "hdf5 chunks, latest": lambda: chunked(libver="latest"),
    "hdf5 columns": lambda: one_dataset(ROLL_AT),
    "hdf5 rows": lambda: one_dataset(ROLL_AT.T),
    "hdf5 table": lambda: one_dataset(np.rec.fromarrays([TIME, ROLL], names="time,Roll")),
}


@pytest.mark.parametrize("kind", KINDS)
def test_any_cut_gives_the_beginning_with_a_warning_or_our_own_error(write, kind):
    data, lengths = KINDS[kind](), []
    for size in np.linspace(200, len(data) - 9, 70).astype(int):
        try:
            (record,) = read_records(write(data[:size]))
        except InputError:
            continue
        (channel,) = record.channels
        np.testing.assert_allclose(np.c_[channel.time, channel.values], ROLL_AT[: len(channel.time)], atol=1e-12)
        assert "cut short" in record.warnings[0]
        lengths.append(len(channel.time))
    assert lengths == sorted(lengths)
    assert len({length for length in lengths if length < len(TIME)}) >= 4
    assert lengths[-1] >= 180


def test_a_channel_that_ends_early_or_is_lost_is_named(write):
    def fill(file):
        datasets = [file.create_dataset(name, (200,), float) for name in ("time", "Heave", "Roll", "Pitch")]
        for dataset, values in zip(datasets, (TIME, -ROLL, ROLL, 2 * ROLL), strict=True):
            dataset[:] = values

    data = hdf5(fill)
    (record,) = read_records(write(data[: data.index(ROLL.tobytes()) + 8 * 51 + 7]))
    assert {channel.name: len(channel.values) for channel in record.channels} == {"Heave": 200, "Roll": 51}
    assert "Ending early: Roll at 1 s. Lost: Pitch." in record.warnings[0]


def test_a_lost_time_asks_for_the_sample_rate(write):
    data = matlab(Roll=ROLL, Second_probe=-ROLL, time=TIME)
    path = write(data[: len(matlab(Roll=ROLL, Second_probe=-ROLL)) + 20])
    with pytest.raises(InputError, match="cut short, and there is no time for Roll"):
        read_records(path)
    assert read_records(path, ImportOptions(sample_rate=50))[0].channel("Roll").values == pytest.approx(ROLL)


def test_a_workbook_says_what_else_it_lost(write):
    data = xlsx()  # as Excel does, it writes its text and formats after its sheets
    (record,) = read_records(write(data[: data.index(b"xl/styles.xml") - 200]))
    assert all(lost in " ".join(record.warnings) for lost in ("number formats were lost", "names of its sheets"))
    data = converted(".xlsx")()
    (record,) = read_records(write(data[: data.index(b"xl/sharedStrings.xml") + 40]))
    assert (record.channels[0].name, len(record.channels[0].values)) == ("Column 2", 200)
    assert "text was lost" in record.warnings[1]
    (record,) = read_records(write(data[:-100]))
    assert (record.channels[0].name, record.channels[0].unit) == ("Roll", "deg")
    assert record.warnings == ("The file is cut short after its last sheet, so all its rows were read.",)


def test_a_cut_workbook_is_held_to_the_limit_and_its_checksums(write, monkeypatch):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx())) as packed, zipfile.ZipFile(stream, "w") as stored:
        for name in packed.namelist():
            stored.writestr(name, packed.read(name))
    with pytest.raises(InputError, match="fails its checksum"):
        read_records(write(stream.getvalue().replace(b"<v>0.5</v>", b"<v>9.5</v>")[:-100]))
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 5000)
    with pytest.raises(InputError, match="the limit is 5,000"):
        read_records(write(xlsx()[:-100]))


@pytest.mark.parametrize("form", ["{r:.5f}", "{r:.4E}"])
@pytest.mark.parametrize("lost", range(2, 8))
def test_a_number_that_is_cut_is_left_out(write, form, lost):
    (record,) = read_records(write(text("Time [s],Roll\n", "{t:.2f}," + form + "\n")[:-lost]))
    assert record.channels[0].values == pytest.approx(ROLL[:-1], abs=1e-4)
    assert record.warnings == ("The file is cut short in line 201, which is left out.",)


@pytest.mark.parametrize("form", ["{r:.5f}", "{r:.4E}", "{r}"])
def test_a_whole_file_needs_no_last_line_end(write, form):
    (record,) = read_records(write(text("Time [s],Roll\n", "{t:.2f}," + form + "\n")[:-1]))
    assert (len(record.channels[0].values), record.warnings) == (200, ())


def test_a_short_last_number_among_uneven_ones_is_kept_and_doubted(write):
    (record,) = read_records(write("Time [s],Roll\n0,0.25\n1,1.5\n2,0.125\n3,0.7"))
    assert record.channels[0].values[-1] == 0.7
    assert "may be cut short" in record.warnings[0]


def test_a_solvers_last_line_is_left_out_unless_it_has_its_width(write):
    listing = "\n".join(f"  {period:.6E}  0.000000E+00     3" + "  1.000000E-01" * 4 for period in (5, 6, 7))
    whole, cut = (
        solver_raos(open_source(write(each, "a.4")), ImportOptions(ulen=1)) for each in (listing, listing[:-4])
    )
    assert (len(whole.curves[0].x), whole.warnings) == (3, ())
    assert (len(cut.curves[0].x), cut.warnings) == (2, ("The file is cut short in line 3, which is left out.",))
