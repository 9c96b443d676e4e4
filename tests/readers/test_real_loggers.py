"""Clocks, code pages, nested arrays, and files that are still being written."""

import hashlib
import io
import struct
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy

from analysis.core import InputError
from analysis.readers import ImportOptions, read_records
from analysis.readers.growing import GrowingFile

FAULTS = Path(__file__).parent / "faults"
TIME = np.arange(50) / 10


def rows(form):
    return "".join(form.format(t=t, u=2 * t, n=n, x=n % 7) + "\n" for n, t in enumerate(TIME))


@pytest.mark.parametrize(
    ("arguments", "period", "ratio"),
    [
        (("squared_clock.csv", "--rate", 50), 1.0, None),
        (("two_clocks.csv", "--channel", "Roll sim"), 6.0, None),
        (("rigid_body_quaternion.csv",), 2.0, 0.030),
    ],
)
def test_decays(basinlab, arguments, period, ratio):
    (run,) = basinlab("decay", FAULTS / arguments[0], *arguments[1:], "--json")[1]["runs"]
    assert run["period"]["value"] == pytest.approx(period, rel=0.005)
    assert ratio is None or run["damping_at"][0]["ratio"]["value"] == pytest.approx(ratio, rel=0.03)


def test_a_clock_that_runs_away_is_refused_and_one_that_levels_off_is_not(write):
    with pytest.raises(InputError, match=r"column 1: .*time column grows without bound"):
        read_records(FAULTS / "squared_clock.csv")
    time = np.cumsum(np.minimum(1e-5 * 1.2 ** np.arange(200), 0.01))
    (record,) = read_records(write("Time [s],Roll\n" + "".join(f"{t},{n % 7}\n" for n, t in enumerate(time))))
    assert record.channels[0].time == pytest.approx(time)


def test_a_stated_rate_beats_a_counter_and_is_told_against_a_clock(write):
    (channel,) = read_records(FAULTS / "counted_rows.txt")[0].channels
    assert channel.sample_rate == 4
    assert read_records(write("# Sample rate: 20 Hz\nTime,Roll\n" + rows("{n},{x}")))[0].channels[
        0
    ].sample_rate == pytest.approx(20)
    assert (
        "states 20 Hz" in read_records(write("# Sample rate: 20 Hz\nTime [s],Roll\n" + rows("{t},{x}")))[0].warnings[0]
    )


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Roll test,Time [s],Roll sim,Time [s]", "{x},{t},{x},{u}"),
        ("t sim [s],t test [s],Roll test,Roll sim", "{u},{t},{x},{x}"),
    ],
)
def test_each_channel_takes_its_own_time(write, header, form):
    (record,) = read_records(write(f"{header}\n{rows(form)}"))
    assert {each.name: round(each.sample_rate) for each in record.channels} == {"Roll test": 10, "Roll sim": 5}


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("cp1250", "Čas [s];Náklon [°]"),
        ("cp1250", "Czas [s];Kąt przechyłu [°]"),
        ("cp1251", "Время [с];Крен [град]"),
        ("cp932", "時間[s];横揺れ[deg]"),
        ("cp949", "시간[s];횡동요[deg]"),
        ("gbk", "时间[s];横摇角[°]"),
        ("cp950", "時間[s];橫搖角[deg]"),
        ("cp1252", "Temps [s];Gîte à bâbord [°]"),
        ("cp1252", "Tid [s];Krengning på høyre side [°]"),
    ],
)
def test_code_pages(write, encoding, header):
    (record,) = read_records(write(f"{header}\n{rows('{t};{x}')}".encode(encoding)))
    assert [(each.label, each.unit) for each in record.channels] == [(header.split(";")[1], "deg")]
    assert "named as time" not in str(record.warnings)


def test_an_encoding_can_be_given(write):
    path = write(f"Time;שלום\n{rows('{t};{x}')}".encode("cp1255"))
    assert read_records(path, ImportOptions(encoding="cp1255"))[0].channels[0].name == "שלום"


@pytest.mark.parametrize("form", ["{t} s,{x} mm", "{t} s {x} mm", "{t}s\t{x}mm"])
def test_numbers_typed_with_their_unit(write, form):
    separator = next(each for each in ",\t " if each in form)
    text = f"Time{separator}Heave\n{rows(form)}".replace("\n0.2 s", "\n200 ms")
    (channel,) = read_records(write(text))[0].channels
    assert (channel.name, channel.unit, channel.values[3]) == ("Heave", "mm", 3)
    assert channel.time == pytest.approx(TIME)


def test_quaternions_against_scipy(write_table):
    angles = np.column_stack([100 + 5 * np.sin(TIME), 20 * np.cos(TIME), 30 * np.sin(3 * TIME)])
    parts = scipy.spatial.transform.Rotation.from_euler("ZYX", angles, degrees=True).as_quat().T
    (record,) = read_records(write_table({"Time": TIME} | dict(zip(("qx", "qy", "qz", "qw"), parts, strict=True))))
    assert np.transpose([record.channel(name).values for name in ("Yaw", "Pitch", "Roll")]) == pytest.approx(
        angles, abs=1e-5
    )
    assert "yaw about z, then pitch" in record.assumptions[-1]


def test_matlab_structure_arrays_and_headers():
    (record,) = read_records(FAULTS / "struct_array.mat")
    assert [record.channel(f"bodies({n})/position 3").values[0] for n in (1, 2)] == [1, 2]
    assert [(each.name, each.unit) for each in read_records(FAULTS / "logger_export.mat")[0].channels] == [
        ("Heave", "cm")
    ]


def test_matlab_names_beside_a_matrix_and_what_is_skipped(tmp_path):
    beside = {"names": np.array(["Heave", "Roll"], object), "units": np.array(["mm", "deg"], object), "fs": 10}
    others = {"cube": np.zeros((3, 3, 3)), "operator": "someone"}
    scipy.io.savemat(tmp_path / "a.mat", {"data": np.column_stack([np.sin(TIME), np.cos(TIME)]), **beside, **others})
    (record,) = read_records(tmp_path / "a.mat")
    assert [(each.name, each.unit, round(each.sample_rate)) for each in record.channels] == [
        ("Heave", "mm", 10),
        ("Roll", "deg", 10),
    ]
    assert "cube and operator" in str(record.assumptions)


def test_a_structure_array_of_matlab_7_3(write):
    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        for field, values in (("time", (TIME, 2 * TIME)), ("heave", (np.sin(TIME), np.cos(TIME)))):
            held = [file.create_dataset(f"#refs#/{field}{n}", data=[each]).ref for n, each in enumerate(values)]
            file.create_dataset(f"bodies/{field}", data=[held], dtype=h5py.ref_dtype)
    (record,) = read_records(write(b"MATLAB 7.3" + stream.getvalue()[10:], "a.mat"))
    assert {each.name: round(each.sample_rate) for each in record.channels} == {
        "bodies(1)/heave": 10,
        "bodies(2)/heave": 5,
    }


def test_openfast_with_its_own_times_and_cut_short(write):
    head = struct.pack("<hiiddffi", 1, 1, 50, 1000, -5, 100, 7, 0) + b"Time      PtfmRoll  (s)       (deg)     "
    data = head + np.rint(1000 * TIME - 5).astype("<i4").tobytes() + (100 * np.arange(50) + 7).astype("<i2").tobytes()
    (whole,), (cut,) = (read_records(write(each, "a.outb")) for each in (data, data[:-21]))
    assert (whole.channels[0].unit, whole.channels[0].values.tolist(), whole.warnings) == ("deg", [*range(50)], ())
    assert whole.channels[0].time == pytest.approx(TIME)
    assert (len(cut.channels[0].time), "cut short" in cut.warnings[0]) == (39, True)


def test_a_growing_file_gives_what_a_fresh_read_would(write):
    lines = ["Time [s],Roll [deg]\n", *(f"{n / 100:.2f},{n % 17}.5\n" for n in range(3000))]
    lines[2500] = "logger restarted\n"
    growing = GrowingFile(path := write(""), ImportOptions())
    for count in (30, 1200, 1201, 1201, 2000, 2600, 3000, 1500):
        path.write_bytes("".join(lines[:count]).encode() + b"99.")
        ours, (fresh,) = growing.read(), read_records(write("".join(lines[:count]), "whole.csv"))
        np.testing.assert_array_equal(ours.channels[0].values, fresh.channels[0].values)
        assert (ours.assumptions, ours.warnings, ours.sha256) == (fresh.assumptions, fresh.warnings, fresh.sha256)


def test_only_what_was_appended_is_read(write):
    text = "Time [s],Roll [deg]\n" + "".join(f"{n / 100:.2f},1.5\n" for n in range(2000))
    growing = GrowingFile(path := write(text), ImportOptions())
    growing.read()
    path.write_bytes((text.replace("10.00,1.5", "10.00,9.5") + "20.00,2.5\n").encode())
    record = growing.read()
    assert record.channels[0].values[[1000, 2000]].tolist() == [1.5, 2.5]
    assert record.sha256 == hashlib.sha256(f"{text}20.00,2.5\n".encode()).hexdigest()


def test_a_quaternion_is_not_mixed_with_the_position_beside_it(tmp_path):
    half = np.radians(5 * np.cos(TIME)) / 2
    lines = [f"{t},{np.sin(h)},0,0,{np.cos(h)},0.001,0.002,0.001" for t, h in zip(TIME, half, strict=True)]
    (path := tmp_path / "a.csv").write_text("\n".join(["Time,X,Y,Z,W,X,Y,Z", *lines, ""]))
    (record,) = read_records(path)
    assert record.channel("Roll").values == pytest.approx(5 * np.cos(TIME))


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(b"# \xff\n" + f"Время [s],Крен [deg]\n{rows('{t},{x}')}".encode())
    assert read_records(path)[0].channels[0].name == "Крен"
