"""Uncertainty of a least-squares fit whose residuals are not independent."""

import math

import numpy as np
import scipy

from analysis.core.arrays import Floats


def serial_inflation(residuals: Floats, most: float = 0.9) -> float:
    """Factor on a standard error for positive lag-one correlation; never below 1."""
    power = float(residuals @ residuals)
    correlation = min(max(float(residuals[1:] @ residuals[:-1]) / power, 0), most) if power else 0.0
    return math.sqrt((1 + correlation) / (1 - correlation))


def sandwich_covariance(jacobian: Floats, residuals: Floats, reach: int) -> tuple[Floats, float]:
    """Covariance of the parameters for stationary noise of any colour, and its degrees of freedom.

    The noise spectrum is the residuals' periodogram averaged over `reach` Fourier bins to either side. A fit absorbs
    the noise at just the frequencies that matter to it, so the average is divided by the share that was left.
    """
    count = len(residuals)
    width = min(2 * reach + 1, count)
    basis, triangle = np.linalg.qr(jacobian)
    transform = scipy.fft.fft(basis, axis=0, norm="ortho")
    periodogram = np.abs(scipy.fft.fft(residuals, norm="ortho")) ** 2
    left = 1 - np.sum(np.abs(transform) ** 2, axis=1)
    # A direct sum: a running one would drown the weak bins in the rounding of the strong.
    power, share = (scipy.ndimage.convolve1d(each, np.ones(width), mode="wrap") for each in (periodogram, left))
    middle = np.real(transform.conj().T @ (transform * (power / np.maximum(share, 1e-9))[:, None]))
    inverse = np.linalg.pinv(triangle)
    # Each bin holds two values, but bins near zero frequency mirror each other.
    return inverse @ middle @ inverse.T, max(1.5 * float(share.min()), 1.0)
