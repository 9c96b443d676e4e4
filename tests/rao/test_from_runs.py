"""A simulated linear oscillator, whose RAO is known in closed form."""

import numpy as np
import openpyxl
import pytest

from analysis.core.record import Channel, Record
from analysis.rao.from_runs import raos_from_runs
from analysis.rao.runs import RaoSettings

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
