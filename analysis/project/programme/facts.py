"""What a run is, and the loadings of the model."""

import math
from dataclasses import dataclass, fields, replace
from typing import Self

from analysis.core.errors import BasinlabError
from analysis.core.particulars import Particulars

KINDS = ("decay", "regular", "irregular", "calibration", "calm", "unusable")
IN_WAVES = ("regular", "irregular", "calibration")


class _Partial:
    """A dataclass in which None is not known."""

    def over(self, other: Self) -> Self:
        """These values, with the other's where these have none."""
        return replace(other, **{name: value for name, value in vars(self).items() if value is not None})  # type: ignore[type-var]


@dataclass(frozen=True, kw_only=True)
class Facts(_Partial):
    """`speed` is in m/s, and `heading` in deg, 180 being head seas.

    `period` (s) and `height` (m) are the wave's nominal ones: of an irregular sea, the peak period and significant
    height.
    """

    kind: str | None = None
    loading: str | None = None
    speed: float | None = None
    heading: float | None = None
    period: float | None = None
    height: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in (None, *KINDS):
            raise BasinlabError(f'"{self.kind}" is no kind of run. The kinds are {", ".join(KINDS)}.')
        if not all(0 < value < math.inf for value in (self.period, self.height) if value is not None):
            raise BasinlabError("a wave's period and height are positive numbers.")


@dataclass(frozen=True)
class Loading(_Partial):
    """Lengths are in m, and the `volume` in m³.

    `kg` is above the keel; `kxx`, `kyy` and `kzz` are radii of gyration.
    """

    name: str
    draught: float | None = None
    volume: float | None = None
    kg: float | None = None
    gm: float | None = None
    kxx: float | None = None
    kyy: float | None = None
    kzz: float | None = None

    def __post_init__(self) -> None:
        for field in fields(self)[1:]:
            if (value := getattr(self, field.name)) is not None and not 0 < value < math.inf:
                raise BasinlabError(f"{field.name} must be a positive number, not {value:g}.")

    def particulars(self, model: Particulars) -> Particulars:
        """The model's, with this loading's own where it has them."""
        own = {name: value for name in ("draught", "volume", "gm") if (value := getattr(self, name)) is not None}
        return replace(model, **own) if own else model


def kind_named(text: str) -> str:
    """From the words of a test log, such as "Roll decay" or "irreg. waves"."""
    words = {
        "calibration": ("calib", "without model", "no model", "undisturbed"),
        "decay": ("decay", "extinction"),
        "irregular": ("irr", "jonswap", "random", "spectrum", "sea state", "pierson"),
        "regular": ("reg", "sinus", "monochrom"),
        "calm": ("calm", "still", "zero", "resistance"),
        "unusable": ("unus", "abort", "fail", "void", "invalid"),
    }
    kind = next((kind for kind, own in words.items() if any(word in text.lower() for word in own)), None)
    return kind or str(Facts(kind=text).kind)
