"""Forms of solver output that the reference files do not show."""

import pytest

from analysis.core.errors import InputError
from analysis.readers import ImportOptions
from analysis.readers.registry import open_source, solver_raos

HYDROSTAR = "#RAOTYPE : MOTION\n#COMPONENT : {}\n#UNIT : deg/m\n#HEADING 180.0\n#---{}------\n{}#ENDFILE\n"
AQWA = " A Q W A\n{} R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY\n{}"
NEXT_TABLE = " VEL R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY\n"


@pytest.fixture
def read(write):
    return lambda text, name="a.txt": solver_raos(open_source(write(text, name)), ImportOptions(ulen=1))


def aqwa_rows(heading, surge):
    return (
        f"   12.57  0.500  {heading}  {surge}  90.0{'  1.0  0.0' * 5}\n    6.28  1.000  0.25  90.0{'  1.0  0.0' * 5}\n"
    )


def test_each_block_of_damping_is_a_curve(read):
    blocks = "#LINPARVALUE 1\n0.5 2.0 10.0\n0.6 3.0 10.0\n\n#LINPARVALUE 2\n0.5 1.0 10.0\n0.6 1.5 10.0\n"
    curves = read(HYDROSTAR.format(5, "w(r/s)", blocks)).curves
    assert [(c.variables[0][1], c.amplitude[0]) for c in curves] == [
        ("LINPARVALUE 1", pytest.approx(2)),
        ("LINPARVALUE 2", pytest.approx(1)),
    ]


def test_a_point_given_twice_with_two_values_is_told(read):
    assert "twice" in read(HYDROSTAR.format(5, "w(r/s)", "0.5 2.0 10.0\n0.5 1.0 10.0\n")).warnings[0]


def test_hydrostar_as_hams_writes_it(read):
    file = read(HYDROSTAR.format(55, "w(r/s)", "0.0 0.0 0.0\n-1.0 NaN NaN\n0.5 2.0 10.0\n0.6 3.0 10.0\n"))
    assert (file.curves[0].response, file.curves[0].x.tolist(), file.warnings) == ("pitch", [0.5, 0.6], ())


def test_loads_along_the_hull_are_no_rao(read):
    with pytest.raises(InputError, match="along the hull"):
        read(HYDROSTAR.format(5, "m", "0.5 2.0 10.0\n"))


def test_an_overflow_costs_one_value_and_not_its_rows_heading(read):
    file = read(AQWA.format("", aqwa_rows(0, 0.5) + aqwa_rows(90, "********") + NEXT_TABLE))
    points = {(c.response, c.heading): c.x.tolist() for c in file.curves}
    assert (points["surge", 0], points["surge", 90], points["heave", 90]) == ([0.5, 1], [1], [0.5, 1])
    assert file.warnings == ("Values that are NaN or overflow are left out: line 5.",)


def test_each_aqwa_table_has_the_speed_stated_above_it(read):
    text = "".join(AQWA.format(f" FORWARD SPEED . . = {speed}\n", aqwa_rows(0, 0.5) + NEXT_TABLE) for speed in (0, 5))
    assert {curve.speed for curve in read(text).curves} == {0, 5}


def test_a_listing_that_ends_inside_its_table_is_doubted(read):
    assert "may be cut short" in read(AQWA.format("", aqwa_rows(0, 0.5))).warnings[0]


@pytest.mark.parametrize("name", ["a.2", "a.3sc", "A.2FK"])
def test_wamits_forces_are_no_motions(read, name):
    with pytest.raises(InputError, match="exciting forces"):
        read(("  5.000000E+00  0.000000E+00     3" + "  1.000000E-01" * 4 + "\n") * 2, name)
