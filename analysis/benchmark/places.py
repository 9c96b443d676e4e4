"""One body, and one point of it, for the curves of a case."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.benchmark.matching import Findings, Match
from analysis.core.curve import Curve, Point
from analysis.core.errors import BasinlabError
from analysis.core.wording import listing
from analysis.rao.convert import Dimensions
from analysis.rao.points import SAME_POINT, levers, moved, phases_on


def bodies_of(curves: Sequence[Curve]) -> dict[str, list[str | float]]:
    """For each source that has several, in the file's order."""
    bodies: dict[str, dict[str | float, None]] = {}
    for curve in curves:
        if (body := dict(curve.variables).get("body")) is not None:
            bodies.setdefault(curve.source, {})[body] = None
    return {source: list(own) for source, own in bodies.items() if len(own) > 1}


def of_one_body(codes: Sequence[Curve], number: int | None, found: Findings) -> list[Curve]:
    """`number` counts from 1; None is the first."""
    chosen: dict[str, str | float | None] = {}
    for source, bodies in bodies_of(codes).items():
        chosen[source] = next(iter(bodies[(number or 1) - 1 :]), None)
        if chosen[source] is None:
            found.problems.append(f"{source} has no body {number}: it has {listing(bodies)}.")
        elif number is None:
            found.warnings.append(
                f"{source} has {listing(bodies)}. The first is scored. Choose another if you wish (--body)."
            )
        else:
            found.assumptions.append(f"Of {source}, {chosen[source]} is scored.")
    return [
        replace(curve, variables=tuple(pair for pair in curve.variables if pair[0] != "body"))
        if curve.source in chosen
        else curve
        for curve in codes
        if curve.source not in chosen or dict(curve.variables).get("body") == chosen[curve.source]
    ]


def at_one_point(match: Match, peers: Sequence[Curve], dimensions: Dimensions, move: bool, found: Findings) -> Match:
    """At the experiment's point if it states one; else at a code's centre of gravity, or the first code's point."""
    curves = [*match.measured, *(curve for own in match.codes.values() for curve in own)]
    placed = [curve for curve in curves if curve.point]
    if not placed:
        return match
    lead = max(placed, key=lambda each: (each in match.measured, bool(each.point and each.point.is_gravity)))
    point = lead.point
    assert point is not None
    if match.lead.kind != "rotation" and (unplaced := [c.source for c in curves if c.point is None]):
        found.assumptions.append(
            f"{unplaced[0]} states no point, and is taken to be at that of {lead.source}, {point}."
        )

    def there(curve: Curve) -> Curve:
        if curve.point is None:
            return curve
        is_cog = curve.point.is_gravity and point.is_gravity  # the same point, whatever the files' axes
        curve = _moved(curve, point, lead, peers, dimensions, move, found)
        is_there = curve.point == point or (move and not is_cog and curve.kind == "rotation")
        origin = point.plan if is_there or curve.point is None else curve.point.plan
        return replace(curve, phase=phases_on(curve, origin, dimensions), wave_origin=origin)

    codes = {source: [there(curve) for curve in own] for source, own in match.codes.items()}
    return Match(match.lead, [there(curve) for curve in match.measured], codes)


def _moved(
    curve: Curve, point: Point, lead: Curve, peers: Sequence[Curve], dimensions: Dimensions, move: bool, found: Findings
) -> Curve:
    assert curve.point is not None
    apart = f"{curve.source} is at {curve.point} and {lead.source} at {point}"
    if curve.kind in ("force", "moment") and abs(curve.point.x - point.x) > SAME_POINT * (dimensions.length or 1):
        found.warnings.append(f"{apart}: their {curve.response} is of different sections.")
    if not levers(curve, point, dimensions.length):
        return curve
    try:
        if not move:
            raise BasinlabError("that is switched off")
        curve = moved(curve, point, peers, dimensions)
    except BasinlabError as error:
        found.warnings.append(
            f"{apart}. Its {curve.response} is not moved to that point, as {error}. The scores include the difference."
        )
    else:
        found.warnings.append(
            f"{apart}. Its motions are moved to that point, taking both files to have one origin. If they do not, keep "
            "the points as they are (--keep-points)."
        )
    return curve
