import dataclasses
import json
import subprocess
import sys
import typing
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from analysis.core.errors import InputError
from analysis.project.evaluation.running import analyse_project
from analysis.project.history import History
from analysis.project.loading import load, mapped
from analysis.project.model import Project
from analysis.project.storage.file import load_project, save_project
from analysis.project.storage.schema import fields_by_key
from analysis.readers import ImportOptions

VERSION_1 = Path(__file__).parent / "fixtures" / "version1.basinlab"  # simulated data; never to be rewritten
VERSION_2, VERSION_3 = VERSION_1.with_stem("version2"), VERSION_1.with_stem("version3")


def test_a_reopened_project_gives_identical_results(project, tmp_path, basinlab):
    save_project(path := tmp_path / "a.basinlab", project)
    status, out, _ = basinlab("run", path, "--json", "--report", tmp_path / "a.xlsx")
    assert out == json.loads(json.dumps(analyse_project(project).to_dict()))
    assert all(out[part] for part in ("ensembles", "benchmark", "study"))
    assert out["decay"]["pooled"]
    assert (status, [each["source"] for each in out["failed"]]) == (1, ["gone.csv"])
    assert {"Summary", "Roll decay", "Provenance"} <= set(openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames)
    reopened = load_project(path)
    assert reopened.raos[0].mapping == project.raos[0].mapping
    assert reopened.raos[0].sheets[0].rows == project.raos[0].sheets[0].rows


def test_a_sheet_can_be_mapped_again_after_reopening(write, tmp_path):
    (raos,) = load(write("Beam seas Fn 0,2\nomega [rad/s],Heave [m/m]\n0.3,0.98\n0.4,0.9\n"), ImportOptions())
    save_project(path := tmp_path / "a.basinlab", Project().opened(raos))
    (reopened,) = load_project(path).raos
    assert mapped(reopened, reopened.mapping).file.curves[0].froude == 0.2


def test_version_1_opens_whole(basinlab):
    project = load_project(VERSION_1)
    assert [len(each) for each in (project.runs, project.raos, project.score_files, project.unread)] == [4, 1, 1, 1]
    assert (project.runs[0].decay.at, project.runs[0].decay.end, project.particulars.gm) == ((3, 5), 30, 0.04)
    assert (project.runs[2].data.conditioning.low_pass, project.runs[2].start) == (3, 20)
    assert (len(project.benchmark.excluded), len(project.scores)) == (1, 525)
    assert project.raos[0].mapping[0].columns
    _, out, _ = basinlab("run", VERSION_1, "--json")
    assert out["decay"]["pooled"]["runs"] == ["simulated_roll_06deg.csv", "simulated_roll_09deg.csv"]
    (ensemble,) = out["ensembles"]
    roll = ensemble["channels"][2]
    assert (ensemble["condition"], roll["cut_off"], len(roll["records"])) == ("Bare hull", 12, 2)
    assert "simulated_roll_06deg.csv" in basinlab("run", VERSION_1)[1]


def test_version_2_opens_whole(basinlab):
    project = load_project(VERSION_2)
    (variant,), report = project.variants, project.report
    assert (project.runs[2].included, project.runs[2].remark, project.runs[6].start) == (False, "Knocked", 10)
    assert (project.channel_maps[0].rule("Pitch").sign, project.derived[0].x, project.full_scale) == (-1, 1.2, True)
    assert (variant.loaded.kyy, variant.loaded.masses.per_length[1], variant.theory.method) == (0.7, 52, "strip")
    assert (report.title, report.paper, report.remark("decay")) == ("Simulated trials", "letter", "As expected.")
    assert (project.waves.probe_x, project.settings_of("Bow seas").gamma, report.logo[:4]) == (0.5, 2, "iVBO")
    out = basinlab("run", VERSION_2, "--json")[1]
    assert out["decay"]["pools"][0]["runs"] == ["run_001.csv", "run_002.csv"]
    assert (out["loadings"][0]["gm"], out["loadings"][0]["kxx"], out["programme"][6]["heading"]) == (0.022, 0.11, 150)
    assert [(each["condition"] == "Bow seas", len(each["excluded"])) for each in out["raos"]] == [(False, 1), (True, 0)]
    assert "Bow" in [each["name"] for each in out["ensembles"][0]["channels"]]
    assert out["benchmark"]["rows"]
    assert out["sea_states"]["responses"]


def test_version_3_opens_whole(basinlab):
    project = load_project(VERSION_3)
    assert [run.calibrations for run in project.runs] == [("high.csv",), (), None, None]
    assert (project.waves.responses, project.waves.normalisation) == (("Fy",), "non-dimensional")
    assert project.channel_maps[0].rule("Drive").role == "wavemaker"
    out = basinlab("run", VERSION_3, "--json")[1]
    assert [run["calibrations"] for run in out["programme"]] == [["high.csv"], [], [], []]
    assert [point["normalised"]["unit"] for point in out["raos"][0]["points"]] == ["per ρgzBL"] * 2


def test_a_pool_of_version_1_that_was_part_of_a_condition(tmp_path, basinlab):
    path = rewritten(tmp_path / "a.basinlab", lambda _, data: data.replace(b'"Bare hull"', b'"decay"'))
    out = basinlab("run", path, "--json")[1]
    assert [(pool["name"], len(pool["runs"])) for pool in out["decay"]["pools"]] == [("Pool", 2)]
    assert [each["condition"] for each in out["ensembles"]] == ["decay"]


def test_the_schema_stores_every_field():
    def kinds(hint, seen):
        if dataclasses.is_dataclass(hint) and hint not in seen:
            seen.add(hint)
            parts = typing.get_type_hints(hint).values()
        else:
            parts = typing.get_args(hint)
        for part in parts:
            kinds(part, seen)
        return seen

    for kind in kinds(Project, set()):
        assert set(fields_by_key(kind.__name__).values()) == {field.name for field in dataclasses.fields(kind)}


def rewritten(path, change):
    with zipfile.ZipFile(VERSION_1) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return path


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"version": 1', b'"version": 99', "newer Basinlab"),
        (b'"gm": 0.04', b'"gm": "tall"', "project.particulars.gm"),
        (b'"gm": 0.04', b'"height": 1', "unknown entry, height"),
        (b"'<f8'", b"'|O8'", "damaged"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_and_left(tmp_path, old, new, message):
    path = rewritten(tmp_path / "a.basinlab", lambda _, data: data.replace(old, new))
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"a.basinlab.*{message}"):
        load_project(path)
    assert path.read_bytes() == before


def test_no_flipped_byte_changes_a_sample(write):
    data, whole = VERSION_1.read_bytes(), load_project(VERSION_1)
    for place in np.random.default_rng(0).integers(0, len(data), 30):
        try:
            project = load_project(write(data[:place] + bytes([data[place] ^ 16]) + data[place + 1 :], "a.basinlab"))
        except InputError:
            continue
        for ours, theirs in zip(project.runs, whole.runs, strict=True):
            np.testing.assert_array_equal(*([c.values for c in run.data.raw.channels] for run in (ours, theirs)))


def test_a_process_killed_while_saving_leaves_the_old_project(write):
    path = write(VERSION_1.read_bytes(), "a.basinlab")
    code = (
        "import os, sys, pathlib, numpy\n"
        "from analysis.project.storage.file import load_project, save_project\n"
        "path = pathlib.Path(sys.argv[1])\n"
        "numpy.save = lambda *_, **__: os._exit(9)\n"
        "save_project(path, load_project(path))"
    )
    assert (
        subprocess.run([sys.executable, "-c", code, path], cwd=Path(__file__).parents[2], check=False).returncode == 9
    )
    assert path.read_bytes() == VERSION_1.read_bytes()
    assert len(list(path.parent.iterdir())) == 2
    save_project(path, load_project(path))
    assert list(path.parent.iterdir()) == [path]


def test_an_edit_after_undo_forgets_what_was_undone():
    first, second, third = (Project(metric=name) for name in "abc")
    history = History().edited(first).edited(second).undone()
    assert (history.present, history.redone().present) == (first, second)
    assert history.edited(third).redone().present == third
    assert History().edited(first, "folder").edited(second, "folder").undone().present == Project()
