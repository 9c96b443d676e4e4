"""Tables and figures of a sea and its target, of extremes, and of slow and wave-frequency parts."""

from collections.abc import Sequence

import numpy as np

from analysis.core.spectra import spectrum_name
from analysis.ensemble import EnsembleResult
from analysis.ensemble.extremes import Weibull
from analysis.report.ensemble.tables import MEAN, SIGNIFICANT, STD
from analysis.report.figure import Figure, Series
from analysis.report.full_scale import NO_UNIT
from analysis.report.table import Column, Table, Value

MAXIMUM = Column(
    "Most probable maximum", tip="About the mean, in the exposure. It is exceeded 63 % of the time.", power=1
)
KINDS = ("crests", "troughs", "heights")
MOST_DOTS = 120
MET = "Tp is as the probe meets the waves: on a moving carriage, it is the period of encounter."


def sea_table(results: Sequence[EnsembleResult]) -> Table | None:
    columns = (
        Column("Probe"),
        Column("Hs", "m", "Four standard deviations"),
        Column("Target Hs", "m", digits=3),
        Column("Deviation in Hs", "%"),
        Column("Tp", "s", "The spectrum's mean period, weighted by its fifth power", digits=3),
        Column("Target Tp", "s", digits=3),
        Column("Deviation in Tp", "%", decimals=1),
        Column(
            "Spectral misfit",
            "%",
            "The area between the spectra over the target's. Chance alone gives 10 to 20 %.",
            decimals=0,
        ),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            r.name,
            sea.hs,
            r.settings.hs,
            sea.hs_deviation and sea.hs_deviation.scaled(100),
            sea.tp,
            r.settings.tp,
            sea.tp_deviation and 100 * sea.tp_deviation,
            sea.misfit and 100 * sea.misfit,
        )
        for r in results
        if (sea := r.sea)
    )
    note = f"The target is {spectrum_name(results[0].settings.gamma)}." if rows and results[0].settings.tp else MET
    return Table("The sea", columns, rows, note).compact() if rows else None


def statistics_table(results: Sequence[EnsembleResult]) -> Table:
    columns = (
        Column("Channel"),
        Column("Unit"),
        MEAN,
        STD,
        SIGNIFICANT,
        MAXIMUM,
        Column("Exposure", "s", decimals=0),
        Column("Tz", "s", digits=3),
    )
    rows = tuple(
        (
            r.name,
            r.unit or None,
            r.mean,
            r.std,
            r.significant_amplitude,
            r.most_probable_maximum,
            float(own.exposure) if (own := r.details.extremes) else None,
            r.zero_crossing_period,
        )
        for r in results
        if r.details
    )
    return Table("Statistics", columns, rows).compact()


def extremes_table(results: Sequence[EnsembleResult]) -> Table | None:
    columns = (
        *map(Column, ("Channel", "Unit", "Of", "Count")),
        Column("Highest third", tip="Their mean", power=1),
        Column("Largest", power=1, digits=3),
        Column("Weibull shape", tip="Of the highest peaks. Rayleigh's is 2; less is a heavier tail.", decimals=2),
        MAXIMUM,
        Column("Exposure", "s", decimals=0),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            r.name,
            r.unit or None,
            kind,
            len(own.values),
            own.highest_third,
            float(own.values.max()),
            own.weibull.shape,
            own.maximum,
            float(found.exposure),
        )
        for r in results
        if r.details and (found := r.details.extremes)
        for kind in KINDS
        if (own := getattr(found, kind))
    )
    return Table("Crests, troughs and heights", columns, rows) if rows else None


def parts_table(results: Sequence[EnsembleResult]) -> Table | None:
    columns = (
        Column("Channel"),
        Column("Unit"),
        Column("Low-frequency", power=1),
        Column("Wave-frequency", power=1),
        Column("Split", "rad/s", digits=3),
    )
    rows = tuple(
        (r.name, r.unit or None, own.low_frequency, own.wave_frequency, own.split)
        for r in results
        if r.details and (own := r.details.parts)
    )
    return Table("Standard deviation of the slow and wave-frequency parts", columns, rows) if rows else None


def exceedance_figure(result: EnsembleResult, kinds: Sequence[str]) -> Figure:
    """Of crests and troughs, or of heights."""
    found, series = result.details.extremes if result.details else None, []
    for kind, colour in zip(kinds if found and result.std else (), ("blue", "orange"), strict=False):
        peaks = getattr(found, kind)
        values = np.sort(peaks.values)[::-1]
        ranks = np.unique(np.geomspace(1, len(values), MOST_DOTS).astype(int))
        tail = np.linspace(np.quantile(values, 2 / 3), 1.05 * values[0], 30)
        tail = tail[peaks.weibull.exceedance(tail) >= 0.1 / len(values)]
        series += [
            Series(kind.capitalize(), values[ranks - 1], ranks / (len(values) + 1), "dots", colour),
            Series(f"Weibull, shape {peaks.weibull.shape:.2f}", tail, peaks.weibull.exceedance(tail), "line", colour),
        ]
    if series and result.std:
        rayleigh = Weibull(2, result.std.value * 2**0.5 * (2 if "heights" in kinds else 1))
        x = np.linspace(0, rayleigh.scale * np.log(5 / series[0].y[0]) ** 0.5, 40)
        series.append(Series("Rayleigh", x, rayleigh.exceedance(x), "dashes", "grey"))
    size = "Height" if "heights" in kinds else "Amplitude"
    return Figure(
        f"Exceedance of {result.name}",
        f"{size} [{result.unit or NO_UNIT}]",
        "Share that exceeds it",
        tuple(series),
        log_y=True,
    )
