"""A curve of any length, at the cost of one as long as the plot is wide."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from analysis.core.arrays import Floats
from analysis.core.pyramid import Pyramid


class LongCurve(pg.PlotCurveItem):  # type: ignore[misc]
    def __init__(self, x: Floats, y: Floats, pen: Any) -> None:
        self._pyramid = Pyramid(x, y)
        self._ends = float(x[0]), float(x[-1])
        self._shown: tuple[float, float, int] | None = None
        self._extremes = self._range_within(*self._ends)
        super().__init__(*self._pyramid.outline(*self._ends, 500), pen=pen, connect="finite")

    def _range_within(self, start: float, end: float) -> tuple[float | None, float | None]:
        values = self._pyramid.outline(start, end, 300)[1]
        values = values[np.isfinite(values)]
        return (float(values.min()), float(values.max())) if len(values) else (None, None)

    def dataBounds(self, ax: int, frac: float = 1.0, orthoRange: Any = None) -> tuple[float | None, float | None]:
        """Of all the data, not of what is drawn."""
        return self._ends if ax == 0 else self._extremes if orthoRange is None else self._range_within(*orthoRange)

    def viewTransformChanged(self) -> None:
        super().viewTransformChanged()
        self._outline()  # the plot may have another width

    def viewRangeChanged(self, *_: object) -> None:
        """Everything moves before the painting, or that would ask for a second one."""
        if self._outline():
            self.getViewBox().prepareForPaint()

    def _outline(self) -> bool:
        if isinstance(view := self.getViewBox(), pg.ViewBox):
            start, end = view.viewRange()[0]
            ratio = widget.devicePixelRatioF() if (widget := self.getViewWidget()) else 1
            if (wanted := (start, end, max(int(1.05 * view.width() * ratio), 100))) != self._shown:
                self._shown = wanted
                self.setData(*self._pyramid.outline(*wanted), connect="finite", antialias=False)
                return True
        return False
