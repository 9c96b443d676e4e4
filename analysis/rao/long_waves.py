"""In long waves a floating body follows the surface. A curve that does not may have a wrong label."""

import math

import numpy as np

from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.rao.convert import Dimensions, abscissa_values, in_unit

_SLIPS = {
    180 / math.pi: "degrees labelled as radians",
    math.pi / 180: "radians labelled as degrees",
    2.0: "a double amplitude",
    0.5: "a division by wave height instead of amplitude",
    1000.0: "millimetres labelled as metres",
}


def long_wave_warning(curve: Curve, dimensions: Dimensions) -> str | None:
    """Heave tends to 1, pitch to k |cos(heading)| and roll to k |sin(heading)|."""
    angle = math.radians(180 if curve.heading is None else curve.heading)
    limit = {"heave": 1.0, "pitch": abs(math.cos(angle)), "roll": abs(math.sin(angle))}.get(curve.response, 0.0)
    if limit < 0.3 or not curve.unit or len(curve.x) < 3:
        return None
    try:
        values = in_unit(curve, "m/m" if curve.response == "heave" else "per kz", dimensions).amplitude / limit
        frequency = _frequency(curve, dimensions)
    except BasinlabError:
        return None
    order = np.argsort(frequency)
    frequency, values = frequency[order], values[order]
    longest = values[: max(int(np.searchsorted(frequency, 1.25 * frequency[0])), 2)]
    ratio = float(np.median(longest))
    # A factor of two is within what resonance or short waves do, so it counts only where the curve has levelled off.
    is_level = np.ptp(longest) < 0.06 * ratio and frequency[-1] > 1.5 * frequency[0] and curve.response != "roll"
    for factor, slip in _SLIPS.items():
        is_gross = not 0.1 < factor < 10
        tolerance = (2.0 if is_level or factor > 1 else 0) if is_gross else (1.12 if is_level else 0)
        if tolerance and factor / tolerance < ratio < factor * tolerance:
            return (
                f"{curve.origin}: in the longest waves, {curve.title} is {ratio:.3g} times its long-wave limit. That "
                f"suggests {slip}: check its unit ({curve.unit})."
            )
    return None


def _frequency(curve: Curve, dimensions: Dimensions) -> np.ndarray:
    try:
        return abscissa_values(curve, "omega", dimensions)
    except BasinlabError:
        return abscissa_values(curve, "omega*sqrt(L/g)", dimensions)
