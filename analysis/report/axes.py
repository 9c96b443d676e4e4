"""What both renderings need to draw a figure: round limits, and no more points than can be seen."""

import math

import numpy as np

from analysis.core.arrays import Floats, Ints
from analysis.report.figure import Figure, Series

LINES = ("line", "dashes")


def round_range(low: float, high: float, most: int = 7) -> tuple[float, float, float]:
    """Limits and a tick step of 1, 2 or 5."""
    if high - low <= 1e-9 * abs(high):
        margin = 0.1 * abs(high) or 1.0
        low, high = low - margin, high + margin
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(size * power for size in (1, 2, 5, 10) if (high - low) / (size * power) <= most + 0.001)
    return round(math.floor(low / step + 1e-9) * step, 15), round(math.ceil(high / step - 1e-9) * step, 15), step


def kept(series: Series, x_range: tuple[float, float] | None, most: int) -> Ints:
    """Indices of the points to draw. A long line keeps each block's extremes, so that no peak is lost."""
    indices = np.arange(len(series.x))
    if x_range and series.style in LINES and len(indices) > 200:
        indices = indices[(series.x >= x_range[0]) & (series.x <= x_range[1])]
    if len(indices) <= most or series.style not in LINES or not series.x[0] < series.x[-1]:
        return indices
    size = -(-len(indices) // (most // 2))
    blocks = np.pad(indices, (0, -len(indices) % size), "edge").reshape(-1, size)
    values, rows = series.y[blocks], np.arange(len(blocks))  # a gap is kept too: it is the first extreme found
    return np.unique([blocks[rows, pick(values, axis=1)] for pick in (np.argmin, np.argmax)])


def extents(figure: Figure, aspect: float) -> list[tuple[float, float]]:
    """Of x and y. One that is to scale is widened to the `aspect` of its plotting area, width over height."""
    xs, ys = list[Floats](), list[Floats]()
    for series in figure.drawn:
        inside = (
            (series.x >= figure.x_range[0]) & (series.x <= figure.x_range[1])
            if figure.x_range
            else np.ones(len(series.x), bool)
        )
        xs.append(series.x[inside & (np.isfinite(series.y) | (series.style == "band"))])
        ys += [each[inside] for each in (series.y, series.low, series.high) if each is not None]
    spans = []
    for parts, is_log in ((xs, False), (ys, figure.log_y)):
        values = np.concatenate(parts)
        values = values[np.isfinite(values) & ((values > 0) | (not is_log))]
        spans.append((float(values.min()), float(values.max())) if len(values) else (0.1, 1.0))
    if figure.is_to_scale:
        width = 1.06 * max(np.ptp(spans[0]), aspect * np.ptp(spans[1]))
        return [
            (sum(span) / 2 - half, sum(span) / 2 + half)
            for span, half in zip(spans, (width / 2, width / aspect / 2), strict=True)
        ]
    return spans
