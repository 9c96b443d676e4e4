"""Sources and dipoles on straight panels: in open water, and pulsating under a free surface (Frank, 1967).

Places are complex, y + i z. A panel's normal is to the right of its direction.
"""

import numpy as np

from analysis.core.arrays import Floats
from analysis.stats.harmonic import Complexes

LARGE = 20.0  # |Z| beyond which the series loses its digits, and the asymptotic one has enough
TERMS = 76
_ORDERS = np.arange(TERMS)
_SERIES = np.append(0, np.cumsum(1 / _ORDERS[1:])) / np.cumprod(np.maximum(_ORDERS, 1.0))


def rankine(points: Complexes, start: Complexes, end: Complexes) -> tuple[Floats, Floats]:
    """For each point and panel, the integrals of ln r and of its normal derivative.

    On the panel, the principal value.
    """
    length = np.abs(end - start)
    local = (points[:, None] - start) * ((end - start).conj() / length)
    x, y = local.real, local.imag
    beyond, across = x - length, y * y
    angle = np.arctan2(y * length, x * beyond + across)
    angle[np.abs(y) < 1e-11 * length] = 0
    logs = x * np.log(x * x + across + 1e-300) - beyond * np.log(beyond * beyond + across + 1e-300)
    return 0.5 * logs + y * angle - length, angle


def _wave_term(v: Complexes, wave_numbers: Floats) -> tuple[Complexes, Complexes, Complexes]:
    """For Z = K v: the principal value of ∫ exp(k v) / (k − K) dk, exp(Z), and ln(−v). K runs along the first axis."""
    flat, largest = v.ravel(), float(np.abs(v).max())
    powers = np.empty((TERMS, flat.size), complex)
    powers[0], ratio = 1, flat / largest
    for order in range(1, TERMS):
        np.multiply(powers[order - 1], ratio, out=powers[order])
    terms = _SERIES * np.minimum(wave_numbers * largest, 5e3)[:, None] ** _ORDERS
    z, logs = wave_numbers[:, None] * flat, np.log(-flat)
    growth = np.exp(z)
    value = (terms @ powers.view(float)).view(complex) - growth * (
        np.euler_gamma + np.log(wave_numbers)[:, None] + logs
    )
    if (is_far := wave_numbers[:, None] * np.abs(flat) > LARGE).any():
        inverse, tail = 1 / z[is_far], np.zeros(1, complex)
        for order in range(12, 0, -1):
            tail = -order * inverse * (1 + tail)
        value[is_far] = inverse * (1 + tail) + 1j * np.pi * np.sign(-inverse.imag) * growth[is_far]
    shape = (len(wave_numbers), *v.shape)
    return value.reshape(shape), growth.reshape(shape), logs.reshape(v.shape)


def pulsating(points: Complexes, start: Complexes, end: Complexes, wave_numbers: Floats) -> tuple[Complexes, Complexes]:
    """As `rankine`, for each deep-water wave number (1/m) along the first axis."""
    nodes, places = np.unique(np.concatenate([start, end]), return_inverse=True)
    first, last = np.split(places, 2)
    parts = _wave_term(1j * (points[:, None].conj() - nodes), wave_numbers)
    value, growth, logs = (each[..., last] - each[..., first] for each in parts)
    along = 1j * (end - start).conj() / np.abs(end - start) / wave_numbers[:, None, None]  # ds / dZ
    (source, dipole), (image_source, image_dipole) = rankine(points, start, end), rankine(points.conj(), start, end)
    return (
        source - image_source - 2 * ((value + logs) * along).real + 2j * np.pi * (growth * along).real,
        dipole - image_dipole - 2 * value.imag + 2j * np.pi * growth.imag,
    )
