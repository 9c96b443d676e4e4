"""What differs on Windows, and installing."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from installer import run
from resources import FOLDER

ROOT, DECAYS = Path(__file__).parents[2], FOLDER / "examples" / "decay"


def test_wildcards_need_no_shell(basinlab):
    assert len(basinlab("decay", DECAYS / "*_0?deg.csv", "--json")[1]["runs"]) == 2
    status, _, err = basinlab("decay", DECAYS / "*.nothing")
    assert (status, "no such file" in err) == (1, True)


def test_redirected_output_keeps_its_greek():
    plain = {key: value for key, value in os.environ.items() if not key.startswith("PYTHONIO")}
    plain |= {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, ROOT / "main.py", "decay", DECAYS / "simulated_roll_09deg.csv"]
    assert "ζ" in subprocess.run(command, env=plain, capture_output=True, check=True).stdout.decode()


@pytest.mark.skipif(os.name != "nt", reason="only Windows lets a program hold a file")
def test_a_file_that_the_logger_holds(basinlab, write):
    import _winapi

    path = write("Time,Roll\n0,1\n1,2\n")
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_WRITE, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        assert "another program holds it" in basinlab("inspect", path)[2]
    finally:
        _winapi.CloseHandle(handle)


def test_the_files_that_a_folder_passes_over_are_listed(basinlab, write):
    write("notes", "day/notes.docx")
    folder = write((DECAYS / "simulated_roll_09deg.csv").read_bytes(), "day/a.csv").parent
    status, _, err = basinlab("decay", folder)
    assert (status, "notes.docx" in err) == (0, True)


def test_every_dependency_has_a_bound_that_is_tested():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert run.lower_bounds() == [each.replace(">=", "==") for each in declared]


def test_a_python_that_is_too_new_is_not_blamed_on_the_network():
    assert "network" in run.why_not_installed((3, 11))
    assert "3.40 is too new" in run.why_not_installed((3, 40))
