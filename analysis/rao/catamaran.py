"""Interaction between the hulls of a catamaran (Oliveira, chapter 4)."""

import math

from analysis.core.particulars import GRAVITY


def interaction(froude: float, natural_frequency: float, spacing_ratio: float) -> float:
    """The share of the length that the other hull's waves reach. `natural_frequency` is that of heave, as ω √(L/g)."""
    return max(0.0, 1 - froude * natural_frequency * spacing_ratio)


def piston_frequency(gap: float, draught: float) -> float:
    """In rad/s, of the water between the hulls; `gap` and `draught` are in m.

    The added length is π gap / 8, that of a half cylinder. The thesis's equation 4.11 prints π gap / 2, four times
    what its text describes.
    """
    return math.sqrt(GRAVITY / (draught + math.pi * gap / 8))
