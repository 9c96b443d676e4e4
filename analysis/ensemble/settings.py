"""What a user can decide about ensemble statistics."""

import math
from dataclasses import dataclass

from analysis.core.errors import BasinlabError
from analysis.core.estimate import check_confidence

METHODS = ("auto", "sqrt-n", "between-records")


@dataclass(frozen=True, kw_only=True)
class EnsembleSettings:
    """`cut_off` (s) replaces the one that `auto` takes from the data.

    `precision` is the half-width wanted for the standard deviation, as a fraction of it. `unit` is for a channel that
    has none. `hs` (m), `tp` (s) and `gamma` are the target sea's. `split` (rad/s) parts slow from wave-frequency
    motion. The `exposure` (s) of the most probable maximum is by default three hours at full `scale`, or else the runs'
    duration.
    """

    method: str = "auto"
    cut_off: float | None = None
    confidence: float = 0.95
    precision: float = 0.05
    unit: str | None = None
    exposure: float | None = None
    scale: float | None = None
    hs: float | None = None
    tp: float | None = None
    gamma: float = 3.3
    split: float | None = None

    def __post_init__(self) -> None:
        check_confidence(self.confidence)
        if self.method not in METHODS:
            raise BasinlabError(f'the method is auto, sqrt-n or between-records, not "{self.method}".')
        if self.cut_off is not None and not 0 < self.cut_off < math.inf:
            raise BasinlabError(f"the cut-off must be a positive number of seconds, not {self.cut_off:g}.")
        for name in ("exposure", "scale", "hs", "tp", "split"):
            if (value := getattr(self, name)) is not None and not 0 < value < math.inf:
                raise BasinlabError(f"the {name} must be a positive number, not {value:g}.")
        if not 1 <= self.gamma <= 20:
            raise BasinlabError(f"gamma is from 1, for Pierson-Moskowitz, to 20; not {self.gamma:g}.")
        if not 1e-4 <= self.precision < 1:
            raise BasinlabError(
                f"the precision is a fraction from 0.0001 to below 1, such as 0.05, not {self.precision:g}."
            )
