"""Evening out the samples of a solver with an adaptive step, so that every second of a decay counts alike."""

from dataclasses import replace

import numpy as np
import scipy

from analysis.core.arrays import Floats
from analysis.decay.find.samples import Samples

NEIGHBOURS = 9  # steps in a running median, which passes over gaps and jitter
UNEVEN = 2.0  # the coarse step over the fine one, from which the dense parts would outweigh the rest
FINE_SHARE = 0.1  # of the steps are finer than the fine step
COARSE_SHARE = 0.9  # of the way that the model travels is sampled at the coarse step or more finely
FEWEST_MERGED = 50  # samples: a record that would be left with fewer cannot spare any


def evenly_spaced(samples: Samples, clock: Floats) -> Samples:
    """Merge the samples where they are dense, to about the step at which the rest of the motion is sampled.

    `clock` holds the times (s) of all the channel's samples, good or bad. If it is even, nothing is changed.
    """
    steps = np.diff(clock)
    if steps.max() < UNEVEN * steps.min():
        return samples
    steps = scipy.ndimage.median_filter(steps, NEIGHBOURS, mode="mirror")
    coarse_step = _coarse_step(samples, np.interp(samples.time[:-1], clock[:-1], steps))
    if coarse_step < UNEVEN * np.quantile(steps, FINE_SHARE):
        return samples
    if np.ptp(samples.time) < FEWEST_MERGED * coarse_step:
        return samples
    time, values = _merged(samples.time, samples.values, coarse_step)
    return replace(samples, time=time, values=values)


def _coarse_step(samples: Samples, steps: Floats) -> float:
    """Return the step (s) of the sparse parts of the motion. A solver's long strides over a model at rest are none."""
    order = np.argsort(steps)
    travel = np.cumsum(np.abs(np.diff(samples.values))[order])
    return float(steps[order][travel.searchsorted(COARSE_SHARE * travel[-1])])


def _merged(time: Floats, values: Floats, step: float) -> tuple[Floats, Floats]:
    """Return the mean time (s) and value of the samples within each `step` (s). The first sample stays as it is."""
    elapsed = time - time[0]
    _, span, counts = np.unique(np.ceil(elapsed / step), return_inverse=True, return_counts=True)
    mean_time = np.bincount(span, elapsed) / counts
    mean_values = np.bincount(span, values) / counts
    # A mean lies inside a curve by half its curvature times the variance of the times, which would flatten the peaks.
    time_variance = np.bincount(span, (elapsed - mean_time[span]) ** 2) / counts
    curvature = np.gradient(np.gradient(mean_values, mean_time), mean_time)
    return time[0] + mean_time, mean_values - curvature * time_variance / 2
