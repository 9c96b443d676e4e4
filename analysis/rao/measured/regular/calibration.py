"""The undisturbed wave of a run without the model, and of several that repeat it."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from analysis.core.carriage import speed_channel, steady_speed
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.rao.measured.channels import wave_channel
from analysis.rao.measured.regular.first_waves import FirstWaves, first_waves
from analysis.rao.measured.regular.levels import mean_level
from analysis.rao.measured.regular.traces import FOLLOWS, Span, Trace
from analysis.rao.measured.regular.wavemaker import Wavemaker, find_wavemaker
from analysis.rao.measured.regular.window import search_limits, steady_stretch
from analysis.rao.measured.runs import Fit, Gathered, RaoSettings, RunWave, Window
from analysis.stats.standard_error import StandardError

SAME_FREQUENCY = 0.005  # a wavemaker repeats a frequency far better, and neighbouring waves of a series are 2 % apart
SAME_HEIGHT = 0.1
SAME_NOMINAL = 0.03  # between two stated periods or heights, which may be rounded differently
NO_REGULAR_WAVE = "it holds no regular wave. If it holds several in turn, set the window on one (--start, --end)."
NO_ERROR = StandardError(0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Calibration:
    """A wave as its probe saw it in the record `source`: frequency (rad/s), `amplitude` (m) and its relative `error`.

    `phase` (rad) is the wave's lead on the `wavemaker`, where the probe stood still. `first_waves` are by probe.
    `speed` (m/s) is the carriage's, if it was recorded. `period` (s) and `height` (m) are the wave's nominal ones.
    """

    source: str
    omega: float
    amplitude: float
    error: StandardError
    window: Span
    wavemaker: Wavemaker | None = None
    phase: float | None = None
    phase_error: StandardError = NO_ERROR
    first_waves: dict[str, FirstWaves] = field(default_factory=dict)
    speed: float | None = None
    period: float | None = None
    height: float | None = None

    def repeats(self, other: "Calibration") -> bool:
        """Tell whether the two are runs of one wave."""
        if self.height and other.height and not math.isclose(self.height, other.height, rel_tol=SAME_NOMINAL):
            return False
        if self.wavemaker and other.wavemaker:
            frequencies = self.wavemaker.omega, other.wavemaker.omega
        else:
            frequencies = self.omega, other.omega
        has_same_frequency = math.isclose(*frequencies, rel_tol=SAME_FREQUENCY)
        return has_same_frequency and math.isclose(self.amplitude, other.amplitude, rel_tol=SAME_HEIGHT)


@dataclass(frozen=True, kw_only=True)
class Incident:
    """The wave that a run is taken to meet: its `amplitude` (m), with a relative `error`, from the `sources`.

    `phase` (rad) is its lead on the wavemaker, if that is known.
    """

    sources: tuple[str, ...]
    amplitude: float
    error: StandardError
    phase: float | None = None
    phase_error: StandardError = NO_ERROR


def calibrate(record: Record, settings: RaoSettings, gathered: Gathered) -> Calibration:
    """Measure the wave of a run without the model, in a steady window of its own."""
    given = settings.window(record.name, default=False)
    probe = Trace.of(wave_channel(record, settings.wave), record, search_limits(record, given), is_wave=True)
    gathered.warnings += probe.warnings
    gathered.assumptions.append(f"The wave is the channel {probe.name}.")
    calibration = measure_wave(record, probe, given, settings, gathered)
    gathered.windows[record.name] = calibration.window
    made = calibration.wavemaker.omega if calibration.wavemaker else calibration.omega
    gathered.waves[record.name] = RunWave(period=2 * math.pi / made, amplitude=calibration.amplitude)
    return calibration


def measure_wave(record: Record, probe: Trace, given: Window, settings: RaoSettings, gathered: Gathered) -> Calibration:
    """Measure the undisturbed wave at a probe. Raises InputError if it is not regular."""
    wavemaker = find_wavemaker(record, given)
    # A towed probe meets the waves at another frequency than the wavemaker's.
    in_step = wavemaker if wavemaker and math.isclose(probe.omega, wavemaker.omega, rel_tol=0.02) else None
    stretch = steady_stretch(pace=probe, leads=[probe], wavemaker=in_step, given=given, limits=probe.given)
    harmonics, purity = probe.harmonics(stretch.omega, stretch.window)
    if purity < FOLLOWS and not in_step:
        raise InputError(NO_REGULAR_WAVE, record.name, f"channel {probe.name}")
    gathered.fits.append(Fit(record.name, probe.name, stretch.omega, stretch.window, harmonics, "m"))

    each_cycle = probe.cycles(stretch.omega, stretch.window)
    carriage = speed_channel(record)
    nominal = settings.of(record.name)
    return Calibration(
        source=record.name,
        omega=stretch.omega,
        amplitude=float(abs(harmonics[0])),
        error=mean_level(np.abs(each_cycle) + 0j).size_error,
        window=stretch.window,
        wavemaker=wavemaker,
        phase=cmath.phase(harmonics[0] / in_step.phasor(stretch.window[0])) if in_step else None,
        phase_error=mean_level(each_cycle).phase_error,
        first_waves=first_waves(record, stretch.omega, wavemaker),
        speed=steady_speed(carriage, *stretch.window) if carriage else None,
        period=nominal.period,
        height=nominal.height,
    )


def combined(repeats: Sequence[Calibration], everything: Sequence[Calibration]) -> Incident:
    """Return the wave that a run meets, from the calibrations that repeat it.

    The run is one more repeat of that wave, so the scatter between repeats counts in full, besides that of their mean.
    Two repeats say little of their own scatter, so it is taken from all the waves in `everything` that were repeated.
    """
    groups = _groups(everything)
    if not any(set(repeats) <= set(group) for group in groups):  # as where the user has put unlike waves together
        groups.append(list(repeats))
    spread = math.sqrt(1 + 1 / len(repeats))

    amplitude = float(np.mean([repeat.amplitude for repeat in repeats]))
    scatter = _pooled_scatter([[math.log(repeat.amplitude) for repeat in group] for group in groups])
    error = _error_of_mean([repeat.error for repeat in repeats]).combined(scatter.scaled(spread))
    sources = tuple(repeat.source for repeat in repeats)

    phases = _phases(repeats)
    if not phases:
        return Incident(sources=sources, amplitude=amplitude, error=error)
    # A wave's phase at the probe scatters more the shorter it is, so its own repeats may say more than the rest.
    of_this_wave, pooled = _pooled_scatter([phases]), _pooled_scatter([_phases(group) for group in groups])
    phase_scatter = StandardError(max(of_this_wave.value, pooled.value), pooled.freedom)
    phase_error = _error_of_mean([repeat.phase_error for repeat in repeats]).combined(phase_scatter.scaled(spread))
    return Incident(
        sources=sources, amplitude=amplitude, error=error, phase=float(np.mean(phases)), phase_error=phase_error
    )


def _groups(calibrations: Sequence[Calibration]) -> list[list[Calibration]]:
    """Sort calibrations into those that repeat one wave."""
    groups: list[list[Calibration]] = []
    for calibration in calibrations:
        for group in groups:
            if calibration.repeats(group[0]):
                group.append(calibration)
                break
        else:
            groups.append([calibration])
    return groups


def _phases(calibrations: Sequence[Calibration]) -> list[float]:
    """Return those phases (rad) that are known, all on one turn."""
    return list(np.unwrap([calibration.phase for calibration in calibrations if calibration.phase is not None]))


def _pooled_scatter(groups: Sequence[Sequence[float]]) -> StandardError:
    """Return the standard deviation of values about their own group's mean. It is zero if no group has two."""
    repeated = [np.array(group) for group in groups if len(group) > 1]
    freedom = sum(len(group) - 1 for group in repeated)
    if not freedom:
        return NO_ERROR
    squares = sum(float(np.sum((group - group.mean()) ** 2)) for group in repeated)
    return StandardError(math.sqrt(squares / freedom), freedom)


def _error_of_mean(errors: Sequence[StandardError]) -> StandardError:
    """Return the standard error of the mean of independent values that have these errors."""
    total = NO_ERROR
    for error in errors:
        total = total.combined(error.scaled(1 / len(errors)))
    return total
