"""Intervals that also hold the scatter between runs which repeat one wave."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import scipy

from analysis.core.arrays import Floats, Ints
from analysis.core.estimate import Estimate
from analysis.rao.measured.regular.calibration import SAME_HEIGHT
from analysis.rao.measured.runs import Point
from analysis.stats.standard_error import StandardError

SAME_FREQUENCY = 0.01
MOST_BORROWED = 4  # degrees of freedom from other waves, whose scatter is only roughly that of this one
CLEAR = 0.25  # relative scatter beyond which a response is mostly noise, and says nothing of the others


def with_repeats(points: Sequence[Point], confidence: float) -> list[Point]:
    """Widen each point's intervals to at least the scatter between the runs of its response and wave."""
    widened = list(points)
    for groups in _repeats_by_response(points):
        of_raos = _half_widths([[points[n].amplitude for n in group] for group in groups], confidence)
        of_means = _half_widths([[points[n].mean_per_wave_squared for n in group] for group in groups], confidence)
        for group, of_rao, of_mean in zip(groups, of_raos, of_means, strict=True):
            for n in group:
                widened[n] = _widened(replace(points[n], repeats=len(group)), of_rao, of_mean)
    return widened


def _repeats_by_response(points: Sequence[Point]) -> list[list[list[int]]]:
    """Return the indices of the points, by response and then by wave."""
    by_response: defaultdict[str, list[list[int]]] = defaultdict(list)
    for index, point in enumerate(points):
        groups = by_response[point.response]
        for group in groups:
            if _share_a_wave(point, points[group[0]]):
                group.append(index)
                break
        else:
            groups.append([index])
    return list(by_response.values())


def _share_a_wave(point: Point, other: Point) -> bool:
    has_same_height = math.isclose(point.wave_amplitude or 1, other.wave_amplitude or 1, rel_tol=SAME_HEIGHT)
    return has_same_height and math.isclose(point.omega, other.omega, rel_tol=SAME_FREQUENCY)


def _half_widths(groups: Sequence[Sequence[Estimate | None]], confidence: float) -> list[float]:
    """Return, for each group of repeats, the half-width that their scatter gives one run. It is zero for a single run.

    Two runs have one degree of freedom, and Student's t is then 12.7. So a pair borrows from the relative scatter
    of the same response in the series' other waves.
    """
    values = [np.array([estimate.value for estimate in group if estimate]) for group in groups]
    freedoms = np.array([max(len(repeats) - 1, 0) for repeats in values])
    variances = np.array([repeats.var(ddof=1) if len(repeats) > 1 else 0.0 for repeats in values])
    squares = np.array([repeats.mean() ** 2 if len(repeats) else 0.0 for repeats in values])
    is_clear = (freedoms > 0) & (variances < CLEAR**2 * squares)

    half_widths = []
    for index, freedom in enumerate(freedoms):
        if not freedom:
            half_widths.append(0.0)
            continue
        others = is_clear & (np.arange(len(groups)) != index)
        borrowed = min(int(freedoms[others].sum()), MOST_BORROWED) if is_clear[index] and freedom == 1 else 0
        variance = variances[index]
        if borrowed:
            usual = _usual_variance(variances[others] / squares[others], freedoms[others]) * squares[index]
            variance = (freedom * variance + borrowed * usual) / (freedom + borrowed)
        half_widths.append(StandardError(math.sqrt(variance), freedom + borrowed).half_width(confidence))
    return half_widths


def _usual_variance(variances: Floats, freedoms: Ints) -> float:
    """Return the typical one of some sample variances, by their logarithms, so that one resonance does not rule it.

    The logarithm of a sample variance is low on average by ln(ν / 2) − ψ(ν / 2), for ν degrees of freedom.
    """
    bias = np.log(freedoms / 2) - scipy.special.digamma(freedoms / 2)
    return math.exp(np.average(np.log(np.maximum(variances, 1e-12)) + bias, weights=freedoms))


def _widened(point: Point, of_rao: float, of_mean: float) -> Point:
    """Give a point at least these half-widths, of its RAO and of its mean per wave amplitude squared."""
    rao = point.amplitude
    half_width = max(rao.high - rao.value, of_rao)
    point = replace(point, amplitude=Estimate(rao.value, max(rao.value - half_width, 0), rao.value + half_width))
    if point.mean is None or point.mean_per_wave_squared is None or point.wave_amplitude is None:
        return point
    mean, per_square = point.mean, point.mean_per_wave_squared
    return replace(
        point,
        mean=Estimate.around(mean.value, max(mean.half_width, of_mean * point.wave_amplitude**2)),
        mean_per_wave_squared=Estimate.around(per_square.value, max(per_square.half_width, of_mean)),
    )
