"""Run Basinlab from a checkout, with nothing installed but Python.

    python installer/run.py [ARGUMENT ...]          the program, given the arguments
    python installer/run.py --test [ARGUMENT ...]   the tests, with pytest given the arguments
    python installer/run.py --build                 the stand-alone program and its installer, in dist
    python installer/run.py --setup                 only prepare the environment, development tools included

The first run makes an environment in .venv from the pinned requirements.
"""

# Older Pythons must get as far as the message about their version, so this file keeps to plain syntax.
from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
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
    step(
        [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "--require-hashes", "-r", requirements],
        "The packages could not be installed; pip's reason is above. Check the network, and run this again.",
    )
    step([PYTHON, "-m", "compileall", "-q", "analysis", "gui", "resources"], "The program could not be compiled.")
    stamp.write_text(digest)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        say(f"Basinlab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
        return 1
    mode = arguments[0] if arguments else ""
    prepare(ROOT / "installer" / ("requirements-dev.txt" if mode in DEVELOPING else "requirements.txt"))
    if mode == "--setup":
        return 0
    if mode == "--build":
        return subprocess.call([str(PYTHON), "-m", "installer.build"], cwd=ROOT)
    if mode != "--test":
        return subprocess.call([str(PYTHON), str(ROOT / "main.py"), *arguments])
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    return subprocess.call([str(PYTHON), "-m", "gui.system"], cwd=ROOT) or subprocess.call(
        [str(PYTHON), "-m", "pytest", *arguments[1:]], cwd=ROOT
    )


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
