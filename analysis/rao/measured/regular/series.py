"""A series of runs in regular waves, from their pairing with calibrations to their points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from analysis.core.errors import BasinlabError
from analysis.core.motions import SIX
from analysis.core.roles import role_of
from analysis.core.wording import listing
from analysis.rao.measured.regular import clocks, pairing, remarks
from analysis.rao.measured.regular.calibration import Calibration, Incident
from analysis.rao.measured.regular.means import Baseline, CalmRun
from analysis.rao.measured.regular.meeting import MATCH, Meeting, decide_probe, usable_at
from analysis.rao.measured.regular.pairing import Pairing
from analysis.rao.measured.regular.points import Measured, Reference, measure, ratios_of, reference_of
from analysis.rao.measured.regular.repeats import with_repeats
from analysis.rao.measured.regular.run import SteadyRun
from analysis.rao.measured.runs import Gathered, RaoSettings, RunWave


@dataclass(frozen=True, eq=False)
class Series:
    """What the runs of one speed and heading share. `depth` is in m, and the results go into `gathered`."""

    calibrations: Sequence[Calibration]
    calm_runs: Sequence[CalmRun]
    settings: RaoSettings
    depth: float | None
    gathered: Gathered

    def add(self, runs: Sequence[SteadyRun]) -> None:
        """Pair the runs with their waves, and add the points of all their responses."""
        probe = self._probe(runs)
        references: dict[SteadyRun, Reference] = {}
        for run in runs:
            with self.gathered.attempt(run.name):
                references[run] = self._reference(run, probe)

        ratios = {
            run: {trace.name: ratios_of(trace, run, reference) for trace in run.responses}
            for run, reference in references.items()
        }
        slips = {run.name: {name: clocks.slip_of(cycles) for name, cycles in ratios[run].items()} for run in references}
        motions = {trace.name for run in runs for trace in run.responses if role_of(trace.channel) in SIX}
        own_clocks = clocks.own_clocks(slips.values(), motions)

        measured: list[Measured] = []
        baselines = {run: Baseline(run, self.calm_runs, self.settings.speed) for run in references}
        for run, reference in references.items():
            for trace in run.responses:
                with self.gathered.attempt(run.name):
                    point = measure(
                        trace,
                        ratios[run][trace.name],
                        run=run,
                        reference=reference,
                        slip=slips[run.name][trace.name],
                        has_own_clock=trace.name in own_clocks,
                        baseline=baselines[run],
                        settings=self.settings,
                        depth=self.depth,
                        gathered=self.gathered,
                    )
                    measured.append(point)
        points = with_repeats([result.point for result in measured], self.settings.confidence)
        measured = [replace(result, point=point) for result, point in zip(measured, points, strict=True)]
        self.gathered.points += points

        remarks.on_windows(list(references), self.gathered)
        remarks.on_responses(measured, self.gathered)
        remarks.on_clocks(own_clocks, self.gathered)
        remarks.on_bad_samples(list(references), self.gathered)
        remarks.on_means({run.name: baseline.origin for run, baseline in baselines.items()}, self.gathered)

    def _probe(self, runs: Sequence[SteadyRun]) -> str:
        """Tell whether the calibrations' probe was "fixed" or "towed"."""
        probe = self.settings.probe
        if not self.calibrations:
            return probe
        how = "as you said"
        if probe == "auto":
            meetings = [run.meeting(self.settings, self.depth, is_paired=True) for run in runs]
            probe = decide_probe(meetings, self.calibrations, self.settings.speed or 0)
            how = "which fits the series best (--probe)"
        if abs(self.settings.along) > 1e-6:
            self.gathered.state_convention(f"The calibrations are taken as from a {probe} probe, {how}.")
        return probe

    def _reference(self, run: SteadyRun, probe: str) -> Reference:
        """Find the run's wave, and record where it is from."""
        names = self.settings.of(run.name).calibrations
        meeting = run.meeting(self.settings, self.depth, is_paired=bool(self.calibrations) and names != ())
        paired = self._pairing(run, meeting, probe) if names != () else None
        incident, reason, is_doubtful = None, "You chose its own probe." if names == () else "", False
        if paired:
            incident, reason, is_doubtful = paired.incident, paired.reason, bool(paired.doubt)
            omega = self._paired_frequency(meeting, paired, probe)
            self._tell_of(paired, run)
        elif run.fixed_wave:
            incident = Incident(sources=(run.name,), amplitude=run.fixed_wave.amplitude, error=run.fixed_wave.error)
            omega = run.fixed_wave.omega
            self.gathered.note_on(run.name, f"{run.name}: its probe stood still while the model moved.")
        else:
            omega = meeting.wave_frequency()
        if self.calibrations and not paired and names != ():
            reason, is_doubtful = "No calibration has its frequency.", True
            self.gathered.warnings.append(
                f"{run.name}: no calibration fits, so its wave is from its own probe, which the model may disturb."
            )
        if meeting.period and abs(omega * meeting.period / (2 * math.pi) - 1) > MATCH:
            self.gathered.warnings.append(
                f"{run.name}: its wave has a period of {2 * math.pi / omega:.3g} s, not the nominal "
                f"{meeting.period:.3g} s. Check that, the speed and the heading (--period)."
            )

        reference = reference_of(run, incident, omega, self.settings, self.gathered)
        self.gathered.waves[run.name] = RunWave(
            period=2 * math.pi / omega,
            amplitude=reference.amplitude,
            calibrations=reference.calibrations,
            reason=reason,
            is_doubtful=is_doubtful,
        )
        return reference

    def _pairing(self, run: SteadyRun, meeting: Meeting, probe: str) -> Pairing | None:
        """Pair a run as the user has said, or else by the evidence. Return None if it is to use its own probe."""
        names = self.settings.of(run.name).calibrations or ()
        picked = [wave for name in names for wave in self.calibrations if wave.source == name]
        if len(picked) < len(names):
            lost = [name for name in names if all(wave.source != name for wave in picked)]
            self.gathered.warnings.append(
                f"{run.name}: you paired it with {listing(lost)}, which is not a calibration in use (--wave-record)."
            )
        if picked:
            return pairing.chosen(meeting, picked, self.calibrations, probe)
        if not self.calibrations:
            return None

        usable = usable_at(self.settings.speed or 0, self.calibrations, probe) if meeting.along else self.calibrations
        paired = pairing.paired(meeting, run.evidence(self.settings), usable, probe)
        if paired is None and not (self.settings.falls_back and (run.probe or run.fixed_wave)):
            raise BasinlabError(
                f"it moves at {meeting.met:.4g} rad/s, and no calibration fits that as from a {probe} probe. "
                "Check the speed and heading, or add a channel without drift."
            )
        return paired

    @staticmethod
    def _paired_frequency(meeting: Meeting, paired: Pairing, probe: str) -> float:
        """Return the wave's own frequency (rad/s): the wavemaker's, or else a fixed probe's in the calibration."""
        if meeting.made:
            return meeting.made
        if paired.nearest.wavemaker and meeting.miss(paired.nearest, probe) < MATCH:
            return paired.nearest.wavemaker.omega
        if probe == "fixed" and meeting.miss(paired.nearest, probe) < MATCH:
            return paired.nearest.omega
        return meeting.wave_frequency()

    def _tell_of(self, paired: Pairing, run: SteadyRun) -> None:
        if len(self.calibrations) > 1:
            self.gathered.note_on(run.name, f"{run.name} takes its wave from {listing(paired.incident.sources)}.")
        if paired.doubt:
            self.gathered.warnings.append(f"{run.name}: {paired.doubt} Check its calibration (--wave-record).")
