import math

import pytest

from analysis.core import BasinlabError, Estimate, Particulars, motions, units


@pytest.mark.parametrize(
    ("estimate", "text"),
    [
        (Estimate.around(2.55123, 0.0042), "2.551 ± 0.004"),
        (Estimate.around(2.55123, 0.0012), "2.5512 ± 0.0012"),
        (Estimate.around(587021, 15375), "587000 ± 15000"),
        (Estimate.around(1.6, 1e-12), "1.6000 ± 0.0001"),
        (Estimate.around(-0.0001, 0.05), "0.00 ± 0.05"),
        (Estimate(3.1, 2.6, 4.0), "3.1 (2.6 to 4.0)"),
    ],
)
def test_digits_follow_the_interval(estimate, text):
    assert str(estimate) == text


def test_a_negative_factor_keeps_the_bounds_in_order():
    assert Estimate(2, 1, 4).scaled(-1) == Estimate(-2, -4, -1)


def test_json_has_no_nan():
    assert Estimate(1.0, math.nan, math.inf).to_dict() == {"value": 1.0, "low": None, "high": None}


def test_units_convert_only_within_a_kind():
    assert units.factor("rads", "°") == pytest.approx(180 / math.pi)
    assert units.factor("mm", "m") == 0.001
    assert units.factor("mm", "deg") is None
    assert units.factor("kn", "N") is None
    assert units.factor("mN", "N") is None


@pytest.mark.parametrize(
    ("name", "motion"),
    [
        ("phi", "roll"),
        ("RollAngle", "roll"),
        ("phi1d", "derived"),
        ("Roll rate", "derived"),
        ("Rotation Y", "pitch"),
        ("Scroll", None),
    ],
)
def test_motion_from_a_name(name, motion):
    assert motions.motion_named(name) == motion


def test_froude_scaling_keeps_the_nondimensional_damping():
    model = Particulars(volume=1, beam=0.8, scale=50)
    ship = Particulars(volume=50**3, beam=40, density=1025)
    assert model.b44_to_ship == pytest.approx(ship.b44_reference / model.b44_reference)


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf])
def test_particulars_must_be_positive(value):
    with pytest.raises(BasinlabError, match="gm must be a positive"):
        Particulars(gm=value)
