"""What a user can decide about a prediction. None leaves a choice to it, which is then shown."""

import math
from dataclasses import dataclass

from analysis.core.errors import BasinlabError
from analysis.hull.mass import MassTable

METHODS = ("auto", "strip", "2.5d")
INTERACTIONS = ("2d", "none")


def _check(settings: object, positive: str) -> None:
    for name, value in vars(settings).items():
        for each in value if isinstance(value, tuple) else [value]:
            if isinstance(each, float | int) and not (
                math.isfinite(each) and (each > 0 or name not in positive.split())
            ):
                raise BasinlabError(
                    f"the {name.replace('_', ' ')} must be a "
                    f"{'positive' if name in positive.split() else 'finite'} number, not {each:g}."
                )


@dataclass(frozen=True, kw_only=True)
class Floating:
    """In m, and the `trim` in deg, bow down. `length` is between perpendiculars, and `spacing` between centrelines."""

    draught: float | None = None
    trim: float = 0.0
    spacing: float | None = None
    length: float | None = None
    density: float = 1000.0

    def __post_init__(self) -> None:
        _check(self, "draught spacing length density")


@dataclass(frozen=True, kw_only=True)
class Theory:
    """A measured `sinkage` (m, down) and `running_trim` (deg, bow down) replace those that 2.5-D computes."""

    method: str = "auto"
    interaction: str = "2d"
    end_terms: bool = True
    sinkage: float | None = None
    running_trim: float | None = None
    fineness: float = 1.0

    def __post_init__(self) -> None:
        _check(self, "fineness")
        if self.method not in METHODS or self.interaction not in INTERACTIONS:
            raise BasinlabError("the method is auto, strip or 2.5d, and the interaction 2d or none.")


@dataclass(frozen=True, kw_only=True)
class Loaded:
    """Lengths are in m: `lcg` from the file's origin, `kg` from the keel. A `gm` serves where there is no `kg`.

    `roll_damping` is the whole damping ratio at the natural frequency. Loads are wanted at the `stations`, as shares of
    the wetted length from aft; and relative motion at the `point`, forward and to port of G.
    """

    kg: float | None = None
    gm: float | None = None
    lcg: float | None = None
    kxx: float | None = None
    kyy: float | None = None
    kzz: float | None = None
    masses: MassTable | None = None
    cross_flow: bool = True
    wave_amplitude: float | None = None
    roll_damping: float | None = None
    keel_length: float = 0.0
    keel_breadth: float = 0.0
    stations: tuple[float, ...] = ()
    point: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        _check(self, "kxx kyy kzz wave_amplitude")
        if not 0 <= (self.roll_damping or 0) < 1 or min(self.keel_length, self.keel_breadth) < 0:
            raise BasinlabError("roll damping is a fraction of critical, such as 0.05; and no bilge keel is negative.")
        if not all(0 <= each <= 1 for each in self.stations) or len(self.point) > 2:
            raise BasinlabError("a station is from 0, aft, to 1; and a point is its x and y.")
