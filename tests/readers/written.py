"""One simulated record in many formats, written by each format's own library or by its description."""

import io
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import scipy
from nptdms import ChannelObject, TdmsWriter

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


def xlsx():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [["Simulated"], ["Time [s]", "Roll [deg]"], *np.c_[TIME, ROLL].tolist()]:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def converted(suffix):
    """`xlsx()` as saved by LibreOffice (.xls, .ods, .xlsx) and SheetJS (.xlsb)."""
    return (Path(__file__).parent / "fixtures" / f"simulated{suffix}").read_bytes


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
    "xlsx": xlsx,
    **{f"converted {suffix}": converted(suffix) for suffix in (".xlsx", ".xls", ".xlsb", ".ods")},
}
