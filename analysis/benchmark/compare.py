"""Every code scored against the experiment."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.benchmark import doubts, measures
from analysis.benchmark.align import align, amplitude_at, is_paired, phase_at
from analysis.benchmark.matching import Findings, Match, match_curves, reference_sources
from analysis.benchmark.places import at_one_point, bodies_of, of_one_body
from analysis.benchmark.result import MEAN, ONE_FACTOR, BenchmarkResult, Best, Case, Row
from analysis.benchmark.settings import BenchmarkSettings
from analysis.core.arrays import Floats, Mask, rms
from analysis.core.conventions import ABSCISSAE
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.particulars import Particulars
from analysis.core.wording import count, listing, percent
from analysis.rao.common_ground import common_ground
from analysis.rao.convert import Dimensions, abscissa_values
from analysis.rao.long_waves import long_wave_warning


def benchmark(curves: Sequence[Curve], settings: BenchmarkSettings, particulars: Particulars) -> BenchmarkResult:
    """Whatever cannot be scored is in the result's problems, and stops nothing else."""
    ground = common_ground(curves, particulars)
    found = Findings(list(ground.problems), [], list(ground.assumptions))
    try:
        references = reference_sources(ground.curves, settings.reference)
    except BasinlabError as error:
        return BenchmarkResult(settings=settings, particulars=particulars, problems=(str(error),))
    computed = [curve for curve in ground.curves if curve.source not in references and not curve.measured]
    codes = [curve for curve in computed if curve.source not in settings.left_out]
    measured = [curve for curve in ground.curves if curve.source in references]
    if references:
        found.assumptions.insert(0, f"The reference is {listing(references)}.")
    else:
        found.warnings.append("No source is an experiment, so only TD mean is given. If one is, name it (--reference).")
    if others := [c.source for c in ground.curves if c.measured and c.source not in references]:
        found.assumptions.append(f"Measured too, and not used: {listing(list(dict.fromkeys(others)))}.")
    if settings.body or not bodies_of(measured):
        codes = of_one_body(codes, settings.body, found)
    matches = [
        at_one_point(match, [*measured, *codes], ground.dimensions, not settings.keep_points, found)
        for match in match_curves(measured, codes, settings.nearest_speed, found)
    ]
    cases = tuple(case for match in matches if (case := _case(match, settings, ground.dimensions, found)))
    involved = [curve for match in matches for curves in (match.measured, *match.codes.values()) for curve in curves]
    limits = {(c.source, c.response): text for c in involved if (text := long_wave_warning(c, ground.dimensions))}
    found.warnings += limits.values()
    if references:
        found.assumptions.append(
            f"The intervals allow for a calibration uncertainty of {percent(settings.calibration)}, common "
            "to all points."
            if settings.calibration
            else "The intervals allow for no calibration error of the experiment (--calibration)."
        )
    if poor := sum(
        row.measures.get("r_squared", 1) < ONE_FACTOR for case in cases for row in case.rows if row.source != MEAN
    ):
        found.warnings.append(
            f"R² is below {ONE_FACTOR} in {count(poor, 'score')}: there, one factor does not describe the error."
        )
    if not any(case.rows for case in cases):
        found.problems.append("Nothing could be scored: it takes a code and an experiment, or two codes, in one case.")
    return BenchmarkResult(
        settings=settings,
        particulars=particulars,
        dimensions=ground.dimensions,
        references=tuple(references),
        sources=tuple(dict.fromkeys(curve.source for curve in computed)),
        cases=cases,
        problems=tuple(dict.fromkeys(found.problems)),
        findings=tuple(dict.fromkeys(found.warnings)),
        assumptions=tuple(dict.fromkeys(found.assumptions)),
    )


def _case(match: Match, settings: BenchmarkSettings, dimensions: Dimensions, found: Findings) -> Case | None:
    measured, codes = align(match, settings.normalisation, dimensions, found)
    if measured is None and not codes:
        return None
    basis = measured or min(codes, key=lambda curve: len(curve.x))
    used = np.array([measured is None or place not in settings.excluded for place in basis.places])
    if not used.all():
        found.assumptions.append(f"{match.lead.case}: {count(int((~used).sum()), 'point')} excluded by the user.")
    points = basis.taken(used)
    values = (
        _within_range(match.lead.case, basis, used, codes if measured or codes[1:] else [], found) if used.any() else {}
    )
    mean = np.mean(list(values.values()), axis=0) if len(values) > 1 else None
    if mean is not None and len({tuple(np.isnan(each)) for each in values.values()}) > 1:
        found.warnings.append(
            f"{match.lead.case}: the codes cover different points, so their total differences do not compare. TD mean, "
            f"the mean of codes and the best code use the {np.isfinite(mean).sum()} that all cover."
        )
    experiment = points if measured else None
    met = _encounter(points, dimensions, found) if settings.in_encounter and experiment else None
    found.warnings += doubts.of_case(match.lead.case, experiment, codes, dimensions)
    sources = {curve.place(n): curve.source for curve in match.measured for n in range(len(curve.x))}
    rows = [
        _row(code.source, values[code.source], phase_at(code, points.x), experiment, mean, met, settings)
        for code in codes
        if code.source in values
    ]
    if mean is not None and experiment and np.isfinite(mean).any():
        rows.append(_row(MEAN, mean, None, experiment, None, met, settings))
    return Case(
        lead=replace(match.lead, unit=basis.unit),
        abscissa=basis.abscissa,
        measured=measured,
        used=used,
        laboratories=tuple(sources.get(place, "") for place in measured.places) if measured else (),
        frequency=points.x,
        codes=tuple(codes),
        mean=_mean_curve([code for code in codes if code.source in values]),
        rows=tuple(row for row in rows if row.measures),
        best=_best(experiment, values, settings) if experiment else None,
    )


def _encounter(points: Curve, dimensions: Dimensions, found: Findings) -> Floats | None:
    try:
        met = abscissa_values(points, f"encounter {points.abscissa.removeprefix('encounter ')}", dimensions)
    except BasinlabError as error:
        found.warnings.append(f"{points.case}: the model errors stay in wave frequency, since {error}")
        return None
    found.assumptions.append("The model errors are in the frequency of encounter.")
    return met


def _within_range(case: str, basis: Curve, used: Mask, codes: list[Curve], found: Findings) -> dict[str, Floats]:
    """Each code at the points. One that reaches none of them is left out."""
    values, points = {}, basis.taken(used)
    for code in codes:
        computed = code.amplitude[used] if is_paired(code, basis) else amplitude_at(code, points.x)
        span = f"{ABSCISSAE[code.abscissa]} {code.x[0]:.4g} to {code.x[-1]:.4g}"
        if np.isnan(computed).all():
            found.problems.append(
                f"{case}: no overlap in frequency. {code.source} covers {span}, and {points.source} "
                f"{points.x[0]:.4g} to "
                f"{points.x[-1]:.4g}. Check the abscissa and the scale."
            )
        elif not np.nansum(computed):
            found.problems.append(
                f"{case}: {code.source} is zero at every point of {points.source}, and is not scored."
            )
        else:
            values[code.source] = computed
            if outside := [points.places[point] for point in np.flatnonzero(np.isnan(computed))]:
                more = f" and {len(outside) - 1} more" if outside[1:] else ""
                found.warnings.append(
                    f"{case}: {count(len(outside), 'point')} outside the range of {code.source} ({span}), left out of "
                    f"its scores: {outside[0]}{more}."
                )
    return values


def _row(
    source: str,
    computed: Floats,
    phase: Floats | None,
    experiment: Curve | None,
    mean: Floats | None,
    frequency: Floats | None,
    settings: BenchmarkSettings,
) -> Row:
    own: dict[str, float | None] = {}
    covered = np.isfinite(computed)
    if mean is not None:
        common = np.isfinite(mean)
        own["td_mean"] = measures.total_difference(computed[common], mean[common])
    if experiment is None:
        return Row(
            source=source,
            computed=computed,
            points=int(np.isfinite(mean).sum()) if mean is not None else 0,
            measures=_known(own),
        )
    points, h = experiment.taken(covered), computed[covered]
    x = points.amplitude
    at = points.x if frequency is None else frequency[covered]
    linear, quadratic = (measures.model_error(x, h, at, degree, settings.confidence) for degree in (1, 2))
    fime = measures.fime(x, h, points.uncertainty, settings.calibration, settings.confidence)
    if fime:
        own["fime"] = fime.value
        own["r_squared"], own["r_squared_conventional"] = measures.r_squared(x, fime.value * h)
    own |= {"td_experiment": measures.total_difference(h, x), "rmse": rms(x - h)}
    if phase is not None and points.phase is not None:
        own["phase_error"] = measures.phase_error(points.phase, phase[covered], x)
    if points.uncertainty is not None:
        own["within_uncertainty"] = measures.share_within(x, h, points.uncertainty)
    return Row(
        source=source,
        computed=computed,
        points=len(x),
        measures=_known(own),
        fime=fime,
        linear=linear,
        quadratic=quadratic,
    )


def _known(values: dict[str, float | None]) -> dict[str, float]:
    return {name: value for name, value in values.items() if value is not None}


def _mean_curve(codes: list[Curve]) -> Curve | None:
    if len(codes) < 2:
        return None
    x = np.unique(np.concatenate([code.x for code in codes]))
    mean = np.mean([amplitude_at(code, x) for code in codes], axis=0)
    known = np.isfinite(mean)
    return replace(codes[0], source=MEAN, x=x[known], amplitude=mean[known], phase=None, uncertainty=None, places=())


def _best(experiment: Curve, values: dict[str, Floats], settings: BenchmarkSettings) -> Best | None:
    """The code with both the least TD and the FIME nearest to 1, over the points that all codes cover."""
    if len(values) < 2:
        return None
    common = np.isfinite(np.sum(list(values.values()), axis=0))
    x, at = experiment.amplitude[common], {source: each[common] for source, each in values.items()}
    if not x.any():
        return None
    first, second = sorted(at, key=lambda source: float(np.abs(at[source] - x).sum()))[:2]
    bias = {source: abs(x @ h / (h @ h) - 1) if h.any() else np.inf for source, h in at.items()}
    # The published tables decide on two decimals, and so count a closer FIME as a tie.
    agreed = first if bias[first] <= min(bias.values()) + 0.005 else None
    return Best(
        agreed,
        first,
        second,
        measures.lead(experiment.taken(common), at[first], at[second], settings.calibration, settings.confidence),
    )
