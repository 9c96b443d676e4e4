"""Ensemble statistics from end to end."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.core.arrays import Floats
from analysis.core.errors import BasinlabError
from analysis.core.wording import count, listing
from analysis.ensemble.extremes import extremes, oscillations
from analysis.ensemble.intervals import auto, published
from analysis.ensemble.intervals.blocks import Blocks, samples_per_cycle, summarise
from analysis.ensemble.intervals.moments import Moments, moments, segments
from analysis.ensemble.intervals.planning import plan
from analysis.ensemble.result import Details, EnsembleResult, RunResult, Samples
from analysis.ensemble.ripple import find_ripple
from analysis.ensemble.screening import agreement, checks
from analysis.ensemble.screening.duplicates import find_twins
from analysis.ensemble.screening.transients import steady_part
from analysis.ensemble.sea import parts
from analysis.ensemble.settings import EnsembleSettings
from analysis.ensemble.spectrum import spectrum
from analysis.ensemble.statistics import Statistics, statistics
from analysis.stats.standard_error import StandardError

FEWEST_SAMPLES = 3
TRIAL_CUT_OFFS = 40
STORM = 3 * 3600  # s at full scale


def ensemble_statistics(
    records: Iterable[ArrayLike],
    dt: float,
    method: str = "auto",
    confidence: float = 0.95,
    *,
    cut_off: float | None = None,
    precision: float = 0.05,
) -> EnsembleResult:
    """Statistics of independent records of one stationary process.

    Each record is a 1-D array of any length, sampled every `dt` seconds; NaN marks a gap. `method` is "auto", "sqrt-n"
    or "between-records". `cut_off` (s) replaces the one that "auto" finds. `precision` is the half-width of the
    standard deviation, as a fraction of it, to plan further tests for.
    """
    settings = EnsembleSettings(method=method, confidence=confidence, cut_off=cut_off, precision=precision)
    if not 0 < dt < math.inf:
        raise BasinlabError(f"dt must be a positive number of seconds, not {dt:g}.")
    try:
        arrays = [np.asarray(record, dtype=float) for record in records]
    except (TypeError, ValueError) as error:
        raise BasinlabError(f"each record must be an array of numbers ({error}).") from error
    if not arrays or any(array.ndim != 1 for array in arrays):
        raise BasinlabError("records must be a list of one or more 1-D arrays; give a single record as [record].")
    runs = [
        Samples(f"record {number}", np.where(np.isinf(array), np.nan, array) if np.isinf(array).any() else array)
        for number, array in enumerate(arrays, 1)
    ]
    return analyse_samples(runs, dt, EnsembleResult(name="signal", unit="", settings=settings))


def analyse_samples(runs: Sequence[Samples], dt: float, blank: EnsembleResult) -> EnsembleResult:
    """Fill in a result that so far has its name, unit, settings and notes."""
    runs, problems = _usable(runs, blank.name)
    result, settings = replace(blank, problems=blank.problems + problems), blank.settings
    if not runs:
        return result
    records = [run.values for run in runs]
    whole = moments(records)
    if whole.total < FEWEST_SAMPLES or whole.variance == 0:
        return replace(
            result, problems=(*result.problems, f"{blank.name} has too few distinct samples for statistics.")
        )
    blocks = [summarise(record, mean) for record, mean in zip(records, whole.means, strict=True)]
    raw_cycle = samples_per_cycle(blocks)
    density = spectrum(whole, dt, raw_cycle, settings.confidence)
    if ripple := find_ripple(records, density, dt, sum(each.crossings for each in blocks)):
        blocks = [replace(each, crossings=own) for each, own in zip(blocks, ripple.crossings, strict=True)]
        density = spectrum(whole, dt, samples_per_cycle(blocks), settings.confidence)
    within, cycle = agreement.within_records(blocks), samples_per_cycle(blocks)
    own_cut_off, longest = auto.choose_cut_off(whole), auto.longest_cut_off(whole)
    cut_off = own_cut_off if settings.cut_off is None else float(np.clip(settings.cut_off / dt, 1, longest))
    errors, widened = _auto_errors(whole, blocks, within, cut_off, settings.confidence)

    # The published methods know nothing of gaps, so to them each part between gaps is a record.
    has_gaps = whole.total < sum(map(len, records))
    pieces = moments([part for record in records for part in segments(record)]) if has_gaps else whole
    methods = {
        name: statistics(whole.mean, whole.variance, each, settings.confidence, logarithmic=name == "auto")
        for name, each in (
            ("auto", errors),
            ("sqrt-n", published.sqrt_n(pieces)),
            ("between-records", published.between_records(pieces)),
        )
    }
    duration = whole.total * dt
    exposure = settings.exposure or (STORM / math.sqrt(settings.scale) if settings.scale else duration)
    peaks = oscillations(records, whole.mean, ripple.cut * dt if ripple else None)
    details = Details(
        extremes=extremes(peaks, methods["auto"].std, cycle * dt, exposure, settings.confidence),
        parts=parts(density, duration, settings, ripple),
        kurtosis=1 + float(whole.centred_squares[0]) / whole.variance**2,
        dt=dt,
        moments=whole,
        methods=methods,
        cut_offs={"auto": cut_off * dt, "sqrt-n": published.sqrt_n_lags(pieces) * dt},
        longest_cut_off=longest * dt,
        widths=_widths(whole, min(3 * max(cut_off, own_cut_off), longest), dt, settings.confidence),
        spectrum=density,
        plan=plan(
            methods[settings.method].log_std_error, whole.total * dt, len(runs), settings.precision, settings.confidence
        ),
    )
    singly = (_run_statistics(record, index, details, within, settings) for index, record in enumerate(records))
    results = tuple(_run_result(*each, dt, len(runs)) for each in zip(runs, blocks, singly, strict=True))
    result = replace(result, runs=results, details=details)
    findings = (
        *checks.amount(result, details),
        *checks.rippled(ripple, raw_cycle * dt, result.unit),
        *checks.slow_or_rare(details, blocks, cycle),
        *checks.first_few(checks.transients(results), "transients"),
        *checks.first_few(checks.drift(results, blocks, result.unit), "drift"),
        *checks.first_few(checks.disagreement(result, details, within), "disagreement"),
        *checks.first_few(checks.dependence(results, find_twins(records, cycle), dt), "duplicates"),
        *checks.method(result, details, own_cut_off * dt),
    )
    return replace(
        result,
        problems=result.problems + _without_interval(methods[settings.method], settings),
        findings=result.findings + findings,
        assumptions=result.assumptions + _assumptions(result, details, widened),
    )


def _usable(runs: Sequence[Samples], name: str) -> tuple[list[Samples], tuple[str, ...]]:
    """A constant run is a dead sensor, unless it is too short to tell."""
    usable, empty, constant = [], [], []
    for run in runs:
        low, high = (extreme.reduce(run.values, initial=np.nan) for extreme in (np.fmin, np.fmax))
        if math.isnan(low):
            empty.append(run.source)
        elif low == high and np.isfinite(run.values).sum() > 10:
            constant.append(run.source)
        else:
            usable.append(run)
    outcome = "left out there" if usable else "given no statistics"
    problems = [f"{name} has no samples in {listing(empty)}, and is {outcome}."] if empty else []
    problems += [f"{name} is constant (a dead channel) in {listing(constant)}, and is {outcome}."] if constant else []
    return usable, tuple(problems)


def _auto_errors(
    whole: Moments, blocks: Sequence[Blocks], within: agreement.Within, cut_off: float, confidence: float
) -> tuple[tuple[StandardError, StandardError], list[str]]:
    """The errors of mean and variance, and which of them come from the scatter of runs that really differ."""
    errors = {"mean": auto.mean_error(whole, blocks, cut_off), "variance": auto.variance_error(whole, cut_off)}
    widened = []
    for name, tested, error, values in (
        ("mean", whole.means, within.mean, whole.means),
        ("variance", agreement.log_variances(whole), within.log_variance, whole.variances),
    ):
        if agreement.differ(tested, whole.counts, error):
            scatter = agreement.scatter_error(values, whole.weights)
            if scatter.half_width(confidence) > errors[name].half_width(confidence):
                errors[name] = scatter
                widened.append(name)
    return (errors["mean"], errors["variance"]), widened


def _widths(whole: Moments, longest: float, dt: float, confidence: float) -> tuple[Floats, Floats]:
    trials = np.linspace(max(longest / 4 / TRIAL_CUT_OFFS, 1), longest, TRIAL_CUT_OFFS)
    half_widths = np.array([auto.variance_error(whole, trial).half_width(confidence) for trial in trials])
    return trials * dt, np.sinh(np.minimum(half_widths / (2 * whole.variance), 15))


def _run_statistics(
    record: Floats, index: int, details: Details, within: agreement.Within, settings: EnsembleSettings
) -> Statistics:
    whole = details.moments
    if len(whole.counts) == 1:
        return details.methods[settings.method]
    samples = float(whole.counts[index])
    variance = float(whole.squares[index]) / max(samples - 1, 1)
    if settings.method == "sqrt-n":
        errors = published.sqrt_n(moments(segments(record)))
    else:  # one short run says little about its own correlation, so it borrows that of them all
        errors = within.mean.scaled(samples**-0.5), within.log_variance.scaled(variance * samples**-0.5)
    return statistics(float(whole.means[index]), variance, errors, settings.confidence, settings.method != "sqrt-n")


def _run_result(run: Samples, blocks: Blocks, singly: Statistics, dt: float, runs: int) -> RunResult:
    start, end = (None if sample is None else float(run.start + sample * dt) for sample in steady_part(blocks, runs))
    return RunResult(
        source=run.source,
        window=(run.start, run.start + (blocks.length - 1) * dt),
        duration=blocks.count * dt,
        segments=1 if blocks.count == blocks.length else len(segments(run.values)),
        oscillations=blocks.crossings,
        extremes=blocks.extremes,
        statistics=singly,
        suggested=(start, end),
    )


def _without_interval(chosen: Statistics, settings: EnsembleSettings) -> tuple[str, ...]:
    if math.isfinite(chosen.mean.low + chosen.variance.low):
        return ()
    if settings.method == "between-records":
        return ("between-records needs at least two records, so there is no interval. Add runs, or use auto.",)
    return ("There are too few samples for an interval.",)


def _assumptions(result: EnsembleResult, details: Details, widened: list[str]) -> tuple[str, ...]:
    notes = ["The runs are taken as independent records of one steady condition."]
    if split := [f"{run.source} ({count(run.segments, 'part')})" for run in result.runs if run.segments > 1]:
        notes.append(f"Split at gaps, which are not bridged: {listing(split)}.")
    if result.settings.method == "auto":
        origin = "from the data" if result.settings.cut_off is None else "as set"
        notes.append(f"Correlation is counted up to a lag of {details.cut_offs['auto']:.3g} s, {origin}.")
        notes.append("For narrow-band motion the mean's interval is on the safe side.")
        if widened:
            notes.append(f"The runs really differ in {listing(widened)}, so their scatter sets that interval.")
    if found := details.extremes:
        law = (
            "Rayleigh's law"
            if found.larger_side.is_rayleigh
            else f"a Weibull tail of shape {found.larger_side.weibull.shape:.2g}"
        )
        side = "crests" if found.larger_side is found.crests else "troughs"
        notes.append(f"The most probable maximum is of the {side}, in {found.exposure:.4g} s (--exposure), by {law}.")
    return tuple(notes)
