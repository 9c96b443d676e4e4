"""Curves from a table, by its mapping."""

import cmath
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from analysis.core import units
from analysis.core.conventions import NORMALISATIONS, POINT_COLUMNS, RESPONSES, USUAL
from analysis.core.curve import Curve, Point
from analysis.core.errors import InputError
from analysis.core.wording import listing
from analysis.readers.raos.sheets import labels, signs
from analysis.readers.raos.sheets.context import Context, context_of, table_rows
from analysis.readers.raos.sheets.labels import Tags
from analysis.readers.raos.sheets.mapping import TAG_ROLES, VALUE_ROLES, ColumnMap, TableMap
from analysis.readers.raos.sheets.recognise import headers
from analysis.readers.raos.sheets.sheet import Sheet
from analysis.readers.tables.cells import Cell, as_text

_TOTAL = re.compile(r"(?:totals?|sum|mean|average|m(?:ax|in)(?:imum)?):?", re.I)
Variables = tuple[tuple[str, str | float], ...]
Key = tuple[Tags, bool, Variables]


@dataclass
class Notes:
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def extract(sheet: Sheet, table: TableMap, file: str, notes: Notes, alone: bool) -> Iterator[tuple[Curve, str]]:
    """Each curve, with a name for its table that can tell it from a twin in another.

    The name of a sheet that is `alone` in its file is not that of a source: the file's is.
    """
    context, rows = context_of(sheet, table, file), table_rows(sheet, table)
    sheet = sheet.transposed if table.transposed else sheet
    _check_fit(sheet, table, file)
    names_source = context.is_titled or not alone or labels.is_measured(context.name)
    fallback = (names_source and context.name) or PurePath(file).stem
    reader = _Reader(sheet, table, file, context, notes, fallback)
    first_columns: dict[str, int] = {}
    for index, column in enumerate(table.columns):
        for curve in reader.curves(index, rows) if column.role in VALUE_ROLES else ():
            if (first := first_columns.setdefault(curve.title, index)) != index:
                places = " and ".join(sheet.place(rows.start, each) for each in (first, index))
                notes.warnings.append(f"{places} both begin {curve.title}. If they differ, say how in the mapping.")
            yield curve, context.name
    notes.assumptions += _not_used(table)


def _not_used(table: TableMap) -> list[str]:
    ignored = [column.header.split(" | ")[-1] for column in table.columns if column.role == "ignore" and column.header]
    return [f"Not used: {listing(ignored, 8)}."] if ignored else []


def _check_fit(sheet: Sheet, table: TableMap, file: str) -> None:
    """A mapping that was made for another layout would give its numbers the wrong names."""
    where = sheet.place(table.first_row - 1, 0)
    roles = {column.role for column in table.columns}
    if "abscissa" not in roles or roles.isdisjoint(VALUE_ROLES):
        need = "the mapping needs a column that is the abscissa, and one that is an amplitude."
        raise InputError(" ".join([need, *_not_used(table)]), file, where)
    if table.first_row > len(sheet.rows) or any(not 0 < row <= len(sheet.rows) for row in table.header_rows):
        raise InputError("the mapping starts below the end of the sheet.", file, where)
    if table.divisor and table.wave is None and table.divisor not in roles:
        raise InputError(
            f"the mapping divides by the {table.divisor}, but gives neither its column nor its size.", file, where
        )
    found = [" | ".join(stack) for stack in headers(sheet, [row - 1 for row in table.header_rows])]
    for index, column in enumerate(table.columns):
        actual = found[index] if index < len(found) else None
        if column.role != "ignore" and (
            actual is None or (column.header and actual.casefold() != column.header.casefold())
        ):
            place = sheet.place(max(table.header_rows, default=1) - 1, index)
            raise InputError(f'the mapping expects "{column.header}" here, and finds "{actual or ""}".', file, place)


@dataclass
class _Reader:
    sheet: Sheet
    table: TableMap
    file: str
    context: Context
    notes: Notes
    source: str  # of curves that name none
    spellings: dict[str, str] = field(default_factory=dict)

    def _spelled(self, name: str) -> str:
        """A name as it was first written: "Wasim" and "WASIM." are one source."""
        return self.spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().strip(".\0"), name)

    def _partner(self, index: int, role: str) -> int | None:
        """The column of that role which goes with an amplitude column."""
        columns = self.table.columns
        own = columns[index].tags
        fitting = [
            other
            for other, column in enumerate(columns)
            if column.role == role and (role == "abscissa" or column.tags.over(own) == own)
        ]
        if role == "abscissa" or role.startswith("wave"):
            return max((other for other in fitting if other < index), default=next(iter(fitting), None))
        following = next((c for c in range(index + 1, len(columns)) if columns[c].role in VALUE_ROLES), len(columns))
        values = [n for n, column in enumerate(columns) if column.role == columns[index].role]
        partners = [n for n, column in enumerate(columns) if column.role == role]
        paired = partners[values.index(index) :][:1] if len(partners) == len(values) else []  # in the same order
        beside = (other for other in fitting if other in paired or (not paired and index < other < following))
        return next(
            (
                other
                for other in fitting
                if columns[other].tags != Tags() and columns[other].tags == replace(own, unit="")
            ),
            next(beside, None),
        )

    def _number(self, row: int, column: int | None, outcome: str) -> float:
        """NaN for an empty cell; text is reported too."""
        cell = "" if column is None else self.sheet.rows[row][column]
        if isinstance(cell, float):
            return cell
        if cell and column is not None:
            self.notes.warnings.append(f'{self.sheet.place(row, column)}: "{cell[:30]}" is not a number; {outcome}.')
        return math.nan

    def curves(self, index: int, rows: range) -> Iterator[Curve]:
        table, column = self.table, self.table.columns[index]
        abscissa, phase, uncertainty = (self._partner(index, role) for role in ("abscissa", "phase", "uncertainty"))
        assert abscissa is not None
        imaginary = self._partner(index, "imaginary part") if column.role == "real part" else None
        if column.role == "real part" and imaginary is None:
            raise InputError(
                f'"{column.header}" is a real part, and has no imaginary one.',
                self.file,
                self.sheet.place(rows.start, index),
            )
        own = column.tags.over(table.columns[abscissa].tags)
        is_divided, titled = self._is_divided(index), self.context.tags.heading
        if re.search(r"(?<![^\W_])H_?\d", column.header) and titled is not None and own.heading not in (None, titled):
            self.notes.warnings.append(
                f'"{column.header}" is taken as heading {own.heading:g}°, though the titles say {titled:g}°. '
                "If it means a wave height, correct the mapping."
            )
        groups: dict[Key, list[tuple[int, float, float, float, float]]] = {}
        for row, cells in self._filled_down(rows):
            if self.sheet.rows[row][index] == "":
                continue
            if _TOTAL.fullmatch(next(as_text(cell) for cell in self.sheet.rows[row] if cell != "")):
                self.notes.assumptions.append(f"{self.sheet.place(row, 0)} sums up the rows above, and is no point.")
                continue
            x, value = (
                self._number(row, abscissa, "that row is left out"),
                self._number(row, index, "that point is left out"),
            )
            if imaginary is not None:
                value, argument = cmath.polar(complex(value, self._number(row, imaginary, "that point is left out")))
            factor = self._wave_factor(row, index) if is_divided or not table.divisor else 1.0
            if self.sheet.rows[row][abscissa] == "" or x <= 0 or value < 0:
                cause = "an amplitude cannot be negative" if value < 0 else "it has no positive abscissa"
                self.notes.warnings.append(f"{self.sheet.place(row, index)}: {cause}; that point is left out.")
            elif math.isfinite(x + value + factor) and (key := self._key(row, cells, own)):
                spread = self._number(row, uncertainty, "that uncertainty is unknown")
                if uncertainty is not None and table.columns[uncertainty].unit == "%":
                    spread *= value / 100
                elif uncertainty is not None and table.columns[uncertainty].unit == "σ":
                    spread *= 2
                angle = self._number(row, phase, "that phase is unknown")
                if phase is not None and table.columns[phase].unit == "rad":
                    angle = math.degrees(angle)
                angle = self.sheet.argument_at.get((row, index), angle) if imaginary is None else math.degrees(argument)
                groups.setdefault(key, []).append((row, x, value * factor, angle, abs(spread) * factor))
        if not groups:
            place = self.sheet.place(rows.start, index)
            self.notes.warnings.append(
                f'{place}: "{column.header}" has no values. If they are formulas, recalculate and save.'
            )
        for key, points in groups.items():
            yield self._curve(key, points, index, table.columns[abscissa])

    def _filled_down(self, rows: range) -> Iterator[tuple[int, list[Cell]]]:
        """A tag that is written once for its rows, as in merged cells, holds until the next."""
        tagged = [c for c, column in enumerate(self.table.columns) if column.role in (*TAG_ROLES, "variable")]
        carried: dict[int, Cell] = {}
        for row in rows:
            cells = list(self.sheet.rows[row])
            is_new = False
            for c in tagged:
                is_new |= cells[c] != "" and (cells[c] != carried.get(c) or c == tagged[0])
                carried[c] = cells[c] = cells[c] if is_new or cells[c] != "" else carried.get(c, "")
            yield row, cells

    def _wave_factor(self, row: int, index: int) -> float:
        table = self.table
        factor = 0.5 if table.double_amplitudes else 1.0
        if not table.divisor:
            return factor
        column = self._partner(index, table.divisor) if table.wave is None else None
        wave = table.wave or self._number(row, column, "that row is left out")
        if column is not None:
            wave *= units.factor(table.columns[column].unit or "m", "m") or 1
            if self.sheet.rows[row][column] == "" or wave <= 0:
                self.notes.warnings.append(
                    f"{self.sheet.place(row, column)}: there is no wave to divide by; that row is left out."
                )
        return factor * (2 if table.divisor == "wave height" else 1) / wave if wave > 0 else math.nan

    def _key(self, row: int, cells: Sequence[Cell], own: Tags) -> Key | None:
        """What curve a row belongs to; None if one of its tags makes no sense."""
        tags, measured, variables = Tags(), False, []
        for index, column in enumerate(self.table.columns):
            cell, role = cells[index] if index < len(cells) else "", column.role
            if cell == "" or role not in (*TAG_ROLES, "variable"):
                continue
            measured |= role == "laboratory" or (role == "kind" and labels.is_measured(as_text(cell)))
            if role == "variable":
                variables.append((column.header, cell))
            elif (found := _tag(column, cell, self.table.zero_is_head)) is None:
                self.notes.warnings.append(
                    f'{self.sheet.place(row, index)}: "{cell}" is no {role}; that row is left out.'
                )
                return None
            else:
                spelled = {
                    name: self._spelled(value) if isinstance(value, str) and name != "unit" else value
                    for name, value in found.items()
                }
                tags = replace(tags, **spelled)  # type: ignore[arg-type]
        return own.over(tags).over(self.table.tags).over(self.context.tags), measured, tuple(variables)

    def _curve(
        self, key: Key, points: list[tuple[int, float, float, float, float]], index: int, abscissa: ColumnMap
    ) -> Curve:
        (tags, measured, variables), table, context = key, self.table, self.context
        rows, x, amplitude, phase, uncertainty = np.array(points).T
        point, variables = _point_among(variables)
        point = point or context.point
        source = tags.source or self.source
        response = tags.response or (self.sheet.name if tags.source and context.name else "") or "response"
        is_log = not tags.source and any(column.role.startswith("wave") for column in table.columns)
        measured |= (
            is_log
            or labels.is_measured(source)
            or (not tags.source and labels.is_measured(table.columns[index].header))
        )
        unit = self._unit(tags.unit, response)
        if table.divisor and unit in ("cm/m", "mm/m"):  # the wave was put in metres, so the response is too
            amplitude, uncertainty, unit = (
                amplitude * NORMALISATIONS[unit].size,
                uncertainty * NORMALISATIONS[unit].size,
                "m/m",
            )
        return Curve(
            source=source,
            response=response,
            station=tags.station,
            heading=tags.heading,
            froude=tags.froude,
            speed=tags.speed,
            abscissa=abscissa.unit,
            x=x,
            amplitude=amplitude,
            unit=unit,
            phase=phase if np.isfinite(phase).any() else None,
            uncertainty=uncertainty if np.isfinite(uncertainty).any() else None,
            zero_is_head=table.zero_is_head,
            phase_lags=self._lags(index),
            scale=tags.scale,
            measured=measured if table.measured is None else table.measured,
            variables=variables,
            origin=self.file,
            places=tuple(self.sheet.place(int(row), index) for row in rows),
            point=point,
            wave_origin=point.plan if point else None,
            length=context.sizes.get("length"),
            beam=context.sizes.get("beam"),
            depth=context.sizes.get("depth"),
        )

    def _lags(self, index: int) -> bool:
        """As the table says, unless its phases are headed differently. Then a header speaks for its source."""
        columns, own = self.table.columns, self._partner(index, "phase")
        said = {n: signs.lag_in(column.header) for n, column in enumerate(columns) if column.role == "phase"}
        if own is None or len(set(said.values())) == 1:
            return self.table.phase_lags
        alike = (said[n] for n in (own, *said) if columns[n].tags.source == columns[own].tags.source)
        return next((each for each in alike if each is not None), self.table.phase_lags)

    def _is_divided(self, index: int) -> bool:
        """A run log may give the RAO beside the response, and that has been divided already."""
        units = {n: _headed_unit(column) for n, column in enumerate(self.table.columns) if column.role in VALUE_ROLES}
        is_ratio = {n: unit == "-" or unit in NORMALISATIONS for n, unit in units.items()}
        return bool(self.table.divisor) and (not is_ratio[index] or all(is_ratio.values()))

    def _unit(self, unit: str, response: str) -> str:
        kind = RESPONSES.get(response)
        if f"{unit}/m" in NORMALISATIONS and unit not in NORMALISATIONS:
            if not self.table.divisor:
                self.notes.warnings.append(f"{response} is in {unit}, and was taken as per metre of wave amplitude.")
            unit = f"{unit}/m"
        if unit == "-" or (not unit and kind == "translation"):
            return USUAL[kind] if kind else ""
        form = NORMALISATIONS.get(unit)
        if form and kind and form.kind != kind:
            self.notes.warnings.append(f"{unit} is no unit for {response}, and was set aside.")
            return "m/m" if kind == "translation" else ""
        return unit


def _point_among(variables: Variables) -> tuple[Point | None, Variables]:
    """The template's columns for the point of a response, and the other variables."""
    named = {name: value for name, value in variables if name in POINT_COLUMNS and isinstance(value, float)}
    x, y, z = (named.get(name, 0.0) for name in POINT_COLUMNS)
    return Point(x, y, z) if named else None, tuple(pair for pair in variables if pair[0] not in named)


def _headed_unit(column: ColumnMap) -> str:
    return next(filter(None, (labels.read_label(part)[0].unit for part in reversed(column.header.split(" | ")))), "")


def _tag(column: ColumnMap, cell: Cell, zero_is_head: bool) -> dict[str, str | float] | None:
    role, text = column.role, as_text(cell)
    if role in ("heading", "froude", "speed"):
        if not isinstance(cell, float):
            value = getattr(labels.read_label(text, zero_is_head)[0], role)
            return None if value is None else {role: value}
        if role == "speed":
            return {role: cell * labels.speed_factor(column.unit)}
        return {role: math.degrees(cell) if column.unit == "rad" else cell}
    if role == "response":
        numbered = labels.read_label(f"eta{text}")[0].response if text in set("123456") else ""
        tags, rest = labels.read_label(text)
        known = {name: value for name, value in vars(tags).items() if value not in ("", None)}
        return {role: numbered} if numbered else known if tags.response and not rest else {role: text}
    if role == "station":
        return {role: labels.station_named(text)}
    if role == "unit":
        return {role: labels.read_unit(text) or text}
    if role == "scale":
        return {role: "full" if re.match("full|ship", text, re.I) else "model" if re.match("model", text, re.I) else ""}
    return {} if role == "kind" else {"source": text}
