"""A simulated model in a tank, with what the analysis does not assume. Nothing here is shared with the analysis."""

import math
from dataclasses import dataclass

import numpy as np

STEPS = 240  # in a period


@dataclass(frozen=True, kw_only=True)
class Tank:
    """Angles are in deg and times in s; δ, β, k3 and k5 are in SI.

    `friction` is the heel that the bearing can hold. With some `give`, it bends that far before it slips (Dahl's
    model). A share `echo` of the linear damping moment returns after `delay`. A wave of `tuning` times the roll
    frequency would roll the model by `wave`. `memory` is k in the kernel k s / (s² + 3 s + 25).
    """

    period: float = 2.0
    delta: float = 0.025
    beta: float = 0.25
    k3: float = 0.0
    k5: float = 0.0
    friction: float = 0.0
    give: float = 0.0
    echo: float = 0.0
    delay: float = 0.0
    wave: float = 0.0
    tuning: float = 1.0
    phase: float = 0.0
    memory: float = 0.0

    @property
    def omega(self):
        return 2 * math.pi / self.period

    @property
    def pole(self):
        """Of the linear part, in 1/s, with the fluid's memory."""
        hull = np.polymul([1, 2 * self.delta, self.omega**2], [1, 3, 25] if self.memory else [1])
        roots = np.roots(np.polyadd(hull, [self.memory, 0, 0]))
        return roots[np.argmin(np.abs(roots - 1j * self.omega))]

    @property
    def damped_period(self):
        return 2 * math.pi / self.pole.imag

    def ratio(self, degrees):
        quadratic = 4 * self.beta * math.radians(degrees) / (3 * math.pi)
        # The memory adds to the inertia that the quadratic moment works against.
        s = self.pole
        quadratic *= (1 / (1 + self.memory * (3 * s + 50) / (s**2 + 3 * s + 25) ** 2 / 2)).real
        return -s.real / abs(s) + quadratic + 2 * self.friction / (math.pi * degrees)

    def released(self, heel, time):
        """Roll at these times after a release from rest, by the leapfrog rule."""
        step, stiffness = self.period / STEPS, self.omega**2
        forced = self.omega * self.tuning
        push = math.radians(self.wave) * math.hypot(stiffness - forced**2, 2 * self.ratio(1) * self.omega * forced)
        grip, lag = stiffness * math.radians(self.friction), round(self.delay / step)
        x, v, angles, speeds = math.radians(heel), 0.0, [], []
        bent = stored = flow = 0.0
        for n in range(int(time[-1] / step) + 3):
            angles.append(x)
            moment = push * math.sin(forced * n * step + self.phase) - self.memory * flow - grip * bent
            moment -= stiffness * x * (1 + self.k3 * x**2 + self.k5 * x**4)
            if self.echo and n >= lag:
                moment -= self.echo * 2 * self.delta * speeds[n - lag]
            kick = step if n else step / 2
            drag = (2 * self.delta + self.beta * abs(v + kick / 2 * moment)) * kick / 2
            before, v = v, (v * (1 - drag) + kick * moment) / (1 + drag)
            if self.give:
                bent += (math.copysign(1, v) - bent) * -math.expm1(-abs(v) * step / math.radians(self.give))
            else:
                v = math.copysign(max(abs(v) - grip * kick, 0), v)
            speeds.append((before + v) / 2)
            x += step * v
            if self.memory:
                later = (flow * (1 - 1.5 * step - 6.25 * step**2) + step * (v - 25 * stored)) / (
                    1 + 1.5 * step + 6.25 * step**2
                )
                stored, flow = stored + step * (flow + later) / 2, later
        return np.degrees(np.interp(time, step * np.arange(len(angles)), angles))
