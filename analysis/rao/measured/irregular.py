"""An RAO from runs in irregular waves: the cross-spectrum over the wave's spectrum, averaged over all runs."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import scipy

from analysis.core.arrays import Floats, runs
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate
from analysis.core.record import Record, usual_step
from analysis.core.wording import count
from analysis.rao import waves
from analysis.rao.measured.runs import (
    Gathered,
    Point,
    RaoSettings,
    in_si,
    response_channels,
    response_name,
    wave_channel,
)
from analysis.stats.harmonic import dominant_frequency
from analysis.stats.quantiles import student

SEGMENTS = 10  # aimed at, without overlap
LONGEST = 128  # peak periods in a segment
LEAST_COHERENCE = 0.7
LEAST_ENERGY = 0.01  # of the wave spectrum's peak
OVERLAP_WORTH = 0.9  # of a half-overlapping Hann segment, against an independent one
Pair = tuple[Floats, Floats, Floats, Floats]  # the wave's time and values, and the response's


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
        except InputError as error:
            found.problems.append(error.within(source, response))


def _stretches(pair: Pair, step: float) -> list[Floats]:
    """Both signals on one even grid, cut wherever either has a gap."""
    grid = np.arange(max(pair[0][0], pair[2][0]), min(pair[0][-1], pair[2][-1]), step)
    covered, signals = np.ones(len(grid), bool), []
    for time, values in (pair[:2], pair[2:]):
        covered &= np.diff(time)[np.clip(time.searchsorted(grid), 1, len(time) - 1) - 1] < 3.5 * usual_step(time)
        signals.append(scipy.interpolate.CubicSpline(time, values)(grid))
    return [np.array(signals)[:, start:stop] for start, stop in runs(covered)]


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
    stretches = [stretch for pair in pairs for stretch in _stretches(pair, step)]
    lengths = [stretch.shape[1] for stretch in stretches] or [0]
    period = 2 * math.pi / max(dominant_frequency(*pairs[0][:2])[0], 1e-9) / step
    size = int(min(max(sum(lengths) / SEGMENTS, 12 * period), LONGEST * period, max(lengths)))
    # Segments are spread over each stretch, about half overlapping, so that none of it is wasted.
    starts: list[Any] = [
        np.linspace(0, n - size, round(2 * (n - size) / size) + 1).astype(int) if n >= size > 8 else [] for n in lengths
    ]
    segments = [
        stretch[:, start : start + size] for stretch, own in zip(stretches, starts, strict=False) for start in own
    ]
    if len(segments) < 4:
        raise InputError("there are too few waves for a cross-spectrum: it takes about 30 periods without a gap.")
    spectra = scipy.fft.rfft(scipy.signal.detrend(np.array(segments)) * scipy.signal.windows.hann(size, sym=False))
    of_wave, of_response = np.mean(np.abs(spectra) ** 2, axis=0)
    cross = np.mean(np.conj(spectra[:, 0]) * spectra[:, 1], axis=0)
    met = 2 * math.pi * scipy.fft.rfftfreq(size, step)
    lively = (of_wave > LEAST_ENERGY * of_wave[2:].max()) & (met > met[1])
    coherence = np.abs(cross) ** 2 / np.maximum(of_wave * of_response, 1e-300)
    kept = lively & (coherence >= LEAST_COHERENCE)
    if not kept.any():
        raise InputError(f"its coherence with the wave is below {LEAST_COHERENCE} at every frequency.")
    if masked := int(lively.sum() - kept.sum()):
        found.warnings.append(
            f"{response}: {masked} of {lively.sum()} frequencies are masked for a coherence below {LEAST_COHERENCE}."
        )
    averages = max(OVERLAP_WORTH * len(segments), 2)
    ratio = cross[kept] / of_wave[kept]
    error = np.sqrt(np.maximum(1 - coherence[kept], 0) / (2 * (averages - 1) * coherence[kept]))
    # The window averages over neighbouring frequencies, which blunts a peak by a sixth of its second difference.
    sizes = np.abs(cross) / np.maximum(of_wave, 1e-300)
    bias = np.abs(np.convolve(cross / np.maximum(of_wave, 1e-300), [1, -2, 1], "same"))[kept] / 6 / sizes[kept]
    half_width = np.hypot(student(settings.confidence, 2 * averages - 2) * error, bias)
    omega = waves.from_encounter(met[kept], settings.along, depth)
    found.assumptions.append(f"Spectra are averaged over {len(segments)} Hann segments of {size * step:.3g} s.")
    return [
        Point(
            source=source,
            response=response,
            unit=unit,
            omega=float(own),
            encounter=float(at),
            amplitude=Estimate(abs(value), max(abs(value) * (1 - spread), 0), abs(value) * (1 + spread)),
            phase=Estimate.around(math.degrees(np.angle(value)), math.degrees(spread)),
            coherence=min(float(share), 1.0),
        )
        for own, at, value, spread, share in zip(
            omega, met[kept], ratio.tolist(), half_width.tolist(), coherence[kept], strict=True
        )
    ]
