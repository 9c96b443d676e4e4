"""A run with the model in regular waves, made ready: its channels, its frequency of encounter and its window."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.errors import InputError
from analysis.core.record import Channel, Record
from analysis.rao import waves
from analysis.rao.measured.channels import response_channels, wave_channel
from analysis.rao.measured.regular.calibration import Calibration, measure_wave
from analysis.rao.measured.regular.first_waves import FirstWaves, first_waves
from analysis.rao.measured.regular.meeting import MATCH, Meeting
from analysis.rao.measured.regular.pairing import Evidence
from analysis.rao.measured.regular.traces import FOLLOWS, Trace
from analysis.rao.measured.regular.wavemaker import Wavemaker, find_wavemaker
from analysis.rao.measured.regular.window import Stretch, later_amplitude, search_limits, steady_stretch
from analysis.rao.measured.runs import Gathered, RaoSettings, Window

FAR_UPWAVE = 4.0  # periods before the model; the probe then has twice as many without a reflection
MOST_LEADS = 16  # responses that are consulted for the window


@dataclass(frozen=True, eq=False, kw_only=True)
class SteadyRun:
    """A run with its `responses`, and the steady `stretch` in which they are measured.

    `probe` is the wave as the model meets it. A probe that stood still while the model moved gives a calibration, the
    `fixed_wave`, instead. `is_in_step` tells whether the stretch has the `wavemaker`'s frequency, as it has at rest.
    """

    record: Record
    responses: list[Trace]
    stretch: Stretch
    probe: Trace | None
    fixed_wave: Calibration | None
    wavemaker: Wavemaker | None
    is_in_step: bool

    @property
    def name(self) -> str:
        return self.record.name

    @cached_property
    def first_waves(self) -> dict[str, FirstWaves]:
        """The first waves at each of its probes, the earliest first."""
        return first_waves(self.record, self.stretch.omega, self.wavemaker) if self.probe else {}

    def meeting(self, settings: RaoSettings, depth: float | None, *, is_paired: bool) -> Meeting:
        """Return how it meets its waves in water of this depth (m), for a run that `is_paired` or is not."""
        met, made = self.stretch.omega, self.wavemaker.omega if self.wavemaker else None
        if is_paired and not made and not settings.speed:
            met = self._likeliest_frequency
        return Meeting(met, settings.along, depth, settings.nominal(self.name)[0], made)

    @cached_property
    def _likeliest_frequency(self) -> float:
        """The frequency (rad/s) by which a run at rest without a wavemaker is paired.

        A reflection, a drifting model or a camera's clock can each shift one channel's frequency by as much as two
        waves of a series differ. A probe far upwave is free of them all; failing that, the channels vote.
        """
        stretch = self.stretch
        for first in self.first_waves.values():
            if stretch.front and first.periods_before(stretch.front.arrival) > FAR_UPWAVE:
                return first.frequency()
        voters = _following(stretch.omega, self.responses)
        votes = [trace.refined_omega(stretch.omega, stretch.window) for trace in voters]
        return statistics.median_low([stretch.omega, *votes]) if len(votes) > 1 else stretch.omega

    def evidence(self, settings: RaoSettings) -> Evidence:
        """Return what it shows of its wave's height."""
        seen = self.fixed_wave.amplitude if self.fixed_wave else None
        if self.probe:
            seen = float(abs(self.probe.harmonics(self.stretch.omega, self.stretch.window)[0][0]))
        return Evidence(
            height=settings.nominal(self.name)[1],
            stroke=abs(self.wavemaker.stroke) if self.wavemaker else None,
            first_waves={} if settings.speed else self.first_waves,  # a towed probe passes through the ramp
            at_model=self.stretch.front.arrival if self.stretch.front else None,
            seen=seen,
            is_seen_undisturbed=self.fixed_wave is not None or bool(settings.speed),
        )


def steady_run(
    record: Record, calibrations: Sequence[Calibration], settings: RaoSettings, depth: float | None, gathered: Gathered
) -> SteadyRun | None:
    """Prepare a run, or return None if none of its responses can be used.

    Without calibrations its own probe sets the window. With them that probe is taken as disturbed by the model, and the
    responses set it.
    """
    given = settings.window(record.name)
    probe_channel, response_list = _channels(record, settings, has_calibrations=bool(calibrations))
    limits = search_limits(record, given) if settings.speed else given
    responses = _traces(response_list, record, limits, gathered.problems)
    if not responses:
        return None
    probe = Trace.of(probe_channel, record, limits, is_wave=True) if probe_channel else None
    for trace in filter(None, (probe, *responses)):
        gathered.warnings += trace.warnings

    # The window must not depend on which of the responses the user has asked to see.
    witnesses = responses
    if settings.channels:
        witnesses = _traces(response_channels(record, (), probe_channel), record, limits, []) or responses
    wavemaker = find_wavemaker(record, given)
    ranked = _by_likeness_to_the_wave(witnesses, _known_frequencies(wavemaker, calibrations, probe), settings, depth)

    fixed_wave = None
    if probe and _stood_still(probe, ranked[0], settings, depth):
        fixed_wave = measure_wave(record, probe, (None, None), settings, gathered)
        probe = None
    pace = _pace(probe, ranked[0], has_calibrations=bool(calibrations))
    if wavemaker and not _makes_this_wave(wavemaker, [pace, ranked[0]], settings, depth):
        wavemaker = None
    in_step = _in_step(wavemaker, [pace, *ranked], settings)
    following = _following((in_step or pace).omega, ranked)

    if probe and not calibrations:
        leads, followers = [probe], following
    else:
        leads, followers = following or [pace], []
    stretch = steady_stretch(pace=pace, leads=leads, followers=followers, wavemaker=in_step, given=given, limits=limits)
    gathered.windows[record.name] = stretch.window
    if None in given:
        _tell_what_follows(leads[0], stretch, record, gathered)
    return SteadyRun(
        record=record,
        responses=responses,
        stretch=stretch,
        probe=probe,
        fixed_wave=fixed_wave,
        wavemaker=wavemaker,
        is_in_step=in_step is not None,
    )


def _channels(record: Record, settings: RaoSettings, *, has_calibrations: bool) -> tuple[Channel | None, list[Channel]]:
    """Return the run's wave probe and its responses. With calibrations, it needs no probe."""
    try:
        probe: Channel | None = wave_channel(record, settings.wave)
    except InputError:
        if not has_calibrations:
            raise
        probe = None
    responses = response_channels(record, settings.channels, probe)
    if has_calibrations and probe and not responses:  # as in a test of the wave behind a breakwater
        return None, [probe]
    if not responses:
        raise InputError("it has no channel besides the wave. Name the response (--channel).")
    if has_calibrations and probe and probe.is_dead:
        return None, responses
    return probe, responses


def _traces(channels: Sequence[Channel], record: Record, given: Window, problems: list[InputError]) -> list[Trace]:
    """Return the traces of the channels that can be used, and add to the `problems` for the others."""
    traces = []
    for channel in channels:
        try:
            traces.append(Trace.of(channel, record, given))
        except InputError as problem:
            problems.append(problem)
    return traces


def _is_near(omega: float, other: float) -> bool:
    return abs(omega - other) < MATCH * other


def _following(omega: float, responses: Sequence[Trace]) -> list[Trace]:
    """Return the responses that move mostly at this frequency (rad/s)."""
    return [trace for trace in responses if _is_near(trace.omega, omega) and trace.purity > FOLLOWS]


def _known_frequencies(
    wavemaker: Wavemaker | None, calibrations: Sequence[Calibration], probe: Trace | None
) -> list[float]:
    """Return the frequencies (rad/s) that the run's wave may have."""
    if wavemaker:
        return [wavemaker.omega]
    frequencies = [calibration.omega for calibration in calibrations]
    if probe:
        frequencies.append(probe.omega)
    return frequencies


def _pace(probe: Trace | None, lead: Trace, *, has_calibrations: bool) -> Trace:
    """Choose the signal that gives the frequency: the probe, unless it is not needed and disagrees with the model."""
    if probe and (not has_calibrations or _is_near(probe.omega, lead.omega)):
        return probe
    return lead


def _in_step(wavemaker: Wavemaker | None, traces: Sequence[Trace], settings: RaoSettings) -> Wavemaker | None:
    """Return the wavemaker if the model is at rest and moves at its frequency."""
    if wavemaker is None or settings.speed:
        return None
    return wavemaker if any(_is_near(trace.omega, wavemaker.omega) for trace in traces) else None


def _met(omega: float, settings: RaoSettings, depth: float | None) -> float:
    """Return the frequency (rad/s) at which the model meets a wave of `omega`."""
    return float(waves.encounter(np.array([omega]), settings.along, depth)[0])


def _by_likeness_to_the_wave(
    responses: Sequence[Trace], known: Sequence[float], settings: RaoSettings, depth: float | None
) -> list[Trace]:
    """Order the responses: first those at one of the `known` waves' frequencies (rad/s), and of those the purest.

    A moored model's slow drift may be its purest motion, and says nothing of the waves.
    """
    expected = [*known, *(_met(omega, settings, depth) for omega in known)]

    def unlikeness(trace: Trace) -> tuple[bool, float]:
        return not any(_is_near(trace.omega, omega) for omega in expected), -trace.purity

    return sorted(responses[:MOST_LEADS], key=unlikeness)


def _stood_still(probe: Trace, lead: Trace, settings: RaoSettings, depth: float | None) -> bool:
    """Tell whether the model moves at the frequency of encounter of the probe's wave, and not at the probe's own."""
    met = _met(probe.omega, settings, depth)
    if abs(met - probe.omega) <= 0.01 * probe.omega:
        return False
    return abs(lead.omega - met) < min(abs(lead.omega - probe.omega), 2 * MATCH * met)


def _makes_this_wave(wavemaker: Wavemaker, traces: Sequence[Trace], settings: RaoSettings, depth: float | None) -> bool:
    """Tell whether the model or its probe moves at the frequency at which it would meet the wavemaker's wave."""
    met = _met(wavemaker.omega, settings, depth)
    return any(abs(trace.omega - met) < 2 * MATCH * met for trace in traces)


def _tell_what_follows(lead: Trace, stretch: Stretch, record: Record, gathered: Gathered) -> None:
    """Say why the window ends, if the waves go on after it."""
    share = later_amplitude(lead, stretch)
    if share is None:
        return
    sentence = (
        f"{record.name}: the window ends at {stretch.window[1]:.4g} s, where the run changes as when a reflection "
        "arrives."
    )
    if round(share, 2) != 1:
        sentence += f" {lead.name} is then {share:.0%} of what it was."
    gathered.note_on(record.name, sentence)
