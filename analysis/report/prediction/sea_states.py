"""Tables and figures of responses in a sea."""

import math
from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.report.figure import Figure, Series, Style, cycled
from analysis.report.table import Column, Table, Value
from analysis.seakeeping.seas.sea_states import Response
from analysis.seakeeping.seas.seaways import SeaStates


def _unit(found: Response) -> tuple[str, float]:
    return ("deg", math.degrees(1)) if found.curve.unit == "rad/m" else (found.curve.unit.removesuffix("/m"), 1.0)


def _shown(estimate: Estimate | None, factor: float) -> Value:
    """A code's own has no interval."""
    return estimate and (estimate.scaled(factor) if estimate.high >= estimate.low else estimate.value * factor)


def responses_table(found: SeaStates, responses: Sequence[Response] | None = None) -> Table:
    columns = (
        *map(Column, ("Source", "Response")),
        Column("Speed", "m/s", digits=3),
        Column("Heading", "deg", decimals=0),
        Column("Unit"),
        *(
            Column(title, power=1, digits=3)
            for title in ("Standard deviation", "Significant amplitude", "Most probable maximum")
        ),
        Column("Tz", "s", "Zero-crossing period, as met", digits=3),
        Column("Covered", "%", "The share of the waves' variance within the RAO's frequencies", decimals=0),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            c.source,
            c.subject,
            c.speed,
            c.heading,
            unit or None,
            *(_shown(each, factor) for each in (r.std, r.std.scaled(2), r.maximum)),
            r.period,
            100 * r.covers,
        )
        for r in (found.responses if responses is None else responses)
        for c, (unit, factor) in [(r.curve, _unit(r))]
    )
    note = f"At model scale, the sea is {found.sea.name}, and the exposure {found.exposure:.4g} s." if found.sea else ""
    return Table("Responses in the sea", columns, rows, note).compact()


def comparisons_table(found: SeaStates) -> Table:
    columns = (
        *map(Column, ("Condition", "Response", "Unit")),
        Column("Measured", tip="Standard deviation", power=1),
        Column("Code"),
        Column("Predicted", tip="In the spectrum that was measured", power=1, digits=3),
        Column("Ratio", tip="Predicted over measured", decimals=2),
        Column("Verdict"),
    )
    rows: list[tuple[Value, ...]] = []
    for each in found.comparisons:
        own, (unit, factor) = each.predicted, _unit(each.predicted)
        low, high = np.fmin(own.std.low, own.std.value), np.fmax(own.std.high, own.std.value)
        verdict = (
            "too high" if low > each.measured.high else "too low" if high < each.measured.low else "not told apart"
        )
        rows.append(
            (
                each.condition,
                own.curve.subject,
                unit,
                each.measured.scaled(factor),
                own.curve.source,
                _shown(own.std, factor),
                own.std.value / each.measured.value,
                verdict,
            )
        )
    return Table(
        "Standard deviations in the waves that were made",
        columns,
        tuple(rows),
        "Each code's RAO is integrated over the wave spectrum that was measured in that condition.",
    )


def spectrum_figure(responses: Sequence[Response]) -> Figure:
    """Of one response, from each source."""
    (unit, factor), first = _unit(responses[0]), responses[0]
    series = tuple(
        Series(each.curve.source, each.omega, each.spectrum * factor**2, colour=cycled(n))
        for n, each in enumerate(responses)
    )
    lively = first.omega[first.spectrum >= 0.002 * first.spectrum.max()]
    return Figure(
        f"Spectrum of {first.curve.case}",
        "Wave frequency ω [rad/s]",
        f"S(ω) [({unit})² s/rad]",
        series,
        (0.8 * lively[0], 1.1 * lively[-1]),
    )


def _towards(name: str, headings: Floats, sizes: Floats, style: Style, colour: str) -> Series:
    angles = np.radians(headings)
    return Series(name, np.nan_to_num(sizes) * np.sin(angles), -sizes * np.cos(angles), style, colour)


def polar_figure(responses: Sequence[Response]) -> Figure:
    """Of one source's one response: its significant amplitude, towards where the waves come from. The bow is up."""
    (unit, factor), speeds = _unit(responses[0]), dict[str, dict[float, float]]()
    for each in sorted(responses, key=lambda each: each.curve.heading or 0):
        own, heading = speeds.setdefault(each.curve.speed_text, {}), each.curve.heading or 0
        own[heading] = 2 * each.std.value * factor
        own.setdefault((360 - heading) % 360, own[heading])
    largest, turn = max(size for own in speeds.values() for size in own.values()), np.linspace(0, 2 * np.pi, 73)
    step = 10 ** math.floor(math.log10(largest or 1))
    step /= 2 if largest < 2.5 * step else 0.5 if largest > 6 * step else 1
    rings = step * np.arange(1, largest / step + 1)
    spokes = [np.array([0, rings[-1] * np.exp(1j * angle), np.nan]) for angle in np.radians(np.arange(0, 360, 30))]
    grid = np.concatenate([*(np.append(ring * np.exp(1j * turn), np.nan) for ring in rings), *spokes])
    series = [Series("", np.nan_to_num(grid.real), np.where(np.isnan(grid), np.nan, grid.imag), "dashes", "grey")]
    for index, (speed, own) in enumerate(speeds.items()):
        headings = np.array([*sorted(own), min(own) + 360])
        fine = np.arange(headings[0], headings[-1] + 1, 3)
        size = np.interp(fine, headings, [own[each % 360] for each in headings])
        size[np.diff(headings)[np.minimum(np.searchsorted(headings, fine, "right") - 1, len(headings) - 2)] > 60] = (
            np.nan
        )
        points = np.array([own[each % 360] for each in headings])
        series += [
            _towards(speed, headings, points, "dots", cycled(index)),
            _towards("", fine, size, "line", cycled(index)),
        ]
    title = f"Significant {responses[0].curve.subject}, {responses[0].curve.source}"
    return Figure(title, f"Seas from starboard [{unit}]", f"Seas from ahead [{unit}]", tuple(series), is_to_scale=True)
