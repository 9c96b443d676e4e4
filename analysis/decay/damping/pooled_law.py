"""One law for a pool, fitted to its damping against amplitude and to the backbones of its runs."""

import math

import numpy as np

from analysis.core.arrays import Floats
from analysis.decay.damping.law import BETA, FRICTION, GAMMA, K3, K5, OMEGA, TERMS, Law, Spread
from analysis.decay.damping.nearest_law import damping_design, nearest_law
from analysis.decay.damping.pooled_damping import PooledDamping
from analysis.decay.result import DecayResult
from analysis.decay.settings import DecaySettings

BACKBONE_POINTS = 8  # from each run


def pooled_law(damping: PooledDamping, settings: DecaySettings) -> Law:
    """Fit the law. Its two spreads are from within and from between the runs."""
    runs, to_si = damping.runs, damping.runs[0].law.to_si
    amplitudes = np.array(list(damping.grid)) * to_si
    ratios = np.exp([mean.mean for _, mean in damping.grid.values()])
    omegas = np.array([run.law.values[OMEGA] for run in runs])
    nearest = nearest_law(amplitudes, ratios, float(omegas.mean()), _terms_of_most(runs), settings)
    weights, deviations = _weights_and_deviations(damping)

    values = nearest.values.copy()
    restoring = _restoring_maps(runs)
    values += np.sum([to_pool @ run.law.values for to_pool, run in zip(restoring, runs, strict=True)], axis=0)
    within, shifts = np.zeros((TERMS, TERMS)), []
    for index, run in enumerate(runs):
        # How the pool's values follow this run's.
        design = damping_design(amplitudes, float(omegas[index]))
        influence = (nearest.solver * weights[index]) @ design + restoring[index]
        influence[OMEGA, OMEGA] = 1 / len(runs)
        repeats = len(runs) if run.has_systematic_error else 1  # such an error does not average out
        within += repeats * influence @ _covariance(run.law) @ influence.T
        shift = nearest.solver @ (ratios * deviations[index]) + restoring[index] @ (run.law.values - values)
        shift[OMEGA] = (omegas[index] - values[OMEGA]) / len(runs)
        shifts.append(shift)
    between = np.transpose(shifts) @ shifts * len(runs) / (len(runs) - 1)
    freedom = sum(run.law.spreads[0].freedom for run in runs)
    spreads = Spread(within, freedom), Spread(between, len(runs) - 1)
    return Law(values, spreads, nearest.degree, to_si, settings.confidence)


def _terms_of_most(runs: tuple[DecayResult, ...]) -> list[int]:
    """List the nonlinear damping terms that at least half of the runs have."""
    degree = math.ceil(np.median([run.law.degree for run in runs]))
    terms = [BETA, GAMMA][:degree]
    if 2 * np.count_nonzero([run.law.values[FRICTION] for run in runs]) >= len(runs):
        terms.append(FRICTION)
    return terms


def _weights_and_deviations(damping: PooledDamping) -> tuple[Floats, Floats]:
    """Return each run's weight (rows) at each amplitude (columns), and its weighted deviation from the mean logarithm.

    Where a run is alone, it is taken to deviate as it does at the nearest amplitude that it shares with others.
    """
    amplitudes = np.array(list(damping.grid))
    weights = np.zeros((len(damping.runs), len(amplitudes)))
    deviations = np.zeros(weights.shape)
    rows = {run: row for row, run in enumerate(damping.runs)}
    for column, (runs, mean) in enumerate(damping.grid.values()):
        present = [rows[run] for run in runs]
        weights[present, column] = mean.weights
        deviations[present, column] = mean.logs - mean.mean
    is_shared = (weights > 0) & (np.count_nonzero(weights, axis=0) > 1)
    for row in np.flatnonzero(is_shared.any(axis=1)):
        deviations[row] = np.interp(amplitudes, amplitudes[is_shared[row]], deviations[row, is_shared[row]])
    return weights, weights * deviations


def _restoring_maps(runs: tuple[DecayResult, ...]) -> list[Floats]:
    """Return for each run the matrix that takes its law's values to its part of the pool's k3 and k5.

    These are fitted to all the runs' backbones, each over its own amplitudes. So the largest release weighs most, and
    it alone may show the curve of the restoring moment.
    """
    terms = [term for term in (K3, K5) if any(run.law.values[term] for run in runs)]
    designs = []
    for run in runs:
        amplitudes = np.linspace(*run.amplitude_range, BACKBONE_POINTS) * run.law.to_si
        design = np.zeros((BACKBONE_POINTS, TERMS))
        design[:, K3] = 0.75 * amplitudes**2
        design[:, K5] = 0.625 * amplitudes**4
        designs.append(design)
    solver = np.zeros((TERMS, BACKBONE_POINTS * len(runs)))
    if terms:
        stacked = np.vstack(designs)[:, terms]
        scales = np.linalg.norm(stacked, axis=0)
        solver[terms] = np.linalg.pinv(stacked / scales) / scales[:, None]
    return [part @ design for part, design in zip(np.hsplit(solver, len(runs)), designs, strict=True)]


def _covariance(law: Law) -> Floats:
    """Return the covariance of a run's values. What its dropped terms would change counts as two standard errors."""
    covariance = law.spreads[0].covariance
    if law.richer is None:
        return covariance
    dropped = (law.richer - law.values) / 2
    return covariance + np.outer(dropped, dropped)
