# PyInstaller's folder build. installer/build.py runs this, after making the icon and the version resource in build/.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

ROOT = Path(SPECPATH).parent
WINDOWS = sys.platform == "win32"

# Commands and formats are imported by name, and scipy's subpackages on first use, so PyInstaller cannot see them.
own = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in (ROOT / "analysis").rglob("[!_]*.py")]
lazy = [f"scipy.{name}" for name in "fft integrate interpolate io linalg ndimage optimize signal special stats".split()]

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    hiddenimports=own + lazy + collect_submodules("chardet"),
    datas=[
        *collect_data_files("chardet"),
        (str(ROOT / "resources/examples"), "resources/examples"),
        (str(ROOT / "resources/icon.svg"), "resources"),
        (str(ROOT / "resources/rao_template.xlsx"), "resources"),
        (str(ROOT / "analysis/report/pdf/report.typ"), "analysis/report/pdf"),
        *collect_data_files("trimesh"),
        (str(ROOT / "docs"), "resources/manual"),
    ],
    # readline is GPL; the rest are only there if the development tools are.
    excludes=["readline", "tkinter", "matplotlib", "pytest", "hypothesis", "statsmodels", "mypy", "pyarrow", "setuptools"],
)
archive = PYZ(analysis.pure)


def program(name, console):
    extras = {"icon": str(ROOT / "build/basinlab.ico"), "version": str(ROOT / "build/version.txt")} if WINDOWS else {}
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False, **extras)


# On Windows a program has a console or it does not, so the window gets one of its own.
programs = [program("basinlab", True), *([program("basinlab-window", False)] if WINDOWS else [])]
COLLECT(*programs, analysis.binaries, analysis.datas, name="basinlab", upx=False)
