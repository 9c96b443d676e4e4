"""A rigid body's motion as OpenFOAM leaves it: in the solver's log, or as a bare rotation matrix."""

import numpy as np
import pytest
import scipy

from analysis.readers import read_records
from analysis.readers.paths import expand, passed_over

TIME = np.arange(1, 61) / 20
ANGLES = np.column_stack([10 * np.cos(4 * TIME), 3 * np.sin(3 * TIME), 20 + TIME])  # roll, pitch and yaw in deg
MATRICES = scipy.spatial.transform.Rotation.from_euler("ZYX", ANGLES[:, ::-1], degrees=True).as_matrix()


def elements(step):
    return " ".join(f"{value:.7g}" for value in MATRICES[step].ravel())


def state(step, title="6-DoF rigid body motion", x=1.0, error=0.0):
    centre = f"({x} 0 {0.1 * np.sin(TIME[step]) + error:.7g})"
    return f"{title}\n    Centre of rotation: {centre}\n    Orientation: ({elements(step)})\n"


def log(states, steps=range(60)):
    return "".join(f"Time = {TIME[step]:g}s\n\n{states(step)}ExecutionTime = 3 s\n\n" for step in steps)


def angles_of(record, prefix=""):
    return np.column_stack([record.channel(prefix + name).values for name in ("Roll", "Pitch", "Yaw")])


def test_a_rotation_matrix_gives_its_angles(write):
    (record,) = read_records(write("".join(f"{TIME[n]:g} (1 0 {n}) ({elements(n)})\n" for n in range(60))))
    np.testing.assert_allclose(angles_of(record), ANGLES, atol=1e-4)


def test_a_log_gives_the_last_iteration_of_each_step(write):
    (record,) = read_records(write(log(lambda step: state(step, error=0.001) + state(step))))
    np.testing.assert_allclose(angles_of(record), ANGLES, atol=1e-4)
    np.testing.assert_allclose(record.channel("Z").values, 0.1 * np.sin(TIME), atol=1e-7)
    np.testing.assert_allclose(record.channel("Z").time, TIME)
    assert record.warnings == ()


def test_a_restarted_log_that_is_cut_short_gives_each_step_once(write):
    text = log(lambda step: state(step, error=1), range(30)) + log(state, range(20, 60)) + "Time = 3.05\n\n6-DoF"
    (record,) = read_records(write(text))
    np.testing.assert_allclose(record.channel("Z").time, TIME)
    np.testing.assert_allclose(record.channel("Z").values[20:], 0.1 * np.sin(TIME[20:]), atol=1e-7)


def test_named_bodies_are_kept_apart(write):
    def states(step):
        return state(step, "Rigid-body motion of the hull") + state(59 - step, "Rigid-body motion of the buoy")

    (record,) = read_records(write(log(states)))
    np.testing.assert_allclose(angles_of(record, "hull "), ANGLES, atol=1e-4)
    np.testing.assert_allclose(angles_of(record, "buoy "), ANGLES[::-1], atol=1e-4)


def test_bodies_without_names_are_a_warning(write):
    (record,) = read_records(write(log(lambda step: state(step) + state(step, x=3.0))))
    assert "several bodies" in record.warnings[0]


def test_a_folder_gives_the_records_that_have_no_suffix(write, tmp_path):
    table = "".join(f"{time} 1.5e-3\n" for time in TIME)
    records = [write(log(state), "log.interFoam"), write(table, "t_vs_z")]
    others = [write("#!/bin/sh\n", "Allrun"), write("Create mesh\n", "log.blockMesh"), write(f"FoamFile\n{table}", "p")]
    assert expand([tmp_path]) == records
    assert passed_over([tmp_path]) == others


@pytest.mark.parametrize("name", ["foam_extracts", "foam_extracts/t_vs_orientation", "foam_log.txt"])
def test_openfoams_decays(basinlab, reference, name):
    status, results, errors = basinlab("decay", reference / "faults/records" / name, "--json")
    (run,) = results["runs"]
    assert (status, run["channel"]) == (0, "Roll")
    assert run["period"]["value"] == pytest.approx(1.4, rel=0.005)
    assert run["damping_at"][0]["ratio"]["value"] == pytest.approx(0.05, rel=0.03)
    assert "Dead" not in errors
