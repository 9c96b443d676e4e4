"""What a sheet's words do to its headings, phases and speeds."""

import pytest

from analysis.project.loading import load_raos
from analysis.readers.raos.sheets import signs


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
        ("0 deg corresponds to head seas", True),
        ("heading 0 = waves from ahead", True),
        ("Bow seas (30 deg)", True),
        ("0 head 90 beam 180 following", True),
        ("Figure 12: Head seas", False),
        ("Case 0 (head seas)", False),
        ("Head seas (3 m wave height)", False),
        ("Head seas (0.5 m)", False),
        ("Head seas (1:50 scale)", False),
        ("Head seas 0 deg trim", False),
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
    assert bool(signs.zero_is_head([text])) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Phase lag [deg]", True),
        ("phase_lag", True),
        ("Positive phase is a lead, negative a lag", False),
        ("Phase: lead is negative", True),
        ("Phases are lags, not leads", True),
        ("Positive phase: the wave leads the response", True),
        ("Phase lag: negative means the motion comes first", True),
        ("z negative down; phase lead in degrees", False),
        ("Project lead", None),
        ("Phases corrected for the lag of the probe", None),
        ("A negative phase lags the wave", False),
        ("Corrected for the time lag of the filter", None),
        ("Phase [deg]", None),
    ],
)
def test_whether_phases_lag(text, expected):
    assert signs.phases_lag([text]) is expected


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


@pytest.mark.parametrize(
    ("legend", "heading"),
    [
        ("0 deg = head seas, 90 deg = beam seas", 150),
        ("0° following 90° beam 180° head", 30),
        ("Table 3: bow seas", 30),
    ],
)
def test_a_legend_is_not_the_tables_heading(read, legend, heading):
    (curve,), _ = read(f'Heading 30 deg\n"{legend}"\nomega,Heave')
    assert (curve.heading, curve.beam) == (heading, None)


def test_conventions_may_stand_below_the_table(write):
    path = write(
        "Heading 30 deg\nomega,Heave,Phase\n0.4,1,10\n0.5,0.9,20\n\nNote: 0 deg = head seas. Phases are lags.\n"
    )
    curve = load_raos(path)[0].file.curves[0].standardised()
    assert (curve.heading, curve.phase[0]) == (150, -10)


@pytest.mark.parametrize(
    ("head", "point", "phases"),
    [
        ("omega,Exp heave,Exp phase,AQWA heave,AQWA phase lag", "1,10,1,20", [10, -20]),
        ("omega,Heave [m/m],Heave lag [deg]", "1,10", [-10]),
        ("omega,Phase,Heave,Phase,Pitch", "10,1,20,1", [10, 20]),
        ("omega,Heave,Pitch,Phase,Phase", "1,1,10,20", [10, 20]),
        ("Phases in radians\nomega,Heave,Phase", "1,1", [57.29578]),
        ("omega,Im,Re", "1,0", [90]),
    ],
)
def test_each_amplitude_finds_its_phase(read, head, point, phases):
    assert [curve.phase[0] for curve in read(head, point)[0]] == pytest.approx(phases)


def test_headings_in_radians_without_a_unit(read):
    assert read("omega,wave_direction,Heave", "3.14159265,1")[0][0].heading == pytest.approx(180)
