"""The uncertainty of a regression of decrements, allowing for the peak that each shares with the next.

A peak that reads high raises one decrement and lowers its neighbour. The two errors all but cancel in the fit, though
not in its residuals, so ordinary least squares overstates the uncertainty. Damping that really varies does not cancel.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, Mask
from analysis.decay.damping.law import Spread
from analysis.stats.regression import Regression

OWN_SCATTER = (0.0, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 30.0)  # a half cycle's own variance over the peaks' part
EVIDENCE = 2.7  # twice the log likelihood by which own scatter must be favoured: 95 %, one-sided


@dataclass(frozen=True, eq=False)
class PeakErrors:
    """For each decrement, the errors of its `first` and `second` peak over their amplitudes, to any common factor.

    A decrement that is `linked` ends with the peak that the next one starts with.
    """

    first: Floats
    second: Floats
    linked: Mask

    def of(self, points: Mask) -> "PeakErrors":
        return PeakErrors(self.first[points], self.second[points], (self.linked & np.roll(points, -1))[points])

    def covariance(self, own: float) -> Floats:
        """Of the decrements: its diagonal and the one below."""
        return np.array([self.first**2 + self.second**2 + own, -(self.second**2) * self.linked])


def scatter(fit: Regression, errors: PeakErrors) -> tuple[float, float]:
    """The factor on `errors.covariance`, and its `own` part, by restricted maximum likelihood."""
    usual, freedom = float(np.median(errors.first**2 + errors.second**2)), fit.degrees_of_freedom
    columns = np.column_stack([fit.design(fit.x), fit.y])
    factors, deviances = [], []
    for share in OWN_SCATTER:
        root = scipy.linalg.lapack.dpbtrf(errors.covariance(share * usual), lower=1)[0]
        whitened = scipy.linalg.lapack.dtbtrs(root, columns, uplo="L")[0]
        sizes = np.abs(scipy.linalg.lapack.dgeqrf(whitened)[0].diagonal()) + 1e-150
        factors.append(float(sizes[-1]) ** 2 / freedom)
        logarithms = np.log(root[0]).sum() + np.log(sizes[:-1]).sum() + freedom * np.log(sizes[-1])
        deviances.append(2 * logarithms + EVIDENCE * bool(share))
    best = int(np.argmin(deviances))
    return factors[best], OWN_SCATTER[best] * usual


def shared_peak_spread(fit: Regression, errors: PeakErrors, factor: float, own: float) -> Spread:
    """Of the coefficients of an ordinary fit."""
    diagonal, below = factor * errors.covariance(own)
    neighbours = (fit.solver[:, :-1] * below[:-1]) @ fit.solver[:, 1:].T
    return Spread((fit.solver * diagonal) @ fit.solver.T + neighbours + neighbours.T, fit.degrees_of_freedom)
