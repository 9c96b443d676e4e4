"""Tables of measured RAOs and mean values."""

from collections.abc import Collection, Iterator, Sequence

from analysis.rao.measured.normalising import Normaliser, Quantity
from analysis.rao.measured.runs import Point
from analysis.report.full_scale import NO_UNIT
from analysis.report.table import Column, Table, Value
from analysis.report.waves.figures import RaoPlots, titled

ACROSS = 4  # estimates that fit across a page beside the run and its frequency
OMEGA = Column("ω", "rad/s", "The wave's own frequency")
ENCOUNTER = Column("ωe", "rad/s", "The frequency of encounter")
WAVE_AMPLITUDE = Column("Wave amplitude", "m", digits=3)
CALIBRATION = Column("Calibration", tip="The runs without the model that gave the wave")
WINDOW = Column("From", "s", decimals=1), Column("To", "s", decimals=1)
MEAN_TIP = "The mean in waves, less that without them"


def _encounter(point: Point) -> float | None:
    """Return the frequency of encounter, unless it is the wave's own."""
    return point.encounter if abs(point.encounter / point.omega - 1) > 0.005 else None


def points_table(
    points: Sequence[Point],
    excluded: Collection[str] = (),
    title: str = "RAOs from runs",
    normaliser: Normaliser | None = None,
) -> Table:
    """Return a row for each point. Without a `normaliser` the RAOs are in SI units, with rotations in radians."""
    columns = (
        *map(Column, ("Run", "Response", "Unit")),
        OMEGA,
        ENCOUNTER,
        Column("RAO", power=1),
        Column("Phase", "deg", "Lead on the wave"),
        WAVE_AMPLITUDE,
        CALIBRATION,
        Column("2nd harmonic", tip="Over the first", decimals=3),
        Column("3rd harmonic", tip="Over the first", decimals=3),
        Column("Coherence", decimals=3),
        *WINDOW,
        Column("Remark"),
    )
    rows: list[tuple[Value, ...]] = []
    for point in points:
        rao = normaliser.rao(point) if normaliser else Quantity(point.amplitude, point.unit)
        rows.append(
            (
                point.source,
                point.response,
                rao.unit or None,
                point.omega,
                _encounter(point),
                rao.estimate,
                point.phase,
                point.wave_amplitude,
                " + ".join(point.calibrations),
                *(point.harmonics or (None, None)),
                point.coherence,
                *(point.window or (None, None)),
                "excluded" if point.label in excluded else "",
            )
        )
    return Table(title, columns, tuple(rows)).compact()


def means_table(points: Sequence[Point], title: str = "Mean values") -> Table:
    """Return a row for each point that has a mean, in SI units."""
    columns = (
        *map(Column, ("Run", "Response", "Unit")),
        OMEGA,
        WAVE_AMPLITUDE,
        Column("Mean", tip=MEAN_TIP, power=1),
        Column("Mean over wave amplitude²", "1/m²", "In the row's unit per m²", power=1),
    )
    rows = tuple(
        (p.source, p.response, p.mean_unit or None, p.omega, p.wave_amplitude, p.mean, p.mean_per_wave_squared)
        for p in points
        if p.mean
    )
    return Table(title, columns, rows)


def _by_run(plots: RaoPlots) -> list[dict[str, Point]]:
    """Return the points of each regular run by response, in order of frequency and then of wave height."""
    runs: dict[str, dict[str, Point]] = {}
    for point in plots.points:
        if point.window:
            runs.setdefault(point.source, {})[point.response] = point

    def order(points: dict[str, Point]) -> tuple[float, str]:
        first = next(iter(points.values()))
        return float(f"{first.omega:.3g}"), first.source

    return sorted(runs.values(), key=order)


def waves_table(plots: RaoPlots, title: str) -> Table:
    """Return the wave and the window of each regular run."""
    columns = Column("Run"), OMEGA, ENCOUNTER, WAVE_AMPLITUDE, CALIBRATION, *WINDOW
    firsts = (next(iter(run.values())) for run in _by_run(plots))
    rows: tuple[tuple[Value, ...], ...] = tuple(
        (p.source, p.omega, _encounter(p), p.wave_amplitude, " + ".join(p.calibrations), *(p.window or (None, None)))
        for p in firsts
    )
    return Table(title, columns, rows).compact()


def _side_by_side(plots: RaoPlots, title: str, cells: dict[Column, dict[str, Value]]) -> Iterator[Table]:
    """Lay out columns, each with its cells by run, in as many tables as fit across a page."""
    firsts = [next(iter(run.values())) for run in _by_run(plots)]
    columns = [column for column, by_run in cells.items() if by_run]
    tables = -(-len(columns) // ACROSS)
    across = -(-len(columns) // tables) if tables else ACROSS
    for start in range(0, len(columns), across):
        shown = columns[start : start + across]
        rows = tuple((p.source, p.omega, *(cells[column].get(p.source) for column in shown)) for p in firsts)
        yield Table(f"{title}, continued" if start else title, (Column("Run"), OMEGA, *shown), rows)


def _kept(plots: RaoPlots, response: str) -> list[Point]:
    """Return the regular points of one response that the user has not excluded."""
    return [p for p in plots.points if p.response == response and p.window and p.label not in plots.excluded]


def _columns_of(title: str, tip: str, quantities: dict[str, Quantity | None]) -> dict[Column, dict[str, Value]]:
    """Return a column of these quantities, which are by run, for each unit that they come in."""
    cells: dict[Column, dict[str, Value]] = {}
    for run, quantity in quantities.items():
        if quantity:
            cells.setdefault(Column(title, quantity.unit or NO_UNIT, tip), {})[run] = quantity.estimate
    return cells


def rao_tables(plots: RaoPlots, title: str) -> Iterator[Table]:
    """Yield the RAOs of a regular series, with a row for each run and a column for each clear response."""
    cells: dict[Column, dict[str, Value]] = {}
    for response in plots.responses:
        cells |= _columns_of(titled(response), "", {p.source: plots.normaliser.rao(p) for p in _kept(plots, response)})
    return _side_by_side(plots, title, cells)


def phase_tables(plots: RaoPlots, title: str) -> Iterator[Table]:
    """As `rao_tables`, for the phases of the points that rise clear of their noise."""
    cells: dict[Column, dict[str, Value]] = {}
    for response in plots.responses:
        phases: dict[str, Value] = {p.source: p.phase for p in _kept(plots, response) if p.phase and not p.is_faint}
        cells[Column(titled(response), "deg", "Lead on the wave")] = phases
    return _side_by_side(plots, title, cells)


def mean_tables(plots: RaoPlots, title: str) -> Iterator[Table]:
    """As `rao_tables`, for the means per wave amplitude squared of the responses that the waves displace."""
    cells: dict[Column, dict[str, Value]] = {}
    for response in plots.displaced:
        means = {p.source: plots.normaliser.mean_per_wave_squared(p) for p in _kept(plots, response)}
        cells |= _columns_of(titled(response), MEAN_TIP, means)
    return _side_by_side(plots, title, cells)
