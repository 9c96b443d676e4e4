"""Figures of decay results."""

from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Floats, Mask
from analysis.core.wording import percent
from analysis.decay import DecayResult
from analysis.decay.cosine import CosineFit
from analysis.report.figure import Figure, Series, Style
from analysis.report.table import with_unit

TIME = "Time [s]"
_PARTS = {"whole": ("Whole fit", "orange"), "early": ("Early fit", "green"), "late": ("Late fit", "purple")}


def _shown_fits(result: DecayResult, split: bool) -> list[tuple[str, str, CosineFit]]:
    fits = result.exponential_cosine.fits
    return [(*_PARTS[part], fits[part]) for part in (("early", "late") if split and "early" in fits else ("whole",))]


def _view(result: DecayResult) -> tuple[float, float]:
    """The window with some of the record to either side."""
    start, end = result.window
    margin = 0.35 * (end - start)
    return max(start - margin, float(result.time[0])), min(end + margin, float(result.time[-1]))


def record_figure(result: DecayResult, split: bool = True) -> Figure:
    """The record with its peaks and the cosine fit, in two parts if `split` and there are two."""
    whole, peaks = result.exponential_cosine.whole, result.decay.peaks
    series = [Series("Record", result.time, result.values, colour="grey")]
    series += [
        Series(name, fit.time, fit.wave(fit.time) + np.interp(fit.time, whole.time, result.drift), "line", colour)
        for name, colour, fit in _shown_fits(result, split)
    ]
    series += [Series("Peaks", peaks.time[peaks.found], peaks.value[peaks.found], "dots", "blue")]
    return Figure("Record and fit", TIME, with_unit(result.channel, result.unit), tuple(series), _view(result))


def residuals_figure(result: DecayResult, split: bool = True) -> Figure:
    series = []
    for number, (_, colour, fit) in enumerate(_shown_fits(result, split)):
        limit = np.full(2, fit.prediction_limit)
        label = "" if number else f"{percent(result.settings.confidence)} prediction limit"
        series.append(Series(label, np.array([fit.start, fit.end]), np.zeros(2), "band", "grey", -limit, limit))
        series.append(Series("", fit.time, fit.residuals, colour=colour))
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
        series = [
            Series(f"{level} prediction", grid, curve, "band", "grey", curve - outer, curve + outer),
            Series(f"{level} confidence", grid, curve, "band", "orange", curve - inner, curve + inner),
            Series("Fit", grid, curve, "line", "orange"),
            _points("Used", x, y, shown.used, "dots", "blue"),
            _points("Removed", x, y, ~shown.used & ~method.excluded, "crosses", "red"),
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
        Series("Mean", np.full(2, result.period.value), np.array(result.amplitude_range), "dashes", "orange"),
        Series("Cycles", points.period[known], points.period_amplitude[known], "dots"),
    )
    return Figure("Backbone", "Period [s]", with_unit("Amplitude", result.unit), series)


def across_runs_figures(results: Sequence[DecayResult], unit: str) -> tuple[Figure, Figure]:
    """Period and η of the cosine fits against each run's initial amplitude, for the runs in `unit`."""

    def figure(title: str, label: str, quantity: str) -> Figure:
        series = []
        styles: tuple[Style, ...] = ("dots", "rings", "crosses")
        for (part, (name, colour)), style in zip(_PARTS.items(), styles, strict=True):
            fits = [r.exponential_cosine.fits for r in results if r.unit == unit and part in r.exponential_cosine.fits]
            estimates = [getattr(each[part], quantity) for each in fits]
            x = np.array([each["whole"].actual_amplitude for each in fits])
            y, low, high = (np.array([getattr(e, field) for e in estimates]) for field in ("value", "low", "high"))
            series.append(Series(name, x, y, style, colour, low, high))
        return Figure(title, with_unit("Initial amplitude", unit), label, tuple(series))

    return figure("Period across runs", "Period [s]", "period"), figure("η across runs", "Decay coefficient η", "eta")
