"""Run Basinlab from a checkout, with nothing installed but Python.

    python installer/run.py [ARGUMENT ...]          the program, given the arguments
    python installer/run.py --test [ARGUMENT ...]   the tests, with pytest given the arguments
    python installer/run.py --test-oldest           the same, on the oldest dependencies that are declared
    python installer/run.py --build                 the stand-alone program and its installer, in dist
    python installer/run.py --setup                 only prepare the environment, development tools included

The first run makes an environment in .venv from the pinned requirements.
"""

# Older Pythons must get as far as the message about their version, so this file keeps to plain syntax.
from __future__ import annotations

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 14)  # that has a wheel of every pinned package
PROJECT = ROOT / "pyproject.toml"
INSTALL = ("-m", "pip", "install", "-q", "--disable-pip-version-check")
TEST_TOOLS = (
    "hypothesis",
    "pytest",
    "pytest-qt",
    "pytest-xdist",
    "statsmodels",
    "pypdf",
    "waveresponse",
    "openxml-audit",
)
DEVELOPING = ("--test", "--setup", "--build")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)  # standard output is the program's, and may be JSON


def step(command: list[str | Path], failure: str) -> None:
    if subprocess.call([str(part) for part in command], stdout=sys.stderr, cwd=ROOT):
        raise SystemExit(failure)


def has_environment() -> bool:
    """Whether .venv works. It stops doing so when the Python that made it is removed."""
    try:
        return subprocess.run([str(PYTHON), "-c", "import pip"], capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def environment_version() -> tuple[int, ...]:
    code = "import sys; print(*sys.version_info[:2])"
    return tuple(map(int, subprocess.check_output([str(PYTHON), "-c", code]).split()))


def why_not_installed(version: tuple[int, ...]) -> str:
    if version <= NEWEST_PYTHON:
        return "The packages could not be installed; pip's reason is above. Check the network, and run this again."
    ours, newest = (".".join(map(str, each)) for each in (version, NEWEST_PYTHON))
    return (
        f"Python {ours} is too new: the pinned packages are built for Python 3.11 to {newest}. "
        f"Delete {ENVIRONMENT}, and run this with one of those."
    )


def lower_bounds() -> list[str]:
    """The oldest release of each dependency that pyproject.toml allows."""
    return [
        f"{name}=={version}"
        for name, version in re.findall(r'(?m)^    "([\w-]+)>=([\d.]+)",', PROJECT.read_text("utf-8"))
    ]


def prepare_oldest() -> Path:
    """An environment of its own. Gives its Python."""
    folder = ROOT / "build" / "oldest"
    python = folder / PYTHON.relative_to(ENVIRONMENT)
    step([sys.executable, "-m", "venv", folder], "The environment could not be made.")
    step(
        [python, *INSTALL, *lower_bounds(), *TEST_TOOLS],
        "The oldest releases could not be installed. They need Python 3.11 or 3.12.",
    )
    return python


def test(python: Path, arguments: list[str]) -> int:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests take all cores already
    return subprocess.call([str(python), "-m", "gui.system"], cwd=ROOT) or subprocess.call(
        [str(python), "-m", "pytest", "--numprocesses", "auto", "--dist", "worksteal", *arguments], cwd=ROOT
    )


def prepare(requirements: Path) -> None:
    """Install the requirements, unless this very list is installed already."""
    stamp = ENVIRONMENT / (requirements.stem + ".sha256")
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    if not has_environment():
        say(f"Making a Python environment in {ENVIRONMENT}")
        step(
            [sys.executable, "-m", "venv", "--clear", ENVIRONMENT],
            "The environment could not be made. On Debian or Ubuntu: sudo apt-get install python3-venv",
        )
    say("Installing the pinned packages. This happens once, and takes a minute or two.")
    step([PYTHON, *INSTALL, "--require-hashes", "-r", requirements], why_not_installed(environment_version()))
    step([PYTHON, "-m", "compileall", "-q", "analysis", "gui", "resources"], "The program could not be compiled.")
    stamp.write_text(digest)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        say(f"Basinlab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
        return 1
    mode = arguments[0] if arguments else ""
    if mode == "--test-oldest":
        return test(prepare_oldest(), arguments[1:])
    prepare(ROOT / "installer" / ("requirements-dev.txt" if mode in DEVELOPING else "requirements.txt"))
    if mode == "--setup":
        return 0
    if mode == "--build":
        return subprocess.call([str(PYTHON), "-m", "installer.build"], cwd=ROOT)
    if mode != "--test":
        return subprocess.call([str(PYTHON), str(ROOT / "main.py"), *arguments])
    return test(PYTHON, arguments[1:])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
