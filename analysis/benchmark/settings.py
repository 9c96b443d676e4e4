"""What a user can decide about a benchmark."""

from dataclasses import dataclass

from analysis.core.conventions import ABSCISSAE, SI, USUAL
from analysis.core.errors import BasinlabError
from analysis.core.estimate import check_confidence

NORMALISATIONS = {
    "non-dimensional": USUAL,
    "si": SI,
    "degrees": SI | {"rotation": "deg/m", "force": "kN/m", "moment": "kN m/m"},
}


@dataclass(frozen=True, kw_only=True)
class BenchmarkSettings:
    """None is the reference's own, or for `reference` itself, every measured source.

    `abscissa` changes plots only. `left_out` names codes, and `excluded` the places of measured points. With
    `nearest_speed`, a code that lacks a test's speed is compared at its nearest. `body` counts from 1, for a code with
    several. With `keep_points`, motions that are given at different points are not moved to one. `calibration` is the
    relative standard uncertainty common to all measured points. With `in_encounter`, model errors are in encounter
    frequency.
    """

    reference: str | None = None
    abscissa: str | None = None
    normalisation: str | None = None
    left_out: tuple[str, ...] = ()
    excluded: tuple[str, ...] = ()
    nearest_speed: bool = False
    confidence: float = 0.95
    body: int | None = None
    keep_points: bool = False
    calibration: float = 0.0
    in_encounter: bool = False

    def __post_init__(self) -> None:
        check_confidence(self.confidence)
        if not 0 <= self.calibration < 0.5:
            raise BasinlabError("the calibration uncertainty is a fraction below 0.5, such as 0.02.")
        if self.body is not None and self.body < 1:
            raise BasinlabError("bodies count from 1.")
        if self.abscissa not in (None, *ABSCISSAE) or self.normalisation not in (None, *NORMALISATIONS):
            raise BasinlabError("that abscissa or normalisation is not known.")
