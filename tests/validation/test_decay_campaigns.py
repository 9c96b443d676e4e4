"""The decays of real campaigns, and made-up files that each show one fault, against independent values."""

import csv

import numpy as np
import pytest

from analysis.decay import DecaySettings, analyse_decay, analyse_record, pool
from analysis.project.evaluation.running import analyse_project, with_files
from analysis.project.model import Project
from analysis.readers import ImportOptions, read_records


def values(runs, index=0):
    return [run["damping_at"][index]["ratio"]["value"] for run in runs]


def holds(estimate, value):
    return estimate["low"] <= value <= estimate["high"]


def test_the_sphere_has_the_damping_of_its_peaks_and_rans1_does_not_differ(basinlab, reference):
    files = sorted(reference.glob("campaigns/sphere/*/*"))
    document = basinlab("decay", *files, "--at", 0.05, "--at", 0.08, "--pool", "--jobs", 1, "--json")[1]
    with (reference / "tables/expected_sphere.csv").open() as table:
        expected = {name: [float(each) for each in ratios] for name, *ratios in list(csv.reader(table))[1:]}
    assert sorted(run["source"] for run in document["runs"]) == sorted(expected)
    for run in document["runs"]:
        assert [each["ratio"]["value"] for each in run["damping_at"]] == pytest.approx(
            expected[run["source"]], abs=0.008
        )
        assert (run["disturbed"], run["warnings"]) == (False, [])
    differences = {each["simulation"]: each for each in document["differences"]}
    assert len(differences) == 7
    assert differences["05D_RANS1.txt"]["experiment"] == document["pooled"]["runs"] == [path.name for path in files[:4]]
    assert all(holds(each["ratio"], 0) for each in differences["05D_RANS1.txt"]["damping_at"])
    assert holds(differences["05D_RANS1.txt"]["period"], 0)
    assert differences["05D_LPF0.txt"]["damping_at"][0]["ratio"]["high"] < 0  # 0.0836 against 0.0964


def test_the_tanker_at_rest_is_undisturbed_and_has_a_sensible_pool(basinlab, reference):
    files = [reference / f"campaigns/tanker/model_test_{number}.csv" for number in (21337, 21338)]
    amplitudes = [f"--at={each}" for each in (5, 2, 3, 4, 6, 7, 8, 9)]
    document = basinlab("decay", *files, *amplitudes, "--pool", "--steepness", 0.001, "--jobs", 1, "--json")[1]
    for run in document["runs"]:
        assert (run["disturbed"], run["disturbances"], run["equation"]["friction"]) == (False, [], None)
        assert run["period"]["value"] == pytest.approx(2.55, abs=0.005)
        assert holds(run["damping_at"][0]["ratio"], 0.0049)
    assert values(document["runs"]) == pytest.approx([0.0049] * 2, rel=0.04)
    for damping in document["pooled"]["damping_at"]:
        assert 0.001 < damping["ratio"]["low"] < damping["ratio"]["high"] < 0.02
    resonance = document["pooled"]["response"]["at_resonance"]
    assert 0.7 * resonance["value"] < resonance["low"] < resonance["high"] < 1.3 * resonance["value"]


def test_the_flaps_nine_decays_and_their_pool(basinlab, reference):
    folder = reference / "campaigns/flap/freedecay"
    document = basinlab("decay", folder, "--at", 2, "--at", 5, "--pool", "--jobs", 1, "--json")[1]
    refused = {each["source"].replace("_VGM10", "").removesuffix(".txt") for each in document["failed"]}
    assert refused - {"PHIneg5_1"} == {"PHIneg10_1", "PHIneg15_1", "PHIneg5_3", "PHIneg30_1", "PHIneg30_2"}
    runs, together = document["runs"], document["pooled"]
    assert len(runs) >= 9
    assert all(small > large for small, large in zip(values(runs, 0), values(runs, 1), strict=True))
    members = [run for run in runs if run["source"] in together["runs"]]
    periods = [run["period"]["value"] for run in members]
    assert 4.7 < min(periods) < together["period"]["value"] < max(periods) < 6.3
    for index in (0, 1):
        low, high = np.quantile(values(members, index), [0.2, 0.8])
        assert low < values([together], index)[0] < high


def test_one_motion_with_and_without_a_hold(basinlab, reference):
    document = basinlab("decay", reference / "faults/records/first_swing", "--at", 0.1, "--jobs", 1, "--json")[1]
    simulated, measured = values(document["runs"])
    assert [simulated, measured] == pytest.approx([0.094] * 2, abs=0.008)
    assert simulated == pytest.approx(measured, rel=0.005)
    assert holds(document["differences"][0]["damping_at"][0]["ratio"], 0)


@pytest.mark.parametrize(("name", "period", "ratio"), [("adaptive_step", 1.608, 0.1), ("courant_step", 1.6, 0.06)])
def test_a_solvers_uneven_clock(basinlab, reference, name, period, ratio):
    (run,) = basinlab("decay", reference / f"faults/records/{name}.csv", "--json")[1]["runs"]
    assert (run["period"]["value"], *values([run])) == pytest.approx((period, ratio), rel=0.001)
    assert len(run["log_decrement"]["points"]) >= 12  # the peaks of the sparse part are measured too
    assert run["warnings"] == []


def test_dense_samples_do_not_outweigh_sparse_ones(reference):
    (record,) = read_records(reference / "campaigns/tanker/model_test_21337.csv")
    roll = record.channel("phi")
    is_kept = (roll.time < 45) | (np.arange(len(roll.time)) % 10 == 0)
    even = analyse_decay(roll.time, roll.values, "rad").damping_at[0].ratio
    uneven = analyse_decay(roll.time[is_kept], roll.values[is_kept], "rad").damping_at[0].ratio
    assert uneven.value == pytest.approx(even.value, rel=0.005)


def test_a_wave_group_is_no_decay(basinlab, reference):
    status, document, _ = basinlab("decay", reference / "faults/records/wave_probe_3.dat", "--json")
    assert (status, document["runs"]) == (1, [])
    assert "wave group" in document["failed"][0]["reason"]


def test_a_force_is_no_angle(basinlab, reference):
    path = reference / "faults/records/no_header_force.txt"
    (run,) = basinlab("decay", path, "--json")[1]["runs"]
    assert run["channel"] == "Column 2"
    assert any("Column 3 also decays" in warning for warning in run["warnings"])
    assert basinlab("decay", path, "--channel", "Column 3", "--json")[1]["runs"][0]["unit"] == ""


def test_keys_that_do_not_apply_are_null(reference):
    records = [read_records(reference / f"faults/records/pool_with_stray/run{n}.csv")[0] for n in (1, 2)]
    linear = [analyse_record(record) for record in records]
    short = analyse_record(read_records(reference / "faults/records/starts_in_hold.csv")[0]).to_dict()
    for document in (linear[0].to_dict(), pool(linear, DecaySettings()).to_dict()):
        assert document["coefficients"]["b3"] is document["coefficients"]["extinction_c"] is None
        assert document["coefficients"]["extinction_a"]["model"]["value"] == pytest.approx(0.1 * np.pi, rel=0.01)
    assert short["log_decrement"].keys() == linear[0].to_dict()["log_decrement"].keys()
    assert short["log_decrement"]["model"] is None


def test_the_matrix_gives_the_height_from_which_the_sphere_was_dropped(reference):
    files = sorted(reference.glob("campaigns/sphere/Experimental*/*"))
    results = analyse_project(*with_files(Project(), files, ImportOptions(), None))
    reasons = [entry.recognised.reason for entry in results.programme.of_kind("decay")]
    assert reasons == ["x3 swings freely from 0.15 m at 0.0 s, and dies away."] * 4
