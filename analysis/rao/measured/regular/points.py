"""The RAO point of each response in one regular run."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.core.errors import InputError
from analysis.core.estimate import Estimate
from analysis.rao.measured.channels import response_name
from analysis.rao.measured.regular.calibration import NO_ERROR, NO_REGULAR_WAVE, Incident
from analysis.rao.measured.regular.clocks import STEADY, Slip
from analysis.rao.measured.regular.cycles import FEWEST_CYCLES
from analysis.rao.measured.regular.levels import Level, mean_level, settled_level
from analysis.rao.measured.regular.means import Baseline, Mean
from analysis.rao.measured.regular.run import SteadyRun
from analysis.rao.measured.regular.traces import FOLLOWS, Trace
from analysis.rao.measured.runs import Fit, Gathered, Point, RaoSettings
from analysis.stats.harmonic import Complexes
from analysis.stats.standard_error import StandardError


@dataclass(frozen=True, eq=False, kw_only=True)
class Reference:
    """The wave against which a run's responses are measured. Its own frequency is `omega` (rad/s).

    `amplitude` is in m. `error` is its relative standard error, of which the `rao_error` is the part that the ratios of
    single cycles do not already show. `phasor` is exp(i φ) for its phase at the start of the window, if that is known.
    `cycles` are those of its probe over their mean, or just 1 if the wave is from a calibration.
    """

    omega: float
    amplitude: float
    error: StandardError
    rao_error: StandardError
    phasor: complex | None
    phase_error: StandardError
    cycles: Complexes
    calibrations: tuple[str, ...]


@dataclass(frozen=True)
class Measured:
    """A `point`, with its `level` cycle by cycle, and the share of its variance that follows the wave."""

    point: Point
    level: Level
    purity: float


def reference_of(
    run: SteadyRun, incident: Incident | None, omega: float, settings: RaoSettings, gathered: Gathered
) -> Reference:
    """Return the run's wave: the `incident` one of its calibrations, or else that at its own probe.

    A calibration's phase is carried over by the wavemaker. Failing that, the run's own probe gives the phase if the
    user has said where it stands.
    """
    if incident is None:
        return _at_own_probe(run, omega, gathered)
    reference = Reference(
        omega=omega,
        amplitude=incident.amplitude,
        error=incident.error,
        rao_error=incident.error,
        phasor=None,
        phase_error=incident.phase_error,
        cycles=np.ones(1, complex),
        calibrations=() if incident.sources == (run.name,) else incident.sources,
    )
    if run.wavemaker and run.is_in_step and incident.phase is not None:
        phasor = run.wavemaker.phasor(run.stretch.window[0]) * cmath.exp(1j * incident.phase)
        return replace(reference, phasor=phasor)
    if run.probe and settings.probe_x is not None:
        at_probe = _at_own_probe(run, omega, gathered)
        return replace(
            reference, phasor=at_probe.phasor, phase_error=NO_ERROR, cycles=at_probe.cycles / np.abs(at_probe.cycles)
        )
    return reference


def _at_own_probe(run: SteadyRun, omega: float, gathered: Gathered) -> Reference:
    """Return the wave at the run's own probe. Raises InputError if there is no regular wave there."""
    if run.probe is None:
        raise InputError("it has no wave probe of its own. Choose a calibration for it (--wave-record).")
    probe, met, window = run.probe, run.stretch.omega, run.stretch.window
    harmonics, purity = probe.harmonics(met, window)
    each_cycle = probe.cycles(met, window)
    # Where the wavemaker vouches for the wave, a noisy probe only widens the intervals.
    if (purity < FOLLOWS and not run.is_in_step) or not np.isfinite(each_cycle).any():
        raise InputError(NO_REGULAR_WAVE, run.name, f"channel {probe.name}")
    gathered.fits.append(Fit(run.name, probe.name, met, window, harmonics, "m"))
    gathered.assumptions.append(f"The wave is the channel {probe.name}.")
    return Reference(
        omega=omega,
        amplitude=float(abs(harmonics[0])),
        error=mean_level(np.abs(each_cycle) + 0j).size_error,
        rao_error=NO_ERROR,
        phasor=complex(harmonics[0] / abs(harmonics[0])),
        phase_error=NO_ERROR,
        cycles=each_cycle / harmonics[0],
        calibrations=(),
    )


def ratios_of(trace: Trace, run: SteadyRun, reference: Reference) -> Complexes:
    """Return the complex RAO of each cycle in the window."""
    wave = reference.amplitude * (reference.phasor or 1) * reference.cycles
    each_cycle = trace.cycles(run.stretch.omega, run.stretch.window)
    with np.errstate(invalid="ignore"):  # a cycle that either signal lacks stays NaN
        return np.asarray(each_cycle / wave)


def measure(
    trace: Trace,
    ratios: Complexes,
    *,
    run: SteadyRun,
    reference: Reference,
    slip: Slip,
    has_own_clock: bool,
    baseline: Baseline,
    settings: RaoSettings,
    depth: float | None,
    gathered: Gathered,
) -> Measured:
    """Measure one response from the `ratios` of its cycles to the wave's.

    `slip` is how it turns against the wave. If it `has_own_clock`, it has no phase.
    """
    if np.isfinite(ratios).sum() < min(FEWEST_CYCLES, len(ratios)) or not len(ratios):
        cause = f"it has fewer than {FEWEST_CYCLES} sound cycles in the window. Check the sensor."
        raise InputError(cause, run.name, f"channel {trace.name}")
    met, window = run.stretch.omega, run.stretch.window
    error = slip.error if slip.is_plain or (has_own_clock and slip.scatter < STEADY) else 0.0
    harmonics, purity = trace.harmonics(met * (1 + error), window)
    gathered.fits.append(Fit(run.name, trace.name, met * (1 + error), window, harmonics, trace.unit))

    # The phase that counts is that in the middle of the window.
    from_middle = np.arange(len(ratios)) - (len(ratios) - 1) / 2
    straightened = ratios * np.exp(-2j * math.pi * error * from_middle)
    level = settled_level(straightened if has_own_clock else ratios) if purity > FOLLOWS else None
    if level is None or not level.is_fitted:  # one fit to the whole window is the more exact
        at_middle = harmonics[0] * cmath.exp(1j * math.pi * error * len(ratios))
        level = replace(
            mean_level(straightened),
            value=complex(at_middle / (reference.phasor or 1) / reference.amplitude),
            phase_error=mean_level(ratios).phase_error,
        )
    size = abs(level.value)
    half_width = size * level.size_error.combined(reference.rao_error).half_width(settings.confidence)

    phase = None
    if reference.phasor is not None and not has_own_clock:
        at_model = level.value * settings.to_model(np.array([reference.omega]), depth)[0]
        turn = level.phase_error.combined(reference.phase_error).half_width(settings.confidence)
        phase = Estimate.around(math.degrees(cmath.phase(at_model)), min(math.degrees(turn), 180))

    mean = baseline.added_mean(trace)
    point = Point(
        source=run.name,
        response=response_name(trace.channel, run.record),
        unit=f"{trace.unit}/m" if trace.unit else "",
        omega=reference.omega,
        encounter=met,
        amplitude=Estimate(size, max(size - half_width, 0.0), size + half_width),
        phase=phase,
        window=window,
        wave_amplitude=reference.amplitude,
        harmonics=tuple(np.abs(harmonics[1:] / (harmonics[0] or 1)).tolist()),
        calibrations=reference.calibrations,
        mean=Estimate.around(mean.value, mean.error.half_width(settings.confidence)) if mean else None,
        mean_per_wave_squared=_per_wave_squared(mean, reference, settings.confidence) if mean else None,
        mean_unit=trace.unit,
    )
    return Measured(point, level, purity)


def _per_wave_squared(mean: Mean, reference: Reference, confidence: float) -> Estimate:
    """Divide a mean by the square of the wave amplitude, whose relative error therefore counts twice."""
    error = mean.error.combined(reference.error.scaled(2 * abs(mean.value)))
    return Estimate.around(mean.value, error.half_width(confidence)).scaled(reference.amplitude**-2)
