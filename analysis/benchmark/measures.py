"""Measures of a code's error (Abdelwahab et al., equations 2 to 9; Oliveira, 7.4 and B.1).

X is measured and H computed, at the same points. What cannot be computed is None.
"""

import math

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.core.estimate import Estimate
from analysis.stats.quantiles import student

RESAMPLES = 4000
FEWEST_TO_RESAMPLE = 5  # frequencies


def model_error(
    measured: Floats, computed: Floats, frequency: Floats, degree: int, confidence: float
) -> list[Estimate] | None:
    """a, b, ... in X = (a + b ω + ...) H. Degree 0 is the frequency-independent model error, FIME."""
    design = computed[:, None] * np.vander(frequency, degree + 1, increasing=True)
    freedom = len(measured) - degree - 1
    if freedom < min(degree, 1) or np.linalg.matrix_rank(design) <= degree:
        return None
    solver = np.linalg.pinv(design)
    coefficients = solver @ measured
    if freedom == 0:
        return [Estimate.around(coefficients[0], math.nan)]
    scatter = math.sqrt(np.sum((measured - design @ coefficients) ** 2) / freedom)
    half_widths = student(confidence, freedom) * scatter * np.linalg.norm(solver, axis=1)
    return [Estimate.around(*pair) for pair in zip(coefficients, half_widths, strict=True)]


def r_squared(measured: Floats, corrected: Floats) -> tuple[float | None, float | None]:
    """As in equation 6, whose denominator is the spread of the corrected curve a H; and the conventional one."""
    misfit = float(np.sum((corrected - measured) ** 2))
    spreads = (float(np.sum((each - measured.mean()) ** 2)) for each in (corrected, measured))
    published, conventional = (
        1 - misfit / spread if spread > 1e-24 * measured @ measured else None for spread in spreads
    )
    return published, conventional


def total_difference(values: Floats, reference: Floats) -> float | None:
    """In per cent of the reference."""
    return 100 * float(np.abs(values - reference).sum() / reference.sum()) if reference.sum() > 0 else None


def phase_error(measured: Floats, computed: Floats, weights: Floats) -> float | None:
    """Mean size of the difference in degrees, weighted by amplitude: the phase of next to nothing means nothing."""
    known = np.isfinite(measured + computed)
    differences = np.abs((computed[known] - measured[known] + 180) % 360 - 180)
    return float(np.average(differences, weights=weights[known])) if weights[known].sum() > 0 else None


def share_within(measured: Floats, computed: Floats, uncertainty: Floats) -> float | None:
    known = np.isfinite(uncertainty)
    return (
        float(np.mean(np.abs(measured - computed)[known] <= uncertainty[known] * (1 + 1e-9))) if known.any() else None
    )


def lead(measured: Floats, best: Floats, runner_up: Floats, frequency: Floats, confidence: float) -> Estimate | None:
    """By how many points of TD one code is ahead of another, with a seeded bootstrap interval.

    Repeats at one frequency share the codes' errors, so frequencies are resampled, not points. Percentiles are too
    narrow for few of them, and are widened as Student's t widens a normal interval.
    """
    _, group = np.unique(np.round(frequency / frequency.max(), 4), return_inverse=True)
    gains = np.bincount(group, np.abs(runner_up - measured) - np.abs(best - measured))
    sizes = np.bincount(group, measured)
    count = len(gains)
    if count < FEWEST_TO_RESAMPLE:
        return None
    picks = np.random.default_rng(0).integers(0, count, (RESAMPLES, count))
    leads = 100 * gains[picks].sum(axis=1) / np.maximum(sizes[picks].sum(axis=1), 1e-9 * sizes.sum())
    tail = float(scipy.special.ndtr(-math.sqrt(count / (count - 1)) * student(confidence, count - 1)))
    return Estimate(100 * float(gains.sum() / sizes.sum()), *map(float, np.quantile(leads, [tail, 1 - tail])))
