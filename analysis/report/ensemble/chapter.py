"""The chapter on runs in irregular waves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from analysis.core.errors import Failure
from analysis.core.motions import SIX
from analysis.core.roles import role_of
from analysis.core.wording import listing, percent
from analysis.ensemble import EnsembleResult
from analysis.ensemble.prepare import Member
from analysis.report.document import Block, Figures, Notes, Part, Sheet, in_rows
from analysis.report.ensemble import extremes, figures, tables
from analysis.report.programme.provenance import describe
from analysis.report.table import Column, Table

METHOD = (
    "Statistics over repeated runs follow Belenky, Pipiras and Weems, with the length of the correlation taken from "
    "the data. The significant amplitude is twice the standard deviation. A most probable maximum follows Rayleigh's "
    "law, or a Weibull fit to the highest peaks where they do not; it is exceeded in 63 % of such exposures."
)
MOST_PLOTTED = 3


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The statistics of one condition: each channel's result, and the runs."""

    name: str
    results: tuple[EnsembleResult, ...]
    members: tuple[Member, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"condition": self.name, "channels": [result.to_dict() for result in self.results]}

    @property
    def leading(self) -> list[EnsembleResult]:
        """The motions, roll first; or, if there are none, every channel but the speed."""
        roles = {channel.name: role_of(channel) for member in self.members for channel in member.record.channels}
        held = [each for each in self.results if each.details and roles.get(each.name) != "speed"]
        return (
            sorted((each for each in held if roles.get(each.name) in SIX), key=lambda each: roles[each.name] != "roll")
            or held
        )


def _sheet(ensemble: Ensemble, reference: Ensemble | None) -> Sheet:
    results, leading = ensemble.results, ensemble.leading[:MOST_PLOTTED]
    spectra = [
        figures.spectrum_figure(each, each.details)
        for each in dict.fromkeys([*(r for r in results if r.sea), *leading][:2])
        if each.details
    ]
    tails = [extremes.exceedance_figure(each, extremes.KINDS[:2]) for each in leading[: 3 - len(spectra)]]
    runs = listing([member.record.name for member in ensemble.members], 30)
    blocks: tuple[Block | None, ...] = (
        replace(extremes.statistics_table(results), note=f"From {runs}."),
        *in_rows([*spectra, *tails], max(len(spectra) + len(tails), 2)),
        extremes.sea_table(results),
        tables.comparison_table(results, reference.results, (ensemble.name, reference.name))
        if reference and reference is not ensemble
        else None,
        Notes("Notes", tuple(f"{each.name}: {text}" for each in results for text in each.warnings), 8),
    )
    return Sheet(ensemble.name, ensemble.name, blocks)


def _working(ensemble: Ensemble) -> list[Figures]:
    """How the intervals of its leading channels came about."""
    return [
        Figures(
            (
                figures.estimates_figure(each, "mean", "Mean"),
                figures.estimates_figure(each, "std", "Standard deviation"),
                figures.autocovariance_figure(each.details),
                figures.width_figure(each.details),
            ),
            2,
            f"{each.name}, {ensemble.name}",
        )
        for each in ensemble.leading[:MOST_PLOTTED]
        if each.details
    ]


def _details(ensemble: Ensemble) -> list[Block]:
    results = [each for each in ensemble.results if each.details]
    made = [
        tables.channels_table(results),
        tables.description_table(results),
        extremes.extremes_table(results),
        extremes.parts_table(results),
    ]
    made += [make(each) for each in results for make in (tables.runs_table, tables.methods_table)]
    titled = (replace(table, title=f"{ensemble.name}  ·  {table.title}") for table in made if table)
    assumed = tuple(f"{each.name}: {text}" for each in results for text in each.assumptions)
    return [*titled, *_working(ensemble), Notes("Assumptions", assumed)]


def ensemble_part(ensembles: Sequence[Ensemble], baseline: str | None, failures: Sequence[Failure] = ()) -> Part:
    """Every condition is compared with the `baseline`. Empty if no channel has statistics."""
    ensembles = [each for each in ensembles if any(result.details for result in each.results)]
    if not ensembles:
        return Part()
    settings, reference = (
        ensembles[0].results[0].settings,
        next((each for each in ensembles if each.name == baseline), None),
    )
    columns = (*map(Column, ("Condition", "Channel", "Unit")), tables.STD, tables.SIGNIFICANT, extremes.MAXIMUM)
    rows = tuple(
        (each.name, r.name, r.unit or None, r.std, r.significant_amplitude, r.most_probable_maximum)
        for each in ensembles
        for r in each.leading
    )
    lead, unread = (
        Table("Responses in irregular waves", columns, rows).compact(),
        tuple(each.reason for each in failures),
    )
    sheets = (
        Sheet("Irregular waves", "Statistics in irregular waves", (lead, Notes("Not analysed", unread)), "chapter"),
        *(_sheet(each, reference) for each in ensembles),
        Sheet("Statistics", "All statistics", tuple(table for each in ensembles for table in _details(each)), "data"),
    )
    cautions = (
        *unread,
        *(f"{each.name}, {r.name}: {text}" for each in ensembles for r in each.leading for text in r.warnings),
    )
    other = f", by the method {settings.method}" * (settings.method != "auto")
    inputs = tuple(
        (member.record, "; ".join(filter(None, (describe(member, "record"), describe(settings, "hs", "tp", "scale")))))
        for each in ensembles
        for member in each.members
    )
    return Part(
        (lead,),
        cautions,
        sheets,
        (f"{METHOD} The intervals are at {percent(settings.confidence)}{other}.",),
        inputs,
    )
