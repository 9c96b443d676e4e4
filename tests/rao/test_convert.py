import math

import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

from analysis.core import BasinlabError
from analysis.core.conventions import ABSCISSAE, NORMALISATIONS, RESPONSES
from analysis.core.curve import Curve
from analysis.rao.catamaran import interaction, piston_frequency
from analysis.rao.convert import Dimensions, Missing, froude_scaled, in_unit, on_abscissa
from analysis.rao.long_waves import long_wave_warning
from analysis.rao.waves import wave_number

G = 9.80665
OMEGA = np.array([0.3, 0.35, 0.5, 0.8, 1.3])
SHIPS = st.builds(
    Dimensions, st.floats(1, 400), st.floats(0.2, 60), st.none() | st.floats(0.5, 500), st.floats(990, 1030)
)


def curve(response="pitch", unit="rad/m", amplitude=None, **others):
    values = {"source": "A", "abscissa": "omega", "x": OMEGA, "heading": 180.0, "froude": 0.2} | others
    return Curve(
        response=response, unit=unit, amplitude=np.linspace(1, 2, 5) if amplitude is None else amplitude, **values
    )


@given(ship=SHIPS, kinds=st.lists(st.sampled_from(list(ABSCISSAE)), min_size=1, max_size=3), heading=st.floats(90, 270))
def test_abscissae_round_trip(ship, kinds, heading):
    moved = curve(heading=heading)
    for kind in [*(kind for kind in kinds if kind != "kh" or ship.depth), "omega"]:
        moved = on_abscissa(moved, kind, ship)
    np.testing.assert_allclose(moved.x, OMEGA, rtol=1e-9)


@given(ship=SHIPS, response=st.sampled_from(list(RESPONSES)), data=st.data())
def test_normalisations_round_trip(ship, response, data):
    units = st.sampled_from([unit for unit, form in NORMALISATIONS.items() if form.kind == RESPONSES[response]])
    first = moved = curve(response, data.draw(units), uncertainty=np.full(5, 0.1))
    for unit in (data.draw(units), data.draw(units), first.unit):
        moved = in_unit(moved, unit, ship)
    np.testing.assert_allclose([moved.amplitude, moved.uncertainty], [first.amplitude, first.uncertainty], rtol=1e-9)


@given(
    ratio=st.floats(0.01, 100),
    case=st.sampled_from([("pitch", "deg/m", "per kz"), ("VSF", "kN/m", "per ρgzBL"), ("VBM", "N m/m", "per ρgzBL²")]),
)
def test_froude_scaling_keeps_what_is_nondimensional(ratio, case):
    response, unit, usual = case
    before = curve(response, unit, froude=None, speed=5.0)
    pairs = (
        (before, Dimensions(100, 20, 40)),
        (froude_scaled(before, ratio, 1.025), Dimensions(100 * ratio, 20 * ratio, 40 * ratio, 1025)),
    )
    a, b = (on_abscissa(in_unit(each, usual, ship), "encounter omega*sqrt(L/g)", ship) for each, ship in pairs)
    np.testing.assert_allclose([a.x, a.amplitude], [b.x, b.amplitude], rtol=1e-9)


def test_against_closed_forms():
    ship, k = Dimensions(100, 20), OMEGA**2 / G
    np.testing.assert_allclose(on_abscissa(curve(), "lambda/L", ship).x, 2 * np.pi / k / 100)
    np.testing.assert_allclose(on_abscissa(curve(), "encounter omega", ship).x, OMEGA + k * 0.2 * math.sqrt(100 * G))
    np.testing.assert_allclose(in_unit(curve(amplitude=k), "per kz", ship).amplitude, 1)
    np.testing.assert_allclose(
        in_unit(curve("VBM", "kN m/m", np.ones(5)), "per ρgzBL²", ship).amplitude, 1 / (G * 20 * 100**2)
    )
    exact = [scipy.optimize.brentq(lambda k, w=w: G * k * math.tanh(7 * k) - w * w, 1e-6, 9) for w in OMEGA]
    np.testing.assert_allclose(wave_number(OMEGA, 7), exact, rtol=1e-9)


def test_only_what_a_conversion_needs_is_asked_for():
    nondimensional = curve(unit="per kz", abscissa="lambda/L")
    assert on_abscissa(nondimensional, "encounter omega*sqrt(L/g)", Dimensions()).x[0] > 0
    for convert, name in (
        (lambda: on_abscissa(nondimensional, "period", Dimensions()), "--length"),
        (lambda: on_abscissa(nondimensional, "omega*sqrt(L/g)", Dimensions(depth=1)), "--length"),
        (lambda: in_unit(curve("VSF", "N/m"), "per ρgzBL", Dimensions(100)), "--beam"),
        (lambda: on_abscissa(curve(), "kh", Dimensions()), "--depth"),
        (lambda: on_abscissa(curve(froude=None), "encounter omega", Dimensions(100)), "speed"),
    ):
        with pytest.raises(Missing, match=name):
            convert()


def test_encounter_frequency_is_not_inverted_in_following_seas():
    with pytest.raises(BasinlabError, match="three waves"):
        on_abscissa(curve(abscissa="encounter omega", heading=30.0), "omega", Dimensions(100))


def test_heading_and_phase_conventions():
    ours = curve(heading=30.0, zero_is_head=True, phase=np.full(5, 20.0), phase_lags=True).standardised()
    assert (ours.heading, ours.phase[0]) == (150, -20)


@pytest.mark.parametrize(
    ("response", "unit", "values", "slip"),
    [
        ("pitch", "deg/m", OMEGA**2 / G, "radians labelled as degrees"),
        ("pitch", "rad/m", np.degrees(OMEGA**2 / G), "degrees labelled as radians"),
        ("heave", "m/m", np.array([2, 1.98, 1.7, 1, 0.2]), "double amplitude"),
        ("heave", "m/m", np.array([0.5, 0.49, 0.4, 0.2, 0.1]), "wave height"),
        ("heave", "m/m", np.array([1, 1.02, 2, 1, 0.2]), None),
        ("heave", "m/m", np.array([0.5, 0.35, 0.2, 0.1, 0.05]), None),
    ],
)
def test_the_long_wave_limit(response, unit, values, slip):
    warning = long_wave_warning(curve(response, unit, values), Dimensions())
    assert warning is None if slip is None else slip in warning


def test_catamaran_figures_of_the_thesis():
    assert interaction(0.53, 4.17, 0.4) == pytest.approx(0.12, abs=0.005)
    assert interaction(0.8, 4.17, 0.4) == 0
    assert [piston_frequency(gap, 1) ** 2 / G for gap in (1, 4)] == pytest.approx([0.72, 0.39], abs=0.005)


def test_abscissae_with_a_power():
    ship, k = Dimensions(length=175), OMEGA**2 / G
    assert on_abscissa(curve(), "omega^2*L/g", ship).x == pytest.approx(175 * k)
    assert on_abscissa(curve(), "sqrt(L/lambda)", ship).x == pytest.approx(np.sqrt(175 * k / 2 / math.pi))
