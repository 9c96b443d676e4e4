"""What a run's wavemaker says of the wave that was made.

The model disturbs the probes, and a camera may keep its own time, but neither changes the wavemaker's signal.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.core.errors import InputError
from analysis.core.record import Record
from analysis.rao.measured.drives import wavemaker_channels
from analysis.rao.measured.regular.cycles import FEWEST_CYCLES
from analysis.rao.measured.regular.steadiness import step_in
from analysis.rao.measured.regular.traces import ENVELOPE_POINTS, Front, Span, Trace, last_rise_through
from analysis.rao.measured.runs import Window

STEADY_STROKE = 0.03  # relative; between cycles a wavemaker's stroke varies by less
PHASE_STEP = 0.08  # rad; the timing of a wavemaker's controller jitters by less
LEAST_STROKE = 0.2  # of the greatest, below which the wavemaker is idling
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
    """Return the record's wavemaker, if it has such a channel and that makes a regular wave.

    Of several waves in turn it is the first, or else the one for the window that the user has `given` (s).
    """
    for channel in wavemaker_channels(record):
        try:
            wavemaker = _measured(Trace.of(channel, record, (None, given[1])), given[0])
        except InputError:
            continue
        if wavemaker:
            return wavemaker
    return None


def _measured(trace: Trace, window_start: float | None) -> Wavemaker | None:
    """Measure the wavemaker over its first steady stroke, or over the last that begins before the window (s).

    The first is the one that counts, because an absorbing wavemaker changes its stroke when reflections reach it.
    """
    if not trace.omega:
        return None
    period = 2 * math.pi / trace.omega
    time, amplitudes = trace.envelope(trace.omega, 1)
    plateaus = _plateaus(amplitudes)
    if not plateaus:
        return None
    begun = [plateau for plateau in plateaus if window_start is not None and time[plateau[0]] < window_start]
    first, last = begun[-1] if begun else plateaus[0]
    start, end = float(time[first]), float(time[last])
    step = step_in(trace.cycles(trace.refined_omega(trace.omega, (start, end)), (start, end)), least=PHASE_STEP)
    if step and step > FEWEST_CYCLES and not begun:
        end = start + (step - 1) * period
    omega = trace.refined_omega(trace.omega, (start, end))
    harmonics, purity = trace.harmonics(omega, (start, end))
    if purity < PURE:
        return None

    starts = half_stroke = None
    full, ramp = abs(harmonics[0]), slice(0, first + 1)
    if amplitudes[0] < 0.5 * full:
        half_stroke = last_rise_through(0.5 * full, time[ramp], amplitudes[ramp])
        starts = last_rise_through(0.05 * full, time[ramp], amplitudes[ramp]) - period / 2
    stroke = complex(harmonics[0])
    return Wavemaker(
        name=trace.name, omega=omega, stroke=stroke, plateau=(start, end), starts=starts, half_stroke=half_stroke
    )


def _plateaus(amplitudes: Floats) -> list[tuple[int, int]]:
    """Return the first and last point of each stretch of an envelope that keeps one stroke for a few cycles."""
    if len(amplitudes) <= FEWEST_CYCLES * ENVELOPE_POINTS:
        return []
    # Coarse sampling and drop-outs put a ripple on the envelope, which must not cut a plateau in pieces.
    smooth = scipy.ndimage.median_filter(amplitudes, 2 * ENVELOPE_POINTS + 1, mode="nearest")
    ahead = np.lib.stride_tricks.sliding_window_view(smooth, FEWEST_CYCLES * ENVELOPE_POINTS)
    is_level = (np.ptp(ahead, axis=1) < STEADY_STROKE * ahead[:, 0]) & (ahead[:, 0] > LEAST_STROKE * smooth.max())

    plateaus: list[tuple[int, int]] = []
    for first in np.flatnonzero(is_level).tolist():
        if not plateaus or first > plateaus[-1][1]:
            level = np.median(ahead[first])
            has_left = np.abs(smooth[first:] / level - 1) > STEADY_STROKE
            plateaus.append((first, first + int(np.argmax(np.append(has_left, True))) - 1))
    return plateaus
