"""The mean of a response in waves, less its level without them: a drift force, added resistance or sinkage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats
from analysis.core.carriage import opening_standstill, span_at_speed, speed_channel, steady_speed
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.rao.measured.regular.cycles import fit_each_cycle
from analysis.rao.measured.regular.levels import mean_error
from analysis.rao.measured.regular.run import SteadyRun
from analysis.rao.measured.regular.traces import Span, Trace
from analysis.rao.measured.runs import RaoSettings
from analysis.stats.standard_error import StandardError

BLOCKS = 8  # into which a calm stretch is cut, so that their scatter gives its error
SHORTEST_CALM = 1.0  # wave periods
LONG_CALM = 4.0  # wave periods, over which a run's own level at speed can overrule the calm run's
DIFFERENT = 4.0  # standard errors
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
    at_speed = span_at_speed(record)
    start, end = _settled(at_speed) if at_speed else (float(time[0]), float(time[-1]))
    given = settings.window(record.name, default=False)
    window = start if given[0] is None else given[0], end if given[1] is None else given[1]
    return CalmRun(record, window, speed, opening_standstill(record) if speed else None)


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
            self.origin = (
                "in calm water at the same speed. A sensor's zero is taken as unchanged, unless the runs show otherwise"
            )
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
        level = self._level_without_waves(trace)
        return in_waves.less(level) if level else None

    def _level_without_waves(self, trace: Trace) -> Mean | None:
        """Return the calm runs' level, unless there is none, or a long lead-in shows that the zero has moved."""
        in_calm_runs, before_waves = self._calm_level(trace), self._own_level(trace)
        if in_calm_runs is None or before_waves is None or self._lead_in is None:
            return in_calm_runs or before_waves
        periods = (self._lead_in[1] - self._lead_in[0]) * self._run.stretch.omega / (2 * math.pi)
        shift = before_waves.less(in_calm_runs)
        return (
            before_waves if periods > LONG_CALM and abs(shift.value) > DIFFERENT * shift.error.value else in_calm_runs
        )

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

        # Resistance and sinkage go with the square of the speed, so a slightly different speed leaves an error.
        carriage = speed_channel(self._run.record)
        speed = steady_speed(carriage, *self._run.stretch.window) if carriage else None
        if speed and calm.speed:
            load = level.value - (their_zero.value if their_zero else 0.0)
            mismatch = StandardError(abs(load * ((speed / calm.speed) ** 2 - 1)))
            level = Mean(level.value, level.error.combined(mismatch))
        return self._on_own_zero(level, their_zero, trace) if their_zero else level

    def _on_own_zero(self, level: Mean, their_zero: Mean, trace: Trace) -> Mean:
        """Move a calm run's level from its sensor's zero to that of the run in waves, as far as this shows one."""
        standstill, waves_begin = opening_standstill(self._run.record), _waves_begin(self._run)
        if standstill and waves_begin is not None:
            own_zero = _level(trace, (standstill[0], min(standstill[1], waves_begin)))
            if own_zero and own_zero.error.value <= DIFFERENT * their_zero.error.value:  # or waves have reached it
                return level.less(their_zero.less(own_zero))
        # A carriage that waits in the waves shows the drift force and any change of zero together.
        in_waves = _level(trace, standstill)
        doubt = max(abs(in_waves.value - their_zero.value) - 2 * in_waves.error.value, 0.0) if in_waves else 0.0
        return Mean(level.value, level.error.combined(StandardError(doubt / 1.5)))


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
    span = span_at_speed(run.record) if speed else (float(run.record.channels[0].time[0]), math.inf)
    if end is None or span is None:
        return None
    start, end = _settled((span[0], min(span[1], end))) if speed else (span[0], end)
    is_long_enough = (end - start) * run.stretch.omega >= SHORTEST_CALM * 2 * math.pi
    return (start, end) if is_long_enough else None


def _settled(span: Span) -> Span:
    """Leave out the start of a stretch at speed (s), in which the model still recovers from the acceleration."""
    return span[0] + SETTLING * (span[1] - span[0]), span[1]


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
