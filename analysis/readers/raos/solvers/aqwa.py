"""AQWA .LIS"""

import math
import re
from dataclasses import dataclass, field

from analysis.core.curve import Point, RaoFile
from analysis.core.particulars import GRAVITY
from analysis.readers.options import ImportOptions
from analysis.readers.raos.solvers.points import NUMBER, Case, Points, length_unit, numbers, polar, stated

_TABLE = re.compile(r"\s*R\.A\.O\.S-VARIATION WITH WAVE PERIOD/FREQUENCY")  # not its VEL and ACC twins
_HEADING = re.compile(r"[A-Z]{3}.*(?:VARIATION|PARAMETERS|FORCES|MATRIX)|R\.A\.O\.S|P A R A M|\* \* \* \*")
_SPEED = r"FORWARD\s+SPEED[ .]*(?:\([^)\n]*\))?[ .]*[=:]"
_CENTRE = re.compile(rf"CENTRE\s+OF\s+GRAVITY(?:\s+AT)?[\s(]+({NUMBER})[\s,]+({NUMBER})[\s,]+({NUMBER})")
ROUNDING = 0.0015  # rad/s: frequencies are printed to three decimals


@dataclass
class _Block:
    """The rows of one heading, with their line numbers. `speed` is in the file's units."""

    body: str
    speed: float
    heading: float
    rows: list[tuple[int, list[float]]] = field(default_factory=list)


@dataclass
class _Listing:
    """`waves` are the wave frequencies that it states, and `pairs` those with their encounter frequencies."""

    blocks: list[_Block] = field(default_factory=list)
    centres: dict[str, Point] = field(default_factory=dict)
    waves: list[float] = field(default_factory=list)
    pairs: list[tuple[float, float]] = field(default_factory=list)
    ends_in_table: bool = False
    damaged_at: int | None = None


def read(text: str, name: str, options: ImportOptions) -> RaoFile:
    points = Points(name, "deg/m")
    foot = 0.3048 if re.search(r"Unit System\s*:.*\bft\b", text[:5000]) else 1.0
    metres = length_unit(stated(r"DUE\s+TO\s+GRAVITY[ .]*=", text), points, foot)
    depth = (stated(r"WATER\s+DEPTH[ .]*=", text) or 0) * metres or None
    listing = _parse(text, metres)
    for block in listing.blocks:
        speed, centre = block.speed * metres, listing.centres.get(block.body)
        printed = [row[1] for _, row in block.rows]
        waves = (
            _wave_frequencies(printed, listing, speed * math.cos(math.radians(block.heading)), depth)
            if speed
            else printed
        )
        abscissa = "omega" if waves else "encounter omega"
        case = Case(block.heading, speed, f"structure {block.body}", centre, centre.plan if centre else None, abscissa)
        for omega, (line, row) in zip(waves or printed, block.rows, strict=True):
            for mode in range(1, 7):
                points.add(
                    case, mode, omega, polar(row[2 * mode] / (metres if mode > 3 else 1), -row[2 * mode + 1]), line
                )
        if speed and waves != printed:
            how = "made wave frequencies by its own list" if waves else "kept as such, since it lists no others"
            points.assumptions.append(f"At speed its table is in encounter frequencies. They are {how}.")
    if listing.damaged_at:
        points.cut_short(listing.damaged_at)
    elif listing.ends_in_table or points.are_uneven():
        points.warnings.append("It ends inside its table of RAOs, or lacks some of them, so it may be cut short.")
    if any(abs(wave - met) > ROUNDING for wave, met in listing.pairs) and not any(b.speed for b in listing.blocks):
        points.warnings.append("It has encounter frequencies, but no speed was found in it. Its RAOs may be misplaced.")
    note = "Read as AQWA: 0 deg is following seas, its lags are made leads, and motions are of the centre of gravity."
    return points.file(note, depth=depth if depth and depth > 0 else None)


def _parse(text: str, metres: float) -> _Listing:
    listing, speed, body = _Listing(), stated(_SPEED, text) or 0.0, "1"
    in_table, in_list, in_pairs, block = False, False, False, None
    for line_number, line in enumerate(text.split("\n"), 1):
        row = numbers(line[1:] if line[:2] == "1 " or in_table else line)  # a 1 in column 1 starts a page
        if row is None:
            speed = speed if "SPEED" not in line or (own := stated(_SPEED, line)) is None else own
            if structure := re.search(r"S T R U C T U R E\s+(\d+)", line):
                body = structure[1]
            if centre := _CENTRE.search(line):
                listing.centres[body] = Point(
                    float(centre[1]), float(centre[2]), float(centre[3]), is_gravity=True
                ).scaled(metres)
            if _HEADING.search(line):
                # A page break repeats the banner, and the table may go on under it.
                in_table = bool(_TABLE.match(line)) or (in_table and "P A R A M" in line)
                in_list, in_pairs = "F R E Q U E N C I E S" in line, False
            in_pairs |= "ENCOUNTER" in line and "=" not in line
            if in_list and (listed := re.match(r"\s*(?:\d+\s+){1,2}(\d*\.\d+)\s+\d*\.\d+\s+\d*\.\d+\s", line)):
                listing.waves.append(float(listed[1]))
        elif in_table and len(row) == 15:
            listing.blocks.append(block := _Block(body, speed, row.pop(2), [(line_number, row)]))
        elif in_table and len(row) == 14 and block:
            block.rows.append((line_number, row))
        elif in_table:
            listing.damaged_at = line_number
            break
        elif (in_pairs or in_list) and len(reals := list(_after_counts(line, row))) >= 2:
            listing.waves.append(reals[0])
            listing.pairs += [(reals[0], reals[1])] * (in_pairs and len(reals) == 2)
    listing.ends_in_table = in_table
    return listing


def _after_counts(line: str, row: list[float]) -> list[float]:
    """The numbers of a row that begins with a count; none if it does not."""
    counts = re.match(r"(?:\s*\d+(?=\s))+", line)
    return row[len(counts[0].split()) :] if counts else []


def _wave_frequencies(printed: list[float], listing: _Listing, along: float, depth: float | None) -> list[float]:
    """Those of a block's rows, or none if the listing does not tell. `along` is the speed (m/s) with the waves."""
    waves = list(dict.fromkeys(listing.waves))

    def is_met_at(wave: float, met: float) -> bool:
        is_paired = any(own == wave and abs(abs(other) - met) < ROUNDING for own, other in listing.pairs)
        k = wave**2 / GRAVITY
        for _ in range(200 if depth else 0):
            k = (k + wave**2 / GRAVITY / math.tanh(k * (depth or 0) + 1e-12)) / 2
        expected = abs(wave - k * along)
        return abs(expected - met) < ROUNDING + (0.02 if is_paired else 0.003) * max(met, wave)

    # In following seas several waves share an encounter frequency, so the order decides.
    found, rest = [], iter(waves)
    for met in printed:
        found.append(next((wave for wave in rest if is_met_at(wave, abs(met))), math.nan))
    if not any(map(math.isnan, found)):
        return found
    return printed if all(any(abs(each - wave) < ROUNDING for wave in waves) for each in printed) else []
