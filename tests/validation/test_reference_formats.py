"""Public files from other programs, against the values that their own tools give."""

import math

import numpy as np
import pytest


@pytest.mark.parametrize(
    ("file", "channel", "mean", "rate", "samples"),
    [
        ("qats_model_test_data.dat", "Roll", 0.274217, None, 19),
        ("qats_data.tdms", "Slot 14 AI36-AI44", 0.0919671, 100, 21560),
        ("qats_flexout.h5", "Axial force", 82818.05, 2, 200),
        ("nptdms_raw1.tdms", "Second Chan", 0.909788, 50_000, None),
        ("lvm_short.lvm", "Response (Trigger)", 1.2138708, 25_600, None),
        ("wecsim_SS4_excM.mat", "excM_stored", -0.00703638, 20, None),
        ("openfoam_force.dat", "total_y", -841.570, None, 109),
        ("openfast_id2.outb", "Wind1VelX", 6.795725, 200, 201),
        ("openfast_id4.outb", "Wind1VelX", 5, 10, 11),
        ("catman_2byte.bin", "poti5k", 0.621470, 300, 100),
        ("catman_4byte.bin", "poti5k", 0.624232, 300, 100),
    ],
)
def test_records(reference, basinlab, file, channel, mean, rate, samples):
    status, out, _ = basinlab("inspect", reference / "records" / file, "--json")
    found = next(each for each in out["channels"] if each["name"].endswith(channel))
    assert status == 0
    assert found["mean"] == pytest.approx(mean, rel=2e-6)
    assert rate is None or found["sample_rate"] == pytest.approx(rate, rel=0.005)
    assert samples in (None, found["samples"])


@pytest.mark.parametrize(
    ("file", "response", "heading", "omega", "amplitude"),
    [
        ("veres_s175_input.re1", "heave", 180, 0.6283, 0.16854),
        ("wamit_semisub.4", "heave", 180, 2 * math.pi / 10, 0.186434),
        ("wamit_semisub.4", "roll", 90, 2 * math.pi / 10, 0.0110159),
        ("hydrostar_oc4_pitch.rao", "pitch", 0, 0.628, math.radians(0.518389)),
        ("aqwa_box1_ANALYSIS.LIS", "heave", 180, 1.0, 1.0429),
        ("aqwa_box1_ANALYSIS.LIS", "roll", 90, 0.7, math.radians(2.9230)),
        ("orcaflex_ship_from_aqwa.yml", "heave", 90, 2 * math.pi / 8.79, 1.2276),
        ("orcaflex_ship_from_aqwa.yml", "roll", 90, 2 * math.pi / 8.79, math.radians(0.3704)),
        ("pdstrip_excerpt.txt", "heave", 0, 0.1, 1.0),
        ("pdstrip_excerpt.txt", "pitch", 0, 0.1, 0.1**2 / 9.81),
        ("wamit_sphere.out", "heave", 0, 2.0, 1.05981),
        ("wamit_sphere.out", "pitch", 0, 2.0, 0.00426308),
        ("capytaine_barge.nc", "heave", 180, 0.8, 0.81761),
        ("capytaine_barge.nc", "pitch", 180, 0.8, 0.057816),
        ("capytaine_barge.nc", "roll", 90, 0.8, 0.073021),
    ],
)
def test_solvers(reference, basinlab, file, response, heading, omega, amplitude):
    _, out, _ = basinlab("inspect", reference / "rao" / file, "--json")
    curve = next(c for c in out["curves"] if (c["response"], c["heading"]) == (response, heading) and not c["speed"])
    nearest = np.argmin(np.abs(np.array(curve["omega"]) - omega))
    assert curve["omega"][nearest] == pytest.approx(omega, rel=1e-3)
    assert curve["amplitude"][nearest] == pytest.approx(amplitude, rel=5e-4)
    assert out["assumptions"]
    assert "cut short" not in str(out["warnings"])
    if (file, response) == ("capytaine_barge.nc", "pitch"):
        assert curve["phase"][nearest] == pytest.approx(-89.8, abs=0.1)


def test_a_floating_section_in_regular_waves(reference, basinlab):
    folder = reference / "records"
    wave = ("--wave", "WP_4", "--wave-record", folder / "ntnu_1102_1.csv", "--json")
    status, out, _ = basinlab("rao", folder / "ntnu_3102_1.csv", folder / "ntnu_3102_4.csv", *wave)
    points = {point["response"]: point for point in out["points"]}
    assert points["heave"]["amplitude"]["value"] == pytest.approx(0.296, rel=0.03)
    assert points["roll"]["amplitude"]["value"] == pytest.approx(1.63, rel=0.03)
    assert points["roll"]["omega"] == pytest.approx(7.0, abs=0.01)
    assert points["roll"]["phase"] is None
    assert status == 1
    assert all("ntnu_3102_4" in each["reason"] and "dead" in each["reason"] for each in out["failed"])


def test_another_speed_is_compared_only_by_consent(reference, basinlab):
    files = (reference / "rao/s175_fn0275_observations.csv", reference / "rao/veres_s175_input.re1", "--length", 175)
    _, refused, _ = basinlab("benchmark", *files, "--json")
    assert not [row for row in refused["rows"] if row["fime"]]
    assert "--nearest-speed" in " ".join(refused["warnings"])
    _, out, _ = basinlab("benchmark", *files, "--nearest-speed", "--json")
    heave = next(row for row in out["rows"] if (row["response"], row["heading"]) == ("heave", 180))
    assert 0.6 < heave["fime"] < 1.5
    assert any("0.248" in text and "0.275" in text for text in out["warnings"])


@pytest.mark.parametrize("folder", ["records", "rao"])
def test_damaged_copies_give_a_result_or_our_own_error(reference, basinlab, write, folder):
    rng = np.random.default_rng(0)
    for path in sorted((reference / folder).iterdir()):
        if path.suffix != ".csv" and len(data := path.read_bytes()) < 600_000:
            flipped = np.frombuffer(data, np.uint8).copy()
            flipped[rng.integers(0, len(data), 5)] = rng.integers(0, 256, 5)
            for damaged in (data[: len(data) * 2 // 3], flipped.tobytes()):
                status, _, err = basinlab("inspect", write(damaged, path.name), "--json")
                assert status == 0 or path.name in err
