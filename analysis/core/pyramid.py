"""A long signal reduced to what a screen can show of it, with every extreme kept."""

import numpy as np

from analysis.core.arrays import Floats

BLOCK = 128  # samples of one level in each of the next


class Pyramid:
    """`x` increases. A bin with nothing but NaN stays NaN."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self.x = x
        self._levels = [(y, y)]
        while len(self._levels[-1][0]) > 1000 * BLOCK:
            low, high = self._levels[-1]
            starts = np.arange(0, len(low), BLOCK)
            self._levels.append((np.fmin.reduceat(low, starts), np.fmax.reduceat(high, starts)))

    def outline(self, start: float, end: float, bins: int) -> tuple[Floats, Floats]:
        """The least and the greatest value in each bin; or the samples themselves, if they are few."""
        edges = np.searchsorted(self.x, np.linspace(start, end, bins + 1))
        first, stop = max(int(edges[0]) - 1, 0), min(int(edges[-1]) + 1, len(self.x))
        if stop - first <= 2 * bins:
            return self.x[first:stop], self._levels[0][0][first:stop]
        level = max(level for level in range(len(self._levels)) if 2 * bins * BLOCK**level <= stop - first)
        size, (low, high) = BLOCK**level, self._levels[level]
        edges = np.clip(np.append(first, edges), first, stop - 1)
        starts, kept = np.unique(edges // size, return_index=True)
        last = -(-stop // size)
        extremes = np.column_stack([np.fmin.reduceat(low[:last], starts), np.fmax.reduceat(high[:last], starts)])
        extremes[1::2] = extremes[1::2, ::-1]  # up one bin and down the next, which halves the ink
        return np.repeat(self.x[edges[kept]], 2), extremes.ravel()
