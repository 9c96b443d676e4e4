"""The decay analysis from end to end."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from analysis.core.errors import BasinlabError, InputError
from analysis.core.estimate import Estimate
from analysis.core.particulars import Particulars
from analysis.core.record import Channel, Record
from analysis.decay import remarks
from analysis.decay.channel import Found, choose, find_in
from analysis.decay.cosine import exponential_cosine
from analysis.decay.damping import damping_at, mean_period, usual_amplitude
from analysis.decay.decrement import FEWEST_POINTS, half_cycles, log_decrement
from analysis.decay.result import DecayResult
from analysis.decay.settings import DecaySettings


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
    return _analyse(
        find_in(channel, settings), settings, particulars or Particulars(), Record("signal", (channel,)), ()
    )


def analyse_record(
    record: Record, settings: DecaySettings | None = None, particulars: Particulars | None = None
) -> DecayResult:
    """Analyse the decaying channel of a record. Raises InputError, naming the record, if there is none."""
    settings = settings or DecaySettings()
    found, choice = choose(record, settings)
    try:
        return _analyse(found, settings, particulars or Particulars(), record, choice)
    except InputError as error:
        raise error.within(record.name, f"channel {found.signal.channel.name}") from error


def _analyse(
    found: Found, settings: DecaySettings, particulars: Particulars, record: Record, choice: tuple[str, ...]
) -> DecayResult:
    decay, signal = found.decay, found.signal
    peak_times, amplitudes = decay.peaks.time, decay.amplitudes
    time, values = signal.trace.part(decay.start, decay.end)
    level = decay.baseline(time)
    drift = level - level.mean()
    cosine = exponential_cosine(
        time, values - drift, peak_times, amplitudes, settings.split, settings.confidence, decay.baseline.degree > 0
    )
    points = half_cycles(peak_times, amplitudes, settings.decrement)
    # So few decrements say little about their own scatter. The cosine fit uses every sample.
    is_short = len(points) < FEWEST_POINTS[1]
    period = cosine.whole.period if is_short else mean_period(peak_times, amplitudes, settings.confidence)
    method = None
    if len(points) >= FEWEST_POINTS[0]:
        to_si = math.radians(1) if signal.unit == "deg" else 1.0
        method = log_decrement(points, 2 * math.pi / period.value, to_si, settings)

    def eta(amplitude: float) -> Estimate:
        if method is None or (is_short and method.model == "linear" and not method.excluded.any()):
            return cosine.whole.eta
        return method.decrement_at(amplitude)

    measured = float(np.nanmin(amplitudes)), float(np.nanmax(amplitudes))
    is_roll = signal.unit == "deg" and signal.motion in ("roll", "angle", None)
    result = DecayResult(
        record=record,
        channel=signal.channel.name,
        unit=signal.unit,
        is_roll=is_roll,
        window=(
            max(decay.start if settings.start is None else settings.start, float(signal.channel.time[0])),
            min(decay.end if settings.end is None else settings.end, float(signal.channel.time[-1])),
        ),
        period=period,
        damping_at=tuple(
            damping_at(amplitude, eta(amplitude), period, measured, particulars if is_roll else None)
            for amplitude in settings.at or (usual_amplitude(measured, signal.unit),)
        ),
        amplitude_range=measured,
        log_decrement=method,
        exponential_cosine=cosine,
        assumptions=(),
        warnings=(),
        settings=settings,
        particulars=particulars,
        time=signal.channel.time,
        values=signal.channel.values * signal.factor,
        drift=drift,
        decay=decay,
        points=points,
    )
    return replace(
        result,
        assumptions=(*choice, *signal.assumptions, *remarks.assumptions(result)),
        warnings=(*signal.warnings, *remarks.warnings(result, signal), *record.warnings),
    )
