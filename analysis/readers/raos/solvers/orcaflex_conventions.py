"""What OrcaFlex's models and text tables share: declared conventions, units and symmetry."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from analysis.core.errors import InputError
from analysis.readers.raos.solvers.points import Case, polar

_POSITIVE = (
    ("SurgePositive", "forward"),
    ("SwayPositive", "port"),
    ("HeavePositive", "up"),
    ("RollPositiveStarboard", "down"),
    ("PitchPositiveBow", "down"),
    ("YawPositiveBow", "port"),
)
_ORIGINS = {"crest": 0, "trough": 180, "zero up-crossing": -90, "zero down-crossing": 90}
_METRES = {"m": 1.0, "ft": 0.3048, "in": 0.0254, "cm": 0.01, "mm": 0.001, "km": 1000.0}
_PORT_FOR_STARBOARD, _BOW_FOR_STERN = (1, -1, 1, -1, 1, -1), (-1, 1, 1, 1, -1, -1)
CIRCLE_STEP = 15  # deg

Conventions = Mapping[str, Any]
Motions = list[complex]
Table = dict[Case, list[tuple[float, Motions]]]  # for each heading, the six motions at each frequency


def _said(conventions: Conventions, key: str, default: str) -> str:
    return str(conventions.get(key, default)).lower()


def metres_in(units: Conventions) -> float:
    """The length unit of a model."""
    unit = {"si": "m", "us": "ft"}.get(_said(units, "UnitsSystem", "user")) or _said(units, "LengthUnits", "m")
    if unit not in _METRES:
        raise InputError(f'its unit of length, "{unit}", is not known. Convert it in OrcaFlex first.')
    return _METRES[unit]


def is_per_slope(conventions: Conventions) -> bool:
    return _said(conventions, "RAOWaveUnit", "amplitude") != "amplitude"


def frequency(value: float, referred_by: str) -> float:
    """In rad/s."""
    return (
        value if "rad" in referred_by else 2 * math.pi * (value if "Hz" in referred_by else 1 / value if value else 0)
    )


def motion(mode: int, amplitude: float, phase: float, conventions: Conventions, metres: float) -> complex:
    """In our conventions. `mode` counts from 1 for surge."""
    angle = math.radians(1) if _said(conventions, "RAOResponseUnits", "degrees") == "degrees" else 1.0
    wave_unit = _said(conventions, "RAOWaveUnit", "amplitude")
    # A maximum slope is in the unit of the response. A steepness H / λ is the slope over π.
    rotation = angle / metres if wave_unit == "amplitude" else angle / math.pi if "steep" in wave_unit else 1.0
    lead = -phase if _said(conventions, "RAOPhaseConvention", "lags") == "lags" else phase
    if _said(conventions, "RAOPhaseUnitsConvention", "degrees") != "degrees":
        lead = math.degrees(lead)
    key, ours = _POSITIVE[mode - 1]
    size = amplitude * (rotation if mode > 3 else 1) * (1 if _said(conventions, key, ours) == ours else -1)
    return polar(size, lead - _ORIGINS[_said(conventions, "RAOPhaseRelativeToConvention", "crest")])


def with_symmetry(table: Table, conventions: Conventions) -> Table:
    """With the headings that the declared symmetry defines. Its planes pass through the point of the motions."""
    symmetry, whole = _said(conventions, "Symmetry", "none"), dict(table)
    for plane in ("xz", "yz", "circular"):
        for case, rows in list(whole.items()) if plane in symmetry else ():
            for image, moved in _images(case, rows, plane):
                if all((known.heading or 0) % 360 != image.heading for known in whole):
                    whole[image] = moved
    return whole


def _images(
    case: Case, rows: Sequence[tuple[float, Motions]], plane: str
) -> Iterator[tuple[Case, list[tuple[float, Motions]]]]:
    heading, centre = case.heading or 0.0, complex(*case.point.plan) if case.point else 0j
    arm = complex(*case.wave_origin) - centre if case.wave_origin else None

    def placed(angle: float, to_wave: complex | None) -> Case:
        wave = None if to_wave is None else ((centre + to_wave).real, (centre + to_wave).imag)
        return replace(case, heading=angle % 360 + 0.0, wave_origin=wave)

    if plane == "circular":
        for angle in range(0, 360, CIRCLE_STEP):
            turn = polar(1, angle - heading)
            yield placed(angle, arm and arm * turn), [(omega, _turned(motions, turn)) for omega, motions in rows]
    else:
        image, signs = (-heading, _PORT_FOR_STARBOARD) if plane == "xz" else (180 - heading, _BOW_FOR_STERN)
        mirrored = [
            (omega, [sign * each for sign, each in zip(signs, motions, strict=True)]) for omega, motions in rows
        ]
        yield placed(image, arm and arm.conjugate() * signs[0]), mirrored


def _turned(motions: Motions, turn: complex) -> Motions:
    surge, sway, heave, roll, pitch, yaw = motions
    c, s = round(turn.real, 12), round(turn.imag, 12)
    return [c * surge - s * sway, s * surge + c * sway, heave, c * roll - s * pitch, s * roll + c * pitch, yaw]
