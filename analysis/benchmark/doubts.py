"""What makes a case's scores doubtful, though they can be computed."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.rao.convert import Dimensions, in_unit

# Beyond a catamaran's or a spar's resonance, and beyond undamped roll but for its very top.
PLAUSIBLE = {"heave": ("m/m", 8.0), "pitch": ("per kz", 12.0), "roll": ("per kz", 100.0)}
COARSE = 0.05  # of the peak


def of_case(case: str, measured: Curve | None, codes: Sequence[Curve], dimensions: Dimensions) -> Iterator[str]:
    for curve in filter(None, (measured, *codes)):
        if largest := _implausible(curve, dimensions):
            yield f"{case}: {curve.source} reaches {largest}, which is implausible. Check its unit, or its damping."
    for code in codes if measured else ():
        if measured and (loss := _lost_between(code, measured)) > COARSE:
            yield (
                f"{case}: the frequencies of {code.source} are too coarse for its peak. Interpolating may be off "
                f"by {loss:.0%} of it."
            )


def _implausible(curve: Curve, dimensions: Dimensions) -> str:
    if curve.response not in PLAUSIBLE or not len(curve.x):
        return ""
    unit, most = PLAUSIBLE[curve.response]
    try:
        largest = float((in_unit(curve, unit, dimensions) if curve.unit else curve).amplitude.max())
    except BasinlabError:
        return ""
    return f"{largest:.3g} {unit}" if largest > most and (curve.unit or unit == "m/m") else ""


def _lost_between(code: Curve, measured: Curve) -> float:
    """Over the peak. Near a resonance 1 / H² is a parabola, which shows what straight lines between the points miss."""
    top = int(np.argmax(code.amplitude))
    if not 0 < top < len(code.x) - 1 or code.amplitude[top - 1 : top + 2].min() <= 0 or (np.diff(code.x) <= 0).any():
        return 0.0
    x, h = code.x[top - 1 : top + 2], code.amplitude[top - 1 : top + 2]
    inside = measured.x[(measured.x > x[0]) & (measured.x < x[-1])]
    resonant = (
        np.maximum(np.polyval(np.polyfit(x - x[1], h**-2, 2), inside - x[1]), (2 * h[1]) ** -2) ** -0.5
        if len(inside)
        else inside
    )
    return float(np.max(np.abs(resonant - np.interp(inside, x, h)), initial=0) / h[1])
