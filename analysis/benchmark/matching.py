"""Which curves belong together: one response, station, heading, speed and set of case variables."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from analysis.core.conventions import RESPONSES
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.wording import count, listing

SAME_HEADING = 0.5  # deg
SAME_FROUDE = 0.003
SAME_SPEED = 0.015  # relative


@dataclass
class Match:
    """`lead` is the curve that names the case."""

    lead: Curve
    measured: list[Curve] = field(default_factory=list)
    codes: dict[str, list[Curve]] = field(default_factory=dict)


@dataclass
class Findings:
    """`problems` are input that could not be scored."""

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def reference_sources(curves: Sequence[Curve], named: str | None) -> list[str]:
    """The named source, or the sources of the named file; else all that were measured."""
    if named is None:
        return list(dict.fromkeys(curve.source for curve in curves if curve.measured))
    wanted = named.casefold()
    by_name = [curve.source for curve in curves if curve.source.casefold() == wanted]
    by_file = [c.source for c in curves if wanted in (c.origin.casefold(), c.origin.casefold().rpartition(".")[0])]
    by_part = {curve.source for curve in curves if wanted in curve.source.casefold()}
    if found := by_name or by_file or (list(by_part) if len(by_part) == 1 else []):
        return list(dict.fromkeys(found))
    raise BasinlabError(
        f'there is no source "{named}". The sources are {listing(list(dict.fromkeys(c.source for c in curves)), 30)}.'
    )


def _same_subject(a: Curve, b: Curve) -> bool:
    ours, theirs = dict(a.variables), dict(b.variables)
    return a.station == b.station and all(ours[name] == theirs[name] for name in ours.keys() & theirs.keys())


def _turn(a: float, b: float) -> float:
    return abs((a - b + 180) % 360 - 180)


def _speed_gap(a: Curve, b: Curve) -> float | None:
    """In tolerances; None if the two cannot be compared."""
    if a.froude is not None and b.froude is not None:
        return abs(a.froude - b.froude) / max(SAME_FROUDE, SAME_SPEED * a.froude)
    if a.speed is not None and b.speed is not None:
        return abs(a.speed - b.speed) / max(SAME_SPEED * max(a.speed, b.speed), 1e-9)
    return None


def _has_speed(curve: Curve) -> bool:
    return curve.froude is not None or curve.speed is not None


def _same_case(a: Curve, b: Curve) -> bool:
    headings = a.heading == b.heading or (
        a.heading is not None and b.heading is not None and _turn(a.heading, b.heading) <= SAME_HEADING
    )
    gap = _speed_gap(a, b)
    speeds = gap <= 1 if gap is not None else not _has_speed(a) and not _has_speed(b)
    return headings and speeds and _same_subject(a, b)


def _at_heading(lead: Curve, curves: list[Curve], notes: list[str]) -> list[Curve]:
    source, stated = curves[0].source, {curve.heading for curve in curves}
    if lead.heading is None or stated == {None}:
        if len(stated) > 1:
            raise BasinlabError(f"{lead.source} states no heading, and {source} has several.")
        if stated != {lead.heading}:
            notes.append(
                f"{lead.source if lead.heading is None else source} states no heading; it is taken as the other's."
            )
        return curves
    for heading in (lead.heading, -lead.heading):
        if near := [c for c in curves if c.heading is not None and _turn(c.heading, heading) <= SAME_HEADING]:
            if _turn(heading, lead.heading) > SAME_HEADING:
                notes.append(f"{source} at {near[0].heading:g}° stands for {lead.heading:g}°, as for a symmetric hull.")
            return near
    headings = listing([f"{heading:g}°" for heading in sorted(h for h in stated if h is not None)], 8)
    raise BasinlabError(f"no heading matches: {source} has {headings}.")


def _at_speed(lead: Curve, curves: list[Curve], nearest: bool, notes: list[str]) -> list[Curve]:
    source = curves[0].source
    if not _has_speed(lead) or not any(map(_has_speed, curves)):
        if len({(curve.froude, curve.speed) for curve in curves}) > 1:
            raise BasinlabError(f"{lead.source} states no speed, and {source} has several.")
        if _has_speed(lead) != _has_speed(curves[0]):
            notes.append(f"{source if _has_speed(lead) else lead.source} states no speed; it is taken as the other's.")
        return curves
    gaps = [(gap, curve) for curve in curves if (gap := _speed_gap(lead, curve)) is not None]
    if not gaps:
        raise BasinlabError("matching a speed to a Froude number needs the length. Give that (--length).")
    least, closest = min(gaps, key=lambda pair: pair[0])
    if least > 1 and not nearest:
        raise BasinlabError(
            f"no speed matches: the nearest of {source} is {closest.speed_text}. To compare them all "
            "the same, allow the "
            "nearest speed (--nearest-speed)."
        )
    if least > 1:
        notes.append(
            f"The speeds differ: {source} at {closest.speed_text} is compared with {lead.speed_text}. "
            "Its scores include that."
        )
    return [curve for gap, curve in gaps if gap == least]


def match_curves(
    references: Sequence[Curve], codes: Sequence[Curve], nearest_speed: bool, found: Findings
) -> list[Match]:
    """A match for each measured case, then for each case that only codes have."""
    by_response: dict[str, dict[str, list[Curve]]] = {}
    for curve in codes:
        by_response.setdefault(curve.response.casefold(), {}).setdefault(curve.source, []).append(curve)
    matches = _grouped(references)
    # A basin measures much that no code computes, such as a line's tension, and that is no cause for a warning.
    measured_only = [
        name
        for name in dict.fromkeys(curve.response for curve in references)
        if name not in RESPONSES and name.casefold() not in by_response
    ]
    if measured_only and codes:
        found.assumptions.append(f"These are not scored, since no code has them: {listing(measured_only, 12)}.")
    for match in matches:
        lead = match.lead
        if lead.response in measured_only:
            continue
        for source in dict.fromkeys(curve.source for curve in codes):
            curves = [
                c for c in by_response.get(lead.response.casefold(), {}).get(source, []) if _same_subject(lead, c)
            ]
            if not curves:
                found.warnings.append(f"{source} has no {lead.subject} to compare.")
                continue
            try:
                curves = _at_speed(lead, _at_heading(lead, curves, found.warnings), nearest_speed, found.warnings)
                if len({curve.variables for curve in curves}) > 1:
                    raise BasinlabError(
                        f"{source} has several cases that fit: {listing([curve.condition for curve in curves])}."
                    )
                match.codes[source] = curves
            except BasinlabError as error:
                found.problems.append(f"{lead.case}: {error}")
    used = {curve for match in matches for curves in match.codes.values() for curve in curves}
    unmeasured = _grouped([curve for curve in codes if curve not in used])
    for match in unmeasured:
        for curve in match.measured:
            match.codes.setdefault(curve.source, []).append(curve)
        match.measured = []
    lonely = [match for match in unmeasured if len(match.codes) == 1]
    for source in dict.fromkeys(match.lead.source for match in lonely):
        cases = [match.lead.case for match in lonely if match.lead.source == source]
        found.warnings.append(
            f"{count(len(cases), 'curve')} of {source} with nothing to compare with: "
            f"{'; '.join(cases[:3])}{' and others' * (len(cases) > 3)}."
        )
    return matches + [match for match in unmeasured if len(match.codes) > 1 or not references]


def _grouped(curves: Sequence[Curve]) -> list[Match]:
    groups: dict[str, list[Match]] = {}
    for curve in curves:
        peers = groups.setdefault(curve.response.casefold(), [])
        match = next((each for each in peers if _same_case(each.lead, curve)), None)
        if match is None:
            peers.append(match := Match(curve))
        match.measured.append(curve)
    return [match for peers in groups.values() for match in peers]
