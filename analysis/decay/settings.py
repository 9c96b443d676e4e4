"""What a user can decide about a decay analysis."""

import math
from dataclasses import dataclass
from typing import Any

from analysis.core.conditioning import check_window
from analysis.core.errors import BasinlabError
from analysis.core.estimate import check_confidence

DAMPING_MODELS = ("linear", "quadratic", "cubic")  # the index is the degree of the decrement polynomial
DECREMENTS = ("log", "difference")
FRICTION_CHOICES = ("auto", "yes", "no")
ORIGINS = ("auto", "experiment", "simulation")
BANDS = ("confidence", "prediction")
UNITS = ("deg", "rad", "m", "mm")


@dataclass(frozen=True, kw_only=True)
class DecaySettings:
    """None, "auto" and an empty `at` leave the choice to the analysis.

    `start`, `end` and `split` are in s on the record's clock. `at` is in degrees for a rotation, else in metres.
    `decrement` is "log" (Aram and Park, equation 1) or "difference" (their equation 4). `excluded` and `restored` name
    decrement points by a time within their half cycle, so that they outlast a change of window. `near` is a time within
    the release that is meant, if there are several. `speed` (m/s) and `loading` describe the run. `steepness` (H / λ)
    and `band` are for the response in waves.

    `friction` is "yes", "no", or "auto": where the data support it, if `damping` is automatic too. `origin` says
    whether the run is an "experiment" or a "simulation". With `each_channel`, every channel that decays as the chosen
    one does is a run of its own. A run with `keep_in_pool` is pooled even if it looks like no repeat.
    """

    channel: str | None = None
    unit: str | None = None
    start: float | None = None
    end: float | None = None
    at: tuple[float, ...] = ()
    damping: str = "auto"
    decrement: str = "log"
    cook_steps: int | None = None
    split: float | None = None
    excluded: tuple[float, ...] = ()
    restored: tuple[float, ...] = ()
    confidence: float = 0.95
    near: float | None = None
    speed: float | None = None
    loading: str = ""
    steepness: float | None = None
    band: str = "confidence"
    friction: str = "auto"
    origin: str = "auto"
    each_channel: bool = False
    keep_in_pool: bool = False

    def __post_init__(self) -> None:
        check_window(self.start, self.end)
        check_confidence(self.confidence)
        if self.damping not in ("auto", *DAMPING_MODELS):
            raise BasinlabError(f'damping is auto, linear, quadratic or cubic, not "{self.damping}".')
        if self.friction not in FRICTION_CHOICES:
            raise BasinlabError(f'friction is auto, yes or no, not "{self.friction}".')
        if self.origin not in ORIGINS:
            raise BasinlabError(f'the origin is auto, experiment or simulation, not "{self.origin}".')
        if self.decrement not in DECREMENTS:
            raise BasinlabError(f'the decrement is log or difference, not "{self.decrement}".')
        if not all(0 <= amplitude < math.inf for amplitude in self.at):
            raise BasinlabError("an amplitude must be a finite number, and not negative.")
        if self.cook_steps is not None and self.cook_steps < 0:
            raise BasinlabError("the number of Cook's steps cannot be negative.")
        if self.band not in BANDS or (self.steepness is not None and not 0 < self.steepness <= 1 / 7):
            raise BasinlabError("a steepness H / λ is above 0 and at most 1/7; a band is confidence or prediction.")
        if self.speed is not None and not math.isfinite(self.speed):
            raise BasinlabError("the speed must be a finite number.")
        if self.split is not None and not math.isfinite(self.split):
            raise BasinlabError("the split must be a finite time in seconds.")

    def shared(self) -> dict[str, Any]:
        """The settings that can serve other runs too: all but the times, and what describes this run."""
        own = ("start", "end", "split", "excluded", "restored", "near", "speed", "loading", "origin", "keep_in_pool")
        return {name: value for name, value in vars(self).items() if name not in own}
