"""A mapping says which cells of a file are which curves. It can be saved, and used on files of the same layout."""

import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from analysis.core.conventions import ABSCISSAE
from analysis.core.errors import BasinlabError, InputError
from analysis.core.files import write_atomically
from analysis.readers.raos.sheets.labels import Tags

FORMAT, VERSION = "basinlab-mapping", 1
TAG_ROLES = ("source", "laboratory", "response", "station", "heading", "froude", "speed", "unit", "scale", "kind")
ROLES = (
    "ignore",
    "abscissa",
    "amplitude",
    "phase",
    "real part",
    "imaginary part",
    "uncertainty",
    "wave amplitude",
    "wave height",
    *TAG_ROLES,
    "variable",
)
VALUE_ROLES = ("amplitude", "real part")  # each such column gives curves
DIVISORS = ("", "wave amplitude", "wave height")


@dataclass(frozen=True, kw_only=True)
class ColumnMap:
    """`header` is the one that it was made for. `unit` is an abscissa's kind, or the unit of any other column."""

    role: str = "ignore"
    header: str = ""
    unit: str = ""
    tags: Tags = field(default_factory=Tags)

    def __post_init__(self) -> None:
        if self.role not in ROLES:
            raise BasinlabError(f'a column cannot be "{self.role}".')
        # A column that has just changed its role still has the unit of the last.
        if (self.role == "abscissa") != (self.unit in ABSCISSAE):
            object.__setattr__(self, "unit", "omega" if self.role == "abscissa" else "")


@dataclass(frozen=True, kw_only=True)
class TableMap:
    """One table. Rows count from 1, and `columns` from the first of the sheet; if `transposed`, they change places.

    A `last_row` of None is wherever the table ends. `tags` override what the titles say. The responses are divided by
    the wave (`divisor`), which is a column or the constant `wave` (m).
    """

    sheet: str = ""
    header_rows: tuple[int, ...] = ()
    first_row: int = 1
    last_row: int | None = None
    transposed: bool = False
    used: bool = True
    columns: tuple[ColumnMap, ...] = ()
    tags: Tags = field(default_factory=Tags)
    measured: bool | None = None
    divisor: str = ""
    wave: float | None = None
    double_amplitudes: bool = False
    zero_is_head: bool = False
    phase_lags: bool = False

    def __post_init__(self) -> None:
        if self.first_row < 1 or (self.last_row is not None and self.last_row < self.first_row):
            raise BasinlabError("the rows count from 1, and the first cannot come after the last.")
        if self.divisor not in DIVISORS or (self.wave is not None and not 0 < self.wave < math.inf):
            raise BasinlabError("responses are divided by a wave amplitude or height, which is a positive number.")


Mapping = tuple[TableMap, ...]


def mapping_from(tables: list[dict[str, Any]]) -> Mapping:
    def table(given: dict[str, Any]) -> TableMap:
        columns = tuple(ColumnMap(**column | {"tags": Tags(**column["tags"])}) for column in given["columns"])
        typed: dict[str, Any] = {"columns": columns, "tags": Tags(**given["tags"])}
        typed["header_rows"] = tuple(given["header_rows"])
        return TableMap(**given | typed)

    return tuple(map(table, tables))


def save_mapping(path: Path, mapping: Mapping) -> None:
    text = json.dumps({"format": FORMAT, "version": VERSION, "tables": [asdict(table) for table in mapping]}, indent=1)
    write_atomically(path, lambda stream: stream.write(text.encode()))


def load_mapping(path: Path) -> Mapping:
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT:
            raise KeyError("format")
        is_newer = document["version"] > VERSION
        tables = () if is_newer else mapping_from(document["tables"])
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).", path.name) from error
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"this is not a Basinlab mapping, or it is damaged ({error}).", path.name) from error
    if is_newer:
        raise InputError("this mapping is from a newer Basinlab. Update to use it.", path.name)
    return tables
