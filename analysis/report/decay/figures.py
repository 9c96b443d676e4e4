"""Figures of decay results."""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Floats, Mask
from analysis.core.wording import percent
from analysis.decay import DecayResult
from analysis.report.decay.damping_figures import estimates
from analysis.report.figure import Figure, Series, Style
from analysis.report.table import with_unit

TIME = "Time [s]"
_PARTS = {"whole": ("Whole fit", "orange"), "early": ("Early fit", "green"), "late": ("Late fit", "purple")}


def fits_of(result: DecayResult) -> list[str]:
    """The fits that can be shown, the likeliest first."""
    held = (result.equation, result.exponential_cosine.early, result.exponential_cosine.whole)
    names = [name for name, fit in zip(("Equation", "Cosine in two parts", "Cosine"), held, strict=True) if fit]
    return sorted(names, key=lambda name: name == "Equation" and not result.is_sound)


def _shown_fits(result: DecayResult, fit: str | None) -> list[tuple[str, str, Floats, Floats, Floats, float]]:
    """Name, colour, time, fitted values, residuals and prediction limit."""
    fit, cosine, equation = (
        fit if fit in fits_of(result) else fits_of(result)[0],
        result.exponential_cosine,
        result.equation,
    )
    if equation and fit == "Equation":
        return [
            (
                "Equation fit",
                "green",
                equation.time,
                equation.fitted,
                equation.residuals,
                equation.prediction_limit,
            )
        ]
    return [
        (
            *_PARTS[part],
            f.time,
            f.wave(f.time) + result.decay.drift(f.time),
            f.residuals,
            f.prediction_limit,
        )
        for part, f in cosine.fits.items()
        if (part == "whole") == (fit == "Cosine")
    ]


def _view(result: DecayResult) -> tuple[float, float]:
    """The window with some of the record to either side."""
    start, end = result.window
    margin = 0.35 * (end - start)
    return max(start - margin, float(result.time[0])), min(end + margin, float(result.time[-1]))


def record_figure(result: DecayResult, fit: str | None = None) -> Figure:
    """The record with its peaks and one of `fits_of`."""
    peaks = result.decay.peaks
    series = [Series("Record", result.time, result.values, colour="grey")]
    series += [
        Series(name, time, fitted, "line", colour) for name, colour, time, fitted, *_ in _shown_fits(result, fit)
    ]
    series += [Series("Peaks", peaks.time[peaks.found], peaks.value[peaks.found], "dots", "blue")]
    return Figure("Record and fit", TIME, with_unit(result.channel, result.unit), tuple(series), _view(result))


def residuals_figure(result: DecayResult, fit: str | None = None) -> Figure:
    series = []
    for number, (_, colour, time, _, residuals, limit) in enumerate(_shown_fits(result, fit)):
        label = "" if number else f"{percent(result.settings.confidence)} prediction limit"
        series.append(Series(label, time[[0, -1]], np.zeros(2), "band", "grey", np.full(2, -limit), np.full(2, limit)))
        series.append(Series("", time, residuals, colour=colour))
    return Figure("Residuals", TIME, result.unit or "no unit", tuple(series), _view(result))


def _points(name: str, x: Floats, y: Floats, which: Mask, style: Style, colour: str) -> Series:
    return Series(name, x[which], y[which], style, colour, ids=tuple(np.flatnonzero(which).tolist()))


def decrement_figure(result: DecayResult, step: int | None = None) -> Figure:
    """At one step of Cook's removal; by default the one that stands."""
    x, y, method = result.points.amplitude, result.points.decrement, result.log_decrement
    series = [Series("Half cycles", x, y, "dots")]
    if method:
        shown = method.steps[method.chosen if step is None else step]
        grid = np.linspace(x.min(), x.max(), 60)
        curve, level = shown.fit.predict(grid), percent(method.confidence)
        outer, inner = (
            shown.fit.prediction_band(grid, method.confidence),
            shown.fit.confidence_band(grid, method.confidence),
        )
        shared = [method.decrement_at(amplitude) for amplitude in grid] if shown is method.steps[method.chosen] else []
        series = [
            Series(f"{level} prediction", grid, curve, "band", "grey", curve - outer, curve + outer),
            Series(f"{level} confidence", grid, curve, "band", "orange", curve - inner, curve + inner),
            estimates("Shared peaks", grid[: len(shared)], shared, "band", "green"),
            Series("Fit", grid, curve, "line", "orange"),
            _points("Used", x, y, shown.used, "dots", "blue"),
            _points("Removed", x, y, ~shown.used & ~method.excluded & ~method.first_swing, "crosses", "red"),
            _points("First swing", x, y, method.first_swing & ~method.excluded, "crosses", "purple"),
            _points("Excluded", x, y, method.excluded, "rings", "red"),
        ]
    return Figure("Decrement", with_unit("Mean amplitude", result.unit), "Decay coefficient η", tuple(series))


def cook_figure(result: DecayResult, step: int | None = None) -> Figure:
    series: list[Series] = []
    if method := result.log_decrement:
        shown, x = method.steps[method.chosen if step is None else step], result.points.amplitude
        above = shown.distance > shown.threshold
        series = [
            _points("", x, shown.distance, shown.used & ~above, "stems", "blue"),
            _points("", x, shown.distance, above, "stems", "red"),
            Series("3 × mean", np.array([x.min(), x.max()]), np.full(2, shown.threshold), "dashes", "red"),
        ]
    return Figure("Cook's distance", with_unit("Mean amplitude", result.unit), "Distance", tuple(series))


def backbone_figure(result: DecayResult) -> Figure:
    points = result.points
    known = np.isfinite(points.period)
    series = (
        Series("Mean", np.full(2, result.mean_period.value), np.array(result.amplitude_range), "dashes", "orange"),
        Series("Cycles", points.period[known], points.period_amplitude[known], "dots"),
    )
    return Figure("Backbone", "Period [s]", with_unit("Amplitude", result.unit), series)


def across_runs_figures(results: Sequence[DecayResult], unit: str) -> tuple[Figure, Figure]:
    """Period and η of the cosine fits against each run's initial amplitude, for the runs in `unit`."""

    def figure(title: str, label: str, quantity: str) -> Figure:
        series = []
        styles: tuple[Style, ...] = ("dots", "rings", "crosses")
        for (part, (name, colour)), style in zip(_PARTS.items(), styles, strict=True):
            runs = [run for run in results if run.unit == unit and part in run.exponential_cosine.fits]
            fits = [run.exponential_cosine.fits for run in runs]
            x = [run.decay.amplitude_range[1] for run in runs]
            series.append(estimates(name, x, [getattr(each[part], quantity) for each in fits], style, colour))
        return Figure(title, with_unit("Initial amplitude", unit), label, tuple(series))

    return figure("Period of the cosines", "Period [s]", "period"), figure(
        "η of the cosines", "Decay coefficient η", "eta"
    )
