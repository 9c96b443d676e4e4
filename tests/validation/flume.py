"""A simulated flume, whose truth is known. It shares no code with the analysis.

A wavemaker at x = 0 sends a ramped train of waves, which disperses as it travels. The model reflects part of it, so its
probe is disturbed, and the wavemaker sends that reflection back again. Each run's wave differs a little from the last.
"""

import math
from dataclasses import dataclass

import numpy as np

from analysis.core.record import Channel, Record

GRAVITY, RATE, DURATION = 9.80665, 50, 70.0
PROBES = {"WP1": 3.0, "WP2": 6.5}  # m from the wavemaker; the second is the wave probe
MODEL = 7.0  # m
REFLECTED, GAIN = 0.6, 1.6  # of the wave, by the model; and wave amplitude over stroke
REPEATS_WITHIN = 0.01  # the standard deviation of a wave's amplitude from run to run
DRIFT_FORCE = 2500.0  # N/m², per wave amplitude squared
TIME = np.arange(0, DURATION, 1 / RATE)


def heave_rao(omega):
    """In m/m, with its phase as a lead on the wave at the model."""
    return 30 / (30 - omega**2 + 2.5j * omega)


@dataclass(frozen=True)
class Wave:
    """Its frequency is in rad/s, and its nominal amplitude in m."""

    omega: float
    amplitude: float

    @property
    def heave(self):
        """The RAO, with its phase as a lead on the undisturbed wave at the wave probe."""
        return heave_rao(self.omega) * np.exp(-1j * self.omega**2 / GRAVITY * (MODEL - PROBES["WP2"]))

    def run(self, random, name, has_model=True, gain=1.0, camera=0.0):
        """`gain` is that of the wavemaker's sensor. The motions are timed by a clock that is fast by `camera`."""
        since = TIME - random.uniform(8, 12)
        ramp = 5 * 2 * math.pi / self.omega
        envelope = np.clip(since / ramp, 0, 1) * np.clip((30 - since) / ramp, 0, 1)
        stroke = self.amplitude / GAIN * envelope * np.exp(1j * self.omega * since)
        made = np.fft.fft(GAIN * random.normal(1, REPEATS_WITHIN) * stroke, 4 * len(TIME))
        omega = 2 * math.pi * np.fft.fftfreq(len(made), 1 / RATE)

        def after(distance, transfer=1.0):
            return np.fft.ifft(made * transfer * np.exp(-1j * omega * np.abs(omega) / GRAVITY * distance))[: len(TIME)]

        def noisy(name, unit, values, noise):
            return Channel(name, unit, TIME, values + noise * random.standard_normal(len(TIME)))

        reflected = REFLECTED * has_model
        channels = [noisy("Wavemaker", "m", gain * stroke.real, 2e-6)]
        for probe, x in PROBES.items():
            elevation = after(x) + reflected * (after(2 * MODEL - x) + after(2 * MODEL + x))
            channels.append(noisy(probe, "m", elevation.real, 1e-4))
        if has_model:
            incident = after(MODEL) + reflected * after(3 * MODEL)
            heave = after(MODEL, heave_rao(omega)) + reflected * after(3 * MODEL, heave_rao(omega))
            force = 1500 * incident.real + DRIFT_FORCE * np.abs(incident) ** 2 + random.normal(0, 3)
            channels.append(noisy("Heave", "m", np.interp(TIME * (1 + camera), TIME, heave.real), 1e-4))
            channels.append(noisy("Fy", "N", force, 0.3))
        return Record(name, tuple(channels))
