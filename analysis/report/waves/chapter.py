"""Tables, figures and the sheet of RAOs from runs."""

from collections.abc import Sequence

from analysis.core.errors import Failure
from analysis.rao.convert import Dimensions
from analysis.rao.measured.runs import WaveSeries
from analysis.report.document import Block, Figures, Notes, Part, Sheet
from analysis.report.records import describe, failures_notes, subtitle
from analysis.report.waves.figures import RaoPlots
from analysis.report.waves.tables import points_table


def rao_part(series: WaveSeries, failures: Sequence[Failure]) -> Part:
    found, plots = series.found, RaoPlots([series], "omega", Dimensions())
    if not found.points:
        return Part()
    figures = [
        Figures(tuple(each for each in (plots.figure(name), plots.figure(name, True)) if each.drawn))
        for name in plots.responses
    ]
    blocks: tuple[Block, ...] = (
        points_table(found.points),
        *figures,
        Notes("Warnings", tuple(found.warnings)),
        failures_notes(failures),
        Notes("Assumptions", tuple(found.assumptions)),
    )
    sheet = Sheet("RAOs from runs", series.name, subtitle(series.records), blocks)
    return Part((sheet,), tuple((each, describe(series.settings)) for each in series.records))
