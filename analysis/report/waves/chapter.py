"""The chapter on RAOs from runs in waves."""

import math
from collections.abc import Collection, Sequence

from analysis.core.errors import Failure
from analysis.core.wording import percent
from analysis.rao.convert import Dimensions
from analysis.rao.measured.runs import WaveSeries
from analysis.report.document import Block, Notes, Part, Sheet, in_rows
from analysis.report.programme.provenance import describe
from analysis.report.table import Column, Table, Value
from analysis.report.waves.figures import RaoPlots, in_degrees
from analysis.report.waves.tables import points_table

METHOD = (
    "In regular waves, an RAO is the ratio of first harmonics over the first steady stretch, before any "
    "reflection. Its "
    "interval is from the scatter of single cycles. In irregular waves, it is a local rational fit to the "
    "spectra of all the "
    "runs of a condition, where their coherence is 0.7 or more."
)
MOST_PLOTTED = 6


def _peaks(plots: Sequence[RaoPlots]) -> Table:
    columns = (
        *map(Column, ("Condition", "Response", "Unit")),
        Column("Largest RAO", power=1),
        Column("At wave period", "s", digits=3),
    )
    rows: list[tuple[Value, ...]] = []
    for own in plots:
        for response in own.responses:
            if kept := [each for each in own.points if each.response == response and each.label not in own.excluded]:
                top = in_degrees(max(kept, key=lambda each: each.amplitude.value))
                rows.append((own.series[0].name, response, top.unit or None, top.amplitude, 2 * math.pi / top.omega))
    return Table("Peaks of the measured RAOs", columns, tuple(rows))


def _sheet(plots: RaoPlots) -> Sheet:
    (series,), responses = plots.series, plots.responses[:MOST_PLOTTED]
    found, across = series.found, 3 if len(responses) % 3 == 0 else 2
    figures = [plots.figure(name, of_phase) for of_phase in (False, True) for name in responses]
    regular = [each for each in found.points if each.window and each.response in responses]
    excluded = tuple(f"{each.label}: excluded by the analyst." for each in found.points if each.label in plots.excluded)
    blocks: tuple[Block, ...] = (
        *in_rows(figures, across, "Bars and bands are the intervals", 0.85),
        points_table(regular, plots.excluded, "Each run", True).without("2nd harmonic", "3rd harmonic", "From", "To"),
        Notes("Excluded", excluded),
        Notes(
            "Notes",
            (
                *map(str, found.problems),
                *found.warnings,
                *(text for text in found.assumptions if text.startswith(("Phases", "The calib"))),
            ),
            8,
        ),
    )
    # Its statistics have a sheet of the condition's own name.
    name = series.name if regular else f"RAOs, {series.name.removeprefix('Irregular waves, ')}"
    return Sheet(name, series.name, blocks)


def waves_part(
    series: Sequence[WaveSeries],
    abscissa: str,
    dimensions: Dimensions,
    excluded: Collection[str] = (),
    failures: Sequence[Failure] = (),
) -> Part:
    plots = [RaoPlots([each], abscissa, dimensions, excluded) for each in series]
    if not any(each.points for each in plots):
        return Part()
    lead, unread = _peaks(plots), tuple(each.reason for each in failures)
    sheets = (
        Sheet("Measured RAOs", "RAOs from runs in waves", (lead, Notes("Not analysed", unread)), "chapter"),
        *map(_sheet, plots),
        Sheet(
            "RAO points",
            "Every point, in SI",
            tuple(points_table(each.found.points, excluded, each.name) for each in series),
            "data",
        ),
    )
    cautions = (*unread, *(str(text) for each in series for text in (*each.found.problems, *each.found.warnings)))
    skipped = "runs", "kind", "heading", "speed", "period", "falls_back", "wave"
    inputs = tuple((record, describe(each.settings, *skipped)) for each in series for record in each.records)
    return Part(
        (lead,), cautions, sheets, (f"{METHOD} The intervals are at {percent(series[0].settings.confidence)}.",), inputs
    )
