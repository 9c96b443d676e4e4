"""Checks that Qt can start. Where it cannot, it aborts the process with a message that helps nobody."""

import importlib.util
import os
import re
import subprocess
import sys
from pathlib import Path

# Debian's package is the library's name in lower case with its version, but for these.
_DEBIAN = {"libglib-2.0": "libglib2.0-0", "libgthread-2.0": "libglib2.0-0", "libgobject-2.0": "libglib2.0-0"}


def debian_package(library: str) -> str:
    """`libxcb-cursor.so.0` comes in `libxcb-cursor0`."""
    name, _, version = library.lower().partition(".so.")
    return _DEBIAN.get(name, f"{name}{'-' if name[-1].isdigit() else ''}{version}")


def missing_libraries(platform: str) -> list[str]:
    spec = importlib.util.find_spec("PySide6")
    if spec is None or spec.origin is None:
        return []
    qt = Path(spec.origin).parent / "Qt"
    files = [qt / "lib" / "libQt6Widgets.so.6", *qt.glob(f"plugins/platforms/libq{platform}.so")]
    try:
        listing = subprocess.run(["ldd", *files], capture_output=True, text=True, check=False).stdout
    except OSError:
        return []
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def obstacle() -> str | None:
    """What stands in the way of a window on this machine, and what to do about it."""
    if sys.platform != "linux":
        return None
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    if missing := missing_libraries(platform):
        packages = " ".join(dict.fromkeys(map(debian_package, missing)))
        provides = " ".join(f"'{library}()(64bit)'" for library in missing)
        return (
            f"Qt needs system libraries that are not installed: {', '.join(missing)}.\n"
            f"  Debian, Ubuntu:  sudo apt-get install {packages}\n"
            f"  Fedora, RHEL:    sudo dnf install {provides}"
        )
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        return "There is no display to open a window on. The commands work without one: see basinlab --help."
    return None


if __name__ == "__main__":
    sys.exit(obstacle())
