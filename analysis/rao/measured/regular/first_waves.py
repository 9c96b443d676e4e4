"""The first waves at each probe of a run.

At a probe well upwave of the model, they arrive before anything that the model reflects. So they can be set against
those of a calibration, although the later waves there cannot.
"""

import math
from dataclasses import dataclass

import numpy as np

from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.core.roles import role_of
from analysis.rao.measured.regular.traces import Front, Trace, last_rise_through
from analysis.rao.measured.regular.wavemaker import Wavemaker

MOST_PROBES = 8
EARLY = 0.4  # of the full amplitude; a long wave's reflection is back before its ramp is over, but not this soon
SAME_RISE = 0.15  # relative, between the ramps of two wavemakers
CYCLES_FOR_FREQUENCY = 5


@dataclass(frozen=True, eq=False)
class FirstWaves:
    """The `front` of waves of about `omega` (rad/s) in a probe's `trace`, and the `wavemaker` that made them."""

    trace: Trace
    front: Front
    omega: float
    wavemaker: Wavemaker | None

    def periods_before(self, time: float, undisturbed: "FirstWaves | None" = None) -> float:
        """Return by how many periods these waves pass their probe before a time (s).

        An early reflection makes their front seem late, so `undisturbed` waves tell how long they took to get here.
        """
        arrival = self.front.arrival
        ours, theirs = self.wavemaker, undisturbed.wavemaker if undisturbed else None
        if undisturbed and ours and theirs and ours.half_stroke is not None and theirs.half_stroke is not None:
            arrival = ours.half_stroke + undisturbed.front.arrival - theirs.half_stroke
        return (time - arrival) * self.omega / (2 * math.pi)

    def frequency(self) -> float:
        """Return the frequency (rad/s) of the first cycles at full height."""
        end = self.front.top + CYCLES_FOR_FREQUENCY * 2 * math.pi / self.omega
        return self.trace.refined_omega(self.omega, (self.front.top, end))

    def ratio_to(self, undisturbed: "FirstWaves") -> float:
        """Return the height of these waves over that of the `undisturbed` ones at the same probe.

        If both wavemakers ramp up alike, the two are compared early on the ramp, at the same time after its start.
        """
        ours, theirs = self.wavemaker, undisturbed.wavemaker
        if not (ours and theirs and ours.rise and theirs.rise and abs(ours.rise / theirs.rise - 1) < SAME_RISE):
            return self.front.amplitude / undisturbed.front.amplitude
        level = EARLY * undisturbed.front.amplitude
        time, amplitudes = undisturbed.trace.envelope(undisturbed.omega, 1)
        on_ramp = time <= undisturbed.front.top
        then = last_rise_through(level, time[on_ramp], amplitudes[on_ramp])
        later_by = (ours.half_stroke or 0.0) - (theirs.half_stroke or 0.0)
        return float(np.interp(then + later_by, *self.trace.envelope(self.omega, 1))) / level


def first_waves(record: Record, omega: float, wavemaker: Wavemaker | None) -> dict[str, FirstWaves]:
    """Return the first waves of `omega` (rad/s) at each probe that saw them arrive, by name and the earliest first."""
    arrivals = []
    probes = [channel for channel in record.channels if role_of(channel) == "wave"]
    for channel in probes[:MOST_PROBES]:
        try:
            trace = Trace.of(channel, record, (None, None), is_wave=True)
        except InputError:
            continue
        front = trace.front(omega, wavemaker.rise if wavemaker else None)
        if front:
            arrivals.append(FirstWaves(trace, front, omega, wavemaker))
    return {waves.trace.name: waves for waves in sorted(arrivals, key=lambda waves: waves.front.arrival)}
