"""What is needed to get a report's results again."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from analysis import __version__
from analysis.core.particulars import Particulars
from analysis.core.record import Record
from analysis.report.document import Input, Sheet, Text
from analysis.report.table import Column, Table


def describe(settings: Any, *skipped: str) -> str:
    """The fields of a dataclass of settings that are not at their defaults."""

    def text(value: object) -> str:
        return (
            ", ".join(map(text, value))
            if isinstance(value, tuple)
            else f"{value:.10g}"
            if isinstance(value, float)
            else str(value)
        )

    own = ((each.name, value) for each in fields(settings) if (value := getattr(settings, each.name)) != each.default)
    return "; ".join(f"{name.replace('_', ' ')} {text(value)}" for name, value in own if name not in skipped)


def provenance_sheet(inputs: Sequence[tuple[Input, str]], particulars: Particulars) -> Sheet:
    files: dict[tuple[str, str], list[str]] = {}
    for file, settings in inputs:
        steps = file.conditioning if isinstance(file, Record) else ()
        files.setdefault((file.name or Path(file.path).name, file.sha256), []).extend(filter(None, (*steps, settings)))
    rows = tuple((name, digest, "; ".join(dict.fromkeys(said))) for (name, digest), said in files.items())
    table = Table(
        "The files that were analysed",
        tuple(map(Column, ("File", "SHA-256", "Conditioning, and settings that are not automatic"))),
        rows,
    )
    return Sheet("Provenance", "Provenance", (Text(f"Basinlab {__version__}"), table.compact()), "appendix")
