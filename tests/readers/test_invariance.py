"""Titles, names, the order of columns, idle columns and the start time change neither a channel nor its clock."""

import numpy as np
import pandas as pd
import pytest

from analysis.project.loading import load
from analysis.readers import ImportOptions, read_records

FILES = {
    "tanker/model_test_21337.csv": "time",
    "flume/1PPH/1012.csv": "Time [s]",
    "flap/freedecay/PHIneg15_VGM10_3.txt": "Time(s)",
    "sphere/Numerical results/05D_RANS3.txt": "t [s]",
}
SAMPLES = 120  # few enough to pass for a log or an RAO table
RAMP = np.arange(SAMPLES)
TITLES = ["Run 12, speed 1.2 m/s, heading 180 deg", "Test,Run,Speed,Heading", "Data file 4", "omega,heave,pitch"]
IDLE_COLUMNS = [
    {"Run": 7, "Speed": 0, "Heading": 180, "Period [s]": 1.2, "Wave height [m]": 0.05},
    {"T": 20 + RAMP / 1000, "Time step": 0.01},
    {"CPU [s]": 3.7 * RAMP},
    {"File": "a.csv", "Date": "2024-03-01", "Start": "10:15:00"},
]


@pytest.fixture(params=FILES)
def table(request, reference):
    """The first rows of a real record, and the heading of its time."""
    path = reference / "campaigns" / request.param
    frame = pd.read_csv(path, sep="," if path.suffix == ".csv" else "\t+", nrows=SAMPLES, engine="python")
    return frame.rename(columns=lambda name: name.strip('"')), FILES[request.param]


def read(write, frame, title="", name="run.csv"):
    (item,) = load(write(title + frame.to_csv(index=False), name), ImportOptions())
    return item.raw


def assert_same(changed, original, shift=0.0):
    for channel in original.channels:
        twin = changed.channel(channel.name)
        assert twin.unit == channel.unit
        np.testing.assert_array_equal(twin.values, channel.values)
        np.testing.assert_allclose(twin.time - shift, channel.time, atol=1e-6)
    assert not any("time" in warning for warning in changed.warnings)


def test_titles_and_names(write, table):
    frame, _ = table
    for title in TITLES:
        assert_same(read(write, frame, f"{title}\n", "test_log.csv"), read(write, frame))


def test_the_order_of_columns(write, table):
    frame, _ = table
    assert_same(read(write, frame.iloc[:, ::-1]), read(write, frame))


def test_idle_columns_in_any_place(write, table):
    frame, _ = table
    for columns in IDLE_COLUMNS:
        for place in (0, 3, frame.shape[1]):
            parts = [frame.iloc[:, :place], pd.DataFrame(columns, index=RAMP), frame.iloc[:, place:]]
            assert_same(read(write, pd.concat(parts, axis=1)), read(write, frame))


def test_the_start_time(write, table):
    frame, time = table
    for shift in (-50.0, 45_000.0):
        assert_same(read(write, frame.assign(**{time: frame[time] + shift})), read(write, frame), shift)


def test_the_campaigns_are_read_with_one_warning(reference):
    paths = [*reference.glob("campaigns/[fs]*/*/*"), *reference.glob("campaigns/tanker/model_test_2*.csv")]
    assert len(paths) == 104
    warnings = [(path.name, warning) for path in paths for warning in read_records(path)[0].warnings]
    assert warnings == [("3102_4.csv", "Dead (constant) channels: Sway, Heave and Roll.")]


def test_an_index_that_was_thinned_is_no_channel(write):
    rows = "".join(f"{4 * n},{n / 50},{n % 7}\n" for n in range(50))
    assert [channel.name for channel in read_records(write(",Time [s],Wave\n" + rows))[0].channels] == ["Wave"]
