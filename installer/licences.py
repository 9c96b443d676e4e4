"""The licences of all that a build bundles."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

REQUIREMENTS = Path(__file__).with_name("requirements.txt")
NOTICE = """Basinlab includes the software below. Each folder here holds the licence texts that come with it.

Qt, PySide6, shiboken6 and npTDMS are used unchanged under the GNU Lesser General Public License, version 3
(https://www.gnu.org/licenses/lgpl-3.0.txt). Their sources are at https://code.qt.io and
https://github.com/adamreeve/npTDMS. Qt's libraries are separate files in _internal, and may be replaced.

"""


def _copy(source: Path, target: Path) -> None:
    if source.is_file():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)


def _packages(folder: Path) -> list[str]:
    lines = []
    for name in (*re.findall(r"(?m)^([\w.-]+)==", REQUIREMENTS.read_text()), "pyinstaller"):
        try:
            package = metadata.distribution(name)
        except metadata.PackageNotFoundError:  # for another platform
            continue
        stated = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or [""]
        lines.append(f"{name} {package.version}: {stated[0].partition(chr(10))[0][:100] or 'see its folder'}")
        for file in package.files or ():
            if re.search("licen[sc]e|copying|notice", str(file), re.I) and file.suffix not in (".py", ".pyc"):
                _copy(Path(str(package.locate_file(file))), folder / name / "_".join(file.parts[1:]))
    return list(dict.fromkeys(lines))


def _system_libraries(folder: Path, contents: Path) -> list[str]:
    """On Debian and its kin, those that PyInstaller took from the system."""
    if not shutil.which("dpkg"):
        return []
    sources = [source for _, source, kind in ast.literal_eval(contents.read_text())[0] if kind == "BINARY"]
    names = [f"*/{Path(each).resolve().name}" for each in sources if each.startswith(("/lib", "/usr/lib"))]
    found = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True, check=False).stdout
    owners = sorted(set(re.findall(r"(?m)^([\w.+-]+):", found)))
    for owner in owners:
        _copy(Path("/usr/share/doc", owner, "copyright"), folder / owner / "copyright")
    for text in Path("/usr/share/common-licenses").glob("*GPL-*"):
        _copy(text, folder / "common" / text.name)
    return [f"{owner}: see its folder" for owner in owners]


def gather_licences(folder: Path, contents: Path) -> None:
    """`contents` is PyInstaller's table of what it collected."""
    for home in (sysconfig.get_path("stdlib"), sys.base_prefix):
        _copy(Path(home, "LICENSE.txt"), folder / "python" / "LICENSE.txt")
    lines = [f"Python {sys.version.split()[0]}: PSF-2.0", *_packages(folder), *_system_libraries(folder, contents)]
    (folder / "README.txt").write_text(NOTICE + "\n".join(lines) + "\n", "utf-8")
