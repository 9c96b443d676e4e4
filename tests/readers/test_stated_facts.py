"""What an RAO file states is used. The files in faults/ are made up, each after a fault that real ones showed."""

import math
from pathlib import Path

import h5py
import numpy as np
import pytest

FAULTS = Path(__file__).parent / "faults"
OMEGA = np.linspace(0.3, 1.0, 8)


@pytest.fixture
def inspect(basinlab):
    def inspect(path):
        out = basinlab("inspect", FAULTS / path, "--json")[1]
        out["by"] = {(each["response"], each["heading"]): each for each in reversed(out["curves"])}
        return out

    return inspect


@pytest.mark.parametrize(
    ("file", "response", "heading", "amplitude", "phase"),
    [
        ("aqwa_speed.LIS", "heave", 180, 1.0106, -10.62),
        ("aqwa_feet.LIS", "pitch", 180, 0.00917, -90),
        ("length_in_feet.csv", "heave", None, 1.0106, None),
        ("pdstrip_shallow.out", "pitch", 180, 0.0308, -90),
        ("pdstrip_many_sections.out", "heave", 180, 1, 0),
        ("pdstrip_seaway.out", "heave", 180, 1, 0),
        ("orcaflex_no_dots.yml", "heave", 180, 1.0106, 0),
        ("orcaflex_quarter.yml", "heave", 180, 1.0106, 0),
        ("phase_delay.csv", "heave", None, 1.0106, -10.62),
        ("maxsurf_like.txt", "heave", None, 1.011, -10.6),
        ("unit_two_rows_down.csv", "heave", None, 20.21 / 10, None),
        ("nemoh_RAO.dat", "pitch", 0, 0.00917, 90),
        ("orcaflex_text.txt", "pitch", 180, 0.00918, -90),
        ("complex_cells.csv", "heave", 0, 1.0106, -10.62),
    ],
)
def test_right_values(inspect, file, response, heading, amplitude, phase):
    out = inspect(file)
    curve = out["by"][response, heading]
    assert curve["omega"] == pytest.approx(OMEGA, rel=1e-3)
    assert curve["amplitude"][0] == pytest.approx(amplitude, rel=2e-3)
    assert phase is None or curve["phase"][0] == pytest.approx(phase, abs=0.05)
    assert "cut short" not in str(out["warnings"])
    assert not out["channels"]
    assert "response" not in {each["response"] for each in out["curves"]}


@pytest.mark.parametrize(
    ("code", "test"),
    [
        ("aqwa_speed.LIS", "aqwa_speed_test.csv"),
        ("hydrostar_vbm.rao", "vbm_test.csv"),
        ("wamit_flexible.4", "heave_test.csv"),
        ("wamit_two_bodies.4", "heave_test.csv"),
    ],
)
def test_a_code_against_its_own_numbers(basinlab, code, test):
    status, out, _ = basinlab("benchmark", FAULTS / code, FAULTS / test, "--json")
    (row,) = out["rows"]
    assert (status, row["points"], row["fime"]) == (0, 8, pytest.approx(1, abs=1e-4))


def test_the_body_can_be_chosen(basinlab, write):
    rows = [
        f"  {2 * math.pi / w:.6E}  1.800000E+02    {m:2d}" + f"  {1 + (m > 6):.6E}" * 4
        for w in OMEGA
        for m in range(1, 13)
    ]
    files = write("\n".join([*rows, ""]), "pair.4"), FAULTS / "heave_test.csv"
    first, second = (basinlab("benchmark", *files, *body, "--json")[1] for body in ((), ("--body", 2)))
    assert first["rows"][0]["fime"] == pytest.approx(2 * second["rows"][0]["fime"])
    assert any("body 1 and body 2" in text for text in first["warnings"])
    assert "has no body 3" in basinlab("benchmark", *files, "--body", 3)[2]


def test_a_marked_point_is_left_out(inspect):
    out = inspect("pdstrip_surfriding.out")
    assert out["by"]["surge", 0]["omega"] == [0.6, 0.9]
    assert "surf-riding" in out["warnings"][0]


def test_the_depth_of_a_listing_without_its_head(inspect, write):
    lines = (FAULTS / "pdstrip_shallow.out").read_text().splitlines(keepends=True)
    assert inspect(write("".join(lines[3:]), "a.out"))["by"]["pitch", 180]["amplitude"][0] == pytest.approx(
        0.0308, rel=2e-3
    )


def test_aqwa_in_following_seas_where_two_waves_share_an_encounter_frequency(inspect, write):
    waves = [0.3, 0.5, 0.726, 0.926, 1.5]
    met = [abs(w - w**2 * 8 / 9.81) for w in waves]
    text = " JOB A LINE\n FORWARD SPEED = 8.0\n NO. FREQUENCY ENCOUNTER\n"
    text += "".join(f"  {n} {w:.4f} {e:.4f}\n" for n, (w, e) in enumerate(zip(waves, met, strict=True), 1))
    text += " R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY\n"
    text += "".join(f"  9.99 {e:.3f} {'0.00' * (not n)} {f' {n}.5 0.0' * 6}\n" for n, e in enumerate(met))
    heave = inspect(write(text, "a.LIS"))["by"]["heave", 0]
    assert (heave["omega"], heave["amplitude"]) == (waves, [0.5, 1.5, 2.5, 3.5, 4.5])


@pytest.mark.parametrize(
    ("content", "name", "named"),
    [
        (FAULTS / "wamit_field_points.6p", "", "wave elevations"),
        (FAULTS / "orcaflex_loads_only.yml", "", "only load RAOs"),
        ("".join(f"  {t:.6E}     3     3  1.000000E+00  2.000000E+00\n" for t in range(1, 30)), "a.1", "added mass"),
        (b"PAR1\0\0\0\x15", "a.dat", "Parquet"),
        (b"CDF\x01\0\0\0\0", "a.nc", "netCDF"),
        ("*** MOSES ***\n" + "".join(f"{t} 0.5\n" for t in range(30)), "a.txt", "MOSES"),
        ("Tuning freq ratio,Gain\n" + "".join(f"{t / 7},0.5\n" for t in range(1, 30)), "a.csv", "no time record"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_not_read_is_named(basinlab, write, content, name, named):
    status, _, err = basinlab("inspect", write(content, name) if name else content)
    assert status == 1
    assert named in err


def test_an_rao_table_is_no_record_wherever_it_stands(inspect, write):
    assert not inspect("time_period.dat")["channels"]
    late = "".join(f"Remark number {n}\n" for n in range(400)) + (FAULTS / "phase_delay.csv").read_text()
    assert inspect(write(late))["by"]["heave", None]["amplitude"][0] == 1.0106
    offsets = "".join(f"{n / 100:.3f} 0.500 0.250\n" for n in range(300_000))
    listing = offsets[:2_500_000] + "\n" + (FAULTS / "pdstrip_shallow.out").read_text() + offsets
    assert len(inspect(write(listing, "a.out"))["curves"]) == 6


def test_a_record_that_only_names_a_solver_stays_a_record(inspect, write):
    text = "# From AQWA-LINE\nTime [s],Heave [m]\n" + "".join(f"{n / 10},{n % 7}\n" for n in range(100))
    assert inspect(write(text))["channels"][0]["name"] == "Heave"


def test_a_whole_listing_needs_no_last_line_end(inspect, write):
    assert not inspect(write((FAULTS / "pdstrip_seaway.out").read_text().rstrip(), "a.out"))["warnings"]


def test_cells_typed_with_their_unit(inspect, write):
    curve = inspect(write("Frequency,Heave 90 deg\n0.1 Hz,1.0\n0.2 Hz,0.9\n0.3 Hz,0.5\n"))["by"]["heave", 90]
    assert curve["omega"] == pytest.approx(2 * np.pi * np.array([0.1, 0.2, 0.3]))


def hydrostar(component, x, values):
    rows = "".join(f"{w:.4f} {abs(v):.8E} {np.degrees(np.angle(v)):.5f}\n" for w, v in zip(OMEGA, values, strict=True))
    head = f"# Ref.pt incident wave : ({x} 0.0)\n# Reference point of body 1: ({x} 0.0 0.0)\n#RAOTYPE : MOTION\n"
    return (
        f"{head}#COMPONENT : {component}\n#UNIT : {'rad/m' if component > 3 else 'm/m'}\n#HEADING 180\n{rows}#ENDFILE\n"
    )


def test_curves_at_two_points_are_compared_with_a_warning(basinlab):
    files = FAULTS / "hydrostar_at_midship.rao", FAULTS / "hydrostar_at_40m.rao"
    out = basinlab("benchmark", *files, "--json")[1]
    assert any("(40, 0, 0) m" in text and "not moved" in text for text in out["warnings"])


def test_a_plank_on_the_waves_is_moved_to_one_point(basinlab, write, tmp_path):
    """It has the wave's height and slope at the origin. In head seas, the wave 40 m forward leads that by 40 k."""
    k = OMEGA**2 / 9.80665
    ahead = np.exp(-40j * k)
    files = [
        write(hydrostar(3, 0, 1 + 0 * k), "here.rao"),
        write(hydrostar(3, 40, (1 + 40j * k) * ahead), "heave.rao"),
        write(hydrostar(5, 40, -1j * k * ahead), "pitch.rao"),
    ]
    out = basinlab("benchmark", *files, "--reference", "here", "--json", "--export", tmp_path / "all.xlsx")[1]
    again = basinlab("benchmark", tmp_path / "all.xlsx", "--reference", "here", "--json")[1]
    for row in (out["rows"][0], again["rows"][0]):
        assert (row["td_experiment"], row["phase_error"]) == pytest.approx((0, 0), abs=1e-3)
    kept = basinlab("benchmark", *files, "--reference", "here", "--keep-points", "--json")[1]
    assert kept["rows"][0]["td_experiment"] > 50


@pytest.mark.parametrize("symmetry", ["xz and yz planes", "Circular"])
def test_symmetry_gives_what_a_raft_would_do(inspect, write, symmetry):
    def raft(heading):
        c, s = math.cos(math.radians(heading)), math.sin(math.radians(heading))
        return np.array([-1j * c, -1j * s, 1, -1j * s, 1j * c, 0])

    row = ", ".join(f"{abs(each)}, {-np.degrees(np.angle(each))}" for each in raft(30))
    text = (
        "General:\n  UnitsSystem: US\nVesselTypes:\n  - Name: A\n    RAOResponseUnits: radians\n    "
        f"Symmetry: {symmetry}\n"
        "    Draughts:\n      - DisplacementRAOs:\n          RAOs:\n            - RAODirection: 30\n"
        f"              RAOPeriodOrFrequency:\n                - [10, {row}]\n"
    )
    found = inspect(write(text, "a.yml"))["by"]
    for heading in (150, 210, 330):
        curves = [found[name, heading] for name in ("surge", "sway", "heave", "roll", "pitch", "yaw")]
        motions = [c["amplitude"][0] * np.exp(1j * np.radians(c["phase"][0])) for c in curves]
        assert motions == pytest.approx(raft(heading) / ([1] * 3 + [0.3048] * 3), abs=1e-9)


def test_capytaine_on_hdf5_against_an_oscillator(inspect, tmp_path):
    with h5py.File(path := tmp_path / "a.nc", "w") as file:
        scales = {"omega": OMEGA, "wave_direction": [math.pi], "complex": ["re", "im"]}
        for name, values in (scales | dict.fromkeys(("influenced_dof", "radiating_dof"), ("Heave",))).items():
            file.create_dataset(name, data=values).make_scale(name)
        matrix = ("radiating_dof", "influenced_dof")
        for name, value, dimensions in (
            ("added_mass", 1.0, ("omega", *matrix)),
            ("radiation_damping", 0.5, ("omega", *matrix)),
            ("inertia_matrix", 3.0, matrix),
            ("hydrostatic_stiffness", 2.0, matrix),
            ("excitation_force", 0.0, ("complex", "wave_direction", "omega", "influenced_dof")),
        ):
            dataset = file.create_dataset(name, data=np.full([len(file[each]) for each in dimensions], value))
            for axis, each in zip(dataset.dims, dimensions, strict=True):
                axis.attach_scale(file[each])
        file["excitation_force"][0] = 2.0
    heave, truth = inspect(path)["by"]["heave", 180], 2 / (2 - 4 * OMEGA**2 + 0.5j * OMEGA)
    assert heave["amplitude"] * np.exp(1j * np.radians(heave["phase"])) == pytest.approx(truth)


def test_added_mass_takes_no_motion_from_the_files_name(basinlab, write):
    rows = "\n".join(f"{omega},{20 + omega},{300 - omega},0.{9 - omega}" for omega in range(2, 7))
    mixed = write(f"omega [rad/s],A33_kg,Damping [kg/s],RAO\n{rows}\n", "heave.csv")
    (curve,) = basinlab("inspect", mixed, "--json")[1]["curves"]
    assert (curve["response"], curve["amplitude"][0]) == ("heave", 0.7)
    status, _, said = basinlab("inspect", write(f"omega [rad/s],A33,B33,Added mass\n{rows}\n", "forced_heave.csv"))
    assert status
    assert "Not used: A33, B33 and Added mass" in said


@pytest.mark.parametrize("headers", ["heave_per_wave,pitch_per_slope", "Heave Per Wave,PITCH_PER_SLOPE"])
def test_a_normalisation_in_words_is_no_source(basinlab, write, headers):
    rows = "\n".join(f"{ratio},21.5,0.8,0.6" for ratio in (0.6, 0.9, 1.2, 1.5))
    path = write(f"lambda_L,wave_amp_mm,{headers}\n{rows}\n", "tank.csv")
    curves = basinlab("inspect", path, "--json")[1]["curves"]
    assert [(c["source"], c["response"], c["as_written"]["unit"], c["as_written"]["amplitude"][0]) for c in curves] == [
        ("tank", "heave", "m/m", 0.8),
        ("tank", "pitch", "per kz", 0.6),
    ]
