"""Mean, variance and autocovariances of an ensemble (Belenky, Pipiras and Weems, equations 22 to 31)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Floats, runs
from analysis.stats.autocovariance import lagged_products, pair_counts


@dataclass(frozen=True, eq=False)
class Moments:
    """`counts`, `means` and `squares` (the sum of squared departures from its own mean) have one entry for each record.

    The autocovariances, of the process and of its centred squares, are sums over the `pairs` at each lag divided by
    the count of all samples.
    """

    counts: Floats
    means: Floats
    squares: Floats
    mean: float
    variance: float
    process: Floats
    centred_squares: Floats
    pairs: Floats

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    @property
    def weights(self) -> Floats:
        return self.counts / self.total

    @property
    def variances(self) -> Floats:
        """Each record's, about the ensemble's mean (equation 26)."""
        return np.asarray((self.squares + self.counts * (self.means - self.mean) ** 2) / np.maximum(self.counts - 1, 1))


def centred(values: Floats, level: float) -> Floats:
    """Departures from a level, with zero where a sample is missing: it then adds to no sum."""
    departures = values - level
    return np.nan_to_num(departures, copy=False) if np.isnan(departures.sum()) else departures


def moments(records: Sequence[Floats]) -> Moments:
    """NaN marks a missing sample. Each record needs one that is not."""
    rows = []
    for record in records:
        valid = record[np.isfinite(record)] if np.isnan(record.sum()) else record
        departures = valid - (level := valid.mean())
        rows.append((len(valid), level, departures @ departures))
    counts, means, squares = np.array(rows, dtype=float).T
    total = counts.sum()
    mean = float(counts @ means / total)
    variance = float((squares.sum() + counts @ (means - mean) ** 2) / max(total - 1, 1))
    return Moments(
        counts=counts,
        means=means,
        squares=squares,
        mean=mean,
        variance=variance,
        process=lagged_products(records, lambda record: centred(record, mean)) / total,
        centred_squares=lagged_products(records, lambda record: centred(np.square(record - mean), variance)) / total,
        pairs=pair_counts(records, has_gaps=total < sum(map(len, records))),
    )


def segments(record: Floats) -> list[Floats]:
    """The parts between gaps."""
    return [record[start:stop] for start, stop in runs(np.isfinite(record))]
