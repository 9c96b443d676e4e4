"""Measures of a code's error (Abdelwahab et al., equations 2 to 9; Oliveira, 7.4 and B.1).

X is measured and H computed, at the same points. What cannot be computed is None.
"""

import math

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.core.curve import Curve
from analysis.core.estimate import Estimate
from analysis.stats.quantiles import student

RESAMPLES = 4000
SIZEABLE = 0.1  # of the peak: below it, a ratio tells of the sensor's noise and the code's zeros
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


def fime(
    measured: Floats, computed: Floats, uncertainty: Floats | None, calibration: float, confidence: float
) -> Estimate | None:
    """The published FIME. Its interval is the widest of those for even noise, for noise that grows with the response
    and for the stated uncertainties, with the `calibration`'s standard uncertainty added."""
    if not (plain := model_error(measured, computed, measured, 0, confidence)):
        return None
    value, power = plain[0].value, float(computed @ computed)
    half_widths = [plain[0].half_width]
    if (sizeable := computed > SIZEABLE * computed.max()).sum() > 2:
        error = (
            _error_of_growing_noise(measured[sizeable], computed[sizeable])
            * computed[sizeable]
            @ computed[sizeable]
            / power
        )
        half_widths.append(student(confidence, int(sizeable.sum()) - 1) * float(error))
    if uncertainty is not None and np.isfinite(uncertainty).any():
        half_widths.append(float(np.linalg.norm(computed * np.nan_to_num(uncertainty))) / power)
    widest = max((each for each in half_widths if math.isfinite(each)), default=math.nan)
    return Estimate.around(value, math.hypot(widest, student(confidence, math.inf) * calibration * value))


def _error_of_growing_noise(measured: Floats, computed: Floats) -> float:
    """FIME's standard error if the noise goes as H to a power from 0 to 1.5, each power weighted by its likelihood."""
    sizes = computed ** np.linspace(0, 1.5, 7)[:, None]
    x, h = measured / sizes, computed / sizes
    information, freedom = np.sum(h**2, axis=1), len(measured) - 1
    noise = np.maximum(np.sum(x**2, axis=1) - np.sum(x * h, axis=1) ** 2 / information, 1e-300) / freedom
    likelihood = -np.log(sizes).sum(axis=1) - 0.5 * (freedom * np.log(noise) + np.log(information))
    variances = noise * np.sum((computed * sizes) ** 2, axis=1) / (computed @ computed) ** 2
    return math.sqrt(np.average(variances, weights=np.exp(likelihood - likelihood.max())))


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


def lead(experiment: Curve, best: Floats, runner_up: Floats, calibration: float, confidence: float) -> Estimate | None:
    """By how many points of TD one code is ahead of another, with a seeded bootstrap interval.

    Repeats at one frequency share the codes' errors, so frequencies are resampled, not points. Percentiles are too
    narrow for few of them, and are widened as Student's t widens a normal interval. Each resample also draws one
    calibration error, and an error for each point from its stated uncertainty.
    """
    measured, random = experiment.amplitude, np.random.default_rng(0)
    _, group = np.unique(np.round(experiment.x / experiment.x.max(), 4), return_inverse=True)
    if (count := int(group.max()) + 1) < FEWEST_TO_RESAMPLE:
        return None

    def leads(values: Floats, weights: Floats) -> Floats:
        gains = np.sum(weights * (np.abs(runner_up - values) - np.abs(best - values)), axis=-1)
        return np.asarray(100 * gains / np.maximum(np.sum(weights * values, axis=-1), 1e-9 * measured.sum()))

    trials = RESAMPLES if len(measured) < 500 else RESAMPLES // 4
    picks = random.integers(0, count, (trials, count)) + count * np.arange(trials)[:, None]
    weights = np.bincount(picks.ravel(), minlength=trials * count).reshape(trials, count)[:, group]
    values = measured * (1 + calibration * random.standard_normal((trials, 1))) if calibration else measured
    if experiment.uncertainty is not None:
        values = values + np.nan_to_num(experiment.uncertainty) / 2 * random.standard_normal(weights.shape)
    value = float(leads(measured, np.ones(len(measured))))
    tail = float(scipy.special.ndtr(-math.sqrt(count / (count - 1)) * student(confidence, count - 1)))
    low, high = np.quantile(leads(values, weights.astype(float)), [tail, 1 - tail])
    return Estimate(value, min(float(low), value), max(float(high), value))
