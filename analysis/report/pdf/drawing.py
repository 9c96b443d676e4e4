"""A figure as SVG. Lengths are in points."""

import math
from dataclasses import dataclass
from xml.sax.saxutils import escape

import numpy as np

from analysis.core.arrays import Floats, runs
from analysis.core.wording import legal
from analysis.report.axes import LINES, extents, kept, round_range
from analysis.report.figure import COLOURS, Figure, Series
from analysis.report.pdf.letters import breadth

FONT, SIZE, LINE = "Libertinus Serif", 8.0, 10.0
LETTER = 0.47  # of the size: a letter's mean width
LEFT, BOTTOM = 38.0, 23.0
MOST_ENTRIES, MOST_POINTS = 10, 1400
_SHAPES = {
    "squares": "m-1.9-1.9h3.8v3.8h-3.8z",
    "triangles": "m0-2.4l2.3 4h-4.6z",
    "diamonds": "m0-2.6l2.3 2.6l-2.3 2.6l-2.3-2.6z",
    "rings": "m0-2.8l2.5 2.8l-2.5 2.8l-2.5-2.8z",
    "crosses": "m-2-2l4 4m0-4l-4 4",
}
_DOT = "m-1.7 0a1.7 1.7 0 1 0 3.4 0a1.7 1.7 0 1 0-3.4 0"


@dataclass(frozen=True)
class _Axis:
    """From `low` and `high` in the data to `start` and `end` on the page."""

    low: float
    high: float
    start: float
    end: float
    ticks: list[tuple[float, str]]
    is_log: bool = False

    def __call__(self, values: Floats) -> Floats:
        own = np.log10(np.where(values > 0, values, np.nan)) if self.is_log else values
        return np.asarray(
            np.clip(self.start + (own - self.low) / (self.high - self.low) * (self.end - self.start), -1e4, 1e4)
        )


def _log_axis(span: tuple[float, float], start: float, end: float) -> _Axis:
    low = math.floor(math.log10(span[0]))
    high = max(math.ceil(math.log10(span[1])), low + 1)
    return _Axis(low, high, start, end, [(10.0**power, f"{10.0**power:g}") for power in range(low, high + 1)], True)


def _axis(span: tuple[float, float], start: float, end: float, is_exact: bool, is_whole: bool = False) -> _Axis:
    """One that `is_exact` ends where the data do, not at a tick."""
    spacing = 30 if end > start else 17
    low, high, step = round_range(*span, int(np.clip(abs(end - start) / spacing, 3, 9)))
    step = max(step, 1) if is_whole else step
    ticks = np.arange(math.ceil(low / step - 1e-9), high / step + 1e-9) * step
    low, high = span if is_exact and span[1] > span[0] else (low, high)
    inside = ticks[(ticks >= low - 1e-9 * step) & (ticks <= high + 1e-9 * step)]
    return _Axis(low, high, start, end, [(each, f"{each + 0.0:.6g}".replace("-", "−")) for each in inside])


def _text(x: float, y: float, text: str, anchor: str = "start", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(legal(text))}</text>'


def _fitted(text: str, room: float, size: float = SIZE) -> str:
    most = max(int(room / (LETTER * size) * len(text) / max(breadth(text), 1)), 6)
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-(most // 2) :]}"


def _polyline(x: Floats, y: Floats) -> str:
    parts = runs(np.isfinite(x + y))
    return "".join("M" + " ".join(map("{:.1f} {:.1f}".format, x[a:b].tolist(), y[a:b].tolist())) for a, b in parts)


def _marks(series: Series, x: Floats, y: Floats, low: Floats | None, high: Floats | None) -> str:
    colour = f"#{COLOURS[series.colour]}"
    if series.style == "band" and low is not None and high is not None:
        known = np.isfinite(x + low + high)
        outline = _polyline(np.append(x[known], x[known][::-1]), np.append(low[known], high[known][::-1]))
        return f'<path d="{outline}" fill="{colour}" fill-opacity="0.22"/>'
    if series.style in LINES:
        dashes = 'stroke-dasharray="3 2"' * (series.style == "dashes")
        return (
            f'<path d="{_polyline(x, y)}" fill="none" stroke="{colour}" '
            f'stroke-width="{0.55 if len(x) > 300 else 1}" stroke-linejoin="round" {dashes}/>'
        )
    known, bars = np.isfinite(x + y), ""
    if low is not None and high is not None:
        bars = "".join(
            f"M{a:.1f} {b:.1f}V{c:.1f}" for a, b, c in zip(x, low, high, strict=True) if math.isfinite(a + b + c)
        )
    shapes = "".join(
        f"M{a:.1f} {b:.1f}{_SHAPES.get(series.style, _DOT)}" for a, b in zip(x[known], y[known], strict=True)
    )
    return (
        f'<path d="{bars}{shapes}" stroke="{colour}" stroke-width="0.6" '
        f'fill="{"white" if series.style == "rings" else colour}"/>'
    )


def _legend(figure: Figure, width: float) -> tuple[list[str], float]:
    """It follows the title, above the plot, where it can cover no data. Gives its height too."""
    title = _fitted(figure.title, width - 4, 9.5)
    parts, x, y = (
        [_text(2, 8, title, more='font-weight="bold" font-size="8.5"')],
        12 + 9.5 * LETTER * breadth(title),
        8.0,
    )
    for series in [each for each in figure.drawn if each.name][:MOST_ENTRIES]:
        name = _fitted(series.name, width - 22)
        if x + 15 + LETTER * SIZE * breadth(name) > width:
            x, y = 2, y + LINE - 1
        at, level = (
            (np.array([x, x + 10]), np.full(2, y - 2.5))
            if series.style in (*LINES, "band")
            else (np.array([x + 5]), np.array([y - 2.5]))
        )
        parts += [
            _marks(series, at, level, *((level - 3, level + 3) if series.style == "band" else (None, None))),
            _text(x + 13, y, name),
        ]
        x += 21 + LETTER * SIZE * breadth(name)
    return parts, y + 7


def svg(figure: Figure, width: float, height: float) -> str:
    parts, top = _legend(figure, width)
    top, is_drawing = min(top, 0.55 * height), not figure.x_label
    left, right, bottom = 2 if is_drawing else LEFT, width - 9, height - (2 if is_drawing else BOTTOM)
    spans = extents(figure, (right - left) / (bottom - top))
    is_trace = any(len(each.x) > 300 for each in figure.drawn)
    along = _axis(spans[0], left, right, figure.is_to_scale or is_trace, is_whole=figure.counts)
    up = _log_axis(spans[1], bottom, top) if figure.log_y else _axis(spans[1], bottom, top, figure.is_to_scale)
    if not is_drawing:
        xs, ys = (axis(np.array([value for value, _ in axis.ticks])) for axis in (along, up))
        grid = "".join(f"M{x:.1f} {top}V{bottom}" for x in xs) + "".join(f"M{left} {y:.1f}H{right}" for y in ys)
        parts += [
            f'<path d="{grid}" stroke="#E3E7EC" stroke-width="0.4"/><path d="M{left} {top}V{bottom}H{right}" '
            'fill="none" stroke="#6B7684" stroke-width="0.5"/>'
        ]
        parts += [_text(x, bottom + 9, label, "middle") for x, (_, label) in zip(xs, along.ticks, strict=True)]
        parts += [_text(left - 2.5, y + 2.5, label, "end") for y, (_, label) in zip(ys, up.ticks, strict=True)]
        parts += [_text((left + right) / 2, height - 3, _fitted(figure.x_label, width), "middle")]
        parts += [_text(-(top + bottom) / 2, 7, _fitted(figure.y_label, height), "middle", 'transform="rotate(-90)"')]
    parts.append(
        f'<clipPath id="a"><rect x="{left - 3}" y="{top - 3}" width="{right - left + 6}" '
        f'height="{bottom - top + 6}"/></clipPath><g clip-path="url(#a)">'
    )
    for series in figure.drawn:
        own = kept(series, figure.x_range, MOST_POINTS)
        low, high = (None if each is None else up(each[own]) for each in (series.low, series.high))
        parts.append(_marks(series, along(series.x[own]), up(series.y[own]), low, high))
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1f} {height:.1f}" font-family="{FONT}" '
        f'font-size="{SIZE}" fill="#22272E">'
    )
    return f"{head}{''.join(parts)}</g></svg>"
