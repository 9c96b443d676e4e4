"""The curves of one case in one unit and on one frequency axis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.benchmark.matching import Findings, Match
from analysis.benchmark.settings import NORMALISATIONS
from analysis.core.arrays import Floats
from analysis.core.conventions import NONDIMENSIONAL, USUAL
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.wording import listing
from analysis.rao.convert import Dimensions, abscissa_values, in_unit, on_abscissa

ROUNDING = 1e-3  # a point this near the end of a curve, relative to its frequency, is on it


def frequency_axis(match: Match, dimensions: Dimensions) -> str:
    """Interpolation is always in frequency, so that the scores do not depend on how a file states its abscissa."""
    lead = match.lead
    axis = "omega*sqrt(L/g)" if lead.abscissa in NONDIMENSIONAL else "omega"
    try:
        abscissa_values(lead, axis, dimensions)
    except BasinlabError:
        everything = [*match.measured, *(curve for curves in match.codes.values() for curve in curves)]
        if all(curve.abscissa.startswith("encounter") for curve in everything):
            return f"encounter {axis}"
    return axis


def _presumed_unit(curve: Curve, stated: Sequence[str], found: Findings) -> Curve:
    """A curve without a unit, when it has to be converted or compared with one that has."""
    if curve.unit or not stated:
        return curve
    is_usual = curve.kind and curve.abscissa in NONDIMENSIONAL
    unit = USUAL[curve.kind] if curve.kind and is_usual else stated[0]
    reason = "like its abscissa, non-dimensional" if is_usual else "that of the others"
    found.warnings.append(
        f"{curve.source} gives no unit for {curve.response}. It is taken as {unit}, {reason}: check that."
    )
    return replace(curve, unit=unit)


def align(
    match: Match, normalisation: str | None, dimensions: Dimensions, found: Findings
) -> tuple[Curve | None, list[Curve]]:
    """The measured points as one curve, and one curve for each code. What cannot be converted is reported."""
    everything = [*match.measured, *(curve for curves in match.codes.values() for curve in curves)]
    stated = [curve.unit for curve in everything if curve.unit]
    lead = _presumed_unit(match.lead, stated, found)
    unit, axis = lead.unit, frequency_axis(match, dimensions)
    if normalisation and lead.kind:
        if stated:
            unit = NORMALISATIONS[normalisation][lead.kind]
        else:
            found.warnings.append(f"No file gives a unit for {lead.response}, so it is scored as written.")

    def converted(curves: list[Curve]) -> Curve | None:
        ready = []
        if len(origins := dict.fromkeys(curve.origin for curve in curves)) > 1 and not curves[0].measured:
            found.warnings.append(f"{curves[0].source} is in {listing(list(origins))}, and is taken as one code.")
        for curve in curves:
            try:
                if not curve.amplitude.any():
                    raise BasinlabError(f"it is zero throughout ({curve.place(0)}).")
                own = replace(dimensions, depth=curve.depth or dimensions.depth)
                ready.append(on_abscissa(in_unit(_presumed_unit(curve, stated, found), unit, own), axis, own))
            except BasinlabError as error:
                found.problems.append(f"{curve.title} is not scored: {error}")
        return _joined(ready) if ready else None

    codes = [curve for curves in match.codes.values() if (curve := converted(curves))]
    # A phase changes sign with the side that the waves come from, for some responses and not for others.
    codes = [c if c.heading in (None, lead.heading) or lead.heading is None else replace(c, phase=None) for c in codes]
    measured = converted(match.measured)
    return measured, [code if measured and is_paired(code, measured) else _single_valued(code, found) for code in codes]


def is_paired(code: Curve, measured: Curve) -> bool:
    """Whether a code was run for each row of a test log, so that its repeats belong to the measured ones."""
    return code.origin == measured.origin and np.array_equal(code.x, measured.x)


def _joined(curves: list[Curve]) -> Curve:
    """One curve, in order of frequency, whose places are complete."""

    def column(name: str) -> Floats | None:
        parts = [getattr(curve, name) for curve in curves]
        filled = [np.full(len(c.x), np.nan) if part is None else part for c, part in zip(curves, parts, strict=True)]
        return np.concatenate(filled) if any(part is not None for part in parts) else None

    places = tuple(curve.place(point) for curve in curves for point in range(len(curve.x)))
    arrays = {name: column(name) for name in ("x", "amplitude", "phase", "uncertainty")}
    joined = replace(curves[0], places=places, **arrays)  # type: ignore[arg-type]
    return joined.taken(np.argsort(joined.x, kind="stable"))


def _single_valued(curve: Curve, found: Findings) -> Curve:
    """A code's repeats at one frequency are averaged."""
    x, first, group = np.unique(curve.x, return_index=True, return_inverse=True)
    if len(x) < len(curve.x):
        found.assumptions.append(f"Where {curve.source} repeats a frequency, its values are averaged.")
    return replace(curve.taken(first), x=x, amplitude=np.bincount(group, curve.amplitude) / np.bincount(group))


def amplitude_at(curve: Curve, frequency: Floats) -> Floats:
    """Linear interpolation; NaN beyond the curve, which is never extrapolated."""
    inside = (frequency >= curve.x[0] * (1 - ROUNDING)) & (frequency <= curve.x[-1] * (1 + ROUNDING))
    return np.where(inside, np.interp(frequency, curve.x, curve.amplitude), np.nan)


def phase_at(curve: Curve, frequency: Floats) -> Floats | None:
    if curve.phase is None:
        return None
    known = np.isfinite(curve.phase)
    return (
        np.asarray(np.interp(frequency, curve.x[known], np.unwrap(curve.phase[known], period=360)))
        if known.any()
        else None
    )
