"""One channel of a regular run, in SI units: its frequency, its harmonics and the front of its waves."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.core.arrays import Floats, between
from analysis.core.errors import InputError
from analysis.core.record import Channel, Record
from analysis.rao.measured.channels import FEWEST_SAMPLES, in_si
from analysis.rao.measured.regular.cycles import Signal, per_cycle
from analysis.rao.measured.runs import Window
from analysis.stats.harmonic import (
    Complexes,
    dominant_frequency,
    fit_harmonics,
    fundamental_frequency,
    refined_frequency,
)

Span = tuple[float, float]
HARMONICS = 3
FOLLOWS = 0.5  # of its variance, at the wave's frequency and harmonics, for a signal to follow the wave
ENVELOPE_POINTS = 8  # in a cycle
ARRIVED = 0.3  # of the greatest amplitude; a reflection can double the first waves, but hardly treble them
STALLED = 1.02  # growth in one cycle, below which the ramp is over


@dataclass(frozen=True)
class Front:
    """The first waves to reach a sensor. They are half grown at `arrival` and full at `top` (both in s).

    `amplitude` is what they then have, in the trace's unit. No reflection has had much time to change it.
    """

    arrival: float
    top: float
    amplitude: float


@dataclass(frozen=True, eq=False)
class Trace:
    """The sound samples of a `channel`, in the SI `unit`. Its frequency is that within the times `given` (s)."""

    channel: Channel
    time: Floats
    values: Floats
    unit: str
    given: Window
    is_wave: bool
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, channel: Channel, record: Record, given: Window, *, is_wave: bool = False) -> "Trace":
        """Raise InputError if the channel is dead in the given window, or has too few samples there."""
        warnings: list[str] = []
        time, values, unit = in_si(channel, record, given, warnings, is_wave)
        if given != (None, None):  # the calm before the window is needed for the means
            time, values, unit = in_si(channel, record, (None, None), [], is_wave)
        return cls(channel, time, values, unit, given, is_wave, tuple(warnings))

    @property
    def name(self) -> str:
        return self.channel.name

    @property
    def span(self) -> Span:
        return float(self.time[0]), float(self.time[-1])

    def during(self, window: Window) -> Signal:
        """Return the times (s) and values between two times."""
        part = between(self.time, *window)
        return self.time[part], self.values[part]

    @cached_property
    def _peak(self) -> tuple[float, float]:
        find_peak = fundamental_frequency if self.is_wave else dominant_frequency
        return find_peak(*self.during(self.given))

    @property
    def omega(self) -> float:
        """The frequency of its spectral peak, in rad/s."""
        return self._peak[0]

    @property
    def purity(self) -> float:
        """The share of its variance that lies close to that peak."""
        return self._peak[1]

    def refined_omega(self, guess: float, window: Span) -> float:
        """Return the frequency (rad/s) near the guess that fits the window best."""
        return refined_frequency(*self.during(window), guess)

    def cycles(self, omega: float, window: Span) -> Complexes:
        """Return the first harmonic of each whole cycle in the window, with phases from its start."""
        return per_cycle((self.time, self.values), omega, *window)

    def harmonics(self, omega: float, window: Span) -> tuple[Complexes, float]:
        """Return its complex harmonics, with phases from the window's start, and the share of variance they explain."""
        time, values = self.during(window)
        if len(time) < FEWEST_SAMPLES:
            raise InputError("the window holds too few samples.", place=f"channel {self.name}")
        harmonics, residual = fit_harmonics(time - window[0], values, omega, HARMONICS)
        total = len(values) * float(values.var())
        return harmonics, (1 - residual / total if total else 0.0)

    def envelope(self, omega: float, cycles: int) -> Signal:
        """Return times (s), and the amplitude at `omega` (rad/s) over that many cycles about each."""
        period = 2 * math.pi / omega
        turned = (self.values - self.values.mean()) * np.exp(-1j * omega * (self.time - self.time[0]))
        integral = np.append(0, np.cumsum((turned[1:] + turned[:-1]) / 2 * np.diff(self.time)))
        edges = np.arange(self.time[0], self.time[-1], period / ENVELOPE_POINTS)
        at_edges = np.interp(edges, self.time, integral)
        reach = cycles * ENVELOPE_POINTS
        amplitudes = 2 * np.abs(at_edges[reach:] - at_edges[:-reach]) / (cycles * period)
        return edges[:-reach] + cycles * period / 2, amplitudes

    def front(self, omega: float, rise: float | None = None) -> Front | None:
        """Find the first waves of `omega` (rad/s). Return None if the record begins among them.

        `rise` (s) is how long the wavemaker took from half to full stroke, if that is known.
        """
        time, amplitudes = self.envelope(omega, 2)
        if len(time) <= ENVELOPE_POINTS:
            return None
        arrived = int(np.argmax(amplitudes > ARRIVED * amplitudes.max()))
        if arrived == 0:
            return None
        grows = amplitudes[arrived + ENVELOPE_POINTS :] > STALLED * amplitudes[arrived:-ENVELOPE_POINTS]
        top = arrived + int(np.argmin(np.append(grows, False)))
        if rise is not None:  # a near reflection would otherwise pass for more of the ramp
            top = min(top, int(time.searchsorted(time[arrived] + rise + 2 * math.pi / omega)))
        amplitude = float(np.median(amplitudes[top : top + ENVELOPE_POINTS]))
        arrival = last_rise_through(amplitude / 2, time[: top + 1], amplitudes[: top + 1])
        return Front(arrival, float(time[top]), amplitude)


def last_rise_through(level: float, time: Floats, amplitudes: Floats) -> float:
    """Return the time (s) at which the amplitudes last rise through a level, or the first time if they start above."""
    below = np.flatnonzero(amplitudes[:-1] < level)
    if not len(below):
        return float(time[0])
    pair = slice(below[-1], below[-1] + 2)
    return float(np.interp(level, amplitudes[pair], time[pair]))
