"""Figures of damping: by every method, in waves, and over a campaign."""

from collections.abc import Callable, Sequence

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.arrays import runs as stretches
from analysis.core.estimate import Estimate
from analysis.core.wording import percent
from analysis.decay import DecayResult
from analysis.decay.damping.equivalent import ratio_of_critical
from analysis.decay.damping.pooling import Pooled
from analysis.decay.result import Damped
from analysis.report.figure import Figure, Series, Style, cycled
from analysis.report.table import with_unit

RATIO = "Damping ratio ζ"
CURVE_POINTS = 25


def estimates(name: str, x: Sequence[float] | Floats, found: Sequence[Estimate], style: Style, colour: str) -> Series:
    y, low, high = (np.array([getattr(each, field) for each in found]) for field in ("value", "low", "high"))
    return Series(
        name,
        np.array(x, dtype=float),
        y,
        style,
        colour,
        *((low, high) if style not in ("line", "dashes") else (None, None)),
    )


def law_curve(
    name: str, result: Damped, at: Callable[[float], Estimate], colour: str, band: bool = True
) -> list[Series]:
    """Draw damping against amplitude, in one piece for each stretch of amplitudes that was measured."""
    amplitudes = np.linspace(*result.amplitude_range, CURVE_POINTS)
    series: list[Series] = []
    for first, stop in stretches(np.array([result.has_reached(each) for each in amplitudes])):
        piece = amplitudes[first:stop]
        ratios = [at(amplitude) for amplitude in piece]
        label = "" if series else name
        if band:
            series.append(estimates("", piece, ratios, "band", colour))
        series.append(estimates(label, piece, ratios, "line", colour))
    return series


def damping_figure(result: Damped) -> Figure:
    """One run by every method; or a pool, over its runs."""
    series = []
    if isinstance(result, Pooled):
        for index, run in enumerate(result.runs):
            is_odd = run.title in result.disagreeing
            series += law_curve(
                run.title if is_odd else "" if index else "Runs", run, run.ratio, "red" if is_odd else "grey", False
            )
        series += law_curve("Pooled", result, result.ratio, "green")
    elif isinstance(result, DecayResult):
        points, decrement, fits = result.points, result.log_decrement, result.exponential_cosine.fits
        if decrement:
            series += law_curve(
                "Log decrement", result, lambda a: decrement.decrement_at(a).map(ratio_of_critical), "orange"
            )
        series.append(
            Series("Half cycles", points.amplitude, points.decrement / np.hypot(1, points.decrement), "dots", "grey")
        )
        if result.equation:
            is_used = result.method == "equation"
            name = "Equation" if is_used else "Equation (not used)"
            series += law_curve(name, result, result.equation.law.ratio, "green", band=is_used)
        if result.method == "peaks":
            series += law_curve("Peaks", result, result.ratio, "blue")
        # A cosine's one ratio belongs to the amplitudes that weigh most in its fit.
        inside = [points.amplitude[(points.time > fit.start) & (points.time < fit.end)] for fit in fits.values()]
        middles = [
            float(np.average(each, weights=each**2) if each.size else np.mean(result.amplitude_range))
            for each in inside
        ]
        series.append(
            estimates("Cosines", middles, [fit.eta.map(ratio_of_critical) for fit in fits.values()], "rings", "purple")
        )
    return Figure("Damping", with_unit("Amplitude", result.unit), RATIO, tuple(series))


def response_figure(result: Damped) -> Figure:
    response, series = result.response, []
    if response:
        label, top = f"{percent(result.settings.confidence)} {response.band}", np.full(2, result.amplitude_range[1])
        series = [
            Series(label, response.period, response.amplitude, "band", "sky", response.low, response.high),
            Series(f"H/λ = 1/{1 / response.steepness:.4g}", response.period, response.amplitude),
            Series("Largest measured", response.period[[0, -1]], top, "dashes", "grey"),
        ]
    return Figure("Roll in beam waves", "Wave period [s]", "Roll amplitude [deg]", tuple(series))


def condition_of(run: DecayResult) -> str:
    return ", ".join(filter(None, (run.loading, "" if run.speed is None else f"{run.speed:.3g} m/s"))) or "Runs"


def _broken_curve(run: DecayResult) -> Floats:
    """Return a row of amplitudes and a row of the run's damping ratios, each ending in a NaN that breaks the line."""
    amplitudes = np.linspace(*run.amplitude_range, 9)
    if run.method == "equation":
        ratios = run.law.ratios(amplitudes)  # far quicker, since it skips the intervals
    else:
        ratios = np.array([run.ratio(amplitude).value for amplitude in amplitudes])
    return np.array([np.append(amplitudes, np.nan), np.append(ratios, np.nan)])


def campaign_figures(results: Sequence[DecayResult], unit: str) -> list[Figure]:
    """Plot the damping and the period of the runs in this unit against amplitude, and against speed if that varies."""
    runs = [result for result in results if result.unit == unit]
    damping, periods = [], []
    for index, (name, repeats) in enumerate(_by_condition(runs).items()):
        # One series for a condition, broken between its runs, so that a chart can hold hundreds.
        amplitudes, ratios = np.hstack([_broken_curve(run) for run in repeats])
        damping.append(Series(name, amplitudes, ratios, "line", cycled(index)))
        releases = [run.decay.amplitude_range[1] for run in repeats]
        periods.append(estimates(name, releases, [_mean_period(run) for run in repeats], "dots", cycled(index)))
    return [
        Figure("Damping", with_unit("Amplitude", unit), RATIO, tuple(damping)),
        Figure("Mean period", with_unit("Initial amplitude", unit), "Period [s]", tuple(periods)),
        *_against_speed(runs, unit),
    ]


def _by_condition(runs: Sequence[DecayResult]) -> dict[str, list[DecayResult]]:
    """Group the runs by the name of their condition, keeping simulations apart from experiments."""
    has_experiments = not all(run.is_simulation for run in runs)
    groups: dict[str, list[DecayResult]] = {}
    for run in runs:
        name = condition_of(run)
        if has_experiments and run.is_simulation:
            name = f"{name}, simulated"
        groups.setdefault(name, []).append(run)
    return groups


def _mean_period(run: DecayResult) -> Estimate:
    """Return the run's mean period in s."""
    if not run.log_decrement:  # with too few peaks for a regression, it is only that of a cosine that may not fit
        return run.period
    return run.mean_period


def _against_speed(runs: Sequence[DecayResult], unit: str) -> list[Figure]:
    """Plot the damping and the period of each loading against speed. There are no figures for a single speed."""
    with_speed = [run for run in runs if run.speed is not None]
    if len({run.speed for run in with_speed}) < 2:
        return []
    amplitude = with_speed[0].damping_at[0].amplitude
    loadings: dict[str, list[DecayResult]] = {}
    for run in with_speed:
        loadings.setdefault(run.loading or "Runs", []).append(run)
    damping, periods = [], []
    for index, (name, loaded) in enumerate(loadings.items()):
        speeds = [run.speed or 0.0 for run in loaded]
        damping.append(estimates(name, speeds, [run.ratio(amplitude) for run in loaded], "dots", cycled(index)))
        periods.append(estimates(name, speeds, [run.period for run in loaded], "dots", cycled(index)))
    return [
        Figure(f"Damping at {amplitude:g} {unit}", "Speed [m/s]", RATIO, tuple(damping)),
        Figure("Period", "Speed [m/s]", "Period [s]", tuple(periods)),
    ]
