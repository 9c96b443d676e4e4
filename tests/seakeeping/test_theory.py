from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import scipy
import trimesh

from analysis.core.particulars import GRAVITY
from analysis.project.loading import load_raos
from analysis.rao.common_ground import curve_dict
from analysis.rao.convert import Dimensions
from analysis.seakeeping import hydrodynamics as water
from analysis.seakeeping.ikeda import Ship, viscous_parts
from analysis.seakeeping.marching.march import DivergedError
from analysis.seakeeping.prediction import predict
from analysis.seakeeping.settings import Loaded, Theory
from analysis.seakeeping.strips.sections import Strip, added_mass, incidence
from analysis.seakeeping.strips.strip import Cases
from resources import FOLDER
from resources.simulated_decay import Hull, free_decay
from tests.validation import seakeeping_study as study
from tests.validation.seakeeping_study import WIGLEY, raos, td, wigley_iii

CIRCLE = np.exp(1j * np.linspace(-np.pi / 2, 0, 400)).round(14)
SECTIONS = {
    "half_circle": (Strip.of(CIRCLE), np.pi / 2, 0.01),
    "rectangle_B/T=2": (Strip.of(np.array([-1j, 1 - 1j, 1])), 2, 0.01),
    "twin_half_circles_centres_3R": (Strip.of(CIRCLE, 1.5), np.pi, 0.02),
}


@pytest.mark.parametrize("name", SECTIONS)
def test_sections_against_published_values(reference, name):
    table, (strip, area, tolerance) = (
        pd.read_csv(reference / "seakeeping" / "sections.csv", comment="#").query("section == @name"),
        SECTIONS[name],
    )
    mass = added_mass(strip, strip.solved(table.kR.to_numpy())) / area
    ours = np.column_stack([mass[:, 1, 1].real, -mass[:, 1, 1].imag, mass[:, 0, 0].real, -mass[:, 0, 0].imag])
    assert ours == pytest.approx(table.iloc[:, 2:].to_numpy(), rel=tolerance, abs=0.1 * tolerance)


@pytest.mark.parametrize("name", SECTIONS)
def test_energy_and_haskind_through_the_irregular_frequencies(name):
    """Damping is the energy of the radiated waves, whose height Haskind's relation gives by the beam-sea force."""
    strip, k = SECTIONS[name][0], np.array([0.2, 0.9, 1.71, 1.82, 2.6])
    potentials, wave = strip.solved(k), incidence(strip, k, np.ones(len(k)))
    force = wave.pressure + k[:, None] * np.sum(potentials * wave.flux, axis=1)
    damping = -np.diagonal(added_mass(strip, potentials), axis1=1, axis2=2).imag
    assert damping == pytest.approx(np.abs(force) ** 2, rel=0.03, abs=0.003)


def test_long_waves_carry_the_hull():
    found = raos(wigley_iii(), replace(WIGLEY, point=(1.0, 0.1)), [400], heading=150)
    cosine, sine = np.cos(np.radians(150)), np.sin(np.radians(150))
    limits = {
        "surge": -1j * cosine,
        "sway": -1j * sine,
        "heave": 1,
        "roll": -1j * sine,
        "pitch": 1j * cosine,
        "relative motion": 0,
    }
    assert {name: found[name][0] for name in limits} == pytest.approx(limits, abs=0.02)


@pytest.mark.parametrize("spacing", [None, 0.9])
def test_loads_vanish_at_both_ends(spacing):
    cases = Cases.of_all([3.5, 4.5, 6], [140], [1.2])
    found = predict(
        "",
        water.hydrodynamics(wigley_iii(spacing), Theory(method="strip"), cases),
        replace(WIGLEY, kzz=0.8, stations=(0, 0.4, 1)),
    )
    for load in ("VSF", "HSF", "VBM", "HBM", "TM"):
        aft, middle, forward = (curve.amplitude for curve in found.curves if curve.response == load)
        assert max(aft.max(), forward.max()) < 1e-6 * middle.max()


def test_against_pdstrip_and_capytaine(reference):
    table = pd.read_csv(reference / "seakeeping" / "pdstrip_wigley3_fn0.csv", comment="#").query("heading_deg == 180")
    found = raos(wigley_iii(), replace(WIGLEY, cross_flow=False, stations=(0.5,)), table.lambda_L)
    scores = (
        td(found["heave"], table.heave),
        td(found["pitch"], table.pitch),
        td(found["VBM"] / (1000 * GRAVITY * 2.7), table.vbm),
    )
    assert np.less(scores, (0.5, 2, 5)).all()
    table = pd.read_csv(reference / "seakeeping" / "capytaine_twin_wigley3_SL0.3_fn0.csv", comment="#").query(
        "heading_deg == 90"
    )
    assert (
        td(raos(wigley_iii(0.9), replace(WIGLEY, cross_flow=False), table.lambda_L, heading=90)["heave"], table.heave)
        < 6
    )


def test_against_veres(reference):
    hull, scores = study.ship(reference, "s175.mgf", draught=9.5), {}
    for curve in load_raos(reference / "rao" / "veres_s175_input.re1")[0].file.curves:
        own = curve_dict(curve.standardised(), Dimensions())[0]
        if (
            own["response"] in ("heave", "pitch")
            and own["heading"] in (180, 150, 60)
            and round(own["speed"], 1) in (0, 10.3)
        ):
            k = np.array(own["omega"]) ** 2 / GRAVITY
            kept = (2 * np.pi / k / 175 >= 0.3) & (2 * np.pi / k / 175 <= 4)
            found = raos(
                hull,
                replace(study.S175, cross_flow=False),
                2 * np.pi / k[kept] / 175,
                own["speed"] / np.sqrt(GRAVITY * 175),
                own["heading"],
            )
            scores[curve.case] = td(
                found[own["response"]] * (k[kept] if own["response"] == "pitch" else 1),
                np.array(own["amplitude"])[kept],
            )
    assert len(scores) == 12
    assert max(scores.values()) < 2, scores


def test_against_measurements(reference):
    assert np.less(study.s175(reference), (15, 9)).all()
    assert np.less(study.kvlcc2(reference), (11, 9)).all()
    assert np.less([study.wigley_at(reference, froude) for froude in (0.2, 0.3, 0.4)], (10, 20)).all()
    assert np.less(study.delft(reference), (0.19, 0.11)).all()


def test_a_doubled_grid_hardly_moves_the_fastest_runs(reference):
    usual, doubled = (study.delft(reference, froudes=[0.75], fineness=fineness) for fineness in (1, 2))
    assert 0 < np.abs(doubled - usual).max() < 0.01


def test_the_methods_of_the_thesis_score_as_there(reference):
    scores = pd.read_csv(FOLDER / "examples" / "benchmark" / "catamaran_rmse.csv", comment="#").query(
        "22 <= case <= 25"
    )
    theirs = scores.groupby(["source", "response"]).rmse.mean()
    for source, way in zip(
        ("Fonseca", "Fonseca+ET", "CatCenteno", "CatCenteno+VISCO"), study.THESIS.values(), strict=True
    ):
        assert study.delft(reference, method="strip", **way) == pytest.approx(
            [theirs[source, "heave"], theirs[source, "pitch"]], abs=0.12
        )


def coefficients(froude, met, method, heading=180):
    """At frequencies of encounter made non-dimensional by √(L/g)."""
    unit = np.sqrt(GRAVITY / 3)
    omega = (np.sqrt(1 + 4 * froude * np.asarray(met)) - 1) / (2 * froude)
    return predict(
        "",
        water.hydrodynamics(
            wigley_iii(), Theory(method=method), Cases.of_all(omega * unit, [heading], [froude * unit * 3])
        ),
        WIGLEY,
    )


def test_at_low_speed_the_march_tends_to_strip_theory():
    strip, marched = (coefficients(0.1, [3, 4, 5], method) for method in ("strip", "2.5d"))
    for name in ("added_mass", "damping"):
        assert getattr(marched, name)[:, [2, 4], [2, 4]] == pytest.approx(
            getattr(strip, name)[:, [2, 4], [2, 4]], rel=0.15
        )


def test_the_march_follows_journees_coefficients_and_loads(reference):
    table = pd.read_csv(reference / "seakeeping" / "wigley3_forced_oscillation.csv").query(
        "Fn == 0.3 and driven == 3 and w_nd > 2"
    )
    found = coefficients(0.3, table.w_nd, "2.5d")
    assert td(found.added_mass[:, 2, 2] / 78, table.A_self) < 25
    assert td(found.damping[:, 2, 2] / 78 / np.sqrt(GRAVITY / 3), table.B_self) < 25
    table = pd.read_csv(reference / "seakeeping" / "wigley3_wave_loads.csv").query("Fn == 0.3")
    k = 2 * np.pi / table.lambda_L.to_numpy()
    found = coefficients(0.3, np.sqrt(k) + 0.3 * k, "2.5d")
    assert td(found.excitation[:, 2] / 6119, table.force3) < 20
    assert td(found.excitation[:, 4] / 2874 / (k / 3), table.moment5) < 20


def test_the_march_follows_van_t_veers_coefficients_and_loads(reference):
    heave, pitch, loads = (
        pd.read_csv(reference / "seakeeping" / f"delft372_{name}.csv").query("Fn == 0.3")
        for name in ("forced_heave", "forced_pitch", "wave_loads")
    )
    hull = study.ship(reference, "delft372_demihull.csv", draught=0.15, spacing=0.7, length=3)
    met = np.append(heave.omega_e_sqrt_L_g, pitch.omega_e_sqrt_L_g)
    omega = np.append((np.sqrt(1 + 1.2 * met) - 1) / 0.6, np.sqrt(2 * np.pi / loads.lambda_L)) * np.sqrt(GRAVITY / 3)
    cases, loaded = Cases.of_all(omega, [180], [0.3 * np.sqrt(3 * GRAVITY)]), Loaded(kg=0.34, kyy=0.782, lcg=1.41)
    level, by_strips = Theory(sinkage=0, running_trim=0), Theory(method="strip", interaction="none")
    found, strip = (predict("", water.hydrodynamics(hull, each, cases), loaded) for each in (level, by_strips))
    pitched, forces = slice(len(heave), len(met)), found.excitation[len(met) :].T * loads.wave_amp_mm.to_numpy() / 1000
    assert np.abs(found.added_mass[: len(heave), 2, 2] - heave.A33_kg).sum() < 0.25 * heave.A33_kg.abs().sum()
    assert td(found.added_mass[pitched, 4, 4], pitch.A55_kg_m2) < 25
    assert td(forces[2], loads.F3_N) < 20
    assert td(forces[4], loads.F5_N_m) < 30
    # Both theories damp pitch far more than the tank did.
    assert td(found.damping[pitched, 4, 4], pitch.B55_kg_m2_s) < td(strip.damping[pitched, 4, 4], pitch.B55_kg_m2_s)


def test_auto_says_which_method_and_a_failed_march_falls_back(basinlab, monkeypatch):
    arguments = (
        "predict",
        "wigley",
        "--froude",
        0.1,
        "--froude",
        0.3,
        "--heading",
        150,
        "--heading",
        60,
        "--omega",
        4,
        "--json",
    )
    chosen = {(round(each["froude"], 1), each["heading"]): each["method"] for each in basinlab(*arguments)[1]["curves"]}
    assert chosen == {(0.1, 60): "strip", (0.1, 150): "strip", (0.3, 60): "strip", (0.3, 150): "2.5d"}

    def diverge(*_):
        raise DivergedError("the march did not converge")

    monkeypatch.setattr(water, "marched", diverge)
    out = basinlab(*arguments)[1]
    assert ({each["method"] for each in out["curves"]}, "did not converge" in out["warnings"][0]) == ({"strip"}, True)


def test_ikedas_worked_cases():
    paper = Ship(
        length=300,
        beam=50,
        draught=12.5,
        block=0.65,
        midship=0.98,
        og=-2.5,
        keel_length=60,
        keel_breadth=1.25,
        density=1025,
    )
    s175 = Ship(
        length=175,
        beam=25.4,
        draught=9.5,
        block=0.569,
        midship=0.966,
        og=-0.05,
        keel_length=43.75,
        keel_breadth=0.35,
        density=1025,
    )
    for ship, omega, speed, hatted in (
        (paper, 0.6 * np.sqrt(2 * 9.81 / 50), 0, [1.487981e-5, 9.950302e-4, 0, 5.652703e-3]),
        (s175, 0.35, 10.289, [3.010328e-5, 5.884175e-5, 3.416210e-3, 1.897253e-3]),
    ):
        parts = viscous_parts(ship, omega, np.radians([10]), speed)
        assert [each[0] / ship.reference for each in parts.values()] == pytest.approx(hatted, rel=1e-3)


def test_resonant_roll_from_a_decay_agrees_with_a_time_simulation(basinlab, write_table):
    """The simulation is driven by the moment that a known linear damping shows the waves to have."""
    common = (
        "predict",
        "wigley",
        "--kg",
        0.125,
        "--kxx",
        0.12,
        "--heading",
        90,
        "--no-cross-flow",
        "--wave-amplitude",
        0.004,
        "--json",
    )
    period = basinlab(*common, "--omega", 4)[1]["natural_periods"][0]["roll"]
    hull, at_resonance = Hull(period=period, delta=0.08, beta=0.5), ("--omega", 2 * np.pi / period)
    time, angle = free_decay(hull, 15)
    decay = write_table({"Time": time, "Roll [deg]": angle + np.random.default_rng(0).normal(0, 0.02, len(time))})
    linear, measured = (
        next(c for c in basinlab(*common, *at_resonance, *way)[1]["curves"] if c["response"] == "roll")
        for way in (("--roll-damping", 0.05), ("--decay", decay))
    )
    moment = 2 * 0.05 * hull.omega**2 * 0.004 * linear["amplitude"][0]

    def motion(t, state):
        roll, rate = state
        damping = (2 * hull.delta + hull.beta * abs(rate)) * rate
        return rate, moment * np.cos(hull.omega * t) - damping - hull.omega**2 * roll

    settled = scipy.integrate.solve_ivp(motion, (0, 80), [0, 0], t_eval=np.linspace(75, 80, 500), rtol=1e-7).y[0].max()
    assert 0.004 * measured["amplitude"][0] == pytest.approx(settled, rel=0.05)
    assert 0 < measured["uncertainty"][0] < 0.02 * measured["amplitude"][0]

    time, angle = free_decay(Hull(period=1.4 * period, delta=0.2, beta=0.5), 15)
    other = write_table({"Time": time, "Roll [deg]": angle}, "another.csv")
    out = basinlab(*common, *at_resonance, "--decay", other, "--decay", decay)[1]
    assert next(c for c in out["curves"] if c["response"] == "roll")["amplitude"] == measured["amplitude"]
    assert any("nearest in period" in text for text in out["warnings"])


def test_at_speed_the_hull_still_rides_long_waves():
    found = raos(wigley_iii(), WIGLEY, [40, 12], 0.6)
    assert np.abs([found["heave"], found["pitch"]]) == pytest.approx(1, abs=0.05)


def test_a_march_that_fails_in_long_waves_gives_way(basinlab, tmp_path):
    trimesh.creation.icosphere(3).apply_scale([50, 6, 6]).export(path := tmp_path / "spheroid.ply")
    out = basinlab("predict", path, "--draught", 6, "--froude", 0.35, "--heading", 180, "--omega", 0.4, "--json")[1]
    assert {each["method"] for each in out["curves"]} == {"strip"}
    assert any("times their slope" in text for text in out["warnings"])


def test_a_transom_that_just_clears_the_water_changes_little(reference):
    wet, dry = (
        study.ship(reference, "delft372_demihull.csv", draught=each, spacing=0.7, length=3) for each in (0.15, 0.14)
    )
    assert (wet.wetted.has_transom, dry.wetted.has_transom) == (True, False)
    ours, theirs = (np.abs(raos(each, Loaded(), [1.5, 2], 0.3, method="2.5d")["pitch"]) for each in (wet, dry))
    assert ours == pytest.approx(theirs, rel=0.05)


def test_a_catamaran_whose_march_fails_keeps_its_interaction(monkeypatch):
    monkeypatch.setattr(water, "by_marching", lambda *_: "the march did not converge")
    auto, strip = (raos(wigley_iii(0.9), WIGLEY, [1.2], 0.3, method=method)["heave"] for method in ("auto", "strip"))
    assert auto == pytest.approx(strip)
