"""A plot as data: the window draws it, and the workbook makes a native chart of it."""

from dataclasses import dataclass, replace
from typing import Literal

from analysis.core.arrays import Floats

# Okabe and Ito's colours, which stay distinct under the common colour-vision deficiencies.
COLOURS = {
    "blue": "0072B2",
    "orange": "E69F00",
    "green": "009E73",
    "red": "D55E00",
    "purple": "CC79A7",
    "sky": "56B4E9",
    "ink": "22272E",
    "grey": "8C96A3",
}
CYCLE = ("blue", "orange", "green", "red", "purple", "sky", "ink")

Style = Literal["line", "dashes", "dots", "rings", "crosses", "band", "stems", "squares", "triangles", "diamonds"]
MARKS: tuple[Style, ...] = ("dots", "squares", "triangles", "diamonds")


@dataclass(frozen=True, eq=False)
class Series:
    """A band runs from `low` to `high`; on markers those are error bars. NaN breaks a line.

    `ids` tell the owner which points were clicked. A series with no name stays out of the legend.
    """

    name: str
    x: Floats
    y: Floats
    style: Style = "line"
    colour: str = "blue"
    low: Floats | None = None
    high: Floats | None = None
    ids: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Figure:
    """`x_range` is the part worth seeing, if that is not all of it. If x `counts` things, its ticks are whole.

    One that `is_fixed` is never scaled. With `is_to_scale`, both axes have one scale; with `log_y`, y is logarithmic.
    """

    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    x_range: tuple[float, float] | None = None
    counts: bool = False
    is_fixed: bool = False
    is_to_scale: bool = False
    log_y: bool = False

    def titled(self, title: str) -> "Figure":
        return replace(self, title=title)

    def with_series(self, *more: Series | None) -> "Figure":
        return replace(self, series=(*self.series, *filter(None, more)))

    def unnamed(self) -> "Figure":
        """With no legend."""
        return replace(self, series=tuple(replace(series, name="") for series in self.series))

    @property
    def drawn(self) -> list[Series]:
        return [series for series in self.series if len(series.x)]


def cycled(index: int) -> str:
    return CYCLE[index % len(CYCLE)]
