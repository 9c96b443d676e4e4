import numpy as np
import pytest
import trimesh

from resources import example_files

WIGLEY, TWIN = example_files("hulls")
VOLUME, WATERPLANE = 3 * 0.3 * 0.1875 * (2 / 3) * (2 / 3 + 0.2 * 2 / 15), 3 * 0.3 * (2 / 3 + 0.2 * 2 / 15)


@pytest.mark.parametrize(
    ("arguments", "volume", "waterplane", "lcb"),
    [
        (("s175.mgf", "--draught", 9.5), 24009, 3151, -2.547),
        (("delft372_demihull.csv", "--draught", 0.15, "--spacing", 0.7), 0.08707, None, 1.41),
        (("kvlcc2_half_dirty.stl", "--draught", 20.8), 312622, None, None),
        (("ghs_hull_30fr.gf", "--draught", 5), 5030, 1288, None),
        (("pdstrip_yacht_geomet.out",), 24.78, None, 0.867),
        (("dtmb5512.obj",), 0.08288, 0.9638, None),
        (("wamit_tanker.gdf",), 92313, 10222, 3.926),
        (("nemoh_boat_200.mar",), 933.8, None, -2.709),
        (
            (
                "series60_cb070_offsets.txt",
                "--stations",
                "0,.5,1,2,3,4,5,6,7,8,9,9.5,10",
                "--waterlines",
                "0,.075,.25,.5,.75,1,1.25,1.5",
                "--length",
                140,
                "--beam",
                20,
                "--draught",
                8,
            ),
            0.7 * 140 * 20 * 8,
            None,
            None,
        ),
    ],
)
def test_public_hulls_float_and_ride_long_waves(reference, basinlab, arguments, volume, waterplane, lcb):
    path, *options = reference / "hulls" / arguments[0], *arguments[1:]
    out = basinlab("hull", path, *options, "--json")[1]
    assert (out["volume"], out["waterplane_area"]) == pytest.approx(
        (volume, waterplane or out["waterplane_area"]), rel=0.01
    )
    assert lcb is None or out["lcb"] == pytest.approx(lcb, abs=0.004 * out["length"])
    k = 2 * np.pi / (60 * out["length"])
    curves = basinlab("predict", path, *options, "--heading", 135, "--omega", np.sqrt(9.80665 * k), "--json")[1][
        "curves"
    ]
    limits = {each["response"]: each["amplitude"][0] for each in curves}
    assert (limits["heave"], limits["pitch"] / k * 2**0.5) == pytest.approx((1, 1), abs=0.03)


def test_the_examples_have_the_volume_of_their_formula(basinlab):
    for path, hulls in ((WIGLEY, 1), (TWIN, 2), ("wigley", 1)):
        out = basinlab("hull", path, "--json")[1]
        assert (out["volume"], out["waterplane_area"]) == pytest.approx((hulls * VOLUME, hulls * WATERPLANE), rel=0.002)


def wedge():
    """A transom aft and a rising keel, in m: 40 long, 8 wide and 5 deep."""
    corners = [
        (x, side * y, z)
        for side in (1, -1)
        for x, y, z in ((0, 4, 5), (0, 3, 2.5), (15, 4, 5), (15, 2, 0), (40, 0, 5), (38, 0, 0))
    ]
    return trimesh.convex.convex_hull(np.array(corners, float))


@pytest.mark.parametrize("turn", [(1, 1, 1), (-1, 1, 1), (1, 1, -1), (1000, 1000, 1000)])
def test_a_mesh_in_any_axes_has_its_own_volume(basinlab, tmp_path, turn):
    mesh = wedge()
    trimesh.Trimesh(mesh.vertices * turn, mesh.faces).export(tmp_path / "hull.stl")
    _, out, _ = basinlab("hull", tmp_path / "hull.stl", "--draught", 5, "--json")
    assert (out["volume"], out["lcb"]) == pytest.approx((mesh.volume, mesh.center_mass[0]), rel=0.003)
    assert bool(out["warnings"]) == (turn != (1, 1, 1))


@pytest.mark.parametrize(("is_closed", "beam"), [(True, 0.6), (False, 1.2)])
def test_a_box_from_the_origin_is_a_half_only_if_it_is_open_there(basinlab, tmp_path, is_closed, beam):
    box = trimesh.creation.box(bounds=[(0, 0, 0), (3, 0.6, 0.4)])
    box.update_faces(is_closed | (box.triangles_center[:, 1] > 0))
    box.export(tmp_path / "box.stl")
    out = basinlab("hull", tmp_path / "box.stl", "--draught", 0.2, "--trim", 2, "--json")[1]
    assert (out["volume"], out["midship_coefficient"]) == pytest.approx((3 * beam * 0.2, 1), rel=0.003)


def test_a_matrix_with_its_margins(basinlab, write):
    rows = ["x/z,0,1,2,3", *(f"{x},2,2,2,2" for x in (0, 10, 20, 30))]
    out = basinlab("hull", write("\n".join(rows) + "\n"), "--draught", 1.5, "--json")[1]
    assert (out["volume"], out["kb"], out["bm"]) == pytest.approx((180, 0.75, 16 / 12 / 1.5))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((WIGLEY, "--draught", 0.4), "the station at x = "),
        ((WIGLEY, "--unit", "mm"), "no hull's length"),
        ((WIGLEY, "--spacing", 0.2), "overlap"),
        ((example_files("decay")[0],), "simulated_roll_06deg.csv"),
    ],
)
def test_a_bad_hull_is_refused_with_its_place(basinlab, arguments, message):
    status, _, err = basinlab("hull", *arguments)
    assert (status, message in err) == (1, True), err


@pytest.mark.parametrize(
    "table",
    [
        "-1.5,26\n0,26\n1.5,26",
        "Mass of the model\nstation,mass [kg/m],x [mm]\n0,26,-1500\n1,26,0\n2,26,1500",
        "weight;x\nkg/m;cm\n26;150\n26;0\n26;-150",
    ],
)
def test_an_even_mass_has_the_radius_of_a_rod(basinlab, write, table):
    out = basinlab("predict", "wigley", "--mass", write(f"{table}\n", "mass.csv"), "--omega", 4, "--json")[1]
    (said,) = (text for text in out["assumptions"] if "mass.csv" in text)
    assert float(said.split()[-2]) == pytest.approx(3 / 12**0.5, rel=0.005)


def test_a_bad_cell_of_a_mass_table_is_named(basinlab, write):
    status, _, err = basinlab("predict", "wigley", "--mass", write("x,mass\nn/a,9\n0,26\n1.5,26\n", "mass.csv"))
    assert (status, 'mass.csv, line 2, column 1: "n/a" is not a number' in err) == (1, True)


def test_a_length_far_from_the_hulls_own_is_doubted(basinlab):
    out = basinlab("hull", "wigley", "--length", 120, "--json")[1]
    assert (out["volume"], "wetted length is 3 m" in out["warnings"][0]) == (pytest.approx(0.078, rel=0.01), True)
