"""The decay analysis from end to end."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.core.arrays import robust_std
from analysis.core.errors import BasinlabError, InputError
from analysis.core.estimate import Estimate
from analysis.core.particulars import Particulars
from analysis.core.record import Channel, Record
from analysis.decay import notes
from analysis.decay.damping.equivalent import damping_at, mean_period, ratio_of_critical, usual_amplitude
from analysis.decay.damping.law import OMEGA, Law, Spread, ratio
from analysis.decay.find.channel import ChannelDecays, Signal, choose, find_in
from analysis.decay.find.free_decay import FreeDecay
from analysis.decay.fit.cosine import CosineFit, exponential_cosine
from analysis.decay.fit.decrement import FEWEST_POINTS, LogDecrement, half_cycles, log_decrement
from analysis.decay.fit.first_guess import equation_of
from analysis.decay.result import DecayResult
from analysis.decay.settings import DecaySettings
from analysis.decay.speed import run_speed
from analysis.stats.quantiles import student


def analyse_decay(
    time: ArrayLike,
    signal: ArrayLike,
    unit: str | None = "deg",
    damping: str = "auto",
    at: Iterable[float] = (),
    confidence: float = 0.95,
    *,
    start: float | None = None,
    end: float | None = None,
    cook_steps: int | None = None,
    split: float | None = None,
    particulars: Particulars | None = None,
) -> DecayResult:
    """Find and analyse the free decay in one signal.

    `time` is in s, and `signal` in `unit` (None infers degrees or radians); NaN marks a missing sample. `at` lists the
    amplitudes at which damping is wanted, in degrees for a rotation and metres for a length; by default 5 deg, or the
    middle of the measured range. Raises InputError if there is no decay.
    """
    settings = DecaySettings(
        unit=unit,
        damping=damping,
        at=tuple(map(float, at)),
        confidence=confidence,
        start=start,
        end=end,
        cook_steps=cook_steps,
        split=split,
    )
    try:
        channel = Channel("signal", "", np.array(time, dtype=float), np.array(signal, dtype=float))
    except (TypeError, ValueError) as error:
        raise BasinlabError(f"time and signal must be arrays of numbers ({error}).") from error
    found = find_in(channel, settings)
    return _analyse(
        found, found.main(None), settings, particulars or Particulars(), Record("signal", (channel,)), (), True
    )


def analyse_record(
    record: Record, settings: DecaySettings | None = None, particulars: Particulars | None = None
) -> DecayResult:
    """The largest decay in a record's decaying channel. Raises InputError, naming the record, if there is none."""
    return _analyse_record(record, settings or DecaySettings(), particulars or Particulars(), only_main=True)[0]


def analyse_releases(
    record: Record, settings: DecaySettings | None = None, particulars: Particulars | None = None
) -> list[DecayResult]:
    """Like `analyse_record`, for every release in the record, in order of time."""
    return _analyse_record(record, settings or DecaySettings(), particulars or Particulars(), only_main=False)


def _analyse_record(
    record: Record, settings: DecaySettings, particulars: Particulars, only_main: bool
) -> list[DecayResult]:
    found, choice = choose(record, settings)
    decays = [found.main(settings.near)] if only_main else found.decays
    try:
        return [_analyse(found, decay, settings, particulars, record, choice, only_main) for decay in decays]
    except InputError as error:
        raise error.within(record.name, f"channel {found.signal.channel.name}") from error


def _analyse(
    found: ChannelDecays,
    decay: FreeDecay,
    settings: DecaySettings,
    particulars: Particulars,
    record: Record,
    choice: tuple[str, ...],
    alone: bool,
) -> DecayResult:
    signal, release = found.signal, found.decays.index(decay) + 1
    to_si = math.radians(1) if signal.unit == "deg" else 1.0
    peak_times, amplitudes = decay.peaks.time, decay.amplitudes
    time, values = signal.trace.part(decay.start, decay.end)
    level = decay.baseline(time)
    drift = level - level.mean()
    has_drift = decay.baseline.degree > 0
    cosine = exponential_cosine(
        time, values - drift, peak_times, amplitudes, settings.split, settings.confidence, has_drift
    )
    points = half_cycles(peak_times, amplitudes, settings.decrement)
    # So few decrements say little about their own scatter. The cosine fit uses every sample.
    is_short = len(points) < FEWEST_POINTS[1]
    period = cosine.whole.period if is_short else mean_period(peak_times, amplitudes, settings.confidence)
    decrement = (
        log_decrement(points, 2 * math.pi / period.value, to_si, settings) if len(points) >= FEWEST_POINTS[0] else None
    )
    equation = equation_of(signal.trace, decay, points, cosine.whole, settings, to_si)
    if equation and not equation.fault:
        method, law = "equation", equation.law
    elif decrement and not is_short:
        method, law = "log decrement", _law_of_decrement(decrement, period, to_si)
    else:
        method, law = "exponential cosine", _law_of_cosine(cosine.whole, to_si, settings.confidence)

    def ratio_at(amplitude: float) -> Estimate:
        return (
            decrement.decrement_at(amplitude).map(ratio_of_critical)
            if decrement and method == "log decrement"
            else law.ratio(amplitude)
        )

    measured = float(np.nanmin(amplitudes)), float(np.nanmax(amplitudes))
    is_roll = signal.unit == "deg" and signal.motion in ("roll", "angle", None)
    fitted = np.array([ratio(law.values, amplitude * to_si) for amplitude in points.amplitude])
    speed, origin = (settings.speed, "") if settings.speed is not None else run_speed(record, decay.start, decay.end)
    result = DecayResult(
        title=f"{record.name} #{release}" if found.decays[1:] and not alone else record.name,
        record=record,
        channel=signal.channel.name,
        release=release,
        unit=signal.unit,
        is_roll=is_roll,
        window=_window(found, decay, settings),
        method=method,
        period=law.period if method == "equation" else period,
        mean_period=period,
        damping_at=tuple(
            damping_at(amplitude, ratio_at(amplitude), law, measured, signal.unit, particulars if is_roll else None)
            for amplitude in settings.at or (usual_amplitude(measured, signal.unit),)
        ),
        amplitude_range=measured,
        law=law,
        scatter=robust_std(points.decrement / np.hypot(1, points.decrement) - fitted),
        log_decrement=decrement,
        exponential_cosine=cosine,
        equation=equation,
        speed=speed,
        loading=settings.loading or record.loading,
        final_amplitude=_final_amplitude(signal, decay, found),
        settings=settings,
        particulars=particulars,
        time=signal.channel.time,
        values=signal.channel.values * signal.factor,
        drift=drift,
        decay=decay,
        points=points,
    )
    speed_note = (f"The speed of {speed:g} m/s is from {origin}.",) if origin and speed is not None else ()
    others = [each.start for each in found.decays if each is not decay] if alone and settings.near is None else []
    return replace(
        result,
        assumptions=(*choice, *signal.assumptions, *notes.assumptions(result), *speed_note),
        warnings=(*signal.warnings, *notes.warnings(result, signal, others), *record.warnings),
    )


def _window(found: ChannelDecays, decay: FreeDecay, settings: DecaySettings) -> tuple[float, float]:
    """An edge that the user set belongs to the release next to it."""
    time = found.signal.channel.time
    start = settings.start if settings.start is not None and decay is found.decays[0] else decay.start
    end = settings.end if settings.end is not None and decay is found.decays[-1] else decay.end
    return max(start, float(time[0])), min(end, float(time[-1]))


def _final_amplitude(signal: Signal, decay: FreeDecay, found: ChannelDecays) -> float:
    """How far down the record follows the decay: to its last peak, or on into the noise."""
    last = float(decay.amplitudes[-1])
    if decay.ending != "noise" or decay is not found.decays[-1]:
        return last
    return min(
        last, float(np.std(signal.trace.part(signal.trace.time[-1] - 2 * decay.peaks.half_period, None)[1])) * 2**0.5
    )


def _law_of_decrement(decrement: LogDecrement, period: Estimate, to_si: float) -> Law:
    fit, omega = decrement.fit, 2 * math.pi / period.value
    factors = np.array(decrement.factors[: fit.degree + 1])
    values, covariance = np.zeros(5), np.zeros((5, 5))
    values[: fit.degree + 1], values[OMEGA] = fit.coefficients * factors, omega * math.hypot(1, fit.coefficients[0])
    covariance[: fit.degree + 1, : fit.degree + 1] = (
        fit.residual_variance * fit.solver @ fit.solver.T * np.outer(factors, factors)
    )
    covariance[OMEGA, OMEGA] = (
        omega * period.half_width / period.value / student(decrement.confidence, fit.degrees_of_freedom)
    ) ** 2
    return Law(values, (Spread(covariance, fit.degrees_of_freedom),), fit.degree, to_si, decrement.confidence)


def _law_of_cosine(fit: CosineFit, to_si: float, confidence: float) -> Law:
    omega = fit.wave.omega
    half_widths = np.array([fit.eta.half_width * omega, 0, 0, omega * fit.period.half_width / fit.period.value, 0])
    spread = Spread(np.diag((half_widths / student(confidence, 1000)) ** 2), 1000)
    return Law(np.array([fit.wave.rate, 0, 0, math.hypot(omega, fit.wave.rate), 0]), (spread,), 0, to_si, confidence)
