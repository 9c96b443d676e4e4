"""Figures of measured RAOs, and of the runs behind them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, between
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.core.record import Channel, Record
from analysis.rao.convert import Dimensions, abscissa_values
from analysis.rao.measured.runs import Point, WaveSeries
from analysis.report.benchmark.figures import axis_label
from analysis.report.decay.damping_figures import estimates
from analysis.report.figure import Figure, Series, cycled
from analysis.report.records import channel_figure

JUNK = 10  # times the range in the window


def in_degrees(point: Point) -> Point:
    """Rotations are stored in radians, and shown in degrees."""
    return (
        replace(point, unit="deg/m", amplitude=point.amplitude.scaled(np.degrees(1)))
        if point.unit == "rad/m"
        else point
    )


@dataclass(frozen=True)
class RaoPlots:
    """Of several series. A clicked point's id is its index in `points`."""

    series: Sequence[WaveSeries]
    abscissa: str
    dimensions: Dimensions
    excluded: Collection[str] = ()

    @property
    def points(self) -> list[Point]:
        return [point for each in self.series for point in each.found.points]

    @property
    def responses(self) -> list[str]:
        """Those that rise clear of their noise somewhere."""
        clear = (p.response for p in self.points if not p.is_faint)
        return list(dict.fromkeys(clear)) or list(dict.fromkeys(p.response for p in self.points))

    def along(self, series: WaveSeries, points: Sequence[Point], abscissa: str) -> Floats:
        omega, settings = np.array([each.omega for each in points]), series.settings
        curve = Curve(
            source="",
            response="",
            abscissa="omega",
            x=omega,
            amplitude=omega,
            heading=settings.heading,
            speed=settings.speed or 0.0,
        )
        return abscissa_values(curve, abscissa, self.dimensions)

    @property
    def obstacle(self) -> str:
        """Why the abscissa cannot be shown, if it cannot."""
        try:
            for each in self.series:
                self.along(each, each.found.points[:1], self.abscissa)
        except BasinlabError as error:
            return f"The plots show ω instead: {error}"
        return ""

    def figure(self, response: str, of_phase: bool = False) -> Figure:
        abscissa, drawn, first, unit = "omega" if self.obstacle else self.abscissa, list[Series](), 0, ""
        for index, each in enumerate(self.series):
            held = [(first + n, in_degrees(p)) for n, p in enumerate(each.found.points) if p.response == response]
            first += len(each.found.points)
            if of_phase:
                held = [(n, p) for n, p in held if p.phase and not p.is_faint]
            if held:
                unit, name = held[0][1].unit, each.name * (len(self.series) > 1)
                drawn += self._drawn(
                    each, sorted(held, key=lambda pair: pair[1].omega), abscissa, of_phase, name, cycled(index)
                )
        y_label = "Phase lead [deg]" if of_phase else f"RAO [{unit or 'no unit'}]"
        return Figure(
            response[:1].upper() + response[1:] + ", phase" * of_phase, axis_label(abscissa), y_label, tuple(drawn)
        )

    def _drawn(
        self, series: WaveSeries, held: list[tuple[int, Point]], abscissa: str, of_phase: bool, name: str, colour: str
    ) -> list[Series]:
        x = self.along(series, [point for _, point in held], abscissa)
        values: list[Estimate] = [point.phase if of_phase and point.phase else point.amplitude for _, point in held]
        drawn = []
        if held[0][1].coherence is not None and not of_phase:
            steps = np.diff([point.encounter for _, point in held])
            for part in np.split(
                np.arange(len(held)), np.flatnonzero(steps > 1.5 * steps.min(initial=np.inf)) + 1
            ):  # masked stretches
                drawn += [
                    estimates("", x[part], [values[n] for n in part], style, colour) for style in ("band", "line")
                ]
        for is_out in (False, True):
            own = [
                n for n, (_, point) in enumerate(held) if point.is_scored and (point.label in self.excluded) == is_out
            ]
            marks = estimates(
                name * (not is_out), x[own], [values[n] for n in own], "rings" if is_out else "dots", colour
            )
            drawn.append(replace(marks, ids=tuple(held[n][0] for n in own)))
        return drawn


def run_figures(series: WaveSeries, record: Record, most: int = 4) -> list[Figure]:
    """The wave and the largest responses of one run, each with its fit."""
    fits = {fit.channel: fit for fit in series.found.fits if fit.source == record.name}
    faint = {p.response.casefold() for p in series.found.points if p.source == record.name and p.is_faint}
    named = {p.response.casefold() for p in series.found.points}
    shown = [
        c
        for c in record.channels
        if c.name == series.settings.wave or c.name in fits or (not fits and c.name.casefold() in named)
    ]
    figures = []
    for channel in sorted(shown or record.channels, key=lambda each: each.name.casefold() in faint)[:most]:
        figure = channel_figure(channel, channel, "grey" if fits else "blue").titled(f"{channel.name} · {record.name}")
        if (fit := fits.get(channel.name)) and (factor := units.factor(fit.unit, channel.unit)):
            part = between(channel.time, *fit.window)
            fitted = Series(
                "Fit", channel.time[part], fit(channel.time[part]) * factor + np.nanmean(channel.values[part])
            )
            figure = replace(figure, series=(*figure.series, fitted))
        figures.append(figure)
    span = _clear_of_junk(shown, window) if (window := series.found.windows.get(record.name)) else None
    return [replace(figure, x_range=span) for figure in figures]


def _clear_of_junk(channels: Sequence[Channel], window: tuple[float, float]) -> tuple[float, float] | None:
    """The span (s) to show, if wild samples outside the window would flatten the waves in it."""
    wild = np.empty(0)
    for channel in channels:
        inside = channel.values[between(channel.time, *window)]
        if len(inside := inside[np.isfinite(inside)]) and np.ptp(inside):
            wild = np.append(wild, channel.time[np.abs(channel.values - inside.mean()) > JUNK * np.ptp(inside)])
    if not len(wild):
        return None
    (start, end), time = window, channels[0].time
    before, after = wild[wild < start], wild[wild > end]
    return (
        float((before.max() + start) / 2 if len(before) else time[0]),
        float((after.min() + end) / 2 if len(after) else time[-1]),
    )
