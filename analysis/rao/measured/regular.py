"""One RAO point from each run in regular waves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.arrays import Floats, between
from analysis.core.errors import InputError
from analysis.core.estimate import Estimate
from analysis.core.record import Record
from analysis.core.wording import count, listing
from analysis.rao import waves
from analysis.rao.measured.runs import (
    Gathered,
    Point,
    RaoSettings,
    Window,
    in_si,
    response_channels,
    response_name,
    wave_channel,
)
from analysis.stats.correlated import serial_inflation
from analysis.stats.harmonic import Complexes, dominant_frequency, fit_harmonics, refined_frequency
from analysis.stats.standard_error import StandardError

HARMONICS = 3
FEWEST_CYCLES, ENOUGH_CYCLES = 3, 10
MATCH = 0.03  # between the frequencies of a run and its calibration
PLATEAU = 8  # cycles of another amplitude that are worth a warning
STEADY = (0.03, 0.06, 0.1, 0.15, 0.25)  # ranges of amplitude within the window, tried in turn
Signal = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class Incident:
    """A wave's frequency (rad/s) and amplitude (m), with the amplitude's relative standard error."""

    omega: float
    amplitude: float
    error: StandardError
    source: str


def per_cycle(signal: Signal, omega: float, start: float, end: float) -> Complexes:
    """The first harmonic of each whole cycle; NaN where samples are missing."""
    time, values = signal
    period, found = 2 * math.pi / omega, []
    usual = period / float(np.median(np.diff(time)))
    for edge in start + period * np.arange(int((end - start) / period + 1e-6)):
        part = between(time, edge, edge + period)
        # The drift is left in: within one cycle it cannot be told from the harmonic.
        design = np.column_stack([np.cos(omega * time[part]), np.sin(omega * time[part]), np.ones(len(time[part]))])
        cosine, sine, _ = (
            np.linalg.lstsq(design, values[part], rcond=None)[0] if len(design) >= max(0.7 * usual, 3) else [np.nan] * 3
        )
        found.append(cosine - 1j * sine)
    return np.array(found, dtype=complex)


def steady_window(signals: Sequence[Signal], omega: float) -> tuple[float, float]:
    """The longest run of cycles, among the large ones, in which every signal keeps its amplitude."""
    start, end = max(time[0] for time, _ in signals), min(time[-1] for time, _ in signals)
    sizes = np.abs([per_cycle(signal, omega, start, end) for signal in signals])
    sizes = sizes[np.isfinite(sizes).any(axis=1)]
    if sizes.shape[1] < FEWEST_CYCLES or not len(sizes):
        return start, end
    sizes /= np.nanpercentile(sizes, 80, axis=1, keepdims=True)
    kinks = np.where(sizes[:, 1:-1] > 0.5, np.abs(np.diff(sizes, 2)), np.nan)
    roughness = np.array([[np.nanmedian(own) if len(own) > 3 and np.isfinite(own).any() else 0] for own in kinks])
    best = (0, sizes.shape[1])
    for tolerance in STEADY:
        stretches = []
        for first in range(sizes.shape[1]):
            later = sizes[:, first : first + 500]
            high, low = np.fmax.accumulate(later, axis=1), np.fmin.accumulate(later, axis=1)
            is_steady = ((high - low < tolerance * high + 2 * roughness) & (low > 0.5)).all(axis=0)
            stretches.append((first, first + int(np.argmin(np.append(is_steady, False)))))
        best = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
        if best[1] - best[0] >= min(ENOUGH_CYCLES, 0.6 * np.sum((sizes > 0.5).all(axis=0))):
            break
    period = 2 * math.pi / omega
    trim = 0.5 * (best[1] - best[0] > 8)  # the ends are where it stops being steady
    return float(start + (best[0] + trim) * period), float(min(start + (best[1] - trim) * period + 1e-9, end))


def _settled(
    signals: Sequence[Signal], given: Window, record: Record, found: Gathered
) -> tuple[float, tuple[float, float]]:
    """The frequency of the first signal, and the window."""
    omega = dominant_frequency(*signals[0])[0]
    suggested = steady_window(signals, omega) if None in given and omega else (signals[0][0][0], signals[0][0][-1])
    start, end = (float(other if own is None else own) for own, other in zip(given, suggested, strict=True))
    start, end = max(start, float(signals[0][0][0])), min(end, float(signals[0][0][-1]))
    if (end - start) * omega < 2 * math.pi * (FEWEST_CYCLES - 0.01):
        raise InputError(f"there are not {FEWEST_CYCLES} steady cycles. Set the window (--start, --end).", record.name)
    part = between(signals[0][0], start, end)
    omega = refined_frequency(signals[0][0][part], signals[0][1][part], omega)
    earlier = (_earlier_plateau(signal, omega, start, end) for signal in signals if given[0] is None)
    if plateau := next(filter(None, earlier), None):
        found.warnings.append(
            f"{record.name}: it is also steady from {plateau[0]:.4g} s, at {plateau[1]:.0%} of the amplitude in the "
            f"window. If reflections have arrived by {start:.4g} s, end the window before them (--end)."
        )
    return omega, (start, end)


def _earlier_plateau(signal: Signal, omega: float, start: float, end: float) -> tuple[float, float] | None:
    """When (s) a steady stretch of another amplitude begins before the window, and that amplitude over the window's."""
    first, inside = float(signal[0][0]), np.abs(per_cycle(signal, omega, start, end))
    if not np.isfinite(inside).any():
        return None
    sizes = np.abs(per_cycle(signal, omega, first, start)) / np.nanmean(inside)
    for cycle in range(len(sizes) - PLATEAU + 1):
        own = sizes[cycle : cycle + PLATEAU]
        if np.ptp(own) < STEADY[1] * own.mean() and own.mean() > 0.3 and abs(own.mean() - 1) > 0.1:
            return first + cycle * 2 * math.pi / omega, float(own.mean())
    return None


def _error(per_cycle_values: Floats) -> StandardError:
    """Of their mean. Slow changes make neighbouring cycles alike, and so fewer in effect."""
    known = per_cycle_values[np.isfinite(per_cycle_values)]
    if len(known) < 2:
        return StandardError(math.nan)
    inflation = serial_inflation(known - known.mean(), 0.8)
    return StandardError(
        float(known.std(ddof=1)) / math.sqrt(len(known)) * inflation, max(len(known) / inflation**2 - 1, 2)
    )


def _fit(signal: Signal, omega: float, window: tuple[float, float]) -> tuple[Complexes, Complexes, float]:
    """The harmonics over the window, the first of each cycle, and the share of the variance that they explain."""
    part = between(signal[0], *window)
    time, values = signal[0][part] - window[0], signal[1][part]
    harmonics, residual = fit_harmonics(time, values, omega, HARMONICS)
    return (
        harmonics,
        per_cycle((time, values), omega, 0, window[1] - window[0]),
        1 - residual / (len(values) * float(values.var())),
    )


def calibrate(record: Record, settings: RaoSettings, found: Gathered) -> Incident:
    """The wave of a run without the model, in a steady window of its own."""
    given = settings.window(record.name, default=False)
    probe = wave_channel(record, settings.wave)
    signal = in_si(probe, record, given, found.warnings, is_wave=True)[:2]
    omega, found.windows[record.name] = _settled([signal], given, record, found)
    found.assumptions.append(f"The wave is the channel {probe.name}.")
    harmonics, cycles, _ = _fit(signal, omega, found.windows[record.name])
    amplitude = float(abs(harmonics[0]))
    return Incident(omega, amplitude, _error(np.abs(cycles) / amplitude), record.name)


def analyse_run(
    record: Record, calibrations: Sequence[Incident], settings: RaoSettings, depth: float | None, found: Gathered
) -> None:
    given = settings.window(record.name)
    probe = wave_channel(record, settings.wave) if not calibrations else record.find(settings.wave or "")
    responses = []
    for channel in response_channels(record, settings.channels, probe):
        try:
            responses.append((channel, *in_si(channel, record, given, found.warnings)))
        except InputError as problem:
            found.problems.append(problem)
    if not responses:
        return
    wave = in_si(probe, record, given, found.warnings, is_wave=True)[:2] if probe and not calibrations else None
    signals = sorted(
        ((time, values) for _, time, values, _ in responses), key=lambda each: -dominant_frequency(*each)[1]
    )
    if calibrations:  # a moored model's slow drift may be the purest motion
        waves_met = np.array([[each.omega, _met(each, settings, depth)] for each in calibrations])
        signals.sort(key=lambda each: bool(np.abs(dominant_frequency(*each)[0] / waves_met - 1).min() > MATCH))
    pace = dominant_frequency(*(wave or signals[0]))[0]
    # A response that is mostly something else, such as slow drift or noise, says nothing about steadiness.
    following = [each for each in signals if abs(dominant_frequency(*each)[0] - pace) < 0.03 * pace]
    met, window = _settled([*([wave] if wave else []), *following], given, record, found)
    found.windows[record.name] = window
    if wave:
        found.assumptions.append(f"The wave is the channel {probe.name if probe else ''}.")
        (incident, *_), wave_cycles, purity = _fit(wave, met, window)
        if purity < 0.5:
            raise InputError("it holds no regular wave.", record.name, f"channel {probe.name if probe else ''}")
        omega, error = float(waves.from_encounter(np.array([met]), settings.along, depth)[0]), StandardError(0.0)
    else:
        calibration, omega = _matching(calibrations, met, settings, depth, record)
        found.assumptions += [f"{record.name} takes its wave from {calibration.source}."] * (len(calibrations) > 1)
        incident, error, wave_cycles = calibration.amplitude, calibration.error, np.array(calibration.amplitude)
    for channel, time, values, unit in responses:
        harmonics, cycles, purity = _fit((time, values), met, window)
        ratio, relative = harmonics[0] / incident, cycles / wave_cycles / (harmonics[0] / incident)
        size = _error(relative.real if wave else np.abs(relative)).combined(error)
        turn = math.degrees(_error(relative.imag).half_width(settings.confidence))
        if purity < 0.5:
            found.warnings.append(
                f"{record.name}: only {purity:.0%} of the variance of {channel.name} is at the wave's "
                "frequency or its harmonics."
            )
        half_width = abs(ratio) * size.half_width(settings.confidence)
        point = Point(
            source=record.name,
            response=response_name(channel, record),
            unit=f"{unit}/m" if unit else "",
            omega=omega,
            encounter=met,
            amplitude=Estimate(
                float(abs(ratio)), max(float(abs(ratio) - half_width), 0.0), float(abs(ratio) + half_width)
            ),
            phase=Estimate.around(math.degrees(np.angle(ratio)), min(turn, 180)) if wave else None,
            window=window,
            wave_amplitude=float(abs(incident)),
            harmonics=tuple(np.abs(harmonics[1:] / harmonics[0]).tolist()),
        )
        found.points.append(point)
    if (cycles_used := (window[1] - window[0]) * met / (2 * math.pi)) < 6:
        found.warnings.append(f"{record.name}: the window holds only {count(round(cycles_used), 'cycle')}.")


def _met(wave: Incident, settings: RaoSettings, depth: float | None) -> float:
    return float(waves.encounter(np.array([wave.omega]), settings.along, depth)[0])


def _matching(
    calibrations: Sequence[Incident], met: float, settings: RaoSettings, depth: float | None, record: Record
) -> tuple[Incident, float]:
    """The calibration whose wave the model meets at this frequency, and the wave's own frequency.

    Its probe may have stood still, or have moved with the carriage.
    """
    for is_towed in (False, True):
        misses = {
            wave: abs((wave.omega if is_towed else _met(wave, settings, depth)) / met - 1) for wave in calibrations
        }
        best = min(calibrations, key=misses.__getitem__)
        if misses[best] >= MATCH:
            continue
        rivals = [wave for wave in calibrations if misses[wave] < misses[best] + 0.01]
        if any(abs(wave.amplitude / best.amplitude - 1) > 0.1 for wave in rivals):
            sizes = listing([f"{wave.source} ({wave.amplitude:.3g} m)" for wave in rivals])
            raise InputError(f"{sizes} all have its frequency. Analyse each wave height on its own.", record.name)
        return best, float(waves.from_encounter(np.array([met]), settings.along, depth)[0]) if is_towed else best.omega
    cause = f"it moves at {met:.4g} rad/s, and the nearest wave record is at {best.omega:.4g} rad/s."
    raise InputError(
        f"{cause} Check the record, give the speed and heading, or add a channel without drift.", record.name
    )


def with_repeats(points: Sequence[Point], confidence: float) -> list[Point]:
    """Where runs repeat one wave, each point's interval also holds the scatter between them."""
    widened = []
    for point in points:
        repeats = [
            other.amplitude.value
            for other in points
            if other.response == point.response
            and abs(other.omega / point.omega - 1) < 0.01
            and abs((other.wave_amplitude or 1) / (point.wave_amplitude or 1) - 1) < 0.1
        ]
        own = point.amplitude
        between_runs = (
            StandardError(float(np.std(repeats, ddof=1)), len(repeats) - 1).half_width(confidence)
            if repeats[1:]
            else 0.0
        )
        half_width = max(own.high - own.value, between_runs)
        widened.append(
            replace(
                point,
                amplitude=Estimate(own.value, max(own.value - half_width, 0), own.value + half_width),
                repeats=len(repeats),
            )
        )
    return widened
