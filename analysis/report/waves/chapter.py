"""Tables, figures and the sheet of RAOs from runs."""

from collections.abc import Sequence

import numpy as np

from analysis.core.errors import Failure
from analysis.core.record import Record
from analysis.core.wording import percent
from analysis.rao.measured.runs import Gathered, RaoSettings
from analysis.report.decay.damping_figures import estimates
from analysis.report.document import Block, Figures, Notes, Part, Sheet
from analysis.report.figure import Figure, Series
from analysis.report.records import describe, failures_notes, subtitle
from analysis.report.table import Column, Table, Value


def points_table(found: Gathered) -> Table:
    columns = (
        *map(Column, ("Run", "Response", "Unit")),
        Column("ω", "rad/s", "The wave's own frequency"),
        Column("ωe", "rad/s", "The frequency of encounter"),
        Column("RAO"),
        Column("Phase", "deg", "Lead on the wave at its probe"),
        Column("Wave amplitude", "m", digits=3),
        Column("2nd harmonic", tip="Over the first", decimals=3),
        Column("3rd harmonic", tip="Over the first", decimals=3),
        Column("Coherence", decimals=3),
        Column("From", "s", decimals=1),
        Column("To", "s", decimals=1),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            p.source,
            p.response,
            p.unit,
            p.omega,
            p.encounter if abs(p.encounter / p.omega - 1) > 0.005 else None,
            p.amplitude,
            p.phase,
            p.wave_amplitude,
            *(p.harmonics or (None, None)),
            p.coherence,
            *(p.window or (None, None)),
        )
        for p in found.points
    )
    return Table("RAOs from runs", columns, rows).compact()


def point_figures(found: Gathered) -> list[Figure]:
    figures = []
    for response, unit in dict.fromkeys((point.response, point.unit) for point in found.points):
        own = [point for point in found.points if (point.response, point.unit) == (response, unit)]
        single, dense = [p for p in own if p.coherence is None], [p for p in own if p.coherence is not None]
        series = [estimates("", [p.omega for p in single], [p.amplitude for p in single], "dots", "blue")]
        # A masked stretch breaks the band.
        steps = np.diff([p.encounter for p in dense])
        for part in np.split(np.arange(len(dense)), np.flatnonzero(steps > 1.5 * steps.min(initial=np.inf)) + 1):
            x, values = [dense[i].omega for i in part], [dense[i].amplitude for i in part]
            series += [
                estimates("", x, values, "band", "sky"),
                estimates("", x, values, "line" if len(x) > 1 else "dots", "blue"),
            ]
        figures.append(Figure(response, "ω [rad/s]", unit or "per m", tuple(series)))
        if dense:
            coherence = Series(
                "", np.array([p.omega for p in dense]), np.array([p.coherence for p in dense]), "dots", "green"
            )
            figures.append(Figure(f"Coherence of {response}", "ω [rad/s]", "γ²", (coherence,)))
    return figures


def rao_part(found: Gathered, records: Sequence[Record], settings: RaoSettings, failures: Sequence[Failure]) -> Part:
    if not found.points:
        return Part()
    figures, table, is_short = point_figures(found), points_table(found), len(found.points) <= 24
    blocks: tuple[Block, ...] = (
        *(table,) * is_short,
        *(Figures(tuple(figures[start : start + 2]), 2) for start in range(0, len(figures), 2)),
        Notes("Warnings", tuple(found.warnings)),
        failures_notes(failures),
        Notes("Assumptions", tuple(found.assumptions)),
        *(table,) * (not is_short),
    )
    line = subtitle(records, f"{percent(settings.confidence)} confidence intervals")
    return Part(
        (Sheet("RAOs from runs", "RAOs from runs in waves", line, blocks),),
        tuple((each, describe(settings)) for each in records),
    )
