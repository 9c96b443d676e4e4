"""Real files, against published values and an independent fit."""

import openpyxl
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


ROUGH = [
    ("decay/rough/orre_flap_dropouts.csv", "Roll", 6.1, 0.12, {}),
    ("decay/rough/orre_flap_heavy.csv", "Roll", 4.9, 0.12, {}),
    ("decay/rough/orre_flap_starts_held.csv", "Roll", 5.3, 0.12, {}),
    ("decay/rough/orre_swing_friction.csv", "Roll", 1.3, 0.01, {5: (0.011, 0.2), 2: (0.021, 0.2)}),
    ("decay/rough/orre_swing_rough_release.csv", "Roll", 1.3, 0.01, {5: (0.011, 0.2), 2: (0.021, 0.2)}),
    ("faults/records/heave_with_faint_roll.csv", "z", 3.7, 0.05, {}),
    ("faults/records/platform_Yaw.csv", "PtfmRDzi", 80, 0.005, {5: (0.05, 0.01)}),
    ("faults/records/platform_Roll.csv", "PtfmRDxi", 26, 0.005, {3: (0.06, 0.01)}),
    ("faults/records/rough_release.csv", "Roll", 1.3, 0.005, {5: (0.0095, 0.02)}),
    ("faults/records/friction_decay.csv", "Roll", 6.2, 0.01, {4: (0.15, 0.15)}),
    ("faults/records/starts_in_hold.csv", "Roll", 5, 0.08, {5: (0.35, 0.08)}),
    ("faults/records/sticky_bearing.csv", "Roll", 1.3, 0.01, {5: (0.0111, 0.03)}),
]


@pytest.mark.parametrize(("name", "channel", "period", "tolerance", "ratios"), ROUGH, ids=[each[0] for each in ROUGH])
def test_rough_decays(basinlab, reference, name, channel, period, tolerance, ratios):
    (run,) = basinlab("decay", reference / name, "--json", *(f"--at={each}" for each in ratios))[1]["runs"]
    assert (run["channel"], run["period"]["value"]) == (channel, pytest.approx(period, rel=tolerance))
    for (ratio, share), found in zip(ratios.values(), run["damping_at"], strict=False):
        assert found["ratio"]["value"] == pytest.approx(ratio, rel=share)
    assert run["equation"]["friction"] or not any(word in name for word in ("swing", "friction", "sticky"))
    assert run["window"][0] == pytest.approx(3, abs=0.3) or "starts_" not in name


def test_an_echo_is_flagged_and_inside_the_interval(basinlab, reference):
    (run,) = basinlab("decay", reference / "faults/records/echo_in_decay.csv", "--json")[1]["runs"]
    assert run["disturbed"]
    assert run["damping_at"][0]["ratio"]["low"] < 0.065 < run["damping_at"][0]["ratio"]["high"]


@pytest.mark.parametrize(("name", "cause"), [("knock_no_release", "never released"), ("dropouts_crash", "missing")])
def test_faulty_runs_are_refused(basinlab, reference, name, cause):
    status, document, _ = basinlab("decay", reference / f"faults/records/{name}.csv", "--json")
    assert (status, document["runs"], cause in document["failed"][0]["reason"]) == (1, [], True)


def test_a_stray_run_stays_out_of_the_pool(basinlab, reference):
    pooled = basinlab("decay", reference / "faults/records/pool_with_stray", "--pool", "--json")[1]["pooled"]
    assert (len(pooled["runs"]), pooled["left_out"]) == (4, ["stray.csv"])
    assert pooled["period"]["value"] == pytest.approx(3.0, rel=0.005)
    assert pooled["damping_at"][0]["ratio"]["value"] == pytest.approx(0.10, rel=0.01)


def test_the_rough_folder_gives_five_results_and_one_refusal(basinlab, reference, tmp_path):
    _, document, _ = basinlab("decay", reference / "decay/rough", "--json", "--report", tmp_path / "rough.xlsx")
    assert (len(document["runs"]), [each["source"] for each in document["failed"]]) == (5, ["orre_flap_no_decay.csv"])
    summary = [row[0] for row in openpyxl.load_workbook(tmp_path / "rough.xlsx")["Summary"].iter_rows(values_only=True)]
    assert all(run["source"] in summary for run in document["runs"])
    assert any("orre_flap_no_decay.csv" in str(cell) for cell in summary)


def test_a_simulation_of_kvlcc2_against_the_test_at_its_speed(basinlab, reference):
    files = sorted((reference / "decay").glob("*kvlcc2*"))
    (found,) = basinlab("decay", *files, "--json")[1]["differences"]
    assert found["experiment"] == ["kvlcc2_model_test_21340.csv"]
    assert found["damping_at"][0]["ratio"]["low"] < 0.0128 - 0.0133 < found["damping_at"][0]["ratio"]["high"]
