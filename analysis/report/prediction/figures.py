"""Figures of a hull and its prediction."""

from collections.abc import Mapping, Sequence

import numpy as np

from analysis.core.curve import Curve
from analysis.core.particulars import GRAVITY
from analysis.decay.result import Damped
from analysis.report.figure import Figure, Series, cycled
from analysis.seakeeping.floating import Afloat
from analysis.seakeeping.prediction import Prediction
from analysis.seakeeping.roll import AMPLITUDES

OMEGA = "Wave frequency ω [rad/s]"
MOST_SECTIONS = 31


def body_plan(ship: Afloat) -> Figure:
    """The fore body is on the right."""
    hull, under, series = ship.hull, ship.wetted, []
    ceiling = 2 * under.draught
    for name, side, colour in (("Fore body", 1, "blue"), ("Aft body", -1, "green")):
        own = [
            each
            for each in hull.sections[:: 1 + len(hull.sections) // MOST_SECTIONS]
            if side * (each.x - under.middle) >= 0
        ]
        y, z = (
            np.concatenate([np.append(getattr(each, axis), np.nan) for each in own] or [np.empty(0)]) for axis in "yz"
        )
        series.append(Series(name, np.nan_to_num(side * y), np.where(z <= ceiling, z, np.nan), colour=colour))
    level = Series("Waterline", 0.58 * under.beam * np.array([-1, 1]), np.full(2, under.draught), "dashes", "red")
    return Figure("Body plan", "Half-breadth [m]", "Height above the keel [m]", (*series, level), is_to_scale=True)


def profile(ship: Afloat) -> Figure:
    hull, under = ship.hull, ship.wetted
    x, keel = hull.x, np.array([each.z[max(int(np.argmax(each.y > 0)) - 1, 0)] for each in hull.sections])
    deck = np.array([each.z.max() for each in hull.sections])
    outline = Series("", np.concatenate([x, x[::-1], x[:1]]), np.concatenate([keel, deck[::-1], keel[:1]]))
    level = Series("", x[[0, -1]], under.draught + under.trim * (x[[0, -1]] - under.middle), "dashes", "red")
    return Figure("Profile, with the bow to the right", "x [m]", "z [m]", (outline, level), is_to_scale=True)


def shown_unit(curve: Curve) -> tuple[str, float]:
    return ("deg/m", float(np.degrees(1))) if curve.unit == "rad/m" else (curve.unit, 1.0)


def rao_figure(title: str, curves: Mapping[str, Curve]) -> Figure:
    series, unit = [], ""
    for index, (name, curve) in enumerate(curves.items()):
        unit, factor = shown_unit(curve)
        y, name = curve.amplitude * factor, name * (len(curves) > 1)
        if curve.uncertainty is not None:
            series.append(
                Series(
                    "",
                    curve.x,
                    y,
                    "band",
                    cycled(index),
                    np.maximum(y - factor * curve.uncertainty, 0),
                    y + factor * curve.uncertainty,
                )
            )
        series.append(Series(name, curve.x, y, "line", cycled(index)))
    return Figure(title[:1].upper() + title[1:], OMEGA, f"RAO [{unit}]", tuple(series))


def side_by_side(predictions: Mapping[str, Prediction], froude: float, heading: float) -> list[Figure]:
    """Each response that is excited, for every variant that has this case."""
    subjects: dict[str, dict[str, Curve]] = {}
    for name, found in predictions.items():
        for curve in found.curves:
            if curve.heading == heading and abs((curve.froude or 0) - froude) < 1e-3 and curve.amplitude.max() > 1e-6:
                subjects.setdefault(curve.subject, {})[name] = curve
    return [rao_figure(subject, curves) for subject, curves in subjects.items()]


def over_headings(
    found: Prediction, speed: float, responses: Sequence[str] = ("heave", "roll", "pitch")
) -> list[Figure]:
    figures = []
    for subject in dict.fromkeys(c.subject for c in found.curves if c.response in responses):
        own = {f"{c.heading:g}°": c for c in found.curves if (c.subject, c.speed) == (subject, speed)}
        if max(each.amplitude.max() for each in own.values()) > 1e-6:
            figures.append(rao_figure(subject + "".join(f", {name}" for name in own if len(own) == 1), own))
    return figures


def coefficient_figures(found: Prediction, speed: float, heading: float) -> list[Figure]:
    """About the waterline amidships."""
    cases, figures = found.water.cases, []
    own = np.flatnonzero((cases.speed == speed) & (cases.heading == heading))
    met = np.abs(cases.encounter[own])
    for name, n, arm, load in (("Heave", 2, "", "N/m"), ("Roll", 3, " m²", "N m/m"), ("Pitch", 4, " m²", "N m/m")):
        for title, values, unit in (
            (f"added mass A{n + 1}{n + 1}", found.added_mass, f"kg{arm}"),
            (f"damping B{n + 1}{n + 1}", found.damping, f"kg{arm}/s"),
        ):
            figures.append(
                Figure(
                    f"{name} {title}",
                    "Encounter frequency ωe [rad/s]",
                    f"[{unit}]",
                    (Series("", met, values[own, n, n]),),
                )
            )
        figures.append(
            Figure(
                f"{name} excitation",
                OMEGA,
                f"[{load}]",
                (Series("", cases.omega[own], np.abs(found.excitation[own, n])),),
            )
        )
    return figures


def ikeda_series(found: Prediction, measured: Damped, speed: float | None) -> Series | None:
    """The estimate, over the amplitudes of a decay."""
    near = min(found.speeds, key=lambda each: abs(each.speed - (speed or 0)))
    if near.estimate is None or abs(near.speed - (speed or 0)) > 0.01 * np.sqrt(
        GRAVITY * found.water.ship.statics.length
    ):
        return None
    x = np.linspace(*measured.amplitude_range, 20)
    return Series("Ikeda with potential flow", x, np.interp(x, AMPLITUDES, near.estimate), "dashes", "ink")
