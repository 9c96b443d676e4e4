"""Guessing what each column of an RAO table holds."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from analysis.core import units
from analysis.core.conventions import RESPONSES
from analysis.readers.raos.sheets.labels import (
    DEVIATION,
    IMAGINARY,
    NARROW,
    PHASE,
    REAL,
    UNCERTAINTY,
    Tags,
    abscissa_named,
    is_measured,
    read_label,
)
from analysis.readers.raos.sheets.mapping import ColumnMap
from analysis.readers.tables.cells import Cell
from analysis.readers.tables.headings import split_unit

_TAG_HEADERS = {
    "source": r"source|code|method|solver|program|software|series",
    "laboratory": r"lab(?:oratory)?|basin|facility|institute",
    "response": r"response|quantity|motion|dof|mode|component|channel",
    "station": r"station|section|location",
    "heading": r"(?:wave )?(?:heading|direction|dir|angle)(?: angle| houle)?|hdg|beta|β|mu|μ|chi|χ",
    "froude": r"fn|fr|froude(?: number| no\.?)?",
    "speed": r"(?:ship |model |forward )?speed|velocity|u|v|vs|vitesse",
    "unit": r"units?|normali[sz]ation",
    "scale": r"scale",
    "kind": r"kind",
    "wave height": r"(?:measured |actual )?(?:wave ?height|hauteur(?: houle)?|h|hw|2 ?(?:ζ|zeta) ?a?)(?: measured)?",
    "wave amplitude": r"(?:measured |actual )?wave(?: ?amp(?:l|litude)?)?(?: measured)?|amplitude houle|(?:ζ|zeta) ?a?",
}
_RATIO = re.compile(r"(?:omega|ω|freq\w*|period)_?\w?\s*/\s*(?:omega|ω|freq|period)\S*(?: *[\[(]-[\])])?", re.I)
_COUNTER = re.compile(
    r"(?<![^\W_])(?:run|no|nr|id|index|line|group|date|comments?|notes?|remarks?|diff\w*|target|nominal)(?![^\W_])",
    re.I,
)
_QUALIFIER = re.compile(r"[ _]\(?(?:exp(?:eriment|t)?|efd|cfd|meas(?:ured)?|test|num|calc|code)\.?\)?(?![^\W_])", re.I)
_NO_AMPLITUDE = re.compile(
    r"(?<![^\W_])(?:re|im|real|imag\w*|db|ratio|rms|squared|E%D)(?![^\W_])|(?<![LBs])(?:\^2|²)|^time$|\* ?L ?/ ?A", re.I
)
# Added mass and damping stand against frequency too, and would take a motion's name from the title or the file.
_COEFFICIENT = re.compile(r"(?<![^\W_])(?:[AB]_?[345]{2}|(?i:added[ _](?:mass|inertia)))(?![^\W_])|[\[(_]kg(?![a-z])")


def corner_named(cell: Cell) -> tuple[str, bool] | None:
    """The abscissa named in a cell such as "ω \\ heading", and whether it is named first."""
    if not isinstance(cell, str) or not 0 < len(cell) < 60 or _RATIO.fullmatch(cell):
        return None
    for parts in (
        [cell],
        re.split(r"\s*\\\s*|\s+/\s+|\s+vs\.?\s+", cell),
        re.split(r"(?<=[\])])\s*/\s*|/(?=head|omega|freq|period|ω)", cell, flags=re.I),
    ):
        for index, part in enumerate(parts):
            if named := abscissa_named(part):
                return named[0], index == 0
    named = abscissa_named(_QUALIFIER.sub("", cell))
    return (named[0], True) if named else None


def numbers_in(cells: Sequence[Cell]) -> list[float]:
    return [cell for cell in cells if isinstance(cell, float)]


def role_named(header: str) -> tuple[str, str]:
    match = re.fullmatch(
        r"(.*?)[ _]*(?:[\[(](.*)[\])]|[ _](deg|rad|mm|cm|m|kn|kts?|knots|km/h))?", header.translate(NARROW), re.I
    )
    name, unit = (match[1].replace("_", " "), match[2] or match[3] or "") if match else (header, "")
    unit = unit.lower() if unit.lower() in ("mm", "cm", "m", "deg", "rad") else unit
    if name.lower() == "amplitude" and unit in ("cm", "mm"):
        return "wave amplitude", unit
    return next((role for role, pattern in _TAG_HEADERS.items() if re.fullmatch(pattern, name, re.I)), ""), unit


def guess_columns(
    stacks: list[list[str]], cells: list[list[Cell]], within: range | None, zero_is_head: bool
) -> list[ColumnMap]:
    """From each column's headers, top down, and its cells. Those that are not `within` the range are ignored."""
    guesses = [
        _guess(stack, own, zero_is_head) if within is None or column in within else (ColumnMap(), "")
        for column, (stack, own) in enumerate(zip(stacks, cells, strict=True))
    ]
    return [
        replace(column, role="real part") if (alone.role, column.role) == ("real part", "amplitude") else column
        for (alone, _), column in zip(guesses, _settle(_with_parts(guesses), cells), strict=True)
    ]


def _guess(stack: list[str], cells: list[Cell], zero_is_head: bool) -> tuple[ColumnMap, str]:
    """A column by itself, and the part of its header that was not understood."""
    header = " | ".join(stack)
    tags, rests = Tags(), []
    for depth, part in enumerate(stack):
        is_unit = depth > 0 and _is_unit(part, stack[depth - 1])
        own, rest = read_label(f"[{part}]" if is_unit else part, zero_is_head)
        tags = own.over(tags)
        rests += [rest] if rest and not is_unit and not corner_named(part) else []
    numbers = numbers_in(cells)
    # A unit may stand in any row below its name.
    with_unit = [
        f"{stack[0]} {part}" for part in stack[1:-1] if part[0] + part[-1] in ("[]", "()") or units.is_unit(part)
    ]
    for text in (" ".join(stack[-2:]), *(each for each in with_unit if split_unit(each)[1]), *reversed(stack)):
        if corner := corner_named(text) if numbers else None:
            return ColumnMap(role="abscissa", header=header, unit=corner[0], tags=replace(tags, unit="")), " ".join(
                rests[:-1] if text not in stack else rests
            )
        if (
            (named := role_named(text))[0]
            and not _is_code(text, named[0], cells)
            and (text == stack[-1] or (len(stack) > 1 and not tags.response))
        ):
            in_radians = named[0] == "heading" and _are_radians(numbers)
            return ColumnMap(role=named[0], header=header, unit=named[1] or "rad" * in_radians), ""
    only_counts = len(numbers) > 2 and numbers[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(numbers))
    if (only_counts or (not numbers and not any(cells))) and not tags.response:
        return ColumnMap(header=header), ""
    if len(numbers) < sum(cell != "" for cell in cells) / 2 and not tags.response:
        return ColumnMap(role="variable", header=header), ""
    role = "phase" if PHASE.search(header) else "uncertainty" if UNCERTAINTY.search(header) else "amplitude"
    if role == "amplitude" and (tags.unit == "%" or _COUNTER.search(header) or _NO_AMPLITUDE.search(header)):
        role = "ignore"
    if role == "amplitude" and not tags.response and _COEFFICIENT.search(header):
        return ColumnMap(header=header), ""
    if role == "ignore" and (REAL.search(header) or IMAGINARY.search(header)) and not _COUNTER.search(header):
        role = "real part" if REAL.search(header) else "imaginary part"
        rests = [rest for each in rests if (rest := IMAGINARY.sub("", REAL.sub("", each)).strip(" _-()[]"))]
    unit = tags.unit if role not in ("amplitude", "real part") else ""
    if role != "phase" and DEVIATION.search(header):
        role, unit = "uncertainty", "σ"
    return ColumnMap(
        role=role, header=header, unit=unit, tags=tags if role in ("amplitude", "real part") else replace(tags, unit="")
    ), " ".join(rests)


def _are_radians(headings: list[float]) -> bool:
    """Whether they are all multiples of 7.5 deg when read as radians, as 3.1416 is."""
    steps = [heading / math.radians(7.5) for heading in headings]
    return any(steps) and all(abs(step - round(step)) < 0.02 and abs(step) < 49 for step in steps)


def _is_unit(text: str, above: str) -> bool:
    """Whether a lower header is only the unit of the one above. A capital alone may be a code's name."""
    if len(text) == 1 and text.isupper():
        return text == "L" and bool(corner_named(above))
    if corner_named(above):
        return units.is_unit(text) or text.lower() in ("rad/s", "1/s", "hz")
    return units.kind(text) in ("length", "angle", "time", "force", "moment")


def _is_code(header: str, role: str, cells: list[Cell]) -> bool:
    """Whether a column such as Beta or Method holds a code's amplitudes, and not what its name could also mean."""
    numbers = numbers_in(cells)
    could_be = role == "source" or header.lower() in ("beta", "mu", "chi")
    return could_be and len(set(numbers)) > len(cells) / 2 and any(number != round(number) for number in numbers)


def _with_parts(guesses: list[tuple[ColumnMap, str]]) -> list[tuple[ColumnMap, str]]:
    """A real part stands for the amplitude, if there is no other and each has its imaginary part."""
    roles = [column.role for column, _ in guesses]
    responses = {column.tags.response for column, _ in guesses if column.role == "real part"} - {""}
    has_own = any(
        column.role == "amplitude" and (not rest or column.tags.response in responses) for column, rest in guesses
    )
    are_used = not has_own and roles.count("real part") == roles.count("imaginary part")
    return [
        (ColumnMap(header=column.header), "")
        if column.role.endswith(" part") and not are_used
        else (replace(column, role="amplitude") if column.role == "real part" else column, rest)
        for column, rest in guesses
    ]


def _settle(guesses: list[tuple[ColumnMap, str]], cells: list[list[Cell]]) -> list[ColumnMap]:
    """Decide what depends on the other columns: whether a name is a source, a response or a case variable."""
    columns = [column for column, _ in guesses]
    roles = {column.role for column in columns}
    values = [(column, rest) for column, rest in guesses if column.role == "amplitude"]
    names_responses = any(column.tags.response for column, _ in values)
    is_long = bool(roles & {"source", "laboratory"}) and not names_responses
    is_long |= "response" in roles and any(not rest or is_measured(rest) for _, rest in values) and len(values) == 1
    main = min(values, key=lambda pair: (bool(pair[1]), not is_measured(pair[1])), default=(None, ""))[0]
    raw = _raw_beside_rao([column for column, _ in values])
    for index, (column, rest) in enumerate(guesses):
        before = columns[index - 1] if index else ColumnMap()
        if column.role == "amplitude":
            same = before.role == "amplitude" and (before.tags.response, guesses[index - 1][1]) == (
                column.tags.response,
                rest,
            )
            if (column.tags.unit == "deg" and before.tags.unit != "deg" and same) or _is_phase(column, rest, values):
                column = replace(column, role="phase", unit="deg", tags=replace(column.tags, unit=""))
            elif len(names := rest.split("/")) == 2 and {*names} <= {other for _, other in values}:  # CFD/EFD
                column, rest = ColumnMap(header=column.header), ""
            elif is_long and column is not main:
                column, rest = ColumnMap(role="variable", header=column.header), ""
            elif raw and column is raw:
                column = ColumnMap(header=column.header)
            elif raw:
                column = replace(column, tags=column.tags.over(replace(raw.tags, unit="")))
            elif names_responses and not column.tags.response and rest:
                column, rest = replace(column, tags=replace(column.tags, response=rest)), ""
        if rest and column.role in ("amplitude", "phase", "imaginary part", "uncertainty", "abscissa") and not is_long:
            column = replace(column, tags=replace(column.tags, source=rest))
        if column.role == "variable" and (
            _COUNTER.search(column.header)
            or (not is_long and "response" not in roles)
            or _varies_by_point(cells[index])
        ):
            column = ColumnMap(header=column.header)
        columns[index] = column
    return _one_abscissa_each(columns)


def _raw_beside_rao(values: list[ColumnMap]) -> ColumnMap | None:
    """Of two columns such as "Pitch" and "RAO", the first."""
    others = [column for column in values if not re.fullmatch(r"rao\b.*", column.header, re.I)]
    return others[0] if len(values) == 2 and len(others) == 1 and others[0].tags.response else None


def _is_phase(column: ColumnMap, rest: str, values: list[tuple[ColumnMap, str]]) -> bool:
    """Whether a column in degrees is its twin's phase, wherever it stands: in a table with heave_deg, all such are."""
    in_degrees = [other.tags.response for other, _ in values if other.tags.unit == "deg"]
    twins = (other.tags for other, own in values if (other.tags.response, own) == (column.tags.response, rest))
    has_twin = column.tags.unit == "deg" and any(tags.unit != "deg" for tags in twins)
    return has_twin and any(RESPONSES.get(response, "rotation") != "rotation" for response in in_degrees)


def _varies_by_point(cells: list[Cell]) -> bool:
    return len(set(cells)) > max(len(cells) / 2, 1)


def _one_abscissa_each(columns: list[ColumnMap]) -> list[ColumnMap]:
    """Of abscissae side by side, such as ω, T and ωe, keep the first that is not an encounter one."""
    group: list[int] = []
    for index, column in enumerate([*columns, ColumnMap(role="amplitude")]):
        if column.role == "abscissa":
            group.append(index)
        elif column.role == "amplitude" and group:
            kept = min(group, key=lambda each: columns[each].unit.startswith("encounter"))
            for other in set(group) - {kept}:
                columns[other] = ColumnMap(header=columns[other].header)
            group = []
    return columns
