from dataclasses import replace

import numpy as np
import openpyxl
import pytest
import scipy
import statsmodels.api as sm

from analysis.benchmark.compare import benchmark
from analysis.benchmark.measures import model_error
from analysis.benchmark.settings import BenchmarkSettings
from analysis.benchmark.study import study_benchmark
from analysis.core import Particulars
from analysis.core.curve import Curve
from analysis.rao.convert import froude_scaled
from analysis.report.benchmark.figures import rao_figure
from resources import FOLDER

W = np.linspace(0.4, 1.2, 9)
TRUE = np.exp(-((W - 0.4) ** 2) * 3)
X = TRUE + np.random.default_rng(0).normal(0, 0.02, 9)
EXAMPLES = FOLDER / "examples" / "benchmark"


def curve(source, amplitude, **others):
    values = {"response": "heave", "abscissa": "omega", "x": W, "unit": "m/m", "heading": 180.0, "froude": 0.2} | others
    return Curve(source=source, amplitude=amplitude, measured=source == "Test", origin=f"{source}.csv", **values)


def scored(*curves, particulars=None, **settings):
    return benchmark(curves, BenchmarkSettings(**settings), particulars or Particulars())


def test_model_errors_equal_statsmodels():
    h = TRUE * (0.8 + 0.2 * W)
    (row,) = scored(curve("Test", X), curve("A", h)).cases[0].rows
    for degree, terms in enumerate((model_error(X, h, W, 0, 0.95), row.linear, row.quadratic)):
        fit = sm.OLS(X, h[:, None] * np.vander(W, degree + 1, increasing=True)).fit()
        np.testing.assert_allclose([[term.low, term.high] for term in terms], fit.conf_int())
    (published,) = model_error(X, h, W, 0, 0.95)
    assert (row.fime.value, row.fime.half_width >= published.half_width) == (published.value, True)


def test_phase_error_and_agreement_within_uncertainty():
    test = curve("Test", TRUE, phase=np.full(9, 355.0), uncertainty=np.full(9, 0.05))
    (row,) = scored(test, curve("A", 1.1 * TRUE, phase=np.full(9, -5.0 - 10), phase_lags=True)).cases[0].rows
    assert row.measures["phase_error"] == pytest.approx(20)
    assert row.measures["within_uncertainty"] == np.mean(0.1 * TRUE <= 0.05)


def test_the_best_code_and_whether_it_stands_out():
    def best(*amplitudes):
        return (
            scored(curve("Test", X), *(curve(name, h) for name, h in zip("AB", amplitudes, strict=True))).cases[0].best
        )

    assert (best(TRUE, 1.3 * TRUE).source, best(TRUE, 1.3 * TRUE).distinguishable) == ("A", True)
    assert best(TRUE, TRUE + 0.005 * np.cos(40 * W)).distinguishable is False
    assert best(1.05 * TRUE, TRUE + 0.15 * (-1) ** np.arange(9) * TRUE).source is None


def test_the_bootstrap_seldom_parts_codes_that_are_equally_good():
    random = np.random.default_rng(1)
    noisy = ([curve(name, TRUE * random.normal(1, 0.1, 9)) for name in ("Test", "A", "B")] for _ in range(300))
    assert np.mean([scored(*curves).cases[0].best.distinguishable for curves in noisy]) < 0.1


def test_the_code_average_index():
    curves = [curve(s, f * TRUE, heading=h) for h, a in ((90.0, 2.0), (180.0, 0.5)) for s, f in (("Test", 1), ("A", a))]
    (average,) = scored(*curves).to_dict()["averages"]
    assert (average["fime"], average["td_experiment"]) == pytest.approx((1.25, 75))


def test_nothing_is_extrapolated():
    result = scored(curve("Test", X), curve("A", TRUE[2:], x=W[2:]), curve("B", TRUE))
    assert [row.points for row in result.cases[0].rows] == [7, 9, 7]
    assert "2 points outside the range of A" in result.warnings[0]
    assert "do not compare" in result.warnings[1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"x": W + 5}, "heave, 180°, Fn 0.2: no overlap in frequency"),
        ({"heading": 150.0}, "no heading matches: A has 150°"),
        ({"froude": 0.25}, "no speed matches: the nearest of A is Fn 0.25"),
        ({"froude": None, "speed": 5.0}, "needs the length"),
        ({"abscissa": "lambda/L"}, "needs the length"),
        ({"amplitude": 0 * W}, "zero throughout"),
    ],
)
def test_a_code_that_cannot_be_scored_stops_no_other(change, cause):
    result = scored(curve("Test", X), replace(curve("A", TRUE), **change), curve("B", TRUE))
    assert [row.source for row in result.cases[0].rows] == ["B"]
    assert cause in result.problems[0]


def test_another_speed_needs_consent_and_gets_a_warning():
    result = scored(
        curve("Test", X), curve("A", TRUE, froude=0.25), curve("A", 2 * TRUE, froude=0.0), nearest_speed=True
    )
    assert result.cases[0].rows[0].measures["fime"] == pytest.approx(1, abs=0.03)
    assert "The speeds differ" in result.warnings[0]


def test_full_scale_is_brought_to_the_model():
    model = curve("Test", TRUE, response="pitch", unit="deg/m", scale="model")
    ship = replace(froude_scaled(model, 40), source="A", measured=False, scale="full")
    assert "Give the scale" in scored(model, ship).problems[0]
    assert scored(model, ship, particulars=Particulars(scale=40)).cases[0].rows[0].measures["rmse"] < 1e-12


def test_the_normalisation_changes_the_scores_and_the_abscissa_does_not():
    curves = (
        curve("Test", X, response="pitch", unit="rad/m"),
        curve("A", np.degrees(TRUE), response="pitch", unit="deg/m"),
    )
    assert scored(*curves, abscissa="period").to_dict()["rows"] == scored(*curves).to_dict()["rows"]
    (row,) = scored(*curves, normalisation="non-dimensional").cases[0].rows
    assert row.measures["rmse"] == pytest.approx(np.sqrt(np.mean(((X - TRUE) * 9.80665 / W**2) ** 2)))


def test_correction_factors_the_piston_mode_and_interaction():
    speeds = (0.1, 0.15, 0.3)
    curves = [curve(s, f * TRUE, froude=fn) for fn in speeds for s, f in (("Test", 1 + fn), ("A", 1))]
    result = scored(
        *curves,
        particulars=Particulars(length=100, gap=8, draught=5, spacing=20, heave_period=6),
        abscissa="encounter omega",
    )
    study = study_benchmark(result)
    assert {(each.froude, round(each.factor.value, 9)) for each in study.corrections} == {
        ((0, 0.2), 1.125),
        ((0.2, 0.4), 1.3),
    }
    assert {each.variable: round(each.r.value, 9) for each in study.correlations} == {"froude": 1, "interaction": -1}
    assert rao_figure(result, result.cases[0]).series[-1].x[0] == pytest.approx(np.sqrt(9.80665 / (5 + np.pi)))


def test_the_thesis_tables(basinlab, tmp_path):
    status, document, _ = basinlab(
        "study", EXAMPLES / "catamaran_rmse.csv", "--json", "--report", tmp_path / "study.xlsx"
    )
    sources = ("Fonseca", "Fonseca+ET", "CatCenteno", "CatCenteno+VISCO", "Wasim")
    table_6_4 = {
        "heave": [(0.25, 0.20), (0.25, 0.19), (0.43, 0.29), (0.26, 0.15), (0.23, 0.15)],
        "pitch": [(0.25, 0.16), (0.21, 0.09), (0.28, 0.14), (0.21, 0.08), (0.24, 0.17)],
        "roll": [(0.37, 0.36), (0.29, 0.24), (0.18, 0.10), (0.17, 0.07), (0.15, 0.09)],
    }
    summary = {(each["response"], each["source"]): (each["mean"], each["std"]) for each in document["summary"]}
    for response, published in table_6_4.items():
        np.testing.assert_allclose([summary[response, source] for source in sources], published, atol=0.01)
    heave = {
        (each["variable"], each["source"]): each for each in document["correlations"] if each["response"] == "heave"
    }
    for variable, published in (
        ("heading", [0.34, 0.34, 0.21, 0.27, 0.09]),
        ("froude", [0.59, 0.53, 0.75, 0.61, 0.64]),
    ):
        np.testing.assert_allclose([heave[variable, source]["r"] for source in sources], published, atol=0.01)
    table = np.genfromtxt(
        EXAMPLES / "catamaran_rmse.csv", delimiter=",", skip_header=2, names=True, dtype=None, encoding="utf-8"
    )
    own = table[(table["response"] == "heave") & (table["source"] == "Wasim")]
    interval = scipy.stats.pearsonr(own["froude"], own["rmse"]).confidence_interval()
    assert (status, heave["froude", "Wasim"]["low"], heave["froude", "Wasim"]["high"]) == pytest.approx((0, *interval))
    assert "Oliveira" in str(list(openpyxl.load_workbook(tmp_path / "study.xlsx")["Summary"].values))


def test_the_report(basinlab, tmp_path):
    document = basinlab("benchmark", EXAMPLES / "simulated_benchmark.csv", "--json", "--report", tmp_path / "b.xlsx")[1]
    book = openpyxl.load_workbook(tmp_path / "b.xlsx")
    row = next(row for row in book["Benchmark"].values if row[:2] == ("FIME", "Code average index"))
    assert row[2] == pytest.approx(document["averages"][0]["fime"])
    assert len(book["Benchmark"]._charts) == 18


def test_wigley(basinlab, reference):
    files = (reference / "rao" / f"wigley3_fn0_{name}.csv" for name in ("table10", "computed"))
    status, document, _ = basinlab("benchmark", *files, "--json")
    published = [(0.9542, 0.9731, 0.9725, 0.1020, 0.0432), (1.1198, 0.7157, 0.7031, 0.1571, 0.1107)]
    ours = [
        (r["fime"], r["r_squared"], r["r_squared_conventional"], r["td_experiment"] / 100, r["rmse"])
        for r in document["rows"]
    ]
    np.testing.assert_allclose(ours, published, atol=5e-5)
    assert (status, [row["points"] for row in document["rows"]]) == (0, [13, 13])


def test_the_sphere_without_an_experiment(basinlab, reference):
    rows = basinlab("benchmark", reference / "rao" / "hydrochrono_sphere_RAO_dat.xlsx", "--json")[1]["rows"]
    assert [row["td_mean"] for row in rows[:5]] == pytest.approx([0.60, 0.89, 1.78, 0.92, 2.48], abs=0.005)


@pytest.mark.parametrize(
    ("name", "curves", "points"), [("s175_fn0275_observations.csv", 13, 87), ("wigley3_forward_motions.csv", 6, 128)]
)
def test_measured_tables_load(basinlab, reference, name, curves, points):
    found = basinlab("inspect", reference / "rao" / name, "--length", 175, "--json")[1]["curves"]
    assert (len(found), sum(len(each["omega"]) for each in found)) == (curves, points)


def test_a_formula_gives_its_saved_value(basinlab, reference):
    (found,) = basinlab("inspect", reference / "rao" / "hydrochrono_oswec_RAO_dat.xlsx", "--json")[1]["curves"]
    assert found["amplitude"][int(np.argmin(np.abs(np.array(found["omega"]) - np.pi / 6)))] == pytest.approx(
        0.30396, abs=5e-6
    )
