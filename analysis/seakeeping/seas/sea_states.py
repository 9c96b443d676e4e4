"""An RAO carried to a sea state. Curves here are in SI against the wave frequency, in order."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.curve import Curve
from analysis.core.errors import BasinlabError
from analysis.core.estimate import Estimate, estimate_dict
from analysis.core.spectra import jonswap, spectrum_name
from analysis.rao import waves

LINES = 800
STEP = 5.0  # deg, between the directions of a spread sea


@dataclass(frozen=True, kw_only=True)
class SeaSettings:
    """`hs` (m), `tp` (s) and `gamma`; or the spectrum `measured` in the condition of that name.

    A sea is spread as cos to the power `spreading`, over ±90 deg. `exposure` (s) is by default a thousand peak periods.
    Vertical motion is also given at the `point`, forward and to port of G (m).
    """

    hs: float | None = None
    tp: float | None = None
    gamma: float = 3.3
    measured: str | None = None
    spreading: float | None = None
    exposure: float | None = None
    point: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        given = (each for each in (self.hs, self.tp, self.spreading, self.exposure) if each is not None)
        if not all(0 < each < math.inf for each in given) or not 1 <= self.gamma <= 20 or len(self.point) > 2:
            raise BasinlabError(
                "Hs, Tp, the spreading and the exposure are positive; gamma is from 1 to 20; a point is x and y."
            )


@dataclass(frozen=True, eq=False)
class WaveSpectrum:
    """`density` in m² s/rad at the wave frequencies `omega` (rad/s)."""

    name: str
    omega: Floats
    density: Floats

    @classmethod
    def standard(cls, hs: float, tp: float, gamma: float) -> "WaveSpectrum":
        omega = 2 * math.pi / tp * np.geomspace(0.4, 8, LINES)
        return cls(f"{spectrum_name(gamma)}, Hs {hs:g} m, Tp {tp:g} s", omega, jonswap(omega, hs, tp, gamma))

    @classmethod
    def met(cls, name: str, met: Floats, density: Floats, along: float, depth: float | None) -> "WaveSpectrum":
        """From a probe that moved `along` with the waves (m/s). Raises BasinlabError with the waves astern."""
        omega = waves.from_encounter(met, along, depth)
        return cls(name, omega, density * np.gradient(met, omega))

    @property
    def peak_period(self) -> float:
        return 2 * math.pi / float(self.omega[np.argmax(self.density)])


@dataclass(frozen=True, eq=False)
class Response:
    """Of one `curve`, in its unit times m. Its `spectrum` is at `omega`. The curve `covers` that share of the waves."""

    curve: Curve
    omega: Floats
    spectrum: Floats
    std: Estimate
    period: float
    maximum: Estimate | None
    covers: float

    def to_dict(self) -> dict[str, Any]:
        curve = self.curve
        return {
            **{name: getattr(curve, name) for name in ("source", "response", "heading", "speed", "froude")},
            "station": curve.station or None,
            "unit": curve.unit.removesuffix("/m") or None,
            "std": self.std.to_dict(),
            "significant_amplitude": self.std.scaled(2).to_dict(),
            "most_probable_maximum": estimate_dict(self.maximum),
            "zero_crossing_period": self.period if math.isfinite(self.period) else None,
            "covers": self.covers,
        }


def _with_peak(x: Floats, h: Floats) -> tuple[Floats, Floats]:
    """With more points at a peak that its grid is too coarse for. Near a resonance, 1 / H² is a parabola."""
    top = int(np.argmax(h))
    near = slice(top - 1, top + 2)
    if not 0 < top < len(x) - 1 or not 0 < h[near].min() < 0.9 * h[top]:
        return x, h
    fine = np.linspace(x[top - 1], x[top + 1], 41)
    inverse = np.polyval(np.polyfit(x[near] - x[top], h[near] ** -2, 2), fine - x[top])
    peak = np.maximum(inverse, (1.5 * h[top]) ** -2) ** -0.5
    return np.concatenate([x[: top - 1], fine, x[top + 2 :]]), np.concatenate([h[: top - 1], peak, h[top + 2 :]])


def _sizes(curve: Curve, omega: Floats) -> Floats:
    """The RAO and its bounds, in rows. It is zero beyond the curve."""
    size = np.interp(
        omega, *(curve.x, curve.amplitude) if curve.measured else _with_peak(curve.x, curve.amplitude), 0, 0
    )
    spread = (
        np.full(len(omega), np.nan)
        if curve.uncertainty is None
        else np.interp(omega, curve.x, np.nan_to_num(curve.uncertainty), 0, 0)
    )
    return np.array([size, np.maximum(size - spread, 0), size + spread])


def _directions(lead: Curve, others: Sequence[Curve], spreading: float | None) -> list[tuple[Curve, float]]:
    """The weight of each heading's curve. A hull is taken to be symmetric where a heading has none on its own side."""
    if spreading is None or lead.heading is None:
        return [(lead, 1.0)]
    known = {(360 - (c.heading or 0)) % 360: c for c in others} | {(c.heading or 0) % 360: c for c in others}
    headings = np.array(sorted(known))
    turns = np.arange(-90 + STEP / 2, 90, STEP)
    shares = np.cos(np.radians(turns)) ** spreading
    apart = np.abs((lead.heading + turns[:, None] - headings + 180) % 360 - 180).min(axis=1)
    if shares @ (apart > 23) > 0.02 * shares.sum():
        raise BasinlabError("a spread sea takes RAOs at every 45 deg or closer, on both sides of its heading")
    weights = [
        np.interp(lead.heading + turns, headings, row, period=360) @ shares / shares.sum()
        for row in np.eye(len(headings))
    ]
    return [(known[heading], float(weight)) for heading, weight in zip(headings, weights, strict=True) if weight]


def response(
    lead: Curve, others: Sequence[Curve], sea: WaveSpectrum, settings: SeaSettings, depth: float | None = None
) -> Response:
    """`others` are its like at every heading.

    The integral is over wave frequency: that of encounter can be singular.
    """
    omega = np.union1d(np.linspace(lead.x[0], lead.x[-1], LINES), np.concatenate([lead.x, sea.omega]))
    omega = omega[(omega >= max(sea.omega[0], 1e-9)) & (omega <= sea.omega[-1])]
    density, spectra, second, covered = np.interp(omega, sea.omega, sea.density), np.zeros((3, len(omega))), 0.0, 0.0
    for curve, weight in _directions(lead, others, settings.spreading):
        own = weight * density * _sizes(curve, omega) ** 2
        met = waves.encounter(omega, (curve.speed or 0) * math.cos(math.radians(curve.heading or 0)), depth)
        spectra, second = spectra + own, second + float(np.trapezoid(own[0] * met**2, omega))
        covered += weight * float(np.trapezoid(density * ((omega >= curve.x[0]) & (omega <= curve.x[-1])), omega))
    std = Estimate(*np.sqrt(np.trapezoid(spectra, omega)).tolist())
    period = 2 * math.pi * std.value / math.sqrt(second) if second else math.inf
    number = (settings.exposure or 1000 * sea.peak_period) / period
    maximum = std.scaled(math.sqrt(2 * math.log(number))) if number > 3 else None
    return Response(lead, omega, spectra[0], std, period, maximum, covered / float(np.trapezoid(density, omega)))


def grid_sensitivity(curve: Curve, sea: WaveSpectrum) -> float:
    """By what fraction the standard deviation moves, at most, when every other frequency of the RAO is left out."""
    omega, last = np.linspace(curve.x[0], curve.x[-1], LINES), len(curve.x) - 1
    density = np.interp(omega, sea.omega, sea.density, 0, 0)
    grids = (np.arange(last + 1), *(np.union1d(np.arange(first, last, 2), [0, last]) for first in (0, 1)))
    whole, *halves = (math.sqrt(density @ np.interp(omega, curve.x[n], curve.amplitude[n]) ** 2) for n in grids)
    return max(abs(half / whole - 1) for half in halves) if whole else 0.0


def at_point(curves: Sequence[Curve], x: float, y: float = 0.0) -> Curve | None:
    """The vertical motion there (m), from the curves of one case. None unless they have the phases that it takes."""
    by_name = {each.response: each for each in curves if each.phase is not None and np.isfinite(each.phase).all()}
    arms = {name: arm for name, arm in (("heave", 1.0), ("roll", y), ("pitch", -x)) if arm}
    if not arms.keys() <= by_name.keys():
        return None
    heave = by_name["heave"]
    total, spread = np.zeros(len(heave.x), complex), np.zeros(len(heave.x))
    for name, arm in arms.items():
        own = by_name[name]
        assert own.phase is not None
        total = total + arm * np.interp(heave.x, own.x, own.amplitude * np.exp(1j * np.radians(own.phase)))
        if own.uncertainty is not None:
            spread = np.hypot(spread, arm * np.interp(heave.x, own.x, np.nan_to_num(own.uncertainty)))
    uncertainty = spread if spread.any() else None
    return replace(
        heave, response="vertical motion at the point", amplitude=np.abs(total), phase=None, uncertainty=uncertainty
    )
