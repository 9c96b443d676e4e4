"""A simulated linear oscillator, whose RAO is known in closed form."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from analysis.core.record import Channel, Record
from analysis.rao.measured.from_runs import raos_from_runs
from analysis.rao.measured.runs import RaoSettings, RunSettings

TIME = np.arange(0, 80, 0.02)


def transfer(omega):
    return 25 / (25 - omega**2 + 2j * 0.15 * 5 * omega)


def record(name, time, wave, heave):
    return Record(name, (Channel("Wave", "m", time, wave), Channel("Heave", "mm", time, 1000 * heave)))


def regular(omega, rng, met=None):
    ramp = np.clip((TIME - 10) / 10, 0, 1) * np.clip((75 - TIME) / 5, 0, 1)
    wave = 0.03 * ramp * np.exp(1j * ((met or omega) * TIME + rng.uniform(0, 6)))
    noise = 0.001 * rng.standard_normal((2, len(TIME)))
    return wave.real + noise[0], (transfer(omega) * wave).real + noise[1]


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


def test_regular_runs_cover_the_true_rao():
    rng, omegas = np.random.default_rng(0), np.linspace(2.5, 8, 60)
    runs = [record(f"{n}", TIME, *regular(omega, rng)) for n, omega in enumerate(omegas)]
    points = raos_from_runs(runs, [], RaoSettings(), None).points
    truths = transfer(omegas)
    assert [point.omega for point in points] == pytest.approx(omegas, rel=1e-3)
    assert [point.amplitude.value for point in points] == pytest.approx(np.abs(truths), rel=0.01)
    assert np.mean([holds(p.amplitude, abs(h)) for p, h in zip(points, truths, strict=True)]) >= 0.88
    assert np.mean([holds(p.phase, np.angle(h, deg=True)) for p, h in zip(points, truths, strict=True)]) >= 0.88


def test_the_frequency_of_encounter_is_taken_back_to_the_wave():
    run = record("a", TIME, *regular(4.0, np.random.default_rng(1), met=4 + 16 / 9.81 * 1.2))
    (point,) = raos_from_runs([run], [], RaoSettings(speed=1.2, heading=180), None).points
    assert point.omega == pytest.approx(4.0, rel=1e-3)


def test_irregular_runs_cover_the_true_rao_and_mask_what_is_not_coherent():
    rng, time = np.random.default_rng(2), np.arange(0, 600, 0.05)
    omega = 2 * np.pi * np.fft.rfftfreq(len(time), 0.05)
    runs = []
    for name in "abc":
        spectrum = np.exp(-(((omega - 4.5) / 1.5) ** 2)) * (rng.normal(size=(len(omega), 2)) @ [1, 1j]) * 4
        wave, heave = np.fft.irfft([spectrum, spectrum * transfer(omega)])
        runs.append(record(name, time, wave, heave + 0.3 * heave.std() * rng.standard_normal(len(time))))
    points = raos_from_runs(runs, [], RaoSettings(), None).points
    assert len(points) > 20
    assert max(point.omega for point in points) < 8
    assert np.mean([holds(point.amplitude, abs(transfer(point.omega))) for point in points]) >= 0.88


def test_the_command_reports_its_points(basinlab, write_table, tmp_path):
    wave, heave = regular(4.0, np.random.default_rng(3))
    path = write_table({"Time [s]": TIME, "Probe [m]": wave, "Heave [m]": heave})
    status, out, _ = basinlab("rao", path, "--wave", "probe", "--json", "--report", tmp_path / "r.xlsx")
    assert status == 0
    assert out["points"][0]["phase"] == pytest.approx(np.angle(transfer(4.0), deg=True), abs=1)
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet.values for cell in row]
    assert any(
        cell == pytest.approx(out["points"][0]["amplitude"]["value"]) for cell in cells if isinstance(cell, float)
    )


def waved(name="a", wave=0.03, omega=4.0, **responses):
    """Each response is its unit and its values."""
    channels = [Channel(key.replace("_", " "), unit, TIME, values) for key, (unit, values) in responses.items()]
    return Record(name, (Channel("Wave", "m", TIME, wave * np.cos(omega * TIME)), *channels))


SWING = np.cos(4 * TIME)


def test_calibrations_of_two_heights_are_not_guessed_between():
    run = waved(Heave=("m", 0.032 * SWING))
    low, high, other = waved("low", 0.02), waved("high", 0.04, 4.004), waved("other", 0.02, 5.0)
    found = raos_from_runs([run], [low, high], RaoSettings(), None)
    assert not found.points
    assert "low (0.02 m) and high (0.04 m)" in str(found.problems[0])
    found = raos_from_runs([run], [other, high], RaoSettings(), None)
    assert found.points[0].amplitude.value == pytest.approx(0.8)
    assert "a takes its wave from high." in found.assumptions


def test_motions_of_different_points_or_bodies_stay_apart():
    names = ("Heave", "Heave_bow", "Hull_Sway", "Buoy_Sway", "Model_Surge")
    run = waved(**{name: ("m", 0.01 * n * SWING) for n, name in enumerate(names, 1)})
    points = raos_from_runs([run], [], RaoSettings(), None).points
    assert [point.response for point in points] == ["heave", "Heave bow", "Hull Sway", "Buoy Sway", "surge"]
    assert {point.repeats for point in points} == {1}


def test_the_wavemaker_is_not_the_wave():
    sizes = {"Wavemaker": 0.06, "WG1": 0.03, "Heave": 0.024}
    run = Record("a", tuple(Channel(name, "m", TIME, size * SWING) for name, size in sizes.items()))
    found = raos_from_runs([run], [], RaoSettings(), None)
    assert found.points[0].amplitude.value == pytest.approx(0.8)
    assert "The wave is the channel WG1." in found.assumptions


def test_a_wrapped_angle_and_a_clipped_channel():
    run = waved(Yaw=("deg", 2 * SWING % 360), Heave=("m", np.clip(0.03 * SWING, -0.02, 0.02)))
    found = raos_from_runs([run], [], RaoSettings(), None)
    assert found.points[0].amplitude.value == pytest.approx(np.radians(2) / 0.03)
    assert ["Heave is at its sensor's limit" in warning for warning in found.warnings] == [True]


def test_the_window_ends_before_a_reflection():
    run = waved(wave=np.where(TIME < 25, 0.03, 0.04), Heave=("m", 0.024 * SWING))
    found = raos_from_runs([run], [], RaoSettings(), None)
    assert (found.points[0].amplitude.value, found.warnings) == (pytest.approx(0.8), [])
    assert found.windows["a"][1] < 25
    assert any("is then 133%" in text for text in found.assumptions)


def towed_series(heading, is_towed, speed=1.5):
    """At constant steepness, with a true RAO of 1. Gives the runs, their calibrations and the frequencies."""
    rng, omegas = np.random.default_rng(heading), np.arange(2.6, 5.5, 0.4)
    met = np.abs(omegas - omegas**2 / 9.80665 * speed * np.cos(np.radians(heading)))

    def signal(name, omega, own):
        values = 0.6 / omega**2 * np.clip(TIME / 5 - 1, 0, 1) * np.cos(own * TIME + rng.uniform(0, 6))
        return (Channel(name, "m", TIME, values + 2e-4 * rng.standard_normal(len(TIME))),)

    runs = [Record(f"run {n}", signal("Heave", *pair)) for n, pair in enumerate(zip(omegas, met, strict=True))]
    waves = [
        Record(f"wave {n}", signal("Wave", w, m if is_towed else w))
        for n, (w, m) in enumerate(zip(omegas, met, strict=True))
    ]
    return runs, waves, omegas


@pytest.mark.parametrize("is_towed", [False, True])
@pytest.mark.parametrize("heading", [180, 135, 90, 45, 0])
def test_a_towed_series_is_recovered_with_either_probe(heading, is_towed):
    runs, waves, omegas = towed_series(heading, is_towed)
    nominal = tuple(
        RunSettings(each.name, period=2 * np.pi / w)
        for own in (runs, waves)
        for each, w in zip(own, omegas, strict=True)
    )
    found = raos_from_runs(
        runs, waves, RaoSettings(speed=1.5, heading=heading, runs=nominal if heading < 90 else ()), None
    )
    assert [point.calibration for point in found.points] == [each.name for each in waves], found.problems
    assert [point.omega for point in found.points] == pytest.approx(omegas, rel=0.01)
    assert [point.amplitude.value for point in found.points] == pytest.approx(np.ones(len(omegas)), rel=0.01)


def test_where_both_kinds_of_probe_fit_the_user_must_say():
    run, met = Record("run", (Channel("Heave", "m", TIME, 0.02 * SWING),)), 4.0
    own = (np.sqrt(1 + 4 * met * 1.5 / 9.80665) - 1) / (2 * 1.5 / 9.80665)
    waves, settings = [waved("towed", 0.02, met), waved("fixed", 0.05, own)], RaoSettings(speed=1.5, heading=180)
    found = raos_from_runs([run], waves, settings, None)
    assert not found.points
    assert "--probe" in str(found.problems[0])
    assert raos_from_runs([run], waves, replace(settings, probe="towed"), None).points[
        0
    ].amplitude.value == pytest.approx(1)


def test_with_the_waves_astern_the_nominal_period_picks_the_branch():
    run, settings = waved(omega=1.5, Heave=("m", 0.03 * np.cos(1.5 * TIME))), RaoSettings(speed=1.5, heading=0)
    assert "--period" in str(raos_from_runs([run], [], settings, None).problems[0])
    for omega in sorted(np.roots([1.5 / 9.80665, -1, 1.5])):
        (point,) = raos_from_runs([run], [], replace(settings, period=6.3 / omega), None).points
        assert point.omega == pytest.approx(omega, rel=1e-3)


@pytest.mark.parametrize("heading", [90, 270])
def test_in_beam_seas_speed_leaves_the_frequency_as_it_is(heading):
    run = waved(omega=4.0, Heave=("m", 0.03 * np.cos(4 * TIME)))
    (point,) = raos_from_runs([run], [], RaoSettings(speed=1.5, heading=heading), None).points
    assert point.omega == pytest.approx(4, rel=1e-3)


def test_phases_are_referred_to_the_model():
    run = waved(
        Heave=("m", 0.03 * np.cos(4 * TIME - 16 / 9.80665 * 2))
    )  # it rides the wave that passed a probe 2 m ahead
    (point,) = raos_from_runs([run], [], RaoSettings(heading=180, probe_x=2), None).points
    assert point.phase.value == pytest.approx(0, abs=0.01)


def test_junk_at_the_start_is_no_sea(basinlab):
    path = Path(__file__).parents[1] / "readers" / "faults" / "regular_with_junk_start.csv"
    (point,) = basinlab("rao", path, "--wave", "Wave", "--json")[1]["points"]
    assert (point["omega"], point["amplitude"]["value"]) == pytest.approx((3.927, 0.8), rel=0.002)


def test_short_waves_astern_do_not_pass_for_long_ones():
    """The sea's tail folds on to the encounter frequencies of its peak, and the model does not respond to it."""
    random, period, speed = np.random.default_rng(3), 1.6, 0.65
    omega, time = np.sort(random.uniform(2, 20, 20_000)), np.arange(30_000) / 20
    ratio, met = omega * period / (2 * np.pi), omega - omega**2 * speed / 9.81
    sizes = 0.001 * np.sqrt(ratio**-5 * np.exp(-1.25 * ratio**-4)) * np.exp(2j * np.pi * random.random(len(omega)))
    lines = np.zeros((2, 2**17), complex)
    for own, factor in zip(lines, (1, transfer(omega)), strict=True):
        np.add.at(own, np.round(met / 20 / (2 * np.pi) * 2**17).astype(int), sizes * factor)
    wave, heave = (2**17 * np.fft.ifft(lines)).real[:, : len(time)]
    found = raos_from_runs(
        [record("run", time, wave, heave)], [], RaoSettings(speed=speed, heading=0, period=period), None
    )
    assert len(found.points) > 10
    assert np.mean([holds(point.amplitude, abs(transfer(point.omega))) for point in found.points]) >= 0.95
    assert sum("short waves" in text for text in found.warnings) == 1
