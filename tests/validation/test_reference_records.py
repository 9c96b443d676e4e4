"""Real files, against published values and an independent fit."""

import pytest

DECAYS = [
    ("kvlcc2_model_test_21337.csv", "phi", 5, 2.55, 0.0049),
    ("kvlcc2_model_test_21340.csv", "phi", 5, 2.55, 0.0133),
    ("fnpf_kvlcc2_rolldecay_15-5kn_ikeda_dev.csv", "phi", 5, 2.58, 0.0128),
    ("hc_NREL_LC_46.txt", "Pitch", 1.5, 31.4, 0.0216),
    ("hc_wecsim_oswec_decay.txt", "pitch", 5, 19.4, 0.0188),
    ("hc_sphere_decay_ref_data.txt", "NREL (CFD)", 0.4, 4.38, 0.094),
]


@pytest.mark.parametrize(("name", "channel", "amplitude", "period", "ratio"), DECAYS)
def test_decays(basinlab, reference, name, channel, amplitude, period, ratio):
    chosen = ["--channel", channel] if "sphere" in name else []  # its six channels all decay
    status, document, _ = basinlab("decay", reference / "decay" / name, "--at", amplitude, "--json", *chosen)
    (run,) = document["runs"]
    assert (status, run["channel"]) == (0, channel)
    assert run["period"]["value"] == pytest.approx(period, rel=0.015)
    assert run["damping_at"][0]["ratio"]["value"] == pytest.approx(ratio, rel=0.04)


@pytest.mark.parametrize(("number", "b44"), [(21337, 3.26), (21340, 8.87)])
def test_published_b44_and_the_report(basinlab, reference, tmp_path, number, b44):
    path, report = reference / "decay" / f"kvlcc2_model_test_{number}.csv", tmp_path / "report.xlsx"
    status, document, _ = basinlab("decay", path, "--volume", 0.99434, "--gm", 0.08426, "--json", "--report", report)
    assert document["runs"][0]["damping_at"][0]["b44"]["value"] == pytest.approx(b44, rel=0.04)
    assert status == 0
    assert report.stat().st_size > 10_000


@pytest.mark.parametrize(
    ("name", "channel", "samples", "mean"),
    [("qats_model_test_data.dat", "Roll", 19, 0.274217), ("openfoam_force.dat", "total_y", 109, -841.570)],
)
def test_records(basinlab, reference, name, channel, samples, mean):
    channels = basinlab("inspect", reference / "records" / name, "--json")[1]["channels"]
    (found,) = (each for each in channels if each["name"] == channel)
    assert (found["samples"], found["mean"]) == (samples, pytest.approx(mean, rel=2e-6))


@pytest.mark.parametrize(
    ("name", "cause"), [("ntnu_3102_4.csv", "dead"), ("ntnu_3102_1.csv", "waves"), ("wafo_sea.dat", "waves")]
)
def test_runs_in_waves_give_no_damping(basinlab, reference, name, cause):
    status, document, _ = basinlab("decay", reference / "records" / name, "--json")
    assert (status, document["runs"]) == (1, [])
    assert cause in document["failed"][0]["reason"]
