"""Icons and example data, and the generator of the examples."""

from pathlib import Path

FOLDER = Path(__file__).parent
EXAMPLE_MODEL = {"scale": 40.0, "length": 3.0, "beam": 0.3}  # of the simulated programme

__all__ = ["example_files"]


def manual_folder() -> Path:
    """An installed Basinlab has a copy of the checkout's docs."""
    return FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"


def example_files(kind: str) -> list[Path]:
    """The shipped examples of one kind, such as "decay"."""
    return sorted((FOLDER / "examples" / kind).rglob("*.csv"))
