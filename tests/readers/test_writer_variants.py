"""The habits of particular programs, beyond their plainest file."""

import numpy as np
import pytest

from analysis.core.errors import InputError
from analysis.readers import read_records, registry
from analysis.readers.tables import large_text
from tests.readers.written import ROLL, TIME, matlab, text

QUALISYS = "NO_OF_FRAMES\t200\nFREQUENCY\t50\nDATA_INCLUDED\t6D\nBODY_NAMES\t{}\n"
COLUMNS = "X\tY\tZ\tYaw\tPitch\tRoll\tResidual\t" + "\t".join(f"Rot[{n}]" for n in range(9))
BODY = "10.5\t2.5\t1.5\t0.1\t0.2\t{r}" + "\t0.5" * 10


@pytest.mark.parametrize(
    ("bodies", "head", "line", "name"),
    [
        ("Hull", f"Frame\tTime\tHull {COLUMNS}\n", "{n}\t{t:.2f}\t" + BODY, "Roll"),
        ("Hull\tBuoy", f"{COLUMNS}\n", f"{BODY}\t\t{BODY}", "Buoy Roll"),
        ("Hull", "", "{n}\t{t:.2f}\t" + BODY, "Yaw"),
    ],
)
def test_qualisys_with_other_headers(write, bodies, head, line, name):
    data = text(QUALISYS.format(bodies) + head, line + "\n").replace(b"10.5\t2.5\t1.5", b"0.0\t0.0\t0.0", 2)
    (record,) = read_records(write(data))
    channel = record.channel(name)
    assert (channel.unit, channel.sample_rate) == ("deg", pytest.approx(50))
    assert np.isnan(channel.values[0])
    assert channel.values[2:] == pytest.approx(ROLL[2:])
    assert ("check that" in " ".join(record.warnings)) == (not head)


def lvm(*segments, dimension="Time"):
    parts = ["LabVIEW Measurement\t\nX_Columns\tNo\n***End_of_Header***\n"]
    for start, step in segments:
        parts += [f"\nChannels\t1\nX_Dimension\t{dimension}\nX0\t{start}\nDelta_X\t{step}\n***End_of_Header***\n"]
        parts += ["X_Value\tRoll\tComment\n\t1.5\n\t2.5\n\t3.5\n"]
    return "".join(parts)


def test_each_labview_segment_has_its_own_clock(write):
    (record,) = read_records(write(lvm((0, 1), (60, 2))))
    assert record.channels[0].time.tolist() == [0, 1, 2, 60, 62, 64]
    (record,) = read_records(write(lvm((0, 1), (0, 1))))
    assert record.channels[0].time.tolist() == [0, 1, 2, 3, 4, 5]
    assert "joined end to end" in record.warnings[0]
    with pytest.raises(InputError, match="spectrum"):
        read_records(write(lvm((0, 1), dimension="Frequency")))


def test_catman_without_a_time_channel(write):
    head = "HBM_CATMAN_DATAFILE_40\n\nCHANNELS: 2\n\nRoll\tWave\ndeg\tmm\ndt =20 ms\tdt ={} ms\n\n"
    assert read_records(write(text(head.format(20), "{r}\t{r}\n")))[0].channel("Roll").time == pytest.approx(TIME)
    with pytest.raises(InputError, match="no column looks like time"):
        read_records(write(text(head.format(5), "{r}\t{r}\n")))


def test_star_ccm_with_a_time_for_each_monitor(write):
    names = (f'"{name} Monitor: Physical Time (s)","{name} Monitor: {name} (deg)"' for name in ("Roll", "Pitch"))
    (record,) = read_records(write(text(",".join(names) + "\n", "{t},{r},{n},{r}\n")))
    assert [round(record.channel(name).sample_rate) for name in ("Roll", "Pitch")] == [50, 1]


def test_openfoam_probes_and_angles(write):
    (record,) = read_records(write(text("#  Probe   0   1\n#   Time\n", "  {t}  {r}  {r}\n")))
    assert [channel.name for channel in record.channels] == ["Probe 0", "Probe 1"]
    head = "# Motion State\n# Angle Units  : radians\n# Time\trotation\tomega\n"
    (record,) = read_records(write(text(head, "{t}\t({r} 0 0)\t({r} 0 0)\n")))
    assert [record.channel(name).unit for name in ("rotation_x", "omega_x")] == ["rad", "rad/s"]


def test_an_array_that_only_looks_like_time_is_doubted(write):
    assert '"carriage" was taken' in read_records(write(matlab(carriage=1.5 * TIME, Roll=ROLL)))[0].warnings[0]


def test_matlabs_dates_are_days(write):
    (record,) = read_records(write(matlab(time=739_000.5 + TIME / 86400, Roll=ROLL)))
    assert record.channels[0].time == pytest.approx(TIME, abs=2e-5)


def test_true_and_false_are_text_in_every_row(write):
    rows = "".join(f"{n / 10},{n % 7},{'TRUE' if n % 2 else 'FALSE'}\n" for n in range(400))
    assert [channel.name for channel in read_records(write("Time,A,On\n" + rows))[0].channels] == ["A"]


def test_a_large_file_with_a_long_narrow_footer(write, monkeypatch):
    monkeypatch.setattr(registry, "LARGE", 1000)
    monkeypatch.setattr(large_text, "END", 30_000)
    rows = "".join(f"{n};{n % 7};{n % 5};\n" for n in range(9000))
    assert len(read_records(write("Time [s];A;B;\n" + rows + ";;\n" * 100))[0].channels[0].values) == 9000


@pytest.mark.parametrize("has_x", [False, True])
def test_labview_channels_of_two_rates(write, has_x):
    head = "LabVIEW Measurement\t\nSamples\t4\t2\nX0\t0\t0\nDelta_X\t0.5\t1\nX_Value\tWave\tRoll\tComment\n"
    rows = (f"{n / 2 if has_x else ''}\t{n}\t{n // 4 * 2 + n % 4 if n % 4 < 2 else ''}\n" for n in range(12))
    roll = read_records(write(head + "".join(rows)))[0].channel("Roll")
    assert roll.time.tolist() == roll.values.tolist() == [0, 1, 2, 3, 4, 5]


def test_qualisys_columns_that_were_rearranged_are_told(write):
    (record,) = read_records(write(text(QUALISYS.format("Hull") + "Time\tRoll\tZ\n", "{t:.2f}\t{r}\t{r}\n")))
    assert "lost frames remain as zeros" in record.warnings[0]
