"""Tables of measured RAOs."""

from collections.abc import Collection, Sequence

from analysis.rao.measured.runs import Point
from analysis.report.table import Column, Table, Value
from analysis.report.waves.figures import in_degrees


def points_table(
    points: Sequence[Point], excluded: Collection[str] = (), title: str = "RAOs from runs", shows_degrees: bool = False
) -> Table:
    columns = (
        *map(Column, ("Run", "Response", "Unit")),
        Column("ω", "rad/s", "The wave's own frequency"),
        Column("ωe", "rad/s", "The frequency of encounter"),
        Column("RAO", power=1),
        Column("Phase", "deg", "Lead on the wave"),
        Column("Wave amplitude", "m", digits=3),
        Column("Calibration", tip="The run without the model that gave the wave"),
        Column("2nd harmonic", tip="Over the first", decimals=3),
        Column("3rd harmonic", tip="Over the first", decimals=3),
        Column("Coherence", decimals=3),
        Column("From", "s", decimals=1),
        Column("To", "s", decimals=1),
        Column("Remark"),
    )
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (
            p.source,
            p.response,
            p.unit or None,
            p.omega,
            p.encounter if abs(p.encounter / p.omega - 1) > 0.005 else None,
            p.amplitude,
            p.phase,
            p.wave_amplitude,
            p.calibration,
            *(p.harmonics or (None, None)),
            p.coherence,
            *(p.window or (None, None)),
            "excluded" * (p.label in excluded),
        )
        for p in (map(in_degrees, points) if shows_degrees else points)
    )
    return Table(title, columns, rows).compact()
