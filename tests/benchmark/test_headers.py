"""Headers and titles as engineers write them."""

import numpy as np
import pytest

OMEGA = np.array([0.3, 0.4, 0.5, 0.6])
HEAVE = np.array([0.98, 0.93, 0.85, 0.7])


@pytest.fixture
def curves(write, basinlab):
    def curves(head, *columns):
        rows = "\n".join(",".join(f"{value:.8g}" for value in row) for row in zip(*columns, strict=True))
        return basinlab("inspect", write(f"{head}\n{rows}\n"), "--json")[1]["curves"]

    return curves


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Head seas U = 5 m/s", {"heading": 180, "speed": 5}),
        ("Trim 2 deg; head seas", {"heading": 180}),
        ("Heading 0 deg (head seas)", {"heading": 180}),
        ("Beam seas Fn 0,2", {"heading": 90, "froude": 0.2}),
    ],
)
def test_titles(curves, title, expected):
    (curve,) = curves(f"{title}\nomega [rad/s],Heave [m/m]", OMEGA, HEAVE)
    assert {key: curve[key] for key in expected} == expected


@pytest.mark.parametrize("header", ["θ/kζa", "X5/(kA)"])
def test_symbols(curves, header):
    (curve,) = curves(f"omega [rad/s],{header}", OMEGA, HEAVE)
    assert curve["response"] == "pitch"
    assert curve["amplitude"] == pytest.approx(HEAVE * OMEGA**2 / 9.81, rel=1e-3)


def test_derived_columns_are_no_codes(curves):
    found = curves("Heave\nomega [rad/s],EFD,EFD std,CFD,CFD/EFD", OMEGA, HEAVE, HEAVE / 30, HEAVE, HEAVE)
    assert [curve["source"] for curve in found] == ["EFD", "CFD"]


def test_a_label_over_numbers_says_what_they_are(curves):
    found = curves("Heave\n,Froude number\nomega [rad/s],0.1,0.2", OMEGA, HEAVE, HEAVE)
    assert [(curve["froude"], curve["heading"]) for curve in found] == [(0.1, None), (0.2, None)]
