"""Every RAO in one sea; and the codes in the seas that were really made, beside what was measured there."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.conventions import SI
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.core.particulars import Particulars
from analysis.rao.common_ground import common_ground
from analysis.rao.convert import in_unit, on_abscissa
from analysis.seakeeping.seas.sea_states import (
    Response,
    SeaSettings,
    WaveSpectrum,
    at_point,
    grid_sensitivity,
    response,
)

COVERED = 0.9  # of the waves' variance; a JONSWAP sea has 5 % beyond twice its peak frequency
COARSE = 0.2  # of the standard deviation, with half the frequencies: the error with all is about a quarter of that


@dataclass(frozen=True, eq=False)
class MeasuredSea:
    """A condition in irregular waves: the spectrum that was made, and each response's standard deviation in SI."""

    spectrum: WaveSpectrum
    heading: float | None
    speed: float
    stds: dict[str, Estimate]


@dataclass(frozen=True, eq=False)
class Comparison:
    condition: str
    measured: Estimate
    predicted: Response

    def to_dict(self) -> dict[str, Any]:
        return {"condition": self.condition, "measured": self.measured.to_dict(), **self.predicted.to_dict()}


@dataclass(frozen=True, eq=False)
class SeaStates:
    sea: WaveSpectrum | None
    exposure: float | None
    responses: tuple[Response, ...]
    comparisons: tuple[Comparison, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "sea": self.sea.name if self.sea else None,
            "exposure": self.exposure,
            "responses": [each.to_dict() for each in self.responses],
            "comparisons": [each.to_dict() for each in self.comparisons],
            "warnings": list(self.warnings),
        }


def _in_si(curves: Sequence[Curve], particulars: Particulars, warnings: list[str]) -> Iterator[Curve]:
    """Repeats at one frequency are averaged."""
    ground = common_ground(curves, particulars)
    warnings += ground.problems
    for curve in ground.curves:
        try:
            if not curve.unit and curve.kind != "translation":
                raise BasinlabError("it has no unit.")
            unit = SI[curve.kind] if curve.kind else curve.unit
            own = on_abscissa(
                in_unit(replace(curve, unit=curve.unit or unit), unit, ground.dimensions), "omega", ground.dimensions
            )
        except BasinlabError as error:
            warnings.append(f"{curve.title}: left out, since {error}")
            continue
        x, first, group = np.unique(own.x, return_index=True, return_inverse=True)
        if len(x) > 2 and own.amplitude.any():
            yield replace(own.taken(first), amplitude=np.bincount(group, own.amplitude) / np.bincount(group))


def _is_alike(curve: Curve, sea: MeasuredSea) -> bool:
    if curve.heading is None or sea.heading is None or abs((curve.speed or 0) - sea.speed) > 0.03 * sea.speed + 0.02:
        return False
    return (
        curve.speed is not None
        and abs(math.cos(math.radians(curve.heading)) - math.cos(math.radians(sea.heading))) < 0.01
    )


def sea_states(
    curves: Sequence[Curve], settings: SeaSettings, seas: Sequence[MeasuredSea], particulars: Particulars
) -> SeaStates:
    warnings: list[str] = []
    ready = list(_in_si(curves, particulars, warnings))
    comparisons = [
        Comparison(
            sea.spectrum.name,
            sea.stds[curve.response],
            response(curve, (), sea.spectrum, SeaSettings(), particulars.depth),
        )
        for sea in seas
        for curve in ready
        if not curve.measured and not curve.station and curve.response in sea.stds and _is_alike(curve, sea)
    ]
    chosen = next((each.spectrum for each in seas if each.spectrum.name == settings.measured), None)
    chosen = chosen or (
        WaveSpectrum.standard(settings.hs, settings.tp, settings.gamma) if settings.hs and settings.tp else None
    )
    responses = list(_responses(ready, chosen, settings, particulars.depth, warnings)) if chosen else []
    warnings += [
        f"{each.curve.title}: the RAO covers only {each.covers:.0%} of the waves' spectrum, so the response "
        "may be too low."
        for each in (*responses, *(comparison.predicted for comparison in comparisons))
        if each.covers < COVERED
    ]
    warnings += [
        f"{each.curve.title}: the RAO's frequencies are too far apart for this sea: with every other one, the response "
        f"moves by {moved:.0%}."
        for each in responses
        if chosen and (moved := grid_sensitivity(each.curve, chosen)) > COARSE
    ]
    exposure = settings.exposure or 1000 * chosen.peak_period if chosen else None
    return SeaStates(chosen, exposure, tuple(responses), tuple(comparisons), tuple(dict.fromkeys(warnings)))


def _responses(
    curves: list[Curve], sea: WaveSpectrum, settings: SeaSettings, depth: float | None, warnings: list[str]
) -> Iterator[Response]:
    cases: dict[object, list[Curve]] = {}
    for curve in curves if settings.point else ():
        cases.setdefault((curve.source, curve.heading, curve.condition), []).append(curve)
    families: dict[object, list[Curve]] = {}
    for curve in (*curves, *filter(None, (at_point(own, *settings.point) for own in cases.values()))):
        families.setdefault((curve.source, curve.subject, curve.condition), []).append(curve)
    for family in families.values():
        for curve in family:
            try:
                yield response(curve, family, sea, settings, depth)
            except BasinlabError as error:
                warnings.append(f"{curve.title}: left out, since {error}.")
