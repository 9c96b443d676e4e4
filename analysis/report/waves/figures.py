"""Figures of measured RAOs, and of the runs behind them."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from analysis.core import units
from analysis.core.arrays import Floats, between
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate
from analysis.core.record import Channel, Record
from analysis.rao.convert import abscissa_values
from analysis.rao.measured.normalising import Normaliser, Quantity
from analysis.rao.measured.runs import Point, WaveSeries
from analysis.report.benchmark.figures import axis_label
from analysis.report.decay.damping_figures import estimates
from analysis.report.figure import Figure, Series, Style, cycled
from analysis.report.full_scale import NO_UNIT
from analysis.report.records import channel_figure

JUNK = 10  # times the range in the window

View = Literal["amplitude", "phase", "mean"]
# A response is displaced by the waves if this share of its means are clear of zero; by chance, 5 % would be.
DISPLACED = 0.5


def titled(response: str) -> str:
    """Return a response's name as it begins a title."""
    return response[:1].upper() + response[1:]


@dataclass(frozen=True)
class RaoPlots:
    """The figures of several series. A clicked point's id is its index in `points`."""

    series: Sequence[WaveSeries]
    abscissa: str
    normaliser: Normaliser
    excluded: Collection[str] = ()

    @cached_property
    def points(self) -> list[Point]:
        return [point for each in self.series for point in each.found.points]

    @cached_property
    def responses(self) -> list[str]:
        """The responses that rise clear of their noise somewhere, in the order of the records."""
        every = list(dict.fromkeys(point.response for point in self.points))
        clear = {point.response for point in self.points if not point.is_faint}
        return [response for response in every if response in clear or not clear]

    @cached_property
    def displaced(self) -> list[str]:
        """The responses whose mean the waves move, the forces first. A mean acceleration only shows a tilt."""
        with_means = [each for each in self.points if each.mean and units.kind(each.mean_unit) != "acceleration"]
        measured = Counter(point.response for point in with_means)
        moved = Counter(point.response for point in with_means if point.has_clear_mean)
        forces = {point.response for point in with_means if units.kind(point.mean_unit) == "force"}
        names = [name for name in measured if moved[name] >= DISPLACED * measured[name]]
        return sorted(names, key=lambda name: name not in forces)

    def along(self, series: WaveSeries, points: Sequence[Point], abscissa: str) -> Floats:
        """Return the abscissa of some points of a series."""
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
        return abscissa_values(curve, abscissa, self.normaliser.dimensions)

    @cached_property
    def _abscissa_obstacle(self) -> str:
        try:
            for each in self.series:
                self.along(each, each.found.points[:1], self.abscissa)
        except BasinlabError as error:
            return f"The plots show ω instead: {error}"
        return ""

    @property
    def obstacles(self) -> list[str]:
        """Why the abscissa or the normalisation that was chosen cannot be shown, if it cannot."""
        return [each for each in (self._abscissa_obstacle, self.normaliser.obstacle(self.points)) if each]

    def _shown(self, point: Point, view: View) -> Quantity | None:
        """Return what a figure shows of a point, if anything."""
        if view == "phase":
            return Quantity(point.phase, "deg") if point.phase and not point.is_faint else None
        if view == "mean":
            return self.normaliser.mean_per_wave_squared(point)
        return self.normaliser.rao(point)

    def figure(self, response: str, view: View = "amplitude") -> Figure:
        """Return the amplitude, the phase or the mean per wave amplitude squared of one response."""
        abscissa = "omega" if self._abscissa_obstacle else self.abscissa
        drawn: list[Series] = []
        first, unit = 0, ""
        for index, series in enumerate(self.series):
            marks = []
            for number, point in enumerate(series.found.points, first):
                shown = self._shown(point, view) if point.response == response else None
                if shown:
                    marks.append(_Mark(number, point, shown.estimate))
                    unit = shown.unit
            first += len(series.found.points)
            if marks:
                marks.sort(key=lambda mark: mark.point.omega)
                x = self.along(series, [mark.point for mark in marks], abscissa)
                if view == "amplitude" and marks[0].point.coherence is not None:
                    drawn += _bands(x, marks, cycled(index))
                drawn += self._dots(x, marks, series.name if len(self.series) > 1 else "", cycled(index))
        title, y_label = {
            "amplitude": (titled(response), "RAO"),
            "phase": (f"{titled(response)}, phase", "Phase lead"),
            "mean": (f"{titled(response)}, mean", "Mean / z²"),
        }[view]
        return Figure(title, axis_label(abscissa), f"{y_label} [{unit or NO_UNIT}]", tuple(drawn))

    def _dots(self, x: Floats, marks: Sequence["_Mark"], name: str, colour: str) -> list[Series]:
        """Return the points that are scored as dots, and those that the user has excluded as rings."""
        drawn = []
        styles: tuple[tuple[bool, Style, str], ...] = (False, "dots", name), (True, "rings", "")
        for is_excluded, style, label in styles:
            places = [
                place
                for place, mark in enumerate(marks)
                if mark.point.is_scored and (mark.point.label in self.excluded) == is_excluded
            ]
            series = estimates(label, x[places], [marks[place].value for place in places], style, colour)
            drawn.append(replace(series, ids=tuple(marks[place].number for place in places)))
        return drawn


class _Mark(NamedTuple):
    """A `point` in a figure, with its `number` among all the points and the `value` that is shown."""

    number: int
    point: Point
    value: Estimate


def _bands(x: Floats, marks: Sequence[_Mark], colour: str) -> list[Series]:
    """Return the line and the band of a sea's RAO, broken where it is masked."""
    steps = np.diff([mark.point.encounter for mark in marks])
    breaks = np.flatnonzero(steps > 1.5 * steps.min(initial=np.inf)) + 1
    drawn = []
    for part in np.split(np.arange(len(marks)), breaks):
        values = [marks[place].value for place in part]
        drawn += [estimates("", x[part], values, "band", colour), estimates("", x[part], values, "line", colour)]
    return drawn


def run_figures(series: WaveSeries, record: Record, most: int = 4) -> list[Figure]:
    """Return the wave and the first clear responses of one run, each without its drop-outs and with its fit."""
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
        sound = _without_dropouts(channel)
        figure = channel_figure(sound, sound, "grey" if fits else "blue").titled(f"{channel.name} · {record.name}")
        fit = fits.get(channel.name)
        factor = units.factor(fit.unit, channel.unit) if fit else None
        if fit and factor:
            part = between(sound.time, *fit.window)
            fitted = fit(sound.time[part]) * factor + np.nanmean(sound.values[part])
            figure = figure.with_series(Series("Fit", sound.time[part], fitted))
        figures.append(figure)
    window = series.found.windows.get(record.name)
    span = _clear_of_junk(shown, window) if window else None
    return [replace(figure, x_range=span) for figure in figures]


def _without_dropouts(channel: Channel) -> Channel:
    """Return a channel without the samples that were written as zero, which would hide its trace behind a comb."""
    dropouts = channel.bad_samples.dropouts
    if not dropouts.size:
        return channel
    return replace(channel, time=np.delete(channel.time, dropouts), values=np.delete(channel.values, dropouts))


def _clear_of_junk(channels: Sequence[Channel], window: tuple[float, float]) -> tuple[float, float] | None:
    """The span (s) to show, if wild samples outside the window would flatten the waves in it."""
    wild = np.empty(0)
    for channel in map(_without_dropouts, channels):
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
