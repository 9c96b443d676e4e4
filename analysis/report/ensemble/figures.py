"""Figures of ensemble statistics. Each needs a result that has details."""

import numpy as np

from analysis.core.estimate import Estimate
from analysis.core.spectra import spectrum_name
from analysis.core.wording import percent
from analysis.ensemble.result import Details, EnsembleResult
from analysis.report.figure import Figure, Series
from analysis.report.full_scale import NO_UNIT
from analysis.report.table import with_unit

LAG = "Lag or cut-off [s]"


def estimates_figure(result: EnsembleResult, quantity: str, title: str) -> Figure:
    """Each run's estimate beside the ensemble's. `quantity` is "mean" or "std"."""
    whole: Estimate = getattr(result, quantity)
    own = [getattr(run.statistics, quantity) for run in result.runs]
    value, low, high = (np.array([getattr(each, field) for each in own]) for field in ("value", "low", "high"))
    ends = np.array([0.5, len(own) + 0.5])
    level, bottom, top = (np.full(2, each) for each in (whole.value, whole.low, whole.high))
    series = [
        Series("Ensemble", ends, level, "line", "orange"),
        Series("Runs", np.arange(1.0, len(own) + 1), value, "dots", "blue", np.fmin(low, value), np.fmax(high, value)),
    ]
    if whole.high >= whole.low:
        series.insert(0, Series(percent(result.settings.confidence), ends, level, "band", "orange", bottom, top))
    return Figure(title, "Run", f"[{result.unit or NO_UNIT}]", tuple(series), counts=True)


def _reach(details: Details) -> float:
    return float(max(details.widths[0][-1], details.cut_offs["sqrt-n"]))


def autocovariance_figure(details: Details) -> Figure:
    lags, process, squares = details.autocorrelations(_reach(details))
    pairs = details.moments.pairs[: len(lags)]
    unweighted = np.where(pairs > 0.02 * pairs[0], process * pairs[0] / np.maximum(pairs, 1), np.nan)
    series = (
        Series("Unweighted", lags, unweighted, "dashes", "grey"),
        Series("Weighted", lags, process),
        Series("Centred squares", lags, squares, colour="orange"),
    )
    return Figure("Autocovariance", LAG, "Over its value at 0", series, (0, _reach(details)))


def width_figure(details: Details) -> Figure:
    """What the cut-off does to the interval, with the published methods for comparison."""
    cut_offs, half_widths = details.widths
    series = [Series("auto, by cut-off", cut_offs, 100 * half_widths)]
    for name, colour in (("auto", "blue"), ("sqrt-n", "red"), ("between-records", "green")):
        std = details.methods[name].std
        share = 100 * std.half_width / std.value
        if name in details.cut_offs:
            label = "In use" if name == "auto" else name
            series.append(Series(label, np.array([details.cut_offs[name]]), np.array([share]), "dots", colour))
        elif share >= 0:
            series.append(Series(name, np.array([0, _reach(details)]), np.full(2, share), "dashes", colour))
    return Figure("Interval of the standard deviation", LAG, "Half-width [%]", tuple(series), (0, _reach(details)))


def spectrum_figure(result: EnsembleResult, details: Details) -> Figure:
    spectrum = details.spectrum
    shown = spectrum.omega <= spectrum.band_end
    omega, density = spectrum.omega[shown], spectrum.density[shown]
    low, high = (density * factor for factor in spectrum.factors)
    series: tuple[Series, ...] = (
        Series(f"{percent(result.settings.confidence)} confidence", omega, density, "band", "sky", low, high),
        Series("Estimate", omega, density),
    )
    if result.sea and result.sea.target is not None:
        series += (
            Series(
                f"Target: {spectrum_name(result.settings.gamma)}", omega, result.sea.target[shown], "dashes", "orange"
            ),
        )
    unit = f"({result.unit})²" if "/" in result.unit or " " in result.unit else f"{result.unit or 'unit'}²"
    return Figure(f"Spectrum of {result.name}", "Frequency ω [rad/s]", with_unit("S(ω)", f"{unit} s/rad"), series)
