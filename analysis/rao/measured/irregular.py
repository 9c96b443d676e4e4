"""An RAO from runs in irregular waves, by the local rational method.

Around each frequency, Y (1 + d r) = (a + b r) X + c + e r is fitted to the neighbouring lines r of one long transform
of each run. The ratio of polynomials follows a sharp peak that a window would blunt; c and e take up the leakage.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats, detrended, runs
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate
from analysis.core.measured import BRIDGED_SHARE
from analysis.core.record import Record, is_gap, usual_step
from analysis.core.spectra import jonswap
from analysis.core.wording import count
from analysis.rao import waves
from analysis.rao.measured.channels import in_si, response_channels, response_name, wave_channel
from analysis.rao.measured.runs import (
    Gathered,
    Point,
    RaoSettings,
)
from analysis.stats.harmonic import Complexes, dominant_frequency
from analysis.stats.quantiles import student

LINES, FEWEST_LINES = 41, 10  # fitted at each frequency: in all runs together, and in each
WIDEST = 0.3  # of the peak frequency, for those lines
FEWEST_PERIODS = 20
FINEST = 0.0125  # of the peak frequency, between points: at a damping ratio of 0.05 that loses under 1 % of a peak
LEAST_COHERENCE = 0.7
LEAST_ENERGY = 0.01  # of the wave spectrum's peak
MOST_FOLDED = 0.1  # of the power at an encounter frequency
Pair = tuple[Floats, Floats, Floats, Floats]  # the wave's time and values, and the response's


class _IncoherentError(Exception):
    """As is roll in head seas, which is no fault."""


def analyse_runs(records: Sequence[Record], settings: RaoSettings, depth: float | None, found: Gathered) -> None:
    pairs: dict[tuple[str, str], list[Pair]] = {}
    for record in records:
        window = settings.window(record.name)
        try:
            probe = wave_channel(record, settings.wave)
            wave, channels = (
                in_si(probe, record, window, found.warnings, True)[:2],
                response_channels(record, settings.channels, probe),
            )
        except InputError as error:
            found.problems.append(error)
            continue
        found.assumptions.append(f"The wave is the channel {probe.name}.")
        found.windows[record.name] = float(wave[0][0]), float(wave[0][-1])
        for channel in channels:
            try:
                time, values, unit = in_si(channel, record, window, found.warnings)
                pairs.setdefault((response_name(channel, record), unit), []).append((*wave, time, values))
            except InputError as error:
                found.problems.append(error)
    source = records[0].name if len(records) == 1 else count(len(records), "run")
    for (response, unit), own in pairs.items():
        try:
            found.points += _estimate(own, source, response, f"{unit}/m" if unit else "", settings, depth, found)
        except _IncoherentError:
            found.assumptions.append(
                f"{response} does not follow the waves: its coherence is below {LEAST_COHERENCE} throughout."
            )
        except InputError as error:
            found.problems.append(error.within(source, response))
    if pairs and not found.points and not found.problems:
        found.problems.append(InputError(f"no response has a coherence of {LEAST_COHERENCE} with the wave.", source))


def _stretches(pair: Pair, step: float, period: float) -> list[Floats]:
    """Put both signals on one even grid, cut at each gap that is too long for waves of this period (s)."""
    if pair[0] is pair[2] or np.array_equal(pair[0], pair[2]):
        steps = np.diff(pair[0])
        if np.ptp(steps) < 0.01 * step and abs(steps.mean() / step - 1) < 1e-6:
            return [np.array([pair[1], pair[3]])]
    grid = np.arange(max(pair[0][0], pair[2][0]), min(pair[0][-1], pair[2][-1]), step)
    covered, signals = np.ones(len(grid), bool), []
    for time, values in (pair[:2], pair[2:]):
        is_broken = is_gap(time, 3.5) & (np.diff(time) > BRIDGED_SHARE * period)
        covered &= ~is_broken[np.clip(time.searchsorted(grid), 1, len(time) - 1) - 1]
        signals.append(scipy.interpolate.CubicSpline(time, values)(grid))
    return [np.array(signals)[:, start:stop] for start, stop in runs(covered)]


def _delay(stretches: list[Floats], most: int) -> int:
    """By how many samples the response follows the wave, as a group. From a probe upwave that can be seconds."""
    size = scipy.fft.next_fast_len(max(each.shape[1] for each in stretches) + most)
    spectra = (scipy.fft.rfft(each, size) for each in stretches)
    envelope = np.abs(scipy.fft.ifft(sum(wave.conj() * response for wave, response in spectra), size))
    lags = np.arange(-most, most + 1)
    return int(lags[np.argmax(envelope[lags])])


@dataclass(frozen=True, eq=False)
class _Local:
    """At each frequency: the RAO, the standard error of either of its parts, the coherence and the wave's power."""

    value: Complexes
    error: Floats
    coherence: Floats
    power: Floats
    freedom: int


def _lines(stretch: Floats, step: float, centres: Floats, band: float) -> Complexes:
    """X, r X, −r Y and Y about each centre, with the leakage c + e r projected out; and r."""
    spacing = 2 * math.pi / (stretch.shape[1] * step)
    spectra, number = scipy.fft.rfft(stretch, norm="ortho"), max(round(band / spacing), FEWEST_LINES)
    first = np.clip(np.round(centres / spacing - (number - 1) / 2).astype(int), 1, spectra.shape[1] - number)
    lines = first[:, None] + np.arange(number)
    r, (x, y) = (lines * spacing - centres[:, None]) / band, spectra[:, lines]
    columns, leakage = np.array([x, r * x, -r * y, y]), np.linalg.qr(np.vander(np.arange(number), 2).astype(float))[0]
    return np.stack([*(columns - columns @ leakage @ leakage.T), r], axis=-1)


def _fit(stretches: list[Floats], step: float, centres: Floats, band: float) -> _Local:
    columns = np.concatenate([_lines(each, step, centres, band) for each in stretches], axis=1)
    design, y, r = columns[..., :3], columns[..., 3:4], columns[..., 4].real
    freedom = design.shape[1] - 3 - 2 * len(stretches)

    def solved(instruments: Complexes) -> tuple[Complexes, Floats, Floats]:
        adjoint = instruments.conj().swapaxes(1, 2)
        solver = np.linalg.pinv(adjoint @ design) @ adjoint
        noise = np.sum(np.abs(y - design @ (terms := solver @ y)) ** 2, axis=(1, 2)) / freedom
        return terms, noise, np.sqrt(noise * np.sum(np.abs(solver[:, 0]) ** 2, axis=1) / 2)

    # Y is on both sides, so its noise shrinks a peak. A second fit with the first's Y as its instrument does not, but
    # is unsteady where the RAO is too flat to have a pole.
    plain, noise, error = solved(design)
    instruments, (a, b, d) = design.copy(), plain.swapaxes(0, 1)
    instruments[..., 2] = -r * (a + b * r) * design[..., 0] / (1 + d * r)
    unbiased, _, its_error = solved(instruments)
    is_steady = its_error < 1.5 * error
    response = np.sum(np.abs(y) ** 2, axis=(1, 2)) / (freedom + 3)
    return _Local(
        value=np.where(is_steady, unbiased[:, 0, 0], plain[:, 0, 0]),
        error=np.where(is_steady, its_error, 1.2 * error),
        coherence=1 - noise / np.maximum(response, 1e-300),
        power=np.mean(np.abs(design[..., 0]) ** 2, axis=1),
        freedom=2 * freedom,
    )


def _wave_frequencies(met: Floats, settings: RaoSettings, depth: float | None) -> Floats:
    """With the waves astern, only while all of the sea overtakes the model, well short of where the branches meet."""
    if settings.along > 1e-9 and settings.period:
        trial = np.linspace(0.01, 1.8 * 2 * math.pi / settings.period, 400)
        if (np.diff(rising := waves.encounter(trial, settings.along, depth)) > 0).all():
            return np.interp(met, rising, trial, right=np.nan)
    return waves.from_encounter(met, settings.along, depth)


def _folded(met: Floats, settings: RaoSettings, depth: float | None) -> Floats:
    """With the waves astern, the share of the power at each encounter frequency that is from the sea's short waves.

    The probe cannot tell them from the long ones, so the spectrum is the nominal one with the heaviest usual tail.
    """
    if settings.along <= 1e-9 or not settings.period:
        return np.zeros(len(met))

    def share(frequency: float, period: float) -> float:
        omega = np.array(waves.met_at(frequency, settings.along, depth))
        slope = waves.encounter(omega * 1.001, settings.along, depth) - waves.encounter(omega, settings.along, depth)
        power = jonswap(omega, 1, period, 1) * omega / np.abs(slope)
        return float(power[1:].sum() / max(power.sum(), 1e-300))

    return np.array([share(each, settings.period) for each in met])


def _estimate(
    pairs: list[Pair],
    source: str,
    response: str,
    unit: str,
    settings: RaoSettings,
    depth: float | None,
    found: Gathered,
) -> list[Point]:
    step = min(usual_step(time) for pair in pairs for time in pair[::2])
    peak = max(dominant_frequency(*pairs[0][:2])[0], 1e-9)
    period = 2 * math.pi / peak / step
    stretches = [
        detrended(each)
        for pair in pairs
        for each in _stretches(pair, step, period * step)
        if each.shape[1] > max(FEWEST_PERIODS * period, 8 * FEWEST_LINES)
    ]
    if not stretches:
        raise InputError("there are too few waves for a cross-spectrum: it takes about 30 periods without a gap.")
    lag = _delay(stretches, int(min(12 * period, min(each.shape[1] for each in stretches) / 5)))
    early, late = max(lag, 0), max(-lag, 0)
    stretches = [
        np.array([wave[late : len(wave) - early], motion[early : len(wave) - late]]) for wave, motion in stretches
    ]
    band = min(LINES * 2 * math.pi / (step * sum(each.shape[1] for each in stretches)), WIDEST * peak)
    width = max(band, FEWEST_LINES * 2 * math.pi / (step * max(each.shape[1] for each in stretches)))
    apart = max(round(width / 2 / (FINEST * peak)), 1)  # points, between two that share half their lines
    met = np.arange(0.3 * peak, min(4 * peak, 0.9 * math.pi / step), max(width / 2 / apart, FINEST * peak / 2))
    local = _fit(stretches, step, met, band)
    lively = local.power > LEAST_ENERGY * local.power.max()
    kept = lively & (local.coherence >= LEAST_COHERENCE) & (local.error < 0.25 * np.abs(local.value))
    if kept.sum() <= apart:
        raise _IncoherentError
    if (masked := 1 - kept.sum() / lively.sum()) > 0.005:
        found.assumptions.append(
            f"{response}: {masked:.0%} of the wave's band is masked, for a coherence below {LEAST_COHERENCE}."
        )
    found.assumptions.append(
        f"The RAO at each frequency is fitted over {width:.2g} rad/s, so neighbouring points are not independent."
    )
    omega = _wave_frequencies(met, settings, depth)
    folded = _folded(met, settings, depth)
    kept &= np.isfinite(omega)
    if folded[kept].max(initial=0) > 0.01:
        found.warnings.append(
            "With the waves astern, the sea's short waves are met at the same frequencies as its long ones. The "
            f"intervals allow for their share, and frequencies where it may pass {MOST_FOLDED:.0%} are masked."
        )
    values = local.value * np.exp(-1j * met * lag * step) * settings.to_model(np.nan_to_num(omega, nan=1), depth)
    bias = abs(values) * folded / (1 - np.minimum(folded, MOST_FOLDED))
    half_widths = student(settings.confidence, local.freedom) * local.error + bias
    return [
        Point(
            source=source,
            response=response,
            unit=unit,
            omega=float(omega[n]),
            encounter=float(met[n]),
            amplitude=Estimate.around(abs(values[n]), half_widths[n]),
            phase=Estimate.around(math.degrees(np.angle(values[n])), math.degrees(half_widths[n] / abs(values[n]))),
            coherence=min(float(local.coherence[n]), 1.0),
            is_scored=bool(n % apart == 0),
        )
        for n in np.flatnonzero(kept & (folded <= MOST_FOLDED))
    ]
