"""What a sheet's words do to its headings, phases and speeds."""

import pytest

from analysis.project.loading import load_raos
from analysis.readers.rao import signs


@pytest.fixture
def read(write):
    def read(head, point="0.9"):
        (raos,) = load_raos(write(head + "".join(f"\n{omega},{point}" for omega in (0.4, 0.5, 0.6)) + "\n"))
        return [curve.standardised() for curve in raos.file.curves], " ".join(raos.file.warnings)

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Head seas (0 deg)", True),
        ("0 = head seas", True),
        ("head seas = 0", True),
        ("Head sea, β = 0°", True),
        ("180 = following seas", True),
        ("Bow quartering seas 45°", True),
        ("head seas 0 deg following seas 180 deg", True),
        ("180 deg head seas 0 deg following seas", False),
        ("Head seas (180°)", False),
        ("Bow quartering seas 210°", False),
        ("Fn = 0 head seas", False),
        ("Speed 0 (head seas)", False),
        ("head seas at 0 kn", False),
        ("head seas rudder 0 deg", False),
        ("Wave heading 0 deg", False),
    ],
)
def test_which_way_zero_is(text, expected):
    assert signs.zero_is_head([text]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Phase lag [deg]", True),
        ("phase_lag", True),
        ("Positive phase is a lead, negative a lag", False),
        ("lead negative", True),
        ("A negative phase lags the wave", False),
        ("Corrected for the time lag of the filter", None),
        ("Phase [deg]", None),
    ],
)
def test_whether_phases_lag(text, expected):
    assert signs.phases_lag(text) is expected


@pytest.mark.parametrize("title", ["Head seas (0 deg)", "0 deg = head seas\nHead seas", "Fn = 0, head seas"])
def test_head_seas_are_head_seas_in_either_convention(read, title):
    assert [curve.heading for curve in read(f"{title}\nomega,Heave")[0]] == [180]


def test_seas_named_with_their_angles_are_no_sources(read):
    curves, _ = read("Heave\nomega,Head (0°),Beam (90°),Following (180°)", "1,2,3")
    assert [(c.source, c.heading, c.amplitude[0]) for c in curves] == [("run", 180, 1), ("run", 90, 2), ("run", 0, 3)]


def test_each_phase_keeps_its_own_sign(read):
    curves, _ = read("omega,Heave,Phase lag,Pitch,Phase lead", "1,30,1,30")
    assert [curve.phase[0] for curve in curves] == [-30, 30]


@pytest.mark.parametrize(
    ("head", "point", "speed"),
    [
        ("Speed 18 km/h\nomega,Heave", "1", 5),
        ("omega,Speed [km/h],Heave", "18,1", 5),
        ("Zero speed; wind 20 kn\nomega,Heave", "1", 0),
        ("Current 1 m/s\nomega,Heave", "1", None),
    ],
)
def test_only_the_ships_speed_is_its_speed(read, head, point, speed):
    assert read(head, point)[0][0].speed == pytest.approx(speed)


def test_a_wave_height_that_looks_like_a_heading_is_doubted(read):
    assert "If it means a wave height" in read("Head seas\nomega,Heave H50")[1]


def test_a_ratio_of_frequencies_is_no_frequency(write):
    (unread,) = load_raos(write("omega/omega_n,Heave\n0.4,1\n0.5,0.9\n0.6,0.8\n"))
    assert "there is no RAO curve" in unread.failure.reason


def test_an_rao_in_a_run_log_is_not_divided_again(read):
    curves, _ = read("omega,Wave amplitude [m],Heave [m],Pitch RAO [deg/m]", "0.1,0.09,2.5")
    assert [curve.amplitude[0] for curve in curves] == pytest.approx([0.9, 2.5])
