"""The mean of a response in waves, less its level without them: a drift force, added resistance or sinkage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats, runs
from analysis.core.carriage import AT_REST, speed_channel, speeds_of, steady_speed
from analysis.core.errors import InputError
from analysis.core.glitches import white_noise
from analysis.core.record import Record
from analysis.rao.measured.regular.cycles import fit_each_cycle
from analysis.rao.measured.regular.levels import mean_error
from analysis.rao.measured.regular.run import SteadyRun
from analysis.rao.measured.regular.traces import Span, Trace
from analysis.rao.measured.runs import RaoSettings
from analysis.stats.standard_error import StandardError

BLOCKS = 8  # into which a calm stretch is cut, so that their scatter gives its error
SHORTEST_CALM = 1.0  # wave periods
STEADY_SPEED = 0.02  # relative
SETTLING = 0.25  # of a stretch at steady speed, in which the model still recovers from the acceleration


@dataclass(frozen=True)
class Mean:
    """A mean `value` in its trace's unit, with its standard `error`."""

    value: float
    error: StandardError

    def less(self, other: "Mean") -> "Mean":
        return Mean(self.value - other.value, self.error.combined(other.error))


@dataclass(frozen=True, eq=False)
class CalmRun:
    """A run without waves: the `window` (s) in which it has its steady `speed` (m/s), and any `standstill` before."""

    record: Record
    window: Span
    speed: float | None
    standstill: Span | None


def calm_run(record: Record, settings: RaoSettings) -> CalmRun:
    """Find the stretch of a calm run that gives its means, unless the user has set one."""
    time = record.channels[0].time
    carriage = speed_channel(record)
    speed = steady_speed(carriage) if carriage else None
    start, end = (_at_speed(record, speed) if speed else None) or (float(time[0]), float(time[-1]))
    given = settings.window(record.name, default=False)
    window = start if given[0] is None else given[0], end if given[1] is None else given[1]
    return CalmRun(record, window, speed, _standstill(record) if speed else None)


class Baseline:
    """Where one run in waves takes each channel's level without waves from.

    At rest that is the run's own start, since a sensor's zero creeps from run to run. At speed it is the calm runs, or
    else what the run itself has at its speed before the waves arrive. `origin` says which, or is empty.
    """

    def __init__(self, run: SteadyRun, calm_runs: Sequence[CalmRun], speed: float | None) -> None:
        self._run = run
        self._lead_in = _lead_in(run, speed)
        self._calm_runs = calm_runs if speed or not self._lead_in else ()
        self.origin = ""
        if self._calm_runs:
            self.origin = "in calm water at the same speed"
        elif self._lead_in:
            self.origin = "before the waves arrive"

    def added_mean(self, trace: Trace) -> Mean | None:
        """Return the mean of a response over the window's whole cycles, less its level without waves."""
        stretch = self._run.stretch
        means = fit_each_cycle((trace.time, trace.values), stretch.omega, *stretch.window)[1]
        means = means[np.isfinite(means)]
        if len(means) < 2:
            return None
        in_waves = Mean(float(means.mean()), mean_error(means))
        level = self._calm_level(trace) if self._calm_runs else self._own_level(trace)
        return in_waves.less(level) if level else None

    def _own_level(self, trace: Trace) -> Mean | None:
        """Return the level before the waves. If it drifts there, it may have gone on drifting until the window."""
        if self._lead_in is None:
            return None
        times, means = _block_means(trace, self._lead_in)
        if len(means) < 3:
            return None
        error = mean_error(means)
        (slope, _), covariance = np.polyfit(times - times.mean(), means, 1, cov="unscaled")
        scatter = np.std(means - slope * (times - times.mean()), ddof=2)
        if abs(slope) > 4 * scatter * math.sqrt(covariance[0, 0]):
            drift = abs(slope) * (np.mean(self._run.stretch.window) - times.mean())
            error = error.combined(StandardError(float(drift) / 2))
        return Mean(float(means.mean()), error)

    def _calm_level(self, trace: Trace) -> Mean | None:
        """Return the mean of the calm runs' levels, with at least the error that their scatter gives."""
        levels = [level for calm in self._calm_runs if (level := self._level_in(calm, trace))]
        if len(levels) < 2:
            return next(iter(levels), None)
        values = np.array([level.value for level in levels])
        within = math.hypot(*(level.error.value for level in levels)) / len(levels)
        between = float(values.std(ddof=1)) * math.sqrt(1 + 1 / len(levels))
        if within > between:
            return Mean(float(values.mean()), StandardError(within, sum(level.error.freedom for level in levels)))
        return Mean(float(values.mean()), StandardError(between, len(levels) - 1))

    def _level_in(self, calm: CalmRun, trace: Trace) -> Mean | None:
        """Return the channel's level in one calm run, on the zero that it has in the run in waves."""
        try:
            in_calm = Trace.of(calm.record.channel(trace.name), calm.record, (None, None))
        except InputError:
            return None
        level = _level(in_calm, calm.window)
        if level is None or in_calm.unit != trace.unit:
            return None
        their_zero = _level(in_calm, calm.standstill)
        own_zero = _level(trace, _standstill(self._run.record, before=_waves_begin(self._run)))

        # Resistance and sinkage go with the square of the speed, so a slightly different speed leaves an error.
        carriage = speed_channel(self._run.record)
        speed = steady_speed(carriage, *self._run.stretch.window) if carriage else None
        if speed and calm.speed:
            load = level.value - (their_zero.value if their_zero else 0.0)
            mismatch = StandardError(abs(load * ((speed / calm.speed) ** 2 - 1)))
            level = Mean(level.value, level.error.combined(mismatch))
        if their_zero and own_zero:
            return level.less(their_zero.less(own_zero))
        return level


def _waves_begin(run: SteadyRun) -> float | None:
    """Return the time (s) until which the model surely lies in calm water, if the record shows the waves arrive."""
    front = run.stretch.front
    starts = run.wavemaker.starts if run.wavemaker else None
    if front is None:
        return starts
    # The front is half grown at its arrival, and longer waves run ahead of it.
    before_front = front.arrival - 1.5 * (front.top - front.arrival) - 2 * math.pi / run.stretch.omega
    return before_front if starts is None else max(starts, before_front)


def _lead_in(run: SteadyRun, speed: float | None) -> Span | None:
    """Return the stretch (s) before the waves in which the model already has the speed that it has in them."""
    end = _waves_begin(run)
    if end is None:
        return None
    start = float(run.record.channels[0].time[0])
    if speed:
        carriage = speed_channel(run.record)
        measured = steady_speed(carriage, *run.stretch.window) if carriage else None
        at_speed = _at_speed(run.record, measured, before=end) if measured else None
        if at_speed is None:
            return None
        start, end = at_speed
    is_long_enough = (end - start) * run.stretch.omega >= SHORTEST_CALM * 2 * math.pi
    return (start, end) if is_long_enough else None


def _at_speed(record: Record, speed: float, before: float | None = None) -> Span | None:
    """Return the longest stretch (s) at this speed (m/s), without its start, where the model is still settling."""
    span = _longest_near(record, speed, max(STEADY_SPEED * abs(speed), AT_REST), before)
    if span is None:
        return None
    return span[0] + SETTLING * (span[1] - span[0]), span[1]


def _standstill(record: Record, before: float | None = math.inf) -> Span | None:
    """Return the stretch (s) with which a record begins before its carriage starts, and before any waves."""
    span = _longest_near(record, 0.0, AT_REST, before, at_start=True) if before is not None else None
    return span if span and span[1] - span[0] >= 1.0 else None


def _longest_near(
    record: Record, speed: float, tolerance: float, before: float | None, *, at_start: bool = False
) -> Span | None:
    """Return the longest stretch (s), or the one `at_start`, in which the carriage is near a speed (both in m/s)."""
    carriage = speed_channel(record)
    if carriage is None:
        return None
    speeds = speeds_of(carriage)
    tolerance += 4 * white_noise(speeds[np.isfinite(speeds)])
    is_near = ~(np.abs(speeds - speed) > tolerance)
    if before is not None:
        is_near &= carriage.time <= before
    stretches = [(start, stop) for start, stop in runs(is_near) if start == 0 or not at_start]
    if not stretches:
        return None
    start, stop = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
    return float(carriage.time[start]), float(carriage.time[stop - 1])


def _block_means(trace: Trace, span: Span) -> tuple[Floats, Floats]:
    """Return the mean time (s) and value of each of a few equal blocks of a stretch. Short stretches give none."""
    time, values = trace.during(span)
    if len(time) < 2 * BLOCKS:
        return np.empty(0), np.empty(0)
    times, means = (np.array([block.mean() for block in np.array_split(samples, BLOCKS)]) for samples in (time, values))
    return times, means


def _level(trace: Trace, span: Span | None) -> Mean | None:
    """Return the mean of a trace over a calm stretch (s)."""
    if span is None:
        return None
    means = _block_means(trace, span)[1]
    return Mean(float(means.mean()), mean_error(means)) if len(means) else None
