"""The chapter on RAOs from runs in waves."""

import math
from collections.abc import Collection, Iterator, Sequence

from analysis.core.errors import Failure
from analysis.core.wording import listing, percent
from analysis.rao.measured.normalising import Normaliser
from analysis.rao.measured.runs import WaveSeries
from analysis.report.document import Block, Notes, Part, Sheet, Text, in_rows
from analysis.report.programme.provenance import describe
from analysis.report.table import Column, Table, Value
from analysis.report.waves import tables
from analysis.report.waves.figures import RaoPlots

METHOD = (
    "In regular waves, an RAO is the ratio of first harmonics over the first steady stretch, before any reflection. "
    "Its interval is from the scatter of single cycles, of the calibrations and of repeated runs. Means are taken over "
    "the same cycles, measured from the level without waves, and divided by the square of the wave amplitude z. In "
    "irregular waves, an RAO is a local rational fit to the spectra of all the runs of a condition, where their "
    "coherence is 0.7 or more."
)
MOST_PLOTTED = 12  # responses of one condition; the tables have them all
NOT_DESCRIBED = ("runs", "kind", "heading", "speed", "period", "falls_back", "wave")


def _peaks(plots: Sequence[RaoPlots]) -> Table:
    """Return the largest RAO of each response in each condition, passing over any that could be noise alone."""
    columns = (
        *map(Column, ("Condition", "Response", "Unit")),
        Column("Largest RAO", power=1),
        Column("At wave period", "s", digits=3),
    )
    rows: list[tuple[Value, ...]] = []
    unitless = []
    for condition in plots:
        included = [point for point in condition.points if point.label not in condition.excluded]
        for response in condition.responses[:MOST_PLOTTED]:
            points = [point for point in included if point.response == response]
            if not points:
                continue
            clear_of_zero = [point for point in points if point.amplitude.low > 0]
            peak = max(clear_of_zero or points, key=lambda point: condition.normaliser.rao(point).estimate.value)
            rao = condition.normaliser.rao(peak)
            rows.append((condition.series[0].name, response, rao.unit or None, rao.estimate, 2 * math.pi / peak.omega))
            if not rao.unit and response not in unitless:
                unitless.append(response)
    note = "An RAO whose interval reaches zero is not counted as a peak."
    if unitless:
        note += f" The files give no unit for {listing(unitless)}, so the RAO is the logged value per metre of wave."
    return Table("Peaks of the measured RAOs", columns, tuple(rows), note)


def _across(figures: int) -> int:
    """Return how many figures stand side by side, so that no row is left with one."""
    return 3 if figures % 3 == 0 or figures > 4 else 2


def _blocks(plots: RaoPlots) -> Iterator[Block]:
    """Yield the figures and tables of one condition: its amplitudes, its phases, its means, and then its waves."""
    responses = plots.responses[:MOST_PLOTTED]
    across = _across(len(responses))
    yield from in_rows([plots.figure(name) for name in responses], across, "Bars and bands are the intervals", 0.85)
    yield from tables.rao_tables(plots, "RAO of each run")
    yield from in_rows([plots.figure(name, "phase") for name in responses], across, "Bars are the intervals", 0.85)
    yield from tables.phase_tables(plots, "Phase lead on the wave")

    displaced = plots.displaced[:MOST_PLOTTED]
    caption = "The mean in waves less that without them, over the square of the wave amplitude z"
    yield from in_rows([plots.figure(name, "mean") for name in displaced], _across(len(displaced)), caption, 0.85)
    yield from tables.mean_tables(plots, "Mean over the square of the wave amplitude")
    faint = list(dict.fromkeys(each.response for each in plots.points if each.response not in plots.responses))
    if faint:
        yield Text(f"No response of {listing(faint, 12)} rises clear of its noise, so none is shown.")
    yield tables.waves_table(plots, "The wave and the window of each run")


def _sheet(plots: RaoPlots) -> Sheet:
    """Return the section of one condition."""
    (series,) = plots.series
    found = series.found
    excluded = tuple(f"{each.label}: excluded by the analyst." for each in found.points if each.label in plots.excluded)
    notes = (*map(str, found.problems), *found.warnings, *plots.obstacles, *found.conventions)
    # The statistics of a sea have a sheet of the condition's own name.
    is_regular = any(each.window for each in found.points)
    name = series.name if is_regular else f"RAOs, {series.name.removeprefix('Irregular waves, ')}"
    return Sheet(name, series.name, (*_blocks(plots), Notes("Excluded", excluded), Notes("Notes", notes, 8)))


def waves_part(
    series: Sequence[WaveSeries],
    abscissa: str,
    normaliser: Normaliser,
    excluded: Collection[str] = (),
    failures: Sequence[Failure] = (),
) -> Part:
    """Return the chapter on these series. The `excluded` points are named by their labels."""
    plots = [RaoPlots([each], abscissa, normaliser, excluded) for each in series]
    if not any(each.points for each in plots):
        return Part()
    lead, unread = _peaks(plots), tuple(each.reason for each in failures)
    every_point = tuple(tables.points_table(each.found.points, excluded, each.name) for each in series)
    every_mean = tuple(tables.means_table(each.found.points, each.name) for each in series)
    sheets = (
        Sheet("Measured RAOs", "RAOs from runs in waves", (lead, Notes("Not analysed", unread)), "chapter"),
        *map(_sheet, plots),
        Sheet("RAO points", "Every point, in SI", every_point, "data"),
        Sheet("Mean values", "Every mean, in SI", every_mean, "data"),
    )
    cautions = (*unread, *(str(text) for each in series for text in (*each.found.problems, *each.found.warnings)))
    method = f"{METHOD} The intervals are at {percent(series[0].settings.confidence)}."
    inputs = tuple((record, describe(each.settings, *NOT_DESCRIBED)) for each in series for record in each.records)
    return Part((lead,), cautions, sheets, (method,), inputs)
