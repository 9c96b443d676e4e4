"""Builds the stand-alone folder in dist/basinlab, and from it this platform's package: python -m installer.build"""

import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from analysis import __version__
from installer.licences import gather_licences

ROOT = Path(__file__).resolve().parent.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "basinlab"


def make_icon() -> None:
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ROOT / "resources" / "icon.svg"))
    reader.setScaledSize(reader.size().scaled(256, 256, Qt.AspectRatioMode.KeepAspectRatio))
    if not reader.read().save(str(BUILD / "basinlab.ico")):
        raise SystemExit("The icon could not be made.")


def version_resource() -> str:
    """What Explorer shows of the program, in PyInstaller's notation."""
    numbers = (*(int(part) for part in re.findall(r"\d+", __version__)), 0, 0, 0)[:4]
    texts = {"ProductName": "Basinlab", "FileDescription": "Basinlab"}
    texts |= {"ProductVersion": __version__, "FileVersion": __version__}
    table = ", ".join(f"StringStruct({key!r}, {text!r})" for key, text in texts.items())
    return (
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{table}])]), VarFileInfo([VarStruct('Translation', [1033, 1200])])])"
    )


def package_for_linux() -> None:
    for source in (*(ROOT / "installer" / "linux").iterdir(), ROOT / "resources" / "icon.svg"):
        shutil.copy(source, FOLDER)
    path = DIST / f"basinlab-{__version__}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=3) as archive:
        archive.add(FOLDER, "basinlab", filter=lambda each: each.replace(uid=0, gid=0, uname="", gname="", deep=False))
    print(f"Made {path}")


def package_for_windows() -> None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (compiler := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        raise SystemExit(f"{FOLDER} is built. To make the installer too, install NSIS 3 and run this again.")
    subprocess.run([compiler, "-V2", f"-DVERSION={__version__}", ROOT / "installer" / "basinlab.nsi"], check=True)


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    make_icon()
    (BUILD / "version.txt").write_text(version_resource(), "utf-8")
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", "installer/basinlab.spec"]
    subprocess.run(command, check=True, cwd=ROOT)
    (FOLDER / "VERSION").write_text(f"{__version__}\n")
    gather_licences(FOLDER / "licences", BUILD / "basinlab" / "COLLECT-00.toc")
    if platform.system() == "Windows":
        package_for_windows()
    elif platform.system() == "Linux":
        package_for_linux()


if __name__ == "__main__":
    main()
