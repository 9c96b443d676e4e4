"""The manual's examples run, its links lead somewhere, and its index has every page."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = sorted((ROOT / "docs").glob("*.md"))
TEXT = "\n".join(page.read_text("utf-8") for page in (ROOT / "README.md", *PAGES))
COMMANDS = re.findall(
    r"(?m)^(?:basinlab|python installer/run.py) ([a-z].*)", "".join(re.findall(r"(?s)```sh\n(.*?)```", TEXT))
)
SCRIPTS = re.findall(r"(?s)```python\n(.*?)```", TEXT)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources/examples", tmp_path / "resources/examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("command", COMMANDS)
def test_commands(basinlab, command):
    status, out, _ = basinlab(*shlex.split(command))
    assert status == 0
    assert out
    assert all(Path(name).exists() for name in re.findall(r"--report (\S+)", command))


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize("script", SCRIPTS, ids=range(len(SCRIPTS)))
def test_python(script, capsys):
    exec(script, {})
    assert "±" in capsys.readouterr().out


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in target.read_text("utf-8").lower()


def test_the_index_has_every_page():
    listed = re.findall(r"\((\S+\.md)\)", (ROOT / "docs/index.md").read_text("utf-8"))
    assert sorted([*listed, "index.md"]) == [page.name for page in PAGES]
