"""Evident transients at the ends of a record: a calm start, a ramp, a start-up swing, a capsize."""

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.ensemble.intervals.blocks import Blocks

FEWEST_CYCLES = 12
MOST_PARTS = 256
QUIET, LOUD = 1e-3, 1e-7  # chances; ship motions have long tails, so a loud stretch must be far less likely
IRREGULAR = 0.03  # relative variance of the mean square from part to part
CONTRAST = 3.0  # in mean square


def steady_part(blocks: Blocks, runs: int) -> tuple[float | None, float | None]:
    """The first and last sample of the part between transients; None at an end that has none.

    The more `runs` are searched, the stronger the evidence must be.
    """
    # A capsize moves the mean, so that few crossings of it are left to count.
    middles, means, squares = blocks.merged(int(np.clip(blocks.crossings, min(blocks.count / 40, 48), MOST_PARTS)))
    if len(middles) < FEWEST_CYCLES:
        return None, None
    level = float(np.median(means))
    power = np.maximum(squares - 2 * level * means + level**2, 1e-12 * blocks.mean_square)
    start, stop = 0, len(power)
    cycle = float(np.clip(len(power) / max(blocks.crossings, 1), 1, 4))
    for _ in range(2):
        stop = start + len(power[start:stop]) - _unsteady_lead(power[start:stop][::-1], cycle, runs)
        start += _unsteady_lead(power[start:stop], cycle, runs)
    half = (middles[1] - middles[0]) / 2
    return (middles[start] - half if start else None), (middles[stop - 1] + half if stop < len(power) else None)


def _unsteady_lead(power: Floats, cycle: float, runs: int) -> int:
    """How many leading parts differ from the rest in mean square by more than its own scatter allows.

    A `cycle` is so many parts.
    """
    if len(power) < FEWEST_CYCLES:
        return 0
    sizes = np.arange(1, len(power) // 2 + 1)
    lead = np.cumsum(power)[sizes - 1] / sizes
    rest = np.cumsum(power[::-1])[::-1][sizes] / (len(power) - sizes)
    size = int(sizes[np.argmin(sizes * np.log(lead) + (len(power) - sizes) * np.log(rest))])
    if power[0] < power[size:].mean() and lead[size - 1] > rest[size - 1] / CONTRAST:
        size = int(sizes[np.argmin((np.log(lead / rest) + 1 - lead / rest) * np.sqrt(sizes) + 1e9 * (lead > rest))])
    steady = power[size:] / power[size:].mean() - 1
    scatter = max(float(np.mean(steady**2)), 0.02)
    memory = float(np.clip(steady[1:] @ steady[:-1] / (len(steady) * scatter), 0, 0.95))
    span = (1 + memory) / (1 - memory)
    if scatter > IRREGULAR:  # a short stretch of irregular motion shows too little of its own scatter and memory
        scatter, span = max(scatter, 1), max(span, cycle * (1 + 60 * cycle / len(steady)))
    # Degrees of freedom of a mean square over so many parts, as if it were chi-square.
    ours, theirs = (2 / scatter * max(parts / span, 1) for parts in (size, len(steady)))
    ratio = float(power[:size].mean() / power[size:].mean())
    is_quiet = ratio < 1 / CONTRAST and scipy.special.fdtr(ours, theirs, ratio) < QUIET / runs
    is_loud = ratio > CONTRAST and scipy.special.fdtrc(min(ours, 2 * size), 4 * theirs, ratio) < LOUD / runs
    if not (is_quiet or is_loud):
        return 0
    usual = np.median(power[size:])
    settled = power[size:] > 0.8 * usual if is_quiet else power[size:] < 1.5 * usual
    return size + int(np.argmax(settled)) + 1
