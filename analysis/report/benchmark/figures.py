"""Figures of RAOs, of a benchmark and of an error study."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.benchmark.result import MEAN, BenchmarkResult, Case
from analysis.benchmark.study import Study
from analysis.core.conventions import ABSCISSAE
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.rao.catamaran import piston_frequency
from analysis.rao.convert import abscissa_values, in_unit
from analysis.report.benchmark.tables import metric_title
from analysis.report.figure import CYCLE, MARKS, Figure, Series, Style, cycled

_CODE_COLOURS = CYCLE[:-1]  # ink is the experiment's
VARIABLES = {
    "heading": "Heading [deg]",
    "froude": "Fn [-]",
    "speed": "Speed [m/s]",
    "spacing_ratio": "Spacing over length [-]",
    "natural_frequency": "Natural frequency ω √(L/g) [-]",
    "interaction": "Interaction [-]",
}


def code_style(result: BenchmarkResult, source: str) -> tuple[Style, str]:
    """A code keeps its colour whichever others are ticked."""
    if source == MEAN:
        return "dashes", "grey"
    turn, place = divmod(result.sources.index(source), len(_CODE_COLOURS))
    return "dashes" if turn % 2 else "line", _CODE_COLOURS[place]


def marker_of(result: BenchmarkResult, laboratory: str) -> Style:
    return MARKS[result.references.index(laboratory) % len(MARKS)] if laboratory in result.references else "dots"


def _markers(name: str, curve: Curve, style: Style, colour: str, ids: tuple[int, ...] = ()) -> Series:
    spread = None if curve.uncertainty is None else np.nan_to_num(curve.uncertainty)
    low, high = (None, None) if spread is None else (curve.amplitude - spread, curve.amplitude + spread)
    return Series(name, curve.x, curve.amplitude, style, colour, low, high, ids)


def key_series(result: BenchmarkResult) -> list[Series]:
    """How each source is drawn, for a legend that several plots share."""
    nothing = np.empty(0)
    codes = [*result.sources, *[MEAN] * (len(result.sources) > 1)]
    experiment = [Series(name, nothing, nothing, marker_of(result, name), "ink") for name in result.references]
    return experiment + [Series(source, nothing, nothing, *code_style(result, source)) for source in codes]


def curves_figure(curves: Sequence[Curve], picked: Sequence[int]) -> Figure:
    """The picked curves as they were written, as far as they share axes. For one or none, all of its case."""
    chosen = [curves[index] for index in picked if index < len(curves)]
    first = (chosen or curves)[0]
    chosen = chosen if chosen[1:] else [curve for curve in curves if curve.case == first.case]
    alike = [curve for curve in chosen if (curve.abscissa, curve.unit) == (first.abscissa, first.unit)]
    series = []
    for index, curve in enumerate(c.taken(np.argsort(c.x)) for c in alike):
        name = curve.source if len({c.case for c in alike}) == 1 else curve.title
        series.append(
            _markers(name, curve, "dots", cycled(index))
            if curve.measured
            else Series(name, curve.x, curve.amplitude, colour=cycled(index))
        )
    return Figure(
        first.case, axis_label(first.abscissa), rao_label(first.unit), tuple(series), is_fixed=first.scale != "model"
    )


def shown_abscissa(result: BenchmarkResult, case: Case) -> tuple[str, str]:
    """The abscissa for a case's plots, and why it is not the one that was asked for, if it is not."""
    reason = ""
    for kind in filter(None, (result.settings.abscissa, case.lead.abscissa)):
        try:
            for curve in filter(None, (case.measured, *case.codes)):
                abscissa_values(curve, kind, result.dimensions)
        except BasinlabError as error:
            reason = reason or f"The plots cannot show {ABSCISSAE[kind]}: {error}"
        else:
            return kind, reason
    return case.abscissa, reason


def rao_figure(result: BenchmarkResult, case: Case, named: bool = True) -> Figure:
    """A clicked point's id is its index among the case's measured points."""
    kind, _ = shown_abscissa(result, case)

    unit = "deg/m" if case.lead.unit == "rad/m" else case.lead.unit

    def moved(curve: Curve) -> Curve:
        own = in_unit(curve, unit, result.dimensions) if curve.unit == "rad/m" else curve
        return replace(own, x=abscissa_values(curve, kind, result.dimensions))

    lines = [moved(curve) for curve in (*case.codes, case.mean) if curve]
    series = [Series(line.source, line.x, line.amplitude, *code_style(result, line.source)) for line in lines]
    x_range = None
    if case.measured:
        points = moved(case.measured)
        for name in dict.fromkeys(case.laboratories):
            own = case.used & (np.array(case.laboratories) == name)
            series.append(
                _markers(
                    name or "Experiment",
                    points.taken(own),
                    marker_of(result, name),
                    "ink",
                    tuple(np.flatnonzero(own).tolist()),
                )
            )
        series.append(
            _markers("Excluded", points.taken(~case.used), "rings", "ink", tuple(np.flatnonzero(~case.used).tolist()))
        )
        everything, margin = np.concatenate([each.x for each in series]), 0.25 * float(np.ptp(points.x))
        if margin and np.ptp(everything) > 8 * margin:  # a solver's range can dwarf the tested one
            x_range = max(points.x.min() - margin, everything.min()), min(points.x.max() + margin, everything.max())
            series = [each if each.ids else _within(each, x_range) for each in series]
    series += _piston_mode(result, case, kind, max(float(each.y.max(initial=0)) for each in series))
    lead = case.lead
    title = (
        lead.case
        if named
        else ", ".join(filter(None, (lead.subject, "" if lead.heading is None else f"{lead.heading:g}°")))
    )
    shown = series if named else [replace(each, name="") for each in series]
    return Figure(title, axis_label(kind), rao_label(unit), tuple(shown), x_range, is_fixed=lead.scale != "model")


def axis_label(abscissa: str) -> str:
    return label if "[" in (label := ABSCISSAE[abscissa]) else f"{label} [-]"


def rao_label(unit: str) -> str:
    return f"RAO [{unit}]" if unit else "RAO, unit not stated"


def phase_figure(result: BenchmarkResult, case: Case, named: bool = True) -> Figure:
    """A line is broken where it wraps."""
    amplitudes, series = rao_figure(result, case, named), []
    for curve in filter(None, (*case.codes, case.measured and case.measured.taken(case.used))):
        if curve.phase is not None:
            x, phase = (
                abscissa_values(curve, shown_abscissa(result, case)[0], result.dimensions),
                (curve.phase + 180) % 360 - 180,
            )
            if curve.measured:
                series.append(
                    Series("Experiment" * named, x[np.isfinite(phase)], phase[np.isfinite(phase)], "dots", "ink")
                )
            else:
                wraps = np.flatnonzero(np.abs(np.diff(phase)) > 180) + 1
                series.append(
                    Series(
                        curve.source * named,
                        np.insert(x, wraps, x[wraps]),
                        np.insert(phase, wraps, np.nan),
                        *code_style(result, curve.source),
                    )
                )
    return replace(amplitudes, y_label="Phase lead [deg]", series=tuple(series))


def _within(series: Series, limits: tuple[float, float]) -> Series:
    """With one point more at each end, in order of x."""
    order = np.argsort(series.x)
    first, last = np.searchsorted(series.x[order], limits)
    kept = order[max(first - 1, 0) : last + 1]
    return replace(series, x=series.x[kept], y=series.y[kept], low=None, high=None)


def _piston_mode(result: BenchmarkResult, case: Case, kind: str, height: float) -> list[Series]:
    """The gap resonates at a frequency of encounter. Where that has no single place on this axis, it is not marked."""
    gap, draught = result.particulars.gap, result.particulars.draught
    if gap is None or draught is None:
        return []
    at_rest = case.lead.speed is None and case.lead.froude is None
    mode = replace(case.lead, abscissa="encounter omega", x=np.array([piston_frequency(gap, draught)]))
    try:
        x = abscissa_values(replace(mode, speed=0.0) if at_rest else mode, kind, result.dimensions)
    except BasinlabError:
        return []
    return [Series("Piston mode", np.repeat(x, 2), np.array([0, height]), "dashes", "purple")]


def agreement_figure(result: BenchmarkResult, case: Case, source: str) -> Figure:
    """Measured against computed, with the FIME line."""
    row, unit = case.row(source), f" [{case.lead.unit}]" if case.lead.unit else ""
    series: tuple[Series, ...] = ()
    if row and row.fime and case.measured:
        covered, colour = np.isfinite(row.computed), code_style(result, source)[1]
        measured = case.measured.taken(case.used).taken(covered)
        ends = np.array([0, 1.05 * row.computed[covered].max()])
        ids = tuple(np.flatnonzero(case.used)[covered].tolist())
        series = (
            Series("Equal", ends, ends, "dashes", "grey"),
            Series(f"FIME {row.fime.parts()[0]}", ends, row.fime.value * ends, "line", colour),
            _markers("", replace(measured, x=row.computed[covered]), "dots", "ink", ids),
        )
    return Figure(source, f"Computed{unit}", f"Measured{unit}", series, is_fixed=case.lead.scale != "model")


def correlation_figure(study: Study, response: str, variable: str) -> Figure:
    own = [each for each in study.correlations if (each.response, each.variable) == (response, variable)]
    series = tuple(Series(each.source, each.x, each.y, "dots", cycled(index)) for index, each in enumerate(own))
    return Figure(response, VARIABLES.get(variable, variable), metric_title(study.metric), series)


def correction_figures(study: Study, response: str) -> list[Figure]:
    """One for each band of Froude number."""
    own = [each for each in study.corrections if each.response == response]
    sources = list(dict.fromkeys(each.source for each in study.summary))
    figures = []
    for band in sorted({each.froude for each in own}, key=lambda band: band or (0, 0)):
        series = []
        for index, source in enumerate(sources):
            bins = [each for each in own if (each.froude, each.source) == (band, source)]
            x, y = np.array([np.mean(each.frequency) for each in bins]), np.array([each.factor.value for each in bins])
            scatter = np.array([point for each in bins for point in each.points]).reshape(-1, 2)
            series += [
                Series(source, x, y, "line", cycled(index)),
                Series("", scatter[:, 0], scatter[:, 1], "dots", cycled(index)),
            ]
        speed = ", Fn {:g} to {:g}".format(*band) if band else ""
        figures.append(
            Figure(f"{response}{speed}", axis_label(study.abscissa), "Factor X / H [-]", tuple(series), is_fixed=True)
        )
    return figures
