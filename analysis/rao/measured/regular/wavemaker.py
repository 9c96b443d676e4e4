"""What a run's wavemaker says of the wave that was made.

The model disturbs the probes, and a camera may keep its own time, but neither changes the wavemaker's signal.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from analysis.core import units
from analysis.core.arrays import quantile, runs
from analysis.core.errors import InputError
from analysis.core.record import Channel, Record
from analysis.core.roles import role_of
from analysis.rao.measured.regular.cycles import FEWEST_CYCLES
from analysis.rao.measured.regular.traces import Front, Span, Trace, last_rise_through
from analysis.rao.measured.runs import Window

FULL_STROKE = 0.97  # of the greatest; between cycles a wavemaker's stroke varies by less than the rest
PURE = 0.9  # of the variance at full stroke, in the first three harmonics


@dataclass(frozen=True, eq=False, kw_only=True)
class Wavemaker:
    """A wavemaker that makes a regular wave of `omega` (rad/s).

    `stroke` is its complex amplitude in the channel's SI unit, with the phase at the start of the `plateau` (s), over
    which it keeps that amplitude. It `starts` to move and is at `half_stroke` at those times (s), which are None if the
    record begins later.
    """

    name: str
    omega: float
    stroke: complex
    plateau: Span
    starts: float | None
    half_stroke: float | None

    @property
    def rise(self) -> float | None:
        """The time (s) that it takes from half to full stroke."""
        return None if self.half_stroke is None else self.plateau[0] - self.half_stroke

    def phasor(self, time: float) -> complex:
        """Return exp(i φ), for its phase φ at that time (s)."""
        return self.stroke / abs(self.stroke) * cmath.exp(1j * self.omega * (time - self.plateau[0]))

    def plateau_at(self, front: Front | None) -> Span | None:
        """Return when (s) the waves of its full stroke pass a sensor, from the front that the sensor saw."""
        if front is None or self.half_stroke is None:
            return None
        travel = max(front.arrival - self.half_stroke, 0.0)
        return self.plateau[0] + travel, self.plateau[1] + travel


def find_wavemaker(record: Record, given: Window) -> Wavemaker | None:
    """Return the record's wavemaker, if it has such a channel and that makes one regular wave.

    With a window that the user has `given` (s), only what it did before the window's end counts.
    """
    channels = [channel for channel in record.channels if role_of(channel) == "wavemaker"]
    for channel in sorted(channels, key=_preference):
        try:
            wavemaker = _measured(Trace.of(channel, record, (None, given[1])))
        except InputError:
            continue
        if wavemaker:
            return wavemaker
    return None


def _preference(channel: Channel) -> tuple[bool, bool, str]:
    """Order channels so that the user's choice comes first, and then positions before forces."""
    return not channel.role, units.kind(channel.unit) not in ("length", "angle"), channel.name


def _measured(trace: Trace) -> Wavemaker | None:
    """Measure the wavemaker over its longest stretch at full stroke."""
    if not trace.omega:
        return None
    period = 2 * math.pi / trace.omega
    time, amplitudes = trace.envelope(trace.omega, 1)
    if trace.given[1] is not None:
        time, amplitudes = time[time <= trace.given[1]], amplitudes[time <= trace.given[1]]
    if len(time) < 2:
        return None
    full = quantile(amplitudes[amplitudes > 0.8 * amplitudes.max()], 0.75)
    # Coarse sampling and drop-outs put a ripple on the envelope, which must not cut the plateau in pieces.
    first, stop = max(runs(amplitudes > 0.7 * full), key=lambda run: run[1] - run[0])
    at_full = first + np.flatnonzero(amplitudes[first:stop] >= FULL_STROKE * full)
    if not len(at_full) or time[at_full[-1]] - time[at_full[0]] < FEWEST_CYCLES * period:
        return None
    plateau = float(time[at_full[0]]), float(time[at_full[-1]])
    omega = trace.refined_omega(trace.omega, plateau)
    harmonics, purity = trace.harmonics(omega, plateau)
    if purity < PURE:
        return None

    starts = half_stroke = None
    if amplitudes[0] < 0.5 * full:
        ramp = slice(0, at_full[0] + 1)
        half_stroke = last_rise_through(0.5 * full, time[ramp], amplitudes[ramp])
        starts = last_rise_through(0.05 * full, time[ramp], amplitudes[ramp]) - period / 2
    stroke = complex(harmonics[0])
    return Wavemaker(
        name=trace.name, omega=omega, stroke=stroke, plateau=plateau, starts=starts, half_stroke=half_stroke
    )
